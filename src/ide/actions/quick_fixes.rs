//! The fixes for each diagnostic.

use super::checked::{checked, reread};
use super::meaning::Lens;
use super::placing::{add_rule, declare, in_directive, start_names};
use super::{Effect, Rewrite};
use crate::analysis::transform::Form;
use crate::document::Snapshot;
use crate::document::trial::{Trial, shown};
use crate::grammar::Variable;
use crate::support::{Budget, Cancel};
use crate::syntax::names::{is_epsilon_word, without_angles};
use crate::syntax::print::{code, quote};
use crate::syntax::{Change, Check, Claim, Code, Diagnostic, Edit, Span};

type Fixes = Vec<(String, Effect)>;

fn edit(title: String, edit: Edit) -> (String, Effect) {
    (title, Effect::Edits(vec![edit]))
}

pub(crate) fn for_diagnostic(
    snapshot: &Snapshot,
    diagnostic: &Diagnostic,
    cancel: &Cancel,
) -> Fixes {
    let own = diagnostic.fixes.iter().map(|fix| match &fix.change {
        Change::Replace(span, text) => edit(fix.title.clone(), Edit::new(*span, text)),
        Change::Edits(edits) => (fix.title.clone(), Effect::Edits(edits.clone())),
        Change::Declare(line) => edit(fix.title.clone(), declare(snapshot, line)),
        Change::Requote(reading) => {
            (fix.title.clone(), Effect::Rewrite(Rewrite::Requote(*reading)))
        }
    });
    let mut fixes: Fixes = own.collect();
    let can_rewrite =
        snapshot.outline.fatal_problem().is_none() && snapshot.source.can_rewrite_rules();
    match (diagnostic.code, diagnostic.subject) {
        (Code::UndefinedVariable, Some(variable)) => {
            fixes.extend(define(snapshot, variable, diagnostic.span))
        }
        (
            Code::UnreachableVariable | Code::UnproductiveVariable | Code::UselessVariable,
            Some(variable),
        ) => {
            if diagnostic.code == Code::UnreachableVariable
                && !snapshot.outline.notation().is_for_a_model()
            {
                fixes.push(edit(
                    format!("Make {} an entry point", snapshot.name(variable)),
                    add_entry(snapshot, variable),
                ));
                fixes.push(edit(
                    format!("Make {} the start variable", snapshot.name(variable)),
                    set_start(snapshot, variable),
                ));
            }
            if can_rewrite && snapshot.model.facts.is_productive(snapshot.grammar().start()) {
                fixes.push((
                    format!("Remove {}", snapshot.name(variable)),
                    Effect::Rewrite(Rewrite::RemoveVariable(variable.index())),
                ));
                fixes.push(remove_all());
            }
        }
        (Code::UselessAlternative | Code::DuplicateAlternative, _) if can_rewrite => {
            let Span { start, end } = diagnostic.span;
            fixes.push((
                "Remove this alternative".to_owned(),
                Effect::Rewrite(Rewrite::RemoveAlternative(start, end)),
            ));
            fixes.extend((diagnostic.code == Code::UselessAlternative).then(remove_all));
        }
        // Only left recursion is about a variable.
        (Code::NotPortable, Some(_)) if can_rewrite => {
            let form = Form::NoLeftRecursion;
            fixes.push((
                form.title().to_owned(),
                Effect::Rewrite(Rewrite::Transform(form.name().to_owned())),
            ));
        }
        (Code::SampleFailed, _) => {
            let check = snapshot
                .outline
                .check_at(diagnostic.span.start)
                .map(|index| &snapshot.outline.checks[index]);
            fixes.extend(check.into_iter().flat_map(|check| mend_sample(snapshot, check, cancel)));
        }
        _ => {}
    }
    // These have no variable of their own, or are true of every grammar that has them.
    let is_fact = matches!(
        diagnostic.code,
        Code::NullableVariable
            | Code::FiniteLanguage
            | Code::InfiniteLanguage
            | Code::ImplicitToken
    );
    // `check` fails for these whatever is allowed.
    let is_outcome = matches!(diagnostic.code, Code::SampleFailed | Code::AssertionFailed);
    if !diagnostic.code.is_fatal() && !is_outcome {
        let subject = diagnostic
            .subject
            .filter(|_| !is_fact)
            .map(|it| format!(" {}", in_directive(snapshot.grammar().name(it))));
        let line = format!("%allow {}{}", diagnostic.code.name(), subject.unwrap_or_default());
        fixes.push(edit(format!("Silence it with {}", code(&line)), declare(snapshot, &line)));
    }
    let check = |(title, effect)| match effect {
        Effect::Edits(edits) => {
            Some((title, Effect::Edits(confined(snapshot, diagnostic, edits)?)))
        }
        other => Some((title, other)),
    };
    fixes.into_iter().filter_map(check).collect()
}

