//! Few words that together use every useful rule, after Purdom. `O(p log p)` beside the words.
//!
//! The shortest ways from the start to the variables form a tree. The rules are lined up in its
//! preorder, so the first unused rule at or below a variable is one look-up, and the rules on the way
//! to it are used already. Each word begins with such a rule, and takes more while it has room.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::MAX_LENGTH;
use crate::analysis::{Model, Witness};
use crate::grammar::{Construct, Rule, Symbol, Terminal, Variable, illegibility};
use crate::support::{Budget, GaveUp, IndexVec, ShortestPaths, Target};

/// A word may grow by so many terminals, or to twice its length, to use more rules.
const ROOM: u64 = 40;
/// Shortest words up to this length are kept, so that no long chain of rules is walked twice.
const KEPT_LENGTH: usize = 32;
/// Of the steps of a way that add no terminal, only so many, with bodies so long, are looked into.
const NEAR: usize = 16;

#[derive(Clone, Default)]
struct Node {
    /// The rule and the place in its body by which the shortest way arrives.
    link: Option<(Rule, usize)>,
    /// The number of terminals beside that way.
    distance: u64,
    /// The nearest variable on the way, itself included, whose link adds a terminal.
    last_growth: Option<Variable>,
    /// Its rules and those of the variables below it, in the line.
    rules: Range<usize>,
}

pub(crate) struct Cover<'a> {
    model: &'a Model,
    start: Variable,
    nodes: IndexVec<Variable, Node>,
    line: Vec<Rule>,
    /// Indices into `line`.
    unused: BTreeSet<usize>,
    shortest: Vec<Option<Witness>>,
    /// The hashes of the words so far. In an ambiguous grammar, other rules can give the same word.
    seen: FxHashSet<u64>,
}

impl<'a> Cover<'a> {
    pub(crate) fn new(model: &'a Model, start: Variable) -> Self {
        let (ways, grammar) = (shortest_ways(model, start), &model.grammar);
        let mut nodes = IndexVec::filled(grammar.variables().len(), Node::default());
        let mut children = IndexVec::filled(grammar.variables().len(), Vec::new());
        for variable in grammar.variables() {
            let link = ways.back_from(Target::Vertex(variable)).next();
            nodes[variable] = Node { link, distance: ways.distance(variable), ..Node::default() };
            if let Some((rule, _)) = link {
                children[grammar.head(rule)].push(variable);
            }
        }
        let (mut line, mut work) = (Vec::new(), vec![(start, false)]);
        while let Some((variable, is_done)) = work.pop() {
            if is_done {
                nodes[variable].rules.end = line.len();
                continue;
            }
            nodes[variable].rules.start = line.len();
            line.extend(wanted_rules(model, variable));
            work.push((variable, true));
            for &child in children[variable].iter().rev() {
                let grows = nodes[child].distance > nodes[variable].distance;
                nodes[child].last_growth =
                    if grows { Some(child) } else { nodes[variable].last_growth };
                work.push((child, false));
            }
        }
        let shortest = model.facts.shortest_words(grammar, KEPT_LENGTH);
        let unused = (0..line.len()).collect();
        Self { model, start, nodes, line, unused, shortest, seen: FxHashSet::default() }
    }

