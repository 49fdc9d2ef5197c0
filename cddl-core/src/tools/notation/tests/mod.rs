mod annotating;
mod drafts;
mod extremes;
mod judges;
mod mistakes;
mod reading;
mod writing;

use cddl_runtime::rt::Encoding;

fn bytes(hex: &str) -> Vec<u8> {
    Encoding::Hex.decode(&hex.replace(' ', "")).unwrap()
}

/// A fixed series of numbers that look random (xorshift).
struct Noise(u64);

impl Noise {
    fn next(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[(self.next() % options.len() as u64) as usize]
    }
}
