//! A saturated automaton as a file that can be read again, and for Graphviz.

use std::collections::BTreeMap;

use super::dot::escaped;
use crate::document::Snapshot;
use crate::document::pre::{Arrow, Saturated, Transition};
use crate::formats::automaton::word;
use crate::syntax::print::{Printer, columns};

pub(crate) fn text(snapshot: &Snapshot, saturated: &Saturated) -> String {
    let row = |transition: &Transition| {
        let Arrow { from, symbol, to, .. } = transition.arrow;
        let symbol = Printer::quoted(snapshot.grammar()).symbol(symbol);
        let mut row = vec![format!("{}, {symbol} -> {}", word(from.name), word(to.name))];
        if transition.added {
            row.push(format!("# added {}", reason(snapshot, transition).unwrap_or_default()));
        }
        row
    };
    let variable = snapshot.name(snapshot.grammar().start());
    let verdict = if saturated.has_start_variable { "derives a" } else { "derives no" };
    let finals = Vec::from_iter(saturated.finals.iter().map(|state| word(state.name)));
    format!(
        "# {variable} {verdict} form that the automaton accepts\n%start {}\n%final {}\n{}",
        word(saturated.start.name),
        finals.join(" "),
        columns(&Vec::from_iter(saturated.transitions.iter().map(row)))
    )
}

/// `by A → B C, along q0 -B-> q1 -C-> q2`
fn reason(snapshot: &Snapshot, transition: &Transition) -> Option<String> {
    let reason = transition.reason.as_ref()?;
    let mut text = format!("by {}", reason.rule);
    if !reason.path.is_empty() {
        text.extend([", along ", transition.arrow.from.name]);
    }
    for hop in &reason.path {
        text += &format!(" -{}-> {}", snapshot.printer().symbol(hop.symbol), hop.to.name);
    }
    Some(text)
}

/// Added transitions are dashed. Those between the same states share one edge.
pub(crate) fn dot(snapshot: &Snapshot, saturated: &Saturated) -> String {
    let mut dot = "digraph {\n  rankdir=LR\n  start [shape=point]\n  start -> 0\n".to_owned();
    for state in &saturated.states {
        let shape = if state.is_final { "doublecircle" } else { "circle" };
        dot += &format!("  {} [shape={shape}, label=\"{}\"]\n", state.number, escaped(state.name));
    }
    let mut edges: BTreeMap<_, Vec<&Transition>> = BTreeMap::new();
    for transition @ Transition { arrow, added, .. } in &saturated.transitions {
        edges.entry((arrow.from.number, arrow.to.number, *added)).or_default().push(transition);
    }
    let label = |transition: &&Transition| match reason(snapshot, transition) {
        Some(reason) => escaped(&format!("{} {reason}", transition.arrow.name)),
        None => escaped(&transition.arrow.name),
    };
    for ((from, to, is_added), transitions) in edges {
        let gap = if transitions[0].reason.is_some() { "\\n" } else { ", " };
        let labels = Vec::from_iter(transitions.iter().map(label)).join(gap);
        let style = if is_added { ", style=dashed, color=blue, fontcolor=blue" } else { "" };
        dot += &format!("  {from} -> {to} [label=\"{labels}\"{style}]\n");
    }
    dot + "}"
}
