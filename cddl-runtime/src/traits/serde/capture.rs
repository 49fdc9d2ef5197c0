//! Records what a self-describing deserializer holds, as CBOR.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::backend::{Backend, no_tags};
use crate::Limits;
use crate::data::float::SINGLE;
use crate::data::{ARRAY, BREAK, BYTES, Format, INDEFINITE, MAP, NINT, TAG, TEXT, UINT};
use crate::decode::TOO_DEEP;
use crate::encode::head;

/// With `arbitrary_precision`, serde_json presents a number as a map with this key and its text.
const JSON_NUMBER_KEY: &[u8] = b"\x78\x1c$serde_json::private::Number";

#[cfg(feature = "json")]
pub(crate) fn capture<'de, D: Deserializer<'de>>(deserializer: D, limits: Limits) -> Result<Vec<u8>, D::Error> {
    record(deserializer, limits).map(|recording| recording.bytes)
}

/// Also gives the format that the bytes are to be read in. It is CBOR itself if they are the sender's as far as
/// serde can show, so that a `Kept` may keep them.
pub(super) fn capture_with_format<'de, D: Deserializer<'de>>(deserializer: D) -> Result<(Vec<u8>, Format), D::Error> {
    let is_json = deserializer.is_human_readable();
    let recording = record(deserializer, Limits::new())?;
    let format = match Backend::of::<D::Error>().shows_framing() && !recording.has_float_of_unknown_width {
        _ if is_json => Format::Json,
        true => Format::Cbor,
        false => Format::Serde,
    };
    Ok((recording.bytes, format))
}

fn record<'de, D: Deserializer<'de>>(deserializer: D, limits: Limits) -> Result<Recording, D::Error> {
    let mut out = Recording { bytes: Vec::with_capacity(128), has_float_of_unknown_width: false };
    let json = deserializer.is_human_readable();
    Capture { out: &mut out, depth_left: limits.depth, json }.deserialize(deserializer)?;
    Ok(out)
}

struct Recording {
    bytes: Vec<u8>,
    has_float_of_unknown_width: bool,
}

struct Capture<'a> {
    out: &'a mut Recording,
    depth_left: usize,
    json: bool,
}

impl Capture<'_> {
    #[inline]
    fn again(&mut self) -> Capture<'_> {
        Capture { out: self.out, ..*self }
    }

    #[inline]
    fn enter<E: Error>(&mut self) -> Result<(), E> {
        self.depth_left = self.depth_left.checked_sub(1).ok_or_else(|| E::custom(TOO_DEEP))?;
        Ok(())
    }

    #[inline]
    fn string(self, major: u8, content: &[u8]) {
        head(&mut self.out.bytes, major, content.len() as u64);
        self.out.bytes.extend_from_slice(content);
    }

    /// Starts an array or a map, with a definite length where the sender is known to have used one. Gives that length.
    #[inline]
    fn open<E>(&mut self, major: u8, size_hint: Option<usize>) -> Option<usize> {
        let len = size_hint.filter(|_| Backend::of::<E>().shows_framing() && !self.json);
        match len {
            Some(len) => head(&mut self.out.bytes, major, len as u64),
            None => self.out.bytes.push((major << 5) | INDEFINITE),
        }
        len
    }

    #[inline]
    fn close<E: Error>(self, announced: Option<usize>, count: usize) -> Result<(), E> {
        match announced {
            None => self.out.bytes.push(BREAK),
            Some(len) if len != count => {
                return Err(E::custom(format_args!("{len} entries were announced, but {count} came")));
            }
            Some(_) => {}
        }
        Ok(())
    }

    /// Writes `argument` if not `negative`, and otherwise `-1 - argument`.
    fn wide_int<E: Error>(self, negative: bool, argument: u128) -> Result<(), E> {
        match u64::try_from(argument) {
            Ok(argument) => head(&mut self.out.bytes, if negative { NINT } else { UINT }, argument),
            Err(_) if self.json => {
                return self.visit_f64(if negative { -1.0 - argument as f64 } else { argument as f64 });
            }
            Err(_) => {
                head(&mut self.out.bytes, TAG, 2 + u64::from(negative));
                self.string(BYTES, &argument.to_be_bytes()[argument.leading_zeros() as usize / 8..]);
            }
        }
        Ok(())
    }

    /// Whether the map begun at `start`, of which a key was just read, stands for a number.
    #[inline]
    fn is_json_number(&self, start: usize) -> bool {
        self.json && self.out.bytes[start + 1..] == *JSON_NUMBER_KEY && numbers_come_as_maps()
    }

    /// Writes that number in place of the map.
    fn json_number<'de, A: MapAccess<'de>>(self, start: usize, mut members: A) -> Result<(), A::Error> {
        self.out.bytes.truncate(start);
        let text = members.next_value_seed(NumberText)?;
        match (text.parse::<i128>(), text.parse::<f64>()) {
            (Ok(n), _) => self.visit_i128(n),
            (_, Ok(x)) if x.is_finite() => self.visit_f64(x),
            _ => Err(Error::custom("number out of range")),
        }
    }
}

