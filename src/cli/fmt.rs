//! `prestar fmt`

mod save;

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::folders::{Wanted, gather};
use super::input::{File, Reading};
use super::output::{Answer, Failure, Format, Output};
use crate::document::check::Choice;

/// Line up the arrows and bars of .cfg files, in place
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files, folders to search for .cfg files, or - to format standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// Change nothing; list the files that would change, and fail if there are any
    #[arg(long)]
    check: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Serialize)]
struct Formatted<'a> {
    changed: &'a [String],
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let (mut answer, mut changes) = (Answer::Yes, Vec::new());
    for (path, choice) in gather(&arguments.paths, Wanted::Cfg) {
        match format_file(&path, choice, &arguments, output) {
            Ok(changed) => changes.extend(changed),
            Err(failure) => {
                failure.print();
                answer = Answer::Incomplete;
            }
        }
    }
    match arguments.format {
        Format::Json => output.json(&Formatted { changed: &changes }),
        Format::Text if arguments.check => {
            changes.iter().for_each(|name| output.line(format_args!("{name} is not formatted")))
        }
        Format::Text => {}
    }
    Ok(answer.max((changes.is_empty() || !arguments.check).into()))
}

/// Returns the file's name if it was not formatted before.
fn format_file(
    path: &Path,
    choice: Choice,
    arguments: &Arguments,
    output: &mut Output,
) -> Result<Option<String>, Failure> {
    let (file, is_dry) = (File::open(path, arguments.reading)?, arguments.check);
    if choice.skips(&file.snapshot) {
        return Ok(None);
    }
    file.require_whole()?;
    let (old, name) = (file.snapshot.text(), &file.name);
    let new = file.snapshot.source.formatted();
    let new = new.ok_or_else(|| format!("{name} is not a .cfg file, so it is left as it is"))?;
    let bytes = file.encoding.encode(&new).ok_or_else(|| {
        format!("{name} cannot be written back in its encoding without loss, so it is left as it is; save it as UTF-8")
    })?;
    if path == Path::new("-") && !is_dry {
        output.bytes(&bytes);
    } else if new != old && !is_dry {
        save::save(path, &bytes).map_err(|cause| format!("cannot write {name}: {cause}"))?;
    }
    Ok((new != old).then(|| name.clone()))
}
