//! Hover, navigation, rename, completion, highlighting and structure.

use super::*;
use crate::ide::{
    completion, highlighting, hover, navigation, notation_change, rename, structure, summary,
};
use crate::syntax::{Edit, Notation};

fn hovered(text: &str) -> String {
    let (snapshot, cursor) = fixture(text);
    hover::hover(&snapshot, cursor.start, &Cancel::default())
        .map(|it| it.render(true))
        .unwrap_or_default()
}

fn renamed(text: &str, name: &str) -> Result<String, String> {
    let (snapshot, cursor) = fixture(text);
    rename::rename(&snapshot, cursor.start, name).map(|edits| Edit::apply(snapshot.text(), &edits))
}

fn completed(text: &str) -> (String, Vec<String>) {
    let (snapshot, cursor) = fixture(text);
    let Some(found) = completion::completions(&snapshot, cursor.start) else {
        return Default::default();
    };
    (
        found.span.of(snapshot.text()).to_owned(),
        found.items.into_iter().map(|item| item.text).collect(),
    )
}

#[test]
fn hover_on_a_variable() {
    let expected = "`S` is productive, reachable, useful and nullable: `S ⇒ ε`\n\n\
        Its language is infinite: `S ⇒* aSb`\n\n\
        Shortest words: `ε`, `ab`, `aabb`, `aaabbb`, `aaaabbbb`, …\n\n\
        FIRST: `a`\n\nFOLLOW: `b` and the end\n\n```text\nS → aSb\nS → ε\n```";
    assert_eq!(hovered("S -> a$0Sb | ε"), expected);
}

#[test]
fn hover_on_a_word() {
    let derivable =
        "`ab` is derivable from `S`\n\n```text\nS\n├─ a\n├─ S ─ ε\n└─ b\n```\n\n`S ⇒ aSb ⇒ ab`";
    assert_eq!(hovered("S -> aSb | ε\n%accept a$0b"), derivable);
    assert_eq!(hovered("S -> aSb | ε # don't miss 'a$0b'"), derivable);
    let rejected = "`abb` is not derivable from `S`: after `ab`, expected the end, found `b`\n\nNearest word: `ab` (1 edit)";
    assert_eq!(hovered("S -> aSb | ε\n%accept ab$0b").replace("`aabb`", "`ab`"), rejected);
    assert_eq!(hovered("S -> a # \"a\" an$0d \"b\""), "");
}

#[test]
fn the_authors_text_stays_text_in_markdown() {
    let shown = hovered("S -> '```' '[x](y)'\n%accept '$0``` [x](y)'");
    assert!(
        shown.starts_with("```` ``` [x](y) ```` is derivable from `S`\n\n````text\nS\n"),
        "{shown}"
    );
}

#[test]
fn definitions_and_references() {
    let (snapshot, cursor) =
        fixture("%start A\nA -> a$0B\nB -> b\nB -> c\nA -> B\nB -> d\n%accept(B) b");
    let lines = |spans: Vec<Span>| {
        Vec::from_iter(
            spans.iter().map(|it| snapshot.text()[..it.start as usize].matches('\n').count()),
        )
    };
    assert_eq!(lines(navigation::definitions(&snapshot, cursor.start)), [2, 5]);
    assert_eq!(
        lines(navigation::mentions(&snapshot, cursor.start).map(|it| it.span).collect()),
        [1, 2, 3, 4, 5, 6]
    );
}

#[test]
fn rename_follows_into_directives_and_refuses_a_clash() {
    let text = "%start A\n%allow nullable-variable A\n$0A -> 'A' A | ε\n%accept(A) 'A' A";
    assert_eq!(
        renamed(text, "List").unwrap(),
        "%start List\n%allow nullable-variable List\nList -> 'A' List | ε\n%accept(List) 'A' List"
    );
    assert_eq!(renamed("$0S -> aSb | ε", "Pair").unwrap(), "%notation compact\nPair -> aPairb | ε");
    assert_eq!(renamed("$0<a> ::= x <a> | y", "b c").unwrap(), "<b c> ::= x <b c> | y");
    assert!(renamed("$0S -> A\nA -> a", "A").unwrap_err().contains("already"));
    assert!(renamed("$0e -> id e | x", "id").unwrap_err().contains("already"));
    assert!(renamed("$0e -> NUM e | x", "EXPR").unwrap_err().contains("read differently"));
    assert!(renamed("$0S -> a", "a b").unwrap_err().contains("not a name"));
}

#[test]
fn completion_fits_its_place() {
    assert_eq!(
        completed("S -> 'a' Te$0\nTerm -> 'b'"),
        ("Te".to_owned(), ["S", "Term", "\"a\"", "\"b\""].map(String::from).into())
    );
    assert_eq!(completed("S -> 'ab' | \"a$0"), ("\"a".to_owned(), vec!["\"ab\"".to_owned()]));
    assert!(
        matches!(completed("S -> a\n%ac$0"), (typed, all) if typed == "%ac" && all.contains(&"%accept".to_owned()))
    );
    assert!(completed("S -> a\n%allow $0").1.contains(&"useless-variable".to_owned()));
    assert_eq!(completed("S -> a\n%allow useless-variable $0").1, ["S"]);
    assert_eq!(completed("S -> a\n%scan $0").1, ["characters", "tokens"]);
    assert_eq!(completed("S -> a # S$0").1, [""; 0]);
}

#[test]
fn highlighting_tells_symbols_apart_without_quotes() {
    let snapshot = Snapshot::new("S -> a=S | ε /* x\ny */\n%accept a=".to_owned());
    let shown = highlighting::highlights(&snapshot)
        .into_iter()
        .map(|it| format!("{}:{:?}", it.span.of(snapshot.text()), it.colour));
    assert_eq!(
        Vec::from_iter(shown).join(" "),
        "S:Variable ->:Operator a:Terminal =:Terminal S:Variable |:Operator ε:Keyword /* x:Comment y */:Comment %accept:Keyword a=:Terminal"
    );
}

#[test]
fn outline_folds_and_headline() {
    let snapshot = Snapshot::new("# one\n# two\n%token T\nS -> T\nS -> A\nA -> 'a'\n".to_owned());
    assert_eq!(
        Vec::from_iter(structure::headings(&snapshot).iter().map(|it| it.name)),
        ["T", "S", "A"]
    );
    assert_eq!(
        Vec::from_iter(structure::folds(&snapshot).iter().map(|it| it.0.of(snapshot.text()))),
        ["# one\n# two", "S -> T\nS -> A"]
    );
    assert_eq!(summary::headline(&snapshot), "quoted notation · finite language: T, a");
}

#[test]
fn a_change_of_notation_is_noticed_only_if_other_lines_feel_it() {
    let lost = |old: &str, new: &str| {
        notation_change::lost_notation(
            &Snapshot::new(old.to_owned()),
            &Snapshot::new(new.to_owned()),
        )
    };
    assert_eq!(lost("S -> go T\nT -> x", "S -> go T\nT -> 'x'"), Some(Notation::Spaced));
    assert_eq!(lost("S -> T\nT -> ", "S -> T\nT -> 'x'"), None);
}
