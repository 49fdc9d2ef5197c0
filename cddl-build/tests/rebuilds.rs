//! When Cargo runs a build script again, as Cargo itself decides it.
//!
//! The crate under test has no dependencies, so that it builds at once. Its build script runs this program, which
//! compiles the schema.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;
use std::{env, fs};

const IS_BUILD_SCRIPT: &str = "CDDL_TEST_IS_BUILD_SCRIPT";

fn write(root: &Path, name: &str, text: &str) {
    fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
    fs::write(root.join(name), text).unwrap();
}

/// Builds the crate, and gives how often its build script has run so far.
fn runs_after_build(root: &Path) -> usize {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["check", "--offline", "--target-dir", "target"]).current_dir(root);
    let output = cargo.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    fs::read(root.join("target/runs")).unwrap().len()
}

fn build_script() {
    println!();
    cddl_build::Config::new().file("schema/a.cddl").include_paths([".", "later"]).compile().unwrap();
    fs::write("target/runs", fs::read_to_string("target/runs").unwrap_or_default() + ".").unwrap();
}

#[test]
fn a_module_that_appears_causes_one_rebuild() {
    if env::var_os(IS_BUILD_SCRIPT).is_some() {
        return build_script();
    }
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    let this_program = env::current_exe().unwrap();
    let call = format!(r#"Command::new({this_program:?}).arg("--nocapture").env({IS_BUILD_SCRIPT:?}, "1")"#);
    write(root, "build.rs", &format!("fn main() {{ assert!(std::process::{call}.status().unwrap().success()); }}"));
    write(root, "Cargo.toml", "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]");
    write(root, "src/lib.rs", "");
    write(root, "schema/a.cddl", ";# include b\n;# include c\n;# include d\na = [$plug]");
    assert_eq!([runs_after_build(root), runs_after_build(root)], [1, 1]);

    // Beside the schema, beside `target`, in a new folder, and in front of a module that was found.
    for (runs, module) in (2..).zip(["schema/b.cddl", "c.cddl", "later/d.cddl", "d.cddl"]) {
        write(root, module, &format!("$plug /= {runs}"));
        assert_eq!([runs_after_build(root), runs_after_build(root)], [runs, runs], "{module}");
    }
}
