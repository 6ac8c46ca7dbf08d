//! Doubts about what belongs to a rule, and what only stands around it.

use super::file::{File, Sighting, one_for_all};
use crate::formats::cfg::bare_notation::{bodies, words};
use crate::formats::cfg::blocks::is_plain_arrow;
use crate::formats::cfg::reading::Placed;
use crate::formats::cfg::token::{Kind, Token};
use crate::syntax::names::is_blank;
use crate::syntax::{Edit, Span, line_end};

/// `S -> aA, A -> b`
pub(super) fn second_rule(file: &File) -> Vec<Sighting> {
    let in_block = |placed: Placed| {
        let arrow = placed.block.rules()[0].arrow.of(placed.text);
        let found = bodies(std::iter::once(placed)).filter(|_| arrow.len() > 1).filter_map(
            |(offset, body)| {
                let (before, _) = body.split_once(arrow)?;
                let mark = before.rfind([',', ';'])?;
                let head = before[mark + 1..].trim_start();
                let is_head =
                    head.starts_with(char::is_uppercase) && !head.trim_end().contains(' ');
                is_head.then(|| Span::new(mark, before.len() - head.len()).shifted(offset))
            },
        );
        Vec::from_iter(found.map(|span| Sighting::at(span).replaced_by(line_end(file.text))))
    };
    file.rule_blocks().flat_map(in_block).collect()
}

/// A line that begins with the arrow of its rule, as if the head were written again.
pub(super) fn repeated_arrow(file: &File) -> Vec<Sighting> {
    let mut edits = Vec::new();
    for placed in file.rules_with_odd_breaks() {
        let arrow = placed.block.rules()[0].arrow;
        let repeats = placed.block.tokens.windows(2).filter(|pair| {
            pair[0].kind == Kind::Newline
                && pair[1].span.start > arrow.start
                && pair[1].span.of(placed.text) == arrow.of(placed.text)
        });
        edits.extend(repeats.map(|pair| Edit::new(pair[1].span.shifted(placed.offset), "|")));
    }
    one_for_all(edits)
}

/// `S -> a # S b`
pub(super) fn comment_of_symbols(file: &File) -> Vec<Sighting> {
    let comments = file.rule_blocks().flat_map(|placed| {
        let pairs = placed.block.tokens.windows(2);
        let trailing = pairs.filter(|pair| pair[1].kind.is_comment() && !pair[0].kind.is_trivia());
        trailing.map(move |pair| pair[1].span.shifted(placed.offset))
    });
    let sighting = |span: Span| {
        let comment = span.of(file.text);
        let sign = ["#", "//"].into_iter().find(|sign| comment.starts_with(sign))?;
        let is_symbols = words(comment)
            .all(|(_, word)| file.is_head(word) || word.chars().count() == 1)
            && words(comment).any(|(_, word)| file.is_head(word));
        is_symbols.then(|| Sighting::at(span).with_other(sign))
    };
    comments.filter_map(sighting).collect()
}

/// `S -> a (* note *)`
pub(super) fn comment_in_brackets(file: &File) -> Vec<Sighting> {
    let comments = bodies(file.rule_blocks()).filter_map(|(offset, body)| {
        let start = body.find("(* ")?;
        let end = start + 2 + body[start + 2..].find(" *)")? + 3;
        Some((Span::new(start, end).shifted(offset), &body[start + 2..end - 2]))
    });
    one_for_all(comments.map(|(span, inner)| Edit::new(span, format!("/*{inner}*/"))).collect())
}

/// So many of the rules that the others look like slips.
fn is_nearly_all(some: usize, rules: usize) -> bool {
    some > 1 && 4 * some >= 3 * rules
}

/// `;` ends rules only if all have it.
pub(super) fn missing_semicolon(file: &File) -> Vec<Sighting> {
    if file.literals().all(|literal| literal.text != ";") {
        return Vec::new();
    }
    let rules = &file.outline.definitions;
    let open = Vec::from_iter(rules.iter().filter(|rule| !rule.span.of(file.text).ends_with(';')));
    match open.first() {
        Some(first) if is_nearly_all(rules.len() - open.len(), rules.len()) => {
            let ends = open.iter().map(|rule| Edit::new(Span::at(rule.span.end), " ;"));
            vec![Sighting::at(first.head_span).with_mend(ends)]
        }
        _ => Vec::new(),
    }
}

