//! A word with two trees, as the engine has counted them.

use super::Verdict;
use crate::analysis::Model;
use crate::automata::Lattice;
use crate::engine::{Keep, TreeCount};
use crate::grammar::{Rule, Step, Terminal};
use crate::support::{Budget, GaveUp};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ambiguity {
    pub(crate) word: Vec<Terminal>,
    pub(crate) trees: TreeCount,
    /// Two leftmost derivations from the start variable.
    pub(crate) derivations: [Vec<Step>; 2],
    /// Where they part: the rules, of one variable, that each applies there.
    pub(crate) rules: [Rule; 2],
    /// How many terminals lie before that place.
    pub(crate) position: usize,
}

impl Ambiguity {
    /// The searches are meant to offer only ambiguous words, but the verdict does not rely on that.
    pub(super) fn confirm(
        model: &Model,
        word: Vec<Terminal>,
        budget: &mut Budget,
    ) -> Result<Verdict, GaveUp> {
        let confirmed = Self::of_word(model, word, budget)?;
        debug_assert!(confirmed.is_some(), "a search offered a word without two trees");
        Ok(confirmed.map_or(Verdict::Unknown(None), Verdict::Ambiguous))
    }

    fn of_word(
        model: &Model,
        word: Vec<Terminal>,
        budget: &mut Budget,
    ) -> Result<Option<Self>, GaveUp> {
        let (start, lattice) = (model.grammar.start(), Lattice::word(&word));
        let Ok(forest) = model.parse(start, &lattice, Keep::EveryTree, budget)? else {
            return Ok(None);
        };
        let trees = forest.count(budget)?;
        let Some(other) = forest.other_derivation()? else { return Ok(None) };
        let derivations = [forest.derivation()?, other];
        let [one, other] = &derivations;
        let shared = one.iter().zip(other).take_while(|(one, other)| one == other).count();
        let position = one[..shared].iter().filter(|step| matches!(step, Step::Keep(_))).count();
        Ok(match (one.get(shared), other.get(shared)) {
            (Some(&Step::Apply(one)), Some(&Step::Apply(other))) => {
                Some(Self { word, trees, derivations, rules: [one, other], position })
            }
            _ => None,
        })
    }
}
