//! Cuts a text into terminals.

use std::sync::{LazyLock, OnceLock};

use regex_automata::hybrid::dfa::Cache;
use rustc_hash::FxHashSet;

use super::lexicon::{Lexicon, ScanMode, has_blank_terminal};
use super::literals::Literals;
use super::sample::{Composed, Sample};
use super::shadow::Shadow;
use super::word_character::is_letter;
use crate::automata::{Hop, Lattice, State};
use crate::grammar::{CharacterMap, Characters, Grammar, Terminal};
use crate::support::{Budget, GaveUp, Jagged};
use crate::syntax::TokenPattern;
use crate::syntax::names::is_blank;

/// What is skipped without a `%skip`, as a pattern.
static BLANK: LazyLock<TokenPattern> = LazyLock::new(|| {
    TokenPattern::new(r"[\s\x1A\u{200B}\u{FEFF}]").expect("this is a regular expression")
});

pub(crate) struct Scanned {
    pub(crate) lattice: Lattice,
    /// Where each state is in the text of the sample, after any blanks.
    pub(crate) offsets: Vec<u32>,
    /// The stretches that spell no terminal. The lattice goes on after them, out of reach.
    pub(crate) unreadable: Vec<(State, State)>,
}

pub(crate) struct Scanner {
    pub(super) lexicon: Lexicon,
    pub(super) literals: Literals,
    pub(super) atoms: CharacterMap<Terminal>,
    pub(super) atom_sets: Vec<Characters>,
    has_blank_terminal: bool,
    /// Whether a token can reach one state in two ways that do not come one after the other.
    may_repeat_hops: bool,
    pub(super) shadows: OnceLock<Vec<Shadow>>,
}

impl Scanner {
    const MAX_EDGES: usize = 50_000_000;

    pub(crate) fn new(grammar: &Grammar, lexicon: &Lexicon) -> Self {
        let mut has_pattern = vec![false; grammar.terminals().len()];
        lexicon.patterns.iter().for_each(|(token, _)| has_pattern[token.index()] = true);
        let written = grammar.terminals().filter(|terminal| !has_pattern[terminal.index()]);
        let has_blank_terminal = has_blank_terminal(grammar, written.clone());
        let atoms =
            written.clone().filter_map(|terminal| Some((grammar.atom(terminal)?, terminal)));
        let literals = written.filter(|&terminal| grammar.atom(terminal).is_none());
        let literals = literals.map(|terminal| (grammar.name(terminal), terminal));
        let literals = literals.chain(lexicon.aliases.iter().map(|(it, alias)| (&**alias, *it)));
        let tokens = has_pattern.iter().filter(|&&has_pattern| has_pattern).count();
        Self {
            lexicon: lexicon.clone(),
            literals: Literals::new(literals),
            atom_sets: atoms.clone().map(|(members, _)| members.clone()).collect(),
            atoms: CharacterMap::new(atoms),
            has_blank_terminal,
            may_repeat_hops: tokens < lexicon.patterns.len()
                || (tokens > 0 && !lexicon.skips.is_empty()),
            shadows: OnceLock::new(),
        }
    }

    /// The patterns of what is skipped.
    pub(crate) fn skips(&self, mode: ScanMode) -> &[TokenPattern] {
        let keeps_blanks = mode == ScanMode::Characters && self.has_blank_terminal;
        if mode == ScanMode::Exact {
            &[]
        } else if self.lexicon.skips.is_empty() && !keeps_blanks {
            std::slice::from_ref(&BLANK)
        } else {
            &self.lexicon.skips
        }
    }

    /// The atom of the character at `at`, and the end of that character.
    #[inline(always)]
    fn atom_at(&self, text: &str, at: usize) -> Option<(&Terminal, usize)> {
        if self.atoms.is_empty() {
            return None;
        }
        let character = text[at..].chars().next()?;
        Some((self.atoms.get(character)?, at + character.len_utf8()))
    }

