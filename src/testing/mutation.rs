//! Grammars that differ from another by a slip, as a student's answer may.

use fastrand::Rng;

use crate::grammar::{Builder, Grammar, Rule, Symbol, Terminal, Variable};

/// `grammar` with one rule dropped, changed, or added as a changed copy. It has a terminal.
pub(crate) fn mutated(rng: &mut Rng, grammar: &Grammar) -> Grammar {
    let mut builder = Builder::with_terminals_of(grammar);
    builder.copy_variables(grammar);
    let chosen = Rule::new(rng.usize(..grammar.rules().len().max(1)));
    for rule in grammar.rules() {
        let (head, mut body) = (grammar.head(rule), grammar.body(rule).to_vec());
        if rule != chosen || rng.bool() {
            builder.rule(head, body.iter().copied());
        }
        if rule != chosen {
            continue;
        }
        let place = rng.usize(..=body.len());
        let symbol: Symbol = match rng.bool() {
            true => Variable::new(rng.usize(..grammar.variables().len())).into(),
            false => Terminal::new(rng.usize(..grammar.terminals().len())).into(),
        };
        match (rng.usize(..6), body.get(place).copied()) {
            (0, _) => continue,
            (1, Some(_)) => _ = body.remove(place),
            (2, Some(_)) => body[place] = symbol,
            (3, Some(_)) => body.swap(place, 0),
            (4, Some(Symbol::Variable(used))) => {
                let inlined =
                    rng.choice(grammar.rules_of(used)).map_or(&[][..], |&rule| grammar.body(rule));
                body.splice(place..=place, inlined.iter().copied());
            }
            _ => body.insert(place, symbol),
        }
        builder.rule(head, body);
    }
    builder.finish(grammar.start(), &[])
}
