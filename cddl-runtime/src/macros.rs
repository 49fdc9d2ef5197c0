//! Implementations that are the same for every generated type, or that depend on this crate's
//! features, which the generator cannot see.

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_serde {
    (borrowing $name:ident) => {
        impl $crate::rt::serde::Serialize for $name<'_> {
            fn serialize<S: $crate::rt::serde::Serializer>(
                &self,
                serializer: S,
            ) -> $crate::rt::Result<S::Ok, S::Error> {
                $crate::rt::serialize(self, serializer)
            }
        }

        impl<'de> $crate::rt::serde::Deserialize<'de> for $name<'_> {
            fn deserialize<_D: $crate::rt::serde::Deserializer<'de>>(
                deserializer: _D,
            ) -> $crate::rt::Result<Self, _D::Error> {
                $crate::rt::deserialize_with(deserializer, |decoder| decoder.read::<$name<'_>>().map($name::into_owned))
            }
        }
    };
    ($([$($params:tt)*])? for $ty:ty) => {
        impl<$($($params)*)?> $crate::rt::serde::Serialize for $ty
        where
            Self: $crate::Encode,
        {
            fn serialize<S: $crate::rt::serde::Serializer>(
                &self,
                serializer: S,
            ) -> $crate::rt::Result<S::Ok, S::Error> {
                $crate::rt::serialize(self, serializer)
            }
        }

        impl<'de, $($($params)*)?> $crate::rt::serde::Deserialize<'de> for $ty
        where
            Self: for<'any> $crate::Decode<'any>,
        {
            fn deserialize<D: $crate::rt::serde::Deserializer<'de>>(
                deserializer: D,
            ) -> $crate::rt::Result<Self, D::Error> {
                $crate::rt::deserialize(deserializer)
            }
        }
    };
    ($ty:ty) => {
        $crate::__impl_serde!(for $ty);
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_serde {
    ($($ignored:tt)*) => {};
}

/// `from_json` for a type that borrows, which the trait's method cannot serve.
#[cfg(feature = "json")]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_from_json {
    ($name:ident) => {
        impl $name<'static> {
            /// Reads a JSON text, as `Decode::from_json` does. The value owns its strings.
            pub fn from_json(text: &str) -> $crate::rt::Result<Self, $crate::Error> {
                Self::from_json_with(text, $crate::Limits::new())
            }

            /// As `from_json`, with the caller's limits.
            pub fn from_json_with(text: &str, limits: $crate::Limits) -> $crate::rt::Result<Self, $crate::Error> {
                $crate::rt::decode_json(text, limits, |decoder| decoder.read::<$name<'_>>().map($name::into_owned))
            }
        }
    };
}

#[cfg(not(feature = "json"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_from_json {
    ($name:ident) => {};
}

/// A newtype that cannot be built invalid. It is also made from each of the `$source` types.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_checked_newtype {
    ($($arguments:tt)*) => {
        $crate::rt::impl_validated!($crate::Error, $crate::Validate::validate, $($arguments)*);
    };
}

/// An enum that holds one item, perhaps in a box that `$unbox` opens, or a list of them.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_one_or_many {
    ($ty:ty, $item:ty, $one:ident, $list:ident $(, $unbox:tt)?) => {
        impl<'a> ::core::ops::Deref for $ty {
            type Target = [$item];

            fn deref(&self) -> &[$item] {
                match self {
                    Self::$one(item) => ::core::slice::from_ref::<$item>(item),
                    Self::$list(items) => items,
                }
            }
        }

        impl<'a> ::core::ops::DerefMut for $ty {
            fn deref_mut(&mut self) -> &mut [$item] {
                match self {
                    Self::$one(item) => ::core::slice::from_mut::<$item>(item),
                    Self::$list(items) => items,
                }
            }
        }

        impl<'a, 'r> ::core::iter::IntoIterator for &'r $ty {
            type Item = &'r $item;
            type IntoIter = ::core::slice::Iter<'r, $item>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<'a> $ty {
            /// Adds an item at the end.
            pub fn push(&mut self, item: $item) {
                let mut items = match ::core::mem::replace(self, Self::$list($crate::rt::Vec::new())) {
                    Self::$one(first) => $crate::alloc::vec![$($unbox)? first],
                    Self::$list(items) => items,
                };
                items.push(item);
                *self = match items.len() {
                    1 => ::core::iter::FromIterator::from_iter(items),
                    _ => Self::$list(items),
                };
            }
        }

        /// One item goes without a list, since the list may need two.
        impl<'a> ::core::iter::FromIterator<$item> for $ty {
            fn from_iter<_I: ::core::iter::IntoIterator<Item = $item>>(items: _I) -> Self {
                let mut items: $crate::rt::Vec<$item> = ::core::iter::FromIterator::from_iter(items);
                match items.len() {
                    1 => Self::$one(::core::convert::From::from(items.remove(0))),
                    _ => Self::$list(items),
                }
            }
        }
    };
}

