//! The versions of an open document.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use tokio::sync::{Mutex as AsyncMutex, watch};
use tower_lsp::lsp_types::{SemanticTokens, Url};

use super::abilities::Abilities;
use super::settings::Settings;
use crate::document::Snapshot;
use crate::document::table::LastTable;
use crate::formats::FileFormat;
use crate::ide::{Text, typing};
use crate::support::Cancel;
use crate::syntax::{Diagnostic, Edit};

/// One version of a document. Its snapshot is made by whoever needs it first.
pub(crate) struct Revision {
    pub(crate) uri: Url,
    format: FileFormat,
    pub(crate) version: i32,
    pub(crate) text: Text,
    /// How many revisions came before it. A client's versions may skip.
    serial: u64,
    /// What made it from the revision before, if that was one edit.
    edit: Option<Edit>,
    /// Set once a newer revision exists, or the document is closed.
    pub(crate) outdated: Cancel,
    /// The same, for those who wait.
    outdated_signal: watch::Sender<bool>,
    /// Held while one of its checks runs, so that none runs twice.
    pub(crate) checking: Arc<AsyncMutex<()>>,
    snapshot: OnceLock<Arc<Snapshot>>,
    pub(crate) last_table: LastTable,
    /// The snapshot of this document that was made last, from which the next is updated.
    base: Arc<Mutex<Option<Base>>>,
    /// The last that any revision of this document gave a client which takes changes to them.
    pub(crate) sent_tokens: Arc<Mutex<Option<SemanticTokens>>>,
}

#[derive(Clone)]
struct Base {
    serial: u64,
    snapshot: Arc<Snapshot>,
}

impl Revision {
    pub(crate) fn first(uri: Url, format: FileFormat, version: i32, text: Text) -> Self {
        Self {
            uri,
            format,
            version,
            text,
            serial: 0,
            edit: None,
            outdated: Cancel::default(),
            outdated_signal: watch::Sender::new(false),
            checking: Arc::default(),
            snapshot: OnceLock::new(),
            last_table: LastTable::default(),
            base: Arc::default(),
            sent_tokens: Arc::default(),
        }
    }

    /// For work that is about no one document.
    pub(crate) fn of_nothing() -> Self {
        let uri = Url::parse("about:blank").expect("it is a URI");
        Self::first(uri, FileFormat::Cfg, 0, Text::new("", Default::default()))
    }

    pub(crate) fn next(&self, version: i32, text: Text, edit: Option<Edit>) -> Self {
        Self {
            serial: self.serial + 1,
            edit,
            base: self.base.clone(),
            sent_tokens: self.sent_tokens.clone(),
            ..Self::first(self.uri.clone(), self.format, version, text)
        }
    }

    /// Stops all work on this revision.
    pub(crate) fn retire(&self) {
        self.outdated.cancel();
        self.outdated_signal.send_replace(true);
    }

    pub(crate) async fn retired(&self) {
        let _ = self.outdated_signal.subscribe().wait_for(|&is_outdated| is_outdated).await;
    }

    /// Blocks, so it is not for the protocol's thread.
    pub(crate) fn snapshot(&self) -> &Arc<Snapshot> {
        self.snapshot.get_or_init(|| {
            let base = lock(&self.base).clone();
            let snapshot = Arc::new(match (base, &self.edit) {
                (Some(base), Some(edit)) if base.serial + 1 == self.serial => {
                    base.snapshot.edited(edit)
                }
                (Some(base), _) => base.snapshot.updated(self.text.contents()),
                (None, _) => Snapshot::open(self.format, self.text.contents()),
            });
            lock(&self.base).replace(Base { serial: self.serial, snapshot: snapshot.clone() });
            snapshot
        })
    }
}

/// All that a request reads.
#[derive(Clone)]
pub(crate) struct View {
    pub(crate) revision: Arc<Revision>,
    pub(crate) abilities: Abilities,
    pub(crate) settings: Arc<Settings>,
    /// Set when the client no longer wants the answer.
    pub(crate) cancel: Cancel,
}

impl View {
    pub(crate) fn snapshot(&self) -> &Snapshot {
        self.revision.snapshot()
    }

    /// What the client is shown, as far as the outcomes of the checks are known.
    pub(crate) fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut found = typing::diagnostics(self.snapshot());
        self.settings.apply(&mut found);
        found
    }
}

/// What these locks guard is replaced whole, so it is sound even after a panic.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
