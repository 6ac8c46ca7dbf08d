//! `transform`, and `convert` between grammars.

mod exports;
pub mod random;

use crate::common::*;

const FORMS: [&str; 8] =
    ["trim", "bnf", "no-epsilon", "no-unit", "cnf", "gnf", "no-left-recursion", "left-factored"];

#[track_caller]
pub fn rewritten(command: &str, target: &str, source: impl AsRef<[u8]>) -> String {
    let run = prestar(&[command, "-", "--to", target], source);
    assert_eq!(run.code, 0, "{target}: {}", run.stderr);
    run.stdout
}

fn first_words(grammar: &str) -> Vec<String> {
    let run = prestar(&["generate", "-", "--max-length=5", "--format=json"], grammar);
    assert_eq!(run.code, 0, "{grammar}{}", run.stderr);
    let mut words = Vec::from_iter(run.stdout.lines().map(String::from));
    words.sort();
    words
}

#[test]
fn every_form_reads_back_with_the_same_words() {
    let hard = serde_json::from_str(include_str!("../cases/hard-grammars.json")).unwrap();
    let awkward = [
        "S → aSb | SS | ε",
        "<a list> ::= <a list> , <item> | <item>\n<item> ::= x | ( <a list> )",
        "E' -> E' \"\\\"\" E0 | E_prime_tail | ε\nE0 -> (\"→\" | \"<=\")+\nE_prime_tail -> T_less\n",
    ];
    let bison = "%token a.b\n%%\nlist.1: list.1 a.b empty | ; empty: 'x';";
    let grammars = items(&hard).iter().map(|case| text(&case["grammar"]));
    for grammar in grammars.chain(awkward) {
        let words = first_words(grammar);
        for form in FORMS {
            assert_eq!(
                first_words(&rewritten("transform", form, grammar)),
                words,
                "{form}: {grammar}"
            );
        }
    }
    for form in FORMS {
        assert_eq!(first_words(&rewritten("transform", form, bison)).len(), 3, "{form}");
    }
}

#[test]
fn tokens_and_samples_are_kept_and_still_pass() {
    let grammar = r#"%token N /[0-9]+/
%skip /_+/
S -> S Item | ε
Item -> N | "(" Rest ")"
Rest -> ("," N)*
Spare -> "!" Spare?
%accept "1_(,2)"
%accept(S) ""
%accept(Rest) ""
%accept(Rest) ",1"
%accept(Spare) "!!"
%reject "1 2"
%never .* "," ")" .*
"#;
    for form in FORMS {
        let result = rewritten("transform", form, grammar);
        let has_epsilon = !["no-epsilon", "cnf", "gnf"].contains(&form);
        for line in grammar.lines().filter(|line| line.starts_with('%')) {
            assert_eq!(
                result.contains(line),
                has_epsilon || line != "%accept(Rest) \"\"",
                "{result}"
            );
        }
        assert_eq!(prestar(&["check", "-"], &result).code, 0, "{result}");
    }
}

#[test]
fn a_huge_result_is_refused_with_its_limit() {
    let chain = (0..2000).map(|it| format!("A{it} -> A{0} | \"a\" A{0}\n", it + 1));
    let run =
        prestar(&["transform", "-", "--to=no-unit"], String::from_iter(chain) + "A2000 -> \"a\"");
    assert_eq!((run.code, &*run.stdout), (2, ""));
    assert!(run.stderr.contains("more than 2000000 symbols"), "{}", run.stderr);
}

#[test]
fn converting_to_cfg_keeps_comments() {
    let converted = rewritten("convert", "cfg", "# balanced\nS -> aSb | ε\n");
    assert_eq!(converted, "# balanced\nS -> \"a\" S \"b\" | ε\n");
}

#[test]
fn every_format_reads_back_with_the_same_words() {
    let grammar =
        "List -> \"[\" (Item (\",\" Item)*)? \"]\"\nItem -> \"nil\" | \"a\"..\"c\" | List";
    for target in ["cfg", "pda", "nltk", "bison"] {
        assert_eq!(first_words(&rewritten("convert", target, grammar)), first_words(grammar));
    }
}

#[test]
fn a_bison_token_is_known_by_its_name_and_by_its_alias() {
    let grammar =
        "%token NUM \"number\" PLUS \"+\"\n%left PLUS\n%%\ne: NUM | e \"+\" e { f('}'); }";
    assert_eq!(
        accepts(grammar, &["number + number", "NUM PLUS NUM", "NUM +"]),
        [true, true, false]
    );
    assert_eq!(prestar(&["info", "-"], grammar).stderr, "");
    let dynamic = format!("{grammar} %dprec 1");
    assert!(prestar(&["info", "-"], dynamic).stderr.contains("`%dprec` is ignored"));
}

#[test]
fn diagnostics_point_into_a_bison_file() {
    let folder = Folder::new();
    let file = folder.write("g.yy", "%%\ns: 'a' { x(); } | s typo ;\n  spare: 'b' ;\n");
    let found = prestar(&["check", &file, "--format=json"], "").json();
    let loud =
        items(&found).iter().filter(|it| it["severity"] == "error" || it["severity"] == "warning");
    let places = loud.map(|it| format!("{} {}:{}", text(&it["code"]), it["line"], it["column"]));
    assert_eq!(Vec::from_iter(places), ["undefined-variable 2:21", "unreachable-variable 3:3"]);
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn corpus_yacc_files_all_load() {
    let files = std::fs::read_dir(corpus("ambiguity")).unwrap().map(|entry| entry.unwrap().path());
    let files = Vec::from_iter(files.filter(|path| path.extension().is_some_and(|it| it == "y")));
    assert!(!files.is_empty());
    for file in files {
        let facts = info(std::fs::read(&file).unwrap());
        assert_ne!(facts["language"], "empty", "{file:?}");
    }
}

#[test]
#[ignore = "needs PRESTAR_CORPUS"]
fn corpus_sentences_keep_their_verdicts_in_every_form() {
    let sentences = std::fs::read(corpus("nltk/atis_sentences.txt")).unwrap();
    let sentences = String::from_utf8_lossy(&sentences);
    let cases =
        sentences.lines().filter(|it| !it.starts_with('#')).filter_map(|it| it.split_once(" : "));
    let (expected, words): (Vec<bool>, Vec<&str>) =
        cases.map(|(trees, it)| (trees != "0", it)).unzip();
    assert!(expected.contains(&true) && expected.contains(&false));
    let grammar = std::fs::read(corpus("nltk/atis.cfg")).unwrap();
    // Its Greibach form is past the size limit.
    for form in FORMS.into_iter().filter(|&form| form != "gnf") {
        assert_eq!(accepts(rewritten("transform", form, &grammar), &words), expected, "{form}");
    }
    assert_eq!(accepts(rewritten("convert", "pda", &grammar), &words), expected);
}
