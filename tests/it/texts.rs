//! Classes, counts, exceptions, and the commands that speak of texts.

use serde_json::{Value, json};

use crate::common::*;

const JSON: &str = include_str!("../../examples/json.cfg");

fn compare(one: &str, other: &str, flags: &[&str]) -> Value {
    let folder = Folder::new();
    let files = [folder.write("one.cfg", one), folder.write("other.cfg", other)];
    prestar(&[&["compare", &files[0], &files[1], "--format=json"], flags].concat(), "").json()
}

fn lines(arguments: &[&str], grammar: &str) -> Vec<String> {
    let run = prestar(&[&["generate", "-"], arguments].concat(), grammar);
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.stdout.lines().map(String::from).collect()
}

#[test]
fn a_proof_about_texts_sees_tokens_and_what_is_skipped() {
    let prove = |flag, claim| prestar(&["prove", "-", flag, claim, "--format=json"], JSON).json();
    assert_eq!(prove("--never-text", r".*[\x00-\x08\x0b].*")["holds"], true);
    assert_eq!(prove("--never-text", r".*\t.*")["text"], "0\t");
    assert_eq!(prove("--never-text", r#"\["[^"]*\\u.*"#)["text"], r#"["\\u"]"#);
    assert_eq!(prove("--always-text", r"[\x00-\x7f]*")["text"], "\"À\"");
    let refused = prestar(&["prove", "-", "--never-text", r"\b0"], JSON);
    assert!(refused.code == 2 && refused.stderr.contains("word boundary"), "{}", refused.stderr);
}

#[test]
fn a_pattern_can_name_one_character_of_a_class() {
    let grammar = "%notation quoted\nS -> [a-z] [0-9]";
    let found =
        prestar(&["prove", "-", "--never", r#""q" "3".."5""#, "--format=json"], grammar).json();
    assert_eq!(found["counterexample"], json!(["q", "3"]));
    assert_eq!(loud_codes(format!("{grammar}\n%never ~'q' .")), ["assertion-failed"]);
    assert_eq!(loud_codes(format!("{grammar}\n%never . 'q'")), [""; 0]);
}

#[test]
fn an_automaton_can_read_one_character_of_a_class() {
    let folder = Folder::new();
    let automaton = folder.write("k.fa", "%start p\n%final q\np, k -> q\n");
    let run = prestar(&["pre", "-", "--automaton", &automaton], "S -> [a-z] | 'x' 'y'");
    assert!(
        run.stdout.contains("p, S -> q") && run.stderr.is_empty(),
        "{}{}",
        run.stdout,
        run.stderr
    );
}

#[test]
fn generate_has_each_character_of_a_class() {
    assert_eq!(lines(&[], "S -> [a-c] '!'"), ["a!", "b!", "c!"]);
    assert_eq!(lines(&["--random", "--seed=1", "--limit=50"], "S -> '#' [a-z]{3}").len(), 50);
    // No text is two words, as nothing can be skipped between them.
    assert_eq!(lines(&["--text"], "%token W /[a-z]+/\n%skip /x^/\nS -> W W | W '!'"), ["a!"]);
}

#[test]
fn a_thousand_random_texts_of_json_are_json_to_python() {
    let drawn = lines(&["--text", "--random", "--seed=1", "--limit=1000", "--format=json"], JSON);
    let folder = Folder::new();
    let script = "import json, sys; print(len([json.loads(json.loads(line)) for line in open(sys.argv[1], encoding='utf-8')]))";
    let python = std::env::var("PRESTAR_PYTHON").unwrap_or("python3".to_owned());
    let read = std::process::Command::new(python)
        .args(["-c", script, &folder.write("texts", drawn.join("\n"))])
        .output()
        .unwrap();
    assert_eq!(
        String::from_utf8_lossy(&read.stdout).trim(),
        "1000",
        "{}",
        String::from_utf8_lossy(&read.stderr)
    );
}

#[test]
fn files_with_classes_are_compared_by_their_texts() {
    let exact = |rules: &str| format!("%scan exact\n%notation quoted\n{rules}");
    let (whole, parts) = (exact("S -> 'ab' [a-z]*"), exact("S -> 'a' 'b' [a-z]*"));
    assert_eq!(compare(&whole, &parts, &[])["verdict"], "equal");
    assert_eq!(compare("S -> 'x' [a-c]", "S -> 'x' ('a' | 'b' | 'c')", &[])["verdict"], "equal");
    let twice = exact("S -> [a-z]+ '=' [a-z]+ ('x' [0-9]{2})?");
    assert_eq!(compare(&twice, &twice, &[])["verdict"], "equal");
    let (narrow, wide) = (exact(r"S -> '<' [^>\x1b]* '>'"), exact("S -> '<' [^>]* '>'"));
    let answer = compare(&narrow, &wide, &[]);
    assert_eq!((&answer["verdict"], &answer["text"]), (&json!("different"), &json!("<\u{1b}>")));
    assert_eq!(compare(&narrow, &wide, &["--subset"])["verdict"], "subset");
    assert_eq!(compare(&wide, &narrow, &["--subset"])["text"], "<\u{1b}>");
    let by_token = "%token N /[0-9]+/\n%skip /x^/\nS -> N";
    assert_eq!(compare(by_token, &exact("S -> '0' | [1-9] [0-9]*"), &[])["text"], "00");
    assert_eq!(compare("S -> aSb | ε", "S -> aSb | aS | ε", &["--subset"])["verdict"], "subset");
}

#[test]
fn an_export_lists_a_small_class_and_says_what_becomes_of_a_large_one() {
    let small = prestar(&["convert", "-", "--to=nltk"], "S -> 'x' [a-c]");
    assert_eq!((accepts(&small.stdout, &["xc", "xd"]), &*small.stderr), (vec![true, false], ""));
    let large = prestar(&["convert", "-", "--to=bison"], "S -> 'x' [^a]");
    assert!(large.stderr.contains("classes, which become tokens"), "{}", large.stderr);
}

#[test]
fn what_is_past_a_limit_is_refused_and_what_is_within_is_analysed() {
    assert_eq!(loud_codes("S -> 'x'{1000000}"), ["limit-exceeded"]);
    assert_eq!(loud_codes("S -> (('x'{2,9000}){2,9000}){2,9000}\n%accept 'xxxxxxxx'"), [""; 0]);
    let classes = |sign: &str| {
        let each = (0..10_000).map(|number| {
            format!(
                " | [{sign}\\u{{{:X}}}-\\u{{{:X}}}]",
                0x10000 + 3 * number,
                0x10004 + 3 * number
            )
        });
        format!("S -> 'x'{}", String::from_iter(each))
    };
    assert_eq!(loud_codes(classes("")), [""; 0]);
    assert_eq!(loud_codes(classes("^")), ["limit-exceeded"]);
    assert_eq!(loud_codes("S -> [a-b]* 'x'\n%never-text /.*a.{40}/"), ["undecided"]);
    assert_eq!(loud_codes("S -> [a-b]* - ([a-b]* 'a' [a-b]{40}) 'x'"), ["limit-exceeded"]);
}

#[test]
fn a_string_with_escapes_shows_as_its_text() {
    let grammar = "%scan exact\nS -> text '=' text\ntext -> '<' ([^<>%] | escape)* '>'\nescape -> '%' [0-9]{2}";
    let tree = prestar(&["parse", "-", "<a%20>=<b>", "--tree"], grammar).stdout;
    assert!(tree.contains("text \"<a%20>\"") && tree.contains("text \"<b>\""), "{tree}");
}
