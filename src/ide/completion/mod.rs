//! Completion: what belongs at the cursor, and nothing where there is nothing to add.

mod example;
mod item;
mod names;
mod place;
mod samples;

use crate::document::Snapshot;
use crate::support::Cancel;
use crate::syntax::keywords::Keyword;
use crate::syntax::names::is_blank;
use crate::syntax::scan::ScanMode;
use crate::syntax::{Class, Code, Notation, Property, Span};
pub(crate) use item::{Item, ItemKind};
use place::Place;

/// The editor asks again as more is typed.
const MAX_ITEMS: usize = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trigger {
    /// By a key for completion, or by a client that does not say.
    Asked,
    /// By a character, or by more typing while the list is open.
    Typing,
}

pub(crate) struct Completions {
    /// What each item replaces.
    pub(crate) span: Span,
    /// The part of that before the cursor.
    pub(crate) typed: String,
    /// The best first.
    pub(crate) items: Vec<Item>,
}

pub(crate) fn completions(
    snapshot: &Snapshot,
    offset: u32,
    trigger: Trigger,
    cancel: &Cancel,
) -> Option<Completions> {
    let place = Place::new(snapshot, offset);
    let (span, mut items) = place.offers(cancel)?;
    let typed = Span { end: offset, ..span }.of(snapshot.text());
    let has_news = items.iter().any(|item| item.text != typed);
    if !has_news || (trigger == Trigger::Typing && typed.is_empty()) {
        return None;
    }
    items.truncate(MAX_ITEMS);
    Some(Completions { span, typed: typed.to_owned(), items })
}

impl Place<'_> {
    fn offers(&self, cancel: &Cancel) -> Option<(Span, Vec<Item>)> {
        let current = self.current();
        if current
            .is_some_and(|token| token.class == Class::Comment || token.class == Class::Pattern)
        {
            return None;
        }
        if current.is_none_or(|token| token.class != Class::Directive)
            && let Some(kind) = self.snapshot.source.expected_label(self.offset)
        {
            let span = self.symbol()?;
            return Some(self.matching(span, names::labels(self.snapshot, kind, span)));
        }
        let Some(directive) = self.tokens.first().filter(|first| first.class == Class::Directive)
        else {
            return self.in_rule();
        };
        if current == Some(*directive) {
            let sign = self.text(directive.span).find('%')? as u32;
            let keywords =
                self.snapshot.source.directives_like(self.text(directive.span)).into_iter().map(
                    |(name, meaning)| Item::new(format!("%{name}"), ItemKind::Keyword, meaning),
                );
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
            Keyword::Left | Keyword::Right | Keyword::Nonassoc | Keyword::Precedence => {
                let span = self.symbol()?;
                self.matching(span, names::terminals(self.snapshot, span))
            }
            _ if !is_first_argument => return None,
            Keyword::Notation => self.keywords(Notation::ALL.into_iter().map(Notation::name)),
            Keyword::Scan => self.keywords(ScanMode::ALL.into_iter().map(ScanMode::name)),
            Keyword::Assert => {
                let item =
                    |each: Property| Item::new(each.name(), ItemKind::Keyword, each.meaning());
                self.matching(self.word(), Property::ALL.into_iter().map(item))
            }
            Keyword::Skip | Keyword::Epsilon | Keyword::AlwaysText | Keyword::NeverText => {
                return None;
            }
        })
    }

    fn in_rule(&self) -> Option<(Span, Vec<Item>)> {
        let (snapshot, word) = (self.snapshot, self.word());
        let mut before_word = self.tokens.iter().filter(|token| token.span.end <= word.start);
        let begins_line = before_word.all(|token| token.class == Class::Label);
        let is_indented = snapshot.text()[self.line_start as usize..].starts_with(is_blank);
        if begins_line && !is_indented {
            return Some(self.matching(word, names::without_rule(snapshot)));
        }
        let span = self.symbol()?;
        let typed = self.text(Span { end: self.offset, ..span });
        let empty_word = Item::new(
            snapshot.outline.notation().empty_word(),
            ItemKind::Keyword,
            "the empty word",
        );
        // Each letter is a whole symbol there, but for the name of the empty word.
        if snapshot.outline.notation().is_tight() && !typed.is_empty() {
            return spells_empty_word(typed).then(|| (span, vec![empty_word]));
        }
        let variables = names::variables(snapshot, span);
        let (span, mut items) =
            self.matching(span, variables.chain(names::in_rules(snapshot, span)));
        if snapshot.source.can_rewrite_rules() && (typed.is_empty() || spells_empty_word(typed)) {
            items.insert(items.len().min(MAX_ITEMS - 1), empty_word);
        }
        Some((span, items))
    }

    fn keywords(&self, words: impl Iterator<Item = &'static str>) -> (Span, Vec<Item>) {
        self.matching(self.word(), words.map(|word| Item::new(word, ItemKind::Keyword, "")))
    }
}

fn spells_empty_word(typed: &str) -> bool {
    typed.len() >= 2 && "epsilon".starts_with(typed)
        || typed.len() >= 4 && "lambda".starts_with(typed)
}
