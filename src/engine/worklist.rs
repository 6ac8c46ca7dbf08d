//! The worklist algorithm of Esparza, Rossmanith and Schwoon, for any automaton.
//!
//! `O(p·s³)` time and `O(p·s²)` space for a grammar of size `p` and `s` states. Unlike the paper,
//! the worklist is ordered by weight (Knuth's generalisation of Dijkstra's algorithm), so the
//! reason kept for each transition is a lightest one.

use rustc_hash::FxHashMap;

use super::queue::Queue;
use crate::automata::{Automaton, State};
use crate::grammar::{Binary, Node, Pair, Rule, Step, Symbol, Tree, Variable};
use crate::support::{Budget, GaveUp, NONE};

pub(crate) type TransitionId = u32;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    pub(crate) from: State,
    pub(crate) to: State,
    /// The least weight of a path that the label derives. It stops growing at `u64::MAX`.
    pub(crate) weight: u64,
    node: Node,
    /// The reason: a rule, and up to two transitions that read its body. An edge has no rule.
    rule: u32,
    parts: [TransitionId; 2],
    /// Whether the weight is final, and the transition is in the two lists below.
    is_settled: bool,
    /// The next transition with this label that leaves `from`, and that enters `to`.
    next_leaving: TransitionId,
    next_entering: TransitionId,
}

