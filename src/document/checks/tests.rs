//! Proofs against samples: every short text is scanned and parsed, and must agree with them.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};
use proptest::test_runner::{RngSeed, TestRunner};

use super::*;
use crate::analysis::proof::offending_words;
use crate::automata::{Automaton, Lattice};
use crate::document::cuts;
use crate::document::outcome::Caveat;
use crate::syntax::Code;
use crate::syntax::print::quote;
use crate::syntax::scan::ScanMode;

/// Terminals that mean something in a file, or overlap. The first two together are the third.
const FAMILIES: [[&str; 5]; 7] = [
    ["x", "y", "xy", "yx", "xx"],
    ["x", ";", "x;", ";;", ";x"],
    ["x", "/", "x/", "/x", "//"],
    ["x", "#", "x#", "#x", "y"],
    ["lamb", "da", "lambda", "\\", "x"],
    ["x", "\\", "x\\", "\\\\", "y"],
    ["x", "y", "xy", " ", "x y"],
];
const LEXICONS: [&str; 12] = [
    "",
    "",
    "",
    "",
    "%skip /[ y]/\n",
    "%skip /#x*/\n",
    "%skip /;;| /\n",
    "%token NUM /x+/\n",
    "%token NUM /[xy;]+/\n%skip /\\s+/\n",
    "%token NUM /x[ y]?/\n",
    "%token NUM /x+\\b/\n",
    "%token x\n",
];
/// `$1` and `$2` are terminals.
const PATTERNS: [&str; 7] =
    [".* $1 .*", ".* $1 $2 .*", "$1 .*", ".* $2", "(. .)*", "(~$1)*", ". . . .*"];

/// A whole file, with `%assert unambiguous` and two claims about words.
fn files() -> impl Strategy<Value = String> {
    let terminals = select(&FAMILIES[..]).prop_flat_map(|family| {
        let more = subsequence(family[3..].to_vec(), 0..=2);
        more.prop_map(move |more| [&family[..3], &more].concat())
    });
    let body = prop::collection::vec(any::<Index>(), 0..3);
    let rules = prop::collection::vec(prop::collection::vec(body, 1..5), 2);
    let notation = select(&["quoted", "quoted", "spaced", "compact"][..]);
    let scan = select(&["", "%scan characters\n", "%scan characters\n", "%scan tokens\n"][..]);
    let claims = [(); 2].map(|()| (select(&PATTERNS[..]), any::<[Index; 2]>()));
    (terminals, rules, notation, scan, select(&LEXICONS[..]), claims).prop_map(
        |(terminals, rules, notation, scan, lexicon, claims)| {
            let spell =
                |text: &str| if notation == "quoted" { quote(text) } else { text.to_owned() };
            let mut symbols = Vec::from_iter(terminals.iter().map(|text| spell(text)));
            symbols.extend([symbols[..2].join(" "), symbols[2].clone()]);
            let token =
                lexicon.strip_prefix("%token ").and_then(|rest| rest.split_whitespace().next());
            symbols.extend(token.into_iter().chain(["S", "A"]).map(str::to_owned));
            let mut file = format!("%notation {notation}\n{scan}{lexicon}");
            for (head, bodies) in ["S", "A"].iter().zip(rules) {
                let written = bodies.iter().map(|body| {
                    let body =
                        Vec::from_iter(body.iter().map(|index| index.get(&symbols).as_str()));
                    if body.is_empty() { "ε".to_owned() } else { body.join(" ") }
                });
                file += &format!("{head} -> {}\n\n", Vec::from_iter(written).join(" | "));
            }
            for (keyword, (pattern, picks)) in ["%never", "%always"].iter().zip(claims) {
                let [one, other] =
                    picks.map(|index| quote(terminals[index.index(terminals.len())]));
                file +=
                    &format!("{keyword} {}\n", pattern.replace("$1", &one).replace("$2", &other));
            }
            file + "%assert unambiguous\n"
        },
    )
}

/// The first texts made of the file's terminals and blanks, shortest first.
fn samples(snapshot: &Snapshot) -> Vec<Sample> {
    let grammar = snapshot.grammar();
    let literals =
        grammar.terminals().filter(|&terminal| !snapshot.outline.lexicon.has_pattern(terminal));
    let pieces = literals.map(|terminal| grammar.name(terminal)).chain([" ", "x"]);
    let pieces = std::collections::BTreeSet::from_iter(pieces);
    let (mut texts, mut next) = (vec![String::new()], 0);
    while texts.len() < 300 {
        let longer = Vec::from_iter(pieces.iter().map(|piece| format!("{}{piece}", texts[next])));
        texts.extend(longer);
        next += 1;
    }
    texts.into_iter().map(Sample::of_text).collect()
}

