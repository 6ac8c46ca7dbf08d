//! From parsed blocks to the syntax tree: what each name is depends on the whole file. Linear time.

mod bare;
mod characters;
mod directives;
mod form;
mod kept;
mod patterns;
mod precedence;
mod resolver;
mod rules;
mod unread;

use super::reading::Blocks;
use crate::automata::Input;
use crate::grammar::Variable;
use crate::syntax::{Earlier, Label, Parsed};
pub(crate) use form::read_form;
use kept::Reuse;
pub(crate) use patterns::{pattern_characters, read_pattern};
use resolver::Resolver;

/// With the names that stand only for levels of precedence.
pub(super) fn resolve(source: &Blocks) -> (Parsed, Vec<Label>) {
    resolve_after(source, None)
}

/// The same result, but the rules that an edit did not touch are left to be kept from `earlier`.
pub(super) fn resolve_after<'a>(
    source: &'a Blocks,
    earlier: Option<Earlier<'a>>,
) -> (Parsed, Vec<Label>) {
    let mut resolver = Resolver::new(source);
    let mut reuse = earlier.and_then(|earlier| Reuse::new(source, resolver.titles, earlier));
    let heads = resolver.declare_heads(reuse.as_mut());
    if reuse.is_none() {
        // A head, an arrow and a line end make only one node, that of the first alternative.
        let nodes = source.token_count().saturating_sub(2 * source.blocks().len());
        resolver.parsed.tree.reserve(source.blocks().len(), nodes);
    }
    resolver.choose_notation();
    let directives = Vec::from_iter(source.directives());
    directives.iter().for_each(|&placed| resolver.declare(placed));
    resolver.declare_levels(&directives);
    resolver.productions(&heads, reuse);
    let mut entries = resolver.entries(&directives);
    let labels = resolver.assign_levels(&directives);
    resolver.set_apart_for_patterns(&directives);
    resolver.note_unread();
    if entries.is_empty() && !resolver.heads.is_empty() {
        entries.push(Variable::new(0));
    }
    (resolver.finish(&directives, entries), labels)
}

/// For a file with directives alone, whose terminals are `inputs`.
pub(super) fn resolve_directives(source: &Blocks, inputs: &[Input]) -> Parsed {
    let mut resolver = Resolver::new(source);
    let start = resolver.parsed.symbols.variable("<the automaton>");
    let directives = Vec::from_iter(source.directives());
    directives.iter().for_each(|&placed| resolver.declare(placed));
    for Input { name, is_token } in inputs {
        resolver.parsed.symbols.terminal(name, *is_token);
    }
    resolver.note_unread();
    resolver.finish(&directives, vec![start])
}

/// Adds directives to the rules that another reader has given. Its first `heads` variables have rules.
pub(super) fn resolve_embedded(source: &Blocks, parsed: Parsed, heads: usize) -> Parsed {
    let mut resolver = Resolver::new(source);
    let names = parsed.symbols.variables().take(heads).map(|head| parsed.symbols.name(head));
    resolver.heads = names.map(|name| name.to_owned().into()).collect();
    resolver.parsed = parsed;
    let directives = Vec::from_iter(source.directives());
    directives.iter().for_each(|&placed| resolver.declare(placed));
    let mut entries = resolver.entries(&directives);
    if entries.is_empty() {
        entries = std::mem::take(&mut resolver.parsed.entries);
    }
    resolver.declare_levels(&directives);
    resolver.assign_levels(&directives);
    resolver.set_apart_for_patterns(&directives);
    resolver.note_unread();
    resolver.finish(&directives, entries)
}
