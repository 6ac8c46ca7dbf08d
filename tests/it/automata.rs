//! Automata files, through the commands.

use serde_json::json;

use crate::common::*;
use crate::transform::rewritten;

const TRIPLE: &str = include_str!("../../examples/triple.pda");

#[test]
fn every_command_reads_a_pda_file() {
    assert_eq!(prestar(&["check", "--strict", "examples/triple.pda"], "").code, 0);
    assert_eq!(accepts(TRIPLE, &["0111", "00111111", "", "01111"]), [true, true, false, false]);
    assert_eq!(loud_codes(format!("{TRIPLE}%accept \"01\"")), ["sample-failed"]);
}

#[test]
fn info_names_the_classes_of_an_automaton() {
    let classes = |text: &str| {
        let facts = info(text);
        json!([facts["acceptance"], facts["deterministic"], facts["popping_static"]])
    };
    assert_eq!(classes(TRIPLE), json!(["empty stack", true, true]));
    let guessing = format!("{TRIPLE}%final q1\nq2, \"1\", X -> q1, ε");
    assert_eq!(classes(&guessing), json!(["final state", false, false]));
    assert!(prestar(&["info", "-"], TRIPLE).stdout.contains("popping static  yes"));
}

#[test]
fn the_grammar_of_andrei_and_kohs_example_is_small() {
    let grammar = rewritten("convert", "cfg", TRIPLE);
    assert!(grammar.starts_with("# From an automaton that accepts by empty stack.\n"));
    let facts = info(&grammar);
    assert_eq!((facts["variables"].as_object().unwrap().len(), &facts["rules"]), (5, &json!(6)));
    assert!(grammar.contains("%accept \"0111\"") && loud_codes(&grammar).is_empty());
}

#[test]
fn the_automaton_of_a_grammar_keeps_its_tokens_and_samples() {
    let automaton = rewritten("convert", "pda", include_str!("../../examples/arithmetic.cfg"));
    assert!(automaton.contains("%reject") && loud_codes(&automaton).is_empty(), "{automaton}");
    assert_eq!(accepts(&automaton, &["12 + max(3)", "12 +"]), [true, false]);
}

#[test]
fn an_automaton_that_accepts_nothing_gets_one_message() {
    let text = "%stack Z\nq, \"a\", Z -> q, Z";
    assert_eq!(Vec::from_iter(diagnostics(text).iter().map(|it| &it["code"])), ["empty-language"]);
}

#[test]
fn a_guessed_encoding_is_told_unless_it_matters_only_in_comments() {
    assert_eq!(loud_codes(b"%stack Z\n%final r\nq, a, Z -> r, \xE5"), ["legacy-encoding"]);
    assert_eq!(loud_codes(b"%stack Z\n%final r\nq, a, Z -> r, Z # \xE5"), [""; 0]);
}

#[test]
fn a_syntax_error_points_at_its_place() {
    let text = "%stack Z\nq0, \"a\", Z -> q0, ε\nq0, \"b\" Z -> q0, ε\n";
    let found = diagnostics(text);
    assert_eq!(json!([found.len(), found[0]["line"], found[0]["column"]]), json!([1, 3, 11]));
    assert_eq!(prestar(&["convert", "-", "--to=cfg"], text).code, 2);
}

#[test]
fn pre_saturates_an_automaton_file() {
    let folder = Folder::new();
    let pre = |automaton: &str, format| {
        let path = folder.write("words.fa", automaton);
        prestar(&["pre", "-", "--automaton", &path, "--format", format], "S -> aSb | ab")
    };
    let automaton = "%start in\n%final out\nin, \"a\" -> in\nin, \"b\" -> out\n";
    let saturated = pre(automaton, "json").json();
    assert_eq!((&saturated["start"], &saturated["finals"]), (&json!("in"), &json!(["out"])));
    let added = items(&saturated["transitions"]).iter().filter(|it| it["added"] == true);
    assert_eq!(
        Vec::from_iter(added),
        [&json!({"from": "in", "symbol": "S", "to": "out", "added": true})]
    );
    // The text form is an automaton file again.
    let again = pre(&pre(automaton, "text").stdout, "json").json();
    assert_eq!(items(&again["transitions"]).len(), 3);
    let faulty = pre("%final q\np \"a\" -> q", "text");
    assert!(faulty.code == 2 && faulty.stderr.contains("words.fa:2:3"), "{}", faulty.stderr);
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn corpus_jflap_files_convert_both_ways() {
    let files = Vec::from_iter(std::fs::read_dir(corpus("jflap")).unwrap());
    assert!(!files.is_empty());
    for file in files {
        let original = std::fs::read(file.unwrap().path()).unwrap();
        let words = |text: &[u8]| {
            let run = prestar(&["generate", "-", "--max-length=6", "--format=json"], text);
            std::collections::BTreeSet::from_iter(run.stdout.lines().map(String::from))
        };
        assert!(!words(&original).is_empty());
        for target in ["cfg", "pda"] {
            assert_eq!(words(rewritten("convert", target, &original).as_bytes()), words(&original));
        }
    }
}
