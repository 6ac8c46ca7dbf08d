//! A parse tree as nodes with parents, the node where two trees part, and what of a tree fits in a
//! picture. All linear.

use crate::grammar::{Grammar, Shown, Symbol, Tree};

const MAX_NODES: usize = 3_000;
const MAX_DEPTH: usize = 200;

/// Nodes are kept in document order, so a node's descendants follow it directly.
pub(super) struct Node<'a> {
    /// A run has none.
    symbol: Option<Symbol>,
    pub(super) parent: Option<usize>,
    pub(super) depth: usize,
    /// Whether a rule rewrites it.
    pub(super) is_inner: bool,
    /// The event that opens it.
    pub(super) event: Shown<'a>,
    /// The length of the text below it, where a leaf without one counts as 1.
    length: usize,
    /// The index after its last descendant.
    end: usize,
}

pub(super) struct Outline<'a> {
    pub(super) nodes: Vec<Node<'a>>,
}

impl<'a> Outline<'a> {
    pub(super) fn new(grammar: &Grammar, tree: &'a Tree) -> Self {
        let mut nodes: Vec<Node> = Vec::new();
        let mut open: Vec<usize> = Vec::new();
        for event in tree.folded() {
            let (symbol, is_inner) = match event {
                Shown::Open(rule) => (Some(grammar.head(rule).into()), true),
                Shown::Leaf(symbol, _) => (Some(symbol), false),
                Shown::Run(_) => (None, false),
                Shown::Close => {
                    open.pop();
                    continue;
                }
            };
            let (parent, depth, end) = (open.last().copied(), open.len(), nodes.len() + 1);
            open.extend(is_inner.then_some(nodes.len()));
            let length = match event {
                Shown::Leaf(_, Some(text)) | Shown::Run(text) => text.len(),
                _ => usize::from(!is_inner),
            };
            nodes.push(Node { symbol, parent, depth, is_inner, event, length, end });
        }
        for index in (0..nodes.len()).rev() {
            if let Node { parent: Some(parent), length, end, .. } = nodes[index] {
                nodes[parent].length += length;
                nodes[parent].end = nodes[parent].end.max(end);
            }
        }
        Self { nodes }
    }

    pub(super) fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let within = move |child: usize| (child < self.nodes[parent].end).then_some(child);
        std::iter::successors(within(parent + 1), move |&child| within(self.nodes[child].end))
    }

    /// The first node at which the trees take another rule or divide the word in another way. All
    /// nodes before it agree, so it has the same index in both.
    pub(super) fn parting(&self, other: &Self) -> Option<usize> {
        let division = |outline: &Self, index| -> Vec<(Option<Symbol>, usize)> {
            let children = outline.children(index).map(|child| &outline.nodes[child]);
            children.map(|child| (child.symbol, child.length)).collect()
        };
        (0..self.nodes.len().min(other.nodes.len())).find(|&index| {
            self.nodes[index].event != other.nodes[index].event
                || division(self, index) != division(other, index)
        })
    }

    /// Whether each node is among those nearest to the root that fit in a picture.
    pub(super) fn shown(&self) -> Vec<bool> {
        let mut room = [0; MAX_DEPTH];
        for node in self.nodes.iter().filter(|node| node.depth < MAX_DEPTH) {
            room[node.depth] += 1;
        }
        let mut left = MAX_NODES;
        for level in &mut room {
            *level = left.min(*level);
            left -= *level;
        }
        let take = |level: &mut usize| level.checked_sub(1).map(|less| *level = less);
        self.nodes.iter().map(|node| room.get_mut(node.depth).and_then(take).is_some()).collect()
    }
}
