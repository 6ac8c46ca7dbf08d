//! Whether some word has two trees.

use super::error::Error;
use super::grammar::Grammar;
use super::symbol::Symbol;
use super::tree::Tree;
use crate::document::ambiguity::{Answer, Conclusion};

/// What [`Grammar::ambiguity`] finds.
///
/// ```
/// let grammar: prestar::Grammar = "E -> E + E | id".parse()?;
/// let found = grammar.ambiguity()?;
/// assert_eq!(found.word.unwrap().len(), 5);
/// let [one, other] = found.trees.unwrap();
/// assert_ne!(one, other);
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The answer.
    pub verdict: AmbiguityVerdict,
    /// A word with two trees.
    pub word: Option<Vec<Symbol>>,
    /// Its text, if the two trees come from two ways of cutting that.
    pub text: Option<String>,
    /// Two of its trees.
    pub trees: Option<[Tree; 2]>,
    /// The name of the argument that there is no such word, such as `lalr1`. More may come.
    pub proof: Option<&'static str>,
    /// Every word up to this length was tried, and has one tree.
    pub checked_length: usize,
    /// The answer as a sentence.
    pub message: String,
}

/// Whether a grammar is ambiguous.
///
/// ```
/// use prestar::{AmbiguityVerdict, Grammar};
///
/// let grammar: Grammar = "S -> SS | a".parse()?;
/// assert_eq!(grammar.ambiguity()?.verdict, AmbiguityVerdict::Ambiguous);
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AmbiguityVerdict {
    /// A word has two trees that precedence permits.
    Ambiguous,
    /// It is proved that none has.
    Unambiguous,
    /// The budget ran out before either was found. The question is undecidable.
    Unknown,
}

impl Grammar {
    /// Searches for a word with two trees, or for a proof that there is none, until the budget runs out.
    ///
    /// # Errors
    /// Only [`Error::Cancelled`].
    ///
    /// ```
    /// use prestar::{AmbiguityVerdict, Grammar};
    ///
    /// let grammar: Grammar = "E -> E + id | id".parse()?;
    /// let found = grammar.ambiguity()?;
    /// assert_eq!((found.verdict, found.proof), (AmbiguityVerdict::Unambiguous, Some("lalr1")));
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn ambiguity(&self) -> Result<Ambiguity, Error> {
        let Answer { finding, trees } =
            Answer::new(self.snapshot(), None, &mut self.steps(), &mut |_| {});
        self.unless_cancelled()?;
        Ok(Ambiguity {
            verdict: match finding.verdict {
                Conclusion::Ambiguous => AmbiguityVerdict::Ambiguous,
                Conclusion::Unambiguous => AmbiguityVerdict::Unambiguous,
                Conclusion::Unknown => AmbiguityVerdict::Unknown,
            },
            word: finding.word.map(|word| Symbol::word(self.inner(), &word.symbols)),
            text: finding.text,
            trees: trees.map(|both| both.map(|each| Tree::of(self.inner(), &each.tree))),
            proof: finding.proof,
            checked_length: finding.checked_length,
            message: finding.message,
        })
    }
}
