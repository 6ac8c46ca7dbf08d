//! Left factoring: no two alternatives of a variable begin with the same symbol. Linear.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::draft::Draft;
use crate::grammar::Symbol;
use crate::support::{Budget, GaveUp};

pub(super) fn left_factor(draft: &mut Draft, budget: &mut Budget) -> Result<(), GaveUp> {
    for variable in draft.variables() {
        draft.deduplicate(variable);
        let bodies = draft.take(variable);
        let mut work = VecDeque::from([(variable, bodies.iter().map(Vec::as_slice).collect())]);
        while let Some((head, endings)) = work.pop_front() {
            for alike in by_first_symbol(endings) {
                let mut body = alike[0][..common_prefix(&alike)].to_vec();
                if alike.len() > 1 {
                    let rest = draft.new_part(variable, "rest");
                    work.push_back((
                        rest,
                        alike.iter().map(|ending| &ending[body.len()..]).collect(),
                    ));
                    body.push(rest.into());
                }
                draft.add(head, body, budget)?;
            }
        }
    }
    Ok(())
}

/// The groups are in the order of their first members.
fn by_first_symbol(bodies: Vec<&[Symbol]>) -> Vec<Vec<&[Symbol]>> {
    let mut groups: Vec<Vec<&[Symbol]>> = Vec::new();
    let mut numbers = FxHashMap::default();
    for body in bodies {
        let number = *numbers.entry(body.first()).or_insert(groups.len());
        groups.resize_with(groups.len().max(number + 1), Vec::new);
        groups[number].push(body);
    }
    groups
}

fn common_prefix(bodies: &[&[Symbol]]) -> usize {
    let is_shared =
        |&(index, symbol): &_| bodies.iter().all(|body| body.get(index) == Some(symbol));
    bodies[0].iter().enumerate().take_while(is_shared).count()
}
