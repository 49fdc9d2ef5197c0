//! Codecs that narrow another codec without changing its Rust type.

use core::marker::PhantomData;

use crate::control::{atom_satisfies, has_major};
use crate::data::atom::{AsAtom, Atom};
use crate::data::{ARRAY, Format, MAP, Part};
use crate::decode::{Decoder, Is, Mark, Miss, Probe, Read, ReadResult, TrialKey, decode_all};
use crate::encode::{Sink, Write, Written, read_back};
use crate::error::{Bounds, brief};
use crate::{Error, ErrorKind, Limits};

/// `C .size (MIN..MAX)`, for a string.
pub struct Size<C, const MIN: u64, const MAX: u64>(PhantomData<C>);

impl<C: Part, const MIN: u64, const MAX: u64> Part for Size<C, MIN, MAX> {
    type Value = C::Value;
}

pub(crate) struct WrongSize(pub usize, pub u64, pub u64);

impl WrongSize {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of(string: Atom<'_>, min: u64, max: u64) -> Option<Self> {
        let length = match string {
            Atom::Text(text) => text.len(),
            Atom::Bytes(bytes) => bytes.len(),
            _ => 0,
        };
        (!(min..=max).contains(&(length as u64))).then_some(Self(length, min, max))
    }
}

impl core::fmt::Display for WrongSize {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "has {} bytes, expected {}", self.0, Bounds(self.1, self.2))
    }
}

impl<'de, C: Read<'de, Value: AsAtom>, const MIN: u64, const MAX: u64> Read<'de> for Size<C, MIN, MAX> {
    const IS_SCALAR: bool = C::IS_SCALAR;
    const BLANK: Option<fn() -> C::Value> = C::BLANK;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<C::Value> {
        let start = decoder.position();
        let value = C::read(decoder)?;
        require_size(decoder, start, value.as_atom(), MIN, MAX).map(|()| value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill(decoder: &mut Decoder<'de>, place: &mut C::Value) -> ReadResult<()> {
        let start = decoder.position();
        C::fill(decoder, place)?;
        require_size(decoder, start, place.as_atom(), MIN, MAX)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn require_size(decoder: &mut Decoder<'_>, start: usize, string: Atom<'_>, min: u64, max: u64) -> ReadResult<()> {
    WrongSize::of(string, min, max).map_or(Ok(()), |wrong| Err(decoder.violates(start, &wrong)))
}

impl<C: Write<Value: AsAtom>, const MIN: u64, const MAX: u64> Write for Size<C, MIN, MAX> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<S: Sink>(value: &C::Value, sink: S) -> Written<S> {
        S::check(|| match WrongSize::of(value.as_atom(), MIN, MAX) {
            None => Ok(()),
            Some(wrong) => Err(violation(value.as_atom(), &wrong)),
        })?;
        C::write(value, sink)
    }
}

#[cold]
fn violation(item: Atom<'_>, predicate: &dyn core::fmt::Display) -> Error {
    Error::new(ErrorKind::Constraint, format_args!("{} {predicate}", brief(item)))
}

/// A condition on a scalar.
pub trait Check {
    /// What is true of an item that fails, such as `is outside 0.0..1.0`.
    const COMPLAINT: &'static str;
    fn holds(item: Atom<'_>) -> bool;
}

/// The scalars of `C` for which `K` holds.
pub struct Checked<C, K>(PhantomData<(C, K)>);

impl<C: Part, K> Part for Checked<C, K> {
    type Value = C::Value;
}

impl<'de, C: Read<'de, Value: AsAtom>, K: Check> Read<'de> for Checked<C, K> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<C::Value> {
        let start = decoder.position();
        let value = C::read(decoder)?;
        match K::holds(decoder.format().sees(value.as_atom())) {
            true => Ok(value),
            false => Err(decoder.violates(start, &K::COMPLAINT)),
        }
    }
}

impl<C: Write<Value: AsAtom>, K: Check> Write for Checked<C, K> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<S: Sink>(value: &C::Value, sink: S) -> Written<S> {
        let format = sink.format();
        let written = C::write(value, sink)?;
        S::check(|| match K::holds(format.sees(value.as_atom())) {
            true => Ok(()),
            false => Err(violation(value.as_atom(), &K::COMPLAINT)),
        })?;
        Ok(written)
    }
}

/// Names a probe, for its outcomes to be remembered by.
#[inline]
pub fn trial_key_of<P: Probe>() -> TrialKey {
    let probe: fn(&mut Decoder<'_>) -> ReadResult<()> = P::probe;
    TrialKey(probe as usize, crate::decode::Purpose::Item)
}

/// The items of `C` that also pass `P`.
pub struct And<C, P>(PhantomData<(C, P)>);

impl<C: Part, P> Part for And<C, P> {
    type Value = C::Value;
}

impl<'de, C: Read<'de> + Write, P: Probe> Read<'de> for And<C, P> {
    const BLANK: Option<fn() -> C::Value> = C::BLANK;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<C::Value> {
        let start = Self::probe_before(decoder)?;
        let value = C::read(decoder)?;
        start.map_or(Ok(()), |start| Self::probe_after(decoder, start, &value)).map(|()| value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill(decoder: &mut Decoder<'de>, place: &mut C::Value) -> ReadResult<()> {
        let start = Self::probe_before(decoder)?;
        C::fill(decoder, place)?;
        start.map_or(Ok(()), |start| Self::probe_after(decoder, start, place))
    }
}

impl<C: Write, P: Probe> And<C, P> {
    /// Gives where the item starts, if the probe has to wait until that has been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn probe_before(decoder: &mut Decoder<'_>) -> ReadResult<Option<Mark>> {
        if P::IS_GUARD {
            return decoder.probe(trial_key_of::<P>(), P::probe).map(|()| None);
        }
        Ok((!P::plainly_passes(decoder)).then(|| decoder.mark()))
    }

    #[inline(never)]
    fn probe_after(decoder: &mut Decoder<'_>, start: Mark, value: &C::Value) -> ReadResult<()> {
        if !decoder.is_extended_json() {
            return decoder.probe_again(start, trial_key_of::<P>(), P::probe);
        }
        // The condition is about the item that the JSON stands for.
        read_back::<C>(value, Format::Cbor, decoder.depth_left(), P::probe).map_err(|error| {
            decoder.adopt(start.position, error);
            Miss
        })
    }
}

impl<C: Write, P: Probe> Write for And<C, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<S: Sink>(value: &C::Value, sink: S) -> Written<S> {
        sink.probed::<C, P>(value)
    }
}

