//! The small grammars of `tests/cases`, each with its right answers.

use serde_json::Value;

use crate::common::*;

fn cases(json: &str) -> Vec<Value> {
    serde_json::from_str(json).unwrap()
}

#[test]
fn hard_grammars() {
    let mut words = vec![String::new()];
    for next in 0..40 {
        words.extend(["x", "y", "z"].map(|letter| format!("{}{letter}", words[next])));
    }
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    for case in cases(include_str!("../cases/hard-grammars.json")) {
        let (name, grammar) = (&case["name"], text(&case["grammar"]));
        let facts = info(grammar);
        let variables_where = |key: &str, value: bool| {
            let variables = facts["variables"].as_object().unwrap().iter();
            let mut names: Vec<&str> =
                variables.filter(|(_, it)| it[key] == value).map(|(name, _)| &**name).collect();
            names.sort_unstable();
            names
        };
        assert_eq!(facts["language"], case["language"], "{name}");
        assert_eq!(variables_where("nullable", true), texts(&case["nullable"]), "{name}");
        assert_eq!(variables_where("useful", false), texts(&case["useless"]), "{name}");
        let accepted =
            words.iter().zip(accepts(grammar, &words)).filter(|(_, is_accepted)| *is_accepted);
        assert_eq!(
            Vec::from_iter(accepted.map(|(word, _)| *word)),
            texts(&case["words_up_to_4"]),
            "{name}"
        );
    }
}

#[test]
fn notations() {
    for case in cases(include_str!("../cases/notations.json")) {
        let (name, grammar) = (&case["name"], text(&case["text"]));
        assert_eq!(info(grammar)["notation"], case["notation"], "{name}");
        assert!(accepts(grammar, &texts(&case["accept"])).iter().all(|&it| it), "{name}");
        assert!(accepts(grammar, &texts(&case["reject"])).iter().all(|&it| !it), "{name}");
        let (found, listed) = (diagnostics(grammar), items(&case["codes"]));
        assert!(
            listed.iter().all(|code| found.iter().any(|it| it["code"] == *code)),
            "{name}: {found:?}"
        );
        assert!(
            loud_codes(grammar).iter().all(|code| listed.iter().any(|it| it == code)),
            "{name}: {found:?}"
        );
    }
}
