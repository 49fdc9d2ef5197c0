//! Contenders that each read a message and write it again. Every program in `bin` links one, or measures them all.

#![no_std]

pub mod by_hand;
pub mod generated;

use core::hint::black_box;

use cortex_m_semihosting::debug;

/// Reads the input and writes it to the buffer. Gives the length, unless the input is refused.
pub type Echo = fn(&[u8], &mut [u8]) -> Option<usize>;

/// Runs a contender on input that the optimiser cannot see.
#[inline(always)]
pub fn link(echo: Echo) -> ! {
    black_box(echo(black_box(&[]), black_box(&mut [])));
    exit(debug::EXIT_SUCCESS)
}

pub fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(debug::EXIT_FAILURE)
}
