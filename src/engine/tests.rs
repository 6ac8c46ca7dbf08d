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

fn by_classes(parser: &Parser, grammar: &Grammar, lattice: &Lattice) -> Result<(), Rejection> {
    let frontier =
        merged::run(&parser.trie, grammar.start(), lattice, 1 << 40, &mut Budget::unlimited());
    parser.judge(grammar.start(), lattice, frontier.unwrap().unwrap())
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
        assert_eq!(by_classes(&parser, &grammar, &lattice), verdict);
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

#[test]
fn merging_states_changes_no_verdict_on_words_that_repeat_themselves() {
    for_all(1000, random_grammar, |grammar, rng| {
        let (parser, mut form) = (parser(&grammar), vec![Symbol::from(grammar.start())]);
        for _ in 0..30 {
            let place = rng.usize(..form.len().max(1));
            let rules = form
                .get(place)
                .and_then(|symbol| symbol.variable())
                .map(|head| grammar.rules_of(head));
            if let Some(&rule) = rules.and_then(|rules| rng.choice(rules)) {
                form.splice(place..=place, grammar.body(rule).iter().copied());
            }
        }
        if rng.bool() {
            form.insert(rng.usize(..=form.len()), random_symbol(rng, &grammar));
        }
        let lattice = Lattice::line(form);
        let verdict =
            parser.recognise(grammar.start(), &lattice, &mut Budget::unlimited()).unwrap();
        assert_eq!(by_classes(&parser, &grammar, &lattice), verdict);
    });
}

#[test]
fn a_long_list_takes_about_one_step_a_terminal_and_deep_nesting_is_left_to_the_chart() {
    for (rules, text, most_steps) in [
        ("S -> aS | ", "a".repeat(10_000), 11_000),
        ("S -> Sa | S(S) | ", "a(a(a))".repeat(2000), 16_000),
        ("S -> aSb | ", "a".repeat(5000) + &"b".repeat(5000), 200_000),
    ] {
        let (grammar, budget) = (letters(rules), &mut Budget::new(most_steps));
        let lattice = Lattice::word(&spell(&grammar, &text));
        assert_eq!(
            parser(&grammar).recognise(grammar.start(), &lattice, budget),
            Ok(Ok(())),
            "{rules}"
        );
    }
}

#[test]
fn the_schedule_for_one_state_equals_the_worklist() {
    for_all(3000, random_grammar, |grammar, _| {
        let (binary, found) = (Binary::new(&grammar), ShortestWords::new(&grammar));
        let saturation = saturate(&binary, &Automaton::every_word(&grammar));
        let expected = saturation
            .labelled()
            .filter_map(|(_, label, added)| Some((label.variable()?, added.weight)));
        let lengths =
            grammar.variables().filter_map(|variable| Some((variable, found.of[variable]?.0)));
        assert_eq!(BTreeSet::from_iter(lengths), BTreeSet::from_iter(expected));
        for (index, &variable) in found.order.iter().enumerate() {
            let (length, rule) = found.of[variable].unwrap();
            assert!(grammar.variables_in(rule).all(|used| found.order[..index].contains(&used)));
            let length_of =
                |symbol: &Symbol| symbol.variable().map_or(1, |used| found.of[used].unwrap().0);
            assert_eq!(
                (grammar.head(rule), grammar.body(rule).iter().map(length_of).sum()),
                (variable, length)
            );
        }
        for rule in grammar.rules() {
            assert_eq!(
                found.is_productive[rule],
                grammar.variables_in(rule).all(|used| found.of[used].is_some())
            );
        }
    });
}
