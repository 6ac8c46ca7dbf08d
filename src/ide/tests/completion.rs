//! Completion.

use super::*;
use crate::ide::completion::{Trigger, completions};

/// What is replaced, and what each item inserts.
fn offered(text: &str, trigger: Trigger) -> Option<(String, Vec<String>)> {
    let (snapshot, cursor) = fixture(text);
    let found = completions(&snapshot, cursor.start, trigger, &Cancel::default())?;
    let texts = found.items.into_iter().map(|item| item.text).collect();
    Some((found.span.of(snapshot.text()).to_owned(), texts))
}

#[track_caller]
fn check(text: &str, replaced: &str, items: &[&str]) {
    let (typed, found) = offered(text, Trigger::Asked).expect("a list");
    assert_eq!(
        (&*typed, Vec::from_iter(found.iter().map(String::as_str))),
        (replaced, items.to_vec())
    );
}

#[test]
fn no_list_opens_where_it_has_nothing_to_add() {
    for text in [
        "S -> aSb | ε$0",
        "S -> AB$0",
        "S -> aS$0\nS1 -> a",
        "E -> E + T | T$0",
        "S -> 'a' Term$0\nTerm -> 'b'",
        "S -> 'a' 'b'$0",
        "S -> 'a' Other$0",
        "S -> a # S$0",
        "S -> a\nS$0",
        "S -> a\n%accept$0",
        "S -> a\n%assert finite$0",
        "S -> a\n%assert finite $0",
        "S -> ab\n%accept ab$0",
        "S -> ab\n%accept b$0",
        "%token N /[0-9$0",
    ] {
        assert_eq!(offered(text, Trigger::Asked), None, "{text}");
    }
    assert_eq!(offered("S -> a%$0", Trigger::Typing), None);
    assert_eq!(offered("S -> a $0", Trigger::Typing), None);
}

#[test]
fn a_head_is_offered_the_names_without_a_rule() {
    check("S -> Noun Verb Det\nDet -> 'a'\n$0", "", &["Noun", "Verb"]);
    check("S -> NP VP\nN$0", "N", &["NP"]);
    check("S -> AB\n$0", "", &["A", "B"]);
    check("expr -> term + expr | term\nte$0", "te", &["term"]);
    check("<a> ::= <b c> x\n<$0", "<", &["<b c>"]);
    check("%token NUM\nS -> NUM 'a' Rest\n$0", "", &["Rest"]);
}

#[test]
fn a_body_is_offered_symbols_and_the_empty_word() {
    check("S -> 'a' Te$0\nTerm -> 'b'", "Te", &["Term"]);
    check("S -> 'a' Rest | $0", "", &["S", "Rest", "\"a\"", "ε"]);
    check("S -> 'print' | pri$0", "pri", &["\"print\""]);
    check("S -> 'ab' | \"a$0", "\"a", &["\"ab\""]);
    check("E -> T$0\nT -> x T'\nT' -> y", "T", &["T", "T'"]);
    for text in ["S -> aSb | eps$0", "S -> a S b | eps$0", "S -> 'a' S\n  | eps$0"] {
        check(text, "eps", &["ε"]);
    }
}

#[test]
fn a_sample_is_offered_the_terminals_that_can_come_next() {
    let sums = "%token N /[1-9][0-9]*/\nE -> E '+' F | F\nF -> N | 'max' '(' E ')' | 'min' F\n";
    check(&format!("{sums}%accept \"1 + $0"), "", &["1", "max", "min"]);
    check(&format!("{sums}%accept \"1 + ma$0\""), "ma", &["max"]);
    check(&format!("{sums}%reject \"max(1$0 2\""), "", &["+", ")"]);
    check(&format!("{sums}%accept \"min$0"), "", &[" 1", " max", " min"]);
    check(&format!("{sums}%accept(F) \"max\" $0"), "", &["\"(\""]);
    check(&format!("{sums}%accept($0"), "", &["E", "F"]);
    check("S -> aSb | ε\n%accept aa$0", "", &["a", "b"]);
    check("S -> aSb | ε\n%accept aab$0", "", &["b"]);
    check("S -> '\"' '\\\\'\n%accept \"$0", "", &["\\\""]);
}

#[test]
fn a_directive_is_offered_its_own_words() {
    check("S -> a\n%ac$0", "%ac", &["%accept"]);
    check("S -> a\n#%accept a\n%allow useless-v$0", "useless-v", &["useless-variable"]);
    check("S -> a\n%allow useless-variable $0", "", &["S"]);
    check("S -> a\n%scan $0", "", &["characters", "tokens", "exact"]);
    check("S -> 'a' | 'b'\n%never .* $0", "", &["\"a\"", "\"b\""]);
    assert!(offered("%$0", Trigger::Typing).is_some_and(|(_, all)| all.len() == 18));
}

#[test]
fn a_class_is_offered_whole_and_inserts_a_member() {
    let (snapshot, cursor) = fixture("S -> \"(\" [a-z] | \"(\" \"e\" \"!\"\n%accept \"($0\"");
    let found = completions(&snapshot, cursor.start, Trigger::Asked, &Cancel::default()).unwrap();
    let items = Vec::from_iter(found.items.iter().map(|item| (&*item.label, &*item.text)));
    assert_eq!(items, [("[a-z]", "a")]);
}
