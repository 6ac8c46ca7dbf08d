//! The tokens that `iso` and `w3c` have beyond those of `quoted`, and `(* comments *)`.

use super::dialect::Family;
use super::token::{Kind, line_length};
use crate::syntax::names::{is_blank, is_word};

/// The kind and length of such a token at the start of `rest`, which follows `before`.
pub(super) fn special_token(family: Family, before: &str, rest: &str) -> Option<(Kind, usize)> {
    if rest.starts_with("(*") && family != Family::Slashed {
        return Some(match rest[2..].find("*)") {
            Some(length) => (Kind::Comment, length + 4),
            None => (Kind::UnclosedComment, rest.len()),
        });
    }
    match (family, rest.chars().next()?) {
        (Family::Iso | Family::W3c, quote @ ('"' | '\'')) | (Family::Iso, quote @ '`') => {
            Some(raw_literal(rest, quote, family))
        }
        (Family::Iso | Family::W3c, '-') if !rest.starts_with("->") && !rest.starts_with("-->") => {
            Some((Kind::Minus, 1))
        }
        (Family::Iso, _) => iso_token(before, rest),
        (Family::W3c, _) => w3c_token(rest),
        _ => None,
    }
}

/// The length up to and with the first `closer` after the first character, within the line.
fn closed_by(closer: char, rest: &str) -> Option<usize> {
    let end = 1 + rest[1..].find([closer, '\n', '\r'])?;
    rest[end..].starts_with(closer).then_some(end + 1)
}

fn raw_literal(rest: &str, quote: char, family: Family) -> (Kind, usize) {
    match closed_by(quote, rest) {
        // Wirth doubles a quote that stands for itself.
        _ if family == Family::Iso && rest.starts_with("\"\"\"\"") => (Kind::Literal, 4),
        Some(length) => (Kind::Literal, length),
        None => (Kind::UnclosedLiteral, line_length(rest)),
    }
}

/// The text of a terminal in `iso` or `w3c`.
pub(super) fn raw_text(literal: &str) -> &str {
    let mut inner = literal.chars();
    inner.next();
    inner.next_back();
    if literal == "\"\"\"\"" { "\"" } else { inner.as_str() }
}

fn iso_token(before: &str, rest: &str) -> Option<(Kind, usize)> {
    let follows_symbol = before.ends_with(|last: char| is_word(last) || "\"'`)]}>".contains(last));
    match rest.chars().next()? {
        ',' => Some((Kind::Comma, 1)),
        '.' if !rest.starts_with("..") => Some((Kind::Semicolon, 1)),
        // `x?` is an option here too.
        '?' if !follows_symbol => Some((Kind::Prose, prose_length(rest)?)),
        '0'..='9' => {
            let after = rest.trim_start_matches(|digit: char| digit.is_ascii_digit());
            let operand = after.trim_start_matches(is_blank).strip_prefix('*')?;
            Some((Kind::Count, rest.len() - operand.len()))
        }
        // Not a weight.
        '[' => Some((Kind::OpenBracket, 1)),
        _ => None,
    }
}

/// Prose may go on over lines, but not into the next rule.
fn prose_length(rest: &str) -> Option<usize> {
    closed_by('?', rest).or_else(|| {
        let end = 1 + rest[1..].find(['?', '='])?;
        rest[end..].starts_with('?').then_some(end + 1)
    })
}

fn w3c_token(rest: &str) -> Option<(Kind, usize)> {
    if let Some(length) = code_point_length(rest) {
        return Some((Kind::CodePoint, length));
    }
    let length = closed_by(']', rest.starts_with('[').then_some(rest)?)?;
    let inner = rest[1..length].trim_start().to_ascii_lowercase();
    let is_note = inner.starts_with("wfc:") || inner.starts_with("vc:");
    Some((if is_note { Kind::Comment } else { Kind::Class }, length))
}

/// The length of the `#x20` that `text` begins with.
pub(super) fn code_point_length(text: &str) -> Option<usize> {
    let digits = text.strip_prefix("#x")?;
    let after = digits.trim_start_matches(|digit: char| digit.is_ascii_hexdigit());
    (after.len() < digits.len()).then_some(text.len() - after.len())
}

/// The length of the `[12]`, `[12a]` or `@terminals` that a line begins with.
pub(super) fn w3c_label_length(line: &str) -> usize {
    const HEADING: &str = "@terminals";
    if line.strip_prefix(HEADING).is_some_and(|rest| !rest.starts_with(is_word)) {
        return HEADING.len();
    }
    let number =
        line.strip_prefix('[').filter(|rest| rest.starts_with(|it: char| it.is_ascii_digit()));
    let after =
        number.map(|number| number.trim_start_matches(|it: char| it.is_ascii_alphanumeric()));
    let Some(rule) = after.and_then(|after| after.strip_prefix(']')) else { return 0 };
    // Else it is a class, on a line that goes on with a rule.
    let after_head =
        rule.trim_start().trim_start_matches(|it: char| is_word(it) || "-<>".contains(it));
    if after_head.trim_start().starts_with("::=") { line.len() - rule.len() } else { 0 }
}

/// The characters of a class, as sorted ranges that do not touch.
pub(super) struct CharacterClass {
    pub(super) is_negated: bool,
    pub(super) ranges: Vec<(char, char)>,
}

/// Reads `[^a-z#x20]`. The error is what was expected.
pub(super) fn character_class(written: &str) -> Result<CharacterClass, &'static str> {
    let inner = &written[1..written.len() - 1];
    let negated = inner.strip_prefix('^').filter(|rest| !rest.is_empty());
    let (mut rest, mut listed) = (negated.unwrap_or(inner), Vec::new());
    while !rest.is_empty() {
        let low = member(&mut rest)?;
        let mut high = low;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after;
            high = member(&mut rest)?;
        }
        if low > high {
            return Err("the lower character of a range first");
        }
        listed.push((low, high));
    }
    listed.sort_unstable();
    listed.dedup_by(|next, kept| {
        let overlaps = next.0 <= kept.1;
        if overlaps {
            kept.1 = kept.1.max(next.1);
        }
        overlaps
    });
    if listed.is_empty() {
        return Err("a character between the brackets");
    }
    Ok(CharacterClass { is_negated: negated.is_some(), ranges: listed })
}

/// Takes a character, or a `#x20`, from the start of `rest`.
pub(super) fn member(rest: &mut &str) -> Result<char, &'static str> {
    let (character, length) = match code_point_length(rest) {
        Some(length) => {
            (u32::from_str_radix(&rest[2..length], 16).ok().and_then(char::from_u32), length)
        }
        None => (rest.chars().next(), rest.chars().next().map_or(0, char::len_utf8)),
    };
    *rest = &rest[length..];
    character.ok_or("the number of a Unicode character")
}
