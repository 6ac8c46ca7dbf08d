//! Writes a `.pda` file, with its moves in columns. Linear.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::lines::means_empty;
use crate::automata::{Acceptance, Input, Move, Pushdown, StackSymbol};
use crate::formats::cfg::is_name;
use crate::grammar::{FreshNames, Terminal};
use crate::syntax::print::quote;
use crate::syntax::scan::Lexicon;

/// A wider field does not widen its column.
const MAX_COLUMN: usize = 24;

/// The terminals in `lexicon` are the automaton's inputs.
pub(crate) fn write_pushdown(automaton: &Pushdown, lexicon: &Lexicon) -> String {
    let state = |state: u32| word(&automaton.states[state as usize]);
    let mut text = format!(
        "# Accepts by {}.\n%start {}\n%stack {}\n",
        automaton.acceptance.name(),
        state(automaton.start),
        stack(automaton, &automaton.initial_stack)
    );
    if let Acceptance::FinalState(finals) = &automaton.acceptance {
        text += "%final";
        text.extend(finals.iter().map(|&it| format!(" {}", state(it))));
        text += "\n";
    }
    let inputs = declare_inputs(automaton, lexicon, &mut text);
    let input = |terminal: Terminal| inputs[terminal.index()].clone();
    let rows: Vec<[String; 5]> =
        automaton.moves.iter().map(|it| fields(automaton, it, input)).collect();
    let widths = [0, 1, 2, 3].map(|column| {
        rows.iter().map(|row| row[column].width()).filter(|&it| it <= MAX_COLUMN).max()
    });
    text += "\n";
    for row in &rows {
        for (field, width) in row.iter().zip(widths) {
            text.extend([
                field,
                &" ".repeat(1 + width.unwrap_or(0).saturating_sub(field.width()))[..],
            ]);
        }
        let _ = writeln!(text, "{}", row[4]);
    }
    text
}

/// A move as a `.pda` file has it, for messages.
pub(super) fn describe(automaton: &Pushdown, it: &Move) -> String {
    let input = |terminal: Terminal| match &automaton.inputs[terminal.index()] {
        Input { name, is_token: true } => name.clone(),
        Input { name, is_token: false } => quote(name),
    };
    fields(automaton, it, input).join(" ")
}

fn fields(automaton: &Pushdown, it: &Move, input: impl Fn(Terminal) -> String) -> [String; 5] {
    let [from, to] = [it.from, it.to].map(|state| word(&automaton.states[state as usize]));
    let read = string(it.read.iter().copied().map(input));
    [
        from + ",",
        read + ",",
        stack(automaton, &it.pop),
        format!("-> {to},"),
        stack(automaton, &it.push),
    ]
}

fn stack(automaton: &Pushdown, symbols: &[StackSymbol]) -> String {
    string(symbols.iter().map(|&symbol| word(&automaton.stack_symbols[symbol as usize])))
}

/// Writes the directives about scanning, and returns how each input is spelt.
fn declare_inputs(automaton: &Pushdown, lexicon: &Lexicon, text: &mut String) -> Vec<String> {
    let mut names = FreshNames::default();
    for input in &automaton.inputs {
        names.reserve(&input.name);
    }
    let spellings = automaton.inputs.iter().map(|input| match input.is_token {
        false => quote(&input.name),
        true if is_name(&input.name) && !input.name.contains('\'') => input.name.clone(),
        true => names.fresh(&[&input.name]),
    });
    let spellings: Vec<String> = spellings.collect();
    let mut is_declared: Vec<bool> = automaton.inputs.iter().map(|it| !it.is_token).collect();
    for (token, pattern) in &lexicon.patterns {
        is_declared[token.index()] = true;
        let _ = writeln!(text, "%token {} /{}/", spellings[token.index()], pattern.source);
    }
    let others = spellings.iter().zip(is_declared).filter(|(_, is_declared)| !is_declared);
    text.extend(others.map(|(name, _)| format!("%token {name}\n")));
    text.extend(lexicon.skips.iter().map(|skip| format!("%skip /{}/\n", skip.source)));
    text.extend(lexicon.mode.map(|mode| format!("%scan {}\n", mode.name())));
    spellings
}

/// A state or a stack symbol, in quotes unless it reads back without.
pub(crate) fn word(name: &str) -> String {
    let is_plain = is_name(name) && !means_empty(name) && !name.contains('\'');
    if is_plain { name.to_owned() } else { quote(name) }
}

fn string(words: impl ExactSizeIterator<Item = String>) -> String {
    if words.len() == 0 { "ε".to_owned() } else { words.collect::<Vec<_>>().join(" ") }
}
