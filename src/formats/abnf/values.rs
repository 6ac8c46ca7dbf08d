//! The terminals of ABNF: quoted texts, and characters by their numbers.

use crate::formats::bnf::Reader;
use crate::grammar::Characters;
use crate::syntax::print::code;
use crate::syntax::tree::Kind;
use crate::syntax::{Code, Diagnostic, Span};

/// Its letters may be in either case, unless it has `%s` before it.
pub(super) fn text(reader: &mut Reader, span: Span) {
    let written = span.of(reader.text);
    let (mark, quoted) = written.split_once('"').unwrap_or_default();
    let inner = &quoted[..quoted.len() - 1];
    let is_letter = |sign: char| sign.is_ascii_alphabetic();
    if mark.eq_ignore_ascii_case("%s") || !inner.contains(is_letter) {
        return reader.literal(span, inner);
    }
    let parts = |reader: &mut Reader| {
        for piece in inner.split_inclusive(is_letter) {
            let others = piece.trim_end_matches(is_letter);
            if !others.is_empty() {
                let literal = reader.parsed.symbols.literal(others);
                reader.parsed.tree.leaf(span, Kind::Implied(literal.into()));
            }
            if let Some(letter) = piece[others.len()..].chars().next() {
                reader.class(span, either_case(letter));
            }
        }
    };
    if inner.len() == 1 {
        return parts(reader);
    }
    let alternative = Kind::Alternative { lead: Span::at(span.start) };
    reader.around(span, Kind::Group, |reader| reader.around(span, alternative, parts));
}

fn either_case(letter: char) -> Characters {
    Characters::new(
        [letter.to_ascii_lowercase(), letter.to_ascii_uppercase()].map(|case| (case, case)),
    )
}

/// `%x41`, `%x41-5A` or `%x0D.0A`, or the same with `d` or `b`.
pub(super) fn numbers(reader: &mut Reader, span: Span) {
    let written = span.of(reader.text);
    let radix = match written.as_bytes().get(1).map(u8::to_ascii_lowercase) {
        Some(b'x') => 16,
        Some(b'd') => 10,
        Some(b'b') => 2,
        _ => {
            return reader.unreadable(
                span,
                "expected `%x`, `%d` or `%b` with a number, or `%s` or `%i` with a quoted text",
            );
        }
    };
    let number = |digits: &str| {
        let is_number = !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
        is_number.then(|| u32::from_str_radix(digits, radix).unwrap_or(u32::MAX))
    };
    let is_range = written.contains('-');
    let parts: Option<Vec<u32>> =
        written[2..].split(if is_range { '-' } else { '.' }).map(number).collect();
    match (parts.as_deref(), is_range) {
        (Some(&[low, high]), true) if low > high => {
            reader.unreadable(span, "expected the lower number of a range first")
        }
        (Some(&[low, high]), true) => match characters(low, high) {
            Some(members) => reader.class(span, members),
            None => no_character(reader, span),
        },
        (Some(numbers), false) => {
            match numbers.iter().map(|&number| char::from_u32(number)).collect::<Option<String>>() {
                Some(text) => reader.literal(span, &text),
                None => no_character(reader, span),
            }
        }
        _ => reader.unreadable(
            span,
            format!(
                "expected numbers as in `%x41`, `%x41-5A` or `%x0D.0A`, found {}",
                code(written)
            ),
        ),
    }
}

/// Surrogates, and the numbers past Unicode's last, are no characters.
fn characters(low: u32, high: u32) -> Option<Characters> {
    let within = |(first, last): (char, char)| {
        let (low, high) = (low.max(first.into()), high.min(last.into()));
        char::from_u32(low).zip(char::from_u32(high)).filter(|_| low <= high)
    };
    let members = Characters::new(
        [('\0', '\u{D7FF}'), ('\u{E000}', char::MAX)].into_iter().filter_map(within),
    );
    (!members.is_empty()).then_some(members)
}

fn no_character(reader: &mut Reader, span: Span) {
    let problem = Diagnostic::new(
        Code::UnclearNotation,
        span,
        "no Unicode character has this number, so it matches no text",
    );
    reader.nothing(problem.with_help("a pair of surrogates is one character of `%x10000-10FFFF`"));
}
