//! SARIF 2.1.0, with what GitHub's code scanning asks for.

use std::path::{Component, Path, Prefix};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;

use crate::document::check::Finding;
use crate::document::diagnostics::explanation;
use crate::document::places;
use crate::syntax::{Code, Severity};

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";
const NOT_IN_SEGMENT: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

#[derive(Serialize)]
pub(crate) struct Log {
    #[serde(rename = "$schema")]
    schema: &'static str,
    version: &'static str,
    runs: [Run; 1],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Run {
    tool: Tool,
    column_kind: &'static str,
    results: Vec<Entry>,
}

#[derive(Serialize)]
struct Tool {
    driver: Driver,
}

#[derive(Serialize)]
struct Driver {
    name: &'static str,
    version: &'static str,
    rules: Vec<Rule>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Entry {
    rule_id: &'static str,
    level: &'static str,
    message: Message,
    locations: [Location; 1],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related_locations: Vec<Location>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Location {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<usize>,
    physical_location: PhysicalLocation,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<Message>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PhysicalLocation {
    artifact_location: Artifact,
    region: Region,
}

#[derive(Serialize)]
struct Artifact {
    uri: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Region {
    start_line: usize,
    start_column: usize,
    end_line: usize,
    end_column: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Rule {
    id: &'static str,
    short_description: Message,
    full_description: Message,
    help: Message,
    default_configuration: Configuration,
}

#[derive(Serialize)]
struct Configuration {
    level: &'static str,
}

#[derive(Serialize)]
struct Message {
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    markdown: Option<String>,
}

impl Message {
    /// A single brace would begin a placeholder such as `{0}`.
    fn new(text: &str) -> Self {
        Self { text: text.replace('{', "{{").replace('}', "}}"), markdown: None }
    }

    /// In a result, brackets would make a link.
    fn of_result(text: &str) -> Self {
        let (mut escaped, mut backslashes) = (String::new(), 0);
        for character in text.chars() {
            if matches!(character, '[' | ']') {
                // The author's own backslashes must not use up ours.
                escaped.extend(std::iter::repeat_n('\\', backslashes + 1));
            }
            backslashes = if character == '\\' { backslashes + 1 } else { 0 };
            escaped.push(character);
        }
        Self::new(&escaped)
    }
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "note",
    }
}

fn entry(finding: &Finding) -> Entry {
    let uri = uri(Path::new(&finding.file));
    let related = finding.related.iter().zip(1..).map(|(related, id)| Location {
        id: Some(id),
        message: Some(Message::of_result(&related.message)),
        ..location(&uri, related.region)
    });
    Entry {
        rule_id: finding.code.name(),
        level: level(finding.severity),
        message: Message::of_result(&finding.message),
        locations: [location(&uri, finding.region)],
        related_locations: related.collect(),
    }
}

fn location(uri: &str, region: places::Region) -> Location {
    let places::Region { line, column, end_line, end_column } = region;
    let physical_location = PhysicalLocation {
        artifact_location: Artifact { uri: uri.to_owned() },
        region: Region { start_line: line, start_column: column, end_line, end_column },
    };
    Location { id: None, physical_location, message: None }
}

/// A `file:` URI for an absolute path. Else a relative one without `./`, which GitHub would not
/// match with the files of the repository.
fn uri(path: &Path) -> String {
    let encoded = |name: &std::ffi::OsStr| {
        utf8_percent_encode(&name.to_string_lossy(), NOT_IN_SEGMENT).to_string()
    };
    let (mut root, mut segments) = ("", Vec::new());
    for component in path.components() {
        match component {
            Component::Prefix(prefix) => match prefix.kind() {
                Prefix::Disk(letter) | Prefix::VerbatimDisk(letter) => {
                    segments.push(format!("{}:", char::from(letter)));
                }
                Prefix::UNC(host, share) | Prefix::VerbatimUNC(host, share) => {
                    root = "file://";
                    segments.extend([encoded(host), encoded(share)]);
                }
                Prefix::Verbatim(name) | Prefix::DeviceNS(name) => segments.push(encoded(name)),
            },
            Component::RootDir if root.is_empty() => root = "file:///",
            Component::RootDir | Component::CurDir => {}
            Component::ParentDir if segments.last().is_some_and(|last| last != "..") => {
                segments.pop();
            }
            Component::ParentDir | Component::Normal(_) => {
                segments.push(encoded(component.as_os_str()));
            }
        }
    }
    format!("{root}{}", segments.join("/"))
}

fn rule(code: Code) -> Rule {
    let section = explanation(code);
    let paragraph = section.split("\n\n").next().unwrap_or_default().replace('\n', " ");
    let sentence = paragraph.split_inclusive(". ").next().unwrap_or_default().trim_end();
    let help = Message::new(section);
    Rule {
        id: code.name(),
        short_description: Message::new(sentence),
        full_description: Message::new(&paragraph),
        help: Message { markdown: Some(help.text.clone()), ..help },
        default_configuration: Configuration { level: level(code.severity()) },
    }
}

pub(crate) fn log(findings: &[Finding]) -> Log {
    let rules = Code::all().map(rule).collect();
    let driver = Driver { name: "prestar", version: env!("CARGO_PKG_VERSION"), rules };
    let results = findings.iter().map(entry).collect();
    let run = Run { tool: Tool { driver }, column_kind: "unicodeCodePoints", results };
    Log { schema: SCHEMA, version: "2.1.0", runs: [run] }
}
