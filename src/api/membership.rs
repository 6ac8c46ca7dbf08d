//! Whether a word is derivable, and how.

use super::error::{Error, undecided};
use super::grammar::Grammar;
use super::symbol::Symbol;
use super::tree::{Tree, TreeCount};
use crate::document::parse::{self, Details, Origin, Parse, Word};
use crate::document::possible::Possibilities;
use crate::document::trial::{self, Trial};
use crate::grammar;
use crate::support::{Budget, GaveUp};
use crate::syntax::scan::Sample;

/// The answer to "is this word derivable?".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// `None` if the word is derivable.
    pub rejection: Option<Rejection>,
}

/// The first place at which no word of the language can go on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// From 0: in characters for a text, and in terminals for a list of them.
    pub offset: usize,
    /// The terminals with which a word could go on there. Characters of classes come as one
    /// class, such as `[a-z]`.
    pub expected: Vec<String>,
    /// Whether a word could end there.
    pub may_end: bool,
}

impl Verdict {
    /// Whether the word is derivable.
    pub fn is_accepted(&self) -> bool {
        self.rejection.is_none()
    }
}

impl Grammar {
    /// Tests a text, which is cut into terminals as a sample is.
    ///
    /// # Errors
    /// [`Error::Undecided`] past the limits, as for every method that can fail.
    pub fn test(&self, text: &str) -> Result<Verdict, Error> {
        let word = Word { sample: Sample::of_text(text), origin: Origin::Typed };
        let (snapshot, start) = (self.snapshot(), self.inner().start());
        let answer = Parse::new(snapshot, start, &word, Details::default(), &self.steps());
        if let Some(cause) = answer.undecided {
            return Err(undecided(cause));
        }
        let rejection = answer.rejection.map(|found| Rejection {
            offset: found.offset,
            expected: found.expected.into_iter().map(String::from).collect(),
            may_end: found.may_end,
        });
        Ok(Verdict { rejection })
    }

    /// Tests a word that is already cut into terminals, given by name. Of a literal and a token with
    /// one name it takes the literal; [`Self::test_symbols`] tells them apart.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "E -> E + id | id".parse()?;
    /// assert_eq!(grammar.test_terminals(["id", "+", "+"])?.rejection.unwrap().offset, 2);
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn test_terminals(
        &self,
        word: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Verdict, Error> {
        self.test_found(word.into_iter().map(|name| self.find_terminal(name.as_ref())))
    }

    /// Tests a word, or a sentential form with variables.
    ///
    /// ```
    /// use prestar::{Grammar, Symbol};
    ///
    /// let grammar: Grammar = "%token id /[a-z]+/\nS -> \"id\" id | S S".parse()?;
    /// let (keyword, name) = (Symbol::terminal("id"), Symbol::token("id"));
    /// assert!(grammar.test_symbols([&keyword, &name, &Symbol::variable("S")])?.is_accepted());
    /// assert!(!grammar.test_symbols([&name, &keyword])?.is_accepted());
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn test_symbols<'a>(
        &self,
        form: impl IntoIterator<Item = &'a Symbol>,
    ) -> Result<Verdict, Error> {
        self.test_found(form.into_iter().map(|symbol| self.find(symbol)))
    }

    /// `None` is a symbol that the grammar lacks.
    fn test_found(
        &self,
        word: impl Iterator<Item = Option<grammar::Symbol>>,
    ) -> Result<Verdict, Error> {
        let found =
            parse::reject_terminals(self.snapshot(), word, &mut self.steps()).map_err(undecided)?;
        let possibilities = Possibilities::new(self.snapshot().printer());
        let rejection = found.map(|found| Rejection {
            offset: found.state as usize,
            expected: possibilities.names(&found.expected).into_iter().map(String::from).collect(),
            may_end: found.may_end,
        });
        Ok(Verdict { rejection })
    }

    /// The sentential forms of a leftmost derivation of a text; `None` if it has none. A token is a
    /// [`Symbol::Terminal`] here, unless a literal has the same name.
    ///
    /// ```
    /// use prestar::Symbol;
    ///
    /// let grammar: prestar::Grammar = "S -> aS | b".parse()?;
    /// let forms = grammar.derivation("ab")?.unwrap();
    /// assert_eq!(forms[1], [Symbol::terminal("a"), Symbol::variable("S")]);
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn derivation(&self, text: &str) -> Result<Option<Vec<Vec<Symbol>>>, Error> {
        self.with_trial(text, |trial, budget| {
            let Some(tree) = trial.tree(budget)? else { return Ok(None) };
            let named = |form: Vec<grammar::Occurrence>| {
                let each = form.into_iter().map(|each| match each.character {
                    Some(character) => Symbol::terminal(character),
                    None => self.named(each.symbol),
                });
                each.collect()
            };
            Ok(Some(trial::derivation(self.inner(), &tree)?.into_iter().map(named).collect()))
        })
    }

    /// A parse tree of a text; `None` if it is not derivable. Of several it is one that precedence permits.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "%left \"-\"\nE -> E \"-\" E | \"n\"".parse()?;
    /// let tree = grammar.tree("n-n-n")?.unwrap();
    /// assert_eq!(tree.to_string(), r#"E[E[E["n"] "-" E["n"]] "-" E["n"]]"#);
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn tree(&self, text: &str) -> Result<Option<Tree>, Error> {
        let tree = self.with_trial(text, |trial, budget| trial.tree(budget))?;
        Ok(tree.map(|tree| Tree::of(self.inner(), &tree)))
    }

    /// The exact number of parse trees of a text that precedence permits.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "S -> SS | a".parse()?;
    /// assert_eq!(grammar.tree_count("aaa")?, 2.into());
    /// assert_eq!(grammar.tree_count("b")?, 0.into());
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn tree_count(&self, text: &str) -> Result<TreeCount, Error> {
        self.with_trial(text, |trial, budget| trial.count(budget)).map(TreeCount::of)
    }

    /// As [`Self::tree_count`], in decimal; `None` if there are infinitely many.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "S -> SS | a".parse()?;
    /// assert_eq!(grammar.count_trees("aaaaa")?.as_deref(), Some("14"));
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn count_trees(&self, text: &str) -> Result<Option<String>, Error> {
        let count = self.tree_count(text)?;
        Ok((!count.is_infinite()).then(|| count.to_string()))
    }

    fn with_trial<T>(
        &self,
        text: &str,
        ask: impl FnOnce(Trial, &mut Budget) -> Result<T, GaveUp>,
    ) -> Result<T, Error> {
        // The verdict and what is asked beyond it each get the steps, but share the time.
        let (sample, mut budget) = (Sample::of_text(text), self.steps());
        Trial::run(self.snapshot(), self.inner().start(), &sample, &mut budget.clone())
            .and_then(|trial| ask(trial, &mut budget))
            .map_err(undecided)
    }
}
