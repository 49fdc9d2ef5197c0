//! The bytes of a `keep_bytes` rule are written exactly, or not at all.

use cddl_runtime::{Decode, Encode};

use crate::formats::{CBOR, read, write};
use crate::hex;

cddl_macro::cddl!("signed = [body]  body = [* any] / {a: uint, b: float64}", edition = 2, keep_bytes = ["body"]);

/// What a format writes for a body that was read from these bytes, if that is not an error.
fn is_written(format: &str, body: &str) -> bool {
    let bytes = hex(&format!("81 {body}"));
    match write(format, &Signed::from_cbor(&bytes).unwrap()) {
        Ok(written) => assert_eq!(written, bytes, "{format}"),
        Err(error) => {
            assert!(error.contains("cannot write the bytes that this value keeps"), "{error}");
            return false;
        }
    }
    true
}

#[test]
fn indefinite_lengths_and_the_order_of_members_are_written_again() {
    for format in CBOR {
        for body in ["8101", "9f01ff", "81 bf 02 9fff 01 f6 ff", "a2 6162 fb3fb999999999999a 6161 01", "81 fa47c35040"]
        {
            assert!(is_written(format, body), "{format}: {body}");
        }
    }
    assert!(is_written("ciborium", "9f d863 9fff c2420001 ff"));
    assert!(is_written("ciborium::Value", "81 a2 0200 0100") && !is_written("ciborium::Value", "9f01ff"));
}

#[test]
fn what_a_format_would_spell_another_way_is_an_error() {
    for format in CBOR {
        for body in ["81 1801", "9801 01", "81 5f4100ff", "81 7800", "81 f97e01"] {
            assert!(!is_written(format, body), "{format}: {body}");
        }
        let shortens_floats = matches!(format, "ciborium" | "serde_cbor");
        assert_eq!(is_written(format, "a2 6161 01 6162 f93e00"), shortens_floats, "{format}");
        assert_eq!(is_written(format, "a2 6161 01 6162 fb3ff8000000000000"), !shortens_floats, "{format}");
    }
}

#[test]
fn other_formats_hold_the_value() {
    let [plain, indefinite] = ["81 8101", "81 9f01ff"].map(|bytes| Signed::from_cbor(&hex(bytes)).unwrap());
    assert_eq!(write("serde_json", &indefinite).unwrap(), b"[[1]]");
    assert_eq!(write("rmp-serde", &plain).unwrap(), hex("91 9101"));
    assert!(write("rmp-serde", &indefinite).unwrap_err().contains("cannot write the bytes"));
}

#[test]
fn reading_keeps_what_the_format_shows() {
    for format in CBOR {
        for bytes in ["81 9f01ff", "81 8101", "81 82 bf 02 00 01 80 ff 9fff"].map(hex) {
            let signed: Signed = read(format, &bytes).unwrap();
            assert_eq!([signed.to_cbor().unwrap(), write(format, &signed).unwrap()], [&*bytes; 2], "{format}");
        }
    }
}
