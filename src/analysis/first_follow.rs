//! FIRST and FOLLOW, as reachability in one graph of linear size.
//!
//! Both speak of words: FIRST counts only productive rules, and FOLLOW only those that an entry
//! point can use. The graph has a vertex for each FIRST set, FOLLOW set and terminal, for the end
//! of the input, and for each nullable place in a body.

use super::Model;
use crate::grammar::{Symbol, Terminal, Variable};
use crate::support::{BitSet, Budget, Components, GaveUp, Jagged, NONE};

pub(crate) struct FirstFollow {
    graph: Jagged<u32>,
    terminals: usize,
    variables: usize,
    /// The sets of every component of the graph, once [`Self::tabulate`] has made them.
    table: Option<(Vec<u32>, Jagged<u32>)>,
}

impl FirstFollow {
    const MAX_ENTRIES: usize = 50_000_000;

    /// Each set then costs one walk of the graph.
    pub(crate) fn new(Model { grammar, facts, .. }: &Model) -> Self {
        let (terminals, variables) = (grammar.terminals().len(), grammar.variables().len());
        let mut this = Self { graph: Jagged::default(), terminals, variables, table: None };
        let mut vertices = terminals + 1 + 2 * variables;
        let mut edges: Vec<(usize, usize)> = Vec::new();
        edges.extend(
            grammar
                .entries()
                .iter()
                .filter(|&&it| facts.is_useful(it))
                .map(|&it| (this.follow_vertex(it), terminals)),
        );
        for rule in grammar.rules().filter(|&rule| facts.is_productive_rule(rule)) {
            let (head, body) = (grammar.head(rule), grammar.body(rule));
            let leading = body.iter().take_while(|&&symbol| facts.is_nullable(symbol)).count() + 1;
            edges.extend(
                body.iter()
                    .take(leading)
                    .map(|&it| (this.first_vertex(head.into()), this.first_vertex(it))),
            );
            if !facts.is_useful(head) {
                continue;
            }
            let mut rest = this.follow_vertex(head);
            for &symbol in body.iter().rev() {
                edges
                    .extend(symbol.variable().map(|variable| (this.follow_vertex(variable), rest)));
                if facts.is_nullable(symbol) {
                    edges.extend([(vertices, this.first_vertex(symbol)), (vertices, rest)]);
                    rest = vertices;
                    vertices += 1;
                } else {
                    rest = this.first_vertex(symbol);
                }
            }
        }
        this.graph = Jagged::grouped(vertices, edges.iter().map(|&(from, to)| (from, to as u32)));
        this
    }

    /// Makes every set at once, so that each then costs only its size.
    pub(crate) fn tabulate(mut self, budget: &mut Budget) -> Result<Self, GaveUp> {
        let Components { of, members } = Components::new(&self.graph);
        let mut sets: Jagged<u32> = Jagged::default();
        let mut merged_into = vec![NONE; members.rows()];
        let mut held_by = vec![NONE; self.terminals + 1];
        let mut set = Vec::new();
        for component in 0..members.rows() as u32 {
            merged_into[component as usize] = component;
            for &vertex in &members[component as usize] {
                set.extend((vertex as usize <= self.terminals).then_some(vertex));
                for &next in &self.graph[vertex as usize] {
                    let other = of[next as usize] as usize;
                    if std::mem::replace(&mut merged_into[other], component) != component {
                        budget.spend(1 + sets[other].len() / 4)?;
                        let is_new = |&&it: &&u32| {
                            std::mem::replace(&mut held_by[it as usize], component) != component
                        };
                        set.extend(sets[other].iter().filter(is_new));
                    }
                }
            }
            set.sort_unstable();
            sets.push_row(set.drain(..));
            GaveUp::unless_within(
                sets.items().len(),
                Self::MAX_ENTRIES,
                "FIRST and FOLLOW entries",
            )?;
        }
        self.table = Some((of, sets));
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

    fn set(&self, vertex: usize) -> Vec<Option<Terminal>> {
        let member = |index: usize| (index < self.terminals).then(|| Terminal::new(index));
        if let Some((component_of, sets)) = &self.table {
            return sets[component_of[vertex] as usize]
                .iter()
                .map(|&it| member(it as usize))
                .collect();
        }
        let mut seen = BitSet::new(self.graph.rows());
        let mut work = vec![vertex];
        while let Some(vertex) = work.pop() {
            work.extend(
                self.graph[vertex].iter().map(|&it| it as usize).filter(|&it| seen.insert(it)),
            );
        }
        seen.iter().take_while(|&index| index <= self.terminals).map(member).collect()
    }

    fn first_vertex(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Variable(variable) => self.terminals + 1 + variable.index(),
        }
    }

    fn follow_vertex(&self, variable: Variable) -> usize {
        self.terminals + 1 + self.variables + variable.index()
    }
}
