//! Deterministic encoding (RFC 8949 section 4.2).

use alloc::vec::Vec;

use crate::data::tokens::{Token, Tokens};
use crate::data::{ARRAY, BYTES, Format, MAP, TAG, TEXT};
use crate::encode::{head, write_into};
use crate::error::{index_segment, key_segment};
use crate::{Decode, Encode, Error, ErrorKind, Value};

/// A deterministic encoding, named for how it orders a map's keys by their encoded bytes.
///
/// Pass one to [`Encode::to_cbor_ordered`] or [`Decode::from_cbor_ordered`], which have examples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KeyOrder {
    /// Lexicographic (RFC 8949 section 4.2.1).
    #[default]
    Bytewise,
    /// Shorter keys first, then lexicographic (RFC 8949 section 4.2.3, and RFC 7049's canonical form).
    LengthFirst,
    /// CTAP2's canonical form: by major type, then as [`LengthFirst`](Self::LengthFirst). Each float keeps its
    /// width, and a tag is an error.
    Ctap2,
}

impl KeyOrder {
    fn rank(self, key: &[u8]) -> (Option<u8>, usize, &[u8]) {
        match self {
            Self::Bytewise => (None, 0, key),
            Self::LengthFirst => (None, key.len(), key),
            Self::Ctap2 => (key.first().map(|initial| initial >> 5), key.len(), key),
        }
    }
}

/// The deterministic encoding of a value.
pub(crate) fn encode<T: Encode + ?Sized>(value: &T, order: KeyOrder) -> Result<Vec<u8>, Error> {
    let plain = value.to_cbor()?;
    // An offset into bytes that the caller never sees would mean nothing.
    let (bytes, has_shortened_bignum) = rewrite(&plain, order).map_err(|error| error.at(None))?;
    // The rule may ask for those zeros, as `#6.2(bstr .size 32)` does.
    if has_shortened_bignum && let Err(error) = T::accepts_cbor(&bytes, Format::Cbor) {
        let message =
            format_args!("without the leading zeros of its bignums, the value is not valid: {}", error.at(None));
        return Err(Error::new(ErrorKind::Unrepresentable, message));
    }
    Ok(bytes)
}

/// An error at the first byte where a valid item departs from its deterministic encoding.
pub(crate) fn require(cbor: &[u8], order: KeyOrder) -> Result<(), Error> {
    let (wanted, _) = rewrite(cbor, order).map_err(|error| match error.kind() {
        ErrorKind::Unrepresentable => {
            let offset = error.offset();
            Error::new(ErrorKind::NotDeterministic, error.at(None)).at(offset)
        }
        _ => error,
    })?;
    match wanted.iter().zip(cbor).position(|(wanted, found)| wanted != found) {
        None => Ok(()),
        offset => Err(Error::new(ErrorKind::NotDeterministic, "the encoding is not deterministic").at(offset)),
    }
}

/// The deterministic encoding of the item in `cbor`, and whether a bignum lost leading zeros in it.
fn rewrite(cbor: &[u8], order: KeyOrder) -> Result<(Vec<u8>, bool), Error> {
    // A type's own `to_cbor` may give anything. This also bounds the depth of the recursion.
    Value::from_cbor(cbor)?;
    let mut rewriter = Rewriter { tokens: Tokens(cbor), length: cbor.len(), order, has_shortened_bignum: false };
    let mut out = Vec::with_capacity(cbor.len());
    rewriter.item(&mut out).map(|()| (out, rewriter.has_shortened_bignum))
}

struct Rewriter<'a> {
    tokens: Tokens<'a>,
    /// Of the whole input.
    length: usize,
    order: KeyOrder,
    has_shortened_bignum: bool,
}

impl Rewriter<'_> {
    fn offset(&self) -> usize {
        self.length - self.tokens.0.len()
    }

    fn item(&mut self, out: &mut Vec<u8>) -> Result<(), Error> {
        let start = self.offset();
        let Some(token) = self.tokens.next() else { return Ok(()) };
        let argument = token.argument.unwrap_or(0);
        match (token.major, token.float()) {
            (_, Some(_)) if self.order == KeyOrder::Ctap2 => out.extend_from_slice(token.head),
            (_, Some(x)) => write_into::<Value>(&Value::Float(x), out),
            (BYTES | TEXT, _) => self.string(token, false, out),
            (ARRAY, _) => self.array(token, out)?,
            (MAP, _) => self.map(token, out)?,
            (TAG, _) if self.order == KeyOrder::Ctap2 => {
                return Err(unrepresentable("CTAP2's canonical form has no tags", start));
            }
            (TAG, _) => self.tag(argument, out)?,
            (major, _) => head(out, major, argument),
        }
        Ok(())
    }

    fn tag(&mut self, number: u64, out: &mut Vec<u8>) -> Result<(), Error> {
        head(out, TAG, number);
        let mut ahead = self.tokens;
        match ahead.next() {
            Some(content @ Token { major: BYTES, .. }) if matches!(number, 2 | 3) => {
                self.tokens = ahead;
                self.string(content, true, out);
                Ok(())
            }
            _ => self.item(out),
        }
    }

    fn string(&mut self, token: Token<'_>, is_bignum: bool, out: &mut Vec<u8>) {
        let mut joined = Vec::new();
        while token.argument.is_none() && self.tokens.has_entry(token, 0) {
            joined.extend_from_slice(self.tokens.next().map_or(&[], |chunk| chunk.content));
        }
        let content = if token.argument.is_some() { token.content } else { &joined };
        // The preferred serialization of a bignum has no leading zeros (RFC 8949 section 3.4.3).
        let zeros = content.iter().take_while(|&&byte| is_bignum && byte == 0).count();
        self.has_shortened_bignum |= zeros > 0;
        head(out, token.major, (content.len() - zeros) as u64);
        out.extend_from_slice(&content[zeros..]);
    }

    fn array(&mut self, token: Token<'_>, out: &mut Vec<u8>) -> Result<(), Error> {
        let mut elements = Vec::new();
        let mut count = 0;
        while self.tokens.has_entry(token, count) {
            self.item(&mut elements).map_err(|error| error.under(&index_segment(count)))?;
            count += 1;
        }
        head(out, ARRAY, count as u64);
        out.append(&mut elements);
        Ok(())
    }

    fn map(&mut self, token: Token<'_>, out: &mut Vec<u8>) -> Result<(), Error> {
        let start = self.offset() - token.head.len();
        let mut members = Vec::new();
        while self.tokens.has_entry(token, members.len()) {
            let mut key = Vec::new();
            let mut value = Vec::new();
            self.item(&mut key)?;
            self.item(&mut value)
                .map_err(|error| error.under(&key_segment(&Value::from_cbor(&key).unwrap_or_default())))?;
            members.push((key, value));
        }
        members.sort_unstable_by(|(a, _), (b, _)| self.order.rank(a).cmp(&self.order.rank(b)));
        if members.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return Err(unrepresentable("two keys differ only in the leading zeros of a bignum", start));
        }
        head(out, MAP, members.len() as u64);
        for (mut key, mut value) in members {
            out.append(&mut key);
            out.append(&mut value);
        }
        Ok(())
    }
}

fn unrepresentable(message: &str, offset: usize) -> Error {
    Error::new(ErrorKind::Unrepresentable, message).at(Some(offset))
}
