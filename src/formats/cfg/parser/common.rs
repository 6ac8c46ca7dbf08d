//! What the parsers of rules and of directives share.

use chumsky::error::Cheap;
use chumsky::prelude::*;

use crate::formats::cfg::token::{Kind, Token};
use crate::formats::faults;
use crate::syntax::{Diagnostic, Span};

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
    faults::too_deep(
        input.iter().map(|token| (token.span, token.kind.opens(), token.kind.closes())),
    )
}
