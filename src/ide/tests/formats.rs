//! The editor features in ABNF, GBNF and automata, and directives in the comments of `.cfg`.

use super::actions::{applied, offered};
use super::*;
use crate::ide::completion::{Trigger, completions};
use crate::ide::{highlighting, hover, navigation, preview, rename, typing};
use crate::syntax::Edit;
use crate::testing::open_as;

fn open(format: &str, text: &str) -> (Snapshot, Span) {
    let (snapshot, selection) = fixture(text);
    (open_as(format, snapshot.text().to_owned()), selection)
}

#[track_caller]
fn check(format: &str, title: &str, before: &str, after: &str) {
    let (snapshot, selection) = open(format, before);
    let actions = offered(&snapshot, selection);
    let titles = Vec::from_iter(actions.iter().map(|action| &action.title));
    let action = actions
        .iter()
        .find(|action| action.title.starts_with(title))
        .unwrap_or_else(|| panic!("{titles:?}"));
    assert_eq!(applied(&snapshot, action).unwrap().text(), after);
}

fn renamed(format: &str, text: &str, name: &str) -> Result<String, String> {
    let (snapshot, cursor) = open(format, text);
    Ok(Edit::apply(snapshot.text(), &rename::rename(&snapshot, cursor.start, name)?))
}

fn completed(format: &str, text: &str) -> Vec<String> {
    let (snapshot, cursor) = open(format, text);
    let found = completions(&snapshot, cursor.start, Trigger::Asked, &Cancel::default());
    found.into_iter().flat_map(|found| found.items).map(|item| item.text).collect()
}

fn hovered(format: &str, text: &str) -> String {
    let (snapshot, cursor) = open(format, text);
    hover::hover(&snapshot, cursor.start, &[], &Cancel::default()).unwrap().render(false)
}

const AUTOMATON: &str = "%start p\n%stack Z\n%final q\np, \"a\", Z -> p, X Z\np, ε, X -> q, ε\n";

#[test]
fn actions_write_abnf() {
    check(
        "abnf",
        "Create a rule",
        "  a = b\n  b =/ $0rest\n",
        "  a = b\n  b =/ rest\n  rest = \"rest\"\n",
    );
    check("abnf", "Declare `uri`", "a = $0uri\n", ";%token uri\na = uri\n");
    check("abnf", "Inline", "a = 2$0b\nb = \"x\" / DIGIT\n", "a = 2(\"x\" / DIGIT)\n");
    check("abnf", "Extract", "a = 2$0(\"x\" SP)$0\n", "a = 2part\npart = (\"x\" SP)\n");
    check(
        "abnf",
        "Write the list out",
        "a = $01#b\nb = \"x\"",
        "a = ( b *( *WSP \",\" *WSP b ) )\nb = \"x\"",
    );
    check(
        "abnf",
        "Remove left",
        "$0sum = sum \"+\" DIGIT / DIGIT\n",
        "sum = DIGIT sum-tail\nsum-tail = \"+\" DIGIT sum-tail / \"\"\n",
    );
    check(
        "abnf",
        "Keep this word",
        "a = 1*DIGIT ; as in \"1$02\"\n",
        "a = 1*DIGIT ; as in \"12\"\n\n;%accept \"12\"\n",
    );
    check(
        "abnf",
        "Change to `%reject`",
        "a = DIGIT\n$0;%accept \"x\"",
        "a = DIGIT\n;%reject \"x\"",
    );
}

