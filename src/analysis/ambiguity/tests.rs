//! The search against counting the trees of every short word.

use super::*;
use crate::grammar::Grammar;
use crate::testing::*;

fn run(model: &Model, max_length: Option<usize>, steps: u64) -> Outcome {
    search(model, max_length, &mut Budget::new(steps), &mut |_| {})
}

fn has_two_trees(grammar: &Grammar, word: &[Terminal]) -> bool {
    count_trees(grammar, grammar.start(), word).is_none_or(|trees| trees > 1)
}

fn shortest_ambiguous(grammar: &Grammar, max_length: usize) -> Option<usize> {
    let mut words = Vec::from_iter(words_up_to(grammar, max_length).swap_remove(0));
    words.sort_by_key(Vec::len);
    words.iter().find(|word| has_two_trees(grammar, word)).map(Vec::len)
}

#[test]
fn a_bounded_search_finds_a_shortest_ambiguous_word() {
    let with_bound = |rng: &mut fastrand::Rng| match rng.usize(..4) {
        0 => (random_ebnf(rng), 3),
        _ => (random_grammar(rng), 5),
    };
    for_all(1500, with_bound, |(grammar, max_length), _| {
        let model = Model::new(grammar);
        let Model { grammar, .. } = &model;
        let expected = shortest_ambiguous(grammar, max_length);
        let outcome = run(&model, Some(max_length), u64::MAX);
        match outcome.verdict {
            Verdict::Ambiguous(found) => {
                assert_eq!(Some(found.word.len()), expected);
                let [one, other] = found.readings.each_ref().map(|Reading { rule, bounds }| {
                    assert_eq!(bounds.len(), grammar.body(*rule).len() + 1);
                    (grammar.head(*rule), bounds[0], bounds[bounds.len() - 1])
                });
                assert_eq!(one, other);
                assert_ne!(found.readings[0], found.readings[1]);
                for derivation in &found.derivations {
                    let leaves = replay(grammar, grammar.start().into(), derivation);
                    assert!(
                        leaves.into_iter().eq(found.word.iter().map(|&terminal| terminal.into()))
                    );
                }
            }
            Verdict::Unambiguous(_) => assert_eq!(expected, None),
            Verdict::Unknown(cause) => {
                assert_eq!((cause, expected, outcome.checked_length), (None, None, max_length));
            }
        }
    });
}

#[test]
fn the_search_from_conflicts_finds_only_ambiguous_words_and_misses_no_short_one() {
    for_all(1500, random_grammar, |grammar, _| {
        let model = Model::new(grammar);
        let plain = Plain::new(&model, Purpose::Trees).model;
        let budget = &mut Budget::unlimited();
        let completer = Completer::new(&plain, None, None, budget).unwrap();
        let clashes = distinct_clashes(&plain, budget).unwrap();
        let mut unifier = Unifier::new(&plain, &clashes, budget).unwrap();
        match unifier.search(&completer, 300_000, budget).unwrap() {
            Some(word) => assert!(has_two_trees(&model.grammar, &word)),
            None if clashes.iter().any(|clash| clash.other.is_none()) => {}
            None => assert_eq!(shortest_ambiguous(&model.grammar, 4), None),
        }
    });
}

#[test]
fn each_verdict_has_its_example() {
    let verdict = |text| run(&Model::new(letters(text)), None, 10_000_000).verdict;
    assert_eq!(verdict("E -> E+T | T; T -> x | (E)"), Verdict::Unambiguous(Proof::Lalr1));
    assert_eq!(verdict("S -> a | a"), Verdict::Unambiguous(Proof::Lalr1));
    assert_eq!(verdict("S -> Axy | Bxz; A -> a; B -> a"), Verdict::Unambiguous(Proof::Exhausted));
    for (text, proof) in UNAMBIGUOUS {
        assert_eq!(verdict(text), Verdict::Unambiguous(proof), "{text}");
    }
    // Each half is proved, but by another prover.
    let mixed = "S -> E=P; E -> E+T | T; T -> (E) | i; P -> aPa | bPb | ";
    assert_eq!(verdict(mixed), Verdict::Unknown(Some(GaveUp::Steps(10_000_000))));
}

