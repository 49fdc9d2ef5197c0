//! Reading an input that is one item, and reading it again if it is refused.

#[cfg(feature = "json")]
use super::json::TextEnd;
use super::trace::Trace;
use super::{Decoder, Miss, ReadResult, discard};
use crate::data::Format;
use crate::data::blank::reset;
use crate::{Error, Limits};

/// Reads the one item that fills `input`.
#[inline]
pub fn decode_all<'de, T>(
    input: &'de [u8],
    format: Format,
    limits: Limits,
    mut read: impl FnMut(&mut Decoder<'de>) -> ReadResult<T>,
) -> Result<T, Error> {
    decode_with(input, format, limits, &mut read)
}

/// As [`decode_all`], for a caller that has another use for `read`.
#[inline]
pub(crate) fn decode_with<'de, T>(
    input: &'de [u8],
    format: Format,
    limits: Limits,
    read: &mut impl FnMut(&mut Decoder<'de>) -> ReadResult<T>,
) -> Result<T, Error> {
    limits.check_size(input.len())?;
    read_whole(&mut Decoder::with_limits(input, format, limits), read)
}

/// Reads the one value that fills a JSON text. If it cannot, it does not find out why, and gives what
/// `otherwise` does.
#[cfg(feature = "json")]
#[inline(never)]
pub(crate) fn decode_text<T, R: FnMut(&mut Decoder<'_>) -> ReadResult<T>>(
    text: &str,
    limits: Limits,
    read: &mut R,
    otherwise: impl FnOnce(&mut R) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut text_end = TextEnd::NONE;
    let mut decoder = Decoder::of_text(text, &mut text_end, limits);
    if let Ok(value) = read(&mut decoder) {
        if decoder.is_done() {
            return Ok(value);
        }
        discard(Some(value));
    }
    otherwise(read)
}

/// One call of `read` serves every run, so that the value is built in the place of the result.
#[inline(never)]
fn read_whole<'de, T>(
    decoder: &mut Decoder<'de>,
    read: &mut impl FnMut(&mut Decoder<'de>) -> ReadResult<T>,
) -> Result<T, Error> {
    if let Ok(value) = read(decoder) {
        if decoder.is_done() {
            return Ok(value);
        }
        discard(Some(value));
    }
    decoder.start_again()?;
    read_whole(decoder, read)
}

/// As [`decode_all`], over a value that `blank` has made.
#[inline]
pub(crate) fn fill_all<'de, T>(
    input: &'de [u8],
    limits: Limits,
    place: &mut T,
    blank: fn() -> T,
    fill: impl Fn(&mut Decoder<'de>, &mut T) -> ReadResult<()>,
) -> Result<(), Error> {
    limits.check_size(input.len())?;
    fill_whole(input, (limits.depth, limits.memory), place, blank, fill)
}

/// Two limits travel in registers, whereas all three would be written to memory and copied.
#[inline(never)]
fn fill_whole<'de, T>(
    input: &'de [u8],
    (depth, memory): (usize, usize),
    place: &mut T,
    blank: fn() -> T,
    fill: impl Fn(&mut Decoder<'de>, &mut T) -> ReadResult<()>,
) -> Result<(), Error> {
    let mut decoder = Decoder::with_limits(input, Format::Cbor, Limits::new().depth(depth).memory(memory));
    while !(fill(&mut decoder, place).is_ok() && decoder.is_done()) {
        reset(place, blank);
        decoder.start_again()?;
    }
    Ok(())
}

/// Reads the one value that fills a JSON text over a blank, and gives whether it could.
#[cfg(feature = "json")]
#[inline(never)]
pub(crate) fn fill_from_text<T>(
    text: &str,
    limits: Limits,
    place: &mut T,
    fill: impl Fn(&mut Decoder<'_>, &mut T) -> ReadResult<()>,
) -> bool {
    let mut text_end = TextEnd::NONE;
    let mut decoder = Decoder::of_text(text, &mut text_end, limits);
    fill(&mut decoder, place).is_ok() && decoder.is_done()
}

/// As [`decode_all`], with a trace from the start and by plan where there is one, which switches the shortcuts off.
pub(crate) fn decode_slowly<'de, T>(
    input: &'de [u8],
    mut read: impl FnMut(&mut Decoder<'de>) -> ReadResult<T>,
) -> Result<T, Error> {
    let mut decoder = Decoder::new(input, Format::Cbor, Limits::new().depth);
    decoder.trace = Trace::new().boxed();
    decoder.memo.wants_plans = true;
    read_whole(&mut decoder, &mut read)
}

/// Whether `read` accepts the one item that fills `input`, without finding out why not.
pub fn matches_all<'de>(
    input: &'de [u8],
    format: Format,
    read: impl FnOnce(&mut Decoder<'de>) -> ReadResult<()>,
) -> bool {
    let mut decoder = Decoder::new(input, format, Limits::new().depth);
    read(&mut decoder).is_ok() && decoder.is_done()
}

/// The length of the item that `input` starts with. Only its framing is sure to be right.
pub(crate) fn item_length(input: &[u8]) -> Result<usize, Error> {
    let mut decoder = Decoder::new(input, Format::Cbor, Limits::new().depth);
    match decoder.skip() {
        Ok(()) => Ok(decoder.position),
        Err(Miss) => Err(decoder.conclude(0, decoder.depth_limit)),
    }
}

impl Decoder<'_> {
    #[inline]
    fn is_done(&self) -> bool {
        self.at_end() && self.memo.exceeded().is_none() && self.trace.as_ref().is_none_or(|trace| !trace.is_refused)
    }

    /// Rewinds after a refusal, to find out why. Gives the reason once that is done.
    #[cold]
    fn start_again(&mut self) -> Result<(), Error> {
        let next_trace = match &*self.trace {
            None => Some(Trace::of_refusal(self.memo.exceeded())),
            Some(trace) => trace.with_its_failure_worded(),
        };
        let Some(trace) = next_trace else { return Err(self.conclude(0, self.depth_limit)) };
        let (stack_start, wants_plans) = (self.stack_start, self.memo.wants_plans);
        *self = self.reader_at(0, self.depth_limit);
        self.stack_start = stack_start;
        self.memo.wants_plans = wants_plans;
        self.trace = trace.boxed();
        Ok(())
    }
}
