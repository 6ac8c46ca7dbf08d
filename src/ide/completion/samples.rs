//! In a sample: the terminals with which a word of the language can go on.

use super::example::example;
use super::item::{Item, ItemKind};
use super::names;
use super::place::Place;
use crate::document::Snapshot;
use crate::document::possible::{Possibilities, Possibility};
use crate::formats::read_form;
use crate::grammar::{Terminal, Variable};
use crate::support::{Budget, Cancel};
use crate::syntax::names::is_word;
use crate::syntax::print::quote;
use crate::syntax::scan::{Sample, ScanMode};
use crate::syntax::{Class, Lexeme, Span};

/// Completion is to feel instant.
const STEPS: u64 = Budget::DIRECTIVE / 10;
/// How far back the terminal that is being typed may begin.
const MAX_PARTIAL: usize = 40;

/// How the sample is written at the cursor.
#[derive(Clone, Copy)]
enum Writing {
    Bare,
    /// Inside a quoted text, which this would close.
    Inside(char),
    /// Between quoted texts and names.
    Between,
}

struct Context<'a> {
    snapshot: &'a Snapshot,
    start: Variable,
    /// Where the sample begins in the file.
    begin: u32,
    writing: Writing,
    budget: Budget,
}

pub(super) fn offers(place: &Place, cancel: &Cancel) -> Option<(Span, Vec<Item>)> {
    let snapshot = place.snapshot;
    if snapshot.outline.is_blank {
        return None;
    }
    if place.is_naming_start() {
        return Some(place.matching(place.word(), names::defined(snapshot)));
    }
    let (start, tokens) = match &place.tokens[..] {
        [directive, open, name, Lexeme { class: Class::Close, .. }, rest @ ..]
            if open.class == Class::Open && open.span.start == directive.span.end =>
        {
            (snapshot.variable(Some(place.text(name.span))).ok()?, rest)
        }
        all => (snapshot.grammar().start(), &all[1..]),
    };
    let is_quoted = |token: &Lexeme| matches!(token.class, Class::Literal | Class::UnclosedLiteral);
    let (writing, earliest) = match place.current().filter(is_quoted) {
        Some(_) => {
            let literal = place.symbol()?;
            let opener = place.text(literal).chars().next()?;
            (Writing::Inside(closer_of(opener)), literal.start + opener.len_utf8() as u32)
        }
        None if snapshot.outline.notation().is_bare() && !tokens.iter().any(is_quoted) => {
            (Writing::Bare, tokens.first().map_or(place.offset, |first| first.span.start))
        }
        None => (Writing::Between, place.word().start),
    };
    let begin = tokens.first().map_or(place.offset, |first| first.span.start);
    let budget = Budget::new(STEPS).cancelled_by(cancel);
    let mut context = Context { snapshot, start, begin, writing, budget };
    if let Writing::Between = writing {
        let next = context.next_terminals(earliest);
        let items = context.items(&next);
        // A name makes the sample a sentential form.
        let variables = names::defined(snapshot).filter(|_| earliest < place.offset);
        return Some(place.matching(place.word(), items.into_iter().chain(variables)));
    }
    context
        .rest_of_terminal(earliest, place.offset)
        .or_else(|| context.whole_terminals(place.offset))
}

fn closer_of(opener: char) -> char {
    match opener {
        '"' | '\'' => opener,
        '‘' | '’' => '’',
        _ => '”',
    }
}

