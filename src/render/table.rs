//! A parsing table as a textbook prints it, and its automaton for Graphviz.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::dot::escaped;
use crate::analysis::classes::Class;
use crate::document::table::{Cell, Entry, Row, Table, Trace};
use crate::syntax::print::{columns, counted};

/// A grid that would be wider becomes a list.
const MAX_WIDTH: usize = 200;
const BAR: &str = "│";

pub(crate) fn text(table: &Table) -> String {
    let notes = table.notes.iter().map(|note| format!("\nnote: {note}"));
    let mut parts = vec![headline(table) + &String::from_iter(notes)];
    let numbered =
        table.rules.iter().zip(1..).map(|(rule, n)| vec![format!("r{n}"), rule.text.clone()]);
    let rules = || columns(&Vec::from_iter(numbered));
    if table.class != Class::Ll1 {
        parts.push(rules());
        parts.extend(table.rows.iter().map(item_set));
        parts.push(grid(table, marked).unwrap_or_else(|| listed(table)));
    } else if let Some(grid) = grid(table, marked) {
        parts.push(grid);
    } else if let Some(grid) = grid(table, by_number) {
        parts.extend([rules(), grid]);
    } else {
        parts.push(listed(table));
    }
    parts.push(conflicts(table));
    parts.extend(table.trace.as_ref().map(trace));
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n")
}

/// `SLR(1) table: 12 states, no conflict`
pub(crate) fn headline(table: &Table) -> String {
    let rows =
        counted(table.rows.len(), if table.class == Class::Ll1 { "variable" } else { "state" });
    let conflicts = match table.conflicts {
        0 => "no conflict".to_owned(),
        count => counted(count, "conflict"),
    };
    format!("{} table: {rows}, {conflicts}", table.class.name())
}

fn item_set(row: &Row) -> String {
    let lines = row.items.iter().enumerate().map(|(index, item)| {
        let name = if index == 0 { format!("I{}", row.name) } else { String::new() };
        vec![format!("{name:3}"), item.text.clone(), item.lookahead_set().unwrap_or_default()]
    });
    columns(&Vec::from_iter(lines))
}

/// `s4/r2`
fn joined(entries: &[Entry]) -> String {
    let gap = if matches!(entries, [Entry::Predict { .. }, ..]) { " / " } else { "/" };
    Vec::from_iter(entries.iter().map(Entry::to_string)).join(gap)
}

fn marked(cell: &Cell) -> String {
    let sign = if cell.is_conflict() { "!" } else { "" };
    format!("{sign}{}", joined(&cell.entries))
}

/// A cell of an LL(1) table, with numbers in place of its rules.
fn by_number(cell: &Cell) -> String {
    let numbered = |entry: &Entry| match *entry {
        Entry::Predict { rule, .. } => Entry::Reduce { rule },
        ref other => other.clone(),
    };
    marked(&Cell { symbol: String::new(), entries: cell.entries.iter().map(numbered).collect() })
}

/// `None` if it is too wide.
fn grid(table: &Table, show: fn(&Cell) -> String) -> Option<String> {
    let mut header = vec![String::new(), BAR.to_owned()];
    header.extend(table.terminals.iter().cloned());
    let gotos = header.len() + 1;
    if !table.variables.is_empty() {
        header.push(BAR.to_owned());
        header.extend(table.variables.iter().cloned());
    }
    if header.len() > MAX_WIDTH {
        return None;
    }
    let is_bar = |place: usize| place == 1 || place + 1 == gotos;
    let symbols = header.iter().enumerate().skip(1).filter(|&(place, _)| !is_bar(place));
    let places: FxHashMap<&str, usize> = symbols.map(|(place, name)| (&**name, place)).collect();
    let empty = (0..header.len()).map(|place| if is_bar(place) { BAR } else { "" }.to_owned());
    let mut lines = vec![header.clone()];
    for row in &table.rows {
        let mut line = Vec::from_iter(empty.clone());
        line[0].clone_from(&row.name);
        row.cells.iter().for_each(|cell| line[places[&*cell.symbol]] = show(cell));
        lines.push(line);
    }
    let width = |place: usize| 2 + lines.iter().map(|line| line[place].width()).max().unwrap_or(0);
    let widths = Vec::from_iter((0..header.len()).map(width));
    // `columns` does not line up what is wider than this.
    if widths.iter().sum::<usize>() > MAX_WIDTH || widths.iter().any(|&width| width > 60) {
        return None;
    }
    if table.variables.is_empty() {
        return Some(columns(&lines));
    }
    let [indent, actions]: [usize; 2] = [0..2, 2..gotos].map(|part| widths[part].iter().sum());
    let actions = actions - 1;
    Some(format!("{:indent$}{:actions$} GOTO\n{}", "", "ACTION", columns(&lines)))
}

/// A line for each cell that is not empty.
fn listed(table: &Table) -> String {
    let row = |row: &Row| {
        let lines = row.cells.iter().enumerate().map(|(index, cell)| {
            let name = if index == 0 { row.name.clone() } else { String::new() };
            vec![name, cell.symbol.clone(), marked(cell)]
        });
        columns(&Vec::from_iter(lines))
    };
    Vec::from_iter(table.rows.iter().map(row)).join("\n\n")
}

