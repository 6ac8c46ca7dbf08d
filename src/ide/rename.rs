//! Renames a variable or a token everywhere, directives included.

use super::actions::checked;
use super::labels::Named;
use super::navigation;
use crate::document::Snapshot;
use crate::syntax::names::canonical;
use crate::syntax::print::code;
use crate::syntax::{Edit, Mention, Span};

/// The name under the cursor, if it can be renamed.
pub(crate) fn prepare(snapshot: &Snapshot, offset: u32) -> Option<Span> {
    match Named::at(snapshot, offset) {
        Some(named) => named.can_be_renamed().then_some(named.here.span),
        None => name_at(snapshot, offset).map(|mention| mention.span),
    }
}

fn name_at(snapshot: &Snapshot, offset: u32) -> Option<&Mention> {
    let mention = snapshot.outline.mention_at(offset)?;
    mention.symbol.terminal().is_none_or(|it| snapshot.grammar().is_token(it)).then_some(mention)
}

pub(crate) fn rename(
    snapshot: &Snapshot,
    offset: u32,
    new_name: &str,
) -> Result<Vec<Edit>, String> {
    const NO_NAME: &str = "only a variable or a token can be renamed";
    prepare(snapshot, offset).ok_or(NO_NAME)?;
    if let Some(problem) = snapshot.outline.fatal_problem() {
        return Err(format!("a syntax error may hide a use of the name: {}", problem.one_line()));
    }
    if let Some(named) = Named::at(snapshot, offset) {
        let obstacle = snapshot.source.rename_obstacle(&named.here.name);
        return obstacle.map_or_else(|| named.renamed(snapshot, new_name.trim()), Err);
    }
    let symbol = name_at(snapshot, offset).ok_or(NO_NAME)?.symbol;
    let (grammar, typed) = (snapshot.grammar(), canonical(new_name.trim()));
    if let Some(obstacle) = snapshot.source.rename_obstacle(grammar.name(symbol)) {
        return Err(obstacle);
    }
    let keeps_angles = grammar.name(symbol).starts_with('<') && !typed.starts_with('<');
    let name = if keeps_angles {
        canonical(&format!("<{typed}>")).into_owned()
    } else {
        typed.into_owned()
    };
    if !snapshot.source.is_name(&name) {
        let remedy = if snapshot.source.is_name("<a name>") {
            "; any text can be one between `<` and `>`"
        } else {
            " in this format"
        };
        return Err(format!("{} is not a name{remedy}", code(&name)));
    }
    if name == grammar.name(symbol) {
        return Ok(Vec::new());
    }
    let is_written_alike =
        |terminal| grammar.is_token(terminal) || snapshot.outline.notation().is_bare();
    if grammar.find_variable(&name).is_some()
        || grammar.terminals().any(|it| is_written_alike(it) && grammar.name(it) == name)
    {
        return Err(format!("the grammar already has a symbol {}", code(&name)));
    }
    let edits = navigation::mentions(snapshot, offset)
        .map(|mention| Edit::new(mention.span, &name))
        .collect();
    let mut expected = grammar.clone();
    expected.rename(symbol, &name);
    checked(snapshot, edits, |after| *after.grammar() == expected).map_err(|_| {
        format!(
            "with the name {} other symbols of this file would be read differently",
            code(&name)
        )
    })
}
