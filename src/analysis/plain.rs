//! The useful part of a grammar, with EBNF spelt out so that it forces no early choice. Linear.
//!
//! A helper as it is must be reduced before the rest of its rule is read, so the two stars of
//! `"x"* "y" | "x"* "z"` would clash. Here each helper takes the rest of the rule with it:
//! `A → α X* β` becomes `A → α H`, `H → K | X H` and `K → β`. Nothing is reduced until the whole
//! alternative has been read, and each tree of the grammar still is exactly one tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Model;
use crate::grammar::{Builder, Construct, Grammar, Rule, Symbol, Variable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// From every entry point. Equal alternatives stay, as they clash in a parser generator.
    Conflicts,
    /// From the start variable. Equal alternatives merge, as they do when trees are counted.
    Trees,
}

/// Where a rule of the plain grammar comes from.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    /// Perhaps a rule of a helper.
    pub(crate) rule: Rule,
    /// The alternative of a named variable in which that rule stands.
    pub(crate) alternative: Rule,
}

/// Terminals and named variables keep their numbers.
pub(crate) struct Plain {
    pub(crate) model: Model,
    origins: Vec<Origin>,
}

impl Plain {
    pub(crate) fn new(model: &Model, purpose: Purpose) -> Self {
        let grammar = &model.grammar;
        let entries = match purpose {
            Purpose::Conflicts => grammar.entries(),
            Purpose::Trees => &grammar.entries()[..1],
        };
        let mut writer = Writer {
            grammar,
            is_kept: kept_rules(model, entries, purpose),
            builder: Builder::with_terminals_of(grammar),
            origins: Vec::new(),
            pending: Vec::new(),
        };
        writer.builder.copy_variables(grammar);
        for rule in grammar.rules().filter(|&rule| !grammar.is_helper(grammar.head(rule))) {
            let origin = Origin { rule, alternative: rule };
            writer.write(grammar.head(rule), grammar.body(rule), None, origin);
            while let Some(pending) = writer.pending.pop() {
                writer.expand(pending, rule);
            }
        }
        let grammar = writer.builder.finish(entries[0], &entries[1..]);
        Self { model: Model::new(grammar), origins: writer.origins }
    }

    pub(crate) fn origin(&self, rule: Rule) -> Origin {
        self.origins[rule.index()]
    }
}

/// The useful rules, where one terminal stands in for all that can take each other's place.
fn kept_rules(
    Model { grammar, facts, .. }: &Model,
    entries: &[Variable],
    purpose: Purpose,
) -> Vec<bool> {
    let reached =
        grammar.reached_from(entries.iter().copied(), |rule| facts.is_productive_rule(rule));
    let mut is_kept = vec![false; grammar.rules().len()];
    let mut written = FxHashSet::default();
    // The rules whose whole body a terminal is; `None` once it has been seen anywhere else.
    let mut uses = vec![Some(Vec::new()); grammar.terminals().len()];
    for head in grammar.variables().filter(|head| reached[head.index()]) {
        let may_merge = purpose == Purpose::Trees
            || matches!(grammar.construct(head), Some(Construct::Range | Construct::Class));
        for &rule in grammar.rules_of(head).iter().filter(|&&rule| facts.is_productive_rule(rule)) {
            let body = grammar.body(rule);
            // Precedence may tell a terminal from others that the rules treat alike.
            if let (Purpose::Trees, &[Symbol::Terminal(only)]) = (purpose, body)
                && (grammar.precedence().of_terminal(only).or(grammar.level(rule))).is_some()
            {
                uses[only.index()] = None;
            }
            if may_merge && !written.insert((head, body)) {
                continue;
            }
            is_kept[rule.index()] = true;
            for terminal in body.iter().filter_map(|symbol| symbol.terminal()) {
                match &mut uses[terminal.index()] {
                    Some(rules) if may_merge && body.len() == 1 => rules.push(rule),
                    rules => *rules = None,
                }
            }
        }
    }
    // Terminals that are whole bodies of the same heads, and nothing else, behave alike. Keeping
    // one of them spares the automaton a state for each letter of a large range.
    let mut stand_ins = FxHashMap::default();
    for rules in uses.iter().flatten() {
        let heads: Vec<Variable> = rules.iter().map(|&rule| grammar.head(rule)).collect();
        if *stand_ins.entry(heads).or_insert(rules) != rules {
            rules.iter().for_each(|rule| is_kept[rule.index()] = false);
        }
    }
    is_kept
}

/// `head` is to derive what `helper` does, and then `rest`.
struct Pending {
    helper: Variable,
    head: Variable,
    rest: Option<Symbol>,
}

struct Writer<'a> {
    grammar: &'a Grammar,
    is_kept: Vec<bool>,
    builder: Builder,
    origins: Vec<Origin>,
    pending: Vec<Pending>,
}

impl Writer<'_> {
    /// Adds `head → body rest`, cut at each helper.
    fn write(&mut self, head: Variable, body: &[Symbol], rest: Option<Symbol>, origin: Origin) {
        if !self.is_kept[origin.rule.index()] {
            return;
        }
        let mut reversed = Vec::from_iter(rest);
        for &symbol in body.iter().rev() {
            let Some(helper) =
                symbol.variable().filter(|&variable| self.grammar.is_helper(variable))
            else {
                reversed.push(symbol);
                continue;
            };
            // Each alternative of the helper gets the rest, so that must be one symbol to stay
            // linear.
            if reversed.len() > 1 {
                let tail = self.fresh(origin.alternative);
                self.add(tail, reversed.drain(..).rev(), origin);
                reversed.push(tail.into());
            }
            let head = self.fresh(origin.alternative);
            self.pending.push(Pending { helper, head, rest: reversed.pop() });
            reversed.push(head.into());
        }
        self.add(head, reversed.into_iter().rev(), origin);
    }

    fn expand(&mut self, Pending { helper, head, rest }: Pending, alternative: Rule) {
        let grammar = self.grammar;
        let origin = |rule| Origin { rule, alternative };
        match (grammar.construct(helper), grammar.rules_of(helper)) {
            (Some(Construct::Star), &[stop, repeat]) => {
                self.write(head, &[], rest, origin(stop));
                self.write(head, &grammar.body(repeat)[1..], Some(head.into()), origin(repeat));
            }
            (Some(Construct::Plus), &[once, repeat]) => {
                let after = self.fresh(alternative);
                self.write(head, grammar.body(once), Some(after.into()), origin(once));
                self.write(after, &[], rest, origin(once));
                self.write(after, &[], Some(head.into()), origin(repeat));
            }
            (_, rules) => {
                for &rule in rules {
                    self.write(head, grammar.body(rule), rest, origin(rule));
                }
            }
        }
    }

    fn fresh(&mut self, alternative: Rule) -> Variable {
        self.builder.helper(Construct::Group, self.grammar.head(alternative))
    }

    fn add(&mut self, head: Variable, body: impl Iterator<Item = Symbol>, origin: Origin) {
        self.builder.rule(head, body);
        self.origins.push(origin);
    }
}
