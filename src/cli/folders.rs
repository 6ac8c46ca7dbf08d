//! The files that the arguments of `check` and `fmt` name.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::output::note;
use crate::document::check::Choice;
use crate::formats::FileFormat;

/// The files that are taken from a folder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Cfg,
    EveryFormat,
}

/// A folder that cannot be searched is listed like a file. Reading it then fails in its turn and
/// says why, and the other files are still dealt with.
pub(crate) fn gather(paths: &[PathBuf], wanted: Wanted) -> Vec<(PathBuf, Choice)> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push((path.clone(), Choice::Named));
            continue;
        }
        for entry in
            ignore::WalkBuilder::new(path).require_git(false).sort_by_file_path(Path::cmp).build()
        {
            match entry {
                Ok(entry) if is_grammar_file(entry.path(), wanted) => {
                    files.push((entry.into_path(), Choice::FoundInFolder))
                }
                Ok(_) => {}
                Err(fault) if fault.is_io() => {
                    files.push((place_of(&fault).unwrap_or(path).to_owned(), Choice::FoundInFolder))
                }
                // A faulty line in a `.gitignore` hides no file.
                Err(fault) => note(format_args!("warning: {fault}")),
            }
        }
    }
    files
}

fn is_grammar_file(path: &Path, wanted: Wanted) -> bool {
    let extension = path.extension().unwrap_or_default();
    let is_wanted = match wanted {
        Wanted::Cfg => ["cfg", "pcfg"].iter().any(|known| extension.eq_ignore_ascii_case(known)),
        Wanted::EveryFormat => FileFormat::of_path(path).is_some(),
    };
    if !is_wanted {
        return false;
    }
    match path.metadata() {
        Ok(metadata) => metadata.is_file(),
        // A folder may list its files and not let them be opened.
        Err(fault) => fault.kind() == ErrorKind::PermissionDenied,
    }
}

fn place_of(fault: &ignore::Error) -> Option<&Path> {
    match fault {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => place_of(err),
        _ => None,
    }
}
