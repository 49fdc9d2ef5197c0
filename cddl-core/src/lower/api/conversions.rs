//! `From` and `TryFrom`.
//!
//! A type converts to an enum if there is one way to put it there. With `message = request / reply` and
//! `request = get / put`, a `Get` becomes `Message::Request(Request::Get(..))`. A type that two variants
//! could hold does not convert, since either answer would be a guess.

use std::collections::HashMap;

use crate::lower::items::api::{Conversion, ConversionInput, Crossing, Wrapping};
use crate::lower::items::repr::Repr;
use crate::lower::items::storage::{BYTES, Generic, INT_OR_TEXT, Stored};
use crate::lower::items::{ItemId, ItemKind, Items, Payload, Variant};

/// Ways pass through at most so many types, and no more than so many are followed from one enum.
const DEEPEST: usize = 8;
const MOST_NESTED_WAYS: usize = 512;
/// The types that Rust gives to literals, and those that hold a count or a time.
const NUMBER_SHORTHANDS: [&str; 4] = ["i32", "i64", "u64", "f64"];

impl Conversion {
    pub fn can_fail(&self) -> bool {
        self.wrappings.contains(&Wrapping::Encoded)
    }

    /// Of the ways from one type, only those of the lowest rank count.
    fn rank(&self) -> [bool; 4] {
        let has_newtype = self.wrappings.iter().any(|each| matches!(each, Wrapping::Newtype(_)));
        let is_nested =
            self.wrappings[1..].iter().any(|each| matches!(each, Wrapping::Variant(..) | Wrapping::Collected(_)));
        [has_newtype, self.can_fail(), is_nested, self.wrappings.len() > 1]
    }
}

impl ConversionInput {
    fn identity(&self, items: &Items) -> String {
        match self {
            Self::Stored(stored) => stored.identity(items),
            Self::Str => "&str".into(),
            Self::ByteSlice => "&[u8]".into(),
            Self::ByteLiteral => "&[u8;N]".into(),
            Self::Array(length) => format!("[u8;{length}]"),
        }
    }
}

/// From each payload that only one variant has, and from `&str` if that is a text.
pub(super) fn direct(items: &Items, id: ItemId, variants: &[Variant]) -> Vec<Conversion> {
    let ways = variants.iter().enumerate().filter_map(|(position, variant)| {
        let input = ConversionInput::Stored(variant.tuple_payload()?);
        Some(Conversion { input, wrappings: vec![Wrapping::Variant(id, position)], crossing: None })
    });
    let text = if items[id].borrows { Stored::CowText } else { Stored::String };
    let mut conversions = Vec::new();
    for way in unique(items, ways.collect()) {
        let is_text = matches!(&way.input, ConversionInput::Stored(stored) if stored.resolved(items) == text);
        let from_str = Conversion {
            input: ConversionInput::Str,
            wrappings: vec![way.wrappings[0], Wrapping::Converted],
            crossing: None,
        };
        conversions.push(way);
        conversions.extend(is_text.then_some(from_str));
    }
    conversions
}

/// From everything that has one way into an enum or a newtype, through the choices and newtypes in it.
pub(super) fn reaching(items: &Items, id: ItemId) -> Vec<Conversion> {
    let mut search = ConversionSearch { items, path: Vec::new(), ways: Vec::new(), nested_ways: 0, crossing: None };
    search.enter(id);
    let ConversionSearch { mut ways, nested_ways, .. } = search;
    if nested_ways > MOST_NESTED_WAYS {
        ways.retain(|way| way.wrappings.len() == 1);
    }
    // An integer literal is an `i32` if it can be, and would go to a `Number` in place of a variant for integers.
    let is_int = |way: &Conversion| matches!(&way.input, ConversionInput::Stored(stored) if matches!(stored.presumed(items), Stored::Primitive(name) if name.starts_with(['i', 'u'])));
    let is_to_number = |way: &Conversion| {
        let is_shorthand =
            matches!(way.input, ConversionInput::Stored(Stored::Primitive(name)) if NUMBER_SHORTHANDS.contains(&name));
        is_shorthand && way.wrappings.last() == Some(&Wrapping::Converted)
    };
    if ways.iter().any(|way| is_int(way) && !is_to_number(way)) {
        ways.retain(|way| !(is_int(way) && is_to_number(way)));
    }
    // Without a heap, a string of fixed size is one of the arrays that a byte literal may be.
    let is_fixed = |way: &Conversion| matches!(&way.input, ConversionInput::Stored(stored) if matches!(stored.presumed(items), Stored::ByteArray(_)));
    if items.is_heapless && ways.iter().any(is_fixed) {
        ways.retain(|way| !matches!(way.input, ConversionInput::ByteLiteral));
    }
    let mut conversions = unique(items, ways);
    let own = Stored::Item(id).identity(items);
    conversions.retain(|way| way.input.identity(items) != own && (way.crossing.is_none() || can_cross(items, way)));
    match &items[id].kind {
        // A newtype has the conversion from its own field already.
        ItemKind::Newtype { .. } => conversions.retain(|way| way.wrappings.len() > 1),
        ItemKind::Enum { variants, container: None, .. } => conversions.extend(past_optional_tag(items, id, variants)),
        _ => {}
    }
    without_lookalikes(items, conversions)
}

