//! Hover, navigation, rename, highlighting and structure.

use super::*;
use crate::document::summary;
use crate::ide::{highlighting, hover, navigation, rename, structure};
use crate::syntax::Edit;

fn hovered(text: &str) -> String {
    let (snapshot, cursor) = fixture(text);
    hover::hover(&snapshot, cursor.start, &diagnose(&snapshot), &Cancel::default())
        .map(|it| it.render(true))
        .unwrap_or_default()
}

fn renamed(text: &str, name: &str) -> Result<String, String> {
    let (snapshot, cursor) = fixture(text);
    rename::rename(&snapshot, cursor.start, name).map(|edits| Edit::apply(snapshot.text(), &edits))
}

#[test]
fn hover_on_a_variable_has_its_rule_and_then_what_is_worth_saying() {
    let expected = "```prestar\nS → aSb | ε\n```\n\nIt is nullable: `S ⇒ ε`\n\n\
        Its language is infinite: `S ⇒* aSb`\n\n\
        Shortest words: `ε`, `ab`, `aabb`, `aaabbb`, `aaaabbbb`, …\n\n\
        FIRST: `a`\n\nFOLLOW: `b` and the end";
    assert_eq!(hovered("S -> a$0Sb | ε"), expected);
    let expected = "```prestar\nA → a | b\n```\n\nIt is reached from `S` by `S → Ac`\n\n\
        Words: `a`, `b`\n\nFIRST: `a` and `b`\n\nFOLLOW: `c`";
    assert_eq!(hovered("S -> $0Ac\nA -> a | b"), expected);
    assert!(hovered("S -> a\nA -> b$0B\nB -> b").contains("No entry point leads to it"));
}

#[test]
fn hover_says_how_a_variable_and_its_recursion_are_reached() {
    let chain = "S -> 'x' A?\nA -> Dead R | B\nB -> C\nC -> R\nR -> 'r' R | 'r'\nDead -> Dead\n";
    let at = |head: &str| hovered(&chain.replace(&format!("\n{head} "), &format!("\n$0{head} ")));
    assert!(
        at("B").contains("It is reached from `S` by `S → \"x\" A?` and `A → B`"),
        "{}",
        at("B")
    );
    // The shorter way by `Dead R` derives no word, so it is no reason.
    let expected = "infinite: `R ⇒* \"r\" R`, and `A` leads to `R` by `A → B`, `B → C` and `C → R`";
    assert!(at("A").contains(expected), "{}", at("A"));
    assert!(at("R").contains("infinite: `R ⇒* \"r\" R`\n"), "{}", at("R"));
    let far = hovered("S -> A\nA -> B\nB -> C\nC -> D\n$0D -> 'd'");
    assert!(far.contains("from `S` through `A`, `B` and `C`"), "{far}");
}

#[test]
fn no_hover_repeats_a_diagnostic_at_its_place() {
    let snapshot = Snapshot::new(include_str!("../../../examples/tour.cfg").to_owned());
    let found = diagnose(&snapshot);
    for diagnostic in &found {
        let hover = hover::hover(&snapshot, diagnostic.span.start, &found, &Cancel::default());
        let shown = hover.map(|hover| hover.render(true)).unwrap_or_default();
        let reason = diagnostic.message.split_once(": ").map_or(&*diagnostic.message, |it| it.1);
        assert!(!shown.contains(reason), "{shown}\nrepeats\n{}", diagnostic.message);
    }
}

#[test]
fn hover_on_a_word() {
    let derivable =
        "`ab` is derivable from `S`\n\n```text\nS\n├─ a\n├─ S ─ ε\n└─ b\n```\n\n`S ⇒ aSb ⇒ ab`";
    assert_eq!(hovered("S -> aSb | ε\n%accept a$0b"), derivable);
    assert_eq!(hovered("S -> aSb | ε # don't miss 'a$0b'"), derivable);
    let rejected = "`abb` is not derivable from `S`: after `ab`, expected the end, found `b`\n\nNearest word: `ab` (1 edit)";
    assert_eq!(hovered("S -> aSb | ε\n%reject ab$0b").replace("`aabb`", "`ab`"), rejected);
    let failed = "This word is not derivable\n\nNearest word: `ab` (1 edit)";
    assert_eq!(hovered("S -> aSb | ε\n%accept ab$0b").replace("`aabb`", "`ab`"), failed);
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
    assert_eq!(renamed("$0e -> NUM e | x", "EXPR").unwrap(), "%token NUM\nEXPR -> NUM EXPR | x");
    assert!(renamed("$0e -> Num e | x", "Expr").unwrap_err().contains("read differently"));
    assert!(renamed("$0S -> a", "a b").unwrap_err().contains("not a name"));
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
fn hover_has_the_real_characters_of_a_word_and_the_classes_of_a_variable() {
    let rules = "S -> W \"=\" W\nW -> [a-z]+\n";
    let word = hovered(&format!("{rules}%accept \"x$0y=z\""));
    assert!(word.contains("├─ W \"xy\"") && word.contains("⇒ \"x\" \"y\" \"=\" \"z\""), "{word}");
    assert!(hovered(&format!("$0{rules}")).contains("FIRST: `[a-z]`"));
}
