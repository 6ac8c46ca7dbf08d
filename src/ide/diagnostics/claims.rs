//! `sample-failed`, `assertion-failed`, `ambiguous-sample` and `undecided`.

use super::Context;
use crate::ide::checks::Status;
use crate::ide::outcomes;
use crate::syntax::{Check, Claim, Code, Diagnostic, Span};

pub(crate) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    for (check, outcome) in outcomes::known(snapshot) {
        let code = match (outcome.status, &check.claim) {
            (Status::Undecided, _) => Code::Undecided,
            (Status::Failed, Claim::Sample { .. }) => Code::SampleFailed,
            (Status::Failed, _) => Code::AssertionFailed,
            (Status::Passed, _) if outcome.is_ambiguous => Code::AmbiguousSample,
            (Status::Passed, _) => continue,
        };
        let mut problem =
            Diagnostic::new(code, check.span, outcome.message.clone()).about(check.start);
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
                Some(fault) => context.blame(problem, fault),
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
