//! The automata of the scanner against the scanner itself, on every short text.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;

use super::*;
use crate::analysis::Model;
use crate::analysis::overlap::shared_text;
use crate::automata::{Automaton, Transducer};
use crate::grammar::{Builder, Grammar, Terminal};
use crate::support::Budget;
use crate::syntax::TokenPattern;

const LITERALS: [&str; 8] = ["a", "b", "ab", "aa", "a b", "#", "#a", "é"];
const PATTERNS: [&str; 16] = [
    "a", "a+", "[ab]+", "ab?", "a+?", "[ab] ?", "[^#]+", "#.*", r"\s", r"a\b", r"\Bb", "^a", "b$",
    "(?m)^#", "a{0}", "[éa]",
];
const SKIPS: [&str; 9] = [" +", " ", "#.*", "#a*#", "aa", "#.*?b", "(?m)#.*$", r"\bb", "b*"];

const LOOKS: [&str; 5] = [r"\b", r"\B", "^a", ")^", "$"];

/// Each terminal with the offset at which it begins.
type Cut = Vec<(u32, Terminal)>;

#[derive(Debug)]
struct Setting {
    literals: Vec<&'static str>,
    /// The number of a token, and its pattern.
    patterns: Vec<(usize, &'static str)>,
    skips: Vec<&'static str>,
}

fn settings() -> impl Strategy<Value = Setting> {
    let patterns = prop::collection::vec((0..3usize, select(&PATTERNS[..])), 0..4);
    (subsequence(&LITERALS[..], 0..4), patterns, subsequence(&SKIPS[..], 0..3))
        .prop_map(|(literals, patterns, skips)| Setting { literals, patterns, skips })
}

impl Setting {
    fn build(&self) -> (Grammar, Scanner) {
        let (mut builder, mut lexicon) = (Builder::default(), Lexicon::default());
        for literal in &self.literals {
            builder.literal(literal);
        }
        for (number, source) in &self.patterns {
            let token = builder.token(&format!("T{number}"));
            lexicon.patterns.push((token, TokenPattern::new(source).unwrap()));
        }
        lexicon.skips.extend(self.skips.iter().map(|source| TokenPattern::new(source).unwrap()));
        let start = builder.variable("S");
        let grammar = builder.finish(start, &[]);
        let scanner = Scanner::new(&grammar, &lexicon);
        (grammar, scanner)
    }
}

fn texts(max_length: usize) -> Vec<String> {
    let (mut texts, mut next) = (vec![String::new()], 0);
    while texts[next].chars().count() < max_length {
        texts.extend(
            "ab #\né".chars().map(|last| format!("{}{last}", texts[next])).collect::<Vec<_>>(),
        );
        next += 1;
    }
    texts
}

fn scanned(scanner: &Scanner, text: &str, mode: ScanMode) -> Scanned {
    scanner.scan(&Sample::of_text(text), mode, &mut Budget::unlimited()).unwrap()
}

/// One for each path of the lattice, with repeats.
fn cuts_by_scanner(scanner: &Scanner, text: &str, mode: ScanMode) -> Vec<Cut> {
    let Scanned { lattice, offsets, .. } = scanned(scanner, text, mode);
    let (mut work, mut cuts) = (vec![(0, Cut::new())], Vec::new());
    while let Some((state, cut)) = work.pop() {
        for hop in &lattice.hops[state as usize] {
            let piece = (offsets[state as usize], hop.symbol.terminal().unwrap());
            work.push((hop.to, [&cut[..], &[piece]].concat()));
        }
        cuts.extend((state == lattice.end()).then_some(cut));
    }
    cuts.sort();
    cuts
}

fn cuts_by_transducer(transducer: &Transducer, letters: &Letters, text: &str) -> Vec<Cut> {
    let mut runs = BTreeSet::from([(0, 0, Cut::new())]);
    for (offset, character) in text.char_indices() {
        for (state, start, cut) in std::mem::take(&mut runs) {
            for &(stroke, to) in transducer.leaving(state) {
                if letters.members(stroke.letter).contains(character) {
                    let (start, mut cut) =
                        (if stroke.begins { offset as u32 } else { start }, cut.clone());
                    cut.extend(stroke.ends.map(|terminal| (start, terminal)));
                    runs.insert((to, start, cut));
                }
            }
        }
    }
    let ended = runs.into_iter().filter(|(state, ..)| transducer.is_final[*state as usize]);
    Vec::from_iter(BTreeSet::from_iter(ended.map(|(.., cut)| cut)))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_transducer_has_the_cuts_of_the_scanner(setting in settings(), mode in select(&ScanMode::ALL[..])) {
        let (grammar, scanner) = setting.build();
        let budget = &mut Budget::unlimited();
        let letters = scanner.letters(mode, Vec::new()).unwrap();
        let transducer = scanner.transducer(mode, &letters, budget).unwrap();
        let overlaps = scanner.overlaps(&grammar, mode, budget).unwrap();
        for text in texts(3) {
            let cuts = cuts_by_scanner(&scanner, &text, mode);
            prop_assert_eq!(&cuts, &cuts_by_transducer(&transducer, &letters, &text), "{:?}", text);
            prop_assert!(cuts.len() < 2 || overlaps.is_some(), "{:?}", text);
        }
        if let Some(overlaps) = overlaps {
            let model = Model::new(any_word(&grammar));
            let every_word = Automaton::every_word(&grammar);
            let start = model.grammar.start();
            let found = shared_text(&model, start, &overlaps, &every_word, budget);
            let sample = scanner.spell(&grammar, mode, &found.unwrap().unwrap().text).unwrap();
            prop_assert!(cuts_by_scanner(&scanner, sample.text(), mode).len() > 1, "{:?}", sample);
        }
    }

    #[test]
    fn a_token_is_shadowed_exactly_if_no_text_has_it(
        setting in settings(),
        mode in select(&ScanMode::ALL[..]),
    ) {
        let (_, scanner) = setting.build();
        // The last two stand for the characters that `texts` lacks.
        let texts = texts(3).into_iter().chain(["c", "\t"].map(String::from));
        let cuts = Vec::from_iter(texts.flat_map(|text| cuts_by_scanner(&scanner, &text, mode)));
        let words = Vec::from_iter(cuts.iter().map(|cut| Vec::from_iter(cut.iter().map(|piece| piece.1))));
        let mut sources = setting.patterns.iter().map(|(_, source)| source).chain(&setting.skips);
        // A pattern may need neighbours that no text has, and a skip may touch a letter.
        let is_exact = !sources.any(|source| LOOKS.iter().any(|look| source.contains(look)))
            && (mode != ScanMode::Tokens || setting.skips.iter().all(|skip| !skip.contains(['a', 'b'])));
        for (token, _) in &scanner.lexicon.patterns {
            let mut with_token = words.iter().filter(|word| word.contains(token));
            match scanner.shadows(mode).iter().find(|shadow| shadow.token == *token) {
                Some(Shadow { escapes, .. }) => {
                    let is_escape = |pair: &[Terminal]| escapes.contains(&[pair[0], pair[1]]);
                    prop_assert!(with_token.all(|word| word.windows(2).any(is_escape)));
                }
                None => prop_assert!(with_token.next().is_some() || !is_exact),
            }
        }
    }
}

/// `S → ε | S t` for each terminal.
fn any_word(grammar: &Grammar) -> Grammar {
    let mut builder = Builder::with_terminals_of(grammar);
    let start = builder.variable("S");
    builder.rule(start, []);
    for terminal in grammar.terminals() {
        builder.rule(start, [start.into(), terminal.into()]);
    }
    builder.finish(start, &[])
}
