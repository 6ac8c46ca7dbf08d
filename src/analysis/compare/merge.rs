//! Walks through two languages in the same order, so that the first difference is a shortest one.

use super::Question;
use super::inclusion::derives;
use super::verdict::{Proof, Verdict};
use crate::analysis::Model;
use crate::analysis::generate::{MAX_LENGTH, Words};
use crate::automata::Lattice;
use crate::grammar::Terminal;
use crate::support::{Budget, GaveUp};

/// The first language's next word, which must outlast a turn that ends before the second has one.
enum Ahead {
    NotAsked,
    Word(Vec<Terminal>),
    NoMoreWords,
}

pub(super) struct Merge<'a> {
    /// The second grammar, if it need only have the words of the first.
    outer: Option<&'a Model>,
    /// `None` once the words no longer fit in memory.
    words: Option<[Words; 2]>,
    ahead: Ahead,
    pub(super) max_length: usize,
    /// The length of the longest word of either language, if it is within the bound.
    longest: Option<usize>,
    pub(super) checked_length: usize,
}

impl<'a> Merge<'a> {
    pub(super) fn new(
        models: &'a [Model; 2],
        Question { max_length, is_subset }: Question,
    ) -> Self {
        let outer = is_subset.then_some(&models[1]);
        let words =
            models.each_ref().map(|model| Words::up_to(model, model.grammar.start(), max_length));
        let max_length = max_length.unwrap_or(usize::MAX);
        let longest =
            models[..2 - usize::from(is_subset)].iter().try_fold(0, |most: usize, model| {
                let longest = model.recursion().longest(model.grammar.start())?;
                Some(
                    most.max(usize::try_from(longest).ok().filter(|&length| length <= max_length)?),
                )
            });
        Self {
            outer,
            words: Some(words),
            ahead: Ahead::NotAsked,
            max_length,
            longest,
            checked_length: 0,
        }
    }

    /// How many of the grammars a telling word may come from.
    pub(super) fn sides(&self) -> usize {
        if self.outer.is_some() { 1 } else { 2 }
    }

    /// A word of one language that is shorter than every word of the other. It takes no search.
    pub(super) fn shorter_than_all(&mut self, models: &[Model; 2]) -> Option<Verdict> {
        let lengths =
            models.each_ref().map(|model| model.facts.form_length(&[model.grammar.start().into()]));
        let only_in = usize::from(lengths[1] < lengths[0]);
        let limit = self.max_length.min(MAX_LENGTH);
        if lengths[0] == lengths[1] || only_in >= self.sides() || lengths[only_in] > limit as u64 {
            return None;
        }
        let Model { grammar, facts, .. } = &models[only_in];
        let word = facts.shortest_word(grammar, &[grammar.start().into()], limit)?.terminals;
        self.checked_length = word.len().saturating_sub(1);
        Some(Verdict::Different { word, only_in })
    }

    /// Goes on for `steps`. `None` if that gave no verdict.
    pub(super) fn run(
        &mut self,
        steps: u64,
        budget: &mut Budget,
    ) -> Result<Option<Verdict>, GaveUp> {
        let result = budget.attempt(steps, |budget| self.walk(budget))?;
        if let Err(GaveUp::Size { .. }) = result {
            self.words = None;
        }
        Ok(result.ok().flatten())
    }

    fn walk(&mut self, budget: &mut Budget) -> Result<Option<Verdict>, GaveUp> {
        let Some([first, second]) = &mut self.words else { return Ok(None) };
        loop {
            if let Ahead::NotAsked = self.ahead {
                self.ahead = first.next(budget)?.map_or(Ahead::NoMoreWords, Ahead::Word);
            }
            let other = match (self.outer, &self.ahead) {
                (None, _) => second.next(budget)?,
                (Some(outer), Ahead::Word(word)) => {
                    derives(outer, outer.grammar.start(), &Lattice::word(word), budget)?
                        .then(|| word.clone())
                }
                (Some(_), _) => None,
            };
            let words = match std::mem::replace(&mut self.ahead, Ahead::NotAsked) {
                Ahead::Word(word) => [Some(word), other],
                Ahead::NotAsked | Ahead::NoMoreWords => [None, other],
            };
            let is_same = words[0] == words[1];
            let offered =
                words.into_iter().enumerate().filter_map(|(side, word)| Some((word?, side)));
            // If they differ, the other language has gone past the lesser word, and so lacks it.
            let least =
                offered.min_by(|(one, _), (other, _)| (one.len(), one).cmp(&(other.len(), other)));
            let Some((word, only_in)) = least else { break };
            self.checked_length = word.len().saturating_sub(1);
            if !is_same {
                return Ok(Some(Verdict::Different { word, only_in }));
            }
        }
        self.checked_length = self.longest.unwrap_or(self.max_length);
        Ok(Some(self.longest.map_or(Verdict::Unknown(None), |_| Verdict::Equal(Proof::Exhausted))))
    }
}
