//! Deterministic encoding, and the other ways to write.

use cddl_runtime::{Decode, Encode, ErrorKind, KeyOrder, Limits, Value};

use crate::judge::{cbor, hex};

cddl_macro::cddl!("record = { z: float64, 100 => [* float], * int => any }");

const RECORD: &str = r#"{"z": 1.5, 100: [100000.0, 1.1], -1: {"aa": 0, "b": 1}, 10: true}"#;

#[test]
fn keys_are_sorted_across_fields_and_wildcards() {
    let record = Record::from_cbor(&cbor(RECORD)).unwrap();
    let (ten, hundred) = ("0a f5", "1864 82 fa47c35000 fb3ff199999999999a");
    let (minus_one, z) = ("20 a2 616201 62616100", "617a f93e00");
    let bytewise = hex(&format!("a4 {ten} {hundred} {minus_one} {z}"));
    assert_eq!(record.to_cbor_deterministic().unwrap(), bytewise);
    let with_wide_float = hex(&format!("a4 {ten} {hundred} {minus_one} 617a fb3ff8000000000000"));
    assert_eq!(record.to_cbor_ordered(KeyOrder::Ctap2).unwrap(), with_wide_float);
    // This is also what Python's cbor2 gives with `canonical=True`.
    let length_first = hex(&format!("a4 {ten} {minus_one} {hundred} {z}"));
    assert_eq!(record.to_cbor_ordered(KeyOrder::LengthFirst).unwrap(), length_first);

    assert_eq!(Record::from_cbor_deterministic(&bytewise).unwrap(), record);
    assert_eq!(Record::from_cbor_ordered(&length_first, KeyOrder::LengthFirst).unwrap(), record);
    assert_eq!(Record::from_cbor_deterministic(&length_first).unwrap_err().offset(), Some(3));
}

#[test]
fn ctap2_puts_shorter_keys_of_one_type_first() {
    let item = Value::from_cbor(&cbor("{[1000]: 0, [1, 1]: 0}")).unwrap();
    assert_eq!(item.to_cbor_deterministic().unwrap(), cbor("{[1000]: 0, [1, 1]: 0}"));
    assert_eq!(item.to_cbor_ordered(KeyOrder::Ctap2).unwrap(), cbor("{[1, 1]: 0, [1000]: 0}"));
}

#[test]
fn every_other_encoding_is_refused() {
    for other in ["1801", "9f01ff", "7f6161ff", "fa3fc00000", "d80100", "a2 0200 0100", "81 5800"] {
        assert!(Value::from_cbor(&hex(other)).is_ok());
        let error = Value::from_cbor_deterministic(&hex(other)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotDeterministic, "{other}");
    }
}

#[test]
fn the_callers_buffer_is_written_whole_or_not_at_all() {
    let record = Record::from_cbor(&cbor(RECORD)).unwrap();
    let bytes = record.to_cbor().unwrap();
    assert_eq!(record.encoded_len().unwrap(), bytes.len());

    let (mut appended, mut fixed, mut written) = (vec![7], [7; 64], Vec::new());
    assert_eq!(record.to_cbor_slice(&mut fixed[..bytes.len() - 1]).unwrap_err().kind(), ErrorKind::Limit);
    let invalid = Record { extra: [(100, Value::Null)].into(), ..record.clone() };
    assert!(invalid.to_cbor_into(&mut appended).is_err() && invalid.to_cbor_slice(&mut fixed).is_err());
    assert_eq!(invalid.to_cbor_writer(&mut written).unwrap_err().kind(), std::io::ErrorKind::InvalidInput);
    assert_eq!((appended.len(), fixed, written.len()), (1, [7; 64], 0));

    record.to_cbor_into(&mut appended).unwrap();
    record.to_cbor_writer(&mut written).unwrap();
    let length = record.to_cbor_slice(&mut fixed).unwrap();
    assert_eq!([&appended[1..], &fixed[..length], &written], [&bytes; 3]);
}

#[test]
fn the_size_limit_holds_both_ways() {
    let (list, bytes) = (vec![1u64, 2], cbor("[1, 2]"));
    assert_eq!(Vec::<u64>::from_cbor_with(&bytes, Limits::new().size(3)).unwrap(), list);
    assert_eq!(Vec::<u64>::from_cbor_with(&bytes, Limits::new().size(2)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(list.to_cbor_with(Limits::new().size(2)).unwrap_err().kind(), ErrorKind::Limit);
}
