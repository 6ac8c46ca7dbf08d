//! What the exports share: how each symbol is spelt in a format that cannot hold every name.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{FreshNames, Grammar, Symbol, Variable};

/// The most characters of an atom that a format without classes lists. A larger one becomes a token.
pub(crate) const MAX_LISTED: usize = 1024;

/// The terminals, then the variables.
pub(super) fn symbols(grammar: &Grammar) -> impl Iterator<Item = Symbol> + use<> {
    grammar.terminals().map(Symbol::from).chain(grammar.variables().map(Symbol::from))
}

pub(super) struct Spellings<'a> {
    grammar: &'a Grammar,
    spellings: FxHashMap<Symbol, String>,
    kept: FxHashSet<&'a str>,
    names: FreshNames,
    renamed: Vec<Symbol>,
}

impl<'a> Spellings<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let names = FreshNames::beside(grammar);
        let (spellings, kept, renamed) = Default::default();
        Self { grammar, spellings, kept, names, renamed }
    }

    pub(super) fn of(&self, symbol: Symbol) -> &str {
        &self.spellings[&symbol]
    }

    pub(super) fn set(&mut self, symbol: Symbol, spelling: String) {
        self.spellings.insert(symbol, spelling);
    }

    /// As [`Self::set`], and lists the symbol in the notes.
    pub(super) fn rename(&mut self, symbol: Symbol, spelling: String) {
        self.renamed.push(symbol);
        self.set(symbol, spelling);
    }

    pub(super) fn fresh(&mut self, parts: &[&str]) -> String {
        self.names.fresh(parts)
    }

    /// Keeps the name of `symbol` if it is valid and free, and else makes one of `stem`.
    pub(super) fn keep_or_rename(&mut self, symbol: Symbol, is_valid: bool, stem: &str) {
        let name = self.grammar.name(symbol);
        if is_valid && self.kept.insert(name) {
            self.set(symbol, name.to_owned());
        } else {
            let fresh = self.fresh(&[stem]);
            self.rename(symbol, fresh);
        }
    }

    /// One comment line for each renamed symbol.
    pub(super) fn notes(&self, comment: &str) -> String {
        let note = |&it: &Symbol| {
            format!("{comment} {} stands for {:?}\n", self.of(it), self.grammar.name(it))
        };
        self.renamed.iter().map(note).collect()
    }

    /// An inner action, which only a grammar for Bison still has, is written as an empty one.
    pub(super) fn alternatives(&self, head: Variable, empty: &str) -> Vec<String> {
        let body = |&rule| {
            let items = Vec::from_iter(self.grammar.body_with_actions(rule));
            let mut parts =
                Vec::from_iter(items.iter().map(|item| item.map_or("{}", |it| self.of(it))));
            // An action is an inner one only if something follows it.
            parts.extend((items.last() == Some(&None)).then_some("{}"));
            if parts.is_empty() { empty.to_owned() } else { parts.join(" ") }
        };
        self.grammar.rules_of(head).iter().map(body).collect()
    }
}
