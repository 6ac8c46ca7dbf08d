//! From parsed rules to the syntax tree. Linear.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::layout::LineBreak;
use super::parser::{Alternative, Item, ItemKind, Rule};
use super::token::{Kind, Token};
use crate::formats::faults::{count, syntax_error};
use crate::grammar::{Characters, Symbol, Variable};
use crate::syntax::tree::{self, Layout, Repetition};
use crate::syntax::{Diagnostic, Notation, Parsed, Span};

/// What differs between the two formats.
pub(crate) trait Syntax: Sync {
    fn notation(&self) -> Notation;

    /// What begins a comment.
    fn comment_sign(&self) -> &'static str;

    /// The arrow of a rule.
    fn arrow(&self) -> &'static str;

    fn tokens(&self, text: &str) -> Vec<Token>;

    /// Whether a line goes on with the block above it.
    fn goes_on(&self, line: &LineBreak) -> bool;

    /// The remedy for a line that was meant to go on with the rule above it, and does not.
    fn how_to_go_on(&self) -> &'static str;

    /// The message for a sign that other notations have.
    fn explain(&self, text: &str, found: Token) -> Option<Diagnostic>;

    /// The names that need no rule in the file.
    fn built_in(&self) -> Vec<&'static str>;

    /// Adds the productions and the entry points. The heads of `rules` are declared already.
    fn read(&self, reader: &mut Reader, rules: &[Rule]);

    /// Adds one node for a text, some characters, or what stands in `<>`.
    fn leaf(&self, reader: &mut Reader, leaf: Token);

    /// The least and the most repetitions that `sign` asks for.
    fn bounds(&self, reader: &mut Reader, sign: Span, operand: &Item) -> (u32, Option<u32>);
}

