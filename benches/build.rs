//! Generates Cardano's types, if there is a schema.

fn main() -> Result<(), cddl_build::Error> {
    println!("cargo::rustc-check-cfg=cfg(cardano)\ncargo::rerun-if-env-changed=CDDL_CARDANO");
    let Ok(folder) = std::env::var("CDDL_CARDANO") else { return Ok(()) };
    println!("cargo::rustc-cfg=cardano");
    cddl_build::Config::new().file(format!("{folder}/schema.cddl")).roots(["block"]).compile()
}
