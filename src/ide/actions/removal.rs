//! Removes variables, with the alternatives that need them. Other lines stay as they are.

use super::placing::{declare, delete, delete_definition, syntax_of};
use crate::grammar::Variable;
use crate::ide::Snapshot;
use crate::syntax::ast::{Alternative, DirectiveKind, Item, ItemKind, Repetition};
use crate::syntax::{Edit, Placed, Span};

/// Removes `variables`, the alternatives whose span `is_unwanted`, and all that cannot do without them.
pub(crate) fn remove(
    snapshot: &Snapshot,
    variables: Vec<Variable>,
    is_unwanted: impl Fn(Span) -> bool,
) -> Vec<Edit> {
    let removal =
        Removal { snapshot, is_gone: closure(snapshot, variables), is_unwanted: &is_unwanted };
    let mut edits = Vec::new();
    for definition in &snapshot.outline.definitions {
        let Some((placed, rule)) = syntax_of(snapshot, definition) else { continue };
        let mut own = Vec::new();
        if removal.is_gone[definition.head.index()]
            || !removal.alternatives(placed, &rule.alternatives, rule.semicolon, &mut own)
        {
            own = vec![delete_definition(snapshot, definition)];
        }
        edits.extend(own);
    }
    for placed in snapshot.source.blocks() {
        let (Some(directive), Some(span)) = (placed.block.directive(), placed.block.span()) else {
            continue;
        };
        let names_gone = |span: &Span| removal.names_gone(span.shifted(placed.offset));
        match &directive.kind {
            DirectiveKind::Start(names) | DirectiveKind::Allow(_, names)
                if !names.iter().all(names_gone) =>
            {
                edits.extend(
                    names
                        .iter()
                        .filter(|it| names_gone(it))
                        .map(|it| delete(snapshot, it.shifted(placed.offset))),
                );
            }
            DirectiveKind::Start(_) | DirectiveKind::Allow(..) if names_gone(&span) => {
                edits.push(delete(snapshot, span.shifted(placed.offset)))
            }
            _ => {}
        }
    }
    // Without `%start` the first head is the start variable, and it must stay so.
    let start = snapshot.grammar().start();
    let first_goes = snapshot
        .outline
        .definitions
        .first()
        .filter(|it| it.head == start && edits.iter().any(|edit| edit.span.contains(it.span)));
    let has_start = snapshot
        .source
        .blocks()
        .any(|it| matches!(it.block.directive().map(|it| &it.kind), Some(DirectiveKind::Start(_))));
    if first_goes.is_some() && !has_start {
        edits.insert(0, declare(snapshot, &format!("%start {}", snapshot.grammar().name(start))));
    }
    // Neighbours may both take the blanks between them.
    edits.sort_by_key(|edit| edit.span);
    edits.dedup_by(|next, kept| {
        let overlaps = next.span.start < kept.span.end;
        if overlaps {
            kept.span.end = kept.span.end.max(next.span.end);
            kept.text += &next.text;
        }
        overlaps
    });
    edits
}

/// `variables`, and those that are left without a rule when the rules that name them go.
fn closure(snapshot: &Snapshot, mut work: Vec<Variable>) -> Vec<bool> {
    let (grammar, binary) = (snapshot.grammar(), &snapshot.model.binary);
    let mut rules_left: Vec<usize> =
        grammar.variables().map(|it| grammar.rules_of(it).len()).collect();
    let (mut is_gone, mut is_dropped) =
        (vec![false; rules_left.len()], vec![false; grammar.rules().len()]);
    while let Some(variable) = work.pop() {
        if std::mem::replace(&mut is_gone[variable.index()], true) {
            continue;
        }
        for rule in binary.uses[binary.node(variable.into()) as usize]
            .iter()
            .map(|&pair| binary.pairs[pair as usize].rule)
        {
            let head = grammar.head(rule);
            rules_left[head.index()] -=
                usize::from(!std::mem::replace(&mut is_dropped[rule.index()], true));
            work.extend((rules_left[head.index()] == 0).then_some(head));
        }
    }
    is_gone
}

struct Removal<'a> {
    snapshot: &'a Snapshot,
    is_gone: Vec<bool>,
    is_unwanted: &'a dyn Fn(Span) -> bool,
}

impl Removal<'_> {
    fn names_gone(&self, span: Span) -> bool {
        let mut variables =
            self.snapshot.outline.mentions_in(span).iter().filter_map(|it| it.symbol.variable());
        variables.any(|variable| self.is_gone[variable.index()])
    }

    /// Prunes a list of alternatives. Returns whether any is left.
    fn alternatives(
        &self,
        placed: Placed,
        alternatives: &[Alternative],
        semicolon: Option<Span>,
        edits: &mut Vec<Edit>,
    ) -> bool {
        let terminal = semicolon
            .filter(|it| !self.snapshot.outline.mentions_in(it.shifted(placed.offset)).is_empty());
        let mut has_kept = false;
        for (index, alternative) in alternatives.iter().enumerate() {
            let tail = terminal.filter(|_| index + 1 == alternatives.len());
            let span = tail.map_or(alternative.span(), |tail| {
                if alternative.items.is_empty() { tail } else { alternative.span().to(tail) }
            });
            let mut own = Vec::new();
            // The dead part of a lone `B*` is the repetition, and the empty word stays.
            let is_repetition =
                matches!(alternative.items[..], [Item { kind: ItemKind::Repeat(..), .. }]);
            let is_dead = || {
                self.snapshot
                    .outline
                    .mentions_in(span.shifted(placed.offset))
                    .iter()
                    .any(|it| !self.snapshot.model.facts.is_productive(it.symbol))
            };
            let is_unwanted = (self.is_unwanted)(span.shifted(placed.offset));
            let is_kept = (!is_unwanted || (is_repetition && is_dead()))
                && alternative.items.iter().all(|item| self.item(placed, item, &mut own));
            if is_kept {
                if !has_kept && index > 0 {
                    let dropped =
                        Span { start: alternatives[0].lead.end, end: alternative.lead.end };
                    edits.push(Edit::new(dropped.shifted(placed.offset), ""));
                }
                // An alternative that was only `Gone?` is now the empty word.
                let is_emptied = alternative.items.iter().all(|item| {
                    own.iter().any(|it| it.span.contains(item.span.shifted(placed.offset)))
                });
                edits.extend(if is_emptied && !own.is_empty() {
                    vec![Edit::new(span.shifted(placed.offset), "ε")]
                } else {
                    own
                });
            } else if has_kept {
                edits.push(delete(
                    self.snapshot,
                    alternative
                        .lead
                        .to(tail.or(alternative.weight).unwrap_or(span))
                        .shifted(placed.offset),
                ));
            }
            has_kept |= is_kept;
        }
        has_kept
    }

    /// Prunes one item. Returns whether it can still derive something.
    fn item(&self, placed: Placed, item: &Item, edits: &mut Vec<Edit>) -> bool {
        let span = item.span.shifted(placed.offset);
        match &item.kind {
            ItemKind::Group(alternatives) => self.alternatives(placed, alternatives, None, edits),
            ItemKind::Repeat(inner, repetition) => {
                let mut own = Vec::new();
                let is_alive = !(self.is_unwanted)(span) && self.item(placed, inner, &mut own);
                edits.extend(if is_alive { own } else { vec![delete(self.snapshot, span)] });
                is_alive || *repetition != Repetition::Plus
            }
            _ => !self.names_gone(span),
        }
    }
}
