//! Which variables can stand first in a symbol, or right after it. Each set is made when it is
//! first needed, by one walk of the grammar.

use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Rule, Symbol, Variable};
use crate::support::{BitSet, Budget, GaveUp, IndexJagged, closure};

pub(super) struct Corners<'a> {
    grammar: &'a Grammar,
    /// The places in bodies where each variable stands.
    pub(super) places: IndexJagged<Variable, (Rule, usize)>,
    within: FxHashMap<Variable, BitSet<Variable>>,
    after: FxHashMap<Symbol, BitSet<Variable>>,
}

impl<'a> Corners<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let places = grammar.places(grammar.rules());
        Self { grammar, places, within: FxHashMap::default(), after: FxHashMap::default() }
    }

    /// Whether a form of `outer` can begin with `inner`, without erasing anything.
    pub(super) fn begins(
        &mut self,
        outer: Variable,
        inner: Variable,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        if !self.within.contains_key(&outer) {
            self.within.insert(outer, self.left_corners(vec![outer], budget)?);
        }
        Ok(self.within[&outer].contains(inner))
    }

    /// Whether `variable` can lie right on top of `symbol` in the stack of an LR parser.
    pub(super) fn can_lie_on(
        &mut self,
        variable: Variable,
        symbol: Symbol,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        if !self.after.contains_key(&symbol) {
            let grammar = self.grammar;
            budget.charge(grammar.size() / 4);
            let pairs = grammar.rules().flat_map(|rule| grammar.body(rule).windows(2));
            let next = pairs.filter(|pair| pair[0] == symbol).filter_map(|pair| pair[1].variable());
            self.after.insert(symbol, self.left_corners(next.collect(), budget)?);
        }
        Ok(self.after[&symbol].contains(variable))
    }

    /// Only charges the budget, so that a set too costly for one turn is still there for the next.
    fn left_corners(
        &self,
        roots: Vec<Variable>,
        budget: &mut Budget,
    ) -> Result<BitSet<Variable>, GaveUp> {
        const MAX_BITS: usize = 2_000_000_000;
        let variables = self.grammar.variables().len();
        let bits = variables.saturating_mul(self.within.len() + self.after.len());
        GaveUp::unless_within(bits, MAX_BITS, "bits of left corners")?;
        Ok(closure(variables, roots, |variable| {
            let rules = self.grammar.rules_of(variable);
            budget.charge(1 + rules.len());
            rules.iter().filter_map(|&rule| self.grammar.body(rule).first()?.variable())
        }))
    }
}
