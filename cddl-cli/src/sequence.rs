//! Gathers the items of a file into one array, which is how a group is matched against them (RFC 8742 section 4.1).

use cddl_core::convert::json_to_cbor;
use cddl_core::{Error, convert};

/// An array of indefinite length starts and ends with one byte, as one in JSON does.
const OPEN: u8 = 0x9f;
const BREAK: u8 = 0xff;

/// The array so far. A file has items of only one of the two kinds.
pub struct Gathered {
    cbor: Vec<u8>,
    json: String,
    /// The line that `json` ends in.
    line: usize,
}

pub enum Array {
    Cbor(Vec<u8>),
    Json(String),
}

impl Gathered {
    pub fn new() -> Self {
        Self { cbor: vec![OPEN], json: String::new(), line: 1 }
    }

    /// Each item is checked alone, so that none can close the array or pass for two.
    pub fn push_cbor(&mut self, item: &[u8]) -> Result<(), Error> {
        convert::check_cbor(item).map(|()| self.cbor.extend_from_slice(item))
    }

    /// The text keeps its line, for the sake of errors.
    pub fn push_json(&mut self, text: &str, line: usize) -> Result<(), Error> {
        json_to_cbor(text, None)?;
        self.json.push(if self.json.is_empty() { '[' } else { ',' });
        self.json.extend(std::iter::repeat_n('\n', line.saturating_sub(self.line)));
        self.json.push_str(text);
        self.line = line;
        Ok(())
    }

    pub fn finish(mut self) -> Array {
        if self.json.is_empty() {
            self.cbor.push(BREAK);
            return Array::Cbor(self.cbor);
        }
        Array::Json(self.json + "]")
    }
}
