//! Proposes values for controlled types, from the side of the target or of the controller.

use alloc::vec;
use alloc::vec::Vec;

use super::Sampler;
use crate::Value;
use crate::grammar::{Control, IntSet, Kind, NodeId};

impl Sampler<'_> {
    /// `id` is the controlled type itself.
    pub(super) fn propose(
        &mut self,
        id: NodeId,
        target: NodeId,
        control: &Control,
        sizes: Option<&IntSet>,
    ) -> Option<Value> {
        let sizes = self.sizes_within(target, narrowed(sizes.cloned(), control));
        let sizes = sizes.as_ref();
        let from_controller = match control {
            Control::Size(_) | Control::Filter => {
                return self.value(target, sizes);
            }
            Control::Unknown(novelties) => return self.novel(target, novelties),
            // The target may be the narrower side: a list of constants, or another control.
            _ if self.dice.takes_detour() => None,
            Control::And(other) => self.common(&[target, *other], sizes),
            Control::Bits(bits) => self.with_bits(target, bits, sizes),
            Control::Regexp(pattern) => self.matching(pattern, sizes).map(Value::Text),
            Control::Compare(bound) => self.near(bound),
            Control::Equal(value) => Some(self.equal_to(value)),
            Control::EqualAny(values) => self.dice.choice(values).map(|value| self.equal_to(value)),
            Control::Cbor(content) => self.embedded_cbor(*content, false, sizes),
            Control::CborSeq(content) => self.embedded_cbor(*content, true, sizes),
            Control::Json(content) => self.embedded_json(*content, sizes),
            Control::Encoded(encoding, bytes) => self.encoded(*encoding, *bytes, sizes),
            Control::Base10(int) => self.in_decimal(*int, sizes),
            Control::Sdnv(form, numbers) => self.in_sdnvs(*form, *numbers, sizes),
            Control::Abnf { grammar, on_bytes } => {
                self.in_grammar(target, grammar, *on_bytes).and_then(|string| self.sized_string(string, id, sizes))
            }
            Control::Printf { format, arguments } => {
                self.printed(format, arguments).and_then(|string| self.sized_string(string, id, sizes))
            }
            Control::Join { elements, follow } => {
                self.joined(target, elements, follow).and_then(|string| self.sized_string(string, id, sizes))
            }
        };
        from_controller.or_else(|| self.value(target, sizes))
    }

    /// Those of the `sizes` that the controls on a type allow too. `None` is any size.
    pub(super) fn sizes_within(&self, mut id: NodeId, mut sizes: Option<IntSet>) -> Option<IntSet> {
        while let Kind::Control { target, control } = self.grammar.peeled(id) {
            id = *target;
            sizes = narrowed(sizes, control);
        }
        sizes
    }

    fn with_bits(&mut self, target: NodeId, bits: &IntSet, sizes: Option<&IntSet>) -> Option<Value> {
        let first_set = self.grammar.first_set(target);
        let is_bytes = first_set.bytes && (first_set.ints.is_empty() || self.dice.bool());
        let mut bytes = match self.value(target, sizes)? {
            Value::Bytes(bytes) if is_bytes => vec![0; bytes.len()],
            _ if is_bytes => vec![0; self.length(sizes)?],
            _ => vec![0; 8],
        };
        let largest = first_set.ints.bounds().filter(|_| !is_bytes).map_or(i128::MAX, |(_, max)| max);
        let density = self.dice.u8(..=4);
        for bit in (0..8 * bytes.len()).filter(|&bit| bits.contains(bit as i128) && (is_bytes || 1 << bit <= largest)) {
            bytes[bit / 8] |= u8::from(self.dice.u8(..4) < density) << (bit % 8);
        }
        Some(if is_bytes { bytes.into() } else { u64::from_le_bytes(bytes.try_into().ok()?).into() })
    }

    /// The value, or perhaps a number near it, since the target may take only the other kind of number.
    fn equal_to(&mut self, value: &Value) -> Value {
        self.near(value).filter(|_| self.dice.bool()).unwrap_or_else(|| value.clone())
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
        self.dice.choice(candidates)
    }
}

/// Those of the `sizes` that a control allows too.
pub(super) fn narrowed(sizes: Option<IntSet>, control: &Control) -> Option<IntSet> {
    let Control::Size(own) = control else { return sizes };
    Some(sizes.map_or_else(|| own.clone(), |sizes| sizes.intersect(own)))
}
