//! Makes a [`Grammar`] from names and rules. Symbols are numbered in the order of first mention.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    Characters, Construct, Derived, Grammar, InnerAction, Precedence, Rule, Symbol, Terminal,
    TerminalData, Variable, VariableData,
};
use crate::support::{IndexJagged, IndexVec};

#[derive(Default)]
pub(crate) struct Builder {
    variables: IndexVec<Variable, VariableData>,
    terminals: IndexVec<Terminal, TerminalData>,
    heads: IndexVec<Rule, Variable>,
    bodies: IndexJagged<Rule, Symbol>,
    variable_names: FxHashMap<Arc<str>, Variable>,
    /// Literals, then tokens: `"a"` and a token `a` are different terminals.
    terminal_names: [FxHashMap<Arc<str>, Terminal>; 2],
    inner_actions: Vec<InnerAction>,
    end_marker: Option<Terminal>,
    pub(crate) precedence: Precedence,
}

impl Builder {
    /// A builder in which the terminals of `grammar` keep their numbers.
    pub(crate) fn with_terminals_of(grammar: &Grammar) -> Self {
        let mut builder = Self::default();
        for terminal in grammar.terminals.iter() {
            let copy = builder.terminal(&terminal.name, terminal.is_token);
            builder.terminals[copy].atom.clone_from(&terminal.atom);
        }
        builder
    }

    /// Adds the variables of `grammar`, helpers included. In a builder without any, they keep
    /// their numbers.
    pub(crate) fn copy_variables(&mut self, grammar: &Grammar) {
        for variable in grammar.variables.iter() {
            match *variable {
                VariableData::Named(ref name) => self.variable(name),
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

    pub(crate) fn reserve_names(&mut self, variables: usize, terminals: usize) {
        self.variables.reserve(variables);
        self.variable_names.reserve(variables);
        self.terminals.reserve(terminals);
        self.terminal_names[0].reserve(terminals);
    }

    pub(crate) fn variable(&mut self, name: &str) -> Variable {
        self.find_variable(name).unwrap_or_else(|| {
            let name = Arc::<str>::from(name);
            let variable = self.variables.push(VariableData::Named(name.clone()));
            self.variable_names.insert(name, variable);
            variable
        })
    }

    pub(crate) fn find_variable(&self, name: &str) -> Option<Variable> {
        self.variable_names.get(name).copied()
    }

    /// A new helper. Its rules must have the shape that `construct` describes.
    pub(crate) fn helper(&mut self, construct: Construct, owner: Variable) -> Variable {
        self.variables.push(VariableData::Helper { construct, owner })
    }

    pub(crate) fn literal(&mut self, text: &str) -> Terminal {
        self.terminal(text, false)
    }

    pub(crate) fn derived(&mut self, kind: Derived, owner: Variable) -> Variable {
        self.variables.push(VariableData::Derived { kind: Box::new(kind), owner })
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
        let literals = self.terminals.iter().filter(|terminal| !terminal.is_token);
        literals.filter_map(|literal| literal.name.parse().ok())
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
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Variable(variable) => match &self.variables[variable] {
                VariableData::Named(name) => name,
                _ => self.name(self.owner(variable)),
            },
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
        self.find_terminal(name, is_token).unwrap_or_else(|| {
            let name = Arc::<str>::from(name);
            let terminal =
                self.terminals.push(TerminalData { name: name.clone(), is_token, atom: None });
            self.terminal_names[usize::from(is_token)].insert(name, terminal);
            terminal
        })
    }

    pub(crate) fn find_terminal(&self, name: &str, is_token: bool) -> Option<Terminal> {
        self.terminal_names[usize::from(is_token)].get(name).copied()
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
