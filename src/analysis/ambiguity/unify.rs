//! Grows two parses outwards from an LALR(1) conflict, until they are trees of one variable with
//! the same leaves. Best first, and exponential at worst.
//!
//! The idea is that of Isradisaikul and Myers, "Finding counterexamples from parsing conflicts".
//! They run two copies of the automaton. We keep no states, only what each parse still lacks, so
//! one search serves all the states in which the same two items clash.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::completer::Completer;
use super::corners::Corners;
use crate::analysis::Model;
use crate::analysis::classes::{Clash, LookaheadSet, Lookaheads};
use crate::grammar::{Grammar, Rule, Symbol, Terminal, Variable};
use crate::support::{Budget, GaveUp, Idx, IndexVec, index_type};

/// A tree around the conflict, without the leaves that the other parse has too.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Parse {
    root: Variable,
    /// Leaves to the left, the nearest last. They are on the stack, so they must match as they are.
    left: Vec<Symbol>,
    /// Leaves to the right, the nearest last. They can still be rewritten.
    right: Vec<Symbol>,
}

impl Parse {
    fn new(grammar: &Grammar, rule: Rule, dot: usize) -> Self {
        let (left, right) = grammar.body(rule).split_at(dot);
        let right = right.iter().rev().copied().collect();
        Self { root: grammar.head(rule), left: left.to_vec(), right }
    }
}

index_type!(struct NodeId with niche);

struct Node {
    parses: Rc<[Parse; 2]>,
    parent: Option<NodeId>,
    /// The leaves that were matched since the parent: to the left, nearest first, and to the right.
    left: Vec<Symbol>,
    right: Option<Symbol>,
    /// The weight of all matched leaves.
    matched: u64,
}

/// The search from one clash.
#[derive(Default)]
struct Frontier {
    nodes: IndexVec<NodeId, Node>,
    seen: FxHashSet<Rc<[Parse; 2]>>,
    /// The lightest first, and among those the newest.
    queue: BinaryHeap<(Reverse<u64>, NodeId)>,
    /// A measure of the memory in use.
    leaves: usize,
}

pub(super) struct Unifier<'a> {
    plain: &'a Model,
    lookaheads: Lookaheads<'a>,
    corners: Corners<'a>,
    /// The pairs of parses to start from, each with the steps that its next search may take.
    seeds: VecDeque<([Parse; 2], u64)>,
    /// Room for [`Self::can_meet`], which runs for every offer.
    firsts: [LookaheadSet; 2],
}

impl<'a> Unifier<'a> {
    const FIRST_STEPS: u64 = 10_000;
    const MAX_LEAVES: usize = 16_000_000;

    pub(super) fn new(
        plain: &'a Model,
        clashes: &[Clash],
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let grammar = &plain.grammar;
        let mut seeds = VecDeque::new();
        // A clash with accepting comes with one between rules, or from a cycle, which words show.
        for (ended, other) in clashes.iter().filter_map(|clash| Some((clash.ended, clash.other?))) {
            let dots = [(ended, grammar.body(ended).len()), (other.rule, other.dot.index())];
            budget.spend(8 + grammar.body(ended).len() + grammar.body(other.rule).len())?;
            let parses = dots.map(|(rule, dot)| Parse::new(grammar, rule, dot));
            seeds.push_back((parses, Self::FIRST_STEPS));
        }
        let lookaheads = Lookaheads::new(plain, budget)?;
        let firsts = [lookaheads.empty_set(), lookaheads.empty_set()];
        Ok(Self { plain, lookaheads, corners: Corners::new(grammar), seeds, firsts })
    }

    pub(super) fn is_finished(&self) -> bool {
        self.seeds.is_empty()
    }

