//! The searches against other tools' results.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use fastrand::Rng;
use serde_json::Value;

use crate::common::*;

fn classes(path: &str, stdin: &str) -> Value {
    prestar(&["info", path, "--classes", "--format=json"], stdin).json()
}

/// The results, by Grammophone's names for them, that are not as it has them.
fn differences_from_grammophone(case: &Value) -> Vec<&'static str> {
    let rules: Vec<Vec<&str>> = items(&case["rules"]).iter().map(texts).collect();
    let heads: BTreeMap<&str, String> =
        rules.iter().enumerate().map(|(index, rule)| (rule[0], format!("v{index}"))).collect();
    let spelt = |name: &&str| heads.get(name).cloned().unwrap_or(format!("{name:?}"));
    let line = |rule: &Vec<&str>| {
        let body = Vec::from_iter(rule[1..].iter().map(spelt)).join(" ");
        format!("{} -> {body} ;\n", heads[rule[0]])
    };
    let info =
        classes("-", &format!("%notation quoted\n{}", String::from_iter(rules.iter().map(line))));
    let variables = heads.iter().map(|(&head, name)| (head, &info["variables"][name]));
    let agrees = |key: &&str| match *key {
        "nullable" => {
            let nullable = variables.clone().filter(|(_, facts)| facts[key] == true);
            nullable.map(|(head, _)| head).eq(BTreeSet::from_iter(texts(&case[key])))
        }
        "first" | "follow" => {
            let ours = variables.clone().flat_map(|(head, facts)| {
                let members = items(&facts[key]).iter();
                members.map(move |it| vec![head, it.as_str().unwrap_or("Grammar.END")])
            });
            BTreeSet::from_iter(ours) == items(&case[key]).iter().map(texts).collect()
        }
        _ => info[key] == case[key],
    };
    ["nullable", "first", "follow", "ll1", "lalr1"].into_iter().filter(|it| !agrees(it)).collect()
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn the_classes_and_sets_are_grammophones_but_for_useless_variables() {
    let cases = std::fs::read_to_string(corpus("grammophone.json")).unwrap();
    let cases: BTreeMap<String, Value> = serde_json::from_str(&cases).unwrap();
    let found = cases.iter().map(|(name, case)| (&**name, differences_from_grammophone(case)));
    let found: Vec<_> = found.filter(|(_, differences)| !differences.is_empty()).collect();
    // docs/tables.md explains each of these.
    let expected = [
        ("issue-41", vec!["follow", "ll1", "lalr1"]),
        ("ll1-lr0-0.cfg", vec!["first", "follow"]),
        ("oth-lr0-3.cfg", vec!["ll1"]),
    ];
    assert_eq!((cases.len(), found), (56, expected.into()));
}

/// Mostly terminals at the front of a body, so that many of these are LALR(1).
fn random_yacc(rng: &mut Rng) -> String {
    let (variables, last_terminal) = (rng.usize(1..=6), rng.char('b'..='h'));
    let mut body = || {
        let symbol = |place| match rng.usize(..6) < 2 + usize::from(place > 0) {
            true => format!("v{} ", rng.usize(..variables)),
            false => format!("'{}' ", rng.char('a'..=last_terminal)),
        };
        String::from_iter((0..4).map(symbol).collect::<Vec<_>>().drain(..rng.usize(..=4)))
    };
    let rule = |head| {
        format!("v{head} : {} ;\n", Vec::from_iter((0..2 + head % 2).map(|_| body())).join("| "))
    };
    format!("%%\n{}", String::from_iter((0..variables).map(rule)))
}

#[test]
#[ignore = "needs bison"]
fn lalr1_agrees_with_bison_on_random_grammars() {
    let (folder, mut verdicts) = (Folder::new(), [0; 2]);
    let cases = std::env::var("PRESTAR_CASES").map_or(200, |cases| cases.parse().unwrap());
    for seed in 0..cases {
        let grammar = random_yacc(&mut Rng::with_seed(seed));
        let path = folder.write("random.y", &grammar);
        let mut bison = Command::new("bison");
        bison.args(["-fsyntax-only", "-Wno-other", &path]).env("LC_ALL", "C");
        let output = bison.output().expect("bison is installed");
        let complaints = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() || complaints.contains("does not derive"), "{complaints}");
        let is_lalr1 = !complaints.contains("/reduce conflict");
        assert_eq!(classes(&path, "")["lalr1"], is_lalr1, "{grammar}");
        verdicts[usize::from(is_lalr1)] += 1;
    }
    println!("{} with conflicts, {} without", verdicts[0], verdicts[1]);
    assert!(verdicts.iter().all(|&count| count > cases / 5), "{verdicts:?}");
}

