use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::common::*;

const BALANCED: &str = "S -> aSb | ε\n";
const PALINDROMES: &str = "S -> aSa | bSb | ε\n";
/// Unambiguous, but its two halves need different provers.
const UNPROVED: &str = "S -> E=P\nE -> E+T | T\nT -> (E) | i\nP -> aPa | bPb | ε\n";
const SUMS: &str = "E -> E + E | id\n";

fn generate(grammar: &str, options: &[&str]) -> Vec<String> {
    let run = prestar(&[&["generate", "-", "--format=json"], options].concat(), grammar);
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.json_lines().iter().map(|word| texts(word).concat()).collect()
}

fn ambiguity(grammar: &str, options: &[&str]) -> (i32, Value) {
    let run = prestar(&[&["ambiguity", "-", "--format=json"], options].concat(), grammar);
    (run.code, run.json())
}

/// `levels` variables, each twice the next, above `last`.
fn doubling(levels: usize, last: &str) -> String {
    let rules = (0..levels).map(|level| format!("A{level} -> A{0} A{0}\n", level + 1));
    format!("{}A{levels} -> {last}\n", String::from_iter(rules))
}

#[test]
fn generate_lists_distinct_words_shortest_first() {
    assert_eq!(generate(PALINDROMES, &["--max-length=3"]), ["", "aa", "bb"]);
    assert_eq!(generate("S -> SS | S | a | ε", &["--limit=3"]), ["", "a", "aa"]);
    assert_eq!(generate(PALINDROMES, &[]).len(), 20);
    assert_eq!(generate(PALINDROMES, &["--max-length=10"]).len(), 63);
    assert_eq!(generate("S -> AA\nA -> a | b", &["--start=A"]), ["a", "b"]);
    assert_eq!(prestar(&["generate", "-", "--limit=2"], SUMS).stdout, "id\nid + id\n");
}

#[test]
fn generate_says_why_it_lists_nothing() {
    let run = prestar(&["generate", "-"], "S -> aS");
    assert_eq!((run.code, &*run.stdout), (0, ""));
    assert!(run.stderr.contains("has no word"), "{}", run.stderr);
    for options in [&[][..], &["--random"]] {
        let run = prestar(&[&["generate", "-"], options].concat(), doubling(200, "\"a\""));
        assert_eq!(run.code, 2);
        assert!(run.stderr.contains("terminals in a word"), "{}", run.stderr);
    }
}

#[test]
fn random_words_repeat_with_their_seed_and_keep_to_the_bound() {
    let draw = |seed| generate(PALINDROMES, &["--random", "--max-length=30", "--seed", seed]);
    let words = draw("7");
    assert_eq!(words, draw("7"));
    assert_ne!(words, draw("8"));
    assert_eq!(BTreeSet::from_iter(&words).len(), 20);
    assert!(words.iter().all(|word| word.len() <= 30 && word.chars().eq(word.chars().rev())));
}

