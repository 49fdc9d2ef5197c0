//! Tools that stand beside the compiler. They call its stages, and no stage calls them.

#[cfg(all(feature = "json", feature = "notation"))]
pub mod convert;
pub mod draft04;
#[cfg(feature = "_editor")]
pub mod editor;
#[cfg(feature = "format")]
pub mod format;
#[cfg(feature = "notation")]
pub mod notation;
