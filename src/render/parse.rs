//! The answer about one word as text.

use super::excerpt::excerpt;
use super::tree_text;
use crate::document::Snapshot;
use crate::document::parse::{Cell, CykTable, Origin, Parse, Repair, Word};
use crate::document::places::Place;
use crate::document::trial::{counted_trees, shown};
use crate::syntax::print::{columns, counted, visible, visible_lines};

/// The file that a word comes from.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) name: &'a str,
    /// If so, its verdict is one line, which always names it.
    pub(crate) is_one_of_many: bool,
}

pub(crate) fn text(
    snapshot: &Snapshot,
    word: &Word,
    answer: &Parse,
    source: Option<Source>,
    has_colour: bool,
) -> String {
    let verdict = visible_lines(&verdict(answer)).into_owned();
    let is_one_of_many = source.is_some_and(|source| source.is_one_of_many);
    let mut parts = match (source.map(|source| visible(source.name)), &answer.rejection) {
        (Some(file), Some(rejection)) => {
            let Place { line, column } = rejection.place;
            let mut parts = vec![format!("{file}:{line}:{column}: {verdict}")];
            // The message quotes a line of a file whole, but not a whole file.
            if word.origin == Origin::File && !is_one_of_many {
                parts.push(excerpt(word.sample.text(), rejection.span, line, has_colour));
            }
            parts
        }
        (Some(file), None) if word.origin == Origin::File || is_one_of_many => {
            vec![format!("{file}: {verdict}")]
        }
        _ => vec![verdict],
    };
    parts.extend(details(snapshot, answer).iter().map(|part| visible_lines(part).into_owned()));
    parts.join("\n")
}

fn verdict(answer: &Parse) -> String {
    let message = answer.message.clone().unwrap_or_default();
    match &answer.trees {
        // If precedence leaves no tree, the message says so.
        Some(count) if answer.accepted == Some(true) && !count.is_zero() => {
            format!("{message}, with {}", counted_trees(count))
        }
        _ => message,
    }
}

fn details(snapshot: &Snapshot, answer: &Parse) -> Vec<String> {
    let (printer, mut parts) = (snapshot.printer(), Vec::new());
    if let Some(named) = &answer.tree {
        parts.push(tree_text::draw(printer, &named.tree, usize::MAX));
    }
    if let Some(forms) = &answer.derivation {
        let forms =
            Vec::from_iter(forms.iter().map(|form| tree_text::form(printer, &form.symbols)));
        parts.push(format!("  {}", forms.join("\n⇒ ")));
    }
    if let Some(Repair { sample: Some(nearest), distance: Some(edits @ 1..), .. }) = &answer.repair
    {
        parts.push(format!("nearest word: {} ({})", shown(nearest), counted(*edits, "edit")));
    }
    parts.extend(answer.table.as_ref().map(table));
    // Without a verdict, the message has the cause.
    if let (Some(cause), Some(_)) = (answer.undecided, answer.accepted) {
        parts.push(format!("a detail is undecided: {cause}"));
    }
    parts
}

/// Row `i`, column `j` has the variables that derive terminals `i` to `j`. A wide one is a list.
fn table(CykTable { pieces, cells }: &CykTable) -> String {
    const MAX_COLUMNS: usize = 40;
    let names = |cell: &Cell| Vec::from_iter(cell.variables.iter()).join(",");
    if pieces.len() > MAX_COLUMNS {
        let lines = cells.iter().map(|cell| format!("{}..{}: {}", cell.from, cell.to, names(cell)));
        return Vec::from_iter(lines).join("\n");
    }
    let mut header = vec![String::new()];
    header.extend(pieces.iter().zip(1..).map(|(piece, to)| format!("{to}:{piece}")));
    let mut rows = vec![header];
    for from in 1..=pieces.len() {
        let mut row = vec![from.to_string()];
        row.extend((1..=pieces.len()).map(|to| if to < from { "" } else { "·" }.to_owned()));
        rows.push(row);
    }
    for cell in cells {
        rows[cell.from][cell.to] = names(cell);
    }
    columns(&rows)
}
