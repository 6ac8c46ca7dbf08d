//! The tokens of an ABNF file.

use logos::Logos;

use crate::formats::bnf::{Kind, Token};

#[derive(Logos)]
#[logos(skip r"[ \t\x0C\u{A0}\u{FEFF}]+")]
enum Found {
    #[regex(r"\r\n|\n|\r", |_| Kind::LineEnd)]
    #[regex(r";[^\r\n]*", |_| Kind::Comment, allow_greedy = true)]
    #[regex(r"[A-Za-z][A-Za-z0-9_-]*", |_| Kind::Name)]
    #[regex(r"=/?", |_| Kind::Defines)]
    #[token("/", |_| Kind::Bar)]
    #[token("(", |_| Kind::OpenGroup)]
    #[token(")", |_| Kind::CloseGroup)]
    #[token("[", |_| Kind::OpenOption)]
    #[token("]", |_| Kind::CloseOption)]
    #[regex(r"[0-9]+|[0-9]*[*#][0-9]*", |_| Kind::Prefix)]
    #[regex(r#"(%[sSiI])?"[^"\r\n]*""#, |_| Kind::Text)]
    #[regex(r"%[0-9A-Za-z.-]*", |_| Kind::Characters)]
    // Prose may go on over lines, but not into the next rule.
    #[regex(r"<[^>\r\n]*>|<[^<>=]*>", |_| Kind::Angled)]
    #[regex(r#"(%[sSiI])?"[^"\r\n]*|<[^>\r\n]*"#, |_| Kind::Unclosed)]
    #[regex(r"::?=|'[^'\r\n]'", |_| Kind::Other)]
    Token(Kind),
}

pub(super) fn tokens(text: &str) -> Vec<Token> {
    Token::all(Found::lexer(text), |Found::Token(kind)| kind)
}
