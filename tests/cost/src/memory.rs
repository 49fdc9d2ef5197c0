//! What length headers reserve, and `Limits::memory`.

use std::collections::BTreeMap;

use cddl_runtime::{Bytes, Decode, Encode, ErrorKind, Limits, SequenceReader, Value};

use crate::meter::{byte_string, costs, hex, list, measure, nested, schema};

schema!(
    r#"
    nest = [* nest] / {* uint => nest} / #6.9(nest) / bstr .cbor nest / tstr / 0
    wides = [* wide]
    wide = {
      ? 1: tstr, ? 2: tstr, ? 3: tstr, ? 4: tstr, ? 5: tstr, ? 6: tstr, ? 7: tstr, ? 8: tstr, ? 9: tstr,
      ? 10: tstr, ? 11: tstr, ? 12: tstr, ? 13: tstr, ? 14: tstr, ? 15: tstr, ? 16: tstr, ? 17: tstr,
      ? 18: tstr, ? 19: tstr, ? 20: tstr
    }
    runs = [* (wide, ? uint)]
    tails = [* [* wide, * uint]]
    tables = [* {* tstr => wide}]
    extras = [* {? a: uint, * uint => wide}]
    planned = [* {* (uint => wide, tstr => wide)}]
    boxes = [* chain]
    chain = {? 0: chain, ? 1: wide}
    strings = [* tstr / bstr]
    kept = [* kept] / bstr
    "#,
    keep_bytes = ["kept"]
);

#[test]
fn lying_lengths_reserve_little() {
    for head in ["9b7fffffffffffffff", "9a7fffffff", "bb7fffffffffffffff00", "5b7fffffffffffffff"] {
        let bytes = nested(head, "", "", 200);
        for cost in costs::<Nest>(rule("nest"), &bytes) {
            // No more elements are reserved than the input has bytes.
            let most = size_of::<Nest>() * bytes.len() + 120_000;
            assert!(cost.verdict == Err(ErrorKind::Truncated) && cost.peak < most as u64, "{cost:?}");
        }
    }
    // Padding that is never reached must not vouch for a claim.
    let padded = hex(&format!("9a000f4240 1c {}", "00".repeat(1_000_000)));
    let cost = measure(|| Wides::from_cbor(&padded));
    assert!(cost.verdict == Err(ErrorKind::Malformed) && cost.peak < 100_000, "{cost:?}");
}

/// The input is valid and needs more than a small limit. That limit has to hold, and a fair one has to let it pass.
#[track_caller]
fn assert_bounded<T>(decode: impl Fn(Limits) -> Result<T, cddl_runtime::Error>) {
    const LIMIT: u64 = 200_000;
    let free = measure(|| decode(Limits::new()));
    assert!(free.verdict.is_ok() && free.peak > 3 * LIMIT, "{free:?}");
    let bound = measure(|| decode(Limits::new().memory(LIMIT as usize)));
    // The meter sees a list that grows as two lists at once.
    assert!(bound.verdict == Err(ErrorKind::Limit) && bound.peak <= 2 * LIMIT, "{bound:?}");
    assert_eq!(measure(|| decode(Limits::new().memory(3 * free.peak as usize))).verdict, Ok(()));
}

#[track_caller]
fn assert_bounded_in_cbor<T: for<'de> Decode<'de>>(bytes: &[u8]) {
    assert_bounded(|limits| T::from_cbor_with(bytes, limits));
}

#[test]
fn the_memory_limit_holds_for_everything_that_allocates() {
    let many = |item: &str| hex(&list(item, 3000));
    assert_bounded_in_cbor::<Wides>(&many("a0"));
    assert_bounded_in_cbor::<Wides>(&hex(&format!("9f{}ff", "a0".repeat(3000))));
    assert_bounded_in_cbor::<Runs>(&many("a0"));
    assert_bounded_in_cbor::<Tables>(&many("a1 60 a0"));
    assert_bounded_in_cbor::<Extras>(&many("a1 00 a0"));
    assert_bounded_in_cbor::<Planned>(&many("a2 00 a0 60 a0"));
    assert_bounded_in_cbor::<Boxes>(&hex(&list(&format!("{}a0", "a100".repeat(20)), 100)));
    assert_bounded_in_cbor::<Value>(&many("a1 00 00"));
    assert_bounded_in_cbor::<Value>(&many(&format!("{}00", "c9".repeat(10))));
    for (open, close) in [("7903e8", ""), ("5903e8", ""), ("7f7903e8", "ff"), ("5f5903e8", "ff")] {
        assert_bounded_in_cbor::<Strings>(&hex(&list(&format!("{open}{}{close}", "61".repeat(1000)), 1000)));
    }
}

