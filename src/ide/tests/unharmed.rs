//! No edit that prestar offers changes the language by accident, however awkward the terminals.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::actions::{applied, check, offered};
use super::*;
use crate::document::trial::Trial;
use crate::ide::actions::{Effect, Rewrite};
use crate::support::Budget;
use crate::syntax::Reading;
use crate::syntax::print::quote;
use crate::syntax::scan::Sample;
use crate::syntax::{Code, Edit};
use crate::testing::{Expression, for_seeds, texts};

#[test]
fn an_edit_that_would_be_misread_puts_the_file_in_quotes() {
    check(
        "Inline",
        "decl -> $0kind id ;\nkind -> int | char\n",
        "decl -> (\"int\" | \"char\") \"id\" \";\"\n",
    );
    check("Inline", "S -> a/$0A\nA -> /b\n", "S -> \"a\" \"/\" \"/\" \"b\"\n");
    check(
        "Extract",
        "e -> $0lambda$0 x e | x\n",
        "e -> part \"x\" e | \"x\"\npart -> \"lambda\"\n",
    );
}

#[test]
fn a_fix_leaves_the_other_rules_as_they_were() {
    check("Remove this", "S -> 'a' | $0B*\nB -> B 'b'", "S -> 'a' | ε\nB -> B 'b'");
    check("Create a rule", "S -> a $0Eps b\n", "S -> a Eps b\nEps -> x\n");
    check("Remove unit", "$0S -> A NUM\nA -> B\nB -> 'b'\n", "S -> A NUM\nA -> 'b'\n");
}

#[test]
fn an_edit_keeps_the_texts_of_classes_counts_and_exceptions() {
    check("Inline", "S -> $0A - 'x'\nA -> [a-z] [a-z]?\n", "S -> ([a-z] [a-z]?) - 'x'\n");
    check("Inline", "S -> $0A{2}\nA -> [a-z] - 'x'\n", "S -> ([a-z] - 'x'){2}\n");
    check(
        "Remove left recursion",
        "$0S -> S [0-9] | H\nH -> '#' [a-f]{2}\n",
        "S -> H S_tail\nS_tail -> [0-9] S_tail | ε\nH -> '#' [a-f]{2}\n",
    );
    for_seeds(60, |rng| {
        let expression = Expression::draw(rng, 2, false);
        let snapshot = Snapshot::new(expression.file("%scan exact"));
        let selections = snapshot.outline.mentions().iter().map(|mention| mention.span);
        let mut tried = BTreeSet::new();
        for action in selections.flat_map(|selection| offered(&snapshot, selection)) {
            let fixed = action.fixes.as_ref().map(|diagnostic| diagnostic.code);
            let is_edit = !matches!(action.effect, Effect::Verdict { .. });
            if !is_edit
                || !keeps_the_language(&action.effect, fixed, &action.title)
                || !tried.insert(action.title.clone())
            {
                continue;
            }
            let Ok(after) = applied(&snapshot, &action) else { continue };
            for text in texts("abc", 3) {
                let (sample, start) = (Sample::of_text(&text), after.grammar().start());
                let trial = Trial::run(&after, start, &sample, &mut Budget::unlimited()).unwrap();
                assert_eq!(
                    trial.rejection.is_none(),
                    expression.trees(&text) > 0,
                    "{text:?}, {}: {}",
                    action.title,
                    after.text()
                );
            }
        }
    });
}

const HEADS: [&str; 3] = ["S", "A", "B"];
const LETTERS: [&str; 9] = ["a", ";", "/", "#", "\\", "*", "1", "'", "-"];
const WORDS: [&str; 6] = ["lambda", "eps", "NUM", "id", "=", "<"];

/// Three rules in one of the notations.
fn grammar() -> impl Strategy<Value = String> {
    let symbol = prop_oneof![2 => 0..HEADS.len(), 3 => HEADS.len()..HEADS.len() + LETTERS.len() + WORDS.len()];
    let rule = prop::collection::vec(prop::collection::vec(symbol, 0..4), 1..3);
    (0..3, prop::array::uniform3(rule)).prop_map(|(notation, rules)| {
        let symbols = [&HEADS[..], &LETTERS, &WORDS].concat();
        let spell = |&index: &usize| match notation {
            0 => symbols[index % (HEADS.len() + LETTERS.len())].to_owned(),
            2 if index >= HEADS.len() && symbols[index] != "NUM" => quote(symbols[index]),
            _ => symbols[index].to_owned(),
        };
        let body = |body: &Vec<usize>| match body.is_empty() {
            true => "ε".to_owned(),
            false => {
                Vec::from_iter(body.iter().map(spell)).join(if notation == 0 { "" } else { " " })
            }
        };
        let line = |(head, rule): (&str, &Vec<_>)| {
            format!("{head} -> {}\n", Vec::from_iter(rule.iter().map(body)).join(" | "))
        };
        HEADS.into_iter().zip(&rules).map(line).collect()
    })
}

fn keeps_the_language(effect: &Effect, fixed: Option<Code>, title: &str) -> bool {
    match effect {
        Effect::Rewrite(Rewrite::Requote(reading)) => *reading == Reading::Literal,
        Effect::Rewrite(_) => true,
        _ => {
            fixed.is_none()
                || fixed == Some(Code::ImplicitToken)
                || title.starts_with("Silence")
                || title.ends_with("an entry point")
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(11),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn each_offered_edit_keeps_the_language(text in grammar()) {
        let snapshot = Snapshot::new(text);
        prop_assume!(snapshot.outline.fatal_problem().is_none());
        let (before, mentions) = (language(&snapshot), snapshot.outline.mentions());
        let singles = mentions.iter().map(|mention| mention.span);
        let pairs = mentions.windows(2).map(|pair| pair[0].span.to(pair[1].span));
        let mut tried = BTreeSet::new();
        for action in singles.chain(pairs).flat_map(|selection| offered(&snapshot, selection)) {
            let identity = match &action.effect {
                Effect::Rewrite(rewrite) => format!("{rewrite:?}"),
                Effect::Edits(edits) => Edit::apply(snapshot.text(), edits),
                Effect::Verdict { .. } => continue,
            };
            let fixed = action.fixes.as_ref().map(|diagnostic| diagnostic.code);
            if !keeps_the_language(&action.effect, fixed, &action.title) || !tried.insert(identity) {
                continue;
            }
            match applied(&snapshot, &action) {
                Ok(after) => prop_assert_eq!(&language(&after), &before, "{}: {}", action.title, after.text()),
                // Quotes can hold any result, so these are the only reasons to refuse.
                Err(cause) => prop_assert!(before.is_empty() || cause.contains("more than"), "{}: {cause}", action.title),
            }
        }
    }
}
