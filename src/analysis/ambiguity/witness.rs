//! A word with two trees, as the engine has counted them.

use crate::analysis::{Model, permitted};
use crate::automata::{Lattice, TwoCuts};
use crate::engine::{Keep, LrTable, TreeCount};
use crate::grammar::{Grammar, Rule, Step, Terminal};
use crate::support::{Budget, GaveUp};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ambiguity {
    pub(crate) word: Vec<Terminal>,
    pub(crate) trees: TreeCount,
    /// Two leftmost derivations from the start variable.
    pub(crate) derivations: [Vec<Step>; 2],
    /// Where they part: the lowest node that spans the same terminals in both, but not in one way.
    /// For two cuts of a text, the node in each tree above the first terminal that differs.
    pub(crate) readings: [Reading; 2],
}

/// One node of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    pub(crate) rule: Rule,
    /// Where in the word each symbol of the body begins, and where the last one ends.
    pub(crate) bounds: Vec<usize>,
}

impl Ambiguity {
    /// The trees of a text whose `lattice` has both cuts. `None` unless the engine counts several.
    pub(crate) fn of_cuts(
        model: &Model,
        cuts: &TwoCuts,
        lattice: &Lattice,
        budget: &mut Budget,
    ) -> Result<Option<Self>, GaveUp> {
        let (start, [word, other_word]) = (model.grammar.start(), cuts.words());
        let mut parse =
            |lattice: &Lattice, keep| permitted::forest(model, start, lattice, keep, budget);
        let (Some(all), Some(one), Some(other)) = (
            parse(lattice, Keep::EveryTree)?,
            parse(&Lattice::word(&word), Keep::TwoTrees)?,
            parse(&Lattice::word(&other_word), Keep::TwoTrees)?,
        ) else {
            return Ok(None);
        };
        let derivations = [one.derivation()?, other.derivation()?];
        let readings = derivations.each_ref().map(|steps| {
            let extents = Extents::new(&model.grammar, steps);
            extents.reading(extents.above(cuts.common_start()))
        });
        let (true, [Some(one), Some(other)]) = (all.is_ambiguous(), readings) else {
            return Ok(None);
        };
        Ok(Some(Self { word, trees: all.count(budget)?, derivations, readings: [one, other] }))
    }

    /// `None` unless the engine counts several trees: those of `table`, or else those of the rules.
    pub(super) fn of_word(
        model: &Model,
        table: Option<&LrTable>,
        word: Vec<Terminal>,
        budget: &mut Budget,
    ) -> Result<Option<Self>, GaveUp> {
        let (start, lattice) = (model.grammar.start(), Lattice::word(&word));
        let forest = match table {
            Some(table) => table.parse(start, &lattice, Keep::EveryTree, budget)?,
            None => model.parse(start, &lattice, Keep::EveryTree, budget)?.ok(),
        };
        let Some(forest) = forest else { return Ok(None) };
        let trees = forest.count(budget)?;
        let Some(other) = forest.other_derivation()? else { return Ok(None) };
        let derivations = [forest.derivation()?, other];
        let readings = parting(&model.grammar, &derivations);
        Ok(readings.map(|readings| Self { word, trees, derivations, readings }))
    }
}

fn parting(grammar: &Grammar, derivations: &[Vec<Step>; 2]) -> Option<[Reading; 2]> {
    let [one, other] = derivations;
    let first_difference = one.iter().zip(other).position(|(one, other)| one != other)?;
    let [one, other] = [one, other].map(|steps| Extents::new(grammar, steps));
    // Up to there the steps are the same, so a node's number means the same in both trees.
    let node = (0..=first_difference).rev().find(|&node| {
        one.after[node] > first_difference && one.end_of(node) == other.end_of(node)
    })?;
    Some([one.reading(node)?, other.reading(node)?])
}

/// What the subtree at each step of a derivation covers.
struct Extents<'a> {
    steps: &'a [Step],
    /// The first step that is no longer in the subtree.
    after: Vec<usize>,
    /// The number of terminals before each step, and before the end.
    positions: Vec<usize>,
}

impl<'a> Extents<'a> {
    fn new(grammar: &Grammar, steps: &'a [Step]) -> Self {
        let mut after = vec![0; steps.len()];
        let mut positions = vec![0];
        // Backwards, so that the end of each child is known, and is where the next child begins.
        for (index, &step) in steps.iter().enumerate().rev() {
            let children = if let Step::Apply(rule) = step { grammar.body(rule).len() } else { 0 };
            after[index] = (0..children).fold(index + 1, |child, _| after[child]);
        }
        for (index, step) in steps.iter().enumerate() {
            positions.push(positions[index] + usize::from(matches!(step, Step::Keep(_))));
        }
        Self { steps, after, positions }
    }

    fn end_of(&self, node: usize) -> usize {
        self.positions[self.after[node]]
    }

    /// The lowest node over the terminal at `position`; the root if the word ends before it.
    fn above(&self, position: usize) -> usize {
        let covers = |&node: &usize| {
            matches!(self.steps[node], Step::Apply(_))
                && (self.positions[node]..self.end_of(node)).contains(&position)
        };
        (0..self.steps.len()).rfind(covers).unwrap_or(0)
    }

    fn reading(&self, node: usize) -> Option<Reading> {
        let Step::Apply(rule) = self.steps[node] else { return None };
        let next = |&child: &usize| (child < self.after[node]).then(|| self.after[child]);
        let bounds = std::iter::successors(Some(node + 1), next).map(|child| self.positions[child]);
        Some(Reading { rule, bounds: bounds.collect() })
    }
}
