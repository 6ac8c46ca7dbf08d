//! Recognises files that are no context-free grammar, so that each gets one message, and the title
//! lines above one that is.

use rustc_hash::FxHashSet;

use super::ast::{Content, Keyword, Rule};
use super::blocks::is_plain_arrow;
use super::lexer::{Kind, Token};
use super::notation::{is_letter_name, words};
use super::source::Placed;
use super::{Code, Diagnostic, Source, Span};

/// Why the file is not read at all, if it is not.
pub(crate) fn refusal(source: &Source) -> Option<Diagnostic> {
    let text = source.text();
    if source.is_past_limit() {
        let (megabytes, tokens) = (Source::MAX_BYTES >> 20, Source::MAX_TOKENS);
        let message = format!("the file is past the limit of {megabytes} MiB or {tokens} symbols");
        return Some(Diagnostic::new(Code::LimitExceeded, Span::at(0), message));
    }
    let refuse = |span, cause: &str| Some(Diagnostic::new(Code::NotAGrammar, span, cause));
    if is_binary(text) {
        return refuse(Span::at(0), "this is a binary file, not a grammar");
    }
    let (mut rules, mut plain_arrows, mut directives) = (0, 0, 0);
    let mut unread: Vec<Placed> = Vec::new();
    for placed in source.blocks() {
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
    if directives > 0 {
        return None;
    }
    let first_line = |placed: &Placed| {
        Span::at(placed.offset + placed.block.span().unwrap_or_default().start).lines(text)
    };
    if plain_arrows * 2 <= rules {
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

/// Whether it begins as one of our directives, whatever is wrong with the rest.
fn has_keyword(placed: Placed) -> bool {
    placed.block.significant().next().is_some_and(|first| {
        first.kind == Kind::Directive && Keyword::of(first.span.of(placed.text)).is_some()
    })
}

fn is_binary(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(8192)];
    let controls = sample.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25 | 28..=31)).count();
    sample.contains(&0) || controls * 20 > sample.len().max(40)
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

fn rules_of(source: &Source) -> impl Iterator<Item = (&str, &Rule)> + Clone {
    source
        .blocks()
        .flat_map(|placed| placed.block.rules().iter().map(move |rule| (placed.text, rule)))
}

fn body<'a>((text, rule): (&'a str, &Rule)) -> &'a str {
    &text[rule.arrow.end as usize..rule.span().end as usize]
}

/// Lines of `key = value`: hardly any key is used in a value, and hardly any value has structure.
fn is_settings(source: &Source) -> bool {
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

/// The number of blocks at the top of the file that are a title or a preamble such as `V = {S, A}`.
/// Directives among them count, but stay directives.
pub(crate) fn title_blocks(source: &Source) -> usize {
    const MAX_LINES: usize = 6;
    let is_sure_rule = |placed: &Placed| {
        placed.block.rules().first().is_some_and(|it| is_plain_arrow(it.arrow.of(placed.text)))
    };
    let is_rule = |placed: &Placed| !placed.block.rules().is_empty();
    let Some(first_rule) = source
        .blocks()
        .position(|it| is_sure_rule(&it))
        .or_else(|| source.blocks().position(|it| is_rule(&it)))
    else {
        return 0;
    };
    let candidates = source
        .blocks()
        .take(first_rule)
        .filter(|it| matches!(it.block.content, Content::Unread | Content::Rules(_)));
    if !(1..=MAX_LINES).contains(&candidates.clone().count()) {
        return 0;
    }
    let below = || {
        source
            .blocks()
            .skip(first_rule)
            .flat_map(|it| it.block.rules().iter().map(move |rule| (it.text, rule)))
    };
    let heads: FxHashSet<&str> = below().map(|(text, rule)| rule.head.of(text)).collect();
    let used: FxHashSet<&str> =
        below().flat_map(|rule| words(body(rule))).map(|(_, word)| word).collect();
    let is_title = |placed: Placed| {
        let tokens = || placed.block.significant();
        let names: Vec<&str> =
            tokens().filter(|it| it.kind == Kind::Name).map(|it| it.span.of(placed.text)).collect();
        let is_braced = tokens().nth(2).is_some_and(|it| it.kind == Kind::OpenBrace);
        let is_set = (is_braced || tokens().any(|it| it.span.of(placed.text) == ","))
            && source.dialect().is_bare;
        let looks_like_rule = tokens().any(|it| {
            matches!(it.kind, Kind::Bar | Kind::Directive | Kind::Literal)
                || (it.kind == Kind::Arrow && is_plain_arrow(it.span.of(placed.text)))
        });
        // Anything that may be a rule with a slip in its arrow stays an error.
        let is_prose = names.split_first().is_none_or(|(first, rest)| {
            let known = rest.iter().filter(|&name| heads.contains(name)).count();
            let is_variable = is_letter_name(first)
                || first.starts_with('<')
                || heads.contains(first)
                || used.contains(first);
            let names_the_start = tokens().count() == 1
                && below().next().is_some_and(|(text, rule)| rule.head.of(text) == *first);
            names_the_start
                || (!is_variable && (known == 0 || (!is_rule(&placed) && known * 2 < rest.len())))
        });
        !looks_like_rule && (is_set || is_prose)
    };
    if candidates.into_iter().all(is_title) { first_rule } else { 0 }
}
