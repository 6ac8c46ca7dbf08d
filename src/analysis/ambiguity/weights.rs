//! Arguments by counting, such as "here are more `a` than `b`, and there just as many".
//!
//! A *weighing* gives each terminal a small integer, and a word the sum of its terminals. For each one, the
//! least and the greatest weight of each variable's words are worked out.

use crate::grammar::{Grammar, Symbol, Terminal, Variable};
use crate::support::{Budget, GaveUp, IndexVec};

pub(super) struct Weighing {
    of_terminal: IndexVec<Terminal, i64>,
    /// A lower bound for the weights of its words, and one for their negatives. `None` if none is known.
    bounds: [IndexVec<Variable, Option<i64>>; 2],
}

impl Weighing {
    /// All with small weights, or none for a large alphabet. `grammar` has only useful rules.
    pub(super) fn all(grammar: &Grammar, budget: &mut Budget) -> Result<Vec<Self>, GaveUp> {
        let largest: i64 = match grammar.terminals().len() {
            0..=2 => 4,
            3 => 2,
            4..=6 => 1,
            _ => return Ok(Vec::new()),
        };
        let mut choices = vec![Vec::new()];
        for _ in grammar.terminals() {
            let longer = |weights: &Vec<i64>| {
                Vec::from_iter((-largest..=largest).map(|last| [&weights[..], &[last]].concat()))
            };
            choices = choices.iter().flat_map(longer).collect();
        }
        let weighing = |weights: Vec<i64>| {
            let negatives = Vec::from_iter(weights.iter().map(|weight| -weight));
            let bounds = [
                lower_bounds(grammar, &weights, budget)?,
                lower_bounds(grammar, &negatives, budget)?,
            ];
            Ok(Self { of_terminal: weights.into(), bounds })
        };
        choices.into_iter().map(weighing).collect()
    }

    pub(super) fn of(&self, terminal: Terminal) -> i64 {
        self.of_terminal[terminal]
    }

    /// No word of `form` weighs less.
    pub(super) fn least(&self, form: &[Symbol]) -> Option<i64> {
        sum(form, |terminal| self.of(terminal), &self.bounds[0])
    }

    /// No word of `form` weighs more.
    pub(super) fn greatest(&self, form: &[Symbol]) -> Option<i64> {
        sum(form, |terminal| -self.of(terminal), &self.bounds[1])?.checked_neg()
    }
}

fn sum(
    form: &[Symbol],
    weight: impl Fn(Terminal) -> i64,
    bounds: &IndexVec<Variable, Option<i64>>,
) -> Option<i64> {
    form.iter().try_fold(0i64, |sum, &symbol| match symbol {
        Symbol::Terminal(terminal) => sum.checked_add(weight(terminal)),
        Symbol::Variable(variable) => sum.checked_add(bounds[variable]?),
    })
}

/// Bounds begin too high and are lowered until each is at most that of every body of its variable. Then, by
/// induction on trees, they hold. One that keeps falling is given up.
fn lower_bounds(
    grammar: &Grammar,
    weights: &[i64],
    budget: &mut Budget,
) -> Result<IndexVec<Variable, Option<i64>>, GaveUp> {
    const HIGH: i64 = 1 << 40;
    let variables = grammar.variables().len();
    let mut bounds = IndexVec::filled(variables, Some(HIGH));
    for round in 0.. {
        budget.spend(5 + grammar.size() / 2)?;
        let mut is_stable = true;
        for rule in grammar.rules() {
            let of_body = sum(grammar.body(rule), |terminal| weights[terminal.index()], &bounds);
            // `None` is below every number.
            if of_body < bounds[grammar.head(rule)] {
                bounds[grammar.head(rule)] = of_body.filter(|_| round <= variables);
                is_stable = false;
            }
        }
        if is_stable {
            break;
        }
    }
    Ok(bounds)
}
