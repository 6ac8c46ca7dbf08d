//! The words for a syntax error: what was expected at the token where the parser stopped.

use crate::formats::cfg::dialect::Family;
use crate::formats::cfg::token::{Kind, Token};
use crate::syntax::names::{is_blank, is_word};
use crate::syntax::print::{code, quote};
use crate::syntax::{Change, Code, Diagnostic, Mistake, Span};

pub(crate) fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::SyntaxError, span, message)
}

pub(crate) fn unclosed_comment(comment: Span) -> Diagnostic {
    error(Span { end: comment.start + 2, ..comment }, "expected `*/` to close this comment")
}

pub(crate) fn in_rule(text: &str, input: &[Token], at: usize, family: Family) -> Diagnostic {
    let at = at.min(input.len());
    let rule_start =
        input[..at].iter().rposition(|it| it.kind == Kind::Semicolon).map_or(0, |it| it + 1);
    let found = input.get(at);
    match (at - rule_start, found) {
        (0, Some(found)) if found.kind == Kind::Bar => {
            error(found.span, "expected a rule above this `|`, as in `S -> a | b`")
        }
        (0, Some(found)) => error(
            found.span,
            format!(
                "expected the name that a rule begins with, found {}",
                code(found.span.of(text))
            ),
        ),
        (1, _) => {
            let head = input[rule_start].span;
            let written = found.map(|found| found.span.of(text));
            let instead =
                written.map_or(String::new(), |written| format!(", found {}", code(written)));
            let arrow = match family {
                Family::Iso => "`=`",
                Family::W3c => "`::=`",
                _ => "an arrow such as `->`",
            };
            // The heads differ from line to line, and are not the mistake.
            let sign =
                written.and_then(|written| written.chars().next()).filter(|&sign| !is_word(sign));
            let problem =
                error(head, format!("expected {arrow} after {}{instead}", code(head.of(text))))
                    .with_mistake(Mistake::NoArrow(sign));
            match found {
                Some(found) if found.kind == Kind::Bar => {
                    problem.with_help("a line that goes on with the rule above begins with its `|`")
                }
                _ => problem,
            }
        }
        // The parser stops at a comma, or just after it.
        _ if input[at - 1..].iter().take(2).any(|token| token.kind == Kind::Comma) => {
            let comma = input[at - 1..].iter().find(|token| token.kind == Kind::Comma);
            error(
                comma.map_or(Span::default(), |comma| comma.span),
                "expected a symbol on each side of this `,`",
            )
        }
        _ => in_body(text, input, at),
    }
}

pub(crate) fn in_body(text: &str, input: &[Token], at: usize) -> Diagnostic {
    let mut open: Vec<Token> = Vec::new();
    for &token in &input[..at.min(input.len())] {
        if token.kind.opens() {
            open.push(token);
        } else if token.kind.closes() {
            open.pop();
        }
    }
    let found = input.get(at).filter(|found| found.kind != Kind::Semicolon);
    let previous = at.checked_sub(1).and_then(|before| input.get(before));
    if let Some(unclosed) = found.filter(|found| found.kind == Kind::UnclosedLiteral) {
        return unclosed_literal(text, unclosed.span);
    }
    match (previous, open.last()) {
        (Some(previous), _) if previous.kind == Kind::DotDot => {
            return error(
                previous.span,
                "expected a quoted character after `..`, as in `\"a\"..\"z\"`",
            );
        }
        (Some(previous), _) if previous.kind == Kind::Weight && found.is_some() => {
            return error(previous.span, "expected the alternative to end after its weight");
        }
        (Some(previous), _)
            if previous.kind == Kind::Prec && found.is_some_and(|found| !found.kind.closes()) =>
        {
            return error(
                previous.span,
                "expected the alternative to end after `%prec` and one name or terminal",
            );
        }
        (_, Some(opener)) if found.is_none_or(|found| found.kind.closes()) => {
            let closer = match opener.kind {
                Kind::OpenParen => ")",
                Kind::OpenBracket => "]",
                _ => "}",
            };
            return error(
                opener.span,
                format!("expected `{closer}` to close this `{}`", opener.span.of(text)),
            );
        }
        _ => {}
    }
    let Some(found) = found else {
        return error(
            previous.map_or(Span::default(), |it| it.span),
            "expected a terminal after this",
        );
    };
    if let Some((message, help)) =
        foreign_convention(text, found.span, open.last().map(|it| it.kind))
    {
        return error(found.span, message).with_help(help);
    }
    let (shown, quoted) = (code(found.span.of(text)), quote(found.span.of(text)));
    let expected = format!("expected a symbol or `|`, found {shown}");
    let is_comment =
        ["-- ", "% "].iter().any(|sign| text[found.span.start as usize..].starts_with(sign));
    let (message, or_else) = match found.kind {
        Kind::Arrow if begins_its_line(text, found.span) => {
            return error(found.span, format!("expected a symbol or `|`, found a second {shown}"))
                .with_help("a line with another alternative begins with `|`")
                .with_fix("Change to `|`", Change::Replace(found.span, "|".to_owned()));
        }
        Kind::Arrow if found.span.end - found.span.start > 1 => {
            return error(found.span, format!("expected a symbol or `|`, found a second {shown}"))
                .with_help("each rule needs a line of its own");
        }
        Kind::DotDot => {
            return error(found.span, expected).with_help("a range is written `\"a\"..\"z\"`");
        }
        _ if found.span.of(text) == "," => {
            (expected, ", and it parts symbols only in rules such as `a = b, c ;`")
        }
        _ if is_comment => (expected, ", and a comment after a rule begins with `#`"),
        kind if kind.closes() => (format!("this {shown} closes nothing"), ""),
        kind if kind.is_postfix() => (format!("expected a symbol before {shown}"), ""),
        _ => (format!("expected a name, a quoted terminal or `|`, found {shown}"), ""),
    };
    error(found.span, message)
        .with_help(format!("as a terminal it is written {}{or_else}", code(&quoted)))
        .with_fix(format!("Change to {}", code(&quoted)), Change::Replace(found.span, quoted))
}

