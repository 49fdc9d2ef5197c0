//! Runs the cases, and the rows of the manual's tables.

use cddl_core::{Loader, Schema};
use cddl_runtime::Encode;

pub use crate::agreement::Generated;
use crate::agreement::{cbor_verdict, json_verdict};

/// Bytes from hexadecimal digits and spaces.
pub fn hex(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

/// Bytes from diagnostic notation, or from `hex:` and digits.
pub fn cbor(text: &str) -> Vec<u8> {
    text.strip_prefix("hex:").map_or_else(|| cbor_edn::StandaloneItem::parse(text).unwrap().to_cbor().unwrap(), hex)
}

/// A schema with instances of its rule `start`.
#[allow(missing_docs)]
pub struct Case<'a> {
    pub schema: &'a str,
    pub strict: bool,
    pub valid: &'a [&'a str],
    pub invalid: &'a [&'a str],
    pub valid_json: &'a [&'a str],
    pub invalid_json: &'a [&'a str],
}

impl Case<'_> {
    /// Asserts each verdict, and that samples of the rule are valid too.
    pub fn check<T: Generated>(&self, edition: u32) {
        let schema = Loader::new().text("case", self.schema).strict(self.strict).edition(edition).load().unwrap();
        let rule = schema.rule("start").unwrap();
        for (texts, verdict) in [(self.valid, true), (self.invalid, false)] {
            for text in texts {
                assert_eq!(cbor_verdict::<T>(rule, &cbor(text)), Ok(verdict), "{text}");
            }
        }
        for (texts, verdict) in [(self.valid_json, true), (self.invalid_json, false)] {
            for text in texts {
                assert_eq!(json_verdict::<T>(rule, text), Ok(verdict), "{text}");
            }
        }
        let mut sampler = rule.sampler(1);
        for _ in 0..if self.valid.is_empty() { 0 } else { 10 } {
            let sample = sampler.sample().unwrap();
            assert_eq!(cbor_verdict::<T>(rule, &sample.to_cbor().unwrap()), Ok(true), "{sample}");
        }
    }
}

/// Asserts that a schema gets an error, and that the error says where.
pub fn assert_refused(schema: &str) {
    let report = Schema::parse(schema).unwrap_err().to_string();
    assert!(report.contains("--> schema:") || report.contains("no rules"), "{report}");
}

/// Reads `[example, true]`, and asserts that the example is written as `bytes`.
pub fn manual_row<T: Generated>(example: &str, bytes: &str) -> T {
    let row = T::from_cbor(&cbor(&format!("[{example}, true]"))).unwrap();
    assert_eq!(row.to_cbor().unwrap(), hex(&format!("82 {bytes} f5")));
    row
}
