//! What the editor shows while a line is half typed, or has changed the notation.

use super::*;
use crate::ide::typing;
use crate::syntax::{Change, Code, Severity};

const EXAMPLES: [&str; 5] = [
    include_str!("../../../examples/anbn.cfg"),
    include_str!("../../../examples/arithmetic.cfg"),
    include_str!("../../../examples/english.cfg"),
    include_str!("../../../examples/json.cfg"),
    include_str!("../../../examples/ll1.cfg"),
];

fn shown(text: &str) -> (Snapshot, Vec<Diagnostic>) {
    let snapshot = Snapshot::new(text.to_owned());
    diagnose(&snapshot);
    let found = typing::diagnostics(&snapshot);
    (snapshot, found)
}

fn beginnings(line: &str) -> impl Iterator<Item = &str> {
    line.char_indices().map(|(end, _)| &line[..end]).skip(1)
}

/// The facts that hold of any grammar are no complaints.
fn complaints(found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let facts = [Code::NullableVariable, Code::AmbiguousSample, Code::ImplicitToken];
    found.into_iter().filter(|diagnostic| !facts.contains(&diagnostic.code)).collect()
}

#[test]
fn a_first_line_is_never_refused_while_it_is_typed() {
    let others = ["<a b> ::= x <a b>", "expr ::= term", "1. S -> a", "Expr = Term ;", "%start S"];
    for line in EXAMPLES.iter().flat_map(|text| text.lines()).chain(others) {
        for typed in
            beginnings(line).flat_map(|typed| [typed.to_owned(), format!("# A\n{typed}\n")])
        {
            let is_refusal =
                |it: &Diagnostic| it.code == Code::NotAGrammar && it.severity < Severity::Hint;
            assert!(!shown(&typed).1.iter().any(is_refusal), "{typed}");
        }
    }
}

#[test]
fn a_line_that_cannot_be_read_yet_gets_one_message_and_no_other_line_gets_any() {
    let (mut unreadable, mut noisy) = (0, Vec::new());
    for text in EXAMPLES {
        let lines: Vec<&str> = text.lines().collect();
        for (index, line) in lines.iter().enumerate() {
            let above = String::from_iter(lines[..index].iter().flat_map(|line| [line, "\n"]));
            for typed in beginnings(line) {
                let (snapshot, found) =
                    shown(&format!("{above}{typed}\n{}", lines[index + 1..].join("\n")));
                if snapshot.outline.fatal_problem().is_none() {
                    continue;
                }
                unreadable += 1;
                let (found, line) =
                    (complaints(found), Span::new(above.len(), above.len() + typed.len()));
                if !matches!(&found[..], [only] if line.contains(only.span)) {
                    noisy.push((typed, Vec::from_iter(found.into_iter().map(|it| it.message))));
                }
            }
        }
    }
    assert!(noisy.is_empty(), "{noisy:#?}");
    assert!(unreadable > 300, "{unreadable}");
}

#[test]
fn the_beginning_of_a_name_gets_one_message() {
    for text in [
        "%start Ex\nExpr -> Term\nTerm -> 'a'",
        "Sum -> Te\nTerm -> 'a'",
        "Sum -> 'a'\nNew -> Su\n",
    ] {
        let found = complaints(shown(text).1);
        let codes = found.iter().map(|it| it.code).filter(|&code| code != Code::FiniteLanguage);
        assert_eq!(Vec::from_iter(codes), [Code::UndefinedVariable], "{text}");
    }
}

/// The text that is marked, and the line that its first fix adds.
fn notation_warning(text: &str) -> Option<(String, String)> {
    let found = shown(text).1.into_iter().find(|it| it.code == Code::UnclearNotation)?;
    let Change::Declare(line) = &found.fixes[0].change else { panic!("{found:?}") };
    Some((found.span.of(text).to_owned(), line.clone()))
}

#[test]
fn a_line_that_changes_how_others_read_is_told_with_a_fix() {
    for (text, marked, notation) in [
        ("S -> aSb | ε\nList -> S", "aSb", "compact"),
        ("S -> Sab | ε\nList -> S", "Sab", "compact"),
        ("S -> ab | ba\nList -> S", "ab", "compact"),
        ("S -> go T\nT -> 'x'", "'x'", "spaced"),
        ("S -> (S)S | A\nA -> \"x\"", "\"x\"", "compact"),
        ("%token NUM /[0-9]+/\nE -> E + T | T\nT -> NUM", "/[0-9]+/", "spaced"),
    ] {
        assert_eq!(
            notation_warning(text),
            Some((marked.to_owned(), format!("%notation {notation}")))
        );
    }
    assert!(shown("S -> aSb | ε\nList -> S").1.iter().any(|it| it.message.contains("head `List`")));
}

#[test]
fn a_change_of_notation_that_was_meant_is_not_told() {
    for text in [
        "Program -> Stmt*\nStmt -> Assign | If\nAssign -> ID \"=\"",
        "S -> T\nT -> 'x'",
        "S -> List\nList -> a",
        "S -> VP\nNP -> she",
        "S -> a | eps\nList -> S",
        "S -> 'a' T\nT -> v",
    ] {
        assert_eq!(notation_warning(text), None, "{text}");
    }
}