fn conflicts(table: &Table) -> String {
    const MAX_SHOWN: usize = 50;
    const MAX_ENTRIES: usize = 8;
    let spelt = |entry: &Entry| match *entry {
        Entry::Shift { state } => format!("shift {state}"),
        Entry::Accept => "accept".to_owned(),
        Entry::Reduce { rule } => format!("reduce {}", table.rules[rule - 1].text),
        Entry::Predict { rule, .. } => format!("predict {}", table.rules[rule - 1].text),
        Entry::Goto { .. } => entry.to_string(),
    };
    let noun = if table.class == Class::Ll1 { "" } else { "state " };
    let cells = table.rows.iter().flat_map(|row| row.cells.iter().map(move |cell| (row, cell)));
    let lines = cells.filter(|(_, cell)| cell.is_conflict()).take(MAX_SHOWN).map(|(row, cell)| {
        let mut entries = Vec::from_iter(cell.entries.iter().take(MAX_ENTRIES).map(spelt));
        entries.extend((cell.entries.len() > MAX_ENTRIES).then(|| "…".to_owned()));
        format!("! {noun}{} on {}: {}", row.name, cell.symbol, entries.join(", or "))
    });
    let mut lines = Vec::from_iter(lines);
    if table.conflicts > MAX_SHOWN {
        lines.push(format!("! and {} more", table.conflicts - MAX_SHOWN));
    }
    lines.join("\n")
}

fn trace(trace: &Trace) -> String {
    let mut lines = vec![["stack", "input", "action"].map(String::from)];
    for step in &trace.steps {
        let mut action = step.action.clone();
        if !step.conflict.is_empty() {
            action += &format!("  (! {})", joined(&step.conflict));
        }
        lines.push([step.stack.join(" "), step.input.join(" "), action]);
    }
    let [stacks, inputs] =
        [0, 1].map(|place| lines.iter().map(|line| line[place].width()).max().unwrap_or(0));
    // The input is flush right, so that each terminal keeps its column.
    let lines = lines.iter().map(|[stack, input, action]| {
        let gap = " ".repeat(2 + stacks + inputs - stack.width() - input.width());
        format!("{stack}{gap}{input}  {action}\n")
    });
    let is_at_conflict = trace.steps.last().is_some_and(|last| !last.conflict.is_empty());
    let verdict = match (trace.accepted, is_at_conflict) {
        (true, _) => "the word is accepted",
        (false, true) => "the word is rejected, whichever entry the parser takes",
        (false, false) => "the word is rejected",
    };
    String::from_iter(lines) + verdict
}

/// The automaton of an LR table; for LL(1), which rule each variable predicts. Conflicts are red.
pub(crate) fn dot(table: &Table) -> String {
    const RED: &str = ", color=red, penwidth=2";
    let mut dot = "digraph {\n  rankdir=LR\n  node [shape=box, fontname=monospace]\n".to_owned();
    for (number, row) in table.rows.iter().enumerate() {
        let conflicts = row.cells.iter().filter(|cell| cell.is_conflict());
        let mut lines = vec![row.name.clone()];
        if table.class != Class::Ll1 {
            lines[0].insert(0, 'I');
            lines.extend(row.items.iter().map(ToString::to_string));
            let conflict = |cell: &Cell| format!("! on {}: {}", cell.symbol, joined(&cell.entries));
            lines.extend(conflicts.clone().map(conflict));
        }
        let label = String::from_iter(lines.iter().map(|line| escaped(line) + "\\l"));
        let accepts = row.cells.iter().any(|cell| cell.entries.contains(&Entry::Accept));
        let border = if accepts { ", peripheries=2" } else { "" };
        let colour = if conflicts.count() > 0 { RED } else { "" };
        dot += &format!("  {number} [label=\"{label}\"{border}{colour}]\n");
        // The lookaheads that predict each rule.
        let mut predicted: BTreeMap<usize, Vec<&Cell>> = BTreeMap::new();
        for cell in &row.cells {
            for entry in &cell.entries {
                match *entry {
                    Entry::Shift { state } | Entry::Goto { state } => {
                        dot += &format!(
                            "  {number} -> {state} [label=\"{}\"]\n",
                            escaped(&cell.symbol)
                        );
                    }
                    Entry::Predict { rule, .. } => predicted.entry(rule).or_default().push(cell),
                    Entry::Accept | Entry::Reduce { .. } => {}
                }
            }
        }
        for (rule, cells) in predicted {
            let label = Vec::from_iter(cells.iter().map(|cell| escaped(&cell.symbol))).join(" ");
            let colour = if cells.iter().any(|cell| cell.is_conflict()) { RED } else { "" };
            let text = escaped(&table.rules[rule - 1].text);
            dot += &format!("  r{rule} [shape=plaintext, label=\"{text}\"]\n");
            dot += &format!("  {number} -> r{rule} [label=\"{label}\"{colour}]\n");
        }
    }
    dot + "}"
}
