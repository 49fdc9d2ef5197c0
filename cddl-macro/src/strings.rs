//! The strings that the macros take: a schema, or a path that `concat!` and `env!` may put together.
//!
//! A procedural macro gets its arguments unexpanded, so it has to work out those calls itself.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Lit, LitStr, Macro, Path, Result, Token};

/// One string among the arguments.
pub struct Source {
    pub literal: LitStr,
    /// The environment variables that it was made from.
    pub variables: Vec<String>,
}

pub fn starts_macro_call(input: ParseStream<'_>) -> bool {
    let ahead = input.fork();
    ahead.call(Path::parse_mod_style).is_ok() && ahead.peek(Token![!])
}

/// An argument of `cddl!`.
pub fn schema(input: ParseStream<'_>) -> Result<Source> {
    const NOT_A_STRING: &str = "cddl! takes the schema in a string literal, as in cddl!(r#\"point = [int, int]\"#): \
                                in bare tokens, Rust would read CDDL's `//` as a comment and drop the rest of the line";
    if starts_macro_call(input) {
        let call: Macro = input.parse()?;
        let message = match name_of(&call).as_str() {
            "include_str" => {
                "cddl! cannot expand `include_str!`: for a schema in a file, use include_cddl!(\"schema.cddl\"), \
                              whose path is relative to the folder of Cargo.toml"
                    .into()
            }
            other => format!(
                "cddl! cannot expand `{other}!`: give the schema in one or more string literals, or use include_cddl! \
                 for a schema in a file"
            ),
        };
        return Err(Error::new_spanned(call, message));
    }
    let literal = input.parse().map_err(|error| Error::new(error.span(), NOT_A_STRING))?;
    Ok(Source { literal, variables: Vec::new() })
}

/// An argument of `include_cddl!`.
pub fn path(input: ParseStream<'_>) -> Result<Source> {
    const NOT_A_STRING: &str =
        "include_cddl! takes the path of a schema in a string literal, as in include_cddl!(\"schema.cddl\")";
    let span = input.span();
    let mut variables = Vec::new();
    let literal = match starts_macro_call(input) {
        true => LitStr::new(&expand(&input.parse()?, &mut variables)?, span),
        false => input.parse().map_err(|error| Error::new(error.span(), NOT_A_STRING))?,
    };
    Ok(Source { literal, variables })
}

fn name_of(call: &Macro) -> String {
    call.path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

fn expand(call: &Macro, variables: &mut Vec<String>) -> Result<String> {
    let refuse = |message: String| Err(Error::new_spanned(call, message));
    match name_of(call).as_str() {
        "concat" => Ok(pieces(call, variables)?.concat()),
        "stringify" => Ok(without_invisible_groups(call.tokens.clone()).to_string()),
        "env" => match pieces(call, variables)?.as_slice() {
            [name, message @ ..] if message.len() <= 1 => {
                variables.push(name.clone());
                std::env::var(name).or_else(|_| refuse(message.first().cloned().unwrap_or_else(|| undefined(name))))
            }
            _ => refuse("`env!` takes the name of a variable, and perhaps a message".into()),
        },
        other => refuse(format!(
            "include_cddl! cannot expand `{other}!`: a path is made of literals, `concat!`, `env!` and `stringify!`"
        )),
    }
}

fn undefined(variable: &str) -> String {
    let help = if variable == "OUT_DIR" { "; Cargo sets it only for a package that has a build script" } else { "" };
    format!("the environment variable `{variable}` is not defined at compile time{help}")
}

/// The text of each argument of a call.
fn pieces(call: &Macro, variables: &mut Vec<String>) -> Result<Vec<String>> {
    let parser = |input: ParseStream<'_>| {
        let mut pieces = Vec::new();
        while !input.is_empty() {
            pieces.push(if starts_macro_call(input) { expand(&input.parse()?, variables)? } else { literal(input)? });
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(pieces)
    };
    parser.parse2(call.tokens.clone())
}

/// A literal as `concat!` writes it.
fn literal(input: ParseStream<'_>) -> Result<String> {
    let refuse = |span: Span| Error::new(span, "expected a string, a character, a number or a boolean");
    match input.parse().map_err(|error| refuse(error.span()))? {
        Lit::Str(text) => Ok(text.value()),
        Lit::Char(character) => Ok(character.value().into()),
        Lit::Int(number) => Ok(number.base10_digits().into()),
        Lit::Float(number) => Ok(number.base10_digits().into()),
        Lit::Bool(flag) => Ok(flag.value.to_string()),
        other => Err(refuse(other.span())),
    }
}

/// What a `macro_rules!` macro passes on may be wrapped in a group that has no brackets.
fn without_invisible_groups(tokens: TokenStream) -> TokenStream {
    let unwrapped = tokens.into_iter().map(|tree| match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => without_invisible_groups(group.stream()),
        other => other.into(),
    });
    unwrapped.collect()
}
