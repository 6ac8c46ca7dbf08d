//! Parse trees in the rules as written. A tree is a flat list, so its depth costs no stack.

use super::{Grammar, Rule, Symbol, Variable};

/// One step of a leftmost derivation, helpers included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// The next symbol is a variable, and this rule rewrites it.
    Apply(Rule),
    /// The next symbol stays: a terminal, or a variable of a sentential form.
    Keep(Symbol),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TreeEvent {
    Open(Rule),
    Leaf(Symbol),
    Close,
}

/// A tree without helper nodes: their children hang from the variable that owns them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tree {
    events: Vec<TreeEvent>,
}

impl Tree {
    /// The most steps in a derivation that is spelt out.
    pub(crate) const MAX_STEPS: usize = 20_000_000;

    pub(crate) fn new(grammar: &Grammar, derivation: &[Step]) -> Self {
        let mut events = Vec::with_capacity(derivation.len() * 2);
        // For each open rule: how many children are still to come, and whether it shows.
        let mut open: Vec<(usize, bool)> = Vec::new();
        for &step in derivation {
            if let Some((missing, _)) = open.last_mut() {
                *missing -= 1;
            }
            match step {
                Step::Keep(symbol) => events.push(TreeEvent::Leaf(symbol)),
                Step::Apply(rule) => {
                    let shows = grammar.shown_as(grammar.head(rule)).is_some();
                    events.extend(shows.then_some(TreeEvent::Open(rule)));
                    open.push((grammar.body(rule).len(), shows));
                }
            }
            // One step can be the last child of several rules at once.
            while let Some((_, shows)) = open.pop_if(|(missing, _)| *missing == 0) {
                events.extend(shows.then_some(TreeEvent::Close));
            }
        }
        Self { events }
    }

    /// The tree in document order.
    pub(crate) fn events(&self) -> &[TreeEvent] {
        &self.events
    }

    pub(crate) fn word(&self) -> Vec<super::Terminal> {
        let leaves = self.events.iter().filter_map(|event| match event {
            TreeEvent::Leaf(symbol) => symbol.terminal(),
            _ => None,
        });
        leaves.collect()
    }

    /// Each inner node with its children, in the order in which a leftmost derivation rewrites them.
    pub(crate) fn rewrites(&self, grammar: &Grammar) -> Vec<(Variable, Vec<Symbol>)> {
        let mut rewrites: Vec<(Variable, Vec<Symbol>)> = Vec::new();
        let mut open: Vec<usize> = Vec::new();
        for &event in &self.events {
            let parent = open.last().copied();
            let child = match event {
                TreeEvent::Leaf(symbol) => symbol,
                TreeEvent::Open(rule) => {
                    open.push(rewrites.len());
                    rewrites.push((grammar.head(rule), Vec::new()));
                    grammar.head(rule).into()
                }
                TreeEvent::Close => {
                    open.pop();
                    continue;
                }
            };
            if let Some(parent) = parent {
                rewrites[parent].1.push(child);
            }
        }
        rewrites
    }

    /// The sentential forms of the leftmost derivation, from the root to the leaves.
    pub(crate) fn sentential_forms(
        &self,
        grammar: &Grammar,
    ) -> impl Iterator<Item = Vec<Symbol>> + '_ {
        let mut rewrites = self.rewrites(grammar).into_iter();
        let mut form: Vec<Symbol> = match self.events.first() {
            Some(&TreeEvent::Open(rule)) => vec![grammar.head(rule).into()],
            Some(&TreeEvent::Leaf(symbol)) => vec![symbol],
            _ => Vec::new(),
        };
        // The symbols before this place in `form` are leaves, so the next rewrite is here.
        let mut kept = 0;
        std::iter::once(form.clone()).chain(self.events.iter().filter_map(
            move |event| match event {
                TreeEvent::Open(_) => {
                    form.splice(kept..=kept, rewrites.next()?.1);
                    Some(form.clone())
                }
                TreeEvent::Leaf(_) => {
                    kept += 1;
                    None
                }
                TreeEvent::Close => None,
            },
        ))
    }
}