/// Equality, order and hash by a key that has them, for types that hold floats or bytes.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_by_key {
    ([$($params:tt)*] $ty:ty, |$value:ident| $key:expr) => {
        $crate::__impl_by_key!([$($params)*] $ty, |$value| $key, |first, second| {
            ::core::cmp::Ord::cmp(&{ let $value = first; $key }, &{ let $value = second; $key })
        });
    };
    // `$order` is a quicker way to what comparing the keys would give.
    ([$($params:tt)*] $ty:ty, |$value:ident| $key:expr, |$first:ident, $second:ident| $order:expr) => {
        impl<$($params)*> ::core::cmp::PartialEq for $ty {
            fn eq(&self, other: &Self) -> bool {
                ::core::cmp::Ord::cmp(self, other).is_eq()
            }
        }

        impl<$($params)*> ::core::cmp::Eq for $ty {}

        impl<$($params)*> ::core::cmp::PartialOrd for $ty {
            fn partial_cmp(&self, other: &Self) -> $crate::rt::Option<::core::cmp::Ordering> {
                $crate::rt::Some(::core::cmp::Ord::cmp(self, other))
            }
        }

        impl<$($params)*> ::core::cmp::Ord for $ty {
            #[inline]
            fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
                let ($first, $second) = (self, other);
                $order
            }
        }

        impl<$($params)*> ::core::hash::Hash for $ty {
            fn hash<H: ::core::hash::Hasher>(&self, state: &mut H) {
                let $value = self;
                ::core::hash::Hash::hash(&$key, state);
            }
        }
    };
}

/// Lets a type that holds floats be a map key.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_by_encoding {
    ($ty:ty) => {
        $crate::__impl_by_key!(['a] $ty, |value| $crate::rt::unchecked_cbor::<$ty>(value), |first, second| {
            $crate::rt::compare_encodings::<$ty>(first, second)
        });
    };
}

#[cfg(feature = "regexp")]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_regexp {
    ($($body:tt)*) => {{ $($body)* }};
}

#[cfg(not(feature = "regexp"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_regexp {
    ($($body:tt)*) => {
        ::core::compile_error!("this schema uses `.regexp` or `.iregexp`: enable the `regexp` feature of cddl-runtime")
    };
}

#[cfg(feature = "json")]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_json {
    ($($body:tt)*) => {{ $($body)* }};
}

#[cfg(not(feature = "json"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_json {
    ($($body:tt)*) => {
        ::core::compile_error!("this schema uses `.json`: enable the `json` feature of cddl-runtime")
    };
}

