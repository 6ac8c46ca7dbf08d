//! The classes in words: `info --classes`, `%assert ll1` and its like.

use std::borrow::Cow;

use serde::{Serialize, Serializer};

use super::json::Names;
use super::outcome::{Outcome, Status};
use super::{Snapshot, ambiguity, possible, summary};
use crate::analysis::ambiguity::{Verdict, search_rules};
use crate::analysis::classes::{
    Choice, Class, Conflict, Conflicts, LrClasses, LrRules, Unresolved, unresolved,
};
use crate::analysis::left_recursion::LeftRecursion;
use crate::grammar::{Construct, Rule, Terminal};
use crate::support::{Budget, GaveUp};
use crate::syntax::print::{code, counted};

const MAX_CONFLICTS: usize = 100;
/// For the brief search for an ambiguous word.
const SHORTCUT: u64 = Budget::DIRECTIVE / 10;

/// What `info --classes` adds.
pub(crate) struct Classes {
    pub(crate) ll1: Membership,
    pub(crate) lr0: Membership,
    pub(crate) slr1: Membership,
    pub(crate) lalr1: Membership,
    pub(crate) lr1: Membership,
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
    #[serde(flatten)]
    verdicts: ByClass<Option<bool>>,
    conflicts: ByClass<Vec<NamedConflict<'a>>>,
    unresolved: Option<Unresolved>,
}

/// In the order of [`Class::ALL`].
struct ByClass<T>([T; 5]);

impl<T: Serialize> Serialize for ByClass<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(Class::ALL.into_iter().map(Class::key).zip(&self.0))
    }
}

#[derive(Serialize)]
struct NamedConflict<'a> {
    kind: &'static str,
    rules: [String; 2],
    input: Names<'a, Terminal>,
    lookahead: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    equal_alternatives: bool,
}

/// What a class is decided on, unless the grammar is plainly in none.
enum Basis<T> {
    Made(T),
    Ambiguous(Box<Outcome>),
}

impl Classes {
    /// Each class gets a copy of `budget`.
    pub(crate) fn new(snapshot: &Snapshot, budget: &Budget) -> Self {
        let rules = LrRules::new(&snapshot.model);
        let mut shared = basis(snapshot, &mut budget.clone(), |it| LrClasses::new(&rules, it));
        let [ll1, lr0, slr1, lalr1, lr1] = Class::ALL.map(|class| {
            let membership = match (class, &mut shared) {
                (Class::Ll1, _) => classify(snapshot, class, &mut budget.clone()),
                (_, Ok(shared)) => classify_lr(snapshot, class, shared, &mut budget.clone()),
                (_, Err(cause)) => Err(*cause),
            };
            membership.unwrap_or_else(|cause| {
                Membership::without_conflicts(class, Outcome::undecided(cause.to_string()))
            })
        });
        let unresolved = match lalr1.is_member() {
            Some(true) => Some(Unresolved::default()),
            // Without a conflict to show, the automaton has been given up on already.
            _ if lalr1.conflicts.is_empty() => None,
            _ => unresolved(&snapshot.model, &mut budget.clone()).ok(),
        };
        Self { ll1, lr0, slr1, lalr1, lr1, unresolved }
    }

    /// In the order of [`Class::ALL`].
    pub(crate) fn all(&self) -> [&Membership; 5] {
        [&self.ll1, &self.lr0, &self.slr1, &self.lalr1, &self.lr1]
    }

    /// A class has the conflicts of the larger ones too, and they are worth telling only once.
    pub(crate) fn has_own_conflicts(&self, membership: &Membership) -> bool {
        let fails = |class: &Membership| class.outcome.status == Status::Failed;
        match membership.class {
            Class::Ll1 | Class::Lalr1 => true,
            Class::Lr0 => !fails(&self.slr1),
            Class::Slr1 => !fails(&self.lalr1),
            Class::Lr1 => {
                membership.conflicts.len() != self.lalr1.conflicts.len()
                    || membership.outcome.status != self.lalr1.outcome.status
            }
        }
    }

    /// Whether LL(1) and LALR(1) are. LR(1) can be far more costly, and may stay open.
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
            equal_alternatives: conflict.is_between_equals,
        };
        let all = self.all();
        NamedClasses {
            verdicts: ByClass(all.map(Membership::is_member)),
            conflicts: ByClass(all.map(|class| class.conflicts.iter().map(named).collect())),
            unresolved: self.unresolved,
        }
    }
}

impl Membership {
    fn new(
        snapshot: &Snapshot,
        class: Class,
        Conflicts { first: conflicts, are_all }: Conflicts,
    ) -> Self {
        let name = class.name();
        let Some(first) = conflicts.first() else {
            let message = format!("proved: the grammar has no {name} conflict");
            return Self::without_conflicts(class, Outcome::new(true, message, "proved"));
        };
        let bound = if are_all { "" } else { "at least " };
        let mut count = format!("{bound}{}", counted(conflicts.len(), "conflict"));
        if are_all && conflicts.iter().all(|conflict| conflict.is_between_equals) {
            count += ", only between equal alternatives";
        }
        let message = format!("the grammar is not {name} ({count}): {}", describe(snapshot, first));
        let mut rules = Vec::new();
        for conflict in &conflicts {
            let [one, other] = conflict.rules;
            let is_one_place = snapshot.outline.rule_span(one) == snapshot.outline.rule_span(other);
            let note = format!("{name} conflict: {}", describe(snapshot, conflict));
            rules.push((one, note.clone()));
            rules.extend((!is_one_place).then_some((other, note)));
        }
        let help = (class == Class::Ll1).then(|| ll_remedy(snapshot, first)).flatten();
        let outcome = Outcome { rules, help, ..Outcome::new(false, message, count) };
        Self { class, outcome, conflicts }
    }

