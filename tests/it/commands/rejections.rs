//! A rejection says where and why.

use serde_json::json;

use crate::common::*;

const LIST: &str = "%token W /[a-zé]+/\n%skip /\\s+|#.*/\nS -> (W \";\")*\n";

fn parse_file(flag: &str, contents: &str, format: &str) -> String {
    let folder = Folder::new();
    let path = folder.write("i.txt", contents);
    prestar(&["parse", "-", flag, &path, "--format", format], LIST).stdout.replace(&path, "i.txt")
}

#[test]
fn a_file_is_named_with_its_line_and_column() {
    assert_eq!(
        parse_file("--input", "a;\nb; cd ef # note\n", "text"),
        "i.txt:2:7: the text is not derivable from `S`: after `a;\\nb; cd`, expected `;`, found `ef`\n  \
         |\n2 | b; cd ef # note\n  |       ^^\n"
    );
    assert_eq!(parse_file("--input", "a;\n", "text"), "i.txt: the text is derivable from `S`\n");
    assert!(parse_file("--lines", "a;\nb c\n", "text").contains("\ni.txt:2:3: `b c` is not"));
}

#[test]
fn a_long_line_is_shown_around_the_place() {
    let side = "ab; ".repeat(5000);
    let shown = parse_file("--input", &format!("{side}?{side}"), "text");
    let lines = Vec::from_iter(shown.lines());
    assert!(shown.starts_with("i.txt:1:20001: ") && shown.len() < 400, "{shown}");
    let column = |line: &str, mark| line.chars().position(|character| character == mark);
    assert_eq!(column(lines[2], '?'), column(lines[3], '^'), "{shown}");
}

#[test]
fn json_counts_lines_and_characters_from_one() {
    let place = |flag, contents| {
        let output = parse_file(flag, contents, "json");
        let last: serde_json::Value = serde_json::from_str(output.lines().last().unwrap()).unwrap();
        json!([last["line"], last["column"]])
    };
    assert_eq!(place("--input", ";"), json!([1, 1]));
    assert_eq!(place("--input", "a;\r\nb;\réé ?"), json!([3, 4]));
    assert_eq!(place("--input", "a;\nb\n"), json!([2, 2]));
    assert_eq!(place("--lines", "a;\n\nb;;"), json!([3, 3]));
    assert_eq!(place("--input", "a;"), json!([null, null]));
}

#[test]
fn a_message_never_expects_what_it_found() {
    let cases = [
        ("%token N /[0-9]+/\nS -> N \"cm\"", "12cm", "but `cm` is joined to `12`"),
        ("%token N /[0-9]+/\nS -> N \"cm\" | \"mm\"", "12mm", "but `mm` is joined to `12`"),
        ("%token N /[0-9]+/\n%token U /[a-z]+/\nS -> N \"cm\" | U", "1cm", "`cm` is joined to `1`"),
        ("%token N /[0-9]+/\n%token U /[a-z]+/\nS -> \"cm\" N | N U", "cm1", "`cm1`"),
        ("%token N /[0-9]+/\nS -> N", "N", "expected a match of `/[0-9]+/` for `N`, found `N`"),
        (
            "%token ID /[a-z]+/\nS -> \"if\" ID",
            "if if",
            "but `if` is read as the literal `if`, not as the token `ID`",
        ),
    ];
    let repeats = regex::Regex::new("expected (`[^`]*`).* found (`[^`]*`)").unwrap();
    for (grammar, word, expected) in cases {
        let message = prestar(&["parse", "-", word], grammar).stdout;
        assert!(message.contains(expected), "{message}");
        assert!(repeats.captures(&message).is_none_or(|found| found[1] != found[2]), "{message}");
    }
    let form = prestar(&["parse", "-", "--form", "'x' S"], "S -> \"x\" \"S\"").stdout;
    assert!(form.contains("is read as the variable `S`, not as the literal `S`"), "{form}");
}
