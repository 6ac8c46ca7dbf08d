//! `prestar info`

use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::classes::Membership;
use super::input::File;
use super::output::{Answer, Failure, Format, Output};
use crate::analysis::{FirstFollow, Language, Witness};
use crate::automata::Pushdown;
use crate::document::{Snapshot, summary};
use crate::grammar::{Terminal, Variable};
use crate::support::Budget;
use crate::syntax::print::{columns, counted, list};

/// Show the facts of a grammar and of each variable
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    /// Also say whether the grammar is LL(1) and LALR(1), and show its conflicts
    #[arg(long)]
    classes: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

struct Info<'a> {
    snapshot: &'a Snapshot,
    sets: FirstFollow,
    shortest: Vec<Option<Witness>>,
    classes: Vec<Membership<'a>>,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let file = File::load(&arguments.file)?;
    let (snapshot, model) = (&file.snapshot, &file.snapshot.model);
    // Shortest words can be exponential, and all of them together quadratic.
    let limit = (2_000_000 / model.grammar.variables().len()).clamp(summary::WITNESS_LIMIT, 10_000);
    let sets = FirstFollow::new(model).tabulate(&mut Budget::new(Budget::COMMAND))?;
    let shortest = model.facts.shortest_words(&model.grammar, limit);
    let classes =
        if arguments.classes { Membership::of_each_class(snapshot).into() } else { Vec::new() };
    let info = Info { snapshot, sets, shortest, classes };
    match arguments.format {
        Format::Json => output.line(info.json()),
        Format::Text => {
            output.line(format_args!("{}\n\n{}", columns(&info.overview()), columns(&info.table())))
        }
    }
    Ok(if info.classes.iter().all(Membership::is_decided) {
        Answer::Yes
    } else {
        Answer::Incomplete
    })
}

