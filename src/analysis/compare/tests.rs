//! Comparison against the sets of all short words.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::brute_force::missing_word;
use super::regular::Inclusion;
use super::*;
use crate::analysis::Language;
use crate::analysis::transform::{Form, transform};
use crate::grammar::Builder;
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

/// Equal pairs of the kinds that courses set: a name, and two grammars as [`letters`] reads them.
fn textbook_pairs() -> Vec<(&'static str, [Grammar; 2])> {
    let lines =
        Vec::from_iter(include_str!("textbook_pairs.txt").lines().filter(|line| !line.is_empty()));
    lines.chunks(3).map(|pair| (pair[0], [letters(pair[1]), letters(pair[2])])).collect()
}

#[test]
fn textbook_pairs_are_proved_equal() {
    for (name, grammars) in textbook_pairs() {
        let outcome = compare(
            grammars.each_ref(),
            Question::default(),
            &mut Budget::new(200_000_000),
            &mut |_| {},
        );
        assert!(matches!(outcome.verdict, Verdict::Equal(_)), "{name}: {outcome:?}");
    }
}

fn transformed(grammar: &Grammar, form: Form) -> Grammar {
    transform(grammar, form, &[], &mut Budget::unlimited()).unwrap()
}

#[test]
fn a_grammar_is_proved_equal_to_each_of_its_transformations() {
    for_all(cases_or(20), random_grammar, |grammar, _| {
        for form in Form::ALL {
            let grammars = [&grammar, &transformed(&grammar, form)];
            let outcome =
                compare(grammars, Question::default(), &mut Budget::new(200_000_000), &mut |_| {});
            assert!(matches!(outcome.verdict, Verdict::Equal(_)), "{form:?}: {outcome:?}");
        }
    });
}

/// No search for a word comes before the provers here, so they see many pairs that differ.
#[test]
fn no_prover_calls_one_language_within_another_that_lacks_a_word_of_it() {
    let (pairs, cases) = (textbook_pairs(), cases_or(400));
    let counts = std::cell::RefCell::new(std::collections::BTreeMap::new());
    for_seeds(cases.into(), |rng| {
        let mut both = match rng.usize(..3) {
            0 => pairs[rng.usize(..pairs.len())].1.clone(),
            kind => {
                let draw = || {
                    Some(random_grammar(rng))
                        .filter(|each| Model::new(each.clone()).language() == Language::Infinite)
                };
                let grammar = std::iter::repeat_with(draw).flatten().next().unwrap();
                let form = if kind == 1 { Form::Bnf } else { Form::ALL[rng.usize(2..8)] };
                [transformed(&grammar, form), grammar]
            }
        };
        rng.shuffle(&mut both);
        let changed = rng.usize(..2);
        both[changed] = mutated(rng, &both[changed]);
        let grammars = both.each_ref();
        let models = grammars.map(|each| Model::new(over_both_alphabets(each, grammars)));
        let effort = Effort::of_round(0).unwrap();
        let finding =
            provers::try_all(Some(grammars), &models, 0, effort, &mut Budget::new(1_200_000));
        let shown = both.each_ref().map(written);
        let kind = match finding {
            Ok(Finding::Proved(argument)) => {
                assert_eq!(missing_word(grammars, rng), None, "{argument:?} for {shown:?}");
                format!("{argument:?}").chars().take_while(char::is_ascii_alphabetic).collect()
            }
            Ok(Finding::Refuted(word)) => {
                let has = models
                    .each_ref()
                    .map(|model| inclusion::has_word(model, &word, &mut Budget::unlimited()));
                assert_eq!(has, [Ok(true), Ok(false)], "{shown:?}");
                "Refuted".to_owned()
            }
            Ok(Finding::Nothing) | Err(_) => "Nothing".to_owned(),
        };
        *counts.borrow_mut().entry(kind).or_insert(0) += 1;
    });
    let counts = counts.into_inner();
    println!("{counts:?}");
    assert!(
        ["Regular", "OneLetter", "Induction"].iter().all(|&kind| counts[kind] > cases / 50),
        "{counts:?}"
    );
}

#[test]
fn each_verdict_has_its_example() {
    let verdict =
        |first: &str, second: &str| run([&letters(first), &letters(second)], None).verdict;
    let both = |argument: Argument| Verdict::Equal(Proof::Inclusions(vec![argument; 2]));
    let same_rules = both(Argument::SameRules);
    assert_eq!(verdict("S -> aTb | ; T -> Sc", "X -> | aYb; Y -> Xc"), same_rules);
    assert_eq!(verdict("S -> aSb | ", "S -> aaSbb | aSb | ab | "), same_rules);
    assert_eq!(verdict("S -> aA; A -> b | c", "S -> ac | ab"), Verdict::Equal(Proof::Exhausted));
    let regular = both(Argument::Regular);
    assert_eq!(verdict("S -> aS | bS | ", "S -> Sa | Sb | "), regular);
    assert_eq!(
        verdict("S -> XabX; X -> aX | bX | ", "S -> bS | aT; T -> aT | bU; U -> aU | bU | "),
        regular
    );
    assert_eq!(verdict("S -> ESEa | a; E -> EE | ", "S -> aS | a"), regular);
    let one_letter = Proof::Inclusions(vec![Argument::OneLetter, Argument::SameRules]);
    assert_eq!(verdict("S -> SSS | x", "S -> xSx | x"), Verdict::Equal(one_letter));
    let starred = ebnf(&["a(b|cA)*d?"]);
    assert_eq!(run([&starred, &starred], None).verdict, same_rules);
    // Both have the words that are not `w w`. That each word of odd length has a middle is beyond the provers.
    let marked = "A -> XAX | a; B -> XBX | b; X -> a | b";
    let unknown = Verdict::Unknown(Some(GaveUp::Steps(20_000_000)));
    let odd = format!("S -> AB | BA | O; O -> XXO | X; {marked}");
    assert_eq!(verdict(&format!("S -> AB | BA | A | B; {marked}"), &odd), unknown);
}

#[test]
fn a_language_over_one_letter_is_compared_by_its_automaton() {
    let (few, many) = ("x".repeat(23), "x".repeat(29));
    let grammars =
        [&letters(&format!("S -> SSS | {few} | {many}")), &letters(&format!("S -> SSS | {few}"))];
    let models = grammars.map(|each| Model::new(over_both_alphabets(each, grammars)));
    let found = one_letter::inclusion(&models[0], &models[1], &mut Budget::unlimited());
    assert!(matches!(found, Ok(Inclusion::Fails(word)) if word.len() == 29));
}

#[test]
fn a_difference_far_beyond_enumeration_is_found_from_its_rule() {
    let long = "c".repeat(60);
    let (with, without) = (format!("S -> aS | bS | x | {long}"), "T -> aT | bT | x");
    let grammars = [&letters(without), &letters(&with)];
    let Verdict::Different { word, only_in: 1 } = run(grammars, None).verdict else { panic!() };
    assert_eq!(grammars[1].names(&word).concat(), long);
}
