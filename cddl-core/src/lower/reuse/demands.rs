//! What the reusing side needs to be true of the providing side, each with the error to give if it is not.

use std::collections::HashSet;

use super::effects::Effect;
use super::{Sharing, adaptations, facts};
use crate::lower::items::provider::Demand;
use crate::lower::items::{ItemId, ItemKind, Items};
use crate::model::is_socket;
use crate::options::Options;

impl Sharing {
    pub(super) fn make_demands(&self, items: &mut Items, options: &Options) {
        let mut checked = HashSet::new();
        let printed: Vec<_> = items.ids().filter(|&id| items[id].provider.is_some() && !items[id].is_omitted).collect();
        let in_keys: HashSet<_> =
            items.all.iter().filter(|item| item.is_in_encoded_key).map(|item| item.rule.clone()).collect();
        for id in printed {
            let path = &self.homes[&items[id].rule].path;
            let mut demands = Vec::new();
            let mut waiting = vec![&items[id].rule];
            while let Some(rule) = waiting.pop() {
                if let Some((rule, declaration)) = self.declarations.get_key_value(rule)
                    && checked.insert((path, rule))
                {
                    demands.extend(self.on_rule(rule, items.has_json_spellings && !options.strict));
                    demands.extend(in_keys.contains(rule).then(|| on_part_of_key(rule)));
                    waiting.extend(declaration.references.iter().rev());
                }
            }
            demands.extend(on_lifetimes(items, id));
            if let Some(provider) = &mut items[id].provider {
                provider.demands = demands;
            }
        }
    }

    fn on_rule(&self, rule: &str, has_json_spellings: bool) -> Vec<Demand> {
        let declaration = &self.declarations[rule];
        let complaint = match is_socket(rule) {
            true => format!("the socket `{rule}` has other plugs there; give both sides the same plugs"),
            false => format!("`{rule}` is defined or extended differently there; give both sides the same schema"),
        };
        let mut demands = vec![Demand { fact: facts::of_declaration(rule, declaration), holds: true, complaint }];

        let effects = &self.effects[rule];
        for effect in effects.iter().filter(|effect| effect.option != "borrow") {
            let complaint = format!(
                "the option `{}` changes `{rule}` here, but not in the same way there; give it for that rule on both \
                 sides, or select only other rules here",
                effect.option
            );
            demands.push(Demand { fact: facts::of_effect(rule, effect), holds: true, complaint });
        }

        let opened = adaptations::opened_itself();
        if self.told_apart.contains(rule) && !effects.contains(&opened) {
            let complaint = format!(
                "the option `open` changes `{rule}` there, and a choice or a key here depends on what it accepts; \
                 select that rule in `open` here too"
            );
            demands.push(Demand { fact: facts::of_effect(rule, &opened), holds: false, complaint });
        }
        if declaration.has_features && has_json_spellings {
            let complaint =
                format!("the option `strict` changes how `{rule}` is spelled in JSON there; give it on both sides");
            demands.push(Demand { fact: facts::of_effect(rule, &Effect::new("strict", "")), holds: false, complaint });
        }
        demands
    }
}

/// A key that holds floats is compared by its encoding, in which two orders of a table would differ.
fn on_part_of_key(rule: &str) -> Demand {
    let complaint = format!(
        "the option `ordered` changes `{rule}` there, but here it is in a key that holds floats; leave it sorted there"
    );
    Demand { fact: facts::of_effect(rule, &Effect::any_order()), holds: false, complaint }
}

/// Generated code spells out the lifetime of a type that it holds, and sees through aliases to copy them.
fn on_lifetimes(items: &Items, start: ItemId) -> Vec<Demand> {
    let mut demands = Vec::new();
    let mut waiting = vec![start];
    let mut seen = HashSet::new();
    while let Some(id) = waiting.pop() {
        let item = &items[id];
        let rule = &items[id].rule;
        let target = if let ItemKind::Alias(target) = &item.kind { Some(target) } else { None };
        if item.borrows && seen.insert(id) {
            waiting.extend(target.into_iter().flat_map(|target| target.items()));
        }
        let demand = |is_alias: bool| Demand {
            fact: facts::of_effect(rule, &Effect::borrowing(is_alias)),
            holds: item.borrows,
            complaint: match item.borrows {
                true => format!(
                    "the option `borrow` changes `{rule}` here, but not in the same way there; give `borrow`, \
                     `keep_bytes`, `newtype` and `replace` alike on both sides"
                ),
                false => format!(
                    "the option `borrow` gives `{rule}` a lifetime there, but it has none here; give `borrow` on both \
                     sides, and keep the rule out of `.cbor` and `keep_bytes` here"
                ),
            },
        };
        match (&item.provider, item.borrows) {
            (None, _) => {}
            (Some(_), true) => demands.push(demand(target.is_some())),
            (Some(_), false) => demands.extend([demand(false), demand(true)]),
        }
    }
    demands
}
