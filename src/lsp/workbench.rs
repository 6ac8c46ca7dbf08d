//! The commands behind the workbench: a page, a normal form, and a new sample.

use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tokio::sync::watch;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Position, ProgressToken, Url, WorkspaceEdit};

use super::documents::View;
use super::pool::Lane;
use super::requests::require_rules;
use super::search::{self, Sought};
use super::state::{State, unless_overtaken};
use super::to_proto::{self, refusal};
use super::{from_proto, uris};
use crate::document::compare::Compared;
use crate::document::{Snapshot, json};
use crate::ide::actions;
use crate::ide::workbench::{self, Author, PageText, Question, Search, Topic};
use crate::render::notes;
use crate::render::prose::plain;
use crate::support::Budget;

#[derive(Deserialize)]
pub(crate) struct Asked {
    #[serde(flatten)]
    question: Question,
    position: Option<Position>,
    /// The file to compare with. It need not be open.
    other: Option<Other>,
    /// Whether the page is wanted as lines of text.
    #[serde(default)]
    text: bool,
    /// The width to which that text is wrapped.
    columns: Option<u16>,
}

#[derive(Deserialize)]
struct Other {
    uri: Url,
    text: String,
    #[serde(default)]
    language: String,
}

/// A search reports under the `token` that came with the request. An edit ends the work.
pub(crate) async fn page(
    state: &State,
    view: View,
    asked: Asked,
    token: Option<ProgressToken>,
) -> Result<Value> {
    let (progress, updates) = watch::channel(None);
    let (lane, sought) = match asked.question.view {
        Topic::Ambiguity => (Lane::Check, Some(Sought::Ambiguity)),
        Topic::Compare => (Lane::Check, Some(Sought::Difference)),
        Topic::Classes | Topic::Table | Topic::Words => (Lane::Check, None),
        _ => (Lane::Request, None),
    };
    if let Some((token, sought)) = token.zip(sought) {
        tokio::spawn(search::report(state.client.clone(), token, sought, updates));
    }
    let revision = view.revision.clone();
    let work = move |view: &View| {
        answer(view, asked, &mut |length| _ = progress.send_replace(Some(length)))
    };
    unless_overtaken(&revision, state.run(lane, view, work)).await?
}

fn answer(view: &View, asked: Asked, progress: &mut dyn FnMut(usize)) -> Result<Value> {
    let Asked { question, position, other, text, columns } = asked;
    if question.view != Topic::Explain {
        require_rules(view)?;
    }
    let (snapshot, own_name) = (view.snapshot(), file_name(&view.revision.uri));
    let other = other.map(|Other { uri, text, language }| {
        let name = match file_name(&uri) {
            name if name == own_name => format!("the other {name}"),
            name => name,
        };
        (name, Snapshot::open(from_proto::format(&uri, &language), text))
    });
    let files = other.as_ref().map(|(name, other)| {
        [Compared { name: &own_name, snapshot }, Compared { name, snapshot: other }]
    });
    let budget = Budget::unlimited().with_timeout(search::TIMEOUT).cancelled_by(&view.cancel);
    let author = Author { snapshot, text: Some(&view.revision.text), cancel: &view.cancel };
    let cursor = position.map_or(0, |at| from_proto::offset(view, at));
    let page = workbench::answer(
        author,
        &question,
        cursor,
        Search { budget, progress, files },
        &view.revision.last_table,
    )
    .map_err(refusal)?;
    Ok(if text {
        json::value(&PageText::new(page, columns.map(usize::from)))
    } else {
        json::value(&page)
    })
}

fn file_name(uri: &Url) -> String {
    let uri = uris::shown(uri);
    let name = uri.split(['?', '#']).next().and_then(|path| path.rsplit(['/', ':']).next());
    let name = name.filter(|name| !name.is_empty()).unwrap_or("this file");
    percent_decode_str(name).decode_utf8_lossy().into_owned()
}

#[derive(Deserialize)]
pub(crate) struct Transformation {
    to: Option<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Transformed {
    Grammar { text: String, notes: Vec<String> },
    Forms(Vec<NormalForm>),
}

#[derive(Serialize)]
struct NormalForm {
    name: &'static str,
    title: &'static str,
}

/// Without a form, the list of them.
pub(crate) fn transform(view: &View, Transformation { to }: Transformation) -> Result<Value> {
    let Some(name) = to else {
        let forms = workbench::normal_forms().map(|(name, title)| NormalForm { name, title });
        return Ok(json::value(&Transformed::Forms(forms.collect())));
    };
    let result = workbench::normal_form(view.snapshot(), &name, &view.cancel).map_err(refusal)?;
    let notes = notes::conversion(view.snapshot(), &result);
    let notes = notes.iter().map(|note| plain(note)).collect();
    Ok(json::value(&Transformed::Grammar { text: result.text, notes }))
}

pub(crate) fn keep_word(view: &View, question: &Question) -> Result<WorkspaceEdit> {
    require_rules(view)?;
    let snapshot = view.snapshot();
    let start = question.start(snapshot).map_err(refusal)?;
    let sample = question.sample(snapshot).map_err(refusal)?;
    let mut budget = Budget::new(Budget::DIRECTIVE).cancelled_by(&view.cancel);
    let (_, edit) = actions::keep_word(snapshot, start, &sample, &mut budget)
        .ok_or_else(|| refusal("this word cannot be written as a sample here".to_owned()))?;
    Ok(to_proto::workspace_edit(view, vec![edit]))
}
