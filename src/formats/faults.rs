//! The messages and limits that several readers share.

use crate::syntax::tree::Kind;
use crate::syntax::{Code, Diagnostic, MAX_BYTES, Parsed, Span};

/// The deepest nesting of brackets. It bounds every recursion over the syntax tree.
const MAX_NESTING: usize = 200;

const MAX_COUNT: u32 = 10_000;

pub(super) fn not_a_grammar(span: Span, message: impl Into<String>) -> Parsed {
    Parsed::refused(Diagnostic::new(Code::NotAGrammar, span, message))
}

pub(super) fn syntax_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::SyntaxError, span, message)
}

/// The refusal of a file that is too large, or is no text.
pub(super) fn unreadable_file(text: &str) -> Option<Parsed> {
    if text.len() > MAX_BYTES {
        let message = format!("the file is larger than {} MB", MAX_BYTES >> 20);
        return Some(Parsed::refused(Diagnostic::new(Code::LimitExceeded, Span::at(0), message)));
    }
    text.contains('\0').then(|| not_a_grammar(Span::at(0), "this is a binary file"))
}

pub(super) fn is_binary(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(8192)];
    let controls = sample.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25 | 28..=31)).count();
    sample.contains(&0) || controls * 20 > sample.len().max(40)
}

/// The error for the first bracket past the limit. Each of `tokens` has its place, and whether it
/// opens and whether it closes a bracket.
pub(super) fn too_deep(mut tokens: impl Iterator<Item = (Span, bool, bool)>) -> Option<Diagnostic> {
    let mut depth = 0usize;
    let (bracket, ..) = tokens.find(|&(_, opens, closes)| {
        depth = (depth + usize::from(opens)).saturating_sub(usize::from(closes));
        depth > MAX_NESTING
    })?;
    let message = format!("brackets are nested more than {MAX_NESTING} deep");
    Some(
        Diagnostic::new(Code::LimitExceeded, bracket, message)
            .with_help("give an inner part a rule of its own"),
    )
}

/// The node for a count whose numbers stand at `bounds`.
pub(super) fn count(bounds: Span, least: u32, most: Option<u32>) -> Result<Kind, Diagnostic> {
    if most.unwrap_or(0).max(least) > MAX_COUNT {
        let problem =
            Diagnostic::new(Code::LimitExceeded, bounds, format!("a count is at most {MAX_COUNT}"));
        return Err(problem.with_help("`*` and `+` have no limit"));
    }
    if most.is_some_and(|most| most < least) {
        return Err(syntax_error(bounds, "expected the lower number of a count first"));
    }
    Ok(Kind::Count(least, most))
}

/// A number of a count. `None` if it is left out; one that overflows is past the limit.
pub(super) fn bound(digits: &str) -> Option<u32> {
    let digits = digits.trim_matches(|sign: char| !sign.is_ascii_digit());
    (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
}
