//! Each file in `cases` fails to compile with the text beside it. `TRYBUILD=overwrite` rewrites those.

#[test]
fn reports_are_as_reviewed() -> std::io::Result<()> {
    // trybuild compiles the cases as a package inside the target folder, and macros look for files beside that.
    let test = std::env::current_exe()?;
    let package = test.ancestors().nth(3).ok_or(std::io::ErrorKind::NotFound)?.join("tests/trybuild/cddl-ui-tests");
    std::fs::create_dir_all(&package)?;
    std::fs::copy("schema/base.cddl", package.join("base.cddl"))?;

    trybuild::TestCases::new().compile_fail("cases/*.rs");
    Ok(())
}
