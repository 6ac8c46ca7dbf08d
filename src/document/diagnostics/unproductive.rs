//! `unproductive-variable`: a variable that derives no word.

use super::context::Context;
use crate::document::summary::why_unproductive;
use crate::grammar::Variable;
use crate::syntax::{Code, Severity};

pub(super) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    for variable in context.defined() {
        let Some(fault) = context.causes.blocked_by(variable) else { continue };
        let is_unfinished = context.unfinished.contains_key(&fault);
        let why = if is_unfinished {
            "a rule that it needs is unfinished".to_owned()
        } else {
            why_unproductive(snapshot, context.causes, variable)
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
        if fault == variable && !is_unfinished {
            problem = problem.with_help(base_case(context, variable));
            problem = context.unless_run_together(problem, variable);
        }
        context.found.push(problem);
    }
}

/// The remedy for a variable whose own recursion never ends.
pub(super) fn base_case(context: &Context, fault: Variable) -> String {
    format!("give {} an alternative that ends the recursion", context.snapshot.name(fault))
}
