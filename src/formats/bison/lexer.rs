//! The tokens of a Bison or Yacc file. Code in the target language is one token. Linear.

use logos::{Lexer, Logos};

use super::code::{action_length, prologue_length};
use crate::syntax::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s,\u{feff}]+")]
#[logos(skip(r"(//|#line )[^\r\n]*", allow_greedy = true))]
pub(super) enum Token {
    #[token("%%")]
    Separator,
    #[regex(r"%[A-Za-z][A-Za-z0-9_-]*")]
    Directive,
    #[regex(r"[A-Za-z_.][A-Za-z0-9_.-]*")]
    Name,
    #[regex(r"[0-9][0-9A-Fa-fxX]*")]
    Number,
    #[token("'", |lexer| close_quote(lexer, b'\''))]
    Character,
    #[token("\"", |lexer| close_quote(lexer, b'"'))]
    Text,
    /// `_("number")`: an alias that describes a token, and does not spell it.
    #[regex(r#"_\("([^"\\\r\n]|\\[^\r\n])*"\)"#)]
    Description,
    #[token("<", close_tag)]
    Tag,
    /// `[left]`.
    #[regex(r"\[\s*[A-Za-z_.][A-Za-z0-9_.-]*\s*\]")]
    Reference,
    #[token("{", |lexer| close(lexer, action_length))]
    #[regex(r"%\?\s*\{", |lexer| close(lexer, action_length))]
    Code,
    #[token("%{", |lexer| close(lexer, prologue_length))]
    Prologue,
    #[token("/*", |lexer| close(lexer, comment_length))]
    Comment,
    #[token(":")]
    Colon,
    #[token("|")]
    Bar,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    /// A stray character, or something that is opened and never closed.
    Invalid,
}

/// The tokens before the second `%%`, without comments.
pub(super) fn tokens(text: &str) -> Vec<(Token, Span)> {
    let mut separators = 0;
    let all = Token::lexer(text)
        .spanned()
        .map(|(token, at)| (token.unwrap_or(Token::Invalid), at.into()));
    all.filter(|(token, _)| *token != Token::Comment)
        .take_while(|(token, _)| {
            separators += usize::from(*token == Token::Separator);
            separators < 2
        })
        .collect()
}

/// Whether the file has a prologue, or an action or other code that is not blank.
pub(crate) fn has_code(text: &str) -> bool {
    tokens(text).into_iter().any(|(token, span)| match token {
        Token::Code => !span.of(text).trim_matches(['{', '}']).trim().is_empty(),
        _ => token == Token::Prologue,
    })
}

/// The text between the quotes of `quoted`, with C's escapes resolved. `None` for a bad escape.
pub(super) fn unquote(quoted: &str) -> Option<String> {
    let mut bytes = Vec::new();
    let mut rest = &quoted[1..quoted.len() - 1];
    while let Some((before, escape)) = rest.split_once('\\') {
        bytes.extend(before.bytes());
        let (radix, digits, most) = match escape.chars().next()? {
            '0'..='7' => (8, escape, 3),
            'x' => (16, &escape[1..], 8),
            'u' => (16, &escape[1..], 4),
            'U' => (16, &escape[1..], 8),
            letter => {
                bytes.push(b"\x07\x08\x0c\n\r\t\x0b\\'\"?"["abfnrtv\\'\"?".find(letter)?]);
                rest = &escape[1..];
                continue;
            }
        };
        let length = digits.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
        let number = u32::from_str_radix(&digits[..length], radix).ok()?;
        match escape.starts_with(['u', 'U']) {
            true => bytes.extend(char::from_u32(number)?.to_string().bytes()),
            false => bytes.push(u8::try_from(number).ok()?),
        }
        rest = &digits[length..];
    }
    bytes.extend(rest.bytes());
    let as_latin1 = |bytes: &[u8]| bytes.iter().map(|&byte| char::from(byte)).collect();
    Some(String::from_utf8(bytes).unwrap_or_else(|error| as_latin1(error.as_bytes())))
}

/// Takes the bytes that `Ok` or `Err` counts, and returns whether the closing mark was among them.
fn take(lexer: &mut Lexer<Token>, length: Result<usize, usize>) -> bool {
    let (Ok(bytes) | Err(bytes)) = length;
    lexer.bump(bytes);
    length.is_ok()
}

fn close_quote(lexer: &mut Lexer<Token>, quote: u8) -> bool {
    take(lexer, quoted_length(lexer.remainder().as_bytes(), quote))
}

fn close(lexer: &mut Lexer<Token>, measure: fn(&[u8]) -> Result<usize, usize>) -> bool {
    take(lexer, measure(lexer.remainder().as_bytes()))
}

/// A tag is a type, so it may nest, as in `<std::vector<int>>`.
fn close_tag(lexer: &mut Lexer<Token>) -> bool {
    let rest = lexer.remainder().as_bytes();
    let mut depth = 1usize;
    let end = (0..rest.len()).find(|&index| {
        match rest[index] {
            b'<' => depth += 1,
            b'>' if !rest[..index].ends_with(b"-") => depth -= 1,
            _ => {}
        }
        depth == 0
    });
    take(lexer, end.map(|end| end + 1).ok_or(rest.len()))
}

/// Up to and with the closing quote, or else up to the end of the line.
fn quoted_length(rest: &[u8], quote: u8) -> Result<usize, usize> {
    let mut at = 0;
    loop {
        match rest[at..] {
            [] | [b'\n' | b'\r', ..] => return Err(at),
            [b'\\', b'\r', b'\n', ..] => at += 3,
            [b'\\', _, ..] => at += 2,
            [byte, ..] if byte == quote => return Ok(at + 1),
            _ => at += 1,
        }
    }
}

/// Outside code, a backslash does not join lines.
fn comment_length(rest: &[u8]) -> Result<usize, usize> {
    memchr::memmem::find(rest, b"*/").map(|end| end + 2).ok_or(rest.len())
}
