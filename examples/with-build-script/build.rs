fn main() -> Result<(), cddl_build::Error> {
    cddl_build::Config::new().file("schema/store.cddl").edition(2).compile()
}
