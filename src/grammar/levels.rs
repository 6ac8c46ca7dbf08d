//! The level of precedence that a rule has.

use super::{Construct, FreshNames, Grammar, Level, Precedence, Rule, Symbol, Variable};

impl Grammar {
    pub(crate) fn precedence(&self) -> &Precedence {
        &self.precedence
    }

    pub(crate) fn level(&self, rule: Rule) -> Option<Level> {
        if self.precedence.is_empty() {
            return None;
        }
        self.precedence.of_rule_or(rule, || self.default_level(rule))
    }

    /// Whether only a `%prec` gives `rule` the level that it has.
    pub(crate) fn needs_prec(&self, rule: Rule) -> bool {
        !self.precedence.is_empty() && self.level(rule) != self.default_level(rule)
    }

    /// The same rules with the same levels, and a name for each variable. So it has the same parser.
    pub(crate) fn with_all_named(&self) -> Self {
        let (mut named, mut names) = (self.clone(), FreshNames::beside(self));
        self.rules().for_each(|rule| named.precedence.set_rule(rule, self.level(rule)));
        for variable in self.variables().filter(|&variable| !self.is_named(variable)) {
            named.rename(variable.into(), &names.fresh(&[self.name(variable), "part"]));
        }
        named
    }

    /// Without `%prec`: that of its last terminal, even if that has none and an earlier one has.
    fn default_level(&self, rule: Rule) -> Option<Level> {
        let (head, body) = (self.head(rule), self.body(rule));
        // To end `"+"` in `("+" | "-")`, or one round of a repetition, is no choice among trees that
        // the author sees. With a level, such a rule would take the only tree from some words.
        let is_operation = self.construct(head) == Some(Construct::Group) && body.len() > 1;
        if !self.is_named(head) && !is_operation {
            return None;
        }
        for &symbol in body.iter().rev() {
            match symbol {
                Symbol::Terminal(terminal) => return self.precedence.of_terminal(terminal),
                Symbol::Variable(variable) => {
                    if let Some(level) = self.shared_level(variable) {
                        return Some(level);
                    }
                }
            }
        }
        None
    }

    /// The level of a choice such as `("+" | "-")`, all of whose terminals have it.
    fn shared_level(&self, variable: Variable) -> Option<Level> {
        let (Construct::Group | Construct::Range | Construct::Class) = self.construct(variable)?
        else {
            return None;
        };
        let mut levels = self.rules_of(variable).iter().map(|&rule| match *self.body(rule) {
            [Symbol::Terminal(terminal)] => self.precedence.of_terminal(terminal),
            _ => None,
        });
        let first = levels.next()??;
        levels.all(|level| level == Some(first)).then_some(first)
    }
}
