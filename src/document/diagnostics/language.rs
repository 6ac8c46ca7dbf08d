//! `empty-language`, `finite-language` and `infinite-language`, at the start variable.

use super::context::Context;
use super::unproductive::base_case;
use crate::analysis::Language;
use crate::document::summary;
use crate::syntax::{Claim, Code, Property, Severity};

pub(super) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    let start = snapshot.grammar().start();
    let Some(fault) = context.causes.blocked_by(start) else {
        // The language of half a grammar is nothing to tell of.
        if context.first_syntax_error.is_none() {
            let code = if snapshot.model.language() == Language::Finite {
                Code::FiniteLanguage
            } else {
                Code::InfiniteLanguage
            };
            context.found.push(context.at_head(code, start, summary::language(snapshot, start)));
        }
        return;
    };
    let is_unfinished = context.unfinished.contains_key(&fault);
    let why = if is_unfinished {
        "a rule that it needs is unfinished".to_owned()
    } else if let Some(automaton) = &snapshot.outline.origin.pushdown {
        format!("no run of the automaton accepts by {}", automaton.acceptance.name())
    } else {
        summary::why_unproductive(snapshot, context.causes, start)
    };
    let mut problem =
        context.at_head(Code::EmptyLanguage, start, format!("the language is empty: {why}"));
    if is_unfinished
        || (!snapshot.is_defined(fault)
            && !context.is_allowed(Code::UndefinedVariable, Some(fault)))
    {
        problem = context.blame(problem, fault);
    } else if snapshot
        .outline
        .checks
        .iter()
        .any(|check| matches!(check.claim, Claim::Property(Property::Empty)))
    {
        problem.severity = Severity::Hint;
    } else if fault != start {
        problem = problem.with_related(
            snapshot.home(fault),
            format!("{} derives no word", snapshot.name(fault)),
        );
    }
    problem = context.unless_run_together(problem, fault);
    if problem.is_loud() && snapshot.is_defined(fault) && snapshot.outline.origin.pushdown.is_none()
    {
        problem = problem.with_help(base_case(context, fault));
    }
    context.found.push(problem);
}
