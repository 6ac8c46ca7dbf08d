//! The chumsky parser. It takes one block at a time, so an error never reaches the next rule.

mod directives;
mod errors;
mod rules;

use std::sync::Arc;

use chumsky::error::Cheap;
use chumsky::prelude::*;
use rayon::prelude::*;

use super::ast::{Block, Content, Keyword};
use super::blocks::Cut;
use super::lexer::{Dialect, Kind, Lexer, Token};
use super::{Code, Diagnostic, Span};
use crate::support::Jagged;

pub(crate) use directives::parse_pattern;

/// The deepest nesting of brackets. It bounds every recursion over the syntax tree.
const MAX_NESTING: usize = 200;

/// An error is the index of a token; [`errors`] finds the words for it.
type Extra = extra::Err<Cheap>;

trait TokenParser<'t, Output>: Parser<'t, &'t [Token], Output, Extra> + Clone {}
impl<'t, Output, P: Parser<'t, &'t [Token], Output, Extra> + Clone> TokenParser<'t, Output> for P {}

fn token<'t>(kind: Kind) -> impl TokenParser<'t, Span> + Copy {
    select! { Token { kind: found, span } if found == kind => span }
}

pub(crate) fn parse_blocks(text: &str, mut cuts: Vec<Cut>, dialect: Dialect) -> Vec<Arc<Block>> {
    const BATCH: usize = 1024;
    if cuts.len() <= 8 * BATCH {
        return parse_batch(text, &mut cuts, dialect);
    }
    cuts.par_chunks_mut(BATCH).flat_map_iter(|batch| parse_batch(text, batch, dialect)).collect()
}

fn parse_batch(text: &str, cuts: &mut [Cut], dialect: Dialect) -> Vec<Arc<Block>> {
    let mut inputs = Jagged::default();
    for cut in cuts.iter_mut() {
        let text = cut.span.of(text);
        if dialect != Dialect::default() {
            cut.tokens = Lexer::tokens(text, dialect);
        }
        inputs.push_row(rules::input(text, &cut.tokens, dialect));
    }
    let parser = rules::rules(dialect);
    let parse = |(index, cut): (usize, &mut Cut)| {
        let (text, input) = (cut.span.of(text), &inputs[index]);
        let (content, error) = match input.first() {
            None => (Content::Blank, None),
            Some(first) => match too_deep(input).filter(|_| has_groups(text, first, dialect)) {
                Some(error) => (Content::Unread, Some(error)),
                None if first.kind == Kind::Directive => {
                    match directives::parse(text, input, dialect) {
                        Ok(directive) => (Content::Directive(Box::new(directive)), None),
                        Err(error) => (Content::Unread, Some(error)),
                    }
                }
                None => {
                    let (rules, faults) = parser.parse(input).into_output_errors();
                    let error = faults
                        .first()
                        .map(|fault| errors::in_rule(text, input, fault.span().start));
                    (rules.map_or(Content::Unread, Content::Rules), error)
                }
            },
        };
        let unclosed = cut.tokens.last().filter(|last| last.kind == Kind::UnclosedComment);
        let error = unclosed.map(|comment| errors::unclosed_comment(comment.span)).or(error);
        Arc::new(Block {
            tokens: std::mem::take(&mut cut.tokens),
            content,
            error: error.map(Box::new),
        })
    };
    cuts.iter_mut().enumerate().map(parse).collect()
}

/// Brackets are terminals in a sample, and in a rule without quotes.
fn has_groups(text: &str, first: &Token, dialect: Dialect) -> bool {
    match first.kind {
        Kind::Directive => {
            matches!(Keyword::of(first.span.of(text)), Some(Keyword::Always | Keyword::Never))
        }
        _ => !dialect.is_bare,
    }
}

fn too_deep(input: &[Token]) -> Option<Diagnostic> {
    let mut depth = 0usize;
    let deepest = input.iter().find(|token| {
        depth = (depth + usize::from(token.kind.opens()))
            .saturating_sub(usize::from(token.kind.closes()));
        depth > MAX_NESTING
    })?;
    let message = format!(
        "brackets are nested more than {MAX_NESTING} deep; give an inner part a rule of its own"
    );
    Some(Diagnostic::new(Code::LimitExceeded, deepest.span, message))
}
