//! A group as the rule for all the items of a file.

use crate::Folder;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("a.cddl", "message = (method: int, suite: tstr, ? weight: float)  list = (* uint // tstr)");
    folder
}

#[test]
fn the_items_of_any_format_are_matched_together() {
    let folder = folder();
    folder.write("a.cborseq", b"\x01\x60").write("a.cbor", b"\x01\x60").write("a.bin", b"\x01\x60");
    folder.write("a.hex", "01 60").write("a.edn", r#"1, """#).write("a.jsonl", "1\n\n\"\"\n2\n");
    folder.run("validate a.cddl a.cborseq a.cbor a.bin a.hex a.edn a.jsonl").succeeds();
    folder.write("b.cbor", "").write("b.edn", "# none").write("b.json", r#""a""#);
    folder.run("validate a.cddl --rule list b.cbor b.edn b.json").succeeds();
}

#[test]
fn a_refusal_has_its_place_in_the_file() {
    let folder = folder();
    folder
        .pipe("validate a.cddl -", b"\x01\x01")
        .fails(1, &["suite: expected a text string", "at byte 1", "a.cddl:1:"]);
    folder.pipe("validate a.cddl -", b"\x01").fails(1, &["suite"]);
    folder.pipe("validate a.cddl -", b"\x01\x60\x01\x60").fails(1, &["at byte 2"]);
    folder.pipe("validate a.cddl -", b"\x01\x60\xff").fails(1, &["item 3"]);
    folder.pipe("validate a.cddl - --from jsonl", b"1\n\n 2").fails(1, &["input:3:2:", "suite"]);
    folder.pipe("validate a.cddl - --from jsonl", b"1, \"\"").fails(1, &["input:1:"]);
}

#[test]
fn a_sequence_is_written_without_an_array() {
    let folder = folder();
    folder.write("a.jsonl", "1\n\"\"\n2\n");
    let convert = |to| folder.run(&format!("convert a.jsonl --schema a.cddl --to {to}")).succeeds().out;
    assert_eq!(convert("edn"), "/method/ 1,\n/suite/ \"\",\n/weight/ 2.0\n");
    assert_eq!(convert("hex"), "0160f94000\n");
    assert_eq!(convert("json"), "1\n\"\"\n2\n");
    for (to, from) in [("edn", "edn"), ("json", "jsonl"), ("cbor", "cborseq"), ("hex --pretty", "hex")] {
        for (flags, status) in [("--seed 1", 0), ("--seed 2", 0), ("--seed 1 --invalid", 1), ("--seed 2 --invalid", 1)]
        {
            let made = folder.run(&format!("generate a.cddl {flags} --to {to}"));
            assert_eq!(made.status, 0);
            folder.pipe(&format!("validate a.cddl - --from {from}"), &made.bytes).fails(status, &[]);
        }
    }
}
