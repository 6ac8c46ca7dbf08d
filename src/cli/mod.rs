//! The command line: read the arguments, ask `document`, print what `render` gives. One file a command.

mod ambiguity;
mod check;
mod compare;
mod convert;
mod diagram;
mod explain;
mod fmt;
mod folders;
mod generate;
mod info;
mod input;
mod output;
mod parse;
mod pre;
mod prove;
mod search;
mod table;
mod transform;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use output::{Answer, Failure, Output};

/// Context-free grammars: what they derive, and the evidence.
///
/// The exit code is 0 for yes or clean, 1 for no or findings, and 2 if the command could not run.
#[derive(Parser)]
#[command(name = "prestar", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    Info(info::Arguments),
    Parse(parse::Arguments),
    Table(table::Arguments),
    Generate(generate::Arguments),
    Prove(prove::Arguments),
    Ambiguity(ambiguity::Arguments),
    Compare(compare::Arguments),
    Pre(pre::Arguments),
    Transform(transform::Arguments),
    Convert(convert::Arguments),
    Diagram(diagram::Arguments),
    Fmt(fmt::Arguments),
    Explain(explain::Arguments),
    /// Run the language server on standard input and output
    #[cfg(feature = "server")]
    Lsp {
        /// Accepted for clients that always pass it
        #[arg(long)]
        stdio: bool,
        /// End when this process does
        #[arg(long = "clientProcessId", value_name = "ID")]
        client_process: Option<u32>,
    },
    /// Print the completion script for a shell
    Completions {
        shell: clap_complete::Shell,
    },
}

pub(crate) fn run() -> ExitCode {
    let command = match Arguments::try_parse() {
        Ok(arguments) => arguments.command,
        // The message quotes the argument, which may hold what steers a terminal.
        Err(error) if error.use_stderr() && std::env::args_os().any(has_hidden_character) => {
            output::note(error.render().to_string().trim_end());
            return ExitCode::from(Answer::Incomplete as u8);
        }
        Err(error) => error.exit(),
    };
    let mut output = Output::new();
    let result = dispatch(command, &mut output);
    output.finish(result)
}

fn has_hidden_character(argument: std::ffi::OsString) -> bool {
    argument.to_string_lossy().contains(crate::syntax::print::is_hidden)
}

fn dispatch(command: Command, output: &mut Output) -> Result<Answer, Failure> {
    match command {
        Command::Check(arguments) => check::run(arguments, output),
        Command::Info(arguments) => info::run(arguments, output),
        Command::Parse(arguments) => parse::run(arguments, output),
        Command::Table(arguments) => table::run(arguments, output),
        Command::Generate(arguments) => generate::run(arguments, output),
        Command::Prove(arguments) => prove::run(arguments, output),
        Command::Ambiguity(arguments) => ambiguity::run(arguments, output),
        Command::Compare(arguments) => compare::run(arguments, output),
        Command::Pre(arguments) => pre::run(arguments, output),
        Command::Transform(arguments) => transform::run(arguments, output),
        Command::Convert(arguments) => convert::run(arguments, output),
        Command::Diagram(arguments) => diagram::run(arguments, output),
        Command::Fmt(arguments) => fmt::run(arguments, output),
        Command::Explain(arguments) => explain::run(arguments, output),
        #[cfg(feature = "server")]
        Command::Lsp { stdio: _, client_process } => Ok(crate::lsp::serve(client_process)
            .map_err(|cause| format!("the server cannot start: {cause}"))?
            .into()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "prestar", &mut script);
            output.line(String::from_utf8_lossy(&script).trim_end());
            Ok(Answer::Yes)
        }
    }
}
