//! What every program has.

#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    cddl_firmware_benches::link(|input, output| Some(input.len() + output.len()))
}