    fn without_conflicts(class: Class, outcome: Outcome) -> Self {
        Self { class, outcome, conflicts: Vec::new() }
    }

    fn refuted_by(class: Class, ambiguous: &Outcome) -> Self {
        let message = format!("the grammar is not {}, since {}", class.name(), ambiguous.message);
        Self::without_conflicts(class, Outcome { message, ..ambiguous.clone() })
    }

    /// `None` if it is undecided.
    pub(crate) fn is_member(&self) -> Option<bool> {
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
) -> Result<Membership, GaveUp> {
    let model = &snapshot.model;
    if class != Class::Ll1 {
        let rules = LrRules::new(model);
        let mut automaton = basis(snapshot, budget, |budget| LrClasses::new(&rules, budget))?;
        return classify_lr(snapshot, class, &mut automaton, budget);
    }
    let find = |budget: &mut Budget| {
        Ok(Conflicts::up_to(MAX_CONFLICTS, class.conflicts(model, MAX_CONFLICTS, budget)?))
    };
    decide(snapshot, class, budget, find)
}

fn classify_lr(
    snapshot: &Snapshot,
    class: Class,
    automaton: &mut Basis<LrClasses>,
    budget: &mut Budget,
) -> Result<Membership, GaveUp> {
    match automaton {
        Basis::Made(automaton) => {
            decide(snapshot, class, budget, |it| automaton.conflicts(class, MAX_CONFLICTS, it))
        }
        Basis::Ambiguous(outcome) => Ok(Membership::refuted_by(class, outcome)),
    }
}

fn decide(
    snapshot: &Snapshot,
    class: Class,
    budget: &mut Budget,
    find: impl FnMut(&mut Budget) -> Result<Conflicts, GaveUp>,
) -> Result<Membership, GaveUp> {
    Ok(match basis(snapshot, budget, find)? {
        Basis::Made(conflicts) => Membership::new(snapshot, class, conflicts),
        Basis::Ambiguous(outcome) => Membership::refuted_by(class, &outcome),
    })
}

/// Runs `make`. If that takes long, a brief search for an ambiguous word comes before a second try.
fn basis<T>(
    snapshot: &Snapshot,
    budget: &mut Budget,
    mut make: impl FnMut(&mut Budget) -> Result<T, GaveUp>,
) -> Result<Basis<T>, GaveUp> {
    // However little is left, the search gets a part of it.
    let first_try = (Budget::DIRECTIVE - SHORTCUT).min(budget.left() / 10 * 9);
    if let Ok(made) = budget.attempt(first_try, &mut make)? {
        return Ok(Basis::Made(made));
    }
    // Grammars of natural language have huge automata, but are plainly ambiguous.
    match budget.share(SHORTCUT, |share| search_rules(&snapshot.model, share)).verdict {
        Verdict::Ambiguous(found) => {
            Ok(Basis::Ambiguous(ambiguity::refutation(snapshot, &found).into()))
        }
        _ => make(budget).map(Basis::Made),
    }
}

/// For the two causes of an LL(1) conflict that a transformation takes away.
fn ll_remedy(snapshot: &Snapshot, conflict: &Conflict) -> Option<String> {
    let grammar = snapshot.grammar();
    let head = grammar.head(conflict.rules[0]);
    if !grammar.is_named(head) || conflict.is_between_equals {
        return None;
    }
    let name = snapshot.name(head);
    if LeftRecursion::new(&snapshot.model).has(head) {
        return Some(format!("remove the left recursion of {name}"));
    }
    let [one, other] = conflict.rules.map(|rule| grammar.body(rule).first());
    let shared = code(&snapshot.printer().symbol(*one.filter(|_| one == other)?));
    Some(format!("left-factor {name}: both alternatives begin with {shared}"))
}

/// The input, the lookahead, and what the parser cannot decide there.
pub(crate) fn describe(snapshot: &Snapshot, conflict: &Conflict) -> String {
    let printer = snapshot.printer();
    let place = match conflict.input.length {
        0 => "at the start".to_owned(),
        _ => format!("after {}", summary::witness(snapshot, &conflict.input)),
    };
    let next = match conflict.lookahead {
        Some(next) => code(&printer.symbol(next)),
        None if conflict.is_on_any_lookahead => "anything".to_owned(),
        None => "nothing".to_owned(),
    };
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
    let remark =
        if conflict.is_between_equals { "; they are equal, and make one tree" } else { "" };
    format!("{place}, with {next} next, {choice}{remark}")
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
