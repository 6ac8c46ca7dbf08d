//! Many documents, many requests, and a client that does not keep up.

use serde_json::{Value, json};

use super::client::*;

/// A number from Linux's account of the server.
#[cfg(target_os = "linux")]
fn status(client: &Client, key: &str) -> usize {
    let status = std::fs::read_to_string(format!("/proc/{}/status", client.server.id())).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(key)).unwrap();
    line.split_whitespace().next().unwrap().parse().unwrap()
}

#[cfg(target_os = "linux")]
fn resident(client: &Client) -> usize {
    status(client, "VmRSS:") << 10
}

#[cfg(target_os = "linux")]
#[test]
fn memory_stays_flat_over_ten_thousand_edits() {
    let mut client = Client::with(modern(), "S -> \"x\" S | \"00000\"\n%accept \"x 00000\"\n");
    let resident_after = |client: &mut Client, edits: std::ops::Range<u32>| {
        for edit in edits {
            client.edit([0, 14, 0, 19], &format!("{edit:05}"));
            client.diagnostics();
        }
        resident(client)
    };
    let (warm, after) =
        (resident_after(&mut client, 0..1000), resident_after(&mut client, 1000..11_000));
    assert!(after < warm + (4 << 20), "{warm} bytes grew to {after}");
}

#[cfg(target_os = "linux")]
#[test]
fn two_thousand_documents_share_a_few_threads() {
    let mut client = Client::start(json!({"capabilities": modern()}));
    for number in 0..2000 {
        client.open_as(&format!("untitled:{number}"), "S -> aSb | ε\n%accept ab\n%assert ll1\n");
    }
    let mut answered = std::collections::HashSet::new();
    while answered.len() < 2000 {
        answered.insert(client.receive(|_| true)["params"]["uri"].to_string());
    }
    assert!(status(&client, "Threads:") <= 32, "{} threads", status(&client, "Threads:"));
    assert!(resident(&client) < 200 << 20, "{} bytes", resident(&client));
}

#[cfg(target_os = "linux")]
#[test]
fn a_client_that_stops_reading_gets_the_newest_diagnostics_and_no_pile_of_old_ones() {
    let names = String::from_iter((0..1000).map(|number| format!(" Missing{number}")));
    let mut client = Client::with(modern(), &format!("S -> 'a'{names}"));
    client.diagnostics();
    let reading = client.reading.clone();
    let pause = reading.lock().unwrap();
    for _ in 0..100 {
        client.edit([0, 6, 0, 7], "b");
        // Time for the server to work on each version, if it wants to.
        std::thread::sleep(std::time::Duration::from_millis(30));
    }
    drop(pause);
    assert_eq!(client.diagnostics().len(), 1000);
    assert!(client.passed.len() < 10, "{} old messages", client.passed.len());
}

#[test]
fn slow_checks_in_many_documents_do_not_delay_an_edit() {
    let mut client = Client::start(json!({"capabilities": modern()}));
    for number in 0..8 {
        client.open_as(&format!("untitled:{number}"), &slow_grammar(8));
        client.diagnostics();
    }
    client.open("S -> A");
    assert_eq!(client.loud_codes(), ["undefined-variable"]);
    assert!(client.ask_at("hover", 0, 0).is_object());
    assert!(client.passed.is_empty(), "the samples are still running");
}

fn ask_for_hints(client: &mut Client) -> i64 {
    let params = json!({"textDocument": {"uri": URI}, "range": range([0, 0, 999, 0])});
    client.send("textDocument/inlayHint", params)
}

#[test]
fn a_sample_is_computed_once_however_many_ask() {
    let mut client = Client::start(json!({"capabilities": modern(), "trace": "messages"}));
    client.open(&slow_grammar(1));
    let cancelled: Vec<i64> = (0..20).map(|_| ask_for_hints(&mut client)).collect();
    let wanted: Vec<i64> = (0..20).map(|_| ask_for_hints(&mut client)).collect();
    for &id in &cancelled {
        client.notify("$/cancelRequest", json!({"id": id}));
    }
    for id in wanted {
        assert_eq!(client.response(id)["result"][0]["label"], "? undecided");
    }
    let logged =
        |message: &Value, text: &str| message["params"]["message"].to_string().contains(text);
    client.ask("foldingRange", json!({}));
    client.receive(|message| logged(message, "foldingRange"));
    assert_eq!(client.passed.iter().filter(|message| logged(message, "running check")).count(), 1);
}

#[test]
fn a_request_that_an_edit_overtakes_gets_content_modified() {
    let mut client = Client::with(modern(), &slow_grammar(100));
    let hints = ask_for_hints(&mut client);
    let place = json!({"textDocument": {"uri": URI}, "position": {"line": 50, "character": 9}});
    let hover = client.send("textDocument/hover", place);
    client.edit([0, 11, 0, 11], " | b");
    for id in [hints, hover] {
        assert_eq!(client.response(id)["error"]["code"], -32801);
    }
}
