//! Several machines that read one text side by side.

use super::machine::{Machine, Neighbour, Neighbours, illegibility};
use crate::automata::{Graph, State};
use crate::support::{Budget, GaveUp};

/// The machines that can still match, each by its place in a list and with its state.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Runs(Vec<(usize, State)>);

impl Runs {
    pub(super) fn start(machines: &[&Machine], before: Neighbour) -> Self {
        Self(machines.iter().map(|machine| machine.start(before)).enumerate().collect())
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn after(&self, machines: &[&Machine], byte: u8) -> Self {
        let next =
            |&(index, state): &(usize, State)| Some((index, machines[index].next(state, byte)?));
        Self(self.0.iter().filter_map(next).collect()).ordered()
    }

    pub(super) fn after_text(&self, machines: &[&Machine], text: &str) -> Self {
        let next = |(index, state): (usize, State)| {
            Some((index, machines[index].after(state, text.as_bytes())?))
        };
        Self(self.iter().filter_map(next).collect()).ordered()
    }

    /// In the order of the machines.
    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, State)> + '_ {
        self.0.iter().copied()
    }

    pub(super) fn those(&self, keeps: impl Fn((usize, State)) -> bool) -> Self {
        Self(self.iter().filter(|&run| keeps(run)).collect())
    }

    /// The runs of some of the machines.
    pub(super) fn only(&self, keeps: impl Fn(usize) -> bool) -> Self {
        self.those(|(index, _)| keeps(index))
    }

    /// The bytes with which some run goes on, those that read best first.
    pub(super) fn next_bytes(&self, machines: &[&Machine]) -> Vec<u8> {
        let edges = self.0.iter().flat_map(|&(index, state)| machines[index].leaving(state));
        let mut bytes: Vec<u8> = edges.map(|&(byte, _)| byte).collect();
        bytes.sort_unstable_by_key(|&byte| (illegibility(byte), byte));
        bytes.dedup();
        bytes
    }

    /// The neighbours before which some run ends a match here.
    pub(super) fn matches(&self, machines: &[&Machine]) -> Neighbours {
        let each = self.0.iter().map(|&(index, state)| machines[index].matches(state));
        each.fold(Neighbours::NONE, Neighbours::or)
    }

    /// Without the runs that have no longer match.
    pub(super) fn unfinished(mut self, machines: &[&Machine]) -> Self {
        self.0.retain(|&(index, state)| !machines[index].leaving(state).is_empty());
        self
    }

    pub(super) fn joined(&self, other: &Self) -> Self {
        Self([&self.0[..], &other.0].concat()).ordered()
    }

    /// So that equal sets of runs are equal.
    fn ordered(mut self) -> Self {
        self.0.sort_unstable();
        self.0.dedup();
        self
    }
}

/// What other machines have to do with a text that is looked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Others {
    /// One of them matches it too.
    Match,
    /// None of them matches it.
    Miss,
    /// None of them matches it, or a beginning of it.
    MissEachBeginning,
}

/// A shortest nonempty text that one of `own` matches between some neighbours, and to which
/// `others` stand as `relation` says.
pub(super) fn find_text(
    own: &[&Machine],
    others: &[&Machine],
    relation: Others,
    budget: &mut Budget,
) -> Result<Option<String>, GaveUp> {
    let looks_behind = own.iter().chain(others).any(|machine| machine.looks_behind());
    for before in if looks_behind { &Neighbour::ALL[..] } else { &[Neighbour::Nothing] } {
        let start = (Runs::start(own, *before), Runs::start(others, *before), true);
        let path =
            Graph::shortest_path(start, budget, |(mine, theirs, is_empty), edges, budget| {
                let (matched, taken) = (mine.matches(own), theirs.matches(others));
                let fitting = match relation {
                    Others::Match => matched.and(taken),
                    Others::Miss | Others::MissEachBeginning => matched.without(taken),
                };
                if !is_empty && fitting != Neighbours::NONE {
                    return Ok(true);
                }
                for byte in mine.next_bytes(own) {
                    budget.spend(10 + mine.len() + theirs.len())?;
                    let is_barred = relation == Others::MissEachBeginning
                        && !is_empty
                        && taken.has(Neighbour::of(byte));
                    if !is_barred {
                        edges.push((
                            byte,
                            (mine.after(own, byte), theirs.after(others, byte), false),
                        ));
                    }
                }
                Ok(false)
            })?;
        if let Some(bytes) = path {
            return Ok(Some(String::from_utf8_lossy(&bytes).into_owned()));
        }
    }
    Ok(None)
}
