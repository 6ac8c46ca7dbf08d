//! The classes against their textbook constructions, and what EBNF may and may not cause.

use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::analysis::FirstFollow;
use crate::automata::Lattice;
use crate::grammar::{Builder, Grammar, Rule, Symbol, Terminal, Variable};
use crate::testing::*;

type Lookahead = Option<Terminal>;

fn is_in(class: Class, model: &Model) -> bool {
    class.conflicts(model, 1, &mut Budget::unlimited()).unwrap().is_empty()
}

/// The rules that a word of the start variable can use.
fn useful_rules(model: &Model, head: Variable) -> impl Iterator<Item = Rule> {
    let rules = model.grammar.rules_of(head).iter().copied();
    rules.filter(move |&rule| model.facts.is_useful(head) && model.facts.is_productive_rule(rule))
}

fn first_of(model: &Model, form: &[Symbol], then: &[Lookahead]) -> BTreeSet<Lookahead> {
    let Some((&symbol, rest)) = form.split_first() else { return then.iter().copied().collect() };
    let mut first: BTreeSet<Lookahead> = match symbol {
        Symbol::Terminal(terminal) => [Some(terminal)].into(),
        Symbol::Variable(variable) => {
            FirstFollow::new(model).first(variable).into_iter().map(Some).collect()
        }
    };
    if model.facts.is_nullable(symbol) {
        first.extend(first_of(model, rest, then));
    }
    first
}

fn is_ll1_by_table(model: &Model) -> bool {
    model.grammar.variables().all(|head| {
        let follow = FirstFollow::new(model).follow(head);
        let mut cells = useful_rules(model, head)
            .flat_map(|rule| first_of(model, model.grammar.body(rule), &follow));
        let mut filled = BTreeSet::new();
        cells.all(|lookahead| filled.insert(lookahead))
    })
}

/// Builds the canonical LR(1) automaton, and for any other class merges states with equal cores.
/// `None` is `S' → S`.
fn is_lr_by_item_sets(class: Class, model: &Model) -> bool {
    type Items = BTreeSet<(Option<Rule>, usize, Lookahead)>;
    let goal = [Symbol::from(model.grammar.start())];
    let body = |rule: Option<Rule>| rule.map_or(&goal[..], |rule| model.grammar.body(rule));
    let close = |mut items: Items| {
        let mut work = Vec::from_iter(items.clone());
        while let Some((rule, dot, lookahead)) = work.pop() {
            let Some(&Symbol::Variable(next)) = body(rule).get(dot) else { continue };
            for lookahead in first_of(model, &body(rule)[dot + 1..], &[lookahead]) {
                let new = useful_rules(model, next).map(|rule| (Some(rule), 0, lookahead));
                work.extend(new.filter(|&item| items.insert(item)));
            }
        }
        items
    };
    let mut work = vec![Items::from([(None, 0, None)])];
    let mut kernels = BTreeSet::new();
    // By core and lookahead: the rules to reduce by, and `Err` for a shift.
    let mut actions: BTreeMap<_, BTreeSet<Result<Option<Rule>, ()>>> = BTreeMap::new();
    while let Some(kernel) = work.pop() {
        let split_by = |lookahead| if class == Class::Lr1 { lookahead } else { None };
        let core: Items =
            kernel.iter().map(|&(rule, dot, next)| (rule, dot, split_by(next))).collect();
        let mut moves: BTreeMap<Symbol, Items> = BTreeMap::new();
        for (rule, dot, lookahead) in close(kernel) {
            let Some(&symbol) = body(rule).get(dot) else {
                let lookaheads = match (class, rule) {
                    (Class::Lr0, Some(_)) => {
                        model.grammar.terminals().map(Some).chain([None]).collect()
                    }
                    (Class::Slr1, Some(rule)) => {
                        FirstFollow::new(model).follow(model.grammar.head(rule))
                    }
                    _ => vec![lookahead],
                };
                for lookahead in lookaheads {
                    actions.entry((core.clone(), lookahead)).or_default().insert(Ok(rule));
                }
                continue;
            };
            moves.entry(symbol).or_default().insert((rule, dot + 1, lookahead));
            if let Symbol::Terminal(terminal) = symbol {
                actions.entry((core.clone(), Some(terminal))).or_default().insert(Err(()));
            }
        }
        work.extend(moves.into_values().filter(|kernel| kernels.insert(kernel.clone())));
    }
    actions.values().all(|actions| actions.len() == 1)
}

