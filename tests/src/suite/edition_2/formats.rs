//! One schema for JSON and CBOR.

use cddl_runtime::{Decode, Encode, Value};

use crate::judge::cbor;

macro_rules! claims {
    ($($option:tt)*) => {
        cddl_macro::cddl!(
            r#"claims = {? issuer-label => tstr, ? both<"dbg", 2> => status, ? ratio: float, * (int / tstr) => any}
               issuer-label = both<"iss", 1>
               status = enabled / disabled
               enabled = both<"on", 0>
               disabled = both<"off", 1>
               place = {both<"lat", 1> => uint, both<"kind", 2> => enabled}
               both<j, c> = json-only<j> / c .feature "cbor"
               json-only<j> = j .feature "json""#,
            edition = 2,
            $($option)*
        );
    };
}

claims!();

#[test]
fn each_format_has_its_own_spelling() {
    let claims = Claims::new().with_issuer("lab").with_dbg(Status::Disabled);
    let (bytes, text) = (cbor(r#"{1: "lab", 2: 1}"#), r#"{"iss":"lab","dbg":"off"}"#);
    assert_eq!((claims.to_cbor().unwrap(), claims.to_json().unwrap()), (bytes.clone(), text.into()));
    assert_eq!(
        [Claims::from_cbor(&bytes).unwrap(), Claims::from_json(text).unwrap()],
        [claims.clone(), claims.clone()]
    );
    assert_eq!(serde_json::to_string(&claims).unwrap(), text);
    let mut through_serde = Vec::new();
    ciborium::into_writer(&claims, &mut through_serde).unwrap();
    assert_eq!(through_serde, bytes);
    assert_eq!((ISSUER_LABEL, ISSUER_LABEL_JSON), (1, "iss"));
    assert_eq!(("off".parse::<Status>().unwrap().value(), Status::try_from(0).unwrap().as_str()), (1, "on"));
}

#[test]
fn the_other_spelling_is_not_the_constant() {
    let claims = Claims::from_cbor(&cbor(r#"{"iss": "lab"}"#)).unwrap();
    assert_eq!((claims.issuer.as_deref(), claims.extra.len()), (None, 1));
    assert!(Status::from_cbor(&cbor(r#""on""#)).is_err() && Status::from_json("0").is_err());
    assert_eq!(Place::from_json(r#"{"kind": "on"}"#).unwrap_err().to_string(), r#"missing key "lat" (at byte 0)"#);

    // In JSON, the two members would have one key.
    let both = claims.with_issuer("other");
    assert!(both.to_cbor().is_ok() && both.to_json().is_err());
}

#[test]
fn strict_keeps_the_letter_of_the_schema() {
    claims!(strict = true);
    assert!(Status::from_cbor(&cbor(r#""on""#)).is_ok() && Status::from_json("0").is_ok());
}

#[test]
fn extended_json_uses_the_spellings_of_json() {
    claims!(extended_json = true);
    let claims = Claims::new().with_issuer("lab").with_extra(7, 8);
    assert_eq!(claims.to_json().unwrap(), r#"{"7":8,"iss":"lab"}"#);
    assert_eq!(Claims::from_json(r#"{"7":8,"iss":"lab"}"#).unwrap(), claims);
}

#[test]
fn decode_as_reads_a_value_from_either_format() {
    let claims = Claims::new().with_issuer("lab").with_ratio(1.0);
    let from_json = Value::from_json(r#"{"iss": "lab", "ratio": 1}"#).unwrap();
    assert_eq!(from_json.decode_as::<Claims>().unwrap(), claims);
    assert_eq!(Value::Array(vec![from_json]).decode_as::<Vec<Claims>>().unwrap(), std::slice::from_ref(&claims));
    assert_eq!(claims.decode_as::<Value>().unwrap().decode_as::<Claims>().unwrap(), claims);
    assert_eq!(Value::from(1).decode_as::<Status>().unwrap(), Status::Disabled);

    let wrong = Value::from_json(r#"[1, "x"]"#).unwrap().decode_as::<Vec<f64>>().unwrap_err();
    assert_eq!(wrong.to_string(), r#"[1]: expected a float, found "x""#);
}

#[test]
fn a_null_keeps_its_other_spelling_in_json() {
    cddl_macro::cddl!(r#"marked = [? mark: ("none" .feature "json" / null .feature "cbor"), bool]"#, edition = 2);
    let marked = Marked::from_cbor(&cbor("[null, true]")).unwrap();
    assert_eq!(marked.to_json().unwrap(), r#"["none",true]"#);
    assert_eq!(Marked::from_json(r#"["none",true]"#).unwrap(), marked);
    assert!(Marked::from_json("[null,true]").is_err());
}
