//! Schemas as editors save them.

use cddl_core::{Loader, Schema, SchemaError};

use crate::judge::cbor;

const SCHEMA: &str = "; größe\na = [\t\"é\", 'x\ny']";

fn load(bytes: &[u8]) -> Result<Schema, SchemaError> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), bytes).unwrap();
    Loader::new().file(file.path()).load()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn marked_encodings_and_line_ends_mean_the_same() {
    let windows = format!("\u{feff}{}\r\n", SCHEMA.replace('\n', "\r\n"));
    for bytes in [
        SCHEMA.into(),
        windows.clone().into_bytes(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
    ] {
        assert!(load(&bytes).unwrap().root().unwrap().check_cbor(&cbor(r#"["é", h'780a79']"#)).is_ok());
    }
}

#[test]
fn other_encodings_and_pasted_text_name_the_cause() {
    for (bytes, cause) in [
        (b"a = 1\n; gr\xf6\xdfe".to_vec(), ":2:5"),
        (b"; gr\xf6\xdfe".to_vec(), "not in UTF-8"),
        (utf16(SCHEMA, u16::to_le_bytes), "no byte-order mark"),
        (b"\xff\xfe\0\0a\0\0\0".to_vec(), "UTF-32"),
        (b"\xff\xfea".to_vec(), "not valid UTF-16"),
        ("a = “x”".into(), "typographic quote"),
        ("a = –1".into(), "typographic dash"),
        ("a =\u{a0}1".into(), "U+00A0"),
        ("a = 1 ; b\0".into(), "U+0000"),
        ("; old\ra = 1\r".into(), "carriage return"),
    ] {
        let report = load(&bytes).unwrap_err().to_string();
        assert!(report.contains(cause), "{report}");
    }
}

#[test]
fn a_mistake_hides_no_other() {
    let error = Schema::parse("a = [b, c\nb = {x: }\nc = [a, b, d]\ne = 1 2").unwrap_err();
    let headlines: Vec<_> = error.reports().iter().map(|report| report.message()).collect();
    let expected = [
        "this `[` is never closed",
        "expected a type after `:`, found `}`",
        "`d` is not defined",
        "expected the next rule, found `2`",
    ];
    assert_eq!(headlines, expected);
}

#[test]
fn no_prefix_or_deletion_of_a_schema_panics() {
    let text = include_str!("../../goldens/shapes.cddl");
    let outcomes = (0..text.len())
        .step_by(3)
        .flat_map(|at| [text[..at].to_owned(), format!("{}{}", &text[..at], &text[at + 1..])]);
    let refused = outcomes.filter(|text| Schema::parse(text).is_err()).count();
    assert!(refused > text.len() / 4);
}
