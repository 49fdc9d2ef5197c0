//! Rust names for rules and fields.

use std::collections::{HashMap, HashSet};

use cddl_runtime::Value;
use heck::{ToSnakeCase, ToUpperCamelCase};

use super::Lowerer;
use super::items::{Context, Items};
use super::records::Placed;
use crate::model::{Entry, KeyClass, Kind, Model, NodeId, RuleId};

/// Longer names would only make lines unreadable.
const LONGEST: usize = 100;

/// The ASCII letters and digits of a text, or if it has none, the names of its symbols.
fn words(text: &str) -> String {
    if text.contains(|c: char| c.is_ascii_alphanumeric()) {
        return text.chars().take(LONGEST).map(|c| if c.is_ascii_alphanumeric() { c } else { ' ' }).collect();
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

pub(super) fn name_items(items: &mut Items) {
    let mut order: Vec<_> = items.ids().collect();
    order.sort_by_key(|&id| items[id].origin);
    // An inline name is its parent's with more behind it, which `Self_` has to allow for.
    let wish = |name: &str| if name == "Self_" { name.into() } else { name.replace('_', "") };
    let wishes: Vec<_> = order.iter().map(|&id| vec![wish(&items[id].name)]).collect();
    for (id, name) in order.into_iter().zip(distinct(&wishes, "")) {
        items[id].name = name;
    }
}

#[derive(Clone)]
pub(super) struct FieldName {
    pub name: String,
    pub is_named: bool,
}

impl Lowerer<'_> {
    /// A name for each entry that is not a required constant.
    pub(super) fn field_names(&self, entries: &[Placed<'_>], context: Context) -> Vec<Option<FieldName>> {
        let mut fields = Vec::new();
        for (position, Placed { entry, .. }) in entries.iter().enumerate() {
            if self.required_constant(entry, context).is_some() {
                continue;
            }
            let given = self.given_name(entry, context);
            let wishes = match (&given, entry.key.and_then(|key| self.model.constant(key))) {
                (Some(given), _) => vec![field_name(given)],
                (None, key) => {
                    let name =
                        field_name(&self.derived_name(entry, context).unwrap_or_else(|| format!("field_{position}")));
                    let with_key = key.map(|key| field_name(&format!("{name} {}", spell(&key.value))));
                    [name].into_iter().chain(with_key.filter(|_| self.type_rule(entry.value).is_some())).collect()
                }
            };
            fields.push((given.is_none(), position, wishes));
        }
        fields.sort();
        let wishes: Vec<_> = fields.iter().map(|(_, _, wishes)| wishes.clone()).collect();
        let mut names = vec![None; entries.len()];
        for ((is_derived, position, _), name) in fields.into_iter().zip(distinct(&wishes, "_")) {
            names[position] = Some(FieldName { name, is_named: !is_derived });
        }
        names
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
