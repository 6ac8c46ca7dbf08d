//! "Is this word derivable?", and keeping the answer as a sample.

use super::action::{Action, ActionKind, Effect};
use super::checked::reread;
use super::placing::add_check;
use crate::document::Snapshot;
use crate::document::trial::{Trial, typed_word};
use crate::formats::read_form;
use crate::grammar::Variable;
use crate::ide::navigation;
use crate::support::{Budget, Cancel};
use crate::syntax::names::unquote;
use crate::syntax::scan::Sample;
use crate::syntax::{Claim, Class, Edit, Span};

pub(crate) fn actions(snapshot: &Snapshot, selection: Span, cancel: &Cancel) -> Vec<Action> {
    let (grammar, outline) = (snapshot.grammar(), &snapshot.outline);
    let check = outline.check_at(selection.start).map(|index| &outline.checks[index]);
    let start = check.map_or(grammar.start(), |check| check.start);
    let whole_sample = check
        .filter(|it| selection.is_empty() || selection.contains(it.argument))
        .and_then(|check| match &check.claim {
            Claim::Sample { sample, .. } => Some(sample.clone()),
            _ => None,
        });
    let Some(sample) = whole_sample.clone().or_else(|| selected_word(snapshot, selection)) else {
        return Vec::new();
    };
    let start_name = (start != grammar.start()).then(|| grammar.name(start).to_owned());
    let is_form = sample.parts().count() > 1 || sample.has_names();
    let word = if is_form { sample.quoted() } else { sample.text().to_owned() };
    let verdict = Effect::Verdict { word, start: start_name, is_form };
    let mut actions = vec![Action::new("Is this word derivable?", ActionKind::Question, verdict)];
    let mut budget = Budget::new(Budget::DIRECTIVE / 10).cancelled_by(cancel);
    if whole_sample.is_none()
        && let Some((keyword, edit)) = keep_word(snapshot, start, &sample, &mut budget)
    {
        let title = format!("Keep this word as `{keyword}`");
        actions.push(Action::new(title, ActionKind::Question, Effect::Edits(vec![edit])));
    }
    actions
}

/// The directive that holds of the word, and the edit that adds it.
pub(crate) fn keep_word(
    snapshot: &Snapshot,
    start: Variable,
    sample: &Sample,
    budget: &mut Budget,
) -> Option<(&'static str, Edit)> {
    let grammar = snapshot.grammar();
    let trial = Trial::run(snapshot, start, sample, budget).ok()?;
    let keyword = if trial.rejection.is_none() { "%accept" } else { "%reject" };
    let from =
        if start == grammar.start() { String::new() } else { format!("({})", grammar.name(start)) };
    let edit = add_check(snapshot, &format!("{keyword}{from} {}", sample.quoted()));
    let after = reread(snapshot, std::slice::from_ref(&edit)).ok()?;
    let adds_the_sample =
        after.grammar() == grammar && after.outline.checks.len() > snapshot.outline.checks.len();
    adds_the_sample.then_some((keyword, edit))
}

fn selected_word(snapshot: &Snapshot, selection: Span) -> Option<Sample> {
    let text = snapshot.text();
    if selection.is_empty() {
        let in_comment =
            navigation::quoted_in_comment(snapshot, selection.start).map(|(_, sample)| sample);
        let terminal = || {
            let mut lexemes = snapshot.source.lexemes(selection).into_iter();
            let literal = lexemes
                .find(|lexeme| lexeme.class == Class::Literal && lexeme.span.touches(selection))?
                .span;
            // Only its reader knows what a backslash in it means.
            let mention = snapshot
                .outline
                .mentions_in(literal)
                .first()
                .filter(|mention| mention.span == literal);
            Some(Sample::of_text(match mention {
                Some(mention) => snapshot.grammar().name(mention.symbol).into(),
                None => unquote(literal.of(text), |_, _| ()),
            }))
        };
        return in_comment.or_else(terminal);
    }
    // Symbols of a rule are a sentential form.
    if let Some(span) = super::extract::selected_symbols(snapshot, selection) {
        let mut sample = Sample::default();
        for mention in snapshot.outline.mentions_in(span) {
            let name = snapshot.grammar().name(mention.symbol);
            match mention.symbol.terminal().filter(|&it| !snapshot.grammar().is_token(it)) {
                Some(_) => sample.push_text(name),
                None => sample.push_symbol(name, mention.symbol),
            }
        }
        return Some(sample);
    }
    let selected = selection.of(text).trim();
    let is_one_text = |form: &Sample| form.parts().count() == 1 && !form.has_names();
    let quoted = read_form(selected, snapshot.grammar()).ok().filter(is_one_text);
    Some(quoted.unwrap_or_else(|| typed_word(snapshot, selected.to_owned())))
}
