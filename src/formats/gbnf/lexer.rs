//! The tokens of a GBNF file.

use logos::{Lexer, Logos};

use crate::formats::bnf::{Kind, Token};

#[derive(Logos)]
#[logos(skip r"[ \t\u{FEFF}]+")]
enum Found {
    #[regex(r"\r\n|\n|\r", |_| Kind::LineEnd)]
    #[regex(r"#[^\r\n]*", |_| Kind::Comment, allow_greedy = true)]
    #[regex(r"[A-Za-z0-9_-]+", |_| Kind::Name)]
    #[token("::=", |_| Kind::Defines)]
    #[token("|", |_| Kind::Bar)]
    #[token("(", |_| Kind::OpenGroup)]
    #[token(")", |_| Kind::CloseGroup)]
    #[regex(r"[*+?]|\{[ \t]*([0-9]+[ \t]*|[0-9]*[ \t]*,[ \t]*[0-9]*[ \t]*)\}", |_| Kind::Postfix)]
    #[token("\"", |lexer| close(lexer, b'"', Kind::Text))]
    #[token("[", |lexer| close(lexer, b']', Kind::Characters))]
    #[token(".", |_| Kind::Characters)]
    #[regex(r"!?<[^>\r\n]*>", |_| Kind::Angled)]
    #[regex(r"!?<[^>\r\n]*", |_| Kind::Unclosed)]
    #[regex(r"'[^'\r\n]*'", |_| Kind::Other)]
    Token(Kind),
}

pub(super) fn tokens(text: &str) -> Vec<Token> {
    Token::all(Found::lexer(text), |Found::Token(kind)| kind)
}

/// llama.cpp lets a text or a class go on over lines. So does this, but not into a rule or a directive.
fn close(lexer: &mut Lexer<Found>, closer: u8, kind: Kind) -> Kind {
    /// It keeps a file that is full of unclosed brackets linear.
    const MAX_LINE_ENDS: usize = 200;
    let rest = lexer.remainder();
    let (mut is_escaped, mut first_line_end, mut line_ends) = (false, None, 0);
    for (at, byte) in rest.bytes().enumerate() {
        if matches!(byte, b'\n' | b'\r') {
            first_line_end.get_or_insert(at);
            line_ends += 1;
            if line_ends > MAX_LINE_ENDS || begins_anew(&rest[at + 1..]) {
                break;
            }
        }
        if byte == closer && !is_escaped {
            lexer.bump(at + 1);
            return kind;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    lexer.bump(first_line_end.unwrap_or(rest.len()));
    Kind::Unclosed
}

fn begins_anew(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t']);
    let after_name =
        line.trim_start_matches(|sign: char| sign.is_ascii_alphanumeric() || "_-".contains(sign));
    line.starts_with("#%") || after_name.trim_start_matches([' ', '\t']).starts_with("::=")
}
