//! The schedule for `T*`, the automaton of one state that reads every word. It runs at each edit.
//!
//! With one state a transition is just a variable, and a body can be read once all its variables can. So a rule
//! needs only a count of those that are missing, and the grammar need not be binarised. Lightest come first.

use super::queue::Queue;
use crate::grammar::{Grammar, Rule, Symbol, Variable};
use crate::support::{IndexJagged, IndexVec};

pub(crate) struct ShortestWords {
    /// The length of a shortest word, where `u64::MAX` stands for that or more, and the first rule of its
    /// derivation. `None` if there is no word.
    pub(crate) of: IndexVec<Variable, Option<(u64, Rule)>>,
    /// The variables that have a word, each after those in that rule.
    pub(crate) order: Vec<Variable>,
    /// Whether each variable of the body has a word.
    pub(crate) is_productive: IndexVec<Rule, bool>,
}

/// How far a body can be read.
struct Progress {
    missing: u32,
    head: Variable,
    length: u64,
}

impl ShortestWords {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let variables = grammar.variables().len();
        let mut of = IndexVec::filled(variables, None);
        let mut queue = Queue::default();
        let offer = |of: &mut IndexVec<Variable, Option<(u64, Rule)>>,
                     queue: &mut Queue<Variable>,
                     rule,
                     body: &Progress| {
            if body.missing == 0 && of[body.head].is_none_or(|(known, _)| body.length < known) {
                of[body.head] = Some((body.length, rule));
                queue.push(body.length, body.head);
            }
        };
        let mut bodies: IndexVec<Rule, Progress> = IndexVec::with_capacity(grammar.rules().len());
        let mut uses = Vec::with_capacity(grammar.size() - grammar.rules().len());
        for rule in grammar.rules() {
            let mut body = Progress { missing: 0, head: grammar.head(rule), length: 0 };
            for &symbol in grammar.body(rule) {
                match symbol {
                    Symbol::Terminal(_) => body.length += 1,
                    Symbol::Variable(used) => {
                        body.missing += 1;
                        uses.push((used, rule));
                    }
                }
            }
            offer(&mut of, &mut queue, rule, &body);
            bodies.push(body);
        }
        let uses = IndexJagged::grouped(variables, uses.iter().copied());
        let (mut order, mut is_done) =
            (Vec::with_capacity(variables), IndexVec::filled(variables, false));
        while let Some(variable) = queue.pop() {
            // A variable is queued again for each lighter rule, and only the first turn counts.
            let Some((length, _)) = of[variable].filter(|_| !is_done[variable]) else { continue };
            is_done[variable] = true;
            order.push(variable);
            for &rule in &uses[variable] {
                let body = &mut bodies[rule];
                body.missing -= 1;
                body.length = body.length.saturating_add(length);
                offer(&mut of, &mut queue, rule, body);
            }
        }
        Self { of, order, is_productive: bodies.iter().map(|body| body.missing == 0).collect() }
    }
}
