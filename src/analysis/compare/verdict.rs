//! How a comparison can end.

use crate::grammar::Terminal;
use crate::support::GaveUp;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Proof {
    /// Each grammar derives the rules of the other.
    SameRules,
    /// Where the rules did not carry over, the grammar that must hold the words has no self-embedding.
    Regular,
    /// Both languages are finite, and have the same words.
    Exhausted,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// `only_in` is 0 or 1, and `word` is in the terminals of that grammar.
    Different {
        word: Vec<Terminal>,
        only_in: usize,
    },
    Equal(Proof),
    /// With the reason, unless every word up to the given length was tried.
    Unknown(Option<GaveUp>),
}
