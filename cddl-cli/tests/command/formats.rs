//! Which format, and which dialect of diagnostic notation, a file is read in.

use crate::Folder;

#[test]
fn the_content_decides_where_the_extension_does_not() {
    let folder = Folder::new();
    let wide: Vec<_> = "\u{feff}[1]".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (content, hex) in [
        (&b"\x81\x01"[..], "8101\n"),
        (b"\x81\x01\x80", "8101\n80\n"),
        (b"\x62hi", "626869\n"),
        (b"A1 01 02 # a map\r\n", "a10102\n"),
        (b"81 01", "8101\n"),
        (b"\xef\xbb\xbf{\"a\": 1}", "a1616101\n"),
        (b"[1]\n[2]\n", "8101\n8102\n"),
        (b"/one/ {1: h'02'}", "a1014102\n"),
        (&wide, "8101\n"),
    ] {
        assert_eq!(folder.write("data", content).run("convert data --to hex").succeeds().out, hex);
    }
    folder.write("a.txt", "8101").run("convert a.txt").fails(0, &["warning", "read as hex text", "could be JSON"]);
    folder.write("a.txt", "{1: 2,\n?}").run("convert a.txt").fails(1, &["line 2, column 1"]);
    folder.write("a.txt", b"[\"\xe9\"]").run("convert a.txt").fails(1, &["UTF-8"]);
    folder.write("a.txt", "[1] # one\r[2]").run("convert a.txt").fails(0, &["warning", "CR alone"]);
    folder.write("a.txt", "Dear reader").run("convert a.txt").fails(2, &["--from"]);
    folder.write("a.bin", b"\x82\x01").run("convert a.bin").fails(1, &["a.bin"]);
}

#[test]
fn a_file_with_the_wrong_extension_is_told_its_format() {
    let folder = Folder::new();
    for (name, content, flag) in [
        ("a.cbor", &b"a1016161\n"[..], "hex"),
        ("a.cbor", b"{\"name\": \"a\"}", "json"),
        ("a.cbor", b"{1: \"a\"}", "edn"),
        ("a.cborseq", b"a1016161", "hex"),
        ("a.json", b"\xa1\x01\x61a", "cbor"),
        ("a.json", b"{}\n{}\n", "jsonl"),
        ("a.hex", b"{1: \"a\"}", "edn"),
    ] {
        folder.write(name, content).run(&format!("validate s.cddl {name}")).fails(1, &[&format!("`--from {flag}`")]);
    }
    folder.pipe("validate s.cddl -", b"{}").fails(1, &["`--from json`"]);
    folder.write("a.cborseq", "0101").run("convert a.cborseq").fails(0, &["warning", "`--from hex`"]);
    for (name, content) in [("a.cbor", &b"\x61a"[..]), ("a.cbor", b"\xa1\x01"), ("a.edn", b"{}"), ("a.hex", b"10")] {
        let run = folder.write(name, content).run(&format!("validate s.cddl {name}"));
        assert!(run.status == 1 && !run.err.contains("--from"), "{}", run.err);
    }
}

#[test]
fn adjacent_strings_are_joined_with_a_warning_unless_a_flag_decides() {
    let folder = Folder::new();
    let run = folder.write("a.edn", "[h'aa' h'bb']").run("convert a.edn --to hex");
    run.fails(0, &["warning: a.edn: line 1, column 8", "joined", "--notation draft"]);
    assert_eq!(run.out, "8142aabb\n");
    assert_eq!(folder.run("convert a.edn --to hex --notation rfc8610").succeeds().out, run.out);
    assert_eq!(folder.run("convert a.edn --to hex --notation draft").succeeds().out, "8241aa41bb\n");
    folder.write("a.edn", "ip'::1'").run("convert a.edn --notation rfc8610").fails(1, &["RFC 8610 has no prefix `ip`"]);
}

#[test]
fn notation_can_name_the_constants_of_a_schema() {
    let folder = Folder::new();
    folder.write("a.cddl", "top = {alg => int}  alg = 3  sha = -16").write("a.edn", "{e'alg': e'sha'}");
    folder.run("validate a.cddl a.edn").succeeds();
    for flag in ["--schema", "--constants"] {
        assert_eq!(folder.run(&format!("convert a.edn --to hex {flag} a.cddl")).succeeds().out, "a1032f\n");
    }
    folder.run("convert a.edn").fails(1, &["column 2", "--constants"]);
    folder.write("a.edn", "e'algo'").run("validate a.cddl a.edn").fails(1, &["did you mean `alg`"]);
    folder.write("a.edn", "e'top'").run("validate a.cddl a.edn").fails(1, &["not one value"]);
}
