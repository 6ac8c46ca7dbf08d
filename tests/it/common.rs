//! Runs the binary.

use std::path::{Path, PathBuf};

use serde_json::Value;

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("no JSON: {}{}", self.stdout, self.stderr))
    }

    /// One value a line.
    pub fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// Runs `prestar` in the project's root, with `stdin` as the file `-`.
pub fn prestar(arguments: &[&str], stdin: impl AsRef<[u8]>) -> Run {
    prestar_in(env!("CARGO_MANIFEST_DIR"), arguments, stdin)
}

pub fn prestar_in(folder: &str, arguments: &[&str], stdin: impl AsRef<[u8]>) -> Run {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_prestar"));
    command.current_dir(folder).env_remove("CLICOLOR_FORCE");
    let output = command
        .args(arguments)
        .write_stdin(stdin.as_ref())
        .timeout(std::time::Duration::from_secs(300))
        .output()
        .unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let stderr = text(&output.stderr);
    Run {
        code: output.status.code().unwrap_or_else(|| panic!("killed: {stderr}")),
        stdout: text(&output.stdout),
        stderr,
    }
}

#[track_caller]
pub fn info(grammar: impl AsRef<[u8]>) -> Value {
    prestar(&["info", "-", "--format=json"], grammar).json()
}

#[track_caller]
pub fn diagnostics(grammar: impl AsRef<[u8]>) -> Vec<Value> {
    items(&prestar(&["check", "-", "--format=json"], grammar).json()).to_vec()
}

/// The codes of the errors and warnings, in the order of the text.
#[track_caller]
pub fn loud_codes(grammar: impl AsRef<[u8]>) -> Vec<String> {
    let loud = diagnostics(grammar)
        .into_iter()
        .filter(|it| it["severity"] == "error" || it["severity"] == "warning");
    loud.map(|it| text(&it["code"]).to_owned()).collect()
}

/// Whether each word is derivable.
#[track_caller]
pub fn accepts(grammar: impl AsRef<[u8]>, words: &[&str]) -> Vec<bool> {
    let run = prestar(&[&["parse", "-", "--format=json", "--"], words].concat(), grammar);
    assert!(run.code < 2, "{}", run.stderr);
    run.json_lines().iter().map(|answer| answer["accepted"] == true).collect()
}

#[track_caller]
pub fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("no array: {value}"))
}

#[track_caller]
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("no string: {value}"))
}

#[track_caller]
pub fn texts(value: &Value) -> Vec<&str> {
    items(value).iter().map(text).collect()
}

/// A file of the corpus. The tests that call this are ignored by default.
pub fn corpus(path: &str) -> String {
    let root = std::env::var_os("PRESTAR_CORPUS").expect("PRESTAR_CORPUS names the corpus folder");
    std::path::absolute(Path::new(&root).join(path)).unwrap().display().to_string()
}

/// A folder that is removed at the end of the test.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("prestar").tempdir().unwrap())
    }

    pub fn path(&self) -> &str {
        self.0.path().to_str().unwrap()
    }

    /// Returns the file's path.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        let path: PathBuf = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, contents).unwrap();
        path.display().to_string()
    }
}
