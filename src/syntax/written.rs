//! The rules of a file as they are written, for those who edit or colour them.
//!
//! Versions of a file share the syntax tree of the last one that was read whole, so an edit copies none of it.
//! A shared rule may have moved, and its symbols may have other numbers by now. So this view corrects each
//! place and shows no symbol; the outline's mentions have those.

use std::sync::Arc;

use super::span::Span;
use super::tree::{Kind, Layout, Part, Parts, Production, Repetition, SyntaxTree};

#[derive(Default)]
pub(super) struct Trees {
    pub(super) shared: Arc<SyntaxTree>,
    /// The productions that were read for this version, unless those are all.
    pub(super) own: Option<SyntaxTree>,
}

/// Where a production lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stored {
    /// It has moved by `shift` since.
    Shared {
        index: u32,
        shift: u32,
    },
    Own(u32),
}

impl Stored {
    pub(super) fn moved(self, by: u32) -> Self {
        match self {
            Self::Shared { index, shift } => Self::Shared { index, shift: shift.wrapping_add(by) },
            own => own,
        }
    }
}

impl Trees {
    pub(super) fn rule(&self, stored: Stored) -> WrittenRule<'_> {
        let (tree, index, shift) = match stored {
            Stored::Shared { index, shift } => (&*self.shared, index, shift),
            Stored::Own(index) => (self.own.as_ref().unwrap_or(&self.shared), index, 0),
        };
        WrittenRule { tree, production: &tree.productions[index as usize], shift }
    }

    /// Each production, if the file was read whole.
    pub(super) fn all(&self) -> Option<impl Iterator<Item = WrittenRule<'_>>> {
        let tree = &*self.shared;
        let rule = move |production| WrittenRule { tree, production, shift: 0 };
        self.own.is_none().then(|| tree.productions.iter().map(rule))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct WrittenRule<'a> {
    tree: &'a SyntaxTree,
    production: &'a Production,
    shift: u32,
}

impl<'a> WrittenRule<'a> {
    pub(crate) fn layout(self) -> Option<Layout> {
        let moved = |span: Span| span.moved(self.shift);
        self.production.layout.map(|Layout { arrow, span, extent, closer }| Layout {
            arrow: moved(arrow),
            span: moved(span),
            extent: moved(extent),
            closer: closer.map(moved),
        })
    }

    pub(crate) fn alternatives(self) -> Items<'a> {
        Items { parts: self.tree.alternatives(self.production), shift: self.shift }
    }

    /// Its alternatives and all that is within them.
    pub(crate) fn forms(self) -> impl Iterator<Item = (Span, Form)> + 'a {
        let nodes = self.tree.alternatives(self.production).nodes();
        nodes.map(move |(span, kind)| (span.moved(self.shift), Form::of(kind)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// Its children are its items.
    Alternative,
    /// It has a mention.
    Symbol,
    /// A sign for the empty word.
    Empty,
    /// Its children are alternatives.
    Group,
    Repeat(Repetition),
    /// A count or an exception. Its children are the operands.
    Operation,
    Range,
    Weight,
    Prec,
    Other,
}

impl Form {
    fn of(kind: Kind) -> Self {
        match kind {
            Kind::Alternative { .. } => Self::Alternative,
            Kind::Symbol(_) => Self::Symbol,
            Kind::Empty => Self::Empty,
            Kind::Group => Self::Group,
            Kind::Repeat(repetition) => Self::Repeat(repetition),
            Kind::Count(..) | Kind::Exception { .. } => Self::Operation,
            Kind::Range(..) => Self::Range,
            Kind::Weight => Self::Weight,
            Kind::Prec(_) => Self::Prec,
            Kind::Implied(_) | Kind::Class(_) | Kind::Action => Self::Other,
        }
    }
}

/// An alternative, or something within one.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    part: Part<'a>,
    shift: u32,
}

impl<'a> Item<'a> {
    pub(crate) fn span(self) -> Span {
        self.part.span().moved(self.shift)
    }

    pub(crate) fn form(self) -> Form {
        Form::of(self.part.kind())
    }

    pub(crate) fn children(self) -> Items<'a> {
        Items { parts: self.part.children(), shift: self.shift }
    }

    /// The children of an alternative, without its weight and its `%prec`.
    pub(crate) fn items(self) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(|child| !matches!(child.form(), Form::Weight | Form::Prec))
    }

    /// The arrow, bar or bracket before an alternative.
    pub(crate) fn lead(self) -> Span {
        match self.part.kind() {
            Kind::Alternative { lead } => lead.moved(self.shift),
            _ => Span::at(self.span().start),
        }
    }
}

/// Siblings.
#[derive(Clone)]
pub(crate) struct Items<'a> {
    parts: Parts<'a>,
    shift: u32,
}

impl<'a> Iterator for Items<'a> {
    type Item = Item<'a>;

    fn next(&mut self) -> Option<Item<'a>> {
        Some(Item { part: self.parts.next()?, shift: self.shift })
    }
}
