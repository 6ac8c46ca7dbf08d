//! A grammar without self-embedding in which each variable has at least its own words. Linear.
//!
//! This is Mohri and Nederhof's construction. Where variables embed each other, a word of one may go on
//! after any place where that variable is used, whichever place it began at.

use rustc_hash::FxHashMap;

use crate::analysis::Model;
use crate::grammar::{Builder, Construct, Symbol, Variable};
use crate::support::{Components, IndexJagged, IndexVec};

/// Terminals and variables keep their numbers.
pub(super) fn superset(Model { grammar, .. }: &Model) -> Model {
    let uses = grammar
        .rules()
        .flat_map(|rule| grammar.variables_in(rule).map(move |used| (grammar.head(rule), used)));
    let components = Components::new(&IndexJagged::grouped(grammar.variables().len(), uses));
    let is_beside = |head: Variable, symbol: Symbol| {
        symbol.variable().is_some_and(|used| components.of[used] == components.of[head])
    };
    let mut is_flanked = IndexVec::filled(components.members.rows(), [false; 2]);
    for rule in grammar.rules() {
        let (head, body) = (grammar.head(rule), grammar.body(rule));
        for place in (0..body.len()).filter(|&place| is_beside(head, body[place])) {
            is_flanked[components.of[head]][0] |= place > 0;
            is_flanked[components.of[head]][1] |= place + 1 < body.len();
        }
    }

    let mut builder = Builder::with_terminals_of(grammar);
    builder.copy_variables(grammar);
    // What can come after a word of each variable that is rewritten.
    let mut rests: FxHashMap<Variable, Variable> = FxHashMap::default();
    for variable in grammar.variables().filter(|&each| is_flanked[components.of[each]] == [true; 2])
    {
        let rest = builder.helper(Construct::Group, grammar.owner(variable));
        builder.rule(rest, []);
        rests.insert(variable, rest);
    }
    for rule in grammar.rules() {
        let (head, body) = (grammar.head(rule), grammar.body(rule));
        let Some(&rest) = rests.get(&head) else {
            builder.rule(head, body.iter().copied());
            continue;
        };
        let (mut from, mut piece) = (head, Vec::new());
        for &symbol in body {
            piece.push(symbol);
            if let Some(used) = symbol.variable().filter(|_| is_beside(head, symbol)) {
                builder.rule(from, piece.drain(..));
                from = rests[&used];
            }
        }
        builder.rule(from, piece.into_iter().chain([rest.into()]));
    }
    Model::new(builder.finish(grammar.start(), &[]))
}
