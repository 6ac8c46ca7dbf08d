//! The places where symbols are written.
//!
//! They are the largest part of an outline, and diagnostics need few of them. So a version holds only those that
//! were read for it, and joins them with those of its kept rules when all are first asked for.

use std::sync::{Arc, OnceLock};

use super::span::Span;
use crate::grammar::{Renaming, Symbol, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mention {
    pub(crate) span: Span,
    pub(crate) symbol: Symbol,
    pub(crate) role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The head of a rule, or the name in `%token`.
    Head,
    /// In a body of this variable.
    Body(Variable),
    Directive,
}

/// Each list is in the order of the text.
#[derive(Default)]
pub(super) struct Mentions {
    /// Those of the last version that was read whole.
    shared: Arc<Vec<Mention>>,
    since: Option<Since>,
}

struct Since {
    own: Vec<Mention>,
    /// From the symbols of the shared mentions.
    renaming: Renaming,
    all: OnceLock<Vec<Mention>>,
}

impl Mentions {
    pub(super) fn whole(all: Vec<Mention>) -> Self {
        Self { shared: Arc::new(all), since: None }
    }

    /// Those of the next version, which keeps some rules of this one with their symbols as `renaming` says.
    pub(super) fn next(&self, own: Vec<Mention>, renaming: Renaming) -> Self {
        let renaming = match &self.since {
            Some(since) => since.renaming.followed_by(&renaming),
            None => renaming,
        };
        let since = Since { own, renaming, all: OnceLock::new() };
        Self { shared: self.shared.clone(), since: Some(since) }
    }

    /// All but those in kept rules.
    pub(super) fn own(&self) -> &[Mention] {
        self.since.as_ref().map_or(&self.shared, |since| &since.own)
    }

    /// `kept` has each kept rule: where it is now, and how far it has moved.
    pub(super) fn all(&self, kept: impl Iterator<Item = (Span, u32)>) -> &[Mention] {
        let Some(Since { own, renaming, all }) = &self.since else { return &self.shared };
        all.get_or_init(|| {
            let mut all = Vec::with_capacity(self.shared.len() + own.len());
            let mut own = own.iter().copied().peekable();
            let mut rest = &self.shared[..];
            for (rule, shift) in kept {
                all.extend(std::iter::from_fn(|| own.next_if(|next| next.span.start < rule.start)));
                let was = rule.moved(shift.wrapping_neg());
                let before = |offset, list: &[Mention]| {
                    list.iter().take_while(|mention| mention.span.start < offset).count()
                };
                rest = &rest[before(was.start, rest)..];
                let shared = rest[..before(was.end, rest)].iter();
                all.extend(shared.map(|&Mention { span, symbol, role }| Mention {
                    span: span.moved(shift),
                    symbol: renaming.symbol(symbol),
                    role: match role {
                        Role::Body(owner) => Role::Body(renaming.variable(owner)),
                        other => other,
                    },
                }));
            }
            all.extend(own);
            all
        })
    }
}
