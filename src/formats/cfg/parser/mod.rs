//! The chumsky parser. It takes one block at a time, so an error never reaches the next rule.

mod common;
mod directives;
mod errors;
mod input;
mod rules;

use chumsky::prelude::*;
use rayon::prelude::*;

use super::ast::{Block, Content};
use super::blocks::Cut;
use super::dialect::Dialect;
use super::lexer::Lexer;
use super::token::{Kind, Token};
use crate::syntax::Diagnostic;
use crate::syntax::keywords::Keyword;
use common::too_deep;

pub(crate) use directives::parse_pattern;

/// A block for each cut, in batches of which none is empty.
pub(crate) fn parse_blocks(text: &str, mut cuts: Vec<Cut>, dialect: Dialect) -> Vec<Vec<Block>> {
    const BATCH: usize = 1024;
    let parse = |batch: &mut [Cut]| parse_batch(text, batch, dialect);
    if cuts.len() <= 8 * BATCH {
        return cuts.chunks_mut(BATCH).map(parse).collect();
    }
    cuts.par_chunks_mut(BATCH).map(parse).collect()
}

fn parse_batch(text: &str, cuts: &mut [Cut], dialect: Dialect) -> Vec<Block> {
    if dialect != Dialect::of(dialect.family) {
        cuts.iter_mut().for_each(|cut| cut.tokens = Lexer::tokens(cut.span.of(text), dialect));
    }
    let contents = parse_contents(text, cuts, dialect);
    let block = |(cut, (content, error)): (&mut Cut, (Content, Option<Box<Diagnostic>>))| {
        let tokens = Box::<[Token]>::from(std::mem::take(&mut cut.tokens));
        let unclosed = tokens.last().filter(|last| last.kind == Kind::UnclosedComment);
        let unclosed = unclosed.map(|comment| Box::new(errors::unclosed_comment(comment.span)));
        Block::new(tokens, content, unclosed.or(error))
    };
    cuts.iter_mut().zip(contents).map(block).collect()
}

fn parse_contents(
    text: &str,
    cuts: &[Cut],
    dialect: Dialect,
) -> Vec<(Content, Option<Box<Diagnostic>>)> {
    let inputs = cuts.iter().map(|cut| input::of_block(cut.span.of(text), &cut.tokens, dialect));
    let inputs = Vec::from_iter(inputs);
    let parser = rules::rules(dialect);
    let parse = |(index, cut): (usize, &Cut)| {
        let (text, input) = (cut.span.of(text), &*inputs[index]);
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
                    let error = faults.first().map(|fault| {
                        errors::in_rule(text, input, fault.span().start, dialect.family)
                    });
                    (rules.map_or(Content::Unread, |rules| Content::Rules(rules.into())), error)
                }
            },
        };
        (content, error.map(Box::new))
    };
    cuts.iter().enumerate().map(parse).collect()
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
