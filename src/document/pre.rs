//! An automaton after saturation: `prestar pre` and the library's `pre_star`.

use std::borrow::Cow;

use serde::Serialize;

use super::{Snapshot, possible};
use crate::analysis::predecessors::{self, predecessors};
use crate::automata::{Automaton, Pattern};
use crate::grammar::Symbol;
use crate::support::{Budget, GaveUp};

/// The automaton to saturate. Its start is state 0.
pub(crate) struct Given {
    pub(crate) automaton: Automaton,
    pub(crate) state_names: Vec<String>,
}

impl Given {
    /// Its states are `q0`, `q1` and so on.
    pub(crate) fn numbered(automaton: Automaton) -> Self {
        let state_names = (0..automaton.states()).map(|state| format!("q{state}")).collect();
        Self { automaton, state_names }
    }

    pub(crate) fn of_pattern(
        snapshot: &Snapshot,
        pattern: &Pattern,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        pattern.to_automaton(snapshot.grammar(), budget).map(Self::numbered)
    }
}

#[derive(Serialize)]
pub(crate) struct Saturated<'a> {
    pub(crate) start: State<'a>,
    pub(crate) finals: Vec<State<'a>>,
    /// The given ones, then the added ones, each after those that it rests on.
    pub(crate) transitions: Vec<Transition<'a>>,
    #[serde(skip)]
    pub(crate) states: Vec<State<'a>>,
    /// Whether the start variable derives a form that the given automaton accepts.
    #[serde(skip)]
    pub(crate) has_start_variable: bool,
}

#[derive(Clone, Copy, Serialize)]
#[serde(transparent)]
pub(crate) struct State<'a> {
    pub(crate) name: &'a str,
    #[serde(skip)]
    pub(crate) number: usize,
    #[serde(skip)]
    pub(crate) is_final: bool,
}

#[derive(Serialize)]
pub(crate) struct Arrow<'a> {
    pub(crate) from: State<'a>,
    #[serde(skip)]
    pub(crate) symbol: Symbol,
    #[serde(rename = "symbol")]
    pub(crate) name: Cow<'a, str>,
    pub(crate) to: State<'a>,
}

#[derive(Serialize)]
pub(crate) struct Transition<'a> {
    #[serde(flatten)]
    pub(crate) arrow: Arrow<'a>,
    pub(crate) added: bool,
    /// Why it was added, if reasons were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) reason: Option<Reason<'a>>,
}

#[derive(Serialize)]
pub(crate) struct Reason<'a> {
    pub(crate) rule: String,
    /// The earlier transitions that read the rule's body.
    pub(crate) path: Vec<Arrow<'a>>,
}

impl<'a> Saturated<'a> {
    pub(crate) fn new(
        snapshot: &'a Snapshot,
        given: &'a Given,
        with_reasons: bool,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let (grammar, printer) = (snapshot.grammar(), snapshot.printer());
        let entries = predecessors(&snapshot.model, &given.automaton, with_reasons, budget)?;
        let states = Vec::from_iter(given.state_names.iter().enumerate().map(|(number, name)| {
            State { name, number, is_final: given.automaton.is_final[number] }
        }));
        let named = |&predecessors::Arrow { from, symbol, to }: &predecessors::Arrow| Arrow {
            from: states[from as usize],
            symbol,
            name: match symbol {
                Symbol::Terminal(terminal) => possible::name(printer, terminal),
                Symbol::Variable(_) => grammar.name(symbol).into(),
            },
            to: states[to as usize],
        };
        let transitions = Vec::from_iter(entries.into_iter().map(|entry| {
            let reason = match entry.rule {
                Some(rule) if with_reasons => Some(Reason {
                    rule: printer.rule(rule),
                    path: entry.path.iter().map(named).collect(),
                }),
                _ => None,
            };
            Transition { arrow: named(&entry.arrow), added: entry.rule.is_some(), reason }
        }));
        let has_start_variable = transitions.iter().any(|Transition { arrow, .. }| {
            arrow.from.number == 0 && arrow.symbol == grammar.start().into() && arrow.to.is_final
        });
        let finals = states.iter().copied().filter(|state| state.is_final).collect();
        Ok(Self { start: states[0], finals, transitions, states, has_start_variable })
    }
}