#[test]
fn fixes_make_gbnf_portable() {
    for (title, before, after) in [
        (
            "Remove left",
            "$0root ::= root \"+\" n | n\nn ::= [0-9]+\n",
            "root ::= n root-tail\nroot-tail ::= \"+\" n root-tail | \"\"\nn ::= [0-9]+\n",
        ),
        (
            "Write `-`",
            "root ::= $0a_b a_b\na_b ::= \"_\"\n#%accept(a_b) \"_\"",
            "root ::= a-b a-b\na-b ::= \"_\"\n#%accept(a-b) \"_\"",
        ),
        (
            "Move the bars",
            "root ::= \"a\" # one\n  $0| \"b\"\n  | \"c\"",
            "root ::= \"a\" | # one\n    \"b\" |\n    \"c\"",
        ),
        ("Remove this definition", "$0root ::= \"a\"\nroot ::= \"b\"", "root ::= \"b\""),
        ("Split the count", "root ::= \"a\"$0{1,2500}", "root ::= (\"a\"{1,2000} \"a\"{0,500})"),
        ("Add `root", "$0top ::= \"a\"", "root ::= top\ntop ::= \"a\""),
        ("Add `\"\"`", "root ::= a $0|\na ::= \"a\"", "root ::= a | \"\"\na ::= \"a\""),
        ("Change to `\\x2D`", "root ::= [a$0\\-z]", "root ::= [a\\x2Dz]"),
    ] {
        check("gbnf", title, before, after);
        let found = diagnose(&open_as("gbnf", after.to_owned()));
        assert!(!found.iter().any(Diagnostic::is_loud), "{after}: {found:?}");
    }
}

#[test]
fn a_rename_reaches_every_spelling_and_the_directives() {
    assert_eq!(
        renamed("abnf", "a = $0b B\nb = \"b\"\n;%accept(B) \"b\"", "c").unwrap(),
        "a = c c\nc = \"b\"\n;%accept(c) \"b\""
    );
    assert!(renamed("abnf", "a = $0b\nb = \"b\"", "A").is_err());
    assert!(renamed("abnf", "a = $0DIGIT", "d").unwrap_err().contains("core rule"));
    assert!(
        renamed("gbnf", "root ::= $0b\nb ::= \"b\"", "b_c").unwrap_err().contains("not a name")
    );
    assert!(renamed("gbnf", "$0root ::= \"b\"", "top").unwrap_err().contains("llama.cpp"));
    assert_eq!(
        renamed("pda", &AUTOMATON.replacen("X", "$0X", 1), "Y").unwrap(),
        AUTOMATON.replace('X', "Y")
    );
    assert_eq!(
        renamed("pda", &AUTOMATON.replacen(" p", " $0p", 1), "r").unwrap(),
        AUTOMATON.replace('p', "r")
    );
    assert!(renamed("pda", &AUTOMATON.replacen(" p", " $0p", 1), "q").is_err());
}

#[test]
fn completion_offers_what_the_format_has() {
    assert_eq!(completed("abnf", "a = b/2DI$0\nb = \"x\""), ["DIGIT"]);
    assert_eq!(completed("abnf", "a = \"x\"\n;%acc$0"), ["%accept"]);
    assert_eq!(completed("abnf", "a = \"x\"\n;%s$0"), ["%start"]);
    assert_eq!(completed("y", "%exp$0\n%%\na: 'x';"), ["%expect", "%expect-rr"]);
    assert_eq!(completed("pda", "%fi$0"), ["%final"]);
    assert_eq!(completed("gbnf", "root ::= \"yes\" | \"no\"\n#%accept \"y$0"), ["yes"]);
    assert_eq!(completed("pda", &format!("{AUTOMATON}q, ε, $0")), ["Z", "X"]);
    assert_eq!(completed("pda", &format!("{AUTOMATON}q, ε, Z -> $0")), ["p", "q"]);
}

