//! The verdict on a sample in words: where it is rejected, and why.

use super::{Trial, shown};
use crate::document::possible::{self, Possibilities, Possibility};
use crate::engine::Rejection;
use crate::grammar::{Symbol, Terminal};
use crate::support::Budget;
use crate::syntax::print::{code, list};
use crate::syntax::scan::ScanMode;
use crate::syntax::{Span, TokenPattern};

/// The most characters that are shown before the place.
const CONTEXT: usize = 30;

impl Trial<'_> {
    /// The verdict and its reason, in one line.
    pub(crate) fn message(&self, budget: &mut Budget) -> String {
        self.message_about(&shown(self.sample), budget)
    }

    /// As [`Self::message`], with other words for the sample.
    pub(crate) fn message_about(&self, subject: &str, budget: &mut Budget) -> String {
        let start = self.snapshot.name(self.start);
        match &self.rejection {
            None if self.has_only_forbidden_trees(budget) => {
                format!("{subject} is derivable from {start}, but precedence leaves it no tree")
            }
            None => format!("{subject} is derivable from {start}"),
            Some(rejection) => format!(
                "{subject} is not derivable from {start}: {}{}",
                self.reason(rejection),
                self.other_mode(budget)
            ),
        }
    }

    fn other_mode(&self, budget: &mut Budget) -> String {
        let mode = self.snapshot.scan_mode.other();
        match Self::in_mode(self.snapshot, self.start, self.sample, mode, budget) {
            Ok(Self { rejection: None, .. }) => {
                format!("; it would be with `%scan {}`", mode.name())
            }
            _ => String::new(),
        }
    }

    /// The stretch of the sample with which no word can go on. It is empty at the end.
    pub(crate) fn failure(&self, rejection: &Rejection) -> Span {
        let (state, offsets) = (rejection.state as usize, &self.scanned.offsets);
        let longest = self.scanned.lattice.hops[state].iter().max_by_key(|hop| hop.to);
        let next = longest.map_or(state + 1, |hop| hop.to as usize);
        let end = offsets.get(next).unwrap_or(&offsets[state]);
        let mut found = Span { start: offsets[state], end: *end }.of(self.sample.text());
        // The next state lies past what is skipped, which may be a whole comment.
        if !self.snapshot.outline.lexicon.skips.is_empty()
            && let Some(terminal) = longest.and_then(|hop| hop.symbol.terminal())
            && let Some(length) = self.match_length(terminal, found)
        {
            found = &found[..length];
        }
        let length = if found.trim().is_empty() { found.len() } else { found.trim_end().len() };
        Span::new(0, length).shifted(offsets[state])
    }

    fn reason(&self, rejection: &Rejection) -> String {
        if rejection.expected.is_empty() && !rejection.may_end {
            return format!("{} derives no word at all", self.snapshot.name(self.start));
        }
        let failure = self.failure(rejection);
        let before = &self.sample.text()[..failure.start as usize];
        // Where nothing is skipped, a blank is as much a part of the word as a letter is.
        let is_exact = self.snapshot.scan_mode == ScanMode::Exact;
        let before = if is_exact { before } else { before.trim_end() };
        let place = match before.char_indices().nth_back(CONTEXT) {
            _ if before.is_empty() => "at the start".to_owned(),
            Some((cut, _)) => format!("after {}", code(&format!("…{}", &before[cut..]))),
            None => format!("after {}", code(before)),
        };
        let found = failure.of(self.sample.text());
        let possible = Possibilities::new(self.snapshot.printer()).of(&rejection.expected);
        let terminals = possible.iter().map(|possibility| self.wanted(possibility, found));
        let expected =
            list(terminals.chain(rejection.may_end.then(|| "the end".to_owned())), 6, "or");
        format!("{place}, expected {expected}, {}", self.finding(rejection, failure))
    }

    /// An expected terminal. If its name is the very text that was `found`, it needs more words.
    fn wanted(&self, Possibility { terminal, name }: &Possibility, found: &str) -> String {
        match self.pattern(*terminal) {
            Some(pattern) if name == found => {
                format!("a match of {} for {}", code(&format!("/{}/", pattern.source)), code(name))
            }
            _ => code(name),
        }
    }

    /// What stands at the place, and why it will not do if that is not plain to see.
    fn finding(&self, rejection: &Rejection, failure: Span) -> String {
        if failure.is_empty() {
            return "but the word ends".to_owned();
        }
        let (grammar, found) = (self.snapshot.grammar(), failure.of(self.sample.text()));
        if let Some(neighbour) = self.joined_neighbour(rejection, failure) {
            return format!(
                "but {} is joined to {}, and a terminal is never part of a run of letters and \
                 digits; put a blank between them",
                code(found),
                code(neighbour)
            );
        }
        let hops = &self.scanned.lattice.hops[rejection.state as usize];
        let mut expected = rejection.expected.iter().copied();
        let lookalike =
            expected.find(|&wanted| self.match_length(wanted, found) == Some(found.len()));
        match (hops.iter().max_by_key(|hop| hop.to), lookalike) {
            (None, None) => format!("found {}, which is no terminal", code(found)),
            (Some(_), None) => format!("found {}", code(found)),
            (None, Some(_)) => format!("but {} cannot be cut off from the rest", code(found)),
            (Some(hop), Some(wanted)) => {
                let described = |symbol: Symbol| {
                    let Symbol::Terminal(terminal) = symbol else {
                        return format!("the variable {}", code(grammar.name(symbol)));
                    };
                    let kind = match grammar.atom(terminal) {
                        Some(_) => "class",
                        None if grammar.is_token(terminal) => "token",
                        None => "literal",
                    };
                    let name = possible::name(self.snapshot.printer(), terminal);
                    format!("the {kind} {}", code(&name))
                };
                let [read, wanted] = [hop.symbol, wanted.into()].map(described);
                format!("but {} is read as {read}, not as {wanted}", code(found))
            }
        }
    }

    /// The letters or digits beside `failure` that keep it from being the terminal that it spells.
    fn joined_neighbour(&self, rejection: &Rejection, failure: Span) -> Option<&str> {
        let (grammar, text) = (self.snapshot.grammar(), self.sample.text());
        let found = failure.of(text);
        let is_spelt = |terminal| match grammar.atom(terminal) {
            Some(atom) => found.parse().is_ok_and(|character| atom.contains(character)),
            None => grammar.name(terminal) == found && self.pattern(terminal).is_none(),
        };
        let is_unread = self.scanned.lattice.hops[rejection.state as usize].is_empty();
        let matters = rejection.expected.iter().copied().any(is_spelt)
            || (is_unread && grammar.terminals().any(is_spelt));
        if self.snapshot.scan_mode != ScanMode::Tokens || !matters {
            return None;
        }
        let is_gap = |character: char| !character.is_alphanumeric();
        let before = text[..failure.start as usize].rsplit(is_gap).next();
        let after = text[failure.end as usize..].split(is_gap).next();
        let sides = [(before, found.starts_with(is_gap)), (after, found.ends_with(is_gap))];
        sides.into_iter().find_map(|(run, is_apart)| run.filter(|run| !run.is_empty() && !is_apart))
    }

    fn pattern(&self, terminal: Terminal) -> Option<&TokenPattern> {
        let patterns = &self.snapshot.outline.lexicon.patterns;
        patterns.iter().find(|(token, _)| *token == terminal).map(|(_, pattern)| pattern)
    }

    /// The length of the longest beginning of `text` that can be `terminal`.
    fn match_length(&self, terminal: Terminal, text: &str) -> Option<usize> {
        if let Some(atom) = self.snapshot.grammar().atom(terminal) {
            return text.chars().next().filter(|&first| atom.contains(first)).map(char::len_utf8);
        }
        let Some(pattern) = self.pattern(terminal) else {
            let name = self.snapshot.grammar().name(terminal);
            return text.starts_with(name).then_some(name.len());
        };
        let mut longest = None;
        pattern.ends(&mut pattern.cache(), text, 0, |end| longest = Some(end));
        longest
    }
}
