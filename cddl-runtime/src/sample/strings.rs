//! Strings whose content a control describes, in a size that `.size` allows.

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::resize::with_longer_head;
use super::{Sampler, abnf, json_text, sdnv};
use crate::control::Sdnv;
use crate::encode::unchecked_cbor;
use crate::grammar::{IntSet, NodeId};
use crate::strings::{Argument, Encoding, printf_format};
use crate::{Encode, Value};

impl Sampler<'_> {
    /// A value of a type that is inside a string, and so in a format of its own.
    fn embedded(&mut self, id: NodeId, is_json: bool, sizes: Option<&IntSet>) -> Option<Value> {
        self.in_format(is_json, |this| this.nested(|this| this.value(id, sizes)))
    }

    fn in_format<T>(&mut self, is_json: bool, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = core::mem::replace(&mut self.is_json, is_json);
        let made = make(self);
        self.is_json = outer;
        made
    }

    /// What `write` makes of an embedded value, as near to one of the `sizes` as the value can be brought.
    fn written(
        &mut self,
        id: NodeId,
        is_json: bool,
        sizes: Option<&IntSet>,
        write: fn(&Value) -> Option<Vec<u8>>,
    ) -> Option<Vec<u8>> {
        let value = self.embedded(id, is_json, None)?;
        let Some(sizes) = sizes else { return write(&value) };
        let measure = |value: &Value| write(value).map(|bytes| bytes.len());
        write(&self.in_format(is_json, |this| this.resized(value, sizes, measure, |this, value| this.fits(id, value)))?)
    }

    pub(super) fn embedded_cbor(
        &mut self,
        content: NodeId,
        is_sequence: bool,
        sizes: Option<&IntSet>,
    ) -> Option<Value> {
        let write = if is_sequence { as_sequence } else { |item: &Value| item.to_cbor().ok() };
        let bytes = self.written(content, false, sizes, write)?;
        // Other programs seldom write a long head, so that waits until whole samples have failed.
        let unmet = sizes.filter(|sizes| self.is_modest && !sizes.contains(bytes.len() as i128));
        Some(unmet.and_then(|sizes| with_longer_head(&bytes, sizes)).unwrap_or(bytes).into())
    }

    pub(super) fn embedded_json(&mut self, content: NodeId, sizes: Option<&IntSet>) -> Option<Value> {
        let mut text = self.written(content, true, sizes, |item| json_text(item).map(String::into_bytes))?;
        // White space makes up for what the value lacks.
        if let Some(sizes) = sizes.filter(|sizes| !sizes.contains(text.len() as i128)) {
            let longer = sizes.intersect(&IntSet::range(text.len() as i128, i128::MAX));
            text.resize(self.length(Some(&longer))?, b' ');
        }
        String::from_utf8(text).ok().map(Value::Text)
    }

    pub(super) fn encoded(&mut self, encoding: Encoding, bytes: NodeId, sizes: Option<&IntSet>) -> Option<Value> {
        let counts = sizes.map(|sizes| byte_counts(encoding, sizes));
        let string = self.embedded(bytes, false, counts.as_ref())?;
        Some(encoding.encode(string.as_bytes().or(string.as_text().map(str::as_bytes))?).into())
    }

    pub(super) fn in_sdnvs(&mut self, form: Sdnv, numbers: NodeId, sizes: Option<&IntSet>) -> Option<Value> {
        self.written(numbers, false, sizes, sdnv::writer(form)).map(Value::from)
    }

    pub(super) fn in_decimal(&mut self, int: NodeId, sizes: Option<&IntSet>) -> Option<Value> {
        let digits = self.written(int, false, sizes, |item| decimal(item).map(String::into_bytes))?;
        String::from_utf8(digits).ok().map(Value::Text)
    }

    /// Repeats or drops parts of a string that passes the control of the type `id`, until it has one of the `sizes`.
    pub(super) fn sized_string(&mut self, string: Value, id: NodeId, sizes: Option<&IntSet>) -> Option<Value> {
        let Some(sizes) = sizes else { return Some(string) };
        let measure = |string: &Value| string.as_bytes().or(string.as_text().map(str::as_bytes)).map(<[u8]>::len);
        self.resized(string, sizes, measure, |this, string| {
            this.judge.passes_control(id, &unchecked_cbor::<Value>(string))
        })
    }

    pub(super) fn in_grammar(&mut self, target: NodeId, grammar: &[u32], on_bytes: bool) -> Option<Value> {
        let units = abnf::sample(grammar, &mut |count| self.dice.u32(..count))?;
        let bytes = match on_bytes {
            true => units.into_iter().map(|unit| u8::try_from(unit).ok()).collect(),
            false => units.into_iter().map(char::from_u32).collect::<Option<String>>().map(String::into_bytes),
        };
        self.string_for(target, bytes?)
    }

    fn string_for(&mut self, target: NodeId, bytes: Vec<u8>) -> Option<Value> {
        let first_set = self.grammar.first_set(target);
        match first_set.bytes && (!first_set.has_texts() || self.dice.bool()) {
            true => Some(bytes.into()),
            false => String::from_utf8(bytes).ok().map(Value::Text),
        }
    }

    pub(super) fn printed(&mut self, format: &str, arguments: &[NodeId]) -> Option<Value> {
        let values: Vec<_> = arguments.iter().map(|&id| self.embedded(id, false, None)).collect::<Option<_>>()?;
        let arguments = values.iter().map(|value| match value {
            Value::Int(n) => Some(Argument::Int(*n)),
            Value::Float(x) => Some(Argument::Float(*x)),
            _ => value.as_text().map(Argument::Text),
        });
        printf_format(format, &arguments.collect::<Option<Vec<_>>>()?).map(Value::Text)
    }

    pub(super) fn joined(&mut self, target: NodeId, elements: &[NodeId], follow: &[Vec<usize>]) -> Option<Value> {
        let mut bytes = Vec::new();
        let mut state = 0;
        loop {
            let can_end = follow[state].contains(&elements.len());
            let element = *self.dice.choice(&follow[state])?;
            let Some(&id) = elements.get(element).filter(|_| !(can_end && self.is_winding_up())) else {
                return self.string_for(target, bytes);
            };
            let piece = self.embedded(id, false, None)?;
            bytes.extend(piece.as_bytes().or(piece.as_text().map(str::as_bytes))?);
            state = element + 1;
        }
    }
}

