//! Implementations that are the same for every generated type. `cddl-runtime` passes most of them on.

/// A newtype whose field is public. Here and below, the type may have the lifetime `'a`.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_open_newtype {
    ($ty:ty, $inner:ty) => {
        impl<'a> ::core::convert::From<$inner> for $ty {
            fn from(inner: $inner) -> Self {
                Self(inner)
            }
        }

        impl<'a> ::core::ops::Deref for $ty {
            type Target = $inner;

            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl<'a> ::core::ops::DerefMut for $ty {
            fn deref_mut(&mut self) -> &mut $inner {
                &mut self.0
            }
        }
    };
}

/// A newtype that cannot be built invalid. `$validate` checks it, and it is also made from each of the `$source` types.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_validated {
    ($error:ty, $validate:path, $ty:ty, $inner:ty $(, $source:ty)*) => {
        impl<'a> $ty {
            /// Gives up the proof that the value is valid.
            pub fn into_inner(self) -> $inner {
                self.0
            }
        }

        impl<'a> ::core::convert::TryFrom<$inner> for $ty {
            type Error = $error;

            fn try_from(inner: $inner) -> $crate::rt::Result<Self, $error> {
                let value = Self(inner);
                $validate(&value).map(|()| value)
            }
        }

        $(impl<'a> ::core::convert::TryFrom<$source> for $ty {
            type Error = $error;

            fn try_from(source: $source) -> $crate::rt::Result<Self, $error> {
                let inner: $inner = ::core::convert::From::from(source);
                ::core::convert::TryFrom::try_from(inner)
            }
        })*

        impl<'a> ::core::convert::From<$ty> for $inner {
            fn from(value: $ty) -> Self {
                value.0
            }
        }

        impl<'a> ::core::ops::Deref for $ty {
            type Target = $inner;

            fn deref(&self) -> &$inner {
                &self.0
            }
        }
    };
}

/// [`__impl_validated`], with this crate's checks.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_checked_newtype {
    ($($arguments:tt)*) => {
        $crate::__impl_validated!($crate::Error, $crate::Validate::validate, $($arguments)*);
    };
}

/// Iterates over a type that derefs to a collection. `$owned` takes the collection out of `$value`.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_iteration {
    ($ty:ty, $collection:ty, |$value:ident| $owned:expr) => {
        impl<'a> ::core::iter::IntoIterator for $ty {
            type Item = <$collection as ::core::iter::IntoIterator>::Item;
            type IntoIter = <$collection as ::core::iter::IntoIterator>::IntoIter;

            fn into_iter(self) -> Self::IntoIter {
                let $value = self;
                ::core::iter::IntoIterator::into_iter($owned)
            }
        }

        impl<'a, 'r> ::core::iter::IntoIterator for &'r $ty {
            type Item = <&'r $collection as ::core::iter::IntoIterator>::Item;
            type IntoIter = <&'r $collection as ::core::iter::IntoIterator>::IntoIter;

            fn into_iter(self) -> Self::IntoIter {
                ::core::iter::IntoIterator::into_iter(&**self)
            }
        }
    };
}

/// An enum that holds one item, or a list of them.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_one_or_many {
    ($ty:ty, $item:ty, $one:ident, $list:ident) => {
        impl<'a> ::core::iter::IntoIterator for $ty {
            type Item = $item;
            type IntoIter = ::core::iter::Chain<::core::option::IntoIter<$item>, $crate::ListIter<'a, $item>>;

            fn into_iter(self) -> Self::IntoIter {
                let (one, list) = match self {
                    Self::$one(item) => ($crate::rt::Some(item), $crate::List::new()),
                    Self::$list(items) => ($crate::rt::None, items),
                };
                ::core::iter::Iterator::chain(::core::iter::IntoIterator::into_iter(one), list)
            }
        }

        impl<'a> $ty {
            /// The one item, or those of the list.
            pub fn iter(&self) -> <Self as ::core::iter::IntoIterator>::IntoIter {
                ::core::iter::IntoIterator::into_iter(*self)
            }
        }
    };
}

/// Displays a newtype as the expression does, in which `$inner` is its field.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_display {
    ($ty:ty, |$inner:ident| $shown:expr) => {
        impl<'a> ::core::fmt::Display for $ty {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let $inner = &self.0;
                ::core::fmt::Display::fmt(&$shown, f)
            }
        }
    };
}

/// Set operations on a newtype whose bits can be combined freely.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_flags {
    ($ty:ty, $bits:ty) => {
        impl $ty {
            /// No flag.
            pub const fn empty() -> Self {
                Self(0)
            }

            /// The flags as a number.
            pub const fn bits(self) -> $bits {
                self.0
            }

            /// Whether every flag of `other` is set.
            pub const fn contains(self, other: Self) -> bool {
                self.0 & other.0 == other.0
            }

            /// Sets the flags of `other`.
            pub const fn insert(&mut self, other: Self) {
                self.0 |= other.0;
            }

            /// Clears the flags of `other`.
            pub const fn remove(&mut self, other: Self) {
                self.0 &= !other.0;
            }
        }

        $crate::__impl_flags!($ty, BitOr bitor BitOrAssign bitor_assign |);
        $crate::__impl_flags!($ty, BitAnd bitand BitAndAssign bitand_assign &);
    };
    ($ty:ty, $op:ident $method:ident $assign:ident $assign_method:ident $sign:tt) => {
        impl ::core::ops::$op for $ty {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(self.0 $sign other.0)
            }
        }

        impl ::core::ops::$assign for $ty {
            fn $assign_method(&mut self, other: Self) {
                self.0 = self.0 $sign other.0;
            }
        }
    };
}
