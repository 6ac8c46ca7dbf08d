//! A token that no text ever is, and why.

use crate::grammar::Terminal;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Shadow {
    pub(crate) token: Terminal,
    pub(crate) cause: Cause,
    /// Pairs of tokens, one of them this, that a run of letters and digits may be cut into. No
    /// literal matches inside such a run, so there the token is not shadowed.
    pub(crate) escapes: Vec<[Terminal; 2]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// Its pattern matches only the empty text, or none.
    NoMatch,
    /// With a shortest text of its pattern, and the terminal which that text is.
    Taken(String, Option<Terminal>),
    /// With a shortest text of its pattern.
    Skipped(String),
}
