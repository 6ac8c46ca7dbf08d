//! All the targets that derive a word, by the CYK algorithm.
//!
//! A search asks this for many thousands of short words, whose tables hold the same few sets again
//! and again. So each set gets a number, and each operation on two numbers is worked out once.

use rustc_hash::FxHashMap;

use super::joint::Joint;
use crate::grammar::{Node, Pair, Terminal, Variable};
use crate::support::{BitSet, Budget, GaveUp, IndexVec, closure, index_type};

index_type! {
    /// A set of nodes of the binarised grammar.
    pub(super) struct Set
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    /// What derives a word of the one set and then a word of the other.
    Sequence,
    Union,
    Intersection,
}

pub(super) struct Derivers<'a> {
    joint: &'a Joint,
    is_nullable: BitSet<Node>,
    /// Each is sorted, and the first is empty.
    sets: IndexVec<Set, Vec<Node>>,
    numbers: FxHashMap<Vec<Node>, Set>,
    results: FxHashMap<(Operation, Set, Set), Set>,
    of_empty_word: Set,
    of_terminal: IndexVec<Terminal, Set>,
    pub(super) every_target: Set,
    table: Vec<Set>,
}

impl<'a> Derivers<'a> {
    pub(super) fn new(joint: &'a Joint, budget: &mut Budget) -> Result<Self, GaveUp> {
        let (grammar, binary) = (&joint.model.grammar, joint.model.binary());
        let none = Set::new(0);
        let mut this = Self {
            joint,
            is_nullable: nullable_nodes(joint),
            sets: vec![Vec::new()].into(),
            numbers: FxHashMap::from_iter([(Vec::new(), none)]),
            results: FxHashMap::default(),
            of_empty_word: none,
            of_terminal: IndexVec::default(),
            every_target: none,
            table: Vec::new(),
        };
        let targets = grammar.variables().filter(|&variable| joint.is_target(variable));
        this.every_target = this.number(targets.map(|target| binary.node_of(target)).collect());
        this.of_empty_word = this.number(this.is_nullable.iter().collect());
        for terminal in grammar.terminals() {
            let nodes = this.with_ancestors(vec![binary.node_of(terminal)], budget)?;
            let set = this.number(nodes);
            this.of_terminal.push(set);
        }
        Ok(this)
    }

    pub(super) fn contains(&self, set: Set, target: Variable) -> bool {
        self.sets[set].binary_search(&self.joint.model.binary().node_of(target)).is_ok()
    }

    pub(super) fn members(&self, set: Set) -> impl Iterator<Item = Variable> + '_ {
        let binary = self.joint.model.binary();
        self.sets[set].iter().filter_map(|&node| binary.symbol(node)?.variable())
    }

    /// Those of `set` that derive `word`.
    pub(super) fn deriving(
        &mut self,
        set: Set,
        word: &[Terminal],
        budget: &mut Budget,
    ) -> Result<Set, GaveUp> {
        let (length, none) = (word.len(), Set::new(0));
        budget.spend(10 + length * length * (length + 20) / 30)?;
        // The cell of `word[start..=last]`.
        let cell = |start: usize, last: usize| start * length + last;
        self.table.clear();
        self.table.resize(length * length, none);
        for (last, &terminal) in word.iter().enumerate() {
            self.table[cell(last, last)] = self.of_terminal[terminal];
            for start in (0..last).rev() {
                let mut found = none;
                for middle in start..last {
                    let (left, right) =
                        (self.table[cell(start, middle)], self.table[cell(middle + 1, last)]);
                    if left != none && right != none {
                        let both = self.apply(Operation::Sequence, left, right, budget)?;
                        if both != none && both != found {
                            found = self.apply(Operation::Union, found, both, budget)?;
                        }
                    }
                }
                self.table[cell(start, last)] = found;
            }
        }
        let whole = if length == 0 { self.of_empty_word } else { self.table[cell(0, length - 1)] };
        self.apply(Operation::Intersection, set, whole, budget)
    }

    fn apply(
        &mut self,
        operation: Operation,
        one: Set,
        other: Set,
        budget: &mut Budget,
    ) -> Result<Set, GaveUp> {
        budget.charge(1);
        if let Some(&known) = self.results.get(&(operation, one, other)) {
            return Ok(known);
        }
        let (first, second) = (&self.sets[one], &self.sets[other]);
        budget.spend(20 + 2 * (first.len() + second.len()))?;
        let is_in_second = |node: &Node| second.binary_search(node).is_ok();
        let nodes = match operation {
            Operation::Union => [&first[..], second].concat(),
            Operation::Intersection => first.iter().copied().filter(is_in_second).collect(),
            Operation::Sequence => {
                let mut heads = Vec::new();
                for &node in first {
                    for pair in self.pairs_using(node) {
                        budget.charge(1);
                        if pair.left == node && pair.right.as_ref().is_some_and(is_in_second) {
                            heads.push(pair.head);
                        }
                    }
                }
                self.with_ancestors(heads, budget)?
            }
        };
        let result = self.number(nodes);
        self.results.insert((operation, one, other), result);
        Ok(result)
    }

    /// With all that derives one of `nodes` and nothing beside it.
    fn with_ancestors(&self, nodes: Vec<Node>, budget: &mut Budget) -> Result<Vec<Node>, GaveUp> {
        let binary = self.joint.model.binary();
        let vanishes = |node: Option<Node>| node.is_none_or(|node| self.is_nullable.contains(node));
        let reached = closure(binary.nodes(), nodes, |node| {
            budget.charge(2 + binary.uses[node.index()].len());
            let passes = move |pair: &&Pair| {
                (pair.left == node && vanishes(pair.right))
                    || (pair.right == Some(node) && vanishes(Some(pair.left)))
            };
            self.pairs_using(node).filter(passes).map(|pair| pair.head)
        });
        budget.spend(binary.nodes() / 64)?;
        Ok(reached.iter().collect())
    }

    fn pairs_using(&self, node: Node) -> impl Iterator<Item = &'a Pair> + use<'a> {
        let joint = self.joint;
        let is_of_target = move |pair: &&Pair| joint.is_target(joint.model.grammar.head(pair.rule));
        joint.model.binary().pairs_using(node).filter(is_of_target)
    }

    fn number(&mut self, mut nodes: Vec<Node>) -> Set {
        nodes.sort_unstable();
        nodes.dedup();
        *self.numbers.entry(nodes).or_insert_with_key(|nodes| self.sets.push(nodes.clone()))
    }
}

fn nullable_nodes(joint: &Joint) -> BitSet<Node> {
    let (model, binary) = (&joint.model, joint.model.binary());
    let mut nodes = BitSet::new(binary.nodes());
    for variable in model.grammar.variables().filter(|&each| model.facts.is_nullable(each)) {
        nodes.insert(binary.node_of(variable));
    }
    // A prefix is defined before it is used, so one pass finds them all.
    for pair in &binary.pairs {
        if nodes.contains(pair.left) && pair.right.is_none_or(|right| nodes.contains(right)) {
            nodes.insert(pair.head);
        }
    }
    nodes
}
