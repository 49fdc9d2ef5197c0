//! `generate --minimal` and `generate --invalid`.

use crate::Folder;

fn folder_with(of_type: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.cddl", format!("a = {of_type}"));
    folder
}

#[test]
fn a_minimal_instance_has_nothing_to_spare() {
    for (of_type, expected) in [
        ("{ 1: uint, ? 2: tstr, * tstr => any }", "a10100"),
        ("[2*5 -9..-3, bstr .size (1..9), * tstr]", "8322224100"),
        ("bstr .size 100 / [[[true]]]", "818181f5"),
        ("[+ a] / { 1: a } / 1000", "1903e8"),
        ("bstr .cbor [* int]", "4180"),
        (r#"tstr .regexp "x[a-c]+y*""#, "627861"),
        ("[time, #6.1(uint), #6.1(float), decfrac]", "84c100c100c1f90000c4820000"),
        ("(-100..-50) / (7..9)", "07"),
    ] {
        let run = folder_with(of_type).run("generate a.cddl --minimal --to hex").succeeds();
        assert_eq!(run.out.trim(), expected, "{of_type}");
    }
}

#[test]
fn every_near_miss_is_invalid_and_says_why() {
    let folder = folder_with(r#"{ name: tstr .size (1..8), age: 0..150, tags: [1*2 "x" / "y"], ? ratio: 0.0..1.0 }"#);
    for (to, from) in [("cbor", "cborseq"), ("json", "jsonl")] {
        let run = folder.run(&format!("generate a.cddl --invalid -n 60 --seed 1 --to {to}"));
        assert_eq!((run.status, run.err.lines().count()), (0, 60), "{}", run.err);
        for part in ["age: 151 is outside 0..150", "age: -1 is outside", "removed the member", "added the member"] {
            assert!(run.err.contains(part), "{part}: {}", run.err);
        }
        let verdicts = folder.pipe(&format!("validate a.cddl - --from {from}"), &run.bytes);
        assert_eq!(verdicts.err.lines().filter(|line| line.starts_with("error")).count(), 60, "{}", verdicts.err);
    }
}

#[test]
fn diagnostic_notation_has_the_reason_in_a_comment() {
    let folder = folder_with("[bstr .cbor [0..9]]");
    let run = folder.run("generate a.cddl --invalid --minimal -n 12 --seed 1").succeeds();
    assert_eq!(run.out.lines().filter(|line| line.starts_with("# item ")).count(), 12);
    assert!(run.out.contains("changed 0 to 10 at [0][0]"), "{}", run.out);
    assert_eq!(folder.pipe("convert - --from edn --to hex", &run.bytes).succeeds().out.lines().count(), 12);
}

#[test]
fn a_rule_that_takes_anything_has_no_near_miss() {
    folder_with("any").run("generate a.cddl --invalid").fails(1, &["found no item that fails to match `a`"]);
}
