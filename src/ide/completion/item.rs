//! One thing that can be inserted.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Variable,
    Terminal,
    Keyword,
}

pub(crate) struct Item {
    pub(crate) label: String,
    /// What is inserted.
    pub(crate) text: String,
    pub(crate) kind: ItemKind,
    pub(crate) detail: String,
}

impl Item {
    pub(super) fn new(text: impl Into<String>, kind: ItemKind, detail: impl Into<String>) -> Self {
        let text = text.into();
        Self { label: text.clone(), text, kind, detail: detail.into() }
    }
}
