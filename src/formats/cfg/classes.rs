//! Which brackets of a `quoted` rule are a class: those with a mark of one, that cannot be an option.

use logos::Logos;

use super::dialect::Dialect;
use super::token::Kind;
use crate::syntax::class_text::{has_mark, has_range};

/// The length of the class that goes on with `rest` after its `[`.
pub(super) fn class_length(rest: &str, dialect: Dialect) -> Option<usize> {
    let inner = &rest[..closing_bracket(rest)?];
    let is_class = has_mark(inner)
        && (inner.starts_with('^')
            || match as_option(rest, inner.len()) {
                AsOption::Broken | AsOption::OneName => true,
                AsOption::Names => !dialect.has_odd_names,
                AsOption::Terminals => false,
            });
    is_class.then_some(inner.len() + 1)
}

/// Whether a name looks like the inside of a count or of a class.
pub(super) fn is_odd_name(name: &str) -> bool {
    name.bytes().all(|digit| digit.is_ascii_digit()) || (name.contains('-') && has_range(name))
}

fn closing_bracket(rest: &str) -> Option<usize> {
    let (mut is_escaped, mut openers) = (false, 0);
    for (at, byte) in rest.bytes().enumerate() {
        match byte {
            b'\n' | b'\r' => break,
            _ if std::mem::take(&mut is_escaped) => {}
            b'\\' => is_escaped = true,
            b']' => return Some(at),
            // `[^[\]]` has one. To stop at the second keeps a line of brackets linear.
            b'[' if openers == 1 => break,
            b'[' => openers += 1,
            _ => {}
        }
    }
    None
}

/// What brackets hold if they are read as an option.
enum AsOption {
    Broken,
    /// It is a class unless that name has a rule, which only the whole file can tell.
    OneName,
    Names,
    Terminals,
}

/// `end` is where the class would end. A quoted terminal may reach past it.
fn as_option(rest: &str, end: usize) -> AsOption {
    const MAX_TOKENS: usize = 200;
    let (mut depth, mut has_terminal) = (0, false);
    for (count, (kind, place)) in Kind::lexer(rest).spanned().take(MAX_TOKENS).enumerate() {
        match kind.unwrap_or(Kind::Other) {
            Kind::Literal if place.end <= end => return AsOption::Terminals,
            Kind::Literal | Kind::Empty => has_terminal = true,
            Kind::CloseBracket if depth == 0 && has_terminal => return AsOption::Terminals,
            Kind::CloseBracket if depth == 0 && count == 1 => return AsOption::OneName,
            Kind::CloseBracket if depth == 0 => return AsOption::Names,
            kind if kind.opens() => depth += 1,
            kind if kind.closes() && depth > 0 => depth -= 1,
            kind if kind.is_postfix() && count > 0 => {}
            Kind::Name | Kind::Bar | Kind::DotDot => {}
            Kind::Newline => break,
            // A terminal further on still shows that an option is meant, as in ISO's `[a-b, "x"]`.
            _ if rest[place.end.min(end)..end].matches('"').count() > 1 => {
                return AsOption::Terminals;
            }
            _ => break,
        }
    }
    AsOption::Broken
}
