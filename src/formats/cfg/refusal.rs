//! Recognises files that are no context-free grammar, so that each gets one message.

use rustc_hash::FxHashSet;

use super::ast::{Content, Rule};
use super::bare_notation::is_letter_name;
use super::blocks::is_plain_arrow;
use super::reading::{Blocks, Placed};
use super::survey::MAX_TOKENS;
use super::token::{Kind, Token};
use crate::formats::faults::is_binary;
use crate::syntax::keywords::Keyword;
use crate::syntax::{Code, Diagnostic, MAX_BYTES, Severity, Span};

/// Why the file is not read at all, if it is not.
pub(crate) fn refusal(source: &Blocks) -> Option<Diagnostic> {
    let text = source.text();
    let refuse = |span, cause: &str| Some(Diagnostic::new(Code::NotAGrammar, span, cause));
    if text.len() <= MAX_BYTES && is_binary(text) {
        return refuse(Span::at(0), "this is a binary file, not a grammar");
    }
    if source.is_unread() {
        let megabytes = MAX_BYTES >> 20;
        let message =
            format!("the file is past the limit of {megabytes} MiB or {MAX_TOKENS} symbols");
        return Some(Diagnostic::new(Code::LimitExceeded, Span::at(0), message));
    }
    let (mut rules, mut plain_arrows, mut directives) = (0, 0, 0);
    let mut unread: Vec<Placed> = Vec::new();
    // Beside a directive only a faulty block can refuse a file with quotes, so the others need no look.
    let is_vouched_for = !source.dialect().is_bare && source.directives().next().is_some();
    let blocks: &mut dyn Iterator<Item = Placed> = match is_vouched_for {
        true => &mut source.with_errors(),
        false => &mut source.blocks(),
    };
    for placed in blocks {
        if let Some(limit) =
            placed.block.error.as_ref().filter(|error| error.code == Code::LimitExceeded)
        {
            return Some(Diagnostic {
                span: limit.span.shifted(placed.offset),
                ..(**limit).clone()
            });
        }
        if let Some(span) = (placed.block.error.is_some() || source.dialect().is_bare)
            .then(|| features(placed))
            .flatten()
        {
            let cause = "this is a feature grammar, not context-free notation; write a variable for each combination of features, such as `NP_sg`";
            return refuse(span.shifted(placed.offset), cause);
        }
        match &placed.block.content {
            Content::Blank => {}
            Content::Directive(_) => directives += 1,
            Content::Unread if has_keyword(placed) => directives += 1,
            Content::Unread => unread.push(placed),
            Content::Rules(found) => {
                rules += 1;
                plain_arrows += usize::from(is_plain_arrow(found[0].arrow.of(placed.text)));
            }
        }
    }
    // A directive is the author's word that this is a grammar.
    if is_vouched_for || directives > 0 {
        return None;
    }
    let first_line = |placed: &Placed| {
        Span::at(placed.offset + placed.block.span().unwrap_or_default().start).lines(text)
    };
    // Settings have no closers, and none of the signs for which a standard's reader is chosen.
    if plain_arrows * 2 <= rules && !source.dialect().family.is_standard() {
        if let Some(section) = unread.iter().find(|placed| is_section(placed)) {
            return refuse(
                first_line(section),
                "this is a configuration file with `[sections]`, not a grammar",
            );
        }
        let without_sign = unread
            .iter()
            .filter(|it| it.block.significant().all(|token| token.kind != Kind::Arrow));
        if rules > without_sign.count() && is_settings(source) {
            let first = source.blocks().find(|placed| !placed.block.rules().is_empty())?;
            let cause = "this is a list of settings, not a grammar: its names do not refer to each other; if it is a grammar, add `%start`";
            return refuse(first_line(&first), cause);
        }
    }
    let first = unread.first()?;
    if (rules > 0 && (unread.len() < 3 || unread.len() <= 2 * rules))
        || (unread.len() == 1 && is_half_a_head(first))
    {
        return None;
    }
    if let Some(arrow) = unknown_arrow(first) {
        let cause = format!(
            "this is not read as a grammar, since `{arrow}` is no arrow here; write `->` or `→`"
        );
        return refuse(first_line(first), &cause);
    }
    let has_arrow = |placed: &Placed| {
        placed
            .block
            .significant()
            .any(|it| it.kind == Kind::Arrow && is_plain_arrow(it.span.of(placed.text)))
    };
    let lines = if rules == 0 { "its lines" } else { "most of its lines" };
    let cause = match has_arrow(first) {
        true => format!(
            "this is not a context-free grammar: {lines} do not have exactly one name, such as `S` or `<any text>`, before the arrow"
        ),
        false => format!(
            "this is not a grammar: {lines} have no arrow; a rule is written `S -> a S b | ε`"
        ),
    };
    refuse(first_line(first), &cause)
}

