//! An automaton for a variable whose recursions are each all to the left, or all to the right.
//!
//! This is Nederhof's construction. The automaton is made deterministic on demand.

use rustc_hash::FxHashMap;

use super::Refusal;
use super::table::Table;
use crate::grammar::{Symbol, Variable};
use crate::support::{Budget, Components, GaveUp, IndexJagged, IndexVec, index_type};

index_type!(struct Node);
index_type! {
    /// A set of nodes.
    pub(super) struct State
}

const MAX_STATES: usize = 100_000;

#[derive(Default)]
struct Edges {
    silent: Vec<Node>,
    reading: Vec<(char, Node)>,
}

pub(super) struct Recogniser {
    /// The first node is the start, and the second the end.
    nodes: IndexVec<Node, Edges>,
    states: IndexVec<State, Vec<Node>>,
    numbers: FxHashMap<Vec<Node>, State>,
    steps: FxHashMap<(State, char), State>,
}

impl Recogniser {
    pub(super) fn new(table: &Table, root: Variable, budget: &mut Budget) -> Result<Self, Refusal> {
        let mut writer = Writer::new(table, root, budget)?;
        let (start, end) = (writer.node(), writer.node());
        writer.pending.push((start, root, end));
        while let Some((from, variable, to)) = writer.pending.pop() {
            writer.variable(from, variable, to, budget)?;
            GaveUp::unless_within(writer.nodes.len(), MAX_STATES, "automaton states")?;
        }
        let (states, numbers, steps) = Default::default();
        let mut this = Self { nodes: writer.nodes, states, numbers, steps };
        this.state(vec![start], budget)?;
        Ok(this)
    }

    pub(super) fn start(&self) -> State {
        State::new(0)
    }

    pub(super) fn accepts(&self, state: State) -> bool {
        self.states[state].binary_search(&Node::new(1)).is_ok()
    }

    /// Whether no text leads on from `state`, nor ends in it.
    pub(super) fn is_dead(&self, state: State) -> bool {
        self.states[state].is_empty()
    }

    pub(super) fn after(
        &mut self,
        mut state: State,
        text: &str,
        budget: &mut Budget,
    ) -> Result<State, GaveUp> {
        for character in text.chars() {
            budget.spend(2)?;
            state = match self.steps.get(&(state, character)) {
                Some(&known) => known,
                None => {
                    let edges =
                        self.states[state].iter().flat_map(|&node| &self.nodes[node].reading);
                    budget.spend(edges.clone().count() / 4)?;
                    let targets = edges.filter(|edge| edge.0 == character).map(|edge| edge.1);
                    let next = self.state(targets.collect(), budget)?;
                    self.steps.insert((state, character), next);
                    next
                }
            };
        }
        Ok(state)
    }

    /// The state with `nodes` and all that they lead to in silence.
    fn state(&mut self, mut work: Vec<Node>, budget: &mut Budget) -> Result<State, GaveUp> {
        let mut reached = std::collections::BTreeSet::new();
        while let Some(node) = work.pop() {
            budget.spend(4)?;
            if reached.insert(node) {
                work.extend(&self.nodes[node].silent);
            }
        }
        GaveUp::unless_within(self.states.len(), MAX_STATES, "automaton states")?;
        let known = self.numbers.entry(Vec::from_iter(reached));
        Ok(*known.or_insert_with_key(|nodes| self.states.push(nodes.clone())))
    }
}

struct Writer<'a> {
    table: &'a Table<'a>,
    /// The variables that the root leads to, and the recursions among them, by their places here.
    reached: Vec<Variable>,
    places: FxHashMap<Variable, u32>,
    recursions: Components<u32>,
    nodes: IndexVec<Node, Edges>,
    /// The variables whose texts are yet to lead from one node to another.
    pending: Vec<(Node, Variable, Node)>,
}

impl<'a> Writer<'a> {
    fn new(table: &'a Table<'a>, root: Variable, budget: &mut Budget) -> Result<Self, GaveUp> {
        let (mut reached, mut places) = (vec![root], FxHashMap::from_iter([(root, 0)]));
        let mut uses = IndexJagged::default();
        while let Some(&head) = reached.get(uses.rows()) {
            budget.spend(4 + table.used_by(head).count())?;
            uses.push_row(table.used_by(head).map(|used| {
                *places.entry(used).or_insert_with(|| {
                    reached.push(used);
                    crate::support::narrow(reached.len() - 1)
                })
            }));
        }
        let recursions = Components::new(&uses);
        Ok(Self {
            table,
            reached,
            places,
            recursions,
            nodes: IndexVec::default(),
            pending: Vec::new(),
        })
    }

    fn node(&mut self) -> Node {
        self.nodes.push(Edges::default())
    }

    /// Each member of the recursion gets a node, so that its loops touch neither `from` nor `to`.
    fn variable(
        &mut self,
        from: Node,
        variable: Variable,
        to: Node,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        let table = self.table;
        let group = &self.recursions.members[self.recursions.of[self.places[&variable]]];
        let members = Vec::from_iter(group.iter().map(|&place| self.reached[place as usize]));
        let own: FxHashMap<Symbol, Node> =
            members.iter().map(|&member| (member.into(), self.node())).collect();
        let rules = members.iter().flat_map(|&head| {
            table.rules_of(head).iter().map(move |&rule| (head, table.body(rule)))
        });
        let is_outside =
            |symbols: &[Symbol]| symbols.iter().all(|symbol| !own.contains_key(symbol));
        let is_to_the_right = rules
            .clone()
            .all(|(_, body)| body.split_last().is_none_or(|(_, front)| is_outside(front)));
        let is_to_the_left = rules
            .clone()
            .all(|(_, body)| body.split_first().is_none_or(|(_, back)| is_outside(back)));
        let entry = own[&variable.into()];
        if is_to_the_right {
            self.nodes[from].silent.push(entry);
        } else if is_to_the_left {
            self.nodes[entry].silent.push(to);
        } else {
            return Err(Refusal::NotRegular(variable));
        }
        for (head, body) in rules {
            budget.spend(10 + 4 * body.len())?;
            let head = own[&head.into()];
            let end = if is_to_the_right { body.last() } else { body.first() };
            match (is_to_the_right, end.and_then(|end| own.get(end))) {
                (true, Some(&next)) => self.path(head, &body[..body.len() - 1], next)?,
                (true, None) => self.path(head, body, to)?,
                (false, Some(&earlier)) => self.path(earlier, &body[1..], head)?,
                (false, None) => self.path(from, body, head)?,
            }
        }
        Ok(())
    }

    fn path(&mut self, mut from: Node, symbols: &[Symbol], to: Node) -> Result<(), Refusal> {
        // A range has a rule for each character, and needs no node for each.
        if let [Symbol::Terminal(only)] = *symbols
            && let Ok(character) = self.table.text(only).map_err(Refusal::Token)?.parse()
        {
            self.nodes[from].reading.push((character, to));
            return Ok(());
        }
        for &symbol in symbols {
            match symbol {
                Symbol::Variable(variable) => {
                    let next = self.node();
                    self.pending.push((from, variable, next));
                    from = next;
                }
                Symbol::Terminal(terminal) => {
                    for character in self.table.text(terminal).map_err(Refusal::Token)?.chars() {
                        let next = self.node();
                        self.nodes[from].reading.push((character, next));
                        from = next;
                    }
                }
            }
        }
        self.nodes[from].silent.push(to);
        Ok(())
    }
}
