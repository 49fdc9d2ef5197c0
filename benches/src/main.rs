//! Times generated code and its peers, interleaved in one process.
//!
//! An argument picks the races whose names contain it. `CDDL_CARDANO` names a folder with Conway's
//! `schema.cddl` and its blocks in `valid/block`; it is read when this is built.

#[cfg(all(cardano, feature = "slow-to-build"))]
mod cardano;
mod choices;
mod heap;
mod race;
mod records;
mod sensors;
mod signed;

fn main() {
    records::run();
    sensors::run();
    signed::run();
    choices::run();
    #[cfg(all(cardano, feature = "slow-to-build"))]
    cardano::run();
    records::growth();
}
