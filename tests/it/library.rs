//! The public interface, beyond the examples in its documentation.

use std::collections::HashSet;
use std::time::Duration;

use prestar::{
    AmbiguityVerdict, Automaton, Budget, Cancel, Claim, ComparisonVerdict, Error, Form, Format,
    Grammar, Order, Reading, Symbol,
};

use crate::common::{items, prestar, text};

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

fn grammar(text: &str) -> Grammar {
    text.parse().unwrap()
}

#[test]
fn each_format_gives_the_diagnostics_that_check_prints() {
    let examples = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let mut formats = HashSet::new();
    for path in examples.map(|entry| entry.unwrap().path()) {
        let Some(format) = Format::of_path(&path) else { continue };
        formats.insert(format);
        let read = Grammar::read(std::fs::read(&path).unwrap(), format).grammar.unwrap();
        let (check, path) = (read.check().unwrap(), path.to_str().unwrap());
        let run = prestar(&["check", path, "--format=json"], "");
        let printed = run.json();
        let printed = items(&printed).iter().map(|it| (text(&it["code"]), text(&it["message"])));
        let found = check.diagnostics.iter().map(|it| (it.code, &*it.message));
        assert_eq!(Vec::from_iter(found), Vec::from_iter(printed), "{path}");
        assert_eq!(check.passes, run.code == 0, "{path}");
    }
    assert!(formats.len() >= 4, "{formats:?}");
}

#[test]
fn a_file_without_rules_or_in_an_old_encoding_says_so() {
    let codes = |reading: &Reading| Vec::from_iter(reading.diagnostics.iter().map(|it| it.code));
    let blank = Grammar::read("# nothing", Format::Cfg);
    assert!(blank.grammar.is_err() && codes(&blank) == ["no-rules"]);
    let latin = Grammar::read(b"S -> 'caf\xe9'", Format::Cfg);
    assert!(codes(&latin).contains(&"legacy-encoding"));
    assert!(latin.grammar.unwrap().test("café").unwrap().is_accepted());
}

#[test]
fn a_token_and_a_literal_of_one_name_stay_apart() {
    let both = [Symbol::token("a"), Symbol::terminal("a")];
    let read = grammar("%token a /[0-9]/\nS -> a \"a\"");
    let rules = read.rules().into_iter().map(|rule| (rule.head, rule.body));
    let built = Grammar::from_rules("S", rules);
    for grammar in [&read, &built, &read.transform(Form::Gnf).unwrap()] {
        assert_eq!(Vec::from_iter(grammar.words(Order::ShortestFirst)), [Ok(both.to_vec())]);
        assert!(grammar.test_symbols(&both).unwrap().is_accepted());
        assert!(!grammar.test_symbols(both.iter().rev()).unwrap().is_accepted());
        assert_eq!(grammar.prove(Claim::Never(". .")).unwrap().word.unwrap(), both);
        let mut automaton = Automaton::new(0, [2]);
        automaton.add(0, both[0].clone(), 1).add(1, both[1].clone(), 2);
        assert!(grammar.pre_star(&automaton).unwrap().accepts(&[Symbol::variable("S")]));
    }
    assert_eq!(read.derivation("7 a").unwrap().unwrap()[1], both);
    assert_eq!(read.tree("7 a").unwrap().unwrap().to_string(), "S[a \"a\"]");
}

#[test]
fn a_token_without_such_a_literal_is_still_a_terminal_by_its_name() {
    let grammar = grammar("%token N /[0-9]+/\nS -> N");
    assert_eq!(grammar.derivation("12").unwrap().unwrap()[1], [Symbol::terminal("N")]);
    assert!(grammar.test_terminals(["N"]).unwrap().is_accepted());
}

#[test]
fn a_grammar_that_no_file_holds_answers_every_question() {
    let (a, s) = (Symbol::terminal("a"), Symbol::variable("S"));
    let rules = [("S", vec![s.clone(), s]), ("S", vec![a]), ("U", vec![Symbol::variable("V")])];
    let built = Grammar::from_rules("S", rules);
    assert!(built.doubts().is_empty());
    assert!(built.check().unwrap().diagnostics.iter().any(|it| it.code == "unreachable-variable"));
    assert_eq!(built.ambiguity().unwrap().verdict, AmbiguityVerdict::Ambiguous);
    assert!(built.prove(Claim::NeverText(".*b.*")).unwrap().holds);
    assert_eq!(built.texts(Order::ShortestFirst).unwrap().nth(1), Some(Ok("aa".to_owned())));
    assert!(built.transform(Form::NoLeftRecursion).unwrap().test("aaa").unwrap().is_accepted());
    let wider = built.compare(&grammar("%notation quoted\nS -> [a-b]+")).unwrap();
    assert_eq!(
        (wider.verdict, wider.text.as_deref()),
        (ComparisonVerdict::OnlyInSecond, Some("b"))
    );
}