/// Whether some cut of the text is a word of `automaton`.
fn has_cut_in(lattice: &Lattice, automaton: &Automaton) -> bool {
    let mut pairs = std::collections::BTreeSet::from([(0, 0)]);
    while let Some((place, state)) = pairs.pop_first() {
        if place == lattice.end() && automaton.is_final[state as usize] {
            return true;
        }
        for hop in &lattice.hops[place as usize] {
            let edges = automaton
                .edges
                .iter()
                .filter(|edge| (edge.from, edge.symbol) == (state, hop.symbol));
            pairs.extend(edges.map(|edge| (hop.to, edge.to)));
        }
    }
    false
}

/// How often each answer came up, so that the test cannot pass for want of cases.
#[derive(Debug, Default)]
struct Tally {
    clean_despite_overlap: Cell<usize>,
    warned: Cell<usize>,
    unambiguous_despite_overlap: Cell<usize>,
    ambiguous_by_cuts: Cell<usize>,
    undecided_by_cuts: Cell<usize>,
}

fn count(cell: &Cell<usize>, happened: bool) {
    cell.set(cell.get() + usize::from(happened));
}

fn hold_against_samples(file: &str, tally: &Tally) -> Result<(), TestCaseError> {
    let snapshot = &Snapshot::new(file.to_owned());
    if snapshot.outline.fatal_problem().is_some() || snapshot.outline.is_blank {
        return Ok(());
    }
    let (model, start, budget) =
        (&snapshot.model, snapshot.grammar().start(), &mut Budget::unlimited());
    let has_overlap = cuts::overlaps(snapshot, budget).unwrap().is_some();
    let mut accepted = Vec::new();
    for sample in samples(snapshot) {
        let lattice = snapshot.scanner().scan(&sample, snapshot.scan_mode, budget).unwrap().lattice;
        if let Ok(forest) = model.parse(start, &lattice, Keep::TwoTrees, budget).unwrap() {
            accepted.push((sample, lattice, forest.is_ambiguous()));
        }
    }
    for check in &snapshot.outline.checks {
        let outcome = evaluate(snapshot, check, &mut Budget::new(400_000));
        let is_clean = outcome.status == Status::Passed && outcome.caveat.is_none();
        if let Claim::Pattern(quantifier, pattern) = &check.claim {
            let offending = offending_words(model, *quantifier, pattern, budget).unwrap();
            for (sample, lattice, _) in accepted.iter().filter(|_| is_clean) {
                prop_assert!(!has_cut_in(lattice, &offending), "{sample:?} against {}", check.text);
            }
            if let Some(Caveat { code, escape, message }) = &outcome.caveat {
                prop_assert_eq!(*code, Code::OverlappingTerminals, "{}", message);
                // In `tokens` mode the parts of the text need what the file skips between them.
                if snapshot.outline.lexicon.skips.is_empty()
                    || snapshot.scan_mode == ScanMode::Characters
                {
                    let sample = Sample::of_text(&escape.as_ref().unwrap().text);
                    let lattice = snapshot
                        .scanner()
                        .scan(&sample, snapshot.scan_mode, budget)
                        .unwrap()
                        .lattice;
                    prop_assert!(model.recognise(start, &lattice, budget).unwrap().is_ok());
                    prop_assert!(has_cut_in(&lattice, &offending));
                }
            }
            count(&tally.clean_despite_overlap, is_clean && has_overlap);
            count(&tally.warned, outcome.caveat.is_some());
        } else {
            let witness = accepted.iter().find(|(.., is_ambiguous)| *is_ambiguous);
            prop_assert!(
                witness.is_none() || !is_clean,
                "{:?}",
                witness.map(|(sample, ..)| sample)
            );
            count(&tally.unambiguous_despite_overlap, is_clean && has_overlap);
            count(&tally.ambiguous_by_cuts, outcome.message.contains("can be cut"));
            count(&tally.undecided_by_cuts, outcome.message.contains("may overlap"));
        }
    }
    Ok(())
}

#[test]
fn no_sample_contradicts_a_clean_proof() {
    let config = ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let tally = Tally::default();
    TestRunner::new(config).run(&files(), |file| hold_against_samples(&file, &tally)).unwrap();
    let answers = [
        &tally.clean_despite_overlap,
        &tally.warned,
        &tally.unambiguous_despite_overlap,
        &tally.ambiguous_by_cuts,
    ];
    assert!(answers.iter().all(|answer| answer.get() >= 10), "{tally:?}");
    assert!(
        20 * tally.undecided_by_cuts.get() <= tally.unambiguous_despite_overlap.get(),
        "{tally:?}"
    );
}

/// That of the file's only check.
#[track_caller]
fn outcome(file: &str) -> Outcome {
    let snapshot = Snapshot::new(file.to_owned());
    let [check] = &snapshot.outline.checks[..] else { panic!("{:?}", snapshot.outline.problems) };
    evaluate(&snapshot, check, &mut Budget::new(Budget::DIRECTIVE / 10))
}

