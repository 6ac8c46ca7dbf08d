//! Inclusion in a language over one letter, which is always regular (Parikh's theorem).
//!
//! With one letter the order of a form's symbols does not matter. So a finite automaton can follow each
//! derivation that never holds more than some number of variables, by remembering how many of each it
//! holds. It accepts only words of the grammar, and all of them once that number is large enough
//! (Esparza, Ganty, Kiefer and Luttenberger, 2011).

use super::inclusion::useful_rules;
use super::regular::{self, Inclusion};
use crate::analysis::Model;
use crate::automata::Graph;
use crate::grammar::{Builder, Construct, Rule, Variable};
use crate::support::{Budget, GaveUp, Idx};

pub(super) fn has_one_letter(model: &Model) -> bool {
    let bodies = useful_rules(model).flat_map(|rule| model.grammar.body(rule));
    let mut terminals = bodies.filter_map(|symbol| symbol.terminal());
    terminals.next().is_some_and(|first| terminals.all(|other| other == first))
}

/// `other` has one letter. It goes on until it knows, or the budget ends.
pub(super) fn inclusion(
    own: &Model,
    other: &Model,
    budget: &mut Budget,
) -> Result<Inclusion, GaveUp> {
    let mut most_held = 1;
    loop {
        let part = narrow_derivations(other, most_held, budget)?;
        match regular::inclusion(own, &part, budget)? {
            Inclusion::Fails(word) if super::inclusion::has_word(other, &word, budget)? => {
                most_held += 1
            }
            answer => return Ok(answer),
        }
    }
}

/// A right-linear grammar for the words that can be derived without ever holding more variables.
fn narrow_derivations(
    model: &Model,
    most_held: usize,
    budget: &mut Budget,
) -> Result<Model, GaveUp> {
    let grammar = &model.grammar;
    let (graph, _) = Graph::<Rule>::explore(
        [vec![grammar.start()]],
        budget,
        |held: &Vec<Variable>, edges, budget| {
            for (place, &variable) in held.iter().enumerate() {
                for &rule in grammar
                    .rules_of(variable)
                    .iter()
                    .filter(|&&rule| model.facts.is_productive_rule(rule))
                {
                    budget.spend(40 + held.len() + grammar.body(rule).len())?;
                    let mut next = held.clone();
                    next.splice(place..=place, grammar.variables_in(rule));
                    next.sort_unstable();
                    edges.extend((next.len() <= most_held).then_some((rule, next)));
                }
            }
            Ok(held.is_empty())
        },
    )?;
    let mut builder = Builder::with_terminals_of(grammar);
    let start = builder.variable("");
    for (state, &is_final) in graph.is_final.iter().enumerate() {
        let head = if state == 0 { start } else { builder.helper(Construct::Group, start) };
        for &(rule, to) in &graph.edges[state] {
            let letters =
                grammar.body(rule).iter().copied().filter(|symbol| symbol.terminal().is_some());
            builder.rule(head, letters.chain([Variable::new(to.index()).into()]));
        }
        if is_final {
            builder.rule(head, []);
        }
    }
    Ok(Model::new(builder.finish(start, &[])))
}
