//! The `prestar` section of the editor's settings.

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::syntax::{Code, Diagnostic, Severity};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    /// `None` turns a code off.
    levels: FxHashMap<Code, Option<Severity>>,
    pub(crate) inlay_hints: bool,
    pub(crate) code_lens: bool,
}

impl Settings {
    /// Takes the section, or an object that holds it. Also returns what it could not understand.
    pub(crate) fn new(value: &Value) -> (Self, Vec<String>) {
        let section = value.get("prestar").unwrap_or(value);
        let (mut levels, mut complaints) = (FxHashMap::default(), Vec::new());
        for (name, level) in section["diagnostics"]["levels"].as_object().into_iter().flatten() {
            let severity = Severity::ALL.into_iter().find(|severity| level == severity.name());
            match Code::named(name) {
                Some(code) if severity.is_some() || level == "off" => {
                    _ = levels.insert(code, severity)
                }
                Some(_) => complaints.push(format!(
                    "the level {level} of {name} is none of error, warning, info, hint and off"
                )),
                None => complaints.push(format!("there is no diagnostic code {name:?}")),
            }
        }
        let is_enabled = |feature: &str| section[feature]["enable"].as_bool().unwrap_or(true);
        (
            Self {
                levels,
                inlay_hints: is_enabled("inlayHints"),
                code_lens: is_enabled("codeLens"),
            },
            complaints,
        )
    }

    /// A diagnostic that dropped to a hint behind its cause stays one.
    pub(crate) fn apply(&self, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.retain_mut(|diagnostic| match self.levels.get(&diagnostic.code) {
            Some(None) => false,
            Some(&Some(level)) if diagnostic.severity == diagnostic.code.severity() => {
                diagnostic.severity = level;
                true
            }
            _ => true,
        });
    }
}
