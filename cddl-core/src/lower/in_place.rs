//! Decides which items are read in place, and which need a blank for that.
//!
//! A reader that returns a large struct has it copied at each level that it passes through. Read *in place*, the struct
//! starts as a *blank*, with empty strings and zeros in it, and each field is read to where it will stay. That needs a
//! blank for each required field. A box has none, since it would allocate, and nor has a type from elsewhere.

use super::items::storage::{Generic, Stored};
use super::items::{Blank, ItemId, ItemKind, Items, Payload, Record};
use crate::model::Context;

/// A value of up to so many bytes is returned in registers. A larger one is written word by word and then copied in wider
/// pieces, and the processor has to wait for the writes before it can start on the copy.
const LARGEST_MOVED: usize = 16;
/// The guess at the size of a type that is defined elsewhere.
const UNKNOWN_SIZE: usize = 32;
/// With a local for each field, rustc's work grows with the square of their number. A record that has more entries
/// than this keeps what it has read in one tuple.
pub(crate) const MOST_LOCALS: usize = 40;

pub(super) fn plan(items: &mut Items) {
    let mut planner = Planner { items, layouts: vec![None; items.all.len()] };
    let layouts: Vec<_> = items.ids().map(|id| planner.layout_of_item(id)).collect();
    let variants: Vec<_> = items.ids().map(|id| planner.variants_in_place(id)).collect();
    let mut needed = Vec::new();
    for id in items.ids().filter(|id| layouts[id.0].is_in_place) {
        needed.push(id);
        items[id].is_read_in_place = !matches!(items[id].kind, ItemKind::Alias(_));
        if let ItemKind::Enum { variants: all, .. } = &mut items[id].kind {
            for &variant in &variants[id.0] {
                all[variant].is_read_in_place = true;
                needed.extend(contents_of(&all[variant].payload).iter().filter_map(item_in_blank));
            }
        }
    }
    let mut is_visited = vec![false; items.all.len()];
    while let Some(id) = needed.pop() {
        let Some(blank) = layouts[id.0].blank.filter(|_| !std::mem::replace(&mut is_visited[id.0], true)) else {
            continue;
        };
        items[id].blank = Some(blank);
        needed.extend(parts_of_blank(&items[id].kind, blank).iter().filter_map(item_in_blank));
    }
}

/// The types whose blanks make up that of an item.
fn parts_of_blank(kind: &ItemKind, blank: Blank) -> Vec<Stored> {
    match (kind, blank) {
        (ItemKind::Alias(repr) | ItemKind::Newtype { repr, .. }, _) => vec![Stored::of(repr)],
        (ItemKind::Struct(record, _), _) => fields_of(record),
        (ItemKind::Enum { variants, .. }, Blank::Variant(variant)) => contents_of(&variants[variant].payload),
        (ItemKind::Enum { .. } | ItemKind::Constant(_) | ItemKind::Const(_), _) => Vec::new(),
    }
}

/// The item whose blank is inside the blank of a type.
fn item_in_blank(stored: &Stored) -> Option<ItemId> {
    match stored {
        Stored::Item(id) => Some(*id),
        Stored::Generic(Generic::Cbor | Generic::CborSeq | Generic::Tagged, parts) => item_in_blank(parts.first()?),
        _ => None,
    }
}

fn fields_of(record: &Record) -> Vec<Stored> {
    record.fields().map(|(slot, _)| Stored::of_field(slot)).collect()
}

fn contents_of(payload: &Payload) -> Vec<Stored> {
    match payload {
        Payload::Constant(_) => Vec::new(),
        Payload::Item(repr) => vec![Stored::of(repr)],
        Payload::Record { record, .. } => fields_of(record),
    }
}

/// What matters about how a type lies in memory.
#[derive(Clone, Copy)]
struct Layout {
    /// A guess, in bytes.
    size: usize,
    blank: Option<Blank>,
    is_in_place: bool,
}

impl Layout {
    /// A type that has a blank, and is read by value.
    const fn plain(size: usize) -> Self {
        Self { size, blank: Some(Blank::OfParts), is_in_place: false }
    }

    const fn without_blank(size: usize) -> Self {
        Self { blank: None, ..Self::plain(size) }
    }
}

struct Planner<'a> {
    items: &'a Items,
    layouts: Vec<Option<Layout>>,
}

