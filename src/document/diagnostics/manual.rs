//! What the manual says of each code.

use serde::Serialize;

use crate::syntax::Code;
use crate::syntax::names::Speller;
use crate::syntax::print::code;

/// What `prestar explain` answers for one code.
#[derive(Serialize)]
pub(crate) struct Explained {
    pub(crate) code: &'static str,
    pub(crate) severity: &'static str,
    pub(crate) explanation: &'static str,
}

impl Explained {
    pub(crate) fn all() -> Vec<Self> {
        Code::all().map(Self::new).collect()
    }

    /// The error says what may have been meant.
    pub(crate) fn named(name: &str) -> Result<Self, String> {
        Code::named(name).map(Self::new).ok_or_else(|| {
            match Speller::new(Code::all().map(Code::name)).suggest(name) {
                Some(near) => format!("there is no code {}; did you mean `{near}`?", code(name)),
                None => format!("there is no code {}; `prestar explain` lists them", code(name)),
            }
        })
    }

    fn new(code: Code) -> Self {
        Self { code: code.name(), severity: code.severity().name(), explanation: explanation(code) }
    }
}

/// The section of the manual on one code, without its heading.
pub(crate) fn explanation(code: Code) -> &'static str {
    let manual = include_str!("../../../docs/diagnostics.md");
    let section = manual.split("\n## ").find_map(|section| section.strip_prefix(code.name()));
    section.unwrap_or_default().trim()
}
