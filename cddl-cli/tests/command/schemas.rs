//! `check`, `rust`, `fmt` and `upgrade`.

use serde_json::{Value, json};

use crate::Folder;

#[test]
fn check_reports_errors_and_lints() {
    let folder = Folder::new();
    folder.run("check s.cddl").succeeds();
    folder.write("wrong.cddl", "a = [string]\nb = [c]").write("odd.cddl", "a = uint / 1");
    folder.run("check wrong.cddl").fails(1, &["wrong.cddl:1:6", "`tstr`", "wrong.cddl:2:6"]);
    folder.run("check odd.cddl").fails(0, &["warning", "unreachable_alternative"]);
    folder.run("check odd.cddl --deny all").fails(1, &["error"]);
    folder.run("check odd.cddl --allow unreachable_alternative").succeeds();

    let report: Value = serde_json::from_str(&folder.run("check odd.cddl --message-format json").out).unwrap();
    let fields = ["level", "lint", "file", "line", "column"].map(|field| &report[field]);
    assert_eq!(json!(fields), json!(["warning", "unreachable_alternative", "odd.cddl", 1, 12]));
}

#[test]
fn rust_writes_the_code_and_tells_when_it_is_stale() {
    let folder = Folder::new();
    let line = "rust s.cddl --roots named --rename named.age=years --derive Default --no-serde";
    let code = folder.run(line).succeeds().out;
    assert!(code.contains("pub years: ") && !code.contains("Reading"));

    folder.run(&format!("{line} -o s.rs --check")).fails(1, &["s.rs is out of date"]);
    folder.run(&format!("{line} -o s.rs")).succeeds();
    folder.run(&format!("{line} -o s.rs --check")).succeeds();
    folder.write("s.cddl", "named = {").run(&format!("{line} -o s.rs")).fails(1, &["s.cddl:1:9"]);
    assert_eq!(folder.read("s.rs"), code);
}

#[test]
fn fmt_rewrites_only_what_it_can_read() {
    let folder = Folder::new();
    let untidy = "a={\nx:int , ; why\n}";
    let tidy = "a = {\n  x: int, ; why\n}\n";
    folder.write("a.cddl", untidy).write("b.cddl", "b = [").run("fmt --check a.cddl").fails(1, &["a.cddl"]);
    assert_eq!(folder.read("a.cddl"), untidy);
    assert_eq!(folder.pipe("fmt -", untidy.as_bytes()).succeeds().out, tidy);

    folder.run("fmt b.cddl a.cddl").fails(1, &["b.cddl:1:5"]);
    assert_eq!([folder.read("a.cddl"), folder.read("b.cddl")], [tidy, "b = ["]);
    folder.run("fmt --check a.cddl").succeeds();
}

#[test]
fn upgrade_gives_a_schema_that_means_the_same() {
    let folder = Folder::new();
    folder.write("old.cddl", "# A place\n*Point { x: uint; y: uint; }").write("a.edn", "[1, 2]").write("b.edn", "[1]");
    folder.run("check old.cddl").fails(1, &["draft-04"]);
    let upgraded = folder.run("upgrade old.cddl").succeeds().out;
    assert!(upgraded.starts_with("; A place\n"));
    folder.write("new.cddl", upgraded);
    for schema in ["new.cddl", "old.cddl --dialect draft-04"] {
        folder.run(&format!("validate {schema} a.edn")).succeeds();
        folder.run(&format!("validate {schema} b.edn")).fails(1, &["b.edn"]);
    }
}

#[test]
fn fmt_keeps_the_line_ends_and_the_encoding() {
    let folder = Folder::new();
    let ways_to_save: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for save in ways_to_save {
        let untidy = save("a=[\nuint, ; é\n]\n");
        let tidy = save("a = [\n  uint, ; é\n]\n");
        folder.write("a.cddl", &tidy).run("fmt --check a.cddl").succeeds();
        folder.write("a.cddl", &untidy).run("fmt --check a.cddl").fails(1, &["not formatted"]);
        folder.run("fmt a.cddl").succeeds();
        assert_eq!(std::fs::read(folder.0.path().join("a.cddl")).unwrap(), tidy);
    }
}
