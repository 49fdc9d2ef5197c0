//! When two map keys are equal (RFC 8949 section 5.6.1).
//!
//! A key that is an array, a map or a tag is compared by its *form*: its deterministic encoding, with two
//! changes. Floats lose a sign that does not count. And a long key inside the key is replaced by a number, so
//! that maps which are nested as keys are not written out once for each level.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use cddl_wire::shared::{LONGEST_HEAD, set_head};

use super::memo::{NOTE_BYTES, Topic};
use super::{Decoder, Miss, ReadResult, Scalar};
use crate::data::atom::Atom;
use crate::data::float::as_key;
use crate::data::{ARRAY, BREAK, BYTES, MAP, NINT, SIMPLE, TAG, TEXT, UINT};
use crate::{ErrorKind, Value};

/// A key inside a key gets a number if its form is longer than this.
const LONGEST_INNER_FORM: usize = 64;
/// Its form is also remembered if its encoding is longer than this, which empty chunks can make it.
const LONGEST_REREAD: usize = 256;

/// A key, and where it starts.
pub(crate) type PlacedKey<'de> = (Scalar<'de>, usize);

impl<'de> Decoder<'de> {
    /// Takes an item, as something that is equal to another exactly when the two are the same key.
    #[cold]
    #[inline(never)]
    pub(crate) fn key(&mut self) -> ReadResult<Scalar<'de>> {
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
    pub(crate) fn refuse_duplicates(&mut self, start: usize) -> ReadResult<()> {
        let end = self.position;
        let mut keys = Vec::new();
        self.position = start;
        let mut extent = self.extent_outlined(MAP).ok_or(Miss)?;
        while self.advance_outlined(&mut extent) {
            self.take_key_into(&mut keys)?;
            self.look_past()?;
        }
        self.position = end;
        self.release(&keys);
        self.refuse_equal_keys(&mut keys)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn take_key_into(&mut self, keys: &mut Vec<PlacedKey<'de>>) -> ReadResult<()> {
        let start = self.position;
        self.make_room(keys, None)?;
        push_key(keys, self.key()?, start);
        Ok(())
    }

    /// Sorts the keys of one map, and blames the first that repeats an earlier one.
    #[cold]
    #[inline(never)]
    pub(super) fn refuse_equal_keys(&mut self, keys: &mut [PlacedKey<'_>]) -> ReadResult<()> {
        heapsort(keys);
        let repeats = keys.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        repeats.map(|pair| pair[1].1).min().map_or(Ok(()), |key| Err(self.duplicate_key(key)))
    }

    #[cold]
    pub(crate) fn duplicate_key(&mut self, key: usize) -> Miss {
        self.refuse_item(ErrorKind::DuplicateKey, key, "duplicate key ")
    }

    /// Takes an array, a map or a tag, and gives its form.
    #[cold]
    #[inline(never)]
    pub(super) fn compound_form(&mut self) -> ReadResult<Vec<u8>> {
        let mut form = Vec::new();
        self.append_form(&mut form).map(|()| form)
    }

    /// What [`key`](Self::key) gives for a constant of the schema that is a float, an array, a map or a tag.
    pub(crate) fn form_of_constant(&mut self, constant: Atom<'_>) -> ReadResult<Scalar<'static>> {
        let encoded = match constant {
            Atom::Compound(encoded) => encoded,
            Atom::Float(x) => return Ok(Scalar::FloatBits(as_key(x).to_bits())),
            _ => return Err(Miss),
        };
        let buffer = self.memo.derived_buffer(0, super::TrialKey(encoded.as_ptr().addr(), super::Purpose::Constant));
        let mut reader = Decoder::new(encoded, self.format, usize::MAX);
        reader.memo = core::mem::take(&mut self.memo);
        let own_buffer = core::mem::replace(&mut reader.memo.buffer, buffer);
        let form = reader.compound_form();
        self.memo = reader.memo;
        self.memo.buffer = own_buffer;
        form.map(|form| Scalar::Compound(Cow::Owned(form)))
    }

    #[cold]
    #[inline(never)]
    fn append_form(&mut self, form: &mut Vec<u8>) -> ReadResult<()> {
        let start = self.position;
        match self.next_major() {
            Some(ARRAY) => return self.append_array_form(form),
            Some(MAP) => return self.append_map_form(form),
            Some(TAG) => {
                let number = self.tag_number().ok_or_else(|| self.malformed(start))?;
                append_head(form, TAG, number);
                self.enter_outlined()?;
                return self.append_form(form).map(|()| self.leave());
            }
            _ => {}
        }
        let mut string = |major: u8, content: &[u8]| {
            append_head(form, major, content.len() as u64);
            append(form, content);
        };
        match self.key().map_err(|Miss| self.malformed(start))? {
            Scalar::Bytes(bytes) => string(BYTES, &bytes),
            Scalar::Text(text) => string(TEXT, text.as_bytes()),
            Scalar::Int(n @ 0..) => append_head(form, UINT, n as u64),
            Scalar::Int(n) => append_head(form, NINT, !n as u64),
            Scalar::Simple(n) => append_head(form, SIMPLE, n.into()),
            Scalar::FloatBits(bits) => {
                append(form, &[0xfb]);
                append(form, &bits.to_be_bytes());
            }
            Scalar::Compound(inner) => append(form, &inner),
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn append_array_form(&mut self, form: &mut Vec<u8>) -> ReadResult<()> {
        let first = form.len();
        let mut extent = self.open_any_outlined(ARRAY)?;
        let mut count = 0;
        if !extent.is_indefinite() {
            append_head(form, ARRAY, extent.left as u64);
        }
        while self.advance_outlined(&mut extent) {
            self.append_form(form)?;
            count += 1;
        }
        if extent.is_indefinite() {
            let content = form.get(first..).ok_or(Miss)?.to_vec();
            form.truncate(first);
            append_head(form, ARRAY, count);
            append(form, &content);
        }
        self.close_outlined(extent);
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn append_map_form(&mut self, form: &mut Vec<u8>) -> ReadResult<()> {
        let mut extent = self.open_any_outlined(MAP)?;
        let mut content = Vec::new();
        let mut members = Vec::new();
        while self.advance_outlined(&mut extent) {
            let key_at = self.position;
            let first = content.len();
            self.append_inner_key_form(&mut content)?;
            let key: Range<usize> = first..content.len();
            self.append_form(&mut content)?;
            self.make_room(&mut members, None)?;
            members.push((key, content.len(), key_at));
        }
        self.close_outlined(extent);
        self.release(&members);

        let mut keys = Vec::new();
        for (key, _, key_at) in &members {
            push_key(&mut keys, Scalar::Compound(Cow::Borrowed(content.get(key.clone()).ok_or(Miss)?)), *key_at);
        }
        self.refuse_equal_keys(&mut keys)?;
        append_head(form, MAP, keys.len() as u64);
        for &(_, key_at) in &keys {
            let (key, end, _) = members.get(members.partition_point(|member| member.2 < key_at)).ok_or(Miss)?;
            append(form, content.get(key.start..*end).ok_or(Miss)?);
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn append_inner_key_form(&mut self, form: &mut Vec<u8>) -> ReadResult<()> {
        let start = self.position;
        let first = form.len();
        let location = (self.memo.buffer, self.position);
        if let Some(known) = self.memo.recall(&Topic::KeyForm(location)).and_then(Value::as_bytes) {
            append(form, known);
            self.position = self.memo.recall_number(&Topic::End(location)).ok_or(Miss)?;
            return Ok(());
        }
        self.append_form(form)?;
        let is_long = form.len() - first > LONGEST_INNER_FORM;
        if is_long {
            self.allocate(NOTE_BYTES + form.len() - first)?;
            let number = self.memo.number_for(&Topic::KeyNumber(form.get(first..).ok_or(Miss)?));
            form.truncate(first);
            // No item starts with a break, so a number cannot be taken for one.
            append(form, &[BREAK]);
            append(form, &number.to_be_bytes());
        }
        if is_long || self.position - start > LONGEST_REREAD {
            self.allocate(2 * NOTE_BYTES + form.len() - first)?;
            self.memo.note(&Topic::KeyForm(location), form.get(first..).ok_or(Miss)?.into());
            self.memo.note_number(&Topic::End(location), self.position);
        }
        Ok(())
    }
}

#[inline(never)]
fn push_key<'a>(keys: &mut Vec<PlacedKey<'a>>, key: Scalar<'a>, start: usize) {
    keys.push((key, start));
}

#[inline(never)]
fn append(form: &mut Vec<u8>, bytes: &[u8]) {
    form.extend_from_slice(bytes);
}

#[inline(never)]
fn append_head(form: &mut Vec<u8>, major: u8, argument: u64) {
    let mut head = [0; LONGEST_HEAD];
    let length = set_head(&mut head, major, argument);
    append(form, head.get(..length).unwrap_or_default());
}

/// `sort_unstable` would add 8 KiB to every program, for keys that few messages have.
#[cold]
fn heapsort(keys: &mut [PlacedKey<'_>]) {
    #[inline(never)]
    fn is_less(keys: &[PlacedKey<'_>], first: usize, second: usize) -> bool {
        keys.get(first).zip(keys.get(second)).is_some_and(|(first, second)| first < second)
    }
    #[inline(never)]
    fn swap(keys: &mut [PlacedKey<'_>], first: usize, second: usize) {
        if let Ok([first, second]) = keys.get_disjoint_mut([first, second]) {
            core::mem::swap(first, second);
        }
    }
    if (1..keys.len()).all(|later| is_less(keys, later - 1, later)) {
        return;
    }
    // The first turns build the heap, and the others each take its greatest key to the end.
    for turn in (0..keys.len() + keys.len() / 2).rev() {
        let mut parent = turn.saturating_sub(keys.len());
        if turn < keys.len() {
            swap(keys, 0, turn);
        }
        let end = turn.min(keys.len());
        while 2 * parent + 1 < end {
            let left = 2 * parent + 1;
            let child = left + usize::from(left + 1 < end && is_less(keys, left, left + 1));
            if !is_less(keys, parent, child) {
                break;
            }
            swap(keys, parent, child);
            parent = child;
        }
    }
}