/// `Arbitrary` for the types of a schema. See `Recipes` for the parts.
#[cfg(feature = "arbitrary")]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_arbitrary {
    (
        grammar: $grammar:literal,
        judges: [$($judge:ty: $($node:literal)+),*],
        foreign: [$($foreign:ty: $($foreign_node:literal)+),*],
        owning: [$($owning:ty: $owning_root:literal),*],
        borrowing: [$($borrowing:ty: $borrowing_root:literal),*]
    ) => {
        static _RECIPES: $crate::rt::Recipes = $crate::rt::Recipes::new(
            $grammar,
            &[$((&[$($node),+], |decoder| decoder.read::<$judge>().map(|_| ()))),*],
            &[$((&[$($foreign_node),+], |bytes| {
                use $crate::rt::{WithArbitrary as _, WithoutArbitrary as _};
                (&$crate::rt::Foreign::<$foreign>::NEW).instance(bytes)
            })),*],
        );

        $(impl<'u> $crate::arbitrary::Arbitrary<'u> for $owning {
            fn arbitrary(source: &mut $crate::arbitrary::Unstructured<'u>) -> $crate::arbitrary::Result<Self> {
                _RECIPES.make($owning_root, source, |bytes| <Self as $crate::Decode>::from_cbor(bytes))
            }
        })*

        $(impl<'u> $crate::arbitrary::Arbitrary<'u> for $borrowing {
            fn arbitrary(source: &mut $crate::arbitrary::Unstructured<'u>) -> $crate::arbitrary::Result<Self> {
                _RECIPES.make($borrowing_root, source, |bytes| {
                    <$borrowing as $crate::Decode>::from_cbor(bytes).map(<$borrowing>::into_owned)
                })
            }
        })*

        const _: () = {
            let _ = || &_RECIPES;
        };
    };
}

#[cfg(not(feature = "arbitrary"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_arbitrary {
    ($($ignored:tt)*) => {
        ::core::compile_error!("the option `arbitrary` is set: enable the `arbitrary` feature of cddl-runtime");
    };
}

/// `Decode::from_cbor`, for a type that has a decoder of its own.
#[doc(hidden)]
#[macro_export]
macro_rules! __from_cbor {
    ($de:lifetime) => {
        #[inline]
        fn from_cbor(bytes: &$de [u8]) -> $crate::rt::Result<Self, $crate::Error> {
            <Self as $crate::Decode>::from_cbor_with(bytes, $crate::Limits::new())
        }
    };
}

/// What `Decode` needs beside `decode_over_blank`, for a type that is read in place.
#[doc(hidden)]
#[macro_export]
macro_rules! __decode_in_place {
    ($de:lifetime) => {
        const BLANK_FOR_DECODING: $crate::rt::Option<fn() -> Self> =
            $crate::rt::Some(<Self as $crate::rt::Blank>::blank);

        #[inline]
        fn decode(decoder: &mut $crate::rt::Decoder<$de>) -> $crate::rt::ReadResult<Self> {
            decoder.read_by_filling(<Self as $crate::Decode>::decode_over_blank)
        }
    };
}

/// What `ReadPart` needs beside `fill`, for a group that is read in place.
#[doc(hidden)]
#[macro_export]
macro_rules! __read_part_in_place {
    ($de:lifetime) => {
        const BLANK: $crate::rt::Option<fn() -> Self> = $crate::rt::Some(<Self as $crate::rt::Blank>::blank);

        #[inline]
        fn read(array: &mut $crate::rt::ArrayReader<'_, $de>, last: bool) -> $crate::rt::ReadResult<Self> {
            let mut value = <Self as $crate::rt::Blank>::blank();
            array.fill_group::<Self>(last, &mut value)?;
            $crate::rt::Ok(value)
        }
    };
}

/// `Encode::to_cbor`, for a type that has an encoder of its own.
#[doc(hidden)]
#[macro_export]
macro_rules! __to_cbor {
    () => {
        #[inline]
        fn to_cbor(&self) -> $crate::rt::Result<$crate::rt::Vec<u8>, $crate::Error> {
            $crate::rt::checked_cbor::<Self>(self)
        }
    };
}

/// `Encode::accepts_cbor`, for a type that has a decoder.
#[doc(hidden)]
#[macro_export]
macro_rules! __accepts_cbor {
    ($ty:ty) => {
        #[inline]
        fn accepts_cbor(bytes: &[u8], format: $crate::rt::Format) -> $crate::rt::Result<(), $crate::Error> {
            $crate::rt::decode_all(bytes, format, $crate::Limits::new(), |decoder| decoder.read::<$ty>().map(|_| ()))
        }
    };
}
