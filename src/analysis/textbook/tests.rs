//! Tables against the classes, and traces against the words of the language.

use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::analysis::Model;
use crate::analysis::classes::{Class, ParseTable, Subject};
use crate::grammar::{Grammar, Terminal};
use crate::support::Budget;
use crate::testing::*;

fn table(model: &Model, class: Class) -> (TableRules, ParseTable) {
    let rules = TableRules::new(model, class);
    let table = class.table(&rules.model, &mut Budget::unlimited()).unwrap();
    (rules, table)
}

fn plain_or_ebnf(rng: &mut fastrand::Rng) -> Grammar {
    if rng.bool() { random_grammar(rng) } else { random_ebnf(rng) }
}

#[test]
fn a_table_has_a_conflict_exactly_if_the_grammar_is_outside_its_class() {
    for_all(600, plain_or_ebnf, |grammar, _| {
        let model = Model::new(grammar);
        for class in Class::ALL {
            let conflicts = class.conflicts(&model, 1, &mut Budget::unlimited()).unwrap();
            assert_eq!(table(&model, class).1.conflicts() == 0, conflicts.is_empty(), "{class:?}");
        }
    });
}

#[test]
fn a_trace_accepts_exactly_the_words_of_the_language() {
    for_all(200, plain_or_ebnf, |grammar, rng| {
        let language = words_up_to(&grammar, 4).swap_remove(grammar.start().index());
        let mut words = Vec::from_iter(language.iter().take(6).cloned());
        let terminals = Vec::from_iter(grammar.terminals());
        for length in 0..=4 {
            words.push(Vec::from_iter((0..length).filter_map(|_| rng.choice(&terminals).copied())));
        }
        let model = Model::new(grammar);
        for class in Class::ALL {
            let (rules, table) = table(&model, class);
            let accepts = |word: &[Terminal], is_whole| {
                let (input, budget) = (Input { word, is_whole }, &mut Budget::unlimited());
                Trace::new(&rules.model, class, &table, input, budget).unwrap().is_accepted()
            };
            for word in &words {
                assert_eq!(accepts(word, true), language.contains(word), "{class:?} {word:?}");
                assert!(!accepts(word, false));
            }
        }
    });
}

#[test]
fn the_items_of_lalr1_are_those_of_lr1_merged_by_their_cores() {
    for_all(500, random_grammar, |grammar, _| {
        let model = Model::new(grammar);
        let merged = |class| {
            let mut states: BTreeMap<Vec<String>, BTreeSet<_>> = BTreeMap::new();
            for row in table(&model, class).1.rows {
                let Subject::State(items) = row.subject else { panic!("an LR row is a state") };
                let core = items.iter().map(|item| format!("{:?} {}", item.rule, item.dot));
                let lookaheads = items.iter().enumerate().flat_map(|(place, item)| {
                    item.lookaheads.iter().map(move |&lookahead| (place, lookahead))
                });
                states.entry(core.collect()).or_default().extend(lookaheads);
            }
            states
        };
        assert_eq!(merged(Class::Lalr1), merged(Class::Lr1));
    });
}
