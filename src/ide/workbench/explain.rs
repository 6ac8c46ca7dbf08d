//! The manual's section on a diagnostic code.

use super::page::{Block, Layout, Line, Link, Page, Piece, Style, Table, header};
use crate::document::diagnostics::Explained;
use crate::render::prose::{Stretch, stretches};

/// Without a code, the list of them.
pub(super) fn explain(code: Option<&str>) -> Result<Page, String> {
    let Some(code) = code else {
        let row = |Explained { code, severity, .. }| {
            let name = Piece::styled(code, Style::Code).linked(Link::Explain { code });
            vec![name.into(), Piece::plain(severity).into()]
        };
        let rows = Explained::all().into_iter().map(row).collect();
        let table = Table { layout: Layout::Flowing, header: header(&["Code", "Level"]), rows };
        return Ok(Page::of(vec![Block::Table(table)]));
    };
    let Explained { code, severity, explanation } = Explained::named(code)?;
    let mut blocks = Vec::new();
    for (index, part) in explanation.split("```").enumerate() {
        if index % 2 == 0 {
            blocks.extend(part.split("\n\n").filter_map(|paragraph| block(paragraph.trim())));
        } else {
            // The first line names the language of the fence.
            let lines = part.lines().skip(1).map(|line| vec![Piece::plain(line)]);
            blocks.push(Block::Listing { lines: lines.collect() });
        }
    }
    Ok(Page::default().with(format!("{code} ({severity})"), blocks))
}

/// The manual has paragraphs, lists and tables, and no other Markdown.
fn block(paragraph: &str) -> Option<Block> {
    if let Some(list) = paragraph.strip_prefix("- ") {
        return Some(Block::List { items: list.split("\n- ").map(line).collect() });
    }
    if !paragraph.starts_with('|') {
        return (!paragraph.is_empty()).then(|| Block::Paragraph { line: line(paragraph) });
    }
    let cells = |row: &str| {
        let cells = row.trim_matches('|').split(" | ");
        Vec::from_iter(cells.map(|cell| line(&cell.trim().replace("\\|", "|"))))
    };
    let mut rows = paragraph.lines().map(cells);
    let header = rows.next()?;
    let rows = rows.skip(1).map(|row| row.into_iter().map(Into::into).collect()).collect();
    Some(Block::Table(Table { layout: Layout::Flowing, header, rows }))
}

fn line(markdown: &str) -> Line {
    let piece = |stretch| match stretch {
        Stretch::Words(words) => Piece::plain(words),
        Stretch::Code(code) => Piece::styled(code, Style::Quotation),
    };
    stretches(&Vec::from_iter(markdown.lines().map(str::trim)).join(" ")).map(piece).collect()
}