/// A file whose only line is no rule yet has just been begun, and it is too early to refuse it.
pub(crate) fn just_begun(source: &Blocks) -> Option<Vec<Diagnostic>> {
    let mut written = source.blocks().filter_map(|placed| Some((placed, placed.block.span()?)));
    let (Some((only, span)), None) = (written.next(), written.next()) else { return None };
    let line = span.of(only.text);
    if line.contains(['\n', '\r']) {
        return None;
    }
    // `name =` looks like a setting until its body is there.
    let is_bodiless = only.block.significant().count() <= 3 && line.ends_with([':', '=']);
    let refusal = refusal(source).filter(|_| !is_bodiless);
    let hint = refusal.map(|refusal| Diagnostic { severity: Severity::Hint, ..refusal });
    Some(Vec::from_iter(only.error().or(hint)))
}

/// Whether it begins as one of our directives, whatever is wrong with the rest.
fn has_keyword(placed: Placed) -> bool {
    placed.block.significant().next().is_some_and(|first| {
        first.kind == Kind::Directive && Keyword::of(first.span.of(placed.text)).is_some()
    })
}

/// The first `Name[` of a line like `NP[NUM=?n] -> …` or `S -> NP[NUM=sg]`.
fn features(placed: Placed) -> Option<Span> {
    let tokens = &placed.block.tokens;
    let is = |token: &Token, text: &str| token.span.of(placed.text) == text;
    let opens = |run: &[Token]| {
        let feature = run[2].span.of(placed.text);
        (run[0].kind, run[1].kind) == (Kind::Name, Kind::OpenBracket)
            && run[0].span.end == run[1].span.start
            && run[0].span.of(placed.text).starts_with(char::is_uppercase)
            && ((is(&run[3], "=") && feature.len() > 1 && feature.starts_with(char::is_alphabetic))
                || (placed.block.content == Content::Unread && matches!(feature, "+" | "-")))
    };
    let run = tokens.windows(4).find(|run| opens(run))?;
    tokens.iter().any(|token| is(token, "->")).then(|| run[0].span.to(run[1].span))
}

/// What a word processor or LaTeX has after the head. The editors' plugins detect such files too.
fn unknown_arrow(placed: &Placed) -> Option<&'static str> {
    let rest = &placed.text[placed.block.significant().nth(1)?.span.start as usize..];
    ["➔", "➜", "🡪", "\\to ", "\\rightarrow"]
        .into_iter()
        .find(|arrow| rest.starts_with(arrow))
        .map(str::trim_end)
}

fn is_section(placed: &Placed) -> bool {
    let first = placed.block.significant().next().map_or(Span::default(), |it| it.span);
    let line = first.lines(placed.text).of(placed.text).trim();
    line.starts_with('[') && line.ends_with(']') && !line.contains("->")
}

/// What a new file holds just before its first arrow is typed.
fn is_half_a_head(placed: &Placed) -> bool {
    let mut tokens = placed.block.significant();
    tokens.next().is_some_and(|it| it.kind == Kind::Name)
        && tokens.all(|it| it.span.of(placed.text) == "-")
}

fn rules_of(source: &Blocks) -> impl Iterator<Item = (&str, &Rule)> + Clone {
    source
        .blocks()
        .flat_map(|placed| placed.block.rules().iter().map(move |rule| (placed.text, rule)))
}

/// Lines of `key = value`: hardly any key is used in a value, and hardly any value has structure.
fn is_settings(source: &Blocks) -> bool {
    let heads: FxHashSet<&str> = rules_of(source).map(|(text, rule)| rule.head.of(text)).collect();
    if heads.iter().all(|head| is_letter_name(head) || head.starts_with('<')) {
        return false;
    }
    let (mut used, mut structured, mut rules) = (FxHashSet::default(), 0, 0);
    for placed in source.blocks().filter(|placed| !placed.block.rules().is_empty()) {
        let (own, body) =
            (placed.block.rules()[0].head.of(placed.text), || placed.block.significant().skip(2));
        used.extend(
            body()
                .map(|token| token.span.of(placed.text))
                .filter(|&name| name != own && heads.contains(name)),
        );
        let has_literal =
            body().any(|token| token.kind == Kind::Literal) && placed.block.error.is_none();
        let is_sequence = body().filter(|token| token.kind != Kind::Semicolon).nth(1).is_some();
        structured += usize::from(
            body().any(|token| token.kind == Kind::Bar)
                || (has_literal && (is_sequence || heads.len() == 1)),
        );
        rules += 1;
    }
    used.len() * 4 < heads.len() && structured * 4 < rules
}
