//! The regular expression of a `%token`, a `%skip` or a claim about texts.

use std::sync::{Arc, OnceLock};

use regex_automata::hybrid::dfa::{Cache, Config, DFA};
use regex_automata::nfa::thompson;
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::scan::{Alphabet, Machine};
use crate::grammar::Characters;
use crate::support::{Budget, GaveUp};

#[derive(Clone, Debug)]
pub(crate) struct TokenPattern {
    pub(crate) source: String,
    /// What the automaton is made from.
    expression: Arc<str>,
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
        let kind = if is_lazy { MatchKind::LeftmostFirst } else { MatchKind::All };
        let config = DFA::config().match_kind(kind).unicode_word_boundary(true);
        Self::build(source, &super::names::composed(source), config)
    }

    /// For a match of a whole text, in which `.` takes line ends too.
    pub(crate) fn of_whole_text(source: &str) -> Result<Self, String> {
        let expression = format!("(?s){source}");
        let has_word_boundary =
            |parsed: Hir| parsed.properties().look_set().contains_word_unicode();
        // The automaton would give up at the first letter beyond ASCII, and that would pass for a proof.
        if regex_syntax::parse(&expression).is_ok_and(has_word_boundary) {
            return Err("a claim takes a word boundary only for ASCII, as `(?-u:\\b)`".to_owned());
        }
        Self::build(source, &expression, DFA::config().match_kind(MatchKind::All))
    }

    fn build(source: &str, expression: &str, config: Config) -> Result<Self, String> {
        let limits = thompson::Config::new().nfa_size_limit(Some(1 << 22));
        match DFA::builder()
            .configure(config.skip_cache_capacity_check(true))
            .thompson(limits)
            .build(expression)
        {
            Ok(automaton) => Ok(Self {
                source: source.to_owned(),
                expression: expression.into(),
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

    /// The sets of characters that it tells apart.
    pub(crate) fn sets(&self) -> Vec<Characters> {
        let parsed = regex_syntax::parse(&self.expression).expect("its automaton was built");
        let (mut work, mut sets) = (vec![&parsed], Vec::new());
        while let Some(part) = work.pop() {
            match part.kind() {
                HirKind::Literal(text) => {
                    sets.extend(String::from_utf8_lossy(&text.0).chars().map(Characters::only))
                }
                HirKind::Class(Class::Unicode(class)) => sets.push(class.into()),
                HirKind::Class(Class::Bytes(class)) => {
                    sets.extend(class.to_unicode_class().as_ref().map(Characters::from))
                }
                other => work.extend(other.subs()),
            }
        }
        sets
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
