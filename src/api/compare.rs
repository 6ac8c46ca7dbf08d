//! Whether two grammars have the same language.

use super::error::Error;
use super::grammar::Grammar;
use crate::analysis::compare::Question;
use crate::document::compare::{self, Compared, Conclusion};

/// How messages call the two.
const NAMES: [&str; 2] = ["the first", "the second"];

/// What [`Grammar::compare`] and [`Grammar::compare_as_subset`] find.
///
/// ```
/// let one: prestar::Grammar = "S -> aSb | ε".parse()?;
/// let found = one.compare(&"S -> aSb | ab".parse()?)?;
/// assert_eq!(found.word, Some(vec![]));
/// assert_eq!(found.message, "`ε` is in the first, but not in the second");
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// The answer.
    pub verdict: ComparisonVerdict,
    /// The names of the terminals of a word that only one has. Between two grammars, terminals match by
    /// name.
    pub word: Option<Vec<String>>,
    /// Its text, if either grammar has a class or is scanned exactly, so that texts are compared.
    pub text: Option<String>,
    /// The name of the argument that there is no such word, such as `regular`. More may come.
    pub proof: Option<&'static str>,
    /// The lines of that argument, such as the claims of an induction. It is empty if the message says it all.
    pub steps: Vec<String>,
    /// Every word up to this length was tried.
    pub checked_length: usize,
    /// The answer as a sentence. It says if the two cut texts differently, though their words agree.
    pub message: String,
}

/// How two languages are related.
///
/// ```
/// use prestar::{ComparisonVerdict, Grammar};
///
/// let one: Grammar = "S -> a".parse()?;
/// assert_eq!(one.compare(&"S -> a | aa".parse()?)?.verdict, ComparisonVerdict::OnlyInSecond);
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ComparisonVerdict {
    /// It is proved that they have the same words.
    Equal,
    /// It is proved that the second has each word of the first, which is all that was asked.
    Subset,
    /// The first has a word that the second lacks.
    OnlyInFirst,
    /// The second has a word that the first lacks.
    OnlyInSecond,
    /// The budget ran out before a word or a proof was found. The question is undecidable.
    Unknown,
}

impl Grammar {
    /// Searches for a word that only one of the two has, or for a proof that there is none, until the
    /// budget of `self` runs out.
    ///
    /// # Errors
    /// Only [`Error::Cancelled`].
    ///
    /// ```
    /// use prestar::{ComparisonVerdict, Grammar};
    ///
    /// let answer: Grammar = "S -> Sx | x".parse()?;
    /// let found = answer.compare(&"S -> xS | x".parse()?)?;
    /// assert!(found.verdict == ComparisonVerdict::Equal && found.proof.is_some());
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn compare(&self, other: &Self) -> Result<Comparison, Error> {
        self.comparison(other, Question::default())
    }

    /// As [`Self::compare`], but asks only whether `other` has each word of `self`.
    ///
    /// ```
    /// use prestar::{ComparisonVerdict, Grammar};
    ///
    /// let balanced: Grammar = "S -> aSb | ε".parse()?;
    /// let found = balanced.compare_as_subset(&"S -> aS | Sb | ε".parse()?)?;
    /// assert_eq!(found.verdict, ComparisonVerdict::Subset);
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn compare_as_subset(&self, other: &Self) -> Result<Comparison, Error> {
        self.comparison(other, Question { is_subset: true, ..Question::default() })
    }

    fn comparison(&self, other: &Self, question: Question) -> Result<Comparison, Error> {
        let files = [(NAMES[0], self), (NAMES[1], other)]
            .map(|(name, grammar)| Compared { name, snapshot: grammar.snapshot() });
        let found = compare::Comparison::new(files, question, &mut self.steps(), &mut |_| {});
        self.unless_cancelled()?;
        Ok(Comparison {
            verdict: match found.verdict {
                Conclusion::Equal => ComparisonVerdict::Equal,
                Conclusion::Subset => ComparisonVerdict::Subset,
                Conclusion::Different if found.only_in == Some(NAMES[0]) => {
                    ComparisonVerdict::OnlyInFirst
                }
                Conclusion::Different => ComparisonVerdict::OnlyInSecond,
                Conclusion::Unknown => ComparisonVerdict::Unknown,
            },
            word: found.word,
            text: found.text,
            proof: found.proof,
            steps: found.steps,
            checked_length: found.checked_length,
            message: found.message,
        })
    }
}
