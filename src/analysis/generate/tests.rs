//! Generation against the naive fixed point, and on grammars of extreme shape.

use std::collections::BTreeSet;

use super::*;
use crate::analysis::Model;
use crate::automata::Lattice;
use crate::grammar::{Builder, Grammar, Rule, Symbol, Terminal};
use crate::support::{Budget, GaveUp};
use crate::testing::*;

fn drain(mut next: impl FnMut() -> Result<Option<Vec<Terminal>>, GaveUp>) -> Vec<Vec<Terminal>> {
    std::iter::from_fn(|| next().unwrap()).collect()
}

fn in_order(words: &BTreeSet<Vec<Terminal>>) -> Vec<Vec<Terminal>> {
    let mut words = Vec::from_iter(words.iter().cloned());
    words.sort_by_key(Vec::len);
    words
}

/// `levels` variables, each with the bodies made of the next one and `a`, and a last one for `a`.
fn tower(levels: usize, bodies: impl Fn(Symbol, Symbol) -> Vec<Vec<Symbol>>) -> Grammar {
    let mut builder = Builder::default();
    let a = builder.literal("a").into();
    let variables: Vec<_> =
        (0..=levels).map(|level| builder.variable(&format!("A{level}"))).collect();
    for pair in variables.windows(2) {
        for body in bodies(pair[1].into(), a) {
            builder.rule(pair[0], body);
        }
    }
    builder.rule(variables[levels], [a]);
    builder.finish(variables[0], &[])
}

#[test]
fn every_variable_gives_its_words_once_and_in_order() {
    for_all(1500, random_grammar, |grammar, rng| {
        let model = Model::new(grammar);
        let max_length = rng.usize(..6);
        let expected = words_up_to(&model.grammar, max_length);
        for variable in model.grammar.variables() {
            let expected = in_order(&expected[variable.index()]);
            let mut bounded = Words::up_to(&model, variable, Some(max_length));
            assert_eq!(drain(|| bounded.next(&mut Budget::unlimited())), expected);
            let mut endless = Words::new(&model, variable);
            let mut next = || endless.next(&mut Budget::unlimited());
            assert_eq!(drain(|| Ok(next()?.filter(|word| word.len() <= max_length))), expected);
        }
    });
}

#[test]
fn words_longer_than_their_keys_keep_their_order() {
    for_all(400, random_grammar, |small, _| {
        // Each terminal becomes a run of 30 that differs from the others only at its end.
        let mut builder = Builder::with_terminals_of(&small);
        let stretch = |terminal| std::iter::repeat_n(Terminal::new(0), 29).chain([terminal]);
        for variable in small.variables() {
            builder.variable(small.name(variable));
        }
        for rule in small.rules() {
            let body = small.body(rule).iter().flat_map(|&symbol| match symbol {
                Symbol::Terminal(terminal) => stretch(terminal).map(Symbol::from).collect(),
                Symbol::Variable(_) => vec![symbol],
            });
            builder.rule(small.head(rule), body);
        }
        let model = Model::new(builder.finish(small.start(), &[]));
        let mut words = Words::up_to(&model, small.start(), Some(5 * 30));
        let expected: Vec<Vec<Terminal>> = in_order(&words_up_to(&small, 5)[0])
            .into_iter()
            .map(|word| word.into_iter().flat_map(stretch).collect())
            .collect();
        assert_eq!(drain(|| words.next(&mut Budget::unlimited())), expected);
    });
}

#[test]
fn a_call_that_ran_out_of_steps_can_be_repeated() {
    for_all(300, random_grammar, |grammar, _| {
        let model = Model::new(grammar);
        let mut words = Words::up_to(&model, model.grammar.start(), Some(4));
        let found = drain(|| {
            let mut attempts = (0..).map(|steps| words.next(&mut Budget::new(steps)));
            attempts.find(Result::is_ok).unwrap()
        });
        assert_eq!(found, in_order(&words_up_to(&model.grammar, 4)[0]));
    });
}

#[test]
fn random_words_are_all_the_words_within_the_bound() {
    for_all(500, random_grammar, |grammar, rng| {
        let model = Model::new(grammar);
        let (start, max_length, seed) = (model.grammar.start(), rng.usize(..5), rng.u64(..));
        let run = || {
            let mut words = RandomWords::new(&model, start, max_length, seed);
            drain(|| words.next(&mut Budget::unlimited()))
        };
        let mut found = run();
        assert_eq!(found, run());
        found.sort();
        assert_eq!(found, Vec::from_iter(words_up_to(&model.grammar, max_length).swap_remove(0)));
    });
}

#[test]
fn draws_reach_every_length_up_to_the_bound() {
    let model = Model::new(letters("S -> aSb | SS | "));
    let (sampler, mut rng) = (Sampler::new(&model), fastrand::Rng::with_seed(0));
    let mut draw = || sampler.draw(model.grammar.start(), 30, &mut rng, &mut Budget::unlimited());
    let lengths: BTreeSet<usize> = (0..2000).map(|_| draw().unwrap().unwrap().len()).collect();
    assert_eq!(lengths, (0..=30).step_by(2).collect());
}

