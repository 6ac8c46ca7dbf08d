//! Which reader a file gets. It is a pure function of the text.
//!
//! `%notation` decides. Else the reader with the fewest faults wins, and of two with as many, the
//! one that is listed first. A fault is a rule or directive that the reader cannot read, or reads
//! in a way that nobody could have meant.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::dialect::Family;
use super::reading::{Blocks, Placed};
use super::refusal;
use super::standards::code_point_length;
use super::token::{Kind, Token};
use crate::syntax::{Notation, Span};

/// The reading that beats `plain`, if one does.
pub(super) fn better_reading(plain: &Blocks) -> Option<Blocks> {
    let read = |family| Blocks::new(plain.shared_text(), family);
    let evidence = plain.evidence();
    match evidence.pinned {
        Some(Notation::Iso) => return Some(read(Family::Iso)),
        Some(Notation::W3c) => return Some(read(Family::W3c)),
        _ => {}
    }
    let mut fewest = faults(plain);
    if fewest == 0 {
        return None;
    }
    // A reader is spared the files in which it could find nothing new.
    let has_comments = memchr::memmem::find(plain.text().as_bytes(), b"(*").is_some();
    let is_free = evidence.pinned.is_none();
    let rivals = [
        (Family::Commented, has_comments),
        (Family::Slashed, evidence.has_slashed_head),
        (Family::Iso, is_free && (evidence.has_standard_arrow || has_comments)),
        (Family::W3c, is_free && evidence.has_bnf_arrow),
    ];
    let mut best = None;
    for (family, _) in rivals.into_iter().filter(|&(_, may_win)| may_win) {
        if fewest == 0 {
            break;
        }
        let rival = read(family);
        let count = faults(&rival);
        let is_better = count < fewest || (count == fewest && gets_past_a_comma(plain, &rival));
        if is_better && !is_settings_in_disguise(plain, &rival) {
            (fewest, best) = (count, Some(rival));
        }
    }
    best
}

/// Of two readers that fail as often, `iso` names the true fault if the other stops at its commas.
fn gets_past_a_comma(plain: &Blocks, rival: &Blocks) -> bool {
    let first_error = |reading: &Blocks| Some(reading.blocks().find_map(Placed::error)?.span);
    let (Some(stop), Some(later)) = (first_error(plain), first_error(rival)) else { return false };
    rival.dialect().family == Family::Iso
        && stop.of(plain.text()) == ","
        && later.start > stop.start
}

/// `paths = "a", "b"` is a rule to `iso`, which a list of settings does not become by that.
fn is_settings_in_disguise(plain: &Blocks, rival: &Blocks) -> bool {
    let mut rules = rival.blocks().flat_map(|placed| placed.block.rules());
    rival.dialect().family == Family::Iso
        && rules.all(|rule| rule.semicolon.is_none())
        && refusal::refusal(plain).is_some()
}

fn faults(reading: &Blocks) -> usize {
    reading.errors() + misread(reading).len()
}

/// In each rule that has no error, the first token that nobody could have meant as it is read.
pub(super) fn misread(reading: &Blocks) -> Vec<Span> {
    let (evidence, dialect) = (reading.evidence(), reading.dialect());
    if !evidence.has_standard_arrow || dialect.family.is_standard() {
        return Vec::new();
    }
    let heads = LazyCell::new(|| {
        let heads = reading.blocks().flat_map(|placed| {
            placed.block.rules().iter().map(move |rule| rule.head.of(placed.text))
        });
        FxHashSet::from_iter(heads)
    });
    let is_head = |name: &str| heads.contains(name);
    let is_misread = |placed: &Placed, rest: &[Token]| {
        let is_w3c = || {
            is_code_point(placed, rest) || (!dialect.is_bare && is_w3c_item(placed, rest, is_head))
        };
        (evidence.has_bnf_arrow && is_w3c())
            || (!dialect.is_bare && is_count(placed, rest, is_head))
    };
    let rules = reading
        .blocks()
        .filter(|placed| placed.block.error.is_none() && !placed.block.rules().is_empty());
    let places = rules.filter_map(|placed| {
        let tokens = &placed.block.tokens;
        let at = (0..tokens.len()).find(|&at| is_misread(&placed, &tokens[at..]))?;
        Some(tokens[at].span.shifted(placed.offset))
    });
    places.collect()
}

/// `3 * x` as the repetition of a name `3` that has no rule.
fn is_count(placed: &Placed, tokens: &[Token], is_head: impl Fn(&str) -> bool) -> bool {
    let [number, Token { kind: Kind::Star, .. }, operand, ..] = tokens else { return false };
    let digits = number.span.of(placed.text);
    digits.bytes().all(|digit| digit.is_ascii_digit())
        && (matches!(operand.kind, Kind::Name | Kind::Literal) || operand.kind.opens())
        && !is_head(digits)
}

/// `a ::= b #x2C c`, where the rest of the rule would be a comment.
fn is_code_point(placed: &Placed, tokens: &[Token]) -> bool {
    let [before, Token { kind: Kind::Comment, span }, ..] = tokens else { return false };
    let comment = span.of(placed.text);
    before.kind != Kind::Newline
        && code_point_length(comment)
            .is_some_and(|length| !comment[length..].starts_with(char::is_alphanumeric))
}

/// `'\' | 'x'` as an escaped quote, `[^#xA]` with a `#` and an `x`, `[eE]` as an option, or `[01]` as
/// the weight of nothing.
fn is_w3c_item(placed: &Placed, tokens: &[Token], is_head: impl Fn(&str) -> bool) -> bool {
    let text = |token: &Token| token.span.of(placed.text);
    match tokens {
        [literal, ..] if literal.kind == Kind::Literal => text(literal)
            .get(1..)
            .is_some_and(|rest| ["\\' | ", "\\\" | "].iter().any(|raw| rest.starts_with(raw))),
        [class, ..] if class.kind == Kind::Class => text(class)
            .match_indices('#')
            .any(|(at, _)| code_point_length(&text(class)[at..]).is_some()),
        [open, name, close, ..]
            if (open.kind, name.kind, close.kind)
                == (Kind::OpenBracket, Kind::Name, Kind::CloseBracket) =>
        {
            matches!(text(name).as_bytes(), [one, other] if one != other && one.eq_ignore_ascii_case(other))
                && !is_head(text(name))
        }
        [lead, weight, ..] if weight.kind == Kind::Weight => {
            matches!(lead.kind, Kind::Arrow | Kind::Bar)
                && text(weight).len() > 3
                && !text(weight).contains('.')
        }
        _ => false,
    }
}
