//! What the unit tests share: small grammars, seeded random ones, and naive oracles.

mod characters;
mod ebnf;
mod expressions;
mod mutation;
mod oracle;
mod properties;
mod pushdown;
mod shrink;

pub(crate) use characters::{Expression, texts};
pub(crate) use ebnf::random_ebnf_grammar;
pub(crate) use expressions::{ebnf, random_ebnf};
pub(crate) use mutation::mutated;
pub(crate) use oracle::{count_trees, naive_saturation, replay, words_up_to};
pub(crate) use properties::{cases_or, for_all, for_seeds, runner};
pub(crate) use pushdown::random_pushdown;

use fastrand::Rng;

use crate::automata::Automaton;
use crate::grammar::{Builder, Grammar, Symbol, Terminal, Variable};

/// Reads `"S -> aSb | ; T -> x"`: one character a symbol, and capitals are variables.
pub(crate) fn letters(text: &str) -> Grammar {
    let mut builder = Builder::default();
    for rule in text.split(';') {
        let (head, bodies) = rule.split_once("->").expect("a rule has an arrow");
        let head = builder.variable(head.trim());
        for body in bodies.split('|') {
            let symbols = body.chars().filter(|letter| *letter != ' ').map(|letter| match letter {
                'A'..='Z' => Symbol::from(builder.variable(&letter.to_string())),
                _ => builder.literal(&letter.to_string()).into(),
            });
            let symbols: Vec<Symbol> = symbols.collect();
            builder.rule(head, symbols);
        }
    }
    builder.finish(Variable::new(0), &[])
}

/// The rules on one line, as in `S -> a S b | ε; T -> x`.
pub(crate) fn written(grammar: &Grammar) -> String {
    let body = |&rule| match grammar.body(rule) {
        [] => "ε".to_owned(),
        body => Vec::from_iter(body.iter().map(|&symbol| grammar.name(symbol))).join(" "),
    };
    let heads = grammar.variables().filter(|&head| !grammar.rules_of(head).is_empty());
    let rules = heads.map(|head| {
        let bodies = Vec::from_iter(grammar.rules_of(head).iter().map(body));
        format!("{} -> {}", grammar.name(head), bodies.join(" | "))
    });
    Vec::from_iter(rules).join("; ")
}

/// The terminals of `grammar` that the characters of `text` name.
pub(crate) fn spell(grammar: &Grammar, text: &str) -> Vec<Terminal> {
    let find = |letter: char| {
        grammar.terminals().find(|&terminal| grammar.name(terminal) == letter.to_string())
    };
    text.chars().map(|letter| find(letter).expect("a terminal of the grammar")).collect()
}

/// Up to five variables over `a`, `b` and `c`, with ε-rules, cycles and useless parts.
pub(crate) fn random_grammar(rng: &mut Rng) -> Grammar {
    let mut builder = Builder::default();
    let terminals = ["a", "b", "c"].map(|name| builder.literal(name));
    let terminals = &terminals[..rng.usize(1..=3)];
    let names = &["S", "A", "B", "C", "D"][..rng.usize(1..=5)];
    let variables: Vec<Variable> = names.iter().map(|name| builder.variable(name)).collect();
    for &head in &variables {
        for _ in 0..[0, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4][rng.usize(..12)] {
            let length = [0, 1, 1, 1, 2, 2, 2, 3, 3, 4][rng.usize(..10)];
            let body = (0..length).map(|_| match rng.bool() {
                true => Symbol::from(variables[rng.usize(..variables.len())]),
                false => terminals[rng.usize(..terminals.len())].into(),
            });
            builder.rule(head, body);
        }
    }
    builder.finish(variables[0], &[])
}

/// Mostly a terminal, now and then a variable.
pub(crate) fn random_symbol(rng: &mut Rng, grammar: &Grammar) -> Symbol {
    match rng.usize(..8) {
        0 => Variable::new(rng.usize(..grammar.variables().len())).into(),
        _ => Terminal::new(rng.usize(..grammar.terminals().len())).into(),
    }
}

pub(crate) fn random_automaton(rng: &mut Rng, grammar: &Grammar) -> Automaton {
    let states = rng.u32(1..=6);
    let mut automaton = Automaton::new(states as usize);
    automaton.is_final.fill_with(|| rng.bool());
    for _ in 0..rng.u32(..=3 * states) {
        automaton.add(rng.u32(..states), random_symbol(rng, grammar), rng.u32(..states));
    }
    automaton
}

/// Every word over the terminals of `grammar` up to a length, shortest first.
pub(crate) fn all_words(grammar: &Grammar, max_length: usize) -> Vec<Vec<Terminal>> {
    let mut words = vec![Vec::new()];
    let mut next = 0;
    while let Some(word) = words.get(next).filter(|word| word.len() < max_length).cloned() {
        words.extend(grammar.terminals().map(|terminal| [&word[..], &[terminal]].concat()));
        next += 1;
    }
    words
}

/// A file in the format that `extension` names.
pub(crate) fn open_as(extension: &str, text: String) -> crate::document::Snapshot {
    crate::document::Snapshot::open(
        crate::formats::FileFormat::of_extension(extension).unwrap(),
        text,
    )
}
