//! The checker against wrong certificates, and the search against wrong guesses.

use super::certificate::{Argument, Certificate, Claim, ClaimId, Move};
use super::*;
use crate::analysis::compare::alphabet::over_both_alphabets;
use crate::analysis::compare::brute_force::missing_word;
use crate::grammar::{Grammar, Rule, Variable};
use crate::testing::*;

fn joint(grammars: [&Grammar; 2]) -> Joint {
    let [inner, outer] = grammars.map(|each| Model::new(over_both_alphabets(each, grammars)));
    Joint::new(&inner, &outer, PLAIN)
}

fn found(joint: &Joint, most_words: usize) -> Option<Certificate> {
    let budget = &mut Budget::new(300_000);
    let mut guesses = Guesses::new(joint, budget).ok()?;
    guesses.most_words = most_words;
    let mut search = Search::new(joint, goal(joint), Size { variables: 3, symbols: 4 });
    search.run(&mut guesses, budget).ok()?
}

#[test]
fn a_claim_may_not_rest_on_itself_for_the_same_word() {
    // `S ⊆ T` by `A ⊆ T`, and that by making an `S` of the `a` again.
    let joint = joint([&letters("S -> A; A -> a"), &letters("T -> b")]);
    let [target, start, inner] = [0, 1, 2].map(Variable::new);
    let claim = |variable: Variable| Claim { form: vec![variable.into()], target };
    let by = |moves: &[Move]| Argument { pivot: 0, cases: vec![moves.to_vec()] };
    let [first, second] = [0, 1].map(|id| Move::Claim(ClaimId::new(id)));
    let [to_start, to_inner] = [1, 2].map(|rule| Move::Rule(Rule::new(rule)));
    let circle = vec![
        (claim(start), by(&[Move::Shift, second])),
        (claim(inner), by(&[Move::Shift, to_inner, to_start, first])),
    ];
    assert!(!check::proves(&joint.model, &circle.into(), &goal(&joint)));
}

#[test]
fn leaving_out_only_what_can_vanish_makes_no_word_shorter() {
    let joint = joint([&letters("S -> aN; N -> "), &letters("T -> TN | b; N -> ")]);
    let [target, outer_empty, start, inner_empty] = [0, 1, 2, 3].map(Variable::new);
    let [first, second] = [0, 1].map(|id| Move::Claim(ClaimId::new(id)));
    let [to_target, to_start] = [0, 3].map(|rule| Move::Rule(Rule::new(rule)));
    let moves = vec![
        Move::Shift,
        Move::Empty(inner_empty),
        to_start,
        first,
        Move::Shift,
        second,
        to_target,
    ];
    let certificate = vec![
        (Claim { form: vec![start.into()], target }, Argument { pivot: 0, cases: vec![moves] }),
        (
            Claim { form: vec![inner_empty.into()], target: outer_empty },
            Argument { pivot: 0, cases: vec![vec![Move::Empty(outer_empty)]] },
        ),
    ];
    assert!(!check::proves(&joint.model, &certificate.into(), &goal(&joint)));
}

#[test]
fn a_changed_certificate_is_refused_unless_its_claims_still_hold() {
    let refused = std::cell::Cell::new(0);
    for_all(400, random_grammar, |inner, rng| {
        let joint = joint([&inner, &inner]);
        let Some(mut certificate) = found(&joint, 64) else { return };
        assert!(check::proves(&joint.model, &certificate, &goal(&joint)));
        // A claim gets another form or target, and keeps its argument.
        let grammar = &joint.model.grammar;
        let changed = ClaimId::new(rng.usize(..certificate.len()));
        let claim = &mut certificate[changed].0;
        match rng.usize(..3) {
            0 => claim.target = Variable::new(rng.usize(..grammar.variables().len())),
            1 => claim.form.push(random_symbol(rng, grammar)),
            _ => claim.form[0] = Variable::new(rng.usize(..grammar.variables().len())).into(),
        }
        if !check::proves(&joint.model, &certificate, &certificate[ClaimId::new(0)].0) {
            return refused.set(refused.get() + 1);
        }
        let words = words_up_to(grammar, 5);
        for (Claim { form, target }, _) in certificate.iter() {
            let shortest = joint.model.facts.shortest_word(grammar, form, 6);
            let shortest = shortest.filter(|word| word.length <= 5);
            assert!(shortest.is_none_or(|word| words[target.index()].contains(&word.terminals)));
        }
    });
    assert!(refused.get() > 100, "{refused:?}");
}

/// Good guesses keep the search from false claims, and so would hide a hole in the logic.
#[test]
fn poor_guesses_lead_to_no_false_proof() {
    let proved = std::cell::Cell::new(0);
    let cases = cases_or(300);
    for_all(cases, random_grammar, |inner, rng| {
        let outer = mutated(rng, &inner);
        let joint = joint([&inner, &outer]);
        let Some(certificate) = found(&joint, rng.usize(..=1)) else { return };
        assert!(check::proves(&joint.model, &certificate, &goal(&joint)));
        assert_eq!(missing_word([&inner, &outer], rng), None, "in {}", written(&outer));
        proved.set(proved.get() + 1);
    });
    println!("{} of {cases} proved", proved.get());
    assert!(proved.get() > cases / 5, "{proved:?}");
}
