//! `undefined-variable`: each use of a name that has no rule.

use rustc_hash::FxHashMap;

use super::Context;
use crate::syntax::print::code;
use crate::syntax::{Change, Code, Diagnostic, Role};

pub(crate) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    let grammar = snapshot.grammar();
    if grammar.named_variables().all(|variable| snapshot.is_defined(variable)) {
        return;
    }
    let (mut speller, mut nearest) = (snapshot.speller(), FxHashMap::default());
    for mention in snapshot.outline.mentions.iter().filter(|mention| mention.role != Role::Head) {
        let Some(variable) = mention.symbol.variable().filter(|&it| !snapshot.is_defined(it))
        else {
            continue;
        };
        let problem = |hint: &str| {
            Diagnostic::new(
                Code::UndefinedVariable,
                mention.span,
                format!("{} has no rule{hint}", snapshot.name(variable)),
            )
            .about(variable)
        };
        context.found.push(
            match *nearest
                .entry(variable)
                .or_insert_with(|| speller.suggest(grammar.name(variable)))
            {
                _ if context.unfinished.contains_key(&variable) => {
                    context.blame(problem(""), variable)
                }
                Some(near) => problem(&format!("; did you mean {}?", code(near))).with_fix(
                    format!("Change to {}", code(near)),
                    Change::Replace(mention.span, near.to_owned()),
                ),
                None => match grammar.name(variable).as_bytes() {
                    [low, b'-', high] if low < high => problem(&format!(
                        "; a range is written `\"{}\"..\"{}\"`",
                        *low as char, *high as char
                    )),
                    _ => problem(""),
                },
            },
        );
    }
}
