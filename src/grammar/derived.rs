//! Variables that counts and exceptions need, and what to do where only plain ones will serve.
//!
//! Unlike a helper, such a variable may stand at many places and in recursions, so analyses treat it
//! as they treat a named one. Only what is shown to the author tells them apart.

use std::borrow::Cow;

use super::{Builder, Derived, FreshNames, Grammar, Symbol, Terminal, Variable, VariableData};

impl Grammar {
    pub(crate) fn derived(&self, variable: Variable) -> Option<Derived> {
        match self.variables[variable] {
            VariableData::Derived { ref kind, .. } => Some(**kind),
            _ => None,
        }
    }

    /// What the author uses though no rule may: the two sides of an exception, and the `x` of `x{0}`.
    pub(crate) fn operands(&self, variable: Variable) -> impl Iterator<Item = Variable> + use<> {
        let sides = match self.derived(variable) {
            Some(Derived::Exception { kept, excepted }) => [Some(kept), Some(excepted)],
            Some(Derived::Count { operand, .. }) => [operand.variable(), None],
            _ => [None, None],
        };
        sides.into_iter().flatten()
    }

    pub(crate) fn has_derived(&self) -> bool {
        self.variables.iter().any(|data| matches!(data, VariableData::Derived { .. }))
    }

    /// The same rules, with a name of its own for each derived variable.
    pub(crate) fn with_derived_named(&self) -> Cow<'_, Self> {
        if !self.has_derived() {
            return Cow::Borrowed(self);
        }
        let (mut named, mut names) = (self.clone(), FreshNames::beside(self));
        for variable in self.variables() {
            let role = match self.derived(variable) {
                None => continue,
                Some(Derived::Count { .. }) => "count",
                Some(Derived::Exception { .. }) => "except",
                Some(Derived::Copy(_) | Derived::Part) => "part",
            };
            named.rename(variable.into(), &names.fresh(&[self.name(variable), role]));
        }
        Cow::Owned(named)
    }

    /// For a format without classes: each atom of at most `limit` characters as its literals, and each
    /// larger one as a token. An atom is only ever a whole body, so no rule gets longer.
    pub(crate) fn without_atoms(&self, limit: usize) -> Cow<'_, Self> {
        if !self.has_atoms() {
            return Cow::Borrowed(self);
        }
        let (mut builder, mut names) = (Builder::default(), FreshNames::beside(self));
        let stand_ins = self.terminals().map(|terminal| match self.atom(terminal) {
            None => vec![builder.terminal(self.name(terminal), self.is_token(terminal))],
            Some(atom) if atom.len() > limit => vec![builder.token(&names.fresh(&["CLASS"]))],
            Some(atom) => atom.iter().map(|member| builder.character(member)).collect(),
        });
        let stand_ins: Vec<Vec<Terminal>> = stand_ins.collect();
        builder.copy_variables(self);
        builder.precedence = self.precedence.unassigned();
        for terminal in self.terminals() {
            if let Some(level) = self.precedence.of_terminal(terminal) {
                builder.precedence.set_terminal(stand_ins[terminal.index()][0], level);
            }
        }
        for rule in self.rules() {
            let first = |symbol: &Symbol| match *symbol {
                Symbol::Terminal(terminal) => stand_ins[terminal.index()][0].into(),
                Symbol::Variable(_) => *symbol,
            };
            let copy = builder.rule(self.head(rule), self.body(rule).iter().map(first));
            if self.needs_prec(rule) {
                builder.precedence.set_rule(copy, self.level(rule));
            }
            if let [Symbol::Terminal(only)] = *self.body(rule) {
                for &other in &stand_ins[only.index()][1..] {
                    builder.rule(self.head(rule), [other.into()]);
                }
            }
        }
        Cow::Owned(builder.finish(self.start(), &self.entries()[1..]))
    }
}
