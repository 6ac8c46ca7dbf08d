//! The formatter. It changes blanks only: lines stay as the author broke them.
//!
//! In each run of rules without a blank line, the arrows line up, and the bar that begins a line
//! stands under the end of its arrow.

use unicode_width::UnicodeWidthStr;

use super::reading::{Blocks, Placed};
use super::token::{Kind, Token};
use crate::syntax::names::is_blank;
use crate::syntax::{Outline, Span, line_end};

pub(super) fn format(source: &Blocks, outline: &Outline) -> String {
    let is_rule = |placed: &Placed| {
        placed
            .block
            .span()
            .is_some_and(|it| outline.definition_at(placed.offset + it.start).is_some())
    };
    let blocks: Vec<Placed> = source.blocks().collect();
    let mut result = String::with_capacity(source.text().len());
    for run in
        blocks.chunk_by(|above, below| is_rule(above) && is_rule(below) && !has_blank_line(above))
    {
        if !is_rule(&run[0]) {
            run.iter().for_each(|placed| as_it_is(placed, &mut result));
            continue;
        }
        let width = run.iter().map(|placed| before_arrow(placed).width()).max().unwrap_or(0);
        for placed in run {
            rule(placed, width, source.dialect().is_bare, &mut result);
        }
    }
    if !result.is_empty() && !result.ends_with(['\n', '\r']) && !result.ends_with('\\') {
        result += line_end(source.text());
    }
    result
}

fn has_blank_line(placed: &Placed) -> bool {
    placed
        .block
        .tokens
        .windows(2)
        .any(|pair| pair[0].kind == Kind::Newline && pair[1].kind == Kind::Newline)
}

/// The head, after its number if it has one.
fn before_arrow(placed: &Placed) -> String {
    let tokens = placed
        .block
        .tokens
        .iter()
        .take_while(|token| !matches!(token.kind, Kind::Arrow | Kind::Newline));
    Vec::from_iter(tokens.map(|token| token.span.of(placed.text))).join(" ")
}

/// Without the blanks at the ends of its lines.
fn as_it_is(placed: &Placed, result: &mut String) {
    let mut done = 0;
    for token in &placed.block.tokens {
        if token.kind != Kind::Newline {
            *result += Span { start: done, end: token.span.start }.of(placed.text);
        }
        *result += trimmed(placed, token);
        done = token.span.end;
    }
}

fn trimmed<'a>(placed: &Placed<'a>, token: &Token) -> &'a str {
    let text = token.span.of(placed.text);
    if token.kind.is_comment() { text.trim_end_matches(is_blank) } else { text }
}

fn rule(placed: &Placed, width: usize, is_bare: bool, result: &mut String) {
    let Some(rule) = placed.block.rules().first() else { return };
    let (end, arrow_width) =
        (placed.block.span().unwrap_or_default().end, rule.arrow.of(placed.text).width());
    let mut previous: Option<&Token> = None;
    for token in &placed.block.tokens {
        let gap = Span { start: previous.map_or(0, |it| it.span.end), end: token.span.start }
            .of(placed.text);
        let is_arrow =
            |token: &Token| token.span == rule.arrow || (!is_bare && token.kind == Kind::Arrow);
        let blanks = match previous {
            _ if token.kind == Kind::Newline => 0,
            None => 0,
            Some(previous) if matches!(previous.kind, Kind::Newline | Kind::Continuation) => {
                match token.kind {
                    Kind::Comment
                        if token.span.of(placed.text).trim_end() == ";" && !gap.is_empty() =>
                    {
                        width + arrow_width
                    }
                    Kind::Comment if token.span.start > end || gap.is_empty() => {
                        *result += gap;
                        0
                    }
                    Kind::Bar => width + arrow_width,
                    _ if token.span == rule.arrow => width + 1,
                    _ => width + arrow_width + 2,
                }
            }
            Some(_) if token.span == rule.arrow => {
                (width + 1).saturating_sub(before_arrow(placed).width()).max(1)
            }
            Some(_) if token.kind.is_comment() => gap.chars().count().max(1),
            Some(previous)
                if [previous, token]
                    .iter()
                    .any(|it| is_arrow(it) || matches!(it.kind, Kind::Bar | Kind::Label)) =>
            {
                1
            }
            Some(_) if is_bare => usize::from(!gap.is_empty()),
            Some(previous) if is_in_count(placed, previous, token) => usize::from(!gap.is_empty()),
            Some(previous) => quoted_gap(previous.kind, token.kind, !gap.is_empty()),
        };
        result.extend(std::iter::repeat_n(' ', blanks));
        *result += trimmed(placed, token);
        previous = Some(token);
    }
}

/// `x{2,5}` is several tokens, which no blank is put between.
fn is_in_count(placed: &Placed, before: &Token, after: &Token) -> bool {
    let rest = &placed.text[after.span.start as usize..];
    [before, after]
        .iter()
        .any(|token| token.kind == Kind::Other && token.span.of(placed.text) == ",")
        || rest.strip_prefix('{').is_some_and(|inside| {
            inside.starts_with(|sign: char| sign.is_ascii_digit() || sign == ',')
        })
}

fn quoted_gap(before: Kind, after: Kind, had_gap: bool) -> usize {
    if after.is_postfix() || before == Kind::DotDot || after == Kind::DotDot {
        0
    } else if before.opens()
        || after.closes()
        || matches!(after, Kind::Semicolon | Kind::Comma | Kind::Minus)
    {
        // `( a )` and `(a)` are both common styles.
        usize::from(had_gap)
    } else {
        1
    }
}
