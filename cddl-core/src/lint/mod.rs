//! Warnings about what is allowed in a schema, but is probably not meant. A lint speaks only when it
//! is sure.

mod never;
#[cfg(test)]
mod tests;
mod unreachable;
mod witness;

use std::collections::{HashMap, HashSet};

use cddl_runtime::rt::{Format, MANY};

use crate::diagnostic::{Diagnostic, suggestion};
use crate::matcher::Matcher;
use crate::model::{Control, Entry, KeyClass, Kind, Model, NodeId, kinds};
use crate::options::{Edition, Options};
use crate::resolve::in_context;
use crate::source::Sources;
use crate::strings::pcre;
use crate::subset::{MOST_COMPARED, is_subset};
use crate::{Report, SchemaError};

const LINTS: [&str; 10] = [
    "never_matches",
    "unreachable_alternative",
    "keyless_map_entry",
    "order_dependent_map",
    "within_not_subset",
    "useless_default",
    "regexp_anchor",
    "name_clash",
    "missing_module",
    "invalid_generic",
];

/// Applies `allow` and `deny`, and gives the warnings if there is no error.
pub(crate) fn conclude(
    diagnostics: Vec<Diagnostic>,
    sources: &Sources,
    options: &Options,
) -> Result<Vec<Report>, SchemaError> {
    let (errors, warnings) = errors_and_warnings(diagnostics, options);
    if errors.is_empty() { Ok(Report::all(warnings, sources, false)) } else { Err(SchemaError::new(errors, sources)) }
}

/// Sorts diagnostics into the two, as `allow` and `deny` say.
pub(crate) fn errors_and_warnings(
    mut diagnostics: Vec<Diagnostic>,
    options: &Options,
) -> (Vec<Diagnostic>, Vec<Diagnostic>) {
    for name in
        options.allow.iter().chain(&options.deny).filter(|name| *name != "all" && !LINTS.contains(&name.as_str()))
    {
        let help = suggestion(name, LINTS).unwrap_or_else(|| format!("the lints are {}", LINTS.join(", ")));
        diagnostics.push(Diagnostic::error(format!("there is no lint `{name}`")).help(help));
    }
    let mut warnings = Vec::new();
    let mut errors = Vec::new();
    for diagnostic in diagnostics {
        let Some(lint) = diagnostic.lint else {
            errors.push(diagnostic);
            continue;
        };
        // Naming a lint counts for more than `all` does.
        let strength = |names: &[String]| {
            names.iter().map(|name| if name == lint { 2 } else { u8::from(name == "all") }).max().unwrap_or(0)
        };
        let denied = if diagnostic.can_be_denied { strength(&options.deny) } else { 0 };
        match (strength(&options.allow), denied) {
            (0, 0) => warnings.push(diagnostic.help(format!("if this is meant, add `{lint}` to the `allow` option"))),
            (allowed, denied) if denied >= allowed => {
                errors.push(diagnostic.help(format!("the `deny` option makes `{lint}` an error")))
            }
            _ => {}
        }
    }
    (errors, warnings)
}

