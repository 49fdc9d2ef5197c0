//! Settles the types that are written with `#` (RFC 8610 section 2.2.3).
//!
//! They speak of the head of an item, but stand for a set of values and not of encodings. `#0.24` is an unsigned integer
//! whose head may have one more byte, so it becomes `0..255`, however such a number is then encoded.

use cddl_runtime::rt::{Atom, INT_MAX, MANY};

use super::settle::{Reported, Settler};
use crate::model::{Control, IntSet, Kind, NodeId};

/// The additional information that stands for each width of float, widest first.
const FLOAT_WIDTHS: [(i128, u8); 3] = [(27, 64), (26, 32), (25, 16)];

impl Settler<'_> {
    /// The numbers that `#6.number(…)` allows, which are all if it gives none.
    pub fn tag_numbers(&mut self, node: NodeId, number: Option<NodeId>) -> Result<IntSet, Reported> {
        match number {
            Some(number) => self.counts(node, number, "tag numbers"),
            None => Ok(IntSet::range(0, INT_MAX)),
        }
    }

    /// `#major` or `#major.argument`.
    pub fn major(&mut self, node: NodeId, major: u8, argument: Option<NodeId>) -> Result<Kind, Reported> {
        let mut information = None;
        if let Some(argument) = argument {
            let numbers = self.counts(node, argument, "the numbers after `#`")?;
            match major {
                6 => return Ok(Kind::Tag { numbers, content: self.add(Kind::Any, node) }),
                7 => return self.simple_values(node, &numbers),
                _ => information = numbers.single(),
            }
        }
        let (min, max) = self.head_arguments(node, major, information)?;
        let low = i128::from(min);
        let high = i128::from(max);
        let string = match major {
            0 => return Ok(Kind::Int(low, high)),
            1 => return Ok(Kind::Int(-1 - high, -1 - low)),
            2 => Kind::Bytes,
            3 => Kind::Text,
            _ => return Ok(Kind::Major { major, min, max }),
        };
        if max == MANY {
            return Ok(string);
        }
        Ok(Kind::Control { target: self.add(string, node), control: Control::Size(IntSet::range(low, high)) })
    }

    /// The least and the greatest argument of a head with this additional information (RFC 8949 section 3).
    fn head_arguments(&mut self, node: NodeId, major: u8, information: Option<i128>) -> Result<(u64, u64), Reported> {
        match information {
            None => Ok((0, MANY)),
            Some(n @ 0..24) => Ok((n as u64, n as u64)),
            Some(24) => Ok((0, u8::MAX.into())),
            Some(25) => Ok((0, u16::MAX.into())),
            Some(26) => Ok((0, u32::MAX.into())),
            Some(27) => Ok((0, u64::MAX)),
            // An indefinite length, which integers cannot have.
            Some(31) if major >= 2 => Ok((0, MANY)),
            Some(n) => {
                Err(self.fail(node, node, format!("no item of major type {major} has additional information {n}")))
            }
        }
    }

    /// `#7.n`: simple values, except that 24 to 31 are additional information (RFC 9682 section 3.2).
    fn simple_values(&mut self, node: NodeId, numbers: &IntSet) -> Result<Kind, Reported> {
        let constant = |n: i128| Kind::Const(Atom::Simple(n as u8).to_value());
        let mut kinds = Vec::new();

        // 24 stands for all the simple values that take a second byte.
        let two_byte = numbers.contains(24).then_some((32, 255));
        let simples: IntSet = numbers.ranges().iter().copied().chain(two_byte).collect();
        let unnamed = simples.intersect(&[(0, 19), (32, 255)].into_iter().collect());
        for &(min, max) in unnamed.ranges() {
            kinds.push(if min == max { constant(min) } else { Kind::Simple(min as u8, max as u8) });
        }
        // `false`, `true`, `null` and `undefined`.
        kinds.extend((20..24).filter(|&n| numbers.contains(n)).map(constant));
        // A wider float holds every value of a narrower one, so only the widest counts.
        if let Some((_, bits)) = FLOAT_WIDTHS.into_iter().find(|&(information, _)| numbers.contains(information)) {
            kinds.push(Kind::Float(bits));
        }

        if kinds.is_empty() && !numbers.is_empty() {
            return Err(self.fail(node, node, format!("major type 7 has no item with the number {numbers}")));
        }
        Ok(self.one_of(node, kinds))
    }
}