impl Planner<'_> {
    /// No item holds itself inline, so the recursion ends.
    fn layout_of_item(&mut self, id: ItemId) -> Layout {
        if let Some(known) = self.layouts[id.0] {
            return known;
        }
        let item = &self.items[id];
        let layout = match &item.kind {
            _ if item.provider.is_some() || item.is_omitted => Layout::without_blank(UNKNOWN_SIZE),
            ItemKind::Alias(repr) | ItemKind::Newtype { repr, .. } => {
                let inner = self.layout(&Stored::of(repr));
                let is_large_newtype = matches!(item.kind, ItemKind::Newtype { .. }) && inner.size > LARGEST_MOVED;
                let is_in_place = inner.is_in_place || (is_large_newtype && inner.blank.is_some());
                Layout { size: inner.size, blank: inner.blank.and(Some(Blank::OfParts)), is_in_place }
            }
            ItemKind::Constant(_) | ItemKind::Const(_) => Layout::plain(0),
            ItemKind::Struct(record, _) => self.layout_of_record(record),
            ItemKind::Enum { variants, .. } => {
                let all: Vec<_> = variants.iter().map(|each| self.side_by_side(&contents_of(&each.payload))).collect();
                let smallest = (0..all.len()).filter(|&at| all[at].blank.is_some()).min_by_key(|&at| all[at].size);
                let size = all.iter().map(|layout| layout.size).max().unwrap_or(0).max(1);
                let is_in_place = smallest.is_some() && size > LARGEST_MOVED;
                Layout { size, blank: smallest.map(Blank::Variant), is_in_place }
            }
        };
        *self.layouts[id.0].insert(layout)
    }

    fn layout_of_record(&mut self, record: &Record) -> Layout {
        let whole = self.side_by_side(&fields_of(record));
        let can_be = whole.blank.is_some() && record.slots.len() <= MOST_LOCALS;
        Layout { is_in_place: can_be && whole.size > LARGEST_MOVED, ..whole }
    }

    /// The variants of an enum that are large records of elements.
    fn variants_in_place(&mut self, id: ItemId) -> Vec<usize> {
        let ItemKind::Enum { variants, container: outer, .. } = &self.items[id].kind else { return Vec::new() };
        let is_in_place = |&variant: &usize| match &variants[variant].payload {
            Payload::Record { record, container, .. } => {
                let is_array = container.as_ref().or(outer.as_ref()).is_some_and(|each| each.context == Context::Array);
                is_array && self.layout_of_record(record).is_in_place
            }
            Payload::Constant(_) | Payload::Item(_) => false,
        };
        (0..variants.len()).filter(is_in_place).collect()
    }

    fn side_by_side(&mut self, parts: &[Stored]) -> Layout {
        parts.iter().fold(Layout::plain(0), |whole, part| {
            let part = self.layout(part);
            Layout { size: whole.size.saturating_add(part.size), blank: part.blank.and(whole.blank), ..whole }
        })
    }

    fn layout(&mut self, stored: &Stored) -> Layout {
        const WORD: usize = 8;
        match stored {
            Stored::Item(id) => self.layout_of_item(*id),
            Stored::External(_) | Stored::Runtime("Never") => Layout::without_blank(UNKNOWN_SIZE),
            Stored::Unit => Layout::plain(0),
            Stored::Primitive(_) => Layout::plain(WORD),
            Stored::ByteArray(length) => Layout::plain(usize::try_from(*length).unwrap_or(usize::MAX)),
            Stored::Runtime(_) | Stored::String | Stored::CowText | Stored::CowBytes => Layout::plain(3 * WORD),
            Stored::Generic(Generic::Vec | Generic::BTreeMap | Generic::OrderedMap, _) => Layout::plain(3 * WORD),
            Stored::Generic(Generic::Box, _) => Layout::without_blank(WORD),
            Stored::Generic(Generic::Kept | Generic::Keyed, parts) => {
                Layout::without_blank(self.side_by_side(parts).size)
            }
            Stored::Generic(Generic::Tagged, parts) => self.side_by_side(parts),
            Stored::Generic(Generic::Option, parts) => Layout { blank: Some(Blank::OfParts), ..self.layout(&parts[0]) },
            Stored::Generic(Generic::Cbor | Generic::CborSeq, parts) => {
                let content = self.layout(&parts[0]);
                Layout { size: content.size.saturating_add(3 * WORD), ..content }
            }
        }
    }
}
