//! The arguments of both macros: string literals, then options.

use std::path::Path;

use cddl_core::generate::Options;
use proc_macro2::TokenStream;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Error, Ident, LitBool, LitStr, Result, Token, bracketed};

pub struct Arguments {
    pub sources: Vec<LitStr>,
    pub options: Options,
}

impl Arguments {
    pub fn parse(tokens: TokenStream, not_a_string: &str, crate_folder: &Path) -> Result<Self> {
        let parser = |input: ParseStream<'_>| {
            let first = input.parse().map_err(|error| Error::new(error.span(), not_a_string))?;
            let mut arguments = Self { sources: vec![first], options: Options::default() };
            let mut seen = Vec::new();
            while !input.is_empty() {
                input.parse::<Token![,]>()?;
                if input.peek(LitStr) {
                    arguments.sources.push(input.parse()?);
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
    match name.to_string().as_str() {
        "strict" => options.strict = input.parse::<LitBool>()?.value,
        "disable_features" => options.disable_features = strings(input)?,
        "include_paths" => {
            options.include_paths = strings(input)?.iter().map(|folder| crate_folder.join(folder)).collect()
        }
        _ => {
            let message = format!(
                "there is no option `{name}`; the options are `strict`, `disable_features` and `include_paths`"
            );
            return Err(Error::new(name.span(), message));
        }
    }
    Ok(())
}

fn list<T: Parse>(input: ParseStream<'_>) -> Result<Vec<T>> {
    let content;
    bracketed!(content in input);
    Ok(Punctuated::<T, Token![,]>::parse_terminated(&content)?.into_iter().collect())
}

fn strings(input: ParseStream<'_>) -> Result<Vec<String>> {
    Ok(list(input)?.iter().map(LitStr::value).collect())
}
