use std::collections::BTreeSet;

use cddl_core::Schema;
use cddl_runtime::{Encode, Value};

fn samples(schema: &str, count: usize) -> Vec<Value> {
    let schema = Schema::parse(schema).unwrap();
    let rule = schema.root().unwrap();
    let mut sampler = rule.sampler(7);
    let samples: Vec<_> = (0..count).map(|_| sampler.sample().unwrap()).collect();
    for sample in &samples {
        assert!(rule.check_cbor(&sample.to_cbor().unwrap()).is_ok(), "{sample}");
    }
    samples
}

fn distinct<T: Ord>(schema: &str, feature: impl Fn(&Value) -> T) -> BTreeSet<T> {
    samples(schema, 200).iter().map(feature).collect()
}

#[test]
fn the_seed_decides_the_samples() {
    let schema = Schema::parse("a = [* any]").unwrap();
    let run = |seed| {
        let mut sampler = schema.root().unwrap().sampler(seed);
        [(); 20].map(|()| sampler.sample().unwrap())
    };
    assert!(run(1) == run(1) && run(1) != run(2));
}

#[test]
fn every_alternative_is_reached() {
    let many = (0..40).map(|n| n.to_string()).collect::<Vec<_>>().join(" / ");
    assert_eq!(distinct(&format!("a = {many}"), Value::clone).len(), 40);
    assert_eq!(distinct("a = {? (1: 1 // 2: 2), * $$x}  $$x //= (3: 3)", Value::clone).len(), 6);
}

#[test]
fn edges_are_reached() {
    assert!(distinct("a = -1000...90000", Value::as_int).is_superset(&[Some(-1000), Some(89999)].into()));
    assert!(distinct("a = 0.5..8.0", Value::clone).is_superset(&[0.5.into(), 8.0.into()].into()));
    assert!(distinct("a = tstr .size (3..200)", |text| text.as_text().unwrap().len()).is_superset(&[3, 200].into()));
    let length = |array: &Value| if let Value::Array(items) = array { items.len() } else { 0 };
    assert!(distinct("a = [2*50 bool]", length).is_superset(&[2, 50].into()));
}

#[test]
fn stacked_controls_are_satisfied() {
    for schema in [
        r#"a = (tstr .regexp "[a-f]+-\\d+") .size 64"#,
        r#"a = (tstr .size 30) .regexp "(ab|c)*""#,
        "a = bstr .cbor [bstr .cborseq [+ (bstr .size 2) .bits 3]]",
        "a = {x: uint, * tstr => any} .and {y: bool, * tstr => any}",
        "a = (number .gt 5) .lt 5.5",
    ] {
        assert!(distinct(schema, Value::clone).len() > 1, "{schema}");
    }
}

#[test]
fn recursive_rules_end() {
    assert!(distinct("a = [a, a, a] / {+ a => a} / #6.9(a) / 0", Value::clone).len() > 20);
    assert!(distinct("a = [g]  g = (1, g, g // 2)", Value::clone).len() > 3);
}

#[test]
fn a_rule_with_no_instance_gets_an_error() {
    for schema in [
        "a = [a]",
        "a = [* uint, uint]",
        "a = $none",
        "a = 9..1",
        r#"a = (tstr .size 1) .regexp "ab""#,
        "a = {3*3 bool => 1}",
    ] {
        let error = Schema::parse(schema).unwrap().root().unwrap().sampler(1).sample().unwrap_err();
        assert_eq!(error.to_string(), "found no item that matches `a`");
    }
}

#[test]
fn json_samples_are_json() {
    let schema = Schema::parse("a = {+ (int / tstr) => bstr / time / float / [* any]}").unwrap();
    let mut sampler = schema.root().unwrap().sampler(1).json(true);
    for _ in 0..100 {
        assert!(schema.root().unwrap().check_json(&sampler.sample().unwrap().to_json().unwrap()).is_ok());
    }
}
