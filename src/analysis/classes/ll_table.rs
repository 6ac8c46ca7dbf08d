//! The LL(1) table: for each variable and lookahead, the rules that it predicts.

use std::collections::BTreeMap;

use super::sets::Lookaheads;
use super::table::{Column, Entry, ParseTable, Row, Size, Subject};
use crate::analysis::Model;
use crate::support::{Budget, GaveUp};

/// The rows are in the order of the variables' first rules.
pub(super) fn ll_table(model: &Model, budget: &mut Budget) -> Result<ParseTable, GaveUp> {
    let (grammar, lookaheads) = (&model.grammar, Lookaheads::new(model, budget)?);
    let (mut rows, mut size, mut predicts) = (Vec::new(), Size::default(), lookaheads.empty_set());
    let firsts = grammar.rules().filter(|&rule| grammar.rules_of(grammar.head(rule))[0] == rule);
    for head in firsts.map(|rule| grammar.head(rule)) {
        let mut cells: BTreeMap<Column, Vec<Entry>> = BTreeMap::new();
        for &rule in grammar.rules_of(head) {
            let body = grammar.body(rule);
            if lookaheads.first_of(body.iter().copied(), &mut predicts) {
                predicts.union_with(lookaheads.follow(head));
            }
            budget.spend((4 + body.len()) * lookaheads.union_steps() + 10 * predicts.len())?;
            size.add(predicts.len() * (2 + body.len()))?;
            for lookahead in predicts.iter() {
                cells.entry(Column::of(grammar, lookahead)).or_default().push(Entry::Predict(rule));
            }
        }
        rows.push(Row { subject: Subject::Variable(head), cells });
    }
    Ok(ParseTable { rows, end: Column::End })
}
