//! The constants that `e'name'` stands for in diagnostic notation.

use std::cell::LazyCell;
use std::collections::HashMap;

use cddl_core::generate::{Options, suggestion};
use cddl_core::{Rule, Schema, Value, convert};

use crate::arguments::Input;
use crate::data::Reader;
use crate::outcome::Outcome;
use crate::schemas::inputs;

/// Runs `work` with a reader that has the constants of `--constants`, or else those of `schema`.
pub fn with_reader(
    input: &Input,
    schema: Option<&Schema>,
    options: &Options,
    work: impl FnOnce(Reader<'_>) -> Outcome,
) -> Outcome {
    let own = match input.constants.as_slice() {
        [] => None,
        files => Some(Schema::load(&inputs(files)?, options)?),
    };
    let schema = own.as_ref().or(schema);
    let rules = LazyCell::new(|| schema.map(|schema| schema.rules().map(|rule| (rule.name(), rule)).collect()));
    work(Reader { format: input.from, notation: input.notation, constants: &|name| look_up(rules.as_ref(), name) })
}

fn look_up(rules: Option<&HashMap<&str, Rule<'_>>>, name: &str) -> Result<Value, String> {
    let shown = name.escape_debug();
    let rules =
        rules.ok_or_else(|| format!("`e'{shown}'` names a constant of a schema, so give --constants or --schema"))?;
    let rule = rules.get(name).ok_or_else(|| {
        let help = suggestion(name, rules.keys().copied()).map(|help| format!("; {help}"));
        format!("the schema has no constant `{shown}`{}", help.unwrap_or_default())
    })?;
    convert::constant(*rule).cloned().ok_or_else(|| format!("the rule `{shown}` is not one value"))
}
