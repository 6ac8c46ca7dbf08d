//! `prestar ambiguity`

use std::path::PathBuf;

use serde_json::Value;

use super::input::File;
use super::output::{Answer, Failure, Format, Output};
use super::search::Bounds;
use crate::document::ambiguity::Report;
use crate::document::checks::Status;
use crate::document::tree_text;

/// Find a word with two trees, or prove that there is none
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    bounds: Bounds,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let file = File::load(&arguments.file)?;
    let (snapshot, bounds) = (&file.snapshot, &arguments.bounds);
    let report =
        bounds.run(|budget, progress| Report::new(snapshot, bounds.max_length, budget, progress));
    let trees = &report.outcome.trees;
    if arguments.format == Format::Json {
        let fields = Value::from(report.fields(snapshot)).to_string();
        let trees = match &trees[..] {
            [one, other] => {
                let [one, other] = [one, other].map(|it| tree_text::json(snapshot.grammar(), it));
                format!("[{one},{other}]")
            }
            _ => "null".to_owned(),
        };
        output.line(format_args!("{},\"trees\":{trees}}}", &fields[..fields.len() - 1]));
    } else {
        output.line(format_args!("{}: {}", report.verdict(), report.outcome.message));
        let look_alike = matches!(&trees[..], [one, other] if one == other);
        for tree in &trees[usize::from(look_alike)..] {
            output.line(format_args!("\n{}", tree_text::draw(snapshot.printer(), tree, 500)));
        }
        if look_alike {
            let how = if report.text.is_some() { "the text is cut" } else { "the EBNF is matched" };
            output.line(format_args!("\nBoth trees look like this. They differ in how {how}."));
        }
    }
    Ok((report.outcome.status != Status::Failed).into())
}
