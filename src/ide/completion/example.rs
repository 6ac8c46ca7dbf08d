//! A short text that a token's pattern matches.

use regex_syntax::hir::{Class, Hir, HirKind};

const MAX_BYTES: usize = 200;

pub(super) fn example(pattern: &str) -> Option<String> {
    let pattern = regex_syntax::parse(pattern).ok()?;
    // A token is never empty, so where all is optional, each repetition is taken once.
    [0, 1].into_iter().find_map(|least| text_of(&pattern, least).filter(|text| !text.is_empty()))
}

/// regex-syntax bounds the depth of `pattern`.
fn text_of(pattern: &Hir, least: u32) -> Option<String> {
    let text = match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) => String::new(),
        HirKind::Literal(literal) => String::from_utf8(literal.0.to_vec()).ok()?,
        HirKind::Class(class) => member(class)?.to_string(),
        HirKind::Capture(group) => text_of(&group.sub, least)?,
        HirKind::Repetition(repeated) => match repeated.min.max(least) as usize {
            0 => String::new(),
            times => text_of(&repeated.sub, least)?.repeat(times.min(MAX_BYTES + 1)),
        },
        HirKind::Concat(parts) => {
            parts.iter().map(|part| text_of(part, least)).collect::<Option<_>>()?
        }
        HirKind::Alternation(choices) => {
            choices.iter().find_map(|choice| text_of(choice, least))?
        }
    };
    (text.len() <= MAX_BYTES).then_some(text)
}

/// A letter or digit if the class has one, else a printable character if it has one.
fn member(class: &Class) -> Option<char> {
    let class = match class {
        Class::Unicode(class) => class.clone(),
        Class::Bytes(class) => class.to_unicode_class()?,
    };
    let has =
        |letter: &char| class.iter().any(|range| (range.start()..=range.end()).contains(letter));
    let mut readable = ('a'..='z').chain('0'..='9').chain('!'..='~');
    readable.find(has).or(class.iter().next().map(|range| range.start()))
}
