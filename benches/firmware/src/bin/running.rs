//! Counts the instructions and the stack that each contender takes.

#![no_std]
#![no_main]

use core::hint::black_box;

use cddl_firmware_benches::generated::Tree;
use cddl_firmware_benches::{Echo, by_hand, exit, generated};
use cddl_wire::{Decode, Encode, Value};
use cortex_m_semihosting::{debug, hprintln};

const PROBE: &[u8] = b"\xa4\x01\x64roof\x02\x15\x03\x48abcdefgh\x04\x84\x01\x18\x64\x19\x03\xe8\x00";
const SIGNED: &[u8] =
    b"\xd2\x84\x43\xa1\x01\x26\xa1\x04\x42id\x54twenty bytes of text\x58\x20thirty-two bytes of a signature.";

/// The control, reload and current value registers of SysTick, which counts down at 25 MHz.
const TIMER: *mut u32 = 0xe000_e010_usize as _;
const INSTRUCTIONS_PER_TICK: u32 = 40;
const ROUNDS: u32 = 100;

fn instructions(echo: Echo, input: &[u8]) -> u32 {
    // SAFETY: nothing else uses the timer.
    let now = || unsafe { TIMER.add(2).read_volatile() };
    let (mut output, start) = ([0; 128], now());
    for _ in 0..ROUNDS {
        black_box(echo(black_box(input), &mut output));
    }
    (start.wrapping_sub(now()) & 0xff_ffff) * INSTRUCTIONS_PER_TICK / ROUNDS
}

/// Paints the memory below this frame, and finds how much of that `echo` overwrites.
#[inline(never)]
fn stack(echo: Echo, input: &[u8]) -> usize {
    const WORDS: usize = 16 << 10;
    const PAINT: u32 = 0xc0ff_ee11;
    let (mut output, top) = ([0; 256], stack_pointer());
    // A plain loop calls nothing, and so has no frame of its own in what it paints.
    let mut depth = 0;
    while depth < WORDS {
        depth += 1;
        // SAFETY: this is RAM below the stack pointer, and no interrupt is on.
        unsafe { top.wrapping_sub(depth).write_volatile(PAINT) };
    }
    let length = black_box(echo)(input, &mut output);
    // SAFETY: as above.
    while unsafe { top.wrapping_sub(depth).read_volatile() } == PAINT {
        depth -= 1;
    }
    assert_eq!(length.map(|length| &output[..length]), Some(input));
    4 * depth
}

#[inline(always)]
fn stack_pointer() -> *mut u32 {
    let pointer: *mut u32;
    // SAFETY: it only reads a register.
    unsafe { core::arch::asm!("mov {}, sp", out(reg) pointer) };
    pointer
}

fn echo<'a, T: Decode<'a> + Encode>(input: &'a [u8], output: &mut [u8]) -> Option<usize> {
    T::from_cbor(input).ok()?.to_cbor_slice(output).ok()
}

/// Only reads, and copies the input so that `stack` is content.
fn read<'a, T: Decode<'a>>(input: &'a [u8], output: &mut [u8]) -> Option<usize> {
    black_box(T::from_cbor(input).ok()?);
    output.get_mut(..input.len())?.copy_from_slice(input);
    Some(input.len())
}

/// The stack that each `level` adds, when it is put around `core` ten more times.
fn stack_per_nesting(echo: Echo, level: &[u8], core: &[u8]) -> usize {
    let with_levels = |count: usize| {
        let mut input = [0; 128];
        let bytes = core::iter::repeat_n(level, count).chain([core]).flatten();
        let length = input.iter_mut().zip(bytes).map(|(place, byte)| *place = *byte).count();
        stack(echo, &input[..length])
    };
    (with_levels(14) - with_levels(4)) / 10
}

#[cortex_m_rt::entry]
fn main() -> ! {
    // SAFETY: nothing else uses the timer. This starts it on the processor's clock, with no interrupt.
    unsafe {
        TIMER.add(1).write_volatile(0xff_ffff);
        TIMER.write_volatile(0b101);
    }
    let contenders: [(&str, Echo, &[u8]); 4] = [
        ("probe", generated::probe, PROBE),
        ("probe_by_hand", by_hand::probe, PROBE),
        ("signed", generated::signed, SIGNED),
        ("signed_by_hand", by_hand::signed, SIGNED),
    ];
    for (name, echo, input) in contenders {
        hprintln!("{}: {} bytes of stack, {} instructions", name, stack(echo, input), instructions(echo, input));
    }
    let nestings: [(&str, Echo, Echo, &[u8], &[u8]); 3] = [
        ("an array in `any`", |i, o| read::<Value<'_>>(i, o), |i, o| echo::<Value<'_>>(i, o), b"\x81", b"\x00"),
        ("a map in `any`", |i, o| read::<Value<'_>>(i, o), |i, o| echo::<Value<'_>>(i, o), b"\xa1\x00", b"\x00"),
        (
            "a tree's two arrays",
            |i, o| read::<Tree<'_>>(i, o),
            |i, o| echo::<Tree<'_>>(i, o),
            b"\x82\x00\x81",
            b"\x82\x00\x80",
        ),
    ];
    for (name, reading, writing, level, core) in nestings {
        let [reading, writing] = [reading, writing].map(|echo| stack_per_nesting(echo, level, core));
        hprintln!("{}: {} bytes of stack to read, {} to write", name, reading, writing);
    }
    exit(debug::EXIT_SUCCESS)
}
