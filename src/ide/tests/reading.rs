//! How files are read, as their authors write them.

use super::*;
use crate::syntax::print::Printer;
use crate::syntax::{Code, Severity};

/// `expected` is the notation and the rules in `quoted` notation; `codes` are the reader's doubts.
#[track_caller]
fn check(text: &str, expected: &str, codes: &[Code]) {
    let snapshot = Snapshot::new(text.to_owned());
    let grammar = snapshot.grammar();
    let rules = grammar
        .rules()
        .filter(|&rule| !grammar.is_helper(grammar.head(rule)))
        .map(|rule| Printer::quoted(grammar).rule(rule));
    assert_eq!(
        format!("{}: {}", snapshot.outline.notation().name(), Vec::from_iter(rules).join("; ")),
        expected
    );
    let problems = snapshot.outline.problems.iter().filter(|it| it.severity != Severity::Hint);
    assert_eq!(Vec::from_iter(problems.map(|it| it.code)), codes, "{text}");
}

#[track_caller]
fn refused(text: &str, cause: &str) {
    let found = diagnose(&Snapshot::new(text.to_owned()));
    assert!(
        matches!(&found[..], [only] if only.code == Code::NotAGrammar && only.message.contains(cause)),
        "{found:?}"
    );
}

#[test]
fn arrows_and_empty_words() {
    for arrow in ["->", "-->", "→", "⟶", "=>", "::=", ":", "=", ":=", "⇒", "—>", "==>"] {
        for empty in [
            "", "\"\"", "''", "ε", "ϵ", "λ", "%empty", "epsilon", "EPS", "Lambda", "<empty>", "\\e",
        ] {
            check(&format!("S{arrow}aS|{empty}"), "compact: S → \"a\" S; S → ε", &[]);
            check(&format!("S {arrow} id S | {empty}"), "spaced: S → \"id\" S; S → ε", &[]);
            check(&format!("S {arrow} 'a' S | {empty}"), "quoted: S → \"a\" S; S → ε", &[]);
        }
    }
    check("S -> 'a' | empty\nempty -> 'b'", "quoted: S → \"a\"; S → empty; empty → \"b\"", &[]);
    check("%epsilon #\nS -> aS | #", "compact: S → \"a\" S; S → ε", &[]);
}

#[test]
fn layout() {
    let expected = "quoted: S → \"a\" A; S → \"b\"; A → \"c\"";
    for text in [
        "S -> 'a'\n     A\n  | 'b'\nA -> 'c'",
        "S ->\n | 'a' A\n\n # note\n | 'b'\nA -> 'c'",
        "S\n  : 'a' A\n  | 'b'\n  ;\nA : 'c' ;",
        "S -> 'a' \\\nA | 'b'; A -> 'c';",
        "/* a\nB -> c */ S -> 'a' A // x\r|'b'\r; note\r-- note\rA\u{A0}->\t‘c’",
        "Exercise 3: the grammar\n=====\n1. S -> 'a' A\n2) S -> 'b'\n(3) A -> 'c'",
        "Grammar:\nS -> 'a' A | 'b'\nA -> 'c'",
    ] {
        check(text, expected, &[]);
    }
    check("G = (V, T, P, S)\nV = {S}\nS -> aS | b", "compact: S → \"a\" S; S → \"b\"", &[]);
    check("S 'a' A\nA -> 'c'", "quoted: A → \"c\"", &[Code::SyntaxError]);
    check("S aA\nA -> bA | c", "compact: A → \"b\" A; A → \"c\"", &[Code::SyntaxError]);
}

#[test]
fn names() {
    check("S/NP -> Proper-Noun NP^<S> 'x'", "quoted: S/NP → Proper-Noun NP^<S> \"x\"", &[]);
    check("E -> T E’\nE' -> '+' T E'|T'.'", "quoted: E → T E'; E' → \"+\" T E'; E' → T \".\"", &[]);
    check(
        "S -> A'B'\nA' -> a\nB' -> S1b\nS1 -> c",
        "compact: S → A' B'; A' → \"a\"; B' → S1 \"b\"; S1 → \"c\"",
        &[],
    );
    check(
        "文 -> Cafe\u{301} 'e\u{301}'\nCafé -> 'ы'",
        "quoted: 文 → Café \"é\"; Café → \"ы\"",
        &[],
    );
    check("<if> ::= if < if > | a<if>", "spaced: <if> → \"if\" <if>; <if> → \"a\" <if>", &[]);
    check("Verb -> can't | won't go", "spaced: Verb → \"can't\"; Verb → \"won't\" \"go\"", &[]);
    check("e -> NUM Other", "spaced: e → NUM \"Other\"", &[Code::ImplicitToken]);
}

