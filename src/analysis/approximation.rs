//! Regular languages that hold every word of a grammar, from what may stand next to what.

use rustc_hash::FxHashMap;

use super::{FirstFollow, Model};
use crate::automata::{Automaton, Graph};
use crate::grammar::{Builder, Construct, Symbol, Terminal, Variable};
use crate::support::{Budget, GaveUp};

/// What an automaton remembers of the last terminal. More is closer, and takes more states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Memory {
    /// The place in a rule that it came from.
    Place,
    Terminal,
    Nothing,
}

/// It accepts at least the words of the start variable.
pub(super) fn superset(
    model: &Model,
    memory: Memory,
    budget: &mut Budget,
) -> Result<Automaton, GaveUp> {
    if memory == Memory::Nothing {
        return Ok(Automaton::every_word(&model.grammar));
    }
    budget.spend(100 * model.grammar.size())?;
    let (marked, marks) = with_marks(model, memory);
    let sets = FirstFollow::new(&marked).tabulate(budget)?;
    let start = marked.grammar.start();
    // As in a FOLLOW set, `None` is the end of the word.
    let mut first: Vec<Option<Terminal>> = sets.first(start).into_iter().map(Some).collect();
    if marked.facts.is_nullable(start) {
        first.push(None);
    }

    // A state is the set of marks that may come next, so marks with one future share it.
    let mut numbers = FxHashMap::from_iter([(first.clone(), 0)]);
    let mut futures = vec![first];
    let mut future_of = Vec::new();
    for mark in &marks {
        let future = sets.follow(mark.holder);
        budget.spend(1 + future.len())?;
        future_of.push(*numbers.entry(future).or_insert_with_key(|future| {
            futures.push(future.clone());
            futures.len() - 1
        }));
    }
    let (graph, _) = Graph::explore([0], budget, |&future: &usize, edges, _| {
        let next = futures[future].iter().flatten().map(|mark| mark.index());
        edges.extend(next.map(|mark| (marks[mark].terminal, future_of[mark])));
        Ok(futures[future].contains(&None))
    })?;
    Ok(graph.into())
}

/// A terminal of the marked grammar, which stands for one of the original.
struct Mark {
    terminal: Terminal,
    /// Derives just the mark, since only variables have FOLLOW sets.
    holder: Variable,
}

/// The grammar with a mark for each thing that `memory` tells apart.
fn with_marks(Model { grammar, .. }: &Model, memory: Memory) -> (Model, Vec<Mark>) {
    let mut builder = Builder::default();
    builder.copy_variables(grammar);
    let (mut marks, mut holders) = (Vec::new(), FxHashMap::default());
    for rule in grammar.rules() {
        let mut body = grammar.body(rule).to_vec();
        for (place, symbol) in body.iter_mut().enumerate() {
            let Symbol::Terminal(terminal) = *symbol else { continue };
            // FOLLOW is by mark, so the more marks a terminal has, the more is remembered.
            let key = (terminal, (memory == Memory::Place).then_some((rule, place)));
            let holder = holders.entry(key).or_insert_with(|| {
                let holder = builder.helper(Construct::Group, grammar.start());
                let mark = builder.literal(&marks.len().to_string());
                builder.rule(holder, [mark.into()]);
                marks.push(Mark { terminal, holder });
                holder
            });
            *symbol = (*holder).into();
        }
        builder.rule(grammar.head(rule), body);
    }
    (Model::new(builder.finish(grammar.start(), &[])), marks)
}
