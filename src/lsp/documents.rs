//! The versions of an open document.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use tower_lsp::lsp_types::Url;

use super::capabilities::Abilities;
use super::settings::Settings;
use crate::ide::{Snapshot, Text};
use crate::support::Cancel;

/// One version of a document. Its snapshot is made by whoever needs it first.
pub(crate) struct Revision {
    pub(crate) uri: Url,
    pub(crate) version: i32,
    pub(crate) text: Text,
    /// Set once a newer revision exists, or the document is closed.
    pub(crate) outdated: Cancel,
    snapshot: OnceLock<Arc<Snapshot>>,
    /// The snapshot of this document that was made last, from which the next is updated.
    base: Arc<Mutex<Option<Arc<Snapshot>>>>,
}

impl Revision {
    pub(crate) fn first(uri: Url, version: i32, text: Text) -> Self {
        Self {
            uri,
            version,
            text,
            outdated: Cancel::default(),
            snapshot: OnceLock::new(),
            base: Arc::default(),
        }
    }

    pub(crate) fn next(&self, version: i32, text: Text) -> Self {
        Self { base: self.base.clone(), ..Self::first(self.uri.clone(), version, text) }
    }

    /// Blocks, so it is not for the protocol's thread.
    pub(crate) fn snapshot(&self) -> &Arc<Snapshot> {
        self.snapshot.get_or_init(|| {
            let (base, text) = (lock(&self.base).clone(), self.text.contents());
            let snapshot = Arc::new(match base {
                Some(base) => base.updated(text),
                None => Snapshot::new(text),
            });
            lock(&self.base).replace(snapshot.clone());
            snapshot
        })
    }
}

/// All that a request reads.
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
}

/// What these locks guard is replaced whole, so it is sound even after a panic.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
