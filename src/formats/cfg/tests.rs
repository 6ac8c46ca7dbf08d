//! The notations, the choice among them, and the doubts.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::dialect::Family;
use super::survey::Survey;
use crate::formats::FileFormat;
use crate::formats::tests::language;
use crate::syntax::{Change, Class, Code, Edit, Lowered, Severity, Span, read};

fn cfg(text: &str) -> Lowered {
    FileFormat::Cfg.read(text)
}

fn loud(text: &str) -> Vec<(Code, String)> {
    let problems = cfg(text).outline.problems.into_iter();
    let loud = problems.filter(|problem| problem.severity <= Severity::Warning);
    loud.map(|problem| (problem.code, problem.span.of(text).to_owned())).collect()
}

/// The text, its notation, and its words of up to four terminals.
#[rustfmt::skip]
const READINGS: &[(&str, &str, &[&str])] = &[
    ("a = 'x', b ;\nb = 'y' | 'z' ;", "iso", &["xy", "xz"]),
    ("a = \"x\" [ b ] .\nb = `\"` | \"\"\"\" | \"\\\" .", "iso", &["x", "x\"", "x\\"]),
    ("(* top *) long name\n  = short  one, 2 * 'y'\n  ;\nshort one = 'x' ;", "iso", &["xyy"]),
    ("a = b c, 'z' ;\nb = 'x' ;\nc = 'y' ;", "iso", &["xyz"]),
    ("a = 'x', {'y'}- ;", "iso", &["xy", "xyy", "xyyy"]),
    ("a = '0' … '2' b .\nb = /* any  letter */ .", "iso", &["0? any letter ?", "1? any letter ?", "2? any letter ?"]),
    ("a = 'x', b ;\nb = (* empty *) ;", "iso", &["x"]),
    ("a = ? one ?, b\nb = 'x'", "iso", &["? one ?x"]),
    ("a = 2 * 'x' ;", "iso", &["xx"]),
    ("a ::= 'x', 'y' ;", "iso", &["xy"]),
    ("%notation iso\n%start <b c>\na = 'x' ;\nb c = '\\n' ;", "iso", &["\\n"]),
    ("[1] a ::= b #x2C [ wfc: some note ]\n@terminals\n[2a] b ::= [x-y#x7A]", "w3c", &["x,", "y,", "z,"]),
    ("a ::= [a-b] '\\' | 'c'", "w3c", &["a\\", "b\\", "c"]),
    ("a ::= #x61..#x62 | 'x' .. #x79", "w3c", &["a", "b", "x", "y"]),
    ("a ::= [01] | 'x'", "w3c", &["0", "1", "x"]),
    ("a ::= [+-] |\n[0] b\nb ::= [a-aa]", "w3c", &["+", "-", "0a"]),
    ("a ::= 'x' [b]\nb ::= 'y'", "quoted", &["x", "xy"]),
    ("a ::= 'x' [a-b]\na-b ::= 'y'", "quoted", &["x", "xy"]),
    ("a = '0' | '1' | ... | '3' | 'x' | … | 'z' ;", "quoted", &["0", "1", "2", "3", "x", "y", "z"]),
    ("a = ('a' | ... | 'c'), 'x' ;", "iso", &["ax", "bx", "cx"]),
    ("S -> XaS | XaXb\nXa -> a\nXb -> b", "compact", &["aaab", "aab", "ab"]),
    ("S -> Np | Vp\nNp -> she\nVp -> go", "spaced", &["go", "she"]),
    ("a = b - 'x', 'y' ;\nb = 'x' | 'z' ;", "iso", &["zy"]),
    ("a = b c - 'y', 'x' ;\nb = 'y' ;\nc = 'z' ;", "iso", &["yzx"]),
    ("a ::= [^#x0-#x78#x7B-#x10FFFF] - 'y'", "w3c", &["z"]),
    ("%token <b c>\na = b c, 'x' ;", "iso", &["b cx"]),
    ("a ::= [eE] '+'", "w3c", &["E+", "e+"]),
    ("a ::= [a-b] '\\n'", "quoted", &["a\n", "b\n"]),
    ("s -> 'x' [ID-X]", "quoted", &["x", "xID-X"]),
    ("S -> 'x' [A-B]", "quoted", &["xA", "xB"]),
    ("S -> 'x' [0-1.] | [\\]\"] | [a-b#] | [ y-z]", "quoted", &["x0", "x1", "x.", "]", "\"", "a", "b", "#", " ", "y", "z"]),
    ("S -> [\"\\n\"] 'x' | [\"]\\n\"]", "quoted", &["", "\nx", "]\n", "x"]),
    ("S -> [a-b | c] [0-1]\na-b -> 'y'\nc -> 'z'", "quoted", &["0", "1", "y0", "y1", "z0", "z1"]),
    ("S -> 'x' [else-part]\nelse-part -> 'y'", "quoted", &["x", "xy"]),
    ("S -> 'a'{2} 'b'{,1} | 'c'{3,}", "quoted", &["aa", "aab", "ccc", "cccc"]),
    ("S -> 'aaa' {3}\n3 -> 'b' 'b' 'b'", "quoted", &["aaa", "aaabbb"]),
    ("S -> [a-d] - 'a' - [c-z]", "quoted", &["b"]),
    ("a = '\\n' ;", "quoted", &["\n"]),
    ("(* It's\n   a note. *)\na -> 'x' (* more *) | 'a' ... 'b' ;;", "quoted", &["a", "b", "x"]),
    ("a = 'x' [\n'y'\n| b\n]\nb = 'z'", "quoted", &["x", "xy", "xz"]),
    ("S -> A//B 'x' // note\nA//B -> 'y'", "quoted", &["yx"]),
    ("S -> A//B\nA -> 'y'", "quoted", &["y"]),
    ("S -> (*A) | x\nA -> y*)", "compact", &["x"]),
    ("S -> NP\nNP -> Oslo | she", "spaced", &["Oslo", "she"]),
    ("G = (V, T, S)\nV = {S}\nT = a, b\nS -> a", "compact", &["a"]),
];

