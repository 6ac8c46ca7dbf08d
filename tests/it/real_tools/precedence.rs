//! The conflicts that precedence leaves, as prestar and real Bison count them.

use std::process::Command;

use fastrand::Rng;

use crate::common::*;
use crate::precedence::unresolved;
use crate::transform::rewritten;

/// Shift/reduce and reduce/reduce. `None` if Bison refuses the file.
pub(super) fn bisons_counts(text: &str) -> Option<[u64; 2]> {
    let folder = Folder::new();
    let mut bison = Command::new("bison");
    bison.env("LC_ALL", "C").current_dir(folder.path());
    let run = bison.args(["-fno-caret", "-fsyntax-only", &folder.write("g.y", text)]).output();
    let run = run.expect("bison is installed");
    let complaints = String::from_utf8_lossy(&run.stderr);
    let count = |kind: &str| match complaints.split_once(kind) {
        Some((before, _)) => before.rsplit(' ').next().unwrap().parse().unwrap(),
        None => 0,
    };
    run.status.success().then(|| [" shift/reduce conflict", " reduce/reduce conflict"].map(count))
}

fn random_file(rng: &mut Rng) -> String {
    let mut operators = vec!["'+'", "'*'", "\"a\"", "B", "NEG", "END"];
    rng.shuffle(&mut operators);
    let mut text = String::from("%token A \"a\" B NEG END 0\n");
    text += ["", "", "", "", "%no-default-prec\n", "%start s t\n"][rng.usize(..6)];
    while operators.len() > rng.usize(..3) {
        let directive = ["%left", "%left", "%right", "%nonassoc", "%precedence"][rng.usize(..5)];
        let level = operators.split_off(operators.len().saturating_sub(rng.usize(1..=2)));
        text += &format!("{directive} {}\n", level.join(" "));
    }
    text += "%%\n";
    let items = ["'+'", "'+'", "'*'", "'*'", "A", "B", "s", "s", "s", "s", "t", "t", "u", "{}"];
    for head in ["s", "t", "u"] {
        text += &format!("{head}: {}", ["A", "B", "'n'"][rng.usize(..3)]);
        for _ in 0..rng.usize(..4) {
            let body = (0..rng.usize(..=3)).map(|_| items[rng.usize(..items.len())]);
            text += &format!(" | {}", Vec::from_iter(body).join(" "));
            text += ["", "", "", "", " %prec NEG", " %prec '*'", " %prec A"][rng.usize(..7)];
        }
        text += " ;\n";
    }
    text
}

/// `PRESTAR_CASES` asks for a longer run.
#[test]
#[ignore = "needs bison"]
fn random_files_with_precedence() {
    let cases = std::env::var("PRESTAR_CASES").map_or(40, |cases| cases.parse().unwrap());
    for seed in 0..cases {
        let text = random_file(&mut Rng::with_seed(seed));
        let counts = unresolved("-", &text);
        assert_eq!(Some(counts), bisons_counts(&text), "{text}");
        let warned = loud_codes(&text).contains(&"parser-conflict".to_owned());
        assert_eq!(warned, counts != [0, 0], "{text}");
    }
}

#[test]
#[ignore = "needs bison"]
fn an_export_has_the_same_conflicts() {
    let files = [
        "%left \"+\" \"-\"\n%precedence NEG\nE -> E (\"+\" | \"-\") E | \"-\" E %prec NEG | \"n\"+",
        "%left \"+\" \"*\"\nE -> E [*-+] E | E \"<=\" E | [0-9]",
        "%right \"**\" \"!\"\nE -> E \"**\" E %prec ε | \"!\" E | \"n\"",
        "%token N\n%no-default-prec\n%left '+'\n%%\ne: e '+' e | e '-' e %prec '+' | N {} N ;",
    ];
    for text in files {
        let export = rewritten("convert", "bison", text);
        assert_eq!(bisons_counts(&export), Some(unresolved("-", text)), "{export}");
    }
}