/// The inline types, groups and generics inside a reused type cannot be named from here.
fn can_cross(items: &Items, way: &Conversion) -> bool {
    let is_named = |stored: &Stored| stored.items().into_iter().all(|id| items[id].provider.is_some());
    !way.can_fail() && !matches!(&way.input, ConversionInput::Stored(stored) if !is_named(stored))
}

/// In `#6.258([* t]) / [* t]` the tag is optional, so the content converts to the first variant.
fn past_optional_tag(items: &Items, id: ItemId, variants: &[Variant]) -> Option<Conversion> {
    let [first, second] = variants else { return None };
    let is_tagged = |variant: &Variant| matches!(variant.payload, Payload::Item(Repr::Tag(..)));
    let payload = super::uniform_payload(items, variants).filter(|_| is_tagged(first) != is_tagged(second))?;
    Some(Conversion {
        input: ConversionInput::Stored(payload),
        wrappings: vec![Wrapping::Variant(id, 0)],
        crossing: None,
    })
}

struct ConversionSearch<'a> {
    items: &'a Items,
    path: Vec<Wrapping>,
    ways: Vec<Conversion>,
    nested_ways: usize,
    crossing: Option<Crossing>,
}

impl ConversionSearch<'_> {
    fn enter(&mut self, id: ItemId) {
        let items = self.items;
        let is_inside =
            |each: &Wrapping| matches!(*each, Wrapping::Variant(outer, _) | Wrapping::Newtype(outer) if outer == id);
        if self.path.iter().any(is_inside) {
            return;
        }
        match &items[id].kind {
            ItemKind::Enum { variants, .. } => {
                // A list of one may be invalid, so a list converts as it is collected.
                let list = super::one_or_many(items, variants).map(|(_, list)| list).filter(|_| !items.is_heapless);
                for (position, variant) in variants.iter().enumerate() {
                    if let Some(payload) = variant.tuple_payload().or(variant.constant_type.map(Stored::Item)) {
                        let wrapping = if list == Some(position) {
                            Wrapping::Collected(id)
                        } else {
                            Wrapping::Variant(id, position)
                        };
                        self.visit(wrapping, &payload);
                    }
                }
            }
            ItemKind::Newtype { repr, is_checked: false } => self.visit(Wrapping::Newtype(id), &Stored::of(repr)),
            _ => {}
        }
    }

    /// Notes the ways that put `wrapping` around a `content`.
    fn visit(&mut self, wrapping: Wrapping, content: &Stored) {
        if !self.path.is_empty() && self.nested_ways > MOST_NESTED_WAYS {
            return;
        }
        self.path.push(wrapping);
        let resolved = content.presumed(self.items);
        let outer_crossing = self.crossing;
        self.add(ConversionInput::Stored(content.clone()), None);
        if let Stored::Item(item) = content.resolved(self.items)
            && self.items[item].provider.is_some()
        {
            self.crossing.get_or_insert(Crossing { item, depth: self.path.len() });
        }
        for input in if self.items.is_heapless { shorthands_without_heap(&resolved) } else { shorthands(&resolved) } {
            self.add(input, Some(Wrapping::Converted));
        }
        match &resolved {
            _ if self.path.len() >= DEEPEST => {}
            Stored::Item(id) => self.enter(*id),
            Stored::Generic(Generic::Box, _) if self.items.is_heapless => {}
            Stored::Generic(Generic::Box, parts) => self.visit(Wrapping::Boxed, &parts[0]),
            Stored::Generic(Generic::Kept, parts) => {
                self.add(ConversionInput::Stored(parts[0].clone()), Some(Wrapping::Converted))
            }
            Stored::Generic(Generic::Cbor, parts) => {
                self.add(ConversionInput::Stored(parts[0].clone()), Some(Wrapping::Encoded))
            }
            _ => {}
        }
        self.crossing = outer_crossing;
        self.path.pop();
    }

    fn add(&mut self, input: ConversionInput, innermost: Option<Wrapping>) {
        // A newtype gives a meaning to a plain value, and a conversion to something else should not pick one.
        let is_generated =
            matches!(&input, ConversionInput::Stored(stored) if matches!(stored.presumed(self.items), Stored::Item(_)));
        if is_generated || !self.path[1..].iter().any(|each| matches!(each, Wrapping::Newtype(_))) {
            self.nested_ways += usize::from(self.path.len() > 1);
            self.ways.push(Conversion {
                input,
                wrappings: self.path.iter().copied().chain(innermost).collect(),
                crossing: self.crossing,
            });
        }
    }
}

