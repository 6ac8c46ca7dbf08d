//! The words of a variable, one at a time: `prestar generate`.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::Snapshot;
use super::spelling::{Instance, Speller};
use crate::analysis::generate::{Cover, RandomWords, Words};
use crate::grammar::{Grammar, Terminal, Variable};
use crate::support::{Budget, GaveUp};

const DEFAULT_LIMIT: usize = 20;
/// How much longer than the shortest word a random one may be, unless a length is given.
const DEFAULT_SLACK: u64 = 20;
/// After so many repeats in a row, a random list ends.
const DRAWS_AGAIN: usize = 1000;

#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub(crate) start: Variable,
    pub(crate) max_length: Option<usize>,
    pub(crate) limit: Option<usize>,
    pub(crate) order: Order,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    ShortestFirst,
    Random {
        seed: u64,
    },
    /// Few words that together use every useful alternative.
    Covering,
}

/// Why no word will come.
pub(crate) enum Lack {
    NoWord,
    /// All are too long, and the shortest has this length.
    NoWordShorterThan(u64),
}

pub(crate) struct Generation<'a> {
    pub(crate) lack: Option<Lack>,
    /// Each word gets a copy, so that a long list does not run out.
    pub(crate) budget: Budget,
    grammar: &'a Grammar,
    /// The number of words so far that have no text.
    pub(crate) without_text: usize,
    source: Source<'a>,
    left: usize,
    /// Present if texts are wanted.
    speller: Option<Speller<'a>>,
    /// Two words may have one text, and a word that is drawn again may come out the same.
    seen: FxHashSet<Generated>,
    /// The random words so far that have more than one spelling.
    varied: Vec<Vec<Terminal>>,
    /// The last instance, while its word may have more.
    current: Option<Instance>,
    random: Option<fastrand::Rng>,
}

/// A word with a real character for each class, or one of its texts.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(untagged)]
pub(crate) enum Generated {
    Word(Word),
    Text(String),
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(transparent)]
pub(crate) struct Word {
    pub(crate) names: Vec<String>,
    #[serde(skip)]
    pub(crate) terminals: Vec<Terminal>,
}

enum Source<'a> {
    Covering(Box<Cover<'a>>),
    InOrder(Box<Words>),
    AtRandom(Box<RandomWords>),
}

impl<'a> Generation<'a> {
    /// With a `speller` it gives texts.
    pub(crate) fn new(
        snapshot: &'a Snapshot,
        request: Request,
        speller: Option<Speller<'a>>,
    ) -> Self {
        let (model, Request { start, max_length, limit, order }) = (&snapshot.model, request);
        let shortest = model.facts.shortest_length(start);
        let lack = match (shortest, max_length) {
            (None, _) => Some(Lack::NoWord),
            (Some(length), Some(bound)) if length > bound as u64 => {
                Some(Lack::NoWordShorterThan(length))
            }
            _ => None,
        };
        let source = match order {
            Order::ShortestFirst => Source::InOrder(Words::up_to(model, start, max_length).into()),
            Order::Covering => Source::Covering(Cover::new(model, start).into()),
            Order::Random { seed } => {
                let default = shortest.unwrap_or(0).saturating_add(DEFAULT_SLACK);
                let max_length = max_length.unwrap_or(default.try_into().unwrap_or(usize::MAX));
                Source::AtRandom(RandomWords::new(model, start, max_length, seed).into())
            }
        };
        let ends_by_itself =
            order == Order::Covering || (max_length.is_some() && order == Order::ShortestFirst);
        let left = limit.unwrap_or(if ends_by_itself { usize::MAX } else { DEFAULT_LIMIT });
        let random = match order {
            Order::Random { seed } => Some(fastrand::Rng::with_seed(seed)),
            Order::ShortestFirst | Order::Covering => None,
        };
        let (grammar, seen) = (snapshot.grammar(), FxHashSet::default());
        Self {
            lack,
            budget: Budget::new(Budget::COMMAND),
            grammar,
            without_text: 0,
            source,
            left,
            speller,
            seen,
            varied: Vec::new(),
            current: None,
            random,
        }
    }

    /// `None` once each word has come, and in order each of its instances.
    fn instance(&mut self, budget: &mut Budget) -> Result<Option<Instance>, GaveUp> {
        let grammar = self.grammar;
        if let Some(next) = self.current.take().and_then(|last| last.next(grammar)) {
            return Ok(Some(next));
        }
        let word = match &mut self.source {
            Source::InOrder(words) => words.next(budget)?,
            Source::Covering(words) => words.next(budget)?,
            Source::AtRandom(words) => words.next(budget)?,
        };
        let Some(word) = word else { return Ok(None) };
        let Some(random) = &mut self.random else {
            return Ok(Some(Instance::first(grammar, word)));
        };
        let varies = |&terminal: &Terminal| {
            grammar.atom(terminal).is_some()
                || (self.speller.is_some() && grammar.is_token(terminal))
        };
        self.varied.extend(word.iter().any(varies).then(|| word.clone()));
        Ok(Some(Instance::random(grammar, word, random)))
    }

    /// A few words can have many spellings, as `[a-z]{3}` has.
    fn drawn_again(&mut self) -> Option<Instance> {
        let random = self.random.as_mut()?;
        let word = random.choice(&self.varied)?.clone();
        Some(Instance::random(self.grammar, word, random))
    }

    pub(crate) fn generated(&mut self, budget: &mut Budget) -> Result<Option<Generated>, GaveUp> {
        while let Some(instance) = self.instance(budget)? {
            if let Some(new) = self.spelt(instance, budget)? {
                return Ok(Some(new));
            }
        }
        for _ in 0..DRAWS_AGAIN {
            let Some(instance) = self.drawn_again() else { break };
            if let Some(new) = self.spelt(instance, budget)? {
                return Ok(Some(new));
            }
        }
        Ok(None)
    }

    /// `None` if it has no text, or has come before.
    fn spelt(
        &mut self,
        instance: Instance,
        budget: &mut Budget,
    ) -> Result<Option<Generated>, GaveUp> {
        budget.spend(100)?;
        if let Some(speller) = &self.speller
            && !speller.has_text(&instance.word, budget)?
        {
            self.without_text += 1;
            return Ok(None);
        }
        if matches!(self.source, Source::InOrder(_)) && instance.has_atoms() {
            self.current = Some(instance.clone());
        }
        let may_repeat = self.speller.is_some() || (self.random.is_some() && instance.has_atoms());
        let generated = match &mut self.speller {
            Some(speller) => {
                speller.text(&instance, self.random.as_mut(), budget)?.map(Generated::Text)
            }
            None => Some(Generated::Word(Word {
                names: instance.names(self.grammar),
                terminals: instance.word,
            })),
        };
        self.without_text += usize::from(generated.is_none());
        Ok(generated.filter(|new| !may_repeat || self.seen.insert(new.clone())))
    }
}

impl Iterator for Generation<'_> {
    type Item = Result<Generated, GaveUp>;

    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        self.generated(&mut self.budget.clone()).transpose()
    }
}
