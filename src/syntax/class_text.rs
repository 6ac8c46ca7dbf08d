//! A class as it is written: `[a-z_]`, `[^"\\]`.

use super::names::{escaped, is_word};
use crate::grammar::Characters;

/// How a notation writes one character: takes it from the start of the text. The error is what was expected.
pub(crate) type Member = fn(&mut &str) -> Result<char, &'static str>;

/// Reads a class with its brackets. The error is what was expected.
pub(crate) fn read(written: &str, member: Member) -> Result<Characters, &'static str> {
    let inner = &written[1..written.len() - 1];
    let negated = inner.strip_prefix('^').filter(|rest| !rest.is_empty());
    let (mut rest, mut ranges) = (negated.unwrap_or(inner), Vec::new());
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
        ranges.push((low, high));
    }
    let listed = Characters::new(ranges);
    let members = if negated.is_some() { listed.negated() } else { listed };
    if members.is_empty() { Err("a class with at least one character") } else { Ok(members) }
}

/// A member in `quoted` notation, with the escapes of a terminal.
pub(crate) fn escaped_member(rest: &mut &str) -> Result<char, &'static str> {
    let Some(escape) = rest.strip_prefix('\\') else {
        let mut characters = rest.chars();
        let first = characters.next();
        *rest = characters.as_str();
        return first.ok_or("a character");
    };
    let (character, length) = escaped(escape);
    // To whoever knows regular expressions, `\d` is not the letter `d`.
    if length == 1 && character.is_ascii_alphanumeric() {
        return Err(
            r"an escape such as `\n`, `\x41` or `\]`; for `\d` and its like, write ranges such as `0-9`",
        );
    }
    *rest = &escape[length..];
    Ok(character)
}

/// Whether what stands between brackets has a mark of a class: a leading `^`, an escape or a range.
pub(crate) fn has_mark(inner: &str) -> bool {
    (inner.starts_with('^') && inner.len() > 1) || inner.contains('\\') || has_range(inner)
}

/// Like `a-z` and `_a-fA-F0-9`, and unlike `else-part`, whose other letters make it a name.
pub(crate) fn has_range(inner: &str) -> bool {
    let signs = Vec::from_iter(inner.chars());
    let (mut at, mut ranges, mut loose) = (0, 0, 0);
    let mut follows_range = false;
    while at < signs.len() {
        match signs[at..] {
            [low, '-', high, ..] if low < high && is_alike(low, high) => {
                let next = signs.get(at + 3).filter(|_| signs.get(at + 4) != Some(&'-'));
                let is_inside_word = loose > 0 && next.is_some_and(|next| next.is_alphabetic());
                if low.is_alphabetic() && (loose > 1 || is_inside_word) {
                    return false;
                }
                (at, ranges, loose, follows_range) = (at + 3, ranges + 1, 0, high.is_alphabetic());
            }
            [sign, ..] if sign.is_alphabetic() => {
                (at, loose) = (at + 1, loose + 1);
                if follows_range && loose > 1 {
                    return false;
                }
            }
            _ => (at, loose, follows_range) = (at + 1, 0, false),
        }
    }
    ranges > 0
}

/// The hyphen of `x-1` or `A-b` is part of a name.
fn is_alike(low: char, high: char) -> bool {
    let kind = |sign: char| (sign.is_lowercase(), sign.is_uppercase(), sign.is_numeric());
    kind(low) == kind(high) || !is_word(low) || !is_word(high)
}

/// The shorter of the class and its negation, written so that it reads back as a class.
pub(crate) fn write(members: &Characters, is_w3c: bool) -> String {
    let others = members.negated();
    let is_negated = !others.is_empty() && members.contains(char::MAX);
    let ranges = if is_negated { others.ranges() } else { members.ranges() };
    let numbered = |sign: char| match u32::from(sign) {
        number if is_w3c => format!("#x{number:X}"),
        number @ ..0x80 => format!("\\x{number:02X}"),
        number => format!("\\u{{{number:X}}}"),
    };
    let listed = |is_plain: &dyn Fn(char) -> bool| {
        let member = |sign: char| match sign {
            '\\' | ']' | '[' | '^' | '-' | '\n' | '\r' | '\t' if !is_w3c => match sign.is_control()
            {
                true => sign.escape_default().to_string(),
                false => format!("\\{sign}"),
            },
            _ if is_plain(sign) => sign.to_string(),
            _ => numbered(sign),
        };
        let range = |&(low, high): &(char, char)| match low == high {
            true => member(low),
            false => format!("{}-{}", member(low), member(high)),
        };
        String::from_iter(
            is_negated.then(|| "^".to_owned()).into_iter().chain(ranges.iter().map(range)),
        )
    };
    // Quotes would make an option of it, and `#` begins a number in `w3c`.
    let is_safe = |sign: char| match sign {
        '"' | '\'' => is_negated,
        '#' => !is_w3c,
        ']' | '^' | '-' => false,
        _ => sign.is_ascii_graphic() || (sign == ' ' && is_negated) || sign.is_alphanumeric(),
    };
    let plain = listed(&is_safe);
    // After a number, a plain hexadecimal digit would read as more of it.
    let is_clear = if is_w3c { !plain.contains('#') } else { has_mark(&plain) };
    format!("[{}]", if is_clear { plain } else { listed(&|_| false) })
}
