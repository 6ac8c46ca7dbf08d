//! The rules of the left side of an exception, split by where their texts lead the automaton.
//!
//! First it finds, for each variable and each state in which it can begin, the states in which it can
//! end. Then it writes a copy of the variable for each such pair that is needed. A variable with a
//! single end needs no copy, so most rules are shared with the rest of the grammar.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::regular::{Recogniser, State};
use super::table::Table;
use super::{Exception, Refusal, Taken};
use crate::grammar::{Derived, Rule, Symbol, Variable};
use crate::support::{Budget, GaveUp};
use crate::syntax::span::Span;

/// The steps that a new rule costs, with its share of all later analysis.
const STEPS_A_RULE: usize = 60;

/// A variable with the state in which it begins.
type Call = (Variable, State);

pub(super) struct Product<'a, 't> {
    table: &'a mut Table<'t>,
    automaton: Recogniser,
    budget: &'a mut Budget,
    ends: FxHashMap<Call, BTreeSet<State>>,
    /// The calls whose ends depend on those of each call.
    callers: FxHashMap<Call, FxHashSet<Call>>,
    /// The calls whose ends may have grown.
    stale: BTreeSet<Call>,
    copies: FxHashMap<(Call, State), Variable>,
    /// The copies that have no rules yet.
    pending: Vec<(Call, State)>,
}

impl<'a, 't> Product<'a, 't> {
    pub(super) fn write(
        table: &'a mut Table<'t>,
        exception: &Exception,
        automaton: Recogniser,
        budget: &'a mut Budget,
    ) -> Result<Taken, Refusal> {
        let root = (exception.kept, automaton.start());
        let (ends, callers, stale, copies, pending) = Default::default();
        let mut this = Self { table, automaton, budget, ends, callers, stale, copies, pending };
        this.find_ends(root)?;
        let (taken, left): (Vec<State>, Vec<State>) =
            this.ends[&root].iter().partition(|&&end| this.automaton.accepts(end));
        let (head, span) = (exception.variable, exception.span);
        if taken.is_empty() {
            this.table.add_rule(head, vec![exception.kept.into()], span);
            // A left side without any text has a fault of its own.
            return Ok(if left.is_empty() { Taken::Some } else { Taken::Nothing });
        }
        if left.is_empty() {
            // It needs a rule, or it would pass for a misspelt name.
            this.table.add_rule(head, vec![head.into()], span);
            return Ok(Taken::All);
        }
        let parts = Vec::from_iter(left.iter().map(|&end| this.copy(root, end)));
        while let Some((call, end)) = this.pending.pop() {
            this.define(call, end)?;
        }
        parts.into_iter().for_each(|part| this.table.add_rule(head, vec![part.into()], span));
        Ok(Taken::Some)
    }

    fn find_ends(&mut self, root: Call) -> Result<(), Refusal> {
        self.ends.insert(root, BTreeSet::new());
        self.stale.insert(root);
        while let Some(call) = self.stale.pop_last() {
            let mut ends = BTreeSet::new();
            for rule in self.table.rules_of(call.0).to_vec() {
                ends.extend(self.layers(call, rule)?.pop().unwrap_or_default());
            }
            if self.ends[&call] != ends {
                self.ends.insert(call, ends);
                self.stale.extend(self.callers.get(&call).into_iter().flatten());
            }
        }
        Ok(())
    }

    /// The states before each symbol of a body and after the last, as far as ends are known.
    fn layers(&mut self, call: Call, rule: Rule) -> Result<Vec<BTreeSet<State>>, Refusal> {
        let mut layers = vec![BTreeSet::from([call.1])];
        for (place, symbol) in self.table.body(rule).to_vec().into_iter().enumerate() {
            let mut next = BTreeSet::new();
            for &state in &layers[place] {
                next.extend(self.steps(call, state, symbol)?);
            }
            layers.push(next);
        }
        Ok(layers)
    }

