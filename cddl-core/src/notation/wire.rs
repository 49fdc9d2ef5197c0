//! CBOR as a tree that keeps what a [`Value`] forgets: positions, forms of heads, chunks and order.

use cddl_runtime::rt::{self, Format, Miss};
use cddl_runtime::{Decode, Error, Limits, Value};

use super::MAX_DEPTH;
use super::head::{ARRAY, BREAK, BYTES, Form, Head, MAP, SIMPLE, TAG, TEXT};

pub(super) struct Encoded<'a> {
    pub position: usize,
    pub head: Head,
    /// How many more levels may be opened where it stands.
    pub depth_left: usize,
    /// The content of a string of definite length.
    pub content: &'a [u8],
    /// Elements, keys and values in turn, the content of a tag, or chunks.
    pub children: Vec<Encoded<'a>>,
}

/// Reads the one item that fills `bytes`.
pub(super) fn read(bytes: &[u8]) -> Result<Encoded<'_>, Error> {
    read_within(bytes, MAX_DEPTH).map_or_else(|| explain(bytes), Ok)
}

/// The runtime refuses all that this reader does, and says what is wrong with bytes that are not valid.
fn explain<T>(bytes: &[u8]) -> Result<T, Error> {
    rt::decode_all(bytes, Format::Cbor, Limits::new().depth(MAX_DEPTH), |decoder| Value::decode(decoder).and(Err(Miss)))
}

pub(super) fn read_within(bytes: &[u8], depth_left: usize) -> Option<Encoded<'_>> {
    let mut reader = Reader { bytes, position: 0 };
    reader.item(depth_left).filter(|_| reader.position == bytes.len())
}

struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        let taken = self.bytes[self.position..].get(..length)?;
        self.position += length;
        Some(taken)
    }

    fn take_break(&mut self) -> bool {
        self.bytes.get(self.position) == Some(&BREAK) && self.take(1).is_some()
    }

    fn item(&mut self, depth_left: usize) -> Option<Encoded<'a>> {
        let (position, head) = (self.position, Head::read(&self.bytes[self.position..])?);
        self.take(1 + head.form.argument_length())?;
        let mut item = Encoded { position, head, depth_left, content: &[], children: Vec::new() };
        match (head.major, head.form) {
            (BYTES | TEXT, Form::Indefinite) => {
                while !self.take_break() {
                    let next = Head::read(&self.bytes[self.position..])?;
                    (next.major == head.major && next.form != Form::Indefinite).then_some(())?;
                    item.children.push(self.item(depth_left)?);
                }
            }
            (BYTES | TEXT, _) => {
                item.content = self.take(head.argument.try_into().ok()?)?;
                (head.major == BYTES || str::from_utf8(item.content).is_ok()).then_some(())?;
            }
            (ARRAY | MAP, form) => {
                let (inside, mut entries) = (depth_left.checked_sub(1)?, 0..head.argument);
                while if form == Form::Indefinite { !self.take_break() } else { entries.next().is_some() } {
                    item.children.push(self.item(inside)?);
                    if head.major == MAP {
                        item.children.push(self.item(inside)?);
                    }
                }
            }
            (_, Form::Indefinite) => return None,
            (TAG, _) => item.children.push(self.item(depth_left.checked_sub(1)?)?),
            (SIMPLE, Form::OneByte) if head.argument < 32 => return None,
            _ => {}
        }
        Some(item)
    }
}

impl Encoded<'_> {
    /// The value of an integer, a simple value or a float.
    pub fn scalar(&self) -> Value {
        Value::from_cbor(&self.head.to_bytes()).unwrap_or_default()
    }
}
