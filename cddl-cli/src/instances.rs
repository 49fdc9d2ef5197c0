//! `cddl generate` and `cddl convert`, which both write items.

use std::path::Path;

use cddl_core::convert::{self, extended};
use cddl_core::{Error, NearMiss, Sampler, Value};
use cddl_runtime::Encode;

use crate::arguments::{JsonFlags, Output, OutputFormat, Wanted};
use crate::data::{Content, Reader};
use crate::outcome::{Outcome, unusable, wrong};
use crate::output::Writer;
use crate::target::Target;
use crate::validate;

/// How many samples are made in search of one that can be written.
const MOST_TRIES: usize = 200;

pub fn generate(target: Target<'_>, wanted: Wanted, output: Output) -> Outcome {
    let is_json = output.to == OutputFormat::Json;
    // Extended JSON is made from a sample of CBOR.
    let target = Target { is_extended_json: target.is_extended_json && is_json, ..target };
    let seed = wanted.seed.unwrap_or_else(|| fastrand::u64(..));
    let mut sampler = target.rule.sampler(seed).json(is_json && !target.is_extended_json);
    let mut writer = Writer::new(output, target.is_sequence);
    let work = (1..=wanted.count).try_for_each(|number| {
        if wanted.invalid {
            let (item, remark) = near_miss(&mut sampler, target, wanted.minimal)?;
            return writer.item_with_remark(&item, &format!("item {number}: {remark}"));
        }
        // A sample for JSON is already spelled as JSON.
        writer.item(&sample(&mut sampler, target, wanted.minimal)?, (!is_json).then_some(target.rule), wrong)
    });
    writer.finish(work)
}

fn sample(sampler: &mut Sampler<'_>, target: Target<'_>, is_minimal: bool) -> Outcome<Vec<u8>> {
    let mut tries_left = if is_minimal { 1 } else { MOST_TRIES };
    loop {
        tries_left -= 1;
        // The smallest instance is the least likely to hold what JSON lacks, such as a NaN.
        let item = if tries_left == 0 { sampler.minimal() } else { sampler.sample() };
        let item = item.map_err(wrong)?.to_cbor().map_err(wrong)?;
        if !target.is_extended_json {
            return Ok(item);
        }
        match extended::to_json(&item, Some(target.rule)).and_then(|text| convert::json_to_cbor(&text, None)) {
            Err(_) if tries_left > 0 => {}
            json => return json.map_err(wrong),
        }
    }
}

/// A near miss, and what it breaks.
fn near_miss(sampler: &mut Sampler<'_>, target: Target<'_>, is_minimal: bool) -> Outcome<(Vec<u8>, String)> {
    for _ in 0..MOST_TRIES {
        let NearMiss { item, change, error } = sampler.near_miss(is_minimal).map_err(wrong)?;
        // No sequence stands for an item that has taken the place of the whole array.
        if target.is_sequence && !matches!(item, Value::Array(_)) {
            continue;
        }
        let item = item.to_cbor().map_err(wrong)?;
        if !target.is_extended_json {
            return Ok((item, format!("{error} ({change})")));
        }
        // Some changes, such as another tag, do not show in JSON.
        let Ok(text) = extended::to_json(&item, None) else { continue };
        if let Err(error) = target.check_json(&text) {
            return Ok((convert::json_to_cbor(&text, None).map_err(wrong)?, format!("{} ({change})", error.at(None))));
        }
    }
    Err(wrong(format_args!("found nothing that fails to match `{}` and can be written", target.rule.name())))
}

pub fn convert(
    file: &Path,
    reader: Reader<'_>,
    output: Output,
    json: JsonFlags,
    target: Option<Target<'_>>,
) -> Outcome {
    let rule = target.map(|target| target.rule);
    let is_sequence = target.is_some_and(|target| target.is_sequence);
    let is_to_json = output.to == OutputFormat::Json;
    let mut writer = Writer::new(output, is_sequence);
    let work = reader.each_item(file, is_sequence, |item| {
        target.map_or(Ok(()), |target| validate::check(target, &item))?;
        let refuse = |error| item.refuse(&error, "");
        match (&item.content, json.extended_json) {
            (Content::Cbor(cbor), true) if is_to_json => {
                writer.item(&as_extended_json(cbor, target).map_err(refuse)?, None, refuse)
            }
            (Content::Cbor(cbor), _) => writer.item(cbor, rule, refuse),
            // From JSON to JSON, nothing needs another spelling.
            (Content::Json(text), _) if is_to_json => {
                writer.item(&convert::json_to_cbor(text, None).map_err(refuse)?, None, refuse)
            }
            (Content::Json(text), false) => {
                writer.item(&convert::json_to_cbor(text, rule).map_err(refuse)?, rule, refuse)
            }
            (Content::Json(text), true) => {
                let needed =
                    rule.ok_or_else(|| unusable("only a schema says what extended JSON stands for, so give --schema"))?;
                writer.item(&extended::to_cbor(text, needed).map_err(refuse)?, rule, refuse)
            }
        }
    });
    writer.finish(work)
}

/// The item with only what plain JSON has. With a schema, it is refused unless it can be had back.
fn as_extended_json(cbor: &[u8], target: Option<Target<'_>>) -> Result<Vec<u8>, Error> {
    let rule = target.map(|target| target.rule);
    let text = extended::to_json(cbor, rule)?;
    rule.map_or(Ok(()), |rule| extended::check_read_back(cbor, &text, rule))?;
    convert::json_to_cbor(&text, None)
}
