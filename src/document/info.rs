//! The facts of a grammar and of each variable: `prestar info` and the library's `facts`.

use std::borrow::Cow;

use serde::{Serialize, Serializer};

use super::classes::{Classes, NamedClasses};
use super::json;
use super::left_recursion::Cycle;
use super::possible::{self, Possibilities};
use super::{Snapshot, summary};
use crate::analysis::left_recursion::LeftRecursion;
use crate::analysis::{FirstFollow, Language, Witness};
use crate::automata::Pushdown;
use crate::grammar::Variable;
use crate::support::{Budget, GaveUp};

pub(crate) struct Info<'a> {
    pub(crate) snapshot: &'a Snapshot,
    /// The number of alternatives as written.
    pub(crate) rules: usize,
    /// If the file holds one. The other facts are about the grammar that is made of it.
    pub(crate) automaton: Option<AutomatonFacts>,
    /// If they were asked for.
    pub(crate) classes: Option<Classes>,
    /// One for each set of variables that begin with each other.
    pub(crate) left_recursion: Vec<Cycle>,
    recursion: LeftRecursion<'a>,
    sets: FirstFollow,
    possibilities: Possibilities<'a>,
    shortest: Vec<Option<Witness>>,
}

#[derive(Serialize)]
pub(crate) struct AutomatonFacts {
    pub(crate) acceptance: &'static str,
    pub(crate) deterministic: bool,
    pub(crate) popping_static: bool,
    #[serde(skip)]
    pub(crate) states: usize,
    #[serde(skip)]
    pub(crate) moves: usize,
}

/// The facts of a variable that are at hand in every snapshot.
#[derive(Serialize)]
pub(crate) struct Facts {
    pub(crate) productive: bool,
    pub(crate) reachable: bool,
    pub(crate) useful: bool,
    pub(crate) nullable: bool,
    #[serde(rename = "finite", serialize_with = "is_finite")]
    pub(crate) language: Language,
    #[serde(skip)]
    pub(crate) defined: bool,
}

#[derive(Serialize)]
pub(crate) struct VariableInfo<'a> {
    #[serde(skip)]
    pub(crate) name: &'a str,
    #[serde(flatten)]
    pub(crate) facts: Facts,
    pub(crate) left_recursive: bool,
    #[serde(skip)]
    pub(crate) witness: Option<&'a Witness>,
    shortest: Option<Vec<&'a str>>,
    pub(crate) first: Vec<Cow<'a, str>>,
    /// `None` is the end of the input.
    pub(crate) follow: Vec<Option<Cow<'a, str>>>,
    /// If the shortest word is cut short.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "json::displayed")]
    shortest_length: Option<u64>,
}

fn is_finite<S: Serializer>(language: &Language, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bool(*language != Language::Infinite)
}

impl Facts {
    pub(crate) fn of(snapshot: &Snapshot, variable: Variable) -> Self {
        let facts = &snapshot.model.facts;
        Self {
            productive: facts.is_productive(variable),
            reachable: facts.is_reachable(variable),
            useful: facts.is_needed(variable),
            nullable: facts.is_nullable(variable),
            language: snapshot.model.language_of(variable),
            defined: snapshot.is_defined(variable),
        }
    }
}

impl AutomatonFacts {
    fn of(automaton: &Pushdown) -> Self {
        Self {
            acceptance: automaton.acceptance.name(),
            deterministic: automaton.is_deterministic(),
            popping_static: automaton.is_popping_static(),
            states: automaton.states.len(),
            moves: automaton.moves.len(),
        }
    }
}

impl<'a> Info<'a> {
    /// The sets and each class get a copy of `budget`.
    pub(crate) fn new(
        snapshot: &'a Snapshot,
        with_classes: bool,
        budget: &Budget,
    ) -> Result<Self, GaveUp> {
        let (model, grammar) = (&snapshot.model, snapshot.grammar());
        // Shortest words can be exponential, and all of them together quadratic.
        let limit = (2_000_000 / grammar.variables().len()).clamp(summary::WITNESS_LIMIT, 10_000);
        let recursion = LeftRecursion::new(model);
        Ok(Self {
            snapshot,
            left_recursion: Cycle::all(snapshot, &recursion),
            recursion,
            rules: grammar.named_variables().map(|variable| grammar.rules_of(variable).len()).sum(),
            automaton: snapshot.outline.origin.pushdown.as_ref().map(AutomatonFacts::of),
            sets: FirstFollow::new(model).tabulate(&mut budget.clone())?,
            possibilities: Possibilities::new(snapshot.printer()),
            shortest: model.facts.shortest_words(grammar, limit),
            classes: with_classes.then(|| Classes::new(snapshot, budget)),
        })
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.classes.as_ref().is_none_or(Classes::are_decided)
    }

    /// Each atom is a class of its own here, since the rules tell them apart.
    pub(crate) fn terminals(&self) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
        let printer = self.snapshot.printer();
        printer.grammar.terminals().map(move |terminal| possible::name(printer, terminal))
    }

    /// One at a time, since all their sets together can be quadratic in the grammar.
    pub(crate) fn variables(&self) -> impl Iterator<Item = VariableInfo<'_>> {
        let grammar = self.snapshot.grammar();
        grammar.named_variables().map(move |variable| {
            let witness = self.shortest[variable.index()].as_ref();
            VariableInfo {
                name: grammar.name(variable),
                facts: Facts::of(self.snapshot, variable),
                left_recursive: self.recursion.has(variable),
                witness,
                shortest: witness.map(|word| grammar.names(&word.terminals)),
                first: self.possibilities.names(&self.sets.first(variable)),
                follow: self.possibilities.names_or_end(&self.sets.follow(variable)),
                shortest_length: witness.filter(|word| !word.is_whole()).map(|word| word.length),
            }
        })
    }
}

#[derive(Serialize)]
struct NamedInfo<'a> {
    notation: &'static str,
    scan: &'static str,
    start: &'a str,
    rules: usize,
    terminals: Vec<Cow<'a, str>>,
    language: &'static str,
    left_recursion: &'a [Cycle],
    #[serde(flatten)]
    automaton: Option<&'a AutomatonFacts>,
    #[serde(flatten)]
    classes: Option<NamedClasses<'a>>,
    #[serde(serialize_with = "by_name")]
    variables: &'a Info<'a>,
}

fn by_name<S: Serializer>(info: &&Info, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(info.variables().map(|variable| (variable.name, variable)))
}

impl Serialize for Info<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (snapshot, grammar) = (self.snapshot, self.snapshot.grammar());
        let named = NamedInfo {
            notation: snapshot.outline.notation().name(),
            scan: snapshot.scan_mode.name(),
            start: grammar.name(grammar.start()),
            rules: self.rules,
            terminals: self.terminals().collect(),
            language: snapshot.model.language().name(),
            left_recursion: &self.left_recursion,
            automaton: self.automaton.as_ref(),
            classes: self.classes.as_ref().map(|classes| classes.named(snapshot)),
            variables: self,
        };
        named.serialize(serializer)
    }
}
