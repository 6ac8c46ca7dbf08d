//! Property tests on proptest: the same cases in every run, and a small one when a test fails.
//!
//! A case is drawn by a plain function from a seed, which is far quicker than a tree of strategies.
//! It shrinks by its own structure, as [`Shrink`] says.

use std::cell::Cell;
use std::fmt;

use fastrand::Rng;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};

use super::shrink::Shrink;

/// With a fixed seed, and without files of past failures.
pub(crate) fn runner(cases: u32) -> TestRunner {
    TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        max_shrink_iters: 5000,
        ..Config::default()
    })
}

/// For a test that is worth a long run: `PRESTAR_CASES` if it is set.
pub(crate) fn cases_or(usual: u32) -> u32 {
    std::env::var("PRESTAR_CASES").map_or(usual, |cases| cases.parse().expect("a number of cases"))
}

/// Checks `cases` values of `draw`. Whatever else `check` draws stays the same while one shrinks.
pub(crate) fn for_all<T: Shrink>(
    cases: u32,
    draw: impl Fn(&mut Rng) -> T,
    check: impl Fn(T, &mut Rng),
) {
    if let Err(failure) = smallest_failure(cases, draw, check) {
        panic!("{failure}");
    }
}

/// [`for_all`] for a check that draws everything itself. It can name the seed, but not shrink.
pub(crate) fn for_seeds(cases: u64, check: impl Fn(&mut Rng)) {
    for_all(cases.try_into().unwrap(), |_| (), |(), rng| check(rng));
}

fn smallest_failure<T: Shrink>(
    cases: u32,
    draw: impl Fn(&mut Rng) -> T,
    check: impl Fn(T, &mut Rng),
) -> Result<(), TestError<Case<T>>> {
    let strategy = Drawn { draw: &draw, next_seed: Cell::new(0) };
    runner(cases).run(&strategy, |mut case| {
        check(case.value, &mut case.rng);
        Ok(())
    })
}

struct Case<T> {
    seed: u64,
    value: T,
    /// As it was after drawing the value.
    rng: Rng,
}

impl<T: Shrink> fmt::Debug for Case<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "seed {} {}", self.seed, self.value.shown())
    }
}

struct Drawn<'a, T> {
    draw: &'a dyn Fn(&mut Rng) -> T,
    next_seed: Cell<u64>,
}

impl<T> fmt::Debug for Drawn<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "values from seed {}", self.next_seed.get())
    }
}

impl<T: Shrink> Strategy for Drawn<'_, T> {
    type Tree = Shrinking<T>;
    type Value = Case<T>;

    fn new_tree(&self, _: &mut TestRunner) -> NewTree<Self> {
        let seed = self.next_seed.replace(self.next_seed.get() + 1);
        let mut rng = Rng::with_seed(seed);
        let value = (self.draw)(&mut rng);
        Ok(Shrinking { failing: Case { seed, value, rng }, untried: Vec::new() })
    }
}

struct Shrinking<T> {
    /// The smallest case that is not known to pass.
    failing: Case<T>,
    /// Smaller values, of which the last is being tried.
    untried: Vec<T>,
}

impl<T: Shrink> ValueTree for Shrinking<T> {
    type Value = Case<T>;

    fn current(&self) -> Case<T> {
        let Case { seed, value, rng } = &self.failing;
        Case { seed: *seed, value: self.untried.last().unwrap_or(value).clone(), rng: rng.clone() }
    }

    /// The current value failed.
    fn simplify(&mut self) -> bool {
        self.failing = self.current();
        self.untried = self.failing.value.smaller();
        !self.untried.is_empty()
    }

    /// The current value passed.
    fn complicate(&mut self) -> bool {
        self.untried.pop();
        !self.untried.is_empty()
    }
}

#[test]
fn a_failure_shrinks_to_what_causes_it() {
    use crate::grammar::Grammar;
    for draw in [super::random_grammar, super::random_ebnf] {
        let failure = smallest_failure(100, draw, |grammar: Grammar, _| {
            let named = grammar.rules_of(grammar.start());
            assert!(named.iter().all(|&rule| grammar.body(rule).len() < 2));
        });
        let Err(TestError::Fail(_, Case { value: grammar, .. })) = failure else { panic!() };
        let named = grammar.named_variables().flat_map(|head| grammar.rules_of(head));
        assert_eq!(Vec::from_iter(named.map(|&rule| grammar.body(rule).len())), [2]);
    }
}
