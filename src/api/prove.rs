//! Claims about all the words or texts of a language.

use super::error::{Error, undecided};
use super::grammar::Grammar;
use super::symbol::Symbol;
use super::tree::Tree;
use crate::automata::Quantifier;
use crate::document::outcome::Status;
use crate::document::{Snapshot, prove};
use crate::formats::{pattern_characters, read_pattern};
use crate::syntax::TokenPattern;

/// What [`Grammar::prove`] decides. A pattern is a regular expression over terminals, as after
/// `%never`, in which `.` is any terminal. It must match the whole word or text.
///
/// ```
/// use prestar::{Claim, Grammar};
///
/// let grammar: Grammar = "%token STRING /'[^']*'/\nS -> STRING".parse()?;
/// assert!(grammar.prove(Claim::Always("STRING"))?.holds);
/// assert_eq!(grammar.prove(Claim::NeverText("'\t'"))?.text.as_deref(), Some("'\t'"));
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim<'a> {
    /// Every word matches this pattern.
    Always(&'a str),
    /// No word matches this pattern.
    Never(&'a str),
    /// Every text matches this regular expression, which sees inside tokens.
    AlwaysText(&'a str),
    /// No text matches this regular expression.
    NeverText(&'a str),
}

/// Whether a [`Claim`] holds, and a shortest counterexample if not.
///
/// ```
/// use prestar::{Claim, Grammar, Symbol};
///
/// let grammar: Grammar = "S -> aSb | ε".parse()?;
/// let proof = grammar.prove(Claim::Never(r#""a" "a" .*"#))?;
/// assert_eq!(String::from_iter(proof.word.unwrap().iter().map(Symbol::name)), "aabb");
/// # Ok::<(), prestar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// Whether the claim is true.
    pub holds: bool,
    /// The counterexample. Past 10,000 terminals it is cut short.
    pub word: Option<Vec<Symbol>>,
    /// The length of a counterexample that is cut short.
    pub length: Option<u64>,
    /// The text of the counterexample to a claim about texts, unless it is cut short.
    pub text: Option<String>,
    /// A tree of the counterexample, unless it is cut short.
    pub tree: Option<Tree>,
    /// The answer as a sentence.
    pub message: String,
    /// Why the answer may not be the one that was meant: the pattern names a terminal that the grammar
    /// lacks, or a text of the language has another cut, for which the claim is false.
    pub warnings: Vec<String>,
}

impl Grammar {
    /// Proves or refutes a claim about all words or texts, however many there are.
    ///
    /// # Errors
    /// [`Error::Pattern`] if the pattern cannot be read.
    ///
    /// ```
    /// use prestar::{Claim, Grammar};
    ///
    /// let grammar: Grammar = "S -> aSb | ε".parse()?;
    /// assert!(grammar.prove(Claim::Never(r#".* "b" "a" .*"#))?.holds);
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn prove(&self, claim: Claim) -> Result<Proof, Error> {
        match claim {
            Claim::Always(pattern) => self.prove_of_words(Quantifier::Always, pattern),
            Claim::Never(pattern) => self.prove_of_words(Quantifier::Never, pattern),
            Claim::AlwaysText(expression) => self.prove_of_texts(Quantifier::Always, expression),
            Claim::NeverText(expression) => self.prove_of_texts(Quantifier::Never, expression),
        }
    }

    fn prove_of_words(&self, quantifier: Quantifier, text: &str) -> Result<Proof, Error> {
        // The characters that the pattern names must be terminals of their own.
        let refined = self.inner().has_atoms().then(|| {
            let mut copy =
                Snapshot::open(self.snapshot().format, self.snapshot().text().to_owned());
            copy.set_apart(pattern_characters(text));
            copy
        });
        let snapshot = refined.as_ref().unwrap_or(self.snapshot());
        let (grammar, notation) = (snapshot.grammar(), snapshot.outline.notation());
        let (pattern, problems) = read_pattern(text, grammar, notation, false);
        if let Some(fault) = problems.iter().find(|problem| problem.code.is_fatal()) {
            return Err(Error::Pattern { message: fault.one_line() });
        }
        let found =
            prove::Proof::new(snapshot, grammar.start(), quantifier, &pattern, &mut self.steps());
        self.proof(snapshot, found, problems.iter().map(|problem| problem.one_line()).collect())
    }

    fn prove_of_texts(&self, quantifier: Quantifier, source: &str) -> Result<Proof, Error> {
        let expression = TokenPattern::of_whole_text(source)
            .map_err(|cause| Error::Pattern { message: cause.to_string() })?;
        let (snapshot, start) = (self.snapshot(), self.inner().start());
        let found =
            prove::Proof::of_texts(snapshot, start, quantifier, &expression, &mut self.steps());
        self.proof(snapshot, found, Vec::new())
    }

    fn proof(
        &self,
        snapshot: &Snapshot,
        found: prove::Proof,
        mut warnings: Vec<String>,
    ) -> Result<Proof, Error> {
        self.unless_cancelled()?;
        if let Some(cause) = found.undecided {
            return Err(undecided(cause));
        }
        let outcome = found.outcome.expect("a proof has an outcome or the cause of its lack");
        if outcome.status == Status::Undecided {
            return Err(Error::Undecided { cause: outcome.message });
        }
        warnings.extend(found.warning.map(|caveat| caveat.message));
        let grammar = snapshot.grammar();
        Ok(Proof {
            holds: outcome.status == Status::Passed,
            word: found.counterexample.map(|word| Symbol::word(grammar, &word.symbols)),
            length: found.counterexample_length,
            text: found.text,
            tree: outcome.trees.first().map(|tree| Tree::of(grammar, tree)),
            message: outcome.message,
            warnings,
        })
    }
}
