//! What the parsers of rules and of directives share.

use chumsky::error::Cheap;
use chumsky::prelude::*;

use crate::formats::cfg::token::{Kind, Token};
use crate::syntax::{Code, Diagnostic, Span};

/// The deepest nesting of brackets. It bounds every recursion over the syntax tree.
const MAX_NESTING: usize = 200;

/// An error is the index of a token; `errors.rs` finds the words for it.
pub(super) type Extra = extra::Err<Cheap>;

pub(super) trait TokenParser<'t, Output>:
    Parser<'t, &'t [Token], Output, Extra> + Clone
{
}
impl<'t, Output, P: Parser<'t, &'t [Token], Output, Extra> + Clone> TokenParser<'t, Output> for P {}

pub(super) fn token<'t>(kind: Kind) -> impl TokenParser<'t, Span> + Copy {
    select! { Token { kind: found, span } if found == kind => span }
}

pub(super) fn too_deep(input: &[Token]) -> Option<Diagnostic> {
    let mut depth = 0usize;
    let deepest = input.iter().find(|token| {
        depth = (depth + usize::from(token.kind.opens()))
            .saturating_sub(usize::from(token.kind.closes()));
        depth > MAX_NESTING
    })?;
    let message = format!("brackets are nested more than {MAX_NESTING} deep");
    Some(
        Diagnostic::new(Code::LimitExceeded, deepest.span, message)
            .with_help("give an inner part a rule of its own"),
    )
}
