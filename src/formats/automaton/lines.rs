//! The syntax that both kinds of automata files share. Linear; a faulty line gets one error.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::State;
use crate::formats::cfg::{Dialect, Kind, Lexer, Token};
use crate::formats::faults::syntax_error;
use crate::syntax::keywords::Keyword;
use crate::syntax::names::{canonical, composed, is_epsilon_sign, is_epsilon_word, unquote};
use crate::syntax::print::code;
use crate::syntax::{Diagnostic, Span};

/// A state or a symbol.
#[derive(Clone, Debug)]
pub(super) struct Word<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) is_quoted: bool,
    pub(super) span: Span,
}

impl<'a> Word<'a> {
    pub(super) fn new(file: &'a str, Token { kind, span }: Token) -> Self {
        let text = match kind {
            Kind::Literal => composed(&unquote(span.of(file), |_, _| ())).into_owned().into(),
            _ => canonical(span.of(file)),
        };
        Self { text, is_quoted: kind == Kind::Literal, span }
    }
}

pub(super) fn is_word(written: &str, kind: Kind) -> bool {
    written != "," && !matches!(kind, Kind::Arrow | Kind::Bar | Kind::Semicolon | Kind::Weight)
}

/// `from, read -> to`, or `from, read, pop -> to, push`.
pub(super) struct MoveLine<'a> {
    pub(super) span: Span,
    pub(super) from: Word<'a>,
    pub(super) read: Vec<Word<'a>>,
    pub(super) pop: Vec<Word<'a>>,
    pub(super) to: Word<'a>,
    pub(super) push: Vec<Word<'a>>,
}

#[derive(Default)]
pub(super) struct Lines<'a> {
    pub(super) start: Option<Word<'a>>,
    pub(super) stack: Option<Vec<Word<'a>>>,
    pub(super) finals: Option<Vec<Word<'a>>>,
    pub(super) moves: Vec<MoveLine<'a>>,
    /// The names that `%token` declares.
    pub(super) tokens: Vec<Cow<'a, str>>,
    /// The lines with directives that mean what they do in a `.cfg` file.
    pub(super) shared: Vec<Span>,
    pub(super) problems: Vec<Diagnostic>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str, has_stack: bool) -> Self {
        let mut lexer = Lexer::new(text, Dialect::quoted(true));
        let (mut lines, mut tokens) = (Self::default(), Vec::new());
        while lexer.line(&mut tokens, usize::MAX) {
            let fault = lexical_fault(text, &tokens);
            tokens.retain(|token| !token.kind.is_trivia());
            let outcome = match (fault, &tokens[..]) {
                (Some(fault), _) => Err(fault),
                (None, []) => Ok(()),
                (None, rest @ [first, ..]) => {
                    let span = first.span.to(rest[rest.len() - 1].span);
                    let mut line = Line { text, rest, span, has_stack };
                    match first.kind {
                        Kind::Directive => lines.directive(&mut line),
                        _ => line.transition().map(|it| lines.moves.push(it)),
                    }
                }
            };
            lines.problems.extend(outcome.err());
            tokens.clear();
        }
        lines.drop_empty_words();
        lines
    }

    /// Only now is it known whether `%token` makes an input of a name such as `lambda`.
    fn drop_empty_words(&mut self) {
        let is_symbol =
            |word: &Word| !word.text.is_empty() && (word.is_quoted || !means_empty(&word.text));
        let tokens: FxHashSet<&str> = self.tokens.iter().map(|name| &**name).collect();
        let is_token = |word: &Word| is_epsilon_word(&word.text) && tokens.contains(&*word.text);
        for line in &mut self.moves {
            line.read.retain(|word| is_symbol(word) || is_token(word));
            line.pop.retain(is_symbol);
            line.push.retain(is_symbol);
        }
        self.stack.iter_mut().for_each(|stack| stack.retain(is_symbol));
    }

    /// What `%start` names, or else the state of the first move.
    pub(super) fn start(&self) -> Option<&Word<'a>> {
        self.start.as_ref().or(self.moves.first().map(|first| &first.from))
    }

    fn directive(&mut self, line: &mut Line<'a, '_>) -> Result<(), Diagnostic> {
        let span = line.rest[0].span;
        let name = span.of(line.text).trim_start_matches(['#', '%', ';', '/', '*']).trim();
        line.rest = &line.rest[1..];
        let keyword =
            Keyword::named(name).filter(|it| line.has_stack && it.associativity().is_none());
        match name {
            "start" if self.start.is_none() => self.start = Some(line.word("the start state")?),
            "stack" if self.stack.is_none() && line.has_stack => {
                self.stack = Some(line.string("the symbols on the stack at the start, or `ε`")?);
            }
            "final" => {
                let finals = self.finals.get_or_insert_default();
                while !line.rest.is_empty() {
                    finals.push(line.word("a state")?);
                    line.take(|text, _| text == ",");
                }
            }
            _ if name == "start" || (name == "stack" && line.has_stack) => {
                return Err(syntax_error(span, format!("there is a `%{name}` already")));
            }
            _ if keyword.is_some_and(|it| !matches!(it, Keyword::Notation | Keyword::Epsilon)) => {
                let names = line.rest.iter().filter(|it| name == "token" && it.kind == Kind::Name);
                self.tokens.extend(names.map(|token| canonical(token.span.of(line.text))));
                // Without its closer, the opener of a comment would hide the directive.
                let opener = span.of(line.text).find(['#', '%']).unwrap_or(0);
                self.shared.push(Span { start: span.start + opener as u32, ..line.span });
                return Ok(());
            }
            _ => {
                let known = if line.has_stack { "`%start`, `%stack`" } else { "`%start`" };
                let written = code(span.of(line.text));
                let message =
                    format!("{written} is no directive of automata; try {known} or `%final`");
                return Err(syntax_error(span, message));
            }
        }
        line.end()
    }
}

