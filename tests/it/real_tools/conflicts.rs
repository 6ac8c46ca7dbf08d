//! LALR(1), as prestar and real Bison decide it.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use super::precedence::bisons_counts;
use crate::common::*;
use crate::transform::random::{ebnf_grammar, for_all};
use crate::transform::rewritten;

/// `None` if Bison refuses the file.
fn bison_finds_no_conflict(text: &str) -> Option<bool> {
    bisons_counts(text).map(|counts| counts == [0, 0])
}

/// `None` if the file has an error, or no word.
fn is_lalr1(text: &str) -> Option<bool> {
    let run = prestar(&["info", "-", "--classes", "--format=json"], text);
    let facts = (run.code == 0).then(|| run.json())?;
    facts["lalr1"].as_bool().filter(|_| facts["language"] != "empty")
}

fn bison_file() -> impl Strategy<Value = String> {
    let declarations = vec![
        "%token A \"a\"",
        "%token '+' \"plus\"",
        "%token B \"+\"",
        "%token B \"a\"",
        "%token A \"plus\"",
        "%token 'a' 97 _(\"\\141\")",
        "%token END 0",
        "%expect_rr 0",
    ];
    let symbols = "A B END 'a' '\\141' \"a\" \"\\141\" '+' \"+\" \"plus\" s t t u u";
    let actions = ["{}", "{ <% %> }", "{ // \\\n } '+' \n }", "{ '}' }[it]", "{}"];
    let item = select(Vec::from_iter(symbols.split(' ').chain(actions)));
    let body = vec(item, 0..4).prop_map(|items| items.join(" "));
    let rules = vec(vec(body, 1..4).prop_map(|bodies| bodies.join(" | ")), 3);
    (subsequence(declarations, 0..5).prop_shuffle(), rules).prop_map(|(declarations, rules)| {
        let rules = ["s", "t", "u"].iter().zip(rules).map(|(head, it)| format!("{head}: {it} ;\n"));
        format!("%token A B END\n{}\n%%\n{}", declarations.join("\n"), String::from_iter(rules))
    })
}

/// Runs `verdict` on random files, and wants both verdicts to be common.
fn with_both_verdicts(
    files: impl Strategy<Value = String>,
    verdict: impl Fn(&str) -> Option<bool>,
) {
    let counts = [Cell::new(0), Cell::new(0)];
    for_all(200, files, |text| {
        if let Some(is_in_class) = verdict(&text) {
            counts[usize::from(is_in_class)].update(|count| count + 1);
        }
    });
    assert!(counts.iter().all(|count| count.get() >= 30), "{counts:?}");
}

#[test]
#[ignore = "needs bison"]
fn random_files_with_inner_actions_and_aliases() {
    with_both_verdicts(bison_file(), |text| {
        let verdict = bison_finds_no_conflict(text);
        assert_eq!(is_lalr1(text), verdict, "{text}");
        if verdict.is_some() {
            let export = rewritten("convert", "bison", text);
            assert_eq!(bison_finds_no_conflict(&export), verdict, "{text}\n{export}");
        }
        verdict
    });
}

#[test]
#[ignore = "needs bison"]
fn exports_of_random_ebnf() {
    with_both_verdicts(ebnf_grammar(&["\"a\"", "\";\"", "\"\\\\\"", "\"lambda\""]), |text| {
        let verdict = is_lalr1(text)?;
        let export = rewritten("convert", "bison", text);
        assert_eq!(bison_finds_no_conflict(&export), Some(verdict), "{text}\n{export}");
        Some(verdict)
    });
}

#[test]
#[ignore = "needs bison"]
fn corners_of_the_syntax() {
    let files = [
        "%%\ns: 'a' { %> 'b' } 'c' | 'a' 'c' 'd' ;",
        "%%\ns: 'a' { x <<% y } 'c' | 'a' 'c' 'd' ;",
        "%%\ns: 'a' { <\\\n% } } | 'a' 'c' ;",
        "%%\ns: 'a' { <% } %> 'b' ;",
        "%%\ns: 'a' // \\\n | 'a' ;",
        "%%\ns: 'a' { // \\ \n } | 'a' { \n } ;",
        "%%\ns: 'a' /* *\\\n/ | 'a' /* */ ;",
        "%{ // \\\n %} \n %}\n%%\ns: 'a' ;",
        "%%\ns: 'a' {} {} | 'a' ;",
        "%%\ns: 'a' %?{ ok } 'b' | 'a' 'b' 'c' ;",
        "%%\ns: 'a' {} %prec X | 'a' 'b' | X ;",
        "%%\ns: t %prec t ; t: 'a' ;",
        "%%\ns: 'a' %expect_rr 0 ;",
        "%%\ns: 'a' t ; t: YYEOF | %empty ;",
        "%strat s\n%%\ns: 'a' ;",
        "%glr_parser\n%%\ns: 'a' ;",
        "%token_table %no_lines\n%%\ns: 'a' ;",
        "%prec X\n%%\ns: 'a' ;",
        "%%\ns: 'a' %perc 'a' ;",
        "%%\ns: 'a' %term B; %no-default-prec; s: B ;",
    ];
    for text in files {
        assert_eq!(is_lalr1(text), bison_finds_no_conflict(text), "{text}");
    }
}
