//! The useful rules of two grammars side by side, so that one form can have variables of both.
//!
//! The *inner* language is to lie within the *outer*. A *target* is what a form may be claimed to lie
//! within: a variable of the outer grammar, or an extra one that stands for a form of it.

use rustc_hash::FxHashSet;

use crate::analysis::Model;
use crate::analysis::compare::inclusion::useful_rules;
use crate::grammar::{Builder, Construct, Symbol, Variable};
use crate::support::IndexVec;

/// What a variable of the joint grammar stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    /// The variable of the same number.
    Outer,
    Inner(Variable),
    /// The beginning or the end of an outer body.
    Part(Vec<Symbol>),
    /// An outer variable, or the empty word.
    Optional(Variable),
}

/// Which extra targets there are. No outer rule has them, so they change no language.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Extras {
    pub(super) parts: bool,
    pub(super) optionals: bool,
}

pub(super) struct Joint {
    /// Its start is that of the inner grammar.
    pub(super) model: Model,
    pub(super) outer_start: Variable,
    /// The targets come first.
    pub(super) meanings: IndexVec<Variable, Meaning>,
}

impl Joint {
    /// Longer parts of a body would seldom help, and there would be many.
    const LONGEST_PART: usize = 4;

    /// Both have the same terminals.
    pub(super) fn new(inner: &Model, outer: &Model, extras: Extras) -> Self {
        let mut builder = Builder::with_terminals_of(&outer.grammar);
        let mut meanings = IndexVec::filled(outer.grammar.variables().len(), Meaning::Outer);
        for rule in useful_rules(outer) {
            builder.rule(outer.grammar.head(rule), outer.grammar.body(rule).iter().copied());
        }
        for part in if extras.parts { parts(outer) } else { Vec::new() } {
            builder.rule(meanings.push(Meaning::Part(part.to_vec())), part.iter().copied());
        }
        let is_solid = |&variable: &Variable| {
            outer.facts.is_useful(variable) && !outer.facts.is_nullable(variable)
        };
        for variable in outer.grammar.variables().filter(|each| extras.optionals && is_solid(each))
        {
            let optional = meanings.push(Meaning::Optional(variable));
            builder.rule(optional, []);
            builder.rule(optional, [variable.into()]);
        }
        let copies: IndexVec<Variable, Variable> =
            inner.grammar.variables().map(|each| meanings.push(Meaning::Inner(each))).collect();
        for rule in useful_rules(inner) {
            let body = inner.grammar.body(rule).iter().map(|&symbol| match symbol {
                Symbol::Variable(variable) => copies[variable].into(),
                Symbol::Terminal(_) => symbol,
            });
            builder.rule(copies[inner.grammar.head(rule)], body);
        }
        // The two grammars may use the same names, so here no variable has one.
        let root = builder.variable("");
        for _ in 1..meanings.len() {
            builder.helper(Construct::Group, root);
        }
        let model = Model::new(builder.finish(copies[inner.grammar.start()], &[]));
        Self { model, outer_start: outer.grammar.start(), meanings }
    }

    pub(super) fn is_target(&self, variable: Variable) -> bool {
        !matches!(self.meanings[variable], Meaning::Inner(_))
    }
}

fn parts(outer: &Model) -> Vec<&[Symbol]> {
    let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
    for rule in useful_rules(outer) {
        let body = outer.grammar.body(rule);
        for length in 2..=body.len().min(Joint::LONGEST_PART) {
            for part in [&body[..length], &body[body.len() - length..]] {
                let is_all_of_its_head = length == body.len()
                    && outer.grammar.rules_of(outer.grammar.head(rule)).len() == 1;
                let has_variable = part.iter().any(|symbol| symbol.variable().is_some());
                if has_variable && !is_all_of_its_head && seen.insert(part) {
                    parts.push(part);
                }
            }
        }
    }
    parts
}
