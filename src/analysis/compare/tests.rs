//! Comparison against the sets of all short words.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::testing::*;

fn run(grammars: [&Grammar; 2], max_length: Option<usize>) -> Outcome {
    compare(
        grammars,
        Question { max_length, is_subset: false },
        &mut Budget::new(20_000_000),
        &mut |_| {},
    )
}

fn words(grammar: &Grammar, max_length: usize) -> BTreeSet<String> {
    let words = words_up_to(grammar, max_length).swap_remove(grammar.start().index());
    words.iter().map(|word| grammar.names(word).concat()).collect()
}

/// Some other grammar, or the same one with other names and now and then a rule less.
fn random_partner(rng: &mut Rng, grammar: &Grammar) -> Grammar {
    if rng.usize(..4) == 0 {
        return random_grammar(rng);
    }
    let mut builder = Builder::with_terminals_of(grammar);
    let suffix = if rng.bool() { "" } else { "'" };
    for variable in grammar.variables() {
        builder.variable(&format!("{}{suffix}", grammar.name(variable)));
    }
    for rule in grammar.rules().filter(|_| rng.usize(..6) > 0) {
        builder.rule(grammar.head(rule), grammar.body(rule).iter().copied());
    }
    builder.finish(grammar.start(), &[])
}

#[test]
fn a_bounded_comparison_finds_a_shortest_difference() {
    for_all(2000, random_grammar, |first, rng| {
        let grammars = [&first, &random_partner(rng, &first)];
        let sets = grammars.map(|grammar| words(grammar, 5));
        let expected = sets[0].symmetric_difference(&sets[1]).map(String::len).min();
        let outcome = run(grammars, Some(5));
        match outcome.verdict {
            Verdict::Different { word, only_in } => {
                let word = grammars[only_in].names(&word).concat();
                assert!(sets[only_in].contains(&word) && !sets[1 - only_in].contains(&word));
                assert_eq!(Some(word.len()), expected);
            }
            Verdict::Equal(_) => assert_eq!(words(grammars[0], 6), words(grammars[1], 6)),
            Verdict::Unknown(cause) => {
                assert_eq!((cause, expected, outcome.checked_length), (None, None, 5));
            }
        }
    });
}

#[test]
fn inclusion_is_sound_and_probes_find_what_it_leaves_open() {
    for_all(1000, random_grammar, |first, rng| {
        let grammars = [&first, &random_partner(rng, &first)];
        let [own, other] =
            grammars.map(|grammar| Model::new(over_both_alphabets(grammar, grammars)));
        let sets = grammars.map(|grammar| words(grammar, 4));
        let budget = &mut Budget::unlimited();
        let suspects = inclusion::underived_rules(&own, &other, budget).unwrap();
        let found = (!suspects.is_empty()).then(|| {
            let mut prober = Prober::new(&own, &other, suspects, 4, budget).unwrap();
            prober.run(300_000, budget).unwrap()
        });
        match found.flatten().map(|word| own.grammar.names(&word).concat()) {
            Some(word) => assert!(sets[0].contains(&word) && !sets[1].contains(&word)),
            None => assert!(sets[0].is_subset(&sets[1])),
        }
    });
}

#[test]
fn inclusion_in_a_grammar_without_self_embedding_is_decided_as_by_its_words() {
    let decided = std::cell::Cell::new(0);
    for_all(1500, random_grammar, |first, rng| {
        let grammars = [&first, &random_partner(rng, &first)];
        let [own, other] =
            grammars.map(|grammar| Model::new(over_both_alphabets(grammar, grammars)));
        let sets = grammars.map(|grammar| words(grammar, 5));
        let shortest = sets[0].difference(&sets[1]).map(String::len).min();
        match regular::inclusion(&own, &other, &mut Budget::unlimited()).unwrap() {
            Inclusion::Holds => assert_eq!(shortest, None),
            Inclusion::Fails(word) if word.len() > 5 => assert_eq!(shortest, None),
            Inclusion::Fails(word) => {
                let word = own.grammar.names(&word).concat();
                assert!(sets[0].contains(&word) && !sets[1].contains(&word));
                assert_eq!(Some(word.len()), shortest);
            }
            Inclusion::Open => return,
        }
        decided.set(decided.get() + 1);
    });
    assert!(decided.get() > 700, "{decided:?}");
}

#[test]
fn each_verdict_has_its_example() {
    let verdict = |first, second| run([&letters(first), &letters(second)], None).verdict;
    let same_rules = Verdict::Equal(Proof::SameRules);
    assert_eq!(verdict("S -> aTb | ; T -> Sc", "X -> | aYb; Y -> Xc"), same_rules);
    assert_eq!(verdict("S -> aSb | ", "S -> aaSbb | aSb | ab | "), same_rules);
    assert_eq!(verdict("S -> aA; A -> b | c", "S -> ac | ab"), Verdict::Equal(Proof::Exhausted));
    let unknown = Verdict::Unknown(Some(GaveUp::Steps(20_000_000)));
    assert_eq!(verdict("S -> aSbS | ", "S -> SaSb | "), unknown);
    let regular = Verdict::Equal(Proof::Regular);
    assert_eq!(verdict("S -> aS | bS | ", "S -> Sa | Sb | "), regular);
    assert_eq!(
        verdict("S -> XabX; X -> aX | bX | ", "S -> bS | aT; T -> aT | bU; U -> aU | bU | "),
        regular
    );
    assert_eq!(verdict("S -> ESEa | a; E -> EE | ", "S -> aS | a"), regular);
    let starred = ebnf(&["a(b|cA)*d?"]);
    assert_eq!(run([&starred, &starred], None).verdict, same_rules);
}

#[test]
fn a_difference_far_beyond_enumeration_is_found_from_its_rule() {
    let long = "c".repeat(60);
    let (with, without) = (format!("S -> aS | bS | x | {long}"), "T -> aT | bT | x");
    let grammars = [&letters(without), &letters(&with)];
    let Verdict::Different { word, only_in: 1 } = run(grammars, None).verdict else { panic!() };
    assert_eq!(grammars[1].names(&word).concat(), long);
}
