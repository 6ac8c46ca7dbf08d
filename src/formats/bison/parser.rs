//! Picks the declarations and rules out of a Bison file's tokens. Linear.
//!
//! After an error it goes on at the next token, so the other rules are still read.

use super::directives::Directive;
use super::lexer::Token;
use crate::formats::faults::syntax_error;
use crate::syntax::keywords::Keyword;
use crate::syntax::print::code;
use crate::syntax::tree::Layout;
use crate::syntax::{self, Change, Diagnostic, Span};

pub(super) type Lexeme = (Token, Span);

pub(super) struct Alternative {
    pub(super) symbols: Vec<Lexeme>,
    /// For each action but one at the very end, the number of symbols before it.
    pub(super) inner_actions: Vec<usize>,
    /// From its first symbol to its last, or else the `%empty`, `:` or `|`.
    pub(super) span: Span,
    /// The `:` or `|` before it.
    pub(super) lead: Span,
    /// The argument of its `%prec`.
    pub(super) prec: Option<Lexeme>,
    /// Where its last token ends, be that an action.
    end: u32,
}

pub(super) struct Production {
    pub(super) head: Span,
    pub(super) alternatives: Vec<Alternative>,
    pub(super) layout: Layout,
}

pub(super) struct Declaration {
    pub(super) directive: Directive,
    /// From the directive to its last argument.
    pub(super) span: Span,
    /// Without the numbers and the aliases of tokens.
    pub(super) arguments: Vec<Lexeme>,
}

impl Declaration {
    /// The arguments that name symbols.
    pub(super) fn symbols(&self) -> impl Iterator<Item = Lexeme> + '_ {
        let has_symbols = matches!(
            self.directive,
            Directive::Token | Directive::Precedence(_) | Directive::Start | Directive::Listing
        );
        self.arguments.iter().copied().filter(move |(token, _)| {
            has_symbols && matches!(token, Token::Name | Token::Character | Token::Text)
        })
    }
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
    pub(super) declarations: Vec<Declaration>,
    /// The `%%` before the rules.
    pub(super) separator: Option<Span>,
    pub(super) productions: Vec<Production>,
    /// The first `%dprec` or `%merge`.
    pub(super) dynamic_choice: Option<Span>,
    pub(super) errors: Vec<Diagnostic>,
    /// What Bison refuses, though the rules are clear.
    pub(super) doubts: Vec<Diagnostic>,
}

impl File {
    pub(super) fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.productions.iter().flat_map(|rule| &rule.alternatives)
    }
}