pub(crate) fn lint(model: &Model, diagnostics: &mut Vec<Diagnostic>) {
    let mut in_maps = HashSet::new();
    let places = unreachable::places_of_group_choices(model);
    // Edition 2 takes a default at the end of a choice to be that of the whole choice.
    let mut choices_by_default = HashMap::new();
    for choice in
        model.node_ids().filter(|&node| model.edition == Edition::Second && model.trailing_default(node).is_some())
    {
        choices_by_default.extend(model.children(choice).pop().map(|last| (last, choice)));
    }
    for node in model.node_ids().filter(|&node| model[node].owner.is_some_and(|rule| !model[rule].is_prelude)) {
        // What the arguments of a generic rule make redundant is no fault of the rule.
        let is_as_written = model[node].owner.is_some_and(|rule| model[rule].args.is_empty());
        let found = match &model[node].kind {
            Kind::Choice { alternatives, .. } if is_as_written => unreachable::types(model, alternatives),
            Kind::GroupChoice(alternatives) if is_as_written => {
                unreachable::groups(model, alternatives, places.get(&node).map_or(&[], Vec::as_slice))
            }
            Kind::Map(group) => [
                keyless(model, *group, &mut in_maps),
                order_dependent(model, *group),
                defaults_on_required(model, *group),
            ]
            .concat(),
            Kind::Array(group) => defaults_on_required(model, *group),
            Kind::Control { target, control } => {
                let target = choices_by_default.get(&node).unwrap_or(target);
                misused_control(model, node, *target, control).into_iter().collect()
            }
            kinds!(leaf | reference | group) | Kind::Tag { .. } | Kind::Choice { .. } => Vec::new(),
        };
        diagnostics.extend(found.into_iter().map(|warning| in_context(model, node, warning)));
    }
    never::lint(model, diagnostics);
}

fn keyless(model: &Model, group: NodeId, seen: &mut HashSet<NodeId>) -> Vec<Diagnostic> {
    let mut stack = vec![group];
    let mut warnings = Vec::new();
    while let Some(group) = stack.pop().map(|group| model.peel(group)) {
        match &model[group].kind {
            _ if !seen.insert(group) => {}
            Kind::Sequence(entries) => {
                for entry in entries.iter().filter(|entry| entry.key.is_none() && !model.is_never(entry.value)) {
                    if model.is_group(entry.value) {
                        stack.push(entry.value);
                        continue;
                    }
                    let shown = model.snippet(entry.value);
                    let help = match model.peeled(entry.value) {
                        Kind::Map(_) => format!("to take in its members, write `~{shown}`; to nest it, give it a key"),
                        kinds!(leaf | reference | group)
                        | Kind::Tag { .. }
                        | Kind::Array(_)
                        | Kind::Choice { .. }
                        | Kind::Control { .. } => format!("give it a key: `name: {shown}`"),
                    };
                    let warning = Diagnostic::warning(
                        "keyless_map_entry",
                        "this entry is in a map but has no key, so it never matches a member",
                    );
                    warnings.push(warning.at(entry.span, "").help(help));
                }
            }
            kinds!(leaf | container | reference)
            | Kind::Choice { .. }
            | Kind::Control { .. }
            | Kind::GroupChoice(_) => stack.extend(model.children(group)),
        }
    }
    warnings
}

/// RFC 8610 section 3.5.3: a general entry that takes only some of its members, before a specific one.
fn order_dependent(model: &Model, group: NodeId) -> Vec<Diagnostic> {
    let mut wildcards = Vec::new();
    add_wildcards(model, group, &mut wildcards);
    wildcards.truncate(MOST_COMPARED);
    let covers = |a: &(NodeId, &Entry), b: &(NodeId, &Entry)| {
        is_subset(model, b.0, a.0) && is_subset(model, b.1.value, a.1.value)
    };
    let warnings =
        wildcards.iter().enumerate().filter(|(_, general)| general.1.max != MANY).filter_map(|(index, general)| {
            let specific =
                wildcards[index + 1..].iter().find(|later| covers(general, later) && !covers(later, general))?;
            let warning = Diagnostic::warning(
                "order_dependent_map",
                "whether this map matches depends on the order in which its members are tried",
            );
            let warning = warning
                .at(general.1.span, "this entry may take a member")
                .at(specific.1.span, "that was meant for this one");
            Some(warning.help("put the more specific entry first"))
        });
    warnings.collect()
}

fn add_wildcards<'m>(model: &'m Model, group: NodeId, wildcards: &mut Vec<(NodeId, &'m Entry)>) {
    for entry in model.members_of(model.peel(group)) {
        match entry.key {
            Some(key) if matches!(model.key_class(key), KeyClass::Wildcard) && !model.is_never(key) => {
                wildcards.push((key, entry))
            }
            None if entry.is_once() && !model.is_recursive_group(entry.value) => {
                add_wildcards(model, entry.value, wildcards)
            }
            _ => {}
        }
    }
}

