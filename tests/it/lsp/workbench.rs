//! The commands behind the workbench, and the features that reach across rules and files.

use serde_json::{Value, json};

use super::client::{Client, URI, modern, range};
use super::search::HARD_TO_PROVE;

const COMMAND: &str = "prestar.workbench";

fn each(list: &Value, pointer: &str) -> Vec<Value> {
    list.as_array().unwrap().iter().map(|item| item.pointer(pointer).unwrap().clone()).collect()
}

#[test]
fn a_page_comes_as_blocks_or_as_text() {
    let mut client = Client::with(modern(), "# 😀\nE -> E + E | id\n");
    let page = client.execute(COMMAND, json!({"view": "ambiguity"}))["result"].take();
    let blocks = &page["sections"][0]["blocks"];
    assert_eq!(each(blocks, "/kind")[..2], ["verdict", "picture"]);
    assert_eq!(
        blocks[1]["variables"][0]["link"],
        json!({"to": "place", "line": 1, "character": 0})
    );
    let text = client.execute(COMMAND, json!({"view": "ambiguity", "text": true}));
    assert!(text["result"]["lines"][0].as_str().unwrap().contains("has 2 trees"), "{text}");
    assert_eq!(client.execute(COMMAND, json!({"view": "sideways"}))["error"]["code"], -32602);
    assert_eq!(
        client.execute(COMMAND, json!({"view": "word", "start": "F"}))["error"]["code"],
        -32803
    );
}

#[test]
fn the_other_file_of_a_comparison_is_read_in_its_own_format() {
    let mut client = Client::with(modern(), "%scan exact\nS -> \"1\" S | \"1\"\n");
    let other = json!({"uri": "file:///a/ones%20too.abnf", "text": "s = *\"1\"\n"});
    let page = client.execute(COMMAND, json!({"view": "compare", "other": other, "text": true}));
    assert!(page["result"]["lines"][0].as_str().unwrap().contains("is in ones too.abnf"), "{page}");
}

#[test]
fn a_search_reports_under_the_token_of_its_request_until_an_edit() {
    let mut client = Client::with(modern(), HARD_TO_PROVE);
    let arguments = json!([{"uri": URI, "view": "ambiguity"}]);
    let params = json!({"command": COMMAND, "arguments": arguments, "workDoneToken": "mine"});
    let id = client.send("workspace/executeCommand", params);
    let report = client.receive(|it| it["params"]["value"]["kind"] == "report");
    assert_eq!(report["params"]["token"], "mine");
    client.edit([0, 5, 0, 6], "c");
    assert_eq!(client.response(id)["error"]["code"], -32801);
    client.receive(|it| it["params"]["value"]["kind"] == "end");
}

#[test]
fn a_word_is_kept_and_a_normal_form_is_a_new_text() {
    let mut client = Client::with(modern(), "S -> aSb | ε\n");
    client.execute("prestar.keepWord", json!({"word": "aab"}));
    let request = client.receive(|it| it["method"] == "workspace/applyEdit");
    let added = request["params"]["edit"]["changes"][URI][0]["newText"].as_str().unwrap();
    assert_eq!(added.trim(), "%reject \"aab\"");
    let forms = client.execute("prestar.transform", json!({}))["result"].take();
    assert!(each(&forms, "/name").contains(&"cnf".into()));
    let result = client.execute("prestar.transform", json!({"to": "no-epsilon"}))["result"].take();
    assert!(result["text"].as_str().unwrap().contains("\"a\" \"b\""), "{result}");
}

#[test]
fn a_tested_word_tells_of_its_trees() {
    let mut client = Client::with(modern(), "S -> SS | a\n");
    let mut message = |word: &str| {
        client.execute("prestar.testWord", json!({"word": word}))["result"]["message"].take()
    };
    assert_eq!(message("aa"), "‘aa’ is derivable from ‘S’");
    assert_eq!(message("aaa"), "‘aaa’ is derivable from ‘S’, with 2 trees");
}

#[test]
fn only_a_client_with_a_workbench_is_offered_explanations() {
    for has_workbench in [false, true] {
        let mut capabilities = modern();
        capabilities["experimental"] = json!({"workbench": has_workbench});
        let mut client = Client::with(capabilities, "S -> aS | b\n");
        let params = json!({"range": range([0, 0, 0, 0]), "context": {"diagnostics": []}});
        let titles = each(&client.ask("codeAction", params), "/title");
        for title in ["Explain ‘infinite-language’", "Open a normal form beside the file…"] {
            assert_eq!(titles.contains(&title.into()), has_workbench, "{titles:?}");
        }
    }
}

#[test]
fn the_call_hierarchy_has_the_users_of_a_variable_and_what_it_uses() {
    let text = "%token N /n/\nS -> A (\",\" A)* | B\nA -> N | \"(\" S \")\"\nB -> A\n";
    let mut client = Client::with(modern(), text);
    let item = client.ask_at("prepareCallHierarchy", 1, 5)[0].take();
    assert_eq!(item["selectionRange"], range([2, 0, 2, 1]));
    let mut calls = |way: &str| {
        client.request(&format!("callHierarchy/{way}Calls"), json!({"item": item}))["result"].take()
    };
    let users = calls("incoming");
    assert_eq!(each(&users, "/from/name"), ["S", "B"]);
    assert_eq!(users[0]["fromRanges"], json!([range([1, 5, 1, 6]), range([1, 12, 1, 13])]));
    assert_eq!(each(&calls("outgoing"), "/to/name"), ["N", "S"]);
}

#[test]
fn a_range_is_formatted_in_whole_rules_and_the_rest_stays() {
    let mut client =
        Client::with(modern(), "Start->A|\"b\"\r\nA->\"a\"\r\n |\"c\"\r\nB->\"b\"\r\n");
    let params =
        json!({"range": range([2, 0, 3, 0]), "options": {"tabSize": 4, "insertSpaces": true}});
    let edits = client.ask("rangeFormatting", params);
    assert_eq!(each(&edits, "/range/start/line"), [1, 2]);
    assert_eq!(edits[0]["newText"], "     -> ");
}

#[test]
fn workspace_symbols_come_from_open_documents_and_from_grammars_on_disk() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("open.cfg", "TermAsSaved -> \"a\"\n");
    write("closed.abnf", "long-term = \"a\"\nother = \"b\"\n");
    write("off.gbnf", "root ::= term\nterm ::= \"a\"\n");
    write("setup.cfg", "[metadata]\nterm = prestar\n");
    let root = format!("file://{}", folder.path().display());
    let options = json!({"formats": {"gbnf": false}});
    let mut client = Client::start(
        json!({"capabilities": {}, "rootUri": root, "initializationOptions": options}),
    );
    client.open_as(&format!("{root}/open.cfg"), "Term -> \"a\"\nTheorem -> \"b\"\nTerm -> \"c\"\n");
    let mut names =
        || each(&client.request("workspace/symbol", json!({"query": "term"}))["result"], "/name");
    assert_eq!(names(), ["Term", "long-term", "Theorem"]);
    std::fs::remove_file(folder.path().join("closed.abnf")).unwrap();
    assert_eq!(names(), ["Term", "Theorem"]);
}
