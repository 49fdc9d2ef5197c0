//! Plays the update server: signs some manifests with the types that have a heap, for the device to receive.

use std::error::Error;
use std::path::PathBuf;

use cddl_runtime::{Cbor, Encode};
use ed25519_compact::{KeyPair, Seed};

cddl_macro::include_cddl!("update.cddl", edition = 2, serde = false);

fn signed(manifest: Manifest, keys: &KeyPair) -> Result<Vec<u8>, Box<dyn Error>> {
    let (protected, payload) = (Cbor::new(Header::new())?, Cbor::new(manifest)?);
    let signature = keys.sk.sign(ToBeSigned::new(protected.clone(), payload.clone()).to_cbor()?, None);
    Ok(Envelope::new(protected, Default::default(), payload, *signature).to_cbor()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    // A real server keeps its key secret.
    let (vendor, stranger) = (KeyPair::from_seed(Seed::new([1; 32])), KeyPair::from_seed(Seed::new([2; 32])));
    let manifest = |sequence| {
        Manifest::new(sequence, "an386", vec![Image::new(0, 40_000, [7; 32]), Image::new(1, 2_000, [9; 32])])
    };

    let good = signed(manifest(8), &vendor)?;
    // The schema has no slot 4, and our types would not write it.
    let mut invalid = good.clone();
    let second_image = invalid.windows(3).position(|start| start == [0x83, 0x01, 0x19]).ok_or("no second image")?;
    invalid[second_image + 1] = 4;

    let folder = PathBuf::from(std::env::var("OUT_DIR")?);
    std::fs::write(folder.join("vendor.key"), *vendor.pk)?;
    std::fs::write(folder.join("good.cbor"), good)?;
    std::fs::write(folder.join("invalid.cbor"), invalid)?;
    std::fs::write(folder.join("forged.cbor"), signed(manifest(9), &stranger)?)?;
    std::fs::write(folder.join("outdated.cbor"), signed(manifest(6), &vendor)?)?;

    // The linker script of `cortex-m-rt` looks for `memory.x`.
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    Ok(())
}