    /// `None` once every rule is used.
    pub(crate) fn next(&mut self, budget: &mut Budget) -> Result<Option<Vec<Terminal>>, GaveUp> {
        while let Some((_, length)) = self.first_unused(self.start) {
            let size = usize::try_from(length).unwrap_or(usize::MAX);
            GaveUp::unless_within(size, MAX_LENGTH, "terminals in a word")?;
            let word = self.word(length + length.max(ROOM), budget)?;
            if self.seen.insert(BuildHasherDefault::<DefaultHasher>::default().hash_one(&word)) {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }

    /// Its index, and the length of a shortest word of `variable` that uses it.
    fn first_unused(&self, variable: Variable) -> Option<(usize, u64)> {
        let Model { grammar, facts, .. } = self.model;
        let index = *self.unused.range(self.nodes[variable].rules.clone()).next()?;
        let rule = self.line[index];
        let beside = self.nodes[grammar.head(rule)].distance - self.nodes[variable].distance;
        Some((index, beside.saturating_add(facts.form_length(grammar.body(rule)))))
    }

    fn word(&mut self, max_length: u64, budget: &mut Budget) -> Result<Vec<Terminal>, GaveUp> {
        let Model { grammar, facts, .. } = self.model;
        let least = |variable: Variable| facts.shortest_length(variable).unwrap_or(0);
        let mut room = max_length - least(self.start);
        let (mut word, mut work) = (Vec::new(), vec![Symbol::from(self.start)]);
        while let Some(symbol) = work.pop() {
            budget.spend(4)?;
            let variable = match symbol {
                Symbol::Variable(variable) => variable,
                Symbol::Terminal(terminal) => {
                    word.push(terminal);
                    continue;
                }
            };
            let unused = self.first_unused(variable);
            let unused =
                unused.map(|(index, length)| (index, length.saturating_sub(least(variable))));
            if let Some((index, extra)) = unused.filter(|&(_, extra)| extra <= room) {
                room -= extra;
                self.unused.remove(&index);
                self.push_form(variable, self.line[index], &mut work);
            } else if let Some(kept) = &self.shortest[variable.index()]
                && kept.is_whole()
            {
                word.extend(&kept.terminals);
            } else if let Some(rule) = facts.shortest_rule(variable) {
                work.extend(grammar.body(rule).iter().rev());
            }
        }
        Ok(word)
    }

    /// Pushes, last symbol first, a form of `variable` whose derivation uses `rule`.
    fn push_form(&self, variable: Variable, rule: Rule, work: &mut Vec<Symbol>) {
        let grammar = &self.model.grammar;
        let (mut links, mut at) = (Vec::new(), grammar.head(rule));
        for steps in 0.. {
            if steps >= NEAR {
                let is_below = self.nodes[at].distance > self.nodes[variable].distance;
                at = self.nodes[at].last_growth.filter(|_| is_below).unwrap_or(variable);
            }
            let Some((link, place)) = self.nodes[at].link.filter(|_| at != variable) else { break };
            if self.nodes[at].last_growth == Some(at) || grammar.body(link).len() <= NEAR {
                links.push(grammar.body(link).split_at(place));
            }
            at = grammar.head(link);
        }
        work.extend(links.iter().rev().flat_map(|(_, rest)| rest[1..].iter().rev()));
        work.extend(grammar.body(rule).iter().rev());
        work.extend(links.iter().flat_map(|(before, _)| before.iter().rev()));
    }
}

fn productive_rules(model: &Model, head: Variable) -> impl Iterator<Item = Rule> {
    let rules = model.grammar.rules_of(head).iter().copied();
    rules.filter(|&rule| model.facts.is_productive_rule(rule))
}

/// Of a class or a range, the most legible member stands for all.
fn wanted_rules(model: &Model, head: Variable) -> Vec<Rule> {
    let (grammar, rules) = (&model.grammar, productive_rules(model, head));
    if !matches!(grammar.construct(head), Some(Construct::Class | Construct::Range)) {
        return rules.collect();
    }
    let sign = |rule: Rule| grammar.name(*grammar.body(rule).first()?).chars().next();
    Vec::from_iter(rules.min_by_key(|&rule| sign(rule).map(illegibility)))
}

/// A length that saturates makes a distance wrong, but its rule is refused before any below it.
fn shortest_ways(model: &Model, start: Variable) -> ShortestPaths<Variable, (Rule, usize)> {
    let Model { grammar, facts, .. } = model;
    let leaving = |head: Variable, edges: &mut Vec<_>| {
        for rule in productive_rules(model, head) {
            let whole = facts.form_length(grammar.body(rule));
            let places = grammar.body(rule).iter().enumerate();
            edges.extend(places.filter_map(|(place, &symbol)| {
                let beside = whole - facts.shortest_length(symbol)?;
                Some((Target::Vertex(symbol.variable()?), beside, (rule, place)))
            }));
        }
    };
    ShortestPaths::new([start], leaving, &mut Budget::unlimited()).expect("there is no limit")
}
