//! The same mistake many times is loud once.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::document::Snapshot;
use crate::syntax::names::{is_blank, is_word};
use crate::syntax::{Code, Diagnostic, Mistake, Severity};

/// From this many on, different names or rules with one remedy count as one mistake.
pub(super) const MANY: usize = 4;

/// The level is part of it, so that a file keeps an error if it had one.
#[derive(PartialEq, Eq, Hash)]
struct Key<'a> {
    code: Code,
    severity: Severity,
    mistake: Mistake,
    wording: Option<(&'a str, Option<&'a str>)>,
}

/// `found` is in the order of the text. The first of each mistake stays loud and counts the others,
/// which become hints.
pub(super) fn quieten(snapshot: &Snapshot, found: &mut [Diagnostic]) {
    let mut firsts = FxHashMap::default();
    let mut repeats = Vec::new();
    for (index, diagnostic) in found.iter().enumerate() {
        let Some(key) = key(snapshot, diagnostic) else { continue };
        match firsts.entry(key) {
            Entry::Vacant(first) => _ = first.insert(index),
            Entry::Occupied(first) => repeats.push((*first.get(), index)),
        }
    }
    for (first, index) in repeats {
        let cause = found[first].span;
        found[first].repeats += 1;
        found[index] = found[index].clone().caused_by(cause, "the same mistake as here");
    }
}

fn key<'a>(snapshot: &Snapshot, diagnostic: &'a Diagnostic) -> Option<Key<'a>> {
    if !diagnostic.is_loud() || diagnostic.mistake == Mistake::Single {
        return None;
    }
    let mistake = missing_arrow(snapshot, diagnostic).unwrap_or(diagnostic.mistake);
    let wording = match mistake {
        Mistake::Wording => Some((&*diagnostic.message, diagnostic.help.as_deref())),
        _ => None,
    };
    Some(Key { code: diagnostic.code, severity: diagnostic.severity, mistake, wording })
}

/// An error at the name that begins an unread line. The names differ, and are not the mistake.
fn missing_arrow(snapshot: &Snapshot, error: &Diagnostic) -> Option<Mistake> {
    if error.code != Code::SyntaxError || error.mistake != Mistake::Wording {
        return None;
    }
    let unread = &snapshot.outline.tree.unread;
    unread.binary_search_by_key(&error.span.start, |span| span.start).ok()?;
    let (before, rest) = snapshot.text().split_at(error.span.start as usize);
    let (name, after) = rest.split_at(error.span.range().len());
    let before = before.trim_end_matches(is_blank);
    let begins_its_line = before.is_empty() || before.ends_with(['\n', '\r']);
    if !begins_its_line || !name.trim_start_matches('<').starts_with(is_word) {
        return None;
    }
    let next = after.trim_start_matches(is_blank).chars().next();
    Some(Mistake::NoArrow(next.filter(|&sign| !is_word(sign) && !sign.is_whitespace())))
}