impl<'de> DeserializeSeed<'de> for Capture<'_> {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Capture<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a CBOR or JSON item")
    }

    #[inline]
    fn visit_bool<E>(self, flag: bool) -> Result<(), E> {
        self.out.bytes.push(0xf4 + u8::from(flag));
        Ok(())
    }

    #[inline]
    fn visit_u64<E>(self, n: u64) -> Result<(), E> {
        head(&mut self.out.bytes, UINT, n);
        Ok(())
    }

    #[inline]
    fn visit_i64<E: Error>(self, n: i64) -> Result<(), E> {
        self.visit_i128(n.into())
    }

    fn visit_u128<E: Error>(self, n: u128) -> Result<(), E> {
        self.wide_int(false, n)
    }

    #[inline]
    fn visit_i128<E: Error>(self, n: i128) -> Result<(), E> {
        self.wide_int(n < 0, if n < 0 { !n } else { n } as u128)
    }

    #[inline]
    fn visit_f64<E>(self, x: f64) -> Result<(), E> {
        self.out.has_float_of_unknown_width |= SINGLE.narrow(x).is_some();
        self.out.bytes.push(0xfb);
        self.out.bytes.extend_from_slice(&x.to_be_bytes());
        Ok(())
    }

    #[inline]
    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        self.string(TEXT, text.as_bytes());
        Ok(())
    }

    #[inline]
    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<(), E> {
        self.string(BYTES, bytes);
        Ok(())
    }

    #[inline]
    fn visit_unit<E>(self) -> Result<(), E> {
        self.out.bytes.push(0xf6);
        Ok(())
    }

    fn visit_none<E: Error>(self) -> Result<(), E> {
        self.visit_unit()
    }

    fn visit_some<D: Deserializer<'de>>(mut self, deserializer: D) -> Result<(), D::Error> {
        self.enter()?;
        self.deserialize(deserializer)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        // This is how serde_cbor presents a tag without its number, and rmp-serde an extension type.
        match Backend::of::<D::Error>().lacks_tags() {
            true => Err(Error::custom(no_tags::<D::Error>())),
            false => self.visit_some(deserializer),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut elements: A) -> Result<(), A::Error> {
        self.enter()?;
        let announced = self.open::<A::Error>(ARRAY, elements.size_hint());
        let mut count = 0;
        while elements.next_element_seed(self.again())?.is_some() {
            count += 1;
        }
        self.close(announced, count)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<(), A::Error> {
        let start = self.out.bytes.len();
        let announced = self.open::<A::Error>(MAP, members.size_hint());
        let mut count = 0;
        if let Err(too_deep) = self.enter() {
            // A number that comes as a map is no level of nesting. Its key is not read as JSON, so it cannot nest.
            let has_key = self.json && members.next_key_seed(Capture { json: false, ..self.again() })?.is_some();
            return if has_key && self.is_json_number(start) {
                self.json_number(start, members)
            } else {
                Err(too_deep)
            };
        }
        while members.next_key_seed(self.again())?.is_some() {
            if self.is_json_number(start) {
                return self.json_number(start, members);
            }
            members.next_value_seed(self.again())?;
            count += 1;
        }
        self.close(announced, count)
    }

    fn visit_enum<A: EnumAccess<'de>>(mut self, access: A) -> Result<(), A::Error> {
        self.enter()?;
        match access.variant::<String>()? {
            (name, variant) if name == super::TAGGED => variant.tuple_variant(2, TagParts(self)),
            _ => Err(Error::custom("an enum has no place in the CBOR data model")),
        }
    }
}

/// Whether serde_json, if it is at hand to ask, has `arbitrary_precision` on.
fn numbers_come_as_maps() -> bool {
    #[cfg(feature = "json")]
    return serde_json::from_str::<serde_json::Number>("1e999").is_ok();
    #[cfg(not(feature = "json"))]
    true
}

/// serde_json hands over a number's text as an owned string, and a string of its input never so.
struct NumberText;

impl<'de> DeserializeSeed<'de> for NumberText {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl Visitor<'_> for NumberText {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no key that serde_json reserves for numbers")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<String, E> {
        Err(E::invalid_type(serde::de::Unexpected::Str(text), &self))
    }

    fn visit_string<E>(self, text: String) -> Result<String, E> {
        Ok(text)
    }
}

struct TagParts<'a>(Capture<'a>);

impl<'de> Visitor<'de> for TagParts<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a tag number and its content")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut parts: A) -> Result<(), A::Error> {
        let incomplete = || Error::custom("a tag lacks its number or its content");
        head(&mut self.0.out.bytes, TAG, parts.next_element()?.ok_or_else(incomplete)?);
        parts.next_element_seed(self.0)?.ok_or_else(incomplete)
    }
}