/// An integer, or a bignum of up to 15 bytes, in decimal.
fn decimal(item: &Value) -> Option<String> {
    let n = match item {
        Value::Tag(tag @ (2 | 3), content) => {
            let argument = content
                .as_bytes()
                .filter(|bytes| bytes.len() < 16)?
                .iter()
                .fold(0, |n, &byte| (n << 8) | i128::from(byte));
            if *tag == 2 { argument } else { -1 - argument }
        }
        _ => item.as_int()?,
    };
    Some(n.to_string())
}

/// The elements of an array, one after another.
fn as_sequence(array: &Value) -> Option<Vec<u8>> {
    let Value::Array(items) = array else { return None };
    items.iter().map(|item| item.to_cbor().ok()).collect::<Option<Vec<_>>>().map(|items| items.concat())
}

/// The numbers of bytes that an encoding spells in one of the `sizes`.
fn byte_counts(encoding: Encoding, sizes: &IntSet) -> IntSet {
    /// Every encoding spells so many bytes in whole characters, with no padding.
    const BLOCK: i128 = 30;
    let spelled = |count: i128| encoding.encode(&vec![0; count as usize]).len() as i128;
    let least_for = |size: i128| {
        let blocks = size / spelled(BLOCK);
        let rest = size % spelled(BLOCK);
        // Padding can make a block that is not full as long as one that is.
        let (blocks, rest) = if rest == 0 && blocks > 0 { (blocks - 1, spelled(BLOCK)) } else { (blocks, rest) };
        blocks * BLOCK + (0..BLOCK).find(|&count| spelled(count) >= rest).unwrap_or(BLOCK)
    };
    sizes.ranges().iter().map(|&(min, max)| (least_for(min.max(0)), least_for(max.max(-1) + 1) - 1)).collect()
}
