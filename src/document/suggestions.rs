//! "Did you mean": the known name that each unknown one is a slip for.
//!
//! The search looks at all known names, so its results are kept from one version to the next while
//! those are the same.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::syntax::names::Speller;

/// Each key that is typed in a name adds one, so they are dropped at some point.
const MAX_KEPT: usize = 10_000;

#[derive(Default)]
pub(super) struct Suggestions(Mutex<FxHashMap<String, Search>>);

/// One that came to its end.
#[derive(Clone)]
struct Search {
    found: Option<Arc<str>>,
    effort: usize,
}

impl Suggestions {
    pub(super) fn is_empty(&self) -> bool {
        self.searches().is_empty()
    }

    fn searches(&self) -> MutexGuard<'_, FxHashMap<String, Search>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Answers as one new [`Speller`] would. A kept search counts against the effort as if it ran again.
pub(super) struct Suggester<'a, Names> {
    kept: &'a Suggestions,
    known: Names,
    speller: Option<Speller<'a>>,
    effort_left: usize,
}

impl<'a, Names: Iterator<Item = &'a str>> Suggester<'a, Names> {
    /// What is `kept` must have been found among the same `known` names.
    pub(super) fn new(kept: &'a Suggestions, known: Names) -> Self {
        Self { kept, known, speller: None, effort_left: Speller::EFFORT }
    }

    pub(super) fn suggest(&mut self, name: &str) -> Option<Arc<str>> {
        let kept = self.kept.searches().get(name).cloned();
        if let Some(Search { found, effort }) = kept.filter(|kept| kept.effort < self.effort_left) {
            self.effort_left -= effort;
            return found;
        }
        let speller = self.speller.get_or_insert_with(|| Speller::new(&mut self.known));
        speller.effort_left = self.effort_left;
        let found = speller.suggest(name).map(Arc::from);
        let effort = self.effort_left - speller.effort_left;
        self.effort_left = speller.effort_left;
        if self.effort_left > 0 {
            let mut searches = self.kept.searches();
            if searches.len() >= MAX_KEPT {
                searches.clear();
            }
            searches.insert(name.to_owned(), Search { found: found.clone(), effort });
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::for_seeds;

    #[test]
    fn kept_searches_answer_as_new_ones_do_even_where_the_effort_runs_out() {
        for_seeds(100, |rng| {
            let mut name = || String::from_iter((0..rng.usize(3..7)).map(|_| rng.char('a'..='c')));
            let known = Vec::from_iter((0..10).map(|_| name()));
            let unknown = Vec::from_iter((0..10).map(|_| name()));
            let (known, kept) = (|| known.iter().map(String::as_str), Suggestions::default());
            for _ in 0..5 {
                let effort_left = rng.usize(..8000);
                let mut suggester = Suggester { effort_left, ..Suggester::new(&kept, known()) };
                let mut speller = Speller::new(known());
                speller.effort_left = effort_left;
                for name in &unknown[rng.usize(..5)..] {
                    assert_eq!(suggester.suggest(name).as_deref(), speller.suggest(name));
                }
            }
        });
    }

    #[test]
    fn a_kept_search_looks_at_no_name() {
        let kept = Suggestions::default();
        Suggester::new(&kept, ["Term"].into_iter()).suggest("Trem");
        let mut again = Suggester::new(&kept, ["Term"].into_iter());
        assert_eq!(again.suggest("Trem").as_deref(), Some("Term"));
        assert!(again.speller.is_none());
    }
}