#[test]
fn a_deep_tree_costs_no_stack() {
    let tree = grammar("S -> Sa | b").tree(&format!("b{}", "a".repeat(50_000))).unwrap().unwrap();
    assert_eq!(tree.root().descendants().count(), 100_002);
    assert!(tree.clone() == tree && format!("{tree:?}").ends_with("\"a\"] \"a\"]"));
}

#[test]
fn a_proof_tells_of_its_pattern_and_never_guesses() {
    let letters = grammar("%notation quoted\nS -> [a-z]+");
    let refuted = letters.prove(Claim::Never("\"q\" .*")).unwrap();
    assert_eq!(refuted.word.unwrap(), [Symbol::terminal("q")]);
    assert_eq!(refuted.tree.unwrap().to_string(), "S[\"q\"]");
    let misspelt = letters.prove(Claim::Never("\"7\"")).unwrap();
    assert!(misspelt.holds && misspelt.warnings.len() == 1, "{misspelt:?}");
    for claim in [Claim::Always("("), Claim::NeverText("(")] {
        assert!(matches!(letters.prove(claim), Err(Error::Pattern { .. })));
    }
    let prose = Grammar::read("a = \"x\" / <anything>\n", Format::Abnf).grammar.unwrap();
    assert!(matches!(prose.prove(Claim::NeverText("y")), Err(Error::Undecided { .. })));
}

/// The error of each question that takes steps.
fn errors(grammar: &Grammar) -> Vec<Option<Error>> {
    let word = "a".repeat(40);
    vec![
        grammar.test(&word).err(),
        grammar.tree(&word).err(),
        grammar.tree_count(&word).err(),
        grammar.prove(Claim::Never(". . . .")).err(),
        grammar.prove(Claim::NeverText("aaaa")).err(),
        grammar.words(Order::ShortestFirst).take(9).find_map(Result::err),
        grammar.texts(Order::Covering).err(),
        grammar.transform(Form::Gnf).err(),
    ]
}

#[test]
fn every_question_heeds_the_budget() {
    let (grammar, cancel) = (grammar("S -> SS | a\n%accept aa"), Cancel::default());
    for budget in [Budget::steps(1), Budget::unlimited().with_timeout(Duration::ZERO)] {
        let hasty = grammar.with_budget(budget);
        let errors = errors(&hasty);
        assert!(errors.iter().all(|it| matches!(it, Some(Error::Undecided { .. }))), "{errors:?}");
        assert_eq!(hasty.ambiguity().unwrap().verdict, AmbiguityVerdict::Unknown);
        let other = "S -> aS | a".parse().unwrap();
        assert_eq!(hasty.compare(&other).unwrap().verdict, ComparisonVerdict::Unknown);
    }
    cancel.cancel();
    let stopped = grammar.with_budget(Budget::unlimited().cancelled_by(&cancel));
    let mut all = errors(&stopped);
    all.extend([stopped.check().err(), stopped.ambiguity().err(), stopped.compare(&grammar).err()]);
    assert!(all.iter().all(|error| *error == Some(Error::Cancelled)), "{all:?}");
    assert!(errors(&grammar).iter().all(Option::is_none) && grammar.check().unwrap().passes);
}

#[test]
fn threads_can_share_a_grammar_and_its_answers() {
    fn is_shareable<T: Send + Sync + 'static>(_: &T) {}
    let grammar = grammar("S -> SS | a");
    is_shareable(&(grammar.tree("aa"), grammar.ambiguity(), Budget::default()));
    let count = |text| grammar.tree_count(text).unwrap().to_u64();
    let counts = std::thread::scope(|scope| {
        ["aaa", "aaaa"].map(|text| scope.spawn(move || count(text))).map(|it| it.join().unwrap())
    });
    assert_eq!(counts, [Some(2), Some(5)]);
}
