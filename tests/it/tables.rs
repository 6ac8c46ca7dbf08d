//! `table`, the classes, left recursion, normal forms and the rightmost derivation.

use serde_json::{Value, json};

use crate::common::*;

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";
const PAIRS: &str = "S -> CC\nC -> cC | d\n";

fn table(grammar: &str, arguments: &[&str]) -> Run {
    prestar(&[&["table", "-"], arguments].concat(), grammar)
}

fn table_json(grammar: &str, arguments: &[&str]) -> Value {
    table(grammar, &[arguments, &["--format=json"]].concat()).json()
}

fn actions(table: &Value) -> Vec<&str> {
    items(&table["trace"]).iter().map(|step| text(&step["action"])).collect()
}

/// The line and the severity of each `assertion-failed`.
fn failures(grammar: &str) -> Vec<(u64, String)> {
    let failed = diagnostics(grammar).into_iter().filter(|it| it["code"] == "assertion-failed");
    failed.map(|it| (it["line"].as_u64().unwrap(), text(&it["severity"]).to_owned())).collect()
}

#[test]
fn tables_are_laid_out_and_numbered_as_in_a_textbook() {
    let runs = [
        table(EXPRESSIONS, &["--for=slr1", "--word=id * id"]),
        table(PAIRS, &["--for=lalr1"]),
        table("S -> iSE | x\nE -> eS | ε\n", &["--for=ll1", "--word=ixex"]),
    ];
    assert_eq!(runs.each_ref().map(|run| run.code), [0, 0, 1]);
    insta::assert_snapshot!(runs.map(|run| run.stdout).join("\n"));
}

#[test]
fn json_has_items_cells_and_the_trace() {
    let found = table_json(PAIRS, &["--for=lr1", "--word=dd"]);
    assert_eq!((items(&found["rows"]).len(), &found["accepted"]), (10, &json!(true)));
    let state =
        json!({"name": "4", "items": ["C → d ·, {c, d}"], "cells": {"c": ["r3"], "d": ["r3"]}});
    assert_eq!(found["rows"][4], state);
    let step = json!({"stack": ["0", "d", "4"], "input": ["d", "$"], "action": "reduce C → d"});
    assert_eq!(found["trace"][1], step);
    assert_eq!(table_json(EXPRESSIONS, &["--for=lr0"])["conflicts"], 2);
}

#[test]
fn at_a_conflict_a_trace_follows_the_tree_that_precedence_permits() {
    let sums = |level| format!("{level} \"+\"\nE -> E \"+\" E | \"n\"\n");
    let choice = |level| {
        let found = table_json(&sums(level), &["--for=lalr1", "--word=n+n+n"]);
        let step = items(&found["trace"]).iter().find(|step| step.get("conflict").is_some());
        text(&step.unwrap()["action"]).to_owned()
    };
    assert_eq!([choice("%left"), choice("%right")], ["reduce E → E + E", "shift 3"]);
    let rejected = table_json(EXPRESSIONS, &["--for=ll1", "--word=id +"]);
    assert_eq!((&rejected["accepted"], actions(&rejected)), (&json!(false), vec!["error"]));
}

#[test]
fn a_trace_goes_on_to_what_is_no_terminal() {
    let found = table_json(PAIRS, &["--for=lr0", "--word=cd?d"]);
    assert_eq!(actions(&found), ["shift 3", "shift 4", "error"]);
    assert_eq!(found["trace"][2]["input"], json!(["\"?d\"", "$"]));
}

#[test]
fn symbols_that_look_alike_get_columns_of_their_own() {
    let grammar = "%token a\nS -> a \"a\" \"S\" \"$\" \" \" S' \nS' -> \"·\"\n";
    let found = table_json(grammar, &["--for=lr0"]);
    assert_eq!(found["terminals"], json!(["a", "\"a\"", "\"S\"", "\"$\"", "\" \"", "\"·\"", "$"]));
    assert_eq!(found["rows"][0]["items"][0], "S'' → · S");
}

