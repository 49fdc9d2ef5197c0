//! The commands that work on schemas alone.

use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use cddl_build::output::{render, replace_if_changed};
use cddl_core::Report;
use cddl_core::generate::{Input, Options, generate};

use crate::arguments::MessageFormat;
use crate::data::{Source, is_standard_input};
use crate::outcome::{Failure, Outcome, for_each, say, unusable, wrong};
use crate::{rust_file, text_style};

/// A file that cannot be read is a fault of the command, not of the schema.
pub fn inputs(files: &[impl AsRef<Path>]) -> Outcome<Vec<Input>> {
    let input = |path: &Path| {
        let mut source = Source::open(path)?;
        match path.is_file() {
            true => Ok(Input::file(path)),
            false => Ok(Input::Text { text: source.text()?, name: source.name, line: 1, folder: Some(".".into()) }),
        }
    };
    files.iter().map(|file| input(file.as_ref())).collect()
}

pub fn check(files: &[PathBuf], format: MessageFormat, options: &Options) -> Outcome {
    let generated = generate(&inputs(files)?, options);
    let (reports, level) = match &generated.code {
        Ok(_) => (generated.warnings.as_slice(), "warning"),
        Err(error) => (error.reports(), "error"),
    };
    for report in reports {
        match format {
            MessageFormat::Human => say(format_args!("{report}\n")),
            MessageFormat::Json => writeln!(stdout(), "{}", as_json(report, level))?,
        }
    }
    generated.code.map(drop).map_err(|_| Failure::Wrong)
}

fn as_json(report: &Report, level: &str) -> serde_json::Value {
    let place = report.location();
    serde_json::json!({
        "level": level,
        "lint": report.lint(),
        "message": report.message(),
        "file": place.map(|(file, ..)| file),
        "line": place.map(|(_, line, _)| line),
        "column": place.map(|(.., column)| column),
        "rendered": report.to_string(),
    })
}

pub fn rust(files: &[PathBuf], output: Option<&Path>, only_check: bool, options: &Options) -> Outcome {
    let generated = render(&inputs(files)?, options);
    for report in &generated.warnings {
        say(format_args!("{report}\n"));
    }
    let code = rust_file::hidden_from_rustfmt(&generated.code?);
    match output.filter(|path| !is_standard_input(path)) {
        None => Ok(stdout().write_all(code.as_bytes())?),
        Some(path) if only_check => {
            match std::fs::read_to_string(path).is_ok_and(|old| rust_file::is_up_to_date(&old, &code)) {
                true => Ok(()),
                false => Err(wrong(format_args!("{} is out of date", path.display()))),
            }
        }
        Some(path) => replace(path, code.as_bytes()),
    }
}

fn replace(path: &Path, content: &[u8]) -> Outcome {
    replace_if_changed(path, content)
        .map_err(|error| unusable(format_args!("cannot write {}: {error}", path.display())))
}

pub fn format(files: &[PathBuf], only_check: bool) -> Outcome {
    for_each(files, |path| {
        let mut source = Source::open(path)?;
        let bytes = source.bytes()?;
        let formatted = text_style::saved_like(&bytes, &cddl_core::format::format(&source.name, &bytes)?);
        match only_check {
            true if formatted == bytes => Ok(()),
            true => Err(wrong(format_args!("{} is not formatted", source.name))),
            false if is_standard_input(path) => Ok(stdout().write_all(&formatted)?),
            false => replace(path, &formatted),
        }
    })
}

pub fn upgrade(path: &Path) -> Outcome {
    let mut source = Source::open(path)?;
    let bytes = source.bytes()?;
    Ok(stdout().write_all(cddl_core::draft04::upgrade(&source.name, &bytes)?.as_bytes())?)
}