fn leaves<'a>(tree: &'a Value, word: &mut Vec<&'a str>) {
    match tree.get("terminal") {
        Some(terminal) => word.push(text(terminal)),
        None => items(&tree["children"]).iter().for_each(|child| leaves(child, word)),
    }
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn each_grammar_that_is_known_to_be_ambiguous_gives_two_trees() {
    let expected = std::fs::read_to_string(corpus("ambiguity/expected.tsv")).unwrap();
    let known = expected.lines().filter(|line| line.ends_with("true"));
    let names: Vec<&str> = known.filter_map(|line| line.split('\t').next()).collect();
    assert_eq!(names.len(), 30);
    for name in names {
        let path = corpus(&format!("ambiguity/{name}"));
        let found = prestar(&["ambiguity", &path, "--format=json"], "").json();
        assert_eq!(found["verdict"], "ambiguous", "{name}");
        assert_ne!(found["trees"][0], found["trees"][1], "{name}");
        for tree in items(&found["trees"]) {
            let mut word = Vec::new();
            leaves(tree, &mut word);
            assert_eq!(word, texts(&found["word"]), "{name}");
        }
    }
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn compare_finds_a_deleted_alternative_of_postgres() {
    let path = corpus("postgres.cfg");
    let whole = std::fs::read_to_string(&path).unwrap();
    // The file has one alternative a line. Each gets its own head, so that any line can go.
    let (mut head, mut rules) = ("", Vec::new());
    for line in whole.lines().filter(|line| !line.is_empty() && !line.starts_with(['#', '%'])) {
        let body;
        (head, body) = match line.trim_start().strip_prefix('|') {
            Some(body) => (head, body),
            None => line.split_once("->").unwrap(),
        };
        rules.push(format!("{head} -> {body}\n"));
    }
    assert_eq!(rules.len(), 3401);
    let is_found = |&seed: &u64| {
        let mut rest = rules.clone();
        let deleted = rest.remove(Rng::with_seed(seed).usize(..rules.len()));
        let grammar = format!("%start parse_toplevel\n{}", rest.concat());
        let found = prestar(&["compare", &path, "-", "--format=json"], &grammar).json();
        if found["verdict"] != "different" {
            print!("{} without {deleted}", found["verdict"]);
            return false;
        }
        assert_eq!(found["only_in"], *path);
        assert_eq!(accepts(&grammar, &[&texts(&found["word"]).join(" ")]), [false]);
        true
    };
    let found = (0..100).filter(is_found).count();
    println!("found {found} of 100");
    assert!(found >= 90);
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn the_grammars_that_ambidexter_proves_unambiguous_are_proved() {
    for number in ["015", "045", "047", "077"] {
        let path = corpus(&format!("ambiguity/grammar{number}.norm.y"));
        let found = prestar(&["ambiguity", &path, "--format=json"], "").json();
        assert_eq!(found["verdict"], "unambiguous", "{number}");
    }
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn each_pair_of_the_epfl_comparison_is_decided() {
    let (folder, pairs) = (Folder::new(), std::fs::read_to_string(corpus("pairs.jsonl")).unwrap());
    for line in pairs.lines() {
        let pair: Value = serde_json::from_str(line).unwrap();
        let second = folder.write("b.cfg", text(&pair["b"]));
        let found = prestar(&["compare", "-", &second, "--format=json"], text(&pair["a"])).json();
        match pair["shortest_difference"].as_array() {
            Some(word) => assert_eq!(items(&found["word"]).len(), word.len(), "{}", pair["id"]),
            None => assert_eq!(found["verdict"], "equal", "{}", pair["id"]),
        }
    }
    assert_eq!(pairs.lines().count(), 42);
}
