//! What a parser does with a word, step by step.
//!
//! At a conflict it takes the entry that leads to a tree of the word, and stops if there is none. So
//! it accepts exactly the words of the language, whatever the table.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::classes::{Class, Column, Entry, ParseTable, Row, Subject};
use crate::analysis::{Model, permitted};
use crate::automata::Lattice;
use crate::engine::Keep;
use crate::grammar::{Grammar, Rule, Step, Symbol, Terminal};
use crate::support::{Budget, GaveUp};

#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) word: &'a [Terminal],
    /// If not, something that is no terminal comes after it.
    pub(crate) is_whole: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stacked {
    State(usize),
    Symbol(Symbol),
    /// The bottom of an LL(1) parser's stack.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Predict(Rule),
    Match(Terminal),
    Shift(usize),
    Reduce(Rule),
    Accept,
    /// No entry of the cell leads to a tree, or the terminal on the stack is not the next one.
    Error,
    /// The parser has been here before, and would never read on. The table has conflicts elsewhere.
    Loop,
}

pub(crate) struct TraceStep {
    /// Before the action, from the bottom.
    pub(crate) stack: Vec<Stacked>,
    /// The number of terminals read before the action.
    pub(crate) read: usize,
    pub(crate) action: Action,
    /// The row and the column that the parser looked at.
    pub(crate) cell: Option<(usize, Column)>,
}

pub(crate) struct Trace {
    pub(crate) steps: Vec<TraceStep>,
    /// What it takes to write them, which is quadratic in the word.
    symbols: usize,
}

/// One step on the way to a tree: the rule to predict or to reduce by, or `None` to read or accept.
type Hint = Option<Rule>;

impl Trace {
    const MAX_SYMBOLS: usize = 3_000_000;

    /// `table` is that of `model` for `class`.
    pub(crate) fn new(
        model: &Model,
        class: Class,
        table: &ParseTable,
        input: Input,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let grammar = &model.grammar;
        let needs_hints = input.is_whole && table.conflicts() > 0;
        let derivation = if needs_hints { derivation(model, input.word, budget)? } else { None };
        let hints = derivation.map(|steps| match class {
            Class::Ll1 => top_down(&steps),
            _ => bottom_up(grammar, &steps),
        });
        let trace = Self { steps: Vec::new(), symbols: 0 };
        let visits = Visits::default();
        let mut parser = Parser { grammar, table, input, hints, read: 0, visits, trace, budget };
        if class == Class::Ll1 { parser.predict() } else { parser.shift_and_reduce() }?;
        Ok(parser.trace)
    }

    pub(crate) fn is_accepted(&self) -> bool {
        self.steps.last().is_some_and(|last| last.action == Action::Accept)
    }
}

/// Of a tree that precedence permits, if there is one.
fn derivation(
    model: &Model,
    word: &[Terminal],
    budget: &mut Budget,
) -> Result<Option<Vec<Step>>, GaveUp> {
    let (start, lattice) = (model.grammar.start(), Lattice::word(word));
    let forest = match permitted::forest(model, start, &lattice, Keep::TwoTrees, budget)? {
        Some(forest) => Some(forest),
        None => model.parse(start, &lattice, Keep::TwoTrees, budget)?.ok(),
    };
    forest.map(|forest| forest.derivation()).transpose()
}

fn top_down(derivation: &[Step]) -> Vec<Hint> {
    let hint = |step: &Step| if let Step::Apply(rule) = *step { Some(rule) } else { None };
    derivation.iter().map(hint).collect()
}

fn bottom_up(grammar: &Grammar, derivation: &[Step]) -> Vec<Hint> {
    // Each open rule, with the number of its children that are still to come.
    let (mut hints, mut open) = (Vec::new(), Vec::<(Rule, usize)>::new());
    for &step in derivation {
        if let Some((_, missing)) = open.last_mut() {
            *missing -= 1;
        }
        match step {
            Step::Keep(_) => hints.push(None),
            Step::Apply(rule) => open.push((rule, grammar.body(rule).len())),
        }
        while let Some((rule, _)) = open.pop_if(|(_, missing)| *missing == 0) {
            hints.push(Some(rule));
        }
    }
    hints
}

/// The tops of the stack since the last terminal was read, below which it has not been popped since.
/// If one comes again, it will come for ever.
#[derive(Default)]
struct Visits {
    read: usize,
    /// With the height of the stack.
    in_order: Vec<(usize, Vec<Stacked>)>,
    tops: FxHashSet<Vec<Stacked>>,
}

impl Visits {
    fn is_repeated(&mut self, stack: &[Stacked], read: usize) -> bool {
        let has_read = std::mem::replace(&mut self.read, read) != read;
        let is_outdated = |(height, _): &mut (usize, _)| has_read || *height > stack.len();
        while let Some((_, top)) = self.in_order.pop_if(is_outdated) {
            self.tops.remove(&top);
        }
        // The goto after a reduction depends on the state below the top one.
        let top = stack[stack.len().saturating_sub(3)..].to_vec();
        self.in_order.push((stack.len(), top.clone()));
        !self.tops.insert(top)
    }
}

struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a ParseTable,
    input: Input<'a>,
    /// One for each step before the last.
    hints: Option<Vec<Hint>>,
    read: usize,
    visits: Visits,
    trace: Trace,
    budget: &'a mut Budget,
}

impl Parser<'_> {
    fn predict(&mut self) -> Result<(), GaveUp> {
        let variable_of = |(number, row): (usize, &Row)| match row.subject {
            Subject::Variable(variable) => Some((variable, number)),
            Subject::State(_) => None,
        };
        let rows: FxHashMap<_, _> =
            self.table.rows.iter().enumerate().filter_map(variable_of).collect();
        let mut stack = vec![Stacked::End, Stacked::Symbol(self.grammar.start().into())];
        loop {
            let next = self.input.word.get(self.read);
            let (action, cell) = match stack[stack.len() - 1] {
                Stacked::Symbol(Symbol::Variable(top)) if rows.contains_key(&top) => {
                    self.look_up(rows[&top])
                }
                Stacked::Symbol(Symbol::Terminal(top)) if next == Some(&top) => {
                    (Action::Match(top), None)
                }
                Stacked::End if self.is_at_end() => (Action::Accept, None),
                _ => (Action::Error, None),
            };
            let action = self.record(&stack, action, cell)?;
            stack.pop();
            match action {
                Action::Predict(rule) => {
                    stack
                        .extend(self.grammar.body(rule).iter().rev().copied().map(Stacked::Symbol));
                }
                Action::Match(_) => self.read += 1,
                _ => return Ok(()),
            }
        }
    }

    fn shift_and_reduce(&mut self) -> Result<(), GaveUp> {
        let (mut stack, mut states) = (vec![Stacked::State(0)], vec![0]);
        loop {
            let (action, cell) = self.look_up(states[states.len() - 1]);
            let action = self.record(&stack, action, cell)?;
            let (symbol, target) = match action {
                Action::Shift(target) => {
                    self.read += 1;
                    (self.input.word[self.read - 1].into(), target)
                }
                Action::Reduce(rule) => {
                    states.truncate(states.len() - self.grammar.body(rule).len());
                    stack.truncate(2 * states.len() - 1);
                    let (head, below) = (self.grammar.head(rule), states[states.len() - 1]);
                    let [Entry::Goto(target)] =
                        self.table.rows[below].cells[&Column::Variable(head)][..]
                    else {
                        unreachable!("the state that predicts a rule has one goto on its head");
                    };
                    (head.into(), target)
                }
                _ => return Ok(()),
            };
            stack.extend([Stacked::Symbol(symbol), Stacked::State(target)]);
            states.push(target);
        }
    }

    fn is_at_end(&self) -> bool {
        self.input.is_whole && self.read == self.input.word.len()
    }

    fn look_up(&self, row: usize) -> (Action, Option<(usize, Column)>) {
        let column = match self.input.word.get(self.read) {
            Some(&next) => Column::Terminal(next),
            None if self.input.is_whole => self.table.end,
            None => return (Action::Error, None),
        };
        let entries = self.table.rows[row].cells.get(&column).map_or(&[][..], Vec::as_slice);
        // Where a terminal marks the end, it is still read only if the word has it.
        let mut actions = entries.iter().filter_map(|entry| match *entry {
            Entry::Predict(rule) => Some((Some(rule), Action::Predict(rule))),
            Entry::Reduce(rule) => Some((Some(rule), Action::Reduce(rule))),
            Entry::Shift(target) if !self.is_at_end() => Some((None, Action::Shift(target))),
            Entry::Accept if self.is_at_end() => Some((None, Action::Accept)),
            _ => None,
        });
        let action = match &self.hints {
            _ if entries.len() < 2 => actions.next().map_or(Action::Error, |(_, only)| only),
            Some(hints) => {
                let wanted = hints.get(self.trace.steps.len()).copied().flatten();
                let fitting = actions.find(|&(hint, _)| hint == wanted);
                fitting.map_or(Action::Error, |(_, action)| action)
            }
            None => Action::Error,
        };
        (action, Some((row, column)))
    }

    /// Returns the action to take, which is `action` unless the parser loops.
    fn record(
        &mut self,
        stack: &[Stacked],
        action: Action,
        cell: Option<(usize, Column)>,
    ) -> Result<Action, GaveUp> {
        let is_looping = self.hints.is_none() && self.visits.is_repeated(stack, self.read);
        let action = if is_looping { Action::Loop } else { action };
        let symbols = 4 + stack.len() + self.input.word.len() - self.read;
        self.budget.spend(symbols)?;
        self.trace.symbols += symbols;
        GaveUp::unless_within(self.trace.symbols, Trace::MAX_SYMBOLS, "symbols to write")?;
        self.trace.steps.push(TraceStep { stack: stack.to_vec(), read: self.read, action, cell });
        Ok(action)
    }
}
