//! Trees have the real text, and a class shows as a class.

use serde_json::{Value, json};

use crate::common::*;

const SUM: &str = "%token N /[0-9]+/\n%skip /\\s+|#.*/\nS -> N \"+\" N\n";
const PAIR: &str = "pair -> name \"=\" name\nname -> letter (letter | [0-9])*\nletter -> [a-z]\n";
const KEYED: &str = "S -> [a-z] T | \"e\" \"!\"\nT -> [0-9] | \";\"\n";

fn parsed(grammar: &str, word: &str, flag: &str) -> Value {
    prestar(&["parse", "-", word, flag, "--format=json"], grammar).json()
}

/// What follows the verdict.
fn shown(grammar: &str, word: &str, flag: &str) -> String {
    let run = prestar(&["parse", "-", word, flag], grammar);
    run.stdout.split_once('\n').expect(&run.stderr).1.trim_end().to_owned()
}

#[test]
fn a_token_has_its_text_without_what_is_skipped() {
    let leaves =
        json!([{"terminal": "N", "text": "42"}, {"terminal": "+"}, {"terminal": "N", "text": "7"}]);
    for scan in ["tokens", "characters"] {
        let grammar = format!("%scan {scan}\n{SUM}");
        assert_eq!(parsed(&grammar, " 42 # 1\n+ 7 # 2", "--tree")["tree"]["children"], leaves);
    }
    assert_eq!(shown(SUM, "42+7", "--tree"), "S\n├─ N \"42\"\n├─ \"+\"\n└─ N \"7\"");
    let picture = prestar(&["diagram", "-", "--word", "42+7"], SUM).stdout;
    assert!(picture.contains("N &quot;42&quot;") || picture.contains("N \"42\""), "{picture}");
    let named = prestar(&["parse", "-", "N \"+ 7\"", "--form", "--tree", "--format=json"], SUM);
    assert_eq!(named.json()["tree"]["children"][0], json!({"terminal": "N"}));
}

#[test]
fn texts_come_from_a_cut_that_the_word_has() {
    let grammar = "%scan characters\n%token N /[0-9]+/\nS -> N \"12\" N\n";
    let tree = &parsed(grammar, "9912345", "--tree")["tree"]["children"];
    assert_eq!([&tree[0]["text"], &tree[2]["text"]], ["99", "345"]);
    let accents = "%token W /[a-zé]+/\nS -> W W\n";
    assert_eq!(
        parsed(accents, "ce\u{301} x", "--tree")["tree"]["children"][0]["text"],
        "ce\u{301}"
    );
}

#[test]
fn a_class_shows_the_character_that_was_there() {
    let answer = parsed(KEYED, "k7", "--tree");
    assert_eq!(answer["tree"]["children"][0], json!({"terminal": "k"}));
    assert_eq!(
        parsed(KEYED, "k7", "--derivation")["derivation"],
        json!([["S"], ["k", "T"], ["k", "7"]])
    );
    assert_eq!(shown(KEYED, "k7", "--derivation"), "  S\n⇒ \"k\" T\n⇒ \"k\" \"7\"");
    let composed = parsed("%notation quoted\nS -> [^a]+\n", "e\u{301}\u{302}z", "--derivation");
    assert_eq!(composed["derivation"][1], json!(["é", "\u{302}", "z"]));
}

#[test]
fn a_lexical_variable_shows_as_its_text() {
    let tree = "pair\n├─ name \"hello2\"\n├─ \"=\"\n└─ name \"x\"";
    assert_eq!(shown(PAIR, "hello2 = x", "--tree"), tree);
    assert!(prestar(&["diagram", "-", "--word", "hello2=x"], PAIR).stdout.contains("hello2"));
    let whole = parsed(PAIR, "hi=x", "--tree");
    assert_eq!(items(&whole["tree"]["children"][0]["children"]).len(), 2);
    let nested = "S -> \"(\" S \")\" | [a-z]\n";
    assert_eq!(shown(nested, "(k)", "--tree"), "S\n├─ \"(\"\n├─ S ─ \"k\"\n└─ \")\"");
    assert_eq!(shown("%notation quoted\nS -> [a-z]+\n", "k m", "--tree"), "S\n├─ \"k\"\n└─ \"m\"");
    assert_eq!(shown("S -> \"a\"..\"z\"+\n", "km", "--tree"), "S\n├─ \"k\"\n└─ \"m\"");
}

