//! Chomsky normal form: `A → B C` and `A → a`. Quadratic, since bodies are cut before ε goes.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::empty_rules::{self, NewStart};
use super::unit_rules;
use crate::grammar::{Symbol, Variable};
use crate::support::{Budget, GaveUp};

pub(super) fn normalise(draft: &mut Draft, budget: &mut Budget) -> Result<(), GaveUp> {
    draft.trim();
    // First, since removing ε from a body of two symbols gives at most three.
    binarise(draft);
    let nullable = empty_rules::remove(draft, budget)?;
    unit_rules::remove(draft, budget)?;
    wrap_terminals(draft, 0);
    if nullable.contains(&draft.start) {
        empty_rules::restore_to_start(draft, NewStart::ByCopy);
    }
    Ok(())
}

/// `A → X Y Z` becomes `A → X P` and `P → Y Z`. Bodies that end alike share their parts.
fn binarise(draft: &mut Draft) {
    let mut parts: FxHashMap<[Symbol; 2], Variable> = FxHashMap::default();
    for head in draft.variables() {
        for mut body in draft.take(head) {
            // An ending that already has a part is not made again.
            while let [_, .., left, right] = body[..]
                && let Some(&part) = parts.get(&[left, right])
            {
                body.splice(body.len() - 2.., [part.into()]);
            }
            // Named from the left, though they are filled from the right.
            let new: Vec<Variable> =
                (2..body.len()).map(|_| draft.new_part(head, "part")).collect();
            for part in new.into_iter().rev() {
                let pair = body.split_off(body.len() - 2);
                parts.insert([pair[0], pair[1]], part);
                draft.push(part, pair);
                body.push(part.into());
            }
            draft.push(head, body);
        }
    }
}

/// In bodies of two symbols or more, puts a variable for each terminal from the index `first` on.
pub(super) fn wrap_terminals(draft: &mut Draft, first: usize) {
    let mut wrappers: Vec<Option<Variable>> = vec![None; draft.source.terminals().len()];
    for head in draft.variables() {
        for mut body in draft.take(head) {
            let first = if body.len() < 2 { body.len() } else { first };
            for symbol in &mut body[first..] {
                let Symbol::Terminal(terminal) = *symbol else { continue };
                let wrapper = *wrappers[terminal.index()].get_or_insert_with(|| {
                    let wrapper = draft.new_variable(None, &["T", draft.source.name(terminal)]);
                    draft.push(wrapper, vec![terminal.into()]);
                    wrapper
                });
                *symbol = wrapper.into();
            }
            draft.push(head, body);
        }
    }
}
