//! Imports and exports against real Bison, and real NLTK in the Python that `PRESTAR_PYTHON` names.

mod canonical;
mod conflicts;
mod precedence;

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::common::*;
use crate::transform::rewritten;

const AWKWARD: &str = r##"%token NUM YYEOF
<a list> -> error* E' "'" "\"" "'\"" "\\" "\n" "a b" "%%" "#" "é" "日本" "error" "NUM" NUM YYEOF
error -> "\u{1}" | "\u{0}" | "/*" | Ünit | Größe/NP | हिंदी | 1st
E' -> ε | <E'> | <no rules>
<E'> -> "{"
Ünit -> "}"
Größe/NP -> "|"
हिंदी -> "->"
1st -> "??/"
"##;

/// Variables `S`, `A`, … over `a` and `b`, often with useless ones.
fn random_grammar(rng: &mut Rng) -> String {
    let names = &["S", "A", "B", "C", "D"][..rng.usize(2..=5)];
    let symbols = [names, &["'a'", "'b'", "'a'"]].concat();
    let mut text = String::from("%notation quoted\n");
    for head in names {
        for _ in 0..rng.usize(1..=3) {
            let body = (0..rng.usize(..=3)).map(|_| symbols[rng.usize(..symbols.len())]);
            text += &format!("{head} -> {}\n", Vec::from_iter(body).join(" "));
        }
    }
    text
}

#[derive(Debug, PartialEq)]
struct Reading {
    /// Whether each variable is useful.
    variables: BTreeMap<String, bool>,
    rules: usize,
}

fn our_reading(file: &str) -> Reading {
    let facts = prestar(&["info", file, "--format=json"], "").json();
    let variables = facts["variables"].as_object().unwrap().iter();
    Reading {
        variables: variables.map(|(name, it)| (name.clone(), it["useful"] == true)).collect(),
        rules: facts["rules"].as_u64().unwrap() as usize,
    }
}

/// Without what Bison adds for the start and for actions inside a rule. `Err` has its complaint.
fn bisons_reading(file: &str) -> Result<Reading, String> {
    let folder = Folder::new();
    let mut bison = Command::new("bison");
    // Some of the examples for C are written to have a header.
    let header = file.contains("/c/").then_some("--header");
    let run = bison.args(header).args(["--xml=report.xml", file]).current_dir(folder.path());
    let output = run.output().expect("bison is installed");
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into_owned());
    }
    let report = std::fs::read(Path::new(folder.path()).join("report.xml")).unwrap();
    let report = String::from_utf8_lossy(&report);
    let report = roxmltree::Document::parse(&report).unwrap();
    let is_written = |name: &&str| !name.starts_with(['$', '@']);
    let elements = |name| report.descendants().filter(move |node| node.has_tag_name(name));
    let variables = elements("nonterminal").filter_map(|node| {
        let name = node.attribute("name").filter(is_written)?;
        Some((name.to_owned(), node.attribute("usefulness") == Some("useful")))
    });
    let rules = elements("lhs").filter_map(|node| node.text()).filter(is_written).count();
    Ok(Reading { variables: variables.collect(), rules })
}

#[test]
#[ignore = "needs bison"]
fn bison_finds_the_same_useless_variables_in_random_grammars() {
    let (folder, mut with_useless) = (Folder::new(), 0);
    for seed in 0..100 {
        let grammar = random_grammar(&mut Rng::with_seed(seed));
        let export = prestar(&["convert", "-", "--to=bison"], &grammar);
        if export.code != 0 {
            assert_eq!(info(&grammar)["language"], "empty");
            continue;
        }
        let ours = our_reading(&folder.write("random.cfg", &grammar));
        with_useless += usize::from(ours.variables.values().any(|is_useful| !is_useful));
        assert_eq!(bisons_reading(&folder.write("random.y", export.stdout)), Ok(ours), "{grammar}");
    }
    assert!(with_useless > 20);
}

#[test]
#[ignore = "needs bison, with the examples of Debian's package"]
fn bison_reads_its_own_examples_as_we_do() {
    let files =
        ignore::Walk::new("/usr/share/doc/bison/examples").map(|it| it.unwrap().into_path());
    let files = files.filter(|path| path.extension().is_some_and(|it| it == "y" || it == "yy"));
    let files = Vec::from_iter(files.map(|path| path.display().to_string()));
    assert!(files.len() > 10);
    let folder = Folder::new();
    for file in files {
        assert_eq!(bisons_reading(&file), Ok(our_reading(&file)), "{file}");
        let export = rewritten("convert", "bison", std::fs::read(&file).unwrap());
        assert_eq!(
            bisons_reading(&folder.write("export.y", export)),
            Ok(our_reading(&file)),
            "{file}"
        );
    }
}

#[test]
#[ignore = "needs bison"]
fn bison_loads_awkward_names_and_terminals() {
    let folder = Folder::new();
    let file = folder.write("awkward.y", rewritten("convert", "bison", AWKWARD));
    assert_eq!(bisons_reading(&file), Ok(our_reading(&file)));
    let sizes = |facts: Value| items(&facts["terminals"]).len();
    assert_eq!(sizes(info(std::fs::read(&file).unwrap())), sizes(info(AWKWARD)));
}

/// For each grammar: the number of its terminals, and whether NLTK's parser accepts each word.
/// A rule with the undefined variable `ε` derives nothing, so its terminals do not count.
fn nltks_reading(grammars: &[String], words: &[&str]) -> Value {
    let script = r#"
import json, sys, nltk

def accepts(grammar, word):
    if not set(word) <= terminals(grammar):
        return False
    chart = nltk.EarleyChartParser(grammar).chart_parse(list(word))
    return any(True for _ in chart.select(start=0, end=len(word), lhs=grammar.start(), is_complete=True))

def terminals(grammar):
    rules = [rule for rule in grammar.productions() if nltk.Nonterminal("ε") not in rule.rhs()]
    return {it for rule in rules for it in rule.rhs() if isinstance(it, str)}

texts, words = json.load(sys.stdin.buffer)
grammars = map(nltk.CFG.fromstring, texts)
print(json.dumps([[len(terminals(it)), [accepts(it, word) for word in words]] for it in grammars]))
"#;
    let python =
        std::env::var_os("PRESTAR_PYTHON").expect("PRESTAR_PYTHON names a Python with nltk");
    let exports = Vec::from_iter(grammars.iter().map(|it| rewritten("convert", "nltk", it)));
    let mut command = assert_cmd::Command::new(python);
    let run = command.args(["-c", script]).write_stdin(json!([exports, words]).to_string());
    serde_json::from_slice(&run.assert().success().get_output().stdout).unwrap()
}

#[test]
#[ignore = "needs nltk"]
fn nltk_accepts_the_same_words() {
    let words = ["", "a", "b", "aa", "ab", "ba", "bb", "aaa", "aab", "aba", "baa", "abab", "aaaa"];
    let words = [&words[..], &["\\", "a\\\\"]].concat();
    let mut grammars =
        Vec::from_iter((0..60).map(|seed| random_grammar(&mut Rng::with_seed(seed))));
    grammars.extend(["S -> (\"a\" \"b\"?)+ | \"b\"*".to_owned(), AWKWARD.to_owned()]);
    grammars.push(r#"S -> "a"? "\\"+"#.to_owned());
    let expected =
        grammars.iter().map(|it| json!([items(&info(it)["terminals"]).len(), accepts(it, &words)]));
    assert_eq!(nltks_reading(&grammars, &words), Value::from_iter(expected));
}
