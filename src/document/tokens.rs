//! The tokens whose texts a file does not give.

use std::collections::BTreeSet;

use super::Snapshot;
use crate::grammar::{Terminal, Variable};

/// Those without a pattern that are in some word of `start`.
pub(super) fn without_pattern(snapshot: &Snapshot, start: Variable) -> BTreeSet<Terminal> {
    let (grammar, facts) = (snapshot.grammar(), &snapshot.model.facts);
    let is_reached = grammar.reached_from([start], |rule| facts.is_productive_rule(rule));
    let useful = grammar
        .rules()
        .filter(|&rule| is_reached[grammar.head(rule).index()] && facts.is_productive_rule(rule));
    let terminals =
        useful.flat_map(|rule| grammar.body(rule)).filter_map(|symbol| symbol.terminal());
    let mut tokens = BTreeSet::from_iter(terminals.filter(|&terminal| grammar.is_token(terminal)));
    tokens.retain(|&token| !snapshot.outline.lexicon.has_pattern(token));
    tokens
}
