//! What is said, where, and how loudly.

use super::*;
use crate::ide::diagnostics::{MAX_PUBLISHED, cap, explanation};
use crate::syntax::{Code, Severity};

/// `expected` are the errors and warnings, each as its code and the text that it marks.
#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let loud = diagnose(&Snapshot::new(text.to_owned()))
        .into_iter()
        .filter(|it| it.severity <= Severity::Warning);
    assert_eq!(
        Vec::from_iter(loud.map(|it| format!("{} {}", it.code.name(), it.span.of(text)))),
        expected
    );
}

#[track_caller]
fn message(text: &str, code: Code) -> String {
    diagnose(&Snapshot::new(text.to_owned()))
        .into_iter()
        .find(|it| it.code == code)
        .unwrap()
        .message
}

#[test]
fn one_mistake_gives_one_loud_message() {
    check(
        "S -> A 'x'\nA -> Term\nTerm -> Factr\nFactor -> 'y' Rest\nRest -> 'z'\n%accept 'yzx'",
        &["undefined-variable Factr"],
    );
    check("S -> n | AB\nA -> x\nB -> yC\nC -> Bz", &["unproductive-variable B"]);
    check("S -> a\nA -> bB\nB -> cC\nC -> d | B", &["unreachable-variable A"]);
    check("S -> aS", &["empty-language S"]);
    check("S -> A | a\nA -> B\nB -> S", &["cyclic-variable S"]);
    check("%start Tpo\nTop -> 'a' B\nB -> 'b'", &["undefined-variable Tpo"]);
}

#[test]
fn separate_mistakes_each_get_theirs() {
    check("S -> a | AB\nA -> AB\nB -> bB", &["unproductive-variable A", "unproductive-variable B"]);
    check(
        "S -> 'a' | X A\nA -> A X",
        &["undefined-variable X", "unproductive-variable A", "undefined-variable X"],
    );
    check(
        "S -> 'a' ('b' | 'b') | 'c'* | 'c'*",
        &["duplicate-alternative 'b'", "duplicate-alternative 'c'*"],
    );
}

#[test]
fn a_half_typed_rule_does_not_light_up_the_file() {
    let whole =
        "S -> A 'x'\nA -> ('y' | B)* \"w\" C /* note */\nB -> 'b'\nC -> 'c' B\n%accept 'wcbx'\n";
    let (start, end) = (whole.find("A ->").unwrap(), whole.find("\nB ->").unwrap());
    for cut in start + 1..end {
        let snapshot = Snapshot::new([&whole[..cut], &whole[end..]].concat());
        if snapshot.outline.fatal_problem().is_some() {
            let loud =
                diagnose(&snapshot).into_iter().filter(|it| it.severity <= Severity::Warning);
            assert_eq!(
                Vec::from_iter(loud.map(|it| it.code)),
                [Code::SyntaxError],
                "{}",
                snapshot.text()
            );
        }
    }
    check("S -> 'a' (\nA -> 'b' X", &["syntax-error (", "undefined-variable X"]);
}

#[test]
fn a_habit_and_a_first_quote_get_one_error() {
    check("S -> 'a':+\nS -> 'b':+\nS -> 'c':*\nS -> 'd':?", &["syntax-error :"]);
    check(
        "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | - F | \"id\" | num",
        &["syntax-error -", "unclear-notation \"id\""],
    );
}

#[test]
fn allow_silences_for_a_variable_or_the_file() {
    check("%allow unreachable-variable A\nS -> a\nA -> b\nB -> c", &["unreachable-variable B"]);
    check("%allow unreachable-variable\nS -> a\nA -> b", &[]);
    check(
        "%allow unproductive-variable\nS -> n | AB\nA -> x\nB -> By",
        &["useless-alternative AB", "useless-variable A"],
    );
    check("%start S A\nS -> a\nA -> B\nB -> b", &[]);
}

#[test]
fn messages_give_their_evidence_in_the_authors_symbols() {
    assert_eq!(
        message("S -> A ('x' | B)?\nA -> B B\nB -> ε", Code::NullableVariable),
        "`S` is nullable: `S ⇒ A ⇒ B B ⇒ B ⇒ ε`"
    );
    assert_eq!(
        message("S -> aSb | ε", Code::InfiniteLanguage),
        "the language is infinite: `S ⇒* aSb`"
    );
    assert_eq!(
        message("S -> AA\nA -> ab | c", Code::FiniteLanguage),
        "the language is finite: its longest word has 4 terminals"
    );
    assert_eq!(
        message("S -> aA\nA -> Sb", Code::EmptyLanguage),
        "the language is empty: the recursion `S → A → S` lacks a base case"
    );
    assert_eq!(
        message("S -> 'ab' 'cd'\n%accept 'abcd'", Code::SampleFailed),
        "`abcd` is not derivable from `S`: at the start, expected `ab`, found `abcd`, which is no terminal; it would be with `%scan characters`"
    );
    assert_eq!(
        message("S -> aSb | ε\n%never .* aa .*", Code::AssertionFailed),
        "`aabb` is a shortest word of `S` that matches the pattern"
    );
}

#[test]
fn samples_may_be_sentential_forms_and_begin_anywhere() {
    check(
        "S -> 'a' S B | ε\nB -> 'b'\n%accept 'aa' S B 'b'\n%reject S S\n%accept(B) 'b'\n%accept S",
        &[],
    );
    check(
        "S -> aSb | ε\n%accept aaSbb\n%accept ε\n%reject \"ba\"\n%accept aS",
        &["sample-failed %accept aS"],
    );
    check(
        "%token ID /[a-z]+/\n%skip /\\s|#.*/\nS -> 'if' ID\n%accept 'if iffy # note'\n%reject 'if if'\n%accept 'if' ID",
        &[],
    );
}

#[test]
fn the_cap_keeps_errors_first() {
    let text: String =
        (0..MAX_PUBLISHED + 5).map(|n| format!("A{n} -> 'a' A{} | ε\n", n + 1)).collect();
    let mut found = diagnose(&Snapshot::new(text));
    cap(&mut found);
    assert_eq!((found.len(), found[0].code), (MAX_PUBLISHED, Code::UndefinedVariable));
}

#[test]
fn the_manual_explains_each_code_and_its_examples_give_that_code() {
    for code in Code::all() {
        assert!(explanation(code).len() > 40, "{code:?}");
        for example in explanation(code).split("```cfg\n").skip(1) {
            let found = diagnose(&Snapshot::new(example.split("```").next().unwrap().to_owned()));
            assert!(found.iter().any(|it| it.code == code), "{code:?}: {found:?}");
        }
    }
}
