//! `unproductive-variable`: a variable that derives no word.

use super::Context;
use crate::document::summary::why_unproductive;
use crate::syntax::{Code, Severity};

pub(crate) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    for variable in context.defined() {
        let Some(fault) = context.causes.blocked_by(variable) else { continue };
        let is_unfinished = context.unfinished.contains_key(&fault);
        let why = if is_unfinished {
            "a rule that it needs is unfinished".to_owned()
        } else {
            why_unproductive(snapshot, &context.causes, variable)
        };
        let mut problem = context.at_head(
            Code::UnproductiveVariable,
            variable,
            format!("{} derives no word: {why}", snapshot.name(variable)),
        );
        if fault != variable || is_unfinished {
            problem = context.blame(problem, fault);
        } else if variable == snapshot.grammar().start()
            && !context.is_allowed(Code::EmptyLanguage, Some(variable))
        {
            // `empty-language` says the same at the same place.
            problem.severity = Severity::Hint;
        }
        context.found.push(problem);
    }
}
