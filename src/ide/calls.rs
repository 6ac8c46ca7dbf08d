//! Who uses a variable or a token, and what a variable uses.

use std::collections::BTreeMap;

use super::structure::{Heading, headings};
use crate::document::Snapshot;
use crate::grammar::Symbol;
use crate::syntax::{Role, Span};

/// The user or the used, and the places in the user's rules.
pub(crate) struct Call<'a> {
    pub(crate) other: Heading<'a>,
    pub(crate) places: Vec<Span>,
}

/// The first heading of the symbol under the cursor.
pub(crate) fn heading_at(snapshot: &Snapshot, offset: u32) -> Option<Heading<'_>> {
    let symbol = snapshot.outline.mention_at(offset)?.symbol;
    headings(snapshot).into_iter().find(|heading| heading.symbol == symbol)
}

/// The variables whose rules name `name`.
pub(crate) fn users<'a>(snapshot: &'a Snapshot, name: &str) -> Vec<Call<'a>> {
    calls(snapshot, name, |user, used| (used, user))
}

/// The variables and tokens that the rules of `name` name.
pub(crate) fn used<'a>(snapshot: &'a Snapshot, name: &str) -> Vec<Call<'a>> {
    calls(snapshot, name, |user, used| (user, used))
}

/// `sides` orders a user and what it uses as the symbol that is asked about, and the other.
fn calls<'a>(
    snapshot: &'a Snapshot,
    name: &str,
    sides: impl Fn(Symbol, Symbol) -> (Symbol, Symbol),
) -> Vec<Call<'a>> {
    let headings = headings(snapshot);
    let asked = headings.iter().find(|heading| heading.name == name).map(|heading| heading.symbol);
    let mut places: BTreeMap<Symbol, Vec<Span>> = BTreeMap::new();
    for mention in snapshot.outline.mentions() {
        let Role::Body(user) = mention.role else { continue };
        let (this, other) = sides(snapshot.grammar().owner(user).into(), mention.symbol);
        if Some(this) == asked {
            places.entry(other).or_default().push(mention.span);
        }
    }
    let call = |other: Heading<'a>| Some(Call { places: places.remove(&other.symbol)?, other });
    let mut calls = Vec::from_iter(headings.into_iter().filter_map(call));
    calls.sort_by_key(|call| call.places[0]);
    calls
}
