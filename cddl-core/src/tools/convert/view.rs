//! Lets the runtime's writers write an encoded item, with its members in their order. No `Value` of it is built.

use cddl_runtime::rt::{self, ArraySink, Encoding, EntrySink, MapSink, Sink, Written};
use cddl_runtime::{Encode, Value};

use super::spelling::Spellings;
use crate::tools::notation::head::{ARRAY, MAP, TAG};
use crate::tools::notation::wire::Encoded;

const NEGATIVE_BIGNUM: u64 = 3;

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    item: Encoded<'a>,
    spellings: Option<&'a Spellings<'a>>,
    /// Byte strings and integer keys are written as text, and tags are left out.
    is_extended_json: bool,
    has_schema: bool,
    is_key: bool,
}

impl<'a> View<'a> {
    pub fn new(item: Encoded<'a>, spellings: Option<&'a Spellings<'a>>) -> Self {
        Self { item, spellings, is_extended_json: false, has_schema: false, is_key: false }
    }

    pub fn for_extended_json(self, has_schema: bool) -> Self {
        Self { is_extended_json: true, has_schema, ..self }
    }

    fn of(self, item: Encoded<'a>) -> Self {
        Self { item, is_key: false, ..self }
    }

    fn array<S: Sink>(self, sink: S) -> Written<S> {
        let mut array = sink.array(|| self.item.children().count())?;
        for element in self.item.children() {
            array.item::<Self>("", &self.of(element))?;
        }
        array.end()
    }

    fn map<S: Sink>(self, sink: S) -> Written<S> {
        let mut map = sink.counted_map(self.item.members().count())?;
        for (key, value) in self.item.members() {
            map.member::<Self, Self>("", &Self { is_key: true, ..self.of(key) }, &self.of(value))?;
        }
        map.end()
    }

    fn tag<S: Sink>(self, sink: S) -> Written<S> {
        let content = Self { item: self.item.children().next().unwrap_or(self.item), ..self };
        let number = self.item.head.argument;
        // Without a schema to tell them apart, a negative bignum would come out as a positive one does.
        let loses_sign = number == NEGATIVE_BIGNUM && !self.has_schema;
        if self.is_extended_json && !loses_sign { content.encode(sink) } else { sink.tag::<Self>(number, &content) }
    }

    fn scalar(self) -> Value {
        match self.item.scalar() {
            Value::Bytes(bytes) if self.is_extended_json => Value::Text(Encoding::B64u.encode(&bytes)),
            Value::Int(n) if self.is_extended_json && self.is_key => Value::Text(n.to_string()),
            other => other,
        }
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
            (None, TAG) => self.tag(sink),
            (None, _) => self.scalar().encode(sink),
        }
    }
}
