//! A grammar as a parser generator sees it, with an empty rule for each inner action. Linear.

use crate::grammar::{Builder, Grammar, InnerAction, Rule, Symbol};

/// Symbols and rules keep their numbers. The empty rules follow, in the order of the actions.
pub(crate) fn spelt_out(grammar: &Grammar) -> Grammar {
    let mut builder = Builder::with_terminals_of(grammar);
    builder.copy_variables(grammar);
    let mut markers = Vec::new();
    for rule in grammar.rules() {
        let body = grammar.body_with_actions(rule).map(|symbol| {
            symbol.unwrap_or_else(|| {
                let marker = builder.variable(&format!("$@{}", markers.len()));
                markers.push(marker);
                marker.into()
            })
        });
        let body: Vec<Symbol> = body.collect();
        builder.rule(grammar.head(rule), body);
    }
    for marker in markers {
        builder.rule(marker, []);
    }
    builder.finish(grammar.start(), &grammar.entries()[1..])
}

/// The rule of `grammar` that `rule` of [`spelt_out`] is, or in which its action stands.
pub(crate) fn written_rule(grammar: &Grammar, rule: Rule) -> Rule {
    action_of(grammar, rule).map_or(rule, |action| action.rule)
}

/// The action of `grammar` that `rule` of [`spelt_out`] stands for, if any.
pub(super) fn action_of(grammar: &Grammar, rule: Rule) -> Option<InnerAction> {
    let action = rule.index().checked_sub(grammar.rules().len())?;
    Some(grammar.inner_actions()[action])
}
