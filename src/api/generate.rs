//! The words and the texts of a language.

use super::error::{Error, undecided};
use super::grammar::Grammar;
use super::symbol::Symbol;
use crate::document::generate::{self, Generated, Generation, Request, Word};
use crate::document::spelling::Speller;

/// Which words come, and in which order. None comes twice.
///
/// ```
/// use prestar::{Grammar, Order};
///
/// let grammar: Grammar = "S -> aSa | bSb | ε".parse()?;
/// for text in grammar.texts(Order::Random { seed: 1, max_length: 8 })?.take(5) {
///     let text = text?;
///     assert!(text.len() <= 8 && text.chars().eq(text.chars().rev()));
/// }
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// All of them, by their number of terminals. For an infinite language this has no end.
    ShortestFirst,
    /// At random, though not equally likely, until no new one is found.
    Random {
        /// The same seed gives the same words.
        seed: u64,
        /// The most terminals in a word.
        max_length: usize,
    },
    /// Few words that together use every useful alternative.
    Covering,
}

impl Grammar {
    /// The words of the language. A class gives each of its characters in turn, or any at random.
    ///
    /// Each word has the whole budget. The first error is the last item.
    ///
    /// ```
    /// use prestar::{Grammar, Order, Symbol};
    ///
    /// let grammar: Grammar = "%token N /[0-9]+/\nS -> N | \"-\" S".parse()?;
    /// let second = grammar.words(Order::ShortestFirst).nth(1).unwrap()?;
    /// assert_eq!(second, [Symbol::terminal("-"), Symbol::token("N")]);
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn words(&self, order: Order) -> impl Iterator<Item = Result<Vec<Symbol>, Error>> + '_ {
        self.generated(order, None).map(|generated| match generated? {
            Generated::Word(Word { names, terminals }) => {
                let named = terminals.into_iter().zip(names);
                Ok(named
                    .map(|(each, name)| Symbol::with_name(self.inner(), each.into(), name))
                    .collect())
            }
            Generated::Text(_) => unreachable!("only a speller makes texts"),
        })
    }

    /// As [`Self::words`], but texts that [`Self::test`] accepts, with tokens spelt out: a shortest one for
    /// each word, or a random one. Words without a text are passed over.
    ///
    /// ```
    /// use prestar::{Grammar, Order};
    ///
    /// let grammar: Grammar = "%token N /[0-9]+/\nS -> N | \"-\" S".parse()?;
    /// for text in grammar.texts(Order::Covering)? {
    ///     assert!(grammar.test(&text?)?.is_accepted());
    /// }
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn texts(
        &self,
        order: Order,
    ) -> Result<impl Iterator<Item = Result<String, Error>> + '_, Error> {
        let speller = self.spelling()?.speller(self.snapshot());
        Ok(self.generated(order, Some(speller)).map(|generated| match generated? {
            Generated::Text(text) => Ok(text),
            Generated::Word(_) => unreachable!("a speller makes only texts"),
        }))
    }

    fn generated<'a>(
        &'a self,
        order: Order,
        speller: Option<Speller<'a>>,
    ) -> impl Iterator<Item = Result<Generated, Error>> + 'a {
        let (order, max_length) = match order {
            Order::ShortestFirst => (generate::Order::ShortestFirst, None),
            Order::Random { seed, max_length } => {
                (generate::Order::Random { seed }, Some(max_length))
            }
            Order::Covering => (generate::Order::Covering, None),
        };
        let request = Request { start: self.inner().start(), max_length, limit: None, order };
        let mut open = Some(Generation::new(self.snapshot(), request, speller));
        std::iter::from_fn(move || {
            let next = open.as_mut()?.generated(&mut self.steps()).map_err(undecided).transpose();
            if !matches!(next, Some(Ok(_))) {
                open = None;
            }
            next
        })
    }
}
