//! The workbench: each answer about a file as a [`Page`], made once for every editor.

mod author;
mod classes;
mod diagrams;
mod explain;
pub(crate) mod offers;
mod overview;
mod page;
mod question;
mod saturation;
mod searches;
mod tables;
#[cfg(test)]
mod tests;
mod text;
mod word;
mod words;

pub(crate) use author::Author;
pub(crate) use page::Page;
pub(crate) use question::{Question, Topic};
pub(crate) use searches::Search;
pub(crate) use text::PageText;

use crate::analysis::transform::Form;
use crate::document::Snapshot;
use crate::document::convert::Conversion;
use crate::document::table::LastTable;
use crate::support::{Budget, Cancel};
use crate::syntax::print::code;

/// `cursor` is an offset. The error says why there is no answer.
pub(crate) fn answer(
    author: Author,
    question: &Question,
    cursor: u32,
    search: Search,
    last_table: &LastTable,
) -> Result<Page, String> {
    let page = match question.view {
        Topic::Explain => return explain::explain(question.code.as_deref()),
        Topic::Ambiguity => searches::ambiguity(author, search)?,
        Topic::Compare => {
            searches::compare(author, search, question.limit_or(searches::PROOF_LINES))?
        }
        Topic::Facts => overview::facts(author),
        Topic::Classes => classes::classes(author, question),
        Topic::Variables => overview::variables(author, question),
        Topic::Word => word::word(author, question)?,
        Topic::Table => tables::table(author, question, last_table)?,
        Topic::Words => words::words(author, question)?,
        Topic::Cursor => diagrams::at_cursor(author, question, cursor),
        Topic::Diagrams => diagrams::all(author, question),
    };
    let notice = author.snapshot.outline.fatal_problem().map(|problem| {
        let error = author.at(problem.span, page::Piece::plain("syntax error"));
        let rest = page::Piece::plain(", so this is about the rules that could be read.");
        vec![page::Piece::plain("The file has a "), error, rest]
    });
    Ok(Page { notice, ..page })
}

/// The grammar in the normal form with this name, as a file of its own.
pub(crate) fn normal_form(
    snapshot: &Snapshot,
    name: &str,
    cancel: &Cancel,
) -> Result<Conversion, String> {
    searches::require_whole(snapshot, "the file")?;
    let form = Form::ALL.into_iter().find(|form| form.name() == name);
    let form = form.ok_or_else(|| format!("there is no normal form {}", code(name)))?;
    Conversion::to_form(snapshot, form, &mut Budget::new(Budget::COMMAND).cancelled_by(cancel))
        .map_err(|cause| format!("the `{name}` form is too large: {cause}"))
}

/// The name of each normal form, and what making it does.
pub(crate) fn normal_forms() -> impl Iterator<Item = (&'static str, &'static str)> {
    Form::ALL.into_iter().map(|form| (form.name(), form.title()))
}
