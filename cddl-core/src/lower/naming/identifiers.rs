//! Rust names for rules and fields.

use std::collections::{HashMap, HashSet};

use cddl_runtime::Value;
use heck::{ToSnakeCase, ToUpperCamelCase};

use super::items::{Context, Item, ItemKind, Items, Origin};
use super::records::Placed;
use super::{Lowerer, Site};
use crate::diagnostic::Diagnostic;
use crate::model::{Entry, KeyClass, Kind, Model, NodeId, RuleId};
use crate::source::Span;

/// Longer names would only make lines unreadable.
const LONGEST: usize = 100;

/// The ASCII letters and digits of a text, or if it has none, the names of its symbols.
fn words(text: &str) -> String {
    if text.contains(|c: char| c.is_ascii_alphanumeric()) {
        let sign = if text.starts_with('-') && !text.starts_with("--") { "minus" } else { "" };
        let rest = text.chars().take(LONGEST).map(|c| if c.is_ascii_alphanumeric() { c } else { ' ' });
        return sign.chars().chain(rest).collect();
    }
    let symbol = |c: char| {
        const SYMBOLS: &str = "+plus -minus *star /slash =equals <less >greater !bang ?question #hash $dollar %percent \
                               &amp |bar ^caret ~tilde @at .dot ,comma :colon ;semicolon _underscore";
        let name = SYMBOLS.split(' ').find_map(|each| each.strip_prefix(c));
        name.map_or_else(|| format!("u{:04x} ", u32::from(c)), |name| format!("{name} "))
    };
    text.chars().take(8).map(symbol).collect()
}

pub(crate) fn upper_camel(text: &str) -> String {
    words(text).to_upper_camel_case()
}

/// A name for a type or a variant; `prefix` goes before one that could not start an identifier.
pub(super) fn type_name(text: &str, prefix: &str) -> String {
    match upper_camel(text) {
        name if name.is_empty() => "Empty".into(),
        name if name.starts_with(|c: char| c.is_ascii_digit()) => format!("{prefix}{name}"),
        name if name == "Self" => "Self_".into(),
        name => name,
    }
}

fn field_name(text: &str) -> String {
    match words(text).to_snake_case() {
        name if name.is_empty() => "empty".into(),
        name if name.starts_with(|c: char| c.is_ascii_digit()) => format!("key_{name}"),
        // These keywords have no raw form.
        name if matches!(name.as_str(), "self" | "super" | "crate") => format!("{name}_"),
        name => name,
    }
}

pub(super) fn constant_name(text: &str) -> String {
    field_name(text).to_ascii_uppercase()
}

/// A key or a constant as a selector spells it.
pub(super) fn as_selected(value: &Value) -> String {
    value.as_text().map_or_else(|| value.to_string(), String::from)
}

/// A value in words that can be part of a name.
pub(super) fn spell(value: &Value) -> String {
    match value {
        Value::Text(text) => text.clone(),
        Value::Bytes(bytes) => bytes.to_string(),
        other => other.to_string().replace('-', "minus ").replace('.', " point "),
    }
}

/// An instance is named after its rule and its arguments, if these all have names.
pub(super) fn of_rule(model: &Model, id: RuleId) -> Option<String> {
    Some(type_name(&rule_words(model, id)?, "Type"))
}

fn rule_words(model: &Model, id: RuleId) -> Option<String> {
    let mut words = String::new();
    add_rule_words(model, id, &mut words).map(|()| words)
}

fn add_rule_words(model: &Model, id: RuleId, words: &mut String) -> Option<()> {
    let rule = &model[id];
    *words += rule.comments.name.as_ref().unwrap_or(&rule.name);
    for &argument in &rule.args {
        words.push(' ');
        match &model[argument].kind {
            Kind::Rule(rule) if words.len() < LONGEST => add_rule_words(model, *rule, words)?,
            Kind::Const(value) => *words += &spell(value),
            _ => return None,
        }
    }
    Some(())
}

/// Gives each its first wish if no earlier one has that too, and otherwise a later wish or a number.
pub(super) fn distinct(wishes: &[Vec<String>], separator: &str) -> Vec<String> {
    let mut taken = HashSet::new();
    let firsts: Vec<_> = wishes.iter().map(|wishes| taken.insert(wishes[0].clone())).collect();
    let mut next_numbers = HashMap::new();
    let name = |(wishes, is_first): (&Vec<String>, bool)| {
        if is_first {
            return wishes[0].clone();
        }
        let numbers = next_numbers.entry(wishes[0].clone()).or_insert(2..);
        let numbered = numbers.map(|number| format!("{}{separator}{number}", wishes[0].trim_end_matches('_')));
        wishes[1..].iter().cloned().chain(numbered).find(|name| taken.insert(name.clone())).unwrap_or_default()
    };
    wishes.iter().zip(firsts).map(name).collect()
}

