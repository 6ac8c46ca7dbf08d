//! Removes left recursion by the left-corner transform. Quadratic in each left-recursive group.
//!
//! `A_after_B` derives what is left of an `A` once a `B` has been read at its beginning. So `B → β`
//! gives `A → β A_after_B`, and `B → C γ` gives `A_after_C → γ A_after_B`. For direct recursion this
//! is the textbook's `A → β A_tail`, `A_tail → γ A_tail | ε`; for indirect recursion it avoids the
//! exponential growth of substituting rules into each other.

use rustc_hash::FxHashMap;

use super::draft::{Body, Draft};
use super::{empty_rules, unit_rules};
use crate::grammar::{Symbol, Variable, leading_symbols};
use crate::support::{Budget, Component, GaveUp, IndexVec};

/// Which leading variables are rewritten.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// Those that can in turn begin with the head.
    Recursion,
    Everything,
}

pub(super) fn remove_left_recursion(draft: &mut Draft, budget: &mut Budget) -> Result<(), GaveUp> {
    draft.trim();
    unit_rules::merge_cycles(draft);
    let original = draft.clone();
    rewrite(draft, Reach::Recursion, budget)?;
    if is_left_recursive(draft) {
        // The recursion hides behind nullable symbols, so these have to go first.
        *draft = original;
        let nullable = empty_rules::remove(draft, budget)?;
        unit_rules::merge_cycles(draft);
        rewrite(draft, Reach::Recursion, budget)?;
        empty_rules::restore(draft, &nullable);
    }
    Ok(())
}

pub(super) fn first_symbol(body: &[Symbol]) -> &[Symbol] {
    &body[..body.len().min(1)]
}

fn is_left_recursive(draft: &Draft) -> bool {
    let facts = draft.facts();
    let is_nullable = |symbol: Symbol| facts.is_nullable(symbol);
    let groups = draft.components(|body| leading_symbols(body, is_nullable)).of;
    draft.rules().any(|(head, body)| {
        let mut corners =
            leading_symbols(body, is_nullable).iter().filter_map(|symbol| symbol.variable());
        corners.any(|corner| groups[corner] == groups[head])
    })
}

/// Keeps every language. No left recursion remains if `draft` has neither ε-rules nor cycles.
pub(super) fn rewrite(draft: &mut Draft, reach: Reach, budget: &mut Budget) -> Result<(), GaveUp> {
    draft.trim();
    let mut corners = Corners {
        groups: match reach {
            Reach::Recursion => draft.components(first_symbol).of,
            Reach::Everything => IndexVec::filled(draft.variables().len(), Component::new(0)),
        },
        bodies: IndexVec::default(),
    };
    // A variable that only ever stands as a rewritten corner needs no rules of its own afterwards.
    let mut is_needed = IndexVec::filled(draft.variables().len(), false);
    draft.roots().iter().for_each(|&root| is_needed[root] = true);
    for (head, body) in draft.rules() {
        let rest = &body[usize::from(corners.of(head, body).is_some())..];
        for variable in rest.iter().filter_map(|symbol| symbol.variable()) {
            is_needed[variable] = true;
        }
    }
    let needed: Vec<Variable> = draft.variables().filter(|&head| is_needed[head]).collect();
    corners.bodies = draft.variables().map(|head| draft.take(head)).collect();
    if reach == Reach::Recursion {
        corners.bundle(draft, &needed);
    }
    for goal in needed {
        corners.define(draft, goal, budget)?;
    }
    draft.trim();
    Ok(())
}

struct Corners {
    /// A leading variable is rewritten if it is in the group of the head.
    groups: IndexVec<Variable, Component>,
    /// The rules as they were.
    bodies: IndexVec<Variable, Vec<Body>>,
}

impl Corners {
    /// More alternatives than this get a variable of their own before they are copied.
    const MAX_COPIED: usize = 4;

    fn of(&self, head: Variable, body: &[Symbol]) -> Option<Variable> {
        let first = body.first()?.variable()?;
        // A variable that was made since has no group.
        (self.groups.get(first.index()) == Some(&self.groups[head])).then_some(first)
    }

    /// Each needed variable copies all rules of its group, so where there are several, long lists
    /// of alternatives with the same corner are made one rule.
    fn bundle(&mut self, draft: &mut Draft, needed: &[Variable]) {
        let mut copies = IndexVec::filled(self.groups.len(), 0);
        needed.iter().for_each(|&goal| copies[self.groups[goal]] += 1);
        for head in draft.variables().filter(|&head| copies[self.groups[head]] > 1) {
            let mut bodies = std::mem::take(&mut self.bodies[head]);
            bodies.sort_by_key(|body| self.of(head, body));
            let mut bundled = Vec::new();
            for alike in bodies.chunk_by(|one, other| self.of(head, one) == self.of(head, other)) {
                if alike.len() <= Self::MAX_COPIED {
                    bundled.extend_from_slice(alike);
                    continue;
                }
                let corner = &alike[0][..usize::from(self.of(head, &alike[0]).is_some())];
                let part = draft.new_part(head, if corner.is_empty() { "base" } else { "rest" });
                alike.iter().for_each(|body| draft.push(part, body[corner.len()..].to_vec()));
                bundled.push([corner, &[part.into()]].concat());
            }
            self.bodies[head] = bundled;
        }
    }

    fn define(&self, draft: &mut Draft, goal: Variable, budget: &mut Budget) -> Result<(), GaveUp> {
        let own = &self.bodies[goal];
        let bases: Vec<&Body> = own.iter().filter(|body| self.of(goal, body).is_none()).collect();
        if bases.len() == own.len() {
            return own.iter().try_for_each(|body| draft.add(goal, body.clone(), budget));
        }
        // `A → A γ | ε` needs no new variable: it is `A → γ A | ε`.
        let is_list = bases == [&Body::new()]
            && own.iter().all(|body| self.of(goal, body).is_none_or(|corner| corner == goal));
        let tail = if is_list { goal } else { draft.new_part(goal, "tail") };
        let mut remainders = FxHashMap::from_iter([(goal, tail)]);
        let mut work = std::collections::VecDeque::from([(goal, tail)]);
        while let Some((head, remainder)) = work.pop_front() {
            for body in &self.bodies[head] {
                let (new_head, rest) = match self.of(head, body) {
                    None if is_list => continue,
                    None => (goal, &body[..]),
                    Some(corner) => {
                        let after = remainders.entry(corner).or_insert_with(|| {
                            let name = [draft.name(goal), draft.name(corner)].map(str::to_owned);
                            let after =
                                draft.new_variable(Some(goal), &[&name[0], "after", &name[1]]);
                            work.push_back((corner, after));
                            after
                        });
                        (*after, &body[1..])
                    }
                };
                draft.add(new_head, [rest, &[remainder.into()]].concat(), budget)?;
            }
        }
        draft.add(tail, Body::new(), budget)
    }
}