impl Transition {
    /// The rule that added the transition; `None` for an edge of the automaton.
    pub(crate) fn rule(&self) -> Option<Rule> {
        (self.rule != NONE).then(|| Rule::new(self.rule as usize))
    }
}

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
    transitions: Vec<Transition>,
    /// The settled transitions, each after those of its reason.
    order: Vec<TransitionId>,
    by_ends: Table,
    leaving: Table,
    entering: Table,
    queue: Queue,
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
            transitions: Vec::with_capacity(binary.nodes()),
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
            let node = binary.node(edge.symbol);
            this.offer(edge.from, node, edge.to, edge.weight.into(), NONE, [NONE; 2]);
        }
        for &(head, rule) in &binary.empty_rules {
            budget.spend(states)?;
            for state in 0..states as State {
                this.offer(
                    state,
                    binary.node(head.into()),
                    state,
                    0,
                    rule.index() as u32,
                    [NONE; 2],
                );
            }
            GaveUp::unless_within(this.transitions.len(), limit, "transitions")?;
        }
        let goal = scope.goal.map_or(NONE, |goal| binary.node(goal.into()));
        while let Some(id) = this.queue.pop() {
            let Some(transition) = this.settle(id) else { continue };
            if transition.node == goal
                && transition.from == 0
                && automaton.is_final[transition.to as usize]
            {
                this.goal = Some(id);
                break;
            }
            for &pair in &binary.uses[transition.node as usize] {
                budget.spend(this.combine(&binary.pairs[pair as usize], id, &transition))?;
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
        &self.transitions[id as usize]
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
            let [left, right] = self.transition(current).parts;
            path.extend((right != NONE).then_some(right));
            if left == NONE || self.label(left).is_some() {
                path.extend((left != NONE).then_some(left));
                path.reverse();
                return path;
            }
            current = left;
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
            work.extend(transition.parts.into_iter().rev().filter(|&part| part != NONE));
        }
        Ok(steps)
    }

    /// The first `limit` symbols that [`Self::derivation`] ends in, without spelling it out.
    /// Parts of weight 0 are passed over, so every edge must weigh something.
    pub(crate) fn leaves(&self, id: TransitionId, limit: usize) -> Vec<Symbol> {
        let mut leaves = Vec::new();
        let mut work = vec![id];
        while let Some(id) = work.pop().filter(|_| leaves.len() < limit) {
            let transition = self.transition(id);
            if transition.rule().is_none() {
                leaves.extend(self.label(id));
            } else if transition.weight > 0 {
                work.extend(transition.parts.into_iter().rev().filter(|&part| part != NONE));
            }
        }
        leaves
    }

    #[inline]
    fn row(&self, node: Node, state: State) -> usize {
        node as usize * self.states + state as usize
    }

    /// Adds a transition, or gives a known one a lighter reason.
    #[inline]
    fn offer(
        &mut self,
        from: State,
        node: Node,
        to: State,
        weight: u64,
        rule: u32,
        parts: [u32; 2],
    ) {
        if weight > self.max_weight {
            return;
        }
        let key = self.row(node, from) * self.states + to as usize;
        let (next_leaving, next_entering) = (NONE, NONE);
        let offered = Transition {
            from,
            to,
            weight,
            node,
            rule,
            parts,
            is_settled: false,
            next_leaving,
            next_entering,
        };
        let mut id = self.by_ends.get(key);
        if id == NONE {
            id = self.transitions.len() as u32;
            self.by_ends.replace(key, id);
            self.transitions.push(offered);
        } else if weight < self.transitions[id as usize].weight {
            self.transitions[id as usize] = offered;
        } else {
            return;
        }
        self.queue.push(weight, id);
    }

    #[inline]
    fn settle(&mut self, id: TransitionId) -> Option<Transition> {
        let mut transition = *self.transition(id);
        if std::mem::replace(&mut transition.is_settled, true) {
            return None;
        }
        transition.next_leaving =
            self.leaving.replace(self.row(transition.node, transition.from), id);
        transition.next_entering =
            self.entering.replace(self.row(transition.node, transition.to), id);
        self.transitions[id as usize] = transition;
        self.order.push(id);
        Some(transition)
    }

    /// Applies one pair to a newly settled transition, and returns the number of steps taken.
    #[inline]
    fn combine(&mut self, pair: &Pair, id: TransitionId, new: &Transition) -> usize {
        let rule = pair.rule.index() as u32;
        if pair.right == NONE {
            self.offer(new.from, pair.head, new.to, new.weight, rule, [id, NONE]);
            return 1;
        }
        let mut steps = 1;
        if pair.left == new.node {
            let mut next = self.leaving.get(self.row(pair.right, new.to));
            while let Some(&right) = self.transitions.get(next as usize) {
                let weight = new.weight.saturating_add(right.weight);
                self.offer(new.from, pair.head, right.to, weight, rule, [id, next]);
                next = right.next_leaving;
                steps += 2;
            }
        }
        if pair.right == new.node {
            let mut next = self.entering.get(self.row(pair.left, new.from));
            while let Some(&left) = self.transitions.get(next as usize) {
                let weight = new.weight.saturating_add(left.weight);
                self.offer(left.from, pair.head, new.to, weight, rule, [next, id]);
                next = left.next_entering;
                steps += 2;
            }
        }
        steps
    }
}

/// Numbers by key, [`NONE`] at first: an array where that is small, as in the paper.
enum Table {
    /// Holds each number plus one, so that it starts as untouched zero pages.
    Array(Vec<u32>),
    Map(FxHashMap<usize, u32>),
}

impl Table {
    const MAX_ARRAY: usize = if cfg!(test) { 1 << 8 } else { 1 << 24 };

    fn new(keys: usize) -> Self {
        if keys <= Self::MAX_ARRAY {
            Self::Array(vec![0; keys])
        } else {
            Self::Map(FxHashMap::default())
        }
    }

    #[inline]
    fn get(&self, key: usize) -> u32 {
        match self {
            Self::Array(array) => array[key].wrapping_sub(1),
            Self::Map(map) => map.get(&key).copied().unwrap_or(NONE),
        }
    }

    #[inline]
    fn replace(&mut self, key: usize, value: u32) -> u32 {
        match self {
            Self::Array(array) => std::mem::replace(&mut array[key], value + 1).wrapping_sub(1),
            Self::Map(map) => map.insert(key, value).unwrap_or(NONE),
        }
    }
}
