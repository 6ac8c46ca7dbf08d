//! The facts of the grammar, and those of each variable with its FIRST and FOLLOW.

use super::author::Author;
use super::page::{Block, Cell, Layout, Line, Link, Page, Piece, Style, Table, header, joined};
use super::question::Question;
use super::words;
use crate::analysis::left_recursion::LeftRecursion;
use crate::analysis::transform::Form;
use crate::analysis::{FirstFollow, Language};
use crate::document::info::Facts;
use crate::document::possible::Possibilities;
use crate::document::summary;
use crate::grammar::{Terminal, Variable};
use crate::ide::why;
use crate::syntax::print::counted;

const ROWS: usize = 100;
/// In a table with more rows than this, a set is cut short after so many characters.
const FEW_ROWS: usize = 12;
const SHORT_SET: usize = 48;

pub(super) fn facts(author: Author) -> Page {
    let snapshot = author.snapshot;
    let (grammar, start) = (snapshot.grammar(), snapshot.grammar().start());
    let rules: usize = grammar.named_variables().map(|head| grammar.rules_of(head).len()).sum();
    let size = [
        counted(rules, "rule"),
        counted(grammar.named_variables().count(), "variable"),
        counted(grammar.terminals().len(), "terminal"),
    ];
    let scan = match snapshot.scan_mode.name() {
        "exact" => "exactly".to_owned(),
        unit => format!("by {unit}"),
    };
    let mut read_as = format!("{}, scanned {scan}", summary::kind_of_file(snapshot));
    if snapshot.outline.origin.pushdown.is_some() {
        read_as += ". All else is about the grammar that is made of it.";
    }
    let mut rows = vec![
        ("Read as", vec![Piece::plain(&read_as)]),
        ("Size", vec![Piece::plain(&size.join(", "))]),
        ("Start", vec![author.variable(start)]),
        ("Language", author.prose(&why::extent(snapshot, start))),
    ];
    if snapshot.model.language() != Language::Empty {
        rows.push(("Shortest", words::first_few(author)));
    }
    let form = |form: Form| {
        Piece::styled(form.name(), Style::Button).linked(Link::Transform { form: form.name() })
    };
    rows.push(("Transform", joined(Form::ALL.map(form), " ")));
    let rows = rows.into_iter().map(|(name, line)| vec![Piece::plain(name).into(), line.into()]);
    let table = Table { layout: Layout::Flowing, header: Vec::new(), rows: rows.collect() };
    Page::of(vec![Block::Table(table)])
}

pub(super) fn variables(author: Author, question: &Question) -> Page {
    let snapshot = author.snapshot;
    let mut all = Vec::from_iter(snapshot.grammar().named_variables());
    all.sort_by_key(|&variable| {
        let home = snapshot.home(variable);
        (!snapshot.is_defined(variable), home.is_empty(), home)
    });
    let (found, limit) = (question.filtered(snapshot, all), question.limit_or(ROWS));
    if found.is_empty() {
        return Page::of(vec![Block::remark("No variable has that in its name.")]);
    }
    let shown = &found[..found.len().min(limit)];
    // One set costs a walk of the grammar, and all of them together not much more than a few.
    let tabulate = || FirstFollow::new(&snapshot.model).tabulate(&mut author.budget()).ok();
    let tabulated = if shown.len() > FEW_ROWS { tabulate() } else { None };
    let sets = tabulated.as_ref().unwrap_or_else(|| snapshot.first_follow());
    let possibilities = Possibilities::new(snapshot.printer());
    let recursion = LeftRecursion::new(&snapshot.model);
    let most = if shown.len() > FEW_ROWS { SHORT_SET } else { usize::MAX };
    let row = |&variable: &Variable| {
        let first = Vec::from_iter(sets.first(variable).into_iter().map(Some));
        vec![
            author.variable(variable).into(),
            adjectives(&Facts::of(snapshot, variable), recursion.has(variable)).into(),
            set(&possibilities, &first, most),
            set(&possibilities, &sets.follow(variable), most),
        ]
    };
    let wanted = shown.iter().take_while(|_| !author.cancel.is_cancelled());
    let table = Table {
        layout: Layout::Flowing,
        header: header(&["Variable", "Facts", "FIRST", "FOLLOW"]),
        rows: wanted.map(row).collect(),
    };
    let legend = match most {
        SHORT_SET => "⊣ is the end of the input. Filter the variables to see long sets whole.",
        _ => "⊣ is the end of the input.",
    };
    let mut blocks = vec![Block::Table(table)];
    blocks.extend(Block::more(limit, found.len(), "variables"));
    blocks.push(Block::remark(legend));
    Page::of(blocks)
}

/// A variable that is not of use gets the one word that says why.
fn adjectives(facts: &Facts, is_left_recursive: bool) -> Line {
    let faults = [
        (facts.defined, "undefined"),
        (facts.productive, "unproductive"),
        (facts.reachable, "unreachable"),
        (facts.useful, "useless"),
    ];
    let fault = faults.into_iter().find(|(is_fine, _)| !is_fine);
    let pieces = [
        fault.map(|(_, word)| Piece::styled(word, Style::Doubtful)),
        facts.nullable.then(|| Piece::plain("nullable")),
        is_left_recursive.then(|| Piece::plain("left-recursive")),
        facts.productive.then(|| Piece::plain(facts.language.name())),
    ];
    joined(pieces.into_iter().flatten(), ", ")
}

fn set(possibilities: &Possibilities, members: &[Option<Terminal>], room: usize) -> Cell {
    let mut names = possibilities.names_or_end(members);
    // The end is worth seeing even where the set is cut short.
    let has_end = names.contains(&None);
    names.retain(Option::is_some);
    let lengths = names.iter().flatten().scan(0, |used, name| {
        *used += name.chars().count() + 1;
        Some(*used)
    });
    let most = lengths.take_while(|&used| used <= room).count() + 1;
    let terminals = names.iter().flatten().take(most).map(|name| match name.trim() {
        bare if bare.len() == name.len() => Piece::styled(name, Style::Terminal),
        _ => Piece::styled(&crate::syntax::print::quote(name), Style::Terminal),
    });
    let end = has_end.then(|| Piece::styled("⊣", Style::Code));
    let rest = (names.len() > most).then(|| format!("and {} more", names.len() - most));
    joined(terminals.chain(end).chain(rest.map(|rest| Piece::styled(&rest, Style::Faint))), " ")
        .into()
}
