//! Context-free grammars as numbers.
//!
//! A *variable* has rules and a *terminal* has none; both are *symbols*. A *rule* is one *head*
//! with one *body*, so `A -> x | y` is two rules, the *alternatives* of `A`. A *word* is a
//! sequence of terminals. A *helper* is a variable that stands for an EBNF construct. An *atom*
//! is a terminal that stands for any of some characters, which no rule tells apart.

mod binary;
mod builder;
mod characters;
mod derived;
mod levels;
mod name_table;
mod names;
mod precedence;
mod symbols;
mod tree;
mod versions;

pub(crate) use binary::{Binary, Node, Pair};
pub(crate) use builder::Builder;
pub(crate) use characters::{CharacterMap, Characters, Partition, illegibility};
pub(crate) use names::FreshNames;
pub(crate) use precedence::{Associativity, Level, Precedence};
pub(crate) use symbols::{Rule, Symbol, Terminal, Variable, leading_symbols};
pub(crate) use tree::{LeafTexts, Occurrence, Shown, Step, Tree, TreeEvent};
pub(crate) use versions::Renaming;

use std::sync::Arc;

use self::name_table::NameTable;
use crate::support::{IndexJagged, IndexVec, closure};

/// The construct that a helper `H` stands for. Each fixes the shape and order of its rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Construct {
    /// `(α | β)`: `H → α | β`.
    Group,
    /// `"a".."z"`: one rule for each terminal.
    Range,
    /// `[a-z]`: one rule for each atom or literal.
    Class,
    /// `X?`: `H → ε | X`.
    Optional,
    /// `X*`: `H → ε | H X`.
    Star,
    /// `X+`: `H → X | H X`.
    Plus,
}

/// A variable that a count or an exception needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Derived {
    /// `operand{least,most}`
    Count { operand: Symbol, least: u32, most: Option<u32> },
    /// `kept - excepted`. Its rules are what is left, and need not name either.
    Exception { kept: Variable, excepted: Variable },
    /// Some of the trees of a named variable, which it is shown as.
    Copy(Variable),
    /// Any other piece of a count or an exception.
    Part,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum VariableData {
    Named,
    /// Stands at one place, in a rule of `owner` or of another of its helpers.
    Helper {
        construct: Construct,
        owner: Variable,
    },
    Derived {
        kind: Box<Derived>,
        owner: Variable,
    },
}

impl VariableData {
    /// The named variable in whose rule it stands; `None` if it is named itself.
    fn owner(&self) -> Option<Variable> {
        match *self {
            Self::Named => None,
            Self::Helper { owner, .. } | Self::Derived { owner, .. } => Some(owner),
        }
    }

