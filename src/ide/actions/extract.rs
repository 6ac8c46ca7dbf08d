//! Gives the selected symbols a rule of their own.

use super::placing::{add_rule, syntax_of};
use crate::ide::Snapshot;
use crate::syntax::ast::{Alternative, Item, ItemKind};
use crate::syntax::{Edit, Notation, Role, Span};

/// The selection without its blanks, if that is a run of whole symbols of one alternative.
pub(crate) fn selected_symbols(snapshot: &Snapshot, selection: Span) -> Option<Span> {
    let selected = snapshot.text().get(selection.range())?;
    let start = selection.start + (selected.len() - selected.trim_start().len()) as u32;
    let span =
        Some(Span::new(0, selected.trim().len()).shifted(start)).filter(|span| !span.is_empty())?;
    let (placed, rule) = syntax_of(
        snapshot,
        snapshot.outline.definition_at(span.start).filter(|it| it.span.contains(span))?,
    )?;
    let within = Span { start: span.start - placed.offset, end: span.end - placed.offset };
    let is_whole = if snapshot.source.dialect().is_bare {
        let mentions = snapshot.outline.mentions_in(span);
        rule.alternatives.iter().flat_map(|it| &it.items).any(|item| item.span.contains(within))
            && mentions
                .first()
                .zip(mentions.last())
                .is_some_and(|(first, last)| first.span.to(last.span) == span)
    } else {
        covers_items(&rule.alternatives, within)
    };
    is_whole.then_some(span)
}

fn covers_items(alternatives: &[Alternative], span: Span) -> bool {
    fn inside(item: &Item, span: Span) -> bool {
        match &item.kind {
            ItemKind::Group(alternatives) => covers_items(alternatives, span),
            ItemKind::Repeat(inner, _) => inner.span == span || inside(inner, span),
            _ => false,
        }
    }
    alternatives.iter().map(|alternative| &alternative.items).any(|items| {
        (items.iter().any(|item| item.span.start == span.start)
            && items.iter().any(|item| item.span.end == span.end))
            || items.iter().any(|item| item.span.contains(span) && inside(item, span))
    })
}

/// The place in `other`, which has the same rules, of the symbols that are selected in `snapshot`.
pub(crate) fn same_symbols(snapshot: &Snapshot, selection: Span, other: &Snapshot) -> Option<Span> {
    fn in_bodies(snapshot: &Snapshot) -> impl Iterator<Item = Span> {
        let mentions = snapshot.outline.mentions.iter();
        mentions.filter(|mention| matches!(mention.role, Role::Body(_))).map(|mention| mention.span)
    }
    let pairs = in_bodies(snapshot).zip(in_bodies(other));
    let selected = pairs.filter(|&(here, _)| selection.contains(here));
    selected.map(|(_, there)| there).reduce(Span::to)
}

/// The name of the new variable, and the edits.
pub(crate) fn extract(snapshot: &Snapshot, selection: Span) -> Option<(String, Vec<Edit>)> {
    let (span, text) = (selected_symbols(snapshot, selection)?, snapshot.text());
    let definition = snapshot.outline.definition_at(span.start)?;
    let name = fresh_name(snapshot, snapshot.grammar().name(definition.head))?;
    let body = match snapshot.source.dialect().is_bare {
        true => span.of(text).to_owned(),
        // Comments in the selection stay with it, and its further lines must go on with the new rule.
        false => span.of(text).replace('\n', "\n    "),
    };
    let gap = |neighbour: Option<char>| {
        let is_tight = snapshot.outline.notation == Notation::Compact
            && name.len() == 1
            && !neighbour.is_some_and(char::is_numeric);
        if is_tight
            || neighbour.is_none_or(|it| {
                it.is_whitespace()
                    || (!snapshot.source.dialect().is_bare && "()[]{}?*+|;".contains(it))
            })
        {
            ""
        } else {
            " "
        }
    };
    let used = [
        gap(text[..span.start as usize].chars().next_back()),
        &name,
        gap(text[span.end as usize..].chars().next()),
    ]
    .concat();
    let edits = vec![Edit::new(span, used), add_rule(snapshot, definition, &name, &body)?];
    Some((name, edits))
}

/// A name in the style of `neighbour` that no symbol has.
fn fresh_name(snapshot: &Snapshot, neighbour: &str) -> Option<String> {
    let grammar = snapshot.grammar();
    let names = grammar
        .named_variables()
        .map(|it| grammar.name(it))
        .chain(grammar.terminals().map(|it| grammar.name(it)));
    let taken: rustc_hash::FxHashSet<&str> = names.collect();
    let is_compact = snapshot.outline.notation == Notation::Compact;
    let letters = ('A'..='Z').rev().filter(|_| is_compact).map(String::from);
    let numbered = (1..).map(|number| {
        let suffix = if number == 1 { String::new() } else { number.to_string() };
        match neighbour.chars().next() {
            _ if is_compact => format!("X_{number}"),
            Some('<') => format!("<part{suffix}>"),
            Some(first) if first.is_uppercase() => format!("Part{suffix}"),
            _ => format!("part{suffix}"),
        }
    });
    letters.chain(numbered).find(|name| !taken.contains(name.as_str()))
}
