//! The searches that go through words in order. Generation itself notices a second tree, when it
//! merges equal words, so a word is parsed only to ask what precedence leaves of its trees.

use std::collections::VecDeque;

use super::completer::Completer;
use crate::analysis::Model;
use crate::analysis::generate::Streams;
use crate::grammar::{Symbol, Terminal, Variable};
use crate::support::{Budget, GaveUp};

/// Why no more words will come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// Every word within the bound has been tried.
    LastWord,
    Limit(GaveUp),
}

pub(super) struct Enumeration {
    streams: Result<Streams, Ending>,
    start: Variable,
    /// The length of the longest word within the bound, and whether no word lies beyond it.
    last_length: usize,
    is_whole_language: bool,
    /// How many words of the start variable are known to have one tree.
    cleared: usize,
    checked_length: usize,
    /// The variables that have more words, each with the rank of the next.
    turns: VecDeque<(Variable, usize)>,
}

impl Enumeration {
    pub(super) fn new(plain: &Model, max_length: Option<usize>) -> Self {
        let grammar = &plain.grammar;
        let longest = plain.recursion().longest(grammar.start());
        let longest = longest.map(|length| usize::try_from(length).unwrap_or(usize::MAX));
        let bound = max_length.unwrap_or(usize::MAX);
        Self {
            streams: Ok(Streams::new(plain, max_length)),
            start: grammar.start(),
            last_length: longest.unwrap_or(bound).min(bound),
            is_whole_language: longest.is_some_and(|longest| longest <= bound),
            cleared: 0,
            checked_length: 0,
            turns: grammar.variables().map(|variable| (variable, 0)).collect(),
        }
    }

    pub(super) fn checked_length(&self) -> usize {
        self.checked_length
    }

    pub(super) fn ending(&self) -> Option<Ending> {
        self.streams.as_ref().err().copied()
    }

    pub(super) fn has_tried_every_word(&self) -> bool {
        self.is_whole_language && self.ending() == Some(Ending::LastWord)
    }

    /// Goes on through the words of the start variable. A word found so is a shortest one.
    pub(super) fn by_length(
        &mut self,
        completer: &Completer,
        steps: u64,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, GaveUp> {
        let Ok(streams) = &mut self.streams else { return Ok(None) };
        let result = budget.attempt(steps, |budget| {
            while let Some(word) = streams.word(self.start, self.cleared, budget)? {
                self.checked_length = streams.length(word).saturating_sub(1);
                if word.is_ambiguous {
                    let word = streams.spell(word);
                    if completer.stays_ambiguous(&word, budget)? {
                        return Ok(Some(word));
                    }
                }
                self.cleared += 1;
            }
            self.checked_length = self.last_length;
            Ok(None)
        })?;
        if result == Ok(None) {
            self.streams = Err(Ending::LastWord);
        }
        Ok(self.unless_stopped(result))
    }

    /// Takes one more word of each variable in turn, and so reaches far below the start.
    pub(super) fn by_variable(
        &mut self,
        completer: &Completer,
        steps: u64,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, GaveUp> {
        let Ok(streams) = &mut self.streams else { return Ok(None) };
        let result = budget.attempt(steps, |budget| {
            while let Some(&(variable, rank)) = self.turns.front() {
                budget.spend(4)?;
                let is_usable = completer.admits(variable, 0);
                let word = if is_usable { streams.word(variable, rank, budget)? } else { None };
                let word =
                    word.filter(|&word| completer.admits(variable, streams.length(word) as u64));
                if let Some(word) = word.filter(|word| word.is_ambiguous) {
                    let form = Vec::from_iter(streams.spell(word).into_iter().map(Symbol::from));
                    if let Some(found) = completer.complete(variable, &form, budget)? {
                        return Ok(Some(found));
                    }
                }
                // Only now, so that a turn that runs out of steps is taken up at the same variable.
                self.turns.pop_front();
                self.turns.extend(word.map(|_| (variable, rank + 1)));
            }
            Ok(None)
        })?;
        Ok(self.unless_stopped(result))
    }

    /// A turn that is over is taken up again. Any other limit ends both searches.
    fn unless_stopped<T>(&mut self, result: Result<Option<T>, GaveUp>) -> Option<T> {
        if let Err(cause @ GaveUp::Size { .. }) = result {
            self.streams = Err(Ending::Limit(cause));
        }
        result.ok().flatten()
    }
}
