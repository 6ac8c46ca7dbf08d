//! Questions about texts, as questions about words. A scanner's transducer connects the two.

use rustc_hash::FxHashMap;

use super::Model;
use super::intersection::intersection;
use super::proof::{Counterexample, MAX_TERMINALS, shortest_within};
use crate::automata::{Automaton, Letter, State, Stretch, Stroke, Texts, Writer};
use crate::grammar::{Builder, Construct, Derived, Grammar, Symbol, Terminal, Variable};
use crate::support::{Budget, GaveUp, Idx};

/// A shortest text of a variable, among some.
pub(crate) struct ShortestText {
    /// Its word, whose `length` counts the letters of the text.
    pub(crate) found: Counterexample,
    /// `None` if it is too long to spell out.
    pub(crate) strokes: Option<Vec<Stroke>>,
}

/// A shortest of `texts` that has a cut which `start` derives. `None` means that there is none.
pub(crate) fn shortest_text(
    model: &Model,
    start: Variable,
    texts: &Texts,
    budget: &mut Budget,
) -> Result<Option<ShortestText>, GaveUp> {
    let nonempty = shortest_within(model, start, &texts.weighed(), budget)?;
    let blank = texts.empty_word_length().filter(|_| model.facts.is_nullable(start)).map(u64::from);
    let found = match (nonempty, blank) {
        (Some(found), None) => found,
        (Some(found), Some(blank)) if found.word.length < blank => found,
        (_, Some(length)) => {
            let Some(mut found) = shortest_within(model, start, &Automaton::empty_word(), budget)?
            else {
                return Ok(None);
            };
            found.word.length = length;
            found
        }
        (None, None) => return Ok(None),
    };
    let strokes = match found.word.length <= MAX_TERMINALS as u64 {
        true => Writer::new(texts).shortest(&found.word.terminals, budget)?,
        false => None,
    };
    Ok(Some(ShortestText { found, strokes }))
}

/// A grammar whose words are the texts of `model`. Its terminals are the letters, which go by `names`.
pub(crate) fn text_grammar(
    model: &Model,
    texts: &Texts,
    names: &[String],
    budget: &mut Budget,
) -> Result<Grammar, GaveUp> {
    let (mut over_stretches, automaton, stretches) = over_stretches(&model.grammar, texts);
    // With one state every sequence of stretches is a text, and the variables can keep their names.
    if texts.places.len() > 1 {
        over_stretches = intersection(&Model::new(over_stretches), &automaton, budget)?.grammar;
    }
    let mut builder = Builder::default();
    let letters = Vec::from_iter(names.iter().map(|name| builder.literal(name)));
    builder.copy_variables(&over_stretches);
    let start = over_stretches.start();
    let mut speller = Speller {
        writer: Writer::new(texts),
        builder,
        letters,
        start,
        parts: FxHashMap::default(),
        pending: Vec::new(),
    };
    let mut spelt = Vec::new();
    for &(from, stretch) in &stretches {
        spelt.push(speller.symbols(texts.places[from.index()], stretch, budget)?);
    }
    while let Some((state, stretch)) = speller.pending.pop() {
        speller.define(state, stretch, budget)?;
    }
    for rule in over_stretches.rules() {
        // A class then has one rule for each letter, however its file cuts it into atoms.
        if let [Symbol::Terminal(only)] = *over_stretches.body(rule) {
            let (from, stretch) = stretches[only.index()];
            let steps = speller.writer.steps(texts.places[from.index()], stretch, budget)?;
            if stretch != Stretch::End && steps.iter().all(|(stroke, _)| stroke.ends.is_some()) {
                for (stroke, _) in steps {
                    speller
                        .builder
                        .rule(over_stretches.head(rule), [speller.letter(stroke.letter)]);
                }
                continue;
            }
        }
        let body = over_stretches.body(rule).iter().flat_map(|symbol| match symbol {
            Symbol::Terminal(stretch) => &spelt[stretch.index()][..],
            Symbol::Variable(_) => std::slice::from_ref(symbol),
        });
        speller.builder.rule(over_stretches.head(rule), body.copied());
    }
    Ok(speller.builder.finish(start, &[]))
}

