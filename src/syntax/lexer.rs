//! The tokens of a `.cfg` file, a line at a time. Blanks are dropped; comments are kept.
//!
//! logos finds each token. What depends on the place in the line (directives, rule numbers,
//! primes, `;` comments) is settled here around it.

use logos::Logos;

use super::Span;
use super::ast::Keyword;
use super::names::{is_blank, is_prime, is_word};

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
    #[token("..")]
    DotDot,
    #[token("~")]
    Tilde,
    #[token(";")]
    Semicolon,
    /// `%name` at the start of a line.
    Directive,
    /// `/…/` in `%token` and `%skip`.
    Regex,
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

/// What the file as a whole decides about its tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dialect {
    /// `compact` or `spaced`: quotes in a rule are punctuation.
    pub(crate) is_bare: bool,
    /// Some head ends in a prime, so `A'B'` is two names and not a name and a terminal.
    pub(crate) has_primes: bool,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Mode {
    is_bare: bool,
    in_directive: bool,
}

type Logic<'a> = logos::Lexer<'a, Kind>;

pub(crate) struct Lexer<'a> {
    inner: Logic<'a>,
    dialect: Dialect,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(text: &'a str, dialect: Dialect) -> Self {
        let mode = Mode { is_bare: dialect.is_bare, in_directive: false };
        Self { inner: Kind::lexer_with_extras(text, mode), dialect }
    }

    pub(crate) fn tokens(text: &'a str, dialect: Dialect) -> Vec<Token> {
        let (mut lexer, mut tokens) = (Self::new(text, dialect), Vec::new());
        while lexer.line(&mut tokens, usize::MAX) {}
        tokens
    }

    /// Where the next line begins.
    pub(crate) fn offset(&self) -> usize {
        self.inner.span().end
    }

    /// Appends the tokens of one line with its continuations, but stops once there are more than
    /// `limit`. Returns false at the end of the text.
    pub(crate) fn line(&mut self, tokens: &mut Vec<Token>, limit: usize) -> bool {
        if self.inner.remainder().is_empty() {
            return false;
        }
        let keyword = self.line_start(tokens);
        self.inner.extras.in_directive = keyword.is_some();
        let takes_regex = matches!(keyword, Some(Some(Keyword::Token | Keyword::Skip)));
        let mut is_first = keyword.is_none();
        while tokens.len() <= limit {
            if takes_regex && self.take(Kind::Regex, regex_length, tokens) {
                continue;
            }
            let Some(kind) = self.inner.next() else { break };
            let kind = kind.unwrap_or(Kind::Other);
            if kind == Kind::Name && self.inner.remainder().starts_with(is_prime) {
                self.primes(is_first);
            }
            tokens.push(Token { kind, span: self.inner.span().into() });
            is_first &= kind.is_trivia();
            if kind == Kind::Newline {
                break;
            }
        }
        true
    }

    /// Takes what only the start of a line can have. `Some` for a directive, known or not.
    fn line_start(&mut self, tokens: &mut Vec<Token>) -> Option<Option<Keyword>> {
        let line = self.inner.remainder();
        let rest = line.trim_start_matches(is_blank);
        if rest.starts_with(|first: char| first.is_ascii_alphabetic()) {
            return None;
        }
        if rest.starts_with(';') || rest.starts_with("--") {
            self.take(Kind::Comment, line_length, tokens);
        } else if let Some((length, keyword)) = directive(rest, rest.len() < line.len()) {
            self.take(Kind::Directive, |_| length, tokens);
            if keyword == Some(Keyword::Epsilon) {
                // Its argument may well be `#`.
                let argument =
                    |rest: &str| rest.find(|it: char| it.is_whitespace()).unwrap_or(rest.len());
                self.take(Kind::Other, argument, tokens);
            }
            return Some(keyword);
        } else {
            self.take(Kind::Label, label_length, tokens);
        }
        None
    }

    /// Takes a token of the length that `measure` finds after any blanks, unless that is 0.
    fn take(
        &mut self,
        kind: Kind,
        measure: impl Fn(&str) -> usize,
        tokens: &mut Vec<Token>,
    ) -> bool {
        let line = self.inner.remainder();
        let rest = line.trim_start_matches(is_blank);
        let (blanks, length) = (line.len() - rest.len(), measure(rest));
        if length > 0 {
            self.inner.bump(blanks + length);
            tokens.push(Token { kind, span: Span::new(self.offset() - length, self.offset()) });
        }
        length > 0
    }

    /// Adds the primes after a name to it, unless they open a terminal, as in NLTK's `NP'.'`.
    fn primes(&mut self, is_first: bool) {
        let rest = self.inner.remainder();
        let after = rest.trim_start_matches(is_prime);
        let quoted = rest.strip_prefix('\'').and_then(|rest| {
            let end = rest
                .find(['\'', '\n', '\r'])
                .filter(|&end| end > 0 && rest[end..].starts_with('\''))?;
            Some(&rest[..end])
        });
        let is_head = is_first && Kind::lexer(after).next() == Some(Ok(Kind::Arrow));
        let is_bare = self.dialect.is_bare && !self.inner.extras.in_directive;
        let opens_terminal = !is_bare
            && !is_head
            && quoted.is_some_and(|text| match self.dialect.has_primes {
                true => {
                    !text.contains(|it: char| is_word(it) || is_blank(it) || "|)]}".contains(it))
                }
                false => !text.starts_with(is_blank) || text == " ",
            });
        if !opens_terminal {
            self.inner.bump(rest.len() - after.len());
        }
    }
}

fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

/// The length of the `%name` that `text` begins with, and its keyword if it is one.
fn directive(text: &str, is_indented: bool) -> Option<(usize, Option<Keyword>)> {
    let after_sign = text.strip_prefix('#').unwrap_or(text).strip_prefix('%')?;
    let name = after_sign.trim_start_matches(is_blank);
    let name =
        &name[..name.len() - name.trim_start_matches(|it: char| is_word(it) || it == '-').len()];
    let gap = after_sign.len() - after_sign.trim_start_matches(is_blank).len();
    let keyword = Keyword::named(name);
    // An indented `% x` goes on with a rule in which `%` is a terminal.
    let is_directive = match text.starts_with('#') {
        true => keyword.is_some() && gap == 0,
        false => {
            keyword.is_some()
                || (name != "empty" && (!is_indented || (gap == 0 && !name.is_empty())))
        }
    };
    is_directive.then_some((text.len() - after_sign.len() + gap + name.len(), keyword))
}

/// The length of the `1.`, `(1)` or bullet that `text` begins with, if a rule follows it.
fn label_length(text: &str) -> usize {
    let digits = text.strip_prefix(['(', '[']).unwrap_or(text);
    let after = digits.trim_start_matches(|it: char| it.is_ascii_digit());
    let rest = match after.len() < digits.len() {
        true => after
            .strip_prefix(['.', ')', ']', ':'])
            .or(Some(after).filter(|it| it.starts_with(is_blank))),
        false => text.strip_prefix(['•', '-', '*']).filter(|it| it.starts_with(is_blank)),
    };
    let Some(rest) = rest else { return 0 };
    let mut lexer = Kind::lexer(rest);
    let is_name = lexer.next() == Some(Ok(Kind::Name));
    let after_name = lexer.remainder().trim_start_matches(is_prime);
    let mut lexer = Kind::lexer(after_name);
    // `* x = y` may go on with a rule, so a bullet needs an arrow that is nothing else.
    let is_arrow = lexer.next() == Some(Ok(Kind::Arrow))
        && (after.len() < digits.len() || lexer.slice().len() > 1);
    if is_name && is_arrow { text.len() - rest.len() } else { 0 }
}

/// The length of the `/…/` that `text` begins with; to the end of the line if it is not closed.
fn regex_length(text: &str) -> usize {
    if !text.starts_with('/') || text.starts_with("//") || text.starts_with("/*") {
        return 0;
    }
    let (mut is_escaped, mut in_class) = (false, false);
    for (at, character) in text.char_indices().skip(1) {
        match character {
            '\n' | '\r' => return at,
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' => is_escaped = true,
            '[' => in_class = true,
            ']' => in_class = false,
            '/' if !in_class => return at + 1,
            _ => {}
        }
    }
    text.len()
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
