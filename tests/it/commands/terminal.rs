//! Control and direction characters never steer a terminal, and data stays exact.

use crate::common::*;
use crate::transform::rewritten;

const STEERING: &str = "\u{1b}[8m\u{7}\u{7f}\u{9b}\u{202e}\u{2066}\u{200f}\u{61c}";

#[track_caller]
fn assert_harmless(output: &str) {
    let steers = |character: char| !character.is_ascii_graphic() && STEERING.contains(character);
    assert!(!output.contains(steers), "{output:?}");
}

/// Long enough not to be taken for a binary file.
fn grammar() -> String {
    let name = format!("<a{STEERING}>");
    format!(
        "# {}\nS -> S S | {name}\n{name} -> \"{STEERING}\"\nU -> {name} # {STEERING}\n\
         %reject \"{STEERING}\"\n",
        "-".repeat(400)
    )
}

#[test]
fn no_command_prints_them() {
    let folder = Folder::new();
    let name = if cfg!(unix) { format!("g{STEERING}.cfg") } else { "g.cfg".to_owned() };
    let file = folder.write(&name, grammar());
    let input = folder.write(&format!("{name}.txt"), format!("{STEERING}{STEERING}x"));
    let other = folder.write("other.cfg", "S -> x");
    let commands: [&[&str]; 11] = [
        &["check", &file, "--hints"],
        &["check", &format!("{file}.missing")],
        &["info", &file, "--classes"],
        &["parse", &file, STEERING, "--tree", "--derivation", "--table"],
        &["parse", &file, "--input", &input, "--repair"],
        &["generate", &file, "--limit=2"],
        &["prove", &file, "--never", ".*"],
        &["ambiguity", &file],
        &["compare", &file, &other],
        &["pre", &file, ". .", "--steps"],
        &["fmt", "--check", &file],
    ];
    let others: [&[&str]; 6] = [
        &["check", &file, "--format=github"],
        &["check", &file, "--format=sarif"],
        &["pre", &file, ".", "--format=dot"],
        &["diagram", &file],
        &["diagram", &file, "--word", STEERING],
        &["explain", STEERING],
    ];
    let as_json = commands.map(|arguments| [arguments, &["--format=json"]].concat());
    for arguments in commands.into_iter().chain(others).chain(as_json.iter().map(Vec::as_slice)) {
        let run = prestar(arguments, "");
        assert!(!(run.stdout.is_empty() && run.stderr.is_empty()), "{arguments:?}");
        assert_harmless(&(run.stdout + &run.stderr));
    }
}

#[test]
fn only_our_own_colours_pass() {
    for arguments in [&["check", "-"][..], &["parse", "-", STEERING, "--table"], &["info", "-"]] {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_prestar"));
        command.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR");
        let output = command.args(arguments).write_stdin(grammar()).output().unwrap().stdout;
        let output = String::from_utf8(output).unwrap();
        assert_eq!(output.contains("\u{1b}[0m"), arguments[0] == "check");
        assert!(!output.contains("\u{1b}[8m"), "{output:?}");
    }
}

#[test]
fn json_and_files_stay_exact() {
    let first_word =
        |text: &str| prestar(&["generate", "-", "--limit=1", "--format=json"], text).json();
    assert_eq!(texts(&first_word(&grammar())), [STEERING]);
    assert_eq!(rewritten("convert", "cfg", grammar()), grammar());
    let escaped = format!("S -> \"{}\"", STEERING.escape_default());
    for (command, target) in [("convert", "bison"), ("convert", "pda"), ("transform", "cnf")] {
        let export = rewritten(command, target, &escaped);
        assert_harmless(&export);
        assert_eq!(texts(&first_word(&export)), [STEERING]);
    }
}
