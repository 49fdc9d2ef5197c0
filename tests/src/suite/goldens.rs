//! Generated code is what a reviewer has read. `UPDATE_GOLDENS=1` rewrites the files.

use std::fs;

use cddl_build::Config;

/// Asserts that `goldens/NAME.cddl`, compiled with these options, gives `goldens/NAME.rs`.
fn assert_golden(name: &str, options: &mut Config) {
    let scratch = tempfile::tempdir().unwrap();
    let folder = if std::env::var_os("UPDATE_GOLDENS").is_some() { "goldens".as_ref() } else { scratch.path() };
    options.file(format!("goldens/{name}.cddl")).out_dir(folder).compile().unwrap();
    let generated = fs::read_to_string(folder.join(format!("{name}.rs"))).unwrap();
    assert!(generated == fs::read_to_string(format!("goldens/{name}.rs")).unwrap(), "goldens/{name}.rs differs");
}

#[test]
fn the_default_options_give_the_reviewed_code() {
    assert_golden("shapes", &mut Config::new());
    assert_golden("shadowing", &mut Config::new());
}

#[test]
fn options_that_change_types_give_the_reviewed_code() {
    assert_golden("borrow", Config::new().borrow(true));
    assert_golden("extended_json", Config::new().extended_json(true));
    assert_golden("heapless", Config::new().edition(2).heap(false));
    assert_golden("keep_bytes", Config::new().keep_bytes(["body", "parts"]));
}

#[test]
fn edition_2_gives_the_reviewed_code() {
    assert_golden("edition_2", Config::new().edition(2));
}
