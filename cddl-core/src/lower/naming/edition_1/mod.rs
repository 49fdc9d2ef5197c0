//! The names of edition 1, in which the first to want a name keeps it. They are released, and so never change.

mod fields;
mod variants;

use std::collections::{HashMap, HashSet};

use super::identifiers::{LONGEST, spell, type_name, upper_camel};
use super::{HOW_TO_RENAME, Naming, Request};
use crate::diagnostic::Diagnostic;
use crate::lower::items::{Item, ItemKind, Items, Origin};
use crate::lower::records::Placed;
use crate::lower::{Lowerer, UseSite};
use crate::model::{Alternative, Context, Kind, Model, NodeId, RuleId, kinds};

pub(in crate::lower) struct FirstEdition;

impl Naming for FirstEdition {
    fn rule(&self, model: &Model, id: RuleId) -> Option<UseSite> {
        Some(UseSite::new(rule_name(model, id)?, model.spellings(id)))
    }

    fn fields(&self, lowerer: &Lowerer<'_>, entries: &[Placed<'_>], context: Context, _: &UseSite) -> Vec<Request> {
        let requests = entries.iter().enumerate();
        requests.map(|(position, placed)| lowerer.field_request(placed.entry, position, context)).collect()
    }

    fn variants(
        &self,
        lowerer: &Lowerer<'_>,
        all: &[Alternative],
        context: Option<Context>,
        _: &UseSite,
    ) -> Vec<Request> {
        all.iter().enumerate().map(|(position, each)| lowerer.variant_request(each, position, context)).collect()
    }

    fn grant(&self, requests: &[Request], separator: &str, clashes: &mut Vec<Diagnostic>) -> Vec<String> {
        let names = first_come_first_served(requests, separator);
        let holders: HashMap<_, _> = names.iter().zip(requests).collect();
        for (later, name) in requests.iter().zip(&names) {
            let wish = &later.wishes[0];
            let earlier = holders[&later.wishes[0]];
            if let (Some(first), Some(second)) = (&earlier.spelling, &later.spelling)
                && first != second
            {
                let message =
                    format!("`{first}` and `{second}` both give the name `{wish}`, so the second is `{name}`");
                let warning = Diagnostic::warning("name_clash", message).at(later.span, "");
                clashes.push(warning.at(earlier.span, format!("this one keeps `{wish}`")).help(HOW_TO_RENAME));
            }
        }
        names
    }

    fn name_items(&self, items: &mut Items) -> Vec<Diagnostic> {
        let mut order: Vec<_> = items.ids().collect();
        order.sort_by_key(|&id| {
            let item = &items[id];
            (!item.is_renamed, item.origin, is_constant(item), is_socket(item))
        });
        let requests: Vec<_> = order.iter().map(|&id| type_request(&items[id])).collect();
        let mut clashes = Vec::new();
        for (id, name) in order.into_iter().zip(self.grant(&requests, "", &mut clashes)) {
            items[id].name = name;
        }
        clashes
    }

    fn is_named_after(&self, variant: &str, field: &str) -> bool {
        variant.ends_with(&upper_camel(field))
    }

    fn container_of_group(&self, _: &Lowerer<'_>, _: NodeId) -> Option<UseSite> {
        None
    }
}

/// Gives each its first wish if no earlier one has that too, and otherwise a later wish or a number.
fn first_come_first_served(requests: &[Request], separator: &str) -> Vec<String> {
    let mut order: Vec<_> = (0..requests.len()).collect();
    order.sort_by_key(|&index| requests[index].rank);
    let mut names: Vec<_> = requests.iter().map(|request| request.wishes[0].clone()).collect();
    let mut taken = HashSet::new();
    order.retain(|&index| !taken.insert(names[index].clone()));
    let mut next_numbers = HashMap::new();
    for index in order {
        let wishes = &requests[index].wishes;
        let numbers = next_numbers.entry(&wishes[0]).or_insert(2..);
        let numbered = numbers.map(|number| format!("{}{separator}{number}", wishes[0].trim_end_matches('_')));
        let mut candidates = wishes[1..].iter().cloned().chain(numbered);
        names[index] = candidates.find(|name| taken.insert(name.clone())).unwrap_or_default();
    }
    names
}

// Schemas often use one word for a key (`role = 33`), a socket (`$role`) and a type.
fn is_constant(item: &Item) -> bool {
    item.origin == Origin::Rule && matches!(item.kind, ItemKind::Constant(_))
}

fn is_socket(item: &Item) -> bool {
    item.origin == Origin::Rule && item.rule.starts_with('$')
}

fn type_request(item: &Item) -> Request {
    // An inline name is its parent's with more behind it, which `Self_` has to allow for.
    let wish = if item.is_renamed || item.name == "Self_" { item.name.clone() } else { item.name.replace('_', "") };
    let suffix = is_constant(item).then_some("Constant").or(is_socket(item).then_some("Socket"));
    Request {
        wishes: [wish.clone()].into_iter().chain(suffix.map(|suffix| wish + suffix)).collect(),
        spelling: item.spelling().map(String::from),
        span: item.span,
        ..Request::default()
    }
}

/// An instance is named after its rule and its arguments, if these all have names.
fn rule_name(model: &Model, id: RuleId) -> Option<String> {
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
            kinds!(container | reference | group | leaf_but_const) | Kind::Choice { .. } | Kind::Control { .. } => {
                return None;
            }
        }
    }
    Some(())
}
