//! What all output for Graphviz shares.

use crate::syntax::print::visible;

/// `text` for a label in quotes.
pub(super) fn escaped(text: &str) -> String {
    visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