#[test]
fn each_file_gets_the_reader_that_it_was_written_for() {
    for &(text, notation, words) in READINGS {
        let Lowered { grammar, outline } = cfg(text);
        assert_eq!(outline.fatal_problem(), None, "{text}");
        assert_eq!(outline.notation().name(), notation, "{text}");
        assert_eq!(
            language(&grammar.without_atoms(100), 4),
            BTreeSet::from_iter(words.iter().map(|word| word.to_string())),
            "{text}"
        );
    }
}

#[test]
fn what_has_no_meaning_is_an_error_at_its_place() {
    for (text, place) in [
        ("a = 'x', b - a ;\nb = 'x' | 'z' ;", "-"),
        ("S -> [a-b]* - P\nP -> 'a' P 'b' | ε", "-"),
        ("%token N /[a-z]+/\nS -> N - 'if'", "-"),
        ("S -> 'a'{3,2}", "{3,2}"),
        ("S -> 'x' [\\d]", "[\\d]"),
        ("S -> 'x' [^digit]\ndigit -> '0'", "[^digit]"),
        ("S -> 'x' [^\\x00-\\u{10FFFF}]", "[^\\x00-\\u{10FFFF}]"),
        ("a = '0' | '2' | ... | '8' ;", "..."),
        ("a = 'A' | ... | 'z' ;", "..."),
        ("a = 'x' 'a' | ... | 'z' ;", "..."),
        ("a = 'x', 'y' ! 'z' ;", "!"),
        ("a ::= [z-a] #x20", "[z-a]"),
        ("a ::= #xD800", "#xD800"),
        ("S\nA -> a\nS -> A", "S"),
        ("a ::= [ item ] #x20\nitem ::= 'x'", "[ item ]"),
        ("a = 'x', ;\nb = 'y', 'z' ;\nc = 'y', 'z' ;", ","),
    ] {
        assert_eq!(loud(text), [(Code::SyntaxError, place.to_owned())], "{text}");
    }
    assert_eq!(
        loud("a = 99999999999 * 'x' ;\nb = 'y', 'z' ;"),
        [(Code::LimitExceeded, "99999999999 *".to_owned())]
    );
    assert_eq!(loud("a = 9999 * (9999 * (9999 * 'x')) ;"), []);
}

