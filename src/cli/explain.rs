//! `prestar explain`

use serde_json::json;

use super::output::{Answer, Failure, Format, Output};
use crate::document::diagnostics::explanation;
use crate::syntax::Code;
use crate::syntax::names::Speller;
use crate::syntax::print::{code, columns};

/// Explain a diagnostic code, or list them all
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// For example useless-variable
    code: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(crate) fn run(arguments: Arguments, output: &mut Output) -> Result<Answer, Failure> {
    let described = |it: Code| json!({"code": it.name(), "severity": it.severity().name(), "explanation": explanation(it)});
    let asked = arguments.code.map(|name| {
        Code::named(&name).ok_or_else(|| {
            match Speller::new(Code::all().map(Code::name)).suggest(&name) {
                Some(near) => format!("there is no code {}; did you mean `{near}`?", code(&name)),
                None => format!("there is no code {}; `prestar explain` lists them", code(&name)),
            }
        })
    });
    match (asked.transpose()?, arguments.format) {
        (Some(code), Format::Json) => output.line(described(code)),
        (Some(code), Format::Text) => output.line(format_args!(
            "{} ({})\n\n{}",
            code.name(),
            code.severity().name(),
            explanation(code)
        )),
        (None, Format::Json) => {
            output.line(serde_json::Value::from_iter(Code::all().map(described)))
        }
        (None, Format::Text) => output.line(columns(&Vec::from_iter(
            Code::all().map(|it| vec![it.name().to_owned(), it.severity().name().to_owned()]),
        ))),
    }
    Ok(Answer::Yes)
}
