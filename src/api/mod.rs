//! The public library. All that is here is kept for good, so it stays small and owns its types.

mod ambiguity;
mod automaton;
mod budget;
mod compare;
mod error;
mod generate;
mod grammar;
mod membership;
mod prove;
mod reading;
mod rules;
mod symbol;
mod tree;

pub use ambiguity::{Ambiguity, AmbiguityVerdict};
pub use automaton::{Automaton, Transition};
pub use budget::{Budget, Cancel};
pub use compare::{Comparison, ComparisonVerdict};
pub use error::Error;
pub use generate::Order;
pub use grammar::{Facts, Grammar, Language};
pub use membership::{Rejection, Verdict};
pub use prove::{Claim, Proof};
pub use reading::{Check, Diagnostic, Format, Reading, Severity};
pub use rules::{Form, Rule};
pub use symbol::Symbol;
pub use tree::{Node, Tree, TreeCount};
