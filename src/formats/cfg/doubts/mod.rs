//! Never a silent misread: the places where a file may mean something other than what was read.
//!
//! Each doubt is a row of [`table::DOUBTS`]: what is seen, what is said of it, and a fix for each
//! reading. The literal reading is the one that is taken.

mod alternatives;
mod ebnf;
mod empty_word;
mod file;
mod layout;
mod look_alikes;
mod notation_change;
mod overquoted;
mod remarks;
mod symbols;
mod table;

use super::reading::Blocks;
use crate::syntax::print::code;
use crate::syntax::{Change, Diagnostic, Lowered, Notation};
use file::{File, Sighting};
use table::{DOUBTS, Doubt, Remedy};

pub(super) fn find(source: &Blocks, read: &Lowered) -> Vec<Diagnostic> {
    let file = File::new(source, read);
    let mut found = Vec::new();
    for doubt in DOUBTS.iter().filter(|doubt| doubt.notations.contains(&file.notation())) {
        // A pinned notation is the author's answer to these.
        let is_answered =
            doubt.fixes.iter().any(|(_, remedy)| remedy.pins()) && source.pinned().is_some();
        if !is_answered {
            found.extend((doubt.seen)(&file).into_iter().map(|seen| report(doubt, seen, &file)));
        }
    }
    // Two rows may see one place, and the earlier knows more of it.
    let mut places = rustc_hash::FxHashSet::default();
    found.retain(|problem| places.insert(problem.span));
    found
}

fn report(doubt: &Doubt, seen: Sighting, file: &File) -> Diagnostic {
    let written = seen.span.of(file.text);
    let worded = |template: &str| {
        let parts = template.split("{other}").map(|part| part.replace("{}", &code(written)));
        Vec::from_iter(parts).join(&code(&seen.other))
    };
    let mut problem =
        Diagnostic::new(doubt.code, seen.span, worded(doubt.says)).with_help(worded(doubt.help));
    problem.subject = seen.subject;
    for &(title, remedy) in doubt.fixes {
        let declare = |line: String| {
            (format!("{}: add {}", worded(title), code(&line)), Change::Declare(line))
        };
        let pin = |notation: Notation| declare(format!("%notation {}", notation.name()));
        let (title, change) = match remedy {
            Remedy::Pin(notation) => pin(notation),
            Remedy::PinAsRead => pin(file.notation()),
            Remedy::PinOther => declare(format!("%notation {}", seen.other)),
            Remedy::Epsilon => declare(format!("%epsilon {written}")),
            Remedy::Requote(reading) => (worded(title), Change::Requote(reading)),
            Remedy::Mend(index) => match &seen.mends[index][..] {
                [only] => (worded(title), Change::Replace(only.span, only.text.clone())),
                several => (worded(title), Change::Edits(several.to_vec())),
            },
        };
        problem = problem.with_fix(title, change);
    }
    problem
}
