//! What `generate` finds, and what it puts under tags.

use cddl_runtime::rt::Encoding;
use cddl_runtime::{Decode, SequenceReader, Value};

use crate::Folder;

/// Samples of a type, which have passed `validate`.
#[track_caller]
fn samples(of_type: &str, count: usize) -> Vec<Value> {
    let folder = Folder::new();
    folder.write("a.cddl", format!("a = {of_type}"));
    let run = folder.run(&format!("generate a.cddl --seed 1 -n {count} --to cbor"));
    assert_eq!(run.status, 0, "{of_type}: {}", run.err);
    folder.pipe("validate a.cddl - --from cborseq", &run.bytes).succeeds();
    let mut reader = SequenceReader::new(run.bytes.as_slice());
    (0..count).map(|_| Value::from_cbor(reader.next_frame().unwrap().unwrap().1).unwrap()).collect()
}

fn contents(of_type: &str) -> impl Iterator<Item = Value> {
    samples(of_type, 20).into_iter().map(|item| if let Value::Tag(_, content) = item { *content } else { item })
}

#[test]
fn a_size_is_met_together_with_the_content() {
    for of_type in [
        "(bstr .size 40) .cbor [* uint]",
        "(bstr .cbor {* tstr => uint}) .size 100",
        "(bstr .size 3) .cbor 1",
        "(bstr .size 300) .cborseq [* float]",
        "(tstr .size 50) .json {a: [* bool]}",
        "(tstr .size 43) .b64u bstr",
        "(tstr .size 64) .hex (bstr .cbor [* int])",
        "(tstr .size 12) .base10 uint",
        r#"(tstr .size 50) .abnf "(1*%x61-62)""#,
        r#"(tstr .size 50) .join [* ("ab", ","), "xy"]"#,
    ] {
        samples(of_type, 3);
    }
}

#[test]
fn both_sides_of_an_intersection_are_met() {
    for of_type in [
        "[* uint] .and [20*20 any]",
        "([* uint] .and [20*30 any]) .and [* (5..1000)]",
        "[* (tstr, int)] .and [40*40 any]",
        "[* [* bool]] .within [10*10 [10*10 any]]",
        "{x: uint, * tstr => any} .and {10* tstr => 100..105}",
        "#6.99([* uint]) .and #6([20*20 any])",
        "(bstr .cbor [* uint]) .and (bstr .cbor [12*12 any])",
        r#"(tstr .regexp "[a-c]+") .and (tstr .size 30)"#,
    ] {
        samples(of_type, 3);
    }
}

#[test]
fn a_map_may_need_every_key_that_there_is() {
    for of_type in [
        "{256*256 (uint .size 1) => null}",
        "{256*256 (bstr .size 1) => 0}",
        "{99*99 (tstr .size 1) => 0}",
        "{100*100 [0..9, 0..9] => 0}",
    ] {
        samples(of_type, 1);
    }
}

#[test]
fn tagged_texts_are_what_the_tag_says() {
    let date = r"\\d{4}-(0[1-9]|1[0-2])-[0-2]\\dT[0-2]\\d:[0-5]\\d:[0-5]\\d(\\.\\d+)?(Z|[+\\-]\\d\\d:\\d\\d)";
    for (of_type, pattern) in [
        ("tdate", date),
        ("~tdate", date),
        ("#6.0(tstr .size 40)", date),
        ("tdate .and #6(tstr .size 20)", date),
        ("uri", "[a-z]+:[!-~]+"),
        ("~uri .size 100", "[a-z]+:[!-~]+"),
        ("mime-message", r"MIME-Version: 1.0\\r\\n[\\s\\S]+"),
    ] {
        let schema = cddl_core::Schema::parse(&format!(r#"a = tstr .regexp "{pattern}""#)).unwrap();
        for content in contents(of_type) {
            assert!(schema.root().unwrap().check_json(&content.to_string()).is_ok(), "{of_type}: {content}");
        }
    }
    for (of_type, encoding) in [("b64url", Encoding::B64u), ("b64legacy", Encoding::B64c)] {
        assert!(contents(of_type).all(|text| encoding.decode(text.as_text().unwrap()).is_some()), "{of_type}");
    }
    for pattern in contents("regexp") {
        assert!(cddl_core::Schema::parse(&format!("a = tstr .regexp {pattern}")).is_ok(), "{pattern}");
    }
}

#[test]
fn tagged_bytes_and_numbers_are_what_the_tag_says() {
    for of_type in ["encoded-cbor", "#6.24(bstr .size 30)"] {
        assert!(contents(of_type).all(|bytes| Value::from_cbor(bytes.as_bytes().unwrap()).is_ok()), "{of_type}");
    }
    assert!(
        contents("bigint").all(|bytes| matches!(bytes.as_bytes().unwrap(), [1..=255, rest @ ..] if rest.len() >= 8))
    );
    assert!(
        contents("time").all(|time| time.to_string().parse().is_ok_and(|seconds: f64| (0.0..5e9).contains(&seconds)))
    );
    assert!(contents("decfrac / bigfloat").all(|parts| parts.get(0).unwrap().as_int().unwrap().abs() < 100));
}
