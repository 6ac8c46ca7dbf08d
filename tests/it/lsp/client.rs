//! A small LSP client.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde_json::{Value, json};

pub const URI: &str = "untitled:grammar";
/// Only a hang reaches this.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub server: Child,
    pub input: Option<ChildStdin>,
    output: Receiver<Value>,
    /// While this is held, the client reads at most one more message.
    pub reading: Arc<Mutex<()>>,
    /// Received, and not yet asked for.
    pub passed: VecDeque<Value>,
    pub capabilities: Value,
    pub version: i64,
    next_id: i64,
}

pub fn modern() -> Value {
    json!({
        "textDocument": {
            "hover": {"contentFormat": ["markdown"]},
            "publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1]}},
            "codeAction": {
                "codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}},
                "dataSupport": true,
                "resolveSupport": {"properties": ["edit"]},
            },
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
        },
        "workspace": {"applyEdit": true},
    })
}

pub fn range([line, character, end_line, end_character]: [u32; 4]) -> Value {
    json!({"start": {"line": line, "character": character}, "end": {"line": end_line, "character": end_character}})
}

pub fn server() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_prestar"));
    command.arg("lsp").env_remove("PRESTAR_LOG").stdin(Stdio::piped()).stdout(Stdio::piped());
    command
}

/// Each of its samples takes the whole budget.
pub fn slow_grammar(samples: usize) -> String {
    let lines = (0..samples).map(|extra| format!("%accept {}\n", "a".repeat(30_000 + extra)));
    format!("S -> SS | a\n{}", String::from_iter(lines))
}

impl Client {
    pub fn start(initialize: Value) -> Self {
        Self::of_command(&mut server(), initialize)
    }

    pub fn of_command(command: &mut Command, initialize: Value) -> Self {
        let mut server = command.spawn().unwrap();
        let reading = Arc::new(Mutex::new(()));
        let turn = reading.clone();
        let (mut reader, (sender, output)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            let mut header = String::new();
            while reader.read_line(&mut header).is_ok_and(|read| read > 0) {
                let mut body =
                    vec![0; header["Content-Length:".len()..].trim().parse::<usize>().unwrap() + 2];
                reader.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
                drop(turn.lock());
            }
        });
        let input = server.stdin.take();
        let mut client = Self {
            server,
            input,
            output,
            reading,
            passed: VecDeque::new(),
            capabilities: Value::Null,
            version: 0,
            next_id: 0,
        };
        client.capabilities =
            client.request("initialize", initialize)["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn with(capabilities: Value, text: &str) -> Self {
        let mut client = Self::start(json!({"capabilities": capabilities}));
        client.open(text);
        client
    }

    pub fn send_raw(&mut self, body: &str) {
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.input.as_mut().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_raw(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub fn send(&mut self, method: &str, params: Value) -> i64 {
        self.next_id += 1;
        self.send_raw(
            &json!({"jsonrpc": "2.0", "id": self.next_id, "method": method, "params": params})
                .to_string(),
        );
        self.next_id
    }

    #[track_caller]
    pub fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.passed.iter().position(&is_wanted) {
                return self.passed.remove(index).unwrap();
            }
            self.passed.push_back(self.output.recv_timeout(PATIENCE).expect("the server answers"));
        }
    }

    #[track_caller]
    pub fn response(&mut self, id: i64) -> Value {
        self.receive(|message| message["id"] == id && message.get("method").is_none())
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        self.response(id)
    }

    /// The result of a `textDocument/` request.
    #[track_caller]
    pub fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": URI});
        let mut response = self.request(&format!("textDocument/{method}"), params);
        assert_eq!(response["error"], Value::Null);
        response["result"].take()
    }

    #[track_caller]
    pub fn ask_at(&mut self, method: &str, line: u32, character: u32) -> Value {
        self.ask(method, json!({"position": {"line": line, "character": character}}))
    }

    #[track_caller]
    pub fn execute(&mut self, command: &str, mut argument: Value) -> Value {
        argument["uri"] = URI.into();
        self.request(
            "workspace/executeCommand",
            json!({"command": command, "arguments": [argument]}),
        )
    }

    pub fn open(&mut self, text: &str) {
        self.open_as(URI, text);
    }

    pub fn open_as(&mut self, uri: &str, text: &str) {
        self.version += 1;
        let document =
            json!({"uri": uri, "languageId": "prestar", "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn edit(&mut self, place: [u32; 4], text: &str) {
        self.version += 1;
        let changes = json!([{"range": range(place), "text": text}]);
        self.notify("textDocument/didChange", json!({"textDocument": {"uri": URI, "version": self.version}, "contentChanges": changes}));
    }

    /// The next diagnostics for the current version.
    #[track_caller]
    pub fn diagnostics(&mut self) -> Vec<Value> {
        let version = self.version;
        let published = self.receive(|it| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["version"] == version
        });
        published["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The codes of the errors and warnings among them.
    #[track_caller]
    pub fn loud_codes(&mut self) -> Vec<String> {
        let loud = self.diagnostics().into_iter().filter(|it| it["severity"].as_u64() <= Some(2));
        loud.map(|it| it["code"].as_str().unwrap().to_owned()).collect()
    }

    /// The exit code, once the server has closed its output.
    pub fn wait(&mut self) -> Option<i32> {
        let ending =
            std::iter::repeat_with(|| self.output.recv_timeout(PATIENCE)).find_map(Result::err);
        assert_eq!(ending, Some(std::sync::mpsc::RecvTimeoutError::Disconnected));
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
