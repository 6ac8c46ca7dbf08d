//! Other people's grammars, with their published results.

use serde_json::Value;

use crate::common::*;

fn latin_1(path: &str) -> String {
    std::fs::read(corpus(path)).unwrap().into_iter().map(char::from).collect()
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn every_file_has_its_facts() {
    let all: Value = serde_json::from_str(&latin_1("facts.json")).unwrap();
    for (file, expected) in all.as_object().unwrap() {
        let info = prestar(&["info", &corpus(file), "--format=json"], "").json();
        let variables = info["variables"].as_object().unwrap();
        for (key, expected) in expected.as_object().unwrap() {
            let found = match &**key {
                "start" | "rules" | "language" => info[key].clone(),
                "variables" => variables.len().into(),
                _ => variables.values().filter(|facts| facts[key] == true).count().into(),
            };
            assert_eq!(&found, expected, "{file}: {key}");
        }
    }
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn every_sentence_has_its_number_of_trees() {
    for (name, sentences) in [("atis", 98), ("commandtalk", 162)] {
        let listed = latin_1(&format!("nltk/{name}_sentences.txt"));
        let lines = listed.lines().filter(|line| !line.starts_with('#'));
        let (counts, words): (Vec<&str>, Vec<&str>) =
            lines.filter_map(|line| line.split_once(" : ")).unzip();
        let run = prestar(
            &[
                "parse",
                &corpus(&format!("nltk/{name}.cfg")),
                "--lines=-",
                "--count",
                "--format=json",
            ],
            words.join("\n"),
        );
        assert_eq!(counts.len(), sentences);
        assert_eq!(Vec::from_iter(run.json_lines().iter().map(|it| text(&it["trees"]))), counts);
    }
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn what_is_no_grammar_gets_one_message_and_none_in_a_folder() {
    let files = std::fs::read_dir(corpus("not-grammars"))
        .unwrap()
        .map(|entry| entry.unwrap().path().display().to_string());
    for file in files.chain([corpus("nltk/feat0.fcfg")]) {
        let found = prestar(&["check", &file, "--format=json"], "").json();
        assert_eq!(
            Vec::from_iter(items(&found).iter().map(|it| text(&it["code"]))),
            ["not-a-grammar"],
            "{file}"
        );
    }
    let run = prestar(&["check", &corpus("not-grammars")], "");
    assert_eq!((run.code, run.stdout + &run.stderr), (0, String::new()));
}

/// A file, its start variable, its numbers of alternatives and of variables, a text, and the variable
/// that derives that text. The errors and warnings, each a true fault of the file, are last.
type Reading =
    (&'static str, &'static str, u64, usize, &'static str, &'static str, &'static [&'static str]);

const UNDEFINED: &str = "undefined-variable";
const UNREACHABLE: &str = "unreachable-variable";
const UNCLEAR: &str = "unclear-notation";
const DUPLICATE: &str = "duplicate-alternative";
const SYNTAX: &str = "syntax-error";

#[rustfmt::skip]
const READINGS: &[Reading] = &[
    ("wild/01.txt", "E", 10, 5, "( num - num ) / num", "E", &[]),
    ("wild/02.txt", "S", 1, 1, "ab", "S", &[]),
    ("wild/03.txt", "S", 7, 4, "-1i+1", "S", &[]),
    ("wild/06.cfg", "expression", 12, 11, "", "", &[UNDEFINED]),
    ("wild/09.txt", "S", 19, 8, "put the red cone on the square", "S", &[]),
    ("wild/10.bnf", "<digit>", 18, 6, "7", "<digit>", &[UNREACHABLE]),
    ("wild/12.cfg", "S", 26, 25, "aaaabbbb", "S", &[]),
    ("wild/14.cfg", "program", 46, 28, "EOF", "program", &[UNDEFINED]),
    ("wild/15.bnf", "statement", 15, 5, "NAME ASSIGNMENT FLOAT", "statement", &[]),
    ("wild/16.txt", "S", 7, 4, "???", "S", &[UNCLEAR]),
    ("wild/18.cfg", "S", 114, 27, "researcher is researcher .", "S", &[DUPLICATE]),
    ("wild/19.cfg", "optional-namespace-member-declaration", 18, 12, "", "optional-namespace-member-declaration", &[UNDEFINED]),
    ("wild/20.cfg", "YMD", 22, 10, "", "", &[UNCLEAR, UNREACHABLE]),
    ("wild/21.cfg", "S", 26, 11, "John often eats food in pajamas", "S", &[]),
    ("wild/22.cfg", "S", 14, 5, "e equal a plus b $", "S", &[]),
    ("wild/25.cfg", "S", 5, 5, "a+b", "S", &[]),
    ("wild/26.cfg", "program", 46, 29, "", "", &[UNDEFINED]),
    ("wild/28.cfg", "<operation>", 6, 3, "+", "<operation>", &[UNDEFINED, UNREACHABLE]),
    ("wild2/30.ebnf", "expression", 11, 7, "-(1.5+2)^3", "expression", &[]),
    ("wild2/33.ebnf", "command", 14, 10, "* ", "timeField", &[UNDEFINED, UNREACHABLE]),
    ("wild2/34.ebnf", "program", 191, 82, "programA;beginend.", "program", &["cyclic-variable", UNCLEAR, UNDEFINED, UNREACHABLE]),
    ("wild2/35.bnf", "program", 53, 37, "break;", "stmt", &[UNDEFINED]),
    ("wild2/36.bnf", "NUMBER", 26, 14, "+", "PLUS", &[DUPLICATE, UNDEFINED, UNREACHABLE]),
    ("wild2/37.bnf", "<input>", 39, 15, ">=", "<binary-operator>", &[UNCLEAR, UNDEFINED]),
    ("wild2/38.txt", "S", 80, 13, "Tôi thấy biển", "S", &[DUPLICATE]),
    ("wild2/40.txt", "program", 97, 39, "PROCEDURE ID OPAREN ID COLON IN OUT ID CPAREN SEMICOLON", "program", &[]),
    ("wild2/41.cfg", "S", 6, 4, "bbab", "S", &[]),
    ("wild2/42.cfg", "S", 26, 10, "the man feed a dog in the park !", "S", &[UNREACHABLE]),
    ("wild2/45.txt", "S", 8, 4, "0e0", "S", &[UNCLEAR]),
    ("ebnf/go-1.19.ebnf", "newline", 276, 166, "break", "BreakStmt", &[UNREACHABLE]),
    ("ebnf/wsn.wsn", "SYNTAX", 11, 9, "", "SYNTAX", &[UNDEFINED]),
    ("ebnf/json.iso-ebnf", "object", 11, 9, "{}", "object", &[UNDEFINED]),
    ("ebnf/iso-ebnf.iso-ebnf", "letter", 172, 51, "a = b | c.", "syntax", &[DUPLICATE, UNREACHABLE]),
    ("ebnf/pascal.isoebnf", "program", 43, 9, "A := \"? all visible characters ?\"", "assignment", &[]),
    ("ebnf/sparql-1.1.ebnf", "Root", 344, 174, "<http://a/b#c>", "IRIREF", &[UNREACHABLE]),
    ("ebnf/turtle-1.2.bnf", "turtleDoc", 107, 62, "<a><b>\"c d\"@en.", "turtleDoc", &[]),
];

/// The files that are not read whole, with their errors and warnings.
#[rustfmt::skip]
const REFUSALS: &[(&[&str], &[&str])] = &[
    (&["wild/04.cfg", "wild/05.txt", "wild/07.cfg", "wild/08.txt", "wild/17.txt", "wild/24.cfg", "wild/29.txt", "wild2/44.txt"], &["not-a-grammar"]),
    (&["wild/11.bnf", "wild/27.cfg", "ebnf/ebnf.ebnf"], &[SYNTAX]),
    (&["wild/23.cfg"], &[SYNTAX, SYNTAX]),
    (&["wild/13.cfg"], &[SYNTAX, UNCLEAR]),
    (&["wild2/31.ebnf"], &[UNDEFINED, UNDEFINED, SYNTAX]),
    (&["wild2/32.ebnf"], &[SYNTAX, UNDEFINED, UNDEFINED, UNDEFINED]),
    (&["wild2/39.txt"], &[UNCLEAR, UNCLEAR, "probable-typo", SYNTAX]),
    (&["wild2/43.pcfg"], &[SYNTAX, UNDEFINED, UNCLEAR]),
];

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn what_people_wrote_is_read_as_it_was_meant() {
    for &(file, start, rules, variables, word, variable, faults) in READINGS {
        let bytes = std::fs::read(corpus(file)).unwrap();
        let facts = info(&bytes);
        let read = (
            text(&facts["start"]),
            facts["rules"].as_u64().unwrap(),
            facts["variables"].as_object().unwrap().len(),
        );
        assert_eq!(read, (start, rules, variables), "{file}");
        let mut codes = loud_codes(&bytes);
        codes.sort();
        codes.dedup();
        assert_eq!(codes, faults, "{file}");
        // Where a misspelt name leaves the file without a word, there is none to try.
        if !variable.is_empty() {
            let run = prestar(&["parse", "-", "--start", variable, "--", word], &bytes);
            assert_eq!(run.code, 0, "{file}: {}{}", run.stdout, run.stderr);
        }
    }
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn what_cannot_be_read_gets_few_messages() {
    for &(files, codes) in REFUSALS {
        for file in files {
            assert_eq!(loud_codes(std::fs::read(corpus(file)).unwrap()), codes, "{file}");
        }
    }
}
