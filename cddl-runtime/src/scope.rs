//! The names that generated code sees. `cddl-wire` has those that do not depend on this crate, and says why.

/// The names that every generated implementation sees.
pub mod common {
    pub use crate::encode::{ArraySink as _, EntrySink as _, MapSink as _};
    pub use cddl_wire::rt::common::*;
}

/// As the macro of that name in `cddl-wire`, with this crate's names.
#[doc(hidden)]
#[macro_export]
macro_rules! __scope {
    ($(use $($name:ident $(as $alias:ident)?),+;)? $(let $($local:ident),+;)?) => {
        use $crate::rt::common::*;
        $($(use $crate::rt::$name $(as $alias)?;)+)?
        $($(fn $local() {})+)?
    };
}
