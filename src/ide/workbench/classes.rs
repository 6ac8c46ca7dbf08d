//! The classes that the grammar is in, and its conflicts with the others.

use super::author::Author;
use super::page::{Block, Mood, Page};

pub(super) fn classes(author: Author) -> Page {
    let classes = crate::document::classes::Classes::new(author.snapshot, &author.budget());
    let verdict = |class: &crate::document::classes::Membership| Block::Verdict {
        mood: if class.outcome.status == crate::document::outcome::Status::Passed {
            Mood::Yes
        } else {
            Mood::No
        },
        line: author.prose(&class.outcome.message),
    };
    Page::of(vec![verdict(&classes.ll1), verdict(&classes.lalr1)])
}
