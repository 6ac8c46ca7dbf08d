//! The binarised grammar that the worklist algorithm runs on. Linear in size and time.
//!
//! `A → X Y Z` becomes `P → X Y` and `A → P Z`, with a new *prefix* `P`. Every piece remembers
//! its rule, which is the way back to the grammar as written.

use super::{Grammar, Rule, Symbol, Terminal, Variable};
use crate::support::{Jagged, NONE};

/// A variable, a terminal or a prefix, numbered in that order.
pub(crate) type Node = u32;

/// `head → left right`, or `head → left` when `right` is [`NONE`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) head: Node,
    pub(crate) left: Node,
    pub(crate) right: Node,
    pub(crate) rule: Rule,
}

pub(crate) struct Binary {
    variables: u32,
    symbols: u32,
    pub(crate) pairs: Vec<Pair>,
    pub(crate) empty_rules: Vec<(Variable, Rule)>,
    /// For each node, the pairs that have it in their body.
    pub(crate) uses: Jagged<u32>,
}

impl Binary {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let variables = grammar.variables().len() as u32;
        let symbols = variables + grammar.terminals().len() as u32;
        let mut binary = Self {
            variables,
            symbols,
            pairs: Vec::with_capacity(grammar.size()),
            empty_rules: Vec::new(),
            uses: Jagged::default(),
        };
        let mut nodes = symbols;
        for rule in grammar.rules() {
            let head = binary.node(grammar.head(rule).into());
            let Some((&first, rest)) = grammar.body(rule).split_first() else {
                binary.empty_rules.push((grammar.head(rule), rule));
                continue;
            };
            let mut left = binary.node(first);
            for &symbol in &rest[..rest.len().saturating_sub(1)] {
                binary.pairs.push(Pair { head: nodes, left, right: binary.node(symbol), rule });
                left = nodes;
                nodes += 1;
            }
            let right = rest.last().map_or(NONE, |&last| binary.node(last));
            binary.pairs.push(Pair { head, left, right, rule });
        }
        let uses = binary.pairs.iter().zip(0..).flat_map(|(pair, index)| {
            let right = (pair.right != NONE && pair.right != pair.left).then_some(pair.right);
            std::iter::once(pair.left).chain(right).map(move |node| (node as usize, index))
        });
        binary.uses = Jagged::grouped(nodes as usize, uses);
        binary
    }

    pub(crate) fn nodes(&self) -> usize {
        self.uses.rows()
    }

    #[inline]
    pub(crate) fn node(&self, symbol: Symbol) -> Node {
        match symbol {
            Symbol::Variable(variable) => variable.index() as u32,
            Symbol::Terminal(terminal) => self.variables + terminal.index() as u32,
        }
    }

    /// `None` for a prefix.
    #[inline]
    pub(crate) fn symbol(&self, node: Node) -> Option<Symbol> {
        if node < self.variables {
            Some(Variable::new(node as usize).into())
        } else {
            (node < self.symbols).then(|| Terminal::new((node - self.variables) as usize).into())
        }
    }
}
