//! `validate`, `generate` and `convert`.

use crate::Folder;

const READING: &[u8] = b"\xa2\x01\x61a\x02\x01";

#[test]
fn the_extension_names_the_format() {
    let folder = Folder::new();
    folder.write("a.cbor", READING).write("a.diag", r#"{1: "a"} / fine /"#).write("a.HEX", "A1 01\r\n61 61\r\n");
    folder.run("validate s.cddl a.cbor a.diag a.HEX").succeeds();
    folder.pipe("validate s.cddl -", READING).succeeds();
    folder.pipe("validate s.cddl - --from json --rule named", br#"{"name": "a"}"#).succeeds();
}

#[test]
fn a_failure_has_the_path_the_place_and_the_excerpt() {
    let folder = Folder::new();
    folder.write("a.cbor", b"\xa1\x01\x60").write("a.json", "{\n  \"name\": \"a\",\n  \"age\": 200\n}");
    folder.run("validate s.cddl a.cbor").fails(1, &["a.cbor: sensor:", "at byte 2", "s.cddl:1:", ".size (1..8)"]);
    folder
        .run("validate s.cddl a.json --rule named")
        .fails(1, &["a.json:3:10: age: 200 is outside 0..150", "s.cddl:2:"]);
}

#[test]
fn a_sequence_goes_on_after_a_wrong_item() {
    let folder = Folder::new();
    // More than one buffer of items, then a wrong one, a right one and half of one.
    folder.write("a.cborseq", [&READING.repeat(20_000), &b"\x00"[..], READING, &READING[..3]].concat());
    let run = folder.run("validate s.cddl a.cborseq");
    run.fails(1, &["item 20001:", "at byte 120000", "item 20003:"]);
    assert!(!run.err.contains("item 20002"));

    folder.write("a.jsonl", "{\"name\": 1}\n\n{\"name\": \"a\"}\n{\n");
    let run = folder.run("validate s.cddl a.jsonl --rule named");
    run.fails(1, &["a.jsonl:1:", "a.jsonl:4:"]);
    assert_eq!(run.err.matches("a.jsonl").count(), 2);
}

#[test]
fn text_may_be_saved_in_any_usual_way() {
    let folder = Folder::new();
    for (name, text) in [("a.json", "\r\n{\"name\": \"é\"}\r\n\r\n"), ("a.jsonl", "{\"name\": \"é\"}\r\n\r\n")] {
        let marked = format!("\u{feff}{text}");
        let wide = |unit: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(unit).collect::<Vec<_>>();
        for bytes in [text.into(), marked.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
            folder.write(name, bytes).run(&format!("validate s.cddl {name} --rule named")).succeeds();
        }
        folder.write(name, b"{\"name\": \"\xe9\"}").run(&format!("validate s.cddl {name}")).fails(1, &["UTF-8"]);
    }
}

#[test]
fn what_is_generated_validates_and_a_seed_repeats_it() {
    let folder = Folder::new();
    for (to, from) in [("edn", "edn"), ("json", "jsonl"), ("cbor", "cborseq")] {
        let generate = |seed| folder.run(&format!("generate s.cddl --rule named -n 20 --seed {seed} --to {to}")).bytes;
        assert!(generate(1) == generate(1) && generate(1) != generate(2));
        folder.pipe(&format!("validate s.cddl - --rule named --from {from}"), &generate(1)).succeeds();
    }
    folder.run("generate s.cddl --to json").fails(1, &["JSON"]);
}

#[test]
fn the_forms_of_appendix_f_work() {
    let folder = Folder::new();
    folder.write("n.cddl", "n = [1, true]").write("n.json", "[1, false]");
    assert_eq!(folder.run("n.cddl generate").succeeds().out, "[1, true]\n");
    assert_eq!(folder.run("n.cddl json-generate 2").succeeds().out, "[1,true]\n[1,true]\n");
    folder.run("n.cddl validate n.json").fails(1, &["n.json:1:5"]);
}

#[test]
fn convert_writes_each_format() {
    let folder = Folder::new();
    folder.write("a.cbor", READING).write("a.edn", r#"{1: "a", 2: 0x1}"#).write("a.json", r#"{"a": [1.5, null]}"#);
    let convert = |line| folder.run(&format!("convert {line}")).succeeds();
    assert_eq!(convert("a.edn --to cbor").bytes, READING);
    assert_eq!(convert("a.cbor").out, "{1: \"a\", 2: 1}\n");
    assert_eq!(convert("a.cbor --to hex").out, "a20161610201\n");
    assert_eq!(convert("a.json --to json").out, "{\"a\":[1.5,null]}\n");
    folder.run("convert a.cbor --to json").fails(1, &["a.cbor"]);

    let commented = convert("a.cbor --to hex --pretty");
    let annotated = convert("a.cbor --schema s.cddl");
    assert!(commented.out.contains("# map(2)"), "{}", commented.out);
    assert!(["sensor", "state", "low"].iter().all(|name| annotated.out.contains(name)), "{}", annotated.out);
    for (format, run) in [("hex", commented), ("edn", annotated)] {
        assert_eq!(folder.pipe(&format!("convert - --from {format} --to cbor"), &run.bytes).bytes, READING);
    }
}

#[test]
fn a_schema_may_be_in_several_files() {
    let folder = Folder::new();
    folder.write("a.cddl", "top = [part]").write("b.CDDL", "part = 1").write("b.txt", "part = 1").write("a.edn", "[1]");
    for line in ["validate a.cddl b.CDDL a.edn", "validate a.cddl a.edn --schema b.txt", "a.cddl b.CDDL validate a.edn"]
    {
        folder.run(line).succeeds();
    }
    for line in [
        "generate a.cddl b.txt",
        "a.cddl b.CDDL generate 1",
        "convert --schema a.cddl --schema b.txt a.edn",
        "convert a.edn --schema a.cddl b.CDDL",
    ] {
        assert_eq!(folder.run(line).succeeds().out, "[/part/ 1]\n");
    }
    folder.run("validate a.cddl b.CDDL").fails(2, &["no data"]);
    folder.run("validate s.cddl b.txt a.edn").fails(2, &["b.txt", "--schema"]);
    folder.run("convert a.edn a.edn").fails(2, &["one file"]);
}

#[test]
fn what_published_schemas_use_is_refused_only_under_strict() {
    let folder = Folder::new();
    for schema in ["a = uint .ne (7 / 9)", r#"a = tstr .abnf "%x31 / %x32""#, r#"a = tstr .b64u "b""#] {
        let samples = folder.write("a.cddl", schema).run("generate a.cddl -n 5 --to cbor").succeeds().bytes;
        folder.pipe("validate a.cddl - --from cborseq", &samples).succeeds();
        folder.run("check a.cddl --strict").fails(1, &["`strict`"]);
    }
}

#[test]
fn a_file_after_a_flag_is_not_taken_for_its_selector() {
    let folder = Folder::new();
    folder.write("a.cddl", "a = {? 1 => int, * int => any}").write("a.edn", "{1: h'00'}");
    folder.run("validate a.cddl a.edn --edition 2").succeeds();
    for words in ["--cut a.cddl a.edn", "a.cddl --cut a.edn", "--cut a a.cddl a.edn", "a.cddl a.edn --cut"] {
        folder.run(&format!("validate --edition 2 {words}")).fails(1, &["a.edn: [1]: expected int"]);
    }
}