/// Only a `.default` written on an entry of the array or map itself: a named type may serve optional
/// entries too, and a group may be optional where it is used.
fn defaults_on_required(model: &Model, group: NodeId) -> Vec<Diagnostic> {
    let Kind::Sequence(entries) = &model[group].kind else { return Vec::new() };
    let has_default =
        |entry: &&Entry| matches!(model[entry.value].kind, Kind::Control { control: Control::Default(_), .. });
    let warnings = entries.iter().filter(|entry| entry.min > 0).filter(has_default).map(|entry| {
        let warning = Diagnostic::warning("useless_default", "this entry is required, so its `.default` is never used");
        warning.at(entry.span, "").help("put `?` before the entry, or remove the default")
    });
    warnings.collect()
}

fn anchors(model: &Model, node: NodeId, pattern: &str) -> Option<Diagnostic> {
    let warning = |plain: &str| {
        let message = "`^` and `$` are ordinary characters in this pattern, not anchors";
        let help = "a pattern of XSD, unlike one of PCRE, always matches the whole text";
        let warning = Diagnostic::warning("regexp_anchor", message).at(model[node].span, "");
        warning.help(format!("{help}: write `{}`", cddl_runtime::Value::from(plain)))
    };
    let backslashes = |text: &str| text.len() - text.trim_end_matches('\\').len();
    let inner = pattern.strip_prefix('^').unwrap_or(pattern);
    let inner = inner.strip_suffix('$').filter(|rest| backslashes(rest).is_multiple_of(2)).unwrap_or(inner);
    if inner.len() < pattern.len() && !inner.is_empty() {
        return Some(warning(inner));
    }
    let warning = warning(&pcre::without_anchors(pattern)?);
    Some(if model.edition == Edition::First { warning.never_denied() } else { warning })
}

fn misused_control(model: &Model, node: NodeId, target: NodeId, control: &Control) -> Option<Diagnostic> {
    let span = model[node].span;
    match control {
        Control::Default(value) => {
            let default = model.constant(*value)?;
            let fits = [Format::Cbor, Format::Json]
                .into_iter()
                .any(|format| Matcher::accepts(model, target, &default.encoded, format));
            let message = || format!("the default {} is not a value of `{}`", default.value, model.snippet(target));
            (!fits && !model.is_never(target)).then(|| {
                let help = match model.constant(target) {
                    Some(_) => "a control binds tighter than `/`: for a choice, write `(a / b) .default a`",
                    None => "no method gives this default",
                };
                Diagnostic::warning("useless_default", message()).at(span, "").help(help)
            })
        }
        Control::Regexp { source, .. } => anchors(model, node, source),
        Control::And { other, is_within: true } => {
            let outsider = witness::in_but_not_in(model, target, *other)?;
            let message = format!("`{}` is not within `{}`", model.snippet(target), model.snippet(*other));
            let warning = Diagnostic::warning("within_not_subset", message)
                .at(span, format!("the left side allows {outsider}, but the right side does not"));
            Some(warning.help("such items are refused; if that is meant, write `.and`"))
        }
        Control::Size(_)
        | Control::Bits(..)
        | Control::Cbor(_)
        | Control::CborSeq(_)
        | Control::And { .. }
        | Control::Compare(..)
        | Control::Equal(..)
        | Control::EqualAny { .. }
        | Control::Feature(_)
        | Control::Abnf { .. }
        | Control::Encoded(..)
        | Control::EncodedText(..)
        | Control::Base10(_)
        | Control::Sdnv(..)
        | Control::Json(_)
        | Control::Printf { .. }
        | Control::Join(_)
        | Control::Unknown(_) => None,
    }
}
