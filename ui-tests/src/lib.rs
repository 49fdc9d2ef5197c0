//! Each file in `cases` fails to compile with the text beside it. `TRYBUILD=overwrite` rewrites those.

#[test]
fn reports_are_as_reviewed() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
