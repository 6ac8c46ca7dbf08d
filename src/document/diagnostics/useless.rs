//! `useless-variable` and `useless-alternative`: sound in themselves, but in no derivation of a word.
//!
//! Both always go back to an unproductive variable. They are warnings only where `%allow` hides
//! that fault, since nothing else then tells of what it costs.

use super::context::Context;
use crate::grammar::{Rule, Variable};
use crate::syntax::print::code;
use crate::syntax::{Code, Diagnostic};

pub(super) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    let (grammar, facts) = (snapshot.grammar(), &snapshot.model.facts);
    let fault_of = |context: &Context, rule: Rule| context.causes.rule_blocked_by(grammar, rule);
    for variable in context.defined().filter(|&head| facts.is_productive(head)) {
        let Some((rule, fault)) = context
            .causes
            .wasted_by(variable)
            .and_then(|rule| Some((rule, fault_of(context, rule)?)))
        else {
            continue;
        };
        let (name, rule) = (snapshot.name(variable), code(&snapshot.printer().rule(rule)));
        let message = format!(
            "{name} is in no derivation of a word: it is reached only through dead alternatives such as {rule}, which needs {}",
            snapshot.name(fault)
        );
        report(context, context.at_head(Code::UselessVariable, variable, message), fault);
    }
    for rule in grammar
        .rules()
        .filter(|&rule| !facts.is_productive_rule(rule) && facts.is_needed(grammar.head(rule)))
        .filter(|&rule| grammar.derived(grammar.head(rule)).is_none())
    {
        let Some(fault) = fault_of(context, rule) else { continue };
        let what = if snapshot.is_defined(fault) { "derives no word" } else { "has no rule" };
        let message = format!(
            "this alternative derives no word: it needs {}, which {what}",
            snapshot.name(fault)
        );
        let problem =
            Diagnostic::new(Code::UselessAlternative, snapshot.outline.rule_span(rule), message);
        report(context, problem.about(grammar.owner(grammar.head(rule))), fault);
    }
}

fn report(context: &mut Context, problem: Diagnostic, fault: Variable) {
    let code = if context.snapshot.is_defined(fault) {
        Code::UnproductiveVariable
    } else {
        Code::UndefinedVariable
    };
    let is_hidden =
        context.is_allowed(code, Some(fault)) && !context.unfinished.contains_key(&fault);
    context.found.push(if is_hidden { problem } else { context.blame(problem, fault) });
}
