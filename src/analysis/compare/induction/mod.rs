//! A proof by induction that one language is within another. It may end without an answer.
//!
//! It is a set of *claims*, such as `S S ⊆ S`. Each is shown by cases on the rules of one variable of its
//! form, the *pivot*: in each case the form is parsed as the target, with the claims as further rules.
//! The claims are guessed from short words, and [`check`] alone decides whether the result is a proof.

mod certificate;
mod check;
mod derivers;
mod guesses;
mod joint;
mod reduction;
mod search;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use self::certificate::{Argument, Certificate, Claim};
use self::guesses::Guesses;
use self::joint::{Extras, Joint, Meaning};
use self::reduction::Size;
use self::search::Search;
use super::verdict::{Lemma, Term};
use crate::analysis::Model;
use crate::grammar::Symbol;
use crate::support::{Budget, GaveUp};

const PLAIN: Extras = Extras { parts: false, optionals: false };

/// The targets and sizes of claims that searches are run with. Small claims give a proof that is easy to
/// read, and a search among them ends soon.
const LEVELS: [(Extras, &[(usize, usize)]); 3] = [
    (PLAIN, &[(1, 2), (2, 3), (3, 4), (3, 6)]),
    (Extras { optionals: true, ..PLAIN }, &[(3, 6)]),
    (Extras { parts: true, optionals: true }, &[(3, 4)]),
];

/// Both have the same terminals. The searches take turns, with twice the steps in each round.
pub(super) fn prove(
    inner: &Model,
    outer: &Model,
    budget: &mut Budget,
) -> Result<Option<Vec<Lemma>>, GaveUp> {
    const FIRST_TURN: u64 = 300_000;
    budget.spend(100 * (inner.grammar.size() + outer.grammar.size()))?;
    let joints = LEVELS.map(|(extras, _)| Joint::new(inner, outer, extras));
    let (mut guesses, mut searches) = (Vec::new(), VecDeque::new());
    for (level, joint) in joints.iter().enumerate() {
        guesses.push(Guesses::new(joint, budget)?);
        for &(variables, symbols) in LEVELS[level].1 {
            let search = Search::new(joint, goal(joint), Size { variables, symbols });
            searches.push_back((level, search, FIRST_TURN));
        }
    }
    while let Some((level, mut search, steps)) = searches.pop_front() {
        let joint = &joints[level];
        match budget.attempt(steps, |budget| search.run(&mut guesses[level], budget))? {
            Ok(Some(certificate)) => {
                let is_proof = check::proves(&joint.model, &certificate, &goal(joint));
                assert!(is_proof || !cfg!(test), "the search offered what is no proof");
                return Ok(is_proof.then(|| lemmas(joint, &certificate)));
            }
            Ok(None) => {}
            Err(_) => searches.push_back((level, search, steps.saturating_mul(2))),
        }
    }
    Ok(None)
}

fn goal(joint: &Joint) -> Claim {
    Claim { form: vec![joint.model.grammar.start().into()], target: joint.outer_start }
}

fn lemmas(joint: &Joint, certificate: &Certificate) -> Vec<Lemma> {
    let of_outer = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(terminal) => Term::Terminal(terminal),
        Symbol::Variable(variable) => Term::Outer(variable),
    };
    let term = |symbol: Symbol| match symbol.variable().map(|variable| &joint.meanings[variable]) {
        None | Some(Meaning::Outer) => of_outer(&symbol),
        Some(Meaning::Inner(variable)) => Term::Inner(*variable),
        Some(Meaning::Optional(variable)) => Term::Optional(*variable),
        Some(Meaning::Part(symbols)) => Term::Part(symbols.iter().map(of_outer).collect()),
    };
    let lemma = |(claim, argument): &(Claim, Argument)| Lemma {
        form: claim.form.iter().copied().map(term).collect(),
        pivot: argument.pivot,
        within: term(claim.target.into()),
    };
    certificate.iter().map(lemma).collect()
}
