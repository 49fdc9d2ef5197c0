//! Implementations that are the same for every generated type, or that depend on this crate's
//! features, which the generator cannot see.

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_serde {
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

/// A newtype whose field is public.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_open_newtype {
    ($ty:ty, $inner:ty) => {
        impl ::core::convert::From<$inner> for $ty {
            fn from(inner: $inner) -> Self {
                Self(inner)
            }
        }

        impl ::core::ops::Deref for $ty {
            type Target = $inner;

            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl ::core::ops::DerefMut for $ty {
            fn deref_mut(&mut self) -> &mut $inner {
                &mut self.0
            }
        }
    };
}

/// A newtype that cannot be built invalid. It is also made from each of the `$source` types.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_checked_newtype {
    ($ty:ty, $inner:ty $(, $source:ty)*) => {
        impl $ty {
            /// Gives up the proof that the value is valid.
            pub fn into_inner(self) -> $inner {
                self.0
            }
        }

        impl ::core::convert::TryFrom<$inner> for $ty {
            type Error = $crate::Error;

            fn try_from(inner: $inner) -> $crate::rt::Result<Self, $crate::Error> {
                let value = Self(inner);
                $crate::Validate::validate(&value).map(|()| value)
            }
        }

        $(impl ::core::convert::TryFrom<$source> for $ty {
            type Error = $crate::Error;

            fn try_from(source: $source) -> $crate::rt::Result<Self, $crate::Error> {
                let inner: $inner = ::core::convert::From::from(source);
                ::core::convert::TryFrom::try_from(inner)
            }
        })*

        impl ::core::convert::From<$ty> for $inner {
            fn from(value: $ty) -> Self {
                value.0
            }
        }

        impl ::core::ops::Deref for $ty {
            type Target = $inner;

            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl ::core::fmt::Display for $ty {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, f)
            }
        }
    };
}

/// Equality, order and hash by a key that has them, for types that hold floats or bytes.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_by_key {
    ([$($params:tt)*] $ty:ty, |$value:ident| $key:expr) => {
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
            fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
                ::core::cmp::Ord::cmp(&{ let $value = self; $key }, &{ let $value = other; $key })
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
        $crate::__impl_by_key!([] $ty, |value| $crate::rt::unchecked_cbor::<$ty>(value));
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
