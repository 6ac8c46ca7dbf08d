//! How ABNF and GBNF write texts, classes and counts.

use super::notation::Notation;
use crate::grammar::Characters;

/// Exactly `text`, with its case.
pub(crate) fn text(notation: Notation, text: &str) -> String {
    if notation == Notation::Gbnf {
        return format!(
            "\"{}\"",
            String::from_iter(text.chars().map(|sign| gbnf_character(sign, "\"\\")))
        );
    }
    if !text.chars().all(fits_abnf_quotes) {
        let numbers = Vec::from_iter(text.chars().map(|sign| format!("{:02X}", u32::from(sign))));
        return format!("%x{}", numbers.join("."));
    }
    let mark = if text.contains(|sign: char| sign.is_ascii_alphabetic()) { "%s" } else { "" };
    format!("{mark}\"{text}\"")
}

pub(super) fn fits_abnf_quotes(character: char) -> bool {
    matches!(character, ' ' | '!' | '#'..='~')
}

pub(crate) fn class(notation: Notation, members: &Characters) -> String {
    if notation == Notation::Gbnf { gbnf_class(members) } else { abnf_class(members) }
}

/// The small letter, if `members` are one letter in both its cases.
pub(super) fn caseless_letter(members: &Characters) -> Option<char> {
    let &[(capital, also_capital), (small, also_small)] = members.ranges() else { return None };
    let is_pair = capital.is_ascii_uppercase() && small == capital.to_ascii_lowercase();
    (is_pair && (capital, small) == (also_capital, also_small)).then_some(small)
}

fn abnf_class(members: &Characters) -> String {
    if let Some(letter) = caseless_letter(members) {
        return format!("\"{letter}\"");
    }
    let range = |&(low, high): &(char, char)| match (u32::from(low), u32::from(high)) {
        (low, high) if low == high => format!("%x{low:02X}"),
        (low, high) => format!("%x{low:02X}-{high:02X}"),
    };
    match members.ranges() {
        [only] => range(only),
        several => format!("({})", Vec::from_iter(several.iter().map(range)).join(" / ")),
    }
}

fn gbnf_class(members: &Characters) -> String {
    let others = members.negated();
    if others.is_empty() {
        return ".".to_owned();
    }
    let (sign, listed) = if members.contains(char::MAX) { ("^", &others) } else { ("", members) };
    let member = |character| match character {
        // llama.cpp has no escape for these.
        '-' | '^' => format!("\\x{:02X}", u32::from(character)),
        _ => gbnf_character(character, "[]\\"),
    };
    let range = |&(low, high): &(char, char)| match u32::from(high) - u32::from(low) {
        0 => member(low),
        1 => member(low) + &member(high),
        _ => format!("{}-{}", member(low), member(high)),
    };
    format!("[{sign}{}]", String::from_iter(listed.ranges().iter().map(range)))
}

/// `special` need a backslash.
fn gbnf_character(character: char, special: &str) -> String {
    match u32::from(character) {
        _ if special.contains(character) => format!("\\{character}"),
        _ if matches!(character, '\t' | '\n' | '\r') => character.escape_default().to_string(),
        0x20..0x7F => character.to_string(),
        number @ ..0x100 if !character.is_alphabetic() => format!("\\x{number:02X}"),
        _ if character.is_alphanumeric() => character.to_string(),
        number @ ..0x1_0000 => format!("\\u{number:04X}"),
        number => format!("\\U{number:08X}"),
    }
}

/// `3`, `2*5`, `2*` or `*`, which stand before their operand.
pub(crate) fn abnf_bounds(least: u32, most: Option<u32>) -> String {
    let first = if least == 0 { String::new() } else { least.to_string() };
    match most {
        Some(most) if most == least => most.to_string(),
        Some(most) => format!("{first}*{most}"),
        None => format!("{first}*"),
    }
}
