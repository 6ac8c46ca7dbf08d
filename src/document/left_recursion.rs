//! Left recursion in words: for `info`, the hover and `%assert no-left-recursion`.

use serde::Serialize;

use super::Snapshot;
use super::outcome::Outcome;
use crate::analysis::left_recursion::LeftRecursion;
use crate::grammar::Variable;
use crate::syntax::print::{code, counted, list};

/// A shortest way in which a variable begins with itself.
#[derive(Serialize)]
pub(crate) struct Cycle {
    pub(crate) variable: String,
    /// Each can begin with the head of the next, and the last with `variable`.
    pub(crate) rules: Vec<String>,
    /// What must be empty for that.
    pub(crate) empty: Vec<String>,
}

impl Cycle {
    /// `None` if `variable` is not left-recursive.
    pub(crate) fn of(
        snapshot: &Snapshot,
        recursion: &LeftRecursion,
        variable: Variable,
    ) -> Option<Self> {
        const MAX_EMPTY: usize = 100;
        let (grammar, printer) = (snapshot.grammar(), snapshot.printer());
        let steps = recursion.steps(recursion.recursive_as(variable)?);
        let mut empty = Vec::new();
        for &symbol in steps.iter().flat_map(|&(_, before)| before) {
            if empty.len() < MAX_EMPTY && !empty.contains(&symbol) {
                empty.push(symbol);
            }
        }
        // The rule of a helper is part of the alternative before it.
        let rules = steps.iter().map(|&(rule, _)| rule);
        let rules = rules.filter(|&rule| grammar.shown_as(grammar.head(rule)).is_some());
        Some(Self {
            variable: grammar.name(variable).to_owned(),
            rules: rules.map(|rule| printer.rule(rule)).collect(),
            empty: empty.into_iter().map(|symbol| printer.symbol(symbol)).collect(),
        })
    }

    /// One for each set of variables that begin with each other.
    pub(super) fn all(snapshot: &Snapshot, recursion: &LeftRecursion) -> Vec<Self> {
        let leaders = recursion.leaders().into_iter();
        leaders.filter_map(|variable| Self::of(snapshot, recursion, variable)).collect()
    }

    /// ``by `S → N T` and `T → S y`, as `N` can be empty``
    pub(crate) fn reason(&self) -> String {
        const MAX_SHOWN: usize = 6;
        let listed = |all: &[String]| list(all.iter().map(|each| code(each)), MAX_SHOWN, "and");
        match self.empty[..] {
            [] => format!("by {}", listed(&self.rules)),
            _ => format!("by {}, as {} can be empty", listed(&self.rules), listed(&self.empty)),
        }
    }
}

/// `%assert no-left-recursion`
pub(super) fn assert_none(snapshot: &Snapshot) -> Outcome {
    let (grammar, recursion) = (snapshot.grammar(), LeftRecursion::new(&snapshot.model));
    let recursive = Vec::from_iter(grammar.named_variables().filter(|&each| recursion.has(each)));
    let Some(cycle) = recursive.first().and_then(|&first| Cycle::of(snapshot, &recursion, first))
    else {
        return Outcome::new(true, "proved: no variable is left-recursive".to_owned(), "proved");
    };
    let mut message = format!("{} is left-recursive, {}", code(&cycle.variable), cycle.reason());
    if let [_, others @ ..] = &recursive[..]
        && !others.is_empty()
    {
        let verb = if others.len() == 1 { "is" } else { "are" };
        let names = list(others.iter().map(|&other| snapshot.name(other)), 4, "and");
        message += &format!("; so {verb} {names}");
    }
    let rules = recursion.rules().filter(|&rule| grammar.is_named(grammar.head(rule)));
    let rules = rules.take(Outcome::MAX_BLAMED).map(|rule| {
        let head = snapshot.name(grammar.head(rule));
        (rule, format!("left recursion: by this alternative {head} can begin with itself"))
    });
    let brief = counted(recursive.len(), "left-recursive variable");
    Outcome { rules: rules.collect(), ..Outcome::new(false, message, brief) }
}
