//! Removes variables, with the alternatives that need them. Other lines stay as they are.

use super::placing::{declare, delete, delete_definition, in_directive, start_names};
use crate::document::Snapshot;
use crate::grammar::{Symbol, Variable};
use crate::syntax::tree::{DirectiveKind, Repetition};
use crate::syntax::written::{Form, Item, Items};
use crate::syntax::{Edit, Span};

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
        let mut own = Vec::new();
        if removal.is_gone[definition.head.index()]
            || !removal.alternatives(snapshot.outline.written(definition), &mut own)
        {
            own = vec![delete_definition(snapshot, definition)];
        }
        edits.extend(own);
    }
    let directives = snapshot.outline.directives.iter();
    for directive in
        directives.filter(|it| matches!(it.kind, DirectiveKind::Start | DirectiveKind::Allow(_)))
    {
        let gone =
            Vec::from_iter(directive.names.iter().filter(|&&(_, symbol)| removal.has_gone(symbol)));
        if !gone.is_empty() && gone.len() == directive.names.len() {
            edits.push(delete(snapshot, directive.span));
        } else {
            edits.extend(gone.into_iter().map(|&(span, _)| delete(snapshot, span)));
        }
    }
    // Without `%start` the first head is the start variable, and it must stay so.
    let start = snapshot.grammar().start();
    let first_goes = snapshot
        .outline
        .definitions
        .first()
        .filter(|it| it.head == start && edits.iter().any(|edit| edit.span.contains(it.span)));
    if first_goes.is_some() && start_names(snapshot).is_none() {
        edits.insert(
            0,
            declare(snapshot, &format!("%start {}", in_directive(snapshot.grammar().name(start)))),
        );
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
    let (grammar, binary) = (snapshot.grammar(), snapshot.model.binary());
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
    fn has_gone(&self, symbol: Symbol) -> bool {
        symbol.variable().is_some_and(|variable| self.is_gone[variable.index()])
    }

    /// Prunes a list of alternatives. Returns whether any is left.
    fn alternatives(&self, alternatives: Items, edits: &mut Vec<Edit>) -> bool {
        let Some(first) = alternatives.clone().next() else { return false };
        let mut has_kept = false;
        for (index, alternative) in alternatives.enumerate() {
            let mut own = Vec::new();
            let is_kept = !self.is_unwanted_whole(alternative)
                && alternative.items().all(|item| self.item(item, &mut own));
            if is_kept {
                if !has_kept && index > 0 {
                    edits.push(Edit::new(
                        Span { start: first.lead().end, end: alternative.lead().end },
                        "",
                    ));
                }
                // An alternative that was only `Gone?` is now the empty word.
                let is_emptied = !own.is_empty()
                    && alternative
                        .items()
                        .all(|item| own.iter().any(|edit| edit.span.contains(item.span())));
                edits.extend(if is_emptied {
                    vec![Edit::new(
                        alternative.span(),
                        self.snapshot.outline.notation().empty_word(),
                    )]
                } else {
                    own
                });
            } else if has_kept {
                let last = alternative.children().last().unwrap_or(alternative);
                edits.push(delete(self.snapshot, alternative.lead().to(last.span())));
            }
            has_kept |= is_kept;
        }
        has_kept
    }

    /// The dead part of a lone `B*` is the repetition, and the empty word stays.
    fn is_unwanted_whole(&self, alternative: Item) -> bool {
        let is_repetition = |item: Item| {
            matches!(item.form(), Form::Repeat(_)) && item.span() == alternative.span()
        };
        let mut mentions = self.snapshot.outline.mentions_in(alternative.span()).iter();
        (self.is_unwanted)(alternative.span())
            && !(alternative.items().any(is_repetition)
                && mentions.any(|mention| !self.snapshot.model.facts.is_productive(mention.symbol)))
    }

    /// Prunes one item. Returns whether it can still derive something.
    fn item(&self, item: Item, edits: &mut Vec<Edit>) -> bool {
        match item.form() {
            Form::Symbol => {
                let mention = self.snapshot.outline.mention_at(item.span().start);
                !mention.is_some_and(|mention| self.has_gone(mention.symbol))
            }
            Form::Group => self.alternatives(item.children(), edits),
            Form::Repeat(repetition) => {
                let mut own = Vec::new();
                let is_alive = !(self.is_unwanted)(item.span())
                    && item.children().all(|operand| self.item(operand, &mut own));
                edits.extend(if is_alive { own } else { vec![delete(self.snapshot, item.span())] });
                is_alive || repetition != Repetition::Plus
            }
            _ => item.children().all(|operand| self.item(operand, edits)),
        }
    }
}
