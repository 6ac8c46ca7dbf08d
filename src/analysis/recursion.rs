//! Finiteness, longest words, pumps and cycles, from strongly connected components. Linear time.
//!
//! The papers ask `A ∈ pre*(T⁺AT* ∪ T*AT⁺)` for each `A`. That holds exactly when the component
//! of `A`, among the productive rules, has a rule that recurses beside something nonempty.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Facts, Witness};
use crate::grammar::{Grammar, Rule, Symbol, Variable};
use crate::support::{Components, Jagged};

/// A variable at one place in the body of a rule.
type Place = (Rule, usize);

/// `variable ⇒* before variable after`, where the two words are not both empty.
pub(crate) struct Pump {
    pub(crate) variable: Variable,
    pub(crate) before: Witness,
    pub(crate) after: Witness,
}

pub(crate) struct Recursion {
    components: Components,
    /// For each component: the length of the longest word, or `None` if there is no longest.
    longest: Vec<Option<u64>>,
    /// For each component: a place where it recurses beside something nonempty.
    growth: Vec<Option<Place>>,
    /// Components of the relation "derives just", and which of them hold a cycle.
    unit_components: Components,
    is_cycle: Vec<bool>,
}

impl Recursion {
    pub(crate) fn new(grammar: &Grammar, facts: &Facts) -> Self {
        let components =
            Components::new(&graph(grammar, |rule| productive_places(grammar, facts, rule)));
        let units = graph(grammar, |rule| unit_places(grammar, facts, rule));
        let unit_components = Components::new(&units);
        let is_cycle = (0..unit_components.members.rows()).map(|component| match &unit_components
            .members[component]
        {
            &[only] => units[only as usize].contains(&only),
            _ => true,
        });
        let is_cycle = is_cycle.collect();
        let mut this =
            Self { components, longest: Vec::new(), growth: Vec::new(), unit_components, is_cycle };
        for component in 0..this.components.members.rows() {
            let (longest, growth) = this.measure(grammar, facts, component);
            this.longest.push(longest);
            this.growth.push(growth);
        }
        this
    }

    /// The length of the longest word, where `u64::MAX` stands for that or more.
    /// `None` if the language is infinite, and 0 if it is empty.
    pub(crate) fn longest(&self, variable: Variable) -> Option<u64> {
        self.longest[self.component(variable)]
    }

    /// The group of variables that `variable` forms a cycle `A ⇒+ A` with, if any.
    pub(crate) fn cycle_group(&self, variable: Variable) -> Option<u32> {
        let group = self.unit_components.of[variable.index()];
        self.is_cycle[group as usize].then_some(group)
    }

