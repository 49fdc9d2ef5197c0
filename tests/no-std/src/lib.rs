//! If std were linked, its panic handler would clash with this one.

#![no_std]

use core::alloc::{GlobalAlloc, Layout};

use cddl_runtime::{Decode, Encode};

mod owned {
    cddl_macro::include_cddl!("../goldens/shapes.cddl");
}

cddl_macro::cddl!(r#"tag = { id: tstr .regexp "[a-z]+", * int => tstr .json any }"#, borrow = true, ordered = true);

/// Whether the bytes are a tag that can be written back.
pub fn is_tag(bytes: &[u8]) -> bool {
    Tag::from_cbor(bytes).and_then(|tag| tag.to_cbor_slice(&mut [0; 64])).is_ok()
}

struct NoMemory;

// SAFETY: an allocator may refuse every request.
unsafe impl GlobalAlloc for NoMemory {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 {
        core::ptr::null_mut()
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

#[global_allocator]
static ALLOCATOR: NoMemory = NoMemory;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
