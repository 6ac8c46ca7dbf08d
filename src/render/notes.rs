//! What a command says beside its answer.

use std::collections::BTreeSet;

use crate::document::Snapshot;
use crate::document::convert::Conversion;
use crate::document::generate::Lack;
use crate::document::losses::{Loss, Losses};
use crate::grammar::Variable;
use crate::syntax::print::{code, counted, list};

/// The most names in one note.
const MAX_NAMED: usize = 5;

/// `None` if there are none.
pub(crate) fn undefined(snapshot: &Snapshot, variables: &BTreeSet<Variable>) -> Option<String> {
    let names = variables.iter().map(|&variable| snapshot.name(variable));
    (!variables.is_empty()).then(|| format!("there is no rule for {}", list(names, 2, "and")))
}

pub(crate) fn lack(snapshot: &Snapshot, start: Variable, lack: &Lack) -> String {
    let name = snapshot.name(start);
    match *lack {
        Lack::NoWord => format!("{name} has no word"),
        Lack::NoWordShorterThan(length) => {
            format!("{name} has no word shorter than {}", counted(length, "terminal"))
        }
    }
}

pub(crate) fn conversion(source: &Snapshot, conversion: &Conversion) -> Vec<String> {
    let Losses { dropped, renamed, unreadable } = &conversion.losses;
    let mut notes = Vec::new();
    if conversion.is_empty {
        let start = source.name(source.grammar().start());
        notes.push(format!("the language is empty: {start} derives no word"));
    }
    if let Some(problem) = unreadable {
        notes.push(format!("prestar cannot read the result again: {}", problem.one_line()));
    }
    if !dropped.is_empty() {
        let all = list(dropped.iter().map(loss), dropped.len(), "and");
        notes.push(format!("the result drops {all}"));
    }
    if !renamed.is_empty() {
        notes.push(format!("the result renames {}", named("terminal", renamed)));
    }
    if !conversion.spelt_by_name.is_empty() {
        let tokens = named("token", &conversion.spelt_by_name);
        notes.push(format!(
            "there is no pattern for {tokens}, so the result has the name as the text"
        ));
    }
    notes
}

fn loss(loss: &Loss) -> String {
    let text = match loss {
        Loss::Weights => "the weights",
        Loss::Samples(count) => return counted(*count, "sample"),
        Loss::Assertions(count) => return counted(*count, "assertion"),
        Loss::Patterns(count) => return counted(*count, "token pattern"),
        Loss::Skips => "`%skip`",
        Loss::ScanMode => "the scan mode",
        Loss::Classes => "the members of its widest classes, which become tokens",
        Loss::Aliases => "the second spellings of tokens with aliases",
        Loss::EntryPoints(names) => return named("entry point", names),
        Loss::Allows => "`%allow`",
        Loss::Precedence => "precedence",
        Loss::Actions => "the code of actions",
        Loss::Comments => "comments",
    };
    text.to_owned()
}

/// ``the terminals `a` and `b` ``
fn named(noun: &str, names: &[String]) -> String {
    let plural = if names.len() == 1 { "" } else { "s" };
    format!("the {noun}{plural} {}", list(names.iter().map(|name| code(name)), MAX_NAMED, "and"))
}
