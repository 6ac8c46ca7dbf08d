//! LR(1), as prestar and real Bison's `canonical-lr` decide it.

use std::collections::BTreeMap;
use std::process::Command;

use fastrand::Rng;

use crate::common::*;

/// Whether there is no conflict, and the number of states. `None` if the file has useless rules:
/// for some of those Bison 3.8.2 makes states whose items have no lookahead at all.
fn bisons_automaton(text: &str) -> Option<(bool, usize)> {
    let folder = Folder::new();
    let mut bison = Command::new("bison");
    bison.env("LC_ALL", "C").current_dir(folder.path());
    bison.args(["-Dlr.type=canonical-lr", "--report=state"]);
    let run = bison.arg(folder.write("g.y", text)).output().expect("bison is installed");
    let complaints = String::from_utf8_lossy(&run.stderr);
    if !run.status.success() || complaints.contains("useless in grammar") {
        return None;
    }
    let report = std::fs::read_to_string(format!("{}/g.output", folder.path())).unwrap();
    let is_state = |line: &&str| line.starts_with("State ") && !line.contains("conflicts");
    let has_conflicts = complaints.contains("/reduce conflict");
    Some((!has_conflicts, report.lines().filter(is_state).count()))
}

/// Half of these have two variables with like rules in crossed contexts, where LALR(1) is too weak.
fn random_file(rng: &mut Rng) -> String {
    let is_crossed = rng.bool();
    let mut body = |variables: &[&str], longest| {
        let length = rng.usize(..=longest);
        let symbol = |place| match rng.usize(..8) < 1 + 2 * usize::from(place > 0) {
            true => format!("{} ", variables[rng.usize(..variables.len())]),
            false => format!("'{}' ", rng.char('a'..='f')),
        };
        String::from_iter((0..length).map(symbol))
    };
    let all = ["s", "t", "u", "v"];
    let v = format!("v: {}| {};\n", body(&all, 3), body(&all, 2));
    if !is_crossed {
        // Each names the next, so that few are useless.
        let rules = [["s", "t"], ["t", "u"], ["u", "v"]].map(|[head, next]| {
            format!("{head}: {}{next} {}| {};\n", body(&all, 2), body(&all, 1), body(&all, 3))
        });
        return format!("%%\n{}{v}", rules.concat());
    }
    let [one, other, third] = [(); 3].map(|()| body(&["v"], 2));
    let shared = format!("{}| {}", body(&["SELF", "v"], 3), body(&["v"], 2));
    let [t, u] = ["t", "u"].map(|head| format!("{head}: {};\n", shared.replace("SELF", head)));
    format!("%%\ns: 'r' v | 'p' t {one}| 'p' u {other}| 'q' u {one}| 'q' t {third};\n{t}{u}{v}")
}

#[test]
#[ignore = "needs bison"]
fn lr1_agrees_with_bison_on_random_grammars() {
    let cases = std::env::var("PRESTAR_CASES").map_or(60, |cases| cases.parse().unwrap());
    let mut verdicts: BTreeMap<&str, usize> = BTreeMap::new();
    let files = (0..).map(|seed| random_file(&mut Rng::with_seed(seed)));
    let answers = files.filter_map(|text| Some((bisons_automaton(&text)?, text)));
    for ((is_lr1, states), text) in answers.take(cases) {
        let info = prestar(&["info", "-", "--classes", "--format=json"], &text).json();
        let table = prestar(&["table", "-", "--for=lr1", "--format=json"], &text).json();
        assert_eq!([info["lr1"] == true, table["conflicts"] == 0], [is_lr1; 2], "{text}");
        // Bison has a state after the end of the input.
        assert_eq!(items(&table["rows"]).len() + 1, states, "{text}");
        let least = ["lalr1", "lr1"].into_iter().find(|class| info[class] == true);
        *verdicts.entry(least.unwrap_or("neither")).or_default() += 1;
    }
    println!("{verdicts:?}");
    assert!(
        verdicts.len() == 3 && verdicts.values().all(|&count| count > cases / 20),
        "{verdicts:?}"
    );
}
