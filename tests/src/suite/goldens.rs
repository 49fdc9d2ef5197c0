//! Generated code is what a reviewer has read. `UPDATE_GOLDENS=1` rewrites the files.

use std::fs;

#[test]
fn generated_code_is_as_reviewed() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = if std::env::var_os("UPDATE_GOLDENS").is_some() { "goldens".as_ref() } else { scratch.path() };
    for name in ["shapes", "shadowing"] {
        cddl_build::Config::new().file(format!("goldens/{name}.cddl")).out_dir(folder).compile().unwrap();
        let generated = fs::read_to_string(folder.join(format!("{name}.rs"))).unwrap();
        assert!(generated == fs::read_to_string(format!("goldens/{name}.rs")).unwrap(), "goldens/{name}.rs differs");
    }
}