    pub(crate) fn scan(
        &self,
        sample: &Sample,
        mode: ScanMode,
        budget: &mut Budget,
    ) -> Result<Scanned, GaveUp> {
        GaveUp::unless_within(sample.text().len(), 1 << 30, "bytes of text")?;
        let patterns =
            self.lexicon.patterns.iter().map(|(_, pattern)| pattern).chain(&self.lexicon.skips);
        let mut run = Run {
            scanner: self,
            caches: patterns.map(TokenPattern::cache).collect(),
            steps: 0,
            hops: Jagged::default(),
            offsets: Vec::new(),
            unreadable: Vec::new(),
        };
        for (span, symbol) in sample.parts() {
            if let Some(symbol) = symbol {
                run.push_state(span.start, [Hop { symbol, to: run.state() + 1 }]);
                continue;
            }
            let (first, text) = (run.offsets.len(), span.of(sample.text()));
            let text = if mode == ScanMode::Exact {
                Composed::as_it_is(text)
            } else {
                Composed::new(text)
            };
            match mode {
                ScanMode::Tokens => run.tokens(&text.text, budget)?,
                ScanMode::Characters | ScanMode::Exact => {
                    run.characters(&text.text, mode, budget)?
                }
            }
            run.offsets[first..]
                .iter_mut()
                .for_each(|offset| *offset = span.start + text.original(*offset));
        }
        run.push_state(sample.text().len() as u32, []);
        Ok(Scanned {
            lattice: Lattice { hops: run.hops },
            offsets: run.offsets,
            unreadable: run.unreadable,
        })
    }
}

struct Run<'a> {
    scanner: &'a Scanner,
    /// Those of the token patterns, then those of the skips.
    caches: Vec<Cache>,
    /// Not yet charged to the budget.
    steps: usize,
    hops: Jagged<Hop>,
    offsets: Vec<u32>,
    unreadable: Vec<(State, State)>,
}

