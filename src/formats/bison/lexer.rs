//! The tokens of a Bison or Yacc file. Code in the target language is one token. Linear.

use logos::{Lexer, Logos};

use super::code::{action_length, prologue_length};
use crate::syntax::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s,\u{feff}]+")]
#[logos(skip(r"#line [^\r\n]*", allow_greedy = true))]
#[logos(extras = Recoveries)]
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
    /// All that follows the second `%%`.
    Epilogue,
    #[token("/*", |lexer| take(lexer, comment_length(lexer.remainder().as_bytes())))]
    #[regex(r"//[^\r\n]*", allow_greedy = true)]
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

impl Token {
    pub(super) fn is_code(self) -> bool {
        matches!(self, Self::Code | Self::Prologue | Self::Epilogue)
    }
}

/// How often the lexer has gone on after something that is never closed.
#[derive(Default)]
pub(super) struct Recoveries(usize);

pub(super) fn tokens(text: &str) -> Vec<(Token, Span)> {
    let (mut tokens, mut separators) = (Vec::new(), 0);
    for (token, place) in Token::lexer(text).spanned() {
        tokens.push((token.unwrap_or(Token::Invalid), place.clone().into()));
        separators += usize::from(token == Ok(Token::Separator));
        if separators == 2 {
            tokens.push((Token::Epilogue, Span::new(place.end, text.len())));
            break;
        }
    }
    tokens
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
    let length =
        measure(lexer.remainder().as_bytes()).map_err(|_| recover(lexer, before_next_rule));
    take(lexer, length)
}

/// How much of the rest belongs to something that is never closed.
fn recover(lexer: &mut Lexer<Token>, measure: fn(&str) -> usize) -> usize {
    // Each time the whole rest was read in vain, so without a bound this would be quadratic.
    const MAX_RECOVERIES: usize = 8;
    lexer.extras.0 += 1;
    let rest = lexer.remainder();
    if lexer.extras.0 > MAX_RECOVERIES { rest.len() } else { measure(rest) }
}

/// Up to the end of the line before the next that begins with `%%` or `name:`.
fn before_next_rule(rest: &str) -> usize {
    let begins_rule = |line: &str| {
        let after = line
            .trim_start_matches(|sign: char| sign.is_ascii_alphanumeric() || "_.-".contains(sign));
        let is_head =
            || after.trim_start().starts_with(':') && !after.trim_start().starts_with("::");
        line.starts_with("%%") || (after.len() < line.len() && is_head())
    };
    let mut ends = rest.match_indices(['\n', '\r']).map(|(end, _)| end);
    let end = ends.find(|&end| begins_rule(&rest[end + 1..]));
    end.map_or(rest.len(), |end| end - usize::from(rest[..=end].ends_with("\r\n")))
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
        // No type goes on into the next declaration.
        depth == 0 || rest[index..].starts_with(b"\n%")
    });
    let line = |rest: &str| rest.find(['\n', '\r']).unwrap_or(rest.len());
    let length = end.filter(|_| depth == 0).map(|end| end + 1).ok_or_else(|| recover(lexer, line));
    take(lexer, length)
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
