//! The pages, read as their text.

use serde_json::{Value, json};

use super::page::{Block, Link};
use super::*;
use crate::document::compare::Compared;
use crate::formats::FileFormat;
use crate::ide::text::{Text, Units};
use crate::syntax::Code;

const SUMS: &str = "E -> E + E | id\n%accept id + id\n";

fn page_of(snapshot: &Snapshot, other: &str, question: Value) -> Result<Page, String> {
    let (text, cancel) = (Text::new(snapshot.text(), Units::Utf16), Cancel::default());
    let other = Snapshot::new(other.to_owned());
    let files =
        [Compared { name: "a.cfg", snapshot }, Compared { name: "b.cfg", snapshot: &other }];
    let budget = Budget::new(Budget::DIRECTIVE / 10);
    let search = Search { budget, progress: &mut |_| {}, files: Some(files) };
    let author = Author { snapshot, text: Some(&text), cancel: &cancel };
    answer(author, &serde_json::from_value(question).unwrap(), 0, search, &Default::default())
}

fn text(grammar: &str, question: Value) -> PageText {
    PageText::new(page_of(&Snapshot::new(grammar.to_owned()), "", question).unwrap(), None)
}

fn shown(grammar: &str, question: Value) -> String {
    text(grammar, question).lines.join("\n")
}

/// The link under the first `wanted` of a page that has one.
fn link(text: &PageText, wanted: &str) -> Link {
    let marks =
        text.marks.iter().filter(|mark| text.lines[mark.line][mark.start..mark.end] == *wanted);
    marks.filter_map(|mark| mark.link.clone()).next().expect(wanted)
}

#[track_caller]
fn has(page: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(page.contains(part), "{page}\nlacks\n{part}"));
}

#[test]
fn variables_have_their_sets_and_link_to_their_rules() {
    let page = text("S -> A b\nA -> a A | ε\nU -> u\n", json!({"view": "variables"}));
    let expected = [
        "Variable  Facts                FIRST  FOLLOW",
        "S         infinite             b a    ⊣",
        "A         nullable, infinite   a      b",
        "U         unreachable, finite  u",
    ];
    assert_eq!(page.lines[..4], expected);
    assert_eq!(link(&page, "A"), Link::Place { line: 1, character: 0 });
}

#[test]
fn a_long_list_is_filtered_or_continued() {
    let grammar = String::from_iter((0..30).map(|n| format!("V{n} -> \"a\" V{}\n", n + 1)));
    let page = text(&grammar, json!({"view": "variables", "limit": 2}));
    has(&page.lines.join("\n"), &["2 of 31 variables"]);
    assert_eq!(link(&page, "[Show more]"), Link::More { limit: 8 });
    let page = shown(&grammar, json!({"view": "diagrams", "filter": "v2", "limit": 2}));
    has(&page, &["V2 → \"a\" V3\n\nV20 → ", "2 of 11 rules"]);
}

#[test]
fn a_word_with_two_trees_says_so() {
    let page = shown(SUMS, json!({"view": "word", "word": "id + id + id"}));
    has(&page, &["! ‘id + id + id’ is derivable from ‘E’, with 2 trees", "[Keep as %accept]"]);
    has(&page, &["⇒ E + E + E", "Rightmost, of the second tree", "q0 ─E→ q5  E → E + E", "✓ E"]);
}

#[test]
fn a_rejected_word_links_to_the_nearest() {
    let page = text("S -> aSb | c\n", json!({"view": "word", "word": "aacbbb"}));
    has(&page.lines.join("\n"), &["✗ ‘aacbbb’ is not derivable", "[Keep as %reject]", "(1 edit)"]);
    let mut links = page.marks.iter().filter_map(|mark| mark.link.as_ref());
    let is_near = |word: &str| ["aacbb", "aaacbbb"].contains(&word);
    assert!(links.any(|link| matches!(link, Link::Word { word, .. } if is_near(word))));
}

#[test]
fn without_a_word_a_sample_is_taken() {
    let page = page_of(&Snapshot::new(SUMS.to_owned()), "", json!({"view": "word"})).unwrap();
    assert_eq!(page.word.as_deref(), Some("id + id"));
    assert_eq!(link(&PageText::new(page, None), "sample"), Link::Place { line: 1, character: 0 });
}

#[test]
fn each_step_of_a_saturation_rests_on_a_path_of_earlier_ones() {
    let abnf = include_str!("../../../examples/notes.abnf");
    let cases = [
        (FileFormat::Cfg, "S -> aSb | SS | ε\n", "abaabb", true),
        (FileFormat::Cfg, "S -> aSb | SS | ε\n", "abb", false),
        (FileFormat::Cfg, "S -> (\"a\" | \"ab\" | B)*\nB -> \"b\"?\n", "abab", true),
        (FileFormat::Abnf, abnf, "k = -12\n", true),
    ];
    for (format, grammar, word, is_derivable) in cases {
        let snapshot = Snapshot::open(format, grammar.to_owned());
        let page = page_of(&snapshot, "", json!({"view": "word", "word": word})).unwrap();
        let mut blocks = page.sections.iter().flat_map(|section| &section.blocks);
        let Some(Block::Saturation(found)) = blocks.find(|it| matches!(it, Block::Saturation(_)))
        else {
            panic!("{word} has no automaton")
        };
        let all = &found.transitions;
        for (index, added) in all.iter().enumerate().filter(|(_, each)| each.rule.is_some()) {
            let mut state = added.from;
            for &hop in &added.path {
                assert!(hop < index && all[hop].from == state && all[hop].needed >= added.needed);
                state = all[hop].to;
            }
            assert_eq!(state, added.to);
        }
        assert_eq!(all.iter().any(|each| each.needed), is_derivable);
    }
}

