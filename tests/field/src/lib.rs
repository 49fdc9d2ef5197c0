//! Arbitrary values, streams that do not block, and paths that macros put together.

#![cfg(test)]

mod arbitrary;
mod codec;
mod paths;
mod push;
