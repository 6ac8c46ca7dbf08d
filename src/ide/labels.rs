//! Names that are no symbols of the grammar, such as the states of an automaton.

use rustc_hash::FxHashMap;

use crate::automata::{Acceptance, Pushdown};
use crate::document::Snapshot;
use crate::grammar::{Builder, Grammar, Symbol};
use crate::render::markdown::Block;
use crate::syntax::print::{code, counted};
use crate::syntax::{Edit, Label, LabelKind, Span};

/// The label under a cursor, and every place where it stands.
pub(super) struct Named {
    pub(super) here: Label,
    pub(super) all: Vec<Label>,
}

impl Named {
    pub(super) fn at(snapshot: &Snapshot, offset: u32) -> Option<Self> {
        let mut all = snapshot.source.labels();
        let here = all.iter().rfind(|label| label.span.touches(Span::at(offset)))?.clone();
        all.retain(|label| (label.kind, &label.name) == (here.kind, &here.name));
        Some(Self { here, all })
    }

    /// To rename an input would change the language.
    pub(super) fn can_be_renamed(&self) -> bool {
        self.here.kind != LabelKind::Input
    }

    pub(super) fn renamed(&self, snapshot: &Snapshot, name: &str) -> Result<Vec<Edit>, String> {
        let edits = Vec::from_iter(self.all.iter().map(|label| Edit::new(label.span, name)));
        let after = snapshot.updated(Edit::apply(snapshot.text(), &edits));
        let is_same = after.outline.fatal_problem().is_none()
            && pattern(&after) == pattern(snapshot)
            && after.grammar().size() == snapshot.grammar().size();
        if is_same {
            Ok(edits)
        } else {
            Err(format!("{} is taken, or is not one name", code(name)))
        }
    }

    pub(super) fn describe(&self, snapshot: &Snapshot) -> Vec<Block> {
        const MAX_MOVES: usize = 8;
        let (text, name) = (snapshot.text(), &self.here.name);
        let automaton = snapshot.outline.origin.pushdown.as_ref();
        let (Some(automaton), LabelKind::State | LabelKind::StackSymbol) =
            (automaton, self.here.kind)
        else {
            return Vec::new();
        };
        if self.here.kind == LabelKind::StackSymbol {
            let has = |symbols: &[u32]| {
                symbols.iter().any(|&symbol| automaton.stack_symbols[symbol as usize] == *name)
            };
            let pushes = automaton.moves.iter().filter(|each| has(&each.push)).count();
            let pops = automaton.moves.iter().filter(|each| has(&each.pop)).count();
            return vec![Block::Prose(format!(
                "{} is a stack symbol, pushed by {} and popped by {pops}",
                code(name),
                counted(pushes, "move")
            ))];
        }
        let Some(state) = self.state(automaton) else { return Vec::new() };
        let leaving = Vec::from_iter(self.all.iter().filter(|label| label.is_definition));
        let moves = Vec::from_iter(
            leaving.iter().take(MAX_MOVES).map(|label| label.span.lines(text).of(text).trim()),
        );
        let role = match (state == automaton.start, is_final(automaton, state)) {
            (true, true) => "the start state, and is final",
            (true, false) => "the start state",
            (false, true) => "a final state",
            (false, false) => "a state",
        };
        let facts = Block::Prose(format!(
            "{} is {role}, with {}",
            code(name),
            counted(leaving.len(), "move")
        ));
        (!moves.is_empty())
            .then(|| Block::Rules(moves.join("\n")))
            .into_iter()
            .chain([facts])
            .collect()
    }

    fn state(&self, automaton: &Pushdown) -> Option<u32> {
        automaton
            .states
            .iter()
            .zip(0..)
            .find(|&(name, _)| *name == self.here.name)
            .map(|(_, state)| state)
    }

    /// A grammar whose start is this state, with an alternative for each move that leaves it.
    pub(super) fn moves_as_rules(&self, snapshot: &Snapshot) -> Option<Grammar> {
        let automaton = snapshot.outline.origin.pushdown.as_ref()?;
        let state = self.state(automaton).filter(|_| self.here.kind == LabelKind::State)?;
        let mut builder = Builder::default();
        let head = builder.variable(&self.here.name);
        let spelt =
            |names: Vec<&str>| if names.is_empty() { "ε".to_owned() } else { names.join(" ") };
        let stack = |symbols: &[u32]| {
            spelt(
                symbols.iter().map(|&symbol| &*automaton.stack_symbols[symbol as usize]).collect(),
            )
        };
        for each in automaton.moves.iter().filter(|each| each.from == state) {
            let read = spelt(
                each.read.iter().map(|input| &*automaton.inputs[input.index()].name).collect(),
            );
            let action =
                builder.literal(&format!("{read}, {} / {}", stack(&each.pop), stack(&each.push)));
            let next = builder.variable(&automaton.states[each.to as usize]);
            builder.rule(head, [Symbol::from(action), next.into()]);
        }
        if is_final(automaton, state) {
            builder.rule(head, []);
        }
        Some(builder.finish(head, &[]))
    }
}

fn is_final(automaton: &Pushdown, state: u32) -> bool {
    matches!(&automaton.acceptance, Acceptance::FinalState(finals) if finals.contains(&state))
}

/// Which labels are one thing, whatever their names: for each, the index of its first place.
fn pattern(snapshot: &Snapshot) -> Vec<usize> {
    let (labels, mut firsts) = (snapshot.source.labels(), FxHashMap::default());
    let first =
        |(index, label): (usize, Label)| *firsts.entry((label.kind, label.name)).or_insert(index);
    labels.into_iter().enumerate().map(first).collect()
}
