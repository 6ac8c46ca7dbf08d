//! From one version of a grammar to the next: the numbers of its symbols, the rules that stay, and
//! how much the two have in common.

use std::ops::Range;

use super::{Builder, Grammar, Rule, Symbol, Terminal, Variable};
use crate::support::IndexVec;

/// The symbols of the new version, by those of the earlier one, as far as they are known.
pub(crate) struct Renaming {
    pub(crate) variables: IndexVec<Variable, Option<Variable>>,
    pub(crate) terminals: IndexVec<Terminal, Option<Terminal>>,
}

impl Renaming {
    pub(crate) fn new(earlier: &Grammar) -> Self {
        Self {
            variables: IndexVec::filled(earlier.variables.len(), None),
            terminals: IndexVec::filled(earlier.terminals.len(), None),
        }
    }

    #[inline]
    pub(crate) fn known(&self, old: Symbol) -> Option<Symbol> {
        match old {
            Symbol::Variable(variable) => self.variables[variable].map(Symbol::from),
            Symbol::Terminal(terminal) => self.terminals[terminal].map(Symbol::from),
        }
    }

    #[inline]
    pub(crate) fn symbol(&self, old: Symbol) -> Symbol {
        self.known(old).expect("only rules whose symbols are all known are kept")
    }

    #[inline]
    pub(crate) fn variable(&self, old: Variable) -> Variable {
        self.variables[old].expect("only rules whose heads are known are kept")
    }

    /// Straight to the version that `next` leads to.
    pub(crate) fn followed_by(&self, next: &Self) -> Self {
        Self {
            variables: self.variables.iter().map(|&middle| next.variables[middle?]).collect(),
            terminals: self.terminals.iter().map(|&middle| next.terminals[middle?]).collect(),
        }
    }

    /// The terminals of the new version that some kept rule may have.
    pub(crate) fn new_terminals(&self) -> impl Iterator<Item = Terminal> {
        self.terminals.iter().flatten().copied()
    }
}

impl Builder {
    /// Adds `rules` of `earlier` with their helpers. They must have no derived variable and no `%prec`.
    pub(crate) fn copy_rules(
        &mut self,
        earlier: &Grammar,
        rules: Range<usize>,
        renaming: &mut Renaming,
    ) {
        let heads = &(*earlier.heads)[rules.clone()];
        // Helpers were numbered as they came, so those of rules in a row are a range.
        let helpers = || heads.iter().filter(|&&head| renaming.variables[head].is_none());
        if let Some(first) = helpers().min().copied() {
            let last = helpers().max().map_or(first, |&last| last);
            for helper in (first.index()..=last.index()).map(Variable::new) {
                let construct = earlier.construct(helper).expect("all named heads are known");
                let owner = renaming.variable(earlier.owner(helper));
                renaming.variables[helper] = Some(self.helper(construct, owner));
            }
        }
        self.heads.extend(heads.iter().map(|&head| renaming.variable(head)));
        self.bodies.copy_rows(&earlier.bodies, rules, |&symbol| renaming.symbol(symbol));
    }
}

impl Grammar {
    /// If the two differ only in names and in terminals: the rules whose terminals stand at other
    /// places. Whether a variable is productive or reachable is then the same in both.
    pub(crate) fn reshaped_since(&self, earlier: &Self) -> Option<Vec<Rule>> {
        if self.heads != earlier.heads
            || self.entries != earlier.entries
            || self.variables != earlier.variables
        {
            return None;
        }
        let shape = |symbol: &Symbol| symbol.variable();
        let is_alike = |new: &Symbol, old: &Symbol| shape(new) == shape(old);
        let mut reshaped = Vec::new();
        for rule in self.bodies.unlike_rows(&earlier.bodies, is_alike).map(Rule::new) {
            if self.body(rule).iter().map(shape).eq(earlier.body(rule).iter().map(shape)) {
                continue;
            }
            if !self.variables_in(rule).eq(earlier.variables_in(rule)) {
                return None;
            }
            reshaped.push(rule);
        }
        Some(reshaped)
    }
}
