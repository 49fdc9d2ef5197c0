//! What generated code needs to live among the user's own items and lints.
//!
//! rustc reports few lints in what another crate's macro expands to. So the imports and the items that may go unused
//! come from these macros, and need no `#[allow]`, which a `#![forbid]` would turn into an error.

/// The names that every generated implementation sees.
pub mod common {
    pub use core::{clone::Clone as _, iter::IntoIterator as _, iter::Iterator as _};

    macro_rules! locals {
        ($($name:ident)*) => {
            $(pub fn $name() {})*

            /// The usual local variables of generated code, and all those of this crate's macros.
            pub const __LOCALS: &[&str] = &[$(stringify!($name)),*];
        };
    }

    locals! {
        array bytes decoder deserializer f first format head inner is_json item items key keys last limits map n other
        payload place reader serializer sink source state text value variant writer
        field_0 field_1 field_2 field_3 field_4 field_5 field_6 field_7
        field_8 field_9 field_10 field_11 field_12 field_13 field_14 field_15
    }
}

/// Imports names from `rt`, and frees the names after `let` for local variables.
///
/// Where a `const map` is in scope, `let map` is a pattern that compares with it. A function of that name hides the
/// constant, and a variable may in turn hide a function.
#[doc(hidden)]
#[macro_export]
macro_rules! __scope {
    ($(use $($name:ident $(as $alias:ident)?),+;)? $(let $($local:ident),+;)?) => {
        use $crate::rt::common::*;
        $($(use $crate::rt::$name $(as $alias)?;)+)?
        $($(fn $local() {})+)?
    };
}

/// Mentions a constant, a variant, or a type and its members, so that rustc does not call them dead code. A generic function
/// comes with the types of its arguments.
#[doc(hidden)]
#[macro_export]
macro_rules! __mark_used {
    (const $name:ident) => {
        const _: () = {
            let _ = || $name;
        };
    };
    (struct $ty:ident::$variant:ident { $($field:ident),* }) => {
        const _: () = {
            let _ = || $ty::$variant { $($field: $crate::rt::Option::None.unwrap()),* };
        };
    };
    ($ty:ty $(: $($member:ident $(($($argument:ty),*))?),+)?) => {
        const _: () = {
            let _ = ::core::marker::PhantomData::<$ty>;
            $($(let _ = || _ = <$ty>::$member $(($($crate::rt::Option::<$argument>::None.unwrap()),*))?;)+)?
        };
    };
}

/// Imports the items of the parent module, which may all go unused.
#[doc(hidden)]
#[macro_export]
macro_rules! __import_parent {
    () => {
        use super::*;
    };
}
