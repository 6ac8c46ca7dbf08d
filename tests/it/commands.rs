//! `check`, `info`, `parse`, `prove`, `pre`, `fmt` and `explain`.

mod characters;
mod inputs;
mod rejections;
mod remedies;
mod sarif;
#[cfg(target_os = "linux")]
mod saving;
mod terminal;

use serde_json::json;

use crate::common::*;

const ARITHMETIC: &str = "examples/arithmetic.cfg";

#[test]
fn the_tour_in_text() {
    let run = prestar(&["check", "--hints", "examples/tour.cfg"], "");
    assert_eq!(run.code, 1);
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn the_other_examples_are_clean_and_all_are_formatted() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let path = entry.unwrap().path().display().to_string();
        if path.ends_with(".cfg") && !path.ends_with("tour.cfg") {
            assert_eq!(prestar(&["check", "--strict", &path], "").code, 0, "{path}");
        }
    }
    assert_eq!(prestar(&["fmt", "--check", "examples"], "").stdout, "");
}

#[test]
fn check_has_its_exit_codes_and_counts_columns_in_characters() {
    let grammar = "S -> '😀é' | A\nA -> A";
    assert_eq!(prestar(&["check", "-"], grammar).code, 0);
    assert_eq!(prestar(&["check", "-", "--strict"], grammar).code, 1);
    assert_eq!(prestar(&["check", "-"], "S -> 'a' (").code, 1);
    assert_eq!(prestar(&["info", "-"], "S -> 'a' (").code, 2);
    assert_eq!(prestar(&["check", "no-such.cfg"], "").code, 2);
    let dead =
        diagnostics(grammar).into_iter().find(|it| it["code"] == "useless-alternative").unwrap();
    assert_eq!(
        ["file", "line", "column", "end_line", "end_column"].map(|key| dead[key].clone()),
        [json!("<stdin>"), 1.into(), 13.into(), 1.into(), 14.into()]
    );
}

#[test]
fn check_walks_folders_past_ignored_files_and_configuration() {
    let folder = Folder::new();
    folder.write("setup.cfg", "[metadata]\nname = x\n");
    folder.write(".gitignore", "build/\n");
    folder.write("build/bad.cfg", "S -> 'a' X");
    let run = prestar(&["check", folder.path()], "");
    assert_eq!((run.code, &*run.stdout, &*run.stderr), (0, "", ""));
    let bad = folder.write("deep/er/bad.cfg", "S -> 'a' X");
    assert!(
        items(&prestar(&["check", folder.path(), "--format=json"], "").json())
            .iter()
            .all(|it| it["file"] == bad)
    );
    assert_eq!(prestar(&["check", folder.path()], "").code, 1);
}

#[test]
fn annotations_keep_the_authors_text_as_text() {
    let folder = Folder::new();
    let path = folder.write("a,b.cfg", "S -> 'a'\n%accept '100%\\n::error::[x](y)'");
    let github = prestar(&["check", &path, "--format=github"], "").stdout;
    let last = github.lines().last().unwrap();
    assert!(
        github.lines().count() == 2
            && last.contains("a%2Cb.cfg,line=2,col=1")
            && last.contains("`100%25\\n::error::"),
        "{github}"
    );
    let sarif = prestar(&["check", &path, "--format=sarif"], "").json();
    let result = &sarif["runs"][0]["results"][1];
    assert!(
        result["ruleId"] == "sample-failed" && text(&result["message"]["text"]).contains("\\[x\\]"),
        "{result}"
    );
}

#[test]
fn info_has_the_facts_of_each_variable() {
    let expected = json!({
        "notation": "quoted", "scan": "characters", "start": "S", "rules": 3, "terminals": ["a", "b"], "language": "infinite", "left_recursion": [],
        "variables": {
            "S": {"productive": true, "reachable": true, "useful": true, "nullable": false, "finite": false, "left_recursive": false, "shortest": ["b"], "first": ["a", "b"], "follow": [null]},
            "A": {"productive": true, "reachable": true, "useful": true, "nullable": false, "finite": true, "left_recursive": false, "shortest": ["a"], "first": ["a"], "follow": ["a", "b"]},
            "X": {"productive": false, "reachable": true, "useful": false, "nullable": false, "finite": true, "left_recursive": false, "shortest": null, "first": [], "follow": []},
        },
    });
    assert_eq!(info("A -> 'a'\nS -> A* 'b' | X\n%start S"), expected);
    insta::assert_snapshot!(prestar(&["info", ARITHMETIC], "").stdout);
}

