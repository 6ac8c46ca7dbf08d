//! What `prestar explain` prints.

use crate::document::diagnostics::Explained;
use crate::syntax::print::columns;

pub(crate) fn section(Explained { code, severity, explanation }: &Explained) -> String {
    format!("{code} ({severity})\n\n{explanation}")
}

pub(crate) fn index(all: &[Explained]) -> String {
    let row = |entry: &Explained| vec![entry.code.to_owned(), entry.severity.to_owned()];
    columns(&Vec::from_iter(all.iter().map(row)))
}
