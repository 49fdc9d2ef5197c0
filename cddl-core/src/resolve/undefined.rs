//! Says what an undefined name was probably meant to be.

use super::controls::OPERATORS;
use super::definitions::Definitions;
use crate::diagnostic::{Diagnostic, nearest};
use crate::loaded::Loaded;
use crate::source::Span;
use crate::syntax::ast::{ExprKind, Name, Rule};
use crate::{prelude, syntax};

pub(super) fn error(name: &Name) -> Diagnostic {
    Diagnostic::error(format!("`{}` is not defined", name.text)).at(name.span, "")
}

/// The error for a name that the rule `user` has.
pub(super) fn with_advice(name: &Name, user: &Rule, definitions: &Definitions<'_>, loaded: &Loaded) -> Diagnostic {
    if let Some(error) = syntax::prefixed_string(&loaded.sources, name.span) {
        return error;
    }
    if let Some(error) = placeholder(name, user).or_else(|| run_together(name)) {
        return error;
    }
    let text = name.text.as_str();
    let span = name.span;
    let after = loaded.sources.text_after(span);
    let is_key = after.trim_start().starts_with("=>") && !loaded.sources.text_before(span).trim_end().ends_with(" /");
    if let Some(word) = prelude::translate(text) {
        return error(name).help(format!("CDDL writes this as `{word}`")).replacing(span, word);
    }

    let params = user.params.iter().map(|param| param.text.as_str());
    let known = definitions.by_name.keys().copied().chain(loaded.importable.iter().map(String::as_str)).chain(params);
    let with_prefix = known.clone().find(|each| each.strip_suffix(text).is_some_and(|prefix| prefix.ends_with('.')));
    let mut error = error(name);
    if let Some(meant) = nearest(text, known.filter(|&each| each != text)).or(with_prefix) {
        error = error.help(format!("did you mean `{meant}`?")).replacing(span, meant);
    }
    for module in &loaded.missing_modules {
        error =
            error.help(format!("it may be in the module `{}`, which was not found; {}", module.name, module.advice));
    }
    if !error.help.is_empty() {
        error
    } else if is_key {
        let arrow = Span { end: span.end + (after.len() - after.trim_start().len()) + "=>".len(), ..span.after() };
        error
            .help(format!("before `=>` a name stands for a rule; for the text \"{text}\" as a key, write `{text}:`"))
            .replacing(arrow, ":")
    } else if OPERATORS.contains(&text) && starts_operand(after) {
        error.help(format!("a control operator starts with a dot: `.{text}`")).replacing(span, &format!(".{text}"))
    } else if loaded.sources.text_before(span).trim_end_matches(' ').ends_with("//") && after.starts_with('\n') {
        error.help("if this is a comment, start it with `;`")
    } else if is_whole_rule(name, user) {
        error.help(format!("if this stands for a Rust type of your own, {}", how_to_replace(&user.name.text)))
    } else {
        error
    }
}

fn is_whole_rule(name: &Name, user: &Rule) -> bool {
    user.body.is_bare() && matches!(&user.body.value.kind, ExprKind::Name(only, _) if only.span == name.span)
}

fn how_to_replace(selector: &str) -> String {
    format!("name it in the option `replace`: `replace = {{ \"{selector}\" => \"crate::YourType\" }}`")
}

fn starts_operand(text: &str) -> bool {
    text.trim_start_matches(' ').starts_with(|c: char| c.is_ascii_alphanumeric() || "(\"'-".contains(c))
}

/// A name that stands for something which the schema leaves to others.
fn placeholder(name: &Name, user: &Rule) -> Option<Diagnostic> {
    let text = name.text.as_str();
    let upper_case = text.to_ascii_uppercase();
    let is_in_capitals = text == upper_case;
    if is_in_capitals && ["TBD", "TBA", "CPA", "TODO", "XXX"].iter().any(|start| text.starts_with(start)) {
        return Some(
            error(name).help(format!("drafts write this for what is not assigned yet: add a rule `{text} = …`")),
        );
    }
    let is_marker = is_in_capitals && text.len() > 2 && text.starts_with('_') && text.ends_with('_');
    let says_extern = upper_case.split(['-', '_', '.']).any(|word| word == "EXTERN");
    if !is_marker && !says_extern {
        return None;
    }
    let selector = if is_whole_rule(name, user) { &user.name.text } else { text };
    let generator = if text.starts_with("_CDDL_CODEGEN_") { "cddl-codegen" } else { "another generator" };
    let error =
        error(name).help(format!("to {generator} this is a type that you write; here, {}", how_to_replace(selector)));
    Some(match text.contains("RAW_BYTES") {
        true => error.help("on the wire it is a byte string, so `bytes` does too").replacing(name.span, "bytes"),
        false => error,
    })
}

/// `min..max` and `tstr.size`, which are each one name.
fn run_together(name: &Name) -> Option<Diagnostic> {
    let text = name.text.as_str();
    let (advice, meant) = match text.split_once("...").or(text.split_once("..")) {
        Some((min, max)) => {
            let dots = &text[min.len()..text.len() - max.len()];
            ("a range that starts with a name needs spaces", format!("{min} {dots} {max}"))
        }
        None => {
            let (target, operator) = text.rsplit_once('.').filter(|(_, operator)| OPERATORS.contains(operator))?;
            ("a control needs a space before it", format!("{target} .{operator}"))
        }
    };
    Some(error(name).help(format!("a name may contain dots, so {advice}: `{meant}`")).replacing(name.span, &meant))
}
