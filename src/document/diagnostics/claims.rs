//! `sample-failed`, `assertion-failed`, `ambiguous-sample`, `overlapping-terminals` and `undecided`.

use rustc_hash::FxHashSet;

use super::context::Context;
use crate::document::outcome::{Outcome, Status};
use crate::document::{Snapshot, outcomes};
use crate::grammar::Variable;
use crate::syntax::{Check, Claim, Code, Diagnostic, Mistake, Severity, Span};

/// Whether a sample or an assertion is known to fail, however that is shown.
pub(crate) fn has_failure(snapshot: &Snapshot) -> bool {
    outcomes::known(snapshot).any(|(_, outcome)| outcome.status == Status::Failed)
}

/// The failures that `%allow` hides. They fail `check` all the same, and it has to say why.
pub(crate) fn silenced_failures(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let failed = outcomes::known(snapshot).filter(|(_, outcome)| outcome.status == Status::Failed);
    let problems = failed.filter_map(|(check, outcome)| {
        let message = format!("{} (`%allow` does not make it pass)", outcome.message);
        Some(Diagnostic::new(code_of(check, outcome)?, check.span, message).about(check.start))
    });
    problems.filter(|problem| snapshot.outline.silences(problem)).collect()
}

fn code_of(check: &Check, outcome: &Outcome) -> Option<Code> {
    match (outcome.status, &check.claim) {
        (Status::Undecided, _) => Some(Code::Undecided),
        (Status::Failed, Claim::Sample { .. }) => Some(Code::SampleFailed),
        (Status::Failed, _) => Some(Code::AssertionFailed),
        (Status::Passed, _) if outcome.is_ambiguous => Some(Code::AmbiguousSample),
        (Status::Passed, _) => outcome.caveat.as_ref().map(|caveat| caveat.code),
    }
}

/// The unproductive variables that an error tells of. Only they can excuse a failed sample.
fn loud_faults(context: &Context) -> FxHashSet<Variable> {
    let errors = context.found.iter().filter(|problem| {
        problem.severity == Severity::Error && !context.snapshot.outline.silences(problem)
    });
    let faults = errors.filter_map(|error| context.causes.blocked_by(error.subject?));
    faults.chain(context.unfinished.keys().copied()).collect()
}

pub(super) fn check(context: &mut Context) {
    let (snapshot, loud_faults) = (context.snapshot, loud_faults(context));
    for (check, outcome) in outcomes::known(snapshot) {
        let Some(code) = code_of(check, outcome) else { continue };
        let mut problem =
            Diagnostic::new(code, check.span, outcome.message.clone()).about(check.start);
        // Two claims can fail in the same words, and each is a failure of its own.
        problem.mistake = Mistake::Single;
        problem.help = outcome.help.as_deref().map(Box::from);
        if let Some(failure) = outcome.failure {
            problem = problem.with_related(
                place_in_file(check, failure, snapshot.text()),
                "no word can go on here",
            );
        }
        for (rule, message) in &outcome.rules {
            let span = snapshot.outline.rule_span(*rule);
            problem = problem.with_related(span, message);
            let at_rule = Diagnostic::new(code, span, message).about(check.start);
            context.found.push(at_rule.caused_by(check.span, "so this assertion fails"));
        }
        context.found.push(
            match context.causes.blocked_by(check.start).filter(|_| outcome.failure.is_some()) {
                Some(fault) if loud_faults.contains(&fault) => context.blame(problem, fault),
                Some(fault) => {
                    Diagnostic { severity: code.severity(), ..context.blame(problem, fault) }
                }
                None => context.unless_unfinished(problem),
            },
        );
    }
}

fn place_in_file(check: &Check, in_sample: Span, text: &str) -> Span {
    let Claim::Sample { places, .. } = &check.claim else { return check.argument };
    let place = |offset: u32| {
        let before = &places[..places.partition_point(|&(here, _)| here <= offset)];
        let mut place = before
            .last()
            .map_or(check.argument.start, |&(here, there)| there + offset - here)
            .min(check.argument.end);
        while !text.is_char_boundary(place as usize) {
            place -= 1;
        }
        place
    };
    let start = place(in_sample.start);
    Span { start, end: place(in_sample.end).max(start) }
}
