//! Both conversions against running the automaton.

use std::collections::BTreeSet;

use super::*;
use crate::analysis::Model;
use crate::automata::{Acceptance, Input, Move, Pushdown};
use crate::grammar::{Grammar, Terminal};
use crate::support::{Budget, Idx, narrow};
use crate::testing::*;

fn convert(automaton: &Pushdown) -> Grammar {
    to_grammar(automaton, &mut Budget::unlimited()).unwrap().grammar
}

/// Moves such as `"0 a Z 1 XZ"`, over the inputs `a` and `b`; `-` is the empty string.
fn automaton(states: usize, moves: &[&str]) -> Pushdown {
    let numbers = |text: &str, alphabet: &str| {
        Vec::from_iter(text.chars().filter_map(|letter| alphabet.find(letter)).map(narrow))
    };
    let moves = moves.iter().map(|text| {
        let fields = Vec::from_iter(text.split(' '));
        Move {
            from: fields[0].parse().unwrap(),
            read: numbers(fields[1], "ab")
                .iter()
                .map(|&input| Terminal::new(input.index()))
                .collect(),
            pop: numbers(fields[2], "ZX"),
            to: fields[3].parse().unwrap(),
            push: numbers(fields[4], "ZX"),
        }
    });
    Pushdown {
        states: (0..states).map(|state| format!("q{state}")).collect(),
        stack_symbols: vec!["Z".into(), "X".into()],
        inputs: ["a", "b"].map(|name| Input { name: name.into(), is_token: false }).into(),
        initial_stack: vec![0],
        moves: moves.collect(),
        ..Pushdown::default()
    }
}

/// The accepted words up to a length, by every run whose stack stays within a height.
fn run(automaton: &Pushdown, max_length: usize, max_height: usize) -> BTreeSet<Vec<Terminal>> {
    let mut work = vec![(automaton.start, Vec::new(), automaton.initial_stack.clone())];
    let mut seen = rustc_hash::FxHashSet::default();
    let mut words = BTreeSet::new();
    while let Some((state, word, stack)) = work.pop() {
        for step in automaton.moves.iter().filter(|step| step.from == state) {
            if let Some(rest) = stack.strip_prefix(&step.pop[..]) {
                let next = (step.to, [&word[..], &step.read].concat(), [&step.push, rest].concat());
                if next.1.len() <= max_length
                    && next.2.len() <= max_height
                    && seen.insert(next.clone())
                {
                    work.push(next);
                }
            }
        }
        let accepts = match &automaton.acceptance {
            Acceptance::EmptyStack => stack.is_empty(),
            Acceptance::FinalState(finals) => finals.contains(&state),
        };
        words.extend(accepts.then_some(word));
    }
    words
}

/// Low stacks mostly do, and a run that needs a higher one is looked for only when it is missed.
fn assert_accepts(automaton: &Pushdown, max_length: usize, words: &BTreeSet<Vec<Terminal>>) {
    let mut runs = (6..30).map(|height| run(automaton, max_length, height));
    assert_eq!(runs.find(|found| found.is_superset(words)).as_ref(), Some(words));
}

const EXAMPLE: [&str; 5] = ["0 a Z 1 XXXZ", "1 a X 1 XXXX", "1 b X 2 -", "2 b X 2 -", "2 - Z 0 -"];

#[test]
fn andrei_and_kohs_example_has_five_variables_and_six_rules() {
    let grammar = convert(&automaton(3, &EXAMPLE));
    assert_eq!((grammar.variables().len(), grammar.rules().len()), (5, 6));
    assert_eq!(
        written(&grammar),
        "S -> q0_Z_q0; q0_Z_q0 -> a q1_X_q2 q2_X_q2 q2_X_q2 q2_Z_q0; \
         q1_X_q2 -> a q1_X_q2 q2_X_q2 q2_X_q2 q2_X_q2 | b; q2_X_q2 -> b; q2_Z_q0 -> ε"
    );
}

#[test]
fn andrei_and_kohs_three_automata_fall_into_their_classes() {
    let classes = |more: &[&str]| {
        let automaton = automaton(3, &[&EXAMPLE, more].concat());
        (automaton.is_deterministic(), automaton.is_popping_static())
    };
    assert_eq!(classes(&[]), (true, true));
    assert_eq!(classes(&["2 a X 1 -"]), (true, false));
    assert_eq!(classes(&["1 a X 2 -"]), (false, true));
}

#[test]
fn the_grammar_of_an_automaton_derives_what_it_accepts() {
    for_all(1500, random_pushdown, |automaton, _| {
        let Model { grammar, facts, .. } = Model::new(convert(&automaton));
        assert_accepts(&automaton, 4, &words_up_to(&grammar, 4)[0]);
        assert!(grammar.variables().skip(1).all(|variable| facts.is_useful(variable)));
    });
}

#[test]
fn the_automaton_of_a_grammar_accepts_what_it_derives() {
    let either = |rng: &mut fastrand::Rng| {
        if rng.bool() { random_grammar(rng) } else { random_ebnf_grammar(rng) }
    };
    for_all(300, either, |grammar, _| {
        let words = &words_up_to(&grammar, 2)[0];
        let automaton = from_grammar(&grammar);
        assert!(automaton.states.len() == 1 && automaton.is_popping_static());
        assert_accepts(&automaton, 2, words);
        assert_eq!(&words_up_to(&convert(&automaton), 2)[0], words);
    });
}

#[test]
fn determinism_is_the_absence_of_two_overlapping_moves() {
    fn overlap<T: PartialEq>(one: &[T], other: &[T]) -> bool {
        one.iter().zip(other).all(|(one, other)| one == other)
    }
    for_all(5000, random_pushdown, |automaton, _| {
        let mut pairs =
            automaton.moves.iter().flat_map(|a| automaton.moves.iter().map(move |b| (a, b)));
        let clashes = pairs.any(|(a, b)| {
            a != b && a.from == b.from && overlap(&a.read, &b.read) && overlap(&a.pop, &b.pop)
        });
        assert_eq!(automaton.is_deterministic(), !clashes);
    });
}

#[test]
fn long_pushes_are_split_where_they_would_blow_up() {
    let with_push = |length| {
        let pops = (0..16)
            .map(|number| format!("{} {} X {} -", number / 4, ["a", "b"][number % 2], number % 4));
        let moves = Vec::from_iter(pops.chain([format!("0 a Z 0 {}", "X".repeat(length))]));
        automaton(4, &Vec::from_iter(moves.iter().map(String::as_str)))
    };
    assert!(convert(&with_push(40)).size() < 10_000);
    let grammar = convert(&with_push(5));
    assert!(grammar.find_variable("q0_Z_part").is_some());
    let words = &words_up_to(&grammar, 6)[0];
    assert_accepts(&with_push(5), 6, words);
    // Each letter can be read by two moves.
    assert_eq!(count_trees(&grammar, grammar.start(), words.first().unwrap()), Some(32));
}
