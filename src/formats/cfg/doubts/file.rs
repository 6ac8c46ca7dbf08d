//! What a doubt is given to look at, and what it reports.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::formats::cfg::reading::{Blocks, Placed};
use crate::grammar::{Grammar, Variable};
use crate::syntax::names::canonical;
use crate::syntax::{Edit, Lowered, Mention, Notation, Outline, Role, Span};

/// A doubtful place.
#[derive(Default)]
pub(super) struct Sighting {
    pub(super) span: Span,
    /// What `{other}` stands for in the message.
    pub(super) other: String,
    /// The edits of each `Remedy::Mend`.
    pub(super) mends: Vec<Vec<Edit>>,
    pub(super) subject: Option<Variable>,
}

impl Sighting {
    pub(super) fn at(span: Span) -> Self {
        Self { span, ..Self::default() }
    }

    pub(super) fn with_other(self, other: impl Into<String>) -> Self {
        Self { other: other.into(), ..self }
    }

    pub(super) fn with_mend(mut self, edits: impl IntoIterator<Item = Edit>) -> Self {
        self.mends.push(edits.into_iter().collect());
        self
    }

    /// With the fix that writes `text` in its place.
    pub(super) fn replaced_by(self, text: impl Into<String>) -> Self {
        let edit = Edit::new(self.span, text);
        self.with_mend([edit])
    }
}

/// A habit is told once, where it first shows.
pub(super) fn first(mut places: impl Iterator<Item = Span>) -> Vec<Sighting> {
    Vec::from_iter(places.next().map(Sighting::at))
}

/// One sighting, at the first of `edits`, whose fix makes them all.
pub(super) fn one_for_all(edits: Vec<Edit>) -> Vec<Sighting> {
    let Some(first) = edits.first() else { return Vec::new() };
    vec![Sighting::at(first.span).with_other(first.text.trim_start()).with_mend(edits.clone())]
}

pub(super) struct File<'a> {
    pub(super) source: &'a Blocks,
    pub(super) text: &'a str,
    pub(super) grammar: &'a Grammar,
    pub(super) outline: &'a Outline,
    heads: OnceCell<FxHashSet<&'a str>>,
}

/// A terminal in a body that is written as itself.
#[derive(Clone, Copy)]
pub(super) struct Literal<'a> {
    pub(super) span: Span,
    pub(super) text: &'a str,
    pub(super) head: Variable,
}

impl<'a> File<'a> {
    pub(super) fn new(source: &'a Blocks, Lowered { grammar, outline }: &'a Lowered) -> Self {
        Self { source, text: source.text(), grammar, outline, heads: OnceCell::new() }
    }

    pub(super) fn notation(&self) -> Notation {
        self.outline.notation()
    }

    pub(super) fn literals(&self) -> impl Iterator<Item = Literal<'a>> + Clone + use<'a> {
        let grammar = self.grammar;
        self.outline.mentions().iter().filter_map(|&Mention { span, symbol, role }| match role {
            Role::Body(head)
                if symbol.terminal().is_some_and(|terminal| !grammar.is_token(terminal)) =>
            {
                Some(Literal { span, text: grammar.name(symbol), head })
            }
            _ => None,
        })
    }

    pub(super) fn heads(&self) -> &FxHashSet<&'a str> {
        self.heads.get_or_init(|| {
            self.outline.definitions.iter().map(|rule| self.grammar.name(rule.head)).collect()
        })
    }

    pub(super) fn is_head(&self, word: &str) -> bool {
        self.heads().contains(&*canonical(word))
    }

    pub(super) fn names_a_head(&self, span: Span) -> bool {
        let mut variables =
            self.outline.mentions_in(span).iter().filter_map(|mention| mention.symbol.variable());
        variables.any(|variable| !self.grammar.rules_of(variable).is_empty())
    }

    /// The blocks that are rules, and so not those of a title.
    pub(super) fn rule_blocks(&self) -> impl Iterator<Item = Placed<'a>> + Clone + use<'a> {
        self.source.blocks().filter(self.is_rule())
    }

    /// The one that has `offset`, if that is in a rule.
    pub(super) fn rule_blocks_at(&self, offset: u32) -> impl Iterator<Item = Placed<'a>> + use<'a> {
        self.source.touching(Span::at(offset)).filter(self.is_rule())
    }

    /// Few rules have any, so a large file is spared the look at each token.
    pub(super) fn rules_with_odd_breaks(&self) -> impl Iterator<Item = Placed<'a>> + use<'a> {
        self.source.with_odd_breaks().filter(self.is_rule())
    }

    fn is_rule(&self) -> impl Fn(&Placed) -> bool + Clone + use<> {
        let first = self.outline.definitions.first().map_or(u32::MAX, |rule| rule.span.start);
        move |placed| {
            placed.offset + placed.text.len() as u32 > first && !placed.block.rules().is_empty()
        }
    }
}
