//! What the tests hold the provers against.

use fastrand::Rng;

use super::alphabet::over_both_alphabets;
use super::inclusion::has_word;
use crate::analysis::Model;
use crate::analysis::generate::{Sampler, Words};
use crate::grammar::Grammar;
use crate::support::Budget;

/// One of the first 100 words of the first grammar, or of 20 random ones, that the second lacks.
pub(super) fn missing_word(grammars: [&Grammar; 2], rng: &mut Rng) -> Option<String> {
    let [inner, outer] = grammars.map(|each| Model::new(over_both_alphabets(each, grammars)));
    let (start, budget) = (inner.grammar.start(), &mut Budget::unlimited());
    let (mut in_order, sampler) = (Words::up_to(&inner, start, Some(24)), Sampler::new(&inner));
    let mut words = Vec::from_iter(std::iter::from_fn(|| in_order.next(budget).unwrap()).take(100));
    words.extend((0..20).filter_map(|_| sampler.draw(start, 20, rng, budget).unwrap()));
    let missing = words.into_iter().find(|word| !has_word(&outer, word, budget).unwrap())?;
    Some(inner.grammar.names(&missing).concat())
}
