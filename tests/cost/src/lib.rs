//! What hostile input can make a decoder spend, in steps, in bytes of heap and in stack. Nothing here is timed.
//!
//! The runtime counts steps only in a debug build, so a release build has no tests here.

#![cfg(all(test, debug_assertions))]

mod keys;
mod memory;
mod meter;
mod refusals;
mod rereading;
mod search;
mod stack;
