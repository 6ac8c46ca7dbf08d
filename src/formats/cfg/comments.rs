//! Which comments are directives: those whose opener is followed at once by `%` and a keyword.

use crate::syntax::keywords::Keyword;
use crate::syntax::names::{is_blank, is_word};

/// Each opener of a comment, with its closer.
const MARKS: [(&str, &str); 5] = [("#", ""), (";", ""), ("//", ""), ("/*", "*/"), ("(*", "*)")];

/// A comment that begins like a directive. Its places count from its opener.
pub(super) struct Marked<'a> {
    pub(super) opener: &'static str,
    /// What follows the `%`. It need not be a keyword.
    pub(super) name: &'a str,
    /// Where the directive ends: at the closer, or at the end of the line.
    pub(super) end: usize,
    pub(super) closer: &'static str,
}

impl<'a> Marked<'a> {
    /// `text` begins with the comment. One with a closer must end on its line, and be last there.
    pub(super) fn at(text: &'a str) -> Option<Self> {
        let has_sign =
            |opener: &str| text.strip_prefix(opener).is_some_and(|rest| rest.starts_with('%'));
        let (opener, closer) = MARKS.into_iter().find(|(opener, _)| has_sign(opener))?;
        let line = text.split(['\n', '\r']).next().unwrap_or(text);
        let rest = &line[opener.len() + 1..];
        let name = rest.split(|sign: char| !is_word(sign) && sign != '-').next().unwrap_or(rest);
        let end =
            if closer.is_empty() { line.len() } else { opener.len() + 1 + rest.find(closer)? };
        let is_last = line[end + closer.len()..].chars().all(is_blank);
        is_last.then_some(Self { opener, name, end, closer })
    }

    /// Where the name ends.
    pub(super) fn name_end(&self) -> usize {
        self.opener.len() + 1 + self.name.len()
    }
}

/// Whether the directive only speaks about the grammar. The others change how a file is read, so one
/// that an author has put in a comment was most likely meant to be off.
pub(crate) fn leaves_the_grammar_alone(keyword: Keyword) -> bool {
    use Keyword::{Accept, Allow, Always, AlwaysText, Assert, Never, NeverText, Reject};
    matches!(keyword, Accept | Reject | Always | Never | AlwaysText | NeverText | Assert | Allow)
}
