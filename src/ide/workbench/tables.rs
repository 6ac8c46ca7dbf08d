//! An LL(1) or LR table with its conflicts and its items, and the trace of a word.

use rustc_hash::{FxHashMap, FxHashSet};

use super::author::Author;
use super::page::{self, Block, Layout, Line, Mood, Page, Piece, Style, header, joined};
use super::question::Question;
use super::word::given_or_chosen;
use crate::analysis::classes::Class;
use crate::document::table::{Cell, Entry, LastTable, Row, Table, Trace};
use crate::document::trial::shown;
use crate::render;
use crate::syntax::print::code;
use crate::syntax::scan::Sample;

const ROWS: usize = 60;
/// A table with more columns in use is a list of its cells.
const MAX_COLUMNS: usize = 80;
/// Of one row in such a list, and of one state's items or one item's lookaheads, unless few rows are shown.
const MAX_LISTED: usize = 12;
const FEW_ROWS: usize = 5;
/// Of the stack and of the input, in one step of a trace.
const MAX_SYMBOLS: usize = 24;

struct Shown<'a> {
    author: Author<'a>,
    table: &'a Table,
    /// The cells that the trace looks at.
    visited: FxHashSet<(usize, &'a str)>,
    /// The indices of the rows that are shown.
    rows: Vec<usize>,
    limit: usize,
}

pub(super) fn table(author: Author, question: &Question, last: &LastTable) -> Result<Page, String> {
    let snapshot = author.snapshot;
    let key = question.parser.as_deref().unwrap_or(Class::Ll1.key());
    let class = Class::ALL.into_iter().find(|class| class.key() == key);
    let class = class.ok_or_else(|| format!("there is no table {}", code(key)))?;
    let (sample, chosen) = given_or_chosen(author, question, snapshot.grammar().start())?;
    let budget = author.budget().beside(Table::STEPS);
    let mut untraced = None;
    let mut page = match last.get(snapshot, class, &budget) {
        Ok(made) => {
            let trace = made.trace(snapshot, &sample, &budget);
            untraced = trace.as_ref().err().copied();
            about(author, &made.table, trace.ok().as_ref(), question, &sample)
        }
        Err(cause) => Page::of(vec![Block::Verdict {
            mood: Mood::Unknown,
            line: author.prose(&format!("Undecided: {cause}")),
        }]),
    };
    page.word = chosen;
    Ok(page.with("Trace", Vec::from_iter(untraced.map(|cause| Block::remark(&cause.to_string())))))
}

fn about(
    author: Author,
    table: &Table,
    trace: Option<&Trace>,
    question: &Question,
    sample: &Sample,
) -> Page {
    let steps = trace.iter().flat_map(|trace| &trace.steps);
    let visited =
        steps.filter_map(|step| step.cell.as_ref()).map(|(row, column)| (*row, &**column));
    let visited = FxHashSet::from_iter(visited);
    let (mut rows, limit) = (matching(table, question.filter.trim()), question.limit_or(ROWS));
    let found = rows.len();
    // Of a long table, the rows that the trace goes through are those to see.
    let on_trace = FxHashSet::from_iter(visited.iter().map(|&(row, _)| row));
    rows.sort_by_key(|row| !on_trace.contains(row));
    rows.truncate(limit);
    rows.sort_unstable();

    let mood = if table.conflicts == 0 { Mood::Yes } else { Mood::No };
    let mut lead =
        vec![Block::Verdict { mood, line: author.prose(&render::table::headline(table)) }];
    lead.extend(table.notes.iter().map(|note| Block::remark(&format!("Note that {note}."))));
    let shown = Shown { author, table, visited, rows, limit };
    let mut cells = shown.cells();
    cells.extend(Block::more(limit, found, "rows"));
    Page::of(lead)
        .with("Table", cells)
        .with("Conflicts", shown.conflicts())
        .with("Trace", trace.map_or(Vec::new(), |trace| shown.trace(trace, sample)))
        .with("Rules", shown.rules())
        .with("States", shown.states())
}

/// A number names a state. Other text is looked for in the name of a row and in its first item.
fn matching(table: &Table, filter: &str) -> Vec<usize> {
    let wanted = filter.to_lowercase();
    let has = |text: &str| text.to_lowercase().contains(&wanted);
    let is_match = |row: &Row| match row.items.first() {
        Some(_) if filter.parse::<usize>().is_ok() => row.name == filter,
        Some(item) => has(&item.text),
        None => has(&row.name),
    };
    (0..table.rows.len()).filter(|&index| is_match(&table.rows[index])).collect()
}

fn plain_table(layout: Layout, header: Vec<Line>, rows: Vec<Vec<page::Cell>>) -> Block {
    Block::Table(page::Table { layout, header, rows })
}

