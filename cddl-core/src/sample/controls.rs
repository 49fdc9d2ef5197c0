//! Proposes values for controlled types, from the side of the target or of the controller.

use cddl_runtime::rt::{self, Argument};
use cddl_runtime::{Encode, Value};

use super::{Sampler, abnf};
use crate::model::{Control, IntSet, Join, Kind, NodeId};

impl Sampler<'_> {
    pub(super) fn propose(&mut self, target: NodeId, control: &Control, sizes: Option<&IntSet>) -> Option<Value> {
        let model = self.model;
        let (mut sizes, mut inner) = (sizes.cloned(), control);
        let mut rest = target;
        loop {
            if let Control::Size(own) = inner {
                sizes = Some(sizes.map_or_else(|| own.clone(), |sizes| sizes.intersect(own)));
            }
            let Kind::Control { target, control } = model.peeled(rest) else { break };
            (rest, inner) = (*target, control);
        }
        let sizes = sizes.as_ref();
        let from_controller = match control {
            Control::Size(_) | Control::Equal(false, _) | Control::Default(_) | Control::Feature(_) => {
                return self.value(target, sizes);
            }
            // The target may be the narrower side: a list of constants, or another control.
            _ if self.rng.u8(..4) == 0 => None,
            Control::And { other, .. } => self.intersection(target, *other, sizes),
            Control::Bits(bits, _) => self.with_bits(target, bits, sizes),
            Control::Regexp { translated, .. } => self.matching(translated, sizes).map(Value::Text),
            Control::Compare(_, bound) => self.near(&bound.value),
            Control::Equal(true, value) => {
                let value = &model.constant(*value)?.value;
                self.near(value).filter(|_| self.rng.bool()).or_else(|| Some(value.clone()))
            }
            Control::Cbor(content) => {
                self.embedded(*content, false).and_then(|item| item.to_cbor().ok()).map(Value::from)
            }
            Control::CborSeq(content) => match self.embedded(*content, false) {
                Some(Value::Array(items)) => items
                    .iter()
                    .map(|item| item.to_cbor().ok())
                    .collect::<Option<Vec<_>>>()
                    .map(|items| items.concat().into()),
                _ => None,
            },
            Control::Json(content) => {
                self.embedded(*content, true).and_then(|item| item.to_json().ok()).map(Value::Text)
            }
            Control::Encoded(encoding, bytes) => {
                self.embedded(*bytes, false).and_then(|item| Some(encoding.encode(item.as_bytes()?).into()))
            }
            Control::Base10(int) => self.embedded(*int, false).and_then(|item| decimal(&item)).map(Value::Text),
            Control::Abnf { grammar, on_bytes } => {
                let units = abnf::sample(grammar, &mut |count| self.rng.u32(..count))?;
                let bytes = match on_bytes {
                    true => units.into_iter().map(|unit| u8::try_from(unit).ok()).collect(),
                    false => units.into_iter().map(char::from_u32).collect::<Option<String>>().map(String::into_bytes),
                };
                bytes.and_then(|bytes| self.string_for(target, bytes))
            }
            Control::Printf { format, arguments } => self.printed(format, arguments),
            Control::Join(join) => self.joined(target, join),
        };
        from_controller.or_else(|| self.value(target, sizes))
    }

    /// A value of a type that is inside a string, and so in a format of its own.
    fn embedded(&mut self, id: NodeId, is_json: bool) -> Option<Value> {
        let outer = std::mem::replace(&mut self.is_json, is_json);
        let value = self.nested(|this| this.value(id, None));
        self.is_json = outer;
        value
    }

    fn intersection(&mut self, left: NodeId, right: NodeId, sizes: Option<&IntSet>) -> Option<Value> {
        match (self.value(left, sizes), self.value(right, sizes)) {
            (Some(value), _) if self.fits(right, &value) => Some(value),
            (_, Some(value)) if self.fits(left, &value) => Some(value),
            // Each side may require members that the other only allows.
            (Some(Value::Map(mut members)), Some(Value::Map(more))) => {
                more.into_iter().for_each(|(key, value)| _ = members.entry(key).or_insert(value));
                Some(Value::Map(members))
            }
            (Some(Value::Array(items)), Some(Value::Array(others))) => {
                let pick = |(index, item): (usize, Value)| {
                    others.get(index).filter(|_| self.rng.bool()).cloned().unwrap_or(item)
                };
                Some(Value::Array(items.into_iter().enumerate().map(pick).collect()))
            }
            (value, _) => value,
        }
    }

    fn with_bits(&mut self, target: NodeId, bits: &IntSet, sizes: Option<&IntSet>) -> Option<Value> {
        let outline = self.model.outline(target);
        let is_bytes = outline.bytes && (outline.ints.is_empty() || self.rng.bool());
        let mut bytes = match self.value(target, sizes)? {
            Value::Bytes(bytes) if is_bytes => vec![0; bytes.len()],
            _ if is_bytes => vec![0; self.length(sizes)?],
            _ => vec![0; 8],
        };
        let largest = outline.ints.bounds().filter(|_| !is_bytes).map_or(i128::MAX, |(_, max)| max);
        let density = self.rng.u8(..=4);
        for bit in (0..8 * bytes.len()).filter(|&bit| bits.contains(bit as i128) && (is_bytes || 1 << bit <= largest)) {
            bytes[bit / 8] |= u8::from(self.rng.u8(..4) < density) << (bit % 8);
        }
        Some(if is_bytes { bytes.into() } else { u64::from_le_bytes(bytes.try_into().ok()?).into() })
    }

    /// A number at a bound or just beside it, of either kind.
    fn near(&mut self, bound: &Value) -> Option<Value> {
        let (n, x) = match *bound {
            Value::Int(n) => (n, n as f64),
            Value::Float(x) => (x as i128, x),
            _ => return None,
        };
        let floats = [x, x.next_up(), x.next_down(), x + 1.0, x - 1.0].map(Value::Float);
        let candidates: Vec<_> =
            floats.into_iter().chain([n, n.saturating_add(1), n.saturating_sub(1)].map(Value::Int)).collect();
        self.rng.choice(candidates)
    }

    fn string_for(&mut self, target: NodeId, bytes: Vec<u8>) -> Option<Value> {
        let outline = self.model.outline(target);
        match outline.bytes && (!outline.has_texts() || self.rng.bool()) {
            true => Some(bytes.into()),
            false => String::from_utf8(bytes).ok().map(Value::Text),
        }
    }

    fn printed(&mut self, format: &str, arguments: &[NodeId]) -> Option<Value> {
        let values: Vec<_> = arguments.iter().map(|&id| self.embedded(id, false)).collect::<Option<_>>()?;
        let arguments = values.iter().map(|value| match value {
            Value::Int(n) => Some(Argument::Int(*n)),
            Value::Float(x) => Some(Argument::Float(*x)),
            _ => value.as_text().map(Argument::Text),
        });
        rt::printf_format(format, &arguments.collect::<Option<Vec<_>>>()?).map(Value::Text)
    }

    fn joined(&mut self, target: NodeId, join: &Join) -> Option<Value> {
        let (mut bytes, mut state) = (Vec::new(), 0);
        loop {
            let can_end = join.follow[state].contains(&join.elements.len());
            let element = *self.rng.choice(&join.follow[state])?;
            let Some(&id) = join.elements.get(element).filter(|_| !(can_end && self.is_winding_up())) else {
                return self.string_for(target, bytes);
            };
            let piece = self.embedded(id, false)?;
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
