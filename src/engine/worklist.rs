//! The worklist algorithm of Esparza, Rossmanith and Schwoon, for any automaton.
//!
//! `O(p·s³)` time and `O(p·s²)` space for a grammar of size `p` and `s` states. Unlike the paper,
//! the worklist is ordered by weight (Knuth's generalisation of Dijkstra's algorithm), so the
//! reason kept for each transition is a lightest one.

use super::queue::Queue;
use super::transitions::{Reason, Table, Transition, TransitionId};
use crate::automata::{Automaton, State};
use crate::grammar::{Binary, Node, Pair, Step, Symbol, Tree, Variable};
use crate::support::{Budget, GaveUp, Idx, IndexVec, indices};

/// How much of the saturated automaton is wanted.
#[derive(Clone, Copy)]
pub(crate) struct Scope {
    /// Stop at the lightest transition with this label from the start to a final state.
    pub(crate) goal: Option<Variable>,
    /// Leave out heavier transitions.
    pub(crate) max_weight: u64,
}

impl Scope {
    pub(crate) const ALL: Self = Self { goal: None, max_weight: u64::MAX };

    pub(crate) fn until(goal: Variable) -> Self {
        Self { goal: Some(goal), ..Self::ALL }
    }
}

pub(crate) struct Saturation<'a> {
    binary: &'a Binary,
    states: usize,
    max_weight: u64,
    transitions: IndexVec<TransitionId, Transition>,
    /// The transitions that are done, each after those of its reason.
    order: Vec<TransitionId>,
    /// Every transition, by its label and both states.
    by_ends: Table,
    /// By label and state, the first of a linked list of transitions that are done.
    leaving: Table,
    entering: Table,
    queue: Queue<TransitionId>,
    goal: Option<TransitionId>,
}

impl<'a> Saturation<'a> {
    const MAX_TRANSITIONS: usize = 12_000_000;

    pub(crate) fn new(
        binary: &'a Binary,
        automaton: &Automaton,
        scope: Scope,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let states = automaton.states();
        let rows = binary.nodes().saturating_mul(states);
        let mut this = Self {
            binary,
            states,
            max_weight: scope.max_weight,
            transitions: IndexVec::with_capacity(binary.nodes()),
            order: Vec::with_capacity(binary.nodes()),
            by_ends: Table::new(rows.saturating_mul(states)),
            leaving: Table::new(rows),
            entering: Table::new(rows),
            queue: Queue::default(),
            goal: None,
        };
        // One state gives at most one transition a node, which the grammar's own limit bounds.
        let limit = Self::MAX_TRANSITIONS.max(binary.nodes());
        budget.spend(automaton.edges.len())?;
        for edge in &automaton.edges {
            let node = binary.node_of(edge.symbol);
            this.offer(edge.from, node, edge.to, edge.weight.into(), Reason::default());
        }
        for &(head, rule) in &binary.empty_rules {
            budget.spend(states)?;
            let reason = Reason { rule: Some(rule), parts: [None; 2] };
            for state in indices(states) {
                this.offer(state, binary.node_of(head), state, 0, reason);
            }
            GaveUp::unless_within(this.transitions.len(), limit, "transitions")?;
        }
        let goal = scope.goal.map(|goal| binary.node_of(goal));
        while let Some(id) = this.queue.pop() {
            // A transition is queued again for each lighter reason, and only the first turn counts.
            let Some(transition) = this.finish(id) else { continue };
            if Some(transition.node) == goal
                && transition.from == 0
                && automaton.accepts_at(transition.to)
            {
                this.goal = Some(id);
                break;
            }
            for pair in binary.pairs_using(transition.node) {
                budget.spend(this.combine(pair, id, &transition))?;
                GaveUp::unless_within(this.transitions.len(), limit, "transitions")?;
            }
        }
        Ok(this)
    }

    /// The transition that [`Scope::goal`] asked for, if there is one.
    pub(crate) fn goal(&self) -> Option<TransitionId> {
        self.goal
    }

    pub(crate) fn transition(&self, id: TransitionId) -> &Transition {
        &self.transitions[id]
    }

    /// The transitions labelled with a symbol, each after those of its reason.
    pub(crate) fn labelled(&self) -> impl Iterator<Item = (TransitionId, Symbol, &Transition)> {
        self.order.iter().filter_map(|&id| Some((id, self.label(id)?, self.transition(id))))
    }

    /// `None` for a prefix of the binarised grammar.
    pub(crate) fn label(&self, id: TransitionId) -> Option<Symbol> {
        self.binary.symbol(self.transition(id).node)
    }

