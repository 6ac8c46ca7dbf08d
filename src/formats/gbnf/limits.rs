//! Where llama.cpp is stricter than other tools.

use crate::syntax::print::bounds;
use crate::syntax::{Code, Diagnostic, Span};

/// llama.cpp refuses a higher count, or takes it for no limit at all.
pub(super) const MAX_COUNT: u32 = 2000;

pub(super) fn not_portable(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::NotPortable, span, message)
}

/// `x{least,most}` as several counts that are within the limit, and have the same texts together.
pub(super) fn counted(operand: &str, mut least: u32, mut most: Option<u32>) -> Vec<String> {
    let mut parts = Vec::new();
    while most.unwrap_or(least) > MAX_COUNT {
        let needed = least.min(MAX_COUNT);
        parts.push(format!("{operand}{}", bounds(needed, Some(MAX_COUNT))));
        (least, most) = (least - needed, most.map(|most| most - MAX_COUNT));
    }
    parts.push(format!("{operand}{}", bounds(least, most)));
    parts
}
