//! SARIF has what GitHub's code scanning asks for.

use serde_json::Value;

use crate::common::*;

fn log(folder: &Folder, path: &str) -> Value {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_prestar"));
    let run = command.current_dir(folder.path()).args(["check", path, "--format=sarif"]).output();
    serde_json::from_slice(&run.unwrap().stdout).unwrap()
}

#[test]
fn every_rule_is_described() {
    let log = prestar(&["check", "-", "--format=sarif"], "S -> a").json();
    assert!(text(&log["$schema"]).ends_with("sarif-2.1.0.json"));
    for rule in items(&log["runs"][0]["tool"]["driver"]["rules"]) {
        for key in ["shortDescription", "fullDescription"] {
            assert!((1..=1024).contains(&text(&rule[key]["text"]).len()), "{rule}");
        }
        assert!(!text(&rule["help"]["text"]).is_empty(), "{rule}");
    }
}

#[test]
fn braces_and_brackets_stay_text() {
    let grammar = "S -> \"a\"\n%accept \"{0}\\\\[x](y)\"";
    let log = prestar(&["check", "-", "--format=sarif"], grammar).json();
    let failed = items(&log["runs"][0]["results"]).iter().find(|it| it["level"] == "error");
    let message = text(&failed.unwrap()["message"]["text"]);
    assert!(message.contains(r"`{{0}}\\\[x\](y)`"), "{message}");
}

#[test]
fn paths_become_uris() {
    let folder = Folder::new();
    let absolute = folder.write("a b/é#1.cfg", "S -> 'a' X");
    let uri = |path| {
        let location = &log(&folder, path)["runs"][0]["results"][0]["locations"][0];
        text(&location["physicalLocation"]["artifactLocation"]["uri"]).to_owned()
    };
    for path in [".", "./a b", "a b//é#1.cfg", "a b/../a b"] {
        assert_eq!(uri(path), "a%20b/%C3%A9%231.cfg");
    }
    let uri = uri(&absolute);
    assert!(uri.starts_with("file:///") && !uri.starts_with("file:////"), "{uri}");
    assert!(uri.ends_with("/a%20b/%C3%A9%231.cfg"), "{uri}");
}
