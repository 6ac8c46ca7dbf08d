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

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn wild_files_are_read_or_get_a_short_message() {
    for entry in std::fs::read_dir(corpus("wild")).unwrap() {
        let path = entry.unwrap().path();
        let number: u32 = path.file_stem().unwrap().to_str().unwrap().parse().unwrap();
        let codes = loud_codes(std::fs::read(&path).unwrap());
        let refusals = codes
            .iter()
            .filter(|code| ["syntax-error", "not-a-grammar"].contains(&code.as_str()))
            .count();
        let may_be_refused = [2, 4, 5, 7, 8, 11, 13, 17, 20, 23, 24, 27, 29].contains(&number);
        assert!(refusals <= if may_be_refused { 3 } else { 0 }, "{path:?}: {codes:?}");
    }
}
