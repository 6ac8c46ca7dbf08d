//! Patterns: from their syntax to classes of the grammar's symbols.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::automata::{Class, Pattern};
use crate::formats::cfg::ast::{Alternative, Item, ItemKind};
use crate::formats::cfg::dialect::Dialect;
use crate::formats::cfg::parser;
use crate::grammar::{Characters, Grammar, Symbol, Terminal, Variable};
use crate::syntax::names::{self, canonical, composed, unquote};
use crate::syntax::print::{code, quote};
use crate::syntax::tree::Repetition;
use crate::syntax::{Code, Diagnostic, Edit, Notation, Span};

/// A wider range is a class.
pub(super) const MAX_RANGE: u32 = 65_536;

/// Reads a pattern that stands on its own. The diagnostics point into `text`, and the pattern
/// means nothing if one of them is fatal.
pub(crate) fn read_pattern(
    text: &str,
    grammar: &Grammar,
    notation: Notation,
    may_name_variables: bool,
) -> (Pattern, Vec<Diagnostic>) {
    let has_primes =
        grammar.named_variables().any(|variable| grammar.name(variable).ends_with('\''));
    let alternatives = match parser::parse_pattern(text, Dialect::quoted(has_primes)) {
        Ok(alternatives) => alternatives,
        Err(problem) => return (Pattern::Choice(Vec::new()), vec![problem]),
    };
    let terminals: FxHashMap<_, _> =
        grammar.terminals().map(|it| ((grammar.name(it), grammar.is_token(it)), it)).collect();
    let terminal = |name: &str, is_token| terminals.get(&(name, is_token)).copied();
    let variable = |name: &str| grammar.find_variable(name);
    let mut resolver = PatternReader {
        may_name_variables,
        ..PatternReader::new(text, 0, notation, &terminal, &variable)
    };
    (resolver.choice(&alternatives), resolver.problems)
}

/// The characters that a pattern on its own names. A class must have them apart before it is read.
pub(crate) fn pattern_characters(text: &str) -> Vec<char> {
    let alternatives = parser::parse_pattern(text, Dialect::quoted(false)).unwrap_or_default();
    named_characters(text, &alternatives)
}

pub(super) fn named_characters(text: &str, alternatives: &[Alternative]) -> Vec<char> {
    let unquoted = |literal: Span| unquote(literal.of(text), |_, _| ());
    let mut work = Vec::from_iter(alternatives.iter().flat_map(|alternative| &alternative.items));
    let mut ranges = Vec::new();
    while let Some(item) = work.pop() {
        match &item.kind {
            ItemKind::Literal => {
                ranges.extend(characters(&unquoted(item.span), &unquoted(item.span)))
            }
            ItemKind::Range(low, high) => {
                ranges.extend(characters(&unquoted(*low), &unquoted(*high)))
            }
            ItemKind::Except(inner) | ItemKind::Repeat(inner, _) => work.push(inner),
            ItemKind::Group(inner) => {
                work.extend(inner.iter().flat_map(|alternative| &alternative.items))
            }
            _ => {}
        }
    }
    let narrow = ranges.into_iter().filter(|range| range.size_hint().0 <= MAX_RANGE as usize);
    Characters::new(narrow.map(RangeInclusive::into_inner)).iter().collect()
}

/// The characters of the range between two terminals. The error is what was expected.
pub(super) fn characters(low: &str, high: &str) -> Result<RangeInclusive<char>, String> {
    let single = |text: &str| composed(text).parse::<char>().ok();
    match single(low).zip(single(high)) {
        None => Err("expected one character on each side of `..`".to_owned()),
        Some((low, high)) if low > high => Err("expected the lower character first".to_owned()),
        Some((low, high)) => Ok(low..=high),
    }
}

pub(crate) struct PatternReader<'a> {
    text: &'a str,
    offset: u32,
    notation: Notation,
    may_name_variables: bool,
    terminal: &'a dyn Fn(&str, bool) -> Option<Terminal>,
    variable: &'a dyn Fn(&str) -> Option<Variable>,
    pub(crate) problems: Vec<Diagnostic>,
    pub(crate) mentions: Vec<(Span, Symbol)>,
    /// What puts quotes around the terminals that are written without.
    pub(crate) edits: Vec<Edit>,
}

impl<'a> PatternReader<'a> {
    pub(crate) fn new(
        text: &'a str,
        offset: u32,
        notation: Notation,
        terminal: &'a dyn Fn(&str, bool) -> Option<Terminal>,
        variable: &'a dyn Fn(&str) -> Option<Variable>,
    ) -> Self {
        let (problems, mentions, edits) = Default::default();
        Self {
            text,
            offset,
            notation,
            may_name_variables: false,
            terminal,
            variable,
            problems,
            mentions,
            edits,
        }
    }

    pub(crate) fn choice(&mut self, alternatives: &[Alternative]) -> Pattern {
        let mut sequence = |alternative: &Alternative| {
            Pattern::Sequence(alternative.items.iter().map(|item| self.item(item)).collect())
        };
        Pattern::Choice(alternatives.iter().map(&mut sequence).collect())
    }

