//! The one tree of rules and directives that every reader gives. Each part has its place in the text.
//!
//! Its names are resolved already, since what a name is depends on the format. The nodes of all
//! rules lie in one list, each before its descendants, so that a large file costs few allocations.

use std::collections::BTreeSet;
use std::ops::Range;

use super::claims::Check;
use super::classes::Classes;
use super::diagnostic::{Code, Diagnostic};
use super::notation::Notation;
use super::scan::{Lexicon, ScanMode};
use super::span::Span;
use super::token_pattern::TokenPattern;
use crate::automata::Pushdown;
use crate::grammar::{Builder, Grammar, Level, Renaming, Symbol, Terminal, Variable};

/// All that a reader makes of a file.
#[derive(Default)]
pub(crate) struct Parsed {
    /// The symbols of the tree. Lowering adds the helpers and the rules.
    pub(crate) symbols: Builder,
    pub(crate) tree: SyntaxTree,
    /// The rules that the tree lacks, since the version before has them.
    pub(crate) kept: Option<Kept>,
    /// The start variable, then the further entry points. Without any there is no grammar.
    pub(crate) entries: Vec<Variable>,
    /// Each distinct class of the rules.
    pub(crate) classes: Classes,
    pub(crate) origin: Origin,
    /// What the format itself says about scanning. Directives add to it.
    pub(crate) lexicon: Lexicon,
    /// The codes that would speak of rules which the author never wrote.
    pub(crate) silenced: Vec<Code>,
    pub(crate) problems: Vec<Diagnostic>,
    /// The variables that may have rules in text that could not be read, with that error's place.
    pub(crate) unfinished: Vec<(Variable, Span)>,
}

pub(crate) struct Kept {
    /// In the order of the text.
    pub(crate) runs: Vec<KeptRun>,
    /// It knows each symbol that they mention.
    pub(crate) renaming: Renaming,
}

/// Rules in a row, of symbols, groups and repetitions alone.
pub(crate) struct KeptRun {
    /// The index of the production that follows them in the tree.
    pub(crate) before: usize,
    /// Their indices in the earlier outline, and how far they have moved.
    pub(crate) definitions: Range<usize>,
    pub(crate) shift: u32,
}

impl Parsed {
    /// Each terminal that a rule names, perhaps many times.
    pub(crate) fn terminals_in_rules(&self) -> impl Iterator<Item = Terminal> {
        let in_tree = self.tree.nodes().filter_map(|(_, kind)| match kind {
            Kind::Symbol(symbol) | Kind::Implied(symbol) => symbol.terminal(),
            _ => None,
        });
        in_tree.chain(self.kept.iter().flat_map(|kept| kept.renaming.new_terminals()))
    }

    pub(crate) fn without_rules(problems: Vec<Diagnostic>) -> Self {
        Self { problems, ..Self::default() }
    }

    /// A file that gets one message and no analysis.
    pub(crate) fn refused(problem: Diagnostic) -> Self {
        Self::without_rules(vec![problem])
    }

    /// Gives each of `characters` that is in a class a terminal of its own, so that a pattern can name it.
    pub(crate) fn set_apart(&mut self, characters: impl IntoIterator<Item = char>) {
        let in_classes = self.classes.union();
        for character in characters.into_iter().filter(|&each| in_classes.contains(each)) {
            self.symbols.character(character);
        }
    }

    /// Takes the rules of a grammar without helpers, which was made and not written. `start` is the
    /// place of its start variable, and `spans` has one for each rule.
    pub(crate) fn adopt(
        &mut self,
        grammar: &Grammar,
        start: Span,
        spans: impl Iterator<Item = Span>,
    ) {
        self.symbols = Builder::with_terminals_of(grammar);
        self.symbols.copy_variables(grammar);
        self.entries = grammar.entries().to_vec();
        // A production without alternatives, so that even a start variable without rules has a place.
        self.tree.end_production(grammar.start(), Some(start), None);
        for (rule, span) in grammar.rules().zip(spans) {
            let alternative =
                self.tree.open(span, Kind::Alternative { lead: Span::at(span.start) });
            grammar
                .body(rule)
                .iter()
                .for_each(|&symbol| self.tree.leaf(span, Kind::Implied(symbol)));
            self.tree.close(alternative);
            self.tree.end_production(grammar.head(rule), None, None);
        }
    }
}