/// At most `most` of them, and then how many more there are.
fn clipped(mut lines: Vec<Line>, most: usize) -> page::Cell {
    if lines.len() > most.saturating_add(1) {
        let rest = format!("and {} more", lines.len() - most);
        lines.splice(most.., [vec![Piece::styled(&rest, Style::Faint)]]);
    }
    page::Cell { lines, mood: None }
}

impl Shown<'_> {
    fn most_listed(&self) -> usize {
        if self.rows.len() <= FEW_ROWS { usize::MAX } else { MAX_LISTED }
    }

    /// `piece` as a link to the rule with this number, from 1.
    fn at_rule(&self, number: usize, piece: Piece) -> Piece {
        let written = self.table.rules[number - 1].written;
        Piece { link: written.and_then(|rule| self.author.rule(rule).link), ..piece }
    }

    fn row_name(&self, row: &Row) -> Piece {
        let variable = self.author.snapshot.grammar().find_variable(&row.name);
        match variable.filter(|_| row.items.is_empty()) {
            Some(variable) => self.author.variable(variable),
            None => Piece::styled(&row.name, Style::Code),
        }
    }

    fn entries(&self, row: usize, cell: &Cell) -> Vec<Piece> {
        let style =
            if self.visited.contains(&(row, &*cell.symbol)) { Style::Good } else { Style::Code };
        let piece = |entry: &Entry| {
            let piece = Piece::styled(&entry.to_string(), style);
            match *entry {
                Entry::Predict { rule, .. } | Entry::Reduce { rule } => self.at_rule(rule, piece),
                _ => piece,
            }
        };
        cell.entries.iter().map(piece).collect()
    }

    fn cells(&self) -> Vec<Block> {
        let Table { terminals, variables, rows, .. } = self.table;
        if self.rows.is_empty() {
            return vec![Block::remark("No row has that in it.")];
        }
        let all = terminals.iter().map(|name| (name, Style::Terminal));
        let mut columns =
            Vec::from_iter(all.chain(variables.iter().map(|name| (name, Style::Variable))));
        if self.rows.len() < rows.len() {
            let cells = self.rows.iter().flat_map(|&row| &rows[row].cells);
            let used = FxHashSet::from_iter(cells.map(|cell| &cell.symbol));
            columns.retain(|(name, _)| used.contains(name));
        }
        let mut blocks =
            vec![if columns.len() > MAX_COLUMNS { self.list() } else { self.grid(&columns) }];
        if self.table.class != Class::Ll1 {
            blocks.push(Block::remark("s4 shifts and goes to state 4, and r2 reduces by rule 2."));
        }
        blocks
    }

    fn grid(&self, columns: &[(&String, Style)]) -> Block {
        let places = FxHashMap::from_iter(columns.iter().map(|&(name, _)| name).zip(1..));
        let row = |&index: &usize| {
            let row = &self.table.rows[index];
            let mut line = vec![self.row_name(row).into()];
            line.resize_with(1 + columns.len(), page::Cell::default);
            for cell in &row.cells {
                let lines =
                    self.entries(index, cell).into_iter().map(|piece| vec![piece]).collect();
                let mood = cell.is_conflict().then_some(Mood::No);
                line[places[&cell.symbol]] =
                    page::Cell { mood, ..clipped(lines, self.most_listed()) };
            }
            line
        };
        let names = columns.iter().map(|&(name, style)| vec![Piece::styled(name, style)]);
        let header = std::iter::once(Line::new()).chain(names).collect();
        plain_table(Layout::Grid, header, self.rows.iter().map(row).collect())
    }

    /// A line for each cell. Those of the trace and the conflicts come first.
    fn list(&self) -> Block {
        let row = |&index: &usize| {
            let row = &self.table.rows[index];
            let mut cells = Vec::from_iter(&row.cells);
            cells.sort_by_key(|cell| {
                (!self.visited.contains(&(index, &*cell.symbol)), !cell.is_conflict())
            });
            let line = |cell: &Cell| {
                let style = if cell.is_conflict() { Style::Bad } else { Style::Terminal };
                let lead = vec![Piece::styled(&cell.symbol, style), Piece::plain("  ")];
                [lead, joined(self.entries(index, cell).into_iter().take(MAX_LISTED), " / ")]
                    .concat()
            };
            vec![
                self.row_name(row).into(),
                clipped(cells.into_iter().map(line).collect(), self.most_listed()),
            ]
        };
        plain_table(Layout::Grid, Vec::new(), self.rows.iter().map(row).collect())
    }

    fn conflicts(&self) -> Vec<Block> {
        let spelt = |entry: &Entry| match *entry {
            Entry::Predict { rule, .. } | Entry::Reduce { rule } => {
                let verb = if self.table.class == Class::Ll1 { "predict " } else { "reduce " };
                let text = Piece::styled(&self.table.rules[rule - 1].text, Style::Quotation);
                vec![Piece::plain(verb), self.at_rule(rule, text)]
            }
            Entry::Shift { state } => vec![Piece::plain(&format!("shift {state}"))],
            Entry::Accept => vec![Piece::plain("accept")],
            Entry::Goto { state } => vec![Piece::plain(&format!("go to {state}"))],
        };
        let item = |(row, cell): (&Row, &Cell)| {
            let noun = if self.table.class == Class::Ll1 { "" } else { "State " };
            let on = [
                Piece::plain(" on "),
                Piece::styled(&cell.symbol, Style::Quotation),
                Piece::plain(": "),
            ];
            let mut choices = Vec::from_iter(cell.entries.iter().take(MAX_LISTED).map(spelt));
            choices.extend((cell.entries.len() > MAX_LISTED).then(|| vec![Piece::plain("…")]));
            [
                vec![Piece::plain(noun), self.row_name(row)],
                on.into(),
                choices.join(&Piece::plain(", or ")),
            ]
            .concat()
        };
        let cells =
            self.table.rows.iter().flat_map(|row| row.cells.iter().map(move |cell| (row, cell)));
        let items =
            Vec::from_iter(cells.filter(|(_, cell)| cell.is_conflict()).take(self.limit).map(item));
        let list = (!items.is_empty()).then_some(Block::List { items });
        list.into_iter().chain(Block::more(self.limit, self.table.conflicts, "conflicts")).collect()
    }

    fn trace(&self, trace: &Trace, sample: &Sample) -> Vec<Block> {
        let (mood, outcome) =
            if trace.accepted { (Mood::Yes, "accepted") } else { (Mood::No, "rejected") };
        let line = self.author.prose(&format!("{} is {outcome}", shown(sample)));
        let rows = trace.steps.iter().take(self.limit).map(|step| {
            // The top of the stack and the next of the input are what the parser looks at.
            let hidden = step.stack.len().saturating_sub(MAX_SYMBOLS);
            let stack =
                [if hidden > 0 { "… " } else { "" }, &step.stack[hidden..].join(" ")].concat();
            let next = step.input[..step.input.len().min(MAX_SYMBOLS)].join(" ");
            let input = next + if step.input.len() > MAX_SYMBOLS { " …" } else { "" };
            let mood = (!step.conflict.is_empty()).then_some(Mood::Doubt);
            let action = page::Cell { mood, ..Piece::plain(&step.action).into() };
            vec![
                Piece::styled(&stack, Style::Code).into(),
                Piece::styled(&input, Style::Terminal).into(),
                action,
            ]
        });
        let steps =
            plain_table(Layout::Grid, header(&["Stack", "Input", "Action"]), rows.collect());
        let mut blocks = vec![Block::Verdict { mood, line }, steps];
        blocks.extend(Block::more(self.limit, trace.steps.len(), "steps"));
        if trace.steps.iter().any(|step| !step.conflict.is_empty()) {
            blocks.push(Block::remark(
                "At a step with ! the table has a conflict, and does not say what to do.",
            ));
        }
        blocks
    }

    /// Those that the rows which are shown reduce by.
    fn rules(&self) -> Vec<Block> {
        let cells = self.rows.iter().flat_map(|&row| &self.table.rows[row].cells);
        let reduced = cells.flat_map(|cell| &cell.entries).filter_map(|entry| match *entry {
            Entry::Reduce { rule } => Some(rule),
            _ => None,
        });
        let line = |number: usize| {
            let text = Piece::styled(&self.table.rules[number - 1].text, Style::Code);
            vec![Piece::styled(&format!("r{number:<4}"), Style::Faint), self.at_rule(number, text)]
        };
        let lines =
            Vec::from_iter(std::collections::BTreeSet::from_iter(reduced).into_iter().map(line));
        Vec::from_iter((!lines.is_empty()).then_some(Block::Listing { lines }))
    }

    fn states(&self) -> Vec<Block> {
        let most = self.most_listed();
        let states =
            self.rows.iter().map(|&row| &self.table.rows[row]).filter(|row| !row.items.is_empty());
        let rows = Vec::from_iter(states.map(|row| {
            let lines = row.items.iter().map(|item| {
                let shown = item.lookaheads[..item.lookaheads.len().min(most)].join(", ");
                let rest = if item.lookaheads.len() > most { ", …" } else { "" };
                let set = if shown.is_empty() { shown } else { format!("  {{{shown}{rest}}}") };
                let lookaheads = Piece::styled(&set, Style::Terminal);
                vec![Piece::styled(&item.text, Style::Code), lookaheads]
            });
            vec![self.row_name(row).into(), clipped(lines.collect(), most)]
        }));
        Vec::from_iter((!rows.is_empty()).then(|| plain_table(Layout::Grid, Vec::new(), rows)))
    }
}
