//! The shapes, names and traits that programs are written against.

use std::collections::BTreeMap;

use cddl_runtime::{Cbor, CborSeq, Decode, Encode, Keyed, Value};

use crate::goldens::shapes::*;
use crate::judge::cbor;

fn is_same_item(value: &impl Encode, text: &str) {
    assert_eq!(Value::from_cbor(&value.to_cbor().unwrap()).unwrap(), Value::from_cbor(&cbor(text)).unwrap());
}

#[test]
fn structs_have_the_fields_that_the_schema_names() {
    let header = Header {
        alg: Some(Algorithm::Careful),
        key_2_or_key_3: Some(HeaderKey2OrKey3::Key3(9)),
        key_4: Some(vec![Channel::try_from(12).unwrap()]),
        extra: BTreeMap::from([(-5, "x".into())]),
    };
    let reading = Reading::new("roof".into(), Keyed { key: ReadingSiteKey::Value7, value: "north".into() });
    let envelope = Envelope::new(Cbor::new(header).unwrap(), Some(vec![reading]), [1, 2, 3, 4].into());
    is_same_item(
        &envelope,
        r#"900([<<{0: 1, 1: -2, 3: 9, 4: [12], -5: "x"}>>, [{"sensor": "roof", 7: "north"}], h'01020304'])"#,
    );
    assert_eq!(envelope.header.alg, Some(Algorithm::Careful));
    assert_eq!(envelope.body.unwrap()[0].retries(), 3);
}

#[test]
fn choices_are_enums_boxed_only_where_they_recur() {
    is_same_item(&Command::Channel(3.try_into().unwrap()), "[0, 3]");
    is_same_item(&Command::From { from: 1, to: None }, "[1, 1]");
    is_same_item(&Command::Value2, "[2]");
    let pair = PairFormula { left: Box::new(1.into()), right: Box::new(Formula::Neg(Box::new(Formula::Int(2)))) };
    is_same_item(&Formula::from(pair), r#"{"left": 1, "right": ["neg", 2]}"#);
    let _: BTreeMap<String, u64> = Counts::new();
}

#[test]
fn a_constrained_scalar_cannot_be_built_invalid() {
    let channel = Channel::try_from(12).unwrap();
    assert_eq!((*channel, channel.to_string(), u8::from(channel)), (12, "12".into(), 12));
    let error = Channel::try_from(13).unwrap_err();
    assert_eq!((error.to_string().as_str(), error.rule()), ("13 is outside 1..12", Some("channel")));
    assert!(Celsius::try_from(f64::NAN).is_err());
}

#[test]
fn traits_are_derived_where_they_can_be() {
    cddl_macro::cddl!("all = {a: bool, ? b: 1..5, c: [uint, int]}  keys = {* (float / [float16]) => all}");
    fn has_all<T: Copy + Default + Eq + Ord + std::hash::Hash + Send + Sync>() -> T {
        T::default()
    }
    is_same_item(&has_all::<All>(), r#"{"a": false, "c": [0, 0]}"#);
    let keys = Keys::from_cbor(&cbor(r#"{NaN: {"a": true, "c": [1, 1]}, [NaN]: {"a": true, "c": [1, 1]}}"#)).unwrap();
    assert!(keys.contains_key(&KeysKey::Float(f64::NAN)));
}

#[test]
fn embedded_items_keep_their_bytes() {
    let unsorted = cbor("h'bf0120000fff'");
    assert!(Cbor::<Header>::from_cbor(&unsorted).is_err());
    let unsorted = cbor("h'bf0120001801ff'");
    let header = Cbor::<Header>::from_cbor(&unsorted).unwrap();
    assert_eq!((header.alg, header.to_cbor().unwrap()), (Some(Algorithm::Fast), unsorted));
    assert_eq!(CborSeq::new(vec![1u8, 24]).unwrap().bytes(), [0x01, 0x18, 0x18]);
    assert_eq!(*CborSeq::<Vec<u8>>::from_bytes([1, 2]).unwrap(), [1, 2]);
}

#[test]
fn defaults_are_methods() {
    mod strict {
        cddl_macro::cddl!(
            r#"settings = {? name: tstr .default "x", ? mode: mode, ? scale: float .default 1, ? new: [* uint] .default []}
               mode = ("on" / "off") .default "off""#,
            strict = true
        );
    }
    let settings = strict::Settings::new();
    assert_eq!((settings.name(), settings.mode(), settings.scale()), ("x", strict::Mode::Off, 1.0));
    assert_eq!(settings.new_or_default(), [0; 0]);
    assert!(strict::Settings { mode: Some(strict::Mode::Off), ..settings }.to_cbor().is_err());
}

#[test]
fn variants_that_differ_only_on_the_wire_deref_to_their_content() {
    cddl_macro::cddl!("ids = set<uint>  set<t> = #6.258([* t]) / [* t]");
    assert_eq!(Ids::from_cbor(&cbor("258([4, 5])")).unwrap().iter().sum::<u64>(), 9);
    assert_eq!(SetUint::Array(vec![1]).into_inner(), [1]);
}

#[test]
fn a_first_rule_that_is_a_group_or_a_plain_type_is_generated() {
    mod group {
        cddl_macro::cddl!("who = (name: tstr, ? age: uint)  run = (uint, tstr)");
    }
    mod plain {
        cddl_macro::cddl!("id = coin  coin = uint  unit = \"m\"");
    }
    is_same_item(&group::Who::new("a".into()), r#"{"name": "a"}"#);
    is_same_item(&group::Run { field_0: 1, field_1: "a".into() }, r#"[1, "a"]"#);
    let coin: plain::Coin = 5u64;
    is_same_item(&plain::Id(coin), "5");
    assert_eq!(plain::Unit::VALUE, "m");
}
