//! Writes the pieces of a page about one file, with links back to its rules.

use std::collections::BTreeSet;

use super::page::{Block, Line, Link, Picture, Piece, Style, joined};
use crate::document::Snapshot;
use crate::grammar::{Occurrence, Rule, Symbol, Tree, TreeEvent, Variable};
use crate::ide::text::Text;
use crate::render::prose::{Stretch, stretches};
use crate::render::{picture, tree_text};
use crate::support::{Budget, Cancel};
use crate::syntax::Span;
use crate::syntax::scan::Sample;

#[derive(Clone, Copy)]
pub(crate) struct Author<'a> {
    pub(crate) snapshot: &'a Snapshot,
    /// `None` for a file that is not the page's own, into which nothing links.
    pub(crate) text: Option<&'a Text>,
    pub(crate) cancel: &'a Cancel,
}

impl Author<'_> {
    /// For one part of a page, so that a costly part spares the others.
    pub(super) fn budget(&self) -> Budget {
        Budget::new(Budget::DIRECTIVE).cancelled_by(self.cancel)
    }

    pub(super) fn at(&self, span: Span, piece: Piece) -> Piece {
        // What the file does not write, such as a core rule of ABNF, has no place.
        let Some(text) = self.text.filter(|_| span != Span::default()) else { return piece };
        let position = text.position(span.start);
        piece.linked(Link::Place { line: position.line, character: position.column })
    }

    pub(super) fn variable(&self, variable: Variable) -> Piece {
        let name = self.snapshot.printer().symbol(variable);
        self.at(self.snapshot.home(variable), Piece::styled(&name, Style::Variable))
    }

    pub(super) fn rule(&self, rule: Rule) -> Piece {
        let written = Piece::styled(&self.snapshot.printer().rule(rule), Style::Code);
        self.at(self.snapshot.outline.rule_span(rule), written)
    }

    pub(super) fn form(&self, symbols: &[Occurrence]) -> Line {
        let printer = self.snapshot.printer();
        if symbols.is_empty() {
            return vec![Piece::styled("ε", Style::Code)];
        }
        let piece = |&occurrence: &Occurrence| {
            let style = match occurrence.symbol {
                Symbol::Variable(_) => Style::Variable,
                Symbol::Terminal(_) => Style::Terminal,
            };
            Piece::styled(&tree_text::form(printer, &[occurrence]), style)
        };
        joined(symbols.iter().map(piece), printer.symbol_gap())
    }

    /// A message with code spans. Those that name a variable link to it.
    pub(super) fn prose(&self, message: &str) -> Line {
        let piece = |stretch| match stretch {
            Stretch::Words(words) => Piece::plain(words),
            Stretch::Code(code) => {
                let piece = Piece::styled(code, Style::Quotation);
                match self.snapshot.grammar().find_variable(code) {
                    Some(variable) => self.at(self.snapshot.home(variable), piece),
                    None => piece,
                }
            }
        };
        stretches(message).map(piece).collect()
    }

    pub(super) fn paragraph(&self, message: &str) -> Block {
        Block::Paragraph { line: self.prose(message) }
    }

    /// One tree or two, side by side if they fit.
    pub(super) fn trees(&self, trees: &[Tree]) -> Vec<Block> {
        const MAX_LINES: usize = 2000;
        const MAX_WIDTH: i64 = 800;
        if trees.is_empty() {
            return Vec::new();
        }
        let (grammar, printer) = (self.snapshot.grammar(), self.snapshot.printer());
        let pictures = picture::trees_within(grammar, &Vec::from_iter(trees), MAX_WIDTH);
        let block = |(svg, trees): (&String, &[Tree])| {
            let heads = trees.iter().flat_map(Tree::events).filter_map(|event| match event {
                TreeEvent::Open(rule) => Some(grammar.head(*rule)),
                _ => None,
            });
            let drawn = trees.iter().map(|tree| tree_text::draw(printer, tree, MAX_LINES));
            let name = if trees.len() == 1 { "tree" } else { "trees" };
            self.picture(name, svg, &Vec::from_iter(drawn).join("\n\n"), BTreeSet::from_iter(heads))
        };
        pictures.iter().zip(trees.chunks(trees.len() / pictures.len())).map(block).collect()
    }

    pub(super) fn picture(
        &self,
        name: &str,
        svg: &str,
        text: &str,
        variables: impl IntoIterator<Item = Variable>,
    ) -> Block {
        let grammar = self.snapshot.grammar();
        // The picture marks a variable with its exact name.
        let named =
            |variable| Piece { text: grammar.name(variable).to_owned(), ..self.variable(variable) };
        let variables = Vec::from_iter(variables.into_iter().map(named));
        Block::Picture(Picture {
            name: name.to_owned(),
            svg: picture::with_references(svg),
            lines: text.lines().map(|line| with_links(line, &variables)).collect(),
            variables,
        })
    }
}

/// A line of a drawing, in which each name of one of `variables` is a link.
fn with_links(line: &str, variables: &[Piece]) -> Line {
    /// Each word is looked for among all of them.
    const MAX_VARIABLES: usize = 300;
    let variables = &variables[..variables.len().min(MAX_VARIABLES)];
    let piece = |word| match variables.iter().find(|variable| variable.text == word) {
        Some(variable) => variable.clone(),
        None => Piece::plain(word),
    };
    let spaced = line.split(' ').flat_map(|word| [Piece::plain(" "), piece(word)]);
    spaced.skip(1).collect()
}

/// A word that links to its own page.
pub(super) fn word_link(sample: &Sample, style: Style) -> Piece {
    const MAX_SHOWN: usize = 400;
    let form = sample.parts().count() > 1 || sample.has_names();
    let word = if form { sample.quoted() } else { sample.text().to_owned() };
    let shown = match sample.text().char_indices().nth(MAX_SHOWN) {
        Some((end, _)) => format!("{}…", &sample.text()[..end]),
        None if sample.text().is_empty() => "ε".to_owned(),
        // Blanks at the ends would not be seen.
        None if sample.text().trim() != sample.text() && !form => sample.quoted(),
        None => sample.text().to_owned(),
    };
    Piece::styled(&shown, style).linked(Link::Word { word, form })
}
