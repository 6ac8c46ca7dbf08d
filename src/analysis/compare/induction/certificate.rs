//! A proof by induction, written down so that it can be checked without any search.

use crate::grammar::{Rule, Symbol, Variable};
use crate::support::{IndexVec, index_type};

index_type!(pub(super) struct ClaimId);

/// Every word of `form` is a word of `target`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Claim {
    pub(super) form: Vec<Symbol>,
    pub(super) target: Variable,
}

/// One move of a bottom-up parse, which works on a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// Pushes the next symbol of the form.
    Shift,
    /// Pushes a variable that derives the empty word.
    Empty(Variable),
    /// Replaces the body of a rule by its head.
    Rule(Rule),
    /// Replaces the form of a claim by its target.
    Claim(ClaimId),
}

/// Why a claim holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Argument {
    /// The place in the form of the variable whose rules are the cases.
    pub(super) pivot: usize,
    /// For each rule of that variable: how the form, with the body in its place, becomes the target.
    pub(super) cases: Vec<Vec<Move>>,
}

/// The first claim is the one that was to be proved.
pub(super) type Certificate = IndexVec<ClaimId, (Claim, Argument)>;
