//! Whether a word is derivable, and how.

use super::{Error, Grammar, Symbol, budget, undecided};
use crate::document::parse::{self, Details, Origin, Parse, Word};
use crate::document::possible::Possibilities;
use crate::document::trial::{self, Trial};
use crate::engine::TreeCount;
use crate::grammar;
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
        let (snapshot, start) = (&self.0.snapshot, self.inner().start());
        let answer = Parse::new(snapshot, start, &word, Details::default(), &budget());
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

    /// Tests a word that is already cut into terminals, given by name.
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
        let word = word.into_iter().map(|name| self.find_terminal(name.as_ref()));
        let found =
            parse::reject_terminals(&self.0.snapshot, word, &mut budget()).map_err(undecided)?;
        let possibilities = Possibilities::new(self.0.snapshot.printer());
        let rejection = found.map(|found| Rejection {
            offset: found.state as usize,
            expected: possibilities.names(&found.expected).into_iter().map(String::from).collect(),
            may_end: found.may_end,
        });
        Ok(Verdict { rejection })
    }

    /// The sentential forms of a leftmost derivation of a text; `None` if it has none.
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
        self.with_trial(text, |trial| {
            let Some(tree) = trial.tree(&mut budget())? else { return Ok(None) };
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

    /// The exact number of parse trees of a text, in decimal; `None` if there are infinitely many.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "S -> SS | a".parse()?;
    /// assert_eq!(grammar.count_trees("aaaaa")?.as_deref(), Some("14"));
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn count_trees(&self, text: &str) -> Result<Option<String>, Error> {
        let count = self.with_trial(text, |trial| trial.count(&mut budget()))?;
        Ok((count != TreeCount::Infinite).then(|| count.to_string()))
    }

    fn with_trial<T>(
        &self,
        text: &str,
        ask: impl FnOnce(Trial) -> Result<T, crate::support::GaveUp>,
    ) -> Result<T, Error> {
        let sample = Sample::of_text(text);
        Trial::run(&self.0.snapshot, self.inner().start(), &sample, &mut budget())
            .and_then(ask)
            .map_err(undecided)
    }

    pub(super) fn named(&self, symbol: grammar::Symbol) -> Symbol {
        let name = self.inner().name(symbol);
        if symbol.variable().is_some() { Symbol::variable(name) } else { Symbol::terminal(name) }
    }
}
