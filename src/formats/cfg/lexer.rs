//! The tokens of a `.cfg` file, a line at a time.
//!
//! logos finds each token. What depends on the place in the line (directives, rule numbers,
//! primes, `;` comments) or on the family of notations is decided here around it.

use logos::Logos;

use super::classes::class_length;
use super::comments::{Marked, leaves_the_grammar_alone};
use super::dialect::{Dialect, Family};
use super::standards;
use super::token::{Kind, Logic, Mode, Token, line_length};
use crate::syntax::Span;
use crate::syntax::keywords::Keyword;
use crate::syntax::names::{canonical, is_blank, is_epsilon_sign, is_prime, is_word};

/// Whether `text` can be the head of a rule, and reads back as itself.
pub(crate) fn is_name(text: &str) -> bool {
    let tokens = Lexer::tokens(text, Dialect::quoted(true));
    matches!(tokens[..], [only] if only.kind == Kind::Name && only.span.range() == (0..text.len()))
        && !is_epsilon_sign(text)
        && canonical(text) == text
}

pub(crate) struct Lexer<'a> {
    inner: Logic<'a>,
    dialect: Dialect,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(text: &'a str, dialect: Dialect) -> Self {
        let mode = Mode {
            is_bare: dialect.is_bare,
            has_slashed_names: dialect.family == Family::Slashed,
            in_directive: false,
        };
        Self { inner: Kind::lexer_with_extras(text, mode), dialect }
    }

    pub(crate) fn tokens(text: &'a str, dialect: Dialect) -> Vec<Token> {
        let (mut lexer, mut tokens) = (Self::new(text, dialect), Vec::new());
        while lexer.line(&mut tokens, usize::MAX) {}
        tokens
    }

    pub(crate) fn first_kind(text: &str) -> Option<Kind> {
        Kind::lexer(text).next()?.ok()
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
        // Most lines begin with a name or a bar, and then with nothing that only a line's start can have.
        let first = self.inner.remainder().bytes().find(|byte| !matches!(byte, b' ' | b'\t'));
        let is_plain =
            first.is_some_and(|first| first.is_ascii_alphabetic() || matches!(first, b'|' | b'\n'));
        if !is_plain && self.directive_in_comment(tokens, limit) {
            return true;
        }
        let keyword = if is_plain { None } else { self.line_start(tokens) };
        self.inner.extras.in_directive = keyword.is_some();
        let takes_regex = matches!(
            keyword,
            Some(Some(Keyword::Token | Keyword::Skip | Keyword::AlwaysText | Keyword::NeverText))
        );
        let takes_signs = keyword.flatten().and_then(Keyword::associativity).is_some();
        let takes_prec = keyword.is_none() && (!self.dialect.is_bare || self.dialect.has_bare_prec);
        let mut is_first = keyword.is_none();
        while tokens.len() <= limit {
            if takes_signs && self.take(Kind::Other, sign_length, tokens) {
                continue;
            }
            if takes_regex && self.take(Kind::Regex, regex_length, tokens) {
                continue;
            }
            if keyword.is_none()
                && self.dialect.family != Family::Plain
                && self.take_special(tokens)
            {
                is_first &= tokens.last().is_some_and(|token| token.kind.is_trivia());
                continue;
            }
            let Some(kind) = self.inner.next() else { break };
            let mut kind = kind.unwrap_or(Kind::Other);
            if kind == Kind::OpenBracket
                && keyword.is_none()
                && !self.dialect.is_bare
                && self.dialect.family != Family::Embedded
                && let Some(length) = class_length(self.inner.remainder(), self.dialect)
            {
                self.inner.bump(length);
                kind = Kind::Class;
            }
            if kind == Kind::Other && takes_prec && self.is_at_prec() {
                self.inner.bump("prec".len());
                kind = Kind::Prec;
            }
            let may_have_primes =
                kind == Kind::Name && (keyword.is_some() || !self.dialect.family.is_standard());
            if may_have_primes && self.inner.remainder().starts_with(is_prime) {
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

    fn is_at_prec(&self) -> bool {
        let after = self.inner.remainder().strip_prefix("prec");
        self.inner.slice() == "%" && after.is_some_and(|after| !after.starts_with(is_word))
    }

    /// Takes a line such as `//%accept "x"` or `(*%accept "x"*)`. `#%accept` is a line like any other.
    fn directive_in_comment(&mut self, tokens: &mut Vec<Token>, limit: usize) -> bool {
        let (line, family) = (self.inner.remainder(), self.dialect.family);
        let rest = line.trim_start_matches(is_blank);
        if !matches!(rest.as_bytes().first(), Some(b';' | b'/' | b'(')) {
            return false;
        }
        let Some(marked) = Marked::at(rest) else { return false };
        let Some(keyword) = Keyword::named(marked.name) else { return false };
        let is_directive = match marked.opener {
            "(*" => family == Family::Commented || family.is_standard(),
            ";" if family == Family::Iso => false,
            _ => leaves_the_grammar_alone(keyword),
        };
        if !is_directive {
            return false;
        }
        let (blanks, first) = (line.len() - rest.len(), tokens.len());
        let start = (self.offset() + blanks) as u32;
        Lexer::new(&rest[marked.opener.len()..marked.end], self.dialect).line(tokens, limit);
        for token in &mut tokens[first..] {
            token.span = token.span.shifted(start + marked.opener.len() as u32);
        }
        tokens[first].span.start = start;
        self.inner.bump(blanks + marked.end);
        self.take(Kind::Comment, |_| marked.closer.len(), tokens);
        if self.inner.next().is_some() {
            tokens.push(Token { kind: Kind::Newline, span: self.inner.span().into() });
        }
        true
    }

    /// Takes what only the start of a line can have. `Some` for a directive, known or not.
    fn line_start(&mut self, tokens: &mut Vec<Token>) -> Option<Option<Keyword>> {
        let line = self.inner.remainder();
        let rest = line.trim_start_matches(is_blank);
        let family = self.dialect.family;
        if (rest.starts_with(';') && family != Family::Iso) || rest.starts_with("--") {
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
        } else if family != Family::W3c
            || !self.take(Kind::Label, standards::w3c_label_length, tokens)
        {
            self.take(Kind::Label, label_length, tokens);
        }
        None
    }

    /// Takes a token that only the file's family of notations has.
    fn take_special(&mut self, tokens: &mut Vec<Token>) -> bool {
        let line = self.inner.remainder();
        let rest = line.trim_start_matches(is_blank);
        let before = &self.inner.source()[..self.offset() + line.len() - rest.len()];
        match standards::special_token(self.dialect.family, before, rest) {
            Some((kind, length)) => self.take(kind, |_| length, tokens),
            None => false,
        }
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

/// The length of the `%name` that `text` begins with, and its keyword if it is one.
fn directive(text: &str, is_indented: bool) -> Option<(usize, Option<Keyword>)> {
    let after_sign = text.strip_prefix('#').unwrap_or(text).strip_prefix('%')?;
    let name = after_sign.trim_start_matches(is_blank);
    let name =
        &name[..name.len() - name.trim_start_matches(|it: char| is_word(it) || it == '-').len()];
    let gap = after_sign.len() - after_sign.trim_start_matches(is_blank).len();
    let keyword = Keyword::named(name)
        .filter(|keyword| keyword.associativity().is_none() || !is_indented || gap == 0);
    let is_in_rule = name == "empty" || (name == "prec" && is_indented);
    // An indented `% x` goes on with a rule in which `%` is a terminal.
    let is_directive = match text.starts_with('#') {
        true => keyword.is_some() && gap == 0,
        false => {
            keyword.is_some() || (!is_in_rule && (!is_indented || (gap == 0 && !name.is_empty())))
        }
    };
    is_directive.then_some((text.len() - after_sign.len() + gap + name.len(), keyword))
}

/// The length of the operator without quotes, such as `<=`, that `text` begins with.
fn sign_length(text: &str) -> usize {
    let is_other_token = text.starts_with(|first| is_word(first) || "\"'“”„‘’#\\".contains(first))
        || ["//", "/*"].iter().any(|comment| text.starts_with(comment))
        || text.strip_prefix('<').is_some_and(|name| name.starts_with(char::is_alphabetic));
    if is_other_token { 0 } else { text.find(char::is_whitespace).unwrap_or(text.len()) }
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
