//! `unreachable-variable`: a variable that no entry point leads to.

use super::Context;
use crate::syntax::{Code, Diagnostic};

pub(crate) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    let (grammar, start) = (snapshot.grammar(), snapshot.grammar().start());
    let intended = context.intended_names();
    let from = if grammar.entries().len() == 1 {
        snapshot.name(start)
    } else {
        "any entry point".to_owned()
    };
    let unreachable = context.defined().filter_map(|variable| {
        let top = context.causes.stranded_by(variable)?;
        let why = match top == variable {
            true => "no rule in use names it".to_owned(),
            false => format!("it is used only under {}, which is unreachable", snapshot.name(top)),
        };
        let message = format!("{} cannot be reached from {from}: {why}", snapshot.name(variable));
        let problem = context.at_head(Code::UnreachableVariable, variable, message);
        Some(match intended.get(grammar.name(variable)) {
            _ if top != variable => problem
                .caused_by(snapshot.home(top), format!("{} is unreachable", snapshot.name(top))),
            Some(&slip) => problem.caused_by(slip, "this may be meant to name it"),
            None if !snapshot.is_defined(start) => context.blame(problem, start),
            None => context.unless_unfinished(problem),
        })
    });
    let unreachable: Vec<Diagnostic> = unreachable.collect();
    context.found.extend(unreachable);
}
