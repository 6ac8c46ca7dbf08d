//! Edits that are worked out only on request. Each keeps the language.

use serde::{Deserialize, Serialize};

use super::checked::{checked, reread, with_same_scan_mode};
use super::meaning::Lens;
use super::{extract, inline, removal, transformation};
use crate::analysis::transform::Form;
use crate::document::Snapshot;
use crate::grammar::Variable;
use crate::support::Cancel;
use crate::syntax::{Edit, Reading, Span};

const GONE: &str = "this action no longer applies";

/// Its numbers are those of the snapshot that offered it: variable indices and offsets.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Rewrite {
    Requote(Reading),
    RemoveVariable(usize),
    RemoveAlternative(u32, u32),
    RemoveUseless,
    Inline(usize),
    Extract(u32, u32),
    Transform(String),
}

impl Rewrite {
    /// Where a file without quotes cannot hold the result, it is put in `quoted` notation first.
    pub(crate) fn edits(&self, snapshot: &Snapshot, cancel: &Cancel) -> Result<Vec<Edit>, String> {
        if let Some(problem) = snapshot.outline.fatal_problem() {
            return Err(format!("the file has a syntax error: {}", problem.one_line()));
        }
        let cause = match self.in_own_notation(snapshot, cancel) {
            Err(cause) if snapshot.outline.notation().is_bare() && !cancel.is_cancelled() => cause,
            result => return result,
        };
        let in_quotes = || {
            let quoted = reread(snapshot, &requoted(snapshot, Reading::Literal).ok()?).ok()?;
            let edits = self.moved(snapshot, &quoted)?.in_own_notation(&quoted, cancel).ok()?;
            Some(vec![Edit::between(snapshot.text(), &Edit::apply(quoted.text(), &edits))])
        };
        in_quotes().ok_or(cause)
    }

    fn in_own_notation(&self, snapshot: &Snapshot, cancel: &Cancel) -> Result<Vec<Edit>, String> {
        let grammar = snapshot.grammar();
        match *self {
            Self::Requote(reading) => requoted(snapshot, reading),
            Self::Transform(ref name) => {
                let form = Form::ALL.into_iter().find(|form| form.name() == name).ok_or(GONE)?;
                transformation::in_place(snapshot, form, cancel)
            }
            Self::RemoveVariable(index) => {
                let variable = variable(snapshot, index).ok_or(GONE)?;
                without_waste(snapshot, removal::remove(snapshot, vec![variable], |_| false))
            }
            Self::RemoveAlternative(start, end) => {
                let is_unwanted = |span| span == Span { start, end };
                without_waste(snapshot, removal::remove(snapshot, Vec::new(), is_unwanted))
            }
            Self::RemoveUseless => {
                let facts = &snapshot.model.facts;
                let useless = grammar.named_variables().filter(|&it| !facts.is_needed(it));
                without_waste(snapshot, removal::remove(snapshot, useless.collect(), |_| false))
            }
            Self::Inline(index) => {
                let variable = variable(snapshot, index);
                let variable =
                    variable.filter(|&it| inline::is_possible(snapshot, it)).ok_or(GONE)?;
                let lens = seeing_through(snapshot, grammar.name(variable));
                let expected = lens.meaning(grammar);
                checked(snapshot, inline::inline(snapshot, variable)?, |after| {
                    Lens { see_through: None, ..lens }.meaning(after.grammar()) == expected
                })
            }
            Self::Extract(start, end) => {
                let (name, edits) = extract::extract(snapshot, Span { start, end }).ok_or(GONE)?;
                let (lens, expected) =
                    (seeing_through(snapshot, &name), Lens::default().meaning(grammar));
                checked(snapshot, edits, |after| {
                    // Looking through a rule that names itself would never end.
                    let new = after.grammar().find_variable(&name);
                    new.is_some_and(|new| inline::is_possible(after, new))
                        && lens.meaning(after.grammar()) == expected
                })
            }
        }
    }

    /// The same action in `quoted`, which has the same rules as `snapshot`.
    fn moved(&self, snapshot: &Snapshot, quoted: &Snapshot) -> Option<Self> {
        let same_variable = |index| {
            let name = snapshot.grammar().name(variable(snapshot, index)?);
            Some(quoted.grammar().find_variable(name)?.index())
        };
        Some(match *self {
            Self::Requote(_) => return None,
            Self::RemoveUseless | Self::Transform(_) => self.clone(),
            Self::RemoveVariable(index) => Self::RemoveVariable(same_variable(index)?),
            Self::Inline(index) => Self::Inline(same_variable(index)?),
            Self::RemoveAlternative(start, end) => {
                let spans = &snapshot.outline.rule_spans;
                let rule = spans.iter().position(|&span| span == Span { start, end })?;
                let span = quoted.outline.rule_spans.get(rule)?;
                Self::RemoveAlternative(span.start, span.end)
            }
            Self::Extract(start, end) => {
                let span = extract::same_symbols(snapshot, Span { start, end }, quoted)?;
                Self::Extract(span.start, span.end)
            }
        })
    }
}

fn variable(snapshot: &Snapshot, index: usize) -> Option<Variable> {
    snapshot.grammar().variables().nth(index)
}

fn seeing_through<'a>(snapshot: &Snapshot, name: &'a str) -> Lens<'a> {
    let multiplies = snapshot.outline.notation().is_bare();
    Lens { see_through: Some(name), multiplies, ..Lens::default() }
}

fn requoted(snapshot: &Snapshot, reading: Reading) -> Result<Vec<Edit>, String> {
    let edits =
        snapshot.source.requoted(snapshot.grammar(), &snapshot.outline, reading).ok_or(GONE)?;
    let after = reread(snapshot, &edits)?;
    // The other readings are chosen because they differ.
    if reading != Reading::Literal {
        return Ok(edits);
    }
    if Lens::default().meaning(after.grammar()) != Lens::default().meaning(snapshot.grammar()) {
        return Err("with quotes the rules would be read differently".to_owned());
    }
    Ok(with_same_scan_mode(snapshot, &after, edits))
}

/// Checks a removal: all that is of use stays as it is, and no name is left without its rule.
fn without_waste(snapshot: &Snapshot, edits: Vec<Edit>) -> Result<Vec<Edit>, String> {
    fn of_use(snapshot: &Snapshot) -> super::meaning::Meaning<'_> {
        Lens { facts: Some(&snapshot.model.facts), ..Lens::default() }.meaning(snapshot.grammar())
    }
    let (expected, old_leaves) = (of_use(snapshot), leaves(snapshot));
    checked(snapshot, edits, |after| {
        of_use(after) == expected && leaves(after).is_subset(&old_leaves)
    })
}

#[derive(PartialEq, Eq, Hash)]
enum Leaf<'a> {
    Undefined(&'a str),
    Token(&'a str),
    Literal(&'a str),
}

/// The symbols without rules.
fn leaves(snapshot: &Snapshot) -> rustc_hash::FxHashSet<Leaf<'_>> {
    let grammar = snapshot.grammar();
    let undefined = grammar.named_variables().filter(|&variable| !snapshot.is_defined(variable));
    let terminals = grammar.terminals().map(|terminal| match grammar.is_token(terminal) {
        true => Leaf::Token(grammar.name(terminal)),
        false => Leaf::Literal(grammar.name(terminal)),
    });
    undefined.map(|variable| Leaf::Undefined(grammar.name(variable))).chain(terminals).collect()
}
