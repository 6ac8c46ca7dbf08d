//! Makes a [`Grammar`] from names and rules. Symbols are numbered in the order of first mention.

use std::sync::Arc;

use super::name_table::{NameIndex, NameTable};
use super::{
    Characters, Construct, Derived, Grammar, InnerAction, Precedence, Rule, Symbol, Terminal,
    TerminalData, Variable, VariableData,
};
use crate::support::{IndexJagged, IndexVec};

#[derive(Default)]
pub(crate) struct Builder {
    variables: IndexVec<Variable, VariableData>,
    terminals: IndexVec<Terminal, TerminalData>,
    pub(super) heads: IndexVec<Rule, Variable>,
    pub(super) bodies: IndexJagged<Rule, Symbol>,
    variable_names: NameTable<Variable>,
    terminal_names: NameTable<Terminal>,
    variable_index: NameIndex<Variable>,
    /// Literals, then tokens: `"a"` and a token `a` are different terminals.
    terminal_indices: [NameIndex<Terminal>; 2],
    inner_actions: Vec<InnerAction>,
    end_marker: Option<Terminal>,
    pub(crate) precedence: Precedence,
}

impl Builder {
    /// A builder in which the terminals of `grammar` keep their numbers.
    pub(crate) fn with_terminals_of(grammar: &Grammar) -> Self {
        let mut builder = Self::default();
        for terminal in grammar.terminals() {
            let copy = builder.terminal(grammar.name(terminal), grammar.is_token(terminal));
            builder.terminals[copy].atom.clone_from(&grammar.terminals[terminal].atom);
        }
        builder
    }

    /// Adds the variables of `grammar`, helpers included. In a builder without any, they keep
    /// their numbers.
    pub(crate) fn copy_variables(&mut self, grammar: &Grammar) {
        for variable in grammar.variables() {
            match grammar.variables[variable] {
                VariableData::Named => self.variable(grammar.name(variable)),
                VariableData::Helper { construct, owner } => self.helper(construct, owner),
                VariableData::Derived { ref kind, owner } => self.derived(**kind, owner),
            };
        }
    }

    /// Makes room, so that a large grammar is not moved while it grows.
    pub(crate) fn reserve(&mut self, rules: usize, symbols: usize) {
        self.heads.reserve(rules);
        self.bodies.reserve(rules, symbols);
    }

    /// For a builder without symbols.
    pub(crate) fn reserve_names_like(&mut self, other: &Grammar) {
        self.variables.reserve(other.variables.len() + 1);
        self.terminals.reserve(other.terminals.len() + 1);
        self.variable_names.reserve_like(&other.variable_names);
        self.terminal_names.reserve_like(&other.terminal_names);
        self.variable_index = NameIndex::with_capacity(other.variables.len() + 1);
        self.terminal_indices[0] = NameIndex::with_capacity(other.terminals.len() + 1);
    }

    pub(crate) fn variable(&mut self, name: &str) -> Variable {
        let variable = self.variable_index.find_or_add(&mut self.variable_names, name);
        if variable.index() == self.variables.len() {
            self.variables.push(VariableData::Named);
        }
        variable
    }

    pub(crate) fn find_variable(&self, name: &str) -> Option<Variable> {
        self.variable_index.find(&self.variable_names, name)
    }

    /// A new helper. Its rules must have the shape that `construct` describes.
    pub(crate) fn helper(&mut self, construct: Construct, owner: Variable) -> Variable {
        self.nameless(VariableData::Helper { construct, owner })
    }

    fn nameless(&mut self, data: VariableData) -> Variable {
        self.variable_names.push("");
        self.variables.push(data)
    }

    pub(crate) fn literal(&mut self, text: &str) -> Terminal {
        self.terminal(text, false)
    }

    pub(crate) fn derived(&mut self, kind: Derived, owner: Variable) -> Variable {
        self.nameless(VariableData::Derived { kind: Box::new(kind), owner })
    }

