use alloc::vec::Vec;

use crate::data::{BREAK, BYTES, INDEFINITE};
use crate::decode::{Decoder, ReadResult};
use crate::encode::{Sink, Written, head};
use crate::{Bytes, Decode, Encode};

/// A byte string as the chunks that it is sent in, for protocols that give them a meaning.
///
/// One chunk is a definite-length string, and any other number an indefinite-length one. CDDL cannot
/// speak of chunks, so this is a building block for a type that [replaces](Decode) a rule.
///
/// ```
/// use cddl_runtime::{Chunks, Encode};
///
/// let chunks = Chunks::split(b"abc", 2);
/// assert_eq!(chunks.to_cbor()?, b"\x5f\x42ab\x41c\xff");
/// assert_eq!(chunks.concat(), b"abc");
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Chunks(pub Vec<Bytes>);

impl Chunks {
    /// Cuts a string into chunks of `size` bytes, or of one byte if `size` is 0.
    pub fn split(bytes: &[u8], size: usize) -> Self {
        match bytes {
            [] => Self([Bytes::default()].into()),
            _ => Self(bytes.chunks(size.max(1)).map(Bytes::from).collect()),
        }
    }

    /// The whole string.
    pub fn concat(&self) -> Vec<u8> {
        self.0.concat()
    }
}

impl<'de> Decode<'de> for Chunks {
    crate::__from_cbor!('de);

    fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
        if !decoder.eat((BYTES << 5) | INDEFINITE) {
            return Ok(Self([decoder.typed()?].into()));
        }
        let mut chunks = Vec::new();
        while !decoder.eat(BREAK) {
            let chunk = decoder.definite_string(BYTES).ok_or(crate::decode::Miss)?;
            decoder.allocate(chunk.len())?;
            decoder.make_room(&mut chunks, None)?;
            chunks.push(chunk.into());
        }
        Ok(Self(chunks))
    }
}

impl Encode for Chunks {
    crate::__to_cbor!();

    fn encode<S: Sink>(&self, sink: S) -> Written<S> {
        if let [whole] = self.0.as_slice() {
            return sink.bytes(whole);
        }
        let mut encoded = Vec::from([(BYTES << 5) | INDEFINITE]);
        for chunk in &self.0 {
            head(&mut encoded, BYTES, chunk.len() as u64);
            encoded.extend_from_slice(chunk);
        }
        encoded.push(BREAK);
        sink.verbatim(&encoded, &Bytes(self.concat()))
    }
}
