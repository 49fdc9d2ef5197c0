//! The beginning of an item as a [`Value`], at a cost that does not grow with the item.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{Decoder, Miss, ReadResult, Scalar};
use crate::Value;
use crate::data::{ARRAY, MAP, TAG};
use crate::error::first_characters;

impl Decoder<'_> {
    /// Takes the next item if it can be encoded in `length` bytes. A larger one may give `None`, and leave the
    /// cursor inside it.
    #[cold]
    #[inline(never)]
    pub(crate) fn small_item(&mut self, length: usize) -> ReadResult<Option<Value>> {
        let depth_left = self.depth_left;
        let mut room = length + 1;
        let value = self.excerpt(&mut room)?;
        self.depth_left = depth_left;
        Ok((room > 0).then_some(value))
    }

    /// Each item and each byte of a string takes one of `room`. What comes when none is left is left out.
    #[cold]
    #[inline(never)]
    pub(super) fn excerpt(&mut self, room: &mut usize) -> ReadResult<Value> {
        *room = room.saturating_sub(1);
        match self.next_major().ok_or(Miss)? {
            ARRAY => self.excerpt_of_array(room),
            MAP => self.excerpt_of_map(room),
            TAG if *room == 0 => Ok(Value::Undefined),
            TAG => {
                let number = self.tag_number().ok_or(Miss)?;
                self.enter_outlined()?;
                let content = self.excerpt(room)?;
                self.leave();
                Ok(Value::Tag(number, Box::new(content)))
            }
            _ => {
                let (value, length) = match self.scalar()? {
                    Scalar::Bytes(bytes) => (Value::from(&bytes[..bytes.len().min(*room)]), bytes.len()),
                    Scalar::Text(text) => (first_characters(&text, *room).0.into(), text.len()),
                    other => (other.as_atom().to_value(), 0),
                };
                *room = room.saturating_sub(length);
                Ok(value)
            }
        }
    }

    #[cold]
    fn excerpt_of_array(&mut self, room: &mut usize) -> ReadResult<Value> {
        let mut extent = self.open_outlined(ARRAY)?;
        let mut items = Vec::new();
        while *room > 0 && self.advance_outlined(&mut extent) {
            items.push(self.excerpt(room)?);
        }
        if *room > 0 {
            self.close_outlined(extent);
        }
        Ok(Value::Array(items))
    }

    #[cold]
    fn excerpt_of_map(&mut self, room: &mut usize) -> ReadResult<Value> {
        let mut extent = self.open_outlined(MAP)?;
        let mut members = BTreeMap::new();
        while *room > 0 && self.advance_outlined(&mut extent) {
            let key = self.excerpt(room)?;
            let value = if *room > 0 { self.excerpt(room)? } else { Value::Undefined };
            if members.insert(key, value).is_some() && *room > 0 {
                return Err(Miss);
            }
        }
        if *room > 0 {
            self.close_outlined(extent);
        }
        Ok(Value::Map(members))
    }
}
