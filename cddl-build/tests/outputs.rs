//! Several schemas in one build script.

use std::fs;

use cddl_build::Config;

#[test]
fn two_schemas_with_one_stem_need_two_names() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    for (version, schema) in [("v1", "first = [uint]"), ("v2", "second = [tstr]")] {
        fs::create_dir(path(version)).unwrap();
        fs::write(path(version).join("message.cddl"), schema).unwrap();
    }
    let config = |file| Config::new().file(path(file)).out_dir(path("out")).clone();
    config("v1/message.cddl").compile().unwrap();
    config("v2/../v1/message.cddl").compile().unwrap();

    let error = config("v2/message.cddl").compile().unwrap_err().to_string();
    assert!(["message.rs", "v1", "v2", "Config::out_file"].iter().all(|part| error.contains(part)), "{error}");
    assert!(config("v2/message.cddl").out_file("../out/message.rs").compile().is_err());

    config("v2/message.cddl").out_file("v2/message.rs").compile().unwrap();
    assert!(fs::read_to_string(path("out/message.rs")).unwrap().contains("struct First"));
    assert!(fs::read_to_string(path("out/v2/message.rs")).unwrap().contains("struct Second"));
}
