//! Data and schemas that meet a limit. What data costs short of the limits is counted in `tests/cost`.

use cddl_core::Schema;
use cddl_runtime::{Decode, Encode, ErrorKind, Limits, Validate, Value};

use crate::goldens::shapes::Envelope;
use crate::judge::{Generated, cbor, hex};

macro_rules! schema {
    ($text:tt) => {
        #[allow(deprecated)]
        mod generated {
            cddl_macro::cddl!($text);
        }
        use generated::*;
        const SCHEMA: &str = $text;
    };
}

schema!(
    r#"
    nest = [* nest] / {* uint => nest} / #6.9(nest) / bstr .cbor nest / 0
    late = {inner: late, kind: 1 // inner: late, kind: 2 // kind: 0}
    chain = [links]
    links = (uint, ? links)
    runs = [* (+ int, tstr // int)]
    opaque = {a: bstr .cbor nest // a: bstr, b: 0}
    hopeful = {* tstr => bstr .cbor any, a: uint // * tstr => bstr, a: tstr}
    quoted = {text: tstr .json any}
    splits = (tstr .join [splits, "+", splits]) / "a"
    ambiguous = tstr .abnf "a\na = a a / %x78\n"
    dotted = tstr .printf ["%s.%s-%d", tstr, tstr, uint]
    independent = {
      (0: 0 // 0: 0, 100: 0), (1: 0 // 1: 0, 101: 0), (2: 0 // 2: 0, 102: 0), (3: 0 // 3: 0, 103: 0), tens<10>, tens<20>,
    }
    tens<n> = (fives<n>, fives<(n .plus 5)>, fives<(n .plus 20)>)
    fives<n> = (one<n>, one<(n .plus 1)>, one<(n .plus 2)>, one<(n .plus 3)>, one<(n .plus 4)>)
    one<n> = (n => 0 // n => 0, (n .plus 100) => 0)
    "#
);

/// The verdict of generated code, which the matcher has to share, on the stack of a test thread.
fn verdict<T: Generated + PartialEq + Clone>(rule: &str, bytes: &[u8]) -> Result<(), ErrorKind> {
    let read = T::from_cbor(bytes).map(|value| {
        assert!(T::from_cbor(&value.to_cbor().unwrap()).unwrap() == value.clone());
    });
    let matched = Schema::parse(SCHEMA).unwrap().rule(rule).unwrap().check_cbor(bytes).map(drop);
    assert_eq!(read.as_ref().map_err(|error| error.kind()), matched.as_ref().map_err(|error| error.kind()));
    read.map_err(|error| error.kind())
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> Vec<u8> {
    hex(&format!("{}{core}{}", open.repeat(depth), close.repeat(depth)))
}

#[test]
fn nesting_stops_at_256_levels() {
    for (open, close) in [("81", ""), ("9f", "ff"), ("a100", ""), ("c9", "")] {
        assert_eq!(verdict::<Nest>("nest", &nested(open, "00", close, 256)), Ok(()));
        assert_eq!(verdict::<Nest>("nest", &nested(open, "00", close, 257)), Err(ErrorKind::Limit));
        assert_eq!(verdict::<Nest>("nest", &nested(open, "00", close, 100_000)), Err(ErrorKind::Limit));
        assert_eq!(Value::from_cbor(&nested(open, "00", close, 100_000)).unwrap_err().kind(), ErrorKind::Limit);
    }
    assert!(Nest::from_cbor_with(&nested("81", "00", "", 300), Limits::new().depth(300)).is_ok());
}

#[test]
fn depth_is_counted_through_embedded_cbor() {
    let embed = |depth| (0..depth).fold(vec![0], |inner, _| Value::from(inner).to_cbor().unwrap());
    assert_eq!(verdict::<Nest>("nest", &embed(256)), Ok(()));
    assert_eq!(verdict::<Nest>("nest", &embed(257)), Err(ErrorKind::Limit));
    let too_deep = Nest::Array(vec![Nest::from_cbor(&embed(256)).unwrap()]);
    assert_eq!(too_deep.validate().unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn depth_does_not_count_in_an_alternative_that_the_keys_rule_out() {
    let deep = Value::from(nested("81", "00", "", 300));
    assert_eq!(verdict::<Opaque>("opaque", &cbor(&format!(r#"{{"a": {deep}, "b": 0}}"#))), Ok(()));
    assert_eq!(verdict::<Opaque>("opaque", &cbor(&format!(r#"{{"a": {deep}}}"#))), Err(ErrorKind::Limit));
}

#[test]
fn a_limit_met_in_an_alternative_that_fails_anyway_is_named() {
    let deep = Value::from(nested("81", "00", "", 300));
    assert_eq!(verdict::<Hopeful>("hopeful", &cbor(&format!(r#"{{"x": {deep}, "a": "z"}}"#))), Err(ErrorKind::Limit));
}

#[test]
fn serde_stops_at_the_limit_in_keys_too() {
    for (open, close) in [("81", ""), ("a100", ""), ("a1", "00")] {
        let bytes = nested(open, "00", close, 100_000);
        let error = ciborium::de::from_reader_with_recursion_limit::<Nest, _>(&*bytes, usize::MAX).unwrap_err();
        assert!(error.to_string().contains("depth limit"), "{error}");
    }
}

#[test]
fn a_value_built_too_deep_is_not_written() {
    let deep = (0..257).fold(Nest::Value0, |inner, _| Nest::Array(vec![inner]));
    assert_eq!(deep.to_cbor().unwrap_err().kind(), ErrorKind::Limit);
    assert!(serde_json::to_string(&deep).is_err());
    assert_eq!(deep.to_cbor_with(Limits::new().depth(257)).unwrap().len(), 258);
}

#[test]
fn depth_inside_a_string_is_counted_on_writing() {
    let quoted = |depth| Quoted { text: "[".repeat(depth) + &"]".repeat(depth) };
    assert!(Quoted::from_cbor(&quoted(254).to_cbor().unwrap()).is_ok());
    for depth in [255, 1_000_000] {
        assert_eq!(quoted(depth).validate().unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn giving_back_long_runs_stops_at_a_limit() {
    assert_eq!(verdict::<Runs>("runs", &vec![1u8; 200].to_cbor().unwrap()), Ok(()));
    assert_eq!(Runs::from_cbor(&vec![u64::MAX; 5000].to_cbor().unwrap()).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_recursive_group_counts_as_nesting() {
    let zeros = |count| Value::Array(vec![0.into(); count]).to_cbor().unwrap();
    assert_eq!(verdict::<Chain>("chain", &zeros(255)), Ok(()));
    assert_eq!(verdict::<Chain>("chain", &zeros(100_000)), Err(ErrorKind::Limit));
}

#[test]
fn a_discriminator_may_come_last() {
    let (inner, kind) = ("a2 65696e6e6572", "646b696e64");
    assert_eq!(verdict::<Late>("late", &nested(inner, &format!("a1 {kind} 00"), &format!("{kind} 02"), 255)), Ok(()));
    assert!(verdict::<Late>("late", &nested(inner, &format!("a1 {kind} 03"), &format!("{kind} 02"), 255)).is_err());
    assert_eq!(verdict::<Late>("late", &nested(inner, "00", &format!("{kind} 02"), 200)), Err(ErrorKind::Mismatch));
}

#[test]
fn independent_choices_are_decided_independently() {
    let keys = (0..4).chain(10..35).chain(40..45).flat_map(|key| [key, key + 100]);
    let mut members: std::collections::BTreeMap<Value, Value> = keys.map(|key| (key.into(), 0.into())).collect();
    assert_eq!(verdict::<Independent>("independent", &members.to_cbor().unwrap()), Ok(()));
    members.insert(999.into(), 0.into());
    assert_eq!(verdict::<Independent>("independent", &members.to_cbor().unwrap()), Err(ErrorKind::Unexpected));
}

#[test]
fn splitting_a_string_is_not_exponential_and_gives_up_at_a_limit() {
    assert_eq!(verdict::<Splits>("splits", &cbor(r#""a+a+a""#)), Ok(()));
    assert_eq!(verdict::<Splits>("splits", &cbor(&format!(r#""{}b""#, "a+".repeat(60)))), Err(ErrorKind::Constraint));
    let long = format!("{}b", "a+".repeat(1000)).to_cbor().unwrap();
    assert_eq!(Splits::from_cbor(&long).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn an_ambiguous_grammar_gives_up_at_a_limit() {
    let text = |length| "x".repeat(length).to_cbor().unwrap();
    assert_eq!(verdict::<Ambiguous>("ambiguous", &text(50)), Ok(()));
    assert_eq!(Ambiguous::from_cbor(&text(2000)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn scanning_for_separators_stays_within_the_limit() {
    let text = |dots, end| (".".repeat(dots) + end).to_cbor().unwrap();
    assert_eq!(verdict::<Dotted>("dotted", &text(5000, "-1")), Ok(()));
    assert_eq!(verdict::<Dotted>("dotted", &text(10_000, "-x")), Err(ErrorKind::Constraint));
}

#[test]
fn a_long_count_of_a_unicode_class_is_within_the_limit() {
    let schema = Schema::parse(r#"a = tstr .regexp "\\w{1,255}""#).unwrap();
    let verdict = |length| schema.root().unwrap().check_cbor(&"é".repeat(length).to_cbor().unwrap()).is_ok();
    assert_eq!([verdict(255), verdict(256)], [true, false]);
}

#[test]
fn parentheses_parse_in_linear_time() {
    let (open, close) = ("(".repeat(900), ")".repeat(900));
    for text in
        [format!("a = {open}uint{close}"), format!("a = [{open}uint{close}]"), format!("a = {{{open}1{close} => 1}}")]
    {
        assert!(Schema::parse(&text).is_ok());
    }
    assert!(Schema::parse(&format!("a = {}uint uint{close}", "#6.1(".repeat(900))).is_err());
}

#[test]
fn schemas_past_a_limit_get_an_error_that_names_it() {
    let rules =
        |count: usize, rule: &dyn Fn(usize) -> String, last: &str| (0..count).map(rule).collect::<String>() + last;
    for text in [
        format!("a = {}uint{}", "(".repeat(100_000), ")".repeat(100_000)),
        format!("a = {}uint{}", "[".repeat(200), "]".repeat(200)),
        rules(5000, &|n| format!("a{n} = a{}\n", n + 1), "a5000 = 1"),
        rules(500, &|n| format!("g{n} = (1, g{})\n", n + 1), "g500 = 1"),
        rules(60, &|n| format!("g{n} = (g{0}, g{0})\n", n + 1), "g60 = (1, 2)"),
        rules(60, &|n| format!("t{n} = t{0} .cat t{0}\n", n + 1), r#"t60 = "ab""#),
        "a = f<1> f<t> = [f<[t]>, f<{1: t}>]".into(),
        r#"a = tstr .regexp "(\\w{1000}){1000}""#.into(),
    ] {
        let report = Schema::parse(&text).unwrap_err().to_string();
        assert!(report.lines().next().unwrap().contains("limit"), "{}", &report[..200]);
    }
}

#[test]
fn a_type_reached_in_exponentially_many_ways_is_quick() {
    let text = (0..60).map(|n| format!("t{n} = t{0} / (t{0} .and t{0})\n", n + 1)).collect::<String>() + "t60 = [0..9]";
    let schema = Schema::parse(&text).unwrap();
    assert!(schema.root().unwrap().check_cbor(&cbor("[5]")).is_ok());
    assert!(schema.root().unwrap().check_cbor(&cbor("[10]")).is_err());
}

#[test]
fn every_truncation_and_many_changed_bytes_get_the_matchers_verdict() {
    let schema = Schema::parse(include_str!("../../goldens/shapes.cddl")).unwrap();
    let (rule, mut changes) = (schema.root().unwrap(), 0);
    let mut sampler = rule.sampler(1);
    while changes < 2000 {
        let bytes = sampler.sample().unwrap().to_cbor().unwrap();
        for at in 0..bytes.len().min(200) {
            assert_eq!(Envelope::from_cbor(&bytes[..at]).unwrap_err().kind(), ErrorKind::Truncated);
            for byte in [bytes[at] ^ 1, bytes[at] ^ 0x20, bytes[at] | 0x1f] {
                let changed = [&bytes[..at], &[byte], &bytes[at + 1..]].concat();
                crate::agreement::cbor_verdict::<Envelope>(rule, &changed).unwrap();
                changes += 1;
            }
        }
    }
}