    /// The variables of a shortest cycle `A ⇒+ A`, from `variable` up to its return.
    pub(crate) fn cycle(
        &self,
        grammar: &Grammar,
        facts: &Facts,
        variable: Variable,
    ) -> Vec<Variable> {
        let group = self.cycle_group(variable);
        let places = |rule| unit_places(grammar, facts, rule);
        let path = shortest_path(
            grammar,
            variable,
            places,
            |it| self.cycle_group(it) == group,
            |it| it == variable,
        );
        path.into_iter().map(|(rule, _)| grammar.head(rule)).collect()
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
            variable = at(grammar, *shortest_path(grammar, root, places, |_| true, grows).last()?);
        }
        let component = self.component(variable);
        let growth = self.growth[component]?;
        // The owner is in the component unless the recursion is that of a `*` or `+`.
        let owner = grammar.owner(grammar.head(growth.0));
        variable = if self.component(owner) == component { owner } else { grammar.head(growth.0) };
        let between = |from: Variable, to: Variable| match from == to {
            true => Vec::new(),
            false => shortest_path(
                grammar,
                from,
                places,
                |it| self.component(it) == component,
                |it| it == to,
            ),
        };
        let path = [
            between(variable, grammar.head(growth.0)),
            vec![growth],
            between(at(grammar, growth), variable),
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

    fn component(&self, variable: Variable) -> usize {
        self.components.of[variable.index()] as usize
    }

    /// Whether it derives a word other than ε.
    fn is_nonempty(&self, symbol: Symbol) -> bool {
        symbol.variable().is_none_or(|variable| self.longest(variable) != Some(0))
    }

    /// A form that a nullable `symbol` derives, and whose shortest word is not empty.
    fn nonempty_form(&self, grammar: &Grammar, facts: &Facts, symbol: Symbol) -> Vec<Symbol> {
        let solid_rule = |variable| {
            let mut rules =
                grammar.rules_of(variable).iter().filter(|&&rule| facts.is_productive_rule(rule));
            rules
                .find(|&&rule| !grammar.body(rule).iter().all(|&it| facts.is_nullable(it)))
                .copied()
        };
        let rule = symbol.variable().and_then(|root| {
            solid_rule(root).or_else(|| {
                let places = |rule| productive_places(grammar, facts, rule);
                let path =
                    shortest_path(grammar, root, places, |_| true, |it| solid_rule(it).is_some());
                solid_rule(at(grammar, *path.last()?))
            })
        });
        rule.map_or(vec![symbol], |rule| grammar.body(rule).to_vec())
    }

    /// The longest word and the growth of a component, given those of all that it reaches.
    fn measure(
        &self,
        grammar: &Grammar,
        facts: &Facts,
        component: usize,
    ) -> (Option<u64>, Option<Place>) {
        let (mut longest, mut growth, mut doubling) = (Some(0), None::<Place>, None);
        // The plainest pump is a direct recursion, near the top of the file.
        let obscurity = |&place: &Place| {
            let head = grammar.head(place.0);
            (grammar.is_helper(head), at(grammar, place) != head, place)
        };
        for &member in &self.components.members[component] {
            for &rule in grammar.rules_of(Variable::new(member as usize)) {
                // Once the component is known to grow, only a plainer pump can change anything.
                let head = grammar.head(rule);
                let is_outdone = |best: Place| {
                    best.0 < rule
                        && !grammar.is_helper(grammar.head(best.0))
                        && (at(grammar, best) == grammar.head(best.0)
                            || !grammar.body(rule).contains(&head.into()))
                };
                if !facts.is_productive_rule(rule) || growth.is_some_and(is_outdone) {
                    continue;
                }
                let (mut outside, mut inside, mut inner_place) = (Some(0u64), 0, 0);
                for (place, symbol) in grammar.body(rule).iter().enumerate() {
                    let length = match symbol.variable().map(|it| self.component(it)) {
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
                    longest = longest.zip(outside).map(|(a, b)| a.max(b));
                } else if outside != Some(0) {
                    growth = growth.into_iter().chain([(rule, inner_place)]).min_by_key(obscurity);
                } else if inside > 1 {
                    doubling = Some((rule, inner_place));
                }
            }
        }
        let growth = growth.or(doubling.filter(|_| longest != Some(0)));
        (longest.filter(|_| growth.is_none()), growth)
    }
}

fn at(grammar: &Grammar, (rule, place): Place) -> Variable {
    grammar.body(rule)[place].variable().expect("a place holds a variable")
}

fn productive_places(grammar: &Grammar, facts: &Facts, rule: Rule) -> std::ops::Range<usize> {
    0..if facts.is_productive_rule(rule) { grammar.body(rule).len() } else { 0 }
}

/// The places whose symbol is all that is left when the others vanish.
fn unit_places(grammar: &Grammar, facts: &Facts, rule: Rule) -> std::ops::Range<usize> {
    let body = grammar.body(rule);
    let mut solid = (0..body.len()).filter(|&place| !facts.is_nullable(body[place]));
    match (solid.next(), solid.next()) {
        (None, _) => 0..body.len(),
        (Some(only), None) => only..only + 1,
        _ => 0..0,
    }
}

/// From each variable to the variables at the given places of its rules.
fn graph(grammar: &Grammar, places: impl Fn(Rule) -> std::ops::Range<usize>) -> Jagged<u32> {
    let mut graph = Jagged::default();
    let mut row = Vec::new();
    for head in grammar.variables() {
        for &rule in grammar.rules_of(head) {
            let variables = grammar.body(rule)[places(rule)].iter().filter_map(|it| it.variable());
            row.extend(variables.map(|variable| variable.index() as u32));
        }
        graph.push_row(row.drain(..));
    }
    graph
}

/// A shortest nonempty path in that graph from `from` to a goal; empty if there is none.
pub(super) fn shortest_path(
    grammar: &Grammar,
    from: Variable,
    places: impl Fn(Rule) -> std::ops::Range<usize>,
    may_enter: impl Fn(Variable) -> bool,
    is_goal: impl Fn(Variable) -> bool,
) -> Vec<Place> {
    let mut entered_by: FxHashMap<Variable, Place> = FxHashMap::default();
    let mut queue = VecDeque::from([from]);
    while let Some(head) = queue.pop_front() {
        for &rule in grammar.rules_of(head) {
            for place in places(rule) {
                let Some(next) = grammar.body(rule)[place].variable() else { continue };
                if entered_by.contains_key(&next) || !may_enter(next) {
                    continue;
                }
                if is_goal(next) {
                    let back = |&(rule, _): &Place| entered_by.get(&grammar.head(rule)).copied();
                    let mut path: Vec<Place> =
                        std::iter::successors(Some((rule, place)), back).collect();
                    path.reverse();
                    return path;
                }
                if next != from {
                    entered_by.insert(next, (rule, place));
                    queue.push_back(next);
                }
            }
        }
    }
    Vec::new()
}