/// The `.` or `,` that a sentence, or a list of rules, has after a rule.
pub(super) fn closing_mark(file: &File) -> Vec<Sighting> {
    let rules = &file.outline.definitions;
    let ends_in = |mark: char| {
        let closed = rules.iter().filter(move |rule| {
            let written = rule.span.of(file.text);
            written.strip_suffix(mark).is_some_and(|rest| !rest.ends_with(mark))
        });
        Vec::from_iter(closed.map(|rule| Span { start: rule.span.end - 1, ..rule.span }))
    };
    let (periods, commas) = (ends_in('.'), ends_in(','));
    let is_nowhere_else = |mark: char, ends: &[Span]| {
        file.literals().map(|literal| literal.text.matches(mark).count()).sum::<usize>()
            == ends.len()
    };
    // `PUNC -> .` and `END -> ! | .` are rules about the mark.
    let follows_a_symbol = |mark: &Span| !file.outline.rule_spans.contains(mark);
    let last_end = rules.last().map(|rule| rule.span.end);
    let closes_all = is_nearly_all(periods.len() + commas.len(), rules.len());
    let closes_sentence = matches!(periods[..], [only] if Some(only.end) == last_end && follows_a_symbol(&only))
        && is_nowhere_else('.', &periods);
    let parts_rules = is_nowhere_else(',', &commas) && commas.iter().any(follows_a_symbol);
    let mut marks = Vec::new();
    if closes_all || closes_sentence {
        marks.extend(periods);
    }
    if closes_all || parts_rules {
        marks.extend(commas);
    }
    marks.sort_unstable();
    one_for_all(marks.into_iter().map(|mark| Edit::new(mark, "")).collect())
}

/// The number that `text` ends in, such as `1` or `0.5`.
fn last_number(text: &str) -> Option<&str> {
    let number =
        &text[text.trim_end_matches(|sign: char| sign.is_ascii_digit() || sign == '.').len()..];
    (number.parse::<f64>().is_ok() && !number.ends_with('.')).then_some(number)
}

/// A weight without a point would be a terminal.
fn weight(number: &str) -> String {
    if number.contains('.') { format!("[{number}]") } else { format!("[{number}.0]") }
}

/// `S -> NP VP (0.7)`
pub(super) fn weight_in_parentheses(file: &File) -> Vec<Sighting> {
    let numbers = file.outline.rule_spans.iter().filter_map(|span| {
        let inside = span.of(file.text).strip_suffix(')')?.trim_end();
        let number = last_number(inside)?;
        let before = inside[..inside.len() - number.len()].trim_end().strip_suffix('(')?;
        let is_probability = number.parse::<f64>().is_ok_and(|value| value <= 1.0);
        (is_probability && !before.is_empty()).then(|| {
            (
                Span { start: span.start + before.len() as u32, ..*span },
                number,
                before.ends_with(is_blank),
            )
        })
    });
    let numbers = Vec::from_iter(numbers);
    if !numbers.iter().any(|(_, number, _)| number.contains('.')) {
        return Vec::new();
    }
    let edit = |(span, number, has_gap)| {
        Edit::new(span, format!("{}{}", if has_gap { "" } else { " " }, weight(number)))
    };
    one_for_all(numbers.into_iter().map(edit).collect())
}

/// `NP -> Det N : 0.5`. Digits that differ, as in `N 0 | N 1`, are plainly terminals.
pub(super) fn trailing_numbers(file: &File) -> Vec<Sighting> {
    let numbers = file.outline.rule_spans.iter().map(|span| {
        let number = last_number(span.of(file.text))?;
        let before = span.of(file.text).strip_suffix(number)?;
        let symbols = before.trim_end_matches([' ', '\t', ':']);
        (symbols.len() < before.len())
            .then(|| (Span { start: span.start + symbols.len() as u32, ..*span }, number))
    });
    let Some(numbers) = numbers.collect::<Option<Vec<_>>>() else { return Vec::new() };
    let are_fractions =
        numbers.len() >= 2 && numbers.iter().any(|(_, number)| number.contains('.'));
    let are_all_one = numbers.len() >= 4 && numbers.iter().all(|&(_, number)| number == "1");
    if !are_fractions && !are_all_one {
        return Vec::new();
    }
    let edits =
        numbers.into_iter().map(|(span, number)| Edit::new(span, format!(" {}", weight(number))));
    vec![Sighting::at(file.outline.rule_spans[0]).with_mend(edits)]
}

