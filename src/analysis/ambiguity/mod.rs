//! The search for a word with two trees. The question is undecidable, so it may end without one.
//!
//! Three searches take turns, with twice the steps in each round: all the words of the start
//! variable by length, the first words of every variable, and two parses grown from each LALR(1)
//! conflict. Whatever they find counts only once the engine has counted its trees.
//! With precedence they go on past each word that it leaves fewer than two. Between their turns come
//! the tries at a proof.

mod completer;
mod corners;
mod cuts;
mod enumeration;
mod local;
mod nesting;
mod noncanonical;
mod provers;
mod remainder;
mod superset;
#[cfg(test)]
mod tests;
mod unify;
mod weights;
mod witness;

pub(crate) use cuts::{CutVerdict, search_cuts};
pub(crate) use provers::Proof;
pub(crate) use witness::{Ambiguity, Reading};

use rustc_hash::FxHashSet;

use self::completer::Completer;
use self::enumeration::{Ending, Enumeration};
use self::provers::Provers;
use self::remainder::{MAX_CLASHES, Remainder};
use self::unify::Unifier;
use super::Model;
use super::classes::{Clash, Lalr};
use super::permitted::TABLE_STEPS;
use super::plain::{Plain, Purpose};
use crate::engine::LrTable;
use crate::grammar::Terminal;
use crate::support::{Budget, GaveUp};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Ambiguous(Ambiguity),
    Unambiguous(Proof),
    /// With the reason, unless every word up to the given length was tried.
    Unknown(Option<GaveUp>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub(crate) verdict: Verdict,
    /// No word up to this length has two trees, unless ε does.
    pub(crate) checked_length: usize,
}

/// Looks among the words of the start variable, up to `max_length` if there is one, for two trees that
/// precedence permits. `progress` is told the checked length after each turn.
pub(crate) fn search(
    model: &Model,
    max_length: Option<usize>,
    budget: &mut Budget,
    progress: &mut dyn FnMut(usize),
) -> Outcome {
    let verdict = match Remainder::new(model, &mut budget.beside(TABLE_STEPS)) {
        Ok(Some(left)) if left.clashes.is_empty() => Verdict::Unambiguous(Proof::Precedence),
        Ok(left) => return search_within(model, left.as_ref(), max_length, budget, progress),
        Err(cause) => Verdict::Unknown(Some(cause)),
    };
    Outcome { verdict, checked_length: 0 }
}

/// As [`search`], whatever precedence says.
pub(crate) fn search_rules(model: &Model, budget: &mut Budget) -> Outcome {
    search_within(model, None, None, budget, &mut |_| {})
}

fn search_within(
    model: &Model,
    left: Option<&Remainder>,
    max_length: Option<usize>,
    budget: &mut Budget,
    progress: &mut dyn FnMut(usize),
) -> Outcome {
    let plain = Plain::new(model, Purpose::Trees).model;
    let table = left.map(|left| &left.table);
    let mut enumeration = Enumeration::new(&plain, max_length);
    let mut run = || {
        let completer = Completer::new(&plain, table, max_length, budget)?;
        let of_parser;
        let conflicts = match left {
            Some(Remainder { rules, clashes, .. }) => {
                of_parser = Completer::new(rules, table, max_length, budget)?;
                Conflicts::Open(Box::new(Unifier::new(rules, clashes, budget)?), &of_parser)
            }
            None => Conflicts::Unknown,
        };
        match take_turns(&completer, conflicts, &mut enumeration, budget, progress)? {
            Finding::Word(word) => confirm(model, table, word, budget),
            Finding::Verdict(verdict) => Ok(verdict),
        }
    };
    let verdict = run().unwrap_or_else(|cause| Verdict::Unknown(Some(cause)));
    Outcome { verdict, checked_length: enumeration.checked_length() }
}

/// The searches are meant to offer only ambiguous words, but the verdict does not rely on that.
fn confirm(
    model: &Model,
    table: Option<&LrTable>,
    word: Vec<Terminal>,
    budget: &mut Budget,
) -> Result<Verdict, GaveUp> {
    let confirmed = Ambiguity::of_word(model, table, word, budget)?;
    assert!(confirmed.is_some() || !cfg!(test), "a search offered a word without two trees");
    Ok(confirmed.map_or(Verdict::Unknown(None), Verdict::Ambiguous))
}

enum Finding {
    Word(Vec<Terminal>),
    Verdict(Verdict),
}

