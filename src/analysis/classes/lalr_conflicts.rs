//! The clashes of the LALR(1) automaton, told in the rules as they were written.

use rustc_hash::FxHashSet;

use super::conflict::{Conflict, spell_input};
use super::lalr::{Clash, Lalr};
use super::{actions, sets};
use crate::analysis::plain::Plain;
use crate::grammar::Grammar;
use crate::support::{Budget, GaveUp};

/// `plain` is made of `written`, with its actions spelt out.
pub(super) fn conflicts(
    written: &Grammar,
    plain: &Plain,
    limit: usize,
    budget: &mut Budget,
) -> Result<Vec<Conflict>, GaveUp> {
    let model = &plain.model;
    let mut lalr = Lalr::ending_with(model, written.end_marker(), budget)?;
    let alternatives = |clash: &Clash| {
        let rules = [clash.ended, clash.other.map_or(clash.ended, |item| item.rule)];
        rules.map(|rule| plain.origin(rule).alternative)
    };
    let describe = |clash: &Clash| {
        let choice = clash.choice(&model.grammar);
        (choice, alternatives(clash).map(|rule| actions::written_rule(written, rule)))
    };
    // The same two rules clash in many states, and the author needs to hear of it once.
    let mut seen = FxHashSet::default();
    let clashes = lalr.clashes(limit, |clash| seen.insert(describe(clash)), budget)?;
    let explained = clashes.iter().map(|clash| {
        let (choice, rules) = describe(clash);
        let at_action = alternatives(clash).map(|rule| actions::action_of(written, rule).is_some());
        let lookahead = sets::terminal_of(&model.grammar, clash.lookahead);
        let input = spell_input(model, &lalr.stack_at(clash, budget)?);
        Ok(Conflict { choice, rules, at_action, lookahead, input })
    });
    explained.collect()
}