    /// The named variable as which a tree shows `this`, whose data it is.
    fn shown_as(&self, this: Variable) -> Option<Variable> {
        match self {
            Self::Named => Some(this),
            Self::Helper { .. } => None,
            Self::Derived { kind, .. } => match **kind {
                Derived::Copy(original) => Some(original),
                _ => None,
            },
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct TerminalData {
    /// A token is known by its name; any other terminal is the text that it matches.
    is_token: bool,
    /// The members of an atom. Its name is one of them, so that words show real characters.
    atom: Option<Arc<Characters>>,
}

/// Code that a generated parser runs before a rule is complete. It changes no word and no tree, but
/// an LR parser must know by then which rule it is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct InnerAction {
    pub(crate) rule: Rule,
    /// The number of symbols before it.
    pub(crate) place: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Grammar {
    variables: IndexVec<Variable, VariableData>,
    terminals: IndexVec<Terminal, TerminalData>,
    /// Empty for a variable that is not named.
    variable_names: NameTable<Variable>,
    terminal_names: NameTable<Terminal>,
    heads: IndexVec<Rule, Variable>,
    bodies: IndexJagged<Rule, Symbol>,
    by_head: IndexJagged<Variable, Rule>,
    /// The start variable, then the further entry points.
    entries: Vec<Variable>,
    /// In the order of rules and places.
    inner_actions: Vec<InnerAction>,
    end_marker: Option<Terminal>,
    precedence: Precedence,
}

impl Grammar {
    pub(crate) fn start(&self) -> Variable {
        self.entries[0]
    }

    pub(crate) fn entries(&self) -> &[Variable] {
        &self.entries
    }

    /// The same rules, with the start variable as the only entry point.
    pub(crate) fn with_one_entry(&self) -> Self {
        Self { entries: vec![self.start()], ..self.clone() }
    }

    pub(crate) fn inner_actions(&self) -> &[InnerAction] {
        &self.inner_actions
    }

    /// The terminal that a generated parser also sees at the end of its input, if rules name it.
    pub(crate) fn end_marker(&self) -> Option<Terminal> {
        self.end_marker
    }

    /// Every variable, helpers included.
    pub(crate) fn variables(&self) -> impl ExactSizeIterator<Item = Variable> + Clone + use<> {
        self.variables.indices()
    }

    /// The variables that the author wrote.
    pub(crate) fn named_variables(&self) -> impl Iterator<Item = Variable> + Clone + '_ {
        self.variables().filter(|&variable| self.is_named(variable))
    }

    pub(crate) fn terminals(&self) -> impl ExactSizeIterator<Item = Terminal> + Clone + use<> {
        self.terminals.indices()
    }

    pub(crate) fn rules(&self) -> impl ExactSizeIterator<Item = Rule> + Clone + use<> {
        self.heads.indices()
    }

    #[inline]
    pub(crate) fn rules_of(&self, head: Variable) -> &[Rule] {
        &self.by_head[head]
    }

    #[inline]
    pub(crate) fn head(&self, rule: Rule) -> Variable {
        self.heads[rule]
    }

    #[inline]
    pub(crate) fn body(&self, rule: Rule) -> &[Symbol] {
        &self.bodies[rule]
    }

    /// A body with `None` for each of its inner actions.
    pub(crate) fn body_with_actions(&self, rule: Rule) -> impl Iterator<Item = Option<Symbol>> {
        let first = self.inner_actions.partition_point(|action| action.rule < rule);
        let mut actions = self.inner_actions[first..].iter().peekable();
        let mut place = 0;
        std::iter::from_fn(move || {
            if actions.next_if_eq(&&InnerAction { rule, place }).is_some() {
                return Some(None);
            }
            let symbol = *self.body(rule).get(place)?;
            place += 1;
            Some(Some(symbol))
        })
    }

    /// The variables of a body, in order and with repeats.
    #[inline]
    pub(crate) fn variables_in(&self, rule: Rule) -> impl Iterator<Item = Variable> + Clone + '_ {
        self.body(rule).iter().filter_map(|symbol| symbol.variable())
    }

    /// For each variable, the places in the bodies of `rules` where it stands.
    pub(crate) fn places(
        &self,
        rules: impl Iterator<Item = Rule> + Clone,
    ) -> IndexJagged<Variable, (Rule, usize)> {
        let places = rules.flat_map(|rule| {
            let body = self.body(rule).iter().enumerate();
            body.filter_map(move |(place, symbol)| Some((symbol.variable()?, (rule, place))))
        });
        IndexJagged::grouped(self.variables.len(), places)
    }

    /// The number of rules plus the number of symbols in their bodies.
    pub(crate) fn size(&self) -> usize {
        self.heads.len() + self.bodies.items().len()
    }

    /// Whether a pass over it takes longer than waking a second thread.
    pub(crate) fn is_large(&self) -> bool {
        self.size() >= 30_000
    }

    /// A helper or a derived variable answers with the name of its owner.
    pub(crate) fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => self.terminal_names.get(terminal),
            Symbol::Variable(variable) => self.variable_names.get(self.owner(variable)),
        }
    }

    /// Gives a terminal or a named variable a name that no other has.
    pub(crate) fn rename(&mut self, symbol: Symbol, name: &str) {
        match symbol {
            Symbol::Terminal(terminal) => self.terminal_names.set(terminal, name),
            Symbol::Variable(variable) => {
                self.variables[variable] = VariableData::Named;
                self.variable_names.set(variable, name);
            }
        }
    }

    /// The names of a word's terminals.
    pub(crate) fn names(&self, word: &[Terminal]) -> Vec<&str> {
        word.iter().map(|&terminal| self.name(terminal)).collect()
    }

    /// A quick test that spares a look at each name.
    pub(crate) fn has_surely_ascii_names(&self) -> bool {
        self.variable_names.is_surely_ascii() && self.terminal_names.is_surely_ascii()
    }

    pub(crate) fn is_token(&self, terminal: Terminal) -> bool {
        self.terminals[terminal].is_token
    }

    pub(crate) fn atom(&self, terminal: Terminal) -> Option<&Characters> {
        self.terminals[terminal].atom.as_deref()
    }

    pub(crate) fn has_atoms(&self) -> bool {
        self.terminals.iter().any(|terminal| terminal.atom.is_some())
    }

    pub(crate) fn has_classes(&self) -> bool {
        self.has_atoms()
            || self.variables().any(|each| self.construct(each) == Some(Construct::Class))
    }

    /// The characters of an atom, or of a literal that is one character.
    pub(crate) fn characters(&self, terminal: Terminal) -> Option<Characters> {
        let single = || self.name(terminal).parse().ok().filter(|_| !self.is_token(terminal));
        self.atom(terminal).cloned().or_else(|| single().map(Characters::only))
    }

    /// The characters of a helper that is a class.
    pub(crate) fn class(&self, helper: Variable) -> Characters {
        let symbols = self.rules_of(helper).iter().flat_map(|&rule| self.body(rule));
        let parts = symbols.filter_map(|symbol| self.characters(symbol.terminal()?));
        Characters::union(&Vec::from_iter(parts))
    }

    pub(crate) fn construct(&self, variable: Variable) -> Option<Construct> {
        match self.variables[variable] {
            VariableData::Helper { construct, .. } => Some(construct),
            _ => None,
        }
    }

    /// Whether the author wrote it: it is neither a helper nor derived.
    pub(crate) fn is_named(&self, variable: Variable) -> bool {
        matches!(self.variables[variable], VariableData::Named)
    }

    /// The named variable that a tree shows for it, if it shows any.
    pub(crate) fn shown_as(&self, variable: Variable) -> Option<Variable> {
        self.variables[variable].shown_as(variable)
    }

    pub(crate) fn is_helper(&self, variable: Variable) -> bool {
        self.construct(variable).is_some()
    }

    /// The named variable in whose rule a helper stands; a named variable owns itself.
    pub(crate) fn owner(&self, variable: Variable) -> Variable {
        self.variables[variable].owner().unwrap_or(variable)
    }

    /// Linear in the number of variables.
    pub(crate) fn find_variable(&self, name: &str) -> Option<Variable> {
        self.named_variables().find(|&variable| self.name(variable) == name)
    }

    /// The variables that `roots` lead to through the rules that `follows` admits.
    pub(crate) fn reached_from(
        &self,
        roots: impl IntoIterator<Item = Variable>,
        follows: impl Fn(Rule) -> bool,
    ) -> Vec<bool> {
        self.walk(roots, follows, |_| [])
    }

    /// As [`Self::reached_from`], and on through [`Self::operands`].
    pub(crate) fn needed_by(
        &self,
        roots: impl IntoIterator<Item = Variable>,
        follows: impl Fn(Rule) -> bool,
    ) -> Vec<bool> {
        if !self.has_derived() {
            return self.reached_from(roots, follows);
        }
        self.walk(roots, follows, |head| self.operands(head))
    }

    fn walk<Further: IntoIterator<Item = Variable>>(
        &self,
        roots: impl IntoIterator<Item = Variable>,
        follows: impl Fn(Rule) -> bool,
        further: impl Fn(Variable) -> Further,
    ) -> Vec<bool> {
        let reached = closure(self.variables.len(), roots, |head| {
            let rules = self.rules_of(head).iter().filter(|&&rule| follows(rule));
            rules.flat_map(|&rule| self.variables_in(rule)).chain(further(head))
        });
        self.variables().map(|variable| reached.contains(variable)).collect()
    }
}
