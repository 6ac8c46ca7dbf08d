//! What is under the cursor, and where else it is.

use super::labels::Named;
use crate::document::{Snapshot, trial};
use crate::syntax::names::{is_word, unquote};
use crate::syntax::scan::Sample;
use crate::syntax::{Class, Mention, Role, Span};

/// Every mention of the symbol under the cursor.
pub(crate) fn mentions(snapshot: &Snapshot, offset: u32) -> impl Iterator<Item = &Mention> {
    let symbol = snapshot.outline.mention_at(offset).map(|mention| mention.symbol);
    snapshot.outline.mentions().iter().filter(move |mention| Some(mention.symbol) == symbol)
}

pub(crate) struct Place {
    pub(crate) span: Span,
    pub(crate) is_definition: bool,
}

/// Everywhere that the symbol or the label under the cursor stands.
pub(crate) fn places(snapshot: &Snapshot, offset: u32) -> Vec<Place> {
    match Named::at(snapshot, offset) {
        Some(named) => named
            .all
            .iter()
            .map(|label| Place { span: label.span, is_definition: label.is_definition })
            .collect(),
        None => mentions(snapshot, offset)
            .map(|mention| Place { span: mention.span, is_definition: mention.role == Role::Head })
            .collect(),
    }
}

/// The heads of its rules, or its `%token`. A run of rules for one variable counts once.
pub(crate) fn definitions(snapshot: &Snapshot, offset: u32) -> Vec<Span> {
    if let Some(Named { all, .. }) = Named::at(snapshot, offset) {
        let first = all.iter().find(|label| label.is_definition).or(all.first());
        return Vec::from_iter(first.map(|label| label.span));
    }
    let symbol = snapshot.outline.mention_at(offset).map(|mention| mention.symbol);
    let heads: Vec<&Mention> =
        snapshot.outline.mentions().iter().filter(|it| it.role == Role::Head).collect();
    let runs = heads.chunk_by(|a, b| a.symbol == b.symbol).map(|run| run[0]);
    runs.filter(|head| Some(head.symbol) == symbol).map(|head| head.span).collect()
}

/// The word in quotes or backticks that the cursor is on, inside a comment.
pub(crate) fn quoted_in_comment(snapshot: &Snapshot, offset: u32) -> Option<(Span, Sample)> {
    let (text, cursor) = (snapshot.text(), Span::at(offset));
    let mut lexemes = snapshot.source.lexemes(cursor).into_iter();
    let comment =
        lexemes.find(|lexeme| lexeme.class == Class::Comment && lexeme.span.touches(cursor))?.span;
    let line = cursor.lines(text);
    let (mut at, end) =
        (line.start.max(comment.start) as usize, line.end.min(comment.end) as usize);
    while let Some(opener) = text[at..end].chars().next().filter(|_| at <= offset as usize) {
        let closer = match opener {
            '"' | '`' => Some(opener),
            '“' => Some('”'),
            '‘' => Some('’'),
            // Not the apostrophe of `don't`.
            '\'' if !text[..at].ends_with(is_word) => Some(opener),
            _ => None,
        };
        let inside = at + opener.len_utf8();
        let closed = closer.and_then(|closer| {
            let mut ends =
                text[inside..end].match_indices(closer).map(|(length, _)| inside + length);
            Some(ends.find(|&close| !text[..close].ends_with('\\'))? + closer.len_utf8())
        });
        let span = Span::new(at, closed.unwrap_or(inside));
        if closed.is_some() && span.touches(cursor) {
            return Some((
                span,
                trial::typed_word(snapshot, unquote(span.of(text), |_, _| ()).into_owned()),
            ));
        }
        at = span.end as usize;
    }
    None
}
