//! Exports read back, keep the class, and say what they drop.

use std::collections::BTreeSet;

use proptest::prelude::*;
use serde_json::json;

use super::random::{ebnf_grammar, for_all, rules, symbol};
use super::{FORMS, rewritten};
use crate::common::*;

const TARGETS: [(&str, &str); 5] = [
    ("convert", "cfg"),
    ("convert", "pda"),
    ("convert", "nltk"),
    ("convert", "bison"),
    ("transform", "bnf"),
];

/// `None` if the file has a syntax error.
fn words(grammar: &str) -> Option<BTreeSet<String>> {
    let run = prestar(&["generate", "-", "--max-length=4", "--format=json"], grammar);
    (run.code == 0).then(|| run.stdout.lines().map(String::from).collect())
}

#[track_caller]
fn assert_reads_back(grammar: &str) {
    let expected = words(grammar).expect(grammar);
    for (command, target) in TARGETS {
        let run = prestar(&[command, "-", "--to", target], grammar);
        if target == "bison" && run.code != 0 {
            assert_eq!(info(grammar)["language"], "empty");
            continue;
        }
        assert_eq!(words(&run.stdout).as_ref(), Some(&expected), "{grammar}\n{}", run.stdout);
    }
}

#[test]
fn quoted_files_read_back() {
    let terminals = [
        r#"";""#,
        r#""/""#,
        r##""#""##,
        r#""lambda""#,
        r#""\\""#,
        r#""\\n""#,
        r#""\n""#,
        r#""a\\""#,
        r#""'\"""#,
        r#""*/\\""#,
        r#""//""#,
        r#""ε""#,
        r#""%%""#,
        r#""a b""#,
        r#""\u{202e}""#,
        r#""S""#,
        "empty",
        "NUM",
    ];
    for_all(40, ebnf_grammar(&terminals), |rules| {
        assert_reads_back(&format!("%token empty NUM\n{rules}"));
    });
}

#[test]
fn files_without_quotes_read_back() {
    let spaced = rules(symbol(&[";", "/", "#", "lambda", "\\", "\\n", "'", "\"", "x"]), " ");
    let compact = rules(symbol(&[";", "/", "#", "\\", "'", "\"", "e"]), "");
    let files = prop_oneof![
        spaced.prop_map(|rules| format!("%notation spaced\n{rules}")),
        compact.prop_map(|rules| format!("%notation compact\n{rules}")),
    ];
    for_all(60, files.prop_filter("has a syntax error", |it| words(it).is_some()), |grammar| {
        assert_reads_back(&grammar);
    });
}

#[test]
fn other_formats_and_misleading_names_read_back() {
    let files = [
        "%token lambda\n%%\nempty: '\\\\' empty ';' | '#' \"/\" lambda | eps ; eps: %empty ;",
        "%%\ns: 'a' | FOO | lambda ;",
        "S -> \"a\" | <FOO> | <eps> <eps>",
        "%notation quoted\nS -> AB AB\nAB -> ε",
        "%stack Z\n%token S /s/\nq, \\ \"#\", Z -> q, Z\nq, S \"lambda\", Z -> q, ε",
        "<structure><type>grammar</type><production><left>S</left><right>\\;#/</right>\
         </production></structure>",
    ];
    files.into_iter().for_each(assert_reads_back);
}

fn classes(grammar: &str) -> serde_json::Value {
    let facts = prestar(&["info", "-", "--classes", "--format=json"], grammar).json();
    json!([facts["ll1"], facts["lalr1"]])
}

#[test]
fn exports_keep_the_class() {
    let cases = [
        (r#"S -> "m"* "y" | "m"* "z""#, [false, true]),
        (r#"S -> "m"+ "y""#, [true, true]),
        (r#"S -> "x" ("," "x")* ","?"#, [false, true]),
        (r#"S -> "a"? "b" "c" | "b" "d""#, [false, true]),
    ];
    for (grammar, expected) in cases {
        assert_eq!(classes(grammar), json!(expected));
        for (command, target) in TARGETS.into_iter().filter(|&(_, target)| target != "pda") {
            assert_eq!(classes(&rewritten(command, target, grammar)), json!(expected), "{target}");
        }
    }
}

fn notes(command: &str, target: &str, grammar: &str) -> String {
    let run = prestar(&[command, "-", "--to", target], grammar);
    assert_eq!(run.code, 0);
    let notes = run.stderr.lines().filter_map(|line| line.strip_prefix("<stdin>: note: "));
    Vec::from_iter(notes).join("; ")
}

#[test]
fn each_result_says_what_it_drops() {
    let full = "%start S A\n%token N /[0-9]+/\n%skip /_/\nS -> N A [0.5] | \"xx\" [0.5] # why\n\
                A -> \"yy\" [1]\n%accept \"xx\"\n%reject \"\"\n%assert ll1\n";
    let all = "the result drops the weights, 2 samples, 1 assertion, 1 token pattern, `%skip`, \
               the entry point `A` and comments";
    assert_eq!(notes("convert", "bison", full), all);
    assert_eq!(notes("convert", "nltk", full), all);
    assert_eq!(
        notes("convert", "pda", full),
        "the result drops the weights, 1 assertion, the entry point `A` and comments"
    );
    assert_eq!(notes("convert", "cfg", full), "");
    assert_eq!(
        notes("transform", "cnf", full),
        "the result drops the weights, 1 assertion and comments"
    );
    assert_eq!(
        notes("convert", "cfg", "%token LE \"<=\" a.b\n%left LE\n%%\ns: LE { f(); } a.b ;"),
        "the result drops the second spellings of tokens with aliases and the code of \
         actions; the result renames the terminal `a.b`"
    );
    assert_eq!(
        notes("convert", "nltk", r#"S -> "\n" "\\""#),
        "the result renames the terminal `\\n`"
    );
    for (command, target) in TARGETS {
        assert_eq!(notes(command, target, "S -> aSb | ε"), "");
    }
}

#[test]
fn a_transformation_says_that_the_language_is_empty() {
    for form in FORMS {
        assert_eq!(
            notes("transform", form, "S -> \"a\" S"),
            "the language is empty: `S` derives no word"
        );
    }
}