#[test]
fn classes_link_their_conflicts_to_the_rules() {
    let page = text("S -> Ab\n  | Ac\nA -> a\n", json!({"view": "classes"}));
    has(&page.lines.join("\n"), &["LL(1)    ✗ 1 conflict", "LR(0)    ✓ yes", "LR(1)    ✓ yes"]);
    assert_eq!(link(&page, "‘Ac’"), Link::Place { line: 1, character: 4 });
}

#[test]
fn a_table_has_its_conflicts_its_states_and_a_trace() {
    let page = text(SUMS, json!({"view": "table", "parser": "slr1", "word": "id + id + id"}));
    let parts =
        ["✗ SLR(1) table: 5 states, 1 conflict", "State 4 on ‘+’: shift 3, or reduce ‘E → E + E’"];
    has(&page.lines.join("\n"), &parts);
    has(
        &page.lines.join("\n"),
        &["✓ ‘id + id + id’ is accepted", "E → E · + E", "At a step with !"],
    );
    assert_eq!(link(&page, "r2"), Link::Place { line: 0, character: 13 });
    let one_state = shown(SUMS, json!({"view": "table", "parser": "slr1", "filter": "4"}));
    assert!(one_state.contains("E → E + E ·") && !one_state.contains("E → · id"), "{one_state}");
}

#[test]
fn a_wide_table_is_a_list_with_the_rows_of_the_trace() {
    let keywords = Vec::from_iter((0..100).map(|n| format!("\"k{n}\" V{n}"))).join(" | ");
    let rules = String::from_iter((0..100).map(|n| format!("V{n} -> \"v\"\n")));
    let page =
        shown(&format!("S -> {keywords}\n{rules}"), json!({"view": "table", "word": "k99 v"}));
    has(&page, &["k99  S → k99 V99", "and 88 more", "v  V99 → v", "60 of 101 rows"]);
}

#[test]
fn generated_words_are_texts_that_can_be_tested() {
    let grammar = include_str!("../../../examples/arithmetic.cfg");
    for order in ["shortest", "random", "covering"] {
        let page = text(grammar, json!({"view": "words", "order": order, "limit": 4}));
        let words = Vec::from_iter(page.marks.iter().filter_map(|mark| match &mark.link {
            Some(Link::Word { word, .. }) => Some(word),
            _ => None,
        }));
        assert!(!words.is_empty());
        for word in words {
            has(&shown(grammar, json!({"view": "word", "word": word})), &["’ is derivable"]);
        }
    }
    assert_eq!(shown("S -> a | ε\n", json!({"view": "words"})), "- ε\n- a\n\nThese are all.");
}

#[test]
fn searches_show_their_trees() {
    let page = text(SUMS, json!({"view": "ambiguity"}));
    has(&page.lines.join("\n"), &["✗ Ambiguous: ‘id + id + id’ has 2 trees", "├─ E ─ id"]);
    let word = Link::Word { word: "id + id + id".to_owned(), form: false };
    assert_eq!(link(&page, "[Try this word]"), word);

    let compared = |other| {
        let page =
            page_of(&Snapshot::new("S -> aS | ε\n".to_owned()), other, json!({"view": "compare"}));
        page.map(|page| PageText::new(page, None).lines.join("\n"))
    };
    has(&compared("T -> Ta | ε\n").unwrap(), &["✓ Equal: proved"]);
    has(
        &compared("T -> aT | a\n").unwrap(),
        &["✗ Different", "In a.cfg\nS ─ ε", "In b.cfg\n‘ε’ is not"],
    );
    has(&compared("T -> (\"a\"\n").unwrap_err(), &["b.cfg has a syntax error"]);
}

#[test]
fn two_trees_that_are_too_wide_for_one_picture_have_one_each() {
    let pictures = |terms: usize| {
        let word = vec!["id"; terms].join(" + ");
        let page =
            page_of(&Snapshot::new(SUMS.to_owned()), "", json!({"view": "word", "word": word}));
        let blocks = page.unwrap().sections.into_iter().flat_map(|section| section.blocks);
        Vec::from_iter(blocks.filter_map(|block| match block {
            Block::Picture(picture) => Some(picture.svg.matches("data-highlight=").count()),
            _ => None,
        }))
    };
    assert_eq!(pictures(3), [2]);
    assert_eq!(pictures(9), [1, 1]);
}

#[test]
fn a_syntax_error_is_told_with_each_page() {
    has(
        &shown("S -> \"a\" T\nT -> \"b\" | (\n", json!({"view": "facts"})),
        &["has a syntax error"],
    );
}

#[test]
fn every_code_is_explained_without_markdown_left_over() {
    for code in Code::all() {
        let page = shown("", json!({"view": "explain", "code": code.name()}));
        assert!(page.starts_with(code.name()) && page.lines().count() > 1, "{page}");
        assert!(!page.contains("```") && !page.contains("|---") && !page.contains("]("), "{page}");
    }
}

#[test]
fn prose_is_wrapped_and_loses_nothing() {
    let snapshot = Snapshot::new(SUMS.to_owned());
    for view in ["facts", "classes", "ambiguity"] {
        let lines = |room| {
            PageText::new(page_of(&snapshot, "", json!({"view": view})).unwrap(), room).lines
        };
        let words = |lines: Vec<String>| String::from_iter(lines.concat().split_whitespace());
        assert!(lines(Some(44)).iter().all(|line| line.chars().count() <= 44), "{view}");
        assert_eq!(words(lines(Some(44))), words(lines(None)));
    }
}
