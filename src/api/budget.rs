//! How much work a question may take, and how to stop it.

use std::time::Duration;

use crate::support;

/// What each question to a grammar may cost; see [`Grammar::with_budget`](crate::Grammar::with_budget).
///
/// Steps are counted, not timed, so an answer within a number of steps is the same on any machine. One
/// step is some 10 ns of work. The default is 400 million.
///
/// ```
/// use prestar::{Budget, Error, Grammar};
///
/// let grammar: Grammar = "S -> SS | a".parse()?;
/// let hasty = grammar.with_budget(Budget::steps(1000));
/// assert!(matches!(hasty.test(&"a".repeat(500)), Err(Error::Undecided { .. })));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Budget {
    steps: u64,
    timeout: Option<Duration>,
    cancel: Cancel,
}

/// A flag by which one thread stops the questions of others. Its clones share the flag.
///
/// ```
/// use prestar::{Budget, Cancel, Error, Grammar};
///
/// let cancel = Cancel::default();
/// let grammar: Grammar = "S -> aS | b".parse()?;
/// let grammar = grammar.with_budget(Budget::unlimited().cancelled_by(&cancel));
/// let counter = std::thread::spawn(move || grammar.words(prestar::Order::ShortestFirst).last());
/// cancel.cancel();
/// assert_eq!(counter.join().unwrap(), Some(Err(Error::Cancelled)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(pub(super) support::Cancel);

impl Budget {
    /// This many steps.
    ///
    /// ```
    /// let about_a_millisecond = prestar::Budget::steps(100_000);
    /// ```
    pub fn steps(steps: u64) -> Self {
        Self { steps, timeout: None, cancel: Cancel::default() }
    }

    /// Any number of steps. The limits on memory stay. A search may then never end by itself.
    ///
    /// ```
    /// let grammar: prestar::Grammar = "S -> aS | b".parse()?;
    /// assert!(grammar.with_budget(prestar::Budget::unlimited()).test("aab")?.is_accepted());
    /// # Ok::<(), prestar::Error>(())
    /// ```
    pub fn unlimited() -> Self {
        Self::steps(u64::MAX)
    }

    /// Also at most this much time, from the start of each question.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// let one_second = prestar::Budget::unlimited().with_timeout(Duration::from_secs(1));
    /// ```
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Once `cancel` is set, questions end in [`Error::Cancelled`](crate::Error::Cancelled).
    ///
    /// ```
    /// let cancel = prestar::Cancel::default();
    /// let budget = prestar::Budget::default().cancelled_by(&cancel);
    /// ```
    #[must_use]
    pub fn cancelled_by(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    /// For a question that begins now.
    pub(super) fn start(&self) -> support::Budget {
        let budget = support::Budget::new(self.steps).cancelled_by(&self.cancel.0);
        match self.timeout {
            Some(timeout) => budget.with_timeout(timeout),
            None => budget,
        }
    }

    pub(super) fn cancel(&self) -> &Cancel {
        &self.cancel
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::steps(support::Budget::COMMAND)
    }
}

impl Cancel {
    /// Sets the flag, for good.
    ///
    /// ```
    /// let cancel = prestar::Cancel::default();
    /// cancel.clone().cancel();
    /// assert!(cancel.is_cancelled());
    /// ```
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// Whether the flag is set.
    ///
    /// ```
    /// assert!(!prestar::Cancel::default().is_cancelled());
    /// ```
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}
