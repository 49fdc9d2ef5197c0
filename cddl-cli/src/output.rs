//! Writes items to standard output, so that they can be read again as a sequence.

use std::fmt::{self, Display};
use std::io::{BufWriter, StdoutLock, Write, stderr, stdout};

use cddl_core::{Rule, convert, notation};
use cddl_runtime::Error;
use cddl_runtime::rt::Encoding;

use crate::arguments::{Output, OutputFormat};
use crate::json_layout::Indented;
use crate::outcome::{Failure, Outcome, wrong};

pub struct Writer {
    out: BufWriter<StdoutLock<'static>>,
    style: Output,
    /// Each item is an array, whose elements are to be written as a sequence.
    is_sequence: bool,
    /// No text has been written yet.
    is_first: bool,
}

impl Writer {
    pub fn new(style: Output, is_sequence: bool) -> Self {
        Self { out: BufWriter::with_capacity(1 << 16, stdout().lock()), style, is_sequence, is_first: true }
    }

    /// Writes an item, or nothing if it has to be refused. With a rule, diagnostic notation is annotated, and JSON
    /// is spelled as the rule has it.
    pub fn item(&mut self, cbor: &[u8], rule: Option<Rule<'_>>, refuse: impl Fn(Error) -> Failure) -> Outcome {
        if self.is_sequence { self.elements(cbor, rule, &refuse) } else { self.single(cbor, rule, &refuse) }
    }

    fn elements(&mut self, array: &[u8], rule: Option<Rule<'_>>, refuse: &dyn Fn(Error) -> Failure) -> Outcome {
        let (bytes, ends) = match self.style.to {
            OutputFormat::Json => convert::cbor_to_json(array, rule)
                .and_then(|text| convert::json_to_cbor(&text, None))
                .and_then(|respelled| convert::elements(&respelled)),
            OutputFormat::Edn | OutputFormat::Cbor | OutputFormat::Hex => convert::elements(array),
        }
        .map_err(refuse)?;
        match (self.style.to, self.style.pretty) {
            (OutputFormat::Edn, _) => self.text("\n\n", notation::display_elements(array, rule).map_err(refuse)?),
            (OutputFormat::Hex, false) => self.text("\n", Hex(&bytes)),
            _ => {
                let starts = std::iter::once(&0).chain(&ends);
                starts.zip(&ends).try_for_each(|(&start, &end)| self.single(&bytes[start..end], None, refuse))
            }
        }
    }

    fn single(&mut self, cbor: &[u8], rule: Option<Rule<'_>>, refuse: &dyn Fn(Error) -> Failure) -> Outcome {
        match (self.style.to, self.style.pretty) {
            (OutputFormat::Edn, _) => self.text(",\n", notation::display(cbor, rule).map_err(refuse)?),
            (OutputFormat::Hex, true) => self.text("\n", notation::display_commented_hex(cbor).map_err(refuse)?),
            (OutputFormat::Hex, false) => {
                convert::check_cbor(cbor).map_err(refuse)?;
                self.text("\n", Hex(cbor))
            }
            (OutputFormat::Json, true) => {
                self.text("\n", Indented(&convert::cbor_to_json(cbor, rule).map_err(refuse)?))
            }
            (OutputFormat::Json, false) => self.text("\n", convert::cbor_to_json(cbor, rule).map_err(refuse)?),
            (OutputFormat::Cbor, _) => {
                convert::check_cbor(cbor).map_err(refuse)?;
                Ok(self.out.write_all(cbor)?)
            }
        }
    }

    /// Writes an item with a remark on it. That is a comment in diagnostic notation, and otherwise goes to standard
    /// error, so that the output is only data.
    pub fn item_with_remark(&mut self, cbor: &[u8], remark: &str) -> Outcome {
        let remark = remark.replace(char::is_control, " ");
        if self.style.to == OutputFormat::Edn && self.is_sequence {
            let elements = notation::display_elements(cbor, None).map_err(wrong)?;
            return self.text("\n\n", format_args!("# {remark}\n{elements}"));
        }
        if self.style.to == OutputFormat::Edn {
            return self.text(",\n", format_args!("# {remark}\n{}", notation::display(cbor, None).map_err(wrong)?));
        }
        self.item(cbor, None, wrong)?;
        Ok(writeln!(stderr(), "{remark}")?)
    }

    fn text(&mut self, separator: &str, item: impl Display) -> Outcome {
        let separator = if std::mem::take(&mut self.is_first) { "" } else { separator };
        Ok(write!(self.out, "{separator}{item}")?)
    }

    /// Ends the output even if the work has failed, so that what was written is whole.
    pub fn finish(mut self, work: Outcome) -> Outcome {
        let end: &[u8] = if self.is_first { b"" } else { b"\n" };
        let ended = self.out.write_all(end).and_then(|()| self.out.flush());
        work.and_then(|()| Ok(ended?))
    }
}

struct Hex<'a>(&'a [u8]);

impl Display for Hex<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chunks(1 << 12).try_for_each(|chunk| out.write_str(&Encoding::Hex.encode(chunk)))
    }
}
