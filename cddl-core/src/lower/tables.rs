//! The `ordered` option: which tables keep the order of their members.

use super::Lowerer;
use super::items::repr::{Repr, TableOrder};
use super::items::{ItemId, Items, SlotKey};
use crate::options::ALL;
use crate::source::Span;

impl Lowerer<'_> {
    /// The order of the table that is written at `span`, and that options can select by these paths.
    pub(super) fn table_order(&self, paths: &[&[String]], span: Span) -> TableOrder {
        let paths = [&paths.concat()[..], &[ALL.into()]].concat();
        match self.selection.has("ordered", &self.selection.options.ordered, &paths) {
            true => TableOrder::Arrival(self.model.sources.snippet(span)),
            false => TableOrder::ByKey,
        }
    }
}

/// A key that holds floats is compared by its encoding. The tables in it stay sorted, or else two orders of the
/// same members would pass for different keys.
pub(super) fn sort_inside_float_keys(items: &mut Items) {
    let mut waiting: Vec<ItemId> = items.ids().filter(|&id| items[id].is_ordered_by_encoding).collect();
    while let Some(id) = waiting.pop() {
        if std::mem::replace(&mut items[id].is_in_encoded_key, true) {
            continue;
        }
        for (repr, _) in items[id].kind.field_types_mut() {
            sort_tables(repr);
            waiting.extend(repr.items());
        }
        for slot in items[id].kind.records_mut().into_iter().flat_map(|record| &mut record.slots) {
            if let SlotKey::Table { order, .. } = &mut slot.key {
                *order = TableOrder::ByKey;
            }
        }
    }
}

fn sort_tables(repr: &mut Repr) {
    if let Repr::Table(.., order) = repr {
        *order = TableOrder::ByKey;
    }
    for (part, _) in repr.parts_mut() {
        sort_tables(part);
    }
}
