//! Every schedule against the naive algorithm.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::automata::{Automaton, Hop, Lattice};
use crate::grammar::{Binary, Grammar, Symbol};
use crate::support::{Budget, GaveUp, Jagged};
use crate::testing::*;

fn saturate<'a>(binary: &'a Binary, automaton: &Automaton) -> Saturation<'a> {
    Saturation::new(binary, automaton, Scope::ALL, &mut Budget::unlimited()).unwrap()
}

fn parser(grammar: &Grammar) -> Parser {
    let empty = naive_saturation(grammar, &Automaton::empty_word());
    let is_nullable =
        grammar.variables().map(|variable| empty.contains(&(0, variable.into(), 0))).collect();
    Parser::new(grammar, is_nullable, |_| true)
}

fn by_bit_rows(parser: &Parser, grammar: &Grammar, lattice: &Lattice) -> Result<(), Rejection> {
    let frontier = bit_rows::run(&parser.trie, grammar.start(), lattice, &mut Budget::unlimited());
    parser.judge(grammar.start(), lattice, frontier.unwrap())
}

fn forest(
    parser: &Parser,
    grammar: &Grammar,
    lattice: &Lattice,
    keep: Keep,
) -> Result<Forest, Rejection> {
    parser.parse(grammar.start(), lattice, keep, &mut Budget::unlimited()).unwrap()
}

fn random_lattice(rng: &mut Rng, grammar: &Grammar) -> Lattice {
    let end = rng.u32(..8);
    let mut hops = Jagged::default();
    for from in 0..end {
        let row: BTreeSet<_> = (0..rng.usize(1..4))
            .map(|_| (random_symbol(rng, grammar), rng.u32(from + 1..=end.min(from + 2))))
            .collect();
        hops.push_row(row.into_iter().map(|(symbol, to)| Hop { symbol, to }));
    }
    hops.push_row([]);
    Lattice { hops }
}

fn reads(automaton: &Automaton, from: u32, form: &[Symbol], to: u32) -> bool {
    let Some((&first, rest)) = form.split_first() else { return from == to };
    let mut leaving =
        automaton.edges.iter().filter(|edge| (edge.from, edge.symbol) == (from, first));
    leaving.any(|edge| reads(automaton, edge.to, rest, to))
}

#[test]
fn figure_1_of_esparza_rossmanith_and_schwoon() {
    let grammar = letters("A -> a | BB; B -> AB | b");
    let [a, b] = [0, 1].map(|index| spell(&grammar, "ab")[index].into());
    let mut automaton = Automaton::word(&[a, b]);
    automaton.add(2, a, 1);
    let binary = Binary::new(&grammar);
    let saturation = saturate(&binary, &automaton);
    let added = saturation.labelled().filter(|(.., transition)| transition.rule().is_some());
    let added: BTreeSet<_> = added
        .map(|(_, label, added)| format!("{}{}{}", added.from, grammar.name(label), added.to))
        .collect();
    assert_eq!(Vec::from_iter(added), ["0A1", "0A2", "0B2", "1A2", "1B2", "2A1", "2A2", "2B2"]);
}

#[test]
fn the_worklist_equals_algorithm_1_and_its_reasons_hold() {
    for_all(3000, random_grammar, |grammar, rng| {
        let automaton = random_automaton(rng, &grammar);
        let binary = Binary::new(&grammar);
        let saturation = saturate(&binary, &automaton);
        let found: BTreeSet<_> =
            saturation.labelled().map(|(_, label, found)| (found.from, label, found.to)).collect();
        assert_eq!(found, naive_saturation(&grammar, &automaton));
        for (id, label, transition) in saturation.labelled().filter(|(.., found)| found.weight < 12)
        {
            let form = replay(&grammar, label, &saturation.derivation(id).unwrap());
            assert_eq!(form.len() as u64, transition.weight);
            assert_eq!(form, saturation.leaves(id, usize::MAX));
            assert!(reads(&automaton, transition.from, &form, transition.to));
            let path: Vec<_> =
                saturation.path(id).iter().filter_map(|&part| saturation.label(part)).collect();
            assert_eq!(path, transition.rule().map_or(&[][..], |rule| grammar.body(rule)));
        }
    });
}

