//! `prestar pre`

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::{Value, json};

use super::input::File;
use super::output::{Answer, Failure, Output};
use crate::analysis::predecessors::{Arrow, Entry, predecessors};
use crate::automata::Automaton;
use crate::document::Snapshot;
use crate::formats::automaton::word;
use crate::support::Budget;
use crate::syntax::print::{columns, visible};

/// Saturate an automaton: it then accepts every sentential form that derives one of its words
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("language").args(["pattern", "automaton"]).required(true))]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    /// A pattern, which may name variables, such as '"a" S .*'
    pattern: Option<String>,
    /// A finite automaton: %start, %final, and lines such as q0, "a" -> q1
    #[arg(long, value_name = "PATH")]
    automaton: Option<PathBuf>,
    /// Give the reason for each added transition
    #[arg(long)]
    steps: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Dot,
}

struct Saturated<'a> {
    snapshot: &'a Snapshot,
    automaton: Automaton,
    states: Vec<String>,
    entries: Vec<Entry>,
    with_steps: bool,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let file = File::load(&arguments.file)?;
    let (snapshot, mut budget) = (&file.snapshot, Budget::new(Budget::COMMAND));
    let (automaton, states) = match &arguments.automaton {
        Some(path) => file.automaton(path).map(|it| (it.automaton, it.state_names))?,
        None => {
            let pattern = file.pattern(&arguments.pattern.unwrap_or_default(), true)?;
            let automaton = pattern.to_automaton(snapshot.grammar(), &mut budget)?;
            let states = (0..automaton.states()).map(|state| format!("q{state}")).collect();
            (automaton, states)
        }
    };
    let entries = predecessors(&snapshot.model, &automaton, arguments.steps, &mut budget)?;
    let saturated = Saturated { snapshot, automaton, states, entries, with_steps: arguments.steps };
    output.line(match arguments.format {
        Format::Text => saturated.text(),
        Format::Json => saturated.json().to_string(),
        Format::Dot => saturated.dot(),
    });
    Ok(Answer::Yes)
}

impl Saturated<'_> {
    fn state(&self, state: u32) -> &str {
        &self.states[state as usize]
    }

    fn finals(&self) -> Vec<&str> {
        self.automaton.finals().map(|state| self.state(state)).collect()
    }

    /// `by A → B C, along q0 -B-> q1 -C-> q2`
    fn reason(&self, entry: &Entry) -> Option<String> {
        let (rule, printer) = (entry.rule.filter(|_| self.with_steps)?, self.snapshot.printer());
        let hops = entry
            .path
            .iter()
            .map(|hop| format!(" -{}-> {}", printer.symbol(hop.symbol), self.state(hop.to)));
        let path = if entry.path.is_empty() {
            String::new()
        } else {
            format!(", along {}{}", self.state(entry.arrow.from), String::from_iter(hops))
        };
        Some(format!("by {}{path}", printer.rule(rule)))
    }

    fn text(&self) -> String {
        let row = |entry: &Entry| {
            let Arrow { from, symbol, to } = entry.arrow;
            let remark =
                entry.rule.map(|_| format!("# added {}", self.reason(entry).unwrap_or_default()));
            let symbol =
                crate::syntax::print::Printer::quoted(self.snapshot.grammar()).symbol(symbol);
            vec![
                format!("{}, {symbol} -> {}", word(self.state(from)), word(self.state(to))),
                remark.unwrap_or_default(),
            ]
        };
        let (start, name) =
            (self.snapshot.grammar().start(), self.snapshot.name(self.snapshot.grammar().start()));
        let is_goal = |Entry { arrow, .. }: &Entry| {
            arrow.from == 0
                && arrow.symbol == start.into()
                && self.automaton.is_final[arrow.to as usize]
        };
        let verdict = if self.entries.iter().any(is_goal) { "derives a" } else { "derives no" };
        let rows = columns(&Vec::from_iter(self.entries.iter().map(row)));
        format!(
            "# {name} {verdict} form that the automaton accepts\n%start {}\n%final {}\n{rows}",
            word(self.state(0)),
            Vec::from_iter(self.finals().into_iter().map(word)).join(" ")
        )
    }

    fn json(&self) -> Value {
        let grammar = self.snapshot.grammar();
        let arrow = |&Arrow { from, symbol, to }: &Arrow| json!({"from": self.state(from), "symbol": grammar.name(symbol), "to": self.state(to)});
        let transition = |entry: &Entry| {
            let mut fields = arrow(&entry.arrow);
            fields["added"] = entry.rule.is_some().into();
            if let Some(rule) = entry.rule.filter(|_| self.with_steps) {
                fields["reason"] = json!({"rule": self.snapshot.printer().rule(rule), "path": Vec::from_iter(entry.path.iter().map(arrow))});
            }
            fields
        };
        json!({"start": self.state(0), "finals": self.finals(), "transitions": Vec::from_iter(self.entries.iter().map(transition))})
    }

    /// Added transitions are dashed. Those between the same states share one edge.
    fn dot(&self) -> String {
        let escaped = |text: &str| {
            visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
        };
        let mut lines = vec![
            "digraph {".to_owned(),
            "  rankdir=LR".to_owned(),
            "  start [shape=point]".to_owned(),
            "  start -> 0".to_owned(),
        ];
        for (state, name) in self.states.iter().enumerate() {
            let shape = if self.automaton.is_final[state] { "doublecircle" } else { "circle" };
            lines.push(format!("  {state} [shape={shape}, label=\"{}\"]", escaped(name)));
        }
        let mut edges: BTreeMap<_, Vec<String>> = BTreeMap::new();
        for entry in &self.entries {
            let Arrow { from, symbol, to } = entry.arrow;
            let label = [Some(self.snapshot.grammar().name(symbol).to_owned()), self.reason(entry)];
            edges
                .entry((from, to, entry.rule.is_some()))
                .or_default()
                .push(escaped(&Vec::from_iter(label.into_iter().flatten()).join(" ")));
        }
        for ((from, to, is_added), labels) in edges {
            let style = if is_added { ", style=dashed, color=blue, fontcolor=blue" } else { "" };
            lines.push(format!(
                "  {from} -> {to} [label=\"{}\"{style}]",
                labels.join(if self.with_steps && is_added { "\\n" } else { ", " })
            ));
        }
        lines.join("\n") + "\n}"
    }
}
