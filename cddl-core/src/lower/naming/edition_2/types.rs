//! The names of types and constants, and the modules that they are in.

use std::collections::BTreeMap;

use super::contest;
use super::words::{Words, fingerprint, shorten, split_prefixes};
use crate::diagnostic::Diagnostic;
use crate::lower::UseSite;
use crate::lower::items::{Item, ItemKind, Items, Origin, Scope};
use crate::lower::naming::identifiers::{LONGEST, constant_name, field_name, spell, type_name};
use crate::lower::naming::{Claim, Request};
use crate::model::{Context, Kind, Model, RuleId, is_socket, kinds};

const LONGEST_TYPE_NAME: usize = 48;

pub(super) fn of_rule(model: &Model, id: RuleId) -> Option<UseSite> {
    let rule = &model[id];
    // Generated code calls the runtime `rt`.
    let module_name = |prefix: &str| if field_name(prefix) == "rt" { "rt_".into() } else { field_name(prefix) };
    let module = split_prefixes(&rule.name).0.into_iter().map(module_name).collect();
    let site = UseSite::new(type_name(&instance_words(model, id)?.text(), "Type"), model.spellings(id));
    Some(UseSite { scope: Scope { module, rule: rule.name.clone() }, ..site })
}

/// The name of a rule, and then those of its arguments if they all have names.
pub(super) fn instance_words(model: &Model, id: RuleId) -> Option<Words> {
    let mut text = String::new();
    add_instance_words(model, id, &split_prefixes(&model[id].name).0, &mut text).map(|()| Words::of(&text))
}

/// A name keeps its prefixes only if they are not `home`, those of the whole instance.
fn add_instance_words(model: &Model, id: RuleId, home: &[&str], text: &mut String) -> Option<()> {
    let rule = &model[id];
    let (prefixes, own_name) = split_prefixes(&rule.name);
    if prefixes != home {
        *text += &prefixes.join(" ");
    }
    *text += &format!(" {} ", rule.comments.name.as_deref().unwrap_or(own_name));
    for &argument in &rule.args {
        match &model[argument].kind {
            Kind::Rule(inner) if text.len() < LONGEST => add_instance_words(model, *inner, home, text)?,
            Kind::Const(value) => *text += &format!(" {} ", spell(value)),
            kinds!(container | reference | group | leaf_but_const) | Kind::Choice { .. } | Kind::Control { .. } => {
                return None;
            }
        }
    }
    Some(())
}

pub(super) fn name_items(items: &mut Items) -> Vec<Diagnostic> {
    let mut modules: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for id in items.ids() {
        modules.entry(items[id].scope.module.clone()).or_default().push(id);
    }
    let mut clashes = Vec::new();
    for ids in modules.into_values() {
        let requests: Vec<_> = ids.iter().map(|&id| request(&items[id])).collect();
        for (id, name) in ids.into_iter().zip(contest::grant(&requests, "", &mut clashes)) {
            items[id].name = name;
            items[id].docs.alias = (items[id].origin == Origin::Rule).then(|| items[id].rule.clone());
        }
    }
    clashes
}

/// A rule's name depends on no inline type, and a socket gives way to a rule of the same name.
fn rank(item: &Item) -> u8 {
    match item.origin {
        Origin::Rule if item.is_root => 0,
        Origin::Rule if !is_socket(&item.rule) => 1,
        Origin::Rule => 2,
        Origin::Instance => 3,
        Origin::Inline => 4,
        Origin::Hidden => 5,
    }
}

fn request(item: &Item) -> Request {
    let mark = fingerprint(&format!("{} {} {}", item.scope.rule, item.name, item.docs.cddl));
    let wishes = match &item.kind {
        ItemKind::Const(constant) => {
            let name = constant_name(&item.name);
            let by_value = constant_name(&format!("{name} {}", spell(&constant.value)));
            vec![name.clone(), by_value, constant_name(&format!("{name} {mark}"))]
        }
        ItemKind::Alias(_)
        | ItemKind::Newtype { .. }
        | ItemKind::Constant(_)
        | ItemKind::Struct(..)
        | ItemKind::Enum { .. } => {
            // An inline name is its parent's with more behind it, which `Self_` has to allow for.
            let name = if item.name == "Self_" { item.name.clone() } else { item.name.replace('_', "") };
            let suffixed =
                |suffix: &str| shorten(name.trim_end_matches('_'), LONGEST_TYPE_NAME - suffix.len()) + suffix;
            let first = if item.is_renamed { item.name.clone() } else { shorten(&name, LONGEST_TYPE_NAME) };
            [first]
                .into_iter()
                .chain(suffixes(item).into_iter().chain([&*type_name(&mark, "")]).map(suffixed))
                .collect()
        }
    };
    Request {
        wishes,
        good_wishes: 1,
        rank: rank(item),
        claim: if item.is_renamed { Claim::Chosen } else { Claim::Inferred },
        spelling: item.spelling().map(String::from),
        span: item.span,
        ..Request::default()
    }
}

/// Words that may tell a type from another of the same name.
fn suffixes(item: &Item) -> Vec<&'static str> {
    let container = match &item.kind {
        ItemKind::Struct(_, container) | ItemKind::Enum { container: Some(container), .. } => Some(container),
        ItemKind::Alias(_)
        | ItemKind::Newtype { .. }
        | ItemKind::Constant(_)
        | ItemKind::Const(_)
        | ItemKind::Enum { .. } => None,
    };
    let by_kind = match (container.map(|container| container.context), &item.kind) {
        (Some(Context::Array), _) => "Array",
        (Some(Context::Map), _) => "Map",
        (None, ItemKind::Enum { .. }) => "Choice",
        (None, _) => "Type",
    };
    let is_non_empty = matches!(&item.kind, ItemKind::Struct(record, _) if !record.non_empty.is_empty());
    let others = [(is_socket(&item.rule), "Socket"), (is_non_empty, "NonEmpty")];
    others.into_iter().filter(|(applies, _)| *applies).map(|(_, word)| word).chain([by_kind]).collect()
}
