//! Diagnostics on request or kept from an earlier version, and changes to semantic tokens.

use serde_json::{Value, json};

use super::client::*;
use crate::common::*;

fn pulling(refreshes: bool) -> Value {
    json!({"textDocument": {"diagnostic": {}}, "workspace": {"diagnostics": {"refreshSupport": refreshes}}})
}

fn codes(report: &Value) -> Vec<&str> {
    items(&report["items"]).iter().map(|item| text(&item["code"])).collect()
}

#[test]
fn a_client_that_asks_for_diagnostics_gets_no_more_published() {
    let mut client = Client::with(pulling(false), "S -> 'a' | X\n");
    assert_eq!(client.loud_codes(), ["undefined-variable"]);
    let first = client.ask("diagnostic", json!({}));
    assert!(codes(&first).contains(&"undefined-variable"), "{first}");
    let again = client.ask("diagnostic", json!({"previousResultId": first["resultId"]}));
    assert_eq!(again, json!({"kind": "unchanged", "resultId": first["resultId"]}));

    client.edit([0, 11, 0, 12], "'b'");
    let mended = client.ask("diagnostic", json!({"previousResultId": first["resultId"]}));
    assert_eq!(codes(&mended), ["finite-language"]);
    let published = client
        .passed
        .iter()
        .filter(|message| message["method"] == "textDocument/publishDiagnostics");
    assert_eq!(
        Vec::from_iter(published.map(|message| &message["params"]["diagnostics"])),
        [&json!([])]
    );
}

#[test]
fn slow_checks_are_waited_for_unless_the_client_can_be_told_to_ask_again() {
    let mut patient = Client::with(pulling(false), &slow_grammar(1));
    assert!(codes(&patient.ask("diagnostic", json!({}))).contains(&"undecided"));

    let mut client = Client::with(pulling(true), "S -> a\n");
    client.ask("diagnostic", json!({}));
    client.edit([0, 0, 1, 0], &slow_grammar(1));
    client.receive(|message| message["method"] == "workspace/diagnostic/refresh");
    assert!(codes(&client.ask("diagnostic", json!({}))).contains(&"undecided"));
}

#[test]
fn a_change_to_the_tokens_makes_the_old_ones_the_new() {
    let abilities =
        json!({"textDocument": {"semanticTokens": {"requests": {"full": {"delta": true}}}}});
    let rules =
        String::from_iter((0..50).map(|number| format!("A{number} -> 'x' A{number} | 'y'\n")));
    let mut client = Client::with(abilities, &rules);
    let old = client.ask("semanticTokens/full", json!({}));
    client.edit([20, 7, 20, 7], "A3 'z' ");
    let change =
        client.ask("semanticTokens/full/delta", json!({"previousResultId": old["resultId"]}));
    let [edit] = items(&change["edits"]) else { panic!("{change}") };
    let [start, count] = ["start", "deleteCount"].map(|key| edit[key].as_u64().unwrap() as usize);
    let mut data = items(&old["data"]).to_vec();
    data.splice(start..start + count, items(&edit["data"]).iter().cloned());
    assert!(items(&edit["data"]).len() <= 20, "{edit}");

    let same =
        client.ask("semanticTokens/full/delta", json!({"previousResultId": change["resultId"]}));
    assert_eq!(same["edits"], json!([]));
    let whole = client.ask("semanticTokens/full/delta", json!({"previousResultId": "stale"}));
    assert_eq!(items(&whole["data"]), data);
}

#[test]
fn diagnostics_that_were_encoded_for_an_earlier_version_are_those_of_a_fresh_open() {
    let rules = [
        "S -> 'a' Trem",
        "S -> 'a' Term | Trem",
        "S -> Term | Term",
        "Term -> 'b' | ε",
        "Term -> Term 'b'",
        "Tram -> 'c' Trem",
        "  Tram -> 'c' Term",
        "Tram -> ( 'c'",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut lines = [rules[0], rules[3], rules[5], rules[2]];
    let mut client = Client::with(modern(), &lines.join("\n"));
    for _ in 0..80 {
        let (line, new) = (rng.usize(..lines.len()), rules[rng.usize(..rules.len())]);
        client.edit([line as u32, 0, line as u32, 99], new);
        lines[line] = new;
        let text = lines.join("\n");
        assert_eq!(client.diagnostics(), Client::with(modern(), &text).diagnostics(), "{text}");
    }
}
