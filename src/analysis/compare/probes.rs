//! Words of one grammar for another to parse: for each rule a shortest word that uses it, and then
//! random ones, in random contexts, that grow longer with each pass. The seed is fixed.

use fastrand::Rng;

use super::inclusion::{derives, useful_rules};
use crate::analysis::Model;
use crate::analysis::contexts::{Contexts, Sides};
use crate::analysis::generate::Sampler;
use crate::automata::Lattice;
use crate::grammar::{Rule, Symbol, Terminal, Variable};
use crate::support::{Budget, GaveUp, Idx, IndexJagged, narrow};

pub(super) struct Prober<'a> {
    own: &'a Model,
    other: &'a Model,
    /// The rules that the other grammar does not seem to have, and all rules. They share the time.
    lists: [Vec<Rule>; 2],
    probes: usize,
    contexts: Contexts,
    /// The places of each variable in useful rules.
    places: IndexJagged<Variable, (Rule, usize)>,
    sampler: Sampler,
    max_length: u64,
    rng: Rng,
}

impl<'a> Prober<'a> {
    const MAX_LENGTH: usize = 1_000_000;

    pub(super) fn new(
        own: &'a Model,
        other: &'a Model,
        suspects: Vec<Rule>,
        max_length: usize,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        Ok(Self {
            own,
            other,
            lists: [suspects, useful_rules(own).collect()],
            probes: 0,
            contexts: Contexts::new(own, Sides::Both, budget)?,
            places: own.grammar.places(useful_rules(own)),
            sampler: Sampler::new(own),
            max_length: max_length.min(Self::MAX_LENGTH) as u64,
            rng: Rng::with_seed(0),
        })
    }

    /// Probes for about `steps`, and returns a word that the other grammar rejects.
    pub(super) fn run(
        &mut self,
        steps: u64,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, GaveUp> {
        let until = budget.left().saturating_sub(steps);
        loop {
            let (list, turn) = (&self.lists[self.probes % 2], self.probes / 2);
            let (rule, pass) = (list[turn % list.len()], turn / list.len());
            self.probes += 1;
            // A word that is too costly to parse is passed over.
            if let Ok(Some(word)) =
                budget.attempt(8 * steps, |budget| self.probe(rule, pass, budget))?
            {
                return Ok(Some(word));
            }
            if budget.left() <= until {
                return Ok(None);
            }
        }
    }

    fn probe(
        &mut self,
        rule: Rule,
        pass: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, GaveUp> {
        let facts = &self.own.facts;
        // Mostly small, whatever the pass, so that a word that is found is easy to read.
        let scale = self.rng.u32(..=(pass + 1).ilog2().min(7));
        let climbs = if pass == 0 { 0 } else { self.rng.u32(..=2 + 2 * scale) };
        let form = self.form_with(rule, climbs);
        budget.spend(20 + 2 * form.len())?;
        let Some(room) = self.max_length.checked_sub(facts.form_length(&form)) else {
            return Ok(None);
        };
        // How many terminals the word may have beyond the shortest, shared among its variables.
        let mut slack = if pass == 0 { 0 } else { room.min(2 << scale) };
        let mut word = Vec::new();
        for symbol in form {
            let Symbol::Variable(variable) = symbol else {
                word.extend(symbol.terminal());
                continue;
            };
            let shortest = facts.form_length(&[symbol]);
            let length = shortest + if self.rng.bool() { self.rng.u64(..=slack) } else { 0 };
            let drawn = self.sampler.draw(variable, length as usize, &mut self.rng, budget)?;
            let drawn = drawn.expect("a useful variable has a word of its shortest length");
            slack -= drawn.len() as u64 - shortest;
            word.extend(drawn);
        }
        let start = self.other.grammar.start();
        Ok((!derives(self.other, start, &Lattice::word(&word), budget)?).then_some(word))
    }

    /// A sentential form with the body of `rule`: up through random rules, then the shortest way.
    fn form_with(&mut self, rule: Rule, climbs: u32) -> Vec<Symbol> {
        let grammar = &self.own.grammar;
        let (mut head, mut form) = (grammar.head(rule), grammar.body(rule).to_vec());
        for _ in 0..climbs {
            let places = &self.places[head];
            // A `u32`, since a `usize` would be drawn differently on another platform.
            let chosen = self.rng.u32(..narrow(places.len().max(1)));
            let Some(&(outer, place)) = places.get(chosen.index()) else { break };
            let body = grammar.body(outer);
            form = [&body[..place], &form, &body[place + 1..]].concat();
            head = grammar.head(outer);
        }
        let [before, after] = self.contexts.around(grammar, head);
        [before, form, after].concat()
    }
}
