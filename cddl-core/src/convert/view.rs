//! Lets the runtime's writers write an encoded item just as they would its `Value`, which is never built.

use std::borrow::Cow;

use cddl_runtime::rt::{self, ArraySink, EntrySink, MapSink, Sink, Written};
use cddl_runtime::{Decode, Encode, Value};

use super::keys::has_one_spelling;
use super::spelling::Spellings;
use crate::notation::head::{ARRAY, MAP, TAG};
use crate::notation::wire::Encoded;

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    item: Encoded<'a>,
    spellings: Option<&'a Spellings<'a>>,
}

impl<'a> View<'a> {
    pub fn new(item: Encoded<'a>, spellings: Option<&'a Spellings<'a>>) -> Self {
        Self { item, spellings }
    }

    fn of(self, item: Encoded<'a>) -> Self {
        Self { item, ..self }
    }

    /// The shortest encoding of a key as it will be written. A `Value` has its members in the order of these.
    fn sort_key(self) -> Cow<'a, [u8]> {
        match self.spellings.and_then(|spellings| spellings.of(self.item)) {
            Some((respelled, _)) => rt::unchecked_cbor::<Value>(&respelled).into(),
            None if has_one_spelling(self.item) => self.item.encoding().into(),
            None => rt::unchecked_cbor::<Value>(&Value::from_cbor(self.item.encoding()).unwrap_or_default()).into(),
        }
    }

    fn array<S: Sink>(self, sink: S) -> Written<S> {
        let mut array = sink.array(|| self.item.children().count())?;
        for element in self.item.children() {
            array.item::<Self>("", &self.of(element))?;
        }
        array.end()
    }

    fn map<S: Sink>(self, sink: S) -> Written<S> {
        let mut members: Vec<_> =
            self.item.members().map(|(key, value)| (self.of(key).sort_key(), key.position, value.position)).collect();
        members.sort_unstable();
        let mut map = sink.counted_map(members.len())?;
        for (_, key, value) in members {
            map.member::<Self, Self>("", &self.of(self.item.child_at(key)), &self.of(self.item.child_at(value)))?;
        }
        map.end()
    }
}

impl Encode for View<'_> {
    rt::to_cbor!();

    fn encode<S: Sink>(&self, sink: S) -> Written<S> {
        match (self.spellings.and_then(|spellings| spellings.of(self.item)), self.item.head.major) {
            (Some((Value::Float(x), width)), _) => sink.float(x, width),
            (Some((respelled, _)), _) => respelled.encode(sink),
            (None, ARRAY) => self.array(sink),
            (None, MAP) => self.map(sink),
            (None, TAG) => {
                sink.tag::<Self>(self.item.head.argument, &self.of(self.item.children().next().unwrap_or(self.item)))
            }
            (None, _) => self.item.scalar().encode(sink),
        }
    }
}
