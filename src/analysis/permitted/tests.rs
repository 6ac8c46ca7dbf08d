//! Permitted trees against listing every tree of the rules and replaying each on the table.

use std::cell::Cell;
use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::analysis::ambiguity::{Verdict, search};
use crate::engine::{LrTable, TreeCount};
use crate::grammar::{Associativity, Builder, Grammar, Rule, Step, Symbol, Terminal};
use crate::testing::*;

const MAX_LENGTH: usize = 5;

/// Operators of all shapes, so that precedence has much to resolve.
fn random_operators(rng: &mut Rng) -> Grammar {
    const BODIES: [&str; 14] =
        ["SaS", "SbS", "SaS", "aS", "bS", "Sa", "Sb", "SS", "SAS", "aSbS", "A", "SaSbS", "Ac", ""];
    let bodies = Vec::from_iter((0..rng.usize(1..=3)).map(|_| BODIES[rng.usize(..BODIES.len())]));
    let inner = ["a | b", "a", "c | ", "b | c"][rng.usize(..4)];
    letters(&format!("S -> c | {}; A -> {inner}", bodies.join(" | ")))
}

fn random_with_precedence(rng: &mut Rng) -> Grammar {
    use Associativity::{Left, Nonassoc, Right, Unspecified};
    let grammar = match rng.usize(..8) {
        0 => random_ebnf(rng),
        1..4 => random_grammar(rng),
        _ => random_operators(rng),
    };
    let mut builder = Builder::with_terminals_of(&grammar);
    builder.copy_variables(&grammar);
    let kinds = [Left, Left, Right, Right, Nonassoc, Unspecified];
    let mut levels = vec![None];
    for _ in 0..3 {
        levels.push(Some(builder.precedence.add_level(kinds[rng.usize(..kinds.len())])));
    }
    for terminal in grammar.terminals() {
        if let Some(level) = levels[rng.usize(..levels.len())] {
            builder.precedence.set_terminal(terminal, level);
        }
    }
    for rule in grammar.rules() {
        builder.rule(grammar.head(rule), grammar.body(rule).iter().copied());
        if rng.usize(..4) == 0 {
            builder.precedence.set_rule(rule, levels[rng.usize(..levels.len())]);
        }
    }
    builder.finish(grammar.start(), &[])
}

/// The actions that build a tree, in order.
type Run = Vec<Step>;

struct Oracle {
    /// The rules of the table.
    grammar: Grammar,
    table: LrTable,
    words: Vec<BTreeSet<Vec<Terminal>>>,
}

impl Oracle {
    fn new(model: &Model, max_length: usize) -> Self {
        let rules = ParserGrammar::new(model, model.grammar.start());
        let table = Resolved::new(&rules, &mut Budget::unlimited()).unwrap().table(&rules);
        let grammar = rules.model.grammar.clone();
        Self { words: words_up_to(&grammar, max_length), grammar, table }
    }

    fn derives(&self, form: &[Symbol], word: &[Terminal]) -> bool {
        match *form {
            [] => word.is_empty(),
            [Symbol::Terminal(only)] => word == [only],
            [Symbol::Variable(only)] => self.words[only.index()].contains(word),
            _ => self.cuts(form, word).next().is_some(),
        }
    }

    /// Where in `word` the first symbol of `form` can end.
    fn cuts(&self, form: &[Symbol], word: &[Terminal]) -> impl Iterator<Item = usize> {
        let is_cut = |&cut: &usize| {
            self.derives(&form[..1], &word[..cut]) && self.derives(&form[1..], &word[cut..])
        };
        Vec::from_iter((0..=word.len()).filter(is_cut)).into_iter()
    }

    /// `form` must derive `word`, in finitely many ways.
    fn runs(&self, form: &[Symbol], word: &[Terminal]) -> Vec<Run> {
        let mut runs = Vec::new();
        match *form {
            [] => runs.push(Run::new()),
            [only @ Symbol::Terminal(_)] => runs.push(vec![Step::Keep(only)]),
            [Symbol::Variable(head)] => {
                for &rule in self.grammar.rules_of(head) {
                    let body = self.grammar.body(rule);
                    if self.derives(body, word) {
                        let ended = |run: Run| [run, vec![Step::Apply(rule)]].concat();
                        runs.extend(self.runs(body, word).into_iter().map(ended));
                    }
                }
            }
            _ => {
                for cut in self.cuts(form, word) {
                    let rests = self.runs(&form[1..], &word[cut..]);
                    for first in self.runs(&form[..1], &word[..cut]) {
                        runs.extend(rests.iter().map(|rest| [&first[..], rest].concat()));
                    }
                }
            }
        }
        runs
    }

