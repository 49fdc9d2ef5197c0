//! When two map keys are equal (RFC 8949 section 5.6.1).
//!
//! A key that is an array, a map or a tag is compared by its *form*: its deterministic encoding, with two
//! changes. Floats lose a sign that does not count. And a long key inside the key is replaced by a number, so
//! that maps which are nested as keys are not written out once for each level.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use super::memo::NOTE_BYTES;
use super::{ARRAY, BREAK, BYTES, Decoder, MAP, Miss, NINT, SIMPLE, Scalar, Step, TAG, TEXT, UINT};
use crate::ErrorKind;
use crate::atom::Atom;
use crate::encode::head;
use crate::float::as_key;

/// A key inside a key gets a number if its form is longer than this.
const LONGEST_INNER_FORM: usize = 64;
/// Its form is also remembered if its encoding is longer than this, which empty chunks can make it.
const LONGEST_REREAD: usize = 256;

/// A key, and where it starts.
pub(crate) type PlacedKey<'de> = (Scalar<'de>, usize);

impl<'de> Decoder<'de> {
    /// Takes an item, as something that is equal to another exactly when the two are the same key.
    pub(crate) fn key(&mut self) -> Step<Scalar<'de>> {
        Ok(match self.scalar()? {
            Scalar::FloatBits(bits) => Scalar::FloatBits(as_key(f64::from_bits(bits)).to_bits()),
            other => other,
        })
    }

    /// Whether a float that was read since `start` may have made two keys equal that Rust tells apart.
    #[inline]
    pub(crate) fn has_read_signed_float_since(&self, start: usize) -> bool {
        self.last_signed_float > start
    }

    /// Fails if the map at `start`, which the cursor is in, has a key twice.
    #[cold]
    pub(crate) fn refuse_duplicates(&mut self, start: usize) -> Step<()> {
        let (end, mut keys) = (self.position, Vec::new());
        self.position = start;
        let mut extent = self.extent(MAP).ok_or(Miss)?;
        while self.advance(&mut extent) {
            self.take_key_into(&mut keys)?;
            self.look_past()?;
        }
        self.position = end;
        self.release(&keys);
        self.refuse_equal_keys(&mut keys)
    }

    pub(super) fn take_key_into(&mut self, keys: &mut Vec<PlacedKey<'de>>) -> Step<()> {
        let start = self.position;
        self.make_room(keys, None)?;
        keys.push((self.key()?, start));
        Ok(())
    }

    /// Sorts the keys of one map, and blames the first that repeats an earlier one.
    pub(super) fn refuse_equal_keys(&mut self, keys: &mut [PlacedKey<'_>]) -> Step<()> {
        keys.sort_unstable();
        let repeats = keys.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        repeats.map(|pair| pair[1].1).min().map_or(Ok(()), |key| Err(self.duplicate_key(key)))
    }

    #[cold]
    pub(crate) fn duplicate_key(&mut self, key: usize) -> Miss {
        self.refuse_item(ErrorKind::DuplicateKey, key, "duplicate key ")
    }

    /// Takes an array, a map or a tag, and gives its form.
    pub(super) fn compound_form(&mut self) -> Step<Vec<u8>> {
        let mut form = Vec::new();
        self.append_form(&mut form).map(|()| form)
    }

    /// What [`key`](Self::key) gives for a constant of the schema that is a float, an array, a map or a tag.
    pub(crate) fn form_of_constant(&mut self, constant: Atom<'_>) -> Step<Scalar<'static>> {
        let encoded = match constant {
            Atom::Compound(encoded) => encoded,
            Atom::Float(x) => return Ok(Scalar::FloatBits(as_key(x).to_bits())),
            _ => return Err(Miss),
        };
        let buffer = self.memo.derived_buffer(0, super::Site(encoded.as_ptr().addr(), super::Purpose::Constant));
        let mut reader = Decoder::new(encoded, self.format, usize::MAX);
        reader.memo = core::mem::take(&mut self.memo);
        let own_buffer = core::mem::replace(&mut reader.memo.buffer, buffer);
        let form = reader.compound_form();
        self.memo = reader.memo;
        self.memo.buffer = own_buffer;
        form.map(|form| Scalar::Compound(Cow::Owned(form)))
    }

    fn append_form(&mut self, form: &mut Vec<u8>) -> Step<()> {
        let start = self.position;
        match self.next_major() {
            Some(ARRAY) => return self.append_array_form(form),
            Some(MAP) => return self.append_map_form(form),
            Some(TAG) => {
                let number = self.argument(TAG).ok_or_else(|| self.malformed(start))?;
                head(form, TAG, number);
                self.enter()?;
                return self.append_form(form).map(|()| self.leave());
            }
            _ => {}
        }
        let mut string = |major: u8, content: &[u8]| {
            head(form, major, content.len() as u64);
            form.extend_from_slice(content);
        };
        match self.key().map_err(|Miss| self.malformed(start))? {
            Scalar::Bytes(bytes) => string(BYTES, &bytes),
            Scalar::Text(text) => string(TEXT, text.as_bytes()),
            Scalar::Int(n @ 0..) => head(form, UINT, n as u64),
            Scalar::Int(n) => head(form, NINT, !n as u64),
            Scalar::Simple(n) => head(form, SIMPLE, n.into()),
            Scalar::FloatBits(bits) => form.extend([0xfb].into_iter().chain(bits.to_be_bytes())),
            Scalar::Compound(inner) => form.extend_from_slice(&inner),
        }
        Ok(())
    }

    fn append_array_form(&mut self, form: &mut Vec<u8>) -> Step<()> {
        let (first, mut extent, mut count) = (form.len(), self.open_any(ARRAY)?, 0);
        if !extent.is_indefinite() {
            head(form, ARRAY, extent.left as u64);
        }
        while self.advance(&mut extent) {
            self.append_form(form)?;
            count += 1;
        }
        if extent.is_indefinite() {
            let content_end = form.len();
            head(form, ARRAY, count);
            let head_length = form.len() - content_end;
            form[first..].rotate_right(head_length);
        }
        self.close(extent);
        Ok(())
    }

    fn append_map_form(&mut self, form: &mut Vec<u8>) -> Step<()> {
        let (mut extent, mut content, mut members) = (self.open_any(MAP)?, Vec::new(), Vec::new());
        while self.advance(&mut extent) {
            let (key_at, first) = (self.position, content.len());
            self.append_inner_key_form(&mut content)?;
            let key: Range<usize> = first..content.len();
            self.append_form(&mut content)?;
            self.make_room(&mut members, None)?;
            members.push((key, content.len(), key_at));
        }
        self.close(extent);
        self.release(&members);

        let key_of = |(key, _, key_at): &(Range<usize>, usize, usize)| {
            (Scalar::Compound(Cow::Borrowed(&content[key.clone()])), *key_at)
        };
        let mut keys: Vec<PlacedKey<'_>> = members.iter().map(key_of).collect();
        self.refuse_equal_keys(&mut keys)?;
        head(form, MAP, keys.len() as u64);
        for (_, key_at) in keys {
            let (key, end, _) = &members[members.partition_point(|member| member.2 < key_at)];
            form.extend_from_slice(&content[key.start..*end]);
        }
        Ok(())
    }

    fn append_inner_key_form(&mut self, form: &mut Vec<u8>) -> Step<()> {
        let (start, first, location) = (self.position, form.len(), (self.memo.buffer, self.position));
        if let Some((known, end)) = self.memo.notes.as_ref().and_then(|notes| notes.key_forms.get(&location)) {
            form.extend_from_slice(known);
            self.position = *end;
            return Ok(());
        }
        self.append_form(form)?;
        let is_long = form.len() - first > LONGEST_INNER_FORM;
        if is_long {
            self.allocate(NOTE_BYTES + form.len() - first)?;
            let numbers = &mut self.memo.notes().key_numbers;
            let fresh = numbers.len() as u64;
            let number = *numbers.entry(form.split_off(first)).or_insert(fresh);
            // No item starts with a break, so a number cannot be taken for one.
            form.extend([BREAK].into_iter().chain(number.to_be_bytes()));
        }
        if is_long || self.position - start > LONGEST_REREAD {
            self.allocate(NOTE_BYTES + form.len() - first)?;
            let known = (form[first..].to_vec(), self.position);
            self.memo.notes().key_forms.insert(location, known);
        }
        Ok(())
    }
}
