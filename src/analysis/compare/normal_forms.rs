//! A proof for a grammar that is a normal form of the other, or nearly so.
//!
//! A transformation keeps the language, so it is enough that the rules carry over once it has been applied
//! to one of the two. This reaches grammars that are too large for an induction.

use super::alphabet::over_both_alphabets;
use super::inclusion::underived_rules;
use super::verdict::Argument;
use crate::analysis::Model;
use crate::analysis::transform::{Form, transform};
use crate::grammar::Grammar;
use crate::support::{Budget, GaveUp};

const FORMS: [Form; 6] = [
    Form::NoEpsilon,
    Form::NoUnit,
    Form::LeftFactored,
    Form::NoLeftRecursion,
    Form::Cnf,
    Form::Gnf,
];

/// `models` are `grammars` over one alphabet, and `inner` is one of the two sides.
pub(super) fn prove(
    grammars: [&Grammar; 2],
    models: &[Model; 2],
    inner: usize,
    steps: u64,
    budget: &mut Budget,
) -> Result<Option<Argument>, GaveUp> {
    for (form, changed) in FORMS.into_iter().flat_map(|form| [(form, 0), (form, 1)]) {
        let carries_over = |budget: &mut Budget| {
            budget.spend(50 * grammars[changed].size())?;
            let result = transform(grammars[changed], form, &[], budget)?;
            let sizes = [result.size(), grammars[1 - changed].size()];
            if sizes[0].abs_diff(sizes[1]) > sizes[1] / 4 {
                return Ok(false);
            }
            let result = Model::new(over_both_alphabets(&result, grammars));
            let mut both = models.each_ref();
            both[changed] = &result;
            Ok(underived_rules(both[inner], both[1 - inner], budget)?.is_empty())
        };
        if budget.attempt(steps / 4, carries_over)? == Ok(true) {
            return Ok(Some(Argument::NormalForm { form, changed }));
        }
    }
    Ok(None)
}
