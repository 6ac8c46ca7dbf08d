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

pub(crate) use diagram::railroad;
pub(crate) use tree::trees;
