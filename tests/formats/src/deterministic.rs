//! Bignums, CTAP2's canonical form and embedded items in deterministic encodings.

use cddl_runtime::{Cbor, CborSeq, Decode, Encode, ErrorKind, KeyOrder, Value};

use crate::{cbor, hex};

cddl_macro::cddl!(
    "
    scalar = [#6.2(bstr .size 4)]
    floats = {2: float64, 1: float32, 3: float}
    header = {4: bstr, 1: int}
    message = [protected: bstr .cbor header]
    ",
    edition = 2
);

fn item(digits: &str) -> Value {
    Value::from_cbor(&hex(digits)).unwrap()
}

#[test]
fn a_bignum_has_no_leading_zeros() {
    for (padded, shortest) in [
        ("c24a 00010000000000000000", "c249 010000000000000000"),
        ("81 c342 0001", "81 c341 01"),
        ("c241 00", "c240"),
        ("c2 5f 4100 4101 ff", "c241 01"),
        ("a2 c241 02 00 c242 0001 00", "a2 c241 01 00 c241 02 00"),
    ] {
        for order in [KeyOrder::Bytewise, KeyOrder::LengthFirst] {
            let error = Value::from_cbor_ordered(&hex(padded), order).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::NotDeterministic, "{padded}");
            assert_eq!(item(padded).to_cbor_ordered(order).unwrap(), hex(shortest));
            assert_eq!(Value::from_cbor_ordered(&hex(shortest), order).unwrap(), item(shortest));
        }
    }
    assert_eq!(item("82 c442 0001 42 0001").to_cbor_deterministic().unwrap(), hex("82 c442 0001 42 0001"));
}

#[test]
fn dropping_zeros_never_makes_an_invalid_item() {
    let error = Scalar::from_cbor(&hex("81 c244 00000001")).unwrap().to_cbor_deterministic().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unrepresentable);
    assert!(error.to_string().contains("leading zeros"), "{error}");

    let twice = "a2 c241 01 00 c242 0001 00";
    assert_eq!(item(twice).to_cbor_deterministic().unwrap_err().kind(), ErrorKind::Unrepresentable);
    assert_eq!(Value::from_cbor_deterministic(&hex(twice)).unwrap_err().kind(), ErrorKind::NotDeterministic);
}

#[test]
fn ctap2_changes_no_float() {
    let floats = Floats::from_cbor(&cbor("{1: 1.5, 2: 1.5, 3: 1.5}")).unwrap();
    let canonical = hex("a3 01 fa3fc00000 02 fb3ff8000000000000 03 f93e00");
    assert_eq!(floats.to_cbor_ordered(KeyOrder::Ctap2).unwrap(), canonical);
    assert_eq!(Value::from_cbor_ordered(&canonical, KeyOrder::Ctap2).unwrap(), Value::from_cbor(&canonical).unwrap());
    assert_eq!(floats.to_cbor_deterministic().unwrap(), hex("a3 01 f93e00 02 f93e00 03 f93e00"));
}

#[test]
fn ctap2_allows_no_tag() {
    let tagged = cbor(r#"{"a": [0, 1(0)]}"#);
    let error = Value::from_cbor(&tagged).unwrap().to_cbor_ordered(KeyOrder::Ctap2).unwrap_err();
    assert_eq!(error.to_string(), "a[1]: CTAP2's canonical form has no tags");
    let error = Value::from_cbor_ordered(&tagged, KeyOrder::Ctap2).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::NotDeterministic, Some(5)));
}

#[test]
fn a_payload_is_built_deterministically_and_one_that_was_read_stays() {
    let as_read = hex("81 45 a2 0440 0126");
    let message = Message::from_cbor(&as_read).unwrap();
    assert_eq!(message.to_cbor_deterministic().unwrap(), as_read);

    let header = message.protected.into_inner();
    let elements = CborSeq::new_ordered(vec![header.clone(); 2], KeyOrder::Ctap2).unwrap();
    assert_eq!(elements.bytes(), hex("a2 0126 0440 a2 0126 0440"));
    let rebuilt = Message { protected: Cbor::new_deterministic(header).unwrap() };
    assert_eq!(rebuilt.to_cbor().unwrap(), hex("81 45 a2 0126 0440"));
}
