//! The facts, proofs and repairs against the papers' formulations and brute force.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::proof::{offending_words, shortest_within};
use super::*;
use crate::automata::{Automaton, Class, Lattice, Pattern, Quantifier};
use crate::grammar::{Grammar, Symbol, Terminal, Variable};
use crate::support::Budget;
use crate::testing::*;

fn in_pre_star(grammar: &Grammar, variable: Variable, automaton: &Automaton) -> bool {
    let saturated = naive_saturation(grammar, automaton);
    automaton.finals().any(|end| saturated.contains(&(0, variable.into(), end)))
}

fn derives(grammar: &Grammar, variable: Variable, form: &[Symbol]) -> bool {
    in_pre_star(grammar, variable, &Automaton::word(form))
}

/// `parts[0] parts[1] …`, where `None` stands for any number of `filler` symbols.
fn shape(parts: &[Option<&[Symbol]>], filler: &[Symbol]) -> Automaton {
    let mut automaton = Automaton::new(1);
    for part in parts {
        let here = automaton.states() as u32 - 1;
        automaton.is_final.extend(part.map(|_| false));
        for &symbol in part.unwrap_or(filler) {
            automaton.add(here, symbol, here + u32::from(part.is_some()));
        }
    }
    *automaton.is_final.last_mut().unwrap() = true;
    automaton
}

fn symbols(word: &[Terminal]) -> Vec<Symbol> {
    word.iter().map(|&terminal| terminal.into()).collect()
}

#[test]
fn the_linear_passes_equal_the_papers_formulations() {
    for_all(2000, random_grammar, |grammar, _| {
        let model = Model::new(grammar);
        let Model { grammar, facts, .. } = &model;
        let terminals = symbols(&Vec::from_iter(grammar.terminals()));
        let everything: Vec<Symbol> =
            grammar.variables().map(Symbol::from).chain(terminals.clone()).collect();
        let any = Some(&terminals[..]);
        let occurs = |root, variable: Variable, filler| {
            in_pre_star(grammar, root, &shape(&[None, Some(&[variable.into()]), None], filler))
        };
        let is_productive =
            |variable| in_pre_star(grammar, variable, &Automaton::every_word(grammar));
        let pumps = |variable: Variable| {
            let itself = Some(&[variable.into()][..]);
            [[None, any, itself, None], [None, itself, any, None]]
                .iter()
                .any(|parts| in_pre_star(grammar, variable, &shape(parts, &terminals)))
        };
        for variable in grammar.variables() {
            assert_eq!(facts.is_productive(variable), is_productive(variable));
            assert_eq!(facts.is_nullable(variable), derives(grammar, variable, &[]));
            assert_eq!(
                facts.is_reachable(variable),
                occurs(grammar.start(), variable, &everything)
            );
            assert_eq!(
                facts.is_useful(variable),
                is_productive(variable) && occurs(grammar.start(), variable, &terminals)
            );
            let is_infinite = grammar.variables().any(|inner| {
                is_productive(inner) && occurs(variable, inner, &terminals) && pumps(inner)
            });
            assert_eq!(model.language_of(variable) == Language::Infinite, is_infinite);
            let just_itself = naive_saturation(grammar, &Automaton::word(&[variable.into()]));
            let returns = grammar.rules_of(variable).iter().any(|&rule| {
                let step = |at: BTreeSet<u32>, &symbol| {
                    (0..2)
                        .filter(|&to| {
                            at.iter().any(|&from| just_itself.contains(&(from, symbol, to)))
                        })
                        .collect()
                };
                grammar.body(rule).iter().fold(BTreeSet::from([0]), step).contains(&1)
            });
            assert_eq!(model.cycles().group(variable).is_some(), returns);
        }
    });
}

#[test]
fn the_evidence_holds() {
    for_all(2000, random_grammar, |grammar, _| {
        let model = Model::new(grammar);
        let Model { grammar, facts, .. } = &model;
        let (words, all_shortest) = (words_up_to(grammar, 5), facts.shortest_words(grammar, 50));
        let causes = Causes::new(&model, |_| false);
        for variable in grammar.variables() {
            let lengths = || words[variable.index()].iter().map(|word| word.len() as u64);
            let shortest = facts.shortest_word(grammar, &[variable.into()], 50);
            assert_eq!(shortest, all_shortest[variable.index()]);
            assert_eq!(
                shortest.as_ref().map(|word| word.length).filter(|&length| length <= 5),
                lengths().min()
            );
            if let Some(longest) = model.recursion().longest(variable).filter(|&length| length <= 5)
            {
                assert_eq!(longest, lengths().max().unwrap_or(0));
            }
            let pump = model.recursion().pump(grammar, facts, variable, 1000);
            assert_eq!(pump.is_some(), model.language_of(variable) == Language::Infinite);
            if let Some(Pump { variable, before, after }) = pump {
                assert!(before.length + after.length > 0);
                let form =
                    [symbols(&before.terminals), vec![variable.into()], symbols(&after.terminals)];
                assert!(derives(grammar, variable, &form.concat()));
            }
            let fault = causes.blocked_by(variable);
            assert_eq!(fault.is_some(), !facts.is_productive(variable));
            assert_eq!(fault.and_then(|fault| causes.blocked_by(fault)), fault);
            assert_eq!(causes.stranded_by(variable).is_some(), !facts.is_reachable(variable));
            if facts.is_productive(variable) && facts.is_reachable(variable) {
                assert_eq!(causes.wasted_by(variable).is_some(), !facts.is_useful(variable));
            }
        }
    });
}