impl Run<'_> {
    /// The state that is added next.
    fn state(&self) -> State {
        self.offsets.len() as State
    }

    #[inline]
    fn push_state(&mut self, offset: u32, hops: impl IntoIterator<Item = Hop>) {
        self.offsets.push(offset);
        self.hops.push_row(hops);
    }

    fn charge(&mut self, budget: &mut Budget) -> Result<(), GaveUp> {
        budget.spend(1 + std::mem::take(&mut self.steps) / 2)
    }

    /// The end of what may be skipped at `at`: one blank, or the longest match of a `%skip`.
    #[inline(always)]
    fn skip(&mut self, text: &str, at: usize) -> usize {
        let Lexicon { patterns, skips, .. } = &self.scanner.lexicon;
        if skips.is_empty() {
            let blank = text[at..].chars().next().filter(|&it| it.is_whitespace() || is_blank(it));
            return at + blank.map_or(0, char::len_utf8);
        }
        let mut longest = at;
        for (skip, cache) in skips.iter().zip(&mut self.caches[patterns.len()..]) {
            self.steps += skip.ends(cache, text, at, |end| longest = longest.max(end));
        }
        longest
    }

    fn tokens(&mut self, text: &str, budget: &mut Budget) -> Result<(), GaveUp> {
        let scanner = self.scanner;
        let splits_run =
            |at: usize| text[at..].starts_with(is_letter) && text[..at].ends_with(is_letter);
        let mut at = 0;
        while at < text.len() {
            let (mut end, mut terminals) = (at, &[][..]);
            if !splits_run(at) {
                if let Some((atom, after)) =
                    scanner.atom_at(text, at).filter(|&(_, after)| !splits_run(after))
                {
                    (end, terminals) = (after, std::slice::from_ref(atom));
                }
                self.steps += scanner.literals.matches(text, at, |found_end, found| {
                    if !splits_run(found_end) {
                        (end, terminals) = (found_end, found);
                    }
                });
            }
            for ((token, pattern), cache) in scanner.lexicon.patterns.iter().zip(&mut self.caches) {
                self.steps += pattern.ends(cache, text, at, |found_end| {
                    if found_end > end {
                        (end, terminals) = (found_end, std::slice::from_ref(token));
                    }
                });
            }
            let (skipped, to) = (self.skip(text, at), self.state() + 1);
            if skipped <= end {
                if end == at {
                    let word = text[at..].find(|it| !is_letter(it)).unwrap_or(text.len() - at);
                    end = if word > 0 { at + word } else { next_character(text, at) };
                    self.unreadable.push((to - 1, to));
                }
                self.push_state(
                    at as u32,
                    terminals.iter().map(|&it| Hop { symbol: it.into(), to }),
                );
            }
            at = end.max(skipped);
            self.charge(budget)?;
        }
        Ok(())
    }

    fn characters(
        &mut self,
        text: &str,
        mode: ScanMode,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let scanner = self.scanner;
        let may_skip = !scanner.skips(mode).is_empty();
        // First by offset, since a state is numbered only once all before it are known.
        let mut is_reached = vec![false; text.len() + 1];
        let (mut starts, mut edges): (Vec<u32>, Jagged<Hop>) = Default::default();
        let (mut skips, mut unreadable, mut hops) = (Vec::new(), Vec::new(), Vec::new());
        is_reached[0] = true;
        for at in 0..text.len() {
            if !is_reached[at] {
                continue;
            }
            let skipped = if may_skip { self.skip(text, at) } else { at };
            if skipped > at {
                skips.push((at as u32, skipped as u32));
                is_reached[skipped] = true;
            } else {
                self.terminals_at(text, at, |terminal, end| {
                    is_reached[end] = true;
                    hops.push(Hop { symbol: terminal.into(), to: end as u32 });
                });
                if hops.is_empty() {
                    unreadable.push((at, next_character(text, at)));
                    is_reached[next_character(text, at)] = true;
                }
                starts.push(at as u32);
                edges.push_row(hops.drain(..));
            }
            GaveUp::unless_within(edges.items().len(), Scanner::MAX_EDGES, "ways to cut the text")?;
            self.charge(budget)?;
        }
        let mut states = vec![0; text.len() + 1];
        let places = starts.iter().map(|&at| at as usize).chain([text.len()]);
        places.zip(self.state()..).for_each(|(at, state)| states[at] = state);
        skips
            .iter()
            .rev()
            .for_each(|&(at, skipped)| states[at as usize] = states[skipped as usize]);
        self.unreadable.extend(unreadable.into_iter().map(|(at, end)| (states[at], states[end])));
        self.offsets.reserve(starts.len() + 1);
        self.hops.reserve(starts.len() + 1, edges.items().len());
        for (row, at) in starts.into_iter().enumerate() {
            let numbered = edges[row].iter().map(|&hop| Hop { to: states[hop.to as usize], ..hop });
            if edges[row].len() < 2 {
                self.push_state(at, numbered);
                continue;
            }
            hops.extend(numbered);
            // A hop that came twice would count as two trees.
            hops.dedup();
            if scanner.may_repeat_hops && hops.len() > 2 {
                let mut seen = FxHashSet::default();
                hops.retain(|hop| seen.insert((hop.symbol, hop.to)));
            }
            self.push_state(at, hops.drain(..));
        }
        Ok(())
    }

    /// Reports each terminal that can begin at `at`, with each of its ends.
    #[inline]
    fn terminals_at(&mut self, text: &str, at: usize, mut report: impl FnMut(Terminal, usize)) {
        let scanner = self.scanner;
        if let Some((&atom, end)) = scanner.atom_at(text, at) {
            report(atom, end);
        }
        self.steps += scanner
            .literals
            .matches(text, at, |end, found| found.iter().for_each(|&literal| report(literal, end)));
        for ((token, pattern), cache) in scanner.lexicon.patterns.iter().zip(&mut self.caches) {
            self.steps += pattern.ends(cache, text, at, |end| report(*token, end));
        }
    }
}

fn next_character(text: &str, at: usize) -> usize {
    at + text[at..].chars().next().map_or(1, char::len_utf8)
}
