//! Inclusion in a regular language, which is decidable: the first language is within the second exactly
//! if no word of it is in the complement, and that is pre\* again.

use crate::analysis::Model;
use crate::analysis::proof::shortest_within;
use crate::analysis::regular::automaton;
use crate::automata::{Automaton, Graph, Letter, Matcher, State};
use crate::grammar::Terminal;
use crate::support::{Budget, GaveUp, Idx, narrow};

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Inclusion {
    Holds,
    /// A shortest word that only the first has.
    Fails(Vec<Terminal>),
    /// The second embeds a variable in itself, or the word is too long to spell out.
    Open,
}

/// Both have the same terminals.
pub(super) fn inclusion(
    own: &Model,
    other: &Model,
    budget: &mut Budget,
) -> Result<Inclusion, GaveUp> {
    let Some(outer) = automaton(other, budget)? else { return Ok(Inclusion::Open) };
    // Saturation is cubic in the states, so two automata are rather walked side by side.
    if let Ok(Some(inner)) = budget.attempt(budget.left() / 2, |budget| automaton(own, budget))? {
        return side_by_side(&inner, &outer, budget);
    }
    let outside = complement(&outer, own.grammar.terminals().len(), budget)?;
    Ok(match shortest_within(own, own.grammar.start(), &outside, budget)? {
        None => Inclusion::Holds,
        Some(found) if found.word.is_whole() => Inclusion::Fails(found.word.terminals),
        Some(_) => Inclusion::Open,
    })
}

/// `None` is the state from which no word is accepted.
fn next(graph: &Graph<Letter>, state: Option<State>, letter: Letter) -> Option<State> {
    let edges = graph.leaving(state?);
    edges.binary_search_by_key(&letter, |&(read, _)| read).ok().map(|found| edges[found].1)
}

fn side_by_side(
    inner: &Matcher,
    outer: &Matcher,
    budget: &mut Budget,
) -> Result<Inclusion, GaveUp> {
    let (inner, outer) = (inner.graph(), outer.graph());
    let word = Graph::shortest_path((0, Some(0)), budget, |&(here, there), edges, _| {
        edges.extend(
            inner
                .leaving(here)
                .iter()
                .map(|&(letter, to)| (letter, (to, next(outer, there, letter)))),
        );
        Ok(inner.accepts_at(here) && !there.is_some_and(|there| outer.accepts_at(there)))
    })?;
    let terminals =
        |word: Vec<Letter>| word.iter().map(|letter| Terminal::new(letter.0.index())).collect();
    Ok(word.map(terminals).map_or(Inclusion::Holds, Inclusion::Fails))
}

fn complement(
    matcher: &Matcher,
    terminals: usize,
    budget: &mut Budget,
) -> Result<Automaton, GaveUp> {
    let graph = matcher.graph();
    let (whole, states) = Graph::explore([Some(0)], budget, |&state, edges, _| {
        let edge =
            |terminal| (Terminal::new(terminal), next(graph, state, Letter(narrow(terminal))));
        edges.extend((0..terminals).map(edge));
        Ok(!state.is_some_and(|state| graph.accepts_at(state)))
    })?;
    GaveUp::unless_within(states.len(), Automaton::MAX_STATES, "automaton states")?;
    Ok(whole.into())
}
