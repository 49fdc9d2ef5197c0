//! The controls that decode a string and match what it holds (RFC 9165 section 3, RFC 9741).

use alloc::vec::Vec;

use cddl_wire::shared::{LONGEST_HEAD, set_head};

use crate::data::atom::Atom;
use crate::data::{BYTES, Format, INT_MAX, INT_MIN, NINT, TAG, TEXT, UINT};
use crate::decode::{Decoder, Miss, Purpose, ReadResult, TOO_MANY_SPLITS, TrialKey};
use crate::encode::{Literal, head, unchecked_cbor};
use crate::strings::encoding::{self, Encoding};
use crate::strings::join::{Part, splits};
use crate::strings::printf::{self, Argument};
use crate::strings::{Budget, StringBounds};

/// What is true of a text that `.b64u` or one of its kin cannot decode.
pub const IS_NOT_ENCODED: &str = "is not in the encoding that the schema names";

/// Matches the item in a buffer against the type of the argument or element with this index.
pub type PieceTest<'a> = dyn FnMut(usize, &mut Decoder<'_>) -> ReadResult<()> + 'a;

fn string_item(major: u8, content: &[u8]) -> Vec<u8> {
    let mut item = Vec::with_capacity(content.len() + 9);
    head(&mut item, major, content.len() as u64);
    item.extend_from_slice(content);
    item
}

/// `.abnf`, or `.abnfb` if `on_bytes`.
pub fn abnf(decoder: &mut Decoder<'_>, grammar: &[u32], on_bytes: bool) -> ReadResult<()> {
    const TOO_AMBIGUOUS: &str = "matching a string against an ABNF grammar takes more steps than the limit";
    let start = decoder.position();
    let item = decoder.scalar()?;
    let matches = |bytes: &[u8], budget: &Budget| match on_bytes {
        true => crate::strings::abnf::matches(grammar, &mut bytes.iter().map(|&byte| byte.into()), budget),
        false => core::str::from_utf8(bytes)
            .is_ok_and(|text| crate::strings::abnf::matches(grammar, &mut text.chars().map(u32::from), budget)),
    };
    let matches = decoder.within_budget(TOO_AMBIGUOUS, |_, budget| {
        as_string(item.as_atom()).is_some_and(|(_, bytes)| matches(bytes, budget))
    })?;
    if matches { Ok(()) } else { Err(decoder.violates(start, &"does not match the ABNF grammar")) }
}

