//! The same mistake many times is loud once.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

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
pub(super) fn quieten(found: &mut [Diagnostic]) {
    let mut firsts = FxHashMap::default();
    let mut repeats = Vec::new();
    for (index, diagnostic) in found.iter().enumerate() {
        let Some(key) = key(diagnostic) else { continue };
        match firsts.entry(key) {
            Entry::Vacant(first) => _ = first.insert(index),
            Entry::Occupied(first) => repeats.push((*first.get(), index)),
        }
    }
    for (first, index) in repeats {
        let cause = found[first].span;
        found[first].repeats += 1;
        found[index].drop_behind(cause, "the same mistake as here");
    }
}

fn key(diagnostic: &Diagnostic) -> Option<Key<'_>> {
    if !diagnostic.is_loud() || diagnostic.mistake == Mistake::Single {
        return None;
    }
    let mistake = diagnostic.mistake;
    let wording = match mistake {
        Mistake::Wording => Some((&*diagnostic.message, diagnostic.help.as_deref())),
        _ => None,
    };
    Some(Key { code: diagnostic.code, severity: diagnostic.severity, mistake, wording })
}
