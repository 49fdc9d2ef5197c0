fn main() -> Result<(), cddl_build::Error> {
    cddl_build::compile("schema/store.cddl")
}
