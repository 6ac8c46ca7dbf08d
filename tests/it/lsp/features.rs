//! Each feature reaches the client, in the form that it asked for.

use serde_json::{Value, json};

use super::client::*;
use crate::common::{items, text, texts};

const GRAMMAR: &str = "S -> aSb\n  | T\nT->ε\n%accept ab\n%accept aab\n";

fn action(client: &mut Client, place: [u32; 4], title: &str) -> Value {
    let actions =
        client.ask("codeAction", json!({"range": range(place), "context": {"diagnostics": []}}));
    items(&actions)
        .iter()
        .find(|it| text(&it["title"]).starts_with(title))
        .unwrap_or_else(|| panic!("{actions}"))
        .clone()
}

#[test]
fn the_question_is_answered_without_client_code() {
    for capabilities in [modern(), json!({})] {
        let mut client = Client::with(capabilities, GRAMMAR);
        for (line, verdict) in
            [(3, "‘ab’ is derivable from ‘S’"), (4, "‘aab’ is not derivable from ‘S’")]
        {
            let action = action(&mut client, [line, 9, line, 9], "Is this word derivable?");
            let command = if action["command"].is_object() { &action["command"] } else { &action };
            client.request("workspace/executeCommand", command.clone());
            let shown = client.receive(|it| it["method"] == "window/showMessage");
            assert!(text(&shown["params"]["message"]).starts_with(verdict), "{shown}");
        }
    }
}

#[test]
fn test_word_answers_as_parse_does() {
    let mut client = Client::with(modern(), GRAMMAR);
    let rejected = client.execute("prestar.testWord", json!({"word": "abb"}))["result"].take();
    assert_eq!(
        (&rejected["accepted"], &rejected["offset"], &rejected["expected"]),
        (&json!(false), &json!(2), &json!([]))
    );
    let accepted =
        client.execute("prestar.testWord", json!({"word": "", "start": "T"}))["result"].take();
    assert_eq!(
        (&accepted["trees"], &accepted["tree"]),
        (&json!("1"), &json!({"variable": "T", "children": []}))
    );
}

#[test]
fn navigation_and_structure() {
    let mut client = Client::with(modern(), GRAMMAR);
    assert_eq!(client.ask_at("definition", 1, 4)[0]["range"], range([2, 0, 2, 1]));
    let references = client.ask(
        "references",
        json!({"position": {"line": 0, "character": 0}, "context": {"includeDeclaration": false}}),
    );
    assert_eq!(references, json!([{"uri": URI, "range": range([0, 6, 0, 7])}]));
    assert_eq!(items(&client.ask_at("documentHighlight", 2, 0)).len(), 2);
    assert_eq!(client.ask("documentSymbol", json!({}))[0]["range"], range([0, 0, 1, 5]));
    assert_eq!(client.ask("foldingRange", json!({})), json!([{"startLine": 0, "endLine": 1}]));
    assert_eq!(
        items(&client.ask("semanticTokens/full", json!({}))["data"])[..10],
        [0, 0, 1, 0, 1, 0, 2, 2, 4, 0]
    );
    assert_eq!(client.ask_at("completion", 1, 4)["items"][0]["label"], "S");
    let renamed =
        client.ask("rename", json!({"position": {"line": 2, "character": 0}, "newName": "U"}));
    assert_eq!(items(&renamed["changes"][URI]).len(), 2);
    let formatted =
        client.ask("formatting", json!({"options": {"tabSize": 4, "insertSpaces": true}}));
    assert_eq!(formatted, json!([{"range": range([1, 2, 2, 3]), "newText": " | T\nT -> "}]));
}

#[test]
fn a_transformation_is_worked_out_when_it_is_chosen() {
    let mut client = Client::with(modern(), GRAMMAR);
    let offered = action(&mut client, [0, 0, 0, 0], "Convert to Chomsky");
    assert_eq!(offered.get("edit"), None);
    assert!(
        client.request("codeAction/resolve", offered.clone())["result"]["edit"]["changes"][URI]
            .is_array()
    );
    client.edit([0, 0, 0, 0], "\n");
    assert_eq!(client.request("codeAction/resolve", offered)["error"]["code"], -32801);
}

