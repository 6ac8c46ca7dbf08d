//! The alternatives that keep a grammar from Chomsky or Greibach normal form. Linear.
//!
//! A class or a range counts as a terminal, as in the results of the transformations.

use crate::grammar::{Construct, Grammar, Rule, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NormalForm {
    /// `A → B C` and `A → a`
    Chomsky,
    /// `A → a B C …`
    Greibach,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    Ebnf,
    /// Only the start variable may have an empty alternative.
    Empty,
    /// The start variable has one, and is in a body too.
    EmptyAndUsed,
    Unit,
    TooLong,
    TerminalInPair,
    VariableFirst,
    LaterTerminal,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Terminal,
    Variable,
    Ebnf,
}

/// Useless alternatives count too.
pub(crate) fn flaws(grammar: &Grammar, form: NormalForm) -> Vec<(Rule, Flaw)> {
    let start = grammar.start();
    let is_start_used = grammar.rules().any(|rule| grammar.body(rule).contains(&start.into()));
    let flaw_of = |rule: Rule| {
        let kinds = Vec::from_iter(grammar.body(rule).iter().map(|&symbol| kind(grammar, symbol)));
        match (form, &kinds[..]) {
            _ if kinds.contains(&Kind::Ebnf) => Some(Flaw::Ebnf),
            (_, []) if grammar.head(rule) != start => Some(Flaw::Empty),
            (_, []) => is_start_used.then_some(Flaw::EmptyAndUsed),
            (NormalForm::Chomsky, [Kind::Terminal] | [Kind::Variable, Kind::Variable]) => None,
            (NormalForm::Chomsky, [_]) => Some(Flaw::Unit),
            (NormalForm::Chomsky, [_, _]) => Some(Flaw::TerminalInPair),
            (NormalForm::Chomsky, _) => Some(Flaw::TooLong),
            (NormalForm::Greibach, [Kind::Terminal, rest @ ..]) => {
                rest.contains(&Kind::Terminal).then_some(Flaw::LaterTerminal)
            }
            (NormalForm::Greibach, _) => Some(Flaw::VariableFirst),
        }
    };
    let written = grammar.rules().filter(|&rule| grammar.is_named(grammar.head(rule)));
    written.filter_map(|rule| Some((rule, flaw_of(rule)?))).collect()
}

fn kind(grammar: &Grammar, symbol: Symbol) -> Kind {
    let Symbol::Variable(variable) = symbol else { return Kind::Terminal };
    match grammar.construct(variable) {
        Some(Construct::Class | Construct::Range) => Kind::Terminal,
        _ if grammar.is_named(variable) => Kind::Variable,
        _ => Kind::Ebnf,
    }
}
