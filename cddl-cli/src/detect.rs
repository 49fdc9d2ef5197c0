//! Tells the format of data from its name or its content.

use std::borrow::Cow;
use std::path::Path;

use cddl_core::generate::decode_text;
use cddl_core::{ErrorKind, Limits, Value, convert, notation};
use cddl_runtime::SequenceReader;
use cddl_runtime::rt::json_to_cbor;

use crate::arguments::InputFormat;

impl InputFormat {
    /// What a message calls it, and the value of `--from` for it.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Cbor => ("binary CBOR", "cbor"),
            Self::Cborseq => ("a sequence of CBOR items", "cborseq"),
            Self::Json => ("JSON", "json"),
            Self::Jsonl => ("lines of JSON", "jsonl"),
            Self::Edn => ("diagnostic notation", "edn"),
            Self::Hex => ("hex text", "hex"),
        }
    }

    fn is_binary(self) -> bool {
        matches!(self, Self::Cbor | Self::Cborseq)
    }
}

pub fn by_extension(path: &Path) -> Option<InputFormat> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "ndjson" => Some(InputFormat::Jsonl),
        extension => clap::ValueEnum::from_str(extension, false).ok(),
    }
}

/// The formats that the bytes are valid in, the likeliest first. Those that would give the same items are left out.
fn valid_formats(bytes: &[u8]) -> Vec<InputFormat> {
    let is_item = |bytes: &[u8]| convert::check_cbor(bytes).is_ok();
    let Some(text) = as_text(bytes) else {
        // Much text is a sequence of items too, so only other bytes are taken for one.
        return match is_item(bytes) {
            true => vec![InputFormat::Cbor],
            false => Vec::from_iter(is_sequence(bytes).then_some(InputFormat::Cborseq)),
        };
    };
    let hex = notation::parse_hex(&text).is_ok_and(|bytes| is_item(&bytes)).then_some(InputFormat::Hex);
    let spelled = [InputFormat::Json, InputFormat::Jsonl, InputFormat::Edn];
    let spelled = spelled.into_iter().find(|&format| is_valid_text(&text, format));
    hex.into_iter().chain(spelled).chain(is_item(bytes).then_some(InputFormat::Cbor)).collect()
}

/// The format that the bytes are in, with another that they could be in. If they are valid in none, it is the one that
/// they look meant for, whose reader can then say what is wrong.
pub fn by_content(bytes: &[u8]) -> Option<(InputFormat, Option<InputFormat>)> {
    if let [likeliest, others @ ..] = valid_formats(bytes).as_slice() {
        return Some((*likeliest, others.first().copied()));
    }
    // Text in a legacy code page goes to a reader of text, which says so.
    let text = as_text(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes));
    if text.is_empty() || has_control_characters(&text) {
        return Some((InputFormat::Cbor, None));
    }
    let format = match text.trim_start().as_bytes() {
        [b'{' | b'[' | b'"', ..] if is_start_of_json(&text) => InputFormat::Json,
        [b'{' | b'[' | b'"' | b'/' | b'#' | b'<', ..] => InputFormat::Edn,
        [_, ..] if text.chars().all(|c| c.is_ascii_hexdigit() || c.is_whitespace()) => InputFormat::Hex,
        _ if text.contains(char::REPLACEMENT_CHARACTER) => InputFormat::Cbor,
        _ => return None,
    };
    Some((format, None))
}

/// The format that a file seems to be in, if that is not the one it was read in. `start` may be all of it.
pub fn other_format(read_as: InputFormat, start: &[u8], is_whole: bool) -> Option<InputFormat> {
    if read_as.is_binary() {
        return by_content(start).map(|(format, _)| format).filter(|format| !format.is_binary());
    }
    let is_in_doubt = is_whole && !as_text(start).is_some_and(|text| is_valid_text(&text, read_as));
    is_in_doubt.then(|| valid_formats(start).first().copied()).flatten().filter(|&format| format != read_as)
}

/// The text in the bytes, unless they have what only binary data has. The last character may be cut short.
fn as_text(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let text: Cow<'_, str> = match str::from_utf8(bytes) {
        Ok(text) => text.trim_start_matches('\u{feff}').into(),
        Err(error) if error.error_len().is_none() && error.valid_up_to() > 1 << 10 => {
            str::from_utf8(&bytes[..error.valid_up_to()]).ok()?.into()
        }
        Err(_) if matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) => decode_text("", bytes).ok()?.into(),
        Err(_) => return None,
    };
    (!text.is_empty() && !has_control_characters(&text)).then_some(text)
}

fn has_control_characters(text: &str) -> bool {
    text.bytes().any(|byte| byte < b' ' && !byte.is_ascii_whitespace())
}

fn is_valid_text(text: &str, format: InputFormat) -> bool {
    let is_json = |text: &str| json_to_cbor(text.as_bytes(), Limits::new()).is_ok();
    match format {
        InputFormat::Cbor | InputFormat::Cborseq => false,
        InputFormat::Json => is_json(text),
        InputFormat::Jsonl => {
            !text.trim().is_empty() && text.lines().all(|line| line.trim().is_empty() || is_json(line))
        }
        InputFormat::Hex => notation::parse_hex(text).is_ok(),
        // Digits with spaces between them are a sequence of numbers too, but are far more often a dump of bytes.
        InputFormat::Edn if text.chars().all(|c| c.is_ascii_hexdigit() || c.is_whitespace()) && !is_json(text) => false,
        InputFormat::Edn => {
            notation::items(text, None, &|_| Ok(Value::Text(String::new()))).is_ok_and(|items| !items.ends.is_empty())
        }
    }
}

/// Whether the text is JSON as far as it goes.
fn is_start_of_json(text: &str) -> bool {
    json_to_cbor(text.as_bytes(), Limits::new()).is_err_and(|error| error.kind() == ErrorKind::Truncated)
}

fn is_sequence(bytes: &[u8]) -> bool {
    let mut sequence = SequenceReader::new(bytes);
    !bytes.is_empty()
        && std::iter::from_fn(|| sequence.next_frame().map(|frame| frame.is_ok())).all(|is_whole| is_whole)
}
