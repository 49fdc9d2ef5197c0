//! COSE_Sign1 and its headers, with our types.

#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    cddl_firmware_benches::link(cddl_firmware_benches::generated::signed)
}