#[test]
fn parse_gives_trees_in_the_rules_as_written() {
    let run = prestar(
        &["parse", "-", "ab", "é+c", "--tree", "--count", "--format=json"],
        "S -> ('a' | 'é' '+')+ B\nB -> 'b'",
    );
    let tree = json!({"variable": "S", "children": [{"terminal": "a"}, {"variable": "B", "children": [{"terminal": "b"}]}]});
    let rejected = json!({"accepted": false, "offset": 2, "line": 1, "column": 3, "expected": ["a", "é", "b"], "may_end": false, "trees": "0"});
    assert_eq!(
        (run.code, run.json_lines()),
        (1, vec![json!({"accepted": true, "trees": "1", "tree": tree}), rejected])
    );
    insta::assert_snapshot!(
        prestar(
            &[
                "parse",
                ARITHMETIC,
                "1 + 2",
                "1 + * 2",
                "--tree",
                "--derivation",
                "--repair",
                "--table"
            ],
            ""
        )
        .stdout
    );
}

#[test]
fn counts_are_exact_and_cover_every_way_of_cutting() {
    let count = |grammar: &str, word: &str| {
        prestar(&["parse", "-", word, "--count", "--format=json"], grammar).json()["trees"].clone()
    };
    assert_eq!(count("S -> SS | a", &"a".repeat(51)), "1978261657756160653623774456");
    assert_eq!(count("S -> S | a", "a"), "infinite");
    assert_eq!(count("S -> ('a' | 'aa')*", "aaaa a"), "5");
}

#[test]
fn parse_takes_words_from_files_and_from_any_variable() {
    let folder = Folder::new();
    let verdicts = |arguments: &[&str]| {
        let run =
            prestar(&[&["parse", "examples/anbn.cfg", "--format=json"], arguments].concat(), "");
        Vec::from_iter(run.json_lines().iter().map(|it| it["accepted"] == true))
    };
    let utf16: Vec<u8> =
        "\u{FEFF}ab\r\n\r\nba\rε".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(verdicts(&["--lines", &folder.write("words", utf16)]), [true, true, false, true]);
    assert_eq!(verdicts(&["--input", &folder.write("word", "aa\nbb\n")]), [true]);
    assert_eq!(verdicts(&["--form", "'a' S 'b'", "S S"]), [true, false]);
    assert_eq!(prestar(&["parse", ARITHMETIC, "1, 2", "--start=Args"], "").code, 0);
    assert!(
        prestar(&["parse", ARITHMETIC, "1", "--start=Arg"], "")
            .stderr
            .contains("did you mean `Args`")
    );
}

#[test]
fn repairs_and_tables() {
    let answer =
        prestar(&["parse", "examples/anbn.cfg", "aaxbb?", "--repair", "--format=json"], "").json();
    assert_eq!(answer["distance"], 2);
    assert!(accepts("S -> aSb | ε", &[&texts(&answer["repair"]).concat()])[0]);
    let table =
        prestar(&["parse", "-", "ab", "--table", "--format=json"], "S -> AB | a\nA -> a\nB -> b")
            .json();
    let cells = json!([{"from": 1, "to": 1, "variables": ["A", "S"]}, {"from": 1, "to": 2, "variables": ["S"]}, {"from": 2, "to": 2, "variables": ["B"]}]);
    assert_eq!(table["table"], cells);
}

#[test]
fn files_as_saved() {
    let grammar = "S → “é” S | 'x' # café\r\n".replace('→', "->");
    let utf16 = |mark: &str, unit: fn(u16) -> [u8; 2]| {
        Vec::from_iter([mark, &grammar].concat().encode_utf16().flat_map(unit))
    };
    let legacy = encoding_rs::WINDOWS_1252.encode(&grammar).0.into_owned();
    let marked = format!("\u{FEFF}{grammar}").into_bytes();
    for bytes in [
        &marked,
        &utf16("\u{FEFF}", u16::to_le_bytes),
        &utf16("\u{FEFF}", u16::to_be_bytes),
        &utf16("", u16::to_le_bytes),
        &legacy,
    ] {
        assert_eq!(accepts(bytes, &["éx", "e\u{301}x", "ex"]), [true, true, false]);
    }
    assert_eq!(accepts(["S → é # caf".as_bytes(), b"\xE9"].concat(), &["é"]), [true]);
    assert_eq!(loud_codes(b"S \xAE a"), ["not-a-grammar", "legacy-encoding"]);
    assert_eq!(loud_codes(legacy), ["legacy-encoding"]);
    assert_eq!(loud_codes(b"S -> 'x' # caf\xE9"), [""; 0]);
}

