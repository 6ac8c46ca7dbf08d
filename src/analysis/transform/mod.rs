//! Rewrites a grammar into a normal form with the same language, the empty word included.
//!
//! Every form takes polynomial time and space, and a result past a size limit is refused.

mod chomsky;
mod draft;
mod ebnf;
mod empty_rules;
mod factor;
mod greibach;
mod left_corner;
mod same_class;
#[cfg(test)]
mod tests;
mod trim;
mod unit_rules;

use ebnf::Lists;

use crate::analysis::classes::Class;
use crate::grammar::{Grammar, Variable};
use crate::support::{Budget, GaveUp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Trim,
    Bnf,
    NoEpsilon,
    NoUnit,
    Cnf,
    Gnf,
    NoLeftRecursion,
    LeftFactored,
}

impl Form {
    pub(crate) const ALL: [Self; 8] = [
        Self::Trim,
        Self::Bnf,
        Self::NoEpsilon,
        Self::NoUnit,
        Self::Cnf,
        Self::Gnf,
        Self::NoLeftRecursion,
        Self::LeftFactored,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Trim => "trim",
            Self::Bnf => "bnf",
            Self::NoEpsilon => "no-epsilon",
            Self::NoUnit => "no-unit",
            Self::Cnf => "cnf",
            Self::Gnf => "gnf",
            Self::NoLeftRecursion => "no-left-recursion",
            Self::LeftFactored => "left-factored",
        }
    }

    /// What the transformation does, as an order.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Trim => "Remove useless variables and alternatives",
            Self::Bnf => "Expand EBNF into plain rules",
            Self::NoEpsilon => "Remove ε-rules",
            Self::NoUnit => "Remove unit rules",
            Self::Cnf => "Convert to Chomsky normal form",
            Self::Gnf => "Convert to Greibach normal form",
            Self::NoLeftRecursion => "Remove left recursion",
            Self::LeftFactored => "Factor out common prefixes",
        }
    }

    /// Whether only the start variable may derive the empty word.
    pub(crate) fn is_epsilon_free(self) -> bool {
        matches!(self, Self::NoEpsilon | Self::Cnf | Self::Gnf)
    }
}

/// `grammar` in `form`. The terminals keep their numbers.
///
/// Further entry points and the named variables in `kept` keep their names and their words, except
/// for the empty word in an ε-free form. One that is left without a word may be gone. The start
/// variable of an empty language may be left without rules.
pub(crate) fn transform(
    grammar: &Grammar,
    form: Form,
    kept: &[Variable],
    budget: &mut Budget,
) -> Result<Grammar, GaveUp> {
    let grammar = &*grammar.with_derived_named();
    let lists = match form {
        Form::Trim => return Ok(trim::trim(grammar, kept)),
        Form::Bnf => return Ok(same_class::expand(grammar, kept)),
        // These forms are for parsing from the top down, where left recursion is in the way.
        Form::Gnf | Form::NoLeftRecursion | Form::LeftFactored => Lists::RightRecursive,
        Form::NoEpsilon | Form::NoUnit | Form::Cnf => Lists::LeftRecursive,
    };
    let mut draft = ebnf::expand(grammar, kept, lists);
    match form {
        Form::Trim | Form::Bnf => {}
        Form::NoEpsilon => empty_rules::confine_to_start(&mut draft, budget)?,
        Form::NoUnit => unit_rules::remove(&mut draft, budget)?,
        Form::Cnf => chomsky::normalise(&mut draft, budget)?,
        Form::Gnf => greibach::normalise(&mut draft, budget)?,
        Form::NoLeftRecursion => left_corner::remove_left_recursion(&mut draft, budget)?,
        Form::LeftFactored => factor::left_factor(&mut draft, budget)?,
    }
    Ok(draft.finish())
}

/// `grammar` with named variables in place of its helpers, and all else as it is. It is LL(1),
/// and LALR(1), exactly if `grammar` is without its actions. The result is linear in size.
pub(crate) fn plain_bnf(grammar: &Grammar) -> Grammar {
    same_class::expand(&grammar.with_derived_named(), &[])
}

/// As [`plain_bnf`], unless that would differ from `grammar` as to `class`.
pub(crate) fn bnf_for(grammar: &Grammar, class: Class) -> Grammar {
    same_class::expand_for(&grammar.with_derived_named(), class)
}

/// The plain rules that [`Form::NoLeftRecursion`] and [`Form::LeftFactored`] begin with.
pub(crate) fn right_recursive_bnf(grammar: &Grammar, kept: &[Variable]) -> Grammar {
    ebnf::expand(&grammar.with_derived_named(), kept, Lists::RightRecursive).finish()
}
