//! A plain grammar that can be edited, which the transformations pass along.

use rustc_hash::FxHashSet;

use crate::analysis::Facts;
use crate::grammar::{Builder, FreshNames, Grammar, Symbol, Variable};
use crate::support::{Budget, Components, GaveUp, IndexJagged, IndexVec};

pub(super) type Body = Vec<Symbol>;

/// The variables of the source keep their numbers, and new ones follow.
#[derive(Clone)]
pub(super) struct Draft<'a> {
    pub(super) source: &'a Grammar,
    pub(super) start: Variable,
    /// The further entry points, and the variables that the caller wants to keep.
    pub(super) kept: Vec<Variable>,
    /// Where the rules may grow to, counted as in [`Grammar::size`].
    pub(super) max_size: usize,
    entries: IndexVec<Variable, Entry>,
    names: FreshNames,
    size: usize,
}

#[derive(Clone)]
struct Entry {
    name: String,
    /// The written variable that this one is named after and listed behind.
    origin: Option<Variable>,
    bodies: Vec<Body>,
}

impl<'a> Draft<'a> {
    /// The largest result for a small grammar. A large one may grow tenfold.
    const MAX_SIZE: usize = 2_000_000;
    /// The steps that it takes to make or visit a rule, besides one for each symbol.
    pub(super) const RULE_STEPS: usize = 8;

    /// The variables of `source`, without their rules.
    pub(super) fn new(source: &'a Grammar, kept: &[Variable]) -> Self {
        let entries = source.variables().map(|variable| Entry {
            name: if source.is_helper(variable) { "" } else { source.name(variable) }.to_owned(),
            origin: Some(source.owner(variable)),
            bodies: Vec::new(),
        });
        let mut kept = [&source.entries()[1..], kept].concat();
        kept.sort_unstable();
        kept.dedup();
        Self {
            source,
            start: source.start(),
            kept,
            max_size: Self::MAX_SIZE.max(10 * source.size()),
            entries: entries.collect(),
            names: FreshNames::beside(source),
            size: 0,
        }
    }

    pub(super) fn variables(&self) -> impl ExactSizeIterator<Item = Variable> + Clone + use<> {
        self.entries.indices()
    }

    /// The start variable, then the other kept ones.
    pub(super) fn roots(&self) -> Vec<Variable> {
        let others = self.kept.iter().copied().filter(|&root| root != self.start);
        std::iter::once(self.start).chain(others).collect()
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }

