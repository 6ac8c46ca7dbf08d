//! Where two files cut texts differently, so that equal words need not mean equal texts.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::machine::{Alphabet, Machine};
use super::runs::{Others, find_text};
use super::{ScanMode, Scanner};
use crate::grammar::Grammar;
use crate::support::{Budget, GaveUp};
use crate::syntax::TokenPattern;

/// One of the two files.
#[derive(Clone, Copy)]
pub(crate) struct Side<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) scanner: &'a Scanner,
    pub(crate) mode: ScanMode,
}

/// Each pair has what the first file says, then what the second does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum Difference {
    Pattern {
        token: String,
        patterns: [Vec<String>; 2],
    },
    /// Both tokens match `text`, and each file declares another of them first.
    Order {
        tokens: [String; 2],
        text: Option<String>,
    },
    /// Only one file has `text` as a literal, which takes it from `token`.
    Reserved {
        token: String,
        text: String,
    },
    Skip {
        patterns: [Vec<String>; 2],
    },
    Scan {
        modes: [&'static str; 2],
    },
}

/// Patterns that are written differently and match the same texts are no difference.
pub(crate) fn differences(sides: [Side; 2]) -> Vec<Difference> {
    let budget = &mut Budget::new(Budget::DIRECTIVE);
    let tokens = sides.map(|side| side.patterns_by_name());
    let mut names: Vec<&str> = tokens.iter().flat_map(|tokens| tokens.keys().copied()).collect();
    names.sort_unstable();
    names.dedup();
    let mut found = Vec::new();
    for name in names {
        let patterns =
            tokens.each_ref().map(|tokens| tokens.get(name).cloned().unwrap_or_default());
        if !match_alike(&patterns, budget) {
            found.push(Difference::Pattern {
                token: name.to_owned(),
                patterns: patterns.map(sources),
            });
        }
    }
    if found.is_empty() && sides.iter().all(|side| side.mode == ScanMode::Tokens) {
        found.extend(swapped_tokens(sides, budget));
        found.extend(reserved_text(sides, budget));
    }
    let skips = sides.map(|side| Vec::from_iter(side.scanner.skips(side.mode)));
    let written = sides.map(|side| Vec::from_iter(&side.scanner.lexicon.skips));
    if written[0] != written[1] && !match_alike(&skips, budget) {
        found.push(Difference::Skip { patterns: written.map(sources) });
    }
    if sides[0].mode != sides[1].mode {
        found.push(Difference::Scan { modes: sides.map(|side| side.mode.name()) });
    }
    found
}

impl<'a> Side<'a> {
    fn named_patterns(self) -> impl Iterator<Item = (&'a str, &'a TokenPattern)> {
        let patterns = self.scanner.lexicon.patterns.iter();
        patterns.map(move |(token, pattern)| (self.grammar.name(*token), pattern))
    }

    fn patterns_by_name(self) -> FxHashMap<&'a str, Vec<&'a TokenPattern>> {
        let mut by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (name, pattern) in self.named_patterns() {
            by_name.entry(name).or_default().push(pattern);
        }
        by_name
    }
}

fn sources(patterns: Vec<&TokenPattern>) -> Vec<String> {
    patterns.iter().map(|pattern| pattern.source.clone()).collect()
}

fn machines<'a>(
    patterns: &[&'a TokenPattern],
    budget: &mut Budget,
) -> Result<Vec<&'a Machine>, GaveUp> {
    patterns.iter().map(|pattern| pattern.machine(Alphabet::Unicode, budget)).collect()
}

/// False unless it is proved.
fn match_alike([ones, others]: &[Vec<&TokenPattern>; 2], budget: &mut Budget) -> bool {
    let mut is_within = |inner: &[&TokenPattern], outer: &[&TokenPattern]| {
        let (inner, outer) = (machines(inner, budget)?, machines(outer, budget)?);
        Ok::<_, GaveUp>(find_text(&inner, &outer, Others::Miss, budget)?.is_none())
    };
    ones == others || (is_within(ones, others) == Ok(true) && is_within(others, ones) == Ok(true))
}

/// The first two tokens whose order differs, unless they are proved to share no text.
fn swapped_tokens([one, other]: [Side; 2], budget: &mut Budget) -> Option<Difference> {
    let places: FxHashMap<&str, usize> =
        other.named_patterns().map(|(name, _)| name).zip(0..).collect();
    let patterns = Vec::from_iter(
        one.named_patterns().map(|(name, pattern)| (name, pattern, places.get(name))),
    );
    if patterns.is_sorted_by_key(|&(.., place)| place) {
        return None;
    }
    for (index, &(first, first_pattern, place)) in patterns.iter().enumerate() {
        for &(second, second_pattern, _) in patterns[index..].iter().filter(|later| later.2 < place)
        {
            let shared = machines(&[first_pattern, second_pattern], budget)
                .and_then(|both| find_text(&both[..1], &both[1..], Others::Match, budget));
            if shared != Ok(None) {
                let tokens = [first, second].map(str::to_owned);
                return Some(Difference::Order { tokens, text: shared.ok().flatten() });
            }
        }
    }
    None
}

/// A literal of one file that is a token in the other. It may well be in no word.
fn reserved_text(sides: [Side; 2], budget: &mut Budget) -> Option<Difference> {
    for [own, other] in [sides, [sides[1], sides[0]]] {
        let (mut texts, known) = (own.scanner.literals.texts(), other.scanner.literals.texts());
        texts.retain(|text| known.binary_search(text).is_err());
        let (literals, _) = Machine::of_texts(&texts, budget).ok()?;
        for (name, pattern) in other.named_patterns().filter(|_| !texts.is_empty()) {
            let token = pattern.machine(Alphabet::Unicode, budget);
            let shared =
                token.and_then(|token| find_text(&[&literals], &[token], Others::Match, budget));
            if let Ok(Some(text)) = shared {
                return Some(Difference::Reserved { token: name.to_owned(), text });
            }
        }
    }
    None
}
