//! The facts of a grammar as tables, and as a sentence.

use crate::analysis::classes::Class;
use crate::document::classes::{self, Classes, Membership};
use crate::document::info::{AutomatonFacts, Info, VariableInfo};
use crate::document::left_recursion::Cycle;
use crate::document::outcome::Status;
use crate::document::{Snapshot, summary};
use crate::syntax::print::{code, columns, counted, list};

type Row = Vec<String>;

/// The most conflicts of a class, and the most cycles.
const MAX_LISTED: usize = 10;

pub(crate) fn text(info: &Info) -> String {
    let header = ["variable", "facts", "shortest", "FIRST", "FOLLOW (⊣ is the end)"];
    let mut variables = vec![Row::from(header.map(String::from))];
    variables.extend(info.variables().map(|variable| variable_row(info.snapshot, &variable)));
    format!("{}\n\n{}", columns(&overview(info)), columns(&variables))
}

/// For a notification in an editor.
pub(crate) fn sentence(snapshot: &Snapshot) -> String {
    let start = snapshot.grammar().start();
    let (notation, scan) = (snapshot.outline.notation().name(), snapshot.scan_mode.name());
    let language = summary::language(snapshot, start);
    let mut sentence = format!("In {notation} notation, scanned by {scan}, {language}");
    if snapshot.model.facts.is_productive(start) {
        sentence += &format!(". Shortest words: {}", summary::word_list(snapshot, start, 10));
    }
    sentence
}

fn row(key: &str, value: impl Into<String>) -> Row {
    vec![key.to_owned(), value.into()]
}

fn overview(info: &Info) -> Vec<Row> {
    let (snapshot, grammar) = (info.snapshot, info.snapshot.grammar());
    let start = grammar.start();
    let how = if snapshot.outline.origin.is_notation_inferred { " (inferred)" } else { "" };
    let mut rows = match &info.automaton {
        Some(automaton) => automaton_rows(automaton),
        None => vec![row("notation", format!("{}{how}", snapshot.outline.notation().name()))],
    };
    let size = [
        counted(info.rules, "rule"),
        counted(grammar.named_variables().count(), "variable"),
        counted(grammar.terminals().len(), "terminal"),
    ];
    let terminals = info.terminals().map(|name| code(&name));
    rows.extend([
        row("scan", snapshot.scan_mode.name()),
        row("start", grammar.name(start)),
        row("size", size.join(", ")),
        row("terminals", list(terminals, 40, "and")),
        row("language", summary::extent(snapshot, start)),
    ]);
    if snapshot.model.facts.is_productive(start) {
        rows.push(row("words", summary::word_list(snapshot, start, 5)));
    }
    rows.extend(cycle_rows(&info.left_recursion));
    if let Some(classes) = &info.classes {
        rows.extend(classes_rows(snapshot, classes));
    }
    rows
}

fn cycle_rows(cycles: &[Cycle]) -> Vec<Row> {
    let described = |cycle: &Cycle| format!("{}, {}", code(&cycle.variable), cycle.reason());
    let mut lines = Vec::from_iter(cycles.iter().take(MAX_LISTED).map(described));
    if cycles.len() > MAX_LISTED {
        lines.push(format!("and {} more", cycles.len() - MAX_LISTED));
    }
    let keys = std::iter::once("left-recursive").chain(std::iter::repeat(""));
    keys.zip(lines).map(|(key, line)| row(key, line)).collect()
}

fn classes_rows(snapshot: &Snapshot, classes: &Classes) -> Vec<Row> {
    let mut rows = Vec::new();
    for membership in classes.all() {
        rows.extend(class_rows(snapshot, membership, classes.has_own_conflicts(membership)));
        if membership.class == Class::Lalr1 && membership.outcome.status == Status::Failed {
            let counts = classes.unresolved.map(|left| {
                format!("{} shift/reduce, {} reduce/reduce", left.shift_reduce, left.reduce_reduce)
            });
            rows.push(row("unresolved", counts.unwrap_or_else(|| "undecided".to_owned())));
        }
    }
    rows
}

fn automaton_rows(automaton: &AutomatonFacts) -> Vec<Row> {
    let answer = |is_so| if is_so { "yes" } else { "no" };
    let size = [counted(automaton.states, "state"), counted(automaton.moves, "move")];
    vec![
        row("automaton", size.join(", ")),
        row("accepts by", automaton.acceptance),
        row("deterministic", answer(automaton.deterministic)),
        row("popping static", answer(automaton.popping_static)),
    ]
}

/// The verdict, and below it the first conflicts.
fn class_rows(
    snapshot: &Snapshot,
    Membership { class, outcome, conflicts }: &Membership,
    is_detailed: bool,
) -> Vec<Row> {
    let verdict = match outcome.status {
        Status::Passed => "yes".to_owned(),
        Status::Undecided => format!("undecided: {}", outcome.message),
        Status::Failed if conflicts.is_empty() && !is_detailed => "no".to_owned(),
        Status::Failed if conflicts.is_empty() => format!("no: {}", outcome.message),
        Status::Failed => format!("no, with {}", outcome.brief),
    };
    let mut rows = vec![row(class.name(), verdict)];
    if !is_detailed {
        return rows;
    }
    for conflict in conflicts.iter().take(MAX_LISTED) {
        rows.push(row("", format!("- {}", classes::describe(snapshot, conflict))));
    }
    if conflicts.len() > MAX_LISTED {
        rows.push(row("", "- …"));
    }
    rows
}

fn variable_row(snapshot: &Snapshot, variable: &VariableInfo) -> Row {
    let follow = variable.follow.iter().map(|next| next.as_deref().unwrap_or("⊣"));
    vec![
        variable.name.to_owned(),
        adjectives(variable),
        variable.witness.map_or(String::new(), |word| summary::witness(snapshot, word)),
        set(variable.first.iter().map(AsRef::as_ref), variable.first.len()),
        set(follow, variable.follow.len()),
    ]
}

fn adjectives(VariableInfo { facts, left_recursive, .. }: &VariableInfo) -> String {
    let all = [
        (!facts.defined, "undefined"),
        (facts.defined && !facts.productive, "unproductive"),
        (!facts.reachable, "unreachable"),
        (!facts.useful, "useless"),
        (facts.nullable, "nullable"),
        (*left_recursive, "left-recursive"),
        (facts.productive, facts.language.name()),
    ];
    Vec::from_iter(all.into_iter().filter_map(|(holds, word)| holds.then_some(word))).join(", ")
}

fn set<'a>(members: impl Iterator<Item = &'a str>, size: usize) -> String {
    const MAX_SHOWN: usize = 8;
    let shown = Vec::from_iter(members.take(MAX_SHOWN)).join(" ");
    if size > MAX_SHOWN { format!("{shown} … ({size})") } else { shown }
}
