//! Gives a serializer of CBOR the items in kept bytes one by one, so that it writes those bytes again.

use core::cell::Cell;

use serde::ser::{Error, Serialize, SerializeMap, SerializeSeq, Serializer};

use super::items::{serialize_int, serialize_simple, serialize_tag};
use crate::data::tokens::{Token, Tokens};
use crate::data::{ARRAY, BYTES, MAP, NINT, TAG, TEXT, UINT};

/// Serializes the next item each time. The check before has refused what the serializer would spell another way.
pub(super) struct Replay<'a>(Cell<Tokens<'a>>);

impl<'a> Replay<'a> {
    pub fn new(cbor: &'a [u8]) -> Self {
        Self(Cell::new(Tokens(cbor)))
    }

    fn advance<T>(&self, step: impl FnOnce(&mut Tokens<'a>) -> T) -> T {
        let mut tokens = self.0.get();
        let result = step(&mut tokens);
        self.0.set(tokens);
        result
    }

    fn each_entry<E>(&self, container: Token<'_>, mut write: impl FnMut() -> Result<(), E>) -> Result<(), E> {
        (0..).take_while(|&done| self.advance(|tokens| tokens.has_entry(container, done))).try_for_each(|_| write())
    }
}

impl Serialize for Replay<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let token = self.advance(Tokens::next).ok_or_else(|| S::Error::custom("the kept bytes end too early"))?;
        let argument = token.argument.unwrap_or(0);
        let len = token.argument.map(|len| len as usize);
        match (token.major, token.float()) {
            (_, Some(x)) if token.head.len() == 5 => serializer.serialize_f32(x as f32),
            (_, Some(x)) => serializer.serialize_f64(x),
            (UINT, _) => serialize_int(serializer, argument.into()),
            (NINT, _) => serialize_int(serializer, !i128::from(argument)),
            (BYTES, _) => serializer.serialize_bytes(token.content),
            (TEXT, _) => serializer.serialize_str(str::from_utf8(token.content).map_err(S::Error::custom)?),
            (ARRAY, _) => {
                let mut array = serializer.serialize_seq(len)?;
                self.each_entry(token, || array.serialize_element(self))?;
                array.end()
            }
            (MAP, _) => {
                let mut map = serializer.serialize_map(len)?;
                self.each_entry(token, || map.serialize_entry(self, self))?;
                map.end()
            }
            (TAG, _) => serialize_tag(serializer, argument, self),
            _ => serialize_simple(serializer, argument as u8),
        }
    }
}