/// `.b64u`, `.hex` and their kin.
pub fn encoded(
    decoder: &mut Decoder<'_>,
    encoding: Encoding,
    read: impl FnOnce(&mut Decoder<'_>) -> ReadResult<()>,
) -> ReadResult<()> {
    decoded(decoder, encoding, BYTES, read)
}

/// As [`encoded`], where the controller is a type of texts. The bytes are the UTF-8 of one.
pub fn encoded_text(
    decoder: &mut Decoder<'_>,
    encoding: Encoding,
    read: impl FnOnce(&mut Decoder<'_>) -> ReadResult<()>,
) -> ReadResult<()> {
    decoded(decoder, encoding, TEXT, read)
}

/// Gives `read` what a text decodes to, as a string of this major type.
fn decoded(
    decoder: &mut Decoder<'_>,
    encoding: Encoding,
    major: u8,
    read: impl FnOnce(&mut Decoder<'_>) -> ReadResult<()>,
) -> ReadResult<()> {
    let start = decoder.position();
    // The bytes go after room for their head, so that they need not be moved to make an item.
    let text = decoder.text()?;
    let mut item = Vec::with_capacity(LONGEST_HEAD + text.len());
    item.resize(LONGEST_HEAD, 0);
    if encoding.decode_into(&text, &mut item).is_none() {
        return Err(decoder.violates(start, &IS_NOT_ENCODED));
    }
    let (room, bytes) = item.split_at_mut(LONGEST_HEAD);
    if major == TEXT && core::str::from_utf8(bytes).is_err() {
        return Err(decoder.violates(start, &"stands for bytes that are not UTF-8"));
    }
    let mut head = [0; LONGEST_HEAD];
    let head_length = set_head(&mut head, major, bytes.len() as u64);
    let item_start = LONGEST_HEAD - head_length;
    room[item_start..].copy_from_slice(&head[..head_length]);
    let purpose = if major == TEXT { Purpose::EncodedText } else { Purpose::Encoded };
    decoder.derived(start, TrialKey(encoding as usize, purpose), &item[item_start..], Format::Cbor, read)
}

/// `.base10`. A number beyond 64 bits is matched as a bignum.
pub fn base10(decoder: &mut Decoder<'_>, read: impl FnOnce(&mut Decoder<'_>) -> ReadResult<()>) -> ReadResult<()> {
    let start = decoder.position();
    let number = encoding::base10(&decoder.text()?);
    let (negative, argument) =
        number.ok_or_else(|| decoder.violates(start, &"is not a decimal integer in its shortest form"))?;
    let mut item = Vec::new();
    if argument.len() <= 8 {
        head(
            &mut item,
            if negative { NINT } else { UINT },
            argument.iter().fold(0, |n, &byte| (n << 8) | u64::from(byte)),
        );
    } else {
        head(&mut item, TAG, 2 + u64::from(negative));
        item.extend(string_item(BYTES, &argument));
    }
    decoder.derived(start, TrialKey(0, Purpose::Base10), &item, Format::Cbor, read)
}

/// `.json`.
#[cfg(feature = "json")]
pub fn json(decoder: &mut Decoder<'_>, read: impl FnOnce(&mut Decoder<'_>) -> ReadResult<()>) -> ReadResult<()> {
    let start = decoder.position();
    let text = decoder.text()?;
    match crate::traits::json::json_to_cbor(text.as_bytes(), crate::Limits::new().depth(decoder.depth_left())) {
        Ok(item) => decoder.derived(start, TrialKey(0, Purpose::Json), &item, Format::Json, read),
        Err(error) if error.kind() == crate::ErrorKind::Limit => Err(decoder.exceed(crate::decode::TOO_DEEP)),
        Err(error) => Err(decoder.violates(start, &format_args!("is not JSON: {error}"))),
    }
}

/// `.printf`. `constants` has the value of each argument that has only one.
pub fn printf(
    decoder: &mut Decoder<'_>,
    trial_key: TrialKey,
    format: &str,
    constants: &[Option<Atom<'_>>],
    bounds: &[StringBounds],
    test: &mut PieceTest<'_>,
) -> ReadResult<()> {
    let start = decoder.position();
    let text = decoder.text()?;
    let argument = |constant: &Option<_>| match *constant {
        Some(Atom::Int(n)) => Some(Argument::Int(n)),
        Some(Atom::Float(x)) => Some(Argument::Float(x)),
        Some(Atom::Text(text)) => Some(Argument::Text(text)),
        Some(Atom::Bytes(_) | Atom::Simple(_) | Atom::Compound(_) | Atom::ByFormat(_)) | None => None,
    };
    let constants: Vec<_> = constants.iter().map(argument).collect();
    let encode = |candidate: Argument<'_>| match candidate {
        Argument::Int(n @ INT_MIN..=INT_MAX) => Some(unchecked_cbor::<Literal>(&Atom::Int(n))),
        Argument::Int(_) => None,
        Argument::Float(x) => Some(unchecked_cbor::<Literal>(&Atom::Float(x))),
        Argument::Text(text) => Some(string_item(TEXT, text.as_bytes())),
    };
    let matches = decoder.within_budget(TOO_MANY_SPLITS, |decoder, budget| {
        printf::matches(&text, format, &constants, bounds, budget, &mut |index, candidate| {
            encode(candidate).is_some_and(|item| piece_fits(decoder, budget, trial_key, index, item, test))
        })
    })?;
    if matches {
        Ok(())
    } else {
        Err(decoder.violates(start, &format_args!("is not of the form {}", Atom::Text(format))))
    }
}

/// `.join`, by an automaton with a state for the start and one for each element. `follow` lists
/// the elements that may come after each state, where one past the last element is the end.
pub fn join(
    decoder: &mut Decoder<'_>,
    trial_key: TrialKey,
    follow: &[&[usize]],
    constants: &[Option<Atom<'_>>],
    bounds: &[StringBounds],
    test: &mut PieceTest<'_>,
) -> ReadResult<()> {
    let start = decoder.position();
    let item = decoder.scalar()?;
    let (major, whole) = as_string(item.as_atom()).ok_or(Miss)?;
    let parts = constants.iter().zip(bounds).map(|(constant, bounds)| match constant.and_then(as_string) {
        Some((_, bytes)) => Part::Constant(bytes),
        None => Part::Variable(*bounds),
    });
    let parts: Vec<_> = parts.collect();
    let matches = decoder.within_budget(TOO_MANY_SPLITS, |decoder, budget| {
        splits(whole, &parts, follow, budget, &mut |guess| {
            // The first element decides whether the whole is text or bytes.
            let kinds: &[u8] = if guess.is_first { &[major] } else { &[TEXT, BYTES] };
            let mut items = kinds.iter().map(|&kind| string_item(kind, &whole[guess.range()]));
            items.any(|item| piece_fits(decoder, budget, trial_key, guess.part, item, test))
        })
    })?;
    if matches { Ok(()) } else { Err(decoder.violates(start, &"cannot be split into the parts that the schema joins")) }
}

/// Judges one piece. If that reaches a limit, the search for pieces stops too.
fn piece_fits(
    decoder: &mut Decoder<'_>,
    budget: &Budget,
    trial_key: TrialKey,
    index: usize,
    item: Vec<u8>,
    test: &mut PieceTest<'_>,
) -> bool {
    let fits = decoder.piece(trial_key, index, item, |decoder| test(index, decoder));
    if !fits && decoder.spend(0, TOO_MANY_SPLITS).is_err() {
        budget.take(usize::MAX);
    }
    fits
}

/// The major type and the content of a string.
fn as_string(item: Atom<'_>) -> Option<(u8, &[u8])> {
    match item {
        Atom::Text(text) => Some((TEXT, text.as_bytes())),
        Atom::Bytes(bytes) => Some((BYTES, bytes)),
        Atom::Int(_) | Atom::Simple(_) | Atom::Float(_) | Atom::Compound(_) | Atom::ByFormat(_) => None,
    }
}
