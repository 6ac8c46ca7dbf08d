//! Which targets a form seems to lie within, going by a few of its words.
//!
//! A target that is ruled out is certainly wrong. One that is left is only a guess, to be proved.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::derivers::{Derivers, Set};
use super::joint::Joint;
use crate::analysis::generate::Sampler;
use crate::grammar::{Symbol, Terminal, Variable};
use crate::support::{Budget, GaveUp, IndexVec};

/// The most words that are kept for a variable.
const SAMPLES: usize = 10;
/// How many words of a form take a later sample for all of its variables at once.
const MIXED_WORDS: usize = 5;
/// A longer word is not worth its parse.
const MAX_LENGTH: usize = 100;

/// How far the words of a form have been tried.
#[derive(Clone, Copy)]
struct Trial {
    targets_left: Set,
    tried: usize,
}

pub(super) struct Guesses<'a> {
    derivers: Derivers<'a>,
    /// Shortest first.
    samples: IndexVec<Variable, Vec<Vec<Terminal>>>,
    trials: FxHashMap<Vec<Symbol>, Trial>,
    /// The most words that are tried for one form.
    pub(super) most_words: usize,
}

impl<'a> Guesses<'a> {
    pub(super) fn new(joint: &'a Joint, budget: &mut Budget) -> Result<Self, GaveUp> {
        budget.spend(50 * joint.model.grammar.size())?;
        let (sampler, mut rng) = (Sampler::new(&joint.model), Rng::with_seed(0));
        let variables = joint.model.grammar.variables();
        let samples = variables.map(|each| samples(joint, each, &sampler, &mut rng, budget));
        let samples = samples.collect::<Result<_, _>>()?;
        Ok(Self {
            derivers: Derivers::new(joint, budget)?,
            samples,
            trials: FxHashMap::default(),
            most_words: 64,
        })
    }

    /// Every target that `form` seems to lie within.
    pub(super) fn targets(
        &mut self,
        form: &[Symbol],
        budget: &mut Budget,
    ) -> Result<Vec<Variable>, GaveUp> {
        let is_open = |derivers: &Derivers, left| derivers.members(left).next().is_some();
        let left = self.try_while(form, is_open, budget)?;
        Ok(self.derivers.members(left).collect())
    }

    /// Those of `targets` that `form` seems to lie within.
    pub(super) fn among(
        &mut self,
        form: &[Symbol],
        targets: &[Variable],
        budget: &mut Budget,
    ) -> Result<Vec<Variable>, GaveUp> {
        let is_open = |derivers: &Derivers, left| {
            targets.iter().any(|&target| derivers.contains(left, target))
        };
        let left = self.try_while(form, is_open, budget)?;
        Ok(targets.iter().copied().filter(|&target| self.derivers.contains(left, target)).collect())
    }

    fn try_while(
        &mut self,
        form: &[Symbol],
        is_open: impl Fn(&Derivers, Set) -> bool,
        budget: &mut Budget,
    ) -> Result<Set, GaveUp> {
        budget.spend(10 + form.len())?;
        let fresh = Trial { targets_left: self.derivers.every_target, tried: 0 };
        let before = self.trials.get(form).copied().unwrap_or(fresh);
        let Trial { mut targets_left, mut tried } = before;
        let words = self.most_words.min(1 + MIXED_WORDS + form.len() * (SAMPLES - 1));
        while tried < words && is_open(&self.derivers, targets_left) {
            if let Some(word) = self.word(form, tried) {
                targets_left = self.derivers.deriving(targets_left, &word, budget)?;
            }
            tried += 1;
        }
        if tried > before.tried {
            budget.spend(20 + tried - before.tried)?;
            self.trials.insert(form.to_vec(), Trial { targets_left, tried });
        }
        Ok(targets_left)
    }

    /// A shortest word of `form`, then mixed ones, then each sample in each place by itself.
    fn word(&self, form: &[Symbol], number: usize) -> Option<Vec<Terminal>> {
        let single = number.checked_sub(1 + MIXED_WORDS);
        let varied = single.map(|single| (single % form.len(), 1 + single / form.len()));
        if let Some((place, sample)) = varied {
            self.samples[form[place].variable()?].get(sample)?;
        }
        let mut word = Vec::new();
        for (place, &symbol) in form.iter().enumerate() {
            let Symbol::Variable(variable) = symbol else {
                word.extend(symbol.terminal());
                continue;
            };
            let samples = &self.samples[variable];
            let chosen = match varied {
                Some((varied, sample)) if varied == place => sample,
                Some(_) => 0,
                None => (number + place * (number / 2)).checked_rem(samples.len().min(6))?,
            };
            word.extend(samples.get(chosen)?);
        }
        (word.len() <= MAX_LENGTH).then_some(word)
    }
}

/// A shortest word for each of the first rules of `variable`, and some random ones.
fn samples(
    joint: &Joint,
    variable: Variable,
    sampler: &Sampler,
    rng: &mut Rng,
    budget: &mut Budget,
) -> Result<Vec<Vec<Terminal>>, GaveUp> {
    let (grammar, facts) = (&joint.model.grammar, &joint.model.facts);
    let mut words = Vec::new();
    let rules =
        facts.shortest_rule(variable).into_iter().chain(grammar.rules_of(variable).iter().copied());
    for rule in rules.take(SAMPLES - 2) {
        let word = facts.shortest_word(grammar, grammar.body(rule), MAX_LENGTH);
        words.extend(
            word.filter(|word| word.is_whole() && !words.contains(&word.terminals))
                .map(|word| word.terminals),
        );
    }
    let Some(shortest) = words.first().map(Vec::len) else { return Ok(words) };
    for attempt in 0..4 * SAMPLES {
        if words.len() < SAMPLES {
            let word = sampler.draw(variable, shortest + 2 + attempt / 4, rng, budget)?;
            words.extend(word.filter(|word| !words.contains(word)));
        }
    }
    budget.spend(words.iter().map(|word| 10 + word.len()).sum())?;
    words.sort_by_key(Vec::len);
    Ok(words)
}
