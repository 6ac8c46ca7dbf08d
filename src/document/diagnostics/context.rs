//! What the checks of one file share: its causes of trouble, and what has been found so far.

use rustc_hash::FxHashMap;

use crate::analysis::Causes;
use crate::document::Snapshot;
use crate::grammar::Variable;
use crate::syntax::{Change, Code, Diagnostic, Span};

pub(super) struct Context<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) causes: &'a Causes,
    /// The variables that may have rules in text that could not be read, with that error's place.
    pub(super) unfinished: FxHashMap<Variable, Span>,
    pub(super) first_syntax_error: Option<Span>,
    /// The variables whose alternatives may have run into one at a reported `/`, with its place.
    pub(super) run_together: FxHashMap<Variable, Span>,
    pub(super) found: Vec<Diagnostic>,
}

impl<'a> Context<'a> {
    /// Begins with what the reader has found.
    pub(super) fn new(snapshot: &'a Snapshot) -> Self {
        let outline = &snapshot.outline;
        let unfinished: FxHashMap<Variable, Span> = outline.unfinished.iter().copied().collect();
        Self {
            snapshot,
            causes: snapshot.causes(),
            unfinished,
            first_syntax_error: outline.fatal_problem().map(|problem| problem.span),
            run_together: FxHashMap::default(),
            found: outline.problems.clone(),
        }
    }

    /// The named variables that have rules.
    pub(super) fn defined(&self) -> impl Iterator<Item = Variable> + use<'a> {
        let snapshot = self.snapshot;
        snapshot.grammar().named_variables().filter(move |&variable| snapshot.is_defined(variable))
    }

    pub(super) fn at_head(&self, code: Code, variable: Variable, message: String) -> Diagnostic {
        Diagnostic::new(code, self.snapshot.home(variable), message).about(variable)
    }

    pub(super) fn is_allowed(&self, code: Code, subject: Option<Variable>) -> bool {
        self.snapshot.outline.is_allowed(code, subject)
    }

    /// Points `diagnostic` to the unproductive variable `fault`.
    pub(super) fn blame(&self, diagnostic: Diagnostic, fault: Variable) -> Diagnostic {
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
    pub(super) fn unless_unfinished(&self, diagnostic: Diagnostic) -> Diagnostic {
        match self.first_syntax_error {
            Some(error) => diagnostic.caused_by(error, "this syntax error may be the cause"),
            None => diagnostic,
        }
    }

    /// Makes `diagnostic` a hint if the base case that `fault` lacks may stand behind a `/`.
    pub(super) fn unless_run_together(
        &self,
        diagnostic: Diagnostic,
        fault: Variable,
    ) -> Diagnostic {
        match self.run_together.get(&fault) {
            Some(&slash) => diagnostic.caused_by(slash, "this `/` may be the cause"),
            None => diagnostic,
        }
    }

    /// The names that a reported slip was probably meant to be, with the place of the slip.
    pub(super) fn intended_names(&self) -> FxHashMap<&str, Span> {
        let slips = self
            .found
            .iter()
            .filter(|slip| matches!(slip.code, Code::UndefinedVariable | Code::ProbableTypo));
        let intended = slips.filter_map(|slip| match &slip.fixes.first()?.change {
            Change::Replace(span, name) => Some((name.as_str(), *span)),
            _ => None,
        });
        intended.collect()
    }
}