const UNAMBIGUOUS: [(&str, Proof); 12] = [
    ("S -> pXm | pYn | qXn | qYm; X -> zX | z; Y -> zY | z", Proof::Lr1),
    ("S -> aSa | bSb | a | b | ", Proof::Approximation),
    ("S -> aSa | a", Proof::Approximation),
    ("S -> Ax | By; A -> Aa | a; B -> Ba | a", Proof::Approximation),
    ("S -> Abc | Bbd | S:x; A -> a; B -> a", Proof::Approximation),
    ("S -> A | B; A -> aAb | ab; B -> aBbb | abb", Proof::Approximation),
    ("S -> aSb | T; T -> aTbb | ", Proof::Approximation),
    ("S -> AT | TB; T -> aTb | ; A -> Aa | a; B -> Bb | b", Proof::Approximation),
    ("S -> aSa | bSb | aTb | bTa; T -> aT | bT | ", Proof::Approximation),
    ("S -> T | TaS; T -> aTbT | ", Proof::Noncanonical),
    ("S -> Xx | Yy; X -> X+A | A; Y -> Y+B | B; A -> (X) | i; B -> (Y) | i", Proof::Noncanonical),
    ("S -> AEx | BEy; A -> ; B -> ; E -> E+T | T; T -> (E) | i", Proof::Noncanonical),
];

/// No search for a word comes before the provers here, so they see many grammars that are ambiguous.
#[test]
fn no_prover_calls_a_grammar_unambiguous_in_which_a_word_has_two_trees() {
    let (proved, cases) = (std::cell::Cell::new([0; 3]), cases_or(600));
    let draw = |rng: &mut fastrand::Rng| match rng.usize(..6) {
        0 => random_ebnf(rng),
        1..=3 => random_grammar(rng),
        _ => {
            let grammar = letters(UNAMBIGUOUS[rng.usize(..UNAMBIGUOUS.len())].0);
            (0..rng.usize(1..=3)).fold(grammar, |grammar, _| mutated(rng, &grammar))
        }
    };
    for_all(cases, draw, |grammar, _| {
        let model = Model::new(grammar);
        let plain = Plain::new(&model, Purpose::Trees).model;
        let answers = provers::PROVERS
            .map(|(_, prover)| prover(&plain, &mut Budget::new(1_000_000)) == Ok(true));
        if !answers.contains(&true) {
            return;
        }
        proved.set(std::array::from_fn(|index| proved.get()[index] + u32::from(answers[index])));
        assert_eq!(shortest_ambiguous(&model.grammar, 3), None, "{answers:?}");
        let budget = &mut Budget::unlimited();
        let completer = Completer::new(&plain, None, None, budget).unwrap();
        let by_length = Enumeration::new(&plain, None).by_length(&completer, 30_000, budget);
        assert_eq!(by_length, Ok(None), "{answers:?}");
        let clashes = distinct_clashes(&plain, budget).unwrap();
        let from_conflicts =
            Unifier::new(&plain, &clashes, budget).unwrap().search(&completer, 100_000, budget);
        assert_eq!(from_conflicts, Ok(None), "{answers:?}");
    });
    println!("{:?} of {cases} proved", proved.get());
    assert!(proved.get().iter().all(|&count| count > cases / 4), "{proved:?}");
}

#[test]
fn an_ambiguity_far_beyond_enumeration_is_found_from_its_conflict() {
    let long = "c".repeat(40);
    let text = format!("S -> i{long}S | i{long}SeS | L; L -> aL | bL | x");
    let model = Model::new(letters(&text));
    let outcome = run(&model, None, Budget::DIRECTIVE);
    let Verdict::Ambiguous(found) = &outcome.verdict else { panic!("{outcome:?}") };
    assert_eq!(model.grammar.names(&found.word).concat(), format!("i{long}i{long}xex"));
    assert_eq!(found.readings.each_ref().map(|reading| reading.bounds[0]), [0, 0]);
    assert_eq!(outcome, run(&model, None, Budget::DIRECTIVE));
}
