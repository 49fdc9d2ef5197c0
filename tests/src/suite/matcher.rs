use cddl_core::{Loader, Schema};
use cddl_runtime::{Decode, ErrorKind, Limits};

use crate::judge::cbor;

const FEATURES: &str = r#"
    claim = [(uint .feature "short", 0) // (uint .feature "long", 1)] / {* (tstr .feature (["open", 1])) => id}
    id = both<tstr, bstr>
    both<j, c> = j .feature "json" / c .feature "cbor"
"#;

#[test]
fn features_come_only_from_the_alternatives_that_matched() {
    let schema = Schema::parse(FEATURES).unwrap();
    let features = |text| schema.root().unwrap().check_cbor(&cbor(text)).unwrap().features().to_vec();
    assert_eq!(features("[5, 1]"), ["long"]);
    assert_eq!(features("{}"), [""; 0]);
    assert_eq!(features(r#"{"a": h'', "b": h''}"#), ["cbor", "open"]);
    assert_eq!(schema.rule("id").unwrap().check_json(r#""x""#).unwrap().features(), ["json"]);
}

#[test]
fn features_are_kept_when_a_controller_is_remembered() {
    let schema =
        Schema::parse(r#"a = [b, 0] / [b, 1]  b = bstr .cbor [int .feature "f", * int .ne 9 / tstr]"#).unwrap();
    let bytes = cbor(&format!("[<<[5{}]>>, 1]", ", 2".repeat(40)));
    assert_eq!(schema.root().unwrap().check_cbor(&bytes).unwrap().features(), ["f"]);
}

#[test]
fn a_disabled_feature_matches_nothing_and_leaves_a_clean_type() {
    let schema = Loader::new().text("features", FEATURES).disable_features(["json"]).load().unwrap();
    assert!(schema.rule("id").unwrap().check_cbor(&cbor(r#""x""#)).is_err());

    cddl_macro::cddl!(
        r#"token = {both<"iss", 1> => both<tstr, bstr>}  both<j, c> = j .feature "json" / c .feature "cbor""#,
        disable_features = ["json"]
    );
    assert_eq!(Token::from_cbor(&cbor("{1: h'07'}")).unwrap(), Token { iss: [7].into() });
    assert!(Token::from_cbor(&cbor(r#"{"iss": h'07'}"#)).is_err());
}

#[test]
fn only_types_without_parameters_are_rules() {
    let schema = Schema::parse("group = (a: 1)  generic<t> = [t]  plain = generic<1>").unwrap();
    assert!(schema.root().is_none() && schema.rule("group").is_none() && schema.rule("generic").is_none());
    assert_eq!(schema.rules().map(|rule| rule.name()).collect::<Vec<_>>(), ["plain"]);
}

#[test]
fn a_schema_is_shared_between_threads_and_takes_limits() {
    let schema = Schema::parse("tree = [* tree]").unwrap();
    let check =
        |depth| schema.root().unwrap().with_limits(Limits::new().depth(depth)).check_cbor(&cbor("[[[]]]")).map(drop);
    std::thread::scope(|scope| {
        scope.spawn(|| assert!(check(3).is_ok()));
        assert_eq!(check(2).unwrap_err().kind(), ErrorKind::Limit);
    });
}
