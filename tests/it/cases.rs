//! The small grammars of `tests/cases`, each with its right answers.

use regex::Regex;
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::common::*;

fn cases(json: &str) -> Vec<Value> {
    serde_json::from_str(json).unwrap()
}

/// With `args` it is a command, and otherwise it is about how its first file is read.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    /// The text of each, by name.
    files: Map<String, Value>,

    args: Option<Vec<String>>,
    /// The exit codes that will do.
    #[serde(default)]
    exit: Vec<i32>,
    prints: Option<String>,
    never_prints: Option<String>,
    /// What the output has at least.
    json: Option<Value>,

    #[serde(default)]
    accept: Vec<String>,
    #[serde(default)]
    reject: Vec<String>,
    /// An error or a warning that will do in place of `accept` and `reject`.
    says: Option<String>,
    /// The most errors and warnings beside `says`; by default 2.
    loud: Option<usize>,
}

impl Case {
    fn run(&self) -> Result<(), String> {
        let folder = Folder::new();
        for (name, contents) in &self.files {
            folder.write(name, text(contents));
        }
        match &self.args {
            Some(arguments) => self.run_command(&folder, arguments),
            None => self.read_first_file(&folder),
        }
    }

    fn run_command(&self, folder: &Folder, arguments: &[String]) -> Result<(), String> {
        let run =
            prestar_in(folder.path(), &Vec::from_iter(arguments.iter().map(String::as_str)), "");
        let printed = format!("{}{}", run.stdout, run.stderr);
        let has_json =
            |wanted| serde_json::from_str(&run.stdout).is_ok_and(|got| contains(&got, wanted));
        let holds = self.exit.contains(&run.code)
            && self.prints.as_ref().is_none_or(|pattern| matches(pattern, &printed))
            && self.never_prints.as_ref().is_none_or(|pattern| !matches(pattern, &printed))
            && self.json.as_ref().is_none_or(has_json);
        if holds { Ok(()) } else { Err(format!("exit {}: {printed:?}", run.code)) }
    }

    fn read_first_file(&self, folder: &Folder) -> Result<(), String> {
        let grammar = self.files.keys().next().ok_or("no file")?;
        let found = prestar_in(folder.path(), &["check", grammar, "--format=json"], "").json();
        let loud: Vec<String> = items(&found)
            .iter()
            .filter(|problem| ["error", "warning"].contains(&text(&problem["severity"])))
            .map(|problem| format!("{}: {}", text(&problem["code"]), text(&problem["message"])))
            .collect();
        if let Some(pattern) = &self.says
            && loud.len() <= self.loud.unwrap_or(2)
            && loud.iter().any(|line| matches(pattern, line))
        {
            return Ok(());
        }
        if self.accept.is_empty() || !loud.is_empty() {
            return Err(format!("says {loud:?}"));
        }
        let words = Vec::from_iter(self.accept.iter().chain(&self.reject).map(String::as_str));
        let arguments = [&["parse", grammar, "--format=json", "--"], &words[..]].concat();
        let answers = prestar_in(folder.path(), &arguments, "").json_lines();
        let verdicts = Vec::from_iter(answers.iter().map(|answer| answer["accepted"].as_bool()));
        let wanted = Vec::from_iter((0..words.len()).map(|index| Some(index < self.accept.len())));
        if verdicts == wanted { Ok(()) } else { Err(format!("{words:?} gave {verdicts:?}")) }
    }
}

/// Objects in `got` may have more keys.
fn contains(got: &Value, wanted: &Value) -> bool {
    match (got, wanted) {
        (Value::Object(got), Value::Object(wanted)) => {
            wanted.iter().all(|(key, wanted)| got.get(key).is_some_and(|got| contains(got, wanted)))
        }
        (Value::Array(got), Value::Array(wanted)) => {
            got.len() == wanted.len()
                && got.iter().zip(wanted).all(|(got, wanted)| contains(got, wanted))
        }
        _ => got == wanted,
    }
}

/// `regex` has no lookahead, so `(?s)(?=.*a)(?=.*b)` is taken apart: each part must match.
fn matches(pattern: &str, output: &str) -> bool {
    let is_found = |pattern: &str| Regex::new(pattern).unwrap().is_match(output);
    match pattern.strip_prefix("(?s)(?=.*").and_then(|parts| parts.strip_suffix(')')) {
        Some(parts) => parts.split(")(?=.*").all(|part| is_found(&format!("(?s){part}"))),
        None => is_found(pattern),
    }
}

/// Runs a file of [`Case`]s, and names all that fail.
#[track_caller]
fn run_all(json: &str) {
    let cases: Vec<Case> = serde_json::from_str(json).unwrap();
    assert!(!cases.is_empty());
    let faults =
        cases.iter().filter_map(|case| Some(format!("{}: {}", case.name, case.run().err()?)));
    let faults: Vec<String> = faults.collect();
    assert!(
        faults.is_empty(),
        "{} of {} cases fail:\n{}",
        faults.len(),
        cases.len(),
        faults.join("\n")
    );
}

#[test]
fn answers() {
    run_all(include_str!("../cases/answers.json"));
}

#[test]
fn reading() {
    run_all(include_str!("../cases/reading.json"));
}

#[test]
fn characters_and_texts() {
    run_all(include_str!("../cases/text.json"));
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
fn formats() {
    run_all(include_str!("../cases/formats.json"));
}

#[test]
fn equal() {
    run_all(include_str!("../cases/equal.json"));
}

#[test]
fn classes() {
    run_all(include_str!("../cases/classes.json"));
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
