//! The search for a word that only one of two grammars has. It may end without an answer.
//!
//! Two searches take turns: both languages side by side, shortest words first, and words made from
//! each rule of one grammar, which the other parses. Before them comes a try at a proof.

mod inclusion;
mod probes;
#[cfg(test)]
mod tests;

use self::probes::Prober;
use super::Model;
use super::generate::{MAX_LENGTH, Words};
use crate::grammar::{Builder, Grammar, Symbol, Terminal};
use crate::support::{Budget, GaveUp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Proof {
    /// Each grammar derives the rules of the other.
    SameRules,
    /// Both languages are finite, and have the same words.
    Exhausted,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// `only_in` is 0 or 1, and `word` is in the terminals of that grammar.
    Different {
        word: Vec<Terminal>,
        only_in: usize,
    },
    Equal(Proof),
    /// With the reason, unless every word up to the given length was tried.
    Unknown(Option<GaveUp>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub(crate) verdict: Verdict,
    /// The languages agree up to this length, unless they differ in ε.
    pub(crate) checked_length: usize,
}

/// Compares the languages of the start variables, up to `max_length` if there is one. Terminals
/// match by name. `progress` is told the checked length after each turn.
pub(crate) fn compare(
    grammars: [&Grammar; 2],
    max_length: Option<usize>,
    budget: &mut Budget,
    progress: &mut dyn FnMut(usize),
) -> Outcome {
    let models = grammars.map(|grammar| Model::new(over_both_alphabets(grammar, grammars)));
    let mut merge = Merge::new(&models, max_length);
    let mut verdict = take_turns(&models, &mut merge, budget, progress)
        .unwrap_or_else(|cause| Verdict::Unknown(Some(cause)));
    if let Verdict::Different { word, only_in } = &mut verdict {
        let (own, shared) = (grammars[*only_in], &models[*only_in].grammar);
        let by_name: rustc_hash::FxHashMap<_, _> =
            own.terminals().map(|terminal| (own.name(terminal), terminal)).collect();
        word.iter_mut().for_each(|terminal| *terminal = by_name[shared.name(*terminal)]);
    }
    Outcome { verdict, checked_length: merge.checked_length }
}

fn over_both_alphabets(grammar: &Grammar, both: [&Grammar; 2]) -> Grammar {
    let mut builder = Builder::default();
    for source in both {
        source.terminals().for_each(|terminal| _ = builder.literal(source.name(terminal)));
    }
    let terminals: Vec<_> =
        grammar.terminals().map(|it| builder.literal(grammar.name(it))).collect();
    builder.copy_variables(grammar);
    for rule in grammar.rules() {
        let body = grammar.body(rule).iter().map(|&symbol| match symbol {
            Symbol::Terminal(terminal) => terminals[terminal.index()].into(),
            Symbol::Variable(_) => symbol,
        });
        builder.rule(grammar.head(rule), body);
    }
    builder.finish(grammar.start(), &[])
}

fn take_turns(
    models: &[Model; 2],
    merge: &mut Merge,
    budget: &mut Budget,
    progress: &mut dyn FnMut(usize),
) -> Result<Verdict, GaveUp> {
    const FIRST_TURN: u64 = 1_000_000;
    const LONGEST_TURN: u64 = 32_000_000;
    if let Some(verdict) = merge.shorter_than_all(models) {
        return Ok(verdict);
    }
    // A difference among the first words is a shortest one, and costs less than the proof.
    let early = match merge.run(FIRST_TURN, budget)? {
        Some(Verdict::Unknown(cause)) => Some(Verdict::Unknown(cause)),
        Some(verdict) => return Ok(verdict),
        None => None,
    };
    let mut probers = Vec::new();
    for side in 0..2 {
        let (own, other) = (&models[side], &models[1 - side]);
        let suspects = inclusion::underived_rules(own, other, budget)?;
        if !suspects.is_empty() {
            probers.push((side, Prober::new(own, other, suspects, merge.max_length, budget)?));
        }
    }
    if probers.is_empty() {
        return Ok(Verdict::Equal(Proof::SameRules));
    }
    if let Some(verdict) = early {
        return Ok(verdict);
    }
    let mut steps = FIRST_TURN;
    loop {
        for (side, prober) in &mut probers {
            if let Some(word) = prober.run(steps, budget)? {
                let shortest = merge.run(FIRST_TURN.min(budget.left() / 2), budget)?;
                let shortest = shortest.filter(|it| matches!(it, Verdict::Different { .. }));
                return Ok(shortest.unwrap_or(Verdict::Different { word, only_in: *side }));
            }
        }
        if let Some(verdict) = merge.run(steps, budget)? {
            return Ok(verdict);
        }
        progress(merge.checked_length);
        steps = LONGEST_TURN.min(2 * steps);
    }
}

/// Walks through both languages in the same order.
struct Merge {
    /// `None` once the words no longer fit in memory.
    words: Option<[Words; 2]>,
    /// The next word of the first language, while that of the second is being made.
    ahead: Option<Option<Vec<Terminal>>>,
    max_length: usize,
    /// The length of the longest word of either language, if it is within the bound.
    longest: Option<usize>,
    checked_length: usize,
}

impl Merge {
    fn new(models: &[Model; 2], max_length: Option<usize>) -> Self {
        let words = models.each_ref().map(|it| Words::up_to(it, it.grammar.start(), max_length));
        let max_length = max_length.unwrap_or(usize::MAX);
        let longest = models.iter().try_fold(0, |most: usize, model| {
            let longest = model.recursion().longest(model.grammar.start())?;
            Some(most.max(usize::try_from(longest).ok().filter(|&it| it <= max_length)?))
        });
        Self { words: Some(words), ahead: None, max_length, longest, checked_length: 0 }
    }

    /// A word of one language that is shorter than every word of the other. It takes no search.
    fn shorter_than_all(&mut self, models: &[Model; 2]) -> Option<Verdict> {
        let lengths =
            models.each_ref().map(|it| it.facts.form_length(&[it.grammar.start().into()]));
        let only_in = usize::from(lengths[1] < lengths[0]);
        let limit = self.max_length.min(MAX_LENGTH);
        if lengths[0] == lengths[1] || lengths[only_in] > limit as u64 {
            return None;
        }
        let Model { grammar, facts, .. } = &models[only_in];
        let word = facts.shortest_word(grammar, &[grammar.start().into()], limit)?.terminals;
        self.checked_length = word.len().saturating_sub(1);
        Some(Verdict::Different { word, only_in })
    }

    fn run(&mut self, steps: u64, budget: &mut Budget) -> Result<Option<Verdict>, GaveUp> {
        let result = budget.attempt(steps, |budget| self.walk(budget))?;
        if let Err(GaveUp::Size { .. }) = result {
            self.words = None;
        }
        Ok(result.ok().flatten())
    }

    fn walk(&mut self, budget: &mut Budget) -> Result<Option<Verdict>, GaveUp> {
        let Some([first, second]) = &mut self.words else { return Ok(None) };
        loop {
            if self.ahead.is_none() {
                self.ahead = Some(first.next(budget)?);
            }
            let other = second.next(budget)?;
            let words = [self.ahead.take().flatten(), other];
            let is_same = words[0] == words[1];
            let offered = words.into_iter().enumerate().filter_map(|(side, it)| Some((it?, side)));
            let least = offered.min_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
            let Some((word, only_in)) = least else { break };
            self.checked_length = word.len().saturating_sub(1);
            if !is_same {
                return Ok(Some(Verdict::Different { word, only_in }));
            }
        }
        self.checked_length = self.longest.unwrap_or(self.max_length);
        Ok(Some(self.longest.map_or(Verdict::Unknown(None), |_| Verdict::Equal(Proof::Exhausted))))
    }
}
