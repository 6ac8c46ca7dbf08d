//! Whether a text can touch a match of a pattern letter to letter, without becoming part of a
//! longer match. There no literal matches, so a token can have the text of one.
//!
//! A no is certain. A yes looks only at the two letters that touch.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::machine::{Alphabet, Machine, Neighbour, Neighbours};
use super::runs::Runs;
use super::word_character::is_letter;
use crate::automata::{Graph, State};
use crate::support::{Budget, GaveUp};
use crate::syntax::TokenPattern;

/// At least what [`is_letter`] takes, even if that knows a later version of Unicode.
static LETTER: LazyLock<TokenPattern> = LazyLock::new(|| {
    TokenPattern::new(r"[\p{Alphabetic}\p{N}\p{M}\p{Cn}]").expect("this is a regular expression")
});

/// Some texts, as far as their first and last letters matter.
pub(super) struct Glue<'a> {
    letter: &'static Machine,
    /// The tokens that try for a longer match.
    tokens: Vec<&'a Machine>,
    firsts: FxHashSet<char>,
    /// How a text that ends in a letter ends, and how far the tokens are there.
    lasts: FxHashSet<(Neighbour, Runs)>,
}

impl<'a> Glue<'a> {
    pub(super) fn new(
        texts: &[&[u8]],
        tokens: &[&'a Machine],
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let tokens: Vec<&Machine> =
            tokens.iter().copied().filter(|token| !token.looks_behind()).collect();
        let (mut firsts, mut lasts) = (FxHashSet::default(), FxHashSet::default());
        for text in texts.iter().copied().map(String::from_utf8_lossy) {
            budget.spend(text.len() * tokens.len())?;
            firsts.extend(text.chars().next().filter(|&first| is_letter(first)));
            if let Some(last) = text.bytes().last().filter(|_| text.ends_with(is_letter)) {
                let start = Runs::start(&tokens, Neighbour::Nothing);
                let longer = text.bytes().fold(start, |runs, byte| runs.after(&tokens, byte));
                lasts.insert((Neighbour::of(last), longer.unfinished(&tokens)));
            }
        }
        Ok(Self { letter: LETTER.machine(Alphabet::Unicode, budget)?, tokens, firsts, lasts })
    }

    /// Whether one of the texts can come right after a match of `before`.
    pub(super) fn may_follow(&self, before: &Machine, budget: &mut Budget) -> Result<bool, GaveUp> {
        let letter = self.letter.start(Neighbour::Nothing);
        let anywhere = (0..before.states() as State).map(|state| (state, letter));
        let (pairs, _) = Graph::explore(anywhere, budget, |&(state, letter), edges, budget| {
            budget.spend(before.leaving(state).len() + self.firsts.len())?;
            edges.extend(self.within_letter(before, state, letter).map(|(_, next)| ((), next)));
            edges.dedup();
            let may_end_before = |first: &char| {
                let mut buffer = [0; 4];
                let first = first.encode_utf8(&mut buffer).as_bytes();
                before.matches(state).has(Neighbour::of(first[0]))
                    && before.matches_after(state, first) != Neighbours::ANY
            };
            Ok(self.is_whole(letter) && self.firsts.iter().any(may_end_before))
        })?;
        Ok(pairs.is_final.contains(&true))
    }

    /// Whether one of the texts can come right before a match of `after`.
    pub(super) fn may_precede(&self, after: &Machine, budget: &mut Budget) -> Result<bool, GaveUp> {
        for (last, longer) in &self.lasts {
            let start =
                ((after.start(*last), self.letter.start(Neighbour::Nothing)), longer.clone());
            let found = Graph::shortest_path(
                start,
                budget,
                |&((state, letter), ref longer), edges, budget| {
                    budget.spend(after.leaving(state).len() * (2 + longer.len()))?;
                    let steps = self.within_letter(after, state, letter);
                    edges.extend(
                        steps.map(|(byte, next)| ((), (next, longer.after(&self.tokens, byte)))),
                    );
                    edges.dedup();
                    Ok(self.is_whole(letter) && longer.matches(&self.tokens) != Neighbours::ANY)
                },
            )?;
            if found.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The bytes with which both `machine` and a letter go on, and the states of the two then.
    fn within_letter(
        &self,
        machine: &Machine,
        state: State,
        letter: State,
    ) -> impl Iterator<Item = (u8, (State, State))> {
        let both = move |&(byte, next): &(u8, State)| {
            Some((byte, (next, self.letter.next(letter, byte)?)))
        };
        machine.leaving(state).iter().filter_map(both)
    }

    fn is_whole(&self, letter: State) -> bool {
        self.letter.matches(letter) != Neighbours::NONE
    }
}
