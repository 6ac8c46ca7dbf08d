//! The `prestar` section of the editor's settings.

use std::path::Path;

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::formats::FileFormat;
use crate::syntax::{Code, Diagnostic, Severity};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    levels: FxHashMap<Code, Level>,
    pub(crate) inlay_hints: bool,
    pub(crate) code_lens: bool,
    /// Maps a format to `false` if its files are to be left alone.
    formats: Value,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Level {
    Off,
    Shown(Severity),
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            levels: FxHashMap::default(),
            inlay_hints: true,
            code_lens: true,
            formats: Value::Null,
        }
    }
}

impl Settings {
    /// These settings, but for those that `value` gives. It is the section, or an object that
    /// holds it. Also returns what could not be understood.
    pub(crate) fn overridden_by(&self, value: &Value) -> (Self, Vec<String>) {
        let section = value.get("prestar").unwrap_or(value);
        let (levels, complaints) = match &section["diagnostics"]["levels"] {
            Value::Null => (self.levels.clone(), Vec::new()),
            given => read_levels(given),
        };
        let switch = |feature: &str| section[feature]["enable"].as_bool();
        let inlay_hints = switch("inlayHints").unwrap_or(self.inlay_hints);
        let code_lens = switch("codeLens").unwrap_or(self.code_lens);
        let formats = section.get("formats").unwrap_or(&self.formats).clone();
        (Self { levels, inlay_hints, code_lens, formats }, complaints)
    }

    /// BNF and EBNF are one format to the server, and each has its own switch.
    pub(crate) fn serves(&self, path: &Path, format: FileFormat) -> bool {
        let extension = path.extension().and_then(|extension| extension.to_str());
        extension.into_iter().chain([format.name()]).all(|key| self.formats[key] != false)
    }

    /// A diagnostic that dropped to a hint behind its cause stays one.
    pub(crate) fn apply(&self, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.retain_mut(|diagnostic| match self.levels.get(&diagnostic.code) {
            Some(Level::Off) => false,
            Some(&Level::Shown(level)) if diagnostic.severity == diagnostic.code.severity() => {
                diagnostic.severity = level;
                true
            }
            _ => true,
        });
    }
}

fn read_levels(given: &Value) -> (FxHashMap<Code, Level>, Vec<String>) {
    let (mut levels, mut complaints) = (FxHashMap::default(), Vec::new());
    for (name, level) in given.as_object().into_iter().flatten() {
        let severity = Severity::ALL.into_iter().find(|severity| level == severity.name());
        match (Code::named(name), severity) {
            (None, _) => complaints.push(format!("there is no diagnostic code {name:?}")),
            (Some(code), Some(severity)) => _ = levels.insert(code, Level::Shown(severity)),
            (Some(code), None) if level == "off" => _ = levels.insert(code, Level::Off),
            (Some(_), None) => complaints.push(format!(
                "the level {level} of {name} is none of error, warning, info, hint and off"
            )),
        }
    }
    (levels, complaints)
}