    /// Searches from one seed after another for about `steps`. A seed that needs more starts
    /// afresh with four times as many when its turn comes again, so one frontier is held at a time.
    pub(super) fn search(
        &mut self,
        completer: &Completer,
        steps: u64,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, GaveUp> {
        let until = budget.left().saturating_sub(steps);
        while budget.left() > until {
            let Some((seed, steps)) = self.seeds.pop_front() else { break };
            match budget.attempt(steps, |budget| self.grow(seed.clone(), completer, budget))? {
                Ok(Some(word)) => return Ok(Some(word)),
                Err(GaveUp::Steps(_)) => self.seeds.push_back((seed, steps.saturating_mul(4))),
                Ok(None) | Err(_) => {}
            }
        }
        Ok(None)
    }

    fn grow(
        &mut self,
        seed: [Parse; 2],
        completer: &Completer,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, GaveUp> {
        let mut frontier = Frontier::default();
        self.offer(&mut frontier, None, seed, None, budget)?;
        while let Some((_, index)) = frontier.queue.pop() {
            let parses = Rc::clone(&frontier.nodes[index].parses);
            let [one, other] = &*parses;
            // Equal parses have nothing to the left, and whatever is to the right matches.
            if one != other {
                self.branch(&mut frontier, index, &parses, budget)?;
            } else if let Some(word) =
                completer.complete(one.root, &frontier.leaves_at(index), budget)?
            {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }

    /// Offers each way to bring the nearest unmatched leaves of two parses into line.
    fn branch(
        &mut self,
        frontier: &mut Frontier,
        index: NodeId,
        parses: &[Parse; 2],
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let Model { grammar, facts, .. } = self.plain;
        let next = parses.each_ref().map(|parse| parse.right.last().copied());
        if next[0].is_some() && next[0] == next[1] {
            let mut matched = parses.clone();
            matched.iter_mut().for_each(|parse| _ = parse.right.pop());
            self.offer(frontier, Some(index), matched, next[0], budget)?;
        }
        for side in 0..2 {
            let mut offer = |this: &mut Self, change: &dyn Fn(&mut Parse), budget: &mut Budget| {
                let mut changed = parses.clone();
                change(&mut changed[side]);
                this.offer(frontier, Some(index), changed, None, budget)
            };
            match (next[side], next[1 - side]) {
                // A parse that reaches further left waits for the other to catch up.
                (None, None) if !parses[side].left.is_empty() => {}
                // Its tree is whole, so it can grow only upwards, into each place of its root.
                (None, _) => {
                    for place in self.corners.places.range(parses[side].root) {
                        let (rule, place) = self.corners.places.items()[place];
                        offer(self, &|parse| add_parent(grammar, parse, rule, place), budget)?;
                    }
                }
                (Some(symbol), None) if facts.is_nullable(symbol) => {
                    offer(self, &|parse| _ = parse.right.pop(), budget)?;
                }
                (Some(Symbol::Variable(variable)), Some(other))
                    if self.is_rewritten(variable, other, side, budget)? =>
                {
                    for &rule in grammar.rules_of(variable) {
                        let rewrite = |parse: &mut Parse| {
                            parse.right.pop();
                            parse.right.extend(grammar.body(rule).iter().rev());
                        };
                        offer(self, &rewrite, budget)?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Of two variables it is enough to rewrite one. The one that can begin with the other is best.
    fn is_rewritten(
        &mut self,
        variable: Variable,
        other: Symbol,
        side: usize,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        let Symbol::Variable(other) = other else { return Ok(true) };
        Ok(self.corners.begins(variable, other, budget)?
            || (side == 0 && !self.corners.begins(other, variable, budget)?))
    }

    /// Matches the leaves to the left, and queues the parses unless they cannot be unified.
    fn offer(
        &mut self,
        frontier: &mut Frontier,
        parent: Option<NodeId>,
        mut parses: [Parse; 2],
        right: Option<Symbol>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let leaves: usize = parses.iter().map(|parse| parse.left.len() + parse.right.len()).sum();
        budget.spend(30 + 2 * leaves * self.lookaheads.union_steps())?;
        let mut left = Vec::new();
        while let [Some(&one), Some(&other)] = parses.each_ref().map(|parse| parse.left.last()) {
            if one != other {
                return Ok(());
            }
            parses.iter_mut().for_each(|parse| _ = parse.left.pop());
            left.push(one);
        }
        if !self.can_meet(&parses, budget)? || frontier.seen.contains(&parses) {
            return Ok(());
        }
        budget.spend(100)?;
        frontier.leaves += 64 + leaves;
        GaveUp::unless_within(frontier.leaves, Self::MAX_LEAVES, "leaves")?;
        let before = parent.map_or(0, |parent| frontier.nodes[parent].matched);
        let matched = before + self.weight(&left) + self.weight(right.as_slice());
        let unmatched =
            parses.iter().map(|parse| self.weight(&parse.left) + self.weight(&parse.right));
        let weight = matched + unmatched.sum::<u64>();
        let parses = Rc::new(parses);
        frontier.seen.insert(Rc::clone(&parses));
        let node = frontier.nodes.push(Node { parses, parent, left, right, matched });
        frontier.queue.push((Reverse(weight), node));
        Ok(())
    }

    /// Whether the next leaf to each side can be the same in both.
    fn can_meet(&mut self, parses: &[Parse; 2], budget: &mut Budget) -> Result<bool, GaveUp> {
        for (side, parse) in parses.iter().enumerate() {
            if let Some(&below) = parses[1 - side].left.last()
                && !self.corners.can_lie_on(parse.root, below, budget)?
            {
                return Ok(false);
            }
            let first = &mut self.firsts[side];
            if self.lookaheads.first_of(parse.right.iter().rev().copied(), first) {
                first.union_with(self.lookaheads.follow(parse.root));
            }
        }
        Ok(self.firsts[0].first_shared(&self.firsts[1]).is_some())
    }

    /// Short words come first, but every leaf counts, or nullable ones would pile up for ever.
    fn weight(&self, leaves: &[Symbol]) -> u64 {
        leaves
            .iter()
            .map(|&leaf| 1 + self.plain.facts.shortest_length(leaf).unwrap_or(0).min(8))
            .sum()
    }
}

/// Makes the tree, which lacks nothing to its right, the child at `place` of a new root.
fn add_parent(grammar: &Grammar, parse: &mut Parse, rule: Rule, place: usize) {
    let body = grammar.body(rule);
    parse.root = grammar.head(rule);
    parse.left.splice(..0, body[..place].iter().copied());
    parse.right.extend(body[place + 1..].iter().rev());
}

impl Frontier {
    /// The leaves of two parses that have become equal.
    fn leaves_at(&self, index: NodeId) -> Vec<Symbol> {
        let path = std::iter::successors(Some(&self.nodes[index]), |node| {
            node.parent.map(|parent| &self.nodes[parent])
        });
        let left = path.clone().flat_map(|node| node.left.iter().rev().copied());
        let unmatched = self.nodes[index].parses[0].right.iter().copied();
        let right: Vec<Symbol> = unmatched.chain(path.filter_map(|node| node.right)).collect();
        left.chain(right.into_iter().rev()).collect()
    }
}