#[test]
fn a_word_too_long_to_spell_gives_up_after_the_shorter_ones() {
    let too_long = Err(GaveUp::Size { what: "terminals in a word", limit: MAX_LENGTH });
    let budget = &mut Budget::new(100_000);
    let model = Model::new(tower(200, |next, _| vec![vec![next, next]]));
    let start = model.grammar.start();
    assert_eq!(Words::new(&model, start).next(budget), too_long);
    assert_eq!(Words::up_to(&model, start, Some(1000)).next(budget), Ok(None));
    assert_eq!(RandomWords::new(&model, start, usize::MAX, 0).next(budget), too_long);
}

#[test]
fn long_chains_cost_linear_time() {
    for grammar in [
        tower(100_000, |next, a| vec![vec![a, next]]),
        tower(100_000, |next, a| vec![vec![next, a], vec![next, a, a]]),
    ] {
        let model = Model::new(grammar);
        let (start, budget) = (model.grammar.start(), &mut Budget::new(20_000_000));
        assert_eq!(Words::new(&model, start).next(budget).unwrap().unwrap().len(), 100_001);
        let random = RandomWords::new(&model, start, 100_001, 0).next(budget);
        assert_eq!(random.unwrap().unwrap().len(), 100_001);
    }
}

/// The same rules, each with a terminal of its own at its end, so that a word tells its rules.
fn marked(grammar: &Grammar) -> (Grammar, Vec<Terminal>) {
    let mut builder = Builder::default();
    for terminal in grammar.terminals() {
        builder.literal(grammar.name(terminal));
    }
    builder.copy_variables(grammar);
    let marks = grammar.rules().map(|rule| {
        let mark = builder.literal(&format!("#{}", rule.index()));
        builder.rule(grammar.head(rule), grammar.body(rule).iter().copied().chain([mark.into()]));
        mark
    });
    let marks = marks.collect();
    (builder.finish(grammar.start(), &[]), marks)
}

fn cover(model: &Model) -> Vec<Vec<Terminal>> {
    let mut cover = Cover::new(model, model.grammar.start());
    drain(|| cover.next(&mut Budget::unlimited()))
}

/// Whether one of `words` has a tree with `rule`: it is a word of a second copy of the rules, which leads
/// down to that rule.
fn can_use(grammar: &Grammar, rule: Rule, words: &[Vec<Terminal>]) -> bool {
    let mut builder = Builder::default();
    for terminal in grammar.terminals() {
        builder.literal(grammar.name(terminal));
    }
    builder.copy_variables(grammar);
    let above = grammar.variables().map(|each| builder.variable(&format!("#{}", each.index())));
    let above = Vec::from_iter(above);
    for each in grammar.rules() {
        let (head, body) = (grammar.head(each), grammar.body(each));
        builder.rule(head, body.iter().copied());
        if each == rule {
            builder.rule(above[head.index()], body.iter().copied());
        }
        for (place, symbol) in body.iter().enumerate() {
            let Some(variable) = symbol.variable() else { continue };
            let mut body = body.to_vec();
            body[place] = above[variable.index()].into();
            builder.rule(above[head.index()], body);
        }
    }
    let model = Model::new(builder.finish(above[grammar.start().index()], &[]));
    words.iter().any(|word| derives(&model, word))
}

fn derives(model: &Model, word: &[Terminal]) -> bool {
    let lattice = Lattice::word(word);
    model.recognise(model.grammar.start(), &lattice, &mut Budget::unlimited()).unwrap().is_ok()
}

#[test]
fn a_cover_uses_every_useful_rule() {
    for_all(600, random_grammar, |grammar, _| {
        let (with_marks, marks) = marked(&grammar.with_one_entry());
        let (model, with_marks) = (Model::new(grammar.with_one_entry()), Model::new(with_marks));
        let Model { grammar, facts, .. } = &model;
        let is_useful =
            |&rule: &Rule| facts.is_useful(grammar.head(rule)) && facts.is_productive_rule(rule);
        let useful = Vec::from_iter(grammar.rules().filter(is_useful));
        let (words, marked_words) = (cover(&model), cover(&with_marks));
        assert!(words.len() <= useful.len());
        assert!(words.iter().all(|word| derives(&model, word)));
        assert!(marked_words.iter().all(|word| derives(&with_marks, word)));
        for rule in useful {
            assert!(can_use(grammar, rule, &words));
            assert!(marked_words.iter().any(|word| word.contains(&marks[rule.index()])));
        }
    });
}

#[test]
fn a_cover_of_a_long_chain_takes_few_steps() {
    let model = Model::new(tower(15_000, |next, a| vec![vec![a, a], vec![next]]));
    let (mut cover, mut budget) = (Cover::new(&model, model.grammar.start()), Budget::new(1 << 20));
    assert_eq!(Vec::from_iter(drain(|| cover.next(&mut budget)).iter().map(Vec::len)), [2, 1]);
}

#[test]
fn a_cover_reaches_rules_far_below_the_start() {
    let chain = tower(60, |next, a| vec![vec![a], vec![a, next, a]]);
    let lengths = BTreeSet::from_iter(cover(&Model::new(chain)).iter().map(Vec::len));
    assert_eq!(lengths, (0..=60).map(|level| 2 * level + 1).collect());
}

#[test]
fn a_cover_gives_up_on_exponential_words() {
    let model = Model::new(tower(100, |next, _| vec![vec![next, next]]));
    let word = Cover::new(&model, model.grammar.start()).next(&mut Budget::unlimited());
    assert_eq!(word, Err(GaveUp::Size { what: "terminals in a word", limit: MAX_LENGTH }));
}
