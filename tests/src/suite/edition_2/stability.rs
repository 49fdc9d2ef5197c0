//! Adding an entry or a rule never gives an existing name to another member.
//!
//! The schemas are made of very few words, so that names collide all the time. A member is known by its
//! CDDL, which its rustdoc ends with.

use std::collections::BTreeMap;

use cddl_core::generate::{Input, Options};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const RULES: &str = "
    coin = 1..2  job-coin = 3..4  coins = 5..6  coin-job = 7..8  text-job = 9..10  extra = 11..12
    coin-label = 101  job-coin-key = 102  fee-key = 103  fee = 104  m.coin = 13..14  m.fee = 105
    set<t> = [+ t]
    owner = {name: tstr}
";
const KEYS: [&str; 16] = [
    "1",
    "2",
    "3",
    "4",
    r#""coin""#,
    r#""_coin""#,
    r#""job-coin""#,
    r#""key-1""#,
    r#""coin-2""#,
    r#""fee""#,
    "coin-label",
    "job-coin-key",
    "fee-key",
    "fee",
    "m.fee",
    "&(coin: 106)",
];
const TYPES: [&str; 18] = [
    "coin",
    "job-coin",
    "coins",
    "coin-job",
    "text-job",
    "extra",
    "m.coin",
    "[* coin]",
    "set<job-coin>",
    "#6.1(coin)",
    "bstr .cbor coin",
    "[0, coin]",
    "[1, coin]",
    "[tstr, bool]",
    "[bool, bool]",
    r#""coin""#,
    r#""Coin""#,
    "[* bool]",
];
const COMMENTS: [&str; 7] = ["", "", "", "; fee", "; coin", "; job coin", "; key"];

fn typed() -> impl Strategy<Value = String> {
    (select(&TYPES[..]), select(&COMMENTS[..])).prop_map(|(ty, comment)| format!("{ty} {comment}\n"))
}

/// The start of a line, which no other line of its rule may have, and the whole line.
type Line = (String, String);

fn line_of(kind: &'static str) -> BoxedStrategy<Line> {
    let by_type = |prefix: &'static str| {
        typed().prop_map(move |line| (line.split(';').next().unwrap().trim().to_owned(), format!("{prefix}{line}")))
    };
    match kind {
        "map" => prop_oneof![
            6 => (select(&KEYS[..]), typed()).prop_map(|(key, rest)| (key.into(), format!("? {key} => {rest}"))),
            1 => (select(&["bool", "bstr"][..]), typed()).prop_map(|(key, rest)| (key.into(), format!("* {key} => {rest}"))),
        ]
        .boxed(),
        "array" => (select(&["coin", "job-coin", "fee", "coins"][..]), typed())
            .prop_map(|(label, rest)| (label.into(), format!("{label}: {rest}")))
            .boxed(),
        _ => by_type("job /= ").boxed(),
    }
}

fn schema(kind: &str, lines: &[Line]) -> String {
    let body: String = lines.iter().map(|(_, line)| line.as_str()).collect();
    match kind {
        "map" => format!("job = {{\n{body}}}{RULES}"),
        "array" => format!("job = [\n{body}]{RULES}"),
        _ => format!("{body}{RULES}"),
    }
}

/// For each field and variant, as `Type.member`, its CDDL; and the schema's warnings.
fn members(schema: &str) -> (BTreeMap<String, String>, String) {
    let mut options = Options::default();
    options.edition = 2;
    let input = Input::Text { text: schema.into(), name: "schema".into(), line: 1, folder: None };
    let generated = cddl_core::generate::generate(&[input], &options);
    let (code, warnings) = (generated.code.unwrap(), generated.warnings.iter().map(ToString::to_string).collect());
    let mut members = BTreeMap::new();
    for item in syn::parse2::<syn::File>(code).unwrap().items {
        let (name, all): (_, Vec<_>) = match item {
            syn::Item::Struct(item) => {
                (item.ident, item.fields.into_iter().filter_map(|field| Some((field.ident?, field.attrs))).collect())
            }
            syn::Item::Enum(item) => {
                (item.ident, item.variants.into_iter().map(|each| (each.ident, each.attrs)).collect())
            }
            _ => continue,
        };
        for (member, attributes) in all {
            let cddl =
                attributes.iter().rev().find_map(|attribute| match &attribute.meta.require_name_value().ok()?.value {
                    syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(line), .. }) => Some(line.value()),
                    _ => None,
                });
            assert!(members.insert(format!("{name}.{member}"), cddl.unwrap()).is_none(), "{member} is there twice");
        }
    }
    (members, warnings)
}

fn assert_no_name_moves(before: &str, after: &str) {
    let ((old, _), (new, warnings)) = (members(before), members(after));
    assert!(!old.is_empty());
    for (name, cddl) in &old {
        // A wildcard yields `extra` to a field that is no table, with which no old program compiles.
        let may_yield =
            name == "Job.extra" && cddl.contains("`* ") && new.get(name).is_some_and(|now| now.contains("`? "));
        // A rule takes its own name from an inline type, but not silently.
        let ty = name.split('.').next().unwrap();
        let is_announced = after.starts_with(before) && warnings.contains(&format!("cannot have the name `{ty}`"));
        assert!(
            may_yield || is_announced || new.get(name).is_none_or(|now| now == cddl),
            "{name} has moved:\n{before}\n{after}"
        );
    }
}

fn rules_with_lines() -> impl Strategy<Value = (&'static str, Vec<Line>)> {
    let with_lines = |kind| (Just(kind), prop::collection::vec(line_of(kind), 2..8));
    select(&["map", "array", "choice"][..]).prop_flat_map(with_lines).prop_map(|(kind, mut lines)| {
        let mut starts = std::collections::HashSet::new();
        lines.retain(|(start, _)| starts.insert(start.clone()));
        (kind, lines)
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_added_entry_takes_no_name((kind, lines) in rules_with_lines(), added: Index) {
        prop_assume!(lines.len() > 1);
        let mut fewer = lines.clone();
        fewer.remove(added.index(lines.len()));
        assert_no_name_moves(&schema(kind, &fewer), &schema(kind, &lines));
    }

    #[test]
    fn an_added_rule_takes_no_name(
        (kind, lines) in rules_with_lines(),
        name in select(&["job-fee", "job-coins", "Job", "job_coin", "$coin", "set-coin", "job-key-1", "job-array"][..]),
        body in select(&["uint", "7", "[other: bool]", "{coin: bool, job-coin: bool}", "&(coin: 70, array: 71)"][..]),
    ) {
        let before = schema(kind, &lines);
        assert_no_name_moves(&before, &format!("{before}{name} = {body}"));
    }
}