    /// Where `symbol` can lead from `state`, in a rule of `caller`.
    fn steps(&mut self, caller: Call, state: State, symbol: Symbol) -> Result<Vec<State>, Refusal> {
        self.budget.spend(10)?;
        match symbol {
            // Nothing more can be excepted, so even a token may stand here.
            _ if self.automaton.is_dead(state) => Ok(vec![state]),
            Symbol::Terminal(terminal) => {
                let text = self.table.text(terminal).map_err(Refusal::Token)?;
                Ok(vec![self.automaton.after(state, text, self.budget)?])
            }
            Symbol::Variable(variable) => {
                let call = (variable, state);
                self.callers.entry(call).or_default().insert(caller);
                let ends = self.ends.entry(call).or_insert_with(|| {
                    self.stale.insert(call);
                    BTreeSet::new()
                });
                self.budget.spend(2 * ends.len())?;
                Ok(ends.iter().copied().collect())
            }
        }
    }

    /// The variable with those trees of a call that lead to `end`.
    fn copy(&mut self, call @ (original, _): Call, end: State) -> Variable {
        if self.ends.get(&call).is_none_or(|ends| ends.len() == 1) {
            return original;
        }
        *self.copies.entry((call, end)).or_insert_with(|| {
            self.pending.push((call, end));
            let kind = self.table.builder.shown_as(original).map_or(Derived::Part, Derived::Copy);
            self.table.add_variable(kind, self.table.builder.owner(original))
        })
    }

    fn define(&mut self, call: Call, end: State) -> Result<(), Refusal> {
        let head = self.copies[&(call, end)];
        let mut written = FxHashSet::default();
        for rule in self.table.rules_of(call.0).to_vec() {
            // Equal alternatives are one tree, which their parts would not show.
            if written.insert(self.table.body(rule).to_vec()) {
                self.copy_rule(head, call, rule, end)?;
            }
        }
        Ok(())
    }

    /// Works from the end of the body. Where several ways lead on from a state, a new variable
    /// stands for the rest, so that the number of rules stays polynomial.
    fn copy_rule(
        &mut self,
        head: Variable,
        call: Call,
        rule: Rule,
        end: State,
    ) -> Result<(), Refusal> {
        let (body, span) = (self.table.body(rule).to_vec(), self.table.outline.rule_span(rule));
        let mut layers = self.layers(call, rule)?;
        if !layers.pop().is_some_and(|last| last.contains(&end)) {
            return Ok(());
        }
        // For each state, the bodies that lead from there to `end`, each backwards.
        let mut rests = FxHashMap::from_iter([(end, vec![Vec::new()])]);
        for (&symbol, layer) in body.iter().zip(layers).rev() {
            let mut longer: FxHashMap<State, Vec<Vec<Symbol>>> = FxHashMap::default();
            for from in layer {
                for to in self.steps(call, from, symbol)? {
                    let Some(ways) = rests.get_mut(&to) else { continue };
                    if ways.len() > 1 || ways[0].len() > 16 {
                        let part =
                            self.table.add_variable(Derived::Part, self.table.builder.owner(head));
                        self.add_rules(
                            part,
                            std::mem::replace(ways, vec![vec![part.into()]]),
                            span,
                        )?;
                    }
                    let first =
                        symbol.variable().map_or(symbol, |used| self.copy((used, from), to).into());
                    longer.entry(from).or_default().push([&ways[0][..], &[first]].concat());
                }
            }
            rests = longer;
        }
        Ok(self.add_rules(head, rests.remove(&call.1).unwrap_or_default(), span)?)
    }

    fn add_rules(
        &mut self,
        head: Variable,
        backwards: Vec<Vec<Symbol>>,
        span: Span,
    ) -> Result<(), GaveUp> {
        for mut body in backwards {
            self.budget.spend(STEPS_A_RULE + body.len())?;
            body.reverse();
            self.table.add_rule(head, body, span);
        }
        Ok(())
    }
}
