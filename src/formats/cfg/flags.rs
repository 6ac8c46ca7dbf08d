//! Flags after a pattern, as in `/begin/i`. Other languages write them so; here they go inside.

use crate::syntax::print::code;
use crate::syntax::{Change, Code, Diagnostic, Span};

/// Those that mean the same in `(?…)`.
const KNOWN: &str = "imsxuU";
/// JavaScript's flags for searching, which mean nothing for a token.
const IDLE: &str = "gy";

/// The letters right after a pattern's closing `/`.
pub(crate) struct Flags<'a> {
    /// The pattern without its slashes.
    source: &'a str,
    letters: &'a str,
    span: Span,
}

impl<'a> Flags<'a> {
    /// `None` unless the name at `span` is made of flags and touches the pattern `source`.
    pub(crate) fn after(source: &'a str, span: Span, text: &'a str) -> Option<Self> {
        let (before, letters) = (&text[..span.start as usize], span.of(text));
        let touches = before.strip_suffix('/')?.strip_suffix(source)?.ends_with('/');
        let are_flags =
            letters.chars().all(|letter| KNOWN.contains(letter) || IDLE.contains(letter));
        (touches && are_flags).then_some(Self { source, letters, span })
    }

    /// `problem` says what the letters are taken for.
    pub(crate) fn report(&self, kind: Code, problem: &str) -> Diagnostic {
        let kept: String = KNOWN.chars().filter(|&flag| self.letters.contains(flag)).collect();
        let (group, advice) = if kept.is_empty() {
            (String::new(), "a pattern needs no such flag".to_owned())
        } else {
            (
                format!("(?{kept})"),
                format!("a flag goes at the start of the pattern, as `(?{kept})`"),
            )
        };
        let mended = format!("/{group}{}/", self.source);
        let whole = Span { start: self.span.start - (self.source.len() + 2) as u32, ..self.span };
        Diagnostic::new(kind, self.span, format!("{} {problem}; {advice}", code(self.letters)))
            .with_fix(format!("Change to {}", code(&mended)), Change::Replace(whole, mended))
    }
}
