//! A grammar as bytes. One literal takes rustc far less time than thousands of expressions would.
//!
//! The format is private: generated code checks that it was made by this version.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Control, Entry, FirstSet, Grammar, IntSet, Kind, NamePlace, Node, NodeId, Novelty, Position};
use crate::control::Sdnv;
use crate::encode::unchecked_cbor;
use crate::strings::Encoding;
use crate::{Decode, Value};

impl Grammar {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.nodes.pack(&mut bytes);
        bytes
    }

    pub fn from_bytes(mut bytes: &[u8]) -> Option<Self> {
        Pack::unpack(&mut bytes).map(|nodes| Self { nodes })
    }
}

trait Pack: Sized {
    fn pack(&self, out: &mut Vec<u8>);
    fn unpack(input: &mut &[u8]) -> Option<Self>;
}

/// Seven bits in each byte, the low ones first. The eighth says that more follow.
impl Pack for u128 {
    fn pack(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    fn unpack(input: &mut &[u8]) -> Option<Self> {
        let length = input.iter().position(|&byte| byte < 0x80)? + 1;
        Some(input.split_off(..length)?.iter().rfold(0, |n, &byte| n << 7 | Self::from(byte & 0x7f)))
    }
}

/// Packs a type as another, given the conversion in each direction.
macro_rules! pack_as {
    ($($ty:ty as $packed:ty: |$value:ident| $to:expr, $from:expr;)*) => {$(
        impl Pack for $ty {
            fn pack(&self, out: &mut Vec<u8>) {
                let $value = self;
                <$packed>::pack(&$to, out);
            }

            fn unpack(input: &mut &[u8]) -> Option<Self> {
                let $value = <$packed>::unpack(input)?;
                Some($from)
            }
        }
    )*};
}

pack_as! {
    bool as u8: |n| (*n).into(), n != 0;
    u8 as u128: |n| (*n).into(), n.try_into().ok()?;
    u32 as u128: |n| (*n).into(), n.try_into().ok()?;
    u64 as u128: |n| (*n).into(), n.try_into().ok()?;
    // The compiler may run on a wider machine than the program, and `ENDLESS` has to stay the largest.
    usize as u64: |n| if *n == usize::MAX { u64::MAX } else { *n as u64 }, n.try_into().unwrap_or(usize::MAX);
    i128 as u128: |n| ((n << 1) ^ (n >> 127)) as u128, (n >> 1) as i128 ^ -((n & 1) as i128);
    f64 as u64: |x| x.to_bits(), f64::from_bits(x);
    NodeId as usize: |id| id.0, NodeId(id);
    String as Vec<u8>: |text| text.as_bytes().into(), String::from_utf8(text).ok()?;
    Value as Vec<u8>: |value| unchecked_cbor::<Value>(value), Value::from_cbor(&value).ok()?;
    BTreeSet<String> as Vec<String>: |texts| texts.iter().cloned().collect(), texts.into_iter().collect();
    IntSet as Vec<(i128, i128)>: |set| set.ranges().into(), set.into_iter().collect();
}

impl<T: Pack> Pack for Vec<T> {
    fn pack(&self, out: &mut Vec<u8>) {
        self.len().pack(out);
        for item in self {
            item.pack(out);
        }
    }

    fn unpack(input: &mut &[u8]) -> Option<Self> {
        (0..usize::unpack(input)?).map(|_| T::unpack(input)).collect()
    }
}

impl<T: Pack> Pack for Option<T> {
    fn pack(&self, out: &mut Vec<u8>) {
        self.is_some().pack(out);
        if let Some(value) = self {
            value.pack(out);
        }
    }

    fn unpack(input: &mut &[u8]) -> Option<Self> {
        Some(if bool::unpack(input)? { Some(T::unpack(input)?) } else { None })
    }
}

impl<A: Pack, B: Pack> Pack for (A, B) {
    fn pack(&self, out: &mut Vec<u8>) {
        self.0.pack(out);
        self.1.pack(out);
    }

    fn unpack(input: &mut &[u8]) -> Option<Self> {
        Some((Pack::unpack(input)?, Pack::unpack(input)?))
    }
}

/// Packs a struct as its fields, or an enum as the number of its variant and then the fields.
macro_rules! pack_fields {
    (struct $ty:ident { $($field:ident),* }) => {
        impl Pack for $ty {
            fn pack(&self, out: &mut Vec<u8>) {
                $(self.$field.pack(out);)*
            }

            fn unpack(input: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: Pack::unpack(input)?),* })
            }
        }
    };
    (enum $ty:ident { $($number:literal $variant:ident $(($($part:ident),*))? $({$($field:ident),*})?,)* }) => {
        impl Pack for $ty {
            fn pack(&self, out: &mut Vec<u8>) {
                match self {$(
                    Self::$variant $(($($part),*))? $({$($field),*})? => {
                        out.push($number);
                        $($($part.pack(out);)*)?
                        $($($field.pack(out);)*)?
                    }
                )*}
            }

            fn unpack(input: &mut &[u8]) -> Option<Self> {
                match input.split_off_first()? {
                    $($number => {
                        $($(let $part = Pack::unpack(input)?;)*)?
                        $($(let $field = Pack::unpack(input)?;)*)?
                        Some(Self::$variant $(($($part),*))? $({$($field),*})?)
                    })*
                    _ => None,
                }
            }
        }
    };
}

pack_fields!(struct Node { kind, first_set, ints, height, least_size, min_length, is_doubted });
pack_fields!(struct Entry { min, max, key, has_literal_key, value, non_empty });
pack_fields!(struct FirstSet { ints, floats, bytes, any_text, texts, arrays, maps, tags, simples, absent });

pack_fields!(enum Kind {
    0 Any,
    1 Const(value),
    2 ByFormat { cbor, json },
    3 Int(min, max),
    4 Float(bits),
    5 FloatRange { min, max, inclusive },
    6 Bytes,
    7 Text,
    8 Simple(min, max),
    9 Major { major, min, max },
    10 Tag { numbers, content },
    11 Array(group),
    12 Map(group),
    13 Choice(alternatives),
    14 Control { target, control },
    15 Name(inner),
    16 Untagged { number, inner },
    17 Sequence { elements, members },
    18 GroupChoice(alternatives),
});

pack_fields!(enum Control {
    0 Filter,
    1 Size(sizes),
    2 Bits(bits),
    3 Regexp(pattern),
    4 Cbor(content),
    5 CborSeq(content),
    6 And(other),
    7 Compare(bound),
    8 Equal(value),
    9 Abnf { grammar, on_bytes },
    10 Encoded(encoding, bytes),
    11 Base10(int),
    12 Json(content),
    13 Printf { format, arguments },
    14 Join { elements, follow },
    15 Unknown(novelties),
    16 EqualAny(values),
    17 Sdnv(form, numbers),
});

pack_fields!(enum Sdnv { 0 Number, 1 Sequence, 2 Oid, });
pack_fields!(struct Novelty { given, place, known });
pack_fields!(enum NamePlace { 0 Key, 1 Itself, 2 TagNumber, 3 Inside(position), });
pack_fields!(enum Position { 0 Element(index), 1 Member { cbor, json }, });

pack_fields!(enum Encoding {
    0 B64u, 1 B64uSloppy, 2 B64c, 3 B64cSloppy, 4 B32, 5 H32, 6 Hex, 7 HexLc, 8 HexUc, 9 B45,
});
