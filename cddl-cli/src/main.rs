//! The `cddl` command.

mod arguments;
mod data;
mod flags;
mod instances;
mod outcome;
mod schemas;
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
            let schema = schemas::load(&schema, &options.0)?;
            validate::validate(&schema, schemas::rule(&schema, rule.as_deref())?, &data, from)
        }
        Command::Generate { schema, rule, count, seed, output, options } => {
            let schema = schemas::load(&schema, &options.0)?;
            instances::generate(schemas::rule(&schema, rule.as_deref())?, count, seed, output)
        }
        Command::Convert { data, from, output, schema, rule, options } => {
            let schema = schema.map(|schema| schemas::load(&schema, &options.0)).transpose()?;
            let typed = schema
                .as_ref()
                .map(|schema| schemas::rule(schema, rule.as_deref()).map(|rule| (schema, rule)))
                .transpose()?;
            instances::convert(&data, from, output, typed)
        }
        Command::Rust { schemas, output, check, options } => {
            schemas::rust(&schemas, output.as_deref(), check, &options.0)
        }
        Command::Fmt { files, check } => schemas::format(&files, check),
        Command::Upgrade { old } => schemas::upgrade(&old),
        Command::Completions { shell } => {
            // The generator panics if it cannot write, as to a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "cddl", &mut script);
            Ok(std::io::stdout().write_all(&script)?)
        }
    }
}
