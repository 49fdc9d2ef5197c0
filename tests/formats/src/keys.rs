//! Generated types as the keys of the user's own maps, in formats whose keys are text.

use std::collections::BTreeMap;

use cddl_runtime::{Decode, IntOrText};

use crate::cbor;
use crate::formats::{read, round_trip, write};

cddl_macro::cddl!(
    r#"
    slot = 1..9
    label = -5..5 / true / "none" / "7"
    either = uint / bool / tstr
    "#,
    edition = 2
);

const FORMATS: [&str; 4] = ["serde_json", "serde_json::Value", "serde_path_to_error", "toml"];

fn map_with<K: for<'de> Decode<'de> + Ord>(key: &str) -> BTreeMap<K, bool> {
    BTreeMap::from([(K::from_cbor(&cbor(key)).unwrap(), true)])
}

#[test]
fn a_number_or_a_boolean_is_read_back_from_its_text() {
    assert_eq!(round_trip("serde_json", &map_with::<Slot>("3")).unwrap(), br#"{"3":true}"#);
    for format in FORMATS {
        for key in ["-3", "true", r#""none""#, r#""7""#] {
            round_trip(format, &map_with::<Label>(key)).unwrap();
        }
    }
}

#[test]
fn only_a_key_may_be_quoted_and_it_is_still_checked() {
    for text in [r#"{"10": true}"#, r#"{"03": true}"#, r#"{"+3": true}"#, r#"{"x": true}"#] {
        assert!(serde_json::from_str::<BTreeMap<Slot, bool>>(text).is_err(), "{text}");
    }
    for format in &FORMATS[..3] {
        assert!(read::<BTreeMap<Slot, Slot>>(format, br#"{"3": "3"}"#).is_err(), "{format}");
    }
}

#[test]
fn a_key_that_would_come_back_as_text_is_an_error() {
    for format in FORMATS {
        let errors = [write(format, &map_with::<Either>("3")), write(format, &map_with::<IntOrText>("3"))];
        for error in errors.map(Result::unwrap_err) {
            assert!(error.contains(r#"the key 3 would be read back as "3""#), "{format}: {error}");
        }
        round_trip(format, &map_with::<Either>(r#""3""#)).unwrap();
    }
    round_trip("ciborium", &map_with::<Either>("3")).unwrap();
}