#[test]
fn punctuation_without_quotes() {
    check(
        "Ex -> Ex<=Ex | -Ex | f(Ex,Ex) | a < b | p.m.",
        "spaced: Ex → Ex \"<=\" Ex; Ex → \"-\" Ex; Ex → \"f\" \"(\" Ex \",\" Ex \")\"; Ex → \"a\" \"<\" \"b\"; Ex → \"p.m.\"",
        &[],
    );
    check("S -> T#T | <S>\nT -> 0", "compact: S → T \"#\" T; S → \"<\" S \">\"; T → \"0\"", &[]);
    check("S -> a S b | SS | ε", "compact: S → \"a\" S \"b\"; S → S S; S → ε", &[]);
    check(
        "St -> id\n      = id ;\nEx -> id",
        "spaced: St → \"id\" \"=\" \"id\" \";\"; Ex → \"id\"",
        &[],
    );
}

#[test]
fn two_readings_get_the_literal_one_and_a_warning() {
    let unclear = &[Code::UnclearNotation];
    check("E -> E + T | 'e'\nT -> 't'", "quoted: E → E+ T; E → \"e\"; T → \"t\"", unclear);
    check("S -> aS | #", "compact: S → \"a\" S; S → \"#\"", unclear);
    check("<a> ::= { x }", "spaced: <a> → \"{\" \"x\" \"}\"", unclear);
    check("S -> a | …", "compact: S → \"a\"; S → \"…\"", unclear);
    check("S -> aB\naB -> ab", "spaced: S → aB; aB → \"ab\"", unclear);
    check("S -> ab*", "compact: S → \"a\" \"b\" \"*\"", unclear);
    check("Ex -> Ex || id", "spaced: Ex → Ex \"||\" \"id\"", unclear);
    check("S -> a S # S", "spaced: S → \"a\" S", unclear);
    check("E -> λx.E", "compact: E → \"x\" \".\" E", unclear);
    check("S -> if S then S | aS", "spaced: S → \"if\" S \"then\" S; S → \"aS\"", unclear);
    check("S -> a, A -> b", "spaced: S → \"a\" \",\" A \"->\" \"b\"", unclear);
}

#[test]
fn ebnf() {
    check(
        "s = ['a'] {'b' | c}+ 'a'..'c'? (s) ;",
        "quoted: s → (\"a\")? (\"b\" | c)*+ \"a\"..\"c\"? (s)",
        &[],
    );
    check(r#"s -> "\n\u{e9}\x41\\" "#, r#"quoted: s → "\néA\\""#, &[]);
}

#[test]
fn what_is_no_grammar_gets_one_message() {
    refused("[metadata]\nname = demo\n\n[options]\npackages = find:\n", "configuration");
    refused("tick=20\nPATH=$PATH:/x\nserver.1=a:2\nserver.2=b:2\n", "settings");
    refused("home = /usr/bin\nversion = 3.11\n", "settings");
    refused("name = \"x\"\nlevel = 3\nfile: out.log\n", "settings");
    refused("S -> NP[NUM=?n] VP[NUM=?n]\nNP[NUM=sg] -> 'it'\n", "feature grammar");
    refused("expr term rest\nrest + term\nterm id\n", "no arrow");
    refused("S ➔ aA\nA ➔ b\n", "`➔` is no arrow here; write `->`");
    refused("S \\to aA\nA \\to b\n", "`\\to` is no arrow here");
    refused("a S b -> ab\n", "exactly one name");
    refused("\u{7F}ELF\0\0\0", "binary");
    assert_eq!(diagnose(&Snapshot::new("# nothing yet\n".to_owned())), []);
}
