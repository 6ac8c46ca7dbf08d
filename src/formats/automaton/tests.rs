//! Reading and writing automata files.

use super::{read_finite, write_pushdown};
use crate::analysis::pushdown::{from_grammar, to_grammar};
use crate::formats::FileFormat;
use crate::formats::FileFormat::Pushdown;
use crate::formats::tests::{language, listed, problems};
use crate::support::Budget;
use crate::syntax::scan::Lexicon;
use crate::testing::*;

#[test]
fn acceptance_is_by_empty_stack_unless_there_are_final_states() {
    let moves =
        "%stack Z\nq0, \"0\", Z -> q0, X Z # push\nq0, 1, X → q1, λ\nq1, eps, Z -> q2, \"\"";
    assert_eq!(listed(Pushdown, moves, 4), ["01"]);
    assert_eq!(listed(Pushdown, &format!("%final q0, q2\n{moves}"), 4), ["", "0", "01"]);
}

#[test]
fn the_stack_may_start_empty_and_signs_need_no_quotes() {
    let text = "%final f\ns, ε, ε -> p, $\np, (, ε -> p, (\np, ), ( -> p, ε\np, ε, $ -> f, ε";
    assert_eq!(listed(Pushdown, text, 4), ["", "(())", "()", "()()"]);
}

#[test]
fn a_fault_gets_one_message_at_its_place() {
    let check = |line, expected| {
        let text = format!("%start q\n%stack Z\nq, \"a\", Z -> q, ε\n{line}\n");
        assert_eq!(problems(Pushdown, &text), [expected]);
    };
    check("q \"a\", Z -> q, ε", "syntax-error '\"a\"'");
    check("q, \"a\" -> q", "syntax-error '->'");
    check("q, \"a\", Z -> q,", "syntax-error ''");
    check("q, \"a, Z -> q, ε", "syntax-error '\"a, Z -> q, ε'");
    check("q, a, Z -> q, Z | r, ε", "syntax-error '|'");
    check("q, a, Z -> q, Z#", "syntax-error '#'");
    check("%start r", "syntax-error '%start'");
    check("%finals q", "syntax-error '%finals'");
    check("%accept q", "syntax-error 'q'");
    check("%final r", "probable-typo 'r'");
    check("q, b, Z -> q, ZZ", "unclear-notation 'ZZ'");
    check("q, b, X -> q, ε", "useless-alternative 'q, b, X -> q, ε'");
    assert_eq!(problems(Pushdown, "q, a, Z -> q, ε"), ["syntax-error 'Z'"]);
    assert_eq!(problems(Pushdown, "S -> a\nS -> b"), ["not-a-grammar '->'"]);
}

#[test]
fn samples_and_tokens_are_read_as_in_a_grammar() {
    let text =
        "%token N /[0-9]+/\n%stack Z\nq, \"-\" N, Z -> q, ε\n%accept \"-12\" # é\n%never N .*";
    assert_eq!(listed(Pushdown, text, 2), ["-N"]);
    let lowered = Pushdown.read(text);
    let checks = lowered.outline.checks.iter().map(|check| check.span.of(text));
    assert_eq!(Vec::from_iter(checks), ["%accept \"-12\"", "%never N .*"]);
    assert_eq!(lowered.grammar.name(lowered.outline.lexicon.patterns[0].0), "N");
}

#[test]
fn what_is_written_reads_back() {
    for_seeds(500, |rng| {
        let automaton = random_pushdown(rng);
        let back = Pushdown.read(&write_pushdown(&automaton, &Lexicon::default()));
        let expected = to_grammar(&automaton, &mut Budget::unlimited()).unwrap().grammar;
        assert_eq!(written(&back.grammar), written(&expected));
    });
}

#[test]
fn awkward_names_stay_apart_on_the_stack() {
    let source =
        "%token eps\nS' -> \"S'\" \"ε\" \",\" eps <a, b>\n<a, b> -> \"#\" | \"eps\" \"->\"";
    let lowered = FileFormat::Cfg.read(source);
    let text = write_pushdown(&from_grammar(&lowered.grammar), &lowered.outline.lexicon);
    assert_eq!(listed(Pushdown, &text, 6), Vec::from_iter(language(&lowered.grammar, 6)));
}

#[test]
fn a_finite_automaton_reads_the_symbols_of_its_grammar() {
    let grammar = letters("S -> aSb | ");
    let text = "%final r\n%start p\nq, S -> r\np, \"a\" -> p\np, ε -> q\nq, \"c\" -> r\nq, ε -> r";
    let file = read_finite(text, &grammar).unwrap();
    let name = |state: u32| &file.state_names[state as usize];
    let edges = file.automaton.edges.iter();
    let edges =
        edges.map(|it| format!("{}{}{}", name(it.from), grammar.name(it.symbol), name(it.to)));
    assert_eq!(Vec::from_iter(edges), ["pap", "pSr", "qSr"]);
    assert_eq!(file.automaton.is_final, [true; 3]);
    assert_eq!(Vec::from_iter(file.warnings.iter().map(|it| it.span.of(text))), ["\"c\""]);
    for faulty in ["p, a -> q", "%final q\np, a b -> q", "%final q\np, a, Z -> q, Z", ""] {
        assert_eq!(read_finite(faulty, &grammar).err().map(|errors| errors.len()), Some(1));
    }
}
