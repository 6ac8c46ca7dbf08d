//! Code actions: quick fixes, refactorings, and "Is this word derivable?".

mod action;
mod checked;
mod extract;
mod inline;
mod meaning;
mod placing;
mod quick_fixes;
mod removal;
mod rewrite;
mod transformation;
mod words;
mod writer;

use crate::analysis::transform::Form;
use crate::document::Snapshot;
use crate::support::Cancel;
use crate::syntax::{Diagnostic, Reading, Role, Span};

pub(crate) use action::{Action, ActionKind, Effect};
pub(crate) use checked::checked;
pub(crate) use rewrite::Rewrite;
pub(crate) use words::keep_word;

/// The actions for a selection. `diagnostics` are those of the file.
pub(crate) fn actions(
    snapshot: &Snapshot,
    diagnostics: &[Diagnostic],
    selection: Span,
    cancel: &Cancel,
) -> Vec<Action> {
    const MAX_DIAGNOSTICS: usize = 20;
    let mut found = Vec::new();
    for diagnostic in
        diagnostics.iter().filter(|it| it.span.touches(selection)).take(MAX_DIAGNOSTICS)
    {
        let fixes = quick_fixes::for_diagnostic(snapshot, diagnostic, cancel).into_iter();
        found.extend(fixes.map(|(title, effect)| Action {
            fixes: Some(diagnostic.clone()),
            ..Action::new(title, ActionKind::QuickFix, effect)
        }));
    }
    // Several diagnostics can offer the same sweep.
    let mut titles = rustc_hash::FxHashSet::default();
    found.retain(|action| {
        !matches!(action.effect, Effect::Rewrite(_)) || titles.insert(action.title.clone())
    });
    if snapshot.outline.is_blank {
        return found;
    }
    found.extend(words::actions(snapshot, selection, cancel));
    if snapshot.outline.fatal_problem().is_some() || !snapshot.source.can_rewrite_rules() {
        return found;
    }
    let rewrite = |title: String, kind, rewrite| Action::new(title, kind, Effect::Rewrite(rewrite));
    let mention =
        snapshot.outline.mention_at(selection.start).filter(|it| it.span.contains(selection));
    if let Some(variable) =
        mention.and_then(|it| it.symbol.variable()).filter(|&it| inline::is_possible(snapshot, it))
    {
        found.push(rewrite(
            format!("Inline {}", snapshot.name(variable)),
            ActionKind::Inline,
            Rewrite::Inline(variable.index()),
        ));
    }
    if let Some(span) = extract::selected_symbols(snapshot, selection) {
        found.push(rewrite(
            "Extract into a new variable".to_owned(),
            ActionKind::Extract,
            Rewrite::Extract(span.start, span.end),
        ));
    }
    if snapshot.outline.notation().is_bare()
        && snapshot.outline.definition_at(selection.start).is_some()
    {
        found.push(rewrite(
            "Rewrite the file in `quoted` notation".to_owned(),
            ActionKind::Rewrite,
            Rewrite::Requote(Reading::Literal),
        ));
    }
    if mention.is_some_and(|it| it.role == Role::Head && it.symbol.variable().is_some()) {
        found.extend(Form::ALL.map(|form| {
            rewrite(
                form.title().to_owned(),
                ActionKind::Rewrite,
                Rewrite::Transform(form.name().to_owned()),
            )
        }));
    }
    found
}
