//! Precedence in `.cfg` and Bison files: trees, counts, ambiguity, conflicts and conversions.

use serde_json::Value;

use crate::common::*;
use crate::transform::rewritten;

const QUOTED: &str = r#"%nonassoc "<"
%left "+" "-"
%left "*"
%precedence NEG
%right "^"
E -> E "<" E | E ("+" | "-") E | E "*" E | "-" E %prec NEG | E "^" E | "n"
"#;

const SPACED: &str = "%nonassoc <\n%left + -\n%left *\n%precedence NEG\n%right ^\n\
    E -> E < E | E + E | E - E | E * E | - E %prec NEG | E ^ E | n\n";

const COMPACT: &str = "%nonassoc <\n%left + -\n%left *\n%precedence NEG\n%right ^\n\
    E -> E<E | E+E | E-E | E*E | -E\n  %prec NEG | E^E | n\n";

const ISO: &str = "%nonassoc '<'\n%left '+' '-'\n%left '*'\n%precedence NEG\n%right '^'\n\
    e = e, '<', e | e, ('+' | '-'), e | e, '*', e | '-', e %prec NEG | e, '^', e | 'n' ;\n";

const W3C: &str = "%notation w3c\n%nonassoc '<'\n%left '+' '-'\n%left '*'\n%precedence NEG\n\
    %right '^'\ne ::= e '<' e | e [+#x2D] e | e '*' e | '-' e %prec NEG | e '^' e | [a-z]\n";

const BISON: &str = "%nonassoc '<'\n%left \"+\" '-'\n%token PLUS \"+\"\n%left '*'\n\
    %precedence NEG\n%right '^'\n%%\n\
    e: e '<' e | e PLUS e | e '-' e | e '*' e | '-' {} e %prec NEG | e '^' e | 'n' ;\n";

const DANGLING: &str = "%token IF ELSE X\n%%\ns: IF s | IF s ELSE s | X ;\n";

/// Shift/reduce and reduce/reduce.
pub fn unresolved(file: &str, stdin: &str) -> [u64; 2] {
    let facts = prestar(&["info", file, "--classes", "--format=json"], stdin).json();
    ["shift_reduce", "reduce_reduce"].map(|kind| facts["unresolved"][kind].as_u64().unwrap())
}

fn parsed(grammar: &str, word: &str) -> Value {
    prestar(&["parse", "-", "--count", "--tree", "--format=json", "--", word], grammar).json()
}

fn bracketed(tree: &Value) -> String {
    match tree["children"].as_array().map(Vec::as_slice) {
        None => text(&tree["terminal"]).to_owned(),
        Some([only]) => bracketed(only),
        Some(children) => format!("({})", String::from_iter(children.iter().map(bracketed))),
    }
}

fn ambiguity(grammar: &str) -> Value {
    prestar(&["ambiguity", "-", "--format=json"], grammar).json()
}

#[track_caller]
fn assert_is_arithmetic(grammar: &str) {
    let words = ["n-n+n*n", "-n*n", "-n^n^n", "n<n+n"];
    let arguments = ["parse", "-", "--count", "--tree", "--format=json", "--"];
    let answers = prestar(&[&arguments[..], &words].concat(), grammar).json_lines();
    let trees = Vec::from_iter(answers.iter().map(|answer| bracketed(&answer["tree"])));
    assert_eq!(trees, ["((n-n)+(n*n))", "((-n)*n)", "(-(n^(n^n)))", "(n<(n+n))"], "{grammar}");
    assert!(answers.iter().all(|answer| answer["trees"] == "1"), "{grammar}");
    assert_eq!(ambiguity(grammar)["proof"], "precedence", "{grammar}");
    assert_eq!(loud_codes(grammar), [""; 0], "{grammar}");
}

