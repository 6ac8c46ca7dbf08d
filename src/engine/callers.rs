//! What goes on once a rule is complete, without the state at which the rule began.
//!
//! A chart looks that up at the state itself. Here it is cut out as a *table*, and equal tables are one. So two
//! items are equal whenever they have the same future, whatever came before them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::trie::{PrefixId, Trie};
use crate::grammar::Variable;
use crate::support::{IndexJagged, index_type};

index_type!(pub(super) struct Table with niche);

/// All that waits for a variable in a table.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Callers {
    /// `None` is the table or the state that holds the item. Left recursion needs that.
    pub(super) table: Option<Table>,
    pub(super) variable: Variable,
}

/// A prefix that has been read, and who goes on once its rule is complete.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Item {
    pub(super) prefix: PrefixId,
    pub(super) callers: Callers,
}

/// A variable, and the item that reading it gives.
pub(super) type Waiting = (Variable, Item);

/// `waiting` is sorted.
pub(super) fn of(waiting: &[Waiting], variable: Variable) -> impl Iterator<Item = Item> + '_ {
    let first = waiting.partition_point(|&(awaited, _)| awaited < variable);
    waiting[first..]
        .iter()
        .take_while(move |&&(awaited, _)| awaited == variable)
        .map(|&(_, item)| item)
}

#[derive(Default)]
pub(super) struct Tables {
    rows: IndexJagged<Table, Waiting>,
    numbers: FxHashMap<Vec<Waiting>, Table>,
}

impl Tables {
    pub(super) fn waiting(
        &self,
        table: Table,
        variable: Variable,
    ) -> impl Iterator<Item = Item> + '_ {
        of(&self.rows[table], variable).map(move |mut item| {
            item.callers.table.get_or_insert(table);
            item
        })
    }

    /// The callers of `variable` among all that is `waiting` at a state, for later states to refer to.
    pub(super) fn keep(
        &mut self,
        trie: &Trie,
        waiting: &[Waiting],
        mut variable: Variable,
        work: &mut usize,
    ) -> Callers {
        // Leo's shortcut: a sole caller that would only complete its own rule is passed over. So the terminals
        // of a right-recursive list all have the same callers.
        while let [only] = Vec::from_iter(of(waiting, variable).take(2))[..]
            && trie.prefixes[only.prefix].only_completes().is_some()
        {
            *work += 5;
            match only.callers {
                Callers { table: None, variable: outer } => variable = outer,
                earlier => return earlier,
            }
        }
        let (mut row, mut seen, mut pending) =
            (Vec::new(), FxHashSet::from_iter([variable]), vec![variable]);
        while let Some(awaited) = pending.pop() {
            for item in of(waiting, awaited) {
                row.push((awaited, item));
                if item.callers.table.is_none() && seen.insert(item.callers.variable) {
                    pending.push(item.callers.variable);
                }
            }
        }
        row.sort_unstable();
        *work += 25 + 5 * row.len();
        let table = *self.numbers.entry(row).or_insert_with_key(|row| {
            self.rows.push_row(row.iter().copied());
            Table::new(self.rows.rows() - 1)
        });
        Callers { table: Some(table), variable }
    }
}