/// Something that needs a name.
pub(super) struct Wisher {
    pub wishes: Vec<String>,
    /// What the schema calls it, if the name comes from that.
    pub spelling: Option<String>,
    pub span: Span,
}

/// As [`distinct`], with a warning where two things that the schema tells apart wanted one name.
pub(super) fn grant(wishers: &[Wisher], separator: &str, clashes: &mut Vec<Diagnostic>) -> Vec<String> {
    let names = distinct(&wishers.iter().map(|each| each.wishes.clone()).collect::<Vec<_>>(), separator);
    let holders: HashMap<_, _> = names.iter().zip(wishers).collect();
    for (later, name) in wishers.iter().zip(&names) {
        let (wish, earlier) = (&later.wishes[0], holders[&later.wishes[0]]);
        if let Some((first, second)) =
            earlier.spelling.as_ref().zip(later.spelling.as_ref()).filter(|(first, second)| first != second)
        {
            let warning = Diagnostic::warning(
                "name_clash",
                format!("`{first}` and `{second}` both give the name `{wish}`, so the second is `{name}`"),
            );
            let warning = warning.at(later.span, "").at(earlier.span, format!("this one keeps `{wish}`"));
            clashes.push(warning.help("name one of them with a `; @name` comment, or with the `rename` option"));
        }
    }
    names
}

pub(super) fn name_items(items: &mut Items) -> Vec<Diagnostic> {
    let mut order: Vec<_> = items.ids().collect();
    // Schemas often use one word for a key (`role = 33`), a socket (`$role`) and a type.
    let is_constant = |item: &Item| item.origin == Origin::Rule && matches!(item.kind, ItemKind::Constant(_));
    let is_socket = |item: &Item| item.origin == Origin::Rule && item.rule.starts_with('$');
    order.sort_by_key(|&id| (!items[id].is_renamed, items[id].origin, is_constant(&items[id]), is_socket(&items[id])));
    let wisher = |item: &Item| {
        // An inline name is its parent's with more behind it, which `Self_` has to allow for.
        let wish = if item.is_renamed || item.name == "Self_" { item.name.clone() } else { item.name.replace('_', "") };
        let spelling = if item.origin == Origin::Rule {
            item.rule.as_str()
        } else {
            item.docs.cddl.lines().next().unwrap_or_default()
        };
        let suffix = is_constant(item).then_some("Constant").or(is_socket(item).then_some("Socket"));
        Wisher {
            wishes: [wish.clone()].into_iter().chain(suffix.map(|suffix| wish + suffix)).collect(),
            spelling: (item.origin != Origin::Hidden).then(|| spelling.into()),
            span: item.span,
        }
    };
    let (wishers, mut clashes) = (order.iter().map(|&id| wisher(&items[id])).collect::<Vec<_>>(), Vec::new());
    for (id, name) in order.into_iter().zip(grant(&wishers, "", &mut clashes)) {
        items[id].name = name;
    }
    clashes
}

#[derive(Clone)]
pub(super) struct FieldName {
    pub name: String,
    pub is_named: bool,
    /// What options can select it by.
    pub paths: Vec<String>,
}

