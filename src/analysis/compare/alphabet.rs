//! Two grammars over one alphabet.

use rustc_hash::FxHashMap;

use super::twins;
use super::verdict::{Argument, Proof, Term, Verdict};
use crate::grammar::{Builder, Grammar, Symbol, Terminal};

/// `grammar` with the terminals of `both`, so that equal words have equal numbers, and without twins.
pub(super) fn over_both_alphabets(grammar: &Grammar, both: [&Grammar; 2]) -> Grammar {
    let mut builder = Builder::default();
    for source in both {
        source.terminals().for_each(|terminal| _ = builder.literal(source.name(terminal)));
    }
    let terminals: Vec<_> =
        grammar.terminals().map(|terminal| builder.literal(grammar.name(terminal))).collect();
    builder.copy_variables(grammar);
    let firsts = twins::first_twins(grammar);
    for rule in grammar.rules().filter(|&rule| firsts[grammar.head(rule)] == grammar.head(rule)) {
        let body = grammar.body(rule).iter().map(|&symbol| match symbol {
            Symbol::Terminal(terminal) => terminals[terminal.index()].into(),
            Symbol::Variable(variable) => firsts[variable].into(),
        });
        builder.rule(grammar.head(rule), body);
    }
    builder.finish(firsts[grammar.start()], &[])
}

/// Gives the terminals of `verdict` the numbers that they have in one of `both`, in place of those of `shared`.
pub(super) fn renumber(verdict: &mut Verdict, shared: &Grammar, both: [&Grammar; 2]) {
    let renumber_for = |side: usize, terminals: Vec<&mut Terminal>| {
        let own = both[side];
        let by_name = FxHashMap::from_iter(own.terminals().map(|each| (own.name(each), each)));
        terminals.into_iter().for_each(|terminal| *terminal = by_name[shared.name(*terminal)]);
    };
    match verdict {
        Verdict::Different { word, only_in } => renumber_for(*only_in, word.iter_mut().collect()),
        Verdict::Equal(Proof::Inclusions(arguments)) => {
            for (inner, argument) in arguments.iter_mut().enumerate() {
                let Argument::Induction(lemmas) = argument else { continue };
                let terms = lemmas
                    .iter_mut()
                    .flat_map(|lemma| lemma.form.iter_mut().chain([&mut lemma.within]));
                renumber_for(1 - inner, terms.flat_map(terminals_of).collect());
            }
        }
        Verdict::Equal(Proof::Exhausted) | Verdict::Unknown(_) => {}
    }
}

fn terminals_of(term: &mut Term) -> Vec<&mut Terminal> {
    match term {
        Term::Terminal(terminal) => vec![terminal],
        Term::Part(terms) => terms.iter_mut().flat_map(terminals_of).collect(),
        Term::Inner(_) | Term::Outer(_) | Term::Optional(_) => Vec::new(),
    }
}
