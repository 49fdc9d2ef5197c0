//! Refusing an item costs a small multiple of accepting one of its size.

use cddl_runtime::{Decode, ErrorKind};

use crate::meter::{byte_string, costs, hex, list, measure, nested, schema};

schema!(
    r#"
    count = uint
    records = [* {id: uint}]
    choices = [* ([1..5, tstr] / [1..9, uint] / [uint])]
    headers = [* (bstr .cbor {* int => 0..9} / bstr .size (0..1))]
    deep = {0: deep} / [* uint]
    sealed = bstr .cbor sealed / [* uint]
    "#
);

/// Compares the costs of a valid item and of one that is wrong in its last bytes.
#[track_caller]
fn assert_refusal_is_cheap<T: for<'de> Decode<'de>>(name: &str, valid: &[u8], invalid: &[u8]) {
    for (accepting, refusing) in costs::<T>(rule(name), valid).into_iter().zip(costs::<T>(rule(name), invalid)) {
        assert!(accepting.verdict.is_ok() && refusing.verdict.is_err());
        assert!(refusing.steps <= 12 * accepting.steps, "{refusing:?} against {accepting:?}");
        assert!(refusing.peak <= accepting.peak + 200_000, "{refusing:?} against {accepting:?}");
        // Putting a failure into words takes several allocations.
        assert!(
            refusing.allocations <= 3 * accepting.allocations + accepting.steps + 2000,
            "{refusing:?} against {accepting:?}"
        );
    }
}

#[test]
fn explaining_builds_no_tree() {
    let bytes = hex(&list(&format!("{}00", "a100".repeat(200)), 500));
    for cost in costs::<Count>(rule("count"), &bytes) {
        assert!(cost.verdict == Err(ErrorKind::Mismatch) && cost.peak < 150_000, "{cost:?}");
    }
    let text = format!("[{}0]", r#"{"a":{"a":{"a":0}}},"#.repeat(10_000));
    let cost = measure(|| Count::from_json(&text));
    assert!(cost.verdict == Err(ErrorKind::Mismatch) && cost.peak < 2 * text.len() as u64, "{cost:?}");
}

#[test]
fn a_late_mistake_in_a_long_list_is_cheap() {
    let long = |item: &str, last: &str| hex(&format!("9f{}{last}ff", item.repeat(20_000)));
    let record = "a1 626964 01";
    assert_refusal_is_cheap::<Records>("records", &long(record, record), &long(record, "a1 626964 60"));
    assert_refusal_is_cheap::<Choices>("choices", &long("8101", "8101"), &long("8101", "8160"));
    assert_refusal_is_cheap::<Headers>("headers", &long("4100", "4100"), &long("4100", "420000"));
}

#[test]
fn a_mistake_after_many_failed_alternatives_is_put_into_words() {
    let bytes = hex(&format!("9f{}8201f6ff", "8101".repeat(1000)));
    let expected = "[1000][1]: expected a text string or an integer, found null (at byte 2003)";
    assert_eq!(Choices::from_cbor(&bytes).unwrap_err().to_string(), expected);
    assert_eq!(rule("choices").check_cbor(&bytes).unwrap_err().to_string(), expected);

    let bytes = hex(&format!("9f{}43a10160ff", "40".repeat(1000)));
    let expected = r#"[1000][1]: expected an integer, found "" (at byte 1004)"#;
    assert_eq!(Headers::from_cbor(&bytes).unwrap_err().to_string(), expected);
    assert_eq!(rule("headers").check_cbor(&bytes).unwrap_err().to_string(), expected);
}

#[test]
fn a_mistake_at_the_bottom_does_not_cost_the_depth() {
    let bottom = |last: &str| format!("9f{}{last}ff", "00".repeat(50_000));
    let deep = |last| nested("a100", &bottom(last), "", 100);
    assert_refusal_is_cheap::<Deep>("deep", &deep("00"), &deep("60"));
    let sealed = |last| (0..50).fold(hex(&bottom(last)), |inner, _| byte_string(inner));
    assert_refusal_is_cheap::<Sealed>("sealed", &sealed("00"), &sealed("60"));
}