/// The same rules, with each helper as a named variable.
fn with_helpers_named(grammar: &Grammar) -> Model {
    let mut builder = Builder::with_terminals_of(grammar);
    for variable in grammar.variables() {
        builder.variable(&variable.index().to_string());
    }
    for rule in grammar.rules() {
        builder.rule(grammar.head(rule), grammar.body(rule).iter().copied());
    }
    Model::new(builder.finish(grammar.start(), &[]))
}

#[test]
fn the_classes_equal_their_textbook_constructions() {
    for_all(3000, random_grammar, |grammar, _| {
        let model = Model::new(grammar);
        assert_eq!(is_in(Class::Ll1, &model), is_ll1_by_table(&model));
        assert_lr_classes(&model);
    });
}

fn assert_lr_classes(model: &Model) {
    for class in [Class::Lr0, Class::Slr1, Class::Lalr1, Class::Lr1] {
        assert_eq!(is_in(class, model), is_lr_by_item_sets(class, model), "{class:?}");
    }
    let plain = Plain::new(model, Purpose::Trees).model;
    assert_eq!(
        is_lr1(&plain, &mut Budget::unlimited()),
        Ok(is_lr_by_item_sets(Class::Lr1, &plain))
    );
}

/// Variables with the same words in several contexts, which is what sets the LR classes apart.
pub(super) fn random_contexts(rng: &mut fastrand::Rng) -> Grammar {
    let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
    let mut context =
        |before| [before, pick(&["A", "C"]), pick(&["x", "y", "", "Nx", "N"])].concat();
    let mut contexts = vec![context("p"), context("q")];
    for before in ["p", pick(&["q", "q", "r"])] {
        contexts.push([before, pick(&["B", "D"]), pick(&["x", "y", "", "Ny", "N"])].concat());
    }
    let twins =
        pick(&["A -> c; B -> c", "A -> cA | c; B -> cB | c", "A -> ; B -> ", "A -> c; B -> d"]);
    let outer =
        pick(&["C -> A; D -> B", "C -> eA; D -> eB", "C -> AN; D -> B", "C -> Ax; D -> By"]);
    let gap = pick(&["N -> ", "N -> n | ", "N -> n"]);
    letters(&format!("S -> {}; {twins}; {outer}; {gap}", contexts.join(" | ")))
}

#[test]
fn lr1_splits_exactly_the_states_that_lalr1_must_not_merge() {
    let (mut rng, mut verdicts) = (fastrand::Rng::with_seed(1), BTreeMap::new());
    for _ in 0..1500 {
        let model = Model::new(random_contexts(&mut rng));
        assert_lr_classes(&model);
        let verdict = [Class::Lalr1, Class::Lr1].map(|class| is_in(class, &model));
        *verdicts.entry(verdict).or_insert(0) += 1;
    }
    assert!(verdicts.len() == 3 && verdicts.values().all(|&count| count > 50), "{verdicts:?}");
}

#[test]
fn the_classes_lie_where_the_textbooks_put_them() {
    for (text, ll1, lalr1) in [
        ("S -> L=R | R; L -> *R | i; R -> L", false, true),
        ("S -> aAd | bBd | aBe | bAe; A -> c; B -> c", false, false),
        ("S -> (X | E] | F); X -> E) | F]; E -> A; F -> A; A -> ", true, false),
        ("S -> a | a", false, false),
        ("S -> S | a", false, false),
        ("S -> a | UU; U -> U | UU", true, true),
        ("S -> S", true, true),
    ] {
        let model = Model::new(letters(text));
        assert_eq!(
            [Class::Ll1, Class::Lalr1].map(|class| is_in(class, &model)),
            [ll1, lalr1],
            "{text}"
        );
    }
}

#[test]
fn ebnf_causes_no_conflict_of_its_own() {
    for (text, ll1, lalr1) in [
        ("x*", true, true),
        ("x+y?", true, true),
        ("x(,x)*", true, true),
        ("x*y|x*z", false, true),
        ("x(,x)*,?", false, true),
        ("(a|b)cd|(a|b)ce", false, true),
        ("a?ab", false, true),
        ("[abc]xp|[bcd]xq|axr", false, true),
        ("[abc]x|[cde]x", false, false),
        ("x*x*", false, false),
        ("(x?)*", false, false),
        ("(x)|(x)", false, false),
    ] {
        let model = Model::new(ebnf(&[text]));
        assert_eq!(
            [Class::Ll1, Class::Lalr1].map(|class| is_in(class, &model)),
            [ll1, lalr1],
            "{text}"
        );
    }
}