    pub(crate) fn character(&mut self, character: char) -> Terminal {
        self.literal(character.encode_utf8(&mut [0; 4]))
    }

    /// The terminal for one part of a [`super::Partition`]: a literal if it has one member. No other
    /// member may become a literal later.
    pub(crate) fn part(&mut self, members: Characters) -> Terminal {
        let terminal = self.character(members.example());
        self.terminals[terminal].atom = (members.len() > 1).then(|| Arc::new(members));
        terminal
    }

    /// The literals that are one character.
    pub(crate) fn single_characters(&self) -> impl Iterator<Item = char> + '_ {
        let literals = self.terminals.indices().filter(|&each| !self.terminals[each].is_token);
        literals.filter_map(|literal| self.name(literal).parse().ok())
    }

    pub(crate) fn variables(&self) -> impl ExactSizeIterator<Item = Variable> + use<> {
        self.variables.indices()
    }

    pub(crate) fn heads(&self) -> impl Iterator<Item = (Rule, Variable)> + '_ {
        self.heads.indices().zip(self.heads.iter().copied())
    }

    pub(crate) fn body(&self, rule: Rule) -> &[Symbol] {
        &self.bodies[rule]
    }

    /// As [`Grammar::name`].
    pub(crate) fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => self.terminal_names.get(terminal),
            Symbol::Variable(variable) => self.variable_names.get(self.owner(variable)),
        }
    }

    /// As [`Grammar::owner`].
    pub(crate) fn owner(&self, variable: Variable) -> Variable {
        self.variables[variable].owner().unwrap_or(variable)
    }

    /// As [`Grammar::shown_as`].
    pub(crate) fn shown_as(&self, variable: Variable) -> Option<Variable> {
        self.variables[variable].shown_as(variable)
    }

    pub(crate) fn token(&mut self, name: &str) -> Terminal {
        self.terminal(name, true)
    }

    pub(crate) fn terminal(&mut self, name: &str, is_token: bool) -> Terminal {
        let index = &mut self.terminal_indices[usize::from(is_token)];
        let terminal = index.find_or_add(&mut self.terminal_names, name);
        if terminal.index() == self.terminals.len() {
            self.terminals.push(TerminalData { is_token, atom: None });
        }
        terminal
    }

    pub(crate) fn find_terminal(&self, name: &str, is_token: bool) -> Option<Terminal> {
        self.terminal_indices[usize::from(is_token)].find(&self.terminal_names, name)
    }

    #[inline]
    pub(crate) fn rule(&mut self, head: Variable, body: impl IntoIterator<Item = Symbol>) -> Rule {
        self.bodies.push_row(body);
        self.heads.push(head)
    }

    /// Actions must be added in the order of their rules and places.
    pub(crate) fn inner_action(&mut self, rule: Rule, place: usize) {
        self.inner_actions.push(InnerAction { rule, place });
    }

    /// See [`Grammar::end_marker`].
    pub(crate) fn end_marker(&mut self, terminal: Terminal) {
        self.end_marker = Some(terminal);
    }

    /// As [`Grammar::size`].
    pub(crate) fn size(&self) -> usize {
        self.heads.len() + self.bodies.items().len()
    }

    pub(crate) fn finish(self, start: Variable, further_entries: &[Variable]) -> Grammar {
        let rules = self.heads.iter().copied().zip(self.heads.indices());
        let by_head = IndexJagged::grouped(self.variables.len(), rules);
        Grammar {
            variables: self.variables,
            terminals: self.terminals,
            variable_names: self.variable_names,
            terminal_names: self.terminal_names,
            heads: self.heads,
            bodies: self.bodies,
            by_head,
            entries: [&[start], further_entries].concat(),
            inner_actions: self.inner_actions,
            end_marker: self.end_marker,
            precedence: self.precedence,
        }
    }
}