#[test]
fn a_short_text_that_meets_the_memory_limit_is_freed() {
    let bytes = hex(&format!("a1 70{} 00", "61".repeat(16)));
    for limit in [0, 15, 16] {
        let cost = measure(|| BTreeMap::<String, u8>::from_cbor_with(&bytes, Limits::new().memory(limit)));
        assert!(cost.verdict == Err(ErrorKind::Limit) && cost.leaked == 0, "{cost:?}");
    }
}

#[test]
fn under_a_memory_limit_a_string_takes_just_its_length() {
    fn assert_exact<T: for<'de> Decode<'de> + Encode>(initial: u8, length: usize) {
        let bytes = hex(&list(&format!("{initial:02x}{}", "61".repeat(length)), 100));
        let needed = 100 * (size_of::<T>() + length);
        let cost = |limit: usize| measure(|| Vec::<T>::from_cbor_with(&bytes, Limits::new().memory(limit)));
        assert_eq!((cost(needed).verdict, cost(needed).peak), (Ok(()), needed as u64));
        assert_eq!(cost(needed - 1).verdict, Err(ErrorKind::Limit));
    }
    for length in 1..24 {
        assert_exact::<Bytes>(0x40 + length, length.into());
        assert_exact::<String>(0x60 + length, length.into());
    }
}

#[test]
fn a_repetition_that_takes_nothing_keeps_no_room() {
    let bytes = hex(&list("8100", 1000));
    let cost = measure(|| Tails::from_cbor_with(&bytes, Limits::new().memory(100_000)));
    assert!(cost.verdict.is_ok() && cost.peak < 100_000, "{cost:?}");
}

#[test]
fn the_memory_limit_counts_the_bytes_that_each_level_keeps() {
    let text = hex(&format!("794000{}", "61".repeat(0x4000)));
    assert_bounded_in_cbor::<Nest>(&(0..100).fold(text, |inner, _| byte_string(inner)));
    assert_bounded_in_cbor::<cddl_runtime::Kept<Kept>>(&nested(
        "81",
        &format!("594000{}", "00".repeat(0x4000)),
        "",
        100,
    ));
}

#[test]
fn the_memory_limit_holds_for_json_and_for_streams() {
    let text = format!("[{}{{}}]", "{},".repeat(3000));
    assert_bounded(|limits| Wides::from_json_with(&text, limits));
    let error = Wides::from_json_with(&text, Limits::new().memory(10_000)).unwrap_err();
    assert_eq!(error.to_string(), "[16]: decoding takes more memory than the limit (at byte 49)");

    let bytes = hex(&list("a0", 3000));
    let mut reader = SequenceReader::with_limits(&bytes[..], Limits::new().memory(10_000));
    assert!(reader.read::<Wides>().unwrap().unwrap_err().to_string().contains("more memory than the limit"));
}

#[test]
fn the_matcher_keeps_to_the_memory_limit_and_needs_little() {
    let (limits, many) = (Limits::new().memory(10_000), hex(&list("a1 60 a0", 3000)));
    assert_eq!(measure(|| rule("tables").with_limits(limits).check_cbor(&many)).verdict, Ok(()));
    let members: String = (0..5000).map(|key| format!("19{key:04x} 00")).collect();
    let cost = measure(|| rule("nest").with_limits(limits).check_cbor(&hex(&format!("bf{members}ff"))));
    assert_eq!(cost.verdict, Err(ErrorKind::Limit));
}
