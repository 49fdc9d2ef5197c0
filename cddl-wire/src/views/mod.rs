//! Types that stand for parts of the input, or for values that the user has lent.

pub(crate) mod embedded;
pub(crate) mod list;
pub(crate) mod reference;
pub(crate) mod table;
