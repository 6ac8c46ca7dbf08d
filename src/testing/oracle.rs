//! Slow and plainly right answers.

use std::collections::{BTreeMap, BTreeSet};

use crate::automata::{Automaton, State};
use crate::grammar::{Grammar, Step, Symbol, Terminal, Variable};

/// Algorithm 1 of Bouajjani et al.: try every rule from every state until nothing changes.
pub(crate) fn naive_saturation(
    grammar: &Grammar,
    automaton: &Automaton,
) -> BTreeSet<(State, Symbol, State)> {
    let mut relation: BTreeSet<_> =
        automaton.edges.iter().map(|edge| (edge.from, edge.symbol, edge.to)).collect();
    loop {
        let size = relation.len();
        for rule in grammar.rules() {
            for from in 0..automaton.states() as State {
                let mut reached = BTreeSet::from([from]);
                for &symbol in grammar.body(rule) {
                    let leaving =
                        |&at: &State| relation.range((at, symbol, 0)..(at, symbol, State::MAX));
                    reached = reached.iter().flat_map(leaving).map(|&(.., to)| to).collect();
                }
                relation
                    .extend(reached.into_iter().map(|to| (from, grammar.head(rule).into(), to)));
            }
        }
        if relation.len() == size {
            return relation;
        }
    }
}

/// The words of each variable up to a length.
pub(crate) fn words_up_to(grammar: &Grammar, max_length: usize) -> Vec<BTreeSet<Vec<Terminal>>> {
    let mut words = vec![BTreeSet::<Vec<Terminal>>::new(); grammar.variables().len()];
    loop {
        let before = words.clone();
        for rule in grammar.rules() {
            let mut made = BTreeSet::from([Vec::new()]);
            for &symbol in grammar.body(rule) {
                let endings = match symbol {
                    Symbol::Terminal(terminal) => &BTreeSet::from([vec![terminal]]),
                    Symbol::Variable(variable) => &words[variable.index()],
                };
                let pairs = made.iter().flat_map(|word| endings.iter().map(move |end| (word, end)));
                let fitting = pairs.filter(|(word, end)| word.len() + end.len() <= max_length);
                made = fitting.map(|(word, end)| [&word[..], end].concat()).collect();
            }
            words[grammar.head(rule).index()].extend(made);
        }
        if words == before {
            return words;
        }
    }
}

/// The number of trees of `word`; `None` if there is no end to them. Equal alternatives are one.
pub(crate) fn count_trees(grammar: &Grammar, start: Variable, word: &[Terminal]) -> Option<u128> {
    struct Counter<'a> {
        grammar: &'a Grammar,
        derives: BTreeSet<(State, Symbol, State)>,
        /// `None` while a span is being counted, so that meeting it again means infinity.
        counts: BTreeMap<(State, Variable, State), Option<u128>>,
    }
    impl Counter<'_> {
        fn reads(&self, from: State, body: &[Symbol], to: State) -> bool {
            let Some((&first, rest)) = body.split_first() else { return from == to };
            (from..=to)
                .any(|mid| self.derives.contains(&(from, first, mid)) && self.reads(mid, rest, to))
        }

        fn body(&mut self, from: State, body: &[Symbol], to: State) -> Option<u128> {
            let Some((&first, rest)) = body.split_first() else { return Some((from == to).into()) };
            let mut sum = 0;
            for mid in from..=to {
                if self.derives.contains(&(from, first, mid)) && self.reads(mid, rest, to) {
                    let left = first
                        .variable()
                        .map_or(Some(1), |inner| self.variable(from, inner, mid))?;
                    sum += left * self.body(mid, rest, to)?;
                }
            }
            Some(sum)
        }

        fn variable(&mut self, from: State, head: Variable, to: State) -> Option<u128> {
            if let Some(&known) = self.counts.get(&(from, head, to)) {
                return known;
            }
            self.counts.insert((from, head, to), None);
            let grammar = self.grammar;
            let bodies: BTreeSet<_> =
                grammar.rules_of(head).iter().map(|&rule| grammar.body(rule)).collect();
            let sum = bodies.into_iter().map(|body| self.body(from, body, to)).sum();
            self.counts.insert((from, head, to), sum);
            sum
        }
    }
    let symbols: Vec<Symbol> = word.iter().map(|&terminal| terminal.into()).collect();
    let derives = naive_saturation(grammar, &Automaton::word(&symbols));
    Counter { grammar, derives, counts: BTreeMap::new() }.variable(0, start, word.len() as State)
}

/// The form that a leftmost derivation ends in. Panics if it is no derivation from `root`.
pub(crate) fn replay(grammar: &Grammar, root: Symbol, derivation: &[Step]) -> Vec<Symbol> {
    let (mut kept, mut rest) = (Vec::new(), vec![root]);
    for &step in derivation {
        match step {
            Step::Keep(symbol) => {
                assert_eq!(rest.pop(), Some(symbol));
                kept.push(symbol);
            }
            Step::Apply(rule) => {
                assert_eq!(rest.pop(), Some(grammar.head(rule).into()));
                rest.extend(grammar.body(rule).iter().rev());
            }
        }
    }
    assert_eq!(rest, []);
    kept
}