#[test]
fn hover_navigation_and_the_preview_speak_the_format() {
    assert!(
        hovered("abnf", "$0a = 2*3\"id\" [b / %x30-39] *b\nb = %s\"x\"")
            .starts_with("a → 2*3\"id\" [b / %x30-39] *b\n")
    );
    assert!(hovered("gbnf", "$0root ::= [^\\n]{2} .").starts_with("root → [^\\n]{2} .\n"));
    let on_start = AUTOMATON.replacen(" p", " $0p", 1);
    assert!(hovered("pda", &on_start).ends_with("‘p’ is the start state, with 2 moves"));
    let (automaton, cursor) = open("pda", &on_start);
    assert_eq!(navigation::definitions(&automaton, cursor.start), [Span::new(27, 28)]);
    assert_eq!(navigation::places(&automaton, cursor.start).len(), 4);
    assert_eq!(
        preview::preview(&automaton, cursor.start, &Cancel::default()).unwrap().text(),
        "p → a, Z / X Z p\np → ε, X / ε q"
    );
    let (abnf, _) = open("abnf", "a = 1*b ; c\n;%accept \"x\"\nb = %x78");
    let coloured = highlighting::highlights(&abnf)
        .into_iter()
        .map(|each| format!("{}:{:?}", each.span.of(abnf.text()), each.colour));
    assert_eq!(
        Vec::from_iter(coloured).join(" "),
        "a:Variable =:Operator 1*:Operator b:Variable ; c:Comment ;%accept:Keyword \"x\":Terminal b:Variable =:Operator %x78:Terminal"
    );
}

#[test]
fn a_half_typed_line_has_at_most_one_message() {
    for (format, done, line) in [
        ("abnf", "a = b\nb = \"x\"\n", "c = 1*( b / %x41-5A ) [ \"-\" ]"),
        ("abnf", "a = b\nb = \"x\"\n", ";%accept \"x\""),
        ("gbnf", "root ::= b c\nb ::= \"x\"\n", "c ::= ( b | [a-z\\]] ){1,2} \"-\""),
        ("pda", AUTOMATON, "q, \"b\", Z -> q, Z"),
    ] {
        for end in 1..=line.len() {
            let snapshot = open_as(format, format!("{done}{}", &line[..end]));
            let on_line =
                |found: &&Diagnostic| found.is_loud() && found.span.start as usize >= done.len();
            let found = typing::diagnostics(&snapshot);
            assert!(found.iter().filter(on_line).count() <= 1, "{}: {found:?}", &line[..end]);
        }
    }
}

#[test]
fn a_comment_is_a_directive_if_it_begins_like_one() {
    for (format, text, checks) in [
        (
            "cfg",
            "S -> 'a'\n//%accept 'a'\n;%reject 'b'\n/*%assert finite*/ \n// %accept 'b'\n//%start T\n/*%accept\n*/",
            3,
        ),
        ("cfg", "(*%token N /[0-9]+/ *)\ns = N, 'a' ;\n(*%accept \"12 a\"*)\n(* %accept 'b' *)", 1),
        ("pda", &format!("{AUTOMATON}//%accept \"a\"\n/*%reject \"\"*/"), 2),
    ] {
        let snapshot = open_as(format, text.to_owned());
        assert!(
            !diagnose(&snapshot).iter().any(Diagnostic::is_loud),
            "{text}: {:?}",
            diagnose(&snapshot)
        );
        assert_eq!(snapshot.outline.checks.len(), checks, "{text}");
        assert!(snapshot.outline.checks.iter().all(|check| check.text.starts_with('%')));
    }
}

#[test]
fn what_has_no_effect_or_two_is_a_warning_and_the_file_is_read() {
    for (format, text, says) in [
        ("cfg", "%scan exact\n%skip / /\nS -> 'a'", "no effect"),
        ("y", "%left 'a'\n%right 'a'\n%%\ns: 'a';", "second precedence"),
        ("y", "%left 'a'\n%%\ns: 'a' %prec 'a' %prec 'a';", "second `%prec`"),
    ] {
        let snapshot = open_as(format, text.to_owned());
        let loud = Vec::from_iter(diagnose(&snapshot).into_iter().filter(Diagnostic::is_loud));
        assert!(
            matches!(&loud[..], [only] if only.message.contains(says) && !only.code.is_fatal()),
            "{loud:?}"
        );
    }
}
