//! What a code action is.

use super::rewrite::Rewrite;
use crate::syntax::{Diagnostic, Edit};

pub(crate) struct Action {
    pub(crate) title: String,
    pub(crate) kind: ActionKind,
    /// The diagnostic that it fixes.
    pub(crate) fixes: Option<Diagnostic>,
    pub(crate) effect: Effect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ActionKind {
    Question,
    QuickFix,
    Inline,
    Extract,
    Rewrite,
}

pub(crate) enum Effect {
    Edits(Vec<Edit>),
    /// Edits that cost a pass over the file or more, and may turn out to be impossible.
    Rewrite(Rewrite),
    /// Shows whether a word is derivable. With `is_form`, it is written as after `%accept`.
    Verdict {
        word: String,
        start: Option<String>,
        is_form: bool,
    },
}

impl Action {
    pub(super) fn new(title: impl Into<String>, kind: ActionKind, effect: Effect) -> Self {
        Self { title: title.into(), kind, fixes: None, effect }
    }
}
