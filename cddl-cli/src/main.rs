//! The `cddl` command.

mod arguments;
mod data;
mod flags;
mod instances;
mod json_layout;
mod lsp;
mod outcome;
mod output;
mod rust_file;
mod schemas;
mod text_style;
mod validate;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::{Cli, Command};
use outcome::Outcome;

fn main() -> ExitCode {
    let command = Cli::parse_from(arguments::from_appendix_f(std::env::args_os().collect())).command;
    outcome::exit_code(run(command))
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Check { schemas, message_format, options } => schemas::check(&schemas, message_format, &options.0),
        Command::Validate { schema, data, rule, from, options } => {
            schemas::with_rule(&schema, rule.as_deref(), &options.0, |schema, rule| {
                validate::validate(schema, rule, &data, from)
            })
        }
        Command::Generate { schema, rule, wanted, output, options } => {
            schemas::with_rule(&schema, rule.as_deref(), &options.0, |_, rule| {
                instances::generate(rule, wanted, output)
            })
        }
        Command::Convert { data, from, output, schema: None, .. } => instances::convert(&data, from, output, None),
        Command::Convert { data, from, output, schema: Some(schema), rule, options } => {
            schemas::with_rule(&schema, rule.as_deref(), &options.0, |schema, rule| {
                instances::convert(&data, from, output, Some((schema, rule)))
            })
        }
        Command::Rust { schemas, output, check, options } => {
            schemas::rust(&schemas, output.as_deref(), check, &options.0)
        }
        Command::Fmt { files, check } => schemas::format(&files, check),
        Command::Upgrade { old } => schemas::upgrade(&old),
        Command::Lsp { schemas, options, .. } => lsp::serve(&schemas, options.0),
        Command::Completions { shell } => {
            // The generator panics if it cannot write, as to a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "cddl", &mut script);
            Ok(std::io::stdout().write_all(&script)?)
        }
    }
}
