//! Times recognition by the library and by one peer, on the same words.
//!
//! Standard input is `{"peer": "gearley" | "matrix", "rules": [[head, symbol...]], "words": [[...]]}`.
//! A symbol that is no head is a terminal. Neither side's preparation of the grammar is timed.

use std::collections::{HashMap, HashSet};
use std::time::Instant;

use gearley::forest::NullForest;
use gearley::recognizer::Recognizer;
use prestar::{Grammar, Symbol};
use serde_json::{Value, json};

const RUNS: usize = 7;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut job: Value = serde_json::from_str(&std::io::read_to_string(std::io::stdin())?)?;
    let rules: Vec<Vec<String>> = serde_json::from_value(job["rules"].take())?;
    let words: Vec<Vec<String>> = serde_json::from_value(job["words"].take())?;
    let heads: HashSet<&String> = rules.iter().map(|rule| &rule[0]).collect();
    let symbol =
        |name| if heads.contains(name) { Symbol::variable(name) } else { Symbol::terminal(name) };
    let grammar = Grammar::from_rules(
        &rules[0][0],
        rules.iter().map(|rule| (&rule[0], rule[1..].iter().map(symbol))),
    );
    let ours = || {
        words
            .iter()
            .map(|word| grammar.test_terminals(word).is_ok_and(|it| it.is_accepted()))
            .collect()
    };
    let result = if job["peer"] == "gearley" {
        with_gearley(&rules, &words, ours)
    } else {
        race(ours, || words.iter().map(|it| bit_matrix(it.len())).collect())
    };
    println!("{result}");
    Ok(())
}

/// The median time of each. They take turns, so that both meet the same noise.
fn race(ours: impl Fn() -> Vec<bool>, peer: impl Fn() -> Vec<bool>) -> Value {
    let (mut seconds, mut answers) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
    for _ in 0..RUNS {
        for (side, work) in [&ours as &dyn Fn() -> Vec<bool>, &peer].into_iter().enumerate() {
            let started = Instant::now();
            answers[side] = work();
            seconds[side].push(started.elapsed().as_secs_f64());
        }
    }
    seconds.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    json!({"ours": seconds[0][RUNS / 2], "peer": seconds[1][RUNS / 2], "answers": answers})
}

fn with_gearley(
    rules: &[Vec<String>],
    words: &[Vec<String>],
    ours: impl Fn() -> Vec<bool>,
) -> Value {
    let (mut external, mut symbols) = (cfg::earley::Grammar::new(), HashMap::new());
    for rule in rules {
        let numbered: Vec<cfg::Symbol> = rule
            .iter()
            .map(|name| *symbols.entry(name).or_insert_with(|| external.sym()))
            .collect();
        external.rule(numbered[0]).rhs(&numbered[1..]);
    }
    external.set_start(symbols[&rules[0][0]]);
    let prepared = gearley::grammar::InternalGrammar::from_grammar(&external);
    // gearley gets its terminals as numbers, while the library's time includes looking up names.
    let words: Vec<Option<Vec<cfg::Symbol>>> =
        words.iter().map(|word| word.iter().map(|it| symbols.get(it).copied()).collect()).collect();
    let recognises = |word: &Vec<cfg::Symbol>| {
        let mut recognizer = Recognizer::new(&prepared, NullForest);
        let step = |&terminal: &cfg::Symbol| {
            recognizer.begin_earleme();
            recognizer.scan(terminal, ());
            recognizer.end_earleme()
        };
        word.iter().all(step) && recognizer.is_finished()
    };
    race(ours, || words.iter().map(|word| word.as_ref().is_some_and(recognises)).collect())
}

/// `S → S S | a` on `length` times `a`, and nothing else: row `j` has the starts of the spans that end at `j`.
fn bit_matrix(length: usize) -> bool {
    let width = length / 64 + 1;
    let mut rows = vec![0u64; (length + 1) * width];
    for end in 1..=length {
        let (earlier, row) = rows.split_at_mut(end * width);
        row[(end - 1) / 64] |= 1 << ((end - 1) % 64);
        for middle in (1..end).rev() {
            if row[middle / 64] >> (middle % 64) & 1 == 1 {
                let left = &earlier[middle * width..][..middle / 64 + 1];
                row.iter_mut().zip(left).for_each(|(word, left)| *word |= left);
            }
        }
    }
    rows[length * width] & 1 == 1
}