impl Info<'_> {
    /// The number of alternatives as written.
    fn rules(&self) -> usize {
        let grammar = self.snapshot.grammar();
        grammar.named_variables().map(|variable| grammar.rules_of(variable).len()).sum()
    }

    fn json(&self) -> Value {
        let (snapshot, grammar) = (self.snapshot, self.snapshot.grammar());
        let variables = grammar
            .named_variables()
            .map(|it| (grammar.name(it).to_owned(), self.variable_json(it)));
        let mut info = json!({
            "notation": snapshot.outline.notation().name(),
            "scan": snapshot.scan_mode.name(),
            "start": grammar.name(grammar.start()),
            "rules": self.rules(),
            "terminals": grammar.names(&Vec::from_iter(grammar.terminals())),
            "language": snapshot.model.language().name(),
        });
        if let Some(automaton) = &snapshot.outline.origin.pushdown {
            info["acceptance"] = automaton.acceptance.name().into();
            info["deterministic"] = automaton.is_deterministic().into();
            info["popping_static"] = automaton.is_popping_static().into();
        }
        self.classes.iter().for_each(|class| class.add_to(&mut info));
        info["variables"] = Map::from_iter(variables).into();
        info
    }

    fn variable_json(&self, variable: Variable) -> Value {
        let (model, grammar) = (&self.snapshot.model, self.snapshot.grammar());
        let shortest = self.shortest[variable.index()].as_ref();
        let mut fields = json!({
            "productive": model.facts.is_productive(variable),
            "reachable": model.facts.is_reachable(variable),
            "useful": model.facts.is_useful(variable),
            "nullable": model.facts.is_nullable(variable),
            "finite": model.language_of(variable) != Language::Infinite,
            "shortest": shortest.map(|word| grammar.names(&word.terminals)),
            "first": grammar.names(&self.sets.first(variable)),
            "follow": Vec::from_iter(self.sets.follow(variable).into_iter().map(|it| it.map(|it| grammar.name(it)))),
        });
        if let Some(word) = shortest.filter(|word| !word.is_whole()) {
            fields["shortest_length"] = word.length.to_string().into();
        }
        fields
    }

    fn overview(&self) -> Vec<Vec<String>> {
        let (snapshot, grammar) = (self.snapshot, self.snapshot.grammar());
        let start = grammar.start();
        let how = if snapshot.outline.origin.is_notation_inferred { " (inferred)" } else { "" };
        let size = [
            counted(self.rules(), "rule"),
            counted(grammar.named_variables().count(), "variable"),
            counted(grammar.terminals().len(), "terminal"),
        ];
        let mut rows = vec![
            ("notation", format!("{}{how}", snapshot.outline.notation().name())),
            ("scan", snapshot.scan_mode.name().to_owned()),
            ("start", grammar.name(start).to_owned()),
            ("size", size.join(", ")),
            (
                "terminals",
                list(
                    grammar.terminals().map(|it| crate::syntax::print::code(grammar.name(it))),
                    40,
                    "and",
                ),
            ),
            ("language", summary::language(snapshot, start).replacen("the language is ", "", 1)),
        ];
        rows.extend(
            snapshot
                .model
                .facts
                .is_productive(start)
                .then(|| ("words", summary::word_list(snapshot, start, 5))),
        );
        if let Some(automaton) = &snapshot.outline.origin.pushdown {
            // An automaton has no notation, and the other rows are about the grammar made of it.
            rows.splice(..1, automaton_rows(automaton));
        }
        let rows = rows.into_iter().map(|(key, value)| vec![key.to_owned(), value]);
        rows.chain(self.classes.iter().flat_map(Membership::rows)).collect()
    }

    fn table(&self) -> Vec<Vec<String>> {
        const MAX_SHOWN: usize = 8;
        let (model, grammar) = (&self.snapshot.model, self.snapshot.grammar());
        let name = |terminal: Terminal| grammar.name(terminal).to_owned();
        let set = |members: Vec<Option<Terminal>>| {
            let shown = members.iter().take(MAX_SHOWN).map(|it| it.map_or("⊣".to_owned(), name));
            Vec::from_iter(
                shown.chain((members.len() > MAX_SHOWN).then(|| format!("… ({})", members.len()))),
            )
            .join(" ")
        };
        let row = |variable: Variable| {
            let facts = [
                (!self.snapshot.is_defined(variable), "undefined"),
                (
                    self.snapshot.is_defined(variable) && !model.facts.is_productive(variable),
                    "unproductive",
                ),
                (!model.facts.is_reachable(variable), "unreachable"),
                (!model.facts.is_useful(variable), "useless"),
                (model.facts.is_nullable(variable), "nullable"),
                (model.facts.is_productive(variable), model.language_of(variable).name()),
            ];
            vec![
                grammar.name(variable).to_owned(),
                Vec::from_iter(facts.into_iter().filter(|fact| fact.0).map(|fact| fact.1))
                    .join(", "),
                self.shortest[variable.index()]
                    .as_ref()
                    .map_or(String::new(), |word| summary::witness(self.snapshot, word)),
                set(self.sets.first(variable).into_iter().map(Some).collect()),
                set(self.sets.follow(variable)),
            ]
        };
        let header = ["variable", "facts", "shortest", "FIRST", "FOLLOW (⊣ is the end)"]
            .map(String::from)
            .into();
        std::iter::once(header).chain(grammar.named_variables().map(row)).collect()
    }
}

fn automaton_rows(automaton: &Pushdown) -> [(&'static str, String); 4] {
    let answer = |is_so| if is_so { "yes" } else { "no" }.to_owned();
    let size = [counted(automaton.states.len(), "state"), counted(automaton.moves.len(), "move")];
    [
        ("automaton", size.join(", ")),
        ("accepts by", automaton.acceptance.name().to_owned()),
        ("deterministic", answer(automaton.is_deterministic())),
        ("popping static", answer(automaton.is_popping_static())),
    ]
}
