//! The table of formats in the manual, cell by cell, and what the errors say.

use cddl_runtime::{Decode, Value};

use crate::cbor;
use crate::formats::{CBOR, read, round_trip, write};

cddl_macro::cddl!(
    "
    holder = {a: any, b: uint}
    tagged = #6.99([uint])
    nullable = {a: int / null, b: uint}
    numbers = {half: float16, single: float32, double: float64, wide: int}
    ",
    edition = 2
);

/// Items of the kind that a column of the table is about.
fn examples(column: &str) -> &'static [&'static str] {
    match column {
        "Plain data" => &[r#"["é", true, {"x": [[], {}]}]"#, "[-9223372036854775808, 9223372036854775807, 0.1, -1.5]"],
        "`null`" => &["null", "[null]", r#"{"x": null}"#],
        "Bytes" => &["h''", "[h'00ff']"],
        "Other keys" => &["{1: 2}", "{-1: {true: 0}}"],
        "Tags" => &["99([1])", "[1(0)]", "2(h'0100000000000000000000000000000000')"],
        "Below -2<sup>63</sup>" => &["-18446744073709551616", "[-9223372036854775809]"],
        _ => panic!("no test has examples of {column}"),
    }
}

#[test]
fn each_cell_of_the_manual_is_true() {
    let lines = include_str!("../../../docs/serde.md").lines().skip_while(|line| !line.starts_with("| Format |"));
    let cells = |line: &'static str| line.trim_matches('|').split('|').map(str::trim).collect::<Vec<_>>();
    let rows: Vec<_> = lines.take_while(|line| line.starts_with('|')).map(cells).collect();
    assert!(rows.len() > 8);
    for row in &rows[2..] {
        for format in row[0].split(", ").map(|name| name.trim_matches('`')) {
            for (column, cell) in rows[0].iter().zip(row).skip(1) {
                for example in examples(column).iter() {
                    assert_cell(format, example, cell);
                }
            }
        }
    }
}

fn assert_cell(format: &str, example: &str, cell: &str) {
    let item = cbor(&format!(r#"{{"a": {example}, "b": 1}}"#));
    let holder = Holder::from_cbor(&item).unwrap();
    let found = match write(format, &holder) {
        Err(_) => "error",
        Ok(bytes) if read(format, &bytes) != Ok(holder) => "written only",
        Ok(bytes) => {
            assert!(
                !CBOR.contains(&format) || Value::from_cbor(&bytes) == Value::from_cbor(&item),
                "{format}: {example}"
            );
            "yes"
        }
    };
    assert_eq!(found, cell, "{format}: {example}");
}

#[test]
fn a_tag_is_refused_with_its_path_before_anything_is_written() {
    let holder = Holder::from_cbor(&cbor(r#"{"a": [0, 99([1])], "b": 1}"#)).unwrap();
    let mut written = Vec::new();
    let error = serde_cbor::to_writer(&mut written, &holder).unwrap_err();
    assert_eq!(error.to_string(), "a[1]: tags do not pass through serde_cbor; use `to_cbor` and `from_cbor`");
    assert_eq!(written, b"");

    let tagged = Tagged::from_cbor(&cbor("99([1])")).unwrap();
    for format in ["serde_cbor", "cbor4ii", "minicbor-serde", "rmp-serde"] {
        assert!(write(format, &tagged).unwrap_err().contains("tags do not pass through"), "{format}");
    }
    let error = read::<Tagged>("serde_cbor", &cbor("99([1])")).unwrap_err();
    assert!(error.contains("tags do not pass through serde_cbor"), "{error}");
}

#[test]
fn errors_name_what_the_format_lacks() {
    let nullable = Nullable { a: None, b: 1 };
    assert_eq!(write("toml", &nullable).unwrap_err(), "a: TOML has no null");
    assert_eq!(toml::Table::try_from(Nullable { a: None, b: 1 }).unwrap_err().to_string(), "a: TOML has no null");
    assert!(write("postcard", &nullable).is_err());

    let low = Holder { a: Value::Int(-1 << 64), b: 1 };
    assert_eq!(write("rmp-serde", &low).unwrap_err(), "a: MessagePack has no integer as low as -18446744073709551616");
    let extension = [0xd4, 0x01, 0x02];
    assert!(read::<Value>("rmp-serde", &extension).unwrap_err().contains("tags do not pass through rmp_serde"));
}

#[test]
fn floats_of_each_width_pass_through_each_format() {
    let numbers = Numbers::from_cbor(&cbor(r#"{"half": 1.5, "single": 100000.5, "double": 2.0, "wide": -1}"#)).unwrap();
    for format in CBOR {
        assert_eq!(Numbers::from_cbor(&round_trip(format, &numbers).unwrap()).unwrap(), numbers, "{format}");
    }
    for format in ["rmp-serde", "serde_json", "toml"] {
        round_trip(format, &numbers).unwrap();
    }
}

/// A value that is serialized inside a wrapper.
struct Wrapped<T>(T);

impl<T: serde::Serialize> serde::Serialize for Wrapped<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serde_path_to_error::serialize(&self.0, serializer).map_err(|error| error.into_inner())
    }
}

#[test]
fn a_wrapper_hides_no_format() {
    let wrapped = Wrapped(Tagged::from_cbor(&cbor("99([1])")).unwrap());
    assert_eq!(write("ciborium", &wrapped), Ok(cbor("99([1])")));
    assert!(write("cbor4ii", &wrapped).unwrap_err().contains("tags do not pass through cbor4ii"));
}

#[test]
fn a_format_that_is_not_known_is_found_out() {
    let error = pot::to_vec(&Holder::from_cbor(&cbor(r#"{"a": 1(0), "b": 1}"#)).unwrap()).unwrap_err();
    assert!(error.to_string().contains("tags do not pass through pot"), "{error}");
    let error = basic_toml::to_string(&Nullable { a: None, b: 1 }).unwrap_err();
    assert!(error.to_string().contains("cannot write null"), "{error}");
}