/// Where the search from conflicts stands.
enum Conflicts<'a> {
    /// The LALR(1) automaton has needed more steps than it was given.
    Unknown,
    /// With the completer for the rules that the conflicts are in.
    Open(Box<Unifier<'a>>, &'a Completer<'a>),
    Closed,
}

fn take_turns<'a>(
    completer: &'a Completer<'a>,
    mut conflicts: Conflicts<'a>,
    enumeration: &mut Enumeration,
    budget: &mut Budget,
    progress: &mut dyn FnMut(usize),
) -> Result<Finding, GaveUp> {
    const FIRST_TURN: u64 = 30_000;
    /// What may go into finding a shorter word than the one in hand.
    const SHORTENING: u64 = 2_000_000;
    /// What each prover gets in its first turn, and when no word is left to try.
    const FIRST_PROOF: u64 = 3_000_000;
    let mut provers = Provers::new();
    let verdict = |proof: Option<Proof>, cause| {
        Finding::Verdict(proof.map_or(Verdict::Unknown(cause), Verdict::Unambiguous))
    };
    for round in 0u64.. {
        budget.spend(1)?;
        let steps = FIRST_TURN << round.min(9);
        // The automaton cannot be resumed, so it gets few turns, and long ones.
        if matches!(conflicts, Conflicts::Unknown) && round % 5 == 0 {
            match budget.attempt((50 * FIRST_TURN) << round.min(20), |budget| {
                distinct_clashes(completer.plain, budget)
            })? {
                Ok(clashes) if clashes.is_empty() => {
                    return Ok(Finding::Verdict(Verdict::Unambiguous(Proof::Lalr1)));
                }
                Ok(clashes) => {
                    let unifier = Unifier::new(completer.plain, &clashes, budget)?;
                    conflicts = Conflicts::Open(Box::new(unifier), completer);
                }
                Err(GaveUp::Steps(_)) => {}
                Err(_) => conflicts = Conflicts::Closed,
            }
        }
        if let Some(word) = enumeration.by_length(completer, steps, budget)? {
            return Ok(Finding::Word(word));
        }
        progress(enumeration.checked_length());
        if enumeration.has_tried_every_word() {
            return Ok(Finding::Verdict(Verdict::Unambiguous(Proof::Exhausted)));
        }
        match (enumeration.ending(), &conflicts) {
            (None, _) => {}
            // The automaton may yet prove what the words could not.
            (Some(_), Conflicts::Unknown) => continue,
            // Longer words are still wanted, and the conflicts may lead to one.
            (Some(Ending::Limit(_)), Conflicts::Open(..)) => {}
            (Some(Ending::Limit(cause)), Conflicts::Closed) => {
                return Ok(verdict(
                    provers.run(completer.plain, FIRST_PROOF, budget)?,
                    Some(cause),
                ));
            }
            (Some(Ending::LastWord), _) => {
                return Ok(verdict(provers.run(completer.plain, FIRST_PROOF, budget)?, None));
            }
        }
        // Most ambiguous grammars have shown a word by the first of these rounds.
        if round % 5 == 2 && !matches!(conflicts, Conflicts::Unknown) {
            let steps = FIRST_PROOF << (4 * (round / 5)).min(8);
            if let Some(proof) = provers.run(completer.plain, steps, budget)? {
                return Ok(Finding::Verdict(Verdict::Unambiguous(proof)));
            }
        }
        let mut found = enumeration.by_variable(completer, steps, budget)?;
        if let (None, Conflicts::Open(unifier, completer)) = (&found, &mut conflicts) {
            found = unifier.search(completer, 4 * steps, budget)?;
            if unifier.is_finished() {
                conflicts = Conflicts::Closed;
            }
        }
        if let Some(word) = found {
            let shortest =
                enumeration.by_length(completer, SHORTENING.min(budget.left() / 4), budget)?;
            return Ok(Finding::Word(shortest.unwrap_or(word)));
        }
    }
    unreachable!("a search does not take 2^64 rounds")
}

/// One clash for each rule that ends and item that goes against it.
fn distinct_clashes(plain: &Model, budget: &mut Budget) -> Result<Vec<Clash>, GaveUp> {
    let mut seen = FxHashSet::default();
    let is_new = |clash: &Clash| seen.insert((clash.ended, clash.other));
    Lalr::new(plain, budget)?.clashes(MAX_CLASHES, is_new, budget)
}
