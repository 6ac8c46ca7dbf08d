//! The classes that the grammar is in, and its conflicts with the others.

use super::author::Author;
use super::page::{Block, Cell, Layout, Line, Mood, Page, Piece, Table};
use super::question::Question;
use crate::analysis::classes::{Class, Conflict};
use crate::document::classes::{self, Classes, Membership};
use crate::document::outcome::Status;

/// For each class, at first.
const CONFLICTS: usize = 2;

pub(super) fn classes(author: Author, question: &Question) -> Page {
    let classes = Classes::new(author.snapshot, &author.budget());
    let limit = question.limit_or(CONFLICTS);
    let row = |membership: &Membership| {
        let is_detailed = classes.has_own_conflicts(membership);
        let (mood, verdict) = verdict(membership, is_detailed);
        let mut lines = vec![author.prose(&verdict)];
        let conflicts = if is_detailed { &membership.conflicts[..] } else { &[] };
        lines.extend(conflicts.iter().take(limit).map(|conflict| described(author, conflict)));
        lines.extend((conflicts.len() > limit).then(|| vec![Piece::more(limit)]));
        if membership.class == Class::Lalr1
            && !author.snapshot.grammar().precedence().is_empty()
            && let Some(left) = classes.unresolved.filter(|_| mood == Mood::No)
        {
            let (shifts, reductions) = (left.shift_reduce, left.reduce_reduce);
            let counts =
                format!("Precedence leaves {shifts} shift/reduce and {reductions} reduce/reduce.");
            lines.push(vec![Piece::plain(&counts)]);
        }
        vec![Piece::plain(membership.class.name()).into(), Cell { lines, mood: Some(mood) }]
    };
    let rows = classes.all().map(row).into();
    Page::of(vec![Block::Table(Table { layout: Layout::Flowing, header: Vec::new(), rows })])
}

fn verdict(
    Membership { outcome, conflicts, .. }: &Membership,
    is_detailed: bool,
) -> (Mood, String) {
    match outcome.status {
        Status::Passed => (Mood::Yes, "yes".to_owned()),
        Status::Undecided => (Mood::Unknown, format!("undecided: {}", outcome.message)),
        Status::Failed if !conflicts.is_empty() => (Mood::No, outcome.brief.clone()),
        Status::Failed if is_detailed => (Mood::No, outcome.message.clone()),
        Status::Failed => (Mood::No, "no".to_owned()),
    }
}

/// Where it quotes a rule or its body, that links to the rule.
fn described(author: Author, conflict: &Conflict) -> Line {
    let (snapshot, printer) = (author.snapshot, author.snapshot.printer());
    let mut line = author.prose(&classes::describe(snapshot, conflict));
    // From the end, since the input before them may be spelt as a body is.
    for rule in conflict.rules.into_iter().rev() {
        let spellings = [printer.rule(rule), printer.form(snapshot.grammar().body(rule))];
        let is_quoted =
            |piece: &&mut Piece| piece.style.is_some() && spellings.contains(&piece.text);
        if let Some(piece) = line.iter_mut().rev().find(is_quoted) {
            piece.link = author.rule(rule).link;
        }
    }
    line
}
