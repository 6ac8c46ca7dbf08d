//! The doubt about a remark beside a rule that no comment sign opens.

use super::file::{File, Sighting};
use crate::formats::cfg::bare_notation::{bodies, words};
use crate::syntax::names::is_blank;
use crate::syntax::{Edit, Span};

/// What ends a line of a rule and may be a remark.
struct Ending<'a> {
    span: Span,
    text: &'a str,
    /// More than one blank stands before it.
    is_set_apart: bool,
}

/// `S -> a b   (base case)`, `S -> a b   -- base case`, or the number of an equation.
pub(super) fn remarks(file: &File) -> Vec<Sighting> {
    let endings =
        bodies(file.rule_blocks()).filter_map(|(offset, body)| ending(file, offset, body));
    let endings = Vec::from_iter(endings);
    let numbers = Vec::from_iter(endings.iter().filter_map(|ending| number(ending.text)));
    let are_numbered = numbers.len() > 1 && numbers.windows(2).all(|pair| pair[0] + 1 == pair[1]);
    let is_remark = |ending: &&Ending| match number(ending.text) {
        Some(_) => are_numbered || ending.is_set_apart,
        None => is_action(ending.text) || (ending.is_set_apart && is_prose(file, ending.text)),
    };
    let found = Vec::from_iter(endings.iter().filter(is_remark).map(|ending| ending.span));
    let comments = found.iter().map(|span| Edit::new(Span::at(span.start), "# "));
    Vec::from_iter(found.first().map(|&span| Sighting::at(span).with_mend(comments)))
}

fn ending<'a>(file: &File, offset: u32, body: &'a str) -> Option<Ending<'a>> {
    let after = file.text[offset as usize + body.len()..].trim_start_matches(is_blank);
    if !after.is_empty() && !after.starts_with(['\n', '\r']) {
        return None;
    }
    let line_start = body.rfind(['\n', '\r']).map_or(0, |at| at + 1);
    let line = body[line_start..].trim_start_matches(is_blank);
    let opener = match line.chars().next_back()? {
        ')' => Some('('),
        ']' => Some('['),
        '}' => Some('{'),
        _ => None,
    };
    let is_wide = |at: usize| {
        let gap = &line[line[..at].trim_end_matches(is_blank).len()..at];
        gap.contains('\t') || gap.chars().nth(1).is_some()
    };
    let signs = line.match_indices(['-', '%', ';']).map(|(at, _)| at);
    let mut signs = signs.filter(|&at| is_wide(at) && !line[at..].starts_with("- "));
    let at = signs.next().or_else(|| line.rfind(opener?))?;
    let span = Span::new(body.len() - line.len() + at, body.len()).shifted(offset);
    line[..at].ends_with(is_blank).then(|| Ending {
        span,
        text: &line[at..],
        is_set_apart: is_wide(at),
    })
}

/// The 3 of `(3)` or `[3]`.
fn number(text: &str) -> Option<u32> {
    text.strip_prefix(['(', '['])?.strip_suffix([')', ']'])?.parse::<u16>().ok().map(u32::from)
}

/// `{ $$ = $1 }`
fn is_action(text: &str) -> bool {
    text.starts_with('{') && text.contains("$$")
}

/// It has a word of some length or a number, and names no variable, as `if  ( test )` would.
fn is_prose(file: &File, text: &str) -> bool {
    let is_telling = |word: &str| word.chars().nth(3).is_some() || word.ends_with(char::is_numeric);
    !text.contains('<')
        && words(text).any(|(_, word)| is_telling(word))
        && words(text).all(|(_, word)| !file.is_head(word))
}