/// What kind of file the rules come from.
#[derive(Default)]
pub(crate) struct Origin {
    pub(crate) notation: Notation,
    pub(crate) is_notation_inferred: bool,
    /// Whether the file can say how texts are cut. A Bison file cannot: its lexer is elsewhere.
    pub(crate) has_own_scanner: bool,
    /// Whether the accents of literals stay as they are written, instead of being composed.
    pub(crate) keeps_accents: bool,
    /// The names that `%epsilon` declares.
    pub(crate) declared_empty_words: BTreeSet<String>,
    /// At least each name that a rule has for the empty word.
    pub(crate) empty_words: BTreeSet<String>,
    /// The automaton that the rules were made from, if the file holds one.
    pub(crate) pushdown: Option<Pushdown>,
    /// For a file of which an LALR(1) parser is made.
    pub(crate) expectations: Option<Expectations>,
}

/// The conflicts that a Bison file says its parser has.
#[derive(Default)]
pub(crate) struct Expectations {
    pub(crate) shift_reduce: Option<Expectation>,
    pub(crate) reduce_reduce: Option<Expectation>,
    /// Only a GLR parser can be expected to have reduce/reduce conflicts.
    pub(crate) is_glr: bool,
    /// Where a declaration can be added.
    pub(crate) place: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Expectation {
    pub(crate) count: usize,
    /// That of the number.
    pub(crate) span: Span,
}

#[derive(Default)]
pub(crate) struct SyntaxTree {
    pub(crate) productions: Vec<Production>,
    /// In the order of the text.
    pub(crate) directives: Vec<Directive>,
    /// The stretches that are neither rule nor directive nor comment. Each is under a diagnostic.
    pub(crate) unread: Vec<Span>,
    /// The symbols that rules name outside their bodies, as after `%prec`.
    pub(crate) annotations: Vec<(Span, Symbol)>,
    nodes: Vec<Node>,
}

/// A head with its alternatives, as it stands at one place.
#[derive(Clone, Debug)]
pub(crate) struct Production {
    pub(crate) head: Variable,
    /// `None` if the head is not in the text.
    pub(crate) head_span: Option<Span>,
    /// `None` if the production is no stretch of text that could be edited as a rule.
    pub(crate) layout: Option<Layout>,
    nodes: Range<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub(crate) arrow: Span,
    /// From the head to the last alternative, or to a closer on its line.
    pub(crate) span: Span,
    /// That with the rule's number, and with a closer on a line below.
    pub(crate) extent: Span,
    /// The `;` or `.` that ends it.
    pub(crate) closer: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repetition {
    Optional,
    Star,
    Plus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Its children are its items. `lead` is the arrow, bar or bracket before it.
    Alternative {
        lead: Span,
    },
    Symbol(Symbol),
    /// A symbol that has no text of its own.
    Implied(Symbol),
    /// A sign for the empty word.
    Empty,
    /// Its children are alternatives.
    Group,
    /// Its one child is the operand.
    Repeat(Repetition),
    /// Its one child stands at least so many times, and at most so many.
    Count(u32, Option<u32>),
    /// Its two children are what is kept and what is excepted.
    Exception {
        sign: Span,
    },
    /// One character of the class with this index in [`Parsed::classes`].
    Class(u32),
    /// One terminal for each character.
    Range(char, char),
    /// Code that runs before the rule is complete.
    Action,
    Weight,
    /// `%prec`: the level of its alternative, if that is to have any.
    Prec(Option<Level>),
}

#[derive(Clone, Copy, Debug)]
struct Node {
    span: Span,
    kind: Kind,
    descendants: u32,
}

/// A node with its descendants.
#[derive(Clone, Copy)]
pub(crate) struct Part<'a>(&'a [Node]);

impl<'a> Part<'a> {
    #[inline]
    pub(crate) fn span(self) -> Span {
        self.0[0].span
    }