#[test]
fn precedence_picks_the_tree_in_every_notation_and_survives_conversion() {
    for grammar in [QUOTED, SPACED, COMPACT, ISO, W3C, BISON] {
        assert_is_arithmetic(grammar);
        for target in ["cfg", "bison"] {
            assert_is_arithmetic(&rewritten("convert", target, grammar));
        }
    }
    assert_is_arithmetic(&prestar(&["fmt", "-"], QUOTED.replace(" %prec ", "%prec   ")).stdout);
}

#[test]
fn what_cannot_hold_precedence_says_so() {
    let notes = |command, target| prestar(&[command, "-", "--to", target], QUOTED).stderr;
    assert!(notes("convert", "nltk").contains("precedence"));
    assert!(notes("transform", "cnf").contains("precedence"));
    assert!(!notes("convert", "bison").contains("precedence"));
}

#[test]
fn a_word_without_a_permitted_tree_is_still_derivable() {
    let answer = parsed(QUOTED, "n<n<n");
    assert_eq!((&answer["accepted"], &answer["trees"]), (&true.into(), &"0".into()));
    assert!(answer["tree"].is_object());
    let said = prestar(&["parse", "-", "n<n<n", "--count"], QUOTED).stdout;
    assert_eq!(said, "`n<n<n` is derivable from `E`, but precedence leaves it no tree\n");
}

#[test]
fn samples_are_ambiguous_only_by_the_trees_that_are_left() {
    let grammar = "%left \"+\"\nS -> E\nE -> E \"+\" E | E \"*\" E | \"n\"\n";
    let is_ambiguous = |sample: &str| {
        diagnostics(format!("{grammar}{sample}\n"))
            .iter()
            .any(|it| it["code"] == "ambiguous-sample")
    };
    assert!(!is_ambiguous("%accept \"n+n+n\""));
    assert!(!is_ambiguous("%accept(E) \"n+n+n\""));
    assert!(is_ambiguous("%accept \"n+n*n\""));
    assert!(is_ambiguous("%accept E \"+\" E \"+\" E"));
    let found = ambiguity(grammar);
    assert!(texts(&found["word"]).contains(&"*"), "{found}");
}

#[test]
fn each_cut_of_a_text_has_its_own_lookahead() {
    let grammar =
        "%scan characters\n%left \"+\" \"++\"\nE -> E \"+\" E | E \"++\" E | \"+\" E | \"n\"";
    assert_eq!(parsed(grammar, "n+n+n")["trees"], "1");
    assert_eq!(parsed(grammar, "n++n+n")["trees"], "2");
    assert_eq!(ambiguity(grammar)["verdict"], "ambiguous");
}

#[test]
fn a_terminal_with_a_level_stands_in_for_no_other() {
    // By the rules `a` and `b` are alike, but only `b` has two trees.
    let grammar = "%left \"a\" HIGH\nS -> X O | Y O\nX -> \"x\" %prec HIGH\nY -> \"x\" | \"x\" \"a\"\n\
                   O -> \"a\" | \"b\"";
    assert_eq!(ambiguity(grammar)["verdict"], "ambiguous");
    let grammar =
        "%nonassoc \"a\"\nS -> X O | Y\nX -> \"x\" %prec \"a\"\nY -> \"x\" O\nO -> \"a\" | \"b\"";
    assert_eq!(texts(&ambiguity(grammar)["word"]), ["x", "b"]);
}

#[test]
fn ebnf_loses_no_tree_of_its_own() {
    let grammar =
        "%left \"x\"\nS -> (\"x\" | \"y\") \"x\" \"a\" | \"x\" \"x\" \"b\" | \"x\"* \"x\" \"x\"";
    for word in ["xxa", "xxb", "xxxx"] {
        assert_eq!(parsed(grammar, word)["trees"], "1", "{word}");
    }
    let grammar = "%nonassoc THEN\n%nonassoc \"e\"\nS -> \"i\" S (\"e\" S | %prec THEN) | \"x\"";
    assert_eq!(bracketed(&parsed(grammar, "iixex")["tree"]), "(i(ixex))");
    assert_eq!(ambiguity(grammar)["proof"], "precedence");
}