#[test]
fn first_follow_and_rejections_equal_their_definitions() {
    for_all(600, random_grammar, |grammar, _| {
        let model = Model::new(grammar);
        let (grammar, start) = (&model.grammar, model.grammar.start());
        let terminals = symbols(&Vec::from_iter(grammar.terminals()));
        let holds = |root, parts: &[Option<&[Symbol]>]| {
            in_pre_star(grammar, root, &shape(parts, &terminals))
        };
        let sets = FirstFollow::new(&model).tabulate(&mut Budget::unlimited()).unwrap();
        for variable in grammar.variables() {
            let first = grammar
                .terminals()
                .filter(|&terminal| holds(variable, &[Some(&[terminal.into()]), None]));
            assert_eq!(sets.first(variable), Vec::from_iter(first));
            let itself = Some(&[variable.into()][..]);
            let follow = grammar.terminals().map(Some).chain([None]).filter(|next| match next {
                _ if !model.facts.is_productive(variable) => false,
                Some(next) => holds(start, &[None, itself, Some(&[(*next).into()]), None]),
                None => holds(start, &[None, itself]),
            });
            assert_eq!(sets.follow(variable), Vec::from_iter(follow));
            let walked = FirstFollow::new(&model);
            assert_eq!(
                (walked.first(variable), walked.follow(variable)),
                (sets.first(variable), sets.follow(variable))
            );
        }
        let begins_a_word = |prefix: &[Symbol]| {
            let parts: Vec<_> = prefix.chunks(1).map(Some).chain([None]).collect();
            holds(start, &parts)
        };
        for word in all_words(grammar, 3) {
            let Err(rejection) =
                model.recognise(start, &Lattice::word(&word), &mut Budget::unlimited()).unwrap()
            else {
                continue;
            };
            let word = symbols(&word);
            let viable = (1..=word.len()).take_while(|&end| begins_a_word(&word[..end])).count();
            assert_eq!(rejection.state as usize, viable);
            let expected = grammar
                .terminals()
                .filter(|&terminal| begins_a_word(&[&word[..viable], &[terminal.into()]].concat()));
            assert_eq!(rejection.expected, Vec::from_iter(expected));
            assert_eq!(rejection.may_end, derives(grammar, start, &word[..viable]));
        }
    });
}

fn random_pattern(rng: &mut Rng, depth: usize) -> Pattern {
    let terminal = vec![Symbol::from(Terminal::new(rng.usize(..3)))];
    let parts =
        |rng: &mut Rng| (0..rng.usize(1..4)).map(|_| random_pattern(rng, depth - 1)).collect();
    match rng.usize(..if depth == 0 { 3 } else { 9 }) {
        0 => Pattern::Class(Class::OneOf(terminal)),
        1 => Pattern::Class(Class::TerminalExcept(terminal)),
        2 => Pattern::Class(Class::TerminalExcept(Vec::new())),
        3..=5 => Pattern::Sequence(parts(rng)),
        6 => Pattern::Choice(parts(rng)),
        _ => Pattern::Repeat {
            body: Box::new(random_pattern(rng, depth - 1)),
            is_optional: rng.bool(),
            is_unbounded: rng.bool(),
        },
    }
}

fn matches(pattern: &Pattern, word: &[Terminal]) -> bool {
    fn in_turn(parts: &[Pattern], word: &[Terminal]) -> bool {
        let Some((first, rest)) = parts.split_first() else { return word.is_empty() };
        (0..=word.len()).any(|cut| matches(first, &word[..cut]) && in_turn(rest, &word[cut..]))
    }
    match pattern {
        Pattern::Class(Class::OneOf(set)) => word.len() == 1 && set.contains(&word[0].into()),
        Pattern::Class(Class::TerminalExcept(set)) => {
            word.len() == 1 && !set.contains(&word[0].into())
        }
        Pattern::Sequence(parts) => in_turn(parts, word),
        Pattern::Choice(parts) => parts.iter().any(|part| matches(part, word)),
        Pattern::Repeat { body, is_optional, is_unbounded } => {
            let again = |cut| matches(body, &word[..cut]) && matches(pattern, &word[cut..]);
            (*is_optional && word.is_empty())
                || matches(body, word)
                || (*is_unbounded && (1..word.len()).any(again))
        }
    }
}

