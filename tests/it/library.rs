//! The public interface, beyond the examples in its documentation.

use prestar::{Automaton, Error, Grammar, Symbol};

#[test]
fn errors_have_their_place() {
    let error = "S -> 'é' A\nA -> ('b'".parse::<Grammar>().unwrap_err();
    assert!(matches!(error, Error::Syntax { line: 2, column: 6, .. }), "{error}");
}

#[test]
fn a_terminal_that_the_grammar_lacks_is_where_a_word_fails() {
    let grammar: Grammar = "S -> a | ab".parse().unwrap();
    let rejection = grammar.test_terminals(["a", "z", "b"]).unwrap().rejection.unwrap();
    assert_eq!(
        (rejection.offset, rejection.expected, rejection.may_end),
        (1, vec!["b".to_owned()], true)
    );
}

#[test]
fn any_names_display_as_a_file_with_the_same_words() {
    let rules = [
        ("a b", vec![Symbol::terminal("\""), Symbol::variable("")]),
        ("", vec![Symbol::terminal("x")]),
    ];
    let again: Grammar = Grammar::from_rules("a b", rules).to_string().parse().unwrap();
    assert_eq!(again.shortest_word(again.start(), 9), Some(vec!["\"", "x"]));
}

#[test]
fn pre_star_keeps_the_callers_states_and_foreign_symbols() {
    let grammar: Grammar = "S -> 'a'+".parse().unwrap();
    let mut automaton = Automaton::new(70, [usize::MAX]);
    automaton.add(70, Symbol::terminal("a"), 5).add(5, Symbol::terminal("?"), usize::MAX);
    let saturated = grammar.pre_star(&automaton).unwrap();
    assert!(saturated.accepts(&[Symbol::variable("S"), Symbol::terminal("?")]));
    assert_eq!(saturated.transitions()[2].reason, Some(vec![Symbol::terminal("a")]));
}
