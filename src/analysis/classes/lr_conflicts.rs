//! The clashes of each LR class, told in the rules as they were written.

use rustc_hash::FxHashSet;

use super::class::Class;
use super::conflict::{Choice, Conflict, Conflicts, are_equal, spell_input};
use super::lalr::{Clash, Lalr};
use super::{actions, lr1_clashes, sets};
use crate::analysis::Model;
use crate::analysis::plain::{Plain, Purpose};
use crate::grammar::{Grammar, Rule, Symbol};
use crate::support::{Budget, GaveUp};

/// What may go into listing further conflicts once a grammar is known not to be LR(1).
const LISTING_STEPS: u64 = Budget::DIRECTIVE / 5;

/// The rules on which the LR classes are decided.
pub(crate) struct LrRules<'a> {
    written: &'a Grammar,
    /// Made of `written`, with its actions spelt out.
    pub(super) plain: Plain,
}

impl<'a> LrRules<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        let written = &model.grammar;
        let plain = match written.inner_actions() {
            [] => Plain::new(model, Purpose::Conflicts),
            _ => Plain::new(&Model::new(actions::spelt_out(written)), Purpose::Conflicts),
        };
        Self { written, plain }
    }

    fn alternatives(&self, clash: &Clash) -> [Rule; 2] {
        clash.rules().map(|rule| self.plain.origin(rule).alternative)
    }

    /// The same two rules clash in many states, and the author needs to hear of it once.
    fn identity(&self, clash: &Clash) -> (Choice, [Rule; 2], bool) {
        let grammar = &self.plain.model.grammar;
        let choice = clash.choice(grammar);
        let rules = self.alternatives(clash).map(|rule| actions::written_rule(self.written, rule));
        (choice, rules, choice == Choice::ReduceReduce && are_equal(grammar, clash.rules()))
    }

    fn explain(&self, class: Class, clash: &Clash, stack: &[Symbol]) -> Conflict {
        let (model, (choice, rules, is_between_equals)) = (&self.plain.model, self.identity(clash));
        let is_action = |rule| actions::action_of(self.written, rule).is_some();
        let is_on_any_lookahead = class == Class::Lr0 && choice == Choice::ReduceReduce;
        let lookahead = sets::terminal_of(&model.grammar, clash.lookahead);
        Conflict {
            choice,
            rules,
            at_action: self.alternatives(clash).map(is_action),
            lookahead: if is_on_any_lookahead { None } else { lookahead },
            is_on_any_lookahead,
            is_between_equals,
            input: spell_input(model, stack),
        }
    }
}

/// The automaton that all the LR classes share.
pub(crate) struct LrClasses<'a> {
    rules: &'a LrRules<'a>,
    lalr: Lalr<'a>,
}

impl<'a> LrClasses<'a> {
    pub(crate) fn new(rules: &'a LrRules<'a>, budget: &mut Budget) -> Result<Self, GaveUp> {
        let lalr = Lalr::ending_with(&rules.plain.model, rules.written.end_marker(), budget)?;
        Ok(Self { rules, lalr })
    }

    /// At most `limit` conflicts of an LR class, and at most one of a kind for each two rules.
    pub(crate) fn conflicts(
        &mut self,
        class: Class,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Conflicts, GaveUp> {
        let Self { rules, lalr } = self;
        let mut seen = FxHashSet::default();
        let mut is_new = |clash: &Clash| seen.insert(rules.identity(clash));
        let mut first = Vec::new();
        if let Class::Lr0 | Class::Slr1 = class {
            let lookaheads = lalr.lookaheads_in(class, budget)?;
            for clash in lalr.clashes_on(Some(&lookaheads), limit, is_new, budget)? {
                first.push(rules.explain(class, &clash, &lalr.stack_to(clash.state)));
            }
            return Ok(Conflicts::up_to(limit, first));
        }
        let is_certain = |clash: &Clash| {
            class == Class::Lalr1
                || clash.choice(&rules.plain.model.grammar) != Choice::ReduceReduce
        };
        for clash in lalr.clashes(limit, |clash| is_certain(clash) && is_new(clash), budget)? {
            first.push(rules.explain(class, &clash, &lalr.stack_at(&clash, budget)?));
        }
        if class == Class::Lr1 && first.len() < limit {
            let room = limit - first.len();
            let mut split = |limit, budget: &mut _| {
                lr1_clashes::between_reductions(lalr, limit, &mut is_new, budget)
            };
            // The verdict gets all the steps, and the rest of the list only a few.
            let decisive = if first.is_empty() { split(1, budget)? } else { Vec::new() };
            if first.is_empty() && decisive.is_empty() {
                return Ok(Conflicts::up_to(limit, first));
            }
            let further = budget.share(LISTING_STEPS, |share| split(room - decisive.len(), share));
            let all = decisive.iter().chain(further.iter().flatten());
            first.extend(all.map(|(clash, stack)| rules.explain(class, clash, stack)));
            if further.is_err() {
                return Ok(Conflicts { first, are_all: false });
            }
        }
        Ok(Conflicts::up_to(limit, first))
    }
}
