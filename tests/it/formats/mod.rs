//! ABNF and GBNF on the command line.

mod corpus;
mod peers;

use serde_json::{Value, json};

use crate::common::*;

/// Whether each text is one of the grammar in the file at `path`.
#[track_caller]
fn verdicts(path: &str, start: Option<&str>, texts: &[String]) -> Vec<bool> {
    // A form, unlike a plain argument, can hold any character.
    let forms = texts.iter().map(|text| {
        format!(
            "\"{}\"\n",
            String::from_iter(text.chars().map(|sign| format!("\\u{{{:x}}}", u32::from(sign))))
        )
    });
    let mut arguments = vec!["parse", path, "--form", "--lines", "-", "--format=json"];
    arguments.extend(start.into_iter().flat_map(|start| ["--start", start]));
    let run = prestar(&arguments, String::from_iter(forms));
    assert!(run.code < 2, "{path}: {}", run.stderr);
    let verdicts = Vec::from_iter(run.json_lines().iter().map(|answer| answer["accepted"] == true));
    assert_eq!(verdicts.len(), texts.len());
    verdicts
}

fn findings(path: &str) -> Vec<Value> {
    items(&prestar(&["check", path, "--format=json"], "").json()).to_vec()
}

#[test]
fn from_overrides_the_name_of_a_file() {
    let folder = Folder::new();
    let (abnf, gbnf) =
        (folder.write("one.txt", "n = 1*DIGIT"), folder.write("other.cfg", "root ::= [0-9]+"));
    assert_eq!(prestar(&["parse", "--from", "abnf", &abnf, "12"], "").code, 0);
    assert_eq!(prestar(&["parse", "--from=abnf", "-", "--start=N", "12"], "n = 1*DIGIT").code, 0);
    assert_eq!(
        prestar(&["info", "--from=gbnf", &gbnf, "--format=json"], "").json()["notation"],
        "gbnf"
    );
    let run =
        prestar(&["compare", "--from=abnf", "--from=gbnf", &abnf, &gbnf, "--format=json"], "");
    assert_eq!(run.json()["verdict"], "equal");
}

#[test]
fn a_folder_has_other_formats_only_with_all() {
    let folder = Folder::new();
    for (name, text) in [
        ("a.abnf", "a = b"),
        ("b.gbnf", "root ::= b"),
        ("c.ebnf", "a = b , 'x' ;"),
        ("d.y", "%%\na: b;"),
        ("e.txt", "a -> 'x' b"),
    ] {
        folder.write(name, text);
    }
    assert_eq!(prestar_in(folder.path(), &["check", ".", "--format=json"], "").json(), json!([]));
    let found = prestar_in(folder.path(), &["check", ".", "--all", "--format=json"], "").json();
    let errors = items(&found).iter().filter(|found| found["severity"] == "error");
    assert_eq!(
        Vec::from_iter(errors.map(|found| text(&found["file"]))),
        ["./a.abnf", "./b.gbnf", "./c.ebnf", "./d.y"]
    );
}

#[test]
fn the_examples_are_clean_and_the_faults_of_the_manual_are_found() {
    assert_eq!(
        prestar(&["check", "--strict", "examples/notes.abnf", "examples/answer.gbnf"], "").code,
        0
    );
    let notes =
        include_str!("../../../examples/notes.abnf").replace("HTAB / %x20-7E", "HTAB / %x20-7F");
    let run = prestar(&["check", "--from=abnf", "-"], notes);
    assert!(run.stdout.contains("`\"#\\u{7f}\\n\"` is a shortest text"), "{}", run.stdout);
    let answer =
        include_str!("../../../examples/answer.gbnf").replace("\\\\\\x00-\\x1F] |", "\\\\] |");
    let run = prestar(&["check", "--from=gbnf", "-"], answer);
    let quoted = r#"`"{\"verdict\":\"no\",\"reason\":\"\n\"}"` is a shortest text"#;
    assert!(run.stdout.contains(quoted), "{}", run.stdout);
}

#[test]
fn an_export_says_what_it_could_not_spell() {
    let run = prestar(&["convert", "--to=gbnf", "--from=abnf", "-"], "a = \"x\" <any name>");
    assert_eq!(run.stdout, "root ::= a\na ::= [Xx] \"<any name>\"\n");
    assert!(run.stderr.contains("no pattern for the token `<any name>`"), "{}", run.stderr);
    let run = prestar(&["convert", "--to=gbnf", "-"], "S -> a S");
    assert!(run.code == 2 && run.stderr.contains("without any text"), "{}", run.stderr);
}

#[test]
fn a_claim_about_texts_that_reaches_prose_is_not_said_to_hold() {
    let arguments = ["prove", "--from=abnf", "-", "--never-text", "y", "--format=json"];
    let run = prestar(&arguments, "a = \"x\" / <prose>\n");
    assert_eq!((run.code, &run.json()["holds"]), (2, &Value::Null));
    assert!(text(&run.json()["undecided"]).contains("does not give"), "{}", run.stdout);
}
