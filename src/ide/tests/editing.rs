//! Any text, and any sequence of edits.

use fastrand::Rng;

use super::*;
use crate::fuzzing;
use crate::ide::{Position, Text, Units};
use crate::testing::{cases_or, for_seeds};

#[rustfmt::skip]
const PIECES: [&str; 84] = [
    "S", "A", "B'", "Expr", "<a b>", "NUM", "a", "b", "id", "1", "é", "e\u{301}", "😀", "ε", "λ", "$",
    " ", " ", "  ", "\t", "\u{A0}", "\n", "\n", "\n", "\r\n", "\r", "\u{2028}", "\\\n", "\\", ";", "--", ",",
    " -> ", "\nS -> ", "\nA -> ", "→", " = ", ":", " | ", "\n  | ", "\"", "'", "\"a\"", "'b'", "“", "..", "[0.5]", "<",
    "(", ")", "[", "]", "*", "+", "#", "/*", "*/", "//", "\n%accept ", "\n%never .* ", "\n%start ", "\n%token NUM /[0-9]+/", "\n%notation spaced\n", "\n%epsilon ",
    "(*", "*)", " .", " ::= ", "\nA = ", "#x20", "[a-z]", "? p ?", " - ", "2 * ", "`", "A//B", "\n%notation iso\n", "\n%notation w3c\n",
    "[^a]", "{2}", "{0,3}", "{1,}", "\n%scan exact\n", "\n%never-text /a.*/\n",
];

