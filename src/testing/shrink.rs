//! How the values of property tests get smaller.

use std::fmt::Debug;

use super::written;
use crate::automata::Pushdown;
use crate::grammar::{Builder, Construct, Grammar, Rule, Symbol, Variable};
use crate::support::closure;

pub(crate) trait Shrink: Clone {
    /// Values that are one step smaller. The last is tried first.
    fn smaller(&self) -> Vec<Self>;
    fn shown(&self) -> String;
}

impl Shrink for () {
    fn smaller(&self) -> Vec<Self> {
        Vec::new()
    }

    fn shown(&self) -> String {
        String::new()
    }
}

/// A value with a setting that stays.
impl<T: Shrink, Setting: Clone + Debug> Shrink for (T, Setting) {
    fn smaller(&self) -> Vec<Self> {
        self.0.smaller().into_iter().map(|value| (value, self.1.clone())).collect()
    }

    fn shown(&self) -> String {
        format!("{}, with {:?}", self.0.shown(), self.1)
    }
}

impl Shrink for Pushdown {
    fn smaller(&self) -> Vec<Self> {
        let without = |index| {
            let mut automaton = self.clone();
            automaton.moves.remove(index);
            automaton
        };
        (0..self.moves.len()).map(without).collect()
    }

    fn shown(&self) -> String {
        format!("{self:?}")
    }
}

impl Shrink for Grammar {
    /// Without one symbol, or without one rule. Operators keep the shape that they must have.
    fn smaller(&self) -> Vec<Self> {
        let (mut shorter, mut fewer) = (Vec::new(), Vec::new());
        for rule in self.rules() {
            let (head, body) = (self.head(rule), self.body(rule));
            if matches!(self.construct(head), None | Some(Construct::Group)) {
                let without = |place: usize| [&body[..place], &body[place + 1..]].concat();
                shorter
                    .extend((0..body.len()).map(|place| edited(self, rule, Some(&without(place)))));
            }
            if !self.is_helper(head) {
                fewer.push(edited(self, rule, None));
            }
        }
        [shorter, fewer].concat()
    }

    fn shown(&self) -> String {
        // A helper goes by its owner's name, so only the numbers tell EBNF exactly.
        if self.variables().any(|variable| self.is_helper(variable)) {
            return format!("{self:?}");
        }
        written(self)
    }
}

/// `grammar` with another body for `changed`, or without that rule. Helpers go with their place.
fn edited(grammar: &Grammar, changed: Rule, new_body: Option<&[Symbol]>) -> Grammar {
    let body = |rule| if rule == changed { new_body } else { Some(grammar.body(rule)) };
    let kept = closure(grammar.variables().len(), grammar.named_variables(), |head| {
        let symbols = grammar.rules_of(head).iter().filter_map(|&rule| body(rule)).flatten();
        symbols.filter_map(|symbol| symbol.variable())
    });
    let mut builder = Builder::with_terminals_of(grammar);
    let mut renamed = std::collections::BTreeMap::<Variable, Variable>::new();
    for variable in kept.iter() {
        let owner = builder.variable(grammar.name(variable));
        let new = grammar.construct(variable).map_or(owner, |kind| builder.helper(kind, owner));
        renamed.insert(variable, new);
    }
    let rename = |&symbol: &Symbol| symbol.variable().map_or(symbol, |old| renamed[&old].into());
    for rule in grammar.rules() {
        if let (Some(&head), Some(body)) = (renamed.get(&grammar.head(rule)), body(rule)) {
            builder.rule(head, body.iter().map(rename));
        }
    }
    let entries = Vec::from_iter(grammar.entries().iter().map(|entry| renamed[entry]));
    builder.finish(entries[0], &entries[1..])
}
