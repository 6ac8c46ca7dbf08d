//! A proof that one language lies in another, for grammars that are alike. One parse for each rule.
//!
//! Give each variable of the first grammar a partner in the second, the start variables being
//! partners. If each head's partner derives the partners of the body, every derivation carries over.
//! That holds for any choice of partners, so guessing them by hashes risks no wrong answer.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::analysis::Model;
use crate::automata::Lattice;
use crate::grammar::{Grammar, Rule, Symbol, Terminal, Variable};
use crate::support::{Budget, GaveUp};

#[derive(Clone, Copy, PartialEq)]
enum Likeness {
    /// The same name. Helpers have none, and go by their rules.
    Name,
    /// The same rules, but for the names of variables.
    Shape,
    /// The same place in rules that look alike, from the start down. The rules of the two may differ.
    Place,
}

/// The useful rules of `own` that do not carry over to `other`. None of them means inclusion.
pub(super) fn underived_rules(
    own: &Model,
    other: &Model,
    budget: &mut Budget,
) -> Result<Vec<Rule>, GaveUp> {
    /// For all the parses of one guess. Past it, a rule carries over only as it is written.
    const STEPS: u64 = 20_000_000;
    let mut fewest: Vec<Rule> = useful_rules(own).collect();
    for likeness in [Likeness::Name, Likeness::Shape, Likeness::Place] {
        if !fewest.is_empty() {
            let partners = match likeness {
                Likeness::Place => partners_by_place(&own.grammar, &other.grammar, budget)?,
                _ => partners([own, other], likeness, budget)?,
            };
            let rules = budget.share(STEPS, |budget| failing(own, other, &partners, budget));
            fewest = std::cmp::min_by_key(fewest, rules, Vec::len);
        }
    }
    Ok(fewest)
}

pub(super) fn useful_rules(model: &Model) -> impl Iterator<Item = Rule> + Clone {
    let Model { grammar, facts, .. } = model;
    grammar
        .rules()
        .filter(|&rule| facts.is_productive_rule(rule) && facts.is_useful(grammar.head(rule)))
}

fn failing(
    own: &Model,
    other: &Model,
    partners: &[Option<Variable>],
    budget: &mut Budget,
) -> Vec<Rule> {
    let written: FxHashSet<(Variable, &[Symbol])> = other
        .grammar
        .rules()
        .map(|rule| (other.grammar.head(rule), other.grammar.body(rule)))
        .collect();
    let mut carries_over = |rule: Rule| {
        let head = partners[own.grammar.head(rule).index()]?;
        let body = own.grammar.body(rule).iter().map(|&symbol| match symbol {
            Symbol::Variable(variable) => partners[variable.index()].map(Symbol::from),
            Symbol::Terminal(_) => Some(symbol),
        });
        let body: Vec<Symbol> = body.collect::<Option<_>>()?;
        // Most rules of grammars that are alike need no parse.
        if written.contains(&(head, &body[..])) {
            return Some(true);
        }
        derives(other, head, &Lattice::line(body), budget).ok()
    };
    useful_rules(own).filter(|&rule| carries_over(rule) != Some(true)).collect()
}

/// Membership, charged also for the tables that each parse clears.
pub(super) fn derives(
    model: &Model,
    variable: Variable,
    lattice: &Lattice,
    budget: &mut Budget,
) -> Result<bool, GaveUp> {
    budget.spend(50 + model.grammar.size() / 16)?;
    Ok(model.recognise(variable, lattice, budget)?.is_ok())
}

pub(super) fn has_word(
    model: &Model,
    word: &[Terminal],
    budget: &mut Budget,
) -> Result<bool, GaveUp> {
    derives(model, model.grammar.start(), &Lattice::word(word), budget)
}

fn partners_by_place(
    own: &Grammar,
    other: &Grammar,
    budget: &mut Budget,
) -> Result<Vec<Option<Variable>>, GaveUp> {
    let outline = |body: &[Symbol]| Vec::from_iter(body.iter().map(|symbol| symbol.terminal()));
    let mut partners = vec![None; own.variables().len()];
    partners[own.start().index()] = Some(other.start());
    let mut work = vec![(own.start(), other.start())];
    while let Some((head, partner)) = work.pop() {
        // Rules with the same outline are paired in their order.
        let mut alike: FxHashMap<_, Vec<Rule>> = FxHashMap::default();
        for &rule in other.rules_of(partner).iter().rev() {
            budget.spend(10 + other.body(rule).len())?;
            alike.entry(outline(other.body(rule))).or_default().push(rule);
        }
        for &rule in own.rules_of(head) {
            let Some(theirs) = alike.get_mut(&outline(own.body(rule))).and_then(Vec::pop) else {
                continue;
            };
            for (used, theirs) in own.variables_in(rule).zip(other.variables_in(theirs)) {
                if partners[used.index()].is_none() {
                    partners[used.index()] = Some(theirs);
                    work.push((used, theirs));
                }
            }
        }
    }
    Ok(partners)
}

/// Colours the variables of both grammars by refinement, and pairs those of one colour.
fn partners(
    models: [&Model; 2],
    likeness: Likeness,
    budget: &mut Budget,
) -> Result<Vec<Option<Variable>>, GaveUp> {
    let steps = 2 * (models[0].grammar.size() + models[1].grammar.size());
    // A long chain would take a round for each link.
    let rounds = (4_000_000 / steps.max(1)).clamp(3, 32);
    let mut colours = models.map(|model| vec![0; model.grammar.variables().len()]);
    let mut classes = 0;
    for _ in 0..rounds {
        budget.spend(steps)?;
        colours = [0, 1].map(|side| recolour(models[side], &colours[side], likeness));
        let distinct = colours.iter().flatten().collect::<FxHashSet<_>>().len();
        // Colours only ever split, so the same number of them means that nothing changed.
        if std::mem::replace(&mut classes, distinct) == distinct {
            break;
        }
    }
    let [own, other] = models.map(|model| &model.grammar);
    let mut by_colour: FxHashMap<u64, Variable> =
        colours[1].iter().copied().zip(other.variables()).collect();
    // Among variables of one colour the start is the best guess, as the starts are partners.
    by_colour.insert(colours[1][other.start().index()], other.start());
    let mut partners: Vec<_> =
        colours[0].iter().map(|colour| by_colour.get(colour).copied()).collect();
    partners[own.start().index()] = Some(other.start());
    Ok(partners)
}

fn recolour(Model { grammar, facts, .. }: &Model, colours: &[u64], likeness: Likeness) -> Vec<u64> {
    let of_body = |rule: Rule| {
        grammar.body(rule).iter().fold(1, |hash: u64, symbol| match *symbol {
            Symbol::Terminal(terminal) => FxBuildHasher.hash_one((hash, 0, terminal)),
            Symbol::Variable(variable) => {
                FxBuildHasher.hash_one((hash, 1, colours[variable.index()]))
            }
        })
    };
    let of_variable = |variable: Variable| {
        if likeness == Likeness::Name && grammar.is_named(variable) {
            return FxBuildHasher.hash_one(grammar.name(variable));
        }
        let rules = grammar.rules_of(variable).iter().copied();
        let mut bodies: Vec<u64> =
            rules.filter(|&rule| facts.is_productive_rule(rule)).map(of_body).collect();
        bodies.sort_unstable();
        bodies.dedup();
        FxBuildHasher.hash_one((colours[variable.index()], bodies))
    };
    grammar.variables().map(of_variable).collect()
}
