//! The regular expression of a `%token` or `%skip`.

use std::sync::{Arc, OnceLock};

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::{Anchored, Input, MatchKind};

use super::scan::{Alphabet, Machine};
use crate::support::{Budget, GaveUp};

#[derive(Clone, Debug)]
pub(crate) struct TokenPattern {
    pub(crate) source: String,
    automaton: Arc<DFA>,
    /// One for each alphabet. They last as long as the line of the pattern is not edited.
    machines: Arc<[OnceLock<Result<Machine, GaveUp>>; 2]>,
}

impl PartialEq for TokenPattern {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}

impl TokenPattern {
    /// The error is the cause, in one line.
    pub(crate) fn new(source: &str) -> Result<Self, String> {
        // A lexer takes the longest match, but whoever writes `.*?` wants the shortest.
        let is_lazy = ["*?", "+?"]
            .iter()
            .any(|lazy| source.replace("\\*", "").replace("\\+", "").contains(lazy));
        let config = DFA::config()
            .match_kind(if is_lazy { MatchKind::LeftmostFirst } else { MatchKind::All })
            .unicode_word_boundary(true)
            .skip_cache_capacity_check(true);
        let limits = thompson::Config::new().nfa_size_limit(Some(1 << 22));
        match DFA::builder()
            .configure(config)
            .thompson(limits)
            .build(&super::names::composed(source))
        {
            Ok(automaton) => Ok(Self {
                source: source.to_owned(),
                automaton: Arc::new(automaton),
                machines: Arc::default(),
            }),
            Err(error) => {
                let causes =
                    std::iter::successors(Some(&error as &dyn std::error::Error), |it| it.source());
                let cause = causes.last().map(ToString::to_string).unwrap_or_default();
                Err(cause
                    .lines()
                    .last()
                    .unwrap_or_default()
                    .trim_start_matches("error: ")
                    .to_owned())
            }
        }
    }

    /// The automaton with all its states. It costs the same steps whether it is made now or was
    /// before, so that no answer depends on what was asked earlier.
    pub(crate) fn machine(
        &self,
        alphabet: Alphabet,
        budget: &mut Budget,
    ) -> Result<&Machine, GaveUp> {
        budget.spend(1)?;
        let made = self.machines[alphabet as usize]
            .get_or_init(|| Machine::of_pattern(&self.automaton, alphabet));
        budget.spend(made.as_ref().map_or(Machine::MAX_STEPS as usize, Machine::cost))?;
        made.as_ref().map_err(|cause| *cause)
    }

    pub(crate) fn cache(&self) -> Cache {
        self.automaton.create_cache()
    }

    /// Reports the end of each nonempty match at `start`, shortest first. Returns the bytes read.
    #[inline]
    pub(crate) fn ends(
        &self,
        cache: &mut Cache,
        text: &str,
        start: usize,
        mut report: impl FnMut(usize),
    ) -> usize {
        let input = Input::new(text).range(start..).anchored(Anchored::Yes);
        let Ok(mut state) = self.automaton.start_state_forward(cache, &input) else { return 1 };
        for (at, &byte) in text.as_bytes().iter().enumerate().skip(start) {
            match self.automaton.next_state(cache, state, byte) {
                Ok(next) if !next.is_dead() && !next.is_quit() => state = next,
                _ => return at + 1 - start,
            }
            // The automaton tells of a match one byte late.
            if state.is_match() && at > start && text.is_char_boundary(at) {
                report(at);
            }
        }
        if text.len() > start
            && self.automaton.next_eoi_state(cache, state).is_ok_and(|it| it.is_match())
        {
            report(text.len());
        }
        text.len() + 1 - start
    }
}