/// A text, the place that is doubted, and the text after the first fix that is an edit.
#[rustfmt::skip]
const DOUBTS: &[(&str, &str, &str)] = &[
    ("S -> go T\nT -> 'x'", "'x'", ""),
    ("S -> aSb\nList -> S", "aSb", ""),
    ("expr -> a expr b c | aS\nS -> a", "aS", ""),
    ("S -> aSb | aaSbb | id S", "id", ""),
    ("S -> 0 S 1 | 01", "01", "S -> 0 S 1 | 0 1"),
    ("E -> E + T | 'x'\nT -> 'y'", "+", "E -> E \"+\" T | 'x'\nT -> 'y'"),
    ("S -> 'a' - 'b'", "-", "S -> 'a' \"-\" 'b'"),
    ("digit -> '0'-'9'", "-", "digit -> '0'..'9'"),
    ("name = 'a' - 'z', 'x' ;", "-", "name = 'a' .. 'z', 'x' ;"),
    ("a ::= #x30 - #x39", "-", "a ::= #x30 .. #x39"),
    ("a ::= 'x' #x20 ! 'y'", "a", ""),
    ("S -> 'a' S T | 'ε'\nT -> 'b' | 'ε'", "'ε'", "S -> 'a' S T | ε\nT -> 'b' | ε"),
    ("T -> '*' 'x' T | 'epsilon'", "'epsilon'", "T -> '*' 'x' T | ε"),
    ("s = 'a', s | 'ε' ;", "'ε'", "s = 'a', s | ε ;"),
    ("digit -> '0-9'", "'0-9'", "digit -> \"0\"..\"9\""),
    ("S -> '[a-z][a-z0-9_]*' '=' '[0-9]+'", "'[a-z][a-z0-9_]*'", "S -> [a-z][a-z0-9_]* '=' [0-9]+"),
    ("S -> aS | $", "$", ""),
    ("S -> xSy | e", "e", ""),
    ("S -> x S | null", "null", ""),
    ("list -> x list | NIL", "NIL", ""),
    ("S -> ab*", "*", ""),
    ("<a> ::= { x }", "{", ""),
    ("<digit> ::= [0-9]", "[0-9]", ""),
    ("name ::= [a-zA-Z_] name | x", "[a-zA-Z_]", ""),
    ("a = 'x', 'y' |\n  | 'z' ;", "|", "a = 'x', 'y' \n  | 'z' ;"),
    ("S -> aS |\n  | b", "|", "S -> aS \n  | b"),
    ("S -> aSb | _", "_", ""),
    ("S -> (S) | SS | \\epsilon", "\\epsilon", ""),
    ("S -> aA / b\nA -> a / c", "/", "S -> aA | b\nA -> a | c"),
    ("a -> b ;\nb -> c | x ;\nc -> d\nd -> y ;", "c", "a -> b ;\nb -> c | x ;\nc -> d ;\nd -> y ;"),
    ("S -> A B .\nA -> a C .\nB -> b\nC -> c .", ".", "S -> A B \nA -> a C \nB -> b\nC -> c "),
    ("S -> a | ... | z", "...", ""),
    ("S -> a || b", "||", "S -> a | ε | b"),
    ("S -> aλb", "λ", "S -> ab"),
    ("S -> aA, A -> b", ", ", "S -> aA\nA -> b"),
    ("S -> a # S b", "# S b", ""),
    ("expr -> a (* one *)", "(* one *)", "expr -> a /* one */"),
    ("S -> xSy | xy.", ".", "S -> xSy | xy"),
    ("S -> A b .\nA -> a A .\nA -> .", ".", "S -> A b \nA -> a A \nA -> "),
    ("S -> aA,\nA -> b", ",", "S -> aA\nA -> b"),
    ("S -> a S (0.7) | b (1)", "(0.7)", "S -> a S [0.7] | b [1.0]"),
    ("S -> a S : 0.5 | b : 0.5", "a S : 0.5", "S -> a S [0.5] | b [0.5]"),
    ("<a> ::= x <a>\n        y\n        z", "y", "<a> ::= x <a>\n        | y\n        | z"),
    ("a:\n  'x' a\n  'y'", "'y'", "a:\n  'x' a\n  | 'y'"),
    ("S = A , A\nA -> a", "S = A , A", "# S = A , A\nA -> a"),
    ("S -> a B\naB -> b\nB -> c", "aB", ""),
    ("F -> (F) | id", "id", ""),
    ("S -> ifEthenS | a\nE -> b", "if", ""),
    ("%token name\nS -> (S) | name", "name", ""),
    ("S -> aSb | null", "null", "S -> aSb | ε"),
    ("S -> aSb | lamda", "lamda", "S -> aSb | ε"),
    ("S -> a S b | epsilion", "epsilion", "S -> a S b | ε"),
    ("S -> a S b | (empty)", "(empty)", "S -> a S b | ε"),
    ("S -> a S b | empty string", "empty string", "S -> a S b | ε"),
    ("S -> aSb | ∊", "∊", ""),
    ("S -> NP VP\nNP -> (the) dog\nVP -> barks", "(the)", ""),
    ("S -> (a|b)S | c", "(a|b)", ""),
    ("sum -> id [+ | -] x", "[+ | -]", ""),
    ("E -> T { + T }\nT -> id", "{", ""),
    ("stmt -> if x then stmt [ else stmt ] | go", "[", ""),
    ("number -> digit { digit }\ndigit -> 0 | 1", "{", ""),
    ("S -> a S\n  -> b\n  -> c", "->", "S -> a S\n  | b\n  | c"),
    ("sum: sum + one | one\none: x\n   : ( sum )", ":", "sum: sum + one | one\none: x\n   | ( sum )"),
    ("digit -> 0-9 | a..c", "0-9", "digit -> 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | a | b | c"),
    ("D -> 0 | 1 ... 3", "1 ... 3", "D -> 0 | 1 | 2 | 3"),
    ("D -> 0 | 1 ... | 9", "1 ...", ""),
    ("S -> a S ¦ b│c", "¦", "S -> a S | b|c"),
    ("S -> a S \\mid b", "\\mid", "S -> a S | b"),
    ("S -> Det N\nDet -> a, the\nN -> {dog, cat}", "a, the", "S -> Det N\nDet -> a | the\nN -> dog | cat"),
    ("S -> a S b (1)\nS -> a b (2)", "(1)", "S -> a S b # (1)\nS -> a b # (2)"),
    ("S -> a S b | a b    [7]", "[7]", "S -> a S b | a b    # [7]"),
    ("S -> a S b\n   | a b   (base case)", "(base case)", "S -> a S b\n   | a b   # (base case)"),
    ("S -> a S\t-- a list\nS -> a  % the last one", "-- a list", "S -> a S\t# -- a list\nS -> a  # % the last one"),
    ("<s> ::= a <s> | b   ; see (the book)", "; see (the book)", "<s> ::= a <s> | b   # ; see (the book)"),
    ("E -> E + n { $$ = $1 + $3 }\nE -> n", "{ $$ = $1 + $3 }", "E -> E + n # { $$ = $1 + $3 }\nE -> n"),
    ("S -> aА\nA -> b | bА", "А", "S -> aA\nA -> b | bA"),
    ("S -> 'a' S | 'а'", "'а'", "S -> 'a' S | 'a'"),
    ("stmt -> go | do stmnt", "stmnt", "stmt -> go | do stmt"),
];

