//! The compiler's options as flags, made from its table of them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use cddl_core::generate::{ALL, Declaration, OPTIONS, Options, Section, Setting};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

/// The flags of a command that only reads a schema.
pub type SchemaFlags = Flags<false>;
/// The flags of a command that compiles one.
pub type CodeFlags = Flags<true>;

pub struct Flags<const COMPILES: bool>(pub Options);

impl<const COMPILES: bool> Flags<COMPILES> {
    fn declarations() -> impl Iterator<Item = &'static Declaration> {
        OPTIONS.iter().filter(|option| COMPILES || option.section == Section::Schema)
    }
}

impl<const COMPILES: bool> Args for Flags<COMPILES> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::declarations().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const COMPILES: bool> FromArgMatches for Flags<COMPILES> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut options = Options::default();
        for option in Self::declarations() {
            fill_in((option.setting)(&mut options), option.name, matches);
        }
        let from_environment = std::env::var_os("CDDL_INCLUDE_PATH").unwrap_or_default();
        let folders = std::env::split_paths(&from_environment).filter(|folder| !folder.as_os_str().is_empty());
        options.include_paths.extend(folders);
        Ok(Self(options))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

/// The selector after a flag such as `--cut` is optional. So in `--cut a.cddl`, this keeps the file from being taken for one.
pub fn keep_files_from_flags(mut words: Vec<OsString>) -> Vec<OsString> {
    let takes_optional_selector = |word: &OsString| {
        let mut options = OPTIONS.iter().filter(|option| *word == *format!("--{}", option.name.replace('_', "-")));
        options.any(|option| matches!((option.setting)(&mut Options::default()), Setting::SelectorsOrAll(_)))
    };
    for next in 1..words.len() {
        let path = Path::new(&words[next]);
        if takes_optional_selector(&words[next - 1]) && path.extension().is_some() && path.is_file() {
            words[next - 1].push(format!("={ALL}"));
        }
    }
    words
}

fn flag(option: &Declaration) -> Arg {
    let long = option.name.replace('_', "-");
    let help = option.documentation.trim_end_matches('.').replace('`', "");
    let heading = match option.section {
        Section::Schema | Section::Lints => "Reading the schema",
        Section::Rust => "Generating Rust",
    };
    let flag = Arg::new(option.name).long(&long).help(&help).help_heading(heading);
    let single = flag.clone().value_name(option.value_name);
    let repeated = single.clone().action(ArgAction::Append);
    match (option.setting)(&mut Options::default()) {
        Setting::Switch(false) => flag.action(ArgAction::SetTrue),
        Setting::Switch(true) => {
            let help = format!("Do not {}{}", help[..1].to_lowercase(), &help[1..]);
            flag.long(format!("no-{long}")).help(help).action(ArgAction::SetFalse)
        }
        Setting::EditionNumber(_) => single.value_parser(value_parser!(u32)),
        Setting::Text(default) => single.default_value(default.clone()),
        Setting::OptionalText(_) => single,
        Setting::Names(_) => repeated.value_delimiter(','),
        Setting::Folders(_) => {
            repeated.short('I').value_parser(value_parser!(PathBuf)).help(help + ", before those of CDDL_INCLUDE_PATH")
        }
        Setting::Selectors(_) => repeated,
        Setting::SelectorsOrAll(_) => repeated.num_args(0..=1).default_missing_value(ALL),
        Setting::Table(_) | Setting::FileTable(_) => repeated.value_parser(pair),
        Setting::TableOrAll(_) => repeated.value_parser(pair_or_for_all),
    }
}

fn fill_in(setting: Setting<'_>, name: &str, matches: &ArgMatches) {
    fn all<T: Clone + Send + Sync + 'static>(name: &str, matches: &ArgMatches) -> Vec<T> {
        matches.get_many(name).into_iter().flatten().cloned().collect()
    }
    match setting {
        Setting::Switch(is_on) => *is_on = matches.get_flag(name),
        Setting::EditionNumber(number) => *number = matches.get_one(name).copied().unwrap_or(*number),
        Setting::Text(text) => *text = matches.get_one(name).cloned().unwrap_or_default(),
        Setting::OptionalText(text) => *text = matches.get_one(name).cloned(),
        Setting::Names(list) | Setting::Selectors(list) | Setting::SelectorsOrAll(list) => *list = all(name, matches),
        Setting::Folders(folders) => *folders = all(name, matches),
        Setting::Table(rows) | Setting::TableOrAll(rows) => *rows = all(name, matches),
        Setting::FileTable(rows) => {
            *rows =
                all::<(String, String)>(name, matches).into_iter().map(|(file, value)| (file.into(), value)).collect();
        }
    }
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (selector, value) = text.split_once('=').ok_or("expected two parts with `=` between")?;
    Ok((selector.into(), value.into()))
}

/// An attribute may have `=` in it, but only a selector's comes before the `#`.
fn pair_or_for_all(text: &str) -> Result<(String, String), &'static str> {
    if text.starts_with('#') || !text.contains('=') { Ok((ALL.into(), text.into())) } else { pair(text) }
}
