//! Keys that are large, or that hold keys.

use cddl_runtime::{Encode, ErrorKind, Value};

use crate::meter::{assert_cost, costs, hex, list, nested, schema};

schema!(
    r#"
    data = {* data => data} / [* data] / int
    open = {* any => any}
    planned = {* (planned => int, 0 => int)} / [* int]
    not-empty = [* not-empty / int] .ne []
    float-lists = {* [* float] => 0}
    "#
);

#[test]
fn maps_as_keys_do_not_cost_the_depth() {
    let zeros = list("00", 10_000);
    for bytes in [nested("a1", &zeros, "00", 240), nested("a2", &zeros, "00 8100 00", 240)] {
        assert_cost::<Data>(rule("data"), &bytes, Ok(()), 10);
        assert_cost::<Open>(rule("open"), &bytes, Ok(()), 10);
        assert_cost::<Data>(rule("data"), &bytes[..bytes.len() - 1], Err(ErrorKind::Truncated), 20);
    }
    assert_cost::<Planned>(rule("planned"), &nested("a2", &zeros, "00 0000", 100), Ok(()), 500);
}

#[test]
fn a_signed_zero_deep_in_the_keys_does_not_cost_the_depth() {
    let bytes = nested("a2", &format!("82 f98000 {}", list("00", 10_000)), "00 8100 00", 240);
    assert_cost::<Open>(rule("open"), &bytes, Ok(()), 10);
}

#[test]
fn comparing_with_a_constant_reads_no_more_than_the_constant_has() {
    assert_cost::<NotEmpty>(rule("not-empty"), &nested("81", &list("00", 20_000), "", 100), Ok(()), 10);
}

#[test]
fn one_large_key_is_not_encoded_again_for_each_small_one() {
    let small: String = (0..1000u16).map(|n| format!("81 f9{:04x} 00", 0x3c00 + n)).collect();
    let bytes = hex(&format!("bf {} 00 {small} ff", list("f93c00", 2000)));
    for cost in costs::<FloatLists>(rule("float-lists"), &bytes) {
        assert!(cost.verdict.is_ok() && cost.allocated < 300 * bytes.len() as u64, "{cost:?}");
    }
}

#[test]
fn long_keys_inside_keys_are_told_apart_exactly() {
    let key = |last: u8| {
        Value::Map([(Value::from([vec![0; 300], vec![last]].concat()), Value::Null)].into()).to_cbor().unwrap()
    };
    let map = |first: u8, second: u8| [vec![0xa2], key(first), vec![0], key(second), vec![0]].concat();
    assert_cost::<Open>(rule("open"), &map(1, 2), Ok(()), 1);
    assert_cost::<Open>(rule("open"), &map(1, 1), Err(ErrorKind::DuplicateKey), 1);
}