    #[inline]
    pub(crate) fn kind(self) -> Kind {
        self.0[0].kind
    }

    #[inline]
    pub(crate) fn children(self) -> Parts<'a> {
        Parts(&self.0[1..])
    }

    /// Its children with their places, if each is a [`Kind::Symbol`].
    #[inline]
    pub(crate) fn symbols_alone(self) -> Option<impl Iterator<Item = (Span, Symbol)> + Clone> {
        let children = self.0[1..].iter();
        let symbol = |node: &Node| match node.kind {
            Kind::Symbol(symbol) => (node.span, symbol),
            _ => unreachable!("every child is a symbol"),
        };
        children
            .clone()
            .all(|node| matches!(node.kind, Kind::Symbol(_)))
            .then(|| children.map(symbol))
    }
}

/// Siblings.
#[derive(Clone)]
pub(crate) struct Parts<'a>(&'a [Node]);

impl<'a> Parts<'a> {
    /// They and all their descendants, with their places.
    pub(crate) fn nodes(self) -> impl Iterator<Item = (Span, Kind)> + 'a {
        self.0.iter().map(|node| (node.span, node.kind))
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = Part<'a>;

    #[inline]
    fn next(&mut self) -> Option<Part<'a>> {
        let (first, rest) = self.0.split_at(1 + self.0.first()?.descendants as usize);
        self.0 = rest;
        Some(Part(first))
    }
}

/// A node whose descendants are still being added.
#[must_use]
pub(crate) struct Open(usize);

impl SyntaxTree {
    pub(crate) fn alternatives(&self, production: &Production) -> Parts<'_> {
        Parts(&self.nodes[production.nodes.start as usize..production.nodes.end as usize])
    }

    /// Every node of every rule, with its place.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = (Span, Kind)> + '_ {
        Parts(&self.nodes).nodes()
    }

    pub(crate) fn reserve(&mut self, productions: usize, nodes: usize) {
        self.productions.reserve(productions);
        self.nodes.reserve(nodes);
    }

    #[inline]
    pub(crate) fn leaf(&mut self, span: Span, kind: Kind) {
        self.nodes.push(Node { span, kind, descendants: 0 });
    }

    #[inline]
    pub(crate) fn open(&mut self, span: Span, kind: Kind) -> Open {
        self.leaf(span, kind);
        Open(self.nodes.len() - 1)
    }

    #[inline]
    pub(crate) fn close(&mut self, Open(index): Open) {
        self.nodes[index].descendants = (self.nodes.len() - index - 1) as u32;
    }

    /// Gives `head` the alternatives that were added since the last production.
    pub(crate) fn end_production(
        &mut self,
        head: Variable,
        head_span: Option<Span>,
        layout: Option<Layout>,
    ) {
        let first = self.productions.last().map_or(0, |last| last.nodes.end);
        let nodes = first..self.nodes.len() as u32;
        self.productions.push(Production { head, head_span, layout, nodes });
    }
}

pub(crate) struct Directive {
    pub(crate) span: Span,
    pub(crate) kind: DirectiveKind,
    /// The symbols that it names, with their places.
    pub(crate) names: Vec<(Span, Symbol)>,
}

pub(crate) enum DirectiveKind {
    /// Its names are among [`Parsed::entries`].
    Start,
    /// Declares its names. Some of them have a pattern.
    Tokens(Vec<(Terminal, TokenPattern)>),
    Skip(TokenPattern),
    Scan(ScanMode),
    Check(Box<Check>),
    /// For its names.
    Allow(Code),
    AllowEverywhere(Code),
    /// It matters only to the reader, or could not be resolved.
    Other,
}