#[test]
fn spelling_out_ebnf_keeps_every_tree_and_adds_no_conflict() {
    for_all(1500, random_ebnf, |grammar, _| {
        let model = Model::new(grammar);
        let Model { grammar, .. } = &model;
        let plain = Plain::new(&model, Purpose::Trees).model.grammar;
        let is_deterministic = is_in(Class::Ll1, &model) || is_in(Class::Lalr1, &model);
        for word in words_up_to(&plain, 4)[0].iter().take(12) {
            let trees = count_trees(grammar, grammar.start(), word);
            assert_eq!(count_trees(&plain, grammar.start(), word), trees);
            assert!(!is_deterministic || trees == Some(1));
        }
        let named = with_helpers_named(grammar);
        for class in [Class::Ll1, Class::Lalr1] {
            assert!(is_in(class, &model) || !is_in(class, &named));
        }
    });
}

#[test]
fn the_input_and_lookahead_of_a_conflict_begin_a_word() {
    let either =
        |rng: &mut fastrand::Rng| if rng.bool() { random_grammar(rng) } else { random_ebnf(rng) };
    for_all(3000, either, |grammar, _| {
        let model = Model::new(grammar);
        let (grammar, budget) = (&model.grammar, &mut Budget::unlimited());
        for class in [Class::Ll1, Class::Lalr1, Class::Lr1] {
            for conflict in class.conflicts(&model, 10, budget).unwrap() {
                let [one, other] = conflict.rules.map(|rule| grammar.head(rule));
                match class {
                    Class::Ll1 => assert_eq!(one, other),
                    _ => assert!(!grammar.is_helper(one) && !grammar.is_helper(other)),
                }
                let input = Lattice::word(&conflict.input.terminals);
                let verdict = model.recognise(grammar.start(), &input, budget).unwrap();
                let Some(lookahead) = conflict.lookahead else {
                    assert_eq!(verdict, Ok(()));
                    continue;
                };
                let longer = Lattice::word(&[&conflict.input.terminals[..], &[lookahead]].concat());
                if let Err(rejection) = model.recognise(grammar.start(), &longer, budget).unwrap() {
                    assert_eq!(rejection.state, longer.end());
                }
            }
        }
    });
}

#[test]
fn a_conflict_tells_an_inner_action_from_the_end_of_its_rule() {
    // Each action is a rule and the number of symbols before it.
    let conflicts = |text, actions: &[(usize, usize)]| {
        let grammar = letters(text);
        let mut builder = Builder::with_terminals_of(&grammar);
        builder.copy_variables(&grammar);
        for rule in grammar.rules() {
            builder.rule(grammar.head(rule), grammar.body(rule).iter().copied());
        }
        for &(rule, place) in actions {
            builder.inner_action(Rule::new(rule), place);
        }
        let model = Model::new(builder.finish(grammar.start(), &[]));
        let found = Class::Lalr1.conflicts(&model, 10, &mut Budget::unlimited()).unwrap();
        let shown = |found: Conflict| (found.choice, found.rules.map(Rule::index), found.at_action);
        Vec::from_iter(found.into_iter().map(shown))
    };
    use Choice::{ReduceReduce, ShiftReduce};
    assert_eq!(conflicts("S -> abc | abd", &[(0, 1)]), [(ShiftReduce, [0, 1], [true, false])]);
    assert_eq!(conflicts("S -> abc | abd", &[(0, 1), (1, 1)]), [(ReduceReduce, [1, 0], [true; 2])]);
    assert_eq!(
        conflicts("S -> abc | Ab; A -> a", &[(0, 1)]),
        [(ReduceReduce, [0, 2], [true, false])]
    );
    // The rule has an action, but it is the end of the rule that clashes.
    assert_eq!(conflicts("S -> ixS | a | Sb", &[(0, 1)]), [(ShiftReduce, [0, 2], [false; 2])]);
}

#[test]
fn an_input_is_one_after_which_the_lookahead_really_can_follow() {
    let model = Model::new(letters("S -> xAy | zzzAb; A -> a | ab | aC; C -> b | "));
    let grammar = &model.grammar;
    let shown = |class: Class| {
        let conflicts = class.conflicts(&model, 10, &mut Budget::unlimited()).unwrap();
        let show = |found: &Conflict| {
            let input = grammar.names(&found.input.terminals).concat();
            (
                found.choice,
                found.rules.map(Rule::index),
                input,
                grammar.name(found.lookahead.unwrap()),
            )
        };
        conflicts.iter().map(show).collect::<Vec<_>>()
    };
    assert!(shown(Class::Ll1).contains(&(Choice::Predict, [2, 3], "x".into(), "a")));
    assert!(shown(Class::Ll1).contains(&(Choice::Predict, [5, 6], "zzza".into(), "b")));
    assert!(shown(Class::Lalr1).contains(&(Choice::ShiftReduce, [2, 3], "zzza".into(), "b")));
}
