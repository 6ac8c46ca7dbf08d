//! The words of a variable, one at a time: `prestar generate`.

use super::Snapshot;
use super::json::Names;
use crate::analysis::generate::{RandomWords, Words};
use crate::grammar::{Grammar, Terminal, Variable};
use crate::support::{Budget, GaveUp};

const DEFAULT_LIMIT: usize = 20;
/// How much longer than the shortest word a random one may be, unless a length is given.
const DEFAULT_SLACK: u64 = 20;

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
    Random { seed: u64 },
}

/// Why no word will come.
pub(crate) enum Lack {
    NoWord,
    /// All are too long, and the shortest has this length.
    NoWordShorterThan(u64),
}

pub(crate) struct Generation<'a> {
    pub(crate) lack: Option<Lack>,
    grammar: &'a Grammar,
    source: Source,
    left: usize,
}

enum Source {
    InOrder(Box<Words>),
    AtRandom(Box<RandomWords>),
}

impl<'a> Generation<'a> {
    pub(crate) fn new(snapshot: &'a Snapshot, request: Request) -> Self {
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
            Order::Random { seed } => {
                let default = shortest.unwrap_or(0).saturating_add(DEFAULT_SLACK);
                let max_length = max_length.unwrap_or(default.try_into().unwrap_or(usize::MAX));
                Source::AtRandom(RandomWords::new(model, start, max_length, seed).into())
            }
        };
        let ends_by_itself = max_length.is_some() && order == Order::ShortestFirst;
        let left = limit.unwrap_or(if ends_by_itself { usize::MAX } else { DEFAULT_LIMIT });
        Self { lack, grammar: snapshot.grammar(), source, left }
    }
}

/// Each word has a budget of its own, so that a long list does not run out.
impl<'a> Iterator for Generation<'a> {
    type Item = Result<Names<'a, Terminal>, GaveUp>;

    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        let mut budget = Budget::new(Budget::COMMAND);
        let word = match &mut self.source {
            Source::InOrder(words) => words.next(&mut budget),
            Source::AtRandom(words) => words.next(&mut budget),
        };
        Some(word.transpose()?.map(|word| Names::new(self.grammar, word)))
    }
}
