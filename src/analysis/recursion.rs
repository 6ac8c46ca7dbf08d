//! Finiteness, longest words and pumps, from strongly connected components. Linear time.
//!
//! The papers ask `A ∈ pre*(T⁺AT* ∪ T*AT⁺)` for each `A`. That holds exactly when the component
//! of `A`, among the productive rules, has a rule that recurses beside something nonempty.

use std::ops::Range;
use std::sync::Arc;

use super::places::{Loops, Place, shortest_path, variable_at};
use super::{Facts, Witness};
use crate::grammar::{Grammar, Rule, Symbol, Variable};
use crate::support::{Component, IndexVec};

/// `variable ⇒* before variable after`, where the two words are not both empty.
pub(crate) struct Pump {
    pub(crate) variable: Variable,
    pub(crate) before: Witness,
    pub(crate) after: Witness,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Recursion {
    /// Of the relation "has in a productive rule".
    uses: Arc<Loops>,
    /// For each of its components: the length of the longest word, or `None` if there is no longest.
    longest: IndexVec<Component, Option<u64>>,
    /// For each of its components: a place where it recurses beside something nonempty.
    growth: IndexVec<Component, Option<Place>>,
}

impl Recursion {
    pub(crate) fn new(grammar: &Grammar, facts: &Facts) -> Self {
        let uses = Loops::new(grammar, |rule| productive_places(grammar, facts, rule));
        let (longest, growth) = Default::default();
        let mut this = Self { uses, longest, growth };
        // In this order, all that a component reaches has been measured before it.
        for component in this.uses.components.members.indices() {
            let (longest, growth) = this.measure(grammar, facts, component);
            this.longest.push(longest);
            this.growth.push(growth);
        }
        this
    }

    /// That of `grammar`, which differs from the grammar of `self` as [`Grammar::reshaped_since`] says.
    pub(super) fn after(&self, grammar: &Grammar, facts: &Facts, reshaped: &[Rule]) -> Self {
        let mut this = self.clone();
        let mut is_stale = IndexVec::filled(self.longest.len(), false);
        reshaped.iter().for_each(|&rule| is_stale[self.component(grammar.head(rule))] = true);
        // Once a length has changed, any later component may reach it.
        let mut has_spread = false;
        for component in is_stale.indices() {
            if has_spread || is_stale[component] {
                let (longest, growth) = this.measure(grammar, facts, component);
                has_spread |= longest != this.longest[component];
                (this.longest[component], this.growth[component]) = (longest, growth);
            }
        }
        this
    }

    /// The length of the longest word, where `u64::MAX` stands for that or more.
    /// `None` if the language is infinite, and 0 if it is empty.
    pub(crate) fn longest(&self, variable: Variable) -> Option<u64> {
        self.longest[self.component(variable)]
    }

    /// Why the language of `root` is infinite. The words are spelt out up to `limit` terminals.
    pub(crate) fn pump(
        &self,
        grammar: &Grammar,
        facts: &Facts,
        root: Variable,
        limit: usize,
    ) -> Option<Pump> {
        let places = |rule| productive_places(grammar, facts, rule);
        let grows = |variable| self.growth[self.component(variable)].is_some();
        let mut variable = root;
        if !grows(root) {
            let path = shortest_path(grammar, root, places, |_| true, grows);
            variable = variable_at(grammar, *path.last()?);
        }
        let component = self.component(variable);
        let growth = self.growth[component]?;
        // The owner is in the component unless the recursion is that of a `*` or `+`.
        let owner = grammar.owner(grammar.head(growth.0));
        variable = if self.component(owner) == component { owner } else { grammar.head(growth.0) };
        let is_inside = |other| self.component(other) == component;
        let between = |from: Variable, to: Variable| {
            if from == to {
                return Vec::new();
            }
            shortest_path(grammar, from, places, is_inside, |other| other == to)
        };
        // Once around the component, by way of the place where it grows.
        let path = [
            between(variable, grammar.head(growth.0)),
            vec![growth],
            between(variable_at(grammar, growth), variable),
        ]
        .concat();
        let before: Vec<Symbol> =
            path.iter().flat_map(|&(rule, place)| &grammar.body(rule)[..place]).copied().collect();
        let after: Vec<Symbol> = path
            .iter()
            .rev()
            .flat_map(|&(rule, place)| &grammar.body(rule)[place + 1..])
            .copied()
            .collect();
        let mut words = [
            facts.shortest_word(grammar, &before, limit)?,
            facts.shortest_word(grammar, &after, limit)?,
        ];
        // If all beside the recursion is nullable, its shortest words pump nothing.
        if words.iter().all(|word| word.length == 0) {
            let is_nonempty = |symbol: &&Symbol| self.is_nonempty(**symbol);
            let side = usize::from(!before.iter().any(|symbol| self.is_nonempty(*symbol)));
            let symbol = *[before, after][side].iter().find(is_nonempty)?;
            words[side] =
                facts.shortest_word(grammar, &self.nonempty_form(grammar, facts, symbol), limit)?;
        }
        let [before, after] = words;
        Some(Pump { variable, before, after })
    }

