//! Doubts about one alternative that may be meant as several.

use rustc_hash::FxHashSet;

use super::file::{File, Sighting, first, one_for_all};
use crate::formats::cfg::bare_notation::{bodies, is_letter_name};
use crate::formats::cfg::blocks::is_plain_arrow;
use crate::formats::cfg::reading::Placed;
use crate::formats::cfg::token::Kind;
use crate::syntax::names::{is_blank, is_prime, is_word};
use crate::syntax::{Edit, Span};

const ELLIPSES: [&str; 3] = ["...", "…", ". . ."];

/// `0-9` or `a..z`, as a whole alternative.
pub(super) fn range(file: &File) -> Vec<Sighting> {
    let edits = file.outline.rule_spans.iter().filter_map(|&span| {
        let (low, high) = bounds(span.of(file.text))?;
        let members = Vec::from_iter((low..=high).map(String::from));
        Some(Edit::new(span, members.join(" | ")))
    });
    one_for_all(edits.collect())
}

/// The ends of the range that `written` looks like.
pub(super) fn bounds(written: &str) -> Option<(char, char)> {
    let mut signs = written.chars();
    let (low, high) = (signs.next()?, signs.next_back()?);
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    let is_ascending = low < high && kinds.iter().any(|is_kind| is_kind(&low) && is_kind(&high));
    let is_range = match signs.as_str().trim_matches(is_blank) {
        // `a-b` is a difference.
        "-" | "–" => {
            matches!((low, high), ('0' | '1', '7' | '9') | ('a', 'f' | 'z') | ('A', 'Z'))
        }
        between => between == ".." || ELLIPSES.contains(&between),
    };
    (is_ascending && is_range).then_some((low, high))
}

/// `a | ... | z`, also where one of its bars is left out.
pub(super) fn dots(file: &File) -> Vec<Sighting> {
    let is_ellipsis = |written: &str| {
        let around = |dots| written.strip_prefix(dots).or_else(|| written.strip_suffix(dots));
        ELLIPSES.into_iter().filter_map(around).any(|rest| {
            let rest = rest.trim_matches(is_blank);
            rest.is_empty() || (rest.len() == 1 && rest.starts_with(is_word) && !file.is_head(rest))
        })
    };
    let spans = file.outline.rule_spans.iter().copied();
    first(spans.filter(|span| is_ellipsis(span.of(file.text))))
}

/// `S -> aA / bB`, in a file without bars and without other operators.
pub(super) fn slash_as_bar(file: &File) -> Vec<Sighting> {
    let signs = file.literals().filter(|literal| !literal.text.starts_with(is_word));
    let has_bar =
        || file.source.blocks().flat_map(Placed::tokens).any(|token| token.kind == Kind::Bar);
    let Some(first) = signs.clone().next() else { return Vec::new() };
    let is_exercise = is_letter_name(file.grammar.name(file.grammar.start()));
    if !is_exercise || signs.clone().any(|sign| sign.text != "/") || has_bar() {
        return Vec::new();
    }
    vec![Sighting::at(first.span).with_mend(signs.map(|slash| Edit::new(slash.span, "|")))]
}

/// What a scan, a table or LaTeX makes of a bar. Alone in an alternative it is a terminal.
pub(super) fn other_bar(file: &File) -> Vec<Sighting> {
    const BARS: [&str; 5] = ["¦", "│", "┃", "ǀ", "\\mid"];
    let mut edits = Vec::new();
    for (offset, body) in bodies(file.rule_blocks()).filter(|(_, body)| !BARS.contains(body)) {
        for (at, bar) in BARS.iter().flat_map(|bar| body.match_indices(bar)) {
            let end = at + bar.len();
            let is_longer_command = bar.is_ascii() && body[end..].starts_with(char::is_lowercase);
            if !is_longer_command {
                edits.push(Edit::new(Span::new(at, end).shifted(offset), "|"));
            }
        }
    }
    edits.sort_by_key(|edit| edit.span);
    one_for_all(edits)
}

/// `a || b`. Alone in an alternative it is an operator, since nobody means two empty ones.
pub(super) fn double_bar(file: &File) -> Vec<Sighting> {
    let alternatives = &file.outline.rule_spans;
    let alone = FxHashSet::from_iter(alternatives.iter().filter(|span| span.of(file.text) == "||"));
    let starts = file.literals().map(|literal| literal.span.start);
    let mut bars = starts
        .filter(|&start| file.text[start as usize..].starts_with("||"))
        .map(|start| Span { start, end: start + 2 });
    let bar = bars.find(|bar| !alone.contains(bar));
    Vec::from_iter(bar.map(|bar| Sighting::at(bar).replaced_by("| ε |")))
}

/// `N -> dog, cat` or `N -> {dog, cat}`, as books on syntax list words. No comma has another use.
pub(super) fn list_of_words(file: &File) -> Vec<Sighting> {
    let mut edits = Vec::new();
    for placed in file.rule_blocks() {
        let has_plain_arrow = is_plain_arrow(placed.block.rules()[0].arrow.of(placed.text));
        for (offset, body) in bodies(std::iter::once(placed)).filter(|(_, body)| body.contains(','))
        {
            let span = Span::new(0, body.len()).shifted(offset);
            match listed_words(body) {
                Some(words) if has_plain_arrow && !file.names_a_head(span) => {
                    edits.push(Edit::new(span, words.join(" | ")));
                }
                _ => return Vec::new(),
            }
        }
    }
    one_for_all(edits)
}

fn listed_words(body: &str) -> Option<Vec<&str>> {
    let list = body.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(body);
    let words = Vec::from_iter(list.trim().split(',').map(str::trim_start));
    let is_plain_word = |word: &&str| {
        word.starts_with(is_word)
            && word.chars().all(|sign| is_word(sign) || is_prime(sign) || sign == '-')
    };
    let are_distinct = FxHashSet::from_iter(&words).len() == words.len();
    (words.iter().all(is_plain_word) && are_distinct).then_some(words)
}
