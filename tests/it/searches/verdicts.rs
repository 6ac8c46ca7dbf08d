//! What `check`, `prove`, `ambiguity` and `compare` say, and their exit codes.

use serde_json::json;

use crate::common::*;

#[test]
fn a_failure_fails_the_check_and_is_shown_however_quiet_its_cause() {
    for (grammar, code) in [
        ("S -> a | A\nA -> Ab\n%accept(A) b", "sample-failed"),
        ("%allow empty-language\nS -> aS\n%accept a", "sample-failed"),
        ("S -> aS\n%assert empty\n%accept a", "sample-failed"),
        ("%allow undefined-variable X\nS -> 'a' | X\n%accept(X) 'a'", "sample-failed"),
        ("%allow sample-failed\nS -> a\n%accept b", "sample-failed"),
        ("%allow sample-failed S\nS -> a\n%reject a", "sample-failed"),
        ("%allow assertion-failed\nS -> a\n%assert infinite", "assertion-failed"),
    ] {
        for format in ["text", "json", "github", "sarif"] {
            let run = prestar(&["check", "-", "--format", format], grammar);
            assert!(run.code == 1 && run.stdout.contains(code), "{grammar}: {}", run.stdout);
        }
        assert!(loud_codes(grammar).contains(&code.to_owned()), "{grammar}");
    }
    assert_eq!(prestar(&["check", "-"], "S -> a | A\nA -> Ab\n%reject(A) b").code, 0);
}

#[test]
fn an_allow_for_one_name_silences_no_other() {
    let note = |allow: &str| prestar(&["info", "-"], format!("{allow}\nS -> 'a' | X | Y")).stderr;
    assert!(note("%allow undefined-variable X").ends_with("there is no rule for `Y`\n"));
    assert_eq!(note("%allow undefined-variable X Y"), "");
    assert_eq!(note("%allow undefined-variable"), "");

    let latin_1 = |allow: &str| [allow.as_bytes(), b"\nS -> 'caf\xE9'"].concat();
    assert_eq!(loud_codes(latin_1("%allow legacy-encoding S")), ["legacy-encoding"]);
    assert_eq!(loud_codes(latin_1("%allow legacy-encoding")), [""; 0]);
}

#[test]
fn only_a_named_file_must_have_rules() {
    let folder = Folder::new();
    for text in ["", "# S -> a\n", "%accept \"a\"\n"] {
        let path = folder.write("g.cfg", text);
        let named = prestar(&["check", "--strict", &path], "");
        assert!(named.code == 1 && named.stdout.contains("no-rules"), "{}", named.stdout);
        assert_eq!(prestar(&["check", &path], "").code, 0);
        assert_eq!(prestar(&["check", "--strict", folder.path()], "").code, 0);
    }
    assert_eq!(loud_codes("%allow no-rules\n"), [""; 0]);
}

/// A path past the system's limit cannot be read by anyone, whereas root ignores permissions.
#[cfg(unix)]
#[test]
fn an_unreadable_folder_does_not_hide_the_other_files() {
    let folder = Folder::new();
    let (root, long) = (std::path::Path::new(folder.path()), "d".repeat(250));
    folder.write("a/deep.cfg", "S -> a\n");
    for _ in 0..20 {
        std::fs::create_dir(root.join("outer")).unwrap();
        std::fs::rename(root.join("a"), root.join("outer").join(&long)).unwrap();
        std::fs::rename(root.join("outer"), root.join("a")).unwrap();
    }
    folder.write("z.cfg", "S ->   'a' | X\n");
    for (command, finding) in
        [(&["check"][..], "undefined-variable"), (&["fmt", "--check"], "z.cfg")]
    {
        let run = prestar(&[command, &[folder.path()]].concat(), "");
        assert_eq!(run.code, 2);
        assert!(run.stdout.contains(finding), "{}", run.stdout);
        assert_eq!(run.stderr.matches("cannot read").count(), 1, "{}", run.stderr);
    }
}

#[test]
fn prove_warns_of_another_cut() {
    let grammar = "S -> 'p' X\nX -> 'qq' | 'q' | 'r'\n";
    let prove =
        |grammar: &str| prestar(&["prove", "-", "--never", ".* 'q' 'q'", "--format=json"], grammar);
    let run = prove(grammar);
    let overlap = json!({"text": "pqq", "word": ["p", "qq"], "other_cut": ["p", "q", "q"]});
    assert_eq!(run.json(), json!({"holds": true, "counterexample": null, "overlap": overlap}));
    assert!(run.code == 0 && run.stderr.starts_with("warning[overlapping-terminals]"));
    assert_eq!(prove(&format!("%allow overlapping-terminals\n{grammar}")).stderr, "");
    let clean = prove(&format!("%scan tokens\n{grammar}"));
    assert_eq!(clean.json(), json!({"holds": true, "counterexample": null}));
}

#[test]
fn ambiguity_gives_a_text_that_parse_counts_alike() {
    let grammar = "S -> 'a' S | 'x' 'y' | 'xy'\n";
    let run = prestar(&["ambiguity", "-", "--format=json"], grammar);
    let found = run.json();
    assert_eq!((run.code, text(&found["text"]), text(&found["tree_count"])), (1, "xy", "2"));
    assert_ne!(found["trees"][0], found["trees"][1]);
    assert!(prestar(&["parse", "-", "xy", "--count"], grammar).stdout.contains("2 trees"));

    let bounded = prestar(&["ambiguity", "-", "--max-length=0", "--format=json"], grammar);
    assert_eq!(bounded.json()["verdict"], "unknown");
    let bison = Folder::new();
    let path = bison.write("g.y", "%token a\n%%\ns: a | 'a' ;\n");
    assert_eq!(
        prestar(&["ambiguity", &path, "--format=json"], "").json()["verdict"],
        "unambiguous"
    );
}

#[test]
fn compare_says_how_the_files_cut_texts_differently() {
    let folder = Folder::new();
    let both = "%token N /[0-9]+/\n%token W /[a-z0-9]+/\n";
    for (other, kinds) in [
        (both.to_owned(), &[][..]),
        (both.replace("[0-9]+", "[0-9][0-9]*"), &[]),
        (both.replace("[0-9]+", "[0-7]+"), &["pattern"]),
        (both.replace(" /[0-9]+/", ""), &["pattern"]),
        ("%token W /[a-z0-9]+/\n%token N /[0-9]+/\n".to_owned(), &["order"]),
        (format!("{both}%start S\nUnused -> 'if'\n"), &["reserved"]),
        (format!("{both}%skip /#.*/\n"), &["skip"]),
        (format!("{both}%scan characters\n"), &["scan"]),
    ] {
        let path = folder.write("other.cfg", format!("{other}S -> N W\n"));
        let run = prestar(&["compare", "-", &path, "--format=json"], format!("{both}S -> N W\n"));
        let found = run.json();
        let listed = items(&found["scanning"]).iter().map(|difference| text(&difference["kind"]));
        assert_eq!(Vec::from_iter(listed), kinds, "{other}");
        assert_eq!(text(&found["message"]).contains("texts may differ"), !kinds.is_empty());
        assert_eq!((run.code, text(&found["verdict"])), (0, "equal"));
    }
}
