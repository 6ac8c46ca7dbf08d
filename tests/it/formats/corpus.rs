//! The grammars of standards and of language models, with the verdicts of other tools.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{findings, verdicts};
use crate::common::*;

fn read(path: &str) -> String {
    std::fs::read_to_string(corpus(path)).unwrap()
}

fn has_code(path: &str, code: &str) -> bool {
    findings(path).iter().any(|found| found["code"] == code)
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn each_case_of_a_standard_has_the_verdict_of_its_grammar() {
    let mut groups: BTreeMap<(String, String), (Vec<String>, Vec<bool>)> = BTreeMap::new();
    for name in ["jsonpath", "odata", "toml-1.0.0", "toml-1.1.0"] {
        for line in read(&format!("abnf/cases/{name}.jsonl")).lines() {
            let case: Value = serde_json::from_str(line).unwrap();
            let Some(oracle) = case["oracle"].as_bool() else { continue };
            let group = groups
                .entry((text(&case["grammar"]).to_owned(), text(&case["start"]).to_owned()))
                .or_default();
            group.0.push(text(&case["input"]).to_owned());
            group.1.push(oracle);
        }
    }
    assert!(groups.values().map(|(texts, _)| texts.len()).sum::<usize>() > 2000);
    for ((grammar, start), (texts, expected)) in groups {
        let found = verdicts(&corpus(&format!("abnf/{grammar}")), Some(&start), &texts);
        let wrong = (0..texts.len()).find(|&index| found[index] != expected[index]);
        assert_eq!(wrong.map(|index| &texts[index]), None, "{grammar}, {start}");
    }
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn each_string_has_the_verdict_of_llama_cpp() {
    let (all, folder): (Value, _) =
        (serde_json::from_str(&read("gbnf/integration.json")).unwrap(), Folder::new());
    for test in items(&all["tests"]).iter().filter(|test| test["uses_tokens"] == false) {
        let path = folder.write("test.gbnf", text(&test["grammar"]));
        let (passing, failing) = (texts(&test["passing"]), texts(&test["failing"]));
        let strings = Vec::from_iter(passing.iter().chain(&failing).map(|&text| text.to_owned()));
        let expected = Vec::from_iter((0..strings.len()).map(|index| index < passing.len()));
        assert_eq!(verdicts(&path, None, &strings), expected, "{}", test["name"]);
    }
    for grammar in texts(&all["refused_for_left_recursion"]) {
        assert!(has_code(&folder.write("test.gbnf", grammar), "not-portable"), "{grammar}");
    }
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn every_grammar_loads_and_what_llama_cpp_refuses_is_marked() {
    let run =
        prestar(&["check", "--all", "--format=json", &corpus("abnf"), &corpus("gbnf")], "").json();
    let errors = items(&run).iter().filter(|found| found["severity"] == "error");
    assert_eq!(Vec::from_iter(errors.map(|found| text(&found["code"]))), ["undefined-variable"]);
    let of_file = |name: &str| {
        Vec::from_iter(items(&run).iter().filter(|found| text(&found["file"]).ends_with(name)))
    };
    for (name, verdict) in
        read("gbnf/expected.tsv").lines().skip(1).filter_map(|line| line.split_once('\t'))
    {
        // A second definition is changed, not refused.
        let is_refusal = |found: &&Value| {
            found["code"] == "not-portable"
                && (!name.starts_with("wild") || text(&found["message"]).contains("refuses"))
        };
        assert!(!of_file(name).is_empty(), "{name}");
        assert_eq!(of_file(name).iter().any(is_refusal), verdict != "loads", "{name}");
    }
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn one_command_shows_each_bug_of_the_histories() {
    let sides = |name: &str| ["before", "after"].map(|side| corpus(&name.replace('*', side)));
    let refuted_then_proved = |name, expression| {
        let runs = sides(name).map(|path| {
            prestar(&["prove", &path, "--never-text", expression, "--format=json"], "")
        });
        assert_eq!(runs.each_ref().map(|run| run.code), [1, 0], "{name}");
        text(&runs[0].json()["text"]).to_owned()
    };
    assert!(
        refuted_then_proved("abnf/history/toml-del-in-comment.*.abnf", r"#\x7F")
            .contains("#\u{7f}")
    );
    assert!(
        refuted_then_proved("gbnf/history/json-control-chars.*.gbnf", r".*\x1B.*").contains('\x1b')
    );
    let undefined = sides("abnf/history/toml-undefined-rule.*.abnf")
        .map(|path| prestar(&["check", &path], "").stdout);
    assert_eq!(
        undefined.map(|output| output.contains("`table-key-sep` has no rule")),
        [true, false]
    );
    let exponent = sides("gbnf/history/json-exponent.*.gbnf")
        .map(|path| prestar(&["parse", &path, r#"{"a":1e10}"#], "").code);
    assert_eq!(exponent, [0, 1]);
}
