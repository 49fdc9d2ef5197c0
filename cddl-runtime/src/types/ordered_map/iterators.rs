//! The iterators over an [`OrderedMap`].

use alloc::vec;
use core::iter::FusedIterator;
use core::{fmt, slice};

use super::{Member, OrderedMap};

/// The members of an [`OrderedMap`], by reference.
pub struct Iter<'a, K, V>(pub(super) slice::Iter<'a, Member<K, V>>);

/// The members of an [`OrderedMap`], with values that can be changed.
pub struct IterMut<'a, K, V>(pub(super) slice::IterMut<'a, Member<K, V>>);

/// The members of an [`OrderedMap`], taken out of it.
pub struct IntoIter<K, V>(vec::IntoIter<Member<K, V>>);

macro_rules! iterator {
    ($name:ident<$($a:lifetime)?> of $map:ty, $item:ty, |$member:ident| $pair:expr, $start:ident) => {
        impl<$($a,)? K, V> Iterator for $name<$($a,)? K, V> {
            type Item = $item;

            fn next(&mut self) -> Option<$item> {
                self.0.next().map(|$member| $pair)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }
        }

        impl<$($a,)? K, V> DoubleEndedIterator for $name<$($a,)? K, V> {
            fn next_back(&mut self) -> Option<$item> {
                self.0.next_back().map(|$member| $pair)
            }
        }

        impl<$($a,)? K, V> ExactSizeIterator for $name<$($a,)? K, V> {}

        impl<$($a,)? K, V> FusedIterator for $name<$($a,)? K, V> {}

        impl<$($a,)? K: fmt::Debug, V: fmt::Debug> fmt::Debug for $name<$($a,)? K, V> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(Iter(self.0.as_slice().iter())).finish()
            }
        }

        impl<$($a,)? K, V> IntoIterator for $map {
            type Item = $item;
            type IntoIter = $name<$($a,)? K, V>;

            fn into_iter(self) -> Self::IntoIter {
                $name(self.members.$start())
            }
        }
    };
}

iterator!(Iter<'a> of &'a OrderedMap<K, V>, (&'a K, &'a V), |member| (&member.key, &member.value), iter);
iterator!(IterMut<'a> of &'a mut OrderedMap<K, V>, (&'a K, &'a mut V), |member| (&member.key, &mut member.value), iter_mut);
iterator!(IntoIter<> of OrderedMap<K, V>, (K, V), |member| (member.key, member.value), into_iter);

impl<K, V> Clone for Iter<'_, K, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}
