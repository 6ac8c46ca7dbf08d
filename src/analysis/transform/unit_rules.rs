//! Removes rules `A → B`. Quadratic at worst, and only for the variables that are still needed.

use super::draft::{Body, Draft};
use crate::grammar::{Symbol, Variable};
use crate::support::{Budget, Components, GaveUp};

pub(super) fn remove(draft: &mut Draft, budget: &mut Budget) -> Result<(), GaveUp> {
    draft.trim();
    merge_cycles(draft);
    let aliases = resolve_aliases(draft);
    let old: Vec<Vec<Body>> = draft.variables().map(|head| draft.take(head)).collect();
    let mut is_needed = vec![false; old.len()];
    let mut need = |variable: &Variable| !std::mem::replace(&mut is_needed[variable.index()], true);
    let mut heads: Vec<Variable> = draft.roots().into_iter().filter(&mut need).collect();
    let mut visited_for = vec![None; old.len()];
    while let Some(head) = heads.pop() {
        let mut work: Vec<&Body> = old[head.index()].iter().rev().collect();
        while let Some(body) = work.pop() {
            if let Some(target) = unit_target(body).map(|it| aliases[it.index()]) {
                budget.spend(Draft::RULE_STEPS)?;
                if visited_for[target.index()].replace(head) != Some(head) {
                    work.extend(old[target.index()].iter().rev());
                }
            } else {
                heads.extend(body.iter().filter_map(|it| it.variable()).filter(&mut need));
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
    let mut leaders: Vec<Variable> = draft.variables().collect();
    for members in (0..components.members.rows()).map(|row| &components.members[row]) {
        let members = members.iter().map(|&member| Variable::new(member as usize));
        if let Some(leader) = members.clone().min_by_key(|&it| (it != draft.start, it)) {
            members.for_each(|member| leaders[member.index()] = leader);
        }
    }
    draft.replace_uses(&leaders);
    for head in draft.variables() {
        let leader = leaders[head.index()];
        for body in draft.take(head).into_iter().filter(|body| *body != [leader.into()]) {
            draft.push(leader, body);
        }
    }
    for root in draft.roots().into_iter().filter(|root| leaders[root.index()] != *root) {
        draft.push(root, vec![leaders[root.index()].into()]);
    }
}

/// For each variable, the end of the chain of variables whose only rule is a unit rule.
fn resolve_aliases(draft: &Draft) -> Vec<Variable> {
    let mut ends: Vec<Variable> = draft.variables().collect();
    for &variable in unit_components(draft).members.items() {
        if let [body] = draft.bodies(Variable::new(variable as usize))
            && let Some(target) = unit_target(body)
        {
            ends[variable as usize] = ends[target.index()];
        }
    }
    ends
}

fn unit_components(draft: &Draft) -> Components {
    draft.components(|body| if body.len() == 1 { body } else { &[] })
}

fn unit_target(body: &[Symbol]) -> Option<Variable> {
    match *body {
        [Symbol::Variable(target)] => Some(target),
        _ => None,
    }
}