/// Alternatives that stand below each other without bars. A line that was wrapped because it was
/// full is no such thing.
pub(super) fn aligned_lines(file: &File) -> Vec<Sighting> {
    let pairs = Vec::from_iter(
        file.rules_with_odd_breaks().flat_map(|placed| aligned_breaks(placed).unwrap_or_default()),
    );
    let Some(&(_, first)) = pairs.first() else { return Vec::new() };
    let line = Span { start: first, end: Span::at(first).lines(file.text).end };
    let bars = pairs.iter().map(|&(_, below)| Edit::new(Span::at(below), "| "));
    let backslashes = pairs.iter().map(|&(above, _)| Edit::new(Span::at(above), " \\"));
    vec![Sighting::at(line).with_mend(bars).with_mend(backslashes)]
}

/// Where each line of such a rule ends, and where the next begins.
fn aligned_breaks(placed: Placed) -> Option<Vec<(u32, u32)>> {
    const FULL_LINE: usize = 60;
    let [rule] = placed.block.rules() else { return None };
    let [alternative] = &rule.alternatives[..] else { return None };
    let body = alternative.span();
    if rule.semicolon.is_some()
        || memchr::memchr2(b'\n', b'\r', body.of(placed.text).as_bytes()).is_none()
    {
        return None;
    }
    let column = |offset: u32| {
        Span { end: offset, ..Span::at(offset).lines(placed.text) }.of(placed.text).chars().count()
    };
    let is_in_item = |offset: u32| {
        alternative.items.iter().any(|item| item.span.start < offset && offset < item.span.end)
    };
    let tokens = placed
        .block
        .tokens
        .iter()
        .filter(|token| body.contains(token.span) && !token.kind.is_comment());
    let tokens: Vec<&Token> = tokens.collect();
    let mut breaks = Vec::new();
    // An alternative of its own would hardly go on after an empty line, so each break is one line end.
    for run in tokens.windows(3).filter(|run| run[1].kind == Kind::Newline) {
        let (end, start) = (run[0].span.end, run[2].span.start);
        let is_aligned = !run[0].kind.is_trivia()
            && !run[2].kind.is_trivia()
            && column(end) < FULL_LINE
            && column(start) == column(body.start);
        if !is_aligned || is_in_item(start) {
            return None;
        }
        breaks.push((end + placed.offset, start + placed.offset));
    }
    Some(breaks)
}

/// A line that ends in a bar, above one that begins with a bar.
pub(super) fn bar_on_both_lines(file: &File) -> Vec<Sighting> {
    let in_block = |placed: Placed| {
        let tokens = placed.block.tokens.iter().filter(|token| !token.kind.is_comment());
        let tokens = Vec::from_iter(tokens);
        let doubled = tokens.windows(4).filter(|run| {
            !matches!(run[0].kind, Kind::Newline | Kind::Arrow)
                && (run[1].kind, run[2].kind, run[3].kind) == (Kind::Bar, Kind::Newline, Kind::Bar)
        });
        Vec::from_iter(doubled.map(|run| run[1].span.shifted(placed.offset)))
    };
    let sighting = |bar: Span| {
        // A bar alone on its line is an empty alternative in every notation.
        let on_its_own_line = format!("{}  |", line_end(file.text));
        Sighting::at(bar).replaced_by("").replaced_by(on_its_own_line)
    };
    file.rules_with_odd_breaks().flat_map(in_block).map(sighting).collect()
}

/// `N = S, A` above rules with `->` may be a preamble, though it names variables.
pub(super) fn list_of_symbols(file: &File) -> Vec<Sighting> {
    let arrow = |rule| file.outline.layout(rule).arrow;
    let rules = &file.outline.definitions;
    let plain =
        rules.iter().map(|rule| arrow(rule).of(file.text)).find(|arrow| is_plain_arrow(arrow));
    let Some((first, plain)) = rules.first().zip(plain) else { return Vec::new() };
    let written = first.span.of(file.text);
    if is_plain_arrow(arrow(first).of(file.text))
        || !written.contains(',')
        || written.contains(['|', '\n', '\r'])
    {
        return Vec::new();
    }
    let comment = Edit::new(Span::at(first.span.start), "# ");
    vec![Sighting::at(first.span).with_mend([comment]).with_mend([Edit::new(arrow(first), plain)])]
}