    fn item(&mut self, item: &Item) -> Pattern {
        let span = item.span.shifted(self.offset);
        match &item.kind {
            ItemKind::Name => self.name(span),
            ItemKind::Literal => {
                self.literal(&composed(&unquote(span.of(self.text), |_, _| ())), span)
            }
            ItemKind::Range(low, high) => {
                let [low, high] = [low, high]
                    .map(|end| unquote(end.shifted(self.offset).of(self.text), |_, _| ()));
                match characters(&low, &high) {
                    Ok(range) if range.size_hint().0 > MAX_RANGE as usize => self.refuse(
                        span,
                        format!("expected a range of at most {MAX_RANGE} characters"),
                    ),
                    Ok(range) => {
                        let found = range
                            .filter_map(|it| (self.terminal)(it.encode_utf8(&mut [0; 4]), false));
                        self.one_of(found.map(Symbol::from).collect(), span)
                    }
                    Err(expected) => self.refuse(span, expected),
                }
            }
            ItemKind::Any => Pattern::Class(Class::TerminalExcept(Vec::new())),
            ItemKind::Except(inner) => match members(&self.item(inner)) {
                Some(excluded) => Pattern::Class(Class::TerminalExcept(excluded)),
                None => self.refuse(span, "expected a terminal or a choice of terminals after `~`"),
            },
            ItemKind::Group(alternatives) => self.choice(alternatives),
            ItemKind::Repeat(inner, repetition) => Pattern::Repeat {
                body: Box::new(self.item(inner)),
                is_optional: *repetition != Repetition::Plus,
                is_unbounded: *repetition != Repetition::Optional,
            },
            // A pattern has no other item than the empty word.
            _ => Pattern::Sequence(Vec::new()),
        }
    }

    fn name(&mut self, span: Span) -> Pattern {
        let name = canonical(span.of(self.text));
        let token = (self.terminal)(&name, true).map(Symbol::from);
        match token.or((self.variable)(&name).map(Symbol::from)) {
            Some(Symbol::Variable(_)) if !self.may_name_variables => self.refuse(
                span,
                format!(
                    "expected a terminal, found the variable {}; a pattern describes words",
                    code(&name)
                ),
            ),
            Some(symbol) => self.one_of(vec![symbol], span),
            None if names::is_epsilon_sign(&name) => Pattern::Sequence(Vec::new()),
            None if !self.notation.is_bare() => self.one_of(Vec::new(), span),
            None => {
                let pattern = self.literal(&name, span);
                if self.edits.last().is_none_or(|edit| edit.span != span) {
                    self.edits.push(Edit::new(span, quote(&name)));
                }
                pattern
            }
        }
    }

    fn literal(&mut self, text: &str, span: Span) -> Pattern {
        let find = |text: &str| {
            (self.terminal)(text, false).or((self.terminal)(text, true)).map(Symbol::from)
        };
        if let Some(terminal) = find(text) {
            return self.one_of(vec![terminal], span);
        }
        // In `compact` notation `ab` is two terminals, in a pattern as in a rule.
        let letters = text.matches(|_| true).map(|it| {
            find(it).or((self.variable)(it).filter(|_| self.may_name_variables).map(Symbol::from))
        });
        match letters
            .collect::<Option<Vec<Symbol>>>()
            .filter(|_| text.is_empty() || self.notation == Notation::Compact)
        {
            Some(symbols) => {
                let quoted: Vec<String> = text.matches(|_| true).map(quote).collect();
                self.edits.extend(
                    (!text.is_empty()).then(|| Edit::new(span, format!("({})", quoted.join(" ")))),
                );
                Pattern::Sequence(
                    symbols.into_iter().map(|it| Pattern::Class(Class::OneOf(vec![it]))).collect(),
                )
            }
            None => self.one_of(Vec::new(), span),
        }
    }

    fn one_of(&mut self, symbols: Vec<Symbol>, span: Span) -> Pattern {
        let written = span.of(self.text);
        match symbols[..] {
            [] => {
                let message = format!(
                    "the grammar has no terminal {}, so this part of the pattern matches nothing",
                    code(written)
                );
                self.problems.push(Diagnostic::new(Code::UnknownTerminal, span, message));
            }
            [symbol] => self.mentions.push((span, symbol)),
            _ => {}
        }
        Pattern::Class(Class::OneOf(symbols))
    }

    fn refuse(&mut self, span: Span, message: impl Into<String>) -> Pattern {
        self.problems.push(Diagnostic::new(Code::SyntaxError, span, message));
        Pattern::Choice(Vec::new())
    }
}

/// The symbols of a pattern that matches exactly one.
fn members(pattern: &Pattern) -> Option<Vec<Symbol>> {
    match pattern {
        Pattern::Class(Class::OneOf(symbols)) => Some(symbols.clone()),
        Pattern::Sequence(parts) if parts.len() == 1 => members(&parts[0]),
        Pattern::Choice(parts) => {
            Some(parts.iter().map(members).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}