#[test]
fn classes_are_worked_out_on_request_with_their_conflicts() {
    assert_eq!(info(SUMS).get("lalr1"), None);
    let classes = |grammar| prestar(&["info", "-", "--classes", "--format=json"], grammar).json();
    let conflict = json!({
        "kind": "shift/reduce",
        "rules": ["E → E + E", "E → E + E"],
        "input": ["id", "+", "id"],
        "lookahead": "+",
    });
    assert_eq!(classes(SUMS)["conflicts"]["lalr1"], json!([conflict]));
    for (grammar, ll1, lalr1) in [
        (SUMS, false, false),
        (r#"S -> "x"*"#, true, true),
        (r#"S -> "x"* "y" | "x"* "z""#, false, true),
        (r#"S -> "x" ("," "x")* ","?"#, false, true),
        (r#"S -> "a".."z"+ ";" | "if" ("a".."f" | "0")*"#, true, true),
        ("%start S T\nS -> \"a\"\nT -> T T | \"b\"", false, false),
    ] {
        let info = classes(grammar);
        assert_eq!([&info["ll1"], &info["lalr1"]], [ll1, lalr1], "{grammar}");
    }
}

#[test]
fn a_conflict_at_an_inner_action_does_not_say_that_the_rule_ends() {
    for (rules, said) in [
        (
            "s : 'a' {} 'b' 'c' | 'a' 'b' 'd' ;",
            "\"c\"` can run its inner action or `s → \"a\" \"b\" \"d\"` can go on",
        ),
        ("s : 'a' {} 'b' 'c' | 'a' {} 'b' 'd' ;", "\"d\"` can run their inner actions"),
        (
            "s : 'a' {} 'b' 'c' | t 'b' ; t : 'a' ;",
            "can run its inner action or `t → \"a\"` can end",
        ),
        ("s : 'i' {} 'x' s | 'a' | s 'b' ;", "s` can end or `s → s \"b\"` can go on"),
    ] {
        let text = prestar(&["info", "-", "--classes"], format!("%%\n{rules}")).stdout;
        assert!(text.contains(said), "{text}");
    }
}

#[test]
fn a_failed_assertion_is_one_error_and_a_hint_at_each_alternative() {
    for property in ["ll1", "lalr1", "unambiguous"] {
        let grammar = format!("S -> iS\n  | iSeS\n  | x\n%assert {property}\n");
        let mut failed = diagnostics(&grammar);
        failed.retain(|it| it["code"] == "assertion-failed");
        let places = failed.iter().map(|it| (it["line"].as_u64().unwrap(), text(&it["severity"])));
        assert_eq!(Vec::from_iter(places), [(1, "hint"), (2, "hint"), (4, "error")], "{property}");
        assert_eq!(loud_codes(format!("{BALANCED}%assert {property}\n")), [""; 0]);
    }
    assert_eq!(loud_codes(format!("{PALINDROMES}%assert unambiguous\n")), [""; 0]);
    assert_eq!(loud_codes(format!("{UNPROVED}%assert unambiguous\n")), ["undecided"]);
}

#[test]
fn ambiguity_gives_a_witness_a_proof_or_a_length() {
    let (code, found) = ambiguity(SUMS, &[]);
    assert_eq!((code, text(&found["verdict"])), (1, "ambiguous"));
    assert_eq!(texts(&found["word"]), ["id", "+", "id", "+", "id"]);
    assert_eq!(items(&found["trees"]).len(), 2);
    assert_ne!(found["trees"][0], found["trees"][1]);
    assert!(text(&found["message"]).contains("`E[id + id] + E[id]`"), "{found}");

    for (grammar, proof) in [
        (BALANCED, "lalr1"),
        ("S -> Axy | Bxz\nA -> a\nB -> a", "exhausted"),
        ("S -> pXm | pYn | qXn | qYm\nX -> zX | z\nY -> zY | z", "lr1"),
        (PALINDROMES, "approximation"),
        ("S -> T | TaS\nT -> aTbT | ε", "noncanonical"),
    ] {
        let (code, found) = ambiguity(grammar, &[]);
        assert_eq!(
            (code, text(&found["verdict"]), text(&found["proof"])),
            (0, "unambiguous", proof)
        );
    }
    for (grammar, length) in [(UNPROVED, 9), (SUMS, 4)] {
        let (code, found) = ambiguity(grammar, &["--max-length", &length.to_string()]);
        assert_eq!((code, text(&found["verdict"])), (0, "unknown"));
        assert_eq!(found["checked_length"], length);
    }
    assert_eq!(ambiguity(UNPROVED, &["--timeout=0.1"]).1["verdict"], "unknown");
    assert_eq!(prestar(&["ambiguity", "-", "--timeout=0"], SUMS).code, 2);
}

#[test]
fn an_ambiguity_that_cannot_be_spelt_out_is_unknown() {
    let grammar = doubling(200, "\"a\" | B\nB -> \"a\"");
    assert_eq!(ambiguity(&grammar, &["--timeout=2"]).1["verdict"], "unknown");
}

#[test]
fn compare_works_across_notations_and_formats() {
    let folder = Folder::new();
    let automaton = "%start p\n%stack Z\n%final f\np, \"a\", ε -> p, A\np, ε, ε -> q, ε\n\
                     q, \"b\", A -> q, ε\nq, ε, Z -> f, ε\n";
    let compare = |name, contents: &str| {
        let other = folder.write(name, contents);
        let run = prestar(&["compare", "-", &other, "--max-length=12", "--format=json"], BALANCED);
        (run.code, run.json(), other)
    };
    let (code, found, _) = compare("right.pda", automaton);
    assert_eq!((code, text(&found["verdict"])), (0, "equal"));

    let (code, found, path) = compare("wrong.pda", &automaton.replace("q, ε, Z", "q, ε, ε"));
    assert_eq!((code, text(&found["verdict"])), (1, "different"));
    assert_eq!((texts(&found["word"]), text(&found["only_in"])), (vec!["a"], &*path));

    let (code, found, _) = compare("same.y", "%token a b\n%%\nlist : %empty | a list b ;\n");
    assert_eq!((code, text(&found["verdict"])), (0, "equal"));

    let (_, found, _) = compare("cut.cfg", "S -> \"ab\" | ε");
    assert_eq!(texts(&found["word"]), ["ab"]);
    assert!(text(&found["message"]).ends_with("has no terminal `ab`"), "{found}");
    assert_eq!(prestar(&["compare", "-", "-"], BALANCED).code, 2);
}

#[test]
fn a_proof_by_a_class_says_which_conflicts_it_leaves_out() {
    for (grammar, said) in [
        ("S -> a | b", "there is no LALR(1) conflict"),
        ("S -> a | a", "conflict once equal alternatives are taken as one"),
        ("%start S T\nS -> a\nT -> TT | b", "conflict once the further entry points are left out"),
    ] {
        let found = ambiguity(grammar, &[]).1;
        assert!(text(&found["message"]).ends_with(said), "{found}");
    }
}

#[test]
fn compare_shows_the_claims_of_an_induction() {
    let folder = Folder::new();
    folder.write("a.cfg", "S -> SS | (S) | ε\n");
    folder.write("b.cfg", "S -> (S)S | ε\n");
    let run = prestar_in(folder.path(), &["compare", "a.cfg", "b.cfg"], "");
    let expected = "equal: proved, since each is within the other, as an induction shows
a.cfg is within b.cfg: these claims hold together by induction, where ₁ marks a variable of a.cfg and ₂ one of b.cfg.
  `S₁ ⊆ S₂`, for each rule of `S₁`
  `S₂ S₂ ⊆ S₂`, for each rule of the first `S₂`
b.cfg is within a.cfg: a.cfg derives each of its rules.
";
    assert_eq!(run.stdout, expected);
    let found =
        prestar_in(folder.path(), &["compare", "a.cfg", "b.cfg", "--subset", "--format=json"], "")
            .json();
    assert_eq!([&found["verdict"], &found["proof"]], ["subset", "induction"]);
    assert_eq!(items(&found["steps"]).len(), 3);
}

#[test]
fn a_comparison_without_a_proof_tells_how_far_it_got() {
    let folder = Folder::new();
    let marked = "A -> XAX | a\nB -> XBX | b\nX -> a | b\n";
    let other = folder.write("odd.cfg", format!("S -> AB | BA | O\nO -> XXO | X\n{marked}"));
    let arguments = ["compare", "-", &other, "--max-length=6", "--timeout=100", "--format=json"];
    let found = prestar(&arguments, format!("S -> AB | BA | A | B\n{marked}")).json();
    assert_eq!((text(&found["verdict"]), &found["checked_length"]), ("unknown", &json!(6)));
}
