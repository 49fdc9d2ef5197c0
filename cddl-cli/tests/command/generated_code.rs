//! What `cddl rust` writes: where comments go, what selectors select, and how it fares under rustfmt.

use crate::Folder;

fn code(schema: &str, flags: &str) -> String {
    Folder::new().write("a.cddl", schema).run(&format!("rust a.cddl --allow all {flags}")).succeeds().out
}

/// The start of the first line of code after each line of rustdoc that starts with `comment`.
fn owners(code: &str, comment: &str) -> Vec<String> {
    let lines: Vec<_> = code.lines().map(str::trim).collect();
    let owner = |at: usize| lines[at..].iter().find(|line| !line.starts_with(['/', '#'])).unwrap();
    let places = (0..lines.len()).filter(|&at| lines[at].starts_with(&format!("/// {comment}")));
    places.map(|at| owner(at).split([':', '(', ',', '{', '=']).next().unwrap().trim().into()).collect()
}

#[test]
fn a_comment_stays_with_its_item() {
    for (schema, owner) in [
        ("level = 1 ; Quiet.\n  / 2 ; Here.", "Value2"),
        ("a = {\n  k: 1 ; Quiet.\n   / 2, ; Here.\n}", "Value2"),
        ("a = [1, int] ; Quiet.\n  / [\n    2, tstr\n  ] ; Here.", "Value2"),
        ("a = {\n  ttl: uint, ; How long.\n             ; Here.\n  name: tstr,\n}", "pub ttl"),
        ("a = {\n  ttl: uint, ; How long.\n      ; Here.\n  name: tstr,\n}", "pub ttl"),
        ("a = {\n  ttl: uint, ; How long.\n  ; Here.\n  name: tstr,\n}", "pub name"),
        ("a = {\n  ttl:\n    uint, ; Here.\n}", "pub ttl"),
        ("a = {\n  ttl: uint ; Here.\n     / null,\n}", "pub ttl"),
        ("a = [\n  x: int,\n] ; Here.", "pub struct A"),
    ] {
        for edition in ["--edition 1", "--edition 2"] {
            assert_eq!(owners(&code(schema, edition), "Here."), [owner], "{schema}");
        }
    }
}

#[test]
fn a_variant_is_selected_by_its_discriminator() {
    for schema in [
        "c = [2, tstr // 1, int]",
        "c = [2, tstr] / [1, int]",
        "c = [2, tstr] / [one, int]  one = 1",
        "c = {t: 2, x: tstr} / {t: 1, y: int}",
        "c = {2 => tstr // 1 => int}",
        "c = #6.2(tstr) / #6.1(int)",
    ] {
        for edition in [1, 2] {
            let code = code(schema, &format!("--edition {edition} --rename c.1=Count"));
            let variant = code.split_once("\n    Count").unwrap_or_else(|| panic!("{schema}")).1;
            assert!(variant.split_once("\n}").unwrap().0.contains("i128"), "{schema}");
        }
    }
}

#[test]
fn a_discriminator_selects_nothing_that_is_in_doubt() {
    assert!(code("c = [1, int] / 1", "--rename c.1=One").contains("\n    One,\n"));
    let folder = Folder::new();
    folder
        .write("a.cddl", "c = [1, int] / [1, tstr]")
        .run("rust a.cddl --rename c.1=One")
        .fails(1, &["selects nothing"]);
}

#[test]
fn a_file_is_fresh_after_rustfmt_and_stale_after_a_change() {
    let folder = Folder::new();
    folder.write("a.cddl", "a = {b: [* m.c], ? d: 1 / \"x y\"}  m.c = [e: int]  f = 5  g = uint");
    for settings in [
        "",
        "max_width = 40\nhard_tabs = true\nnewline_style = \"Windows\"",
        "use_small_heuristics = \"Max\"\nmatch_block_trailing_comma = true\nmatch_arm_leading_pipes = \"Always\"",
    ] {
        folder.write("rustfmt.toml", settings).run("rust a.cddl --edition 2 -o a.rs").succeeds();
        let rustfmt =
            std::process::Command::new("rustfmt").arg("--edition=2024").arg(folder.0.path().join("a.rs")).status();
        assert!(rustfmt.expect("rustfmt is installed").success());
        folder.run("rust a.cddl --edition 2 -o a.rs --check").succeeds();
    }
    folder.run("rust a.cddl --edition 1 -o a.rs --check").fails(1, &["out of date"]);
    let fresh = folder.read("a.rs");
    for stale in [fresh.replace("x y", "x  y"), fresh.replace("pub e", "pub f"), fresh + "// More.\n"] {
        folder.write("a.rs", stale).run("rust a.cddl --edition 2 -o a.rs --check").fails(1, &["out of date"]);
    }
}
