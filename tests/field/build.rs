//! Writes a schema for a macro to find, and generates code as a file, which rustc lints as it does the crate's own.

use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    fs::write(out.join("made-1.cddl"), "made = [id: uint, part]")?;
    let mut config = cddl_build::Config::new();
    config.file("schemas/constructs.cddl").edition(2).borrow(true).int("i64").serde(false).arbitrary(["all"]);
    Ok(config.visibility("pub(crate)").compile()?)
}
