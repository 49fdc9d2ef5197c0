//! `--extended-json`.

use crate::Folder;

const SCHEMA: &str = "key = #6.99({ 1 => bstr .size 2 / tstr, ? -2 => [* #6.7(float64)], ? h'ff' => bstr .cbor [uint], * (uint .gt 9) => bool })";

#[test]
fn bytes_integer_keys_and_tags_go_to_json_and_come_back() {
    let folder = Folder::new();
    folder.write("a.cddl", SCHEMA);
    for (notation, json) in [
        ("99({1: h'0102'})", r#"{"1":"AQI"}"#),
        (r#"99({10: true, 1: "AQ"})"#, r#"{"10":true,"1":"AQ"}"#),
        (r#"99({-2: [7(1.0_3)], 1: "", h'ff': h'8101'})"#, r#"{"-2":[1.0],"1":"","_w":"gQE"}"#),
    ] {
        folder.write("a.edn", notation).write("a.json", json);
        folder.run("validate a.cddl a.json --extended-json").succeeds();
        assert_eq!(folder.run("convert a.edn --extended-json --to json").succeeds().out.trim_end(), json);
        assert_eq!(
            folder.run("convert a.edn --schema a.cddl --extended-json --to json").succeeds().out.trim_end(),
            json
        );
        let cbor = folder.run("convert a.json --schema a.cddl --extended-json --to cbor").succeeds().bytes;
        assert_eq!(folder.pipe("convert -", &cbor).out.trim_end(), notation);
    }
}

#[test]
fn what_does_not_match_or_would_be_lost_is_refused() {
    let folder = Folder::new();
    folder.write("a.cddl", SCHEMA);
    let validate = |json: &str| folder.write("a.json", json).run("validate a.cddl a.json --extended-json");
    validate("{\"1\": \"\",\n \"_w\": \"gSA\"}").fails(1, &["a.json:2:8:", "-1"]);
    validate(r#"{"1": "", "9": true}"#).fails(1, &["a.json:1:"]);
    validate(r#"{"01": ""}"#).fails(1, &["a.json:1:"]);
    folder.run("convert a.json --extended-json").fails(2, &["--schema"]);

    let to_json = |flags: &str, notation: &str| {
        folder.write("a.edn", notation).run(&format!("convert a.edn --extended-json --to json{flags}"))
    };
    to_json(" --schema a.cddl", r#"99({1: "AQI"})"#).fails(1, &["read back", "at byte 4"]);
    to_json("", "[-18446744073709551617]").fails(1, &["tags"]);
    folder.write("b.cddl", "b = bignint");
    to_json(" --schema b.cddl", "-18446744073709551617").succeeds();
    to_json("", r#"{1: 0, "1": 0}"#).fails(1, &["keys"]);
}

#[test]
fn samples_validate_and_near_misses_do_not() {
    let folder = Folder::new();
    folder.write("a.cddl", SCHEMA);
    for (flags, errors) in [("", 0), (" --invalid", 20)] {
        let lines = folder.run(&format!("generate a.cddl --to json --extended-json -n 20 --seed 1{flags}")).bytes;
        assert_eq!(lines.iter().filter(|&&byte| byte == b'\n').count(), 20);
        let run = folder.pipe("validate a.cddl - --from jsonl --extended-json", &lines);
        assert_eq!(run.err.matches("error: ").count(), errors, "{}", run.err);
    }
}
