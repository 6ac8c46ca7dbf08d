//! Each form keeps the words and has its shape, on random grammars and on those that blow up.

use std::collections::BTreeSet;

use super::left_corner::Reach;
use super::*;
use crate::analysis::Model;
use crate::analysis::classes::Class;
use crate::grammar::{Builder, Construct, Symbol};
use crate::testing::*;

fn apply(grammar: &Grammar, form: Form) -> Result<Grammar, GaveUp> {
    transform(grammar, form, &[], &mut Budget::new(Budget::COMMAND))
}

fn is_left_recursive(grammar: &Grammar) -> bool {
    let words = words_up_to(grammar, 0);
    grammar.variables().any(|variable| {
        let mut corners = BTreeSet::new();
        let mut work = vec![variable];
        while let Some(head) = work.pop() {
            for &rule in grammar.rules_of(head) {
                for corner in grammar.body(rule).iter().map_while(|symbol| symbol.variable()) {
                    work.extend(corners.insert(corner).then_some(corner));
                    if words[corner.index()].is_empty() {
                        break;
                    }
                }
            }
        }
        corners.contains(&variable)
    })
}

fn assert_shape(grammar: &Grammar, form: Form) {
    use Symbol::{Terminal, Variable};
    let start_is_used =
        grammar.rules().any(|rule| grammar.body(rule).contains(&grammar.start().into()));
    for rule in grammar.rules() {
        let (head, body) = (grammar.head(rule), grammar.body(rule));
        assert!(form == Form::Trim || !grammar.is_helper(head));
        assert!(match (form, body) {
            (_, []) if form.is_epsilon_free() => head == grammar.start() && !start_is_used,
            (Form::NoUnit, _) => !matches!(body, [Variable(_)]),
            (Form::Cnf, _) => matches!(body, [Terminal(_)] | [Variable(_), Variable(_)]),
            (Form::Gnf, [first, rest @ ..]) =>
                first.terminal().is_some() && rest.iter().all(|symbol| symbol.variable().is_some()),
            (Form::LeftFactored, _) => {
                let alike = |&&other: &&_| grammar.body(other).first() == body.first();
                grammar.rules_of(head).iter().filter(alike).count() == 1
            }
            _ => true,
        });
    }
    for helper in grammar.variables() {
        let lengths =
            Vec::from_iter(grammar.rules_of(helper).iter().map(|&rule| grammar.body(rule).len()));
        match grammar.construct(helper) {
            Some(Construct::Optional) => assert_eq!(lengths, [0, 1]),
            Some(Construct::Star) => assert_eq!(lengths, [0, 2]),
            Some(Construct::Plus) => assert_eq!(lengths, [1, 2]),
            _ => {}
        }
    }
    assert!(form != Form::NoLeftRecursion || !is_left_recursive(grammar));
}

fn check_every_form(grammar: &Grammar, kept: &[Variable]) {
    let words = words_up_to(grammar, 4);
    for form in Form::ALL {
        let result = transform(grammar, form, kept, &mut Budget::unlimited()).unwrap();
        assert_shape(&result, form);
        let new_words = words_up_to(&result, 4);
        assert_eq!(new_words[result.start().index()], words[grammar.start().index()], "{form:?}");
        for &variable in kept.iter().chain(&grammar.entries()[1..]) {
            let mut expected = words[variable.index()].clone();
            if form.is_epsilon_free() && variable != grammar.start() {
                expected.remove(&Vec::new());
            }
            let found = result.find_variable(grammar.name(variable));
            let found =
                found.map(|variable| new_words[variable.index()].clone()).unwrap_or_default();
            assert_eq!(found, expected, "{form:?}");
        }
        if kept.is_empty() && !matches!(form, Form::Bnf | Form::LeftFactored) {
            let Model { grammar, facts, .. } = Model::new(result);
            assert!(
                grammar
                    .variables()
                    .all(|variable| facts.is_useful(variable) || variable == grammar.start())
            );
            assert!(grammar.rules().all(|rule| facts.is_productive_rule(rule)));
        }
    }
}

#[test]
fn every_form_keeps_the_words_of_plain_grammars() {
    for_all(400, random_grammar, |grammar, rng| {
        let kept = Vec::from_iter(grammar.variables().filter(|_| rng.u8(..4) == 0));
        check_every_form(&grammar, &kept);
    });
}

#[test]
fn every_form_keeps_the_words_of_ebnf_grammars() {
    for_all(150, random_ebnf_grammar, |grammar, _| check_every_form(&grammar, &[]));
}

