//! The grammar of directives.

use chumsky::prelude::*;

use super::common::{TokenParser, token, too_deep};
use super::errors::{self, error};
use super::rules;
use crate::automata::Quantifier;
use crate::formats::cfg::ast::{Alternative, Directive, DirectiveKind, Item, ItemKind};
use crate::formats::cfg::dialect::Dialect;
use crate::formats::cfg::flags::Flags;
use crate::formats::cfg::lexer::Lexer;
use crate::formats::cfg::token::{Kind, Token};
use crate::syntax::keywords::{KEYWORDS, Keyword};
use crate::syntax::names::Speller;
use crate::syntax::print::{code, list};
use crate::syntax::scan::ScanMode;
use crate::syntax::{Change, Code, Diagnostic, Notation, Property, Span, TokenPattern};

/// `input` begins with the directive's own token.
pub(crate) fn parse(
    text: &str,
    input: &[Token],
    dialect: Dialect,
) -> Result<Directive, Diagnostic> {
    let span = input[0].span;
    let keyword = Keyword::of(span.of(text)).ok_or_else(|| unknown_keyword(text, span))?;
    let takes_start = matches!(
        keyword,
        Keyword::Accept
            | Keyword::Reject
            | Keyword::Always
            | Keyword::Never
            | Keyword::AlwaysText
            | Keyword::NeverText
    );
    let (start, rest) = match &input[1..] {
        [open, name, close, rest @ ..]
            if takes_start
                && open.span.start == span.end
                && [open.kind, name.kind, close.kind]
                    == [Kind::OpenParen, Kind::Name, Kind::CloseParen]
                && !rest.is_empty() =>
        {
            (Some(name.span), rest)
        }
        rest => (None, rest),
    };
    let line = Line { text, keyword, span, rest };
    let argument = rest.first().zip(rest.last()).map(|(first, last)| first.span.to(last.span));
    let argument = argument.ok_or_else(|| line.unexpected(0))?;
    let name = token(Kind::Name);
    let names = name.repeated().collect::<Vec<_>>();
    let kind = match keyword {
        Keyword::Start => DirectiveKind::Start(line.run(names)?),
        Keyword::Token => {
            let tokens: Vec<_> =
                line.run(name.then(token(Kind::Regex).or_not()).repeated().collect())?;
            let compiled = |(name, regex): (Span, Option<Span>)| {
                Ok((name, regex.map(|it| line.regex(it)).transpose()?))
            };
            DirectiveKind::Tokens(
                tokens.into_iter().map(compiled).collect::<Result<_, Diagnostic>>()?,
            )
        }
        Keyword::Skip => DirectiveKind::Skip(line.skip()?),
        Keyword::Notation => {
            DirectiveKind::Notation(line.one_of(line.run(name)?, Notation::ALL, Notation::name)?)
        }
        Keyword::Scan => {
            DirectiveKind::Scan(line.one_of(line.run(name)?, ScanMode::ALL, ScanMode::name)?)
        }
        Keyword::Assert => {
            DirectiveKind::Assert(line.one_of(line.run(name)?, Property::ALL, Property::name)?)
        }
        Keyword::Epsilon => line.run(any()).map(|_| DirectiveKind::Epsilon)?,
        Keyword::Accept | Keyword::Reject => {
            let has_quotes = rest.iter().any(|token| token.kind == Kind::Literal);
            let items = match line.run(rules::symbol().repeated().collect()) {
                Ok(items) if has_quotes || !dialect.is_bare => items,
                Err(fault)
                    if !dialect.is_bare
                        || matches!(rest[0].kind, Kind::Literal | Kind::UnclosedLiteral) =>
                {
                    return Err(fault);
                }
                _ => vec![Item { span: argument, kind: ItemKind::Bare }],
            };
            DirectiveKind::Sample { items, is_derivable: keyword == Keyword::Accept }
        }
        Keyword::Always => DirectiveKind::Proof(Quantifier::Always, pattern(text, rest)?),
        Keyword::Never => DirectiveKind::Proof(Quantifier::Never, pattern(text, rest)?),
        Keyword::AlwaysText => DirectiveKind::TextProof(Quantifier::Always, line.whole_text()?),
        Keyword::NeverText => DirectiveKind::TextProof(Quantifier::Never, line.whole_text()?),
        Keyword::Allow => {
            let (allowed, subjects) = line.run(name.then(names))?;
            let silenceable: Vec<Code> = Code::all().filter(|code| !code.is_fatal()).collect();
            DirectiveKind::Allow(line.one_of(allowed, silenceable, Code::name)?, subjects)
        }
        Keyword::Left | Keyword::Right | Keyword::Nonassoc | Keyword::Precedence => {
            if let Some(at) = rest.iter().position(|token| token.kind == Kind::UnclosedLiteral) {
                return Err(line.unexpected(at));
            }
            let associativity = keyword.associativity().expect("these declare levels");
            DirectiveKind::Precedence(associativity, rest.to_vec())
        }
    };
    Ok(Directive { keyword: span, start, argument, kind })
}

