//! Generated code among the lints and the names of a user's crate. Most of the test is that this compiles.

#![forbid(future_incompatible, rust_2018_compatibility, rust_2021_compatibility)]

mod lints;
#[cfg(test)]
mod names;
