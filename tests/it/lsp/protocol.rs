//! Synchronisation, bad input, slow work and the end of the process.

use serde_json::{Value, json};

use super::client::*;

#[test]
fn diagnostics_follow_the_edits_and_are_cleared_on_close() {
    let mut client = Client::with(modern(), "S -> \"😀\" A\r\n");
    let error = client.diagnostics().into_iter().find(|it| it["severity"] == 1).unwrap();
    assert_eq!(
        (&error["code"], &error["range"]),
        (&json!("undefined-variable"), &range([0, 10, 0, 11]))
    );
    client.edit([1, 0, 1, 0], "A -> \"a\"\nB -> A");
    assert_eq!(client.diagnostics().last().unwrap()["tags"], json!([1]));
    client.edit([0, 10, 0, 11], "B");
    assert_eq!(client.loud_codes(), [""; 0]);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    client.receive(|it| it["params"]["diagnostics"] == json!([]));
}

#[test]
fn a_burst_of_edits_is_applied_in_order() {
    let mut client = Client::with(modern(), "S -> \"\"");
    let word: String = (0..2000).map(|n| char::from(b'a' + (n % 26) as u8)).collect();
    for (at, letter) in (6..).zip(word.chars()) {
        client.edit([0, at, 0, at], &letter.to_string());
    }
    assert_eq!(
        client.execute("prestar.testWord", json!({"word": word}))["result"]["accepted"],
        true
    );
    client.diagnostics();
    let versions: Vec<_> =
        client.passed.iter().filter_map(|it| it["params"]["version"].as_i64()).collect();
    assert!(versions.is_sorted(), "{versions:?}");
}

#[test]
fn the_position_encoding_is_the_clients_choice() {
    for (encoding, column) in [("utf-8", 12), ("utf-16", 10), ("utf-32", 9)] {
        let mut client = Client::with(
            json!({"general": {"positionEncodings": [encoding]}}),
            "S -> \"😀\" A | S",
        );
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        assert_eq!(client.ask_at("prepareRename", 0, column), range([0, column, 0, column + 1]));
    }
}