/// What people write where a value of this type is needed.
fn shorthands(stored: &Stored) -> Vec<ConversionInput> {
    let byte_vector = || ConversionInput::Stored(Stored::Generic(Generic::Vec, vec![Stored::Primitive("u8")]));
    match *stored {
        Stored::String => vec![ConversionInput::Str],
        Stored::CowText => vec![ConversionInput::Str, ConversionInput::Stored(Stored::String)],
        Stored::CowBytes => vec![ConversionInput::ByteSlice, ConversionInput::ByteLiteral, byte_vector()],
        Stored::ByteArray(length) => vec![ConversionInput::Array(length)],
        _ if *stored == BYTES => vec![ConversionInput::ByteSlice, ConversionInput::ByteLiteral, byte_vector()],
        _ if *stored == INT_OR_TEXT => {
            vec![
                ConversionInput::Str,
                ConversionInput::Stored(Stored::String),
                ConversionInput::Stored(Stored::Primitive("i128")),
            ]
        }
        Stored::Runtime("Number") => {
            NUMBER_SHORTHANDS.map(|name| ConversionInput::Stored(Stored::Primitive(name))).into()
        }
        _ => Vec::new(),
    }
}

/// Without a heap, a `String` is a `&str` already.
fn shorthands_without_heap(stored: &Stored) -> Vec<ConversionInput> {
    match stored {
        Stored::Runtime("Bytes") => vec![ConversionInput::ByteLiteral],
        Stored::Runtime("IntOrText") => {
            vec![ConversionInput::Stored(Stored::String), ConversionInput::Stored(Stored::Primitive("i128"))]
        }
        Stored::Runtime("Number") => shorthands(stored),
        _ => Vec::new(),
    }
}

/// For each input, its way of the lowest rank, if it has only one such.
fn unique(items: &Items, ways: Vec<Conversion>) -> Vec<Conversion> {
    let identities: Vec<_> = ways.iter().map(|way| way.input.identity(items)).collect();
    let mut best = HashMap::new();
    for (way, identity) in ways.iter().zip(&identities) {
        let (rank, count) = best.entry(identity).or_insert((way.rank(), 0));
        if way.rank() < *rank {
            *rank = way.rank();
            *count = 0;
        }
        *count += usize::from(way.rank() == *rank);
    }
    ways.into_iter()
        .zip(&identities)
        .filter(|(way, identity)| best[identity] == (way.rank(), 1))
        .map(|(way, _)| way)
        .collect()
}

/// A type of the user's may be, under another path, one that converts already. Then it gets no conversion.
fn without_lookalikes(items: &Items, mut conversions: Vec<Conversion>) -> Vec<Conversion> {
    let is_external =
        |way: &Conversion| matches!(&way.input, ConversionInput::Stored(stored) if stored.is_external(items));
    if conversions.iter().any(is_external) {
        // It may also be an alias of any type that is not generated, so only the payloads themselves convert.
        let is_generated = |way: &Conversion| matches!(&way.input, ConversionInput::Stored(stored) if matches!(stored.presumed(items), Stored::Item(_)));
        conversions.retain(|way| way.wrappings.len() == 1 || is_generated(way));
        let last_segments = |way: &Conversion| -> String {
            let identity = way.input.identity(items);
            identity.split_inclusive(['<', ',']).filter_map(|path| path.rsplit("::").next()).collect()
        };
        let all: Vec<_> = conversions.iter().map(last_segments).collect();
        conversions
            .retain(|way| !is_external(way) || all.iter().filter(|each| **each == last_segments(way)).count() == 1);
    }
    conversions
}

/// The variants whose payload no other has, and can be given a `TryFrom` from the enum.
pub(super) fn extractions(items: &Items, id: ItemId) -> Vec<usize> {
    let ItemKind::Enum { variants, .. } = &items[id].kind else { return Vec::new() };
    let own = Stored::Item(id).identity(items);
    let is_own = |stored: &Stored| stored.identity(items) == own;
    // Where the enum converts to the payload already, the standard library has the `TryFrom`.
    let is_possible = |payload: &Stored| match payload.presumed(items) {
        Stored::Item(other) => {
            let wraps = matches!(&items[other].kind, ItemKind::Newtype { repr, .. } if is_own(&Stored::of(repr)));
            other != id && !wraps && items[other].api.conversions.iter().all(|way| way.input.identity(items) != own)
        }
        Stored::Generic(Generic::Option | Generic::Box | Generic::Kept, parts) if is_own(&parts[0]) => false,
        other => !other.is_external(items),
    };
    let payloads: Vec<_> =
        variants.iter().map(|variant| Some(variant.sole_payload()?.unboxed(items).clone())).collect();
    let mut uses = HashMap::new();
    for payload in payloads.iter().flatten() {
        *uses.entry(payload.identity(items)).or_insert(0) += 1;
    }
    let is_extracted = |payload: &Stored| uses[&payload.identity(items)] == 1 && is_possible(payload);
    (0..variants.len()).filter(|&position| payloads[position].as_ref().is_some_and(is_extracted)).collect()
}
