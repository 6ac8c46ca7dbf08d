//! A page as lines of text, with marks for its styles and links.

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::page::{
    Block, Cell, Layout, Line, Link, Mood, Page, Piece, Saturation, Style, Table, Transition,
    header,
};

/// A wider cell pushes the rest of its row aside.
const MAX_COLUMN: usize = 60;
/// Nothing is wrapped to fewer columns.
const NARROWEST: usize = 20;

#[derive(Default, Serialize)]
pub(crate) struct PageText {
    pub(crate) lines: Vec<String>,
    pub(crate) marks: Vec<Mark>,
    #[serde(skip_serializing_if = "Option::is_none")]
    word: Option<String>,
}

/// All count from 0, and the columns are bytes.
#[derive(Serialize)]
pub(crate) struct Mark {
    pub(crate) line: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    style: Option<Style>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) link: Option<Link>,
}

impl PageText {
    /// Prose is wrapped to `room` columns, if that is given.
    pub(crate) fn new(page: Page, room: Option<usize>) -> Self {
        let room = room.map_or(usize::MAX, |room| room.max(NARROWEST));
        let mut text = Self { word: page.word, ..Self::default() };
        if let Some(line) = page.notice {
            text.paragraph(lines_of(Block::Verdict { mood: Mood::Doubt, line }, room));
        }
        for section in page.sections {
            let title = Piece::styled(&section.title, Style::Heading);
            let mut lines = Vec::from_iter((!section.title.is_empty()).then(|| vec![title]));
            for block in section.blocks {
                lines.extend(lines_of(block, room));
                text.paragraph(std::mem::take(&mut lines));
            }
        }
        text
    }

    fn paragraph(&mut self, lines: Vec<Line>) {
        if !self.lines.is_empty() {
            self.lines.push(String::new());
        }
        for pieces in lines {
            let mut text = String::new();
            for piece in pieces {
                let start = text.len();
                text += &shown(&piece);
                let Piece { style, link, .. } = piece;
                if (style.is_some() || link.is_some()) && !text[start..].trim().is_empty() {
                    let (line, end) = (self.lines.len(), text.trim_end().len());
                    self.marks.push(Mark { line, start, end, style, link });
                }
            }
            self.lines.push(text.trim_end().to_owned());
        }
    }
}

fn shown(piece: &Piece) -> String {
    let text = crate::syntax::print::visible(&piece.text);
    match piece.style {
        Some(Style::Quotation) => format!("‘{text}’"),
        Some(Style::Button) => format!("[{text}]"),
        _ => text.into_owned(),
    }
}

fn width(line: &[Piece]) -> usize {
    line.iter().map(|piece| shown(piece).width()).sum()
}

fn lines_of(block: Block, room: usize) -> Vec<Line> {
    match block {
        Block::Verdict { mood, line } => hanging(sign(mood), line, room),
        Block::Paragraph { line } => wrapped(line, room),
        Block::List { items } => {
            items.into_iter().flat_map(|item| hanging(Piece::plain("- "), item, room)).collect()
        }
        Block::Listing { lines } => lines,
        Block::Table(Table { layout, header, rows }) => {
            columns(header, rows, if layout == Layout::Flowing { room } else { usize::MAX })
        }
        Block::Picture(picture) => picture.lines,
        Block::Saturation(saturation) => steps(&saturation),
    }
}

/// `bullet` is two columns wide.
fn hanging(bullet: Piece, line: Line, room: usize) -> Vec<Line> {
    let leads = std::iter::once(bullet).chain(std::iter::repeat(Piece::plain("  ")));
    leads.zip(wrapped(line, room - 2)).map(|(lead, line)| [vec![lead], line].concat()).collect()
}

/// It breaks only at the blanks of our own words, and never within the author's text.
fn wrapped(line: Line, room: usize) -> Vec<Line> {
    if width(&line) <= room {
        return vec![line];
    }
    let mut words = vec![Line::new()];
    for piece in line {
        let can_break = piece.link.is_none() && matches!(piece.style, None | Some(Style::Faint));
        let parts =
            if can_break { piece.text.split_inclusive(' ').collect() } else { vec![&*piece.text] };
        for part in parts {
            let last = words.len() - 1;
            words[last].push(Piece {
                text: part.to_owned(),
                style: piece.style,
                link: piece.link.clone(),
            });
            words.extend((can_break && part.ends_with(' ')).then(Line::new));
        }
    }
    let (mut lines, mut used): (Vec<Line>, usize) = (Vec::new(), 0);
    for word in words.into_iter().filter(|word| !word.is_empty()) {
        let needed = width(&word);
        match lines.last_mut() {
            Some(line) if used + needed <= room => line.extend(word),
            _ => {
                lines.push(word);
                used = 0;
            }
        }
        used += needed;
    }
    lines
}

