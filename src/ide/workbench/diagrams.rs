//! The picture for the cursor, and the railroad diagrams of all rules.

use super::author::Author;
use super::page::{Block, Page};
use super::question::Question;
use crate::document::diagram::Diagram;
use crate::ide::preview::{self, Preview};
use crate::render::picture;

const DIAGRAMS: usize = 40;

/// Between rules and samples, the one before the cursor.
pub(super) fn at_cursor(author: Author, question: &Question, cursor: u32) -> Page {
    let (snapshot, outline) = (author.snapshot, &author.snapshot.outline);
    let at = |offset| preview::within(snapshot, offset, room(question), author.cancel);
    let heads = outline.definitions.iter().map(|definition| definition.head_span.start);
    let starts = heads.chain(outline.checks.iter().map(|check| check.span.start));
    let before = starts.filter(|&start| start <= cursor).max();
    let first = snapshot.home(snapshot.grammar().start()).start;
    let Some(preview) = at(cursor).or_else(|| at(before.unwrap_or(first))) else {
        return Page::of(vec![Block::remark("Put the cursor on a rule or a sample.")]);
    };
    let verdict = preview.verdict.as_deref().map(|verdict| author.paragraph(verdict));
    Page::of(verdict.into_iter().chain(drawn(author, preview)).collect())
}

pub(super) fn all(author: Author, question: &Question) -> Page {
    let snapshot = author.snapshot;
    let Diagram::Rules(mut variables) = Diagram::of_grammar(snapshot) else {
        return Page::default();
    };
    let place = |&variable: &_| (snapshot.home(variable).is_empty(), snapshot.home(variable));
    variables[1..].sort_by_key(place);
    let found = question.filtered(snapshot, variables);
    if found.is_empty() {
        return Page::of(vec![Block::remark("No rule has that in its name.")]);
    }
    if question.joined {
        let svg = picture::railroad_within(snapshot.grammar(), &found, room(question));
        return Page::of(vec![author.picture("diagrams", &svg, "", [])]);
    }
    let limit = question.limit_or(DIAGRAMS);
    let wanted = found.iter().take(limit).take_while(|_| !author.cancel.is_cancelled());
    let pictures = wanted.filter_map(|&variable| {
        drawn(author, preview::of_variable(snapshot.printer(), variable, room(question)))
    });
    Page::of(pictures.chain(Block::more(limit, found.len(), "rules")).collect())
}

fn room(question: &Question) -> u16 {
    question.width.unwrap_or(picture::WIDTH)
}

fn drawn(author: Author, preview: Preview) -> Option<Block> {
    let svg = preview.picture?;
    Some(author.picture(&preview.title, &svg, &preview.drawing, preview.variables))
}
