//! Writes the useful rules of a grammar as GBNF. Linear.
//!
//! The grammar must be over exact texts, and without left recursion.

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits;
use crate::analysis::Model;
use crate::grammar::{Characters, Construct, Derived, FreshNames, Symbol, Variable};
use crate::syntax::{Notation, spelling};

/// What the tokens of the grammar are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tokens {
    /// Such as `<think>`. They stay as they are.
    OfAModel,
    /// Each is the text of its name.
    Texts,
}

/// The start variable must derive a word.
pub(crate) fn write(model: &Model, tokens: Tokens) -> String {
    const LINE: usize = 100;
    let mut writer = Writer {
        model,
        tokens,
        names: FxHashMap::default(),
        taken: FxHashSet::default(),
        fresh: FreshNames::default(),
        order: Vec::new(),
    };
    let start = model.grammar.start();
    if model.grammar.name(start) != "root" {
        writer.taken.insert("root".to_owned());
    }
    let start_name = writer.name(start);
    let mut text =
        if start_name == "root" { String::new() } else { format!("root ::= {start_name}\n") };
    let mut done = 0;
    while let Some(&head) = writer.order.get(done) {
        let bodies = Vec::from_iter(writer.alternatives(head).iter().map(|items| sequence(items)));
        let fits = bodies.iter().map(|body| body.len() + 3).sum::<usize>() < LINE;
        text += &format!(
            "{} ::= {}\n",
            writer.name(head),
            bodies.join(if fits { " | " } else { " |\n  " })
        );
        done += 1;
    }
    text
}

/// A name, a text, a class or a group, perhaps with a sign of repetition.
type Item = String;

fn sequence(items: &[Item]) -> String {
    if items.is_empty() { "\"\"".to_owned() } else { items.join(" ") }
}

struct Writer<'a> {
    model: &'a Model,
    tokens: Tokens,
    names: FxHashMap<Variable, String>,
    /// In lower case, since some tools tell names apart only so.
    taken: FxHashSet<String>,
    fresh: FreshNames,
    /// The variables that have a name so far, and so need a rule.
    order: Vec<Variable>,
}

impl Writer<'_> {
    fn name(&mut self, variable: Variable) -> String {
        if let Some(name) = self.names.get(&variable) {
            return name.clone();
        }
        let written = self.model.grammar.name(variable);
        let ascii = written.replace(|sign: char| !sign.is_ascii(), "");
        let stem =
            if ascii.contains(|sign: char| sign.is_ascii_alphanumeric()) { &ascii } else { "rule" };
        let parts =
            if self.model.grammar.is_named(variable) { &[stem][..] } else { &[stem, "part"] };
        let name = loop {
            let name = self.fresh.fresh(parts).replace('_', "-");
            if self.taken.insert(name.to_ascii_lowercase()) {
                break name;
            }
        };
        self.order.push(variable);
        self.names.insert(variable, name.clone());
        name
    }

    /// Those that differ only in their first character become one, with a class.
    fn alternatives(&mut self, head: Variable) -> Vec<Vec<Item>> {
        let Model { grammar, facts, .. } = self.model;
        let mut merged: Vec<(Vec<Characters>, &[Symbol])> = Vec::new();
        let mut by_rest = FxHashMap::default();
        for &rule in grammar.rules_of(head).iter().filter(|&&rule| facts.is_productive_rule(rule)) {
            let body = grammar.body(rule);
            let Some(first) = body.first().and_then(|first| grammar.characters(first.terminal()?))
            else {
                merged.push((Vec::new(), body));
                continue;
            };
            let index = *by_rest.entry(&body[1..]).or_insert_with(|| {
                merged.push((Vec::new(), &body[1..]));
                merged.len() - 1
            });
            merged[index].0.push(first);
        }
        let mut written = |(firsts, rest): (Vec<Characters>, &[Symbol])| {
            let first = (!firsts.is_empty()).then(|| characters(&Characters::union(&firsts)));
            let mut items = Vec::from_iter(first);
            rest.iter().for_each(|&symbol| self.add(symbol, &mut items));
            items
        };
        merged.into_iter().map(&mut written).collect()
    }

    /// The limit on nesting bounds this recursion.
    fn add(&mut self, symbol: Symbol, items: &mut Vec<Item>) {
        let grammar = &self.model.grammar;
        let variable = match symbol {
            Symbol::Variable(variable) => variable,
            Symbol::Terminal(terminal) => {
                return items.push(match grammar.atom(terminal) {
                    Some(members) => characters(members),
                    None if grammar.is_token(terminal)
                        && self.tokens == Tokens::OfAModel
                        && grammar.name(terminal).ends_with('>') =>
                    {
                        grammar.name(terminal).to_owned()
                    }
                    None => spelling::text(Notation::Gbnf, grammar.name(terminal)),
                });
            }
        };
        let last = || {
            grammar.rules_of(variable).last().and_then(|&rule| grammar.body(rule).last().copied())
        };
        match (grammar.construct(variable), grammar.derived(variable)) {
            (Some(Construct::Optional), _) => {
                items.extend(self.operand(last()).map(|operand| operand + "?"))
            }
            (Some(Construct::Star), _) => {
                items.extend(self.operand(last()).map(|operand| operand + "*"))
            }
            (Some(Construct::Plus), _) => {
                items.extend(self.operand(last()).map(|operand| operand + "+"))
            }
            (Some(_), _) => match &self.alternatives(variable)[..] {
                [only] => items.extend_from_slice(only),
                several => items.push(format!(
                    "({})",
                    Vec::from_iter(several.iter().map(|each| sequence(each))).join(" | ")
                )),
            },
            (_, Some(Derived::Count { most: Some(0), .. })) => {}
            (_, Some(Derived::Count { operand, least, most })) => {
                let operand = self.operand(Some(operand));
                items.extend(
                    operand.iter().flat_map(|operand| limits::counted(operand, least, most)),
                );
            }
            _ => items.push(self.name(variable)),
        }
    }

    /// `None` if it has no word, or only one that is written as nothing.
    fn operand(&mut self, symbol: Option<Symbol>) -> Option<Item> {
        let mut items = Vec::new();
        self.add(symbol.filter(|&symbol| self.model.facts.is_productive(symbol))?, &mut items);
        match &items[..] {
            [] => None,
            [only] if !only.ends_with(['?', '*', '+', '}']) => items.pop(),
            _ => Some(format!("({})", items.join(" "))),
        }
    }
}

fn characters(members: &Characters) -> Item {
    match members.len() {
        1 => spelling::text(Notation::Gbnf, &members.example().to_string()),
        _ => spelling::class(Notation::Gbnf, members),
    }
}
