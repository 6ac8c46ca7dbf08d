//! Parse trees, and their number.

use std::fmt;

use num_bigint::BigUint;

use super::symbol::Symbol;
use crate::engine;
use crate::grammar::{self, Occurrence, Shown};

/// A parse tree in the rules as written: EBNF has no nodes of its own. It is stored flat, so it may
/// have any depth. It displays in brackets.
///
/// ```
/// let grammar: prestar::Grammar = "S -> aSb | ε".parse()?;
/// assert_eq!(grammar.tree("ab")?.unwrap().to_string(), r#"S["a" S[] "b"]"#);
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Tree {
    /// Each comes before its children.
    nodes: Vec<Stored>,
}

#[derive(Clone, PartialEq, Eq)]
struct Stored {
    symbol: Symbol,
    text: Option<Box<str>>,
    /// The number of nodes in its subtree, itself included.
    size: usize,
}

/// A node of a [`Tree`], with all that is below it.
///
/// ```
/// use prestar::{Grammar, Node};
///
/// fn value(node: Node) -> u32 {
///     match node.text() {
///         Some(digits) => digits.parse().unwrap(),
///         None => node.children().map(value).sum(),
///     }
/// }
///
/// let grammar: Grammar = "%token N /[0-9]+/\nSum -> N (\"+\" N)*".parse()?;
/// assert_eq!(value(grammar.tree("20 + 22")?.unwrap().root()), 42);
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Node<'a> {
    /// Its subtree.
    nodes: &'a [Stored],
}

impl Tree {
    pub(super) fn of(grammar: &grammar::Grammar, tree: &grammar::Tree) -> Self {
        let (mut nodes, mut open) = (Vec::<Stored>::new(), Vec::new());
        for event in tree.in_full() {
            match event {
                Shown::Open(rule) => {
                    open.push(nodes.len());
                    let symbol = Symbol::of(grammar, grammar.head(rule));
                    nodes.push(Stored { symbol, text: None, size: 1 });
                }
                Shown::Leaf(leaf, text) => {
                    let name = Occurrence::new(grammar, leaf, text).name(grammar).into_owned();
                    let symbol = Symbol::with_name(grammar, leaf, name);
                    let text = text.filter(|_| matches!(symbol, Symbol::Token(_))).map(Box::from);
                    nodes.push(Stored { symbol, text, size: 1 });
                }
                Shown::Close => {
                    let first = open.pop().expect("a node is opened before it is closed");
                    nodes[first].size = nodes.len() - first;
                }
                Shown::Run(_) => {}
            }
        }
        Self { nodes }
    }

    /// The node of the start variable.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "S -> aS | b".parse()?;
    /// assert_eq!(grammar.tree("ab")?.unwrap().root().symbol().name(), "S");
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn root(&self) -> Node<'_> {
        Node { nodes: &self.nodes }
    }
}

impl<'a> Node<'a> {
    /// Its variable, or the terminal of a leaf. For a class that is the character which it matched.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "%notation quoted\nS -> [a-z]".parse()?;
    /// let tree = grammar.tree("q")?.unwrap();
    /// assert_eq!(tree.root().children().next().unwrap().symbol(), &prestar::Symbol::terminal("q"));
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn symbol(self) -> &'a Symbol {
        &self.nodes[0].symbol
    }

    /// What a token matched. `None` for any other node, and in a tree that comes from no text.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "%token N /[0-9]+/\nS -> \"-\" N".parse()?;
    /// let tree = grammar.tree("- 12")?.unwrap();
    /// assert_eq!(Vec::from_iter(tree.root().children().map(|leaf| leaf.text())), [None, Some("12")]);
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn text(self) -> Option<&'a str> {
        self.nodes[0].text.as_deref()
    }

    /// Its children, from the left.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "S -> aSb | ε".parse()?;
    /// assert_eq!(grammar.tree("aabb")?.unwrap().root().children().count(), 3);
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        let mut rest = &self.nodes[1..];
        std::iter::from_fn(move || {
            let nodes = rest.split_off(..rest.first()?.size)?;
            Some(Node { nodes })
        })
    }

    /// Itself and all that is below it, each node before its children. It needs no recursion.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "S -> aS | b".parse()?;
    /// let tree = grammar.tree("ab")?.unwrap();
    /// assert_eq!(String::from_iter(tree.root().descendants().map(|node| node.symbol().name())), "SaSb");
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        let all = self.nodes.iter().enumerate();
        all.map(move |(first, node)| Node { nodes: &self.nodes[first..first + node.size] })
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // The index after the subtree of each open node.
        let mut ends = Vec::new();
        let mut gap = "";
        for (index, Stored { symbol, size, .. }) in self.nodes.iter().enumerate() {
            write!(formatter, "{gap}{symbol}")?;
            gap = " ";
            if let Symbol::Variable(_) = symbol {
                formatter.write_str("[")?;
                ends.push(index + size);
                gap = "";
            }
            while ends.pop_if(|end| *end == index + 1).is_some() {
                formatter.write_str("]")?;
                gap = " ";
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.root(), formatter)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// An exact number of parse trees, of any size, or infinitely many. It displays in decimal or as
/// `infinite`, and compares with others.
///
/// ```
/// use prestar::{Grammar, TreeCount};
///
/// let grammar: Grammar = "S -> SS | a".parse()?;
/// let count = grammar.tree_count(&"a".repeat(41))?;
/// assert_eq!(count.to_string(), "2622127042276492108820");
/// assert!(count > TreeCount::from(u64::MAX));
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TreeCount(Amount);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Amount {
    Finite(BigUint),
    Infinite,
}

impl TreeCount {
    pub(super) fn of(count: engine::TreeCount) -> Self {
        Self(match count {
            engine::TreeCount::Finite(count) => Amount::Finite(count),
            engine::TreeCount::Infinite => Amount::Infinite,
        })
    }

    /// Whether a cycle gives the word infinitely many trees.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "S -> S | a".parse()?;
    /// assert!(grammar.tree_count("a")?.is_infinite());
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn is_infinite(&self) -> bool {
        self.0 == Amount::Infinite
    }

    /// The number, if it fits.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "S -> SS | a".parse()?;
    /// assert_eq!(grammar.tree_count("aaaaa")?.to_u64(), Some(14));
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn to_u64(&self) -> Option<u64> {
        let Amount::Finite(count) = &self.0 else { return None };
        count.try_into().ok()
    }
}

impl From<u64> for TreeCount {
    fn from(count: u64) -> Self {
        Self(Amount::Finite(count.into()))
    }
}

impl fmt::Display for TreeCount {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Amount::Finite(count) => fmt::Display::fmt(count, formatter),
            Amount::Infinite => formatter.pad("infinite"),
        }
    }
}
