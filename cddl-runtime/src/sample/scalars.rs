//! Numbers, strings, and items of which the schema says little.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Sampler;
use crate::Value;
use crate::data::atom::Atom;
use crate::data::{INT_MAX, INT_MIN};
use crate::grammar::{IntSet, Kind};

/// Strings, arrays and maps are made no longer than this unless they have to be.
pub(super) const LONGEST_BY_CHOICE: i128 = 300;
pub(super) const LONGEST: i128 = 1 << 24;

impl Sampler<'_> {
    pub(super) fn leaf(&mut self, kind: &Kind, sizes: Option<&IntSet>) -> Option<Value> {
        Some(match *kind {
            Kind::Const(ref value) => value.clone(),
            Kind::ByFormat { ref cbor, ref json } => if self.is_json { json } else { cbor }.clone(),
            Kind::Int(min, max) => {
                let passing = sizes.map(IntSet::ints_of_size);
                Value::Int(self.int_in(&IntSet::range(min, max).intersect(&passing.unwrap_or_else(IntSet::all)))?)
            }
            Kind::Float(bits) => Value::Float(self.float(bits)),
            Kind::FloatRange { min, max, inclusive } => {
                let top = if inclusive { max } else { max.next_down() };
                let share = self.dice.f64();
                let inside = (min * share + max * (1.0 - share)).min(top).max(min);
                Value::Float(self.dice.choice([min, top, inside, inside]).filter(|_| min <= top)?)
            }
            Kind::Bytes => {
                let length = self.length(sizes)?;
                self.bytes(length)
            }
            Kind::Text => {
                let length = self.length(sizes)?;
                Value::Text(self.text(length))
            }
            Kind::Simple(min, max) => Atom::Simple(self.dice.u8(min..=max)).to_value(),
            Kind::Major { major, min, max } => {
                let count = self.length(Some(&IntSet::range(min.into(), max.into())))?;
                self.of_major(major, count)
            }
            Kind::Any if sizes.is_some() => {
                let sized = self.dice.choice([Kind::Text, Kind::Bytes, Kind::Int(0, INT_MAX)])?;
                return self.leaf(&sized, sizes);
            }
            Kind::Any => self.anything(),
            Kind::Tag { .. } | Kind::Array(_) | Kind::Map(_) | Kind::Choice(_) | Kind::Control { .. } => return None,
            Kind::Name(_) | Kind::Untagged { .. } | Kind::Sequence { .. } | Kind::GroupChoice(_) => return None,
        })
    }

    /// An integer of the set: often an edge, often small, and otherwise of any width.
    pub(super) fn int_in(&mut self, set: &IntSet) -> Option<i128> {
        if self.dice.is_steered() {
            return self.steered_int(set);
        }
        let &(min, max) = self.dice.choice(set.ranges())?;
        let magnitude = i128::from(self.dice.u64(..) >> self.dice.u32(..64));
        let style = self.dice.u8(..8);
        // Once the input has run out, an integer stays small.
        Some(match if self.dice.is_spent() { u8::MAX } else { style } {
            _ if self.wants_rare_values => self.dice.i128(min..=max),
            0 => min,
            1 => max,
            2 => self.dice.i128(min..=max),
            3 if (min..=max).contains(&magnitude) => magnitude,
            4 if (min..=max).contains(&-magnitude) => -magnitude,
            _ => {
                let near = 0.clamp(min, max);
                self.dice.i128((near - 30).max(min)..=(near + 30).min(max))
            }
        })
    }

    /// A length that `sizes` allows: often an edge, if that is not enormous.
    pub(super) fn length(&mut self, sizes: Option<&IntSet>) -> Option<usize> {
        if self.dice.is_steered() || (self.dice.is_spent() && !self.wants_rare_values) {
            return self.steered_length(sizes);
        }
        let Some(sizes) = sizes else { return Some(self.dice.usize(..9)) };
        let &(min, max) = self.dice.choice(sizes.intersect(&IntSet::range(0, LONGEST)).ranges())?;
        let is_edge_near = max <= LONGEST_BY_CHOICE.max(min) || (max < LONGEST / 16 && self.dice.u8(..16) == 0);
        Some(match self.dice.u8(..4) {
            0 => min,
            1 if is_edge_near => max,
            _ => self.dice.i128(min..=max.min(min + 8)),
        } as usize)
    }

    fn float(&mut self, bits: u8) -> f64 {
        let (largest, smallest) = match bits {
            16 => (65504.0, 2f64.powi(-24)),
            32 => (f32::MAX.into(), 2f64.powi(-149)),
            _ => (f64::MAX, f64::from_bits(1)),
        };
        let edges = [0.0, -0.0, largest, -largest, smallest, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
        if self.dice.is_steered() {
            return self.steered_float(bits, &edges);
        }
        let ordinary = f64::from(self.dice.i16(-2000..2000)) / 8.0;
        match self.dice.u8(..8) {
            0 => self.dice.choice(edges).unwrap_or(0.0),
            1 | 2 if bits == 64 => ordinary / 10.0,
            1 | 2 if bits == 32 => (ordinary as f32 / 10.0).into(),
            _ => ordinary,
        }
    }

    pub(super) fn bytes(&mut self, length: usize) -> Value {
        core::iter::repeat_with(|| self.dice.u8(..)).take(length).collect::<Vec<_>>().into()
    }

    /// A text of exactly so many bytes.
    fn text(&mut self, length: usize) -> String {
        if self.dice.is_steered() {
            return self.steered_text(length);
        }
        let mut text = String::new();
        while text.len() < length {
            let unusual = self
                .dice
                .choice(['é', '€', '😀', ' ', '"'])
                .filter(|c| self.dice.u8(..24) == 0 && text.len() + c.len_utf8() <= length);
            let letters = if self.wants_rare_values { '\0'..='\x7f' } else { 'a'..='z' };
            text.push(unusual.unwrap_or_else(|| self.dice.char(letters)));
        }
        text
    }

    pub(super) fn anything(&mut self) -> Value {
        let majors: &[u8] = match (self.is_json, self.is_winding_up()) {
            (true, true) => &[0, 3, 7],
            (true, false) => &[0, 0, 1, 3, 3, 3, 4, 5, 7, 7],
            (false, true) => &[0, 2, 3, 7],
            (false, false) => &[0, 0, 1, 2, 3, 3, 3, 4, 5, 6, 7, 7],
        };
        let major = majors[self.dice.usize(..majors.len())];
        let count = self.dice.usize(..3);
        self.of_major(major, count)
    }

    fn of_major(&mut self, major: u8, count: usize) -> Value {
        self.steps += 1;
        self.depth += 3;
        let value = match major {
            0 | 1 => {
                let (low, high) = if self.is_json { (-(1 << 53), 1 << 53) } else { (INT_MIN, INT_MAX) };
                Value::Int(
                    self.int_in(&if major == 0 { IntSet::range(0, high) } else { IntSet::range(low, -1) }).unwrap_or(0),
                )
            }
            2 => self.bytes(count * 3),
            3 => Value::Text(self.text(count * 3)),
            4 => Value::Array((0..count).map(|_| self.anything()).collect()),
            5 => Value::Map(
                (0..count).map(|index| (Value::Text(format!("{}{index}", self.text(2))), self.anything())).collect(),
            ),
            6 => Value::Tag(self.dice.u64(1000..2000), Box::new(self.anything())),
            _ => match self.dice.u8(..if self.is_json { 4 } else { 6 }) {
                0 => Value::Float(f64::from(self.dice.i16(..)) / 16.0),
                simple @ 1..=4 => Atom::Simple(19 + simple).to_value(),
                _ => Value::Float(self.float(64)),
            },
        };
        self.depth -= 3;
        value
    }
}
