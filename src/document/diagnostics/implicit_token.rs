//! `implicit-token`. The reader reports each such name, and this adds the fix for them all.

use super::context::Context;
use super::undefined::{MAX_SWEEPS, declare_all};
use crate::syntax::names::canonical;
use crate::syntax::{Code, Diagnostic};

pub(super) fn check(context: &mut Context) {
    let text = context.snapshot.text();
    let is_implicit = |problem: &Diagnostic| problem.code == Code::ImplicitToken;
    let tokens = context.found.iter().filter(|problem| is_implicit(problem));
    let names = Vec::from_iter(tokens.map(|token| canonical(token.span.of(text))));
    let Some(fix) = declare_all(&Vec::from_iter(names.iter().map(|name| &**name))) else { return };
    for token in context.found.iter_mut().filter(|problem| is_implicit(problem)).take(MAX_SWEEPS) {
        token.fixes.push(fix.clone());
    }
}