#[test]
fn both_ways_to_greibach_form_keep_the_words() {
    for_all(200, random_grammar, |grammar, _| {
        let budget = &mut Budget::unlimited();
        let mut expected = words_up_to(&grammar, 4).swap_remove(0);
        expected.remove(&Vec::new());
        let mut draft = ebnf::expand(&grammar, &[], Lists::RightRecursive);
        empty_rules::remove(&mut draft, budget).unwrap();
        unit_rules::merge_cycles(&mut draft);
        for reach in [Reach::Recursion, Reach::Everything] {
            let result = greibach::lead_with_terminals(&draft, reach, budget).unwrap().finish();
            assert!(result.rules().all(|rule| result.body(rule)[0].terminal().is_some()));
            assert_eq!(words_up_to(&result, 4)[result.start().index()], expected);
        }
    });
}

#[test]
fn long_lists_of_alternatives_are_not_copied() {
    let grammar = letters("S -> Aa|Ab|Ac|Ad|A|a|b|c|d|eA; A -> Sa|Sb|Sc|Sd|SS|e");
    check_every_form(&grammar, &[]);
    assert!(apply(&grammar, Form::NoLeftRecursion).unwrap().find_variable("S_base").is_some());
}

#[test]
fn results_read_as_in_a_textbook() {
    let check = |text, form, expected| {
        assert_eq!(written(&apply(&letters(text), form).unwrap()), expected);
    };
    check(
        "E -> E+T | T; T -> x",
        Form::NoLeftRecursion,
        "E -> T E_tail; E_tail -> + T E_tail | ε; T -> x",
    );
    check("L -> Lx | ", Form::NoLeftRecursion, "L -> x L | ε");
    check("S -> aSb | ", Form::NoEpsilon, "S0 -> S | ε; S -> a S b | a b");
    check("S -> iS | iSeS | x", Form::LeftFactored, "S -> i S S_rest | x; S_rest -> ε | e S");
    check(
        "S -> (S) | x",
        Form::Cnf,
        "S -> T_lparen S_part | x; S_part -> S T_rparen; T_lparen -> (; T_rparen -> )",
    );
    check("S -> Sa | b", Form::Gnf, "S -> b S_tail | b; S_tail -> a S_tail | a");
}

/// `A0 … An` with the bodies that `bodies` makes of the next variable, `a` and `b`; and `An → a`.
fn chain(length: usize, bodies: impl Fn([Symbol; 3]) -> Vec<Vec<Symbol>>) -> Grammar {
    let mut builder = Builder::default();
    let [a, b] = ["a", "b"].map(|name| Symbol::from(builder.literal(name)));
    let variables =
        Vec::from_iter((0..=length).map(|level| builder.variable(&format!("A{level}"))));
    for pair in variables.windows(2) {
        for body in bodies([pair[1].into(), a, b]) {
            builder.rule(pair[0], body);
        }
    }
    builder.rule(variables[length], [a]);
    builder.finish(variables[0], &[])
}

#[test]
fn nothing_is_exponential() {
    let many_nullable = letters(&format!("S -> {}; A -> a | ", "A".repeat(60)));
    let doubling = chain(60, |[next, a, b]| vec![vec![next, a], vec![next, b]]);
    for grammar in [many_nullable, doubling] {
        for form in Form::ALL {
            let result = apply(&grammar, form).unwrap();
            assert_shape(&result, form);
            assert!(result.size() < 10_000, "{form:?}: {}", result.size());
        }
    }
}

#[test]
fn long_chains_need_no_stack() {
    let grammar = chain(30_000, |[next, a, _]| vec![vec![next], vec![a]]);
    for form in Form::ALL {
        assert!(apply(&grammar, form).unwrap().size() <= grammar.size());
    }
}

#[test]
fn a_huge_result_is_refused() {
    let grammar = chain(2000, |[next, a, _]| vec![vec![next], vec![a, next]]);
    let refusal = apply(&grammar, Form::NoUnit).unwrap_err();
    assert_eq!(refusal.to_string(), "it needs more than 2000000 symbols");
}

#[test]
fn plain_rules_are_in_the_same_classes() {
    let classes = |grammar: &Grammar| {
        let model = Model::new(grammar.clone());
        [Class::Ll1, Class::Lalr1]
            .map(|class| class.conflicts(&model, 1, &mut Budget::unlimited()).unwrap().is_empty())
    };
    let words = |grammar: &Grammar| words_up_to(grammar, 4).swap_remove(grammar.start().index());
    for_all(1000, random_ebnf_grammar, |grammar, _| {
        // The last resort is rarely needed, so it is tried on its own too.
        for result in [plain_bnf(&grammar), same_class::with_continuations(&grammar, &[])] {
            assert_shape(&result, Form::Bnf);
            assert_eq!((classes(&result), words(&result)), (classes(&grammar), words(&grammar)));
        }
    });
}