#[test]
fn each_doubt_is_told_at_its_place_and_each_of_its_edits_ends_it() {
    for &(text, place, mended) in DOUBTS {
        let problems = cfg(text).outline.problems;
        let is_doubt = |code| matches!(code, Code::UnclearNotation | Code::ProbableTypo);
        let doubt = problems
            .iter()
            .find(|problem| is_doubt(problem.code) && problem.span.of(text) == place);
        let doubt = doubt.unwrap_or_else(|| panic!("{text}: {problems:?}"));
        let results = doubt.fixes.iter().filter_map(|fix| match &fix.change {
            Change::Replace(span, new) => Some(Edit::apply(text, &[Edit::new(*span, new)])),
            Change::Edits(edits) => Some(Edit::apply(text, edits)),
            _ => None,
        });
        let results = Vec::from_iter(results);
        assert_eq!(results.first().map_or("", String::as_str), mended);
        for result in results {
            assert_eq!(loud(&result), [], "{result}");
        }
    }
}

#[test]
fn ebnf_without_quotes_is_told_once() {
    for text in ["sum -> id ((+ | -) id)*", "sum -> id {(+ | -) id}"] {
        assert_eq!(loud(text).len(), 1, "{text}");
    }
}

#[test]
fn what_is_plainly_meant_raises_no_doubt() {
    for text in [
        "N -> N 0 | N 1 | b 0 | b 1",
        "num -> int . int | int\nint -> d | d int",
        "S -> NP VP .\nNP -> she\nVP -> sleeps",
        "S -> a P\nP -> ! | .",
        "list -> x , list | x ,",
        "V -> c | d | e | f",
        "E -> EOE | x\nO -> + | ^ | &",
        "E -> E/T\nE -> E+T\nE -> T\nT -> x",
        "S -> id = E ;\nS -> print E ;\nE -> id",
        "E -> [E-T] | T\nT -> x",
        "S -> a\n  |\n  | b",
        "S -> eS | e",
        "S -> aE\nE -> e",
        "TOP -> VERB\nVERB -> stop",
        "value -> true | false | null",
        "call -> f ( 1 ) | f ( 2 )",
        "S -> a b \\\n     c d",
        "S -> a b\n  c d",
        "S -> iEtS | iEtSeS | abc | xy\nE -> b",
        "%notation compact\nF -> (F) | id",
        "op -> && | || | +",
        "op -> ¦ | +",
        "P -> ( | ) | [ | ]",
        "S -> (S | )S | a( | b)",
        "S -> S{S} | S[S] | (S] | ε",
        "expr -> expr [ expr ] | expr [ expr : expr ] | { expr }| x",
        "S\n  -> a S\n   | b",
        "E -> a-b | 1-2 | E-E",
        "args -> x , y ... | x",
        "N -> lambdas | nothing | empty box",
        "S -> (L) | a\nL -> L,S | a,b",
        "pair -> ( num, num )",
        "S -> if     ( test ) S\n   | while  ( test )\ntest -> x",
        "S -> id  ; end\nS -> id  % id\nS -> f  ( x )\nS -> id  - number",
        "call -> f (1)\ncall -> g (1)",
        "letter -> 'a' | 'а' | 'б'",
        "letter -> 'a'..'z' | 'а'..'я'",
        "S -> аSа | ε",
        "R -> 'a' | 'ε' | R R | R '*'",
        "R -> 'a' | 'ε' | '∅'",
        "letter -> 'δ' | 'ε'",
        "S -> 'for' 'all' 'ε' | 'ε'",
        "S -> 'x' [0-9] [a-z]+ | '[x]' | '[1-2]' | '2-0' | '[0-9] or so'",
        "S -> 'a' ('b'\n     'c')",
        "S -> a sentence that is so long that its author had to wrap it\n     here",
    ] {
        assert_eq!(loud(text), [], "{text}");
    }
}