fn sign(mood: Mood) -> Piece {
    match mood {
        Mood::Yes => Piece::styled("✓ ", Style::Good),
        Mood::Doubt => Piece::styled("! ", Style::Doubtful),
        Mood::No => Piece::styled("✗ ", Style::Bad),
        Mood::Unknown => Piece::styled("? ", Style::Faint),
    }
}

fn steps(Saturation { transitions, .. }: &Saturation) -> Vec<Line> {
    let hop = |transition: &Transition| {
        let to = Piece::plain(&format!("→ q{}", transition.to));
        [Piece::plain(" ─"), transition.symbol.clone(), to]
    };
    let along = |from: u32, hops: &[&Transition]| -> Line {
        let first = Piece::plain(&format!("q{from}"));
        std::iter::once(first).chain(hops.iter().flat_map(|each| hop(each))).collect()
    };
    let added = transitions.iter().filter_map(|each| Some((each, each.rule.clone()?)));
    let rows = added.zip(1..).map(|((transition, rule), number)| {
        let path = Vec::from_iter(transition.path.iter().map(|&index| &transitions[index]));
        let number = format!("{number}{}", if transition.needed { "*" } else { "" });
        vec![
            Piece::styled(&number, Style::Faint).into(),
            along(transition.from, &[transition]).into(),
            rule.into(),
            along(transition.from, &path).into(),
        ]
    });
    let mut lines = columns(header(&["step", "adds", "by", "along"]), rows.collect(), usize::MAX);
    if transitions.iter().any(|transition| transition.needed) {
        lines.push(vec![Piece::styled("* is needed to accept the word", Style::Faint)]);
    }
    lines
}

fn columns(header: Vec<Line>, mut rows: Vec<Vec<Cell>>, room: usize) -> Vec<Line> {
    let faint = |line: Line| -> Cell {
        let restyled = |piece: Piece| Piece { style: piece.style.or(Some(Style::Faint)), ..piece };
        Line::from_iter(line.into_iter().map(restyled)).into()
    };
    if !header.is_empty() {
        rows.insert(0, header.into_iter().map(faint).collect());
    }
    for cell in rows.iter_mut().flatten() {
        if let (Some(mood), Some(first)) = (cell.mood, cell.lines.first_mut()) {
            first.insert(0, sign(mood));
        }
    }
    let natural = column_widths(&rows);
    if let Some(most) = most_per_column(&natural, room) {
        for cell in rows.iter_mut().flatten() {
            cell.lines = cell.lines.drain(..).flat_map(|line| wrapped(line, most)).collect();
        }
    }
    let widths =
        Vec::from_iter(column_widths(&rows).into_iter().map(|width| width.min(MAX_COLUMN)));
    let mut lines = Vec::new();
    for row in &rows {
        for index in 0..row.iter().map(|cell| cell.lines.len()).max().unwrap_or(0) {
            let mut line = Line::new();
            for (cell, &room) in row.iter().zip(&widths) {
                let content = cell.lines.get(index).cloned().unwrap_or_default();
                let padding = " ".repeat(room.saturating_sub(width(&content)) + 2);
                line.extend(content.into_iter().chain([Piece::plain(&padding)]));
            }
            lines.push(line);
        }
    }
    lines
}

fn column_widths(rows: &[Vec<Cell>]) -> Vec<usize> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[column] = cell.lines.iter().map(|line| width(line)).fold(widths[column], usize::max);
    }
    widths
}

/// What the widest columns must shrink to. `None` if the table fits as it is.
fn most_per_column(widths: &[usize], room: usize) -> Option<usize> {
    let fits = |most: &usize| widths.iter().map(|width| width.min(most) + 2).sum::<usize>() <= room;
    if fits(&usize::MAX) {
        return None;
    }
    Some((NARROWEST..=room).rev().find(fits).unwrap_or(NARROWEST))
}
