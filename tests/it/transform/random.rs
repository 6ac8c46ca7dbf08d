//! Random grammar files.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Runs `check` on the same `cases` values each time, and shrinks one on which it panics.
pub fn for_all<S: Strategy>(cases: u32, values: S, check: impl Fn(S::Value)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&values, |value| {
        check(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// Rules for `S` and `A`, whose bodies are `item`s with a `gap` between them.
pub fn rules(
    item: impl Strategy<Value = String>,
    gap: &'static str,
) -> impl Strategy<Value = String> {
    let body = vec(item, 0..4)
        .prop_map(move |items| if items.is_empty() { "ε".to_owned() } else { items.join(gap) });
    vec(vec(body, 1..3).prop_map(|bodies| bodies.join(" | ")), 2)
        .prop_map(|bodies| format!("S -> {}\nA -> {}\n", bodies[0], bodies[1]))
}

/// One of the `terminals`, or now and then a variable.
pub fn symbol(terminals: &[&str]) -> impl Strategy<Value = String> + use<> {
    let terminals = Vec::from_iter(terminals.iter().map(|&terminal| terminal.to_owned()));
    prop_oneof![5 => select(terminals), 1 => select(vec!["A", "A", "S"]).prop_map(String::from)]
}

/// In `quoted` notation, with nested EBNF.
pub fn ebnf_grammar(terminals: &[&str]) -> impl Strategy<Value = String> + use<> {
    let item = symbol(terminals).prop_recursive(2, 4, 2, |inner| {
        let sequence = vec(inner.clone(), 1..3).prop_map(|items| items.join(" "));
        let group = vec(sequence, 1..3).prop_map(|choices| format!("({})", choices.join(" | ")));
        let operator = select(vec!["", "?", "*", "+"]);
        prop_oneof![
            (group, operator.clone()).prop_map(|(group, operator)| group + operator),
            (inner, operator).prop_map(|(item, operator)| format!("({item}){operator}")),
        ]
    });
    rules(item, " ").prop_map(|rules| format!("%notation quoted\n{rules}"))
}