    fn is_permitted(&self, run: &Run, word: &[Terminal]) -> bool {
        let (table, entry) = (&self.table, &self.table.entries[0]);
        let (mut stack, mut read) = (vec![entry.start], 0);
        for &step in run {
            let next = word.get(read).map_or(table.end, |&next| next.into());
            let symbol = match step {
                Step::Keep(symbol) => {
                    read += 1;
                    symbol
                }
                Step::Apply(rule) => {
                    let mut cell = table.reductions[stack[stack.len() - 1]].iter();
                    if !cell.any(|(ended, allowed)| *ended == rule && allowed.contains(next)) {
                        return false;
                    }
                    stack.truncate(stack.len() - self.grammar.body(rule).len());
                    self.grammar.head(rule).into()
                }
            };
            match table.moves[stack[stack.len() - 1]].iter().find(|(on, _)| *on == symbol) {
                Some(&(_, target)) => stack.push(target),
                None => return false,
            }
        }
        stack.last().copied() == entry.accepting
    }

    /// `None` if the rules give `word` too many trees to list.
    fn count(&self, word: &[Terminal]) -> Option<usize> {
        let start = self.grammar.start();
        count_trees(&self.grammar, start, word).filter(|&trees| trees <= 50)?;
        let runs = self.runs(&[start.into()], word);
        let shown = |&step: &Step| -> Option<Rule> {
            if let Step::Apply(rule) = step { self.table.rules[rule].shown_as } else { None }
        };
        let permitted = runs.iter().filter(|run| self.is_permitted(run, word));
        Some(BTreeSet::from_iter(permitted.map(|run| Vec::from_iter(run.iter().map(shown)))).len())
    }

    /// Some short words, with their permitted trees as far as those can be listed.
    fn counts(&self) -> impl Iterator<Item = (&Vec<Terminal>, usize)> {
        let mut words = Vec::from_iter(&self.words[self.grammar.start().index()]);
        words.sort_by_key(|word| word.len());
        words.into_iter().take(25).filter_map(|word| Some((word, self.count(word)?)))
    }
}

fn with_models(cases: u64, check: impl Fn(&Model, &Oracle, usize)) {
    for_seeds(cases, |rng| {
        let model = Model::new(random_with_precedence(rng));
        let has_helpers = model.grammar.variables().any(|each| model.grammar.is_helper(each));
        let max_length = if has_helpers { 3 } else { MAX_LENGTH };
        check(&model, &Oracle::new(&model, max_length), max_length);
    });
}

#[test]
fn the_forest_has_the_trees_that_the_table_builds() {
    let chosen = Cell::new(0);
    with_models(400, |model, oracle, _| {
        let (grammar, budget) = (&model.grammar, &mut Budget::unlimited());
        for (word, expected) in oracle.counts() {
            let lattice = Lattice::word(word);
            let found = forest(model, grammar.start(), &lattice, Keep::EveryTree, budget).unwrap();
            let count = found.as_ref().map(|forest| forest.count(budget).unwrap());
            assert_eq!(count, (expected > 0).then(|| TreeCount::Finite(expected.into())));
            let two = forest(model, grammar.start(), &lattice, Keep::TwoTrees, budget).unwrap();
            let Some(two) = two else { continue };
            assert_eq!(two.is_ambiguous(), expected > 1);
            for steps in two.other_derivation().unwrap().into_iter().chain(two.derivation()) {
                let leaves = replay(grammar, grammar.start().into(), &steps);
                assert!(leaves.into_iter().eq(word.iter().map(|&terminal| terminal.into())));
            }
            let all = count_trees(grammar, grammar.start(), word);
            chosen.update(|chosen| chosen + usize::from(all != Some(expected as u128)));
        }
    });
    assert!(chosen.get() > 200, "{chosen:?}");
}

#[test]
fn a_table_that_forbids_nothing_builds_every_tree() {
    for_all(300, random_grammar, |grammar, _| {
        let model = Model::new(grammar);
        let (oracle, start) = (Oracle::new(&model, 4), model.grammar.start());
        let budget = &mut Budget::unlimited();
        for word in oracle.words[start.index()].iter().take(20) {
            let lattice = Lattice::word(word);
            let built = oracle.table.parse(start, &lattice, Keep::EveryTree, budget).unwrap();
            let all = model.parse(start, &lattice, Keep::EveryTree, budget).unwrap().unwrap();
            assert_eq!(built.unwrap().count(budget), all.count(budget));
        }
    });
}

#[test]
fn verdicts_on_ambiguity_agree_with_the_permitted_trees() {
    let verdicts = [Cell::new(0), Cell::new(0)];
    with_models(400, |model, oracle, max_length| {
        let shortest = oracle.counts().find(|&(_, trees)| trees > 1).map(|(word, _)| word.len());
        match search(model, Some(max_length), &mut Budget::unlimited(), &mut |_| {}).verdict {
            Verdict::Ambiguous(found) => {
                assert!(oracle.count(&found.word).is_none_or(|trees| trees > 1));
                assert!(shortest.is_none_or(|shortest| found.word.len() <= shortest));
                verdicts[0].update(|count| count + 1);
            }
            Verdict::Unambiguous(_) => {
                assert_eq!(shortest, None);
                verdicts[1].update(|count| count + 1);
            }
            Verdict::Unknown(cause) => assert_eq!((cause, shortest), (None, None)),
        }
    });
    assert!(verdicts.iter().all(|count| count.get() > 60), "{verdicts:?}");
}
