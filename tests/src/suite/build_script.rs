use std::fs;

use cddl_build::Config;

#[test]
fn several_files_give_one_output_named_after_the_first() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("a.v2.cddl"), "outer = [inner]").unwrap();
    fs::write(path("b.cddl"), "inner = 1..5").unwrap();
    Config::new().file(path("a.v2.cddl")).file(path("b.cddl")).out_dir(path("out")).compile().unwrap();
    let code = fs::read_to_string(path("out/a.v2.rs")).unwrap();
    assert!(code.starts_with("// @generated") && code.contains("pub struct Inner(u8);"), "{code}");
    assert_eq!(fs::read_dir(path("out")).unwrap().count(), 1);
}

#[test]
fn output_is_untouched_unless_it_changes_and_survives_a_mistake() {
    let folder = tempfile::tempdir().unwrap();
    let (schema, output) = (folder.path().join("s.cddl"), folder.path().join("s.rs"));
    let compile = |text| {
        fs::write(&schema, text).unwrap();
        Config::new().file(&schema).out_dir(folder.path()).compile()
    };
    compile("a = [uint]").unwrap();
    let long_ago = std::time::UNIX_EPOCH;
    fs::File::options().write(true).open(&output).unwrap().set_modified(long_ago).unwrap();
    let modified = || fs::metadata(&output).unwrap().modified().unwrap();

    compile("a = [uint]").unwrap();
    let error = compile("a = [unit]").unwrap_err();
    assert_eq!(modified(), long_ago);
    assert!(
        format!("{error:?}").contains("s.cddl:1:6") && error.to_string().contains("did you mean `uint`?"),
        "{error}"
    );

    compile("a = [tstr]").unwrap();
    assert_ne!(modified(), long_ago);
}

#[test]
fn missing_files_are_named() {
    let error = Config::new().file("nowhere.cddl").out_dir("unused").compile().unwrap_err();
    assert!(error.to_string().starts_with("error: cannot read nowhere.cddl"), "{error}");
    assert!(Config::new().compile().unwrap_err().to_string().contains("no schema"));
}
