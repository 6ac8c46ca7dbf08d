//! Reading Bison files, and reading back what is written.

use super::write;
use crate::analysis::Model;
use crate::analysis::classes::Class;
use crate::formats::FileFormat;
use crate::formats::FileFormat::Bison;
use crate::formats::tests::{CALCULATOR, language, listed, problems};
use crate::support::Budget;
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
    assert_eq!(problems(Bison, CALCULATOR), ["ignored-precedence '%dprec'"]);
}

#[test]
fn a_character_and_an_equal_alias_stay_apart() {
    assert_eq!(listed(Bison, "%token PLUS \"+\"\n%%\na: '+' \"+\" PLUS", 3), ["+PLUSPLUS"]);
}

#[test]
fn terminals_are_one_or_two_as_they_are_to_bison() {
    let words = |text| listed(Bison, text, 1);
    assert_eq!(words(r#"%% a: "+" | '+' | '\53'"#), [r#""+""#, "+"]);
    assert_eq!(words(r#"%% a: "a" | "\141""#), [r#""\141""#, "a"]);
    assert_eq!(words(r#"%token '+' "plus" %% a: "plus" | '+'"#), ["+"]);
    assert_eq!(words(r#"%token A "x" A "y" B "x" %% a: A | B | "y""#), ["B", "x", "y"]);
    assert_eq!(written(&Bison.read("%% a: NEG %prec NEG").grammar), "a -> NEG");
    assert_eq!(Bison.read("%% a: NEG %prec NEG").grammar.terminals().len(), 1);
}

#[test]
fn code_ends_where_it_does_in_c() {
    for code in ["{ <% } }", "{ { %> }", "{ x <<% y }", "{ // \\\n } 'x' \n }", "{ /\\\n* } */ }"] {
        assert_eq!(
            listed(Bison, &format!("%% a: 'a' {code} 'b' %expect_rr 0"), 3),
            ["ab"],
            "{code}"
        );
    }
    assert_eq!(listed(Bison, "%% a: 'a' // no code \\\n 'b'", 3), ["ab"]);
}

#[test]
fn inner_actions_and_the_end_marker_count_for_lalr1_and_are_exported() {
    let is_lalr1 = |text: &str| {
        let model = Model::new(Bison.read(text).grammar);
        Class::Lalr1.conflicts(&model, 1, &mut Budget::unlimited()).unwrap().is_empty()
    };
    let cases = [
        ("%% s: 'a' { f(); } 'b' 'p' | 'a' 'b' 'q'", false),
        ("%% s: 'a' 'b' { f(); } 'p' | 'a' 'b' 'q'", true),
        ("%% s: 'a' { f(); } | 'a' 'b' { g(); }", true),
        ("%% s: t 'b' | 'a' 'b' 'c' ; t: 'x' | 'y' {} {}", true),
        ("%% s: t 'b' ; t: 'a' {} {} | 'a' 'b' 'c'", false),
        ("%token END 0 %% s: 'a' | 'a' END", false),
        ("%token END 1 %% s: 'a' | 'a' END", true),
    ];
    for (text, expected) in cases {
        let export = write(&Model::new(Bison.read(text).grammar)).unwrap();
        assert_eq!([is_lalr1(text), is_lalr1(&export)], [expected; 2], "{text}");
    }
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
    check("%strat b\n%%\na: ; b: ;", "syntax-error '%strat'");
    check("%tokn B\n%%\na: B ;", "syntax-error '%tokn'");
    check("%%\na: %emtpy ;", "syntax-error '%emtpy'");
    check("%empty\n%%\na: ;", "syntax-error '%empty'");
    check("%token A \"\\q\"\n%%\na: A ;", "syntax-error '\"\\q\"'");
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
    let model = Model::new(FileFormat::Cfg.read(source).grammar);
    let text = write(&model).unwrap();
    assert_eq!(listed(Bison, &text, 9), Vec::from_iter(language(&model.grammar, 9)));
    assert!(text.contains("%nterm no_rules\n%start my_error\n") && text.contains("\nE_prime\n"));
}
