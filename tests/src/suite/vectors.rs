//! Byte vectors, after RFC 8949 Appendices A and F.

use cddl_runtime::{Decode, Encode, ErrorKind, Value};

use crate::judge::hex;

#[test]
fn preferred_serializations_are_read_shown_and_written() {
    for (bytes, shown) in [
        ("00", "0"),
        ("17", "23"),
        ("1818", "24"),
        ("1903e8", "1000"),
        ("1a000f4240", "1000000"),
        ("1b000000e8d4a51000", "1000000000000"),
        ("1bffffffffffffffff", "18446744073709551615"),
        ("20", "-1"),
        ("3903e7", "-1000"),
        ("3bffffffffffffffff", "-18446744073709551616"),
        ("c249010000000000000000", "2(h'010000000000000000')"),
        ("f90000", "0.0"),
        ("f98000", "-0.0"),
        ("f93e00", "1.5"),
        ("f97bff", "65504.0"),
        ("f90001", "5.960464477539063e-8"),
        ("fa47c35000", "100000.0"),
        ("fa7f7fffff", "3.4028234663852886e38"),
        ("fb3ff199999999999a", "1.1"),
        ("fb7e37e43c8800759c", "1e300"),
        ("f97c00", "Infinity"),
        ("f9fc00", "-Infinity"),
        ("f97e00", "NaN"),
        ("f4", "false"),
        ("f6", "null"),
        ("f7", "undefined"),
        ("f0", "simple(16)"),
        ("f8ff", "simple(255)"),
        ("c11a514b67b0", "1(1363896240)"),
        ("4401020304", "h'01020304'"),
        ("62225c", r#""\"\\""#),
        ("64f0908591", r#""𐅑""#),
        ("8301820203820405", "[1, [2, 3], [4, 5]]"),
        ("a26161016162820203", r#"{"a": 1, "b": [2, 3]}"#),
    ] {
        let value = Value::from_cbor(&hex(bytes)).unwrap();
        assert_eq!((value.to_string().as_str(), value.to_cbor().unwrap()), (shown, hex(bytes)));
    }
}

#[test]
fn other_serializations_are_the_same_item() {
    for (bytes, preferred) in [
        ("1b0000000000000001", "01"),
        ("fa7f800000", "f97c00"),
        ("fb7ff8000000000000", "f97e00"),
        ("5f42010243030405ff", "450102030405"),
        ("7f657374726561646d696e67ff", "6973747265616d696e67"),
        ("9f018202039f0405ffff", "8301820203820405"),
        ("bf6346756ef563416d7421ff", "a263416d74216346756ef5"),
    ] {
        assert_eq!(Value::from_cbor(&hex(bytes)).unwrap().to_cbor().unwrap(), hex(preferred));
    }
}

#[test]
fn bytes_that_are_not_well_formed_are_refused() {
    let truncated = "18 1901 1b01020304050607 38 58 98 b8 d8 f8 f900 fa0000 41 61 5affffffff00 81 8200 a1 a20102 c0 5f4100 9f 9f0102 bf bf0102 819f 9f8000";
    let malformed = "1c 3d 5e 7c 9d be dc fe f800 f81f 5f00ff 5f6100ff 7f4100ff 5f5f4100ffff 7f61c361a9ff ff 81ff a1ff a100ff bf00ff 9f81ff 1f 3f df";
    for (all, kind) in [(truncated, ErrorKind::Truncated), (malformed, ErrorKind::Malformed)] {
        for bytes in all.split(' ') {
            assert_eq!(Value::from_cbor(&hex(bytes)).unwrap_err().kind(), kind, "{bytes}");
        }
    }
}
