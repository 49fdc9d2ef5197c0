//! Which Rust type a construct becomes.

use cddl_runtime::{Bytes, Decode, Encode, IntOrText, Validate, Value};

use crate::judge::cbor;

#[test]
fn int_or_text_is_one_type_for_all() {
    cddl_macro::cddl!("key = [a: int / tstr, b: text / int, label]  label = uint / nint / tstr", edition = 2);
    let key = Key::new(-7, "kid", Label::from(5u8));
    let all: [&IntOrText; 3] = [&key.a, &key.b, &key.label];
    assert_eq!(all.map(ToString::to_string), ["-7", "kid", "5"]);
    assert!(key.a == -7 && key.b == "kid" && key.a != "-7");
    assert_eq!(Key::from_json(r#"[-7.0, "kid", 5]"#).unwrap(), key);
    assert_eq!(
        Key::from_cbor(&cbor("[1.5, 1, 1]")).unwrap_err().to_string(),
        "a: expected int / tstr, found 1.5 (at byte 1)"
    );
    assert!(Key::new(1i128 << 64, 0, 0).validate().is_err());
}

#[test]
fn unnamed_alternatives_of_one_type_are_that_type_with_a_check() {
    cddl_macro::cddl!(
        r#"all = [
             hash: bytes .size 1 / bytes .size 3,
             port: 1..5 / 10..300,
             word: tstr .regexp "a+" / tstr .size 3,
             ratio: 0.0..1.0 / 2.0..3.0,
             list: [2*2 uint] / [4*4 uint],
             mixed: bytes .size 1 / tstr / bytes .size 2,
           ]
           crc = bstr .size 2 / bstr .size 4"#,
        edition = 2
    );
    let good = All::new([1], 300, "aaaa", 2.5, vec![1, 2], AllMixed::Bytes(Bytes::from([1, 2])));
    assert_eq!(All::from_cbor(&good.to_cbor().unwrap()).unwrap(), good);
    let port: u16 = good.port;
    let bad = [
        All { hash: [1, 2].into(), ..good.clone() },
        All { port: port - 293, ..good.clone() },
        All { word: "bb".into(), ..good.clone() },
        All { ratio: 1.5, ..good.clone() },
        All { list: vec![1, 2, 3], ..good.clone() },
        All { mixed: b"abc".into(), ..good.clone() },
    ];
    let paths = bad.map(|value| value.validate().unwrap_err().path().to_string());
    assert_eq!(paths, ["hash", "port", "word", "ratio", "list", "mixed"]);
    assert!(Crc::try_from(vec![0; 4]).is_ok() && Crc::try_from(vec![0; 3]).is_err());
}

#[test]
fn an_optional_constant_is_a_bool() {
    cddl_macro::cddl!(r#"flags = {? fast: true, ? 1: null, pair: [? "x", uint] / [? undefined]}"#, edition = 2);
    let flags = Flags::new(FlagsPair::from(true)).with_fast(true);
    assert_eq!(flags.to_cbor().unwrap(), cbor(r#"{"fast": true, "pair": [undefined]}"#));
    let read = Flags::from_cbor(&cbor(r#"{1: null, "pair": ["x", 1]}"#)).unwrap();
    assert_eq!((read.fast, read.key_1), (false, true));
    assert!(Flags::from_cbor(&cbor(r#"{"fast": false, "pair": []}"#)).is_err());
}

#[test]
fn constants_are_consts_and_unit_variants() {
    cddl_macro::cddl!(
        r#"message = ping / [bypass: true / null, low: int / minus-infinity]
           ping = [0]
           minus-infinity = null
           unit = "m"  offset = -1  alias = offset  half = 0.5"#,
        edition = 2
    );
    assert_eq!((UNIT, OFFSET, ALIAS, HALF, MINUS_INFINITY), ("m", -1, -1, 0.5, Value::Null));
    assert_eq!(Message::from(Ping::new()), Message::Ping);
    assert_eq!(Message::Ping.to_cbor().unwrap(), cbor("[0]"));
    let message = Message::Array { bypass: MessageArrayBypass::True, low: MessageArrayLow::MinusInfinity };
    assert_eq!(Message::from_cbor(&cbor("[true, null]")).unwrap(), message);
}

#[test]
fn a_narrower_alternative_is_tried_first() {
    cddl_macro::cddl!(
        r#"entry = general / console / script
           general = {base, type: tstr}
           console = {base, type: "console", args: [* uint]}
           script = {base, type: "script"}
           base = (level: uint)
           open = {* tstr => any} / point
           point = {x: uint, ? y: uint}
           mode = tstr / "auto" / uint / 0"#,
        edition = 2,
        deny = ["all"]
    );
    let read = |text| Entry::from_json(text).unwrap();
    assert!(matches!(read(r#"{"level": 1, "type": "script"}"#), Entry::Script(_)));
    assert!(matches!(read(r#"{"level": 1, "type": "console"}"#), Entry::General(_)));
    assert_eq!(read(r#"{"level": 1, "type": "console", "args": []}"#).r#type(), "console");
    assert!(Open::from_json(r#"{"x": 1}"#).unwrap().as_point().is_some());
    assert!(Open::from_json(r#"{"x": -1}"#).unwrap().as_map().is_some());
    let modes = [r#""auto""#, r#""a""#, "0", "1"].map(|text| Mode::from_json(text).unwrap());
    assert_eq!(modes, [Mode::Auto, Mode::Text("a".into()), Mode::Value0, Mode::Uint(1)]);
}

#[test]
fn a_narrower_alternative_of_a_later_choice_is_tried_first() {
    cddl_macro::cddl!(
        r#"answer = browser / script / setting
           browser = empty / windows / tstr
           script = empty / realms / outcome / bool
           setting = "auto" / uint
           empty = {* tstr => any}
           windows = {windows: [* uint]}
           realms = {? count: uint, realms: [* tstr]}
           outcome = {ok: bool, * tstr => any}"#,
        edition = 2
    );
    let read = |text| {
        let answer = Answer::from_json(text).unwrap();
        assert_eq!(Answer::from_cbor(&cbor(text)).unwrap(), answer);
        answer
    };
    assert!(matches!(read(r#"{"windows": [1]}"#), Answer::Browser(Browser::Windows(_))));
    for realms in [r#"{"realms": []}"#, r#"{"count": 1, "realms": ["a"]}"#, r#"{ "realms": ["a"], "count": 1 }"#] {
        assert!(matches!(read(realms), Answer::Script(Script::Realms(_))), "{realms}");
    }
    assert!(matches!(read(r#"{"a": [{}], "ok": true}"#), Answer::Script(Script::Outcome(_))));
    assert_eq!(read(r#""auto""#), Answer::Setting(Setting::Auto));
    assert_eq!(read(r#""manual""#), Answer::Browser(Browser::Text("manual".into())));
    for untyped in ["{}", r#"{"realms": [1]}"#, r#"{"realms": [], "more": 1}"#, r#"{"ok": 1}"#] {
        assert!(matches!(read(untyped), Answer::Browser(Browser::Empty(_))), "{untyped}");
    }
}

#[test]
fn a_generic_rule_with_no_structure_is_written_out() {
    cddl_macro::cddl!(
        "holder = [non-empty<options>, maybe<options>]
         options = {? a: uint}
         non-empty<m> = m .and {+ any => any}
         maybe<t> = t / null
         result = empty / also-empty / uint  also-empty = empty  empty = [* bool]",
        edition = 2,
        deny = ["all"]
    );
    let holder = Holder { options_0: Options::default(), options_1: None };
    assert_eq!(holder.validate().unwrap_err().to_string(), "[0]: has 0 entries, expected at least 1");
    // There is no variant for the second name of `empty`.
    let (Result::Empty(_) | Result::Uint(_)) = Result::from(1);
}

#[test]
fn a_default_at_the_end_of_a_choice_is_that_of_the_choice() {
    cddl_macro::cddl!(r#"job = {? speed: "slow" / "fast" .default "slow"}"#, edition = 2, deny = ["all"]);
    assert_eq!(Job::new().speed(), JobSpeed::Slow);
}

#[test]
fn no_rewrite_changes_the_kind_of_a_json_number() {
    cddl_macro::cddl!(
        "all = [number / float32, (0..1) / float / (2..5), (0.0..1.0) / (0..5) / (2.0...3.0)]",
        edition = 2
    );
    assert_eq!(All::from_json("[1, 2, 2]").unwrap().to_json().unwrap(), "[1,2.0,2]");
}
