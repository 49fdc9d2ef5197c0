use crate::Schema;
use crate::tools::notation::{annotated, to_cbor};

/// The annotations in `text` are the ones that the schema gives to its bytes.
#[track_caller]
fn annotates(schema: &str, text: &str) {
    let schema = Schema::parse(schema).unwrap();
    assert_eq!(annotated(schema.root().unwrap(), &to_cbor(text).unwrap()).unwrap(), text);
}

#[test]
fn keys_that_are_not_text() {
    let schema = "m = { &(alg: 1) => int, kid => bstr, name: tstr, * int => any }\nkid = 4";
    annotates(schema, r#"{/kid/ 4: h'', "name": "n", 9: 0, /alg/ 1_0: 0}"#);
    annotates("m = { * &(low: 1, high: 2) => int }", "{/high/ 2: 0, /low/ 1: 0}");
}

#[test]
fn elements() {
    annotates("a = [id, ? note: tstr, * (x: int, y: int)]\nid = uint", "[/id/ 7, /x/ 1, /y/ 2, /x/ 3, /y/ 4]");
    annotates("a = [* int]", "[1, 2]");
}

#[test]
fn enumerations_and_constants() {
    annotates("a = [colour: &(red: 0, blue: 1)]", "[/colour/ 1 /blue/]");
    annotates("a = [* on / off / 2]\non = 1\noff = 0", "[0 /off/, 2, 1 /on/]");
    annotates("a = [version, * ok]\nversion = 3\nok = \"ok\"", r#"[/version/ 3, "ok"]"#);
}

#[test]
fn abandoned_alternatives_leave_no_names() {
    annotates("a = [x: int, 0] / [y: int, 1]", "[/y/ 5, 1]");
    annotates("a = [(x: int, 0 // int, 1)]", "[5, 1]");
    annotates("a = { ? &(x: 1) => tstr, * int => int }", "{1: 5}");
    annotates("a = [bstr .cbor int, 0] / [bstr, 1]", "[h'05', 1]");
}

#[test]
fn embedded_items_have_names_too() {
    annotates("a = [body: bstr .cbor [x: bstr .cbor &(one: 1)]]", "[/body/ <<[/x/ <<1 /one/>>]>>_0]");
    annotates("a = [bstr .cborseq [x: int, y: int], bstr .cborseq []]", "[<</x/ 1, /y/ 2>>, <<>>]");
    annotates("a = bstr .cbor [x: int]", "(_ h'81', h'01')");
}

#[test]
fn names_inside_encoded_text_do_not_leak_out() {
    annotates("a = [int, tstr .hex (bstr .cbor [x: int])]", r#"[0, "8101"]"#);
}

#[test]
fn content_whose_check_was_remembered_has_names() {
    let schema = Schema::parse("a = [b, 0] / [b, 1]\nb = bstr .cbor [x: int, * (tstr / int .ne 9)]").unwrap();
    let encoded = to_cbor(&format!("[<<[5{}]>>, 1]", ", 2".repeat(20))).unwrap();
    assert!(annotated(schema.root().unwrap(), &encoded).unwrap().contains("<<[/x/ 5, 2,"));
}

#[test]
fn a_name_cannot_end_its_comment() {
    annotates(r#"a = ["m/s\n": int]"#, r"[/m|s\n/ 1]");
}

#[test]
fn a_mismatch_is_the_error_of_the_check() {
    let schema = Schema::parse("a = [x: 0..9]").unwrap();
    let rule = schema.root().unwrap();
    let encoded = [0x81, 0x0a];
    assert_eq!(annotated(rule, &encoded).unwrap_err(), rule.check_cbor(&encoded).unwrap_err());
}
