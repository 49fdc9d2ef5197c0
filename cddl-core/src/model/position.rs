//! Places inside an array or a map.

use super::Constant;

/// Where in an array or a map a discriminator is.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Position {
    Element(usize),
    /// At this key, which is an integer or a text.
    Member(Constant),
}
