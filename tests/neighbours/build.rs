//! Generates code as files, which rustc lints as it does the crate's own.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use cddl_build::Config;
use toml::Table;

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let names = || {
        let mut config = Config::new();
        config.file("names.cddl").edition(2).visibility("pub(crate)");
        config
    };
    names().out_dir(out.join("plain")).compile().unwrap();
    names().runtime("rt").replace("stamp", "rt::Number").out_dir(out.join("relative")).compile().unwrap();

    Config::new().file("../goldens/heapless.cddl").edition(2).heap(false).visibility("pub(crate)").compile().unwrap();

    let mut modules = String::new();
    for (index, schema) in schemas(&out).iter().enumerate() {
        for (name, edition, borrow, heap) in
            [("first", 1, false, true), ("borrowing", 2, true, true), ("views", 2, false, false)]
        {
            let folder = out.join(format!("schema_{index}_{name}"));
            let mut config = Config::new();
            config.file(schema).edition(edition).borrow(borrow).heap(heap).allow(["all"]).visibility("pub(crate)");
            match config.out_dir(&folder).compile() {
                Err(error) if error.to_string().contains("needs a heap") => continue,
                compiled => compiled.unwrap(),
            };
            let file = folder.join(schema.with_extension("rs").file_name().unwrap());
            writeln!(modules, "mod schema_{index}_{name} {{ include!({file:?}); }}").unwrap();
        }
    }
    fs::write(out.join("schemas.rs"), modules).unwrap();
}

/// The schemas of the goldens and of the cases that compile, and shapes that those lack.
fn schemas(out: &Path) -> Vec<PathBuf> {
    let mut schemas = files_in("../goldens", "cddl");
    schemas.push("odd_shapes.cddl".into());
    for file in files_in("../cases", "toml") {
        let table: Table = fs::read_to_string(file).unwrap().parse().unwrap();
        for case in table["case"].as_array().unwrap().iter().filter(|case| case.get("error").is_none()) {
            let (path, schema) = (out.join(format!("case_{}.cddl", schemas.len())), case["schema"].as_str().unwrap());
            // Cargo watches each schema, so writing it again would start another build.
            if !fs::read_to_string(&path).is_ok_and(|old| old == schema) {
                fs::write(&path, schema).unwrap();
            }
            schemas.push(path);
        }
    }
    schemas
}

fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    println!("cargo::rerun-if-changed={folder}");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    files.sort();
    files
}
