//! Turns EBNF helpers into named variables. Linear.
//!
//! A group gets no variable where its alternatives can stand in its place, so `("," E)*` becomes
//! just `L → ε | L "," E`.

use super::draft::{Body, Draft};
use crate::grammar::{Construct, Grammar, Symbol, Variable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lists {
    LeftRecursive,
    RightRecursive,
    /// Right-recursive, and `X+` is `X X*`, so that one terminal tells whether a list goes on.
    Predictive,
}

pub(super) fn expand<'a>(grammar: &'a Grammar, kept: &[Variable], lists: Lists) -> Draft<'a> {
    let mut expansion = Expansion { grammar, draft: Draft::new(grammar, kept), waiting: vec![] };
    for variable in grammar.named_variables() {
        expansion.waiting.push((variable, variable));
        while let Some((written, head)) = expansion.waiting.pop() {
            expansion.define(written, head, lists);
        }
    }
    expansion.draft
}

struct Expansion<'a> {
    grammar: &'a Grammar,
    draft: Draft<'a>,
    /// Variables of the source, each with the variable that is to get its rules.
    waiting: Vec<(Variable, Variable)>,
}

impl<'a> Expansion<'a> {
    fn define(&mut self, written: Variable, head: Variable, lists: Lists) {
        let grammar = self.grammar;
        let construct = grammar.construct(written);
        let Some(operand) = operand(grammar, written) else {
            for &rule in grammar.rules_of(written) {
                for body in self.alternatives(grammar.body(rule)) {
                    self.draft.push(head, body);
                }
            }
            return;
        };
        let items = self.alternatives(operand);
        if construct == Some(Construct::Plus) && lists == Lists::Predictive {
            let more = self.draft.new_part(head, "tail");
            for mut item in items {
                item.push(more.into());
                self.draft.push(head, item.clone());
                self.draft.push(more, item);
            }
            return self.draft.push(more, Body::new());
        }
        if construct != Some(Construct::Star) {
            items.iter().for_each(|item| self.draft.push(head, item.clone()));
        }
        if construct != Some(Construct::Optional) {
            for mut item in items {
                let place = if lists == Lists::LeftRecursive { 0 } else { item.len() };
                item.insert(place, head.into());
                self.draft.push(head, item);
            }
        }
        if construct != Some(Construct::Plus) {
            self.draft.push(head, Body::new());
        }
    }

    /// The plain bodies that `symbols` stands for.
    fn alternatives(&mut self, symbols: &'a [Symbol]) -> Vec<Body> {
        let grammar = self.grammar;
        let mut bodies = Vec::new();
        let mut work = vec![symbols];
        while let Some(symbols) = work.pop() {
            match *symbols {
                [Symbol::Variable(group)] if is_choice(grammar, group) => {
                    work.extend(
                        grammar.rules_of(group).iter().rev().map(|&rule| grammar.body(rule)),
                    );
                }
                _ => bodies.push(self.sequence(symbols)),
            }
        }
        bodies
    }

    fn sequence(&mut self, symbols: &[Symbol]) -> Body {
        let grammar = self.grammar;
        let mut body = Body::new();
        let mut work: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = work.pop() {
            match symbol.variable().filter(|&variable| grammar.is_helper(variable)) {
                None => body.push(symbol),
                Some(helper) => match *grammar.rules_of(helper) {
                    [rule] if is_choice(grammar, helper) => {
                        work.extend(grammar.body(rule).iter().rev());
                    }
                    _ => body.push(self.name(helper).into()),
                },
            }
        }
        body
    }

    /// `Digit+` is named after its operand, and anything longer after its rule.
    fn name(&mut self, helper: Variable) -> Variable {
        let grammar = self.grammar;
        let role = role(grammar.construct(helper).unwrap_or(Construct::Group));
        let stem = match operand(grammar, helper) {
            Some(&[symbol]) => grammar.name(symbol),
            _ => grammar.name(helper),
        };
        let named = self.draft.new_variable(Some(helper), &[stem, role]);
        self.waiting.push((helper, named));
        named
    }
}

/// What the name of a construct's variable ends in.
pub(super) fn role(construct: Construct) -> &'static str {
    match construct {
        Construct::Optional => "opt",
        Construct::Star | Construct::Plus => "list",
        Construct::Range => "range",
        Construct::Class => "class",
        Construct::Group => "group",
    }
}

fn is_choice(grammar: &Grammar, variable: Variable) -> bool {
    matches!(
        grammar.construct(variable),
        Some(Construct::Group | Construct::Range | Construct::Class)
    )
}

/// The `X` of `X?`, `X*` or `X+`.
pub(super) fn operand(grammar: &Grammar, variable: Variable) -> Option<&[Symbol]> {
    let last = || grammar.rules_of(variable).last().map(|&rule| grammar.body(rule));
    match grammar.construct(variable)? {
        Construct::Group | Construct::Range | Construct::Class => None,
        Construct::Optional => last(),
        Construct::Star | Construct::Plus => last()?.get(1..),
    }
}
