//! (d) A choice among six array records.

use std::fmt;

use cddl_runtime::Encode;
use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::race::{cbor_races, schema};

schema!(
    r#"
    events = [* event]
    event = [0, opened: uint] / [1, moved: -1000..1000, y: -1000..1000] / [2, named: uint, name: tstr .size (1..32)]
          / [3, paid: uint, to: uint, amount: 1..1000000] / [4, switched: bool] / [5, closed: uint, why: 0..9]
"#
);

#[derive(minicbor::Encode, minicbor::Decode)]
#[cbor(flat)]
enum Plain<Text = String> {
    #[n(0)]
    Opened(#[n(0)] u64),
    #[n(1)]
    Moved(#[n(0)] i16, #[n(1)] i16),
    #[n(2)]
    Named(#[n(0)] u64, #[n(1)] Text),
    #[n(3)]
    Paid(#[n(0)] u64, #[n(1)] u64, #[n(2)] u32),
    #[n(4)]
    Switched(#[n(0)] bool),
    #[n(5)]
    Closed(#[n(0)] u64, #[n(1)] u8),
}

/// serde's derives cannot tag an array with a number, so its users write these by hand.
impl Serialize for Plain {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Opened(a) => (0u8, a).serialize(serializer),
            Self::Moved(a, b) => (1u8, a, b).serialize(serializer),
            Self::Named(a, b) => (2u8, a, b).serialize(serializer),
            Self::Paid(a, b, c) => (3u8, a, b, c).serialize(serializer),
            Self::Switched(a) => (4u8, a).serialize(serializer),
            Self::Closed(a, b) => (5u8, a, b).serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Plain {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(PlainVisitor)
    }
}

struct PlainVisitor;

impl<'de> Visitor<'de> for PlainVisitor {
    type Value = Plain;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an event")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Plain, A::Error> {
        macro_rules! next {
            () => {
                seq.next_element()?.ok_or_else(|| Error::custom("too short"))?
            };
        }
        let kind: u8 = next!();
        Ok(match kind {
            0 => Plain::Opened(next!()),
            1 => Plain::Moved(next!(), next!()),
            2 => Plain::Named(next!(), next!()),
            3 => Plain::Paid(next!(), next!(), next!()),
            4 => Plain::Switched(next!()),
            5 => Plain::Closed(next!(), next!()),
            _ => return Err(Error::custom("unknown event")),
        })
    }
}

pub fn run() {
    let event = |n: u64| match n * n / 7 % 6 {
        0 => Event::Opened(n * 1009),
        1 => Event::Moved { moved: n as i16 - 500, y: (n % 30) as i16 },
        2 => Event::Named { named: n, name: format!("window {n}") },
        3 => Event::Paid { paid: n, to: n * n * n * n, amount: n as u32 * 99 + 1 },
        4 => Event::Switched(n % 2 == 0),
        _ => Event::Closed { closed: n * 1009, why: (n % 10) as u8 },
    };
    let bytes = Events((0..1000).map(event).collect()).to_cbor().unwrap();
    cbor_races!("choices", &bytes, Events, Vec<Plain>, Vec<Plain>, borrowed: borrowed::Events, Vec<Plain<&str>>);
}
