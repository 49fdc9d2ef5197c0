//! Generates both sides of `reuse` as files, which rustc lints as it does not lint a macro's code.

use cddl_build::{Config, Error};

fn main() -> Result<(), Error> {
    for (folder, borrows) in [("owned", false), ("borrowing", true)] {
        let mut seal = Config::new();
        seal.edition(2).borrow(borrows).ordered(["*"]).file("schema/seal.cddl");
        seal.out_file(format!("{folder}_seal.rs")).compile()?;

        let mut note = Config::new();
        note.edition(2).borrow(borrows).file("schema/note.cddl").file("schema/seal.cddl");
        note.reuse("schema/seal.cddl", "super::seal").out_file(format!("{folder}_note.rs")).compile()?;
    }
    Ok(())
}
