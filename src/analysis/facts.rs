//! Productive, nullable, reachable and useful variables, and shortest words. Linear time.
//!
//! One saturation of `T*` gives the shortest words, and with them the first two. The papers test reachability
//! with one more saturation for each variable; a walk from the entry points gives the same for all at once.

use crate::engine::ShortestWords;
use crate::grammar::{Grammar, Rule, Symbol, Terminal, Variable};
use crate::support::{IndexVec, side_by_side};

/// A word that may be too long to spell out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Witness {
    /// The word, or its beginning.
    pub(crate) terminals: Vec<Terminal>,
    /// `u64::MAX` stands for that or more.
    pub(crate) length: u64,
}

impl Witness {
    pub(crate) fn is_whole(&self) -> bool {
        self.terminals.len() as u64 == self.length
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Facts {
    /// The length of a shortest word, and the rule that its derivation begins with.
    shortest: IndexVec<Variable, Option<(u64, Rule)>>,
    /// The productive variables, each after those in its rule in `shortest`.
    order: Vec<Variable>,
    productive_rules: IndexVec<Rule, bool>,
    reachable: IndexVec<Variable, bool>,
    useful: IndexVec<Variable, bool>,
    /// Present only where exceptions make it differ from `useful`.
    needed: Option<IndexVec<Variable, bool>>,
}

impl Facts {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let entries = grammar.entries().iter().copied();
        let reach = || grammar.needed_by(entries.clone(), |_| true);
        let (words, reachable) =
            side_by_side(grammar.is_large(), || ShortestWords::new(grammar), reach);
        let ShortestWords { of: shortest, order, is_productive: productive_rules } = words;
        let is_productive = |variable: Variable| shortest[variable].is_some();
        let (entries, has_derived) =
            (entries.filter(|&entry| is_productive(entry)), grammar.has_derived());
        // Where every variable is productive, the second walk would repeat the first.
        let useful = if order.len() == shortest.len() && !has_derived {
            reachable.clone()
        } else {
            grammar.reached_from(entries.clone(), |rule| productive_rules[rule])
        };
        let needed = has_derived.then(|| grammar.needed_by(entries, |rule| productive_rules[rule]));
        Self {
            shortest,
            order,
            productive_rules,
            reachable: reachable.into(),
            useful: useful.into(),
            needed: needed.map(IndexVec::from),
        }
    }

    /// Those of `grammar`, which differs from the grammar of `self` as [`Grammar::reshaped_since`] says.
    pub(super) fn after(&self, grammar: &Grammar, reshaped: &[Rule]) -> Self {
        // A rule that was not the lightest of its head, and is too heavy to become so, decides nothing.
        let is_idle = |&rule: &Rule| {
            let is_heavier = |(length, lightest)| {
                rule != lightest && self.form_length(grammar.body(rule)) > length
            };
            !self.productive_rules[rule]
                || self.shortest[grammar.head(rule)].is_some_and(is_heavier)
        };
        if reshaped.iter().all(is_idle) {
            return self.clone();
        }
        let ShortestWords { of: shortest, order, .. } = ShortestWords::new(grammar);
        Self { shortest, order, ..self.clone() }
    }

    #[inline]
    pub(crate) fn is_productive(&self, symbol: impl Into<Symbol>) -> bool {
        self.shortest_length(symbol).is_some()
    }

    /// Whether every symbol of the body is productive.
    #[inline]
    pub(crate) fn is_productive_rule(&self, rule: Rule) -> bool {
        self.productive_rules[rule]
    }

    #[inline]
    pub(crate) fn is_nullable(&self, symbol: impl Into<Symbol>) -> bool {
        self.shortest_length(symbol) == Some(0)
    }

    pub(crate) fn is_reachable(&self, variable: Variable) -> bool {
        self.reachable[variable]
    }

    /// Whether it occurs in the derivation of a word from any entry point.
    pub(crate) fn is_useful(&self, variable: Variable) -> bool {
        self.useful[variable]
    }

    /// Useful to the author: also what an exception is made from, though no derivation has it.
    pub(crate) fn is_needed(&self, variable: Variable) -> bool {
        self.needed.as_ref().unwrap_or(&self.useful)[variable] && self.is_productive(variable)
    }

    /// `u64::MAX` stands for that or more.
    #[inline]
    pub(crate) fn shortest_length(&self, symbol: impl Into<Symbol>) -> Option<u64> {
        match symbol.into() {
            Symbol::Terminal(_) => Some(1),
            Symbol::Variable(variable) => Some(self.shortest[variable]?.0),
        }
    }

    /// The length of a shortest word of `form`. `u64::MAX` stands for that, more, or no word.
    #[inline]
    pub(crate) fn form_length(&self, form: &[Symbol]) -> u64 {
        let lengths = form.iter().map(|&symbol| self.shortest_length(symbol).unwrap_or(u64::MAX));
        lengths.fold(0, u64::saturating_add)
    }

    /// The first rule of the derivation of a shortest word. Following these rules always ends.
    pub(crate) fn shortest_rule(&self, variable: Variable) -> Option<Rule> {
        Some(self.shortest[variable]?.1)
    }

    /// The first rule of a derivation of ε. Following these rules always ends.
    pub(crate) fn vanishing_rule(&self, variable: Variable) -> Option<Rule> {
        self.shortest_rule(variable).filter(|_| self.is_nullable(variable))
    }

    /// A shortest word of `form`, spelt out up to `limit` terminals.
    pub(crate) fn shortest_word(
        &self,
        grammar: &Grammar,
        form: &[Symbol],
        limit: usize,
    ) -> Option<Witness> {
        let length = form.iter().try_fold(0u64, |sum, &symbol| {
            Some(sum.saturating_add(self.shortest_length(symbol)?))
        })?;
        let mut terminals = Vec::new();
        let mut work: Vec<Symbol> = form.iter().rev().copied().collect();
        while terminals.len() < limit
            && let Some(symbol) = work.pop()
        {
            match symbol {
                Symbol::Terminal(terminal) => terminals.push(terminal),
                // The derivation of ε can be exponential too.
                Symbol::Variable(_) if self.is_nullable(symbol) => {}
                Symbol::Variable(variable) => {
                    work.extend(grammar.body(self.shortest_rule(variable)?).iter().rev())
                }
            }
        }
        Some(Witness { terminals, length })
    }

    /// [`Self::shortest_word`] of every variable, in time linear in the grammar and the result.
    pub(crate) fn shortest_words(&self, grammar: &Grammar, limit: usize) -> Vec<Option<Witness>> {
        let mut words: IndexVec<Variable, Option<Witness>> =
            IndexVec::filled(self.shortest.len(), None);
        for &variable in &self.order {
            words[variable] = self.shortest[variable].map(|(length, rule)| {
                let parts = grammar.body(rule).iter().flat_map(|symbol| match symbol {
                    Symbol::Terminal(terminal) => std::slice::from_ref(terminal),
                    Symbol::Variable(part) => {
                        words[*part].as_ref().map_or(&[][..], |word| &word.terminals)
                    }
                });
                Witness { terminals: parts.take(limit).copied().collect(), length }
            });
        }
        words.into()
    }
}
