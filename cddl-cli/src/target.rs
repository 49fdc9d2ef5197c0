//! The rule that data is checked against, or made for.

use std::path::PathBuf;

use cddl_core::convert::extended;
use cddl_core::generate::{Options, suggestion};
use cddl_core::{Error, Rule, Schema};

use crate::arguments::JsonFlags;
use crate::outcome::{Failure, Outcome, say, unusable};
use crate::schemas::inputs;

#[derive(Clone, Copy)]
pub struct Target<'s> {
    pub schema: &'s Schema,
    pub rule: Rule<'s>,
    /// A group was asked for. `rule` is an array around it, whose elements are all the items of a file.
    pub is_sequence: bool,
    pub is_extended_json: bool,
}

impl Target<'_> {
    pub fn check_json(&self, text: &str) -> Result<(), Error> {
        if self.is_extended_json { extended::check(text, self.rule) } else { self.rule.check_json(text).map(drop) }
    }
}

/// Runs `work` on the rule with this name, or else on the first, of the schema in some files.
pub fn with_rule(
    files: &[PathBuf],
    name: Option<&str>,
    json: JsonFlags,
    options: &Options,
    work: impl FnOnce(Target<'_>) -> Outcome,
) -> Outcome {
    let mut schema = Schema::load(&inputs(files)?, options)?;
    let is_sequence = schema.root_at_group(name);
    let outcome = rule(&schema, name.filter(|_| !is_sequence))
        .and_then(|rule| work(Target { schema: &schema, rule, is_sequence, is_extended_json: json.extended_json }));
    // The rules and plugs of a module that is not there may be all that was lacking.
    if matches!(outcome, Err(Failure::Wrong | Failure::Unusable)) {
        for report in schema.warnings().iter().filter(|report| report.lint() == Some("missing_module")) {
            say(format_args!("{report}\n"));
        }
    }
    outcome
}

fn rule<'s>(schema: &'s Schema, name: Option<&str>) -> Outcome<Rule<'s>> {
    let Some(name) = name else {
        return schema.root().ok_or_else(|| unusable("the first rule is generic, so name another with --rule"));
    };
    schema.rule(name).ok_or_else(|| {
        let help = suggestion(name, schema.rules().map(|rule| rule.name())).map(|help| format!("; {help}"));
        unusable(format_args!("the schema has no type or group `{name}`{}", help.unwrap_or_default()))
    })
}
