//! Removes rules `A → B`. Quadratic at worst, and only for the variables that are still needed.

use super::draft::{Body, Draft};
use crate::grammar::{Symbol, Variable};
use crate::support::{Budget, Components, GaveUp, IndexVec};

pub(super) fn remove(draft: &mut Draft, budget: &mut Budget) -> Result<(), GaveUp> {
    draft.trim();
    merge_cycles(draft);
    // Otherwise each head above a long chain of unit rules would walk all of it.
    let aliases = resolve_aliases(draft);
    let old: IndexVec<Variable, Vec<Body>> =
        draft.variables().map(|head| draft.take(head)).collect();
    let mut is_needed = IndexVec::filled(old.len(), false);
    let mut need = |&variable: &Variable| !std::mem::replace(&mut is_needed[variable], true);
    let mut heads: Vec<Variable> = draft.roots().into_iter().filter(&mut need).collect();
    // The last head that took in each variable's rules, which saves clearing marks between heads.
    let mut visited_for = IndexVec::filled(old.len(), None);
    while let Some(head) = heads.pop() {
        let mut work: Vec<&Body> = old[head].iter().rev().collect();
        while let Some(body) = work.pop() {
            if let Some(target) = unit_target(body).map(|target| aliases[target]) {
                budget.spend(Draft::RULE_STEPS)?;
                if visited_for[target].replace(head) != Some(head) {
                    work.extend(old[target].iter().rev());
                }
            } else {
                heads.extend(body.iter().filter_map(|symbol| symbol.variable()).filter(&mut need));
                draft.add(head, body.clone(), budget)?;
            }
        }
        draft.deduplicate(head);
    }
    Ok(())
}

/// Makes one variable of those that derive each other by unit rules, and drops `A → A`.
pub(super) fn merge_cycles(draft: &mut Draft) {
    let components = unit_components(draft);
    let mut leaders: IndexVec<Variable, Variable> = draft.variables().collect();
    for members in components.members.indices().map(|component| &components.members[component]) {
        let members = members.iter().copied();
        if let Some(leader) = members.clone().min_by_key(|&member| (member != draft.start, member))
        {
            members.for_each(|member| leaders[member] = leader);
        }
    }
    draft.replace_uses(&leaders);
    for head in draft.variables() {
        let leader = leaders[head];
        for body in draft.take(head).into_iter().filter(|body| *body != [leader.into()]) {
            draft.push(leader, body);
        }
    }
    // A root is asked for by name, so it must keep its words.
    for root in draft.roots().into_iter().filter(|&root| leaders[root] != root) {
        draft.push(root, vec![leaders[root].into()]);
    }
}

/// For each variable, the end of the chain of variables whose only rule is a unit rule.
fn resolve_aliases(draft: &Draft) -> IndexVec<Variable, Variable> {
    let mut ends: IndexVec<Variable, Variable> = draft.variables().collect();
    for &variable in unit_components(draft).members.items() {
        if let [body] = draft.bodies(variable)
            && let Some(target) = unit_target(body)
        {
            ends[variable] = ends[target];
        }
    }
    ends
}

fn unit_components(draft: &Draft) -> Components<Variable> {
    draft.components(|body| if body.len() == 1 { body } else { &[] })
}

fn unit_target(body: &[Symbol]) -> Option<Variable> {
    match *body {
        [Symbol::Variable(target)] => Some(target),
        _ => None,
    }
}
