//! Railroad diagrams and parse trees as SVG, of bounded size whatever the input.
//!
//! A picture has one `<style>` element, no `style` attribute and no script, so it passes a strict
//! content security policy. Its colours are CSS variables that the embedding page may set, and
//! each group that stands for a variable has a `data-variable` attribute.

mod canvas;
mod diagram;
mod outline;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use diagram::{WIDTH, railroad, railroad_within};
pub(crate) use tree::{trees, trees_within};

use crate::syntax::print::is_hidden;

/// For a picture that is saved as a file.
///
/// Labels show direction characters as escapes, but `data-variable` has a name exactly.
pub(crate) fn with_references(svg: &str) -> String {
    let mut text = String::with_capacity(svg.len());
    for character in svg.chars() {
        if is_hidden(character) && !character.is_ascii() {
            text += &format!("&#x{:x};", u32::from(character));
        } else {
            text.push(character);
        }
    }
    text
}
