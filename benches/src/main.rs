//! Times generated code and its peers, interleaved in one process.
//!
//! An argument picks the races whose names contain it. `CDDL_CARDANO` names a folder with Conway's
//! `schema.cddl` and its blocks in `valid/block`; it is read when this is built.
//!
//! With the feature `protocols`, `CDDL_CORPUS` names a folder that is read likewise. Each protocol in it is a
//! folder with a `schema.cddl`, and with messages in `valid/RULE/*.cbor` or `valid/RULE/*.json`.

#[cfg(all(cardano, feature = "slow-to-build"))]
mod cardano;
mod choices;
mod heap;
mod integers;
#[cfg(feature = "protocols")]
mod protocols;
mod race;
mod records;
mod sensors;
mod signed;

fn main() {
    records::run();
    sensors::run();
    signed::run();
    choices::run();
    integers::run();
    #[cfg(feature = "protocols")]
    protocols::run();
    #[cfg(all(cardano, feature = "slow-to-build"))]
    cardano::run();
    records::growth();
}