#[test]
fn bad_input_gets_errors_and_the_server_goes_on() {
    let mut client = Client::with(modern(), "S -> a");
    client.send_raw("{not json");
    assert_eq!(client.receive(|it| it.get("error").is_some())["error"]["code"], -32700);
    client.send_raw(r#"{"id": 77, "method": 5}"#);
    assert_eq!(client.response(77)["error"]["code"], -32600);
    assert_eq!(client.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(
        client.request("textDocument/hover", json!({"position": 3}))["error"]["code"],
        -32602
    );
    let elsewhere =
        json!({"textDocument": {"uri": "file:///no.cfg"}, "position": {"line": 0, "character": 0}});
    assert_eq!(client.request("textDocument/hover", elsewhere)["error"]["code"], -32602);
    assert_eq!(
        client.execute("prestar.testWord", json!({"word": "a", "start": "X"}))["error"]["code"],
        -32602
    );
    client.edit([99, 0, 99, 5], " | b");
    assert_eq!(client.receive(|it| it["method"] == "window/logMessage")["params"]["type"], 1);
    let half_an_emoji = r#"{"range":{"start":{"line":0,"character":99},"end":{"line":0,"character":99}},"text":" | \ud83dc"}"#;
    client.send_raw(&format!(
        r#"{{"jsonrpc":"2.0","method":"textDocument/didChange","params":{{"textDocument":{{"uri":"{URI}","version":9}},"contentChanges":[{half_an_emoji}]}}}}"#
    ));
    for word in ["b", "\u{FFFD}c"] {
        assert_eq!(
            client.execute("prestar.testWord", json!({"word": word}))["result"]["accepted"],
            true
        );
    }
}

#[test]
fn slow_samples_delay_neither_hover_nor_the_next_edit() {
    let mut client = Client::with(modern(), &slow_grammar(100));
    assert_eq!(client.loud_codes(), [""; 0]);
    assert!(client.ask_at("hover", 0, 0).is_object());
    client.edit([0, 11, 0, 11], " | B");
    assert_eq!(client.loud_codes(), ["undefined-variable"]);
    assert!(client.passed.is_empty(), "the samples are still running: {:?}", client.passed);
    client.edit([2, 0, 101, 0], "");
    assert_eq!(client.loud_codes(), ["undefined-variable"]);
    assert_eq!(client.loud_codes(), ["undefined-variable", "undecided"]);
}

#[test]
fn a_request_can_be_cancelled() {
    let mut client = Client::with(modern(), &slow_grammar(100));
    let id = client.send(
        "workspace/executeCommand",
        json!({"command": "prestar.checks", "arguments": [{"uri": URI}]}),
    );
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.response(id)["error"]["code"], -32800);
}

#[test]
fn exit_ends_the_process_while_its_input_is_open() {
    for (shuts_down, code) in [(true, 0), (false, 1)] {
        let mut client = Client::with(modern(), &slow_grammar(100));
        if shuts_down {
            assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
        }
        client.notify("exit", Value::Null);
        assert_eq!(client.wait(), Some(code));
    }
}

#[test]
fn it_ends_when_its_input_closes() {
    let mut client = Client::with(modern(), &slow_grammar(100));
    client.input = None;
    assert_eq!(client.wait(), Some(1));
}

#[cfg(unix)]
#[test]
fn it_ends_when_its_editor_dies() {
    for by_flag in [false, true] {
        let mut editor = std::process::Command::new("sleep").arg("600").spawn().unwrap();
        let flag = format!("--clientProcessId={}", editor.id());
        let mut client = match by_flag {
            true => Client::of_command(server().arg(flag), json!({"capabilities": {}})),
            false => Client::start(json!({"capabilities": {}, "processId": editor.id()})),
        };
        client.open("S -> a");
        client.diagnostics();
        editor.kill().unwrap();
        editor.wait().unwrap();
        assert_eq!(client.wait(), Some(1));
    }
}

#[test]
fn a_uri_comes_back_as_it_was_sent() {
    for uri in [
        "file://",
        "file://localhost/a.cfg",
        "file://host%40ssl/a.cfg",
        "FILE:///a/../é \"b\";.cfg",
        "a.cfg",
    ] {
        let folders = json!([{"uri": uri, "name": "a"}]);
        let mut client =
            Client::start(json!({"capabilities": {}, "rootUri": uri, "workspaceFolders": folders}));
        client.open_as(uri, "S -> a\nA -> b");
        let published = client.receive(|it| it["method"] == "textDocument/publishDiagnostics");
        assert_eq!(published["params"]["uri"], uri);
        let place = json!({"textDocument": {"uri": uri}, "range": range([1, 0, 1, 0]), "context": {"diagnostics": []}});
        let command = client.request("textDocument/codeAction", place)["result"][0].take();
        client.request("workspace/executeCommand", command);
        let applied = client.receive(|it| it["method"] == "workspace/applyEdit");
        assert!(applied["params"]["edit"]["changes"][uri].is_array(), "{applied}");
    }
}

#[test]
fn it_takes_what_newer_and_looser_clients_send() {
    let capabilities = json!({
        "general": {"positionEncodings": ["utf-7", "utf-8"]},
        "textDocument": {"hover": {"contentFormat": ["asciidoc", "plaintext"]}, "rename": 5},
        "workspace": {"workspaceEdit": {"resourceOperations": ["teleport"], "failureHandling": "pray"}},
    });
    let mut client =
        Client::start(json!({"capabilities": capabilities, "trace": "compact", "processId": -1}));
    assert_eq!(client.capabilities["positionEncoding"], "utf-8");
    assert_eq!(client.request("$/unknown", json!({}))["error"]["code"], -32601);
    client.notify("$/unknown", json!({}));
    assert_eq!(client.request("shutdown", json!({})).get("result"), Some(&Value::Null));
    client.notify("exit", json!({}));
    assert_eq!(client.wait(), Some(0));
}

#[test]
fn the_log_has_each_message_that_could_not_be_decoded() {
    for (level, has_calls) in [("", false), ("debug", true)] {
        let mut command = server();
        command.env("PRESTAR_LOG", level).stderr(std::process::Stdio::piped());
        let mut client = Client::of_command(&mut command, json!({"capabilities": {}}));
        client.send_raw("{not json");
        client.notify("textDocument/didChange", json!({"textDocument": "first"}));
        client.request("textDocument/hover", json!({"position": "second"}));
        client.notify("exit", Value::Null);
        let log = std::io::read_to_string(client.server.stderr.take().unwrap()).unwrap();
        assert!(["{not json", "first", "second"].iter().all(|text| log.contains(text)), "{log}");
        assert_eq!(log.contains("initialize (1) answered"), has_calls, "{log}");
    }
}

#[test]
fn the_client_gets_the_log_while_it_asks_for_a_trace() {
    let mut client = Client::with(modern(), "S -> a");
    client.ask_at("definition", 0, 0);
    client.notify("$/setTrace", json!({"value": "messages"}));
    client.ask_at("hover", 0, 0);
    let is_about = |message: &Value, method: &str| {
        message["method"] == "$/logTrace"
            && message["params"]["message"].to_string().contains(method)
    };
    client.receive(|message| is_about(message, "textDocument/hover"));
    assert!(!client.passed.iter().any(|message| is_about(message, "definition")));
}
