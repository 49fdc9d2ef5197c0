//! The option `cut`: no wildcard takes a member whose key an optional entry names.

use std::collections::BTreeSet;

use cddl_runtime::rt::Cut;

use crate::model::{Entry, KeyClass, Model, NodeId};

/// Puts a cut on the literal keys of the sequences among `nodes`, and gives those that have any such key.
pub(super) fn add_cuts(model: &mut Model, nodes: &BTreeSet<NodeId>) -> BTreeSet<NodeId> {
    let mut changed = BTreeSet::new();
    for &sequence in nodes {
        let mut entries = model.members_of(sequence).to_vec();
        let has_literal_key =
            |entry: &&mut Entry| entry.key.is_some_and(|key| !matches!(model.key_class(key), KeyClass::Wildcard));
        for entry in entries.iter_mut().filter(has_literal_key) {
            // A soft cut keeps the member from wildcards, and still lets another entry with its key take it.
            if entry.cut == Cut::No {
                entry.cut = Cut::Soft;
            }
            changed.insert(sequence);
        }
        // `+ $$socket` has a sequence of its own, which only a map sees.
        let plugs = entries.iter().filter(|entry| entry.non_empty).map(|entry| entry.value).collect();
        if !add_cuts(model, &plugs).is_empty() {
            changed.insert(sequence);
        }
        if changed.contains(&sequence) {
            model.members.insert(sequence, entries);
        }
    }
    changed
}

/// For the alternatives of an open choice, whose keys an unknown alternative leaves to the wildcard.
///
/// A known alternative must not leave an optional member there for its value. But in an optional group, a cut
/// keeps a member from the wildcards whichever alternative is taken, so the required entries go without.
pub(super) fn cut_only_optional_entries(model: &mut Model, sequences: &BTreeSet<NodeId>) {
    add_cuts(model, sequences);
    for sequence in sequences {
        for entry in model.members.get_mut(sequence).into_iter().flatten().filter(|entry| entry.is_once()) {
            entry.cut = Cut::No;
        }
    }
}
