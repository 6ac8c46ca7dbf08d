//! Every reason for every transition: all the trees of a sample, shared.
//!
//! A forest describes leftmost derivations. Each node is a choice between *links*, and each link
//! is one part followed by another. A node's first link uses only older nodes, so following first
//! links always ends.

use std::fmt;

use num_bigint::BigUint;

use super::trie::{PrefixId, Trie};
use crate::grammar::{Rule, Step, Symbol, Terminal, Tree, Variable};
use crate::support::{Budget, GaveUp, NONE};

/// A node, one [`Step`], or nothing. The top two bits say which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Part(u32);

impl Part {
    pub(crate) const NOTHING: Self = Self(NONE);
    const INDEX: u32 = (1 << 30) - 1;

    #[inline]
    pub(crate) fn apply(rule: u32) -> Self {
        Self(1 << 30 | rule)
    }

    #[inline]
    pub(crate) fn keep(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Terminal(terminal) => Self(2 << 30 | terminal.index() as u32),
            Symbol::Variable(variable) => Self(3 << 30 | variable.index() as u32),
        }
    }

    #[inline]
    fn node(self) -> Option<usize> {
        (self.0 <= Self::INDEX).then_some(self.0 as usize)
    }

    fn step(self) -> Option<Step> {
        let index = (self.0 & Self::INDEX) as usize;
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
    next: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TreeCount {
    Finite(BigUint),
    Infinite,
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
    /// A node is known by the index of its first link.
    links: Vec<Link>,
    /// Without it a node keeps two links: enough for two trees, but not for counting.
    pub(super) keeps_all: bool,
    pub(super) root: Part,
}

impl Forest {
    pub(super) const MAX_LINKS: usize = 60_000_000;

    /// The derivations of the empty word, and the node of each nullable variable.
    pub(super) fn of_empty_word(trie: &Trie) -> (Self, Vec<Part>) {
        let mut forest = Self { links: Vec::new(), keeps_all: true, root: Part::NOTHING };
        let mut nodes = vec![Part::NOTHING; trie.variables()];
        let mut waiting: Vec<Vec<(PrefixId, Part)>> = vec![Vec::new(); trie.variables()];
        let roots = (0..trie.variables()).filter(|&variable| trie.is_nullable[variable]);
        let mut work: std::collections::VecDeque<_> =
            roots.map(|root| (root as PrefixId, Part::NOTHING)).collect();
        while let Some((id, read)) = work.pop_front() {
            let prefix = &trie.prefixes[id as usize];
            let head = prefix.head as usize;
            if prefix.rule != NONE && nodes[head] != Part::NOTHING {
                forest.add_link(nodes[head], Part::apply(prefix.rule), read);
            } else if prefix.rule != NONE {
                nodes[head] = forest.add_node(Part::apply(prefix.rule), read);
                for (next, before) in std::mem::take(&mut waiting[head]) {
                    work.push_back((next, forest.add_node(before, nodes[head])));
                }
            }
            for branch in trie.variable_branches(prefix) {
                match nodes[branch.symbol as usize] {
                    Part::NOTHING => waiting[branch.symbol as usize].push((branch.next, read)),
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
        self.links.push(Link { parts: [first, second], next: NONE });
        Part(self.links.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn add_link(&mut self, node: Part, first: Part, second: Part) {
        let next = self.links[node.0 as usize].next;
        if self.keeps_all || next == NONE {
            self.links[node.0 as usize].next = self.links.len() as u32;
            self.links.push(Link { parts: [first, second], next });
        }
    }

    pub(crate) fn derivation(&self) -> Result<Vec<Step>, GaveUp> {
        Ok(self.walk(false)?.0)
    }

    /// A derivation other than [`Self::derivation`], if there is one.
    pub(crate) fn other_derivation(&self) -> Result<Option<Vec<Step>>, GaveUp> {
        if !self.is_ambiguous() {
            return Ok(None);
        }
        let (steps, has_strayed) = self.walk(true)?;
        Ok(has_strayed.then_some(steps))
    }

    /// Whether there is more than one tree. Linear in the forest, however large the trees.
    pub(crate) fn is_ambiguous(&self) -> bool {
        let mut seen = vec![false; self.links.len()];
        let mut work = Vec::from_iter(self.root.node());
        while let Some(node) = work.pop() {
            if self.links[node].next != NONE {
                return true;
            }
            let nodes = self.links[node].parts.into_iter().filter_map(Part::node);
            work.extend(nodes.filter(|&node| !std::mem::replace(&mut seen[node], true)));
        }
        false
    }

    /// Follows first links; if `strays`, it takes another at the first choice that it meets.
    fn walk(&self, strays: bool) -> Result<(Vec<Step>, bool), GaveUp> {
        let (mut steps, mut has_strayed) = (Vec::new(), false);
        let mut work = vec![self.root];
        while let Some(part) = work.pop() {
            let Some(node) = part.node() else {
                steps.extend(part.step());
                GaveUp::unless_within(steps.len(), Tree::MAX_STEPS, "tree nodes")?;
                continue;
            };
            let mut link = self.links[node];
            if strays && !has_strayed && link.next != NONE {
                link = self.links[link.next as usize];
                has_strayed = true;
            }
            work.extend([link.parts[1], link.parts[0]]);
        }
        Ok((steps, has_strayed))
    }

    /// The exact number of trees. The forest must have been made with `Keep::EveryTree`.
    pub(crate) fn count(&self, budget: &mut Budget) -> Result<TreeCount, GaveUp> {
        debug_assert!(self.keeps_all);
        const OPEN: u32 = NONE - 1;
        // Each node's place in `counts`. Most nodes have one tree, and share the first place.
        let mut places = vec![NONE; self.links.len()];
        let mut counts = vec![BigUint::from(1u8)];
        let place_of = |places: &[u32], part: Part| part.node().map_or(0, |node| places[node]);
        // Each open node, with the link whose parts are being counted.
        let mut path = Vec::from_iter(self.root.node().map(|root| (root, root as u32)));
        while let Some((node, cursor)) = path.last_mut() {
            places[*node] = OPEN;
            if let Some(link) = self.links.get(*cursor as usize) {
                match link.parts.into_iter().filter_map(Part::node).find(|&it| places[it] >= OPEN) {
                    Some(part) if places[part] == OPEN => return Ok(TreeCount::Infinite),
                    Some(part) => path.push((part, part as u32)),
                    None => *cursor = link.next,
                }
                continue;
            }
            let first = &self.links[*node];
            let [left, right] = first.parts.map(|part| place_of(&places, part));
            if first.next == NONE && left.min(right) == 0 {
                places[*node] = left.max(right);
            } else {
                let mut sum = BigUint::ZERO;
                for link in
                    std::iter::successors(Some(first), |link| self.links.get(link.next as usize))
                {
                    let [left, right] =
                        link.parts.map(|part| &counts[place_of(&places, part) as usize]);
                    let [wide, high] = [left, right].map(|count| count.bits() as usize / 64 + 1);
                    budget.spend(4 + wide + high + wide * high / 4)?;
                    sum += left * right;
                }
                places[*node] = counts.len() as u32;
                counts.push(sum);
            }
            path.pop();
        }
        Ok(TreeCount::Finite(counts.swap_remove(place_of(&places, self.root) as usize)))
    }
}