impl Context<'_> {
    /// The terminals that go on with what stands just before the cursor, as `max` does with `ma`.
    fn rest_of_terminal(&mut self, earliest: u32, cursor: u32) -> Option<(Span, Vec<Item>)> {
        let (text, grammar) = (self.snapshot.text(), self.snapshot.grammar());
        let before = Span { start: earliest, end: cursor }.of(text);
        let cuts = before.char_indices().rev().take(MAX_PARTIAL).map(|(at, _)| at);
        for cut in Vec::from_iter(cuts).into_iter().rev() {
            let typed = &before[cut..];
            let goes_on = |terminal: &Terminal| {
                let name = grammar.name(*terminal);
                name.len() > typed.len() && name.starts_with(typed)
            };
            let span = Span { start: earliest + cut as u32, end: cursor };
            if self.splits_a_word(span.start, typed) || !grammar.terminals().any(|it| goes_on(&it))
            {
                continue;
            }
            let next = self.next_terminals(span.start).into_iter().filter(goes_on);
            let items = self.items(&Vec::from_iter(next));
            if !items.is_empty() {
                return Some((span, items));
            }
        }
        None
    }

    fn whole_terminals(&mut self, cursor: u32) -> Option<(Span, Vec<Item>)> {
        let next = self.next_terminals(cursor);
        let mut items = self.items(&next);
        for item in items.iter_mut().filter(|item| self.splits_a_word(cursor, &item.text)) {
            item.text.insert(0, ' ');
        }
        Some((Span::at(cursor), items))
    }

    /// Whether `text` at `offset` would be scanned as more of the word before it.
    fn splits_a_word(&self, offset: u32, text: &str) -> bool {
        self.snapshot.scan_mode == ScanMode::Tokens
            && text.starts_with(is_word)
            && self.snapshot.text()[..offset as usize].ends_with(is_word)
    }

    /// The terminals that can follow the sample, as it is written up to `end`.
    fn next_terminals(&mut self, end: u32) -> Vec<Terminal> {
        let snapshot = self.snapshot;
        let written = Span { start: self.begin.min(end), end }.of(snapshot.text());
        let sample = match self.writing {
            Writing::Bare => Ok(Sample::of_text(written)),
            Writing::Inside(closer) => read_form(&format!("{written}{closer}"), snapshot.grammar()),
            Writing::Between => read_form(written, snapshot.grammar()),
        };
        let Ok(sample) = sample else { return Vec::new() };
        let Ok(scanned) = snapshot.scanner().scan(&sample, snapshot.scan_mode, &mut self.budget)
        else {
            return Vec::new();
        };
        // With a last state out of reach, the parser stops at the old one and says what it expects.
        let (mut lattice, text_end) = (scanned.lattice, scanned.offsets.len() as u32 - 1);
        lattice.hops.push_row([]);
        match snapshot.model.recognise(self.start, &lattice, &mut self.budget) {
            Ok(Err(stop)) if stop.state == text_end => stop.expected,
            _ => Vec::new(),
        }
    }

    fn items(&self, terminals: &[Terminal]) -> Vec<Item> {
        let possible = Possibilities::new(self.snapshot.printer()).of(terminals);
        possible.into_iter().filter_map(|possibility| self.item(possibility)).collect()
    }

    /// A class or a token with a pattern is offered as such, and inserts one of its texts.
    fn item(&self, Possibility { terminal, name: label }: Possibility) -> Option<Item> {
        let (grammar, lexicon) = (self.snapshot.grammar(), &self.snapshot.outline.lexicon);
        let name = grammar.name(terminal);
        let pattern = lexicon.patterns.iter().find(|(token, _)| *token == terminal);
        let (text, detail) = match pattern {
            Some((_, pattern)) => (example(&pattern.source)?, format!("/{}/", pattern.source)),
            None => (name.to_owned(), "can come next".to_owned()),
        };
        let text = match self.writing {
            Writing::Bare => text,
            Writing::Inside(closer) => escaped(&text, closer),
            Writing::Between if grammar.is_token(terminal) => name.to_owned(),
            Writing::Between if grammar.atom(terminal).is_some() => quote(name),
            Writing::Between => return Some(Item::new(quote(name), ItemKind::Terminal, detail)),
        };
        Some(Item { label: label.into_owned(), text, kind: ItemKind::Terminal, detail })
    }
}

fn escaped(text: &str, closer: char) -> String {
    let mut written = String::new();
    for letter in text.chars() {
        match letter {
            _ if letter == closer || letter == '\\' => written.extend(['\\', letter]),
            _ if letter.is_control() => written.extend(letter.escape_default()),
            _ => written.push(letter),
        }
    }
    written
}
