//! What draft-ietf-cbor-edn-literals adds, and how a text is told to be in that dialect.

use cddl_runtime::Value;

use crate::tools::notation::{Dialect, from_cbor, items, parse_hex, to_cbor};

/// Each text gives the same bytes as its equivalent in the notation of RFC 8949.
#[track_caller]
fn same(pairs: &[(&str, &str)]) {
    for (text, plain) in pairs {
        assert_eq!(to_cbor(text).map(|bytes| from_cbor(&bytes).unwrap()).as_deref(), Ok(*plain), "{text}");
    }
}

fn constants(name: &str) -> Result<Value, String> {
    match name {
        "alg" => Ok((-7).into()),
        "name" => Ok("a".into()),
        "pair" => Ok(Value::Array(vec![1.into(), Value::Null])),
        _ => Err("unknown".into()),
    }
}

fn warnings(text: &str, dialect: Option<Dialect>) -> Vec<String> {
    items(text, dialect, &constants).unwrap().warning.iter().map(ToString::to_string).collect()
}

#[test]
fn commas_are_optional_and_a_plus_joins() {
    same(&[
        ("{1: 2 3: [4\n5/and/[] +6,]}", "{1: 2, 3: [4, 5, [], 6]}"),
        (r#"{"a": "b" "c": "d"}"#, r#"{"a": "b", "c": "d"}"#),
        (r#"['a'+'b' "c" + h'64' <<1 2>> + ''+h'03']"#, r#"[h'6162', "cd", h'010203']"#),
        ("[0 (_ 'a' 'b' + 'c')]", "[0, (_ h'61', h'6263')]"),
    ]);
}

#[test]
fn comments() {
    same(&[
        ("[1 /* a/b * c **/ 2] // the end", "[1, 2]"),
        ("[1, // it's 1/2\r\n h'02 // two\n 03 /* x/y */ // end']", "[1, h'0203']"),
        ("[1 / a//b / b64'//8']", "[1, h'ffff']"),
    ]);
    assert_eq!(parse_hex("01 // one\n02 /* a/b */"), Ok(vec![1, 2]));
}

#[test]
fn raw_strings() {
    same(&[(r"`a\n`", r#""a\\n""#), ("``\r\n`a` b```", r#""`a` b`""#), ("[h`01 /x/ 02`]", "[h'0102']")]);
}

#[test]
fn times() {
    same(&[
        ("dt'1970-01-01T00:01:00Z'", "60"),
        ("DT'2013-03-21t21:34:00+01:30'", "1(1363896240)"),
        ("dt'2000-02-29T23:59:60-00:01'_3", "951868860_3"),
        ("dt'1969-12-31T23:59:59.90Z'", "-0.1"),
        ("dt<< \"1969-12-31T23:59:58.0z\", >>", "-2.0"),
        ("dt`0000-01-01T00:00:00.25Z`", "-62167219199.75"),
    ]);
    for time in ["1900-02-29T00:00:00Z", "2000-13-01T00:00:00Z", "2000-01-01T24:00:00Z", "2000-01-01T00:00:00", "é"] {
        assert!(to_cbor(&format!("dt'{time}'")).unwrap_err().to_string().contains("RFC 3339"), "{time}");
    }
}

#[test]
fn addresses() {
    same(&[
        ("ip'192.0.2.1' + h'00'", "h'c000020100'"),
        ("IP'::ffff:10.0.0.1'", "54(h'00000000000000000000ffff0a000001')"),
        ("IP'10.255.0.0/12'", "52([12, h'0af0'])"),
        ("ip'2001:db8::/64'", "[64, h'20010db8']"),
        ("ip'0.0.0.0/0'", "[0, h'']"),
    ]);
    for address in ["1.2.3", "01.2.3.4", "1.2.3.4/33", "::/+1", "fe80::1%1"] {
        assert!(to_cbor(&format!("ip'{address}'")).is_err(), "{address}");
    }
}

#[test]
fn constants_of_a_schema() {
    let read = |text| items(text, None, &constants).map(|items| from_cbor(&items.bytes).unwrap());
    assert_eq!(read(r#"{e'alg': e'name' + "b", e'pair': 0}"#).unwrap(), r#"{-7: "ab", [1, null]: 0}"#);
    assert_eq!(read("[e'x']").unwrap_err().to_string(), "line 1, column 2: unknown");
    assert!(to_cbor("e'alg'").unwrap_err().to_string().contains("no schema"));
}

#[test]
fn what_cannot_be_read_says_why() {
    for (text, why) in [
        ("[1, ...]", "column 5: `...` stands for data that is left out"),
        ("h'01...02'", "column 5: `...` stands for"),
        (r#"{1: "a" + ... + "b"}"#, "column 11: `...` stands for"),
        ("h'01\\\n02'", "RFC 8792"),
        ("```cbor-diag\n[1]\n```\n", "Markdown"),
        ("hash'a'", "not supported"),
        ("dt<<1>>", "takes one string"),
        ("{1: 'a' 'b', 2: ip'::1'}", "only `+` joins strings"),
    ] {
        let error = to_cbor(text).unwrap_err().to_string();
        assert!(error.contains(why), "{text}: {error}");
    }
}

#[test]
fn adjacent_strings_are_two_only_where_rfc_8610_cannot_read_the_text() {
    same(&[
        ("['a' 'b']", "[h'6162']"),
        ("['a' 'b' 1]", "[h'61', h'62', 1]"),
        ("['a' 'b'] // two", "[h'61', h'62']"),
        ("[['a' 'b'], 'c' + 'd']", "[[h'61', h'62'], h'6364']"),
        ("['a' \"b\"]", "[h'61', \"b\"]"),
    ]);
    let warned = warnings("[\n'a' 'b' 'c', <<1>> <<2>>]", None);
    assert!(warned[0].starts_with("line 2, column 5: this string is joined to the one before it (and 2 more later)"));
    assert_eq!(warnings("['a' 'b' 1, 'c' + 'd']", None), [""; 0]);
    assert_eq!(warnings("['a' 'b']", Some(Dialect::Rfc8610)), [""; 0]);
    assert_eq!(items("'a' 'b'", Some(Dialect::Draft), &constants).unwrap().ends, [2, 4]);
}

#[test]
fn a_comment_that_the_dialects_end_differently_gets_a_warning() {
    same(&[("[1, // 2,\n3]", "[1, 2, 3]"), ("/*a/ 1", "1")]);
    assert!(warnings("[1, // 2,\n3]", None)[0].starts_with("line 1, column 5: a comment"));
    assert_eq!(warnings("[1, /* one */ 2] //", None), [""; 0]);
}