#[test]
fn the_lattice_schedules_equal_algorithm_1() {
    for_all(6000, random_grammar, |grammar, rng| {
        let (parser, start) = (parser(&grammar), grammar.start());
        let lattice = random_lattice(rng, &grammar);
        let automaton = lattice.to_automaton();
        let verdict = parser.recognise(start, &lattice, &mut Budget::unlimited()).unwrap();
        let derives =
            naive_saturation(&grammar, &automaton).contains(&(0, start.into(), lattice.end()));
        assert_eq!(verdict.is_ok(), derives);
        assert_eq!(by_bit_rows(&parser, &grammar, &lattice), verdict);
        match forest(&parser, &grammar, &lattice, Keep::TwoTrees) {
            Err(rejection) => assert_eq!(Err(rejection), verdict),
            Ok(forest) => {
                let form = replay(&grammar, start.into(), &forest.derivation().unwrap());
                assert!(reads(&automaton, 0, &form, lattice.end()));
            }
        }
    });
}

#[test]
fn the_schedules_agree_on_words_wider_than_a_machine_word() {
    for_all(300, random_grammar, |grammar, rng| {
        let parser = parser(&grammar);
        let length = rng.usize(60..140);
        let word: Vec<_> =
            (0..length).map(|_| spell(&grammar, ["a", "a", "a", "b"][rng.usize(..4)])[0]).collect();
        for word in [&word, &vec![word[0]; length]] {
            let lattice = Lattice::word(word);
            let expected = forest(&parser, &grammar, &lattice, Keep::TwoTrees).map(drop);
            assert_eq!(by_bit_rows(&parser, &grammar, &lattice), expected);
            assert_eq!(
                parser.recognise(grammar.start(), &lattice, &mut Budget::unlimited()),
                Ok(expected)
            );
        }
    });
}

#[test]
fn tree_counts_equal_the_naive_count_and_second_trees_differ() {
    for_all(1500, random_grammar, |grammar, _| {
        let (parser, start) = (parser(&grammar), grammar.start());
        for word in words_up_to(&grammar, 5).swap_remove(start.index()).into_iter().take(12) {
            let lattice = Lattice::word(&word);
            let expected = count_trees(&grammar, start, &word);
            let every = forest(&parser, &grammar, &lattice, Keep::EveryTree).unwrap();
            let count = every.count(&mut Budget::unlimited()).unwrap();
            assert_eq!(
                count,
                expected.map_or(TreeCount::Infinite, |count| TreeCount::Finite(count.into()))
            );
            let two = forest(&parser, &grammar, &lattice, Keep::TwoTrees).unwrap();
            let (first, other) = (two.derivation().unwrap(), two.other_derivation().unwrap());
            assert_eq!(other.is_some(), expected != Some(1));
            if let Some(other) = other {
                assert_ne!(first, other);
                assert_eq!(
                    replay(&grammar, start.into(), &first),
                    replay(&grammar, start.into(), &other)
                );
            }
        }
    });
}

#[test]
fn lists_take_linear_work_and_no_stack() {
    for text in ["L -> La | a", "R -> aR | a", "R -> aR | ", "E -> TF; F -> TF | ; T -> a"] {
        let grammar = letters(text);
        let lattice = Lattice::word(&spell(&grammar, &"a".repeat(200_000)));
        let mut budget = Budget::new(200_000 * 40);
        let parsed =
            parser(&grammar).parse(grammar.start(), &lattice, Keep::EveryTree, &mut budget);
        let forest = parsed.unwrap().unwrap();
        assert_eq!(forest.count(&mut budget), Ok(TreeCount::Finite(1u8.into())));
        assert_eq!(
            replay(&grammar, grammar.start().into(), &forest.derivation().unwrap()).len(),
            200_000
        );
    }
}

#[test]
fn a_dense_chart_moves_to_bit_rows_and_a_spent_budget_gives_no_verdict() {
    let grammar = letters("S -> SS | a");
    let (parser, lattice) = (parser(&grammar), Lattice::word(&spell(&grammar, &"a".repeat(1000))));
    assert_eq!(
        parser.recognise(grammar.start(), &lattice, &mut Budget::new(2_000_000)),
        Ok(Ok(()))
    );
    assert_eq!(
        parser.recognise(grammar.start(), &lattice, &mut Budget::new(1000)),
        Err(GaveUp::Steps(1000))
    );
}
