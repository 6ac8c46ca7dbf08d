//! Huge and hostile input gets an answer or a clear refusal, never a crash.

use serde_json::Value;

use crate::common::*;

/// `A0 -> A1 A1`, and so on down to `last`.
fn doubling(levels: usize, last: &str) -> String {
    (0..levels).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).collect::<String>()
        + &format!("A{levels} -> {last}\n")
}

fn parse_file(grammar: &str, word: &str, flags: &[&str]) -> Run {
    let folder = Folder::new();
    prestar(&[&["parse", "-", "--input", &folder.write("word", word)], flags].concat(), grammar)
}

#[test]
fn nesting_has_a_limit_and_works_up_to_it() {
    let nested = |depth: usize| {
        format!(
            "S -> {}'a'{}\n%never {0}'a' 'a'{1}\n%accept 'a'",
            "(".repeat(depth),
            ")?".repeat(depth)
        )
    };
    assert_eq!(loud_codes(nested(100_000)), ["limit-exceeded"]);
    assert_eq!(loud_codes(nested(200)), ["assertion-failed"]);
}

#[test]
fn long_alternatives_and_long_chains() {
    let long = format!("S -> {}\n%accept '{}'", "'a' ".repeat(500_000), "a".repeat(500_000));
    assert_eq!(loud_codes(long), [""; 0]);
    assert_eq!(
        loud_codes(format!("S -> {}\nA -> 'a' | ε\n%accept 'aaaaaaaa'", "A ".repeat(5000))),
        [""; 0]
    );
    let chain: String = (0..100_000).map(|n| format!("A{n} -> A{}\n", n + 1)).collect();
    assert_eq!(
        loud_codes(chain.clone() + "A100000 -> 'a' | 'b' A0\n%accept 'ba'\n%never 'a' 'a'"),
        [""; 0]
    );
    assert_eq!(loud_codes(chain + "A100000 -> 'b' A0"), ["empty-language"]);
}

#[test]
fn exponential_words_and_trees_are_abbreviated() {
    let facts = info(doubling(200, "'a'"));
    assert_eq!(facts["variables"]["A0"]["shortest_length"], u64::MAX.to_string());
    assert_eq!(facts["variables"]["A198"]["shortest"], serde_json::json!(["a", "a", "a", "a"]));
    assert_eq!(loud_codes(doubling(200, "'a'") + "%never .*"), ["assertion-failed"]);
    let answer = parse_file(&doubling(200, "ε | 'a'"), "", &["--tree", "--count", "--format=json"]);
    assert_eq!(
        (answer.code, &answer.json()["trees"], answer.json().get("tree")),
        (2, &Value::from("1"), None)
    );
}

#[test]
fn what_runs_out_of_budget_is_undecided() {
    assert_eq!(
        loud_codes(format!("S -> aS | bS | ε\n%always .* a{}", " .".repeat(39))),
        ["undecided"]
    );
    assert_eq!(loud_codes(format!("S -> SS | a\n%reject {}", "a".repeat(200_000))), ["undecided"]);
}

#[test]
fn thirty_thousand_misspelt_names() {
    let rules: String = (0..30_000).map(|n| format!("name{n} -> 'a' | nmae{}\n", n + 1)).collect();
    let mut found = diagnostics(rules);
    found.retain(|diagnostic| diagnostic["code"] == "undefined-variable");
    assert_eq!(found.len(), 30_000);
    assert_eq!(found[0]["severity"], "error");
    assert_eq!(found[0]["message"], "`nmae1` has no rule; did you mean `name1`?");
}

#[test]
fn a_tree_half_a_million_deep() {
    let word = "(".repeat(500_000) + &")".repeat(500_000);
    assert_eq!(
        parse_file("S -> (S) | ε", &word, &["--tree", "--format=json"])
            .stdout
            .matches("children")
            .count(),
        500_001
    );
    assert_eq!(parse_file("S -> (S) | ε", &word, &["--derivation"]).code, 2);
    assert_eq!(loud_codes(format!("S -> (S) | ε\n%reject {word}")), ["sample-failed"]);
}

#[test]
fn random_bytes_get_one_message() {
    for seed in 0..20 {
        let mut bytes = vec![0; 100_000];
        fastrand::Rng::with_seed(seed).fill(&mut bytes);
        assert_eq!(loud_codes(bytes), ["not-a-grammar"]);
    }
}
