//! Gives the selected symbols a rule of their own.

use super::placing::add_rule;
use crate::document::Snapshot;
use crate::syntax::written::{Form, Item, Items};
use crate::syntax::{Class, Edit, Role, Span};

/// The selection without its blanks, if that is a run of whole symbols of one alternative.
pub(crate) fn selected_symbols(snapshot: &Snapshot, selection: Span) -> Option<Span> {
    let selected = snapshot.text().get(selection.range())?;
    let start = selection.start + (selected.len() - selected.trim_start().len()) as u32;
    let span =
        Some(Span::new(0, selected.trim().len()).shifted(start)).filter(|span| !span.is_empty())?;
    let definition =
        snapshot.outline.definition_at(span.start).filter(|rule| rule.span.contains(span))?;
    covers_items(snapshot.outline.written(definition), span).then_some(span)
}

fn covers_items(mut alternatives: Items, span: Span) -> bool {
    fn inside(item: Item, span: Span) -> bool {
        match item.form() {
            Form::Group => covers_items(item.children(), span),
            _ => item.children().any(|operand| operand.span() == span || inside(operand, span)),
        }
    }
    alternatives.any(|alternative| {
        let mut items = alternative.items();
        let is_run = items.clone().any(|item| item.span().start == span.start)
            && items.clone().any(|item| item.span().end == span.end);
        let says_something =
            items.clone().any(|item| span.contains(item.span()) && item.form() != Form::Empty);
        (is_run && says_something)
            || items.any(|item| item.span().contains(span) && inside(item, span))
    })
}

/// The place in `other`, which has the same rules, of the symbols that are selected in `snapshot`.
pub(crate) fn same_symbols(snapshot: &Snapshot, selection: Span, other: &Snapshot) -> Option<Span> {
    fn in_bodies(snapshot: &Snapshot) -> impl Iterator<Item = Span> {
        let mentions = snapshot.outline.mentions().iter();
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
    // Comments in the selection stay with it, and its further lines must go on with the new rule.
    let body = span.of(text).replace('\n', "\n    ");
    let gap = |neighbour: Option<char>| {
        let is_tight = snapshot.outline.notation().is_tight()
            && name.len() == 1
            && !neighbour.is_some_and(char::is_numeric);
        if is_tight
            || neighbour.is_none_or(|it| {
                it.is_whitespace()
                    || (!snapshot.outline.notation().is_bare() && "()[]{}?*+|;,".contains(it))
            })
        {
            ""
        } else {
            " "
        }
    };
    let mut before =
        snapshot.source.lexemes(span).into_iter().filter(|lexeme| lexeme.span.end == span.start);
    let follows_count = snapshot.outline.notation().has_leading_counts()
        && before.any(|lexeme| lexeme.class == Class::Operator);
    let used = [
        gap(text[..span.start as usize].chars().next_back().filter(|_| !follows_count)),
        &name,
        gap(text[span.end as usize..].chars().next()),
    ]
    .concat();
    let edits = vec![Edit::new(span, used), add_rule(snapshot, definition, &name, &body)];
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
    let is_compact = snapshot.outline.notation().is_tight();
    let letters = ('A'..='Z').rev().filter(|_| is_compact).map(String::from);
    let numbered = (1..).map(|number| {
        let suffix = if number == 1 { String::new() } else { number.to_string() };
        match neighbour.chars().next() {
            _ if is_compact => format!("X_{number}"),
            Some('<') => format!("<part{suffix}>"),
            Some(first) if first.is_uppercase() => format!("Item{suffix}"),
            _ => format!("part{suffix}"),
        }
    });
    letters.chain(numbered).find(|name| !taken.contains(name.as_str()))
}
