//! The binarised grammar that the worklist algorithm runs on. Linear in size and time.
//!
//! `A → X Y Z` becomes `P → X Y` and `A → P Z`, with a new *prefix* `P`. Every piece remembers
//! its rule, which is the way back to the grammar as written.

use super::{Grammar, Rule, Symbol, Terminal, Variable};
use crate::support::{Idx, Jagged, index_type, narrow};

index_type! {
    /// A variable, a terminal or a prefix, numbered in that order.
    pub(crate) struct Node with niche
}

/// `head → left right`, or `head → left`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) head: Node,
    pub(crate) left: Node,
    pub(crate) right: Option<Node>,
    pub(crate) rule: Rule,
}

pub(crate) struct Binary {
    variables: usize,
    symbols: usize,
    /// A prefix is defined before it is used.
    pub(crate) pairs: Vec<Pair>,
    pub(crate) empty_rules: Vec<(Variable, Rule)>,
    /// For each node, the places in `pairs` of those that have it in their body.
    pub(crate) uses: Jagged<u32>,
}

impl Binary {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let variables = grammar.variables().len();
        let symbols = variables + grammar.terminals().len();
        let mut binary = Self {
            variables,
            symbols,
            pairs: Vec::with_capacity(grammar.size()),
            empty_rules: Vec::new(),
            uses: Jagged::default(),
        };
        let mut nodes = symbols;
        for rule in grammar.rules() {
            let head = binary.node_of(grammar.head(rule));
            let Some((&first, rest)) = grammar.body(rule).split_first() else {
                binary.empty_rules.push((grammar.head(rule), rule));
                continue;
            };
            let mut left = binary.node_of(first);
            for &symbol in &rest[..rest.len().saturating_sub(1)] {
                let (prefix, right) = (Node::new(nodes), Some(binary.node_of(symbol)));
                binary.pairs.push(Pair { head: prefix, left, right, rule });
                left = prefix;
                nodes += 1;
            }
            let right = rest.last().map(|&last| binary.node_of(last));
            binary.pairs.push(Pair { head, left, right, rule });
        }
        let uses = binary.pairs.iter().zip(0..).flat_map(|(pair, place)| {
            // `A → X X` is listed once, since the engine tries a node on both sides of a pair.
            let right = pair.right.filter(|&right| right != pair.left);
            std::iter::once(pair.left).chain(right).map(move |node| (node.index(), place))
        });
        binary.uses = Jagged::grouped(nodes, uses);
        binary
    }

    pub(crate) fn nodes(&self) -> usize {
        self.uses.rows()
    }

    /// The pairs that have `node` in their body.
    #[inline]
    pub(crate) fn pairs_using(&self, node: Node) -> impl Iterator<Item = &Pair> {
        self.uses[node.index()].iter().map(|&place| &self.pairs[place.index()])
    }

    #[inline]
    pub(crate) fn node_of(&self, symbol: impl Into<Symbol>) -> Node {
        Node::new(self.node(symbol.into()).index())
    }

    /// The row of `symbol` in [`Self::uses`].
    #[inline]
    pub(crate) fn node(&self, symbol: Symbol) -> u32 {
        narrow(match symbol {
            Symbol::Variable(variable) => variable.index(),
            Symbol::Terminal(terminal) => self.variables + terminal.index(),
        })
    }

    /// `None` for a prefix.
    #[inline]
    pub(crate) fn symbol(&self, node: Node) -> Option<Symbol> {
        match node.index() {
            index if index < self.variables => Some(Variable::new(index).into()),
            index if index < self.symbols => Some(Terminal::new(index - self.variables).into()),
            _ => None,
        }
    }
}
