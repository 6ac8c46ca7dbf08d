//! Completion of variables, terminals, directives and their fixed words.

use super::Snapshot;
use crate::syntax::ast::{KEYWORDS, Keyword};
use crate::syntax::lexer::Kind;
use crate::syntax::names::{is_prime, is_word};
use crate::syntax::print::counted;
use crate::syntax::scan::ScanMode;
use crate::syntax::{Code, Notation, Property, Span};

/// Past this, the editor is told to ask again as more is typed.
const MAX_ITEMS: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Variable,
    Terminal,
    Keyword,
}

pub(crate) struct Item {
    pub(crate) text: String,
    pub(crate) kind: ItemKind,
    pub(crate) detail: String,
}

pub(crate) struct Completions {
    /// What each item replaces.
    pub(crate) span: Span,
    pub(crate) items: Vec<Item>,
    pub(crate) is_whole: bool,
}

pub(crate) fn completions(snapshot: &Snapshot, offset: u32) -> Option<Completions> {
    let text = snapshot.text();
    let line = Span::at(offset).lines(text);
    let tokens: Vec<_> = snapshot
        .source
        .block_at(offset)?
        .tokens()
        .filter(|it| line.touches(it.span) && it.span.start < offset && it.kind != Kind::Newline)
        .collect();
    let current = tokens.last().filter(|token| offset <= token.span.end);
    let directive = tokens.first().filter(|first| first.kind == Kind::Directive);
    let keyword = directive.and_then(|token| Keyword::of(token.span.of(text)));
    let words = |names: &mut dyn Iterator<Item = &str>| {
        names
            .map(|name| Item {
                text: name.to_owned(),
                kind: ItemKind::Keyword,
                detail: String::new(),
            })
            .collect()
    };

    let before = &text[line.start as usize..offset as usize];
    let typed = before.len()
        - before
            .trim_end_matches(|it: char| is_word(it) || is_prime(it) || "-/^<".contains(it))
            .len();
    let mut span = Span::new(offset as usize - typed, offset as usize);
    let is_first_argument = tokens.len() - usize::from(current.is_some()) == 1;
    let mut items: Vec<Item> = match (current.map(|token| token.kind), keyword) {
        (Some(Kind::Comment | Kind::UnclosedComment | Kind::Regex), _) => return None,
        (Some(Kind::Directive), _) => {
            span.start = line.start + before.find('%')? as u32;
            let item = |&(_, name, _, meaning): &(_, &str, _, &str)| Item {
                text: format!("%{name}"),
                kind: ItemKind::Keyword,
                detail: meaning.to_owned(),
            };
            KEYWORDS.iter().map(item).collect()
        }
        (_, Some(Keyword::Notation)) => words(&mut Notation::ALL.into_iter().map(Notation::name)),
        (_, Some(Keyword::Scan)) => words(&mut ScanMode::ALL.into_iter().map(ScanMode::name)),
        (_, Some(Keyword::Assert)) => words(&mut Property::ALL.into_iter().map(Property::name)),
        (_, Some(Keyword::Allow)) if is_first_argument => {
            words(&mut Code::all().filter(|it| !it.is_fatal()).map(Code::name))
        }
        (_, Some(Keyword::Start | Keyword::Allow)) => variables(snapshot).collect(),
        (_, Some(Keyword::Token | Keyword::Skip | Keyword::Epsilon)) => return None,
        (Some(Kind::Literal | Kind::UnclosedLiteral), Some(Keyword::Accept | Keyword::Reject)) => {
            return None;
        }
        (Some(kind @ (Kind::Literal | Kind::UnclosedLiteral)), _) => {
            let literal = current?.span;
            span = if kind == Kind::Literal { literal } else { Span { end: offset, ..literal } };
            terminals(snapshot, span).collect()
        }
        _ => {
            // In `compact` notation each character is a symbol of its own.
            if snapshot.outline.notation == Notation::Compact {
                span = Span::at(offset);
            }
            variables(snapshot).chain(terminals(snapshot, span)).collect()
        }
    };
    let is_whole = items.len() <= MAX_ITEMS;
    if !is_whole {
        let typed = Span { end: offset, ..span }.of(text).to_lowercase();
        items.retain(|item| item.text.to_lowercase().contains(&typed));
        items.sort_by_key(|item| item.text.len());
        items.truncate(MAX_ITEMS);
    }
    Some(Completions { span, items, is_whole })
}

fn variables(snapshot: &Snapshot) -> impl Iterator<Item = Item> {
    let grammar = snapshot.grammar();
    grammar.named_variables().filter(|&it| snapshot.is_defined(it)).map(|variable| Item {
        text: grammar.name(variable).to_owned(),
        kind: ItemKind::Variable,
        detail: counted(grammar.rules_of(variable).len(), "alternative"),
    })
}

/// Without the one that exists only because it is being typed at `typing`.
fn terminals(snapshot: &Snapshot, typing: Span) -> impl Iterator<Item = Item> {
    let grammar = snapshot.grammar();
    let here = snapshot.outline.mentions_in(typing).first().map(|mention| mention.symbol);
    let unfinished = here.filter(|&it| {
        snapshot.outline.mentions.iter().filter(|other| other.symbol == it).count() == 1
    });
    grammar.terminals().filter(move |&it| Some(it.into()) != unfinished).map(|terminal| Item {
        text: snapshot.printer().symbol(terminal),
        kind: ItemKind::Terminal,
        detail: if grammar.is_token(terminal) { "token" } else { "terminal" }.to_owned(),
    })
}
