//! JFLAP files, the NLTK export, and what holds for every reader.

use std::collections::BTreeSet;

use super::*;
use crate::grammar::Grammar;
use crate::syntax::Lowered;
use crate::testing::*;

pub(super) const CALCULATOR: &str = r#"%{
  #include <stdio.h>
  char *s = "%} %%"; /* %} */ // don't
%}
%code requires { struct é { char c = '}'; }; }
%define api.value.type {std::map<int, int>}
%name-prefix="calc"
%token <std::vector<int>> NUM 300 _("number") PLUS "+"
       EOL "end of line"
%left "+" '-'
%precedence NEG
%type <a->b> exp
%start input
%%
line: exp[value] "end of line" { printf("} \" {"); /* } */ // }
    } | error EOL
input[all] : %empty | input line ;;
%token LATE;
exp: "number" | exp PLUS <int>{ $$ = '{'; } exp | exp "+" '\'' %dprec 2 %merge <pick>
   ; | '-' exp %prec NEG | %?{ ok() } '\x41' "\102\n" LATE
%%
int main() { ' unbalanced
"#;

/// Each problem as `code 'text at its place'`.
pub(super) fn problems(format: FileFormat, text: &str) -> Vec<String> {
    let problems = format.read(text).outline.problems;
    problems.iter().map(|it| format!("{} '{}'", it.code.name(), it.span.of(text))).collect()
}

/// The words up to a length, each with its terminals joined.
pub(super) fn language(grammar: &Grammar, max_length: usize) -> BTreeSet<String> {
    let words = &words_up_to(grammar, max_length)[grammar.start().index()];
    words.iter().map(|word| grammar.names(word).concat()).collect()
}

pub(super) fn listed(format: FileFormat, text: &str, max_length: usize) -> Vec<String> {
    assert_eq!(problems(format, text), [""; 0]);
    language(&format.read(text).grammar, max_length).into_iter().collect()
}

fn jflap(kind: &str, content: &str) -> String {
    format!("<?xml version=\"1.0\"?><structure>&#13;\n<type>{kind}</type>{content}</structure>")
}

fn jflap_grammar(rules: &[(&str, &str)]) -> String {
    let rules = rules.iter().map(|(left, right)| {
        format!("<production><left>{left}</left><right>{right}</right></production>")
    });
    jflap("grammar", &String::from_iter(rules))
}

/// State 7 is initial, and state 3 holds `mark`.
fn jflap_automaton(kind: &str, mark: &str, moves: &[[&str; 5]]) -> String {
    let moves = String::from_iter(moves.iter().map(|[from, read, pop, to, push]| {
        format!(
            "<transition><from>{from}</from><to>{to}</to>\
             <read>{read}</read><pop>{pop}</pop><push>{push}</push></transition>"
        )
    }));
    let states = format!("<state id='3' name='q7'>{mark}</state><state id='7'><initial/></state>");
    jflap(kind, &format!("<automaton>{states}{moves}</automaton>"))
}

#[test]
fn a_jflap_grammar_has_one_symbol_for_each_character() {
    let text = jflap_grammar(&[("S", "&lt;Sb"), ("S", "A"), ("A", "λ"), ("A", ""), ("", "")]);
    assert_eq!(listed(FileFormat::Jflap, &text, 4), ["", "<<bb", "<b"]);
    let spaced = jflap_grammar(&[("S", "a | b")]);
    assert_eq!(problems(FileFormat::Jflap, &spaced), ["unclear-notation 'a | b'"]);
}

#[test]
fn an_unrestricted_grammar_is_refused_by_name() {
    let text = jflap_grammar(&[("S", "aSB"), ("aB", "ab")]);
    assert_eq!(problems(FileFormat::Jflap, &text), ["not-a-grammar 'aB'"]);
    assert!(FileFormat::Jflap.read(&text).outline.problems[0].message.contains("unrestricted"));
}

#[test]
fn jflap_automata_move_by_strings() {
    let moves = [["7", "a", "", "7", "X"], ["7", "bc", "XXZ", "3", ""]];
    for mark in ["<final/>", ""] {
        assert_eq!(listed(FileFormat::Jflap, &jflap_automaton("pda", mark, &moves), 6), ["aabc"]);
    }
    let finite = jflap_automaton("fa", "<final/>", &[["7", "[0-2]", "", "3", ""]]);
    assert_eq!(listed(FileFormat::Jflap, &finite, 3), ["0", "1", "2"]);
}

#[test]
fn a_jflap_range_may_be_of_any_script() {
    let with_label = |kind, label| jflap_automaton(kind, "<final/>", &[["7", label, "", "3", ""]]);
    for (range, letters) in [("[α-γ]", "αβγ"), ("[~-\u{80}]", "~\u{7f}\u{80}"), ("[😀-😁]", "😀😁")]
    {
        assert_eq!(listed(FileFormat::Jflap, &with_label("fa", range), 5).concat(), letters);
    }
    for (kind, label) in [("fa", "[γ-α]"), ("fa", "[a-zA-Z]"), ("pda", "[a-z]")] {
        let found = problems(FileFormat::Jflap, &with_label(kind, label));
        assert_eq!(found, ["unclear-notation '<transition'"]);
    }
    let huge = with_label("fa", "[!-\u{10fffd}]");
    assert_eq!(problems(FileFormat::Jflap, &huge), ["limit-exceeded '<transition'"]);
}

#[test]
fn a_faulty_jflap_file_gets_one_message_at_its_place() {
    let check = |text: &str, expected| assert_eq!(problems(FileFormat::Jflap, text), [expected]);
    check(&jflap("turing", ""), "not-a-grammar 'turing'");
    check(&jflap("pda", "<state id='0'/>"), "syntax-error '<structure'");
    check(&jflap_automaton("pda", "", &[["7", "a", "Z", "9", ""]]), "syntax-error '9'");
    check(&jflap_automaton("pda", "<initial/>", &[]), "syntax-error '<state'");
    check("<html/>", "not-a-grammar '<html/'");
    check("<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>", "syntax-error ''");
    let nested = "<a>".repeat(200_000) + &"</a>".repeat(200_000);
    check(&jflap("grammar", &nested), "syntax-error '<structure'");
}

#[test]
fn formats_are_told_by_their_text() {
    assert_eq!(FileFormat::of_text("%token A\n%%\na: A;"), Some(FileFormat::Bison));
    assert_eq!(FileFormat::of_text("%start q\r%stack Z"), Some(FileFormat::Pushdown));
    assert_eq!(FileFormat::of_text(&jflap("pda", "")), Some(FileFormat::Jflap));
    assert_eq!(FileFormat::of_text("<structure> ::= a %% b"), None);
}

#[test]
fn the_nltk_export_reads_back() {
    for_seeds(200, |rng| {
        let grammar = random_ebnf_grammar(rng);
        let back = FileFormat::Cfg.read(&nltk::write(&grammar));
        assert_eq!(language(&back.grammar, 4), language(&grammar, 4));
    });
}

#[test]
fn the_nltk_export_renames_what_nltk_cannot_hold() {
    let source = "%token N\n<a b> -> a_b \"N\" N '\"' \"'\\\"\" \"\\n\"\na_b -> ε | \"'\"";
    assert_eq!(
        nltk::write(&FileFormat::Cfg.read(source).grammar),
        r##"# "N2" stands for "N"
# a_b2 stands for "<a b>"
%start a_b2
a_b2 -> a_b "N" "N2" '"' T_prime_quote T_newline
a_b ->
a_b -> "'"

# These terminals as prestar spells them. For NLTK the rules derive nothing.
T_prime_quote -> "'\x22" ε
T_newline -> "\n" ε
#%notation quoted /* The same for NLTK, which has no escapes. prestar skips them.
T_prime_quote -> "prime_quote"
T_newline -> "newline"
# */
"##
    );
}

#[test]
fn an_undefined_variable_keeps_its_name_where_it_reads_back() {
    let export = |source: &str| nltk::write(&FileFormat::Cfg.read(source).grammar);
    assert!(export("NP -> \"a\" NAME").ends_with("NP -> \"a\" NAME\n"));
    assert!(export("S -> \"a\" <NAME>").ends_with("S -> \"a\" NAME_undefined\n"));
}

#[test]
fn damaged_files_never_panic_and_problems_stay_inside_them() {
    let files = [
        (FileFormat::Bison, CALCULATOR.to_owned()),
        (
            FileFormat::Pushdown,
            "%stack Z\n%token N /é/\n%final r\nq, N 'é', Z -> r, ε # é\n%accept \"é\"\n%never . N"
                .into(),
        ),
        (FileFormat::Jflap, jflap_automaton("pda", "<final/>", &[["7", "é", "Z", "3", "ZZ"]])),
        (FileFormat::Jflap, jflap_grammar(&[("É", "é&lt;É"), ("É", "é")])),
    ];
    for_seeds(4000, |rng| {
        let (format, text) = &files[rng.usize(..files.len())];
        let mut letters = Vec::from_iter(text.chars());
        for _ in 0..rng.usize(1..4) {
            let (at, other) = (rng.usize(..letters.len()), letters[rng.usize(..letters.len())]);
            match rng.u8(..8) {
                0 => letters.truncate(at + 2),
                1..4 if letters.len() > 1 => drop(letters.remove(at)),
                _ => letters.insert(at, if rng.bool() { other } else { '\\' }),
            }
        }
        let text = String::from_iter(letters);
        let Lowered { grammar, outline } = format.read(&text);
        assert_eq!(outline.rule_spans.len(), grammar.rules().len());
        let problems = outline.problems.iter().map(|it| it.span);
        let mut spans = problems.chain(outline.mentions().iter().map(|it| it.span));
        assert!(spans.all(|span| text.get(span.range()).is_some()));
    });
}