#[test]
fn a_code_page_is_named_and_kept() {
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251};
    for (page, name, grammar, word) in [
        (GBK, "GBK", "S→aSb|ε\n", "ab"),
        (SHIFT_JIS, "Shift_JIS", "S  →  '表' S|'ソ'\n", "表ソ"),
        (WINDOWS_1251, "Windows-1251", "S->'кошка'|'собака'|'я'\n", "я"),
    ] {
        let (folder, saved) = (Folder::new(), |text: &str| page.encode(text).0.into_owned());
        let (path, words) = (folder.write("g.cfg", saved(grammar)), folder.write("w", saved(word)));
        assert_eq!(accepts(saved(grammar), &[word, "b"]), [true, false], "{name}");
        assert_eq!(prestar(&["parse", &path, "--lines", &words], "").code, 0, "{name}");
        assert_eq!(loud_codes(saved(grammar)), ["legacy-encoding"]);
        assert!(prestar(&["check", &path], "").stdout.contains(&format!("read as {name},")));
        assert_eq!(prestar(&["fmt", &path], "").code, 0);
        let formatted = prestar(&["fmt", "-"], grammar).stdout;
        assert_ne!(formatted, grammar);
        assert_eq!(std::fs::read(&path).unwrap(), saved(&formatted));
    }
}

#[test]
fn prove_gives_a_shortest_counterexample() {
    let prove = |flag: &str, pattern: &str| {
        prestar(&["prove", ARITHMETIC, flag, pattern, "--format=json"], "")
    };
    assert_eq!(
        prove("--never", r#".* "," ")" .*"#).json(),
        json!({"holds": true, "counterexample": null})
    );
    let refuted = prove("--always", r#"~"max"*"#);
    assert_eq!(
        (refuted.code, refuted.json()),
        (1, json!({"holds": false, "counterexample": ["max", "(", ")"]}))
    );
    assert!(prove("--never", r#""min""#).stderr.contains("unknown-terminal"));
    assert_eq!(prove("--never", "Expr").code, 2);
}

#[test]
fn pre_shows_the_added_transitions_and_their_reasons() {
    let saturated =
        prestar(&["pre", "examples/anbn.cfg", "a S b", "--steps", "--format=json"], "").json();
    let whole = items(&saturated["transitions"])
        .iter()
        .find(|it| it["from"] == saturated["start"] && it["to"] == saturated["finals"][0])
        .unwrap();
    assert_eq!(
        (&whole["symbol"], &whole["added"], &whole["reason"]["rule"]),
        (&json!("S"), &json!(true), &json!("S → aSb"))
    );
    let dot = prestar(&["pre", "-", r#"'"\\'"#, "--format=dot"], r#"S -> '"\\'"#).stdout;
    assert!(
        dot.contains(r#"0 -> 1 [label="\"\\"]"#)
            && dot.contains(r#"0 -> 1 [label="S", style=dashed"#),
        "{dot}"
    );
}

#[test]
fn fmt_keeps_the_encoding_and_leaves_broken_files_alone() {
    let folder = Folder::new();
    let (good, broken) =
        (folder.write("a.cfg", b"S->'\xE9'|S\r\n"), folder.write("b.cfg", "S->'a' ("));
    assert_eq!(prestar(&["fmt", "--check", &good], "").code, 1);
    assert_eq!(prestar(&["fmt", folder.path()], "").code, 2);
    assert_eq!(std::fs::read(&good).unwrap(), b"S -> '\xE9' | S\r\n");
    assert_eq!(std::fs::read(broken).unwrap(), b"S->'a' (");
    assert_eq!(prestar(&["fmt", "--check", &good], "").code, 0);
    assert_eq!(prestar(&["fmt", "-"], "S->a").stdout, "S -> a\n");
}

#[test]
fn explain_and_completions() {
    assert!(
        prestar(&["explain", "useless-variable"], "").stdout.contains("productive and reachable")
    );
    assert!(prestar(&["explain", "usless-variable"], "").stderr.contains("did you mean"));
    assert!(prestar(&["completions", "bash"], "").stdout.contains("--strict"));
}
