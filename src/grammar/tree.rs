//! Parse trees in the rules as written. A tree is a flat list, so its depth costs no stack.

use std::borrow::Cow;

use super::{Grammar, Rule, Symbol};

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

/// An event with what a reader sees of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shown<'a> {
    Open(Rule),
    /// With its text, if the tree comes from one and the leaf was not given by name.
    Leaf(Symbol, Option<&'a str>),
    /// The text of a lexical variable, as its only child.
    Run(&'a str),
    Close,
}

/// A symbol at one place in a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Occurrence {
    pub(crate) symbol: Symbol,
    /// What an atom was in the text. Without it, its example stands in.
    pub(crate) character: Option<char>,
}

impl Occurrence {
    pub(crate) fn new(grammar: &Grammar, symbol: Symbol, text: Option<&str>) -> Self {
        let is_atom = symbol.terminal().is_some_and(|terminal| grammar.atom(terminal).is_some());
        Self { symbol, character: text.filter(|_| is_atom).and_then(|text| text.chars().next()) }
    }

    pub(crate) fn name(self, grammar: &Grammar) -> Cow<'_, str> {
        match self.character {
            Some(character) => character.to_string().into(),
            None => grammar.name(self.symbol).into(),
        }
    }
}

/// The texts of the leaves, one after the other.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LeafTexts {
    joined: String,
    ends: Vec<usize>,
}

impl LeafTexts {
    /// An empty text is none.
    pub(crate) fn push(&mut self, text: &str) {
        self.joined += text;
        self.ends.push(self.joined.len());
    }

    /// The text of the leaves from `first` to `last`.
    fn get(&self, first: usize, last: usize) -> Option<&str> {
        let end = *self.ends.get(last)?;
        let start = first.checked_sub(1).map_or(0, |before| self.ends[before]);
        Some(&self.joined[start..end]).filter(|text| !text.is_empty())
    }
}

/// A tree without helper nodes: their children hang from the variable that owns them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tree {
    events: Vec<TreeEvent>,
    texts: LeafTexts,
    /// The events that open the nodes which show as their text, in order. None is inside another.
    runs: Vec<usize>,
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
        Self { events, texts: LeafTexts::default(), runs: Vec::new() }
    }

    pub(crate) fn set_texts(&mut self, texts: LeafTexts) {
        self.texts = texts;
    }

    pub(crate) fn set_runs(&mut self, runs: Vec<usize>) {
        self.runs = runs;
    }

    /// The tree in document order.
    pub(crate) fn events(&self) -> &[TreeEvent] {
        &self.events
    }

    /// Every event, and no run.
    pub(crate) fn in_full(&self) -> impl Iterator<Item = Shown<'_>> {
        let mut leaves = 0;
        self.events.iter().map(move |&event| match event {
            TreeEvent::Open(rule) => Shown::Open(rule),
            TreeEvent::Leaf(symbol) => {
                leaves += 1;
                Shown::Leaf(symbol, self.texts.get(leaves - 1, leaves - 1))
            }
            TreeEvent::Close => Shown::Close,
        })
    }

    /// As it is drawn: a run stands for all that is below a lexical variable.
    pub(crate) fn folded(&self) -> Vec<Shown<'_>> {
        let (mut shown, mut runs) = (Vec::new(), self.runs.iter().peekable());
        // Inside a run: the number of open nodes, and of the leaves before it.
        let (mut depth, mut before, mut leaves) = (0, 0, 0);
        for (index, event) in self.in_full().enumerate() {
            leaves += usize::from(matches!(event, Shown::Leaf(..)));
            match (depth, event) {
                (0, _) => {
                    shown.push(event);
                    (depth, before) = (usize::from(runs.next_if_eq(&&index).is_some()), leaves);
                }
                (1, Shown::Close) => {
                    shown.extend(self.texts.get(before, leaves - 1).map(Shown::Run));
                    shown.push(event);
                    depth = 0;
                }
                (_, Shown::Close) => depth -= 1,
                (_, Shown::Open(_)) => depth += 1,
                _ => {}
            }
        }
        shown
    }

    pub(crate) fn leaves(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.events.iter().filter_map(|&event| match event {
            TreeEvent::Leaf(symbol) => Some(symbol),
            _ => None,
        })
    }

    pub(crate) fn word(&self) -> Vec<super::Terminal> {
        self.leaves().filter_map(Symbol::terminal).collect()
    }

    /// The root, then the children of each inner node, as a leftmost derivation brings them in.
    fn rewrites(&self, grammar: &Grammar) -> Vec<Vec<Child>> {
        let (mut rewrites, mut open) = (vec![Vec::new()], vec![0]);
        for event in self.in_full() {
            let parent = open[open.len() - 1];
            let (symbol, text, rewrite) = match event {
                Shown::Leaf(symbol, text) => (symbol, text, None),
                Shown::Open(rule) => {
                    open.push(rewrites.len());
                    rewrites.push(Vec::new());
                    (grammar.head(rule).into(), None, Some(rewrites.len() - 1))
                }
                Shown::Run(_) => continue,
                Shown::Close => {
                    open.pop();
                    continue;
                }
            };
            let occurrence = Occurrence::new(grammar, symbol, text);
            rewrites[parent].push(Child { occurrence, rewrite });
        }
        rewrites
    }

    /// The sentential forms of the leftmost derivation, from the root to the leaves.
    pub(crate) fn sentential_forms(
        &self,
        grammar: &Grammar,
    ) -> impl Iterator<Item = Vec<Occurrence>> + use<> {
        forms(self.rewrites(grammar), |form| form.iter().position(Child::is_inner))
    }

    /// The sentential forms of the rightmost derivation.
    pub(crate) fn rightmost_forms(
        &self,
        grammar: &Grammar,
    ) -> impl Iterator<Item = Vec<Occurrence>> + use<> {
        forms(self.rewrites(grammar), |form| form.iter().rposition(Child::is_inner))
    }
}

/// A node in a sentential form.
#[derive(Clone, Copy)]
struct Child {
    occurrence: Occurrence,
    /// For an inner node, the index of its children among [`Tree::rewrites`].
    rewrite: Option<usize>,
}

impl Child {
    fn is_inner(&self) -> bool {
        self.rewrite.is_some()
    }
}

/// `choose` finds the place in a form that is rewritten next.
fn forms(
    rewrites: Vec<Vec<Child>>,
    choose: fn(&[Child]) -> Option<usize>,
) -> impl Iterator<Item = Vec<Occurrence>> {
    let forms = std::iter::successors(rewrites.first().cloned(), move |form| {
        let place = choose(form)?;
        Some([&form[..place], &rewrites[form[place].rewrite?], &form[place + 1..]].concat())
    });
    forms.map(|form| form.iter().map(|child| child.occurrence).collect())
}
