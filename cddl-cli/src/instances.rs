//! `cddl generate` and `cddl convert`, which both write items.

use std::io::{BufWriter, StdoutLock, Write, stdout};
use std::path::Path;

use cddl_core::{Rule, Schema, notation};
use cddl_runtime::{Bytes, Decode, Encode, Error, Value};

use crate::arguments::{InputFormat, Output, OutputFormat};
use crate::data::{Content, Source};
use crate::outcome::{Outcome, wrong};
use crate::validate;

/// Writes items so that they can be read again as a sequence.
struct Writer {
    out: BufWriter<StdoutLock<'static>>,
    format: OutputFormat,
    is_first: bool,
}

impl Writer {
    fn new(format: OutputFormat) -> Self {
        Self { out: BufWriter::new(stdout().lock()), format, is_first: true }
    }

    fn item(&mut self, content: &[u8]) -> Outcome {
        let separator: &[u8] = match self.format {
            _ if std::mem::take(&mut self.is_first) => b"",
            OutputFormat::Cbor => b"",
            OutputFormat::Edn => b",\n",
            OutputFormat::Json | OutputFormat::Hex => b"\n",
        };
        Ok(self.out.write_all(separator).and_then(|()| self.out.write_all(content))?)
    }

    /// Ends the output even if the work has failed, so that what was written is whole.
    fn finish(mut self, work: Outcome) -> Outcome {
        let end: &[u8] = if self.is_first || self.format == OutputFormat::Cbor { b"" } else { b"\n" };
        let ended = self.out.write_all(end).and_then(|()| self.out.flush());
        work.and_then(|()| Ok(ended?))
    }
}

/// With a rule, diagnostic notation is annotated.
fn render(cbor: &[u8], output: Output, rule: Option<Rule<'_>>) -> Result<Vec<u8>, Error> {
    let text = match (output.to, rule) {
        (OutputFormat::Edn, Some(rule)) => notation::annotated(rule, cbor),
        (OutputFormat::Edn, None) => notation::from_cbor(cbor),
        (OutputFormat::Hex, _) if output.pretty => notation::commented_hex(cbor),
        (OutputFormat::Hex, _) => Value::from_cbor(cbor).map(|_| Bytes::from(cbor).to_string()),
        (OutputFormat::Cbor, _) => return Value::from_cbor(cbor).map(|_| cbor.into()),
        (OutputFormat::Json, _) => Value::from_cbor(cbor).and_then(|item| {
            let compact = item.to_json()?;
            if output.pretty { serde_json::to_string_pretty(&item).map_err(Error::custom) } else { Ok(compact) }
        }),
    };
    text.map(String::into_bytes)
}

pub fn generate(rule: Rule<'_>, count: u64, seed: Option<u64>, output: Output) -> Outcome {
    let mut sampler = rule.sampler(seed.unwrap_or_else(|| fastrand::u64(..))).json(output.to == OutputFormat::Json);
    let mut writer = Writer::new(output.to);
    let work = (0..count).try_for_each(|_| {
        let cbor = sampler.sample().map_err(wrong)?.to_cbor().map_err(wrong)?;
        writer.item(&render(&cbor, output, Some(rule)).map_err(wrong)?)
    });
    writer.finish(work)
}

pub fn convert(
    file: &Path,
    format: Option<InputFormat>,
    output: Output,
    typed: Option<(&Schema, Rule<'_>)>,
) -> Outcome {
    let mut writer = Writer::new(output.to);
    let work = Source::each_item(file, format, |item| {
        typed.map_or(Ok(()), |(schema, rule)| validate::check(schema, rule, &item))?;
        let rule = typed.map(|(_, rule)| rule);
        let rendered = match item.content {
            Content::Cbor(cbor) => render(cbor, output, rule),
            // `3` matches `float` in JSON only, so the CBOR may have to go without names.
            Content::Json(text) => Value::from_json(text)
                .and_then(|value| value.to_cbor())
                .and_then(|cbor| render(&cbor, output, rule.filter(|rule| rule.check_cbor(&cbor).is_ok()))),
        };
        writer.item(&rendered.map_err(|error| item.refuse(&error, ""))?)
    });
    writer.finish(work)
}
