//! Removes what no derivation of a word uses, and leaves EBNF as it is written. Linear.

use crate::analysis::Facts;
use crate::grammar::{Builder, Construct, Grammar, Symbol, Variable};

pub(super) fn trim(grammar: &Grammar, kept: &[Variable]) -> Grammar {
    let facts = Facts::new(grammar);
    let roots = grammar.entries().iter().chain(kept).copied();
    let is_useful = grammar.reached_from(roots.filter(|&root| facts.is_productive(root)), |rule| {
        facts.is_productive_rule(rule)
    });
    // `X?` and `X*` are just the empty word when `X` has no word.
    let is_only_empty = |variable: Variable| {
        matches!(grammar.construct(variable), Some(Construct::Optional | Construct::Star))
            && !grammar.rules_of(variable).iter().all(|&rule| facts.is_productive_rule(rule))
    };
    let mut builder = Builder::with_terminals_of(grammar);
    let mut renamed = vec![None; is_useful.len()];
    let mut rename = |builder: &mut Builder, variable: Variable| {
        *renamed[variable.index()].get_or_insert_with(|| {
            let owner = builder.variable(grammar.name(variable));
            match grammar.construct(variable) {
                None => owner,
                Some(_) if is_only_empty(variable) => builder.helper(Construct::Group, owner),
                Some(construct) => builder.helper(construct, owner),
            }
        })
    };
    let start = rename(&mut builder, grammar.start());
    let mut rules: Vec<_> =
        grammar.rules().filter(|&rule| facts.is_productive_rule(rule)).collect();
    rules.retain(|&rule| is_useful[grammar.head(rule).index()]);
    // An operator needs its operand, so there such a helper stays, as `(ε)`.
    let is_operator = |head| !matches!(grammar.construct(head), None | Some(Construct::Group));
    let mut is_operand = vec![false; is_useful.len()];
    for &rule in rules.iter().filter(|&&rule| is_operator(grammar.head(rule))) {
        grammar.variables_in(rule).for_each(|operand| is_operand[operand.index()] = true);
    }
    let stays = |variable: Variable| !is_only_empty(variable) || is_operand[variable.index()];
    for rule in rules.into_iter().filter(|&rule| stays(grammar.head(rule))) {
        let head = rename(&mut builder, grammar.head(rule));
        let body = grammar.body(rule).iter().filter_map(|&symbol| match symbol {
            Symbol::Terminal(_) => Some(symbol),
            Symbol::Variable(variable) => {
                stays(variable).then(|| rename(&mut builder, variable).into())
            }
        });
        let body: Vec<Symbol> = body.collect();
        builder.rule(head, body);
    }
    let further = grammar.entries()[1..].iter().filter(|entry| is_useful[entry.index()]);
    let further: Vec<Variable> = further.map(|&entry| rename(&mut builder, entry)).collect();
    builder.finish(start, &further)
}
