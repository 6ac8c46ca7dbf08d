//! The rules of each variable with their common prefixes merged, for the lattice schedules.
//!
//! This is the binarised grammar again, in which `A → X Y` and `A → X Z` share the prefix `X`.
//! Equal alternatives merge too, so they make one tree, not two. Built in `O(p log p)`.

use std::sync::OnceLock;

use crate::automata::Hop;
use crate::grammar::{Grammar, Rule, Symbol, Terminal, Variable};
use crate::support::{BitSet, Jagged, NONE};

/// A prefix of one or more bodies. Prefix `v` is the empty prefix of variable `v`.
pub(crate) type PrefixId = u32;

#[derive(Clone, Copy)]
pub(crate) struct Prefix {
    pub(crate) head: u32,
    /// The rule whose whole body this is, or [`NONE`].
    pub(crate) rule: u32,
    /// Its branches are `first..end`: those on variables, then from `first_terminal` the others.
    first: u32,
    first_terminal: u32,
    end: u32,
}

impl Prefix {
    /// Whether this is a whole body that no other body extends.
    #[inline]
    pub(crate) fn is_leaf(&self) -> bool {
        self.first == self.end && self.rule != NONE
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Branch {
    /// The index of a variable or of a terminal.
    pub(crate) symbol: u32,
    pub(crate) next: PrefixId,
}

pub(crate) struct Trie {
    pub(crate) prefixes: Vec<Prefix>,
    branches: Vec<Branch>,
    pub(crate) is_nullable: Vec<bool>,
    /// For each variable and then each terminal, the heads of the rules that it can begin.
    begins: Jagged<u32>,
    /// The closure of `begins`, made for a symbol when a sample first has it.
    beginners: Vec<OnceLock<BitSet>>,
}

impl Trie {
    pub(crate) fn new(
        grammar: &Grammar,
        is_nullable: Vec<bool>,
        keeps: impl Fn(Rule) -> bool,
    ) -> Self {
        let variables = grammar.variables().len();
        let childless =
            |head: u32| Prefix { head, rule: NONE, first: 0, first_terminal: 0, end: 0 };
        let mut prefixes: Vec<Prefix> = (0..variables as u32).map(childless).collect();
        let mut branches: Vec<(usize, (Symbol, PrefixId))> = Vec::new();
        let mut begins = Vec::new();
        let (mut rules, mut path) = (Vec::new(), Vec::new());
        for head in grammar.variables() {
            rules.clear();
            rules.extend(grammar.rules_of(head).iter().copied().filter(|&rule| keeps(rule)));
            rules.sort_by_key(|&rule| grammar.body(rule));
            path.clear();
            path.push(head.index());
            let mut previous: &[Symbol] = &[];
            for &rule in &rules {
                let body = grammar.body(rule);
                let shared = body.iter().zip(previous).take_while(|(a, b)| a == b).count();
                path.truncate(shared + 1);
                for &symbol in &body[shared..] {
                    branches.push((path[path.len() - 1], (symbol, prefixes.len() as PrefixId)));
                    path.push(prefixes.len());
                    prefixes.push(childless(head.index() as u32));
                }
                let whole = &mut prefixes[path[body.len()]];
                whole.rule = whole.rule.min(rule.index() as u32);
                let vanishes =
                    |symbol: &&Symbol| symbol.variable().is_some_and(|it| is_nullable[it.index()]);
                let leading = body.iter().take_while(vanishes).count() + 1;
                let new_leaders = body.iter().take(leading).skip(shared);
                begins.extend(
                    new_leaders.map(|&symbol| (slot(symbol, variables), head.index() as u32)),
                );
                previous = body;
            }
        }
        // The last prefix is the goal: what follows the start variable.
        prefixes.push(childless(NONE));
        let grouped = Jagged::grouped(prefixes.len(), branches.iter().copied());
        for (id, prefix) in prefixes.iter_mut().enumerate() {
            let range = grouped.range(id);
            let on_variables =
                grouped[id].partition_point(|(symbol, _)| symbol.variable().is_some());
            prefix.first = range.start as u32;
            prefix.first_terminal = (range.start + on_variables) as u32;
            prefix.end = range.end as u32;
        }
        let branches = grouped
            .items()
            .iter()
            .map(|&(symbol, next)| Branch { symbol: slot(symbol, 0) as u32, next });
        let symbols = variables + grammar.terminals().len();
        Self {
            prefixes,
            branches: branches.collect(),
            is_nullable,
            begins: Jagged::grouped(symbols, begins.iter().copied()),
            beginners: std::iter::repeat_with(OnceLock::new).take(symbols).collect(),
        }
    }

    pub(crate) fn variables(&self) -> usize {
        self.is_nullable.len()
    }

    pub(crate) fn goal(&self) -> PrefixId {
        self.prefixes.len() as PrefixId - 1
    }

    #[inline]
    pub(crate) fn variable_branches(&self, prefix: &Prefix) -> &[Branch] {
        &self.branches[prefix.first as usize..prefix.first_terminal as usize]
    }

    #[inline]
    fn terminal_branches(&self, prefix: &Prefix) -> &[Branch] {
        &self.branches[prefix.first_terminal as usize..prefix.end as usize]
    }

    /// The prefix that is `prefix` and then `symbol`, if that is a terminal.
    #[inline]
    pub(crate) fn after_terminal(&self, prefix: &Prefix, symbol: Symbol) -> Option<PrefixId> {
        let wanted = symbol.terminal()?.index() as u32;
        let branches = self.terminal_branches(prefix);
        if branches.len() <= 8 {
            return branches
                .iter()
                .find(|branch| branch.symbol == wanted)
                .map(|branch| branch.next);
        }
        let found = branches.binary_search_by_key(&wanted, |branch| branch.symbol).ok()?;
        Some(branches[found].next)
    }

    /// The variables that can begin with the symbol of one of `hops`. No other is worth trying.
    #[inline]
    pub(crate) fn viable<'a>(&'a self, hops: &[Hop], scratch: &'a mut BitSet) -> &'a BitSet {
        if let [hop] = hops {
            return self.beginners(hop.symbol);
        }
        scratch.clear();
        for hop in hops {
            scratch.union_with(self.beginners(hop.symbol));
        }
        scratch
    }

    #[inline]
    fn beginners(&self, symbol: Symbol) -> &BitSet {
        let slot = slot(symbol, self.variables());
        self.beginners[slot].get_or_init(|| {
            let mut found = BitSet::new(self.variables());
            if symbol.variable().is_some() {
                found.insert(slot);
            }
            let mut work = vec![slot];
            while let Some(slot) = work.pop() {
                let heads = self.begins[slot].iter().map(|&head| head as usize);
                work.extend(heads.filter(|&head| found.insert(head)));
            }
            found
        })
    }

    /// The terminals that can come next after any of `prefixes`, in the grammar's order.
    pub(crate) fn expected(&self, prefixes: impl Iterator<Item = PrefixId>) -> Vec<Terminal> {
        let mut seen = BitSet::new(self.prefixes.len());
        let mut work: Vec<PrefixId> = prefixes.filter(|&id| seen.insert(id as usize)).collect();
        let mut terminals = BitSet::new(self.beginners.len() - self.variables());
        while let Some(id) = work.pop() {
            let prefix = &self.prefixes[id as usize];
            for branch in self.terminal_branches(prefix) {
                terminals.insert(branch.symbol as usize);
            }
            for branch in self.variable_branches(prefix) {
                let past = self.is_nullable[branch.symbol as usize].then_some(branch.next);
                let next = std::iter::once(branch.symbol).chain(past);
                work.extend(next.filter(|&id| seen.insert(id as usize)));
            }
        }
        terminals.iter().map(Terminal::new).collect()
    }

    pub(crate) fn root(variable: Variable) -> PrefixId {
        variable.index() as PrefixId
    }
}

/// The index of a symbol in a table whose terminals begin at `terminals_at`.
#[inline]
fn slot(symbol: Symbol, terminals_at: usize) -> usize {
    match symbol {
        Symbol::Variable(variable) => variable.index(),
        Symbol::Terminal(terminal) => terminals_at + terminal.index(),
    }
}
