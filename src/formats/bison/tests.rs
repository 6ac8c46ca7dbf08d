//! Reading Bison files, and reading back what is written.

use super::write;
use crate::analysis::Model;
use crate::formats::Foreign::Bison;
use crate::formats::tests::{CALCULATOR, language, listed, problems};
use crate::syntax::{Source, lower};
use crate::testing::*;

#[test]
fn code_and_annotations_are_skipped() {
    let grammar = Bison.read(CALCULATOR).grammar;
    assert_eq!(
        written(&grammar),
        "line -> exp EOL | error EOL; input -> ε | input line; \
         exp -> NUM | exp + exp | exp + ' | - exp | A B\n LATE"
    );
    assert_eq!(grammar.name(grammar.start()), "input");
    assert_eq!(problems(Bison, CALCULATOR), ["ignored-precedence '%left'"]);
}

#[test]
fn a_character_and_an_equal_alias_stay_apart() {
    assert_eq!(listed(Bison, "%token PLUS \"+\"\n%%\na: '+' \"+\" PLUS", 3), ["+PLUSPLUS"]);
}

#[test]
fn a_fault_gets_one_error_at_its_place() {
    let check = |text, expected| assert_eq!(problems(Bison, text), [expected]);
    check("%%\na: b { {} ;\nb: ;", "syntax-error '{'");
    check("%{ int x;\n%%\na: ;", "syntax-error '%{'");
    check("%%\na: 'b ;\nb: ;", "syntax-error '''");
    check("%%\na: b ; /* b: ;", "syntax-error '/*'");
    check("%%\na: (b)* ;\nb: ;", "syntax-error '('");
    check("%%\na: ;\nb c d ;", "syntax-error 'b'");
    check("%%\na: %empty a ;", "syntax-error '%empty'");
    check("%%\na: '\\q' ;", "syntax-error ''\\q''");
    check("%token a\n%%\na: ;", "syntax-error 'a'");
    check("S -> a S b\nS -> c", "not-a-grammar ''");
}

#[test]
fn what_is_written_reads_back() {
    for_seeds(200, |rng| {
        let model = Model::new(random_ebnf_grammar(rng));
        match write(&model) {
            Ok(text) => {
                assert_eq!(listed(Bison, &text, 4), Vec::from_iter(language(&model.grammar, 4)))
            }
            Err(_) => assert!(!model.facts.is_productive(model.grammar.start())),
        }
    });
}

#[test]
fn every_literal_survives_and_unfit_names_are_changed() {
    let source = r#"error -> "'" "\\" "a\"b" "a b" "é" "\u{1}" "error" É'
É' -> "<=" | <no rules>"#;
    let model = Model::new(lower(&Source::new(source.to_owned())).grammar);
    let text = write(&model).unwrap();
    assert_eq!(listed(Bison, &text, 9), Vec::from_iter(language(&model.grammar, 9)));
    assert!(text.contains("%nterm no_rules\n%start my_error\n") && text.contains("\nE_prime\n"));
}
