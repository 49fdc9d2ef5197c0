//! What options do to each rule. Both sides work this out in the same way. The providing side lists its effects as
//! facts, and the reusing side demands those that its own options have on reused rules.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::Sharing;
use super::declarations::{Declaration, split_name};
use crate::lower::items::repr::{Check, Repr, TableOrder};
use crate::lower::items::{ItemId, ItemKind, Items, SlotKey};
use crate::lower::selection::Match;
use crate::options::Options;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Effect {
    pub option: &'static str,
    /// Tells it from the option's other effects on the rule.
    pub detail: String,
}

impl Effect {
    pub fn new(option: &'static str, detail: impl Into<String>) -> Self {
        Self { option, detail: detail.into() }
    }

    /// Some table in the rule is ordered.
    pub fn any_order() -> Self {
        Self::new("ordered", "")
    }

    /// The type has a lifetime. An alias is copied part by part, and any other type by its own `into_owned`.
    pub fn borrowing(is_alias: bool) -> Self {
        Self::new("borrow", if is_alias { "alias" } else { "" })
    }
}

/// The effects of the options that change how a schema is read.
pub(super) fn of_reading(
    declarations: &BTreeMap<String, Declaration>,
    options: &Options,
) -> BTreeMap<String, BTreeSet<Effect>> {
    let of_rule = |declaration: &Declaration| {
        let is_marked = |feature: &&String| {
            let quoted = format!("\"{feature}\"");
            declaration.plugs.iter().chain([&declaration.definition]).any(|text| text.contains(&quoted))
        };
        let disabled = options.disable_features.iter().filter(is_marked);
        let is_stricter = options.strict && (declaration.has_leeway || declaration.has_features);
        let strict = is_stricter.then(|| Effect::new("strict", ""));
        disabled.map(|feature| Effect::new("disable_features", feature)).chain(strict).collect()
    };
    declarations.iter().map(|(rule, declaration)| (rule.clone(), of_rule(declaration))).collect()
}

impl Sharing {
    pub(super) fn note(&mut self, rule: &str, effect: Effect) {
        self.effects.entry(rule.into()).or_default().insert(effect);
    }

    pub(super) fn note_effects_on_items(&mut self, items: &Items, matches: &[Match], options: &Options) {
        let shared: Vec<_> = items.ids().filter(|&id| items[id].shared_name.is_some()).collect();
        for &id in &shared {
            let item = &items[id];
            if item.borrows {
                self.note(&item.rule, Effect::borrowing(matches!(item.kind, ItemKind::Alias(_))));
            }
            if options.extended_json {
                self.note(&item.rule, Effect::new("extended_json", ""));
            }
            if options.narrows_ints() || !options.ordered.is_empty() {
                for effect in on_storage(items, id, options) {
                    if effect.option == "ordered" {
                        self.note(&item.rule, Effect::any_order());
                    }
                    self.note(&item.rule, effect);
                }
            }
        }
        let rules: HashSet<_> = shared.iter().map(|&id| items[id].rule.as_str()).collect();
        for Match { option, path, value } in matches {
            let ends = path.rmatch_indices('.').map(|(dot, _)| dot);
            let mut starts = [path.len()].into_iter().chain(ends).map(|end| &path[..end]);
            // A rule is boxed by those that hold it, which changes nothing in the rule.
            let Some(rule) =
                starts.find(|start| rules.contains(start)).filter(|rule| *option != "boxed" || rule != path)
            else {
                continue;
            };
            // Prefixes and Rust paths depend on where they are seen from.
            let member = path[rule.len()..].replace(split_name(rule).0, "");
            let value = value.rsplit("::").next();
            self.note(rule, Effect::new(option, format!("{member} {}", value.unwrap_or_default())));
        }
    }
}

/// The ordered tables and the narrowed integers in a rule's type, and in the types that are written inside it.
fn on_storage(items: &Items, start: ItemId, options: &Options) -> Vec<Effect> {
    let mut effects = Vec::new();
    let mut waiting = vec![start];
    let mut seen = HashSet::from([start]);
    while let Some(id) = waiting.pop() {
        for slot in items[id].kind.records().into_iter().flat_map(|record| &record.slots) {
            if let SlotKey::Table { order: TableOrder::Arrival(text), .. } = &slot.key {
                effects.push(Effect::new("ordered", text));
            }
        }
        let mut reprs: Vec<_> = items[id].kind.field_types().into_iter().map(|(repr, _)| repr).collect();
        while let Some(repr) = reprs.pop() {
            if let Repr::Table(.., TableOrder::Arrival(text)) = repr {
                effects.push(Effect::new("ordered", text));
            }
            if options.narrows_ints() && is_narrowed(repr) {
                effects.push(Effect::new("int", ""));
            }
            if let &Repr::Item(inner) = repr {
                waiting.extend((items[inner].shared_name.is_none() && seen.insert(inner)).then_some(inner));
            }
            reprs.extend(repr.parts().into_iter().map(|(part, _)| part));
        }
    }
    effects
}

fn is_narrowed(repr: &Repr) -> bool {
    let ends_with_i64 = |min: i128, max: i128| min == i64::MIN.into() || (min < 0 && max == i64::MAX.into());
    matches!(repr, Repr::Checked(_, Check::IntFitsI64))
        || matches!(*repr, Repr::Int(min, max) if ends_with_i64(min, max))
}