    /// The transitions that read the body of the rule that added `id`, one for each symbol.
    pub(crate) fn path(&self, id: TransitionId) -> Vec<TransitionId> {
        let mut path = Vec::new();
        let mut current = id;
        loop {
            let [left, right] = self.transition(current).reason.parts;
            path.extend(right);
            // The prefixes of a body nest to the left, so the path comes out backwards.
            match left {
                Some(prefix) if self.label(prefix).is_none() => current = prefix,
                first => {
                    path.extend(first);
                    path.reverse();
                    return path;
                }
            }
        }
    }

    /// The leftmost derivation, from the label of `id`, of a lightest path between its ends.
    pub(crate) fn derivation(&self, id: TransitionId) -> Result<Vec<Step>, GaveUp> {
        Ok(self.walk(id)?.into_iter().map(|(_, step)| step).collect())
    }

    /// [`Self::derivation`], with the transition behind each step.
    pub(crate) fn walk(&self, id: TransitionId) -> Result<Vec<(TransitionId, Step)>, GaveUp> {
        let mut steps = Vec::new();
        let mut work = vec![id];
        while let Some(id) = work.pop() {
            let transition = self.transition(id);
            if let Some(symbol) = self.label(id) {
                steps.push((id, transition.rule().map_or(Step::Keep(symbol), Step::Apply)));
                GaveUp::unless_within(steps.len(), Tree::MAX_STEPS, "tree nodes")?;
            }
            work.extend(transition.reason.parts.into_iter().rev().flatten());
        }
        Ok(steps)
    }

    /// The first `limit` symbols that [`Self::derivation`] ends in, without spelling it out.
    /// Parts of weight 0 are passed over, so every edge must weigh something.
    pub(crate) fn leaves(&self, id: TransitionId, limit: usize) -> Vec<Symbol> {
        let mut leaves = Vec::new();
        let mut work = vec![id];
        while leaves.len() < limit
            && let Some(id) = work.pop()
        {
            let transition = self.transition(id);
            if transition.rule().is_none() {
                leaves.extend(self.label(id));
            } else if transition.weight > 0 {
                work.extend(transition.reason.parts.into_iter().rev().flatten());
            }
        }
        leaves
    }

    #[inline]
    fn row(&self, node: Node, state: State) -> usize {
        node.index() * self.states + state.index()
    }

    /// Adds a transition, or gives a known one a lighter reason.
    #[inline]
    fn offer(&mut self, from: State, node: Node, to: State, weight: u64, reason: Reason) {
        if weight > self.max_weight {
            return;
        }
        let key = self.row(node, from) * self.states + to.index();
        let offered = Transition {
            from,
            to,
            weight,
            node,
            reason,
            is_done: false,
            next_leaving: None,
            next_entering: None,
        };
        let id = match self.by_ends.get(key) {
            None => {
                let id = self.transitions.push(offered);
                self.by_ends.replace(key, id);
                id
            }
            // Weights only grow, so one that is done is never replaced, and its links survive.
            Some(id) if weight < self.transitions[id].weight => {
                self.transitions[id] = offered;
                id
            }
            Some(_) => return,
        };
        self.queue.push(weight, id);
    }

    /// Marks a transition as done, and lists it for others to join. `None` if it was done before.
    #[inline]
    fn finish(&mut self, id: TransitionId) -> Option<Transition> {
        let mut transition = *self.transition(id);
        if std::mem::replace(&mut transition.is_done, true) {
            return None;
        }
        transition.next_leaving =
            self.leaving.replace(self.row(transition.node, transition.from), id);
        transition.next_entering =
            self.entering.replace(self.row(transition.node, transition.to), id);
        self.transitions[id] = transition;
        self.order.push(id);
        Some(transition)
    }

    /// Applies one pair to a transition that is newly done, and returns the number of steps taken.
    #[inline]
    fn combine(&mut self, pair: &Pair, id: TransitionId, new: &Transition) -> usize {
        let reason = |parts| Reason { rule: Some(pair.rule), parts };
        let Some(right_node) = pair.right else {
            self.offer(new.from, pair.head, new.to, new.weight, reason([Some(id), None]));
            return 1;
        };
        // Two transitions meet when the later of them is done, on whichever side that stands.
        let mut steps = 1;
        if pair.left == new.node {
            let mut next = self.leaving.get(self.row(right_node, new.to));
            while let Some(&right) = self.transitions.lookup(next) {
                let weight = new.weight.saturating_add(right.weight);
                self.offer(new.from, pair.head, right.to, weight, reason([Some(id), next]));
                next = right.next_leaving;
                steps += 2;
            }
        }
        if right_node == new.node {
            let mut next = self.entering.get(self.row(pair.left, new.from));
            while let Some(&left) = self.transitions.lookup(next) {
                let weight = new.weight.saturating_add(left.weight);
                self.offer(left.from, pair.head, new.to, weight, reason([next, Some(id)]));
                next = left.next_entering;
                steps += 2;
            }
        }
        steps
    }
}
