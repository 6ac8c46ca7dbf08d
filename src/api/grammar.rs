//! Grammars and their facts.

use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::error::{Error, undecided};
use super::symbol::Symbol;
use crate::document::places::Place;
use crate::document::spelling::Spelling;
use crate::document::{Snapshot, info};
use crate::formats::cfg;
use crate::grammar::{self, Builder, CharacterMap, Terminal, Variable};
use crate::syntax::encoding::{self, Encoding};
use crate::{analysis, support};

/// A context-free grammar. It is cheap to clone, and threads can share it.
///
/// It is parsed from `.cfg` text in any notation, [read](Grammar::read) in any format, or made
/// [from rules](Grammar::from_rules). It displays as `.cfg` text.
#[derive(Clone)]
pub struct Grammar {
    shared: Arc<Shared>,
    budget: Budget,
}

struct Shared {
    snapshot: Snapshot,
    /// That of its file. A grammar that was made from rules has none.
    encoding: Option<Encoding>,
    variables: FxHashMap<String, Variable>,
    literals: FxHashMap<String, Terminal>,
    tokens: FxHashMap<String, Terminal>,
    atoms: CharacterMap<Terminal>,
    /// Made when texts are first asked for.
    spelling: OnceLock<Spelling>,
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
                Symbol::Token(name) => builder.token(&name).into(),
            });
            let body = Vec::from_iter(body);
            builder.rule(head, body);
        }
        Self::new(Snapshot::of_grammar(builder.finish(start, &[])), None)
    }

    /// Fails if the file has no rules, or was not read whole.
    pub(super) fn of_file(snapshot: Snapshot, encoding: Encoding) -> Result<Self, Error> {
        let (message, offset) = match snapshot.outline.fatal_problem() {
            Some(problem) => (problem.one_line(), problem.span.range().start),
            None if snapshot.outline.is_blank => ("the text has no rules".to_owned(), 0),
            None => return Ok(Self::new(snapshot, Some(encoding))),
        };
        let Place { line, column } = Place::of(snapshot.text(), offset);
        Err(Error::Syntax { message, line, column })
    }

    fn new(snapshot: Snapshot, encoding: Option<Encoding>) -> Self {
        let grammar = snapshot.grammar();
        let variables = grammar
            .named_variables()
            .map(|variable| (grammar.name(variable).to_owned(), variable))
            .collect();
        let (tokens, literals) = grammar
            .terminals()
            .filter(|&terminal| grammar.atom(terminal).is_none())
            .map(|terminal| (grammar.name(terminal).to_owned(), terminal))
            .partition(|&(_, terminal)| grammar.is_token(terminal));
        let atoms = grammar.terminals().filter_map(|atom| Some((grammar.atom(atom)?, atom)));
        let atoms = CharacterMap::new(atoms);
        let spelling = OnceLock::new();
        let shared = Shared { snapshot, encoding, variables, literals, tokens, atoms, spelling };
        Self { shared: Arc::new(shared), budget: Budget::default() }
    }

    /// The same grammar, to which each question may cost `budget`. It is as cheap as a clone.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// let grammar: prestar::Grammar = "S -> aSa | bSb | ε".parse()?;
    /// let budget = prestar::Budget::unlimited().with_timeout(Duration::from_millis(100));
    /// println!("{}", grammar.with_budget(budget).ambiguity()?.message);
    /// # Ok::<(), prestar::Error>(())
    /// ```
    #[must_use]
    pub fn with_budget(&self, budget: Budget) -> Self {
        Self { shared: self.shared.clone(), budget }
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
        Language::of(self.snapshot().model.language())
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
        let (snapshot, variable) = (self.snapshot(), *self.shared.variables.get(variable)?);
        let info::Facts { productive, reachable, useful, nullable, language, .. } =
            info::Facts::of(snapshot, variable);
        let (language, shortest_length) =
            (Language::of(language), snapshot.model.facts.shortest_length(variable));
        Some(Facts { productive, reachable, useful, nullable, language, shortest_length })
    }

    /// The first `limit` terminals of a shortest word of a variable, which can be exponentially
    /// long. `None` if the variable has no word, or the grammar has no such variable.
    pub fn shortest_word(&self, variable: &str, limit: usize) -> Option<Vec<&str>> {
        let form = [(*self.shared.variables.get(variable)?).into()];
        let word = self.snapshot().model.facts.shortest_word(self.inner(), &form, limit)?;
        Some(self.inner().names(&word.terminals))
    }

    pub(super) fn inner(&self) -> &grammar::Grammar {
        self.snapshot().grammar()
    }

    pub(super) fn snapshot(&self) -> &Snapshot {
        &self.shared.snapshot
    }

    pub(super) fn encoding(&self) -> Option<Encoding> {
        self.shared.encoding
    }

    pub(super) fn budget(&self) -> &Budget {
        &self.budget
    }

    /// For a question that begins now.
    pub(super) fn steps(&self) -> support::Budget {
        self.budget.start()
    }

    /// For the answers that say "unknown" or leave a part out, whatever stopped the work.
    pub(super) fn unless_cancelled(&self) -> Result<(), Error> {
        if self.budget.cancel().is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    pub(super) fn spelling(&self) -> Result<&Spelling, Error> {
        if let Some(known) = self.shared.spelling.get() {
            return Ok(known);
        }
        let made = Spelling::new(self.snapshot(), &mut self.steps()).map_err(undecided)?;
        Ok(self.shared.spelling.get_or_init(|| made))
    }

    /// The literal if there is one, and else the token.
    pub(super) fn find_terminal(&self, name: &str) -> Option<grammar::Symbol> {
        self.find_literal(name).or_else(|| Some((*self.shared.tokens.get(name)?).into()))
    }

    /// The literal, or a character of a class.
    pub(super) fn find_literal(&self, text: &str) -> Option<grammar::Symbol> {
        let atom = || self.shared.atoms.get(text.parse().ok()?);
        self.shared.literals.get(text).or_else(atom).map(|&terminal| terminal.into())
    }

    pub(super) fn find(&self, symbol: &Symbol) -> Option<grammar::Symbol> {
        match symbol {
            Symbol::Variable(name) => self.shared.variables.get(name).map(|&found| found.into()),
            Symbol::Terminal(name) => self.find_terminal(name),
            Symbol::Token(name) => self.shared.tokens.get(name).map(|&found| found.into()),
        }
    }

    /// For `derivation` and `pre_star`, which give a token as a [`Symbol::Terminal`] where that names it.
    pub(super) fn named(&self, symbol: grammar::Symbol) -> Symbol {
        match Symbol::of(self.inner(), symbol) {
            Symbol::Token(name) if self.find_literal(&name).is_none() => Symbol::Terminal(name),
            other => other,
        }
    }
}

/// Reads `.cfg` text. [`Grammar::doubts`] then says where it may have been misread.
impl FromStr for Grammar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (_, utf8) = encoding::decode(Vec::new());
        Self::of_file(Snapshot::new(text.to_owned()), utf8)
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .write_str(&cfg::write(self.inner(), Some((self.inner(), &self.snapshot().outline))))
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Grammar").field("start", &self.start()).finish_non_exhaustive()
    }
}