pub(super) fn parse(text: &str, tokens: &[Lexeme]) -> File {
    let is_significant = |(token, _): &Lexeme| !matches!(token, Token::Comment | Token::Epilogue);
    let tokens = Vec::from_iter(tokens.iter().copied().filter(is_significant));
    let mut parser = Parser { text, rest: &tokens, file: File::default(), is_recovering: false };
    while let [(token, span), ..] = parser.rest {
        let in_rules = parser.file.separator.is_some();
        if in_rules && parser.is_at_rule() {
            parser.production();
            continue;
        }
        parser.rest = &parser.rest[1..];
        match token {
            Token::Separator => _ = parser.file.separator.get_or_insert(*span),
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
            let problem = syntax_error(span, format!("Bison has no directive {}", code(written)));
            let is_ours = Keyword::of(written).is_some();
            self.file.errors.push(match Directive::nearest(written) {
                _ if is_ours => problem
                    .with_help(format!("put it in a comment, as in `//{written}`"))
                    .with_fix("Put it in a comment", Change::Replace(span, format!("//{written}"))),
                Some(near) => problem.with_help(format!("did you mean `{near}`?")).with_fix(
                    format!("Change to `{near}`"),
                    Change::Replace(span, near.to_owned()),
                ),
                None => problem,
            });
        }
        directive
    }

    fn declaration(&mut self, span: Span) {
        use Token::{Bar, Character, Colon, Description, Invalid, Name, Number, Text};
        self.is_recovering = false;
        let directive = self.directive(span);
        if let Some(Directive::Empty | Directive::Prec | Directive::Dprec | Directive::Merge) =
            directive
        {
            let message = format!("{} belongs inside a rule", code(span.of(self.text)));
            self.file.errors.push(syntax_error(span, message));
        }
        let (mut whole, mut arguments) = (span, Vec::new());
        let ends = [Token::Separator, Token::Directive, Token::Semicolon, Token::Prologue, Colon];
        while let Some(&symbol @ (token, span)) = self.next_if(|token| !ends.contains(&token)) {
            arguments.push(symbol);
            whole.end = span.end;
            match (token, directive) {
                (Name | Character, Some(kind @ (Directive::Token | Directive::Precedence(_)))) => {
                    let number = self.next_if(|next| next == Number).map(|&(_, span)| span);
                    let is_alias =
                        |next| kind == Directive::Token && matches!(next, Text | Description);
                    let alias = self.next_if(is_alias).copied();
                    whole.end = alias.map(|(_, alias)| alias).or(number).unwrap_or(span).end;
                    self.file.tokens.push(DeclaredToken { symbol, number, alias });
                }
                (Invalid | Bar, _) => self.unexpected(token, &span, "a name"),
                _ => {}
            }
        }
        let declaration =
            directive.map(|directive| Declaration { directive, span: whole, arguments });
        self.file.declarations.extend(declaration);
    }

    fn production(&mut self) {
        self.is_recovering = false;
        let head = self.rest[0].1;
        let colon = if self.rest[1].0 == Token::Colon { 1 } else { 2 };
        let (arrow, mut opener) = (self.rest[colon].1, Some(&self.rest[colon]));
        self.rest = &self.rest[colon + 1..];
        let (mut alternatives, mut span, mut closer) = (Vec::new(), head, None);
        while let Some(&(_, lead)) = opener {
            let alternative = self.alternative(lead);
            span.end = alternative.end;
            alternatives.push(alternative);
            closer = self.next_if(|it| it == Token::Semicolon).map(|&(_, closer)| closer);
            while self.next_if(|it| it == Token::Semicolon).is_some() {}
            opener = self.next_if(|it| it == Token::Bar);
        }
        let extent = span.to(closer.unwrap_or(span));
        if !(Span { start: span.end, ..extent }).of(self.text).contains(['\n', '\r']) {
            span = extent;
        }
        let layout = Layout { arrow, span, extent, closer };
        self.file.productions.push(Production { head, alternatives, layout });
    }

    fn alternative(&mut self, lead: Span) -> Alternative {
        use Token::{
            Bar, Character, Code, Equals, Name, Reference, Semicolon, Separator, Tag, Text,
        };
        const EXPECTED: &str = "a symbol, an action, `|` or `;`";
        let (mut symbols, mut actions): (Vec<Lexeme>, Vec<usize>) = Default::default();
        let (mut span, mut empty_mark) = (lead, None);
        let (mut prec, mut end) = (None, lead.end);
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
                        | Directive::Expect
                        | Directive::ExpectRr),
                    ) => {
                        let argument = self.annotation(kind, at);
                        end = argument.map_or(at, |(_, argument)| argument).end;
                        if let Some(argument) = argument.filter(|_| kind == Directive::Prec)
                            && prec.replace(argument).is_some()
                        {
                            let problem = Diagnostic::new(
                                syntax::Code::UnclearNotation,
                                at,
                                "Bison refuses a second `%prec`",
                            );
                            self.file.doubts.push(problem.with_help("remove one of the two"));
                        }
                    }
                    Some(Directive::Setting | Directive::Define | Directive::GlrParser) => {
                        self.unexpected(token, &at, EXPECTED)
                    }
                    Some(_) => {
                        self.declaration(at);
                        break;
                    }
                    // What follows may be its argument.
                    None => self.is_recovering = true,
                },
                _ => self.unexpected(token, &at, EXPECTED),
            }
            end = end.max(at.end);
        }
        // The last action runs when the rule is complete.
        actions.pop_if(|place| *place == symbols.len());
        if let (Some(first), Some(last)) = (symbols.first(), symbols.last()) {
            span = first.1.to(last.1);
            let message = "`%empty` stands in an alternative that has symbols";
            self.file.errors.extend(empty_mark.take().map(|mark| {
                let removal = Change::Replace(mark, String::new());
                syntax_error(mark, message)
                    .with_help("remove it")
                    .with_fix("Remove `%empty`", removal)
            }));
        }
        Alternative {
            symbols,
            inner_actions: actions,
            span: empty_mark.unwrap_or(span),
            lead,
            prec,
            end,
        }
    }

    /// A directive inside a rule. Returns its one argument.
    fn annotation(&mut self, directive: Directive, span: Span) -> Option<Lexeme> {
        use Token::{Character, Name, Number, Tag, Text};
        if matches!(directive, Directive::Dprec | Directive::Merge) {
            self.file.dynamic_choice.get_or_insert(span);
        }
        let argument = self.next_if(|next| matches!(next, Name | Character | Text | Number | Tag));
        match argument {
            Some(&symbol @ (Name | Character, _)) if directive == Directive::Prec => {
                self.file.tokens.push(DeclaredToken { symbol, number: None, alias: None });
            }
            Some(_) => {}
            None => {
                let example = match directive {
                    Directive::Prec => "NEG",
                    Directive::Merge => "<function>",
                    _ => "1",
                };
                let written = span.of(self.text);
                let problem = syntax_error(span, format!("{} lacks its argument", code(written)));
                let help = format!("write it as in `{written} {example}`");
                self.file.errors.push(problem.with_help(help));
            }
        }
        argument.copied()
    }

    fn unexpected(&mut self, token: Token, span: &Span, expected: &str) {
        const PAIRS: [(&str, &str); 7] = [
            ("%{", "%}"),
            ("%?", "}"),
            ("{", "}"),
            ("/*", "*/"),
            ("<", ">"),
            ("\"", "\""),
            ("'", "'"),
        ];
        if std::mem::replace(&mut self.is_recovering, true) {
            return;
        }
        let written = span.of(self.text);
        let plain = syntax_error(*span, format!("expected {expected}"));
        let error = match PAIRS.into_iter().find(|(opener, _)| written.starts_with(opener)) {
            Some((opener, closer)) if token == Token::Invalid => {
                let span = Span { end: span.start + opener.len() as u32, ..*span };
                syntax_error(span, format!("this `{opener}` is never closed"))
                    .with_help(format!("close it with `{closer}`"))
            }
            _ if self.file.separator.is_none() => plain,
            _ if ["(", ")", "*", "+", "?", "["].contains(&written) => plain.with_help(
                "Bison has no groups or repetitions; write a rule for it, or quote a terminal",
            ),
            _ if token == Token::Invalid && written.chars().all(|sign| sign.is_ascii_graphic()) => {
                plain.with_help(format!(
                    "a terminal has quotes, as in {}",
                    code(&format!("'{written}'"))
                ))
            }
            _ => plain,
        };
        self.file.errors.push(error);
    }
}
