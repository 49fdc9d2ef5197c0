//! `cddl generate` and `cddl convert`, which both write items.

use std::path::Path;

use cddl_core::convert::json_to_cbor;
use cddl_core::{NearMiss, Rule, Schema};
use cddl_runtime::Encode;

use crate::arguments::{InputFormat, Output, OutputFormat, Wanted};
use crate::data::{Content, Source};
use crate::outcome::{Outcome, wrong};
use crate::output::Writer;
use crate::validate;

pub fn generate(rule: Rule<'_>, wanted: Wanted, output: Output) -> Outcome {
    let is_json = output.to == OutputFormat::Json;
    let mut sampler = rule.sampler(wanted.seed.unwrap_or_else(|| fastrand::u64(..))).json(is_json);
    let mut writer = Writer::new(output);
    let work = (1..=wanted.count).try_for_each(|number| {
        if wanted.invalid {
            let NearMiss { item, change, error } = sampler.near_miss(wanted.minimal).map_err(wrong)?;
            let remark = format!("item {number}: {error} ({change})");
            return writer.item_with_remark(&item.to_cbor().map_err(wrong)?, &remark);
        }
        let sample = if wanted.minimal { sampler.minimal() } else { sampler.sample() };
        // A sample for JSON is already spelled as JSON.
        writer.item(&sample.map_err(wrong)?.to_cbor().map_err(wrong)?, (!is_json).then_some(rule), wrong)
    });
    writer.finish(work)
}

pub fn convert(
    file: &Path,
    format: Option<InputFormat>,
    output: Output,
    typed: Option<(&Schema, Rule<'_>)>,
) -> Outcome {
    let mut writer = Writer::new(output);
    let work = Source::each_item(file, format, |item| {
        typed.map_or(Ok(()), |(schema, rule)| validate::check(schema, rule, &item))?;
        let (rule, refuse) = (typed.map(|(_, rule)| rule), |error| item.refuse(&error, ""));
        match item.content {
            Content::Cbor(cbor) => writer.item(cbor, rule, refuse),
            Content::Json(text) => {
                // From JSON to JSON, nothing needs another spelling.
                let rule = rule.filter(|_| output.to != OutputFormat::Json);
                writer.item(&json_to_cbor(text, rule).map_err(refuse)?, rule, refuse)
            }
        }
    });
    writer.finish(work)
}
