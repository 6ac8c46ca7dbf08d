//! The core rules of RFC 5234, which a file may use without defining them.
//!
//! None names another, so a file that defines `DIGIT` anew leaves `HEXDIG` as it is.

use crate::formats::bnf::Reader;
use crate::grammar::Characters;
use crate::syntax::Span;
use crate::syntax::tree::{Kind, Repetition};

enum Body {
    Class(&'static [(char, char)]),
    Text(&'static str),
    /// Any number of blanks, each perhaps after a line end.
    FoldedBlanks,
}

const BLANK: &[(char, char)] = &[('\t', '\t'), (' ', ' ')];

const RULES: [(&str, Body); 16] = [
    ("ALPHA", Body::Class(&[('A', 'Z'), ('a', 'z')])),
    ("BIT", Body::Class(&[('0', '1')])),
    ("CHAR", Body::Class(&[('\x01', '\x7F')])),
    ("CR", Body::Text("\r")),
    ("CRLF", Body::Text("\r\n")),
    ("CTL", Body::Class(&[('\0', '\x1F'), ('\x7F', '\x7F')])),
    ("DIGIT", Body::Class(&[('0', '9')])),
    ("DQUOTE", Body::Text("\"")),
    ("HEXDIG", Body::Class(&[('0', '9'), ('A', 'F'), ('a', 'f')])),
    ("HTAB", Body::Text("\t")),
    ("LF", Body::Text("\n")),
    ("LWSP", Body::FoldedBlanks),
    ("OCTET", Body::Class(&[('\0', '\u{FF}')])),
    ("SP", Body::Text(" ")),
    ("VCHAR", Body::Class(&[('!', '~')])),
    ("WSP", Body::Class(BLANK)),
];

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    RULES.iter().map(|(name, _)| *name)
}

/// Adds the one alternative of the core rule `name`, if there is one. It has no text, so it borrows `span`.
pub(super) fn add(reader: &mut Reader, name: &str, span: Span) {
    let Some((_, body)) = RULES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) else {
        return;
    };
    let alternative = Kind::Alternative { lead: Span::at(span.start) };
    let class = |reader: &mut Reader, ranges: &[(char, char)]| {
        reader.class(span, Characters::new(ranges.iter().copied()))
    };
    let text = |reader: &mut Reader, text: &str| {
        let literal = reader.parsed.symbols.literal(text);
        reader.parsed.tree.leaf(span, Kind::Implied(literal.into()));
    };
    reader.around(span, alternative, |reader| match *body {
        Body::Class(ranges) => class(reader, ranges),
        Body::Text(fixed) => text(reader, fixed),
        Body::FoldedBlanks => {
            let kinds = [Kind::Repeat(Repetition::Star), Kind::Group, alternative];
            let nodes = kinds.map(|kind| reader.parsed.tree.open(span, kind));
            reader.around(span, Kind::Repeat(Repetition::Optional), |reader| text(reader, "\r\n"));
            class(reader, BLANK);
            nodes.into_iter().rev().for_each(|node| reader.parsed.tree.close(node));
        }
    });
}
