//! `%assert cnf` and `%assert gnf`.

use super::Snapshot;
use super::outcome::Outcome;
use crate::analysis::normal_forms::{Flaw, NormalForm, flaws};
use crate::grammar::Rule;
use crate::syntax::print::{code, counted};

pub(super) fn assert(snapshot: &Snapshot, form: NormalForm) -> Outcome {
    let name = match form {
        NormalForm::Chomsky => "Chomsky normal form",
        NormalForm::Greibach => "Greibach normal form",
    };
    let found = flaws(snapshot.grammar(), form);
    let Some(&first) = found.first() else {
        return Outcome::new(true, format!("proved: the grammar is in {name}"), "proved");
    };
    let count = counted(found.len(), "alternative");
    let message = format!("the grammar is not in {name} ({count}): {}", describe(snapshot, first));
    let blamed = found.iter().take(Outcome::MAX_BLAMED);
    let rules =
        blamed.map(|&each| (each.0, format!("not in {name}: {}", describe(snapshot, each))));
    Outcome { rules: rules.collect(), ..Outcome::new(false, message, format!("{count} to change")) }
}

fn describe(snapshot: &Snapshot, (rule, flaw): (Rule, Flaw)) -> String {
    let why = match flaw {
        Flaw::Ebnf => "has EBNF",
        Flaw::Empty => "is empty, which only the start variable may be",
        Flaw::EmptyAndUsed => "is empty, though the start variable occurs in a body",
        Flaw::Unit => "is a single variable",
        Flaw::TooLong => "has more than two symbols",
        Flaw::TerminalInPair => "has a terminal that does not stand alone",
        Flaw::VariableFirst => "begins with a variable",
        Flaw::LaterTerminal => "has a terminal after its first symbol",
    };
    format!("{} {why}", code(&snapshot.printer().rule(rule)))
}