fn lexical_fault(text: &str, tokens: &[Token]) -> Option<Diagnostic> {
    tokens.iter().enumerate().find_map(|(index, &Token { kind, span })| {
        let touches_name = || {
            tokens[..index]
                .last()
                .is_some_and(|it| it.kind == Kind::Name && it.span.end == span.start)
        };
        let message = match kind {
            Kind::UnclosedLiteral => "this quote is never closed",
            Kind::UnclosedComment => "this comment is never closed",
            Kind::Comment if span.of(text).starts_with('#') && touches_name() => {
                "write `\"#\"` for the symbol, or put a blank before the comment"
            }
            _ => return None,
        };
        Some(syntax_error(Span { end: span.lines(text).end.min(span.end), ..span }, message))
    })
}

struct Line<'a, 't> {
    text: &'a str,
    rest: &'t [Token],
    span: Span,
    has_stack: bool,
}

impl<'a> Line<'a, '_> {
    fn transition(&mut self) -> Result<MoveLine<'a>, Diagnostic> {
        let from = self.word("a state")?;
        self.comma()?;
        let read = self.string("the input, or `ε`")?;
        let pop = self.stack_field("the top of the stack, or `ε`")?;
        self.take(|_, kind| kind == Kind::Arrow).ok_or_else(|| self.expected("`->`"))?;
        let to = self.word("the next state")?;
        let push = self.stack_field("what is pushed, or `ε`")?;
        self.end()?;
        Ok(MoveLine { span: self.span, from, read, pop, to, push })
    }

    fn stack_field(&mut self, what: &str) -> Result<Vec<Word<'a>>, Diagnostic> {
        if self.has_stack { self.comma().and_then(|()| self.string(what)) } else { Ok(Vec::new()) }
    }

    fn take(&mut self, wanted: impl Fn(&str, Kind) -> bool) -> Option<Token> {
        let next = *self.rest.first().filter(|next| wanted(next.span.of(self.text), next.kind))?;
        self.rest = &self.rest[1..];
        Some(next)
    }

    fn comma(&mut self) -> Result<(), Diagnostic> {
        self.take(|text, _| text == ",").map(drop).ok_or_else(|| self.expected("`,`"))
    }

    fn end(&self) -> Result<(), Diagnostic> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// A name, quoted text, or a sign such as `$`.
    fn word(&mut self, what: &str) -> Result<Word<'a>, Diagnostic> {
        self.next_word().ok_or_else(|| self.expected(what))
    }

    fn next_word(&mut self) -> Option<Word<'a>> {
        let token = self.take(is_word)?;
        Some(Word::new(self.text, token))
    }

    /// One word or more.
    fn string(&mut self, what: &str) -> Result<Vec<Word<'a>>, Diagnostic> {
        let mut words = vec![self.word(what)?];
        words.extend(std::iter::from_fn(|| self.next_word()));
        Ok(words)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let example = if self.has_stack { "q0, \"a\", Z -> q1, X Z" } else { "q0, \"a\" -> q1" };
        let problem = match self.rest.first() {
            Some(next) => {
                let found = code(next.span.of(self.text));
                syntax_error(next.span, format!("expected {what}, found {found}"))
            }
            None => syntax_error(Span::at(self.span.end), format!("expected {what}")),
        };
        match self.span.of(self.text).starts_with(['%', '#']) {
            true => problem,
            false => problem.with_help(format!("a move is written `{example}`")),
        }
    }
}

pub(super) fn means_empty(name: &str) -> bool {
    is_epsilon_sign(name) || is_epsilon_word(name) || matches!(name, "%empty" | "\\e")
}

/// Numbers names in the order of their first use.
#[derive(Default)]
pub(crate) struct Numbering {
    pub(crate) names: Vec<String>,
    numbers: FxHashMap<String, State>,
}

impl Numbering {
    pub(crate) fn number(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.names.len() as u32);
            self.names.push(name.to_owned());
            self.names.len() as u32 - 1
        })
    }

    pub(crate) fn find(&self, name: &str) -> Option<u32> {
        self.numbers.get(name).copied()
    }
}
