//! What the manual says of each code.

use crate::syntax::Code;

/// The section of the manual on one code, without its heading.
pub(crate) fn explanation(code: Code) -> &'static str {
    let manual = include_str!("../../../docs/diagnostics.md");
    let section = manual.split("\n## ").find_map(|section| section.strip_prefix(code.name()));
    section.unwrap_or_default().trim()
}
