//! What the rules of a grammar say, in a form that can be compared before and after an edit.
//!
//! It goes by names, and has no trace of spelling, of order, or of groups that hold one alternative.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::analysis::Facts;
use crate::grammar::{Characters, Construct, Derived, Grammar, Rule, Symbol, Variable};

/// The most bodies that one alternative is multiplied out to.
const MAX_BODIES: usize = 4096;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Part<'a> {
    Variable(&'a str),
    Token(&'a str),
    Literal(&'a str),
    Class(Characters),
    Count(Bodies<'a>, u32, Option<u32>),
    Exception([Bodies<'a>; 2]),
    Choice(Bodies<'a>),
    Optional(Bodies<'a>),
    Star(Bodies<'a>),
    Plus(Bodies<'a>),
}

type Bodies<'a> = BTreeSet<Vec<Part<'a>>>;

#[derive(PartialEq, Eq)]
pub(crate) struct Meaning<'a> {
    start: &'a str,
    rules: BTreeMap<&'a str, Bodies<'a>>,
}

impl<'a> Meaning<'a> {
    /// Takes the rules of `name` from `other`. If it has none, `name` is left without any.
    pub(crate) fn adopt(&mut self, name: &'a str, other: &Self) {
        match other.rules.get(name) {
            Some(bodies) => self.rules.insert(name, bodies.clone()),
            None => self.rules.remove(name),
        };
    }
}

/// How to look at a grammar.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lens<'a> {
    /// A variable that is replaced by its alternatives. None of them may name it.
    pub(crate) see_through: Option<&'a str>,
    /// Whether that gives a body for each alternative, as it must where there are no groups.
    pub(crate) multiplies: bool,
    /// With these, only what is in some derivation of a word counts.
    pub(crate) facts: Option<&'a Facts>,
    /// The names for which it does not count whether they are variables or terminals.
    pub(crate) either_kind: Option<&'a BTreeSet<&'a str>>,
    /// The variables whose rules do not count.
    pub(crate) ignored: &'a [&'a str],
}

impl<'a> Lens<'a> {
    pub(crate) fn meaning(self, grammar: &'a Grammar) -> Meaning<'a> {
        let heads = self.heads(grammar);
        let rules = heads.map(|head| (grammar.name(head), self.alternatives(grammar, head)));
        Meaning { start: grammar.name(grammar.start()), rules: rules.collect() }
    }

    /// Whether the two have one [`Self::meaning`], whatever their start variables are. Quick where few rules differ.
    pub(crate) fn sees_same_rules(self, one: &'a Grammar, other: &'a Grammar) -> bool {
        let mut unmatched = FxHashMap::from_iter(self.heads(other).map(|it| (other.name(it), it)));
        // These two make the meaning of a rule depend on other rules.
        let goes_by_spelling = self.see_through.is_none() && self.facts.is_none();
        let all_match = self.heads(one).all(|head| {
            unmatched.remove(one.name(head)).is_some_and(|twin| {
                (goes_by_spelling && are_spelt_alike((one, head), (other, twin)))
                    || self.alternatives(one, head) == self.alternatives(other, twin)
            })
        });
        all_match && unmatched.is_empty()
    }

    /// The variables whose rules count.
    fn heads(self, grammar: &'a Grammar) -> impl Iterator<Item = Variable> {
        grammar.named_variables().filter(move |&variable| {
            let name = grammar.name(variable);
            !grammar.rules_of(variable).is_empty()
                && self.see_through != Some(name)
                && !self.ignored.contains(&name)
                && self.facts.is_none_or(|facts| facts.is_needed(variable))
        })
    }

    /// The limit on nesting bounds this recursion.
    fn alternatives(self, grammar: &'a Grammar, head: Variable) -> Bodies<'a> {
        let is_alive =
            |rule: &&Rule| self.facts.is_none_or(|facts| facts.is_productive_rule(**rule));
        let rules = grammar.rules_of(head).iter().filter(is_alive);
        rules.flat_map(|&rule| self.sequence(grammar, grammar.body(rule))).collect()
    }

    fn sequence(self, grammar: &'a Grammar, symbols: &[Symbol]) -> Vec<Vec<Part<'a>>> {
        let mut bodies = vec![Vec::new()];
        for &symbol in symbols {
            let mut choices = self.symbol(grammar, symbol);
            if choices.len() > 1 && (!self.multiplies || bodies.len() * choices.len() > MAX_BODIES)
            {
                choices = BTreeSet::from([vec![Part::Choice(choices)]]);
            }
            match choices.first().filter(|_| choices.len() == 1) {
                Some(only) => bodies.iter_mut().for_each(|body| body.extend_from_slice(only)),
                None => {
                    let extended = |body: &Vec<Part<'a>>| {
                        Vec::from_iter(choices.iter().map(|choice| [&body[..], choice].concat()))
                    };
                    bodies = bodies.iter().flat_map(extended).collect();
                }
            }
        }
        bodies
    }

    fn symbol(self, grammar: &'a Grammar, symbol: Symbol) -> Bodies<'a> {
        let name = grammar.name(symbol);
        let part = match symbol {
            Symbol::Variable(variable) => match grammar.construct(variable) {
                None if !grammar.is_named(variable) => self.derived(grammar, variable),
                Some(Construct::Class) => match *grammar.rules_of(variable) {
                    [only] => return self.symbol(grammar, grammar.body(only)[0]),
                    _ => Part::Class(grammar.class(variable)),
                },
                None if self.see_through == Some(name) => {
                    return self.alternatives(grammar, variable);
                }
                None => Part::Variable(name),
                Some(Construct::Group | Construct::Range) => {
                    return self.alternatives(grammar, variable);
                }
                Some(construct) => return self.repetition(grammar, variable, construct),
            },
            Symbol::Terminal(atom) if grammar.atom(atom).is_some() => {
                Part::Class(grammar.characters(atom).unwrap_or_default())
            }
            Symbol::Terminal(_) if self.either_kind.is_some_and(|names| names.contains(name)) => {
                Part::Variable(name)
            }
            Symbol::Terminal(token) if grammar.is_token(token) => Part::Token(name),
            Symbol::Terminal(_) => Part::Literal(name),
        };
        BTreeSet::from([vec![part]])
    }

    /// A written rule holds no other derived variable than a count or an exception.
    fn derived(self, grammar: &'a Grammar, variable: Variable) -> Part<'a> {
        match grammar.derived(variable) {
            Some(Derived::Count { operand, least, most }) => {
                Part::Count(self.symbol(grammar, operand), least, most)
            }
            Some(Derived::Exception { kept, excepted }) => {
                Part::Exception([kept, excepted].map(|side| self.alternatives(grammar, side)))
            }
            _ => Part::Variable(grammar.name(variable)),
        }
    }

    fn repetition(
        self,
        grammar: &'a Grammar,
        helper: Variable,
        construct: Construct,
    ) -> Bodies<'a> {
        // The last rule of each such helper ends in its operand.
        let operand = grammar.rules_of(helper).last().and_then(|&rule| grammar.body(rule).last());
        let alive =
            operand.filter(|&&operand| self.facts.is_none_or(|it| it.is_productive(operand)));
        let choices = alive.map(|&operand| self.symbol(grammar, operand)).unwrap_or_default();
        let body = match construct {
            _ if choices.iter().all(Vec::is_empty) => Vec::new(),
            Construct::Optional => vec![Part::Optional(choices)],
            Construct::Plus => vec![Part::Plus(choices)],
            _ => vec![Part::Star(choices)],
        };
        BTreeSet::from([body])
    }
}

/// Whether two variables have the same alternatives in the same order, of names and plain terminals alone.
fn are_spelt_alike((one, head): (&Grammar, Variable), (other, twin): (&Grammar, Variable)) -> bool {
    let is_same_kind = |own, theirs| match (own, theirs) {
        (Symbol::Variable(own), Symbol::Variable(theirs)) => {
            one.is_named(own) && other.is_named(theirs)
        }
        (Symbol::Terminal(own), Symbol::Terminal(theirs)) => {
            one.is_token(own) == other.is_token(theirs)
                && one.atom(own).or(other.atom(theirs)).is_none()
        }
        _ => false,
    };
    are_pairs(one.rules_of(head), other.rules_of(twin), |own, theirs| {
        are_pairs(one.body(own), other.body(theirs), |own, theirs| {
            is_same_kind(own, theirs) && one.name(own) == other.name(theirs)
        })
    })
}

fn are_pairs<T: Copy>(one: &[T], other: &[T], is_pair: impl Fn(T, T) -> bool) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(&own, &theirs)| is_pair(own, theirs))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Snapshot;
    use crate::testing::for_seeds;

    #[test]
    fn the_quick_comparison_agrees_with_that_of_whole_meanings() {
        let items = ["A", "(A)", "A?", "X", "'X'", "'a'", "[a-b]", "[a-c]", "| A", "\nB -> A"];
        let ends = ["", "", "%token X\n", "X -> 'a'\n"];
        let (names, alike) = (BTreeSet::from(["X"]), std::cell::Cell::new(0));
        for_seeds(400, |rng| {
            let first = items[rng.usize(..items.len())];
            let [one, other] = [(); 2].map(|()| {
                let (last, end) = (items[rng.usize(..items.len())], ends[rng.usize(..ends.len())]);
                Snapshot::new(format!("S -> 'z' {first}\nA -> 'z' {last}\n{end}"))
            });
            let (one, other) = (one.grammar(), other.grammar());
            let ignored: &[&str] = if rng.usize(..4) == 0 { &["A"] } else { &[] };
            let lens =
                Lens { either_kind: rng.bool().then_some(&names), ignored, ..Lens::default() };
            let expected = lens.meaning(one).rules == lens.meaning(other).rules;
            assert_eq!(lens.sees_same_rules(one, other), expected);
            alike.set(alike.get() + usize::from(expected));
        });
        assert!((20..380).contains(&alike.get()), "{alike:?}");
    }
}