/// `C`, for a type whose parts can each be valid while the whole is not. `R` checks the whole.
pub struct ReadBack<C, R = C>(PhantomData<(C, R)>);

impl<C: Part, R> Part for ReadBack<C, R> {
    type Value = C::Value;
}

impl<'de, C: Read<'de>, R> Read<'de> for ReadBack<C, R> {
    const BLANK: Option<fn() -> C::Value> = C::BLANK;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill(decoder: &mut Decoder<'de>, place: &mut C::Value) -> ReadResult<()> {
        C::fill(decoder, place)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<C::Value> {
        C::read(decoder)
    }
}

impl<C: Write, R: for<'de> Read<'de>> Write for ReadBack<C, R> {
    fn write<S: Sink>(value: &C::Value, sink: S) -> Written<S> {
        And::<C, Is<R>>::write(value, sink)
    }
}

/// The items that `P` takes. It stands in for a codec that borrows, and so cannot read from every input.
pub struct Via<P>(PhantomData<P>);

impl<P> Part for Via<P> {
    type Value = ();
}

impl<'de, P: Probe> Read<'de> for Via<P> {
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<()> {
        P::probe(decoder)
    }
}

/// Passes the items that one of the probes does.
pub fn any_of(decoder: &mut Decoder<'_>, probes: &[fn(&mut Decoder<'_>) -> ReadResult<()>]) -> ReadResult<()> {
    probes.iter().find_map(|&probe| decoder.attempt(probe)).ok_or(Miss)
}

/// Passes the scalars for which `K` holds.
pub struct Satisfies<K>(PhantomData<K>);

impl<K: Check> Probe for Satisfies<K> {
    fn probe(decoder: &mut Decoder<'_>) -> ReadResult<()> {
        atom_satisfies(decoder, K::COMPLAINT, K::holds)
    }
}

/// Passes the items of a major type; if they are arrays or maps, those with `MIN..=MAX` entries.
pub struct Major<const MAJOR: u8, const MIN: u64, const MAX: u64>;

impl<const MAJOR: u8, const MIN: u64, const MAX: u64> Probe for Major<MAJOR, MIN, MAX> {
    const COUNTS_ENTRIES: bool = matches!(MAJOR, ARRAY | MAP);

    fn probe(decoder: &mut Decoder<'_>) -> ReadResult<()> {
        has_major(decoder, MAJOR, MIN, MAX)
    }

    #[inline]
    fn plainly_passes(decoder: &Decoder<'_>) -> bool {
        Self::COUNTS_ENTRIES
            && match decoder.next_byte().map(|initial| initial.wrapping_sub(MAJOR << 5)) {
                Some(count) => count < 24 && (MIN..=MAX).contains(&count.into()),
                None => MIN <= 1 && MAX == u64::MAX && decoder.starts_non_empty_in_text(MAJOR),
            }
    }

    #[inline]
    fn passes_by_head(bytes: &[u8]) -> bool {
        match bytes.first().map(|initial| initial ^ (MAJOR << 5)) {
            Some(count @ ..24) => (MIN..=MAX).contains(&count.into()),
            Some(24..28) => Self::probe(&mut Decoder::new(bytes, Format::Cbor, 0)).is_ok(),
            _ => false,
        }
    }
}

/// `P`, for what the option `open` adds. A value that is written has to be unknown too.
pub struct Guard<P>(PhantomData<P>);

impl<P: Probe> Probe for Guard<P> {
    const IS_GUARD: bool = true;

    fn probe(decoder: &mut Decoder<'_>) -> ReadResult<()> {
        let start = decoder.position();
        P::probe(decoder).map_err(|Miss| decoder.known_after_all(start))
    }
}

/// `P`, which keeps a `.default` value off the wire, but not out of [`default_value`].
pub struct UnlessDefault<P>(PhantomData<P>);

impl<P: Probe> Probe for UnlessDefault<P> {
    fn probe(decoder: &mut Decoder<'_>) -> ReadResult<()> {
        if decoder.reading_default { Ok(()) } else { P::probe(decoder) }
    }
}

/// Builds a `.default` value from its encoding.
///
/// # Panics
/// If the value does not match `C`; the compiler emits no call for such a default.
pub fn default_value<C: Read<'static>>(encoded: &'static [u8], format: Format) -> C::Value {
    let read = |decoder: &mut Decoder<'static>| -> Result<C::Value, Miss> {
        decoder.reading_default = true;
        C::read(decoder)
    };
    decode_all(encoded, format, Limits::new(), read).expect("the compiler checked this default")
}
