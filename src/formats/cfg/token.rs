//! The tokens of a `.cfg` file, as logos finds them. Blanks are dropped; comments are kept.

use logos::Logos;

use crate::syntax::Span;
use crate::syntax::names::{is_blank, is_word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = Mode)]
#[logos(skip r"[ \t\x0B\x0C\x1A\u{85}\u{A0}\u{1680}\u{2000}-\u{200B}\u{2028}\u{2029}\u{202F}\u{205F}\u{3000}\u{FEFF}]+")]
pub(crate) enum Kind {
    #[regex(r"\r\n|\n|\r")]
    Newline,
    /// A backslash with the line end after it.
    #[regex(r"\\[ \t]*(\r\n|\n|\r)")]
    Continuation,
    #[token("#", hash)]
    #[token("//", line_comment)]
    #[token("/*", block_comment)]
    Comment,
    UnclosedComment,
    /// The number or bullet before a rule.
    Label,
    /// A word, or `<any text>`.
    #[regex(r"[A-Za-z0-9_/]", word)]
    #[regex(r"[^\x00-\x7F]", other_script, priority = 0)]
    #[token("<", angle)]
    Name,
    #[regex(r#"["'“”„‘’]"#, literal)]
    Literal,
    UnclosedLiteral,
    #[regex(r"->|-->|[–—−]>|[→⟶⇒⟹]|=>|==>|::=|:=|:|=")]
    Arrow,
    #[regex(r"[|∣｜]", bar)]
    Bar,
    #[token("%empty")]
    #[token("\\e")]
    Empty,
    #[regex(r"\[[ \t]*([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?[ \t]*\]")]
    Weight,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("?")]
    Question,
    #[token("*")]
    Star,
    #[token("+")]
    Plus,
    #[token(".")]
    Dot,
    #[regex(r"\.\.\.?|…")]
    DotDot,
    #[token("~")]
    Tilde,
    #[token(";")]
    Semicolon,
    /// `%name` at the start of a line.
    Directive,
    /// `/…/` in `%token` and `%skip`.
    Regex,
    Class,
    /// The `-` of an exception.
    Minus,
    /// `%prec`. The parser sees it with its argument.
    Prec,
    /// `{2,5}`
    Bounds,
    /// These only `iso` and `w3c` have.
    Comma,
    /// `3 *`
    Count,
    Prose,
    CodePoint,
    #[regex(r"[\\%-]")]
    Other,
}

impl Kind {
    pub(crate) fn is_trivia(self) -> bool {
        matches!(self, Self::Newline | Self::Continuation | Self::Label) || self.is_comment()
    }

    pub(crate) fn is_comment(self) -> bool {
        matches!(self, Self::Comment | Self::UnclosedComment)
    }

    pub(crate) fn is_postfix(self) -> bool {
        matches!(self, Self::Question | Self::Star | Self::Plus)
    }

    pub(crate) fn opens(self) -> bool {
        matches!(self, Self::OpenParen | Self::OpenBracket | Self::OpenBrace)
    }

    pub(crate) fn closes(self) -> bool {
        matches!(self, Self::CloseParen | Self::CloseBracket | Self::CloseBrace)
    }
}

/// What logos needs to know of the file and of the line.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mode {
    pub(super) is_bare: bool,
    pub(super) has_slashed_names: bool,
    pub(super) in_directive: bool,
}

pub(super) type Logic<'a> = logos::Lexer<'a, Kind>;

pub(super) fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

/// Long names are most of a large grammar, and a table reads them fastest.
const IS_PLAIN_LETTER: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

