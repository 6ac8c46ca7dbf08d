//! A proof of unambiguity by two bottom-up parses of one word (after Schmitz's noncanonical test, 2007).
//!
//! Two trees of a word are two runs of a shift-reduce parser that differ in some reduction. Here both runs
//! are followed side by side without their stacks, which makes a finite graph: each remembers only its place
//! in a rule, and may go on after a reduction wherever the head is used. If no path on which the runs differ
//! reaches the end, no word has two trees.
//!
//! Two stacks at once would be undecidable, but one is not. So the moves that no path with a true first stack
//! takes are removed, then those for the second, and so on.
//!
//! Any two runs can be put in this order, and only it is followed:
//!
//! - A run begins a rule only right before it shifts or reduces within that rule.
//! - If both are about to do the same, they do it together. Otherwise one reduces, the first if it can.
//! - A subtree that both build together is stepped over as one symbol.

use super::nesting::{self, Move, Stack};
use crate::analysis::Model;
use crate::automata::Graph;
use crate::grammar::{Grammar, Rule, Symbol, Variable};
use crate::support::{Budget, GaveUp, Idx, IndexJagged, indices, narrow};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// Before the start variable.
    Start,
    /// After it.
    End,
    /// After some symbols of a rule.
    In(Rule, u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    place: Place,
    /// Whether either run has reduced alone since this one began its rule.
    has_differed: bool,
    /// An empty rule that the other run has reduced alone, so that this one is not about to.
    declined: Option<Rule>,
    /// The top of its stack, if it remembers that. It does not once it has come back from another rule.
    caller: Option<Place>,
}

/// What a move does to the stack of each run, which holds the places to go on at.
type Effects = [Stack<Place>; 2];

/// `plain` has only useful rules, and no two are equal. `false` proves nothing.
pub(super) fn is_unambiguous(plain: &Model, budget: &mut Budget) -> Result<bool, GaveUp> {
    let grammar = &plain.grammar;
    let parser = |remembers_caller| Parser {
        grammar,
        uses: grammar.places(grammar.rules()),
        remembers_caller,
    };
    // Remembering more makes the graph closer to the truth, and several times as large.
    Ok(has_no_path(&parser(false), budget)? || has_no_path(&parser(true), budget)?)
}

fn has_no_path(parser: &Parser, budget: &mut Budget) -> Result<bool, GaveUp> {
    let start = [Run { place: Place::Start, has_differed: false, declined: None, caller: None }; 2];
    let (graph, _) = Graph::explore([start], budget, |&runs, moves, budget| {
        parser.joint_moves(runs, moves);
        (0..2).for_each(|mover| parser.single_moves(runs, mover, moves));
        budget.spend(20 + 10 * moves.len())?;
        Ok(runs.iter().all(|run| run.place == Place::End && run.has_differed))
    })?;
    let graph = graph.trimmed();
    let edges = |from| graph.leaving(from).iter().map(move |&(effects, to)| (from, effects, to));
    let mut moves = Vec::from_iter(indices(graph.is_final.len()).flat_map(edges));
    let mut rounds_without_gain = 0;
    for side in (0..2).cycle() {
        if moves.is_empty() || rounds_without_gain == 2 {
            break;
        }
        let of_side =
            moves.iter().map(|&(from, effects, to)| Move { from, stack: effects[side], to });
        let taken = nesting::taken(&Vec::from_iter(of_side), &graph.is_final, budget)?;
        rounds_without_gain = if taken.len() == moves.len() { rounds_without_gain + 1 } else { 1 };
        moves = taken.iter().map(|index| moves[index]).collect();
    }
    Ok(moves.is_empty())
}

struct Parser<'a> {
    grammar: &'a Grammar,
    uses: IndexJagged<Variable, (Rule, usize)>,
    remembers_caller: bool,
}

impl Parser<'_> {
    /// The next symbol, and the place after it.
    fn next(&self, place: Place) -> Option<(Symbol, Place)> {
        match place {
            Place::Start => Some((self.grammar.start().into(), Place::End)),
            Place::End => None,
            Place::In(rule, read) => {
                Some((*self.grammar.body(rule).get(read.index())?, Place::In(rule, read + 1)))
            }
        }
    }

    /// The rule that `run` can reduce.
    fn ended(&self, run: Run) -> Option<Rule> {
        match run.place {
            Place::In(rule, _) if self.next(run.place).is_none() && run.declined != Some(rule) => {
                Some(rule)
            }
            _ => None,
        }
    }

    /// Each way for `run` to go on after reducing `rule`.
    fn after(&self, run: Run, rule: Rule) -> impl Iterator<Item = (Stack<Place>, Run)> + '_ {
        let head = self.grammar.head(rule);
        let places =
            self.uses[head].iter().map(|&(rule, before)| Place::In(rule, narrow(before + 1)));
        let places = places.chain((head == self.grammar.start()).then_some(Place::End));
        let places = places.filter(move |&place| run.caller.is_none_or(|caller| caller == place));
        places.map(|place| {
            (Stack::Pop(place), Run { place, has_differed: true, declined: None, caller: None })
        })
    }

    fn joint_moves(&self, [one, other]: [Run; 2], moves: &mut Vec<(Effects, [Run; 2])>) {
        if let (Some((symbol, first)), Some((same, second))) =
            (self.next(one.place), self.next(other.place))
            && symbol == same
        {
            let shifted = |run, place| Run { place, declined: None, ..run };
            moves.push(([Stack::Keep; 2], [shifted(one, first), shifted(other, second)]));
        }
        if let Some(rule) = self.ended(one)
            && self.ended(other) == Some(rule)
            && (one.has_differed || other.has_differed)
        {
            for (popped, first) in self.after(one, rule) {
                moves.extend(
                    self.after(other, rule).map(|(also, second)| ([popped, also], [first, second])),
                );
            }
        }
    }

    fn single_moves(&self, runs: [Run; 2], mover: usize, moves: &mut Vec<(Effects, [Run; 2])>) {
        let (own, other) = (runs[mover], runs[1 - mover]);
        let mut add = |effect, own: Run, other: Run| {
            let (mut effects, mut runs) = ([Stack::Keep; 2], [other; 2]);
            (effects[mover], runs[mover]) = (effect, own);
            moves.push((effects, runs));
        };
        if let Some((Symbol::Variable(variable), after)) = self.next(own.place) {
            let caller = self.remembers_caller.then_some(after);
            for &rule in self.grammar.rules_of(variable) {
                add(
                    Stack::Push(after),
                    Run { place: Place::In(rule, 0), has_differed: false, caller, ..own },
                    other,
                );
            }
        }
        let has_just_begun = matches!(other.place, Place::In(_, 0));
        let goes_first = mover == 0 || self.ended(other).is_none();
        if let Some(rule) =
            self.ended(own).filter(|_| own.place != other.place && goes_first && !has_just_begun)
        {
            let declined = other.declined.or(self.grammar.body(rule).is_empty().then_some(rule));
            let other = Run { has_differed: true, declined, ..other };
            self.after(own, rule).for_each(|(popped, own)| add(popped, own, other));
        }
    }
}
