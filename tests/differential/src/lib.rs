//! Differential tests: on random schemas, generated code, the matcher and a naive oracle have to agree.
//!
//! `CDDL_SEEDS=0..500` picks the schemas, which are compiled in both editions unless `CDDL_EDITION` names
//! one. `CDDL_CORPUS` names a folder of `*/schema.cddl` files to put
//! through the same trials, unless they are longer than `CDDL_CORPUS_BYTES`. In edition 2 there are trials with
//! `heap = false` too, which also read the messages in each folder's `valid/RULE` and `invalid/RULE`.
//! `CDDL_HEAP=false` runs only those.

#![cfg(test)]

#[path = "../../src/agreement.rs"]
mod agreement;
mod grammar;
mod heapless;
mod leaves;
mod meaning;
mod oracle;
mod sampling;
mod tamper;
mod tamper_views;
mod trial;
mod variations;

include!(concat!(env!("OUT_DIR"), "/schemas.rs"));
