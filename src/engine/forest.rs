//! Every reason for every transition: all the trees of a sample, shared.
//!
//! A forest describes leftmost derivations. Each node is a choice between *links*, and each link
//! is one part followed by another. A node's first link uses only older nodes, so following first
//! links always ends.

use std::collections::VecDeque;
use std::fmt;

use num_bigint::BigUint;

use super::trie::{PrefixId, Trie};
use crate::grammar::{Rule, Step, Symbol, Terminal, Tree, Variable};
use crate::support::{BitSet, Budget, GaveUp, Idx, IndexVec, index_type, narrow};

index_type! {
    /// A link. The first link of a node also stands for that node.
    struct LinkId with niche
}

index_type! {
    /// A number of trees, in the table of [`Forest::count`].
    struct CountId with niche
}

/// A node, one [`Step`], or nothing. The top two bits say which.
///
/// Each item and link holds parts, and an enum would double their size in the hottest loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Part(u32);

impl Part {
    pub(crate) const NOTHING: Self = Self(u32::MAX);
    const INDEX: u32 = (1 << 30) - 1;

    #[inline]
    pub(crate) fn apply(rule: Rule) -> Self {
        Self(1 << 30 | narrow(rule.index()))
    }

    #[inline]
    pub(crate) fn keep(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Terminal(terminal) => Self(2 << 30 | narrow(terminal.index())),
            Symbol::Variable(variable) => Self(3 << 30 | narrow(variable.index())),
        }
    }

    #[inline]
    fn node(self) -> Option<LinkId> {
        (self.0 <= Self::INDEX).then(|| LinkId::new(self.0.index()))
    }

    fn step(self) -> Option<Step> {
        let index = (self.0 & Self::INDEX).index();
        match self.0 >> 30 {
            1 => Some(Step::Apply(Rule::new(index))),
            2 => Some(Step::Keep(Terminal::new(index).into())),
            3 if self != Self::NOTHING => Some(Step::Keep(Variable::new(index).into())),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
struct Link {
    parts: [Part; 2],
    /// Another link of the same node.
    next: Option<LinkId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TreeCount {
    Finite(BigUint),
    Infinite,
}

impl TreeCount {
    pub(crate) fn is_zero(&self) -> bool {
        *self == Self::Finite(BigUint::ZERO)
    }
}

impl fmt::Display for TreeCount {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(formatter),
            Self::Infinite => formatter.write_str("infinite"),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Forest {
    links: IndexVec<LinkId, Link>,
    /// Without it a node keeps two links: enough for two trees, but not for counting.
    pub(super) keeps_all: bool,
    pub(super) root: Part,
}

impl Forest {
    pub(super) const MAX_LINKS: usize = 60_000_000;

    pub(super) fn new(keeps_all: bool) -> Self {
        Self { links: IndexVec::default(), keeps_all, root: Part::NOTHING }
    }

    /// The derivations of the empty word, and the node of each nullable variable.
    pub(super) fn of_empty_word(trie: &Trie) -> (Self, IndexVec<Variable, Part>) {
        let mut forest = Self::new(true);
        let mut nodes = IndexVec::filled(trie.variables(), Part::NOTHING);
        // What goes on once a variable has its first tree. So first links have no cycle.
        let mut waiting = IndexVec::filled(trie.variables(), Vec::<(PrefixId, Part)>::new());
        let nullable = nodes.indices().filter(|&variable| trie.is_nullable[variable]);
        // Breadth first, so that the first tree of each variable is shallow.
        let mut work: VecDeque<_> =
            nullable.map(|head| (Trie::root(head), Part::NOTHING)).collect();
        while let Some((id, read)) = work.pop_front() {
            let prefix = &trie.prefixes[id];
            match prefix.completes {
                Some((head, rule)) if nodes[head] == Part::NOTHING => {
                    nodes[head] = forest.add_node(Part::apply(rule), read);
                    for (next, before) in std::mem::take(&mut waiting[head]) {
                        work.push_back((next, forest.add_node(before, nodes[head])));
                    }
                }
                Some((head, rule)) => forest.add_link(nodes[head], Part::apply(rule), read),
                None => {}
            }
            for branch in trie.variable_branches(prefix) {
                match nodes[branch.variable()] {
                    Part::NOTHING => waiting[branch.variable()].push((branch.next, read)),
                    empty => work.push_back((branch.next, forest.add_node(read, empty))),
                }
            }
        }
        (forest, nodes)
    }

    pub(super) fn size(&self) -> usize {
        self.links.len()
    }

    #[inline]
    pub(super) fn add_node(&mut self, first: Part, second: Part) -> Part {
        let node = self.links.push(Link { parts: [first, second], next: None });
        Part(narrow(node.index()))
    }

    #[inline]
    pub(super) fn add_link(&mut self, node: Part, first: Part, second: Part) {
        let node = LinkId::new(node.0.index());
        let next = self.links[node].next;
        // The new link goes in second place, since the first must keep to older nodes.
        if self.keeps_all || next.is_none() {
            self.links[node].next = Some(self.links.push(Link { parts: [first, second], next }));
        }
    }

    pub(crate) fn derivation(&self) -> Result<Vec<Step>, GaveUp> {
        self.walk(false)
    }

    /// A derivation other than [`Self::derivation`], if there is one.
    pub(crate) fn other_derivation(&self) -> Result<Option<Vec<Step>>, GaveUp> {
        if !self.is_ambiguous() {
            return Ok(None);
        }
        self.walk(true).map(Some)
    }

    /// Whether there is more than one tree. Linear in the forest, however large the trees.
    pub(crate) fn is_ambiguous(&self) -> bool {
        let mut seen = IndexVec::filled(self.links.len(), false);
        // If no node of the first tree has a second link, there is no other tree.
        let mut work = Vec::from_iter(self.root.node());
        while let Some(node) = work.pop() {
            if self.links[node].next.is_some() {
                return true;
            }
            let nodes = self.links[node].parts.into_iter().filter_map(Part::node);
            work.extend(nodes.filter(|&node| !std::mem::replace(&mut seen[node], true)));
        }
        false
    }

    /// Follows first links. With `deviate`, it takes another at the first choice that it meets.
    fn walk(&self, mut deviate: bool) -> Result<Vec<Step>, GaveUp> {
        let mut steps = Vec::new();
        let mut work = vec![self.root];
        while let Some(part) = work.pop() {
            let Some(node) = part.node() else {
                steps.extend(part.step());
                GaveUp::unless_within(steps.len(), Tree::MAX_STEPS, "tree nodes")?;
                continue;
            };
            let mut link = self.links[node];
            if deviate && let Some(other) = link.next {
                link = self.links[other];
                deviate = false;
            }
            work.extend([link.parts[1], link.parts[0]]);
        }
        Ok(steps)
    }

    /// The exact number of trees. The forest must have been made with `Keep::EveryTree`.
    pub(crate) fn count(&self, budget: &mut Budget) -> Result<TreeCount, GaveUp> {
        assert!(self.keeps_all || !cfg!(test));
        // Most nodes have one tree, and share one entry, so few big numbers are made.
        let mut counts: IndexVec<CountId, BigUint> = IndexVec::default();
        let one = counts.push(BigUint::from(1u8));
        let mut counted: IndexVec<LinkId, Option<CountId>> =
            IndexVec::filled(self.links.len(), None);
        let count_of = |counted: &IndexVec<LinkId, Option<CountId>>, part: Part| {
            part.node().and_then(|node| counted[node]).unwrap_or(one)
        };
        let mut entered = BitSet::new(self.links.len());
        if let Some(root) = self.root.node() {
            entered.insert(root);
        }
        // Each node that is being counted, with the link whose parts are next.
        let mut path = Vec::from_iter(self.root.node().map(|root| (root, Some(root))));
        while let Some(&mut (node, ref mut cursor)) = path.last_mut() {
            if let Some(link) = self.links.lookup(*cursor) {
                let mut parts = link.parts.into_iter().filter_map(Part::node);
                match parts.find(|&part| counted[part].is_none()) {
                    Some(part) if entered.insert(part) => path.push((part, Some(part))),
                    // Entered but not counted: it is on the path, and so a part of itself.
                    Some(_) => return Ok(TreeCount::Infinite),
                    None => *cursor = link.next,
                }
                continue;
            }
            let first = &self.links[node];
            let [left, right] = first.parts.map(|part| count_of(&counted, part));
            if first.next.is_none() && left.min(right) == one {
                // A product with one is the other factor, whose entry can be shared.
                counted[node] = Some(left.max(right));
            } else {
                let mut sum = BigUint::ZERO;
                for link in std::iter::successors(Some(first), |link| self.links.lookup(link.next))
                {
                    let [left, right] = link.parts.map(|part| &counts[count_of(&counted, part)]);
                    let [wide, high] = [left, right].map(|count| count.bits() as usize / 64 + 1);
                    budget.spend(4 + wide + high + wide * high / 4)?;
                    sum += left * right;
                }
                counted[node] = Some(counts.push(sum));
            }
            path.pop();
        }
        Ok(TreeCount::Finite(std::mem::take(&mut counts[count_of(&counted, self.root)])))
    }
}
