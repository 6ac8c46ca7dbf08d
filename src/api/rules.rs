//! The rules of a grammar, and other rules for its language.

use std::fmt;
use std::ops::RangeInclusive;

use super::error::{Error, undecided};
use super::grammar::Grammar;
use super::symbol::Symbol;
use crate::analysis::transform::{self, plain_bnf};
use crate::document::convert::Conversion;

/// One head with one body, so `A -> x | y` is two rules.
///
/// ```
/// let grammar: prestar::Grammar = "S -> aS | ε".parse()?;
/// let rules = grammar.rules();
/// assert_eq!([rules[0].to_string(), rules[1].to_string()], ["S -> \"a\" S", "S -> ε"]);
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rule {
    /// The variable that it rewrites.
    pub head: String,
    /// What that becomes.
    pub body: Vec<Symbol>,
}

/// What [`Grammar::transform`] makes of a grammar. All but `Bnf` and `LeftFactored` also trim it.
///
/// ```
/// use prestar::{Form, Grammar};
///
/// let grammar: Grammar = "S -> a | B\nB -> bB".parse()?;
/// assert_eq!(grammar.transform(Form::Trim)?.rules().len(), 1);
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// No useless variable or alternative.
    Trim,
    /// No EBNF.
    Bnf,
    /// No empty rule, except for a start variable that occurs in no body.
    NoEpsilon,
    /// No rule `A -> B`.
    NoUnit,
    /// Chomsky normal form.
    Cnf,
    /// Greibach normal form.
    Gnf,
    /// No variable that can begin with itself.
    NoLeftRecursion,
    /// No two alternatives of a variable that begin with the same symbol.
    LeftFactored,
}

impl Form {
    fn inner(self) -> transform::Form {
        match self {
            Self::Trim => transform::Form::Trim,
            Self::Bnf => transform::Form::Bnf,
            Self::NoEpsilon => transform::Form::NoEpsilon,
            Self::NoUnit => transform::Form::NoUnit,
            Self::Cnf => transform::Form::Cnf,
            Self::Gnf => transform::Form::Gnf,
            Self::NoLeftRecursion => transform::Form::NoLeftRecursion,
            Self::LeftFactored => transform::Form::LeftFactored,
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} ->", self.head)?;
        if self.body.is_empty() {
            return formatter.write_str(" ε");
        }
        self.body.iter().try_for_each(|symbol| write!(formatter, " {symbol}"))
    }
}

impl Grammar {
    /// The rules as written. EBNF is spelt out with new variables, as in [`Form::Bnf`]. A class has a rule
    /// for each of its terminals, which may stand for several [characters](Self::characters).
    ///
    /// ```
    /// use prestar::{Grammar, Symbol};
    ///
    /// let grammar: Grammar = "%token id /[a-z]+/\nS -> id \"id\"".parse()?;
    /// assert_eq!(grammar.rules()[0].body, [Symbol::token("id"), Symbol::terminal("id")]);
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn rules(&self) -> Vec<Rule> {
        let written = self.inner();
        let is_plain = written.variables().all(|variable| written.is_named(variable));
        let grammar = if is_plain { written } else { &plain_bnf(written) };
        let rule = |rule| Rule {
            head: grammar.name(grammar.head(rule)).to_owned(),
            body: grammar.body(rule).iter().map(|&symbol| Symbol::of(grammar, symbol)).collect(),
        };
        grammar.rules().map(rule).collect()
    }

    /// All the characters that no rule tells apart from `member`, in order. `None` if no literal or class
    /// is just that character.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "S -> [a-z] | \"e\" \"!\"".parse()?;
    /// assert_eq!(grammar.characters('x'), Some(vec!['a'..='d', 'f'..='z']));
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn characters(&self, member: char) -> Option<Vec<RangeInclusive<char>>> {
        let terminal = self.find_literal(&member.to_string())?.terminal()?;
        let characters = self.inner().characters(terminal)?;
        Some(characters.ranges().iter().map(|&(low, high)| low..=high).collect())
    }

    /// A grammar in `form` with the same language, tokens and budget, as `prestar transform` prints it.
    ///
    /// ```
    /// use prestar::{Form, Grammar};
    ///
    /// let grammar: Grammar = "S -> aSb | ab".parse()?;
    /// let normal = grammar.transform(Form::Cnf)?;
    /// assert!(normal.rules().iter().all(|rule| rule.body.len() <= 2));
    /// assert!(normal.test("aabb")?.is_accepted());
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn transform(&self, form: Form) -> Result<Self, Error> {
        self.unless_cancelled()?;
        let result = Conversion::to_form(self.snapshot(), form.inner(), &mut self.steps());
        match result.map_err(undecided)?.text.parse::<Self>() {
            Ok(grammar) => Ok(grammar.with_budget(self.budget().clone())),
            // It can be past the limit on the size of a file.
            Err(fault) => {
                Err(Error::Undecided { cause: format!("the result cannot be read: {fault}") })
            }
        }
    }
}
