//! What `prestar info --classes` adds.

use serde_json::{Value, json};

use crate::analysis::classes::{Class, Conflict};
use crate::document::checks::{Outcome, Status};
use crate::document::{Snapshot, classes};
use crate::support::Budget;

pub(crate) struct Membership<'a> {
    snapshot: &'a Snapshot,
    class: Class,
    outcome: Outcome,
    conflicts: Vec<Conflict>,
}

impl<'a> Membership<'a> {
    pub(crate) fn of_each_class(snapshot: &'a Snapshot) -> [Self; 2] {
        [Class::Ll1, Class::Lalr1].map(|class| {
            let (outcome, conflicts) =
                classes::classify(snapshot, class, &mut Budget::new(Budget::COMMAND))
                    .unwrap_or_else(|cause| (Outcome::undecided(cause.to_string()), Vec::new()));
            Self { snapshot, class, outcome, conflicts }
        })
    }

    pub(crate) fn is_decided(&self) -> bool {
        self.outcome.status != Status::Undecided
    }

    pub(crate) fn add_to(&self, info: &mut Value) {
        let (grammar, printer) = (self.snapshot.grammar(), self.snapshot.printer());
        let key = if self.class == Class::Ll1 { "ll1" } else { "lalr1" };
        let conflict = |conflict: &Conflict| {
            json!({
                "kind": conflict.choice.name(),
                "rules": conflict.rules.map(|rule| printer.rule(rule)),
                "input": grammar.names(&conflict.input.terminals),
                "lookahead": conflict.lookahead.map(|terminal| grammar.name(terminal)),
            })
        };
        info[key] = json!(self.is_decided().then_some(self.outcome.status == Status::Passed));
        info["conflicts"][key] = self.conflicts.iter().map(conflict).collect();
    }

    /// The verdict, and below it the first conflicts.
    pub(crate) fn rows(&self) -> Vec<Vec<String>> {
        const MAX_SHOWN: usize = 10;
        let verdict = match self.outcome.status {
            Status::Passed => "yes".to_owned(),
            Status::Undecided => format!("undecided: {}", self.outcome.message),
            Status::Failed if self.conflicts.is_empty() => format!("no: {}", self.outcome.message),
            Status::Failed => format!("no, with {}", self.outcome.brief),
        };
        let shown = self.conflicts.iter().take(MAX_SHOWN);
        let lines = shown.map(|conflict| classes::describe(self.snapshot, conflict));
        let lines = lines.chain((self.conflicts.len() > MAX_SHOWN).then(|| "…".to_owned()));
        std::iter::once(vec![self.class.name().to_owned(), verdict])
            .chain(lines.map(|line| vec![String::new(), format!("- {line}")]))
            .collect()
    }
}
