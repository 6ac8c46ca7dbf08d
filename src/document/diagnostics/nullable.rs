//! `nullable-variable`: a variable that derives the empty word.

use super::context::Context;
use crate::document::summary::vanishing;
use crate::syntax::Code;

pub(super) fn check(context: &mut Context) {
    let snapshot = context.snapshot;
    for variable in context.defined().filter(|&head| snapshot.model.facts.is_nullable(head)) {
        let message =
            format!("{} is nullable: {}", snapshot.name(variable), vanishing(snapshot, variable));
        context.found.push(context.at_head(Code::NullableVariable, variable, message));
    }
}