#[rustfmt::skip]
const PIECES: [&str; 47] = [
    "S", "A", "a", "b c", "<x y>", "1.", " ", " ", "  ", "\n", "\n", "\n", "\n  ", "\\\n", " -> ", " = ", " ::= ", ":",
    "\nS -> ", "\nA = ", "\nB ::= ", " | ", ";", " .", ",", "'a'", "\"", "(", ")", "{", "}", "[0.5]", "[a-z]", "#x20",
    "# c", "//", "/*", "*/", "(*", "*)", "\n%accept ", "\n%start ", "\n%x", " - ", "{2,3}", "[^\"]", "[",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        rng_seed: RngSeed::Fixed(12),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_text_is_cut_in_halves_as_in_one_pass(
        pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..40),
        family in prop::sample::select(&[Family::Plain, Family::Commented, Family::Iso, Family::W3c][..])
    ) {
        let text = pieces.concat();
        let parts = |survey: Survey| {
            let places = Vec::from_iter(survey.findings.iter().map(|each| (each.span, each.tokens)));
            (Vec::from_iter(survey.cuts.into_iter().map(|cut| (cut.span, cut.tokens))), places, survey.tokens)
        };
        let expected = parts(Survey::default().continued(&text, family, 0, |_| false));
        for (line_end, _) in text.match_indices('\n') {
            let halves = Survey::in_halves(&text, family, line_end as u32 + 1);
            prop_assert_eq!(&parts(halves), &expected, "{:?} at {}", text, line_end);
        }
    }

    /// A diagnostic speaks for its own lines, and for those that it points to.
    #[test]
    fn each_character_is_in_a_rule_a_directive_or_a_comment_or_under_a_diagnostic(
        pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..16)
    ) {
        let text = pieces.concat();
        let source = FileFormat::Cfg.open(text.clone());
        let outline = read(&*source).outline;
        if outline.problems.iter().any(|problem| problem.code == Code::NotAGrammar) {
            return Ok(());
        }
        let mut is_seen = vec![false; text.len()];
        let mut mark = |span: Span, value| is_seen[span.range()].fill(value);
        outline.written_rules().for_each(|rule| mark(rule.layout().unwrap().extent, true));
        outline.unread.iter().for_each(|&span| mark(span, false));
        outline.directives.iter().for_each(|directive| mark(directive.span, true));
        for lexeme in source.lexemes(Span::new(0, text.len())) {
            let written = lexeme.span.of(&text);
            // A stray `;`, a `\` and a bar that only opens the list of alternatives say nothing.
            if matches!(lexeme.class, Class::Comment | Class::Label) || [";", "\\", "|"].contains(&written.trim()) {
                mark(lexeme.span, true);
            }
        }
        for problem in &outline.problems {
            mark(problem.span.lines(&text), true);
            problem.related.iter().for_each(|&(span, _)| mark(span, true));
        }
        let dropped = text.char_indices().find(|&(at, letter)| !is_seen[at] && !letter.is_whitespace());
        prop_assert_eq!(dropped, None, "{:?}", text);
    }
}
