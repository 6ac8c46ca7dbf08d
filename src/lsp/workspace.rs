//! Workspace symbols: the variables and tokens of the open documents, and of the grammars on disk.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::documents::{Revision, View, lock};
use super::pool::Lane;
use super::state::State;
use super::{to_proto, uris};
use crate::formats::FileFormat;
use crate::ide::{Text, structure};
use crate::syntax::{MAX_BYTES, encoding};

const MAX_SYMBOLS: usize = 256;
/// A home folder may be the workspace, and a search must still end soon.
const MAX_ENTRIES: usize = 200_000;

#[derive(Default)]
pub(crate) struct Workspace {
    folders: Mutex<Vec<PathBuf>>,
    files: Mutex<FxHashMap<PathBuf, Indexed>>,
}

struct Indexed {
    modified: SystemTime,
    symbols: Arc<[SymbolInformation]>,
}

impl Workspace {
    pub(crate) fn change(&self, added: &[WorkspaceFolder], removed: &[WorkspaceFolder]) {
        let path = |folder: &WorkspaceFolder| path_of(&folder.uri);
        let mut folders = lock(&self.folders);
        folders.retain(|folder| !removed.iter().filter_map(path).any(|gone| gone == *folder));
        folders.extend(added.iter().filter_map(path));
    }

    /// The best matches first.
    pub(crate) async fn symbols(
        self: Arc<Self>,
        state: &State,
        query: String,
    ) -> Result<Vec<SymbolInformation>> {
        let revisions =
            Vec::from_iter(lock(&state.documents).values().map(|it| it.borrow().clone()));
        let open = Vec::from_iter(revisions.into_iter().map(|revision| state.view_of(revision)));
        let search = move |view: &View| {
            let open_paths = open.iter().filter_map(|view| path_of(&view.revision.uri)).collect();
            let mut lists = Vec::from_iter(open.iter().map(symbols_of));
            lists.extend(self.on_disk(view, open_paths));
            best(&lists, &query.to_lowercase())
        };
        state.run(Lane::Request, state.view_of(Arc::new(Revision::of_nothing())), search).await
    }

    /// A file is read again only when it has changed.
    fn on_disk(&self, view: &View, mut seen: FxHashSet<PathBuf>) -> Vec<Arc<[SymbolInformation]>> {
        let folders = lock(&self.folders).clone();
        let walks = folders.iter().flat_map(|folder| {
            ignore::WalkBuilder::new(folder).require_git(false).build().take(MAX_ENTRIES)
        });
        let (mut files, mut lists) = (lock(&self.files), Vec::new());
        for entry in walks.flatten().take_while(|_| !view.cancel.is_cancelled()) {
            let path = entry.into_path();
            let Some(format) = FileFormat::of_path(&path) else { continue };
            if !view.settings.serves(&path, format) || !seen.insert(path.clone()) {
                continue;
            }
            let Some(modified) = modified(&path) else { continue };
            if files.get(&path).is_none_or(|known| known.modified != modified) {
                let symbols = read(view, &path, format).unwrap_or_default();
                files.insert(path.clone(), Indexed { modified, symbols });
            }
            lists.push(files[&path].symbols.clone());
        }
        lists
    }
}

fn path_of(uri: &Url) -> Option<PathBuf> {
    Url::parse(&uris::shown(uri)).ok().filter(|url| url.scheme() == "file")?.to_file_path().ok()
}

/// `None` for what is no file, or is too large to be read.
fn modified(path: &Path) -> Option<SystemTime> {
    let facts = path.metadata().ok()?;
    (facts.is_file() && facts.len() <= MAX_BYTES as u64).then(|| facts.modified().ok())?
}

/// `None` for a file with a syntax error, which is more likely another program's.
fn read(view: &View, path: &Path, format: FileFormat) -> Option<Arc<[SymbolInformation]>> {
    let (text, _) = encoding::decode(std::fs::read(path).ok()?);
    let text = Text::new(&text, view.abilities.units);
    let revision = Revision::first(Url::from_file_path(path).ok()?, format, 0, text);
    let view = View { revision: Arc::new(revision), ..view.clone() };
    view.snapshot().outline.fatal_problem().is_none().then(|| symbols_of(&view))
}

fn symbols_of(view: &View) -> Arc<[SymbolInformation]> {
    let mut seen = FxHashSet::default();
    let headings = structure::headings(view.snapshot()).into_iter();
    let firsts = headings.filter(|heading| seen.insert(heading.symbol));
    firsts.map(|heading| to_proto::symbol_at(view, &heading, heading.name_span)).collect()
}

/// A name matches if it has the characters of `query` in their order.
fn best(lists: &[Arc<[SymbolInformation]>], query: &str) -> Vec<SymbolInformation> {
    let rank = |symbol: &SymbolInformation| {
        let name = symbol.name.to_lowercase();
        let mut letters = name.chars();
        let is_match = query.chars().all(|wanted| letters.any(|letter| letter == wanted));
        is_match.then(|| (!name.starts_with(query), !name.contains(query), name.len()))
    };
    let all = lists.iter().flat_map(|list| list.iter());
    let mut found = Vec::from_iter(all.filter_map(|symbol| Some((rank(symbol)?, symbol))));
    found.sort_by_key(|&(rank, symbol)| (rank, &symbol.location.uri));
    found.into_iter().take(MAX_SYMBOLS).map(|(_, symbol)| symbol.clone()).collect()
}
