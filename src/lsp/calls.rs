//! The call hierarchy. A variable calls what its rules name.

use tower_lsp::lsp_types::*;

use super::documents::View;
use super::{from_proto, to_proto};
use crate::ide::calls::{self, Call};
use crate::ide::structure::Heading;

pub(crate) fn prepare(view: &View, at: Position) -> Option<Vec<CallHierarchyItem>> {
    let heading = calls::heading_at(view.snapshot(), from_proto::offset(view, at))?;
    Some(vec![item(view, heading)])
}

/// An item is found by its name, which outlives edits.
pub(crate) fn incoming(view: &View, name: &str) -> Vec<CallHierarchyIncomingCall> {
    let all = calls::users(view.snapshot(), name).into_iter().map(|call| parts(view, call));
    all.map(|(from, from_ranges)| CallHierarchyIncomingCall { from, from_ranges }).collect()
}

pub(crate) fn outgoing(view: &View, name: &str) -> Vec<CallHierarchyOutgoingCall> {
    let all = calls::used(view.snapshot(), name).into_iter().map(|call| parts(view, call));
    all.map(|(to, from_ranges)| CallHierarchyOutgoingCall { to, from_ranges }).collect()
}

fn parts(view: &View, Call { other, places }: Call) -> (CallHierarchyItem, Vec<Range>) {
    (item(view, other), places.into_iter().map(|span| to_proto::range(view, span)).collect())
}

fn item(view: &View, heading: Heading) -> CallHierarchyItem {
    CallHierarchyItem {
        name: heading.name.to_owned(),
        kind: to_proto::symbol_kind(&heading),
        tags: None,
        detail: Some(heading.detail),
        uri: view.revision.uri.clone(),
        range: to_proto::range(view, heading.span),
        selection_range: to_proto::range(view, heading.name_span),
        data: None,
    }
}
