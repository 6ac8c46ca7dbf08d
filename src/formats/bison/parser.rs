//! Picks the declarations and rules out of a Bison file's tokens. Linear.
//!
//! After an error it goes on at the next token, so the other rules are still read.

use super::lexer::Token;
use crate::syntax::Span;

pub(super) type Lexeme = (Token, Span);

pub(super) struct Alternative {
    pub(super) symbols: Vec<Lexeme>,
    /// From its first symbol to its last, or else the `%empty`, `:` or `|`.
    pub(super) span: Span,
}

pub(super) struct Production {
    pub(super) head: Span,
    pub(super) alternatives: Vec<Alternative>,
}

#[derive(Default)]
pub(super) struct File {
    /// Each declared token, with its alias.
    pub(super) tokens: Vec<(Span, Option<Lexeme>)>,
    pub(super) starts: Vec<Span>,
    pub(super) productions: Vec<Production>,
    /// The first directive that sets a precedence.
    pub(super) precedence: Option<Span>,
    pub(super) errors: Vec<(Span, String)>,
}

pub(super) fn parse(text: &str, tokens: &[Lexeme]) -> File {
    let mut parser = Parser { text, rest: tokens, file: File::default(), is_recovering: false };
    let mut in_rules = false;
    while let [(token, span), ..] = parser.rest {
        if in_rules && parser.is_at_rule() {
            parser.production();
            continue;
        }
        parser.rest = &parser.rest[1..];
        match token {
            Token::Separator => in_rules = true,
            Token::Directive => parser.declaration(span),
            Token::Prologue | Token::Semicolon => {}
            _ if in_rules => parser.unexpected(*token, span, "a rule, such as `name: symbols ;`"),
            _ => parser.unexpected(*token, span, "a declaration such as `%token`, or `%%`"),
        }
    }
    parser.file
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a [Lexeme],
    file: File,
    /// Whether an error has been reported since the last rule or declaration began.
    is_recovering: bool,
}

impl<'a> Parser<'a> {
    /// Yacc needs no `;` between rules, so a rule ends where `name:` begins the next.
    fn is_at_rule(&self) -> bool {
        use Token::{Colon, Name, Reference};
        matches!(
            self.rest,
            [(Name, _), (Colon, _), ..] | [(Name, _), (Reference, _), (Colon, _), ..]
        )
    }

    fn next_if(&mut self, wanted: impl Fn(Token) -> bool) -> Option<&'a Lexeme> {
        let next = self.rest.first().filter(|next| wanted(next.0) && !self.is_at_rule())?;
        self.rest = &self.rest[1..];
        Some(next)
    }

    fn declaration(&mut self, directive: &Span) {
        use Token::*;
        self.is_recovering = false;
        let name = &directive.of(self.text)[1..];
        let declares_tokens = matches!(name, "token" | "term");
        let sets_precedence =
            matches!(name, "left" | "right" | "nonassoc" | "precedence" | "binary");
        if sets_precedence {
            self.file.precedence.get_or_insert(*directive);
        }
        let belongs =
            |token| !matches!(token, Separator | Directive | Semicolon | Prologue | Colon);
        while let Some((token, span)) = self.next_if(belongs) {
            match token {
                Name if declares_tokens || sets_precedence => {
                    self.next_if(|it| it == Number);
                    let alias =
                        self.next_if(|it| declares_tokens && matches!(it, Text | Description));
                    self.file.tokens.push((*span, alias.copied()));
                }
                Name if name == "start" => self.file.starts.push(*span),
                Invalid | Bar => self.unexpected(*token, span, "a name"),
                _ => {}
            }
        }
    }

    fn production(&mut self) {
        self.is_recovering = false;
        let head = self.rest[0].1;
        let colon = if self.rest[1].0 == Token::Colon { 1 } else { 2 };
        let mut opener = Some(&self.rest[colon]);
        self.rest = &self.rest[colon + 1..];
        let mut alternatives = Vec::new();
        while let Some((_, span)) = opener {
            alternatives.push(self.alternative(*span));
            while self.next_if(|it| it == Token::Semicolon).is_some() {}
            opener = self.next_if(|it| it == Token::Bar);
        }
        self.file.productions.push(Production { head, alternatives });
    }

    fn alternative(&mut self, mut span: Span) -> Alternative {
        use Token::*;
        let mut symbols: Vec<Lexeme> = Vec::new();
        let mut empty_mark = None;
        while let Some(next) = self.next_if(|it| !matches!(it, Bar | Semicolon | Separator)) {
            let (token, at) = next;
            match (token, &self.text[at.range()]) {
                (Name | Character | Text, _) => symbols.push(*next),
                // Old Yacc writes `= { action }`.
                (Code | Tag | Reference | Equals, _) => {}
                (Directive, "%empty") => empty_mark = Some(*at),
                (Directive, name @ ("%prec" | "%dprec" | "%merge" | "%expect" | "%expect-rr")) => {
                    if name.ends_with("prec") {
                        self.file.precedence.get_or_insert(*at);
                    }
                    if self
                        .next_if(|it| matches!(it, Name | Character | Text | Number | Tag))
                        .is_none()
                    {
                        self.file.errors.push((*at, format!("`{name}` lacks its argument")));
                    }
                }
                (Directive, _) if is_declaration(&self.text[at.range()]) => {
                    self.declaration(at);
                    break;
                }
                _ => self.unexpected(*token, at, "a symbol, an action, `|` or `;`"),
            }
        }
        if let (Some(first), Some(last)) = (symbols.first(), symbols.last()) {
            span = first.1.to(last.1);
            let message = "`%empty` stands in an alternative that has symbols";
            self.file.errors.extend(empty_mark.take().map(|mark| (mark, message.to_owned())));
        }
        Alternative { symbols, span: empty_mark.unwrap_or(span) }
    }

    fn unexpected(&mut self, token: Token, span: &Span, expected: &str) {
        if std::mem::replace(&mut self.is_recovering, true) {
            return;
        }
        let mut openers = ["%{", "%?", "{", "/*", "<", "\"", "'"].into_iter();
        let error = match openers.find(|opener| span.of(self.text).starts_with(opener)) {
            Some(opener) if token == Token::Invalid => (
                Span { end: span.start + opener.len() as u32, ..*span },
                format!("this `{opener}` is never closed"),
            ),
            _ => (*span, format!("expected {expected}")),
        };
        self.file.errors.push(error);
    }
}

/// The directives that Bison allows between rules.
fn is_declaration(directive: &str) -> bool {
    let names =
        "token nterm type start left right nonassoc precedence destructor printer code union";
    names.split(' ').any(|name| name == &directive[1..])
}
