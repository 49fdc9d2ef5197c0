//! Messages and exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use anstyle::AnsiColor;

pub type Outcome<T = ()> = Result<T, Failure>;

/// What went wrong has been said, unless it is the output that failed. The later kind is the graver.
#[derive(Debug)]
pub enum Failure {
    /// The schema or the data is wrong.
    Wrong,
    /// The command is, or a file cannot be read or written.
    Unusable,
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<cddl_core::SchemaError> for Failure {
    fn from(error: cddl_core::SchemaError) -> Self {
        for report in error.reports() {
            say(format_args!("{report}\n"));
        }
        Self::Wrong
    }
}

/// Prints a report, with colour on its first word if standard error is a terminal.
pub fn say(report: impl Display) {
    let report = report.to_string();
    let (level, rest) = report.split_at(report.find(':').unwrap_or(0));
    let colour = match level {
        "warning" => AnsiColor::Yellow,
        "help" => AnsiColor::Cyan,
        _ => AnsiColor::Red,
    };
    let style = colour.on_default().bold();
    // With standard error gone, the exit status is all that is left to say it.
    let _ = writeln!(anstream::stderr(), "{style}{level}{style:#}{rest}");
}

pub fn wrong(message: impl Display) -> Failure {
    say(format_args!("error: {message}"));
    Failure::Wrong
}

pub fn unusable(message: impl Display) -> Failure {
    say(format_args!("error: {message}"));
    Failure::Unusable
}

/// Goes through all the items, and gives the gravest failure.
pub fn for_each<T>(items: impl IntoIterator<Item = T>, mut work: impl FnMut(T) -> Outcome) -> Outcome {
    let mut outcome = Ok(());
    for item in items {
        match work(item) {
            Err(output @ Failure::Output(_)) => return Err(output),
            Err(failure) if !matches!(outcome, Err(Failure::Unusable)) => outcome = Err(failure),
            _ => {}
        }
    }
    outcome
}

pub fn exit_code(outcome: Outcome) -> ExitCode {
    match outcome.and_then(|()| Ok(io::stdout().flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Wrong) => ExitCode::from(1),
        Err(Failure::Unusable) => ExitCode::from(2),
        // The reader has what it wanted.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(Failure::Output(error)) => exit_code(Err(unusable(format_args!("cannot write the output: {error}")))),
    }
}
