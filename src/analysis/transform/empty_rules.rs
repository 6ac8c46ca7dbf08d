//! Removes ε-rules. Linear, because a body with many nullable symbols is cut into pieces first.

use super::draft::{Body, Draft};
use crate::grammar::{Symbol, Variable};
use crate::support::{Budget, GaveUp};

/// A body with this many nullable symbols is left whole, and gives eight alternatives.
const MAX_NULLABLE: usize = 3;

/// How the start variable gets the empty word back if it occurs in a body.
#[derive(Clone, Copy)]
pub(super) enum NewStart {
    /// `S0 → S | ε`.
    ByUnitRule,
    /// `S0 → α | β | ε` for `S → α | β`.
    ByCopy,
}

/// Leaves an ε-rule only to a start variable that occurs in no body.
pub(super) fn confine_to_start(draft: &mut Draft, budget: &mut Budget) -> Result<(), GaveUp> {
    if remove(draft, budget)?.contains(&draft.start) {
        restore_to_start(draft, NewStart::ByUnitRule);
    }
    Ok(())
}

/// Takes the empty word from every variable, and returns the roots that had it.
pub(super) fn remove(draft: &mut Draft, budget: &mut Budget) -> Result<Vec<Variable>, GaveUp> {
    let facts = draft.facts();
    for head in draft.variables() {
        for body in draft.take(head) {
            let mut symbols: Vec<(Symbol, bool)> =
                body.into_iter().map(|symbol| (symbol, facts.is_nullable(symbol))).collect();
            let nullable: Vec<usize> =
                (0..symbols.len()).filter(|&place| symbols[place].1).collect();
            // A body has a variant for each subset of its nullable symbols. Cutting before all but
            // the first and the last leaves at most two in each piece.
            let cuts =
                if nullable.len() > MAX_NULLABLE { &nullable[1..nullable.len() - 1] } else { &[] };
            let parts: Vec<Variable> = cuts.iter().map(|_| draft.new_part(head, "part")).collect();
            for (&cut, &part) in cuts.iter().zip(&parts).rev() {
                let rest = symbols.split_off(cut);
                symbols.push((part.into(), rest.iter().all(|&(_, is_nullable)| is_nullable)));
                add_variants(draft, part, &rest, budget)?;
            }
            add_variants(draft, head, &symbols, budget)?;
        }
    }
    draft.trim();
    Ok(draft.roots().into_iter().filter(|&root| facts.is_nullable(root)).collect())
}

/// Adds `symbols` with and without each nullable one, but neither `head → ε` nor `head → head`.
fn add_variants(
    draft: &mut Draft,
    head: Variable,
    symbols: &[(Symbol, bool)],
    budget: &mut Budget,
) -> Result<(), GaveUp> {
    let nullable = symbols.iter().filter(|(_, is_nullable)| *is_nullable).count();
    // Each bit says whether one of the nullable symbols is left out.
    for left_out in 0..1u32 << nullable {
        let mut choices = (0..nullable).map(|bit| left_out >> bit & 1 == 0);
        let staying = symbols.iter().filter(|(_, may_go)| !may_go || choices.next() == Some(true));
        let body: Body = staying.map(|&(symbol, _)| symbol).collect();
        if !body.is_empty() && body != [head.into()] {
            draft.add(head, body, budget)?;
        }
    }
    Ok(())
}

pub(super) fn restore_to_start(draft: &mut Draft, how: NewStart) {
    let mut inner = draft.start;
    if draft.used()[inner] {
        if draft.kept.contains(&inner) {
            // It is asked for by name, so the name stays with the whole language.
            inner = draft.move_out(&[inner], "nonempty")[0];
        } else {
            let name = format!("{}0", draft.name(inner));
            draft.start = draft.new_variable(Some(inner), &[&name]);
        }
        let bodies = match how {
            NewStart::ByUnitRule => vec![vec![inner.into()]],
            NewStart::ByCopy => draft.bodies(inner).to_vec(),
        };
        bodies.into_iter().for_each(|body| draft.push(draft.start, body));
    }
    draft.push(draft.start, Body::new());
}

/// Gives each of `roots` the empty word back, as `A → A_nonempty | ε` where a body uses it.
pub(super) fn restore(draft: &mut Draft, roots: &[Variable]) {
    let is_used = draft.used();
    let used: Vec<Variable> = roots.iter().copied().filter(|root| is_used[*root]).collect();
    for (inner, &root) in draft.move_out(&used, "nonempty").into_iter().zip(&used) {
        draft.push(root, vec![inner.into()]);
    }
    for &root in roots {
        draft.push(root, Body::new());
    }
}
