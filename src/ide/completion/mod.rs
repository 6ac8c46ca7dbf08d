//! Completion: what belongs at the cursor, and nothing where there is nothing to add.

mod example;
mod names;
mod samples;

use super::Snapshot;
use crate::support::Cancel;
use crate::syntax::ast::{KEYWORDS, Keyword};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::names::{is_blank, is_prime, is_word};
use crate::syntax::scan::ScanMode;
use crate::syntax::{Code, Notation, Property, Span};

/// The editor asks again as more is typed.
const MAX_ITEMS: usize = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trigger {
    /// By a key for completion, or by a client that does not say.
    Asked,
    /// By a character, or by more typing while the list is open.
    Typing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Variable,
    Terminal,
    Keyword,
}

pub(crate) struct Item {
    pub(crate) label: String,
    /// What is inserted.
    pub(crate) text: String,
    pub(crate) kind: ItemKind,
    pub(crate) detail: String,
}

impl Item {
    fn new(text: impl Into<String>, kind: ItemKind, detail: impl Into<String>) -> Self {
        let text = text.into();
        Self { label: text.clone(), text, kind, detail: detail.into() }
    }
}

pub(crate) struct Completions {
    /// What each item replaces.
    pub(crate) span: Span,
    /// The part of that before the cursor.
    pub(crate) typed: String,
    /// The best first.
    pub(crate) items: Vec<Item>,
}

/// The line up to the cursor.
struct Place<'a> {
    snapshot: &'a Snapshot,
    offset: u32,
    line_start: u32,
    tokens: Vec<Token>,
}

pub(crate) fn completions(
    snapshot: &Snapshot,
    offset: u32,
    trigger: Trigger,
    cancel: &Cancel,
) -> Option<Completions> {
    let place = Place::new(snapshot, offset)?;
    let (span, mut items) = place.offers(cancel)?;
    let typed = Span { end: offset, ..span }.of(snapshot.text());
    let has_news = items.iter().any(|item| item.text != typed);
    if !has_news || (trigger == Trigger::Typing && typed.is_empty()) {
        return None;
    }
    items.truncate(MAX_ITEMS);
    Some(Completions { span, typed: typed.to_owned(), items })
}

impl<'a> Place<'a> {
    fn new(snapshot: &'a Snapshot, offset: u32) -> Option<Self> {
        let line_start = Span::at(offset).lines(snapshot.text()).start;
        let is_before = |token: &Token| {
            token.span.start < offset && line_start <= token.span.end && token.kind != Kind::Newline
        };
        let tokens = snapshot.source.block_at(offset)?.tokens().filter(is_before).collect();
        Some(Self { snapshot, offset, line_start, tokens })
    }

