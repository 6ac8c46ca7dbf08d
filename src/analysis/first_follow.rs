//! FIRST and FOLLOW, as reachability in one graph of linear size.
//!
//! Both speak of words: FIRST counts only productive rules, and FOLLOW only those that an entry
//! point can use. An edge says that one set includes another.

use super::Model;
use crate::grammar::{Symbol, Terminal, Variable, leading_symbols};
use crate::support::{
    Budget, Component, Components, GaveUp, IndexJagged, IndexVec, closure, index_type,
};

index_type! {
    /// In order: each terminal, the end of the input, each FIRST set, each FOLLOW set, and what can
    /// come from each nullable place in a body. The first two kinds are the *members* of sets.
    struct Vertex
}

/// The sorted members of every set. The vertices of a component share theirs.
struct Table {
    component_of: IndexVec<Vertex, Component>,
    sets: IndexJagged<Component, Vertex>,
}

pub(crate) struct FirstFollow {
    graph: IndexJagged<Vertex, Vertex>,
    terminals: usize,
    variables: usize,
    /// Once [`Self::tabulate`] has made it.
    table: Option<Table>,
}

impl FirstFollow {
    const MAX_ENTRIES: usize = 50_000_000;

    /// Each set then costs one walk of the graph.
    pub(crate) fn new(Model { grammar, facts, .. }: &Model) -> Self {
        let (terminals, variables) = (grammar.terminals().len(), grammar.variables().len());
        let mut this = Self { graph: IndexJagged::default(), terminals, variables, table: None };
        let mut vertices = terminals + 1 + 2 * variables;
        let entries = grammar.entries().iter().filter(|&&entry| facts.is_useful(entry));
        let mut edges =
            Vec::from_iter(entries.map(|&entry| (this.follow_vertex(entry), this.end())));
        for rule in grammar.rules().filter(|&rule| facts.is_productive_rule(rule)) {
            let (head, body) = (grammar.head(rule), grammar.body(rule));
            for &leader in leading_symbols(body, |symbol| facts.is_nullable(symbol)) {
                edges.push((this.first_vertex(head.into()), this.first_vertex(leader)));
            }
            if !facts.is_useful(head) {
                continue;
            }
            // From right to left, `rest` stands for all that can come after the symbol.
            let mut rest = this.follow_vertex(head);
            for &symbol in body.iter().rev() {
                if let Symbol::Variable(variable) = symbol {
                    edges.push((this.follow_vertex(variable), rest));
                }
                if facts.is_nullable(symbol) {
                    // A vertex of its own keeps a long run of nullable symbols linear.
                    let either = Vertex::new(vertices);
                    vertices += 1;
                    edges.extend([(either, this.first_vertex(symbol)), (either, rest)]);
                    rest = either;
                } else {
                    rest = this.first_vertex(symbol);
                }
            }
        }
        this.graph = IndexJagged::grouped(vertices, edges.iter().copied());
        this
    }

    /// Makes every set at once, so that each then costs only its size.
    pub(crate) fn tabulate(mut self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let components = Components::new(&self.graph);
        // Lists rather than bits, since a grammar with very many terminals has few in most sets.
        let mut sets: IndexJagged<Component, Vertex> = IndexJagged::default();
        // The last set that took in each member, which saves clearing marks between sets.
        let mut held_by = IndexVec::filled(self.terminals + 1, usize::MAX);
        let mut set = Vec::new();
        components.propagate(&self.graph, |own, reached| {
            let current = sets.rows();
            set.extend(own.iter().filter(|&&vertex| vertex <= self.end()));
            for &other in reached {
                let members = &sets[components.of[other]];
                budget.spend(1 + members.len() / 4)?;
                let is_new = |&&member: &&Vertex| {
                    std::mem::replace(&mut held_by[member], current) != current
                };
                set.extend(members.iter().filter(is_new));
            }
            set.sort_unstable();
            sets.push_row(set.drain(..));
            GaveUp::unless_within(sets.items().len(), Self::MAX_ENTRIES, "FIRST and FOLLOW entries")
        })?;
        self.table = Some(Table { component_of: components.of, sets });
        Ok(self)
    }

    /// The terminals that a word of `variable` can begin with.
    pub(crate) fn first(&self, variable: Variable) -> Vec<Terminal> {
        self.set(self.first_vertex(variable.into())).into_iter().flatten().collect()
    }

    /// The terminals that can come right after `variable`. `None` is the end of the input.
    pub(crate) fn follow(&self, variable: Variable) -> Vec<Option<Terminal>> {
        self.set(self.follow_vertex(variable))
    }

    fn set(&self, vertex: Vertex) -> Vec<Option<Terminal>> {
        let terminal =
            |member: Vertex| (member != self.end()).then(|| Terminal::new(member.index()));
        if let Some(Table { component_of, sets }) = &self.table {
            return sets[component_of[vertex]].iter().copied().map(terminal).collect();
        }
        let reached = closure(self.graph.rows(), [vertex], |from| self.graph[from].iter().copied());
        reached.iter().take_while(|&member| member <= self.end()).map(terminal).collect()
    }

    /// The end of the input, which is the last member.
    fn end(&self) -> Vertex {
        Vertex::new(self.terminals)
    }

    fn first_vertex(&self, symbol: Symbol) -> Vertex {
        Vertex::new(match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Variable(variable) => self.terminals + 1 + variable.index(),
        })
    }

    fn follow_vertex(&self, variable: Variable) -> Vertex {
        Vertex::new(self.terminals + 1 + self.variables + variable.index())
    }
}
