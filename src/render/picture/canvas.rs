//! The frame of a picture, and the boxes that stand for symbols.

use std::fmt;

use railroad::svg::{HDir, Renderer};
use railroad::{Comment, Node, NonTerminal, Terminal};

use crate::grammar::{Grammar, Occurrence, Symbol};
use crate::render::tree_text::token_with_text;

pub(super) const MARGIN: i64 = 12;
const MAX_LABEL: usize = 48;
/// A longer name is not worth repeating at each use.
const MAX_NAME_BYTES: usize = 1024;

pub(super) type Shape = Box<dyn Node>;

/// Grows to hold what is drawn on it.
#[derive(Default)]
pub(super) struct Canvas {
    content: String,
    width: i64,
    pub(super) height: i64,
}

impl Canvas {
    /// Draws `shape` with its top left corner at `x`, `y`.
    pub(super) fn draw(&mut self, shape: &dyn Node, x: i64, y: i64) {
        let geometry = shape.compute_geometry();
        self.cover(x + geometry.width, y + geometry.height);
        self.write(|out| shape.render_with_geometry(out, x, y, HDir::LTR, &geometry));
    }

    /// Draws a variable's name as a heading.
    pub(super) fn title(&mut self, name: &str, x: i64, y: i64) {
        let text = label(name);
        self.cover(x + Terminal::new(text.clone()).width() * 8 / 7, y + 20);
        self.write(|out| {
            let mut group = out.start_element("g")?;
            group.attr("class", "title")?;
            variable_attribute(name).map_or(Ok(()), |name| group.attr("data-variable", name))?;
            group.finish()?;
            out.text_element("text", &text, |tag| tag.attr("x", x).and(tag.attr("y", y + 15)))?;
            out.end_element("g")
        });
    }

    /// Draws thin lines, given as SVG path data.
    pub(super) fn edges(&mut self, path: &str) {
        self.write(|out| {
            let mut tag = out.start_element("path")?;
            tag.attr("class", "edges").and(tag.attr("d", path))?;
            tag.finish_empty()
        });
    }

    pub(super) fn finish(self) -> String {
        let (width, height) = (self.width + MARGIN, self.height + MARGIN);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"prestar\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n<style>\n{}</style>\n\
             <rect class=\"canvas\" width=\"{width}\" height=\"{height}\"/>\n{}</svg>\n",
            include_str!("style.css"),
            self.content
        )
    }

    fn cover(&mut self, x: i64, y: i64) {
        (self.width, self.height) = (self.width.max(x), self.height.max(y));
    }

    fn write(&mut self, render: impl FnOnce(&mut Renderer) -> fmt::Result) {
        render(&mut Renderer::new(&mut self.content)).expect("a string takes any text");
    }
}

/// A round box for a terminal and a square one for a variable.
pub(super) fn symbol_box(grammar: &Grammar, symbol: Symbol, is_highlighted: bool) -> Shape {
    let name = grammar.name(symbol);
    match symbol {
        Symbol::Terminal(terminal) => text_box(name, grammar.is_token(terminal)),
        Symbol::Variable(_) => {
            let mut shape = NonTerminal::new(label(name));
            if let Some(name) = variable_attribute(name) {
                shape.attr("data-variable".to_owned()).or_insert(name);
            }
            if is_highlighted {
                shape.attr("data-highlight".to_owned()).or_default();
            }
            Box::new(shape)
        }
    }
}

/// As [`symbol_box`], with what a token or an atom was in the text.
pub(super) fn leaf_box(grammar: &Grammar, symbol: Symbol, text: Option<&str>) -> Shape {
    let occurrence = Occurrence::new(grammar, symbol, text);
    match token_with_text(grammar, symbol, text) {
        Some(token) => text_box(&token, true),
        None if occurrence.character.is_some() => text_box(&occurrence.name(grammar), false),
        None => symbol_box(grammar, symbol, false),
    }
}

pub(super) fn text_box(text: &str, is_token: bool) -> Shape {
    let mut shape = Terminal::new(label(text));
    if is_token {
        shape.attr("data-token".to_owned()).or_default();
    }
    Box::new(shape)
}

/// Words of ours, such as "3 more".
pub(super) fn note(text: impl Into<String>) -> Shape {
    Box::new(Comment::new(text.into()))
}

/// `text` shortened, and with what would be invisible made visible.
pub(super) fn label(text: &str) -> String {
    let mut label = String::new();
    let mut follows_letter = false;
    for (index, letter) in text.char_indices().take(MAX_LABEL) {
        match letter {
            // SVG drops blanks at the ends of a text, and all but one of a run.
            ' ' if !follows_letter || index + 1 == text.len() => label.push('␣'),
            _ if is_hidden(letter) => label.extend(letter.escape_default()),
            _ => label.push(letter),
        }
        follows_letter = letter != ' ';
    }
    label.extend(text.chars().nth(MAX_LABEL).map(|_| '…'));
    label
}

fn variable_attribute(name: &str) -> Option<String> {
    (name.len() <= MAX_NAME_BYTES).then(|| name.replace(is_forbidden, "\u{fffd}"))
}

/// Whether XML cannot hold the character, or would not give it back.
fn is_forbidden(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}')
}

fn is_hidden(letter: char) -> bool {
    let steers_text = letter == '\u{200b}' || crate::syntax::print::is_hidden(letter);
    is_forbidden(letter) || steers_text || (letter.is_whitespace() && letter != ' ')
}
