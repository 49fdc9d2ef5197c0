//! The little languages that controls embed in strings.

pub(crate) mod abnf;
mod blocks;
pub(crate) mod pcre;
pub(crate) mod xsd;
