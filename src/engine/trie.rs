//! The rules of each variable with their common prefixes merged, for the lattice schedules.
//!
//! This is the binarised grammar again, in which `A → X Y` and `A → X Z` share the prefix `X`.
//! Equal alternatives merge too, so they make one tree, not two. Built in `O(p log p)`.

use std::sync::OnceLock;

use crate::automata::Hop;
use crate::grammar::{Grammar, Rule, Symbol, Terminal, Variable, leading_symbols};
use crate::support::{BitSet, Idx, IndexJagged, IndexVec, Jagged, closure, index_type, narrow};

index_type! {
    /// A prefix of one or more bodies. The empty prefixes come first, one for each variable.
    pub(crate) struct PrefixId
}

index_type! {
    /// What a transition of a lattice schedule has read: a prefix, or after those a variable.
    pub(super) struct Label
}

impl From<PrefixId> for Label {
    #[inline]
    fn from(prefix: PrefixId) -> Self {
        Self(prefix.0)
    }
}

/// What a [`Label`] stands for.
pub(super) enum Read<'a> {
    Prefix(&'a Prefix),
    Variable(Variable),
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Prefix {
    /// The first rule whose whole body this is, with its head.
    pub(crate) completes: Option<(Variable, Rule)>,
    /// Its branches are `first..end`: those on variables, then from `first_terminal` the others.
    first: u32,
    first_terminal: u32,
    end: u32,
}

impl Prefix {
    /// [`Self::completes`], if no other body extends this one.
    #[inline]
    pub(crate) fn only_completes(&self) -> Option<(Variable, Rule)> {
        if self.first == self.end { self.completes } else { None }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Branch {
    /// A bare number, since the place of the branch tells its kind. A [`Symbol`] would make the
    /// most read table half as large again, and add a test to each read.
    symbol: u32,
    pub(crate) next: PrefixId,
}

impl Branch {
    /// For one of [`Trie::variable_branches`].
    #[inline]
    pub(crate) fn variable(&self) -> Variable {
        Variable::new(self.symbol.index())
    }

    #[inline]
    fn terminal(&self) -> Terminal {
        Terminal::new(self.symbol.index())
    }
}

pub(crate) struct Trie {
    pub(crate) prefixes: IndexVec<PrefixId, Prefix>,
    branches: Vec<Branch>,
    pub(crate) is_nullable: IndexVec<Variable, bool>,
    /// For each variable and then each terminal, the heads of the rules that it can begin.
    begins: Jagged<Variable>,
    /// The closure of `begins`, made for a symbol when a sample first has it.
    beginners: Vec<OnceLock<BitSet<Variable>>>,
}

impl Trie {
    pub(crate) fn new(
        grammar: &Grammar,
        is_nullable: IndexVec<Variable, bool>,
        keeps: impl Fn(Rule) -> bool,
    ) -> Self {
        let variables = grammar.variables().len();
        let vanishes = |symbol: Symbol| symbol.variable().is_some_and(|inner| is_nullable[inner]);
        let mut prefixes = IndexVec::filled(variables, Prefix::default());
        let mut branches: Vec<(PrefixId, (Symbol, PrefixId))> = Vec::new();
        let mut begins = Vec::new();
        // `path` has the prefixes of the previous body, by length.
        let (mut rules, mut path) = (Vec::new(), Vec::new());
        for head in grammar.variables() {
            rules.clear();
            rules.extend(grammar.rules_of(head).iter().copied().filter(|&rule| keeps(rule)));
            // A body then shares the most with the one before it, and branches come out sorted.
            // The sort is stable, so the first of equal alternatives stands for them all.
            rules.sort_by_key(|&rule| grammar.body(rule));
            path.clear();
            path.push(Self::root(head));
            let mut previous: &[Symbol] = &[];
            for &rule in &rules {
                let body = grammar.body(rule);
                let shared = body.iter().zip(previous).take_while(|(new, old)| new == old).count();
                path.truncate(shared + 1);
                for &symbol in &body[shared..] {
                    let longer = prefixes.push(Prefix::default());
                    branches.push((path[path.len() - 1], (symbol, longer)));
                    path.push(longer);
                }
                prefixes[path[body.len()]].completes.get_or_insert((head, rule));
                let new_leaders = leading_symbols(body, vanishes).iter().skip(shared);
                begins.extend(new_leaders.map(|&symbol| (slot(symbol, variables), head)));
                previous = body;
            }
        }
        // The last prefix is the goal: what follows the start variable.
        prefixes.push(Prefix::default());
        let grouped = IndexJagged::grouped(prefixes.len(), branches.iter().copied());
        for (id, prefix) in grouped.indices().zip(prefixes.iter_mut()) {
            let range = grouped.range(id);
            let on_variables =
                grouped[id].partition_point(|(symbol, _)| symbol.variable().is_some());
            prefix.first = narrow(range.start);
            prefix.first_terminal = narrow(range.start + on_variables);
            prefix.end = narrow(range.end);
        }
        let branch = |&(symbol, next)| Branch { symbol: narrow(slot(symbol, 0)), next };
        let symbols = variables + grammar.terminals().len();
        Self {
            prefixes,
            branches: grouped.items().iter().map(branch).collect(),
            is_nullable,
            begins: Jagged::grouped(symbols, begins.iter().copied()),
            beginners: std::iter::repeat_with(OnceLock::new).take(symbols).collect(),
        }
    }

    pub(crate) fn variables(&self) -> usize {
        self.is_nullable.len()
    }

    /// The empty prefix of the bodies of `variable`.
    #[inline]
    pub(crate) fn root(variable: Variable) -> PrefixId {
        PrefixId::new(variable.index())
    }

    pub(crate) fn goal(&self) -> PrefixId {
        PrefixId::new(self.prefixes.len() - 1)
    }

    pub(super) fn labels(&self) -> usize {
        self.prefixes.len() + self.variables()
    }

    #[inline]
    pub(super) fn label_of(&self, variable: Variable) -> Label {
        Label::new(self.prefixes.len() + variable.index())
    }

    #[inline]
    pub(super) fn read(&self, label: Label) -> Read<'_> {
        match self.prefixes.get(label.index()) {
            Some(prefix) => Read::Prefix(prefix),
            None => Read::Variable(Variable::new(label.index() - self.prefixes.len())),
        }
    }

    /// `None` for the label of a variable.
    pub(super) fn prefix_of(&self, label: Label) -> Option<PrefixId> {
        (label.index() < self.prefixes.len()).then_some(PrefixId(label.0))
    }

    #[inline]
    pub(crate) fn variable_branches(&self, prefix: &Prefix) -> &[Branch] {
        &self.branches[prefix.first.index()..prefix.first_terminal.index()]
    }

    #[inline]
    fn terminal_branches(&self, prefix: &Prefix) -> &[Branch] {
        &self.branches[prefix.first_terminal.index()..prefix.end.index()]
    }

    /// The prefix that is `prefix` and then `symbol`, if that is a terminal.
    #[inline]
    pub(crate) fn after_terminal(&self, prefix: &Prefix, symbol: Symbol) -> Option<PrefixId> {
        let wanted = symbol.terminal()?;
        let branches = self.terminal_branches(prefix);
        // Most prefixes have so few branches that a scan is faster than a binary search.
        if branches.len() <= 8 {
            return Some(branches.iter().find(|branch| branch.terminal() == wanted)?.next);
        }
        let found = branches.binary_search_by_key(&wanted, Branch::terminal).ok()?;
        Some(branches[found].next)
    }

    /// The variables that can begin with the symbol of one of `hops`. No other is worth trying.
    #[inline]
    pub(crate) fn viable<'a>(
        &'a self,
        hops: &[Hop],
        scratch: &'a mut BitSet<Variable>,
    ) -> &'a BitSet<Variable> {
        // Nearly every state has one hop, and then no set is copied.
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
    fn beginners(&self, symbol: Symbol) -> &BitSet<Variable> {
        let variables = self.variables();
        self.beginners[slot(symbol, variables)].get_or_init(|| {
            let heads = |symbol| self.begins[slot(symbol, variables)].iter().copied();
            // In a sentential form, a variable can stand for itself.
            let roots = heads(symbol).chain(symbol.variable());
            closure(variables, roots, |variable| heads(variable.into()))
        })
    }

    /// The terminals that can come next after any of `prefixes`, in the grammar's order.
    pub(crate) fn expected(&self, prefixes: impl Iterator<Item = PrefixId>) -> Vec<Terminal> {
        // The schedules left out what the next hop did not suit, so all is predicted again.
        let reached = closure(self.prefixes.len(), prefixes, |id| {
            self.variable_branches(&self.prefixes[id]).iter().flat_map(|branch| {
                let past = self.is_nullable[branch.variable()].then_some(branch.next);
                std::iter::once(Self::root(branch.variable())).chain(past)
            })
        });
        let mut terminals = BitSet::new(self.beginners.len() - self.variables());
        for id in reached.iter() {
            for branch in self.terminal_branches(&self.prefixes[id]) {
                terminals.insert(branch.terminal());
            }
        }
        terminals.iter().collect()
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
