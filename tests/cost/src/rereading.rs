//! Schemas in which the same bytes could be read again and again.

use cddl_runtime::{Decode, Encode, ErrorKind, Value};

use crate::meter::{assert_cost, byte_string, hex, list, measure, nested, schema};

schema!(
    r#"
    twice = [twice, 1..2] / [twice, 2..3] / 0
    both = ([* both] .and [* both]) / 0
    loose = {? "in" => loose, * tstr => loose} / [? [loose, 1], ? [loose, 2]] / 0
    wrapped = [bstr .cbor wrapped, 1..2] / [bstr .cbor wrapped, 2..3] / 0
    second = {inner: second, ? a: 0 // inner: second, b: 0 // 0: 0}
    leafy = {a: leafy // a: leafy, b: 1..2 // a: leafy, b: 3..4 // leaf: [* uint]}
    late = {inner: late, kind: 1 // inner: late, kind: 2 // kind: 0, ? leaf: [* uint]}
    late-type = {inner: late-type, kind: 1} / {inner: late-type, kind: 2} / [* uint]
    late-element = [late-element, 1] / [late-element, 2] / {0: [* uint]}
    ahead = {? (1 => ahead // 2 => uint), * int => any}
    pairs = {* (tstr => uint, uint => tstr)}
    "#
);

const INNER: &str = "65696e6e6572";
const KIND: &str = "646b696e64";

/// The cost may grow with the square of the depth. It starts small, so that an exponential cost fails early.
#[track_caller]
fn assert_not_exponential<T: for<'de> Decode<'de>>(
    name: &str,
    verdict: Result<(), ErrorKind>,
    input: impl Fn(usize) -> Vec<u8>,
) {
    for depth in [4, 8, 12, 16, 24, 48, 100] {
        assert_cost::<T>(rule(name), &input(depth), verdict, 150 + 4 * depth as u64);
    }
}

#[test]
fn shared_prefixes_are_not_exponential() {
    assert_not_exponential::<Twice>("twice", Ok(()), |depth| nested("82", "00", "03", depth));
    assert_not_exponential::<Twice>("twice", Err(ErrorKind::Mismatch), |depth| nested("82", "f6", "03", depth));
    assert_not_exponential::<Both>("both", Ok(()), |depth| nested("81", "00", "", depth));
    assert_not_exponential::<Loose>("loose", Ok(()), |depth| nested("8182", "00", "02", depth));
    assert_not_exponential::<Loose>("loose", Err(ErrorKind::Mismatch), |depth| nested("a162696e", "05", "", depth));
}

#[test]
fn chunked_embedded_prefixes_are_not_exponential() {
    let wrap = |inner: Vec<u8>, _| [hex("825f"), byte_string(inner), hex("ff03")].concat();
    assert_not_exponential::<Wrapped>("wrapped", Ok(()), |depth| (0..depth.min(48)).fold(vec![0], wrap));
}

#[test]
fn a_first_alternative_that_fails_last_is_not_exponential() {
    assert_not_exponential::<Second>("second", Ok(()), |depth| {
        nested(&format!("a2 {INNER}"), "a1 0000", "6162 00", depth)
    });
}

#[test]
fn a_member_that_is_read_ahead_in_vain_is_not_exponential() {
    assert_not_exponential::<Ahead>("ahead", Ok(()), |depth| nested("a2 01", "a0", "02 00", depth));
    assert_not_exponential::<Ahead>("ahead", Err(ErrorKind::Unexpected), |depth| nested("a2 01", "a0", "f6 00", depth));
}

#[test]
fn reading_maps_again_does_not_skip_their_content_again() {
    let bytes = nested("a2 6161", &format!("a1 646c656166 {}", list("00", 4000)), "6162 03", 50);
    let cost = measure(|| Leafy::from_cbor(&bytes));
    assert!(cost.verdict.is_ok() && cost.steps < 2 * 50 * bytes.len() as u64, "{cost:?}");
}

#[test]
fn a_discriminator_that_comes_last_does_not_cost_the_depth() {
    let (open, close, zeros) = (format!("a2 {INNER}"), format!("{KIND} 02"), list("00", 20_000));
    let late = |kind: &str| nested(&open, &format!("a2 646c656166 {zeros} {KIND} {kind}"), &close, 200);
    assert_cost::<Late>(rule("late"), &late("00"), Ok(()), 16);
    assert_cost::<Late>(rule("late"), &late("03"), Err(ErrorKind::Mismatch), 40);

    let typed = nested(&open, &zeros, &close, 200);
    let element = nested("82", &format!("a1 00 {zeros}"), "02", 200);
    let text = format!("{}[{}0]{}", r#"{"inner":"#.repeat(200), "0,".repeat(20_000), r#","kind":2}"#.repeat(200));
    for (cost, length) in [
        (measure(|| LateType::from_cbor(&typed)), typed.len()),
        (measure(|| LateElement::from_cbor(&element)), element.len()),
        (measure(|| LateType::from_json(&text)), text.len() / 2),
    ] {
        assert!(cost.verdict.is_ok() && cost.steps < 10 * length as u64, "{cost:?}");
    }
    assert_cost::<LateType>(rule("late-type"), &typed, Ok(()), 40);
    assert_cost::<LateElement>(rule("late-element"), &element, Ok(()), 40);
    let cut_short = measure(|| LateType::from_cbor(&typed[..20_000]));
    assert!(cut_short.verdict == Err(ErrorKind::Truncated) && cut_short.steps < 20 * 20_000, "{cut_short:?}");
}

#[test]
fn a_repeated_group_in_a_large_map_is_not_quadratic() {
    let members = (0..5000).flat_map(|n: u32| [(Value::from(n), Value::from("")), (n.to_string().into(), n.into())]);
    assert_cost::<Pairs>(rule("pairs"), &Value::Map(members.collect()).to_cbor().unwrap(), Ok(()), 4);
}