#[test]
fn the_tree_of_a_text_proof_has_the_text() {
    let run = prestar(&["prove", "-", "--never-text", ".*qq=.*"], PAIR);
    assert!(run.stdout.contains("├─ name \"qq\""), "{}", run.stdout);
}

#[test]
fn possibilities_are_classes() {
    assert_eq!(parsed(KEYED, "?", "--count")["expected"], json!(["[a-z]"]));
    let message = prestar(&["parse", "-", "k?"], KEYED).stdout;
    assert!(message.contains("expected `[0-9]` or `;`"), "{message}");
    let facts = info(KEYED);
    assert_eq!(facts["variables"]["S"]["first"], json!(["[a-z]"]));
    assert!(texts(&facts["terminals"]).contains(&"[a-df-z]"));
    assert_eq!(info(PAIR)["variables"]["letter"]["follow"], json!(["[0-9a-z]", "=", null]));
    let run = prestar(&["info", "-", "--classes", "--format=json"], "S -> [a-z] | [a-z] \"!\"\n");
    assert_eq!(run.json()["conflicts"]["ll1"][0]["lookahead"], "[a-z]");
    let run = prestar(&["pre", "-", ". .", "--format=json"], KEYED);
    assert!(items(&run.json()["transitions"]).iter().any(|arrow| arrow["symbol"] == "[0-9]"));
}

#[test]
fn a_repair_keeps_what_was_typed() {
    assert_eq!(parsed(PAIR, "xy9=", "--repair")["repair"], json!(["x", "y", "9", "=", "a"]));
    assert_eq!(shown(PAIR, "xy9==z", "--repair").matches(['x', 'y', '9', 'z']).count(), 4);
}

#[test]
fn the_library_finds_a_character_in_its_class() {
    use prestar::{Automaton, Grammar, Symbol};
    let grammar: Grammar = KEYED.parse().unwrap();
    assert!(grammar.test_terminals(["k", "7"]).unwrap().is_accepted());
    assert_eq!(grammar.test_terminals(["kk"]).unwrap().rejection.unwrap().expected, ["[a-z]"]);
    let seven = Symbol::terminal("7");
    assert_eq!(
        grammar.derivation("k7").unwrap().unwrap()[2],
        [Symbol::terminal("k"), seven.clone()]
    );
    let mut automaton = Automaton::new(0, [1]);
    automaton.add(0, seven.clone(), 1);
    let saturated = grammar.pre_star(&automaton).unwrap();
    assert!(saturated.accepts(&[Symbol::variable("T")]));
    assert_eq!(saturated.transitions()[1].reason, Some(vec![seven]));
}

#[test]
fn two_trees_show_runs_unless_these_hide_the_difference() {
    let words = "S -> W W \";\"\nW -> [a-z]+\n";
    let found = prestar(&["ambiguity", "-"], words).stdout;
    assert!(found.contains("├─ W \"aa\""), "{found}");
    let inside = "S -> (low | hex) \";\"\nlow -> [a-z]\nhex -> [a-f]\n";
    let found = prestar(&["ambiguity", "-"], inside).stdout;
    assert!(found.contains("├─ low ─ \"a\"") && found.contains("├─ hex ─ \"a\""), "{found}");
}

#[test]
fn the_leaves_of_an_exact_text_spell_it() {
    fn spelt(node: &Value) -> String {
        match node.get("children") {
            Some(children) => items(children).iter().map(spelt).collect(),
            None => text(node.get("text").unwrap_or(&node["terminal"])).to_owned(),
        }
    }
    let grammar =
        "%scan exact\n%token N /[0-9 ]+/\nS -> (N | [^a-f\\x00] | \"ab\" | W)+\nW -> [a-z]{2}\n";
    let drawn = ["generate", "-", "--text", "--random", "--seed=1", "--limit=100", "--format=json"];
    let drawn = prestar(&drawn, grammar).json_lines();
    let words = Vec::from_iter(drawn.iter().map(text));
    let arguments = [&["parse", "-", "--tree", "--format=json", "--"], &words[..]].concat();
    let answers = prestar(&arguments, grammar).json_lines();
    assert_eq!(words.len(), 100);
    assert_eq!(Vec::from_iter(answers.iter().map(|answer| spelt(&answer["tree"]))), words);
}