    fn component(&self, variable: Variable) -> Component {
        self.uses.components.of[variable]
    }

    /// Whether it derives a word other than ε.
    fn is_nonempty(&self, symbol: Symbol) -> bool {
        symbol.variable().is_none_or(|variable| self.longest(variable) != Some(0))
    }

    /// A form that a nullable `symbol` derives, and whose shortest word is not empty.
    fn nonempty_form(&self, grammar: &Grammar, facts: &Facts, symbol: Symbol) -> Vec<Symbol> {
        let non_nullable_rule = |variable| {
            let mut rules =
                grammar.rules_of(variable).iter().filter(|&&rule| facts.is_productive_rule(rule));
            rules
                .find(|&&rule| !grammar.body(rule).iter().all(|&part| facts.is_nullable(part)))
                .copied()
        };
        let rule = symbol.variable().and_then(|root| {
            non_nullable_rule(root).or_else(|| {
                let places = |rule| productive_places(grammar, facts, rule);
                let has_one = |other| non_nullable_rule(other).is_some();
                let path = shortest_path(grammar, root, places, |_| true, has_one);
                non_nullable_rule(variable_at(grammar, *path.last()?))
            })
        });
        rule.map_or(vec![symbol], |rule| grammar.body(rule).to_vec())
    }

    /// The longest word and the growth of a component, given those of all that it reaches.
    fn measure(
        &self,
        grammar: &Grammar,
        facts: &Facts,
        component: Component,
    ) -> (Option<u64>, Option<Place>) {
        let is_recursive = self.uses.is_cycle[component];
        let (mut longest, mut growth, mut doubling) = (Some(0), None::<Place>, None);
        // The plainest pump is a direct recursion, near the top of the file.
        let plainest_first = |&place: &Place| {
            let head = grammar.head(place.0);
            (!grammar.is_named(head), variable_at(grammar, place) != head, place)
        };
        for &member in &self.uses.components.members[component] {
            for &rule in grammar.rules_of(member) {
                // Without recursion, one rule with endless words settles it.
                if longest.is_none() && !is_recursive {
                    return (None, None);
                }
                // Once the component is known to grow, only a plainer pump can change anything.
                let head = grammar.head(rule);
                let is_plainer_than_rule = |best: Place| {
                    best.0 < rule
                        && grammar.is_named(grammar.head(best.0))
                        && (variable_at(grammar, best) == grammar.head(best.0)
                            || !grammar.body(rule).contains(&head.into()))
                };
                if !facts.is_productive_rule(rule) || growth.is_some_and(is_plainer_than_rule) {
                    continue;
                }
                // The longest word of the symbols outside the component, and the number inside.
                let (mut outside, mut inside, mut inner_place) = (Some(0u64), 0, 0);
                for (place, symbol) in grammar.body(rule).iter().enumerate() {
                    let length = match symbol.variable().map(|inner| self.component(inner)) {
                        Some(other) if other == component => {
                            let is_direct = |place: usize| grammar.body(rule)[place] == head.into();
                            if inside == 0 || is_direct(place) || !is_direct(inner_place) {
                                inner_place = place;
                            }
                            inside += 1;
                            continue;
                        }
                        Some(other) => self.longest[other],
                        None => Some(1),
                    };
                    outside = outside.zip(length).map(|(sum, length)| sum.saturating_add(length));
                }
                if inside == 0 {
                    longest = longest.zip(outside).map(|(known, new)| known.max(new));
                } else if outside != Some(0) {
                    growth =
                        growth.into_iter().chain([(rule, inner_place)]).min_by_key(plainest_first);
                } else if inside > 1 {
                    doubling = Some((rule, inner_place));
                }
            }
        }
        // `A → A A` grows only if `A` has a word other than ε to double.
        if growth.is_none() && longest != Some(0) {
            growth = doubling;
        }
        (if growth.is_some() { None } else { longest }, growth)
    }
}

fn productive_places(grammar: &Grammar, facts: &Facts, rule: Rule) -> Range<usize> {
    0..if facts.is_productive_rule(rule) { grammar.body(rule).len() } else { 0 }
}
