//! The two messages that every reader needs.

use crate::syntax::{Code, Diagnostic, Parsed, Span};

pub(super) fn not_a_grammar(span: Span, message: impl Into<String>) -> Parsed {
    Parsed::refused(Diagnostic::new(Code::NotAGrammar, span, message))
}

pub(super) fn syntax_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::SyntaxError, span, message)
}