/// `grammar` with a terminal for each stretch of text between two states, the automaton of the
/// sequences in which those fit together, and what each terminal stands for.
fn over_stretches(grammar: &Grammar, texts: &Texts) -> (Grammar, Automaton, Vec<(State, Stretch)>) {
    let (mut builder, mut stretches) = (Builder::default(), Vec::new());
    builder.copy_variables(grammar);
    let end = State::new(texts.places.len());
    let mut automaton = Automaton::new(texts.places.len() + 1);
    automaton.is_final[end.index()] = true;
    let edges =
        texts.words.edges.iter().filter_map(|edge| {
            Some((edge.from, Stretch::Terminal(edge.symbol.terminal()?, edge.to)))
        });
    // The ways of each terminal, and last those of the end.
    let mut ways: Vec<Vec<Symbol>> = vec![Vec::new(); grammar.terminals().len() + 1];
    for (from, stretch) in edges.chain(texts.words.finals().map(|from| (from, Stretch::End))) {
        let terminal = builder.literal(&stretches.len().to_string()).into();
        let (index, to) = match stretch {
            Stretch::Terminal(written, to) => (written.index(), to),
            Stretch::End => (ways.len() - 1, end),
        };
        automaton.add(from, terminal, to);
        ways[index].push(terminal);
        stretches.push((from, stretch));
    }
    let stand_ins = Vec::from_iter(ways.into_iter().map(|ways| match ways[..] {
        [only] => only,
        _ => {
            let choice = builder.derived(Derived::Part, grammar.start());
            ways.into_iter().for_each(|way| _ = builder.rule(choice, [way]));
            choice.into()
        }
    }));
    for rule in grammar.rules() {
        let stand_in = |&symbol: &Symbol| {
            symbol.terminal().map_or(symbol, |terminal| stand_ins[terminal.index()])
        };
        builder.rule(grammar.head(rule), grammar.body(rule).iter().map(stand_in));
    }
    let root = builder.helper(Construct::Group, grammar.start());
    builder.rule(root, [grammar.start().into(), stand_ins[stand_ins.len() - 1]]);
    (builder.finish(root, &[]), automaton, stretches)
}

/// Writes rules for the letters of stretches.
struct Speller<'a> {
    writer: Writer<'a>,
    builder: Builder,
    letters: Vec<Terminal>,
    start: Variable,
    /// The variable for the rest of a stretch from a state of the transducer.
    parts: FxHashMap<(State, Stretch), Variable>,
    pending: Vec<(State, Stretch)>,
}

impl Speller<'_> {
    fn letter(&self, letter: Letter) -> Symbol {
        self.letters[letter.0 as usize].into()
    }

    /// Plain letters as long as there is no choice, so that `"ab"` and `"a" "b"` come out the same.
    fn symbols(
        &mut self,
        mut state: State,
        stretch: Stretch,
        budget: &mut Budget,
    ) -> Result<Vec<Symbol>, GaveUp> {
        let mut symbols = Vec::new();
        loop {
            let may_stop = self.writer.may_stop(state, stretch);
            match (&self.writer.steps(state, stretch, budget)?[..], may_stop) {
                ([], true) => return Ok(symbols),
                (&[(stroke, to)], false) => {
                    symbols.push(self.letter(stroke.letter));
                    if stroke.ends.is_some() {
                        return Ok(symbols);
                    }
                    state = to;
                }
                _ => break,
            }
        }
        let part = self.parts.entry((state, stretch)).or_insert_with(|| {
            self.pending.push((state, stretch));
            self.builder.derived(Derived::Part, self.start)
        });
        symbols.push((*part).into());
        Ok(symbols)
    }

    fn define(
        &mut self,
        state: State,
        stretch: Stretch,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let head = self.parts[&(state, stretch)];
        if self.writer.may_stop(state, stretch) {
            self.builder.rule(head, []);
        }
        for (stroke, to) in self.writer.steps(state, stretch, budget)? {
            budget.spend(40)?;
            let rest =
                if stroke.ends.is_some() { Vec::new() } else { self.symbols(to, stretch, budget)? };
            self.builder.rule(head, [self.letter(stroke.letter)].into_iter().chain(rest));
        }
        Ok(())
    }
}