fn word(lexer: &mut Logic) -> Kind {
    let rest = lexer.remainder();
    let mut length = 0;
    loop {
        let tail = &rest.as_bytes()[length..];
        length +=
            tail.iter().position(|&byte| !IS_PLAIN_LETTER[usize::from(byte)]).unwrap_or(tail.len());
        let tail = &rest[length..];
        length += match tail.chars().next() {
            Some('-') if tail.starts_with("->") || tail.starts_with("-->") => break,
            Some('/')
                if tail.starts_with("//")
                    && lexer.extras.has_slashed_names
                    && tail[2..].starts_with(is_word) =>
            {
                2
            }
            Some('/') if tail.starts_with("//") || tail.starts_with("/*") => break,
            Some('-' | '/' | '^' | '<' | '>') => 1,
            Some(other) if is_word(other) => other.len_utf8(),
            _ => break,
        };
    }
    lexer.bump(length);
    Kind::Name
}

fn other_script(lexer: &mut Logic) -> Kind {
    if lexer.slice().starts_with(is_word) { word(lexer) } else { Kind::Other }
}

fn angle(lexer: &mut Logic) -> Kind {
    let rest = lexer.remainder();
    let ends =
        |it: char| matches!(it, '<' | '>' | '\n' | '\r') || (it == '|' && lexer.extras.is_bare);
    match rest.find(ends) {
        Some(end) if rest[end..].starts_with('>') && !rest[..end].trim().is_empty() => {
            lexer.bump(end + 1);
            Kind::Name
        }
        _ => Kind::Other,
    }
}

fn literal(lexer: &mut Logic) -> Kind {
    if lexer.extras.is_bare && !lexer.extras.in_directive {
        return Kind::Other;
    }
    let closers: &[char] = match lexer.slice() {
        "\"" => &['"'],
        "'" => &['\''],
        "‘" | "’" => &['’', '‘'],
        _ => &['”', '“'],
    };
    let (rest, mut is_escaped) = (lexer.remainder(), false);
    // Nearly every literal has plain quotes and no escape.
    if let &[quote] = lexer.slice().as_bytes()
        && let Some(end) =
            rest.bytes().position(|byte| byte == quote || matches!(byte, b'\\' | b'\n' | b'\r'))
        && rest.as_bytes()[end] == quote
    {
        lexer.bump(end + 1);
        return Kind::Literal;
    }
    for (at, character) in rest.char_indices() {
        if matches!(character, '\n' | '\r') {
            break;
        }
        if !is_escaped && closers.contains(&character) {
            lexer.bump(at + character.len_utf8());
            return Kind::Literal;
        }
        is_escaped = !is_escaped && character == '\\';
    }
    lexer.bump(line_length(rest));
    Kind::UnclosedLiteral
}

/// Without quotes, `a || b` has the terminal `||`.
fn bar(lexer: &mut Logic) -> Kind {
    let is_doubled =
        lexer.extras.is_bare && !lexer.extras.in_directive && lexer.remainder().starts_with('|');
    lexer.bump(usize::from(is_doubled));
    if is_doubled { Kind::Other } else { Kind::Bar }
}

/// Without quotes, `#` is a terminal inside a word, and where it is a whole alternative.
fn hash(lexer: &mut Logic) -> Kind {
    if lexer.extras.is_bare {
        let before = &lexer.source()[..lexer.span().start];
        let after = lexer.remainder().trim_start_matches(is_blank);
        let ends_alternative = after.is_empty() || after.starts_with(['|', '\n', '\r']);
        let is_first = before
            .trim_end_matches(is_blank)
            .chars()
            .last()
            .is_none_or(|it| matches!(it, '\n' | '\r'));
        let is_glued = !before.ends_with(is_blank) && !lexer.remainder().starts_with(is_blank);
        if !is_first && (ends_alternative || is_glued) {
            return Kind::Other;
        }
    }
    line_comment(lexer)
}

fn line_comment(lexer: &mut Logic) -> Kind {
    lexer.bump(line_length(lexer.remainder()));
    Kind::Comment
}

fn block_comment(lexer: &mut Logic) -> Kind {
    let end = lexer.remainder().find("*/");
    lexer.bump(end.map_or(lexer.remainder().len(), |end| end + 2));
    if end.is_some() { Kind::Comment } else { Kind::UnclosedComment }
}