/// A pattern on its own, as a command takes it.
pub(crate) fn parse_pattern(text: &str, dialect: Dialect) -> Result<Vec<Alternative>, Diagnostic> {
    let dialect = Dialect { is_bare: false, ..dialect };
    let mut input = Lexer::tokens(text, dialect);
    input.retain(|token| !token.kind.is_trivia());
    // Only a rule has a precedence.
    input
        .iter_mut()
        .filter(|token| token.kind == Kind::Prec)
        .for_each(|prec| prec.kind = Kind::Other);
    too_deep(&input).map_or_else(|| pattern(text, &input), Err)
}

fn pattern(text: &str, input: &[Token]) -> Result<Vec<Alternative>, Diagnostic> {
    let parsed = rules::pattern(empty().to(Span::default())).parse(input).into_result();
    parsed.map_err(|faults| {
        errors::in_body(text, input, faults.first().map_or(0, |it| it.span().start))
    })
}

fn unknown_keyword(text: &str, span: Span) -> Diagnostic {
    let name = span.of(text).trim_start_matches(|it: char| !it.is_alphanumeric());
    let problem = format!("{} is not a directive", code(span.of(text).trim_end()));
    match Speller::new(KEYWORDS.iter().map(|entry| entry.1)).suggest(name) {
        Some(near) => error(span, problem)
            .with_help(format!("did you mean `%{near}`?"))
            .with_fix(format!("Change to `%{near}`"), Change::Replace(span, format!("%{near}"))),
        None => error(span, problem)
            .with_help("expected one such as `%start` or `%accept`, or `#` for a comment"),
    }
}

/// The arguments of a directive.
struct Line<'t> {
    text: &'t str,
    keyword: Keyword,
    span: Span,
    rest: &'t [Token],
}

impl<'t> Line<'t> {
    fn run<T>(&self, parser: impl TokenParser<'t, T>) -> Result<T, Diagnostic> {
        parser
            .parse(self.rest)
            .into_result()
            .map_err(|faults| self.unexpected(faults.first().map_or(0, |it| it.span().start)))
    }

    fn unexpected(&self, at: usize) -> Diagnostic {
        let example = code(self.keyword.example());
        match self.rest.get(at) {
            Some(found) if found.kind == Kind::UnclosedLiteral => {
                errors::unclosed_literal(self.text, found.span)
            }
            Some(found) => error(
                found.span,
                format!("expected a line like {example}, found {}", code(found.span.of(self.text))),
            ),
            None => error(self.span, format!("expected more after this, as in {example}")),
        }
    }

    fn skip(&self) -> Result<TokenPattern, Diagnostic> {
        if let [regex, name] = self.rest
            && [regex.kind, name.kind] == [Kind::Regex, Kind::Name]
            && let Some(flags) = Flags::after(&self.regex(regex.span)?.source, name.span, self.text)
        {
            return Err(flags.report(Code::SyntaxError, "cannot follow a pattern"));
        }
        self.regex(self.run(token(Kind::Regex))?)
    }

    fn whole_text(&self) -> Result<TokenPattern, Diagnostic> {
        self.compiled(self.run(token(Kind::Regex))?, TokenPattern::of_whole_text)
    }

    fn regex(&self, span: Span) -> Result<TokenPattern, Diagnostic> {
        self.compiled(span, TokenPattern::new)
    }

    fn compiled(
        &self,
        span: Span,
        compile: fn(&str) -> Result<TokenPattern, String>,
    ) -> Result<TokenPattern, Diagnostic> {
        let source = span.of(self.text)[1..].strip_suffix('/');
        let source =
            source.ok_or_else(|| error(span, "expected `/` to close this regular expression"))?;
        compile(source)
            .map_err(|cause| error(span, format!("expected a regular expression: {cause}")))
    }

    fn one_of<T: Copy>(
        &self,
        span: Span,
        all: impl AsRef<[T]>,
        name: fn(T) -> &'static str,
    ) -> Result<T, Diagnostic> {
        let (all, found) = (all.as_ref().iter().copied(), span.of(self.text));
        all.clone().find(|&it| name(it) == found).ok_or_else(|| {
            let problem = error(
                span,
                format!(
                    "expected {}, found {}",
                    list(all.clone().map(|it| code(name(it))), Property::ALL.len(), "or"),
                    code(found)
                ),
            );
            match Speller::new(all.map(name)).suggest(found) {
                Some(near) => problem.with_fix(
                    format!("Change to `{near}`"),
                    Change::Replace(span, near.to_owned()),
                ),
                None => problem,
            }
        })
    }
}
