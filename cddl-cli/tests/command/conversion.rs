//! What `convert` makes of numbers and keys, and how much memory it takes.

use crate::Folder;

/// The notation for a JSON text, once the CBOR for it has passed `validate`.
#[track_caller]
fn converted(schema: &str, json: &str) -> String {
    let folder = Folder::new();
    folder.write("a.cddl", schema).write("a.json", json);
    let cbor = folder.run("convert a.json --schema a.cddl --edition 2 --to cbor").succeeds().bytes;
    folder.pipe("validate a.cddl - --edition 2", &cbor).succeeds();
    folder.pipe("convert -", &cbor).succeeds().out.split_whitespace().collect()
}

#[test]
fn numbers_are_of_the_kind_and_width_that_the_schema_has() {
    for (schema, json, notation) in [
        ("a = {a: float, b: uint, c: float64}", r#"{"a": 20, "b": 1e3, "c": 1.5}"#, r#"{"a":20.0,"b":1000,"c":1.5_3}"#),
        ("a = [float16, float32, float32-64, #7.27, #7]", "[1, 1, 1, 1, 1]", "[1.0,1.0_2,1.0,1.0_3,1.0]"),
        ("a = [nint, uint, 0.0, 2.0, 3, 0.5..9.5]", "[-1.0, -0, -0, 2, 3.0, 4]", "[-1,0,0.0,2.0,3,4.0]"),
        ("a = [* number]", "[1, 1.0]", "[1,1.0]"),
        ("a = [* any]", "[1, 1.0]", "[1,1.0]"),
        ("a = [* (0..9 / float64 / null)]", "[1, 10, null]", "[1,10.0_3,null]"),
        ("a = [1, float] / [2, uint]", "[2.0, 5.0]", "[2,5]"),
        ("a = {* tstr => [* a] / float}", r#"{"x": [{"y": 1}]}"#, r#"{"x":[{"y":1.0}]}"#),
        ("a = [any .size 1, float .gt 1, ~time]", "[3.0, 2, 7]", "[3,2.0,7]"),
        ("a = [* number] .and [* float]", "[1]", "[1.0]"),
        ("a = any .eq [1.0, 2]", "[1, 2.0]", "[1.0,2]"),
        ("a = [* any .eq ([1.0] / [2])]", "[[1], [2.0]]", "[[1.0],[2]]"),
        ("a = tstr .json float", r#""1""#, r#""1""#),
    ] {
        assert_eq!(converted(schema, json), notation, "{schema}");
    }
}

#[test]
fn the_other_side_of_an_intersection_counts_however_long_it_is() {
    let json = format!(r#"{{"x": [{}1]}}"#, "1, ".repeat(99));
    let notation = converted("a = {x: any .and [* (float / null)], * tstr => any}", &json);
    assert_eq!(notation.matches("1.0").count(), 100);
}

#[test]
fn a_constant_with_two_spellings_changes_with_the_format() {
    let schema = r#"a = {"b" => int, both<"iss", 1> => both<"on", true>}
                    both<j, c> = j .feature "json" / c .feature "cbor""#;
    assert_eq!(converted(schema, r#"{"b": 0, "iss": "on"}"#), r#"{"b":0,1:true}"#);

    let folder = Folder::new();
    folder.write("a.cddl", schema).write("a.edn", r#"{1: true, "b": 0}"#);
    let json = folder.run("convert a.edn --schema a.cddl --edition 2 --to json").succeeds().out;
    assert_eq!(json, "{\"iss\":\"on\",\"b\":0}\n");
}

#[test]
fn what_would_not_match_in_the_other_format_is_not_written() {
    let folder = Folder::new();
    folder.write("a.cddl", "a = float .and uint  b = [* float, uint]").write("a.json", "1").write("b.edn", "[1.5, 2]");
    for line in ["a.json --to cbor", "b.edn --rule b --to json"] {
        let run = folder.run(&format!("convert --schema a.cddl {line}"));
        run.fails(1, &["matches the schema as", "but would not as"]);
        assert_eq!(run.out, "");
    }
}

#[test]
fn integers_in_json_are_exact() {
    let folder = Folder::new();
    folder.write("a.cddl", "a = [* nint]").write("a.json", "[-9223372036854775809, -18446744073709551616]");
    folder.run("validate a.cddl a.json").succeeds();
    assert_eq!(folder.run("convert a.json --to hex").succeeds().out, "823b80000000000000003bffffffffffffffff\n");
    let pretty = folder.run("convert a.json --to json --pretty").succeeds().out;
    assert_eq!(pretty, "[\n  -9223372036854775809,\n  -18446744073709551616\n]\n");

    let lines = folder.run("generate a.cddl --to json -n 50 --seed 2").succeeds().bytes;
    folder.pipe("validate a.cddl - --from jsonl", &lines).succeeds();
}

#[test]
fn json_is_indented_as_serde_json_does_it() {
    let text = r#"{"a": [], "b": {}, "c": [1.5, {"d": "[\"\\,:"}], "e": null}"#;
    let expected = serde_json::to_string_pretty(&text.parse::<serde_json::Value>().unwrap()).unwrap();
    assert_eq!(Folder::new().pipe("convert - --from json --to json --pretty", text.as_bytes()).out, expected + "\n");
}

#[test]
fn a_repeated_key_and_what_json_lacks_are_refused_with_their_place() {
    let folder = Folder::new();
    for map in ["{1: 0, 1: 0}", "{1: 0, 1_0: 0}", r#"{"a": 0, (_ "a"): 0}"#, "{[{1: 0, 1: 0}]: 0}"] {
        folder.pipe("convert - --from edn --to cbor", format!("[0, {map}]").as_bytes()).fails(1, &["[1]", "key"]);
    }
    folder.pipe("convert - --from json", b"[\n{\"a\": 0, \"a\": 0}]").fails(1, &["input:2:10", "key"]);
    folder
        .pipe("convert - --from edn --to json", br#"{"a": [0, h'00']}"#)
        .fails(1, &["a[1]: JSON has no byte strings"]);
}

/// A tree of these items would take more than twice the limit.
#[test]
#[cfg(target_os = "linux")]
fn a_large_file_is_converted_in_bounded_memory() {
    const ITEMS: usize = 100_000;
    let folder = Folder::new();
    let cbor = [&[0x9a][..], &(ITEMS as u32).to_be_bytes(), &b"\xa1\x62id\x01".repeat(ITEMS)].concat();
    folder.write("a.cbor", &cbor).write("a.cddl", "a = [* {id: uint}]");
    let convert = |line: &str| {
        let script = format!("ulimit -d 32000 && exec \"$0\" convert {line}");
        let mut shell = std::process::Command::new("sh");
        let output =
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_cddl")]).current_dir(folder.0.path()).output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    };
    for (format, flags) in [("edn", "--schema a.cddl"), ("json", "--schema a.cddl"), ("json", "--pretty"), ("hex", "")]
    {
        folder.write(&format!("b.{format}"), convert(&format!("a.cbor --to {format} {flags}")));
        assert!(convert(&format!("b.{format} --to cbor {flags}")) == cbor, "{format}");
    }
    assert_eq!(convert("a.cbor --to hex --pretty").split(|&byte| byte == b'\n').count(), 4 * ITEMS + 2);
}

#[test]
fn members_keep_their_order() {
    let folder = Folder::new();
    let json = r#"{"zz":{"b":1,"a":2},"a":0}"#;
    let cbor = folder.pipe("convert - --from json --to cbor", json.as_bytes()).succeeds().bytes;
    assert_eq!(folder.pipe("convert -", &cbor).out, "{\"zz\": {\"b\": 1, \"a\": 2}, \"a\": 0}\n");
    assert_eq!(folder.pipe("convert - --to json", &cbor).out.trim_end(), json);
}
