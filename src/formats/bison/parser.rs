//! Picks the declarations and rules out of a Bison file's tokens. Linear.
//!
//! After an error it goes on at the next token, so the other rules are still read.

use super::directives::Directive;
use super::lexer::Token;
use crate::syntax::Span;
use crate::syntax::print::code;

pub(super) type Lexeme = (Token, Span);

pub(super) struct Alternative {
    pub(super) symbols: Vec<Lexeme>,
    /// For each action but one at the very end, the number of symbols before it.
    pub(super) inner_actions: Vec<usize>,
    /// From its first symbol to its last, or else the `%empty`, `:` or `|`.
    pub(super) span: Span,
    /// The `:` or `|` before it.
    pub(super) lead: Span,
}

pub(super) struct Production {
    pub(super) head: Span,
    pub(super) alternatives: Vec<Alternative>,
}

/// A name or a character in `%token`, in `%left` and its kin, or after `%prec`.
pub(super) struct DeclaredToken {
    pub(super) symbol: Lexeme,
    pub(super) number: Option<Span>,
    pub(super) alias: Option<Lexeme>,
}

#[derive(Default)]
pub(super) struct File {
    pub(super) tokens: Vec<DeclaredToken>,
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
            Token::Directive => parser.declaration(*span),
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

    /// Reports a directive that Bison does not have.
    fn directive(&mut self, span: Span) -> Option<Directive> {
        let written = span.of(self.text);
        let directive = Directive::named(written);
        if directive.is_none() {
            let hint = Directive::nearest(written).map(|near| format!("; did you mean `{near}`?"));
            let hint = hint.unwrap_or_default();
            self.file
                .errors
                .push((span, format!("Bison has no directive {}{hint}", code(written))));
        }
        directive
    }

    fn declaration(&mut self, span: Span) {
        use Token::{Bar, Character, Colon, Description, Invalid, Name, Number, Text};
        self.is_recovering = false;
        let directive = self.directive(span);
        match directive {
            Some(Directive::Precedence) => _ = self.file.precedence.get_or_insert(span),
            Some(Directive::Empty | Directive::Prec | Directive::Dprec | Directive::Merge) => {
                let message = format!("{} belongs inside a rule", code(span.of(self.text)));
                self.file.errors.push((span, message));
            }
            _ => {}
        }
        let ends = [Token::Separator, Token::Directive, Token::Semicolon, Token::Prologue, Colon];
        while let Some(&symbol @ (token, span)) = self.next_if(|token| !ends.contains(&token)) {
            match (token, directive) {
                (Name | Character, Some(kind @ (Directive::Token | Directive::Precedence))) => {
                    let number = self.next_if(|next| next == Number).map(|&(_, span)| span);
                    let is_alias =
                        |next| kind == Directive::Token && matches!(next, Text | Description);
                    let alias = self.next_if(is_alias).copied();
                    self.file.tokens.push(DeclaredToken { symbol, number, alias });
                }
                (Name, Some(Directive::Start)) => self.file.starts.push(span),
                (Invalid | Bar, _) => self.unexpected(token, &span, "a name"),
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

    fn alternative(&mut self, lead: Span) -> Alternative {
        use Token::{
            Bar, Character, Code, Equals, Name, Reference, Semicolon, Separator, Tag, Text,
        };
        const EXPECTED: &str = "a symbol, an action, `|` or `;`";
        let (mut symbols, mut actions): (Vec<Lexeme>, Vec<usize>) = Default::default();
        let (mut span, mut empty_mark) = (lead, None);
        while let Some(&(token, at)) = self.next_if(|it| !matches!(it, Bar | Semicolon | Separator))
        {
            match token {
                Name | Character | Text => symbols.push((token, at)),
                Code => actions.push(symbols.len()),
                // Old Yacc writes `= { action }`.
                Tag | Reference | Equals => {}
                Token::Directive => match self.directive(at) {
                    Some(Directive::Empty) => empty_mark = Some(at),
                    Some(
                        kind @ (Directive::Prec
                        | Directive::Dprec
                        | Directive::Merge
                        | Directive::Expect),
                    ) => self.annotation(kind, at),
                    Some(Directive::Setting) => self.unexpected(token, &at, EXPECTED),
                    Some(_) => {
                        self.declaration(at);
                        break;
                    }
                    // What follows may be its argument.
                    None => self.is_recovering = true,
                },
                _ => self.unexpected(token, &at, EXPECTED),
            }
        }
        // The last action runs when the rule is complete.
        actions.pop_if(|place| *place == symbols.len());
        if let (Some(first), Some(last)) = (symbols.first(), symbols.last()) {
            span = first.1.to(last.1);
            let message = "`%empty` stands in an alternative that has symbols";
            self.file.errors.extend(empty_mark.take().map(|mark| (mark, message.to_owned())));
        }
        Alternative { symbols, inner_actions: actions, span: empty_mark.unwrap_or(span), lead }
    }

    /// A directive inside a rule that takes one argument.
    fn annotation(&mut self, directive: Directive, span: Span) {
        use Token::{Character, Name, Number, Tag, Text};
        if matches!(directive, Directive::Prec | Directive::Dprec) {
            self.file.precedence.get_or_insert(span);
        }
        match self.next_if(|next| matches!(next, Name | Character | Text | Number | Tag)) {
            Some(&symbol @ (Name | Character, _)) if directive == Directive::Prec => {
                self.file.tokens.push(DeclaredToken { symbol, number: None, alias: None });
            }
            Some(_) => {}
            None => {
                let message = format!("{} lacks its argument", code(span.of(self.text)));
                self.file.errors.push((span, message));
            }
        }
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