    pub(super) fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Variable(variable) => &self.entries[variable].name,
            Symbol::Terminal(terminal) => self.source.name(terminal),
        }
    }

    pub(super) fn bodies(&self, head: Variable) -> &[Body] {
        &self.entries[head].bodies
    }

    /// Every body of every variable.
    pub(super) fn rules(&self) -> impl Iterator<Item = (Variable, &Body)> + Clone {
        self.variables().flat_map(|head| self.bodies(head).iter().map(move |body| (head, body)))
    }

    /// Leaves `head` without rules.
    pub(super) fn take(&mut self, head: Variable) -> Vec<Body> {
        let bodies = std::mem::take(&mut self.entries[head].bodies);
        self.size -= bodies.iter().map(|body| 1 + body.len()).sum::<usize>();
        bodies
    }

    /// Adds a rule in a step that cannot blow up.
    pub(super) fn push(&mut self, head: Variable, body: Body) {
        self.size += 1 + body.len();
        self.entries[head].bodies.push(body);
    }

    /// Adds a rule within the limits.
    pub(super) fn add(
        &mut self,
        head: Variable,
        body: Body,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        budget.spend(Self::RULE_STEPS + body.len())?;
        self.push(head, body);
        GaveUp::unless_within(self.size, self.max_size, "symbols")
    }

    /// Keeps the first of equal alternatives.
    pub(super) fn deduplicate(&mut self, head: Variable) {
        if self.bodies(head).len() > 1 {
            let mut seen = FxHashSet::default();
            for body in self.take(head).into_iter().filter(|body| seen.insert(body.clone())) {
                self.push(head, body);
            }
        }
    }

    /// A new variable that is listed behind `origin`, or else last.
    pub(super) fn new_variable(&mut self, origin: Option<Variable>, name: &[&str]) -> Variable {
        let origin = origin.and_then(|origin| self.entries[origin].origin);
        self.entries.push(Entry { name: self.names.fresh(name), origin, bodies: Vec::new() })
    }

    /// A new variable named after the written one that `parent` comes from, so names stay short.
    pub(super) fn new_part(&mut self, parent: Variable, role: &str) -> Variable {
        let origin = self.entries[parent].origin.unwrap_or(parent);
        let stem = self.name(origin).to_owned();
        self.new_variable(Some(parent), &[&stem, role])
    }

    /// Hands the rules and uses of `variables` to new variables, which are returned.
    pub(super) fn move_out(&mut self, variables: &[Variable], role: &str) -> Vec<Variable> {
        let mut replacement: IndexVec<Variable, Variable> = self.variables().collect();
        for &variable in variables {
            let inner = self.new_part(variable, role);
            self.entries[inner].bodies = std::mem::take(&mut self.entries[variable].bodies);
            replacement[variable] = inner;
        }
        self.replace_uses(&replacement);
        variables.iter().map(|&variable| replacement[variable]).collect()
    }

    /// Puts `replacement[A]` for each `A` in a body.
    pub(super) fn replace_uses(&mut self, replacement: &IndexVec<Variable, Variable>) {
        for symbol in self.entries.iter_mut().flat_map(|entry| entry.bodies.iter_mut().flatten()) {
            if let Symbol::Variable(variable) = symbol {
                *variable = replacement[*variable];
            }
        }
    }

    /// Whether each variable occurs in a body.
    pub(super) fn used(&self) -> IndexVec<Variable, bool> {
        let mut is_used = IndexVec::filled(self.entries.len(), false);
        for variable in
            self.rules().flat_map(|(_, body)| body).filter_map(|symbol| symbol.variable())
        {
            is_used[variable] = true;
        }
        is_used
    }

    /// The components of the graph from each head to the variables in `part` of its bodies.
    pub(super) fn components(&self, part: impl Fn(&[Symbol]) -> &[Symbol]) -> Components<Variable> {
        let mut successors = IndexJagged::default();
        for head in self.variables() {
            let symbols = self.bodies(head).iter().flat_map(|body| part(body));
            successors.push_row(symbols.filter_map(|symbol| symbol.variable()));
        }
        Components::new(&successors)
    }

    /// The facts, with the kept variables as entry points.
    pub(super) fn facts(&self) -> Facts {
        let mut builder = Builder::with_terminals_of(self.source);
        for variable in self.variables() {
            // The helpers of the source have no names here, so each is named by its number.
            builder.variable(&variable.index().to_string());
        }
        for (head, body) in self.rules() {
            builder.rule(head, body.iter().copied());
        }
        let grammar = builder.finish(self.start, &self.kept);
        Facts::new(&grammar)
    }

    /// Drops the useless rules and the repeated ones.
    pub(super) fn trim(&mut self) {
        let facts = self.facts();
        for head in self.variables() {
            for body in self.take(head) {
                if facts.is_useful(head) && body.iter().all(|&symbol| facts.is_productive(symbol)) {
                    self.push(head, body);
                }
            }
            self.deduplicate(head);
        }
    }

    /// The grammar, with its variables in the order of the source's rules.
    pub(super) fn finish(self) -> Grammar {
        let source = self.source;
        let is_used = self.used();
        let has_rules = |variable: Variable| !self.bodies(variable).is_empty();
        let mut order: Vec<Variable> = self.variables().collect();
        order
            .retain(|&variable| variable == self.start || has_rules(variable) || is_used[variable]);
        // The sort is stable, so a new variable comes behind the one that it was made from.
        order.sort_by_key(|&variable| {
            let origin = self.entries[variable].origin;
            let first_rule = origin.and_then(|origin| source.rules_of(origin).first());
            (first_rule.map_or(usize::MAX, |rule| rule.index()), variable != self.start)
        });
        let mut builder = Builder::with_terminals_of(source);
        let mut renamed = IndexVec::filled(self.entries.len(), Variable::new(0));
        for &variable in &order {
            renamed[variable] = builder.variable(self.name(variable));
        }
        for &head in &order {
            for body in self.bodies(head) {
                let symbols = body.iter().map(|&symbol| {
                    symbol.variable().map_or(symbol, |variable| renamed[variable].into())
                });
                builder.rule(renamed[head], symbols);
            }
        }
        let further = source.entries()[1..].iter().filter(|&&entry| has_rules(entry));
        let further: Vec<Variable> = further.map(|&entry| renamed[entry]).collect();
        builder.finish(renamed[self.start], &further)
    }
}
