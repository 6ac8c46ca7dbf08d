//! Every diagnostic of a file. `docs/diagnostics.md` explains each, and `explain` prints from it.
//!
//! One mistake gives one loud message: what merely follows from a reported fault is a hint that
//! points to it.

mod claims;
mod cyclic;
mod duplicate;
mod language;
mod no_rules;
mod nullable;
mod shadowed;
mod undefined;
mod unproductive;
mod unreachable;
mod useless;

pub(crate) use claims::{has_failure, silenced_failures};
pub(crate) use no_rules::no_rules;

use rustc_hash::FxHashMap;

use super::Snapshot;
use crate::analysis::Causes;
use crate::grammar::Variable;
use crate::syntax::encoding::Encoding;
use crate::syntax::{Change, Code, Diagnostic, Severity, Span};

/// The most diagnostics of one file that an editor gets.
pub(crate) const MAX_PUBLISHED: usize = 1000;

struct Context<'a> {
    snapshot: &'a Snapshot,
    causes: Causes,
    /// The variables that may have rules in text that could not be read, with that error's place.
    unfinished: FxHashMap<Variable, Span>,
    first_syntax_error: Option<Span>,
    found: Vec<Diagnostic>,
}

/// In the order of the text. Samples and assertions count as far as their outcomes are known.
pub(crate) fn diagnostics(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let outline = &snapshot.outline;
    if outline.is_blank {
        return outline.problems.clone();
    }
    let unfinished: FxHashMap<Variable, Span> = outline.unfinished.iter().copied().collect();
    let mut context = Context {
        snapshot,
        causes: Causes::new(&snapshot.model, |variable| unfinished.contains_key(&variable)),
        unfinished,
        first_syntax_error: outline.fatal_problem().map(|problem| problem.span),
        found: outline.problems.clone(),
    };
    quieten_habits(&mut context.found);
    undefined::check(&mut context);
    unproductive::check(&mut context);
    unreachable::check(&mut context);
    useless::check(&mut context);
    language::check(&mut context);
    cyclic::check(&mut context);
    duplicate::check(&mut context);
    nullable::check(&mut context);
    shadowed::check(&mut context);
    claims::check(&mut context);
    // First, so that nothing drops to a hint because of what is not shown.
    context.found.retain(|diagnostic| !outline.silences(diagnostic));
    quieten_after_stray_quotes(&mut context);
    let mut found = context.found;
    found.sort_by_key(|diagnostic| (diagnostic.span.start, diagnostic.severity, diagnostic.code));
    found
}

/// Keeps the [`MAX_PUBLISHED`] most severe, and says so in the last.
pub(crate) fn cap(found: &mut Vec<Diagnostic>) {
    if found.len() > MAX_PUBLISHED {
        found.sort_by_key(|diagnostic| diagnostic.severity);
        let hidden = found.len() - MAX_PUBLISHED;
        found.truncate(MAX_PUBLISHED);
        found[MAX_PUBLISHED - 1].message +=
            &format!(" ({hidden} more diagnostics are not shown; `prestar check` lists all)");
    }
}

/// The warning for a file whose charset is a guess, if the guess matters outside comments.
pub(crate) fn legacy_encoding(snapshot: &Snapshot, encoding: Encoding) -> Option<Diagnostic> {
    if !encoding.is_legacy() {
        return None;
    }
    let mut places = snapshot
        .outline
        .mentions
        .iter()
        .map(|it| it.span)
        .chain(snapshot.outline.checks.iter().map(|it| it.argument))
        .chain(first_accent_in_automaton(snapshot))
        .chain(
            snapshot
                .outline
                .fatal_problem()
                .filter(|it| !it.span.is_empty())
                .map(|it| it.span.lines(snapshot.text())),
        );
    let span = places.find(|span| !span.of(snapshot.text()).is_ascii())?;
    let text = crate::syntax::print::code(span.of(snapshot.text()));
    let message = format!(
        "the file has bytes that are not UTF-8; read as Windows-1252, they leave {text}; save it as UTF-8 to be sure"
    );
    let problem = Diagnostic::new(Code::LegacyEncoding, span, message);
    (!snapshot.outline.silences(&problem)).then_some(problem)
}

