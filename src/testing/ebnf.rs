//! Random grammars with EBNF constructs.

use fastrand::Rng;

use crate::grammar::{Builder, Construct, Grammar, Symbol, Variable};

/// Up to three variables over `a` and `b`, with nested constructs and now and then a second entry.
pub(crate) fn random_ebnf_grammar(rng: &mut Rng) -> Grammar {
    let mut builder = Builder::default();
    let names = &["S", "S_list", "S0"][..rng.usize(1..=3)];
    let variables: Vec<Variable> = names.iter().map(|name| builder.variable(name)).collect();
    let mut atoms = Vec::from(["a", "b", "a"].map(|name| Symbol::from(builder.literal(name))));
    atoms.extend(variables.iter().map(|&variable| Symbol::from(variable)));
    for &owner in &variables {
        Writer { builder: &mut builder, rng, atoms: &atoms, owner }.alternatives(owner, 2);
    }
    builder.finish(variables[0], &variables[1..rng.usize(1..=names.len())])
}

struct Writer<'a> {
    builder: &'a mut Builder,
    rng: &'a mut Rng,
    atoms: &'a [Symbol],
    owner: Variable,
}

impl Writer<'_> {
    fn alternatives(&mut self, head: Variable, depth: usize) {
        for _ in 0..self.rng.usize(1..=2) {
            let length = [0, 1, 1, 2, 2, 2, 3][self.rng.usize(..7)];
            let body: Vec<Symbol> = (0..length).map(|_| self.symbol(depth)).collect();
            self.builder.rule(head, body);
        }
    }

    fn symbol(&mut self, depth: usize) -> Symbol {
        use Construct::{Group, Optional, Plus, Star};
        if depth == 0 || self.rng.u8(..5) < 3 {
            return self.atoms[self.rng.usize(..self.atoms.len())];
        }
        let construct = [Group, Group, Optional, Star, Plus][self.rng.usize(..5)];
        let helper = self.builder.helper(construct, self.owner);
        if construct == Group {
            self.alternatives(helper, depth - 1);
        } else {
            let operand = self.symbol(depth - 1);
            self.builder.rule(helper, (construct == Plus).then_some(operand));
            let repeat = (construct != Optional).then_some(helper.into());
            self.builder.rule(helper, repeat.into_iter().chain([operand]));
        }
        helper.into()
    }
}
