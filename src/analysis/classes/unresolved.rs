//! The conflicts that a parser generator is left with, each with an input that reaches it.

use rustc_hash::FxHashMap;

use super::conflict::{Choice, Conflict, MAX_INPUT, spell_input};
use super::lalr::Clash;
use super::lr0::State;
use super::parser_grammar::ParserGrammar;
use super::resolved::{Resolved, Unresolved};
use super::sets;
use crate::analysis::{Model, Witness};
use crate::engine::LrTable;
use crate::grammar::{Builder, Rule, Symbol, Terminal};
use crate::support::{Budget, GaveUp, ShortestPaths, Target, indices};

/// The most groups of each kind that are kept, and the most rivals of one.
const MAX_GROUPS: usize = 100;
const MAX_RIVALS: usize = 8;

pub(crate) struct ParserConflicts {
    pub(crate) count: Unresolved,
    pub(crate) groups: Vec<ConflictGroup>,
}

/// The conflicts of one kind in which one rule can end.
pub(crate) struct ConflictGroup {
    /// The one after the shortest input.
    pub(crate) first: Conflict,
    /// The other rules that take part.
    pub(crate) rivals: Vec<Rule>,
}

impl ParserConflicts {
    /// An input has the terminal `shunned` only if no other is found.
    pub(crate) fn new(
        model: &Model,
        shunned: Option<Terminal>,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        budget.spend(20 * model.grammar.size())?;
        let rules = ParserGrammar::new(model, model.grammar.start());
        let mut resolved = Resolved::new(&rules, budget)?;
        let count = resolved.count(budget)?;
        if count == Unresolved::default() {
            return Ok(Self { count, groups: Vec::new() });
        }
        let clashes = grouped_clashes(&rules, &mut resolved, budget)?;
        let inputs = Inputs::new(&rules, &resolved, shunned, budget)?;
        let groups = clashes.into_iter().map(|(clash, rivals)| {
            let both = clash.rules();
            let first = Conflict {
                choice: clash.choice(&rules.model.grammar),
                rules: both.map(|rule| rules.written_rule(rule)),
                at_action: both.map(|rule| rules.is_action(rule)),
                lookahead: sets::terminal_of(&rules.model.grammar, clash.lookahead),
                is_on_any_lookahead: false,
                is_between_equals: clash.is_between_equals(&rules.model.grammar),
                input: inputs.reaching(&clash, budget)?,
            };
            Ok(ConflictGroup { first, rivals })
        });
        Ok(Self { count, groups: groups.collect::<Result<_, GaveUp>>()? })
    }
}

/// The first clash for each kind and written rule that ends, with the rivals of that rule.
fn grouped_clashes(
    rules: &ParserGrammar,
    resolved: &mut Resolved,
    budget: &mut Budget,
) -> Result<Vec<(Clash, Vec<Rule>)>, GaveUp> {
    let grammar = &rules.model.grammar;
    let mut groups: Vec<(Clash, Vec<Rule>)> = Vec::new();
    // For shift/reduce and for reduce/reduce, the place of each rule's group.
    let mut places: [FxHashMap<Rule, usize>; 2] = Default::default();
    let mut add = |clash: Clash| {
        let places = &mut places[usize::from(clash.choice(grammar) == Choice::ReduceReduce)];
        let ended = rules.written_rule(clash.ended);
        let rival = clash.other.map(|item| rules.written_rule(item.rule));
        if !places.contains_key(&ended) && places.len() < MAX_GROUPS {
            places.insert(ended, groups.len());
            groups.push((clash, Vec::new()));
        }
        if let (Some(&place), Some(rival)) = (places.get(&ended), rival) {
            let rivals = &mut groups[place].1;
            if rival != ended && rivals.len() < MAX_RIVALS && !rivals.contains(&rival) {
                rivals.push(rival);
            }
        }
        true
    };
    resolved.report_clashes(grammar.entries().len(), &mut add, budget)?;
    Ok(groups)
}

/// Finds inputs for clashes, and tries them on the parser.
struct Inputs<'a> {
    model: &'a Model,
    resolved: &'a Resolved<'a>,
    table: LrTable,
    shunned: Option<Terminal>,
    /// The rules without the shunned terminal.
    clean: Model,
    /// The best stack that the shifts which are left lead to each state with.
    stacks: ShortestPaths<State, Symbol>,
}

impl<'a> Inputs<'a> {
    fn new(
        rules: &'a ParserGrammar,
        resolved: &'a Resolved,
        shunned: Option<Terminal>,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let (model, grammar) = (&rules.model, &rules.model.grammar);
        let is_shunned = |symbol: Symbol| shunned.map(Symbol::from) == Some(symbol);
        let mut builder = Builder::with_terminals_of(grammar);
        builder.copy_variables(grammar);
        for rule in grammar.rules() {
            if !grammar.body(rule).iter().copied().any(is_shunned) {
                builder.rule(grammar.head(rule), grammar.body(rule).iter().copied());
            }
        }
        let clean = Model::new(builder.finish(grammar.start(), &[]));
        let leaving = |state, edges: &mut Vec<_>| {
            edges.extend(resolved.moves(state).map(|(symbol, target)| {
                let length = clean.facts.shortest_length(symbol).filter(|_| !is_shunned(symbol));
                (Target::Vertex(target), length.unwrap_or(MAX_INPUT as u64), symbol)
            }));
        };
        let stacks = ShortestPaths::new(indices(grammar.entries().len()), leaving, budget)?;
        Ok(Self { model, resolved, table: resolved.table(rules), shunned, clean, stacks })
    }

    fn reaching(&self, clash: &Clash, budget: &mut Budget) -> Result<Witness, GaveUp> {
        // After this stack both actions lead on by the rules, but precedence may bar the way to it.
        let telling = self.resolved.lalr.stack_at(clash, budget)?;
        let mut open = Vec::from_iter(self.stacks.back_from(Target::Vertex(clash.state)));
        open.reverse();
        let mut candidates = Vec::new();
        for stack in [&telling, &open] {
            candidates.extend(self.clean.facts.shortest_word(
                &self.clean.grammar,
                stack,
                MAX_INPUT,
            ));
        }
        candidates.extend([&telling, &open].map(|stack| spell_input(self.model, stack)));
        let has_shunned =
            |input: &Witness| input.terminals.iter().any(|&t| Some(t) == self.shunned);
        candidates.sort_by_key(has_shunned);
        for input in candidates {
            if self.table.reaches(clash.state, &input.terminals, clash.lookahead, budget)? {
                return Ok(input);
            }
        }
        Ok(spell_input(self.model, &open))
    }
}
