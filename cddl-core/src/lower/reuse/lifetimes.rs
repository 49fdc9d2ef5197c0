//! Which reused types have a lifetime, with the `borrow` option.
//!
//! A rule stays owned if any other holds it in `.cbor`, and the reusing side may not have imported that other. So
//! each reused file is lowered once more, alone, as the providing side has probably done. The demands check that.

use std::collections::HashMap;
use std::path::Path;

use super::Sharing;
use super::declarations::{Home, ReusedFile};
use crate::lower::items::{ItemId, ItemKind, Items};
use crate::options::Options;

/// Runs the compiler on one file, and gives its items unless it has mistakes.
pub(super) type LowerAlone<'a> = &'a dyn Fn(&Path, &Options) -> Option<Items>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lifetime {
    Owned,
    OnAlias,
    OnOwnType,
}

pub(super) fn predict(
    files: &[ReusedFile<'_>],
    homes: &HashMap<String, Home>,
    options: &Options,
    lower_alone: LowerAlone<'_>,
) -> HashMap<String, Lifetime> {
    let mut lifetimes = HashMap::new();
    for file in files.iter().filter(|_| options.borrow) {
        let alone = Options {
            edition: options.edition,
            strict: options.strict,
            dialect: options.dialect.clone(),
            include_paths: options.include_paths.clone(),
            borrow: true,
            ..Options::default()
        };
        // A file that is no schema by itself gives no items, and then what this schema has of it decides.
        let items = lower_alone(file.location, &alone).unwrap_or_default();
        let shared = items.all.iter().filter(|item| item.shared_name.is_some());
        let by_rule: HashMap<_, _> = shared.map(|item| (item.rule.as_str(), item)).collect();
        for (rule, home) in homes.iter().filter(|(_, home)| file.sources.contains(&home.file)) {
            let Some(item) = by_rule.get(&rule[home.prefix.len()..]) else { continue };
            let lifetime = match item.borrows {
                false => Lifetime::Owned,
                true if matches!(item.kind, ItemKind::Alias(_)) => Lifetime::OnAlias,
                true => Lifetime::OnOwnType,
            };
            lifetimes.insert(rule.clone(), lifetime);
        }
    }
    lifetimes
}

impl Sharing {
    /// The reused items that have this lifetime on the providing side.
    fn predicted(&self, items: &Items, wanted: Lifetime) -> Vec<ItemId> {
        let has_it =
            |&id: &ItemId| items[id].provider.is_some() && self.lifetimes.get(&items[id].rule) == Some(&wanted);
        items.ids().filter(has_it).collect()
    }

    pub(in crate::lower) fn owned_by_provider(&self, items: &Items) -> Vec<ItemId> {
        self.predicted(items, Lifetime::Owned)
    }

    /// The first rule of a file is a newtype there, though it would be an alias here.
    pub(in crate::lower) fn follow_newtypes(&self, items: &mut Items) {
        for id in self.predicted(items, Lifetime::OnOwnType) {
            items[id].wants_newtype = true;
        }
    }
}
