//! The one-state automaton that guesses a leftmost derivation on its stack. Linear.

use crate::analysis::transform::plain_bnf;
use crate::automata::{Acceptance, Input, Move, Pushdown, StackSymbol};
use crate::grammar::{FreshNames, Grammar, Symbol};
use crate::support::Idx;

/// Accepts by empty stack. The terminals keep their numbers.
pub(crate) fn from_grammar(grammar: &Grammar) -> Pushdown {
    let grammar = &plain_bnf(grammar);
    let on_stack = |symbol: Symbol| match symbol {
        Symbol::Variable(variable) => StackSymbol::new(variable.index()),
        Symbol::Terminal(terminal) => {
            StackSymbol::new(grammar.variables().len() + terminal.index())
        }
    };
    let variables = grammar.variables().map(Symbol::from);
    let symbols = variables.chain(grammar.terminals().map(Symbol::from));
    let mut names = FreshNames::default();
    // All names are reserved first, so that a terminal named like a variable takes no other's name.
    let is_free: Vec<bool> =
        symbols.clone().map(|symbol| names.reserve(grammar.name(symbol))).collect();
    let stack_symbols = symbols.zip(is_free).map(|(symbol, is_free)| match is_free {
        true => grammar.name(symbol).to_owned(),
        false => names.fresh(&["T", grammar.name(symbol)]),
    });
    let step = |read, top, push| Move { from: 0, read, pop: vec![on_stack(top)], to: 0, push };
    let expansions = grammar.rules().map(|rule| {
        let body = grammar.body(rule).iter().map(|&symbol| on_stack(symbol));
        step(Vec::new(), grammar.head(rule).into(), body.collect())
    });
    let matches =
        grammar.terminals().map(|terminal| step(vec![terminal], terminal.into(), Vec::new()));
    let inputs = grammar.terminals().map(|terminal| Input::of(grammar, terminal));
    Pushdown {
        states: vec!["q".to_owned()],
        stack_symbols: stack_symbols.collect(),
        inputs: inputs.collect(),
        start: 0,
        initial_stack: vec![on_stack(grammar.start().into())],
        acceptance: Acceptance::EmptyStack,
        moves: expansions.chain(matches).collect(),
    }
}