pub(crate) struct Reader<'a> {
    syntax: &'static dyn Syntax,
    pub(crate) text: &'a str,
    pub(crate) parsed: Parsed,
    /// In lower case, where case does not count.
    names: FxHashMap<Cow<'a, str>, Symbol>,
    /// The number of variables with rules, which come first.
    pub(super) heads: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(syntax: &'static dyn Syntax, text: &'a str, parsed: Parsed) -> Self {
        Self { syntax, text, parsed, names: FxHashMap::default(), heads: 0 }
    }

    fn key(&self, name: &'a str) -> Cow<'a, str> {
        match self.syntax.notation().ignores_case() {
            true => name.to_ascii_lowercase().into(),
            false => name.into(),
        }
    }

    pub(crate) fn find(&self, name: &'a str) -> Option<Symbol> {
        self.names.get(&self.key(name)).copied()
    }

    pub(crate) fn has_rule(&self, symbol: Symbol) -> bool {
        symbol.variable().is_some_and(|variable| variable.index() < self.heads)
    }

    /// Makes `name` a variable with rules. All such come before any other.
    pub(crate) fn declare_head(&mut self, name: &'a str) -> Variable {
        let head = self.symbol(name).variable().expect("tokens are declared after the heads");
        self.heads = self.heads.max(head.index() + 1);
        head
    }

    pub(super) fn declare_token(&mut self, name: &'a str) {
        if self.find(name).is_none() {
            self.names.insert(self.key(name), self.parsed.symbols.token(name).into());
        }
    }

    /// A name that is new is a variable, and keeps this spelling.
    fn symbol(&mut self, name: &'a str) -> Symbol {
        let (key, symbols) = (self.key(name), &mut self.parsed.symbols);
        *self.names.entry(key).or_insert_with(|| symbols.variable(name).into())
    }

    pub(crate) fn head_of(&mut self, rule: &Rule) -> Variable {
        self.declare_head(rule.head.of(self.text))
    }

    /// Ends the production of `rule`, whose alternatives have been added.
    pub(crate) fn end_production(&mut self, rule: &Rule) {
        let (head, span) = (self.head_of(rule), rule.span());
        let layout = Layout { arrow: rule.arrow, span, extent: span, closer: None };
        self.parsed.tree.end_production(head, Some(rule.head), Some(layout));
    }

    /// The limit on nesting bounds this recursion.
    pub(crate) fn alternatives(&mut self, alternatives: &[Alternative]) {
        for alternative in alternatives {
            let kind = tree::Kind::Alternative { lead: alternative.lead };
            let node = self.parsed.tree.open(alternative.span(), kind);
            alternative.items.iter().for_each(|item| self.item(item));
            self.parsed.tree.close(node);
        }
    }

    fn item(&mut self, item: &Item) {
        let (span, syntax) = (item.span, self.syntax);
        let group = |inside| {
            move |this: &mut Self| {
                this.around(span, tree::Kind::Group, |this| this.alternatives(inside))
            }
        };
        match &item.kind {
            ItemKind::Leaf(Kind::Name) => {
                let symbol = self.symbol(span.of(self.text));
                self.parsed.tree.leaf(span, tree::Kind::Symbol(symbol));
            }
            &ItemKind::Leaf(kind) => syntax.leaf(self, Token { kind, span }),
            ItemKind::Group(inside) => group(inside)(self),
            ItemKind::Option(inside) => {
                self.around(span, tree::Kind::Repeat(Repetition::Optional), group(inside))
            }
            ItemKind::Repeat(sign, operand) => self.repeat(span, *sign, operand),
        }
    }

    fn repeat(&mut self, span: Span, sign: Span, operand: &Item) {
        let syntax = self.syntax;
        let kind = match syntax.bounds(self, sign, operand) {
            // `0<prose>` is how a standard writes the empty word.
            (0, Some(0)) if matches!(operand.kind, ItemKind::Leaf(Kind::Angled)) => {
                return self.parsed.tree.leaf(span, tree::Kind::Empty);
            }
            (0, None) => tree::Kind::Repeat(Repetition::Star),
            (1, None) => tree::Kind::Repeat(Repetition::Plus),
            (0, Some(1)) => tree::Kind::Repeat(Repetition::Optional),
            (least, most) => count(sign, least, most).unwrap_or_else(|problem| {
                self.parsed.problems.push(problem);
                tree::Kind::Repeat(Repetition::Plus)
            }),
        };
        self.around(span, kind, |this| this.item(operand));
    }

    pub(crate) fn around(&mut self, span: Span, kind: tree::Kind, inside: impl FnOnce(&mut Self)) {
        let node = self.parsed.tree.open(span, kind);
        inside(self);
        self.parsed.tree.close(node);
    }

    pub(crate) fn literal(&mut self, span: Span, text: &str) {
        let kind = match text {
            "" => tree::Kind::Empty,
            _ => tree::Kind::Symbol(self.parsed.symbols.literal(text).into()),
        };
        self.parsed.tree.leaf(span, kind);
    }

    /// `members` must not be empty.
    pub(crate) fn class(&mut self, span: Span, members: Characters) {
        let number = self.parsed.classes.number(members);
        self.parsed.tree.leaf(span, tree::Kind::Class(number));
    }

    /// What stands in `<>` is a token without a pattern.
    pub(crate) fn opaque(&mut self, span: Span) {
        let name = Vec::from_iter(span.of(self.text).split_whitespace()).join(" ");
        let token = self.parsed.symbols.token(&name);
        self.parsed.tree.leaf(span, tree::Kind::Symbol(token.into()));
    }

    /// An item that has no meaning counts as a token, of which nothing false follows.
    pub(crate) fn unreadable(&mut self, span: Span, message: impl Into<String>) {
        self.parsed.problems.push(syntax_error(span, message));
        self.opaque(span);
    }

    /// An item that no text matches is a variable without a rule. `why` explains all that follows of it.
    pub(crate) fn nothing(&mut self, why: Diagnostic) {
        let span = why.span;
        let variable =
            self.parsed.symbols.variable(span.of(self.text).lines().next().unwrap_or_default());
        self.parsed.tree.leaf(span, tree::Kind::Symbol(variable.into()));
        self.parsed.unfinished.push((variable, span));
        self.parsed.problems.push(why);
    }
}
