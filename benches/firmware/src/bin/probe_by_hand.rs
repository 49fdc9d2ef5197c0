//! A map of four fields, with minicbor.

#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    cddl_firmware_benches::link(cddl_firmware_benches::by_hand::probe)
}
