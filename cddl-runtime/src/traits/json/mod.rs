//! JSON texts.

mod read;
mod write;

pub use read::*;
pub(crate) use write::encode_json;
