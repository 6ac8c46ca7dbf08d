//! A grammar over characters with the texts of another, as much like it as can be.
//!
//! Mostly the texts of a terminal do not depend on the terminal before it. Then the rules stay, and
//! each terminal gets a rule for its texts. Else, as where a keyword needs a blank before a name, the
//! rules are multiplied with the states of the scanner.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Model;
use super::classes::Lookaheads;
use super::texts::text_grammar;
use crate::automata::{Graph, Letter, Matcher, State, Stretch, Texts, Writer};
use crate::grammar::{
    Builder, Characters, Construct, Derived, FreshNames, Grammar, Symbol, Terminal, Variable,
};
use crate::support::{Budget, GaveUp, Idx, narrow};

/// `letters` are the members of each letter of `texts`.
pub(crate) fn spelt_out(
    model: &Model,
    texts: &Texts,
    letters: &[Characters],
    budget: &mut Budget,
) -> Result<Grammar, GaveUp> {
    let mut builder = Builder::default();
    letters.iter().for_each(|members| _ = builder.part(members.clone()));
    let mut spellings = Spellings {
        texts,
        writer: Writer::new(texts),
        letters: letters.len(),
        known: FxHashMap::default(),
    };
    if spellings.are_the_same_everywhere(model, budget)? {
        return with_a_rule_for_each_terminal(&model.grammar, &mut spellings, builder, budget);
    }
    let names = Vec::from_iter(letters.iter().map(|members| members.example().to_string()));
    let product = text_grammar(model, texts, &names, budget)?;
    // Its helpers stand at many places, as only derived variables may.
    for variable in product.variables() {
        match product.is_named(variable) {
            true => builder.variable(product.name(variable)),
            false => builder.derived(Derived::Part, product.owner(variable)),
        };
    }
    product
        .rules()
        .for_each(|rule| _ = builder.rule(product.head(rule), product.body(rule).iter().copied()));
    Ok(builder.finish(product.start(), &[]))
}

/// The texts of each terminal, with what is skipped before it. `None` is the end of the text.
struct Spellings<'a> {
    texts: &'a Texts,
    writer: Writer<'a>,
    letters: usize,
    /// By the state of the words before it.
    known: FxHashMap<(State, Option<Terminal>), Matcher>,
}