    fn text(&self, span: Span) -> &'a str {
        span.of(self.snapshot.text())
    }

    /// The token that the cursor is in, or at the end of.
    fn current(&self) -> Option<Token> {
        self.tokens.last().copied().filter(|token| self.offset <= token.span.end)
    }

    /// The name that ends at the cursor. It may be empty.
    fn word(&self) -> Span {
        let before = self.text(Span { start: self.line_start, end: self.offset });
        let mut word = &before[before.trim_end_matches(is_in_name).len()..];
        word = word.trim_start_matches(|letter| !is_word(letter));
        let start = self.offset - word.len() as u32;
        let has_angle = before[..before.len() - word.len()].ends_with('<');
        Span { start: start - u32::from(has_angle), end: self.offset }
    }

    fn offers(&self, cancel: &Cancel) -> Option<(Span, Vec<Item>)> {
        let current = self.current();
        if current.is_some_and(|token| token.kind.is_comment() || token.kind == Kind::Regex) {
            return None;
        }
        let Some(directive) = self.tokens.first().filter(|first| first.kind == Kind::Directive)
        else {
            return self.in_rule();
        };
        if current == Some(*directive) {
            let sign = self.text(directive.span).find('%')? as u32;
            let keywords = KEYWORDS.iter().map(|&(_, name, _, meaning)| {
                Item::new(format!("%{name}"), ItemKind::Keyword, meaning)
            });
            return Some(self.matching(
                Span { start: directive.span.start + sign, end: self.offset },
                keywords,
            ));
        }
        let is_first_argument = self.tokens.len() - usize::from(current.is_some()) == 1;
        Some(match Keyword::of(self.text(directive.span))? {
            Keyword::Accept | Keyword::Reject => return samples::offers(self, cancel),
            Keyword::Always | Keyword::Never => {
                let span = self.symbol()?;
                if self.is_naming_start() {
                    self.matching(span, names::defined(self.snapshot))
                } else {
                    self.matching(span, names::terminals(self.snapshot, span))
                }
            }
            Keyword::Allow if is_first_argument => {
                self.keywords(Code::all().filter(|code| !code.is_fatal()).map(Code::name))
            }
            Keyword::Start | Keyword::Allow => {
                self.matching(self.word(), names::defined(self.snapshot))
            }
            Keyword::Token => self.matching(self.word(), names::without_rule(self.snapshot)),
            _ if !is_first_argument => return None,
            Keyword::Notation => self.keywords(Notation::ALL.into_iter().map(Notation::name)),
            Keyword::Scan => self.keywords(ScanMode::ALL.into_iter().map(ScanMode::name)),
            Keyword::Assert => self.keywords(Property::ALL.into_iter().map(Property::name)),
            Keyword::Skip | Keyword::Epsilon => return None,
        })
    }

    /// Whether the cursor is between the brackets of `%accept(A)`.
    fn is_naming_start(&self) -> bool {
        match self.tokens[..] {
            [directive, open] | [directive, open, Token { kind: Kind::Name, .. }] => {
                open.kind == Kind::OpenParen && open.span.start == directive.span.end
            }
            _ => false,
        }
    }

    fn in_rule(&self) -> Option<(Span, Vec<Item>)> {
        let (snapshot, word) = (self.snapshot, self.word());
        let mut before_word = self.tokens.iter().filter(|token| token.span.end <= word.start);
        let begins_line = before_word.all(|token| token.kind == Kind::Label);
        let is_indented = snapshot.text()[self.line_start as usize..].starts_with(is_blank);
        if begins_line && !is_indented {
            return Some(self.matching(word, names::without_rule(snapshot)));
        }
        let span = self.symbol()?;
        let typed = self.text(Span { end: self.offset, ..span });
        let empty_word = Item::new("ε", ItemKind::Keyword, "the empty word");
        // Each letter is a whole symbol there, but for the name of the empty word.
        if snapshot.outline.notation == Notation::Compact && !typed.is_empty() {
            return spells_empty_word(typed).then(|| (span, vec![empty_word]));
        }
        let variables = names::variables(snapshot, span);
        let (span, mut items) =
            self.matching(span, variables.chain(names::terminals(snapshot, span)));
        if typed.is_empty() || spells_empty_word(typed) {
            items.insert(items.len().min(MAX_ITEMS - 1), empty_word);
        }
        Some((span, items))
    }

    /// The symbol that is being typed: a name, or a terminal with its quotes. `None` just after a
    /// closing quote.
    fn symbol(&self) -> Option<Span> {
        match self.current() {
            Some(Token { kind: Kind::Literal, span }) => (self.offset < span.end).then_some(span),
            Some(Token { kind: Kind::UnclosedLiteral, span }) => {
                Some(Span { end: self.offset, ..span })
            }
            _ => Some(self.word()),
        }
    }

    fn keywords(&self, words: impl Iterator<Item = &'static str>) -> (Span, Vec<Item>) {
        self.matching(self.word(), words.map(|word| Item::new(word, ItemKind::Keyword, "")))
    }

    /// The items that fit what is typed at `span`, the best first.
    fn matching(&self, span: Span, items: impl Iterator<Item = Item>) -> (Span, Vec<Item>) {
        let typed = self.text(Span { end: self.offset, ..span });
        let ranked = items.filter_map(|item| Some((fit(typed, &item.text)?, item)));
        let mut ranked: Vec<(Fit, Item)> = ranked.collect();
        ranked.sort_by_key(|&(fit, _)| fit);
        if ranked.first().is_some_and(|&(best, _)| best == Fit::Whole) {
            ranked.retain(|&(fit, _)| fit != Fit::Part);
        }
        (span, ranked.into_iter().map(|(_, item)| item).collect())
    }
}

fn is_in_name(letter: char) -> bool {
    is_word(letter) || is_prime(letter) || "-/^".contains(letter)
}

fn spells_empty_word(typed: &str) -> bool {
    typed.len() >= 2 && "epsilon".starts_with(typed)
        || typed.len() >= 4 && "lambda".starts_with(typed)
}

/// What is typed in full comes first, so that accepting it by accident changes nothing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    Beginning,
    Part,
}

/// One or two letters are often a whole symbol, so they must match exactly.
fn fit(typed: &str, text: &str) -> Option<Fit> {
    const QUOTES: [char; 2] = ['"', '\''];
    if typed.starts_with(QUOTES) {
        return text.strip_prefix(QUOTES)?.starts_with(&typed[1..]).then_some(Fit::Beginning);
    }
    if text == typed {
        return Some(Fit::Whole);
    }
    if text.starts_with(typed) {
        return Some(Fit::Beginning);
    }
    let is_long = typed.chars().nth(2).is_some();
    (is_long && text.to_lowercase().contains(&typed.to_lowercase())).then_some(Fit::Part)
}
