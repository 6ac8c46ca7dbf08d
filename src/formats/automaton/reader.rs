//! Reads a `.pda` file. Linear, besides the conversion to a grammar.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::{Lines, Numbering, Word};
use super::meaning::{Places, with_rules};
use crate::automata::{Acceptance, Input, Move, Pushdown};
use crate::formats::cfg::Embedded;
use crate::formats::faults::{not_a_grammar, syntax_error};
use crate::grammar::{Symbol, Terminal};
use crate::syntax::print::code;
use crate::syntax::{Change, Code, Diagnostic, Parsed};

pub(crate) fn read_pushdown(text: &str) -> Parsed {
    let lines = Lines::new(text, true);
    let Some(start) =
        lines.start().filter(|_| !lines.moves.is_empty() || lines.problems.is_empty())
    else {
        return match lines.problems.first() {
            Some(first) if lines.problems.len() > 1 => {
                not_a_grammar(first.span, format!("no line is a move: {}", first.one_line()))
            }
            _ => Parsed::without_rules(lines.problems),
        };
    };
    let tokens: FxHashSet<&str> = lines.tokens.iter().map(|name| &**name).collect();
    let input = |word: &Word| Input {
        name: word.text.to_string(),
        is_token: !word.is_quoted && tokens.contains(&*word.text),
    };
    let (inputs, mut parsed) =
        shared_directives(text, &lines, lines.moves.iter().flat_map(|it| &it.read).map(input));
    let terminals: FxHashMap<&Input, Terminal> =
        inputs.iter().enumerate().map(|(index, input)| (input, Terminal::new(index))).collect();
    let (mut states, mut symbols) = (Numbering::default(), Numbering::default());
    let mut stack = |words: &[Word]| words.iter().map(|it| symbols.number(&it.text)).collect();
    let start_state = states.number(&start.text);
    let initial_stack = stack(lines.stack.as_deref().unwrap_or_default());
    let moves = lines.moves.iter().map(|line| Move {
        from: states.number(&line.from.text),
        read: line.read.iter().filter_map(|word| terminals.get(&input(word)).copied()).collect(),
        pop: stack(&line.pop),
        to: states.number(&line.to.text),
        push: stack(&line.push),
    });
    let moves: Vec<Move> = moves.collect();
    if lines.problems.is_empty() {
        parsed.problems.extend(doubts(&lines, start, &states));
    }
    parsed.problems.extend(lines.problems.iter().cloned());
    let acceptance = lines.finals.as_ref().map_or(Acceptance::EmptyStack, |finals| {
        Acceptance::FinalState(finals.iter().map(|state| states.number(&state.text)).collect())
    });
    let automaton = Pushdown {
        states: states.names,
        stack_symbols: symbols.names,
        inputs,
        start: start_state,
        initial_stack,
        acceptance,
        moves,
    };
    let places =
        Places { start: start.span, moves: lines.moves.iter().map(|it| it.span).collect() };
    with_rules(automaton, &places, parsed)
}

/// The inputs, those that only `%token` declares too, and what `%accept` and the like say.
fn shared_directives(
    text: &str,
    lines: &Lines,
    read: impl Iterator<Item = Input>,
) -> (Vec<Input>, Parsed) {
    let mut seen = FxHashSet::default();
    let inputs: Vec<Input> = read.filter(|input| seen.insert(input.clone())).collect();
    if lines.shared.is_empty() {
        return (inputs, Parsed::default());
    }
    let mut parsed = Embedded::new(text, lines.shared.clone()).about_inputs(&inputs);
    let names = parsed.tree.directives.iter().flat_map(|directive| &directive.names);
    let variables = names.filter(|(_, symbol)| matches!(symbol, Symbol::Variable(_)));
    parsed.problems.extend(variables.map(|&(span, _)| {
        let message = "an automaton has no variables: put a word in quotes, and name accepting \
                       states with `%final`";
        syntax_error(span, message)
    }));
    let symbols = std::mem::take(&mut parsed.symbols).finish(parsed.entries[0], &[]);
    (symbols.terminals().map(|terminal| Input::of(&symbols, terminal)).collect(), parsed)
}

/// Slips that would otherwise just make the language smaller.
fn doubts(lines: &Lines, start: &Word, states: &Numbering) -> Vec<Diagnostic> {
    let mut doubts = Vec::new();
    let mut first_moves = lines.moves.iter().filter(|it| it.from.text == start.text).peekable();
    if lines.stack.is_none()
        && let Some(top) = first_moves.peek().and_then(|first| first.pop.first())
        && first_moves.all(|it| !it.pop.is_empty())
    {
        let line = code(&format!("%stack {}", top.text));
        let message = format!("the stack starts empty, so no move can begin; add {line}");
        doubts.push(syntax_error(top.span, message));
    }
    let unknown = lines.finals.iter().flatten().filter(|it| states.find(&it.text).is_none());
    doubts.extend(unknown.map(|state| {
        let message = format!("no move has the state {}", code(&state.text));
        Diagnostic::new(Code::ProbableTypo, state.span, message)
    }));
    let popped: FxHashSet<&str> =
        lines.moves.iter().flat_map(|it| &it.pop).map(|word| &*word.text).collect();
    let pushed = lines.moves.iter().flat_map(|it| &it.push).chain(lines.stack.iter().flatten());
    for word in pushed.filter(|word| !popped.contains(&*word.text)) {
        if let Some(parts) = split_into(&word.text, &popped) {
            let message = format!(
                "{} is one stack symbol, which no move pops; for several, write {}",
                code(&word.text),
                code(&parts)
            );
            let doubt = Diagnostic::new(Code::UnclearNotation, word.span, message);
            doubts.push(doubt.with_fix("Split it", Change::Replace(word.span, parts)));
        }
    }
    doubts
}

/// `XXZ0` as `X X Z0`, if those are the `known` symbols.
fn split_into(mut rest: &str, known: &FxHashSet<&str>) -> Option<String> {
    const LONGEST: usize = 8;
    let mut parts = Vec::new();
    while !rest.is_empty() {
        let mut prefixes = (1..=LONGEST).rev().filter_map(|length| rest.get(..length));
        let part = prefixes.find(|prefix| known.contains(prefix))?;
        parts.push(super::writer::word(part));
        rest = &rest[part.len()..];
    }
    Some(parts.join(" "))
}