fn begins_its_line(text: &str, span: Span) -> bool {
    text[..span.start as usize].trim_end_matches(is_blank).ends_with(['\n', '\r'])
}

/// The signs of other grammar tools: the message, and what to write in their place.
fn foreign_convention(
    text: &str,
    found: Span,
    within: Option<Kind>,
) -> Option<(&'static str, &'static str)> {
    let (before, rest) = text.split_at(found.start as usize);
    let is_in_number =
        rest.starts_with('.') && before.ends_with(|digit: char| digit.is_ascii_digit());
    if [":+", ":*", ":?"].iter().any(|sign| rest.starts_with(sign)) {
        Some((
            "expected a symbol or `|`, found a repetition in nearley's notation",
            "write it without the `:`",
        ))
    } else if is_prose(before, rest) {
        Some((
            "expected a symbol, found a description in `? ?`",
            "write its terminals, a range such as `\"a\"..\"z\"`, or a `%token`",
        ))
    } else if is_in_number && within == Some(Kind::OpenParen) {
        Some(("expected a symbol, found a number in round brackets", "a weight is written `[0.5]`"))
    } else if is_in_number && within.is_none() && is_last_of_alternative(&rest[1..]) {
        Some((
            "expected a symbol, found a number with a point",
            "a weight is written `[0.5]`, and a terminal `\"0.5\"`",
        ))
    } else if within == Some(Kind::OpenBracket) && !before.ends_with(' ') {
        Some((
            "expected a symbol, found a character class without a range",
            "`[ ]` is an option unless it has a range, a leading `^` or an escape, as in `[+\\-]`",
        ))
    } else {
        None
    }
}

/// Whether `rest` begins with digits, after which the alternative ends.
fn is_last_of_alternative(rest: &str) -> bool {
    let after = rest.trim_start_matches(|digit: char| digit.is_ascii_digit());
    let next = after.trim_start_matches(is_blank).chars().next();
    after.len() < rest.len() && next.is_none_or(|next| "|;#\r\n".contains(next))
}

/// Whether `rest` begins like `? any letter ?`.
fn is_prose(before: &str, rest: &str) -> bool {
    let line = rest.split(['\n', '\r']).next().unwrap_or(rest);
    line.starts_with('?') && before.ends_with([' ', '(']) && line[1..].contains(" ?")
}

pub(crate) fn unclosed_literal(text: &str, span: Span) -> Diagnostic {
    let problem = error(span, "expected a closing quote before the end of the line");
    if span.of(text).contains('\\') {
        problem.with_help("a backslash is written `\\\\`")
    } else {
        problem
    }
}