impl Spellings<'_> {
    /// Whether each terminal has, wherever the rules let it stand, the texts that it has at the start.
    fn are_the_same_everywhere(
        &mut self,
        model: &Model,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        let (grammar, lookaheads) = (&model.grammar, Lookaheads::new(model, budget)?);
        let mut follows = vec![lookaheads.empty_set(); grammar.terminals().len()];
        let mut first = lookaheads.empty_set();
        for rule in grammar.rules().filter(|&rule| model.facts.is_useful(grammar.head(rule))) {
            for (place, symbol) in grammar.body(rule).iter().enumerate() {
                let Some(terminal) = symbol.terminal() else { continue };
                budget.spend(4 * lookaheads.union_steps())?;
                if lookaheads.first_of(grammar.body(rule)[place + 1..].iter().copied(), &mut first)
                {
                    first.union_with(lookaheads.follow(grammar.head(rule)));
                }
                follows[terminal.index()].union_with(&first);
            }
        }
        let mut next_in = vec![lookaheads.empty_set(); self.texts.places.len()];
        for edge in &self.texts.words.edges {
            edge.symbol
                .terminal()
                .into_iter()
                .for_each(|last| next_in[edge.to.index()].union_with(&follows[last.index()]));
        }
        for (state, next) in (0..).zip(&next_in) {
            for terminal in next.iter().map(|next| grammar.terminals().nth(next.index())) {
                self.find(state, terminal, budget)?;
                self.find(0, terminal, budget)?;
                if self.known[&(state, terminal)] != self.known[&(0, terminal)] {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn find(
        &mut self,
        from: State,
        terminal: Option<Terminal>,
        budget: &mut Budget,
    ) -> Result<&Matcher, GaveUp> {
        if !self.known.contains_key(&(from, terminal)) {
            let matcher = self.determinise(from, terminal, budget)?;
            self.known.insert((from, terminal), matcher);
        }
        Ok(&self.known[&(from, terminal)])
    }

    fn determinise(
        &mut self,
        from: State,
        terminal: Option<Terminal>,
        budget: &mut Budget,
    ) -> Result<Matcher, GaveUp> {
        budget.spend(self.texts.words.edges.len())?;
        let stretches = match terminal {
            Some(terminal) => {
                let edges = self
                    .texts
                    .words
                    .edges
                    .iter()
                    .filter(|edge| (edge.from, edge.symbol) == (from, terminal.into()));
                edges.map(|edge| Stretch::Terminal(terminal, edge.to)).collect()
            }
            None => vec![Stretch::End],
        };
        // The states of the scanner; `None` once the terminal has ended.
        let start = vec![Some(self.texts.places[from.index()])];
        let (whole, _) =
            Graph::explore([start], budget, |states: &Vec<Option<State>>, edges, budget| {
                budget.spend(4 * self.letters)?;
                let mut after = vec![Vec::new(); self.letters];
                for &state in states.iter().flatten() {
                    for &stretch in &stretches {
                        for (stroke, to) in self.writer.steps(state, stretch, budget)? {
                            after[stroke.letter.0.index()]
                                .push(stroke.ends.is_none().then_some(to));
                        }
                    }
                }
                for (letter, mut next) in after.into_iter().enumerate() {
                    next.sort_unstable();
                    next.dedup();
                    edges.push((Letter(narrow(letter)), next));
                }
                let may_stop =
                    |state| terminal.is_none() && self.writer.may_stop(state, Stretch::End);
                Ok(states.iter().any(|state| state.is_none_or(may_stop)))
            })?;
        Matcher::new(whole, budget)
    }
}

/// `builder` has a terminal for each letter, and no variable yet.
fn with_a_rule_for_each_terminal(
    grammar: &Grammar,
    spellings: &mut Spellings,
    mut builder: Builder,
    budget: &mut Budget,
) -> Result<Grammar, GaveUp> {
    builder.copy_variables(grammar);
    let mut names = FreshNames::default();
    grammar.named_variables().for_each(|variable| _ = names.reserve(grammar.name(variable)));
    let root = builder.variable(&names.fresh(&["root"]));
    let mut stand_ins = Vec::new();
    for terminal in grammar.terminals().map(Some).chain([None]) {
        let name = terminal.map_or("end", |terminal| {
            if grammar.atom(terminal).is_some() { "class" } else { grammar.name(terminal) }
        });
        let head = builder.variable(&names.fresh(&[name]));
        let automaton = spellings.find(0, terminal, budget)?.graph();
        RuleWriter {
            builder: &mut builder,
            automaton,
            head,
            choices: FxHashMap::default(),
            pending: Vec::new(),
        }
        .write(budget)?;
        stand_ins.push(Symbol::from(head));
    }
    for rule in grammar.rules() {
        let stand_in = |&symbol: &Symbol| {
            symbol.terminal().map_or(symbol, |terminal| stand_ins[terminal.index()])
        };
        builder.rule(grammar.head(rule), grammar.body(rule).iter().map(stand_in));
    }
    builder.rule(root, [grammar.start().into(), stand_ins[stand_ins.len() - 1]]);
    Ok(builder.finish(root, &[]))
}

/// Writes an automaton as rules: a loop is a repetition, and only a choice needs a variable.
struct RuleWriter<'a> {
    builder: &'a mut Builder,
    automaton: &'a Graph<Letter>,
    head: Variable,
    /// The variable for the ways out of a state.
    choices: FxHashMap<State, Variable>,
    pending: Vec<State>,
}

impl RuleWriter<'_> {
    fn write(&mut self, budget: &mut Budget) -> Result<(), GaveUp> {
        let body = self.rest(0, budget)?;
        self.builder.rule(self.head, body);
        while let Some(state) = self.pending.pop() {
            let choice = self.choices[&state];
            for (to, letters) in self.ways(state).into_iter().filter(|&(to, _)| to != state) {
                let body = [vec![self.class(&letters)], self.rest(to, budget)?].concat();
                self.builder.rule(choice, body);
            }
            if self.automaton.accepts_at(state) {
                self.builder.rule(choice, []);
            }
        }
        Ok(())
    }

    /// The letters to each next state.
    fn ways(&self, state: State) -> BTreeMap<State, Vec<Letter>> {
        let mut ways: BTreeMap<_, Vec<_>> = BTreeMap::new();
        self.automaton
            .leaving(state)
            .iter()
            .for_each(|&(letter, to)| ways.entry(to).or_default().push(letter));
        ways
    }

    /// What derives the texts from `state` on. No state is dead, so a run without a choice ends.
    fn rest(&mut self, mut state: State, budget: &mut Budget) -> Result<Vec<Symbol>, GaveUp> {
        let mut symbols = Vec::new();
        loop {
            budget.spend(40 + 10 * self.automaton.leaving(state).len())?;
            let mut ways = self.ways(state);
            if let Some(letters) = ways.remove(&state) {
                let (each, star) =
                    (self.class(&letters), self.builder.helper(Construct::Star, self.head));
                self.builder.rule(star, []);
                self.builder.rule(star, [star.into(), each]);
                symbols.push(star.into());
            }
            match (ways.first_key_value(), ways.len(), self.automaton.accepts_at(state)) {
                (None, _, true) => return Ok(symbols),
                (Some((&to, letters)), 1, false) => {
                    symbols.push(self.class(letters));
                    state = to;
                }
                _ => break,
            }
        }
        let choice = self.choices.entry(state).or_insert_with(|| {
            self.pending.push(state);
            self.builder.derived(Derived::Part, self.head)
        });
        symbols.push((*choice).into());
        Ok(symbols)
    }

    fn class(&mut self, letters: &[Letter]) -> Symbol {
        let class = self.builder.helper(Construct::Class, self.head);
        letters.iter().for_each(|letter| {
            _ = self.builder.rule(class, [Terminal::new(letter.0.index()).into()])
        });
        class.into()
    }
}
