//! What the workbench answers: a value that a webview draws, and that `text` lays out as lines.

use serde::Serialize;

#[derive(Default, Serialize)]
pub(crate) struct Page {
    pub(crate) sections: Vec<Section>,
    /// What limits all that the page says, such as a syntax error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) notice: Option<Line>,
    /// The word that was chosen, where none was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) word: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct Section {
    /// It may be empty.
    pub(crate) title: String,
    pub(crate) blocks: Vec<Block>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Block {
    Verdict {
        mood: Mood,
        line: Line,
    },
    Paragraph {
        line: Line,
    },
    List {
        items: Vec<Line>,
    },
    /// Lines whose layout matters: rules, or the forms of a derivation.
    Listing {
        lines: Vec<Line>,
    },
    Table(Table),
    Picture(Picture),
    Saturation(Saturation),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mood {
    Yes,
    /// Yes, but with something to look at.
    Doubt,
    No,
    Unknown,
}

#[derive(Serialize)]
pub(crate) struct Table {
    pub(crate) layout: Layout,
    /// It may be empty.
    pub(crate) header: Vec<Line>,
    /// The first cell of each names it.
    pub(crate) rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Layout {
    /// Its cells are prose, and may wrap.
    Flowing,
    /// A cell is found by its row and its column.
    Grid,
}

#[derive(Default, Serialize)]
pub(crate) struct Cell {
    pub(crate) lines: Vec<Line>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) mood: Option<Mood>,
}

#[derive(Serialize)]
pub(crate) struct Picture {
    /// For a screen reader, and for the file that it is saved as.
    pub(crate) name: String,
    pub(crate) svg: String,
    /// The variables that it may show.
    pub(crate) variables: Vec<Piece>,
    /// What stands for it where only text can be shown.
    #[serde(skip)]
    pub(crate) lines: Vec<Line>,
}

/// The automaton of a word, and what pre\* adds to it. Its states are numbered from the start.
#[derive(Serialize)]
pub(crate) struct Saturation {
    pub(crate) states: usize,
    /// The word's own, then the added ones, each after those that it rests on.
    pub(crate) transitions: Vec<Transition>,
}

#[derive(Serialize)]
pub(crate) struct Transition {
    pub(crate) from: u32,
    pub(crate) to: u32,
    pub(crate) symbol: Piece,
    /// The rule that added it. The word's own have none.
    pub(crate) rule: Option<Piece>,
    /// The indices of the transitions that read the rule's body.
    pub(crate) path: Vec<usize>,
    /// Whether the transition that accepts the word rests on it, or is it.
    pub(crate) needed: bool,
}

pub(crate) type Line = Vec<Piece>;

/// Text in one style. It is never markup, and has no line end.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Piece {
    pub(crate) text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) style: Option<Style>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) link: Option<Link>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Style {
    /// The author's text, quoted within a sentence.
    Quotation,
    Code,
    Variable,
    Terminal,
    Faint,
    Heading,
    Button,
    Good,
    Doubtful,
    Bad,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "to", rename_all = "lowercase")]
pub(crate) enum Link {
    /// In the file, as the client counts.
    Place {
        line: u32,
        character: u32,
    },
    /// The page about this word.
    Word {
        word: String,
        form: bool,
    },
    /// Keeps the page's word as a sample.
    Keep,
    /// The same page with this limit.
    More {
        limit: usize,
    },
    /// Opens the grammar in this normal form.
    Transform {
        form: &'static str,
    },
    Explain {
        code: &'static str,
    },
}

impl Page {
    pub(super) fn of(blocks: Vec<Block>) -> Self {
        Self::default().with("", blocks)
    }

    /// A section without blocks is left out.
    pub(super) fn with(mut self, title: impl Into<String>, blocks: Vec<Block>) -> Self {
        if !blocks.is_empty() {
            self.sections.push(Section { title: title.into(), blocks });
        }
        self
    }
}

impl Block {
    /// Words of ours about what is shown.
    pub(super) fn remark(text: &str) -> Self {
        Self::Paragraph { line: vec![Piece::styled(text, Style::Faint)] }
    }

    /// Offers the next of `total` things, of which `limit` are shown. `None` if those are all.
    pub(super) fn more(limit: usize, total: usize, things: &str) -> Option<Self> {
        let line = vec![
            Piece::styled(&format!("{limit} of {total} {things} "), Style::Faint),
            Piece::more(limit),
        ];
        (total > limit).then_some(Self::Paragraph { line })
    }
}

impl Piece {
    pub(super) fn plain(text: &str) -> Self {
        Self { text: crate::syntax::print::visible(text).into_owned(), style: None, link: None }
    }

    pub(super) fn styled(text: &str, style: Style) -> Self {
        Self { style: Some(style), ..Self::plain(text) }
    }

    pub(super) fn more(limit: usize) -> Self {
        Self::styled("Show more", Style::Button).linked(Link::More { limit: limit * 4 })
    }

    pub(super) fn linked(self, link: Link) -> Self {
        Self { link: Some(link), ..self }
    }
}

impl From<Line> for Cell {
    fn from(line: Line) -> Self {
        Self { lines: vec![line], mood: None }
    }
}

impl From<Piece> for Cell {
    fn from(piece: Piece) -> Self {
        vec![piece].into()
    }
}

/// A header of plain words.
pub(super) fn header(titles: &[&str]) -> Vec<Line> {
    titles.iter().map(|title| vec![Piece::plain(title)]).collect()
}

pub(super) fn joined(pieces: impl IntoIterator<Item = Piece>, gap: &str) -> Line {
    let mut line = Line::new();
    for piece in pieces {
        if !line.is_empty() && !gap.is_empty() {
            line.push(Piece::plain(gap));
        }
        line.push(piece);
    }
    line
}