#[test]
fn settings_apply_without_a_restart() {
    let mut client = Client::with(modern(), GRAMMAR);
    let whole = json!({"range": range([0, 0, 9, 0])});
    assert_eq!(client.loud_codes(), ["sample-failed"]);
    assert_eq!(
        Vec::from_iter(
            items(&client.ask("inlayHint", whole.clone())).iter().map(|it| text(&it["label"]))
        ),
        ["✓ derivable", "✗ not derivable"]
    );
    assert!(
        text(&client.ask("codeLens", json!({}))[0]["command"]["title"])
            .starts_with("compact notation · infinite language: ε")
    );
    let levels = json!({"sample-failed": "off", "infinite-language": "warning"});
    let settings = json!({"diagnostics": {"levels": levels}, "inlayHints": {"enable": false}, "codeLens": {"enable": false}});
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"prestar": settings}}));
    assert_eq!(client.loud_codes(), ["infinite-language"]);
    assert_eq!(
        (client.ask("inlayHint", whole), client.ask("codeLens", json!({}))),
        (json!([]), json!([]))
    );
}

#[test]
fn a_plain_client_gets_plain_answers() {
    let mut client = Client::with(
        json!({"textDocument": {"hover": {"contentFormat": ["plaintext"]}}}),
        "S -> a\nA -> b",
    );
    assert!(
        client
            .diagnostics()
            .iter()
            .all(|it| it.get("tags").is_none() && it.get("relatedInformation").is_none())
    );
    let hover = client.ask_at("hover", 0, 0)["contents"].take();
    assert!(
        hover["kind"] == "plaintext" && text(&hover["value"]).starts_with("S → a\n\nWords: ‘a’")
    );
    assert!(client.ask("documentSymbol", json!({}))[0]["location"].is_object());
    let command = action(&mut client, [1, 0, 1, 0], "Remove ‘A’");
    client.request("workspace/executeCommand", command);
    assert_eq!(
        client.receive(|it| it["method"] == "workspace/applyEdit")["params"]["edit"]["changes"]
            [URI][0]["newText"],
        ""
    );
}

#[test]
fn a_change_of_notation_is_a_diagnostic_with_a_fix_and_never_a_prompt() {
    let mut client = Client::with(modern(), "S -> go T\nT -> x");
    client.diagnostics();
    client.edit([1, 5, 1, 6], "'x'");
    assert!(client.loud_codes().contains(&"unclear-notation".to_owned()));
    let fix = action(&mut client, [1, 6, 1, 6], "Keep the old notation");
    assert_eq!(fix["edit"]["changes"][URI][0]["newText"], "%notation spaced\n");
    assert!(client.passed.is_empty(), "{:?}", client.passed);
}

#[test]
fn nothing_that_is_shown_as_plain_text_has_backticks() {
    let mut client = Client::with(modern(), include_str!("../../../examples/tour.cfg"));
    let whole = range([0, 0, 99, 0]);
    let mut answers = vec![
        client.ask("inlayHint", json!({"range": whole})),
        client.ask("codeLens", json!({})),
        client.diagnostics().into(),
    ];
    let actions = client.ask("codeAction", json!({"range": whole, "context": {"diagnostics": []}}));
    answers.extend(items(&actions).iter().map(|action| action["title"].clone()));
    for command in ["testWord", "showVerdict", "showSummary", "findAmbiguity", "checks", "preview"]
    {
        let argument = json!({"word": "print", "position": {"line": 32, "character": 10}});
        answers.push(client.execute(&format!("prestar.{command}"), argument));
    }
    answers.push(client.execute("prestar.testWord", json!({"word": "", "start": "Stmts"})));
    answers.extend(client.passed.drain(..));
    for answer in answers {
        assert!(!answer.to_string().contains('`'), "{answer}");
    }
}

#[test]
fn empty_settings_leave_the_initialization_options() {
    let options =
        json!({"diagnostics": {"levels": {"sample-failed": "off"}}, "codeLens": {"enable": false}});
    let mut client = Client::start(json!({"capabilities": {}, "initializationOptions": options}));
    for settings in
        [json!({}), json!({"prestar": {}}), json!({"prestar": {"inlayHints": {"enable": false}}})]
    {
        client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
        client.open(GRAMMAR);
        assert_eq!(client.loud_codes(), [""; 0]);
        assert_eq!(client.ask("codeLens", json!({})), json!([]));
    }
    let settings = json!({"prestar": {"diagnostics": {"levels": {}}}});
    client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
    assert_eq!(client.loud_codes(), ["sample-failed"]);
}

#[test]
fn the_kinds_of_code_actions_are_advertised() {
    let client = Client::with(modern(), GRAMMAR);
    let kinds = texts(&client.capabilities["codeActionProvider"]["codeActionKinds"]);
    assert_eq!(
        kinds,
        ["quickfix", "refactor", "refactor.extract", "refactor.inline", "refactor.rewrite"]
    );
}