/// The edits of a fix, if they change no rule but those that they are about.
fn confined(snapshot: &Snapshot, fixed: &Diagnostic, edits: Vec<Edit>) -> Option<Vec<Edit>> {
    if fixed.code.is_fatal() {
        return Some(edits);
    }
    // These may respell or reread the whole file.
    if matches!(fixed.code, Code::UnclearNotation | Code::NotPortable) {
        return reread(snapshot, &edits).is_ok().then_some(edits);
    }
    let (grammar, outline) = (snapshot.grammar(), &snapshot.outline);
    let undefined = fixed.subject.filter(|_| fixed.code == Code::UndefinedVariable);
    let replaced = edits.iter().filter(|edit| !edit.span.is_empty());
    let edited = replaced.filter_map(|edit| Some(outline.definition_at(edit.span.start)?.head));
    let ignored = Vec::from_iter(edited.chain(undefined).map(|variable| grammar.name(variable)));
    // One fix may declare all the names that have no rule.
    let without_rules = grammar.named_variables().filter(|&name| !snapshot.is_defined(name));
    let without_rules = without_rules.map(|variable| grammar.name(variable)).collect();
    let either_kind = undefined.is_some().then_some(&without_rules);
    let lens = Lens { either_kind, ignored: &ignored, ..Lens::default() };
    checked(snapshot, edits, |after| lens.sees_same_rules(grammar, after.grammar())).ok()
}

fn remove_all() -> (String, Effect) {
    ("Remove all useless rules".to_owned(), Effect::Rewrite(Rewrite::RemoveUseless))
}

fn define(snapshot: &Snapshot, variable: Variable, at: Span) -> Fixes {
    let (name, outline) = (snapshot.grammar().name(variable), &snapshot.outline);
    let is_bare = snapshot.outline.notation().is_bare();
    // The new rule derives its own name, until the author writes something better.
    let word = without_angles(name).to_lowercase().replace(|it: char| !it.is_alphanumeric(), "");
    let is_misread = word.is_empty()
        || is_epsilon_word(&word)
        || snapshot.grammar().find_variable(&word).is_some();
    let body = if !is_bare {
        quote(&word)
    } else if is_misread {
        "x".to_owned()
    } else {
        word
    };
    let neighbour = outline.definition_at(at.start).or(outline.definitions.last());
    let rule = neighbour.map(|neighbour| add_rule(snapshot, neighbour, name, &body));
    let mut fixes: Fixes = rule
        .map(|rule| edit(format!("Create a rule for {}", code(name)), rule))
        .into_iter()
        .collect();
    if !snapshot.grammar().entries().contains(&variable) {
        if !outline.notation().is_for_a_model() {
            fixes.push(edit(
                format!("Declare {} as a token", code(name)),
                declare(snapshot, &format!("%token {name}")),
            ));
        }
        if !is_bare && outline.definition_at(at.start).is_some() {
            fixes.push(edit(
                format!("Change to the terminal {}", code(&snapshot.source.spell_terminal(name))),
                Edit::new(at, snapshot.source.spell_terminal(name)),
            ));
        }
    }
    fixes
}

fn add_entry(snapshot: &Snapshot, variable: Variable) -> Edit {
    let [start, name] =
        [snapshot.grammar().start(), variable].map(|it| in_directive(snapshot.grammar().name(it)));
    match start_names(snapshot).and_then(|names| names.last().copied()) {
        Some(last) => Edit::new(Span::at(last.end), format!(" {name}")),
        None => declare(snapshot, &format!("%start {start} {name}")),
    }
}

fn set_start(snapshot: &Snapshot, variable: Variable) -> Edit {
    let name = in_directive(snapshot.grammar().name(variable));
    match start_names(snapshot).and_then(|names| names.first().copied()) {
        Some(first) => Edit::new(first, name),
        None => declare(snapshot, &format!("%start {name}")),
    }
}

fn mend_sample(snapshot: &Snapshot, check: &Check, cancel: &Cancel) -> Fixes {
    let Claim::Sample { sample, is_derivable, .. } = &check.claim else { return Vec::new() };
    let mut budget = Budget::new(Budget::DIRECTIVE / 4).cancelled_by(cancel);
    let trial =
        is_derivable.then(|| Trial::run(snapshot, check.start, sample, &mut budget).ok()).flatten();
    let nearest = trial.and_then(|trial| trial.repair(&mut budget).ok()?);
    let repair = nearest.map(|it| {
        edit(
            format!("Change to the nearest word, {}", shown(&it.sample)),
            Edit::new(check.argument, it.sample.quoted()),
        )
    });
    let other = if *is_derivable { "reject" } else { "accept" };
    let name = Span { start: check.keyword.end - other.len() as u32, ..check.keyword };
    repair
        .into_iter()
        .chain([edit(format!("Change to `%{other}`"), Edit::new(name, other))])
        .collect()
}
