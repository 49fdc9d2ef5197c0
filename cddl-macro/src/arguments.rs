//! The arguments of both macros: strings, then options.

use std::path::Path;

use cddl_core::generate::{ALL, OPTIONS, Options, Setting, suggestion};
use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::token::{Brace, Bracket};
use syn::{Error, Ident, LitBool, LitInt, LitStr, Result, Token, braced, bracketed};

use crate::strings::{Source, starts_macro_call};

pub struct Arguments {
    pub sources: Vec<Source>,
    pub options: Options,
}

impl Arguments {
    /// `source` reads one of the strings.
    pub fn parse(
        tokens: TokenStream,
        source: fn(ParseStream<'_>) -> Result<Source>,
        crate_folder: &Path,
    ) -> Result<Self> {
        let parser = |input: ParseStream<'_>| {
            let first = source(input)?;
            let mut arguments = Self { sources: vec![first], options: Options::default() };
            let mut seen = Vec::new();
            while !input.is_empty() {
                input.parse::<Token![,]>()?;
                if input.peek(LitStr) || starts_macro_call(input) {
                    arguments.sources.push(source(input)?);
                } else if !input.is_empty() {
                    let name: Ident = input.parse()?;
                    if seen.contains(&name) {
                        return Err(Error::new(name.span(), format!("the option `{name}` is given twice")));
                    }
                    input.parse::<Token![=]>()?;
                    option(&mut arguments.options, &name, input, crate_folder)?;
                    seen.push(name);
                }
            }
            Ok(arguments)
        };
        parser.parse2(tokens)
    }
}

fn option(options: &mut Options, name: &Ident, input: ParseStream<'_>, crate_folder: &Path) -> Result<()> {
    let Some(declaration) = OPTIONS.iter().find(|option| name == option.name) else {
        let names: Vec<_> = OPTIONS.iter().map(|option| option.name).collect();
        let help = suggestion(&name.to_string(), names.iter().copied());
        let help = help.unwrap_or_else(|| format!("the options are {}", names.join(", ")));
        return Err(Error::new(name.span(), format!("there is no option `{name}`; {help}")));
    };
    let flag = || input.parse::<LitBool>().map(|flag| flag.value);
    match (declaration.setting)(options) {
        Setting::Switch(is_on) => *is_on = flag()?,
        Setting::EditionNumber(number) => *number = input.parse::<LitInt>()?.base10_parse()?,
        Setting::Text(text) => *text = word(input)?,
        Setting::OptionalText(text) => *text = Some(word(input)?),
        Setting::Folders(folders) => *folders = words(input)?.iter().map(|folder| crate_folder.join(folder)).collect(),
        Setting::SelectorsOrAll(list) if input.peek(LitBool) => list.extend(flag()?.then(|| ALL.into())),
        Setting::Names(list) | Setting::Selectors(list) | Setting::SelectorsOrAll(list) => *list = words(input)?,
        Setting::Table(rows) => *rows = table(input)?,
        Setting::FileTable(rows) => {
            // A name that is no file here may still be that of a module.
            let locate =
                |file: String| Some(crate_folder.join(&file)).filter(|path| path.is_file()).unwrap_or(file.into());
            *rows = table(input)?.into_iter().map(|(file, value)| (locate(file), value)).collect();
        }
        Setting::TableOrAll(rows) => *rows = table_or_for_all(input)?,
    }
    Ok(())
}

/// A string, whose quotes may be left off if it is one identifier.
fn word(input: ParseStream<'_>) -> Result<String> {
    const ADVICE: &str = "expected a string in quotes";
    match input.parse::<Option<Ident>>()? {
        Some(_) if input.peek(Token![::]) || input.peek(Token![.]) || input.peek(Token![-]) => Err(input.error(ADVICE)),
        Some(ident) => Ok(ident.to_string()),
        None => input.parse::<LitStr>().map(|text| text.value()).map_err(|error| Error::new(error.span(), ADVICE)),
    }
}

/// `["a", "b"]`, or one alone.
fn words(input: ParseStream<'_>) -> Result<Vec<String>> {
    if !input.peek(Bracket) {
        return Ok(vec![word(input)?]);
    }
    let content;
    bracketed!(content in input);
    Ok(content.parse_terminated(word, Token![,])?.into_iter().collect())
}

/// `{ "selector" => "value", "selector" => ["value", "value"] }`.
fn table(input: ParseStream<'_>) -> Result<Vec<(String, String)>> {
    if !input.peek(Brace) {
        return Err(input.error("expected a table, as in `{ \"rule\" => \"Name\" }`"));
    }
    let row = |input: ParseStream<'_>| {
        let selector = word(input)?;
        input.parse::<Token![=>]>()?;
        Ok(words(input)?.into_iter().map(|value| (selector.clone(), value)).collect::<Vec<_>>())
    };
    let content;
    braced!(content in input);
    Ok(content.parse_terminated(row, Token![,])?.into_iter().flatten().collect())
}

fn table_or_for_all(input: ParseStream<'_>) -> Result<Vec<(String, String)>> {
    if input.peek(Brace) {
        table(input)
    } else {
        Ok(words(input)?.into_iter().map(|value| (ALL.into(), value)).collect())
    }
}