#[track_caller]
fn message(file: &str) -> String {
    outcome(file).message
}

#[test]
fn a_claim_that_holds_for_want_of_words_says_so() {
    for claim in ["%never 'a' 'a'", "%always 'a' .*", "%never-text /aa/"] {
        let badge = |rules| outcome(&format!("{rules}\n{claim}")).badge();
        assert_eq!(badge("S -> 'a' Rest\nRest -> 'b'"), "✓ proved");
        assert_eq!(badge("S -> 'a' Rset\nRest -> 'b'"), "✓ holds only because there is no word");
    }
}

#[test]
fn a_conflict_of_ll1_names_the_transformation_that_takes_it_away() {
    for (rules, help) in [
        ("E -> E '+' 'n' | 'n'", Some("remove the left recursion of `E`")),
        ("A -> B 'x' | 'y'\nB -> A 'z'", Some("remove the left recursion of `A`")),
        ("T -> 'f' | 'f' '(' T ')'", Some("left-factor `T`: both alternatives begin with `\"f\"`")),
        ("S -> A 'a'\nA -> 'a' | ε", None),
        ("S -> 'a'* 'a'", None),
    ] {
        let outcome = outcome(&format!("{rules}\n%assert ll1"));
        assert_eq!((outcome.status, outcome.help.as_deref()), (Status::Failed, help), "{rules}");
    }
}

#[test]
fn ambiguity_speaks_of_texts() {
    for (rules, expected) in [
        ("S -> 'x' 'y' | 'xy'", r#"`xy` has 2 trees: it can be cut as `"xy"` or `"x" "y"`"#),
        ("%scan characters\n%token N /[0-9]+/\nS -> N N", "`000` has 2 trees: it can be cut as"),
        ("%scan tokens\n%token go\nS -> 'a' (go | 'go')", "`a go` has 2 trees"),
        ("%scan characters\n%skip /-/\nS -> 'x-y' | 'x' 'y'", "`x-y` has 2 trees"),
        ("%scan characters\nS -> 'x y' | 'x' ' ' 'y'", "`x y` has 2 trees"),
        // The first words with two cuts have only one that is a word.
        ("S -> 'a' S 'b' | 'xy' | 'a' 'a' 'a' 'x' 'y' 'b' 'b' 'b'", "`aaaxybbb` has 2 trees"),
        ("%scan tokens\nS -> 'x' 'y' | 'xy'", "proved"),
        ("%scan characters\nS -> 'x y' | 'x' 'y'", "proved"),
        ("%scan characters\n%skip /xy/\nS -> 'x' 'y' | 'xy'", "proved"),
        ("%scan characters\n%token W /[^;]+/\nS -> W ';'", "proved"),
        ("S -> 'a' S 'b' | 'ab'", "proved"),
        ("E -> E '<' 'n' | E '<<' 'n' | 'n'", "proved"),
        ("S -> 'a' 'x' 'y' S | 'b' 'xy' S | ε", "proved"),
        (
            "S -> 'p' A | 'p' B 'b'\nA -> 'a' A 'b' | 'xy'\nB -> 'a' B 'b' | 'x' 'y'",
            "each word has one tree, but terminals may overlap",
        ),
    ] {
        let message = message(&format!("{rules}\n%assert unambiguous"));
        assert!(message.starts_with(expected), "{rules}: {message}");
    }
}

#[test]
fn a_proof_about_words_tells_of_a_cut_that_escapes_it() {
    let rules = "S -> 'p' X\nX -> 'qq' | 'q' | 'r'\n";
    assert_eq!(
        message(&format!("{rules}%never .* 'q' 'q'")),
        "proved: no word of `S` matches the pattern; but the text `pqq` of the word `\"p\" \"qq\"` \
         can also be cut as `\"p\" \"q\" \"q\"`, which matches the pattern"
    );
    assert!(message(&format!("{rules}%always . .")).ends_with("which does not match the pattern"));
    for clean in ["%always 'p' .*", "%scan tokens\n%never .* 'q' 'q'", "%never(X) 'p' .*"] {
        assert!(message(&format!("{rules}{clean}")).ends_with("matches the pattern"));
        assert!(!message(&format!("{rules}{clean}")).contains("but"), "{clean}");
    }
}

#[test]
fn a_pattern_with_too_many_states_leaves_the_cuts_undecided() {
    let rules = "%scan characters\n%token T /[ab]*a[ab]{20}/\nS -> T 'a'\n";
    assert!(message(&format!("{rules}%never .")).contains("undecided whether"));
    assert!(message(&format!("{rules}%assert unambiguous")).contains("may overlap"));
}
