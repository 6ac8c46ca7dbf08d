//! A document is read in the format of its name, or else of its language.

use serde_json::json;

use super::client::*;

#[test]
fn each_format_is_read_as_itself() {
    let mut client = Client::with(modern(), "");
    for (uri, text, codes) in [
        ("file:///triple.pda", include_str!("../../../examples/triple.pda"), &[][..]),
        ("file:///my%20notes.ABNF", "n = 1*DIGIT\n;%accept \"x\"\n", &["sample-failed"]),
        ("git:/a.b/answer.gbnf?ref=v1.cfg", "root ::= root \"x\" | \"x\"\n", &["not-portable"]),
        ("file:///a.ebnf", "a = 'x', b ;\n", &["undefined-variable"]),
        ("file:///a.y", "%token X\n%%\ns: s s { free($1); } | X ;\n", &["parser-conflict"]),
    ] {
        client.open_as(uri, text);
        assert_eq!(client.loud_codes(), codes, "{uri}");
    }
    let text = "n = 1*DIGIT\n";
    let document =
        json!({"uri": "untitled:Untitled-1", "languageId": "abnf", "version": 99, "text": text});
    client.notify("textDocument/didOpen", json!({"textDocument": document}));
    let question = json!([{"uri": "untitled:Untitled-1", "word": "12"}]);
    let answer = client.request(
        "workspace/executeCommand",
        json!({"command": "prestar.testWord", "arguments": question}),
    );
    assert_eq!(answer["result"]["accepted"], true, "{answer}");
}
