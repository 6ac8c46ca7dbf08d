//! The editor features. In a fixture, `$0` is the cursor, and two of them are a selection.

mod actions;
mod bison;
mod completion;
mod diagnostics;
mod editing;
mod features;
mod formats;
mod precedence;
mod reading;
mod transformations;
mod typing;
mod unharmed;

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::document::{Snapshot, outcomes};
use crate::support::Cancel;
use crate::syntax::{Diagnostic, Span};
use crate::testing::words_up_to;

fn fixture(text: &str) -> (Snapshot, Span) {
    let start = text.find("$0").unwrap_or(0);
    let end = text.replacen("$0", "", 1).find("$0").unwrap_or(start);
    (Snapshot::new(text.replace("$0", "")), Span::new(start, end))
}

fn diagnose(snapshot: &Snapshot) -> Vec<Diagnostic> {
    for index in 0..snapshot.outline.checks.len() {
        outcomes::outcome(snapshot, index, &Cancel::default());
    }
    crate::document::diagnostics::diagnostics(snapshot)
}

/// The words up to a length, by the names of their terminals.
fn language(snapshot: &Snapshot) -> BTreeSet<Vec<String>> {
    let grammar = snapshot.grammar();
    let words = words_up_to(grammar, 4).swap_remove(grammar.start().index());
    words.iter().map(|word| grammar.names(word).into_iter().map(String::from).collect()).collect()
}

/// A grammar without syntax errors, in any notation and an untidy layout.
fn random_text(rng: &mut Rng) -> String {
    fn body(rng: &mut Rng, notation: usize, depth: usize) -> String {
        let symbols: Vec<String> =
            (0..rng.usize(..4)).map(|_| symbol(rng, notation, depth)).collect();
        if symbols.is_empty() { "ε".to_owned() } else { symbols.join(["", " ", " "][notation]) }
    }
    fn symbol(rng: &mut Rng, notation: usize, depth: usize) -> String {
        match rng.usize(..if notation == 2 && depth < 2 { 8 } else { 6 }) {
            0..3 => ["S", "A", "B", "C"][rng.usize(..4)].to_owned(),
            3..6 => [["a", "b", "("], ["id", "+", "("], ["'a'", "\"id\"", "'('"]][notation]
                [rng.usize(..3)]
            .to_owned(),
            6 => {
                format!("({} | {})", body(rng, notation, depth + 1), body(rng, notation, depth + 1))
            }
            _ => format!("({}){}", body(rng, notation, depth + 1), ["?", "*", "+"][rng.usize(..3)]),
        }
    }
    let notation = rng.usize(..3);
    let closer = ["", "", " ;", "\n  ;"][rng.usize(..4)];
    let mut text = ["", "# top\n", "\n"][rng.usize(..3)].to_owned();
    text += ["", "", "%notation quoted\n"][notation];
    for head in ["S", "A", "B", "C", "A", "S"].into_iter().take(rng.usize(3..=6)) {
        text.extend([
            head,
            ["->", " -> ", "  →  ", " ::= "][rng.usize(..4)],
            &body(rng, notation, 0),
        ]);
        for _ in 0..rng.usize(..3) {
            text.extend([
                [" | ", "|", "\n   | ", " # some note\n | "][rng.usize(..4)],
                &body(rng, notation, 0),
            ]);
        }
        text.extend([closer, ["\n", "\n\n", "  \n// between\n"][rng.usize(..3)]]);
    }
    if rng.bool() { text.replace('\n', "\r\n") } else { text }
}
