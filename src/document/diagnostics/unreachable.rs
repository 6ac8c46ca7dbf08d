//! `unreachable-variable`: a variable that no entry point leads to, or a start that is not first.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::undefined::directive;
use crate::formats::FileFormat;
use crate::grammar::Variable;
use crate::syntax::print::code;
use crate::syntax::tree::DirectiveKind;
use crate::syntax::{Code, Diagnostic, Span};

/// The most variables that are tried as the start. Each costs a pass over the grammar.
const MAX_CANDIDATES: usize = 4;

pub(super) fn check(context: &mut Context) {
    let is_unreachable = |&variable: &Variable| context.causes.stranded_by(variable).is_some();
    let unreachable = Vec::from_iter(context.defined().filter(is_unreachable));
    if unreachable.is_empty() {
        return;
    }
    let intended = context.intended_names();
    let likely_start = likely_start(context, &unreachable, &intended);
    let problems = unreachable.iter().map(|&variable| match likely_start {
        Some(start) if start == variable => context.unless_unfinished(wrong_start(context, start)),
        _ => report(context, variable, likely_start, &intended),
    });
    let problems = Vec::from_iter(problems);
    context.found.extend(problems);
}

fn report(
    context: &Context,
    variable: Variable,
    likely_start: Option<Variable>,
    intended: &FxHashMap<&str, Span>,
) -> Diagnostic {
    let snapshot = context.snapshot;
    let (grammar, start) = (snapshot.grammar(), snapshot.grammar().start());
    let top = context.causes.stranded_by(variable).unwrap_or(variable);
    let from = match grammar.entries() {
        [_] => snapshot.name(start),
        _ => "any entry point".to_owned(),
    };
    let why = if top == variable {
        "no rule in use names it".to_owned()
    } else {
        format!("it is used only under {}, which is unreachable", snapshot.name(top))
    };
    let message = format!("{} cannot be reached from {from}: {why}", snapshot.name(variable));
    let problem = context.at_head(Code::UnreachableVariable, variable, message);
    if let Some(likely) = likely_start {
        let label = format!("{} may be meant as the start", snapshot.name(likely));
        problem.caused_by(snapshot.home(likely), label)
    } else if top != variable {
        problem.caused_by(snapshot.home(top), format!("{} is unreachable", snapshot.name(top)))
    } else if let Some(&slip) = intended.get(grammar.name(variable)) {
        problem.caused_by(slip, "this may be meant to name it")
    } else if !snapshot.is_defined(start) {
        context.blame(problem, start)
    } else {
        context.unless_unfinished(problem.with_help("use it in a rule, or remove it"))
    }
}

fn wrong_start(context: &Context, likely: Variable) -> Diagnostic {
    let (snapshot, grammar) = (context.snapshot, context.snapshot.grammar());
    let name = snapshot.name(likely);
    let message = format!(
        "{name} cannot be reached from {}, which is the start since its rule comes first",
        snapshot.name(grammar.start())
    );
    let line = snapshot.source.spell_directive(&directive("%start", &[grammar.name(likely)]));
    let problem = context.at_head(Code::UnreachableVariable, likely, message);
    problem.with_help(format!("if {name} is the start, declare {}", code(&line)))
}

/// The unreachable variable that leads to the most others, if the file names no start and that
/// variable would do better than the first rule.
fn likely_start(
    context: &Context,
    unreachable: &[Variable],
    intended: &FxHashMap<&str, Span>,
) -> Option<Variable> {
    let (snapshot, grammar) = (context.snapshot, context.snapshot.grammar());
    let mut directives = snapshot.outline.directives.iter();
    if matches!(snapshot.format, FileFormat::Jflap | FileFormat::Gbnf)
        || directives.any(|directive| matches!(directive.kind, DirectiveKind::Start))
        || snapshot.outline.first_head? != grammar.start()
    {
        return None;
    }
    let has_name_of_start = |variable| {
        ["S", "start"].iter().any(|name| grammar.name(variable).eq_ignore_ascii_case(name))
    };
    let mut followers = vec![0_usize; grammar.variables().len()];
    for top in unreachable.iter().filter_map(|&variable| context.causes.stranded_by(variable)) {
        followers[top.index()] += 1;
    }
    let is_candidate = |&variable: &Variable| {
        (followers[variable.index()] > 0 || has_name_of_start(variable))
            && !intended.contains_key(grammar.name(variable))
            && !context.is_allowed(Code::UnreachableVariable, Some(variable))
    };
    let mut candidates = Vec::from_iter(unreachable.iter().copied().filter(is_candidate));
    candidates.sort_by_key(|&variable| (has_name_of_start(variable), followers[variable.index()]));

    let reach = |root| grammar.reached_from([root], |_| true);
    let size = |reached: &[bool]| context.defined().filter(|head| reached[head.index()]).count();
    let size_now = size(&reach(grammar.start()));
    let better = candidates.into_iter().rev().take(MAX_CANDIDATES).filter_map(|candidate| {
        let reached = reach(candidate);
        // A first rule that is called `S` is the start, however little it leads to.
        let is_better = reached[grammar.start().index()]
            || (size(&reached) > size_now && !has_name_of_start(grammar.start()));
        is_better.then(|| (size(&reached), has_name_of_start(candidate), candidate))
    });
    better.max().map(|(.., candidate)| candidate)
}
