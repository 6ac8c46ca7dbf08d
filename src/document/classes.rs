//! LL(1) and LALR(1) in words: `%assert ll1`, `%assert lalr1` and `info --classes`.

use std::borrow::Cow;

use serde::Serialize;

use super::json::Names;
use super::outcome::{Outcome, Status};
use super::{Snapshot, ambiguity, possible, summary};
use crate::analysis::ambiguity::{Verdict, search_rules};
use crate::analysis::classes::{Choice, Class, Conflict, Unresolved, unresolved};
use crate::grammar::{Construct, Rule, Terminal};
use crate::support::{Budget, GaveUp};
use crate::syntax::print::{code, counted};

const MAX_CONFLICTS: usize = 100;

/// What `info --classes` adds.
pub(crate) struct Classes {
    pub(crate) ll1: Membership,
    pub(crate) lalr1: Membership,
    /// The LALR(1) conflicts that precedence leaves. `None` if the automaton is too large.
    pub(crate) unresolved: Option<Unresolved>,
}

pub(crate) struct Membership {
    pub(crate) class: Class,
    pub(crate) outcome: Outcome,
    /// The first ones. A grammar that was shown to be ambiguous instead has none.
    pub(crate) conflicts: Vec<Conflict>,
}

#[derive(Serialize)]
pub(super) struct NamedClasses<'a> {
    ll1: Option<bool>,
    conflicts: Conflicts<'a>,
    lalr1: Option<bool>,
    unresolved: Option<Unresolved>,
}

#[derive(Serialize)]
struct Conflicts<'a> {
    ll1: Vec<NamedConflict<'a>>,
    lalr1: Vec<NamedConflict<'a>>,
}

#[derive(Serialize)]
struct NamedConflict<'a> {
    kind: &'static str,
    rules: [String; 2],
    input: Names<'a, Terminal>,
    lookahead: Option<Cow<'a, str>>,
}

impl Classes {
    /// Each class gets a copy of `budget`.
    pub(crate) fn new(snapshot: &Snapshot, budget: &Budget) -> Self {
        let [ll1, lalr1] = [Class::Ll1, Class::Lalr1].map(|class| {
            let (outcome, conflicts) = classify(snapshot, class, &mut budget.clone())
                .unwrap_or_else(|cause| (Outcome::undecided(cause.to_string()), Vec::new()));
            Membership { class, outcome, conflicts }
        });
        let unresolved = match lalr1.is_member() {
            Some(true) => Some(Unresolved::default()),
            // Without a conflict to show, the automaton has been given up on already.
            _ if lalr1.conflicts.is_empty() => None,
            _ => unresolved(&snapshot.model, &mut budget.clone()).ok(),
        };
        Self { ll1, lalr1, unresolved }
    }

    pub(crate) fn are_decided(&self) -> bool {
        self.ll1.is_member().is_some() && self.lalr1.is_member().is_some()
    }

    pub(super) fn named<'a>(&self, snapshot: &'a Snapshot) -> NamedClasses<'a> {
        let (grammar, printer) = (snapshot.grammar(), snapshot.printer());
        let named = |conflict: &Conflict| NamedConflict {
            kind: conflict.choice.name(),
            rules: conflict.rules.map(|rule| printer.rule(rule)),
            input: Names::new(grammar, &conflict.input.terminals[..]),
            lookahead: conflict.lookahead.map(|terminal| possible::name(printer, terminal)),
        };
        let [ll1, lalr1] =
            [&self.ll1, &self.lalr1].map(|class| class.conflicts.iter().map(named).collect());
        NamedClasses {
            ll1: self.ll1.is_member(),
            conflicts: Conflicts { ll1, lalr1 },
            lalr1: self.lalr1.is_member(),
            unresolved: self.unresolved,
        }
    }
}

impl Membership {
    /// `None` if it is undecided.
    fn is_member(&self) -> Option<bool> {
        match self.outcome.status {
            Status::Passed => Some(true),
            Status::Failed => Some(false),
            Status::Undecided => None,
        }
    }
}

