//! The lines above the rules that are a title, or a preamble such as `V = {S, A}`.

use rustc_hash::FxHashSet;

use super::ast::{Content, Rule};
use super::bare_notation::{is_letter_name, words};
use super::blocks::is_plain_arrow;
use super::reading::{Blocks, Placed};
use super::token::Kind;

/// The number of blocks at the top that are such lines.
/// Directives among them count, but stay directives.
pub(crate) fn title_blocks(source: &Blocks) -> usize {
    const MAX_LINES: usize = 6;
    if source.dialect().family.is_standard() {
        return 0;
    }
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
        let is_bracketed = tokens().nth(2).is_some_and(|token| token.kind.opens());
        let is_list = tokens().any(|token| token.span.of(placed.text) == ",");
        let is_braced = tokens().nth(2).is_some_and(|token| token.kind == Kind::OpenBrace);
        // `S = A , A` names a variable beside an arrow, and so is a rule.
        let may_be_rule =
            is_rule(&placed) && !is_bracketed && names.iter().any(|name| heads.contains(name));
        let is_set = (is_braced || is_list) && !may_be_rule && source.dialect().is_bare;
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

fn body<'a>((text, rule): (&'a str, &Rule)) -> &'a str {
    &text[rule.arrow.end as usize..rule.span().end as usize]
}
