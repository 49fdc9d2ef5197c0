//! Numbers, strings, simple values, tags and constants.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::mem::ManuallyDrop;

use super::{Decoder, Miss, ReadResult, rarely};
use crate::Number;
use crate::data::atom::Atom;
use crate::data::blank::overwrite;
use crate::data::float::{HALF, SINGLE, has_idle_sign, json_integer};
use crate::data::short::{ASCII_ROOM, ascii_string};
use crate::data::{ARRAY, BYTES, MAP, NINT, TAG, TEXT, UINT};

/// An item read from the input, in a form that is equal exactly when the values are.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Scalar<'de> {
    Int(i128),
    Bytes(Cow<'de, [u8]>),
    Text(Cow<'de, str>),
    /// An array, a map or a tag, in the form by which [keys](super::keys) are compared.
    Compound(Cow<'de, [u8]>),
    Simple(u8),
    FloatBits(u64),
}

impl<'de> Scalar<'de> {
    pub fn as_atom(&self) -> Atom<'_> {
        match self {
            Self::Int(n) => Atom::Int(*n),
            Self::Bytes(bytes) => Atom::Bytes(bytes),
            Self::Text(text) => Atom::Text(text),
            Self::Compound(bytes) => Atom::Compound(bytes),
            Self::Simple(n) => Atom::Simple(*n),
            Self::FloatBits(bits) => Atom::Float(f64::from_bits(*bits)),
        }
    }

    /// JSON has one kind of number, and no sign for zero.
    fn is(&self, constant: &Atom<'_>, is_json: bool) -> bool {
        match (self, *constant) {
            (Self::Int(found), Atom::Int(n)) => *found == n,
            (Self::Bytes(found), Atom::Bytes(bytes)) => **found == *bytes,
            (Self::Text(found), Atom::Text(text)) => found == text,
            (Self::Simple(found), Atom::Simple(n)) => *found == n,
            (Self::FloatBits(bits), Atom::Float(x)) if is_json => f64::from_bits(*bits) == x,
            (Self::FloatBits(bits), Atom::Float(x)) => *bits == x.to_bits(),
            (Self::FloatBits(bits), Atom::Int(n)) => is_json && json_integer(f64::from_bits(*bits)) == Some(n),
            (Self::Int(n), Atom::Float(x)) => is_json && *n as f64 == x,
            _ => false,
        }
    }

    #[inline]
    pub fn cmp_atom(&self, atom: Atom<'_>) -> Ordering {
        self.cmp(&match atom {
            Atom::Int(n) => Scalar::Int(n),
            Atom::Bytes(bytes) => Scalar::Bytes(bytes.into()),
            Atom::Text(text) => Scalar::Text(text.into()),
            Atom::Compound(bytes) => Scalar::Compound(bytes.into()),
            Atom::Simple(n) => Scalar::Simple(n),
            Atom::Float(x) => Scalar::FloatBits(x.to_bits()),
            Atom::ByFormat(spellings) => return self.cmp_cbor_spelling(spellings),
        })
    }

    /// Callers that know the format have chosen a spelling before they compare.
    #[cold]
    fn cmp_cbor_spelling(&self, [_, cbor]: &[Atom<'_>; 2]) -> Ordering {
        self.cmp_atom(*cbor)
    }
}

impl<'de> Decoder<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn int_item(&mut self) -> Option<i128> {
        match self.argument(UINT) {
            Some(n) => Some(n.into()),
            None => self.argument(NINT).map(|n| -1 - i128::from(n)),
        }
    }

    /// Takes an integer of one or two bytes, as most labels and numbers from registries are.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn short_int(&mut self) -> Option<i128> {
        let initial = self.next_byte().filter(|initial| initial >> 5 <= NINT)?;
        let argument = self.sized_argument(initial & 31, u8::MAX.into())?;
        Some((argument as i64 ^ -i64::from(initial >> 5)).into())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn float_item(&mut self) -> Option<f64> {
        let x = match self.next_byte()? {
            0xfb => self.wide().map(f64::from_be_bytes),
            0xfa => self.wide().map(|bits| SINGLE.widen(u32::from_be_bytes(bits))),
            0xf9 => self.wide().map(|bits| HALF.widen(u16::from_be_bytes(bits).into())),
            _ => None,
        }?;
        if has_idle_sign(x) {
            rarely(&mut *self).last_signed_float = self.position;
        }
        Some(x)
    }

    #[inline]
    pub(crate) fn simple_number(&mut self) -> Option<u8> {
        match self.input.get(self.position..)? {
            [byte @ 0xe0..=0xf7, ..] => self.wide::<0>().map(|_| byte - 0xe0),
            // RFC 8949 section 3.3: the two-byte form of a smaller number is not well-formed.
            [0xf8, 32..=255, ..] => self.wide().map(|[n]| n),
            _ => None,
        }
    }

    #[inline]
    pub fn int(&mut self, expected: &str) -> ReadResult<i128> {
        match self.int_item() {
            Some(n) => Ok(n),
            None => rarely(self).int_from_json(expected),
        }
    }

    #[inline(never)]
    pub(crate) fn int_from_json(&mut self, expected: &str) -> ReadResult<i128> {
        let start = self.position;
        let int = match self.reads_text() {
            true => self.number_in_text().and_then(Number::json_integer),
            false => self.int_key().or_else(|| self.json_number()?.json_integer()),
        };
        int.ok_or_else(|| self.expected_at(start, &expected))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn float(&mut self) -> ReadResult<f64> {
        match self.float_item() {
            Some(x) => Ok(x),
            None => self.float_from_json(),
        }
    }

    #[cold]
    fn float_from_json(&mut self) -> ReadResult<f64> {
        let start = self.position;
        self.json_number().map(Number::to_f64).ok_or_else(|| self.expected_at(start, &"a float"))
    }

    /// Takes a number of either kind, if the input is or was JSON.
    #[inline(never)]
    pub(crate) fn json_number(&mut self) -> Option<Number> {
        match self.next_byte() {
            _ if !self.is_json() => None,
            Some(_) => {
                self.int_item_outlined().map(Number::Int).or_else(|| self.float_item_outlined().map(Number::Float))
            }
            None => self.number_in_text(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number(&mut self) -> ReadResult<Number> {
        match self.float_item().map(Number::Float).or_else(|| self.int_item().map(Number::Int)) {
            Some(number) => Ok(number),
            None if self.reads_text() => self.number_in_text().ok_or(Miss),
            None => self.int_key().map(Number::Int).ok_or_else(|| self.expected("a number")),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn bool(&mut self) -> ReadResult<bool> {
        match self.next_byte() {
            Some(byte @ (0xf4 | 0xf5)) => Ok(self.eat(byte) && byte == 0xf5),
            _ => self.bool_from_json(),
        }
    }

    #[cold]
    fn bool_from_json(&mut self) -> ReadResult<bool> {
        let start = self.position;
        match self.simple_in_text() {
            Some(simple @ (20 | 21)) => Ok(simple == 21),
            _ => Err(self.expected_at(start, &"a bool")),
        }
    }

    /// Takes the next item if it is `null`.
    #[inline]
    pub(crate) fn null(&mut self) -> bool {
        if self.next_byte().is_some() { self.eat(0xf6) } else { self.null_in_text() }
    }

    #[inline]
    pub fn simple(&mut self, expected: &str) -> ReadResult<u8> {
        self.simple_number().or_else(|| self.simple_in_text()).ok_or_else(|| self.expected(expected))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bytes(&mut self) -> ReadResult<Cow<'de, [u8]>> {
        match self.definite_string(BYTES) {
            Some(bytes) => Ok(Cow::Borrowed(bytes)),
            None => self.unusual_bytes().map(Cow::Owned),
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn unusual_bytes(&mut self) -> ReadResult<Vec<u8>> {
        self.spelled_bytes().unwrap_or_else(|| self.chunked(BYTES, "a byte string"))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn owned_bytes(&mut self) -> ReadResult<Vec<u8>> {
        match self.bytes()? {
            Cow::Borrowed(bytes) => self.copy_string(bytes),
            Cow::Owned(bytes) => Ok(bytes),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&mut self) -> ReadResult<Cow<'de, str>> {
        match self.definite_string(TEXT) {
            Some(bytes) => utf8(bytes).map(Cow::Borrowed).ok_or(Miss),
            None => match rarely(self).unusual_text()? {
                // Taking the result apart keeps the text above out of memory.
                Cow::Borrowed(text) => Ok(Cow::Borrowed(text)),
                Cow::Owned(text) => Ok(Cow::Owned(text)),
            },
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn string(&mut self) -> ReadResult<String> {
        // A failure leaves the blank, which need not be dropped.
        let mut text = ManuallyDrop::new(String::new());
        self.fill_string(&mut text).map(|()| ManuallyDrop::into_inner(text))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_string(&mut self, place: &mut String) -> ReadResult<()> {
        if self.reads_text() { self.fill_string_from_text(place) } else { self.fill_string_from_cbor(place) }
    }

    #[inline(never)]
    fn fill_string_from_text(&mut self, place: &mut String) -> ReadResult<()> {
        let Some(text) = self.plain_str_in_text() else { return self.fill_spelled_out_string(place) };
        self.allocate(text.len()).map(|()| overwrite(place, text.into()))
    }

    #[inline(never)]
    fn fill_string_from_cbor(&mut self, place: &mut String) -> ReadResult<()> {
        // Any initial byte but that of a short text gives a length that `ascii_string` refuses.
        if self.has_memory_to_spare()
            && let Some([initial, onwards @ ..]) =
                self.input.get(self.position..).and_then(<[u8]>::first_chunk::<{ 1 + ASCII_ROOM }>)
            && let Some(text) = ascii_string(onwards, initial.wrapping_sub(TEXT << 5).into())
        {
            self.position += 1 + text.len();
            overwrite(place, text);
            return Ok(());
        }
        self.fill_any_string_from_cbor(place)
    }

    #[inline(never)]
    fn fill_any_string_from_cbor(&mut self, place: &mut String) -> ReadResult<()> {
        let Some(bytes) = self.definite_string(TEXT) else { return self.fill_spelled_out_string(place) };
        // The copy is aligned, and so is checked a word at a time.
        String::from_utf8(self.copy_string(bytes)?).map(|text| overwrite(place, text)).map_err(|_| Miss)
    }

    /// Takes a string of JSON, or a text in chunks.
    #[inline(never)]
    fn unusual_text(&mut self) -> ReadResult<Cow<'de, str>> {
        if self.reads_text() { self.string_in_text().ok_or(Miss) } else { self.chunked_text().map(Cow::Owned) }
    }

    /// Takes a string of JSON that has escapes, or a text in chunks.
    #[inline(never)]
    fn fill_spelled_out_string(&mut self, place: &mut String) -> ReadResult<()> {
        let text = self.unusual_text()?;
        self.allocate(text.len()).map(|()| overwrite(place, text.into_owned()))
    }

    #[cold]
    #[inline(never)]
    fn chunked_text(&mut self) -> ReadResult<String> {
        String::from_utf8(self.chunked(TEXT, "a text string")?).map_err(|_| Miss)
    }

    #[cold]
    #[inline(never)]
    fn chunked(&mut self, major: u8, expected: &str) -> ReadResult<Vec<u8>> {
        let start = self.position;
        let mut content = Vec::new();
        match self.chunks(major, &mut content) {
            Some(()) => self.allocate(content.capacity()).map(|()| content),
            None => Err(self.expected_at(start, &expected)),
        }
    }

    /// Takes the head of any tag. The caller reads the content, then calls [`leave`](Self::leave).
    #[inline]
    pub fn any_tag(&mut self) -> ReadResult<u64> {
        let number = self.argument(TAG).ok_or_else(|| self.expected("a tag"))?;
        self.enter().map(|()| number)
    }

    /// As [`any_tag`](Self::any_tag), for one tag number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tag(&mut self, number: u64) -> ReadResult<()> {
        let start = self.position;
        let info = self.next_byte().map(|initial| initial.wrapping_sub(TAG << 5));
        if info.and_then(|info| self.sized_argument(info, number)) != Some(number) {
            self.tag_in_any_form(start, number)?;
        }
        self.enter()
    }

    #[cold]
    fn tag_in_any_form(&mut self, start: usize, number: u64) -> ReadResult<()> {
        self.position = start;
        if self.tag_number() == Some(number) || (self.is_extended_json() && self.position == start) {
            return Ok(());
        }
        Err(self.expected_at(start, &format_args!("tag {number}")))
    }

    pub(crate) fn scalar(&mut self) -> ReadResult<Scalar<'de>> {
        match self.next_major().ok_or(Miss)? {
            UINT if self.reads_text() => match self.json_number().ok_or(Miss)? {
                Number::Int(n) => Ok(Scalar::Int(n)),
                Number::Float(x) => Ok(Scalar::FloatBits(x.to_bits())),
            },
            UINT | NINT => self.int_item_outlined().map(Scalar::Int).ok_or(Miss),
            major @ (BYTES | TEXT) => match (self.long_string(major), major) {
                (Some(bytes), BYTES) => Ok(Scalar::Bytes(bytes.into())),
                (Some(bytes), _) => str::from_utf8(bytes).map(|text| Scalar::Text(text.into())).map_err(|_| Miss),
                (None, BYTES) => self.unusual_bytes().map(|bytes| Scalar::Bytes(bytes.into())),
                (None, _) => self.unusual_text().map(Scalar::Text),
            },
            ARRAY | MAP | TAG => self.compound_form().map(|form| Scalar::Compound(form.into())),
            _ => match self.simple_number().or_else(|| self.simple_in_text()) {
                Some(n) => Ok(Scalar::Simple(n)),
                None => self.float_item_outlined().map(|x| Scalar::FloatBits(x.to_bits())).ok_or(Miss),
            },
        }
    }

    /// Takes an item that must be `constant`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn constant(&mut self, constant: &Atom<'_>) -> ReadResult<()> {
        let start = self.position;
        let quickly_found = match constant.in_format(self.format) {
            Atom::Int(n @ 0..24) => self.eat(n as u8),
            Atom::Int(n) => self.int_item() == Some(n),
            Atom::Text(text) => self.definite_string(TEXT) == Some(text.as_bytes()),
            Atom::Bytes(bytes) => self.definite_string(BYTES) == Some(bytes),
            Atom::Simple(n) => self.simple_number() == Some(n),
            _ => false,
        };
        if quickly_found {
            return Ok(());
        }
        match constant {
            Atom::Text(text) if self.reads_text() && self.plain_constant_in_text(text) => Ok(()),
            Atom::Compound(_) | Atom::ByFormat(_) => self.constant_in_any_form(start, constant),
            _ => self.scalar_constant(start, constant),
        }
    }

    /// Takes the item at `start`, which must be `constant`.
    #[cold]
    pub(crate) fn constant_in_any_form(&mut self, start: usize, constant: &Atom<'_>) -> ReadResult<()> {
        let constant = constant.in_format(self.format);
        let Atom::Compound(encoded) = constant else { return self.scalar_constant(start, &constant) };
        self.position = start;
        let is_compound = matches!(self.next_major(), Some(ARRAY..=TAG));
        let found = is_compound && self.small_item(encoded.len())? == Some(constant.to_value());
        if found { Ok(()) } else { Err(self.expected_at(start, &constant)) }
    }

    /// As [`constant_in_any_form`](Self::constant_in_any_form), which takes more code, for a scalar with one spelling.
    #[cold]
    pub(crate) fn scalar_constant(&mut self, start: usize, constant: &Atom<'_>) -> ReadResult<()> {
        self.position = start;
        let found = self.spelled_constant(constant)
            || (!matches!(self.next_major(), Some(ARRAY..=TAG)) && self.scalar()?.is(constant, self.is_json()));
        if found { Ok(()) } else { Err(self.expected_at(start, constant)) }
    }
}

/// `from_utf8` is made for long text, and takes longer over a few bytes than a plain loop does.
#[inline]
fn utf8(bytes: &[u8]) -> Option<&str> {
    match bytes.len() {
        1..20 => Some(bytes.utf8_chunks().next()?.valid()).filter(|valid| valid.len() == bytes.len()),
        _ => core::str::from_utf8(bytes).ok(),
    }
}