#[test]
fn declarations_change_nothing_else() {
    assert_eq!(texts(&info("S -> a %prec b | c")["terminals"]), ["a", "%prec", "b", "c"]);
    let facts = info(COMPACT);
    assert_eq!((&facts["notation"], &facts["scan"]), (&"compact".into(), &"characters".into()));
    assert_eq!(items(&facts["terminals"]).len(), 6);
    assert_eq!(texts(&info("S -> a\n  % left b")["terminals"]), ["a", "%", "left", "b"]);
}

#[test]
fn a_faulty_declaration_gets_one_message() {
    let rules = "E -> E \"+\" E | \"n\"";
    for (text, code) in [
        (format!("%left \"+\" \"*\"\n{rules}"), "unknown-terminal"),
        (format!("%left \"+\"\n{rules} %prec NEG"), "unknown-terminal"),
        (format!("%left \"+\"\n%right \"+\"\n{rules}"), "syntax-error"),
        (format!("%left E\n{rules}"), "syntax-error"),
        (format!("%left\n{rules}"), "syntax-error"),
        (format!("%left \"+\"\n{rules} %prec"), "syntax-error"),
        (format!("%left \"+\"\n{rules} %prec \"+\" \"n\""), "syntax-error"),
        ("%left +\nE -> E + E %prec + n | n".to_owned(), "syntax-error"),
        // No errors, since such Bison files have always opened.
        ("%left '+'\n%right '+'\n%%\ne: '+' ;".to_owned(), "unclear-notation"),
        ("%%\ne: '+' %prec A %prec B ;".to_owned(), "unclear-notation"),
    ] {
        assert_eq!(loud_codes(&text), [code], "{text}");
    }
}

#[test]
fn conflicts_are_told_unless_they_are_expected() {
    let told = |text: &str| {
        let found = diagnostics(text).into_iter();
        let warnings =
            found.filter(|it| it["code"] == "parser-conflict" && it["severity"] == "warning");
        Vec::from_iter(warnings.map(|it| it["message"].as_str().unwrap().to_owned()))
    };
    let [only] = &told(DANGLING)[..] else { panic!() };
    assert!(only.starts_with("shift/reduce conflict: after `IF IF X`, with `ELSE` next"), "{only}");
    assert_eq!(told(&format!("%expect 1\n{DANGLING}")), [""; 0]);
    assert!(told(&format!("%expect 0\n{DANGLING}"))[0].contains("`%expect` says 0"));
    assert!(told(&format!("%expect 2\n{DANGLING}"))[0].starts_with("the parser has 1 "));
    assert_eq!(told(&format!("%precedence IF\n%precedence ELSE\n{DANGLING}")), [""; 0]);
    for off in ["%define lr.type ielr", "//%allow parser-conflict", "//%allow parser-conflict s"] {
        assert_eq!(told(&format!("{off}\n{DANGLING}")), [""; 0], "{off}");
    }
    assert_eq!(told(&format!("{DANGLING}s: t ;")), [""; 0]);
    let twice = "%expect-rr 1\n%%\ns: a | b ; a: 'x' ; b: 'x' ;";
    assert!(told(twice)[0].starts_with("reduce/reduce conflict: after `x`"));
    assert_eq!(told(&format!("%glr-parser\n{twice}")), [""; 0]);
    // The shortest word of `e` is `error`.
    assert!(told("%%\ne: error | e '+' e | '(' ')' ;")[0].contains("after `( ) + ( )`"));
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn real_grammars_have_bisons_conflicts() {
    let listed = std::fs::read_to_string(corpus("bison/expected.tsv")).unwrap();
    for line in listed.lines().skip(1) {
        let cells = Vec::from_iter(line.split('\t'));
        let expected = [1, 2].map(|column| cells[column].parse::<u64>().unwrap());
        assert_eq!(unresolved(&corpus(&format!("bison/{}", cells[0])), ""), expected, "{line}");
    }
    assert_eq!(prestar(&["ambiguity", &corpus("bison/gnu-pic.y")], "").code, 0);
}