/// Whether the grammar is in `class`, and its first conflicts.
pub(super) fn classify(
    snapshot: &Snapshot,
    class: Class,
    budget: &mut Budget,
) -> Result<(Outcome, Vec<Conflict>), GaveUp> {
    const SHORTCUT: u64 = Budget::DIRECTIVE / 10;
    let (model, name) = (&snapshot.model, class.name());
    let find = |budget: &mut Budget| class.conflicts(model, MAX_CONFLICTS, budget);
    let conflicts = match budget.attempt(Budget::DIRECTIVE - SHORTCUT, find)? {
        Ok(conflicts) => conflicts,
        // Grammars of natural language have huge automata, but are plainly ambiguous.
        Err(_) => match budget.share(SHORTCUT, |share| search_rules(model, share)).verdict {
            Verdict::Ambiguous(found) => {
                let refuted = ambiguity::refutation(snapshot, &found);
                let message = format!("the grammar is not {name}, since {}", refuted.message);
                return Ok((Outcome { message, ..refuted }, Vec::new()));
            }
            _ => find(budget)?,
        },
    };
    let Some(first) = conflicts.first() else {
        let message = format!("proved: the grammar has no {name} conflict");
        return Ok((Outcome::new(true, message, "proved"), conflicts));
    };
    let count = count(&conflicts);
    let message = format!("the grammar is not {name} ({count}): {}", describe(snapshot, first));
    let mut rules = Vec::new();
    for conflict in &conflicts {
        let [one, other] = conflict.rules;
        let is_one_place = snapshot.outline.rule_span(one) == snapshot.outline.rule_span(other);
        let note = format!("{name} conflict: {}", describe(snapshot, conflict));
        rules.push((one, note.clone()));
        rules.extend((!is_one_place).then_some((other, note)));
    }
    Ok((Outcome { rules, ..Outcome::new(false, message, count) }, conflicts))
}

/// `3 conflicts`
fn count(conflicts: &[Conflict]) -> String {
    let bound = if conflicts.len() == MAX_CONFLICTS { "at least " } else { "" };
    format!("{bound}{}", counted(conflicts.len(), "conflict"))
}

/// The input, the lookahead, and what the parser cannot decide there.
pub(crate) fn describe(snapshot: &Snapshot, conflict: &Conflict) -> String {
    let printer = snapshot.printer();
    let place = match conflict.input.length {
        0 => "at the start".to_owned(),
        _ => format!("after {}", summary::witness(snapshot, &conflict.input)),
    };
    let next = conflict.lookahead.map_or("nothing".to_owned(), |next| code(&printer.symbol(next)));
    let [one, other] = conflict.rules.map(|rule| code(&printer.rule(rule)));
    // To Bison an action in the middle of a rule is an empty rule, and to run it is to end that.
    let [first, second] =
        conflict.at_action.map(|is_action| if is_action { "run its inner action" } else { "end" });
    let is_one_rule = conflict.rules[0] == conflict.rules[1];
    let choice = match conflict.choice {
        Choice::Predict => prediction(snapshot, conflict.rules),
        Choice::ShiftReduce if one == other => format!("{one} can {first} or go on"),
        Choice::ShiftReduce => format!("{one} can {first} or {other} can go on"),
        Choice::ReduceReduce => match (is_one_rule, first == second) {
            (true, true) => format!("{one} can {first} in two ways"),
            (true, false) => format!("{one} can {first} or {second}"),
            (false, true) if conflict.at_action[0] => {
                format!("both {other} and {one} can run their inner actions")
            }
            (false, true) => format!("both {other} and {one} can end"),
            (false, false) => format!("{one} can {first} or {other} can {second}"),
        },
        Choice::AcceptReduce => format!("{one} can {first} or the input can be accepted"),
    };
    format!("{place}, with {next} next, {choice}")
}

fn prediction(snapshot: &Snapshot, rules: [Rule; 2]) -> String {
    let (grammar, printer) = (snapshot.grammar(), snapshot.printer());
    let head = grammar.head(rules[0]);
    let written = code(&printer.symbol(head));
    match grammar.construct(head) {
        Some(Construct::Star | Construct::Plus) => format!("{written} can stop or repeat"),
        Some(Construct::Optional) => format!("{written} can be there or not"),
        None if grammar.shown_as(head).is_none() => {
            format!(
                "a count or an exception of {} can go on in two ways",
                snapshot.name(grammar.owner(head))
            )
        }
        _ => {
            let [one, other] = rules.map(|rule| code(&printer.form(grammar.body(rule))));
            format!("{written} can be {one} or {other}")
        }
    }
}