fn soup(rng: &mut Rng, most: usize) -> String {
    (0..rng.usize(..most)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect()
}

/// `text`, and then 20 edits within its first `lines`.
fn hold_edits_against_a_fresh_open(
    extension: &str,
    text: String,
    lines: u8,
    rng: &mut Rng,
    new: impl Fn(&mut Rng) -> String,
) {
    let mut edits = vec![([0; 4], text)];
    for _ in 0..20 {
        let (line, column) = (rng.u8(..lines), rng.u8(..16));
        let end =
            [[line, column], [line, column + rng.u8(..4)], [line + 1, rng.u8(..4)]][rng.usize(..3)];
        edits.push(([line, column, end[0], end[1]], new(rng)));
    }
    fuzzing::edit_as(
        extension,
        &Vec::from_iter(edits.iter().map(|(place, text)| (*place, &**text))),
    );
}

#[test]
fn after_any_edits_the_result_is_that_of_a_fresh_open() {
    for_seeds(cases_or(500).into(), |rng| {
        let text = random_text(rng) + "%accept \"a\"\n%reject \"\"\n";
        hold_edits_against_a_fresh_open("cfg", text, 12, rng, |rng| soup(rng, 3));
    });
}

/// Whole lines come and go, so that the names in the rules that are kept change their meaning.
#[test]
fn a_rule_that_an_edit_leaves_alone_is_read_as_in_a_fresh_open() {
    let line = |rng: &mut Rng| {
        let names = ["s", "a", "b", "NUM", "ID", "empty", "<x y>"];
        let others = [
            "'a'",
            "\"b\"",
            "'NUM'",
            "'e\u{301}'",
            "'é'",
            "''",
            "(a | 'c')*",
            "(('d' b)+ 'e')?",
            "|",
            "[a-c]",
            "ε",
        ];
        let directives = [
            "%token NUM",
            "%token a",
            "%scan exact",
            "%start b",
            "%left 'b'",
            "%epsilon ID",
            "%token K /k/i",
            "i -> 'c' - 'b' | i",
            "| 'a'",
            "b -> ) 'a'",
            "A title",
            "# note",
        ];
        if rng.usize(..6) == 0 {
            return format!("{}\n", directives[rng.usize(..directives.len())]);
        }
        let mut item = || {
            if rng.bool() {
                names[rng.usize(..names.len())]
            } else {
                others[rng.usize(..others.len())]
            }
        };
        let body = [item(), item(), item()];
        let end = ["", "", " ;", " [0.5]", "\n;"][rng.usize(..5)];
        format!(
            "{} -> {}{end}\n",
            names[rng.usize(..names.len())],
            body[..rng.usize(1..=3)].join(" ")
        )
    };
    for_seeds(cases_or(150).into(), |rng| {
        let lines = rng.u8(10..40);
        let mut edits = vec![([0; 4], String::from_iter((0..lines).map(|_| line(rng))))];
        for _ in 0..20 {
            let first = rng.u8(..lines);
            let new = if rng.usize(..3) == 0 { String::new() } else { line(rng) };
            edits.push(([first, 0, first + rng.u8(..2), 0], new));
        }
        fuzzing::edit(&Vec::from_iter(edits.iter().map(|(place, text)| (*place, &**text))));
    });
}

/// Only terminals come and go, so that facts and components are kept wherever they can be.
#[test]
fn facts_that_are_kept_are_those_of_a_fresh_open() {
    let with_terminals = |rng: &mut Rng, (head, variables): &(char, Vec<char>)| {
        let mut terminals = || ["", "", "", " 'a'", " 'b'", " 'c' 'a'"][rng.usize(..6)];
        let body =
            String::from_iter(variables.iter().map(|name| format!("{} {name}", terminals())));
        format!("{head} ->{body}{}\n", terminals())
    };
    for_seeds(cases_or(150).into(), |rng| {
        let variables = |rng: &mut Rng| (0..rng.usize(..3)).map(|_| rng.char('A'..='F')).collect();
        let rules = Vec::from_iter((0..10).map(|_| (rng.char('A'..='E'), variables(rng))));
        let text = String::from_iter(rules.iter().map(|rule| with_terminals(rng, rule)));
        let mut edits = vec![([0; 4], text + "%notation quoted\n")];
        for _ in 0..20 {
            let line = rng.u8(..10);
            edits.push(([line, 0, line + 1, 0], with_terminals(rng, &rules[usize::from(line)])));
        }
        fuzzing::edit(&Vec::from_iter(edits.iter().map(|(place, text)| (*place, &**text))));
    });
}

#[test]
fn in_every_other_format_too_edits_give_what_a_fresh_open_does() {
    let iso =
        "list = item, {',', item};\nitem = 'a' | '(', list, ')' | 2 * digit;\ndigit = '0' | '1';\n";
    let w3c = "[1] list ::= item (',' item)*\n[2] item ::= [a-z]+ - 'if' | #x28 list #x29\n";
    for (extension, text) in [
        ("abnf", include_str!("../../../examples/notes.abnf")),
        ("gbnf", include_str!("../../../examples/answer.gbnf")),
        ("pda", include_str!("../../../examples/triple.pda")),
        ("y", include_str!("../../../fuzz/seeds/bison.y")),
        ("jff", include_str!("../../../fuzz/seeds/jflap.grammar.jff")),
        ("jff", include_str!("../../../fuzz/seeds/jflap.pda.jff")),
        ("ebnf", iso),
        ("ebnf", w3c),
    ] {
        let lines = text.lines().count() as u8;
        let pieces = Vec::from_iter(text.split_inclusive([' ', '\n', '>']));
        for_seeds(15, |rng| {
            let piece = |rng: &mut Rng| pieces[rng.usize(..pieces.len())].to_owned();
            hold_edits_against_a_fresh_open(extension, text.to_owned(), lines, rng, piece);
        });
    }
}

#[test]
fn every_feature_takes_any_text() {
    for_seeds(3000, |rng| {
        let text = if rng.bool() {
            format!("S -> {}", soup(rng, 14))
        } else {
            random_text(rng) + &soup(rng, 6)
        };
        fuzzing::read_cfg(text.as_bytes());
    });
}

#[test]
fn positions_count_in_the_clients_units_and_break_only_where_it_does() {
    let source = "é😀\u{2028}x\r\ny\rz";
    for (units, column) in [(Units::Bytes, 9), (Units::Utf16, 4), (Units::Characters, 3)] {
        let text = Text::new(source, units);
        assert_eq!(text.position(9), Position { line: 0, column });
        assert_eq!(text.offset(Position { line: 0, column }), 9);
        assert_eq!(text.offset(Position { line: 0, column: 99 }), 10);
        assert_eq!(text.position(14), Position { line: 2, column: 0 });
        assert_eq!(text.offset(Position { line: 9, column: 0 }), 15);
    }
}

#[test]
fn positions_and_offsets_agree_across_the_chunks_of_the_rope() {
    for_seeds(6, |rng| {
        let source = soup(rng, 3000);
        for units in [Units::Bytes, Units::Utf16, Units::Characters] {
            let text = Text::new(&source, units);
            let mut walk = text.walk(&source);
            for (offset, _) in
                source.char_indices().filter(|&(at, _)| !source[..at].ends_with('\r'))
            {
                assert_eq!(text.offset(text.position(offset as u32)), offset as u32);
                if rng.usize(..4) == 0 {
                    assert_eq!(walk.position(offset as u32), text.position(offset as u32));
                }
                let from = source[..offset].char_indices().nth_back(9).map_or(0, |(at, _)| at);
                if !source[..from].ends_with('\r') {
                    let walked = text.past(text.position(from as u32), &source[from..offset]);
                    assert_eq!(walked, text.position(offset as u32));
                }
            }
        }
    });
}

#[test]
fn the_formatter_aligns_and_keeps_comments() {
    let before = "# top \nExpr->Expr('+'|'-')Term   # sum\n  |Term [0.5]\nT ::= 'a' .. 'z' *\n\n%accept   \"a\"  \nLonger:\n| T";
    let after = "# top\nExpr -> Expr ('+' | '-') Term   # sum\n      | Term [0.5]\nT    ::= 'a'..'z'*\n\n%accept   \"a\"\nLonger :\n       | T\n";
    assert_eq!(Snapshot::new(before.to_owned()).source.formatted().unwrap(), after);
    assert_eq!(
        Snapshot::new("S->aSb|ε\r\nA'→(A')".to_owned()).source.formatted().unwrap(),
        "S  -> aSb | ε\r\nA' → (A')\r\n"
    );
    assert!(Snapshot::new("S -> 'a' (\n".to_owned()).source.formatted().is_none());
}

#[test]
fn formatting_is_idempotent_and_changes_only_blanks() {
    for_seeds(1000, |rng| {
        let before = Snapshot::new(random_text(rng));
        let after = Snapshot::new(before.source.formatted().unwrap());
        assert_eq!(after.grammar(), before.grammar());
        assert_eq!(after.source.formatted().unwrap(), after.text());
        assert_eq!(after.text().replace([' ', '\t'], ""), before.text().replace([' ', '\t'], ""));
        assert!(!after.text().contains(" \n"), "{:?}", after.text());
    });
}
