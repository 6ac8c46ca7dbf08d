//! Saturation of a lattice from one variable, on whichever schedule suits it.

use super::forest::{Forest, Part};
use super::frontier::Frontier;
use super::goal_directed::{Chart, Halt};
use super::trie::Trie;
use super::{bit_rows, merged};
use crate::automata::{Lattice, State};
use crate::grammar::{Grammar, Rule, Terminal, Variable};
use crate::support::{Budget, GaveUp, IndexVec};

/// Where a lattice stops being the beginning of a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rejection {
    pub(crate) state: State,
    /// The terminals with which a word can go on there.
    pub(crate) expected: Vec<Terminal>,
    /// Whether a word can end there.
    pub(crate) may_end: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    /// Quadratic space.
    TwoTrees,
    /// Up to cubic space; needed for counting.
    EveryTree,
}

pub(crate) struct Parser {
    pub(super) trie: Trie,
    /// The trees of ε, which every forest starts from, and each variable's node among them.
    empty_forest: Forest,
    empty_nodes: IndexVec<Variable, Part>,
}

impl Parser {
    /// A rejection is at the first hopeless place only if `keeps` admits just productive rules.
    pub(crate) fn new(
        grammar: &Grammar,
        is_nullable: Vec<bool>,
        keeps: impl Fn(Rule) -> bool,
    ) -> Self {
        let trie = Trie::new(grammar, is_nullable.into(), keeps);
        let (empty_forest, empty_nodes) = Forest::of_empty_word(&trie);
        Self { trie, empty_forest, empty_nodes }
    }

    /// Whether `start` derives a path of `lattice`.
    pub(crate) fn recognise(
        &self,
        start: Variable,
        lattice: &Lattice,
        budget: &mut Budget,
    ) -> Result<Result<(), Rejection>, GaveUp> {
        /// In a shorter sample, too few states come again.
        const LONG: usize = 2048;
        let states = lattice.hops.rows();
        if states >= LONG
            && let Some(frontier) = merged::run(&self.trie, start, lattice, states / 4, budget)?
        {
            return Ok(self.judge(start, lattice, frontier));
        }
        let chart = Chart::<false>::new(&self.trie, &self.empty_nodes, lattice, None);
        let frontier = match chart.run(start, budget) {
            Ok((frontier, _)) => frontier,
            // The chart notices early, so starting again loses little.
            Err(Halt::Dense) => bit_rows::run(&self.trie, start, lattice, budget)?,
            Err(Halt::GaveUp(cause)) => return Err(cause),
        };
        Ok(self.judge(start, lattice, frontier))
    }

    /// As [`Self::recognise`], with the trees.
    pub(crate) fn parse(
        &self,
        start: Variable,
        lattice: &Lattice,
        keep: Keep,
        budget: &mut Budget,
    ) -> Result<Result<Forest, Rejection>, GaveUp> {
        let mut forest = self.empty_forest.clone();
        forest.keeps_all = keep == Keep::EveryTree;
        let chart = Chart::<true>::new(&self.trie, &self.empty_nodes, lattice, Some(&mut forest));
        match chart.run(start, budget) {
            Ok((frontier, root)) => {
                forest.root = root;
                Ok(self.judge(start, lattice, frontier).map(|()| forest))
            }
            Err(Halt::GaveUp(cause)) => Err(cause),
            Err(Halt::Dense) => unreachable!("a chart that keeps reasons never changes schedule"),
        }
    }

    pub(super) fn judge(
        &self,
        start: Variable,
        lattice: &Lattice,
        frontier: Frontier,
    ) -> Result<(), Rejection> {
        let Frontier { state, prefixes } = frontier;
        let may_end = prefixes.contains(&self.trie.goal());
        if may_end && state == lattice.end() {
            return Ok(());
        }
        // At the first state no prefix leads to the start variable, so it is added here.
        let at_start = (state == 0).then_some(Trie::root(start));
        let expected = self.trie.expected(prefixes.into_iter().chain(at_start));
        Err(Rejection { state, expected, may_end })
    }
}
