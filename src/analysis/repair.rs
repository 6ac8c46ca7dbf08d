//! A word of the language at least edit distance from a sample.
//!
//! The sample's automaton gets weighted edges that insert, replace and delete terminals, and the
//! lightest transition of the start variable is the answer. Cubic in the sample; the bound on the
//! distance starts low, since most samples are one slip from right.

use super::Model;
use crate::automata::{Automaton, Edge, Lattice, State};
use crate::engine::{Saturation, Scope};
use crate::grammar::{Step, Symbol, Variable};
use crate::support::{Budget, GaveUp, Idx, IndexVec};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Repair {
    /// Each symbol, and the states of the sample between which it was kept, if it was.
    pub(crate) word: Vec<(Symbol, Option<Piece>)>,
    /// The number of terminals inserted, replaced or deleted.
    pub(crate) distance: u64,
}

/// A stretch of the sample that one edit can replace or delete.
pub(crate) type Piece = (State, State);

/// `None` if `start` has no words. `unreadable` are the stretches that spell no terminal.
pub(crate) fn nearest_word(
    model: &Model,
    start: Variable,
    lattice: &Lattice,
    unreadable: &[Piece],
    budget: &mut Budget,
) -> Result<Option<Repair>, GaveUp> {
    let Some(shortest) = model.facts.shortest_length(start) else { return Ok(None) };
    let sample = lattice.to_automaton();
    let mut successors = IndexVec::filled(sample.states(), Vec::new());
    for (from, to) in
        sample.edges.iter().map(|edge| (edge.from, edge.to)).chain(unreadable.iter().copied())
    {
        successors[from].push(to);
    }
    let mut bound = 1u64;
    loop {
        let (automaton, to_end) = with_edits(model, lattice, &successors, bound, budget)?;
        let scope = Scope { goal: Some(start), max_weight: bound };
        let saturation = Saturation::new(model.binary(), &automaton, scope, budget)?;
        let found = saturation.goal().map(|goal| (goal, saturation.transition(goal).weight));
        // No edge can stand for deleting everything.
        if shortest == 0
            && let Some(distance) = to_end
            && found.is_none_or(|(_, weight)| distance < weight)
        {
            return Ok(Some(Repair { word: Vec::new(), distance }));
        }
        if let Some((goal, distance)) = found {
            let word = saturation.walk(goal)?.into_iter().filter_map(|(id, step)| {
                let Step::Keep(symbol) = step else { return None };
                let edge = saturation.transition(id);
                // An edge can also stand for deletions, so the hop that it kept lies somewhere in
                // it.
                let mut within = (edge.from..edge.to)
                    .flat_map(|from| lattice.leaving(from).iter().map(move |hop| (from, hop)));
                let kept = within.find(|(_, hop)| hop.symbol == symbol && hop.to <= edge.to);
                Some((symbol, kept.map(|(from, hop)| (from, hop.to))))
            });
            let word = word.collect();
            return Ok(Some(Repair { word, distance }));
        }
        if bound == u64::MAX {
            return Ok(None);
        }
        bound = bound.saturating_mul(2);
    }
}

/// The automaton of the words within `bound` edits, and the cost of deleting the whole sample.
///
/// The engine has no ε-edges, so each edge also stands for the deletions after it, and an edge
/// from the start for those before it.
fn with_edits(
    model: &Model,
    lattice: &Lattice,
    successors: &IndexVec<State, Vec<State>>,
    bound: u64,
    budget: &mut Budget,
) -> Result<(Automaton, Option<u64>), GaveUp> {
    // For each state, those that deleting alone leads to within the bound, the cheapest first.
    let mut deletions: IndexVec<State, Vec<(State, u32)>> = IndexVec::default();
    for from in 0..=lattice.end() {
        let mut reached: Vec<(State, u32)> = vec![(from, 0)];
        let mut next = 0;
        while let Some(&(state, cost)) =
            reached.get(next).filter(|&&(_, cost)| u64::from(cost) < bound)
        {
            budget.spend(reached.len())?;
            for &to in &successors[state] {
                if reached.iter().all(|&(known, _)| known != to) {
                    reached.push((to, cost + 1));
                }
            }
            next += 1;
        }
        deletions.push(reached);
    }
    let mut automaton = Automaton::new(lattice.hops.rows());
    automaton.is_final[lattice.end().index()] = true;
    let starts = deletions[0].iter().skip(1).map(|&(state, cost)| (0, state, cost));
    for (from, at, before) in (0..=lattice.end()).map(|state| (state, state, 0)).chain(starts) {
        let kept = lattice.leaving(at).iter().map(|hop| (hop.symbol, hop.to, 0));
        // Staying at the state inserts a terminal, and moving on replaces one.
        let targets = || std::iter::once(&at).chain(&successors[at]);
        let changed = model
            .grammar
            .terminals()
            .flat_map(|terminal| targets().map(move |&to| (terminal.into(), to, 1)));
        for (symbol, reached, cost) in kept.chain(changed) {
            let edges = deletions[reached].iter().map(|&(to, after)| Edge {
                from,
                symbol,
                to,
                weight: before + cost + after,
            });
            automaton.edges.extend(edges.take_while(|edge| u64::from(edge.weight) <= bound));
            GaveUp::unless_within(
                automaton.edges.len(),
                Automaton::MAX_EDGES,
                "automaton transitions",
            )?;
        }
    }
    let to_end = deletions[0].iter().find(|&&(state, _)| state == lattice.end());
    Ok((automaton, to_end.map(|&(_, cost)| cost.into())))
}