impl Lowerer<'_> {
    /// A name for each entry that is not a required constant.
    pub(super) fn field_names(
        &self,
        entries: &[Placed<'_>],
        context: Context,
        parent: &Site,
    ) -> Vec<Option<FieldName>> {
        let with_fields =
            entries.iter().enumerate().filter(|(_, placed)| self.required_constant(placed.entry, context).is_none());
        let mut fields: Vec<_> = with_fields
            .map(|(position, placed)| (position, self.field_wisher(placed.entry, position, context)))
            .collect();
        fields.sort_by_key(|(_, wisher)| wisher.spelling.is_none());
        let (positions, mut wishers): (Vec<_>, Vec<_>) = fields.into_iter().unzip();

        // Options also select a field by the name that it would otherwise have.
        let usual_names = distinct(&wishers.iter().map(|each| each.wishes.clone()).collect::<Vec<_>>(), "_");
        let mut names = vec![None; entries.len()];
        for ((&position, wisher), usual) in positions.iter().zip(&mut wishers).zip(usual_names) {
            let Placed { entry, group, .. } = &entries[position];
            let scopes = [&parent.paths[..], group.as_ref().map_or(&[], |group| &group.paths)].concat();
            let key = entry.key.and_then(|key| self.model.scalar(key)).map(as_selected);
            let paths = self
                .selection
                .paths(&scopes, || key.into_iter().chain(wisher.spelling.clone()).chain([usual]).collect());
            let new_name = self.selection.new_name(&paths, false);
            wisher.wishes.splice(..0, new_name.cloned());
            names[position] = Some(FieldName {
                name: String::new(),
                is_named: wisher.spelling.is_some() || new_name.is_some(),
                paths,
            });
        }
        for (position, name) in positions.into_iter().zip(grant(&wishers, "_", &mut self.clashes.borrow_mut())) {
            names[position].iter_mut().for_each(|field| field.name.clone_from(&name));
        }
        names
    }

    fn field_wisher(&self, entry: &Entry, position: usize, context: Context) -> Wisher {
        let spelling = self.given_name(entry, context);
        let words = spelling.clone().or_else(|| self.derived_name(entry, context));
        let name = field_name(&words.unwrap_or_else(|| format!("field_{position}")));
        let is_named_by_type = spelling.is_none() && self.type_rule(entry.value).is_some();
        let key = entry.key.and_then(|key| self.model.constant(key)).filter(|_| is_named_by_type);
        let with_key = key.map(|key| field_name(&format!("{name} {}", spell(&key.value))));
        Wisher { wishes: [name].into_iter().chain(with_key).collect(), spelling, span: entry.span }
    }

    fn is_wildcard(&self, entry: &Entry, context: Context) -> bool {
        context == Context::Map && entry.key.is_some_and(|key| matches!(self.model.key_class(key), KeyClass::Wildcard))
    }

    /// The name that the schema gives an entry: in a comment, as its key, or behind its key.
    pub(super) fn given_name(&self, entry: &Entry, context: Context) -> Option<String> {
        let by_key = || match (entry.key, &self.model[entry.value].kind) {
            (Some(key), _) => self.model.key_name(key).filter(|_| !self.is_wildcard(entry, context)).map(String::from),
            (None, Kind::Sequence(entries)) if entries.len() == 1 => self.given_name(&entries[0], context),
            (None, _) => None,
        };
        entry.comments.name.clone().or_else(by_key)
    }

    /// A name from the entry's type, its key, or the few entries of its group.
    pub(super) fn derived_name(&self, entry: &Entry, context: Context) -> Option<String> {
        if self.is_wildcard(entry, context) {
            return Some("extra".into());
        }
        let by_type = self
            .type_rule(entry.value)
            .map(|rule| rule_words(self.model, rule).unwrap_or_else(|| self.model[rule].name.clone()));
        let by_key = || Some(format!("key {}", spell(self.model.scalars(entry.key?)?.first()?)));
        by_type.or_else(by_key).or_else(|| self.group_name(entry.value, context))
    }

    /// The rule that a type is, or that it is unless it is null.
    fn type_rule(&self, node: NodeId) -> Option<RuleId> {
        let is_null = |node| self.model.scalar(node) == Some(&Value::Null);
        match (&self.model[node].kind, self.model.children(node).as_slice()) {
            (Kind::Choice { .. }, &[some, null] | &[null, some]) if is_null(null) => self.model.named_rule(some),
            (Kind::Sequence(_), &[only]) => self.type_rule(only),
            _ => self.model.named_rule(node),
        }
    }

    /// `lat_and_lon` or `v_or_vs`, for an unnamed group of a few entries that have names.
    fn group_name(&self, group: NodeId, context: Context) -> Option<String> {
        const MOST_ENTRIES: usize = 4;
        let (names, joint): (Option<Vec<_>>, _) = match &self.model[group].kind {
            Kind::GroupChoice(all) => (all.iter().map(|each| self.group_name(each.node, context)).collect(), " or "),
            Kind::Sequence(_) => {
                let name = |entry| self.given_name(entry, context).or_else(|| self.derived_name(entry, context));
                (self.entries(group, context).iter().map(name).collect(), " and ")
            }
            _ => return None,
        };
        let name = names.filter(|names| (1..=MOST_ENTRIES).contains(&names.len()))?.join(joint);
        (name.len() <= LONGEST / 2).then_some(name)
    }
}
