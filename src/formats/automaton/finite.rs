//! Reads a finite automaton over the symbols of a grammar. Linear, or quadratic with ε-moves.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::{Lines, Numbering, Word};
use crate::automata::{Automaton, State};
use crate::formats::faults::syntax_error;
use crate::grammar::{Grammar, Symbol};
use crate::support::{Budget, GaveUp, Jagged};
use crate::syntax::print::code;
use crate::syntax::{Code, Diagnostic, Span};

pub(crate) struct FiniteFile {
    /// Its start is state 0, and moves that read nothing are replaced by those that follow them.
    pub(crate) automaton: Automaton,
    pub(crate) state_names: Vec<String>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// The single characters that its moves read. A class must have them apart before it is read.
pub(crate) fn read_characters(text: &str) -> Vec<char> {
    let lines = Lines::new(text, false);
    lines
        .moves
        .iter()
        .flat_map(|line| &line.read)
        .filter_map(|word| word.text.parse().ok())
        .collect()
}

/// A bare name is a variable of `grammar` if it has one, and else a terminal.
pub(crate) fn read_finite(text: &str, grammar: &Grammar) -> Result<FiniteFile, Vec<Diagnostic>> {
    let lines = Lines::new(text, false);
    let mut errors = lines.problems.clone();
    let second_symbols = lines.moves.iter().filter_map(|line| line.read.get(1));
    errors
        .extend(second_symbols.map(|it| syntax_error(it.span, "a move reads one symbol, or `ε`")));
    let (Some(start), Some(finals), true) = (lines.start(), &lines.finals, errors.is_empty())
    else {
        let lacking = if lines.start().is_none() { "`%start`" } else { "`%final`" };
        let lack = syntax_error(Span::at(0), format!("the automaton has no {lacking} state"));
        return Err(if errors.is_empty() { vec![lack] } else { errors });
    };
    let symbols = symbols_by_name(grammar);
    let mut states = Numbering::default();
    states.number(&start.text);
    let (mut moves, mut warnings) = (Vec::new(), Vec::new());
    for line in &lines.moves {
        let (from, to) = (states.number(&line.from.text), states.number(&line.to.text));
        let find = |it: &Word| symbols.get(&(it.text.to_string(), it.is_quoted)).copied();
        match line.read.first().map(|word| find(word).ok_or(word)).transpose() {
            Ok(symbol) => moves.push((from as usize, (symbol, to))),
            Err(word) => {
                let name = code(&word.text);
                let message = format!("the grammar has no symbol {name}, so this move is left out");
                warnings.push(Diagnostic::new(Code::UnknownTerminal, word.span, message));
            }
        }
    }
    let finals: FxHashSet<State> = finals.iter().map(|state| states.number(&state.text)).collect();
    let moves = Jagged::grouped(states.names.len(), moves.into_iter());
    let automaton = without_empty_moves(&moves, &finals).map_err(|cause| {
        let message = format!("the automaton is too large: {cause}");
        vec![Diagnostic::new(Code::LimitExceeded, Span::at(0), message)]
    })?;
    Ok(FiniteFile { automaton, state_names: states.names, warnings })
}

/// By name, and by whether that is in quotes.
fn symbols_by_name(grammar: &Grammar) -> FxHashMap<(String, bool), Symbol> {
    let (tokens, literals): (Vec<_>, Vec<_>) =
        grammar.terminals().partition(|&it| grammar.is_token(it));
    let quoted = tokens.iter().chain(&literals).map(|&it| (Symbol::from(it), true));
    let bare = literals.iter().chain(&tokens).map(|&it| (Symbol::from(it), false));
    let variables = grammar.named_variables().map(|it| (Symbol::from(it), false));
    // A later entry wins.
    let all = quoted.chain(bare).chain(variables);
    all.map(|(symbol, is_quoted)| ((grammar.name(symbol).to_owned(), is_quoted), symbol)).collect()
}

fn without_empty_moves(
    moves: &Jagged<(Option<Symbol>, State)>,
    finals: &FxHashSet<State>,
) -> Result<Automaton, GaveUp> {
    GaveUp::unless_within(moves.rows(), Automaton::MAX_STATES, "states")?;
    let mut automaton = Automaton::new(moves.rows());
    let mut budget = Budget::new(Budget::COMMAND);
    for from in 0..moves.rows() as State {
        let mut seen = FxHashSet::from_iter([(None, from)]);
        let mut work = vec![from];
        while let Some(state) = work.pop() {
            budget.spend(moves[state as usize].len())?;
            automaton.is_final[from as usize] |= finals.contains(&state);
            for &(symbol, to) in moves[state as usize].iter().filter(|&&it| seen.insert(it)) {
                match symbol {
                    Some(symbol) => automaton.add(from, symbol, to),
                    None => work.push(to),
                }
            }
        }
        GaveUp::unless_within(automaton.edges.len(), Automaton::MAX_EDGES, "transitions")?;
    }
    Ok(automaton)
}