#[test]
fn counterexamples_are_shortest() {
    for_all(2000, random_grammar, |grammar, rng| {
        let model = Model::new(grammar);
        let (grammar, start) = (&model.grammar, model.grammar.start());
        let pattern = random_pattern(rng, 3);
        let words = words_up_to(grammar, 5).swap_remove(start.index());
        for (quantifier, offends) in [(Quantifier::Never, true), (Quantifier::Always, false)] {
            let budget = &mut Budget::unlimited();
            let offending = offending_words(&model, quantifier, &pattern, budget).unwrap();
            let found = shortest_within(&model, start, &offending, budget).unwrap();
            let least =
                words.iter().filter(|word| matches(&pattern, word) == offends).map(Vec::len).min();
            assert_eq!(
                found
                    .as_ref()
                    .map(|found| found.word.terminals.len())
                    .filter(|&length| length <= 5),
                least
            );
            if let Some(found) = found.filter(|found| found.word.length < 12) {
                assert_eq!(matches(&pattern, &found.word.terminals), offends);
                assert!(derives(grammar, start, &symbols(&found.word.terminals)));
                assert_eq!(found.tree.unwrap().word(), found.word.terminals);
            }
        }
    });
}

#[test]
fn repairs_are_minimal() {
    for_all(1500, random_grammar, |grammar, rng| {
        let model = Model::new(grammar);
        let (grammar, start) = (&model.grammar, model.grammar.start());
        let sample: Vec<_> = (0..rng.usize(..4)).map(|_| Terminal::new(rng.usize(..3))).collect();
        let repair = repair::nearest_word(
            &model,
            start,
            &Lattice::word(&sample),
            &[],
            &mut Budget::unlimited(),
        )
        .unwrap();
        assert_eq!(repair.is_some(), model.facts.is_productive(start));
        let Some(repair) = repair else { return };
        let word: Vec<_> = repair.word.iter().filter_map(|(symbol, _)| symbol.terminal()).collect();
        assert!(derives(grammar, start, &symbols(&word)));
        assert_eq!(strsim::generic_levenshtein(&word, &sample) as u64, repair.distance);
        for other in &words_up_to(grammar, 6)[start.index()] {
            assert!(strsim::generic_levenshtein(other, &sample) as u64 >= repair.distance);
        }
    });
}

#[test]
fn examples_25_5_and_25_6_of_the_lecture() {
    let finite = Model::new(letters("S -> AB; A -> BC | a; B -> b; C -> c"));
    assert_eq!(finite.language(), Language::Finite);
    assert_eq!(finite.recursion().longest(finite.grammar.start()), Some(3));
    let accepts = |model: &Model, word: &[Terminal]| {
        model
            .recognise(model.grammar.start(), &Lattice::word(word), &mut Budget::unlimited())
            .unwrap()
            .is_ok()
    };
    let words = all_words(&finite.grammar, 4).into_iter().filter(|word| accepts(&finite, word));
    assert_eq!(
        Vec::from_iter(words.map(|word| finite.grammar.names(&word).concat())),
        ["ab", "bcb"]
    );

    let infinite = Model::new(letters("S -> AB; A -> BS | a; B -> b; C -> c"));
    assert_eq!(infinite.language(), Language::Infinite);
    let useless =
        infinite.grammar.variables().filter(|&variable| !infinite.facts.is_useful(variable));
    assert_eq!(Vec::from_iter(useless.map(|variable| infinite.grammar.name(variable))), ["C"]);
    for m in 0..4 {
        assert!(accepts(&infinite, &spell(&infinite.grammar, &format!("{0}ab{0}", "b".repeat(m)))));
    }
}

#[test]
fn the_table_of_the_cyk_notes() {
    let model = Model::new(letters(
        "S -> TT | AC; T -> AC | DA | AB | BA; C -> XB; D -> BX; X -> TT | AB | BA; A -> a; B -> b",
    ));
    let lattice = Lattice::word(&spell(&model.grammar, "baabab"));
    let table = table::cyk_table(&model, &lattice, &mut Budget::unlimited()).unwrap();
    let cell = |from, to| {
        table.get(&(from, to)).map_or("-".to_owned(), |cell| {
            cell.iter().map(|&variable| model.grammar.name(variable)).collect()
        })
    };
    let rows = (0..6).map(|from| Vec::from_iter((from + 1..=6).map(|to| cell(from, to))).join(" "));
    assert_eq!(
        Vec::from_iter(rows),
        ["B TX - SX - SX", "A - - - -", "A TX - STX", "B TX CD", "A TX", "B"]
    );
}
