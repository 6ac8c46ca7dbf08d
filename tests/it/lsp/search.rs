//! The code lens that searches for ambiguity.

use serde_json::{Value, json};

use super::client::{Client, URI};

/// The search for ambiguity runs on it until it is stopped.
pub const HARD_TO_PROVE: &str = "S -> E=P\nE -> E+T | T\nT -> (E) | i\nP -> aPa | bPb | ε\n";
const COMMAND: &str = "prestar.findAmbiguity";

fn progress(client: &mut Client, kind: &str) -> Value {
    client.receive(|it| it["method"] == "$/progress" && it["params"]["value"]["kind"] == kind)
}

/// Starts a search that has nothing to find. Returns the request's id and the progress token.
fn endless_search() -> (Client, i64, Value) {
    let capabilities = json!({"window": {"workDoneProgress": true}});
    let mut client = Client::with(capabilities, HARD_TO_PROVE);
    let params = json!({"command": COMMAND, "arguments": [{"uri": URI}]});
    let id = client.send("workspace/executeCommand", params);
    let create = client.receive(|it| it["method"] == "window/workDoneProgress/create");
    client.send_raw(&json!({"jsonrpc": "2.0", "id": create["id"], "result": null}).to_string());
    assert_eq!(progress(&mut client, "begin")["params"]["value"]["cancellable"], true);
    progress(&mut client, "report");
    (client, id, create["params"]["token"].clone())
}

#[test]
fn the_search_tells_what_it_found() {
    let mut client = Client::with(json!({}), "E -> E + E | id\n");
    let answer = client.execute(COMMAND, json!({}));
    assert_eq!(answer["result"]["word"], json!(["id", "+", "id", "+", "id"]));
    let told = client.receive(|it| it["method"] == "window/showMessage");
    assert!(told["params"]["message"].as_str().unwrap().contains("id + id + id"), "{told}");
    assert!(client.passed.iter().all(|it| it["method"] != "window/workDoneProgress/create"));
}

#[test]
fn the_search_stops_at_its_cancel_button_and_at_an_edit() {
    for edits in [false, true] {
        let (mut client, id, token) = endless_search();
        match edits {
            true => client.edit([0, 5, 0, 6], "c"),
            false => client.notify("window/workDoneProgress/cancel", json!({"token": token})),
        }
        let answer = client.response(id);
        assert!(answer["result"]["message"].as_str().unwrap().ends_with("cancelled"), "{answer}");
        progress(&mut client, "end");
    }
}

#[test]
fn cancelling_the_request_ends_the_progress() {
    let (mut client, id, token) = endless_search();
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.response(id)["error"]["code"], -32800);
    assert_eq!(progress(&mut client, "end")["params"]["token"], token);
}
