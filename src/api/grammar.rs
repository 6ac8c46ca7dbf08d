//! Grammars and their facts.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Error, Symbol};
use crate::analysis;
use crate::document::places::Place;
use crate::document::{Snapshot, info};
use crate::formats::cfg;
use crate::grammar::{self, Builder, CharacterMap, Terminal, Variable};

/// A context-free grammar. It is cheap to clone, and threads can share it.
///
/// It is parsed from `.cfg` text in any notation, or made with [`Grammar::from_rules`]. It displays
/// as `.cfg` text.
#[derive(Clone)]
pub struct Grammar(pub(super) Arc<Named>);

pub(super) struct Named {
    pub(super) snapshot: Snapshot,
    variables: FxHashMap<String, Variable>,
    terminals: FxHashMap<String, Terminal>,
    atoms: CharacterMap<Terminal>,
}

/// How many words a variable derives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// None.
    Empty,
    /// At least one, and finitely many.
    Finite,
    /// Infinitely many.
    Infinite,
}

impl Language {
    fn of(language: analysis::Language) -> Self {
        match language {
            analysis::Language::Empty => Self::Empty,
            analysis::Language::Finite => Self::Finite,
            analysis::Language::Infinite => Self::Infinite,
        }
    }
}

/// What is true of one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Facts {
    /// It derives a word.
    pub productive: bool,
    /// It occurs in a sentential form of an entry point.
    pub reachable: bool,
    /// It occurs in the derivation of a word from an entry point.
    pub useful: bool,
    /// It derives the empty word.
    pub nullable: bool,
    /// How many words it derives.
    pub language: Language,
    /// The length of a shortest word. `u64::MAX` stands for that or more.
    pub shortest_length: Option<u64>,
}

impl Grammar {
    /// Makes a grammar from pairs of a head and one body.
    ///
    /// ```
    /// use prestar::{Grammar, Language, Symbol};
    ///
    /// let rules = [("S", vec![Symbol::terminal("a"), Symbol::variable("S")])];
    /// assert_eq!(Grammar::from_rules("S", rules).language(), Language::Empty);
    /// ```
    pub fn from_rules<Head, Body>(
        start: &str,
        rules: impl IntoIterator<Item = (Head, Body)>,
    ) -> Self
    where
        Head: AsRef<str>,
        Body: IntoIterator<Item = Symbol>,
    {
        let mut builder = Builder::default();
        let start = builder.variable(start);
        for (head, body) in rules {
            let head = builder.variable(head.as_ref());
            let body = body.into_iter().map(|symbol| match symbol {
                Symbol::Variable(name) => grammar::Symbol::from(builder.variable(&name)),
                Symbol::Terminal(name) => builder.literal(&name).into(),
            });
            let body = Vec::from_iter(body);
            builder.rule(head, body);
        }
        Self::new(Snapshot::of_grammar(builder.finish(start, &[])))
    }

    fn new(snapshot: Snapshot) -> Self {
        let grammar = snapshot.grammar();
        let variables = grammar
            .named_variables()
            .map(|variable| (grammar.name(variable).to_owned(), variable))
            .collect();
        let terminals = grammar
            .terminals()
            .filter(|&terminal| grammar.atom(terminal).is_none())
            .map(|terminal| (grammar.name(terminal).to_owned(), terminal))
            .collect();
        let atoms = grammar.terminals().filter_map(|atom| Some((grammar.atom(atom)?, atom)));
        let atoms = CharacterMap::new(atoms);
        Self(Arc::new(Named { snapshot, variables, terminals, atoms }))
    }

    /// The variable that defines the language.
    pub fn start(&self) -> &str {
        self.inner().name(self.inner().start())
    }

    /// The names of the variables, those without rules included.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.inner().named_variables().map(|variable| self.inner().name(variable))
    }

    /// The names of the terminals. Characters of classes that no rule tells apart are one terminal:
    /// it is listed as one of them, and each of them is a name for it.
    pub fn terminals(&self) -> impl Iterator<Item = &str> {
        self.inner().terminals().map(|terminal| self.inner().name(terminal))
    }

    /// How many words the start variable derives.
    pub fn language(&self) -> Language {
        Language::of(self.0.snapshot.model.language())
    }

    /// The facts of a variable; `None` if the grammar has no such variable.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "S -> n | AB\nA -> x\nB -> By".parse()?;
    /// let a = grammar.facts("A").unwrap();
    /// assert!(a.productive && a.reachable && !a.useful);
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn facts(&self, variable: &str) -> Option<Facts> {
        let (snapshot, variable) = (&self.0.snapshot, *self.0.variables.get(variable)?);
        let info::Facts { productive, reachable, useful, nullable, language, .. } =
            info::Facts::of(snapshot, variable);
        let (language, shortest_length) =
            (Language::of(language), snapshot.model.facts.shortest_length(variable));
        Some(Facts { productive, reachable, useful, nullable, language, shortest_length })
    }

    /// The first `limit` terminals of a shortest word of a variable, which can be exponentially
    /// long. `None` if the variable has no word, or the grammar has no such variable.
    pub fn shortest_word(&self, variable: &str, limit: usize) -> Option<Vec<&str>> {
        let form = [(*self.0.variables.get(variable)?).into()];
        let word = self.0.snapshot.model.facts.shortest_word(self.inner(), &form, limit)?;
        Some(self.inner().names(&word.terminals))
    }

    pub(super) fn inner(&self) -> &grammar::Grammar {
        self.0.snapshot.grammar()
    }

    pub(super) fn find_terminal(&self, name: &str) -> Option<grammar::Symbol> {
        let atom = || self.0.atoms.get(name.parse().ok()?);
        self.0.terminals.get(name).or_else(atom).map(|&terminal| terminal.into())
    }

    pub(super) fn find(&self, symbol: &Symbol) -> Option<grammar::Symbol> {
        match symbol {
            Symbol::Variable(name) => self.0.variables.get(name).map(|&variable| variable.into()),
            Symbol::Terminal(name) => self.find_terminal(name),
        }
    }
}

impl FromStr for Grammar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let snapshot = Snapshot::new(text.to_owned());
        let (message, offset) = match snapshot.outline.fatal_problem() {
            Some(problem) => (problem.one_line(), problem.span.range().start),
            None if snapshot.outline.is_blank => ("the text has no rules".to_owned(), 0),
            None => return Ok(Self::new(snapshot)),
        };
        let Place { line, column } = Place::of(text, offset);
        Err(Error::Syntax { message, line, column })
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .write_str(&cfg::write(self.inner(), Some((self.inner(), &self.0.snapshot.outline))))
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Grammar").field("start", &self.start()).finish_non_exhaustive()
    }
}