/// An automaton's states and symbols have no mentions. A misread `ε` is one of them.
fn first_accent_in_automaton(snapshot: &Snapshot) -> Option<Span> {
    let automaton = snapshot.outline.origin.pushdown.as_ref()?;
    let inputs = automaton.inputs.iter().map(|input| &input.name);
    let names = automaton.states.iter().chain(&automaton.stack_symbols).chain(inputs);
    let accent = names.flat_map(|name| name.chars()).find(|letter| !letter.is_ascii())?;
    snapshot.text().find(accent).map(|at| Span::new(at, at + accent.len_utf8()))
}

/// The section of the manual on one code, without its heading.
pub(crate) fn explanation(code: Code) -> &'static str {
    let manual = include_str!("../../../docs/diagnostics.md");
    let section = manual.split("\n## ").find_map(|section| section.strip_prefix(code.name()));
    section.unwrap_or_default().trim()
}

/// The same syntax error over and over is one habit of the author's, and gets one loud message.
fn quieten_habits(found: &mut [Diagnostic]) {
    const TIMES: usize = 4;
    let mut habits: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    for (index, error) in found.iter().enumerate().filter(|(_, it)| it.code == Code::SyntaxError) {
        if let Some((_, what)) = error.message.rsplit_once(", found ") {
            habits.entry(what.to_owned()).or_default().push(index);
        }
    }
    for places in habits.into_values().filter(|places| places.len() >= TIMES) {
        let first = found[places[0]].span;
        for &index in &places[1..] {
            found[index] = found[index].clone().caused_by(first, "the same as here");
        }
        found[places[0]].message += &format!(" (and {} times more)", places.len() - 1);
    }
}

/// One quoted terminal in a file without quotes makes every other terminal an error.
fn quieten_after_stray_quotes(context: &mut Context) {
    let is_stray = |it: &&Diagnostic| {
        it.code == Code::UnclearNotation
            && it.fixes.iter().any(|fix| matches!(fix.change, Change::Declare(_)))
    };
    let is_quoted = !context.snapshot.outline.notation().is_bare();
    let Some(cause) = context.found.iter().find(is_stray).filter(|_| is_quoted).map(|it| it.span)
    else {
        return;
    };
    // One error stays, since `check` must not pass a file that cannot be read as it stands.
    let kept = context.found.iter().position(|it| it.severity == Severity::Error);
    for (index, other) in context.found.iter_mut().enumerate() {
        if other.severity <= Severity::Warning && other.span != cause && Some(index) != kept {
            *other = other.clone().caused_by(cause, "these quotes changed the notation");
        }
    }
}

impl<'a> Context<'a> {
    /// The named variables that have rules.
    fn defined(&self) -> impl Iterator<Item = Variable> + use<'a> {
        let snapshot = self.snapshot;
        snapshot.grammar().named_variables().filter(move |&variable| snapshot.is_defined(variable))
    }

    fn at_head(&self, code: Code, variable: Variable, message: String) -> Diagnostic {
        Diagnostic::new(code, self.snapshot.home(variable), message).about(variable)
    }

    fn is_allowed(&self, code: Code, subject: Option<Variable>) -> bool {
        self.snapshot.outline.is_allowed(code, subject)
    }

    /// Points `diagnostic` to the unproductive variable `fault`.
    fn blame(&self, diagnostic: Diagnostic, fault: Variable) -> Diagnostic {
        match self.unfinished.get(&fault) {
            Some(&error) => diagnostic.caused_by(error, "this syntax error is the cause"),
            None => {
                let what =
                    if self.snapshot.is_defined(fault) { "derives no word" } else { "has no rule" };
                diagnostic.caused_by(
                    self.snapshot.home(fault),
                    format!("{} {what}", self.snapshot.name(fault)),
                )
            }
        }
    }

    /// Makes `diagnostic` a hint if the file has a syntax error, which may be all that is wrong.
    fn unless_unfinished(&self, diagnostic: Diagnostic) -> Diagnostic {
        match self.first_syntax_error {
            Some(error) => diagnostic.caused_by(error, "this syntax error may be the cause"),
            None => diagnostic,
        }
    }

    /// The names that a reported slip was probably meant to be, with the place of the slip.
    fn intended_names(&self) -> FxHashMap<&str, Span> {
        let slips = self
            .found
            .iter()
            .filter(|it| matches!(it.code, Code::UndefinedVariable | Code::ProbableTypo));
        let intended = slips.filter_map(|slip| match &slip.fixes.first()?.change {
            Change::Replace(span, name) => Some((name.as_str(), *span)),
            _ => None,
        });
        intended.collect()
    }
}