#[test]
fn dot_has_each_state_and_keeps_text_as_text() {
    let dot = table("S -> S S | \"\\\"]\\\\\"\n", &["--for=lr0", "--format=dot"]).stdout;
    assert!(dot.contains(r#"0 -> 2 [label="\"]\\"]"#), "{dot}");
    assert_eq!([dot.matches("[label=\"I").count(), dot.matches("color=red").count()], [4, 1]);
}

#[test]
fn what_is_too_large_to_write_meets_a_clear_limit() {
    let run = table("S -> aS | ε\n", &["--for=lalr1", "--word", &"a".repeat(3000)]);
    assert_eq!((run.code, &*run.stdout), (2, ""));
    assert!(run.stderr.contains("the trace is too long"), "{}", run.stderr);
}

#[test]
fn a_wide_table_gives_rules_by_number_and_a_wider_one_is_a_list() {
    let words = |count| {
        let bodies = Vec::from_iter((0..count).map(|number| format!("\"w{number}\" \"and\" S")));
        table(&format!("S -> {} | ε\n", bodies.join(" | ")), &["--for=ll1"]).stdout
    };
    let (wide, wider) = (words(20), words(100));
    assert!(wide.contains("r21  S → ε") && wide.contains("S  │  r1"), "{wide}");
    assert!(wider.contains("\n   w99  S → w99 and S\n"), "{wider}");
}

#[test]
fn each_class_can_be_asserted() {
    let classes = ["lr0", "slr1", "lalr1", "lr1"];
    let grammars = [
        PAIRS,
        EXPRESSIONS,
        "S -> L = R | R\nL -> * R | id\nR -> L\n",
        "S -> pXm | pYn | qXn | qYm\nX -> z\nY -> z\n",
        "S -> aSa | a\n",
    ];
    for (least, grammar) in grammars.into_iter().enumerate() {
        let info = prestar(&["info", "-", "--classes", "--format=json"], grammar).json();
        for (rank, class) in classes.into_iter().enumerate() {
            assert_eq!(info[class], rank >= least, "{class}: {grammar}");
            assert_eq!(items(&info["conflicts"][class]).is_empty(), rank >= least);
            assert_eq!(failures(&format!("{grammar}%assert {class}\n")).is_empty(), rank >= least);
        }
    }
}

#[test]
fn a_conflict_between_equal_alternatives_says_so() {
    let remarks = |grammar| {
        let shown = prestar(&["info", "-", "--classes"], grammar).stdout;
        shown.matches("only between equal alternatives").count()
    };
    assert_eq!(remarks("S -> a | a\n"), 5);
    assert_eq!(remarks("S -> (\"a\" | \"a\") \"b\"\n"), 5);
    assert_eq!(remarks("S -> a | a | A\nA -> a\n"), 0);
}

#[test]
fn left_recursion_is_told_with_its_cycle() {
    let grammar = "S -> N T\n  | x\nT -> S y\nN -> n | ε\n";
    let cycle = json!({"variable": "S", "rules": ["S → N T", "T → S y"], "empty": ["N"]});
    assert_eq!(info(grammar)["left_recursion"], json!([cycle]));
    let lines = failures(&format!("{grammar}%assert no-left-recursion\n")).into_iter();
    assert_eq!(Vec::from_iter(lines.map(|(line, _)| line)), [1, 3, 5]);
    for (grammar, is_recursive) in [
        ("S -> \"a\"* \"b\"+", false),
        ("S -> (\"a\"? S)* \"b\"", true),
        ("S -> \"a\"{2,} S | \"b\"", false),
        ("S -> \"a\"{0,3} S \"c\" | \"b\"", true),
    ] {
        assert_eq!(info(grammar)["variables"]["S"]["left_recursive"], is_recursive, "{grammar}");
    }
}

#[test]
fn a_failed_normal_form_marks_each_alternative_to_blame() {
    let grammar = "S -> AB\n | a\n | ε\nA -> aB\n | B\nB -> ABA\n | ε\n | ab\n";
    let blamed = |form| {
        let hints = failures(&format!("{grammar}%assert {form}\n")).into_iter();
        Vec::from_iter(hints.filter(|(_, level)| level == "hint").map(|(line, _)| line))
    };
    assert_eq!(blamed("cnf"), [4, 5, 6, 7, 8]);
    assert_eq!(blamed("gnf"), [1, 5, 6, 7, 8]);
    assert_eq!(failures("S -> SS | a\n | ε\n%assert cnf\n")[0], (2, "hint".to_owned()));
}

#[test]
fn a_transformation_gives_the_form_that_is_asserted_and_drops_claims_about_the_old_rules() {
    let grammar = "S -> S [a-z] \"+\" | (\"0\"..\"9\")+ | ε\n%assert lr1\n%assert infinite\n";
    for form in ["cnf", "gnf", "no-left-recursion"] {
        assert!(!failures(&format!("{grammar}%assert {form}\n")).is_empty());
        let result = prestar(&["transform", "-", "--to", form], grammar).stdout;
        assert!(result.contains("%assert infinite") && !result.contains("lr1"), "{result}");
        assert_eq!(loud_codes(format!("{result}%assert {form}\n")), [""; 0], "{result}");
    }
}

#[test]
fn the_rightmost_derivation_rewrites_the_last_variable() {
    let arguments = ["parse", "-", "cdd", "--derivation", "--rightmost", "--format=json"];
    let answer = prestar(&arguments, PAIRS).json();
    let forms = items(&answer["derivation"]).iter().map(|form| texts(form).concat());
    assert_eq!(Vec::from_iter(forms), ["S", "CC", "Cd", "cCd", "cdd"]);
    assert_eq!(prestar(&["parse", "-", "cdd", "--rightmost"], PAIRS).code, 2);
}
