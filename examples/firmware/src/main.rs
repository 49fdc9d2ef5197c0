//! A device that receives signed update manifests, checks them and answers. It has no allocator, so it would not link
//! if anything needed one. The messages come from `build.rs`, and the answers go to the debugger's console.

#![no_std]
#![no_main]

mod update;

use cddl_wire::Encode;
use cortex_m_semihosting::{debug, hprintln};
use ed25519_compact::PublicKey;
use update::{Answer, Reason};

const INSTALLED_SEQUENCE: u32 = 7;

macro_rules! from_server {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/", $name))
    };
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let vendor = PublicKey::new(*from_server!("vendor.key"));
    let exchanges: [(&[u8], _); 4] = [
        (from_server!("good.cbor"), Answer::Accepted { sequence: 8, total_size: 42_000 }),
        (from_server!("invalid.cbor"), Answer::Refused { reason: Reason::Invalid, offset: Some(61) }),
        (from_server!("forged.cbor"), Answer::Refused { reason: Reason::Forged, offset: None }),
        (from_server!("outdated.cbor"), Answer::Refused { reason: Reason::Outdated, offset: None }),
    ];
    for (message, expected) in exchanges {
        let answer = update::answer(message, &vendor, INSTALLED_SEQUENCE);
        let mut reply = [0; Answer::MAX_ENCODED_LEN];
        let length = answer.to_cbor_slice(&mut reply).unwrap();
        hprintln!("{} bytes in, {:02x?} out: {:?}", message.len(), &reply[..length], answer);
        assert_eq!(answer, expected);
    }
    exit(debug::EXIT_SUCCESS)
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    hprintln!("{}", info);
    exit(debug::EXIT_FAILURE)
}
