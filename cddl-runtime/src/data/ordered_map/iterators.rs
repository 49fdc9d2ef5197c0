//! The iterators over an [`OrderedMap`].

use alloc::vec;
use core::iter::FusedIterator;
use core::slice;

use super::{Member, OrderedMap};

/// Defines an iterator that gives a part of each member.
macro_rules! iterator {
    ($(#[$doc:meta])* $name:ident<$($a:lifetime)?>($members:ty), $item:ty, |$member:ident| $part:expr) => {
        $(#[$doc])*
        #[derive(Debug)]
        pub struct $name<$($a,)? K, V>(pub(super) $members);

        impl<$($a,)? K, V> Iterator for $name<$($a,)? K, V> {
            type Item = $item;

            fn next(&mut self) -> Option<$item> {
                self.0.next().map(|$member| $part)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }
        }

        impl<$($a,)? K, V> DoubleEndedIterator for $name<$($a,)? K, V> {
            fn next_back(&mut self) -> Option<$item> {
                self.0.next_back().map(|$member| $part)
            }
        }

        impl<$($a,)? K, V> ExactSizeIterator for $name<$($a,)? K, V> {}

        impl<$($a,)? K, V> FusedIterator for $name<$($a,)? K, V> {}
    };
}

iterator! {
    /// The members of an [`OrderedMap`], by reference.
    Iter<'a>(slice::Iter<'a, Member<K, V>>), (&'a K, &'a V), |member| (&member.key, &member.value)
}

iterator! {
    /// The members of an [`OrderedMap`], with values that can be changed.
    IterMut<'a>(slice::IterMut<'a, Member<K, V>>), (&'a K, &'a mut V), |member| (&member.key, &mut member.value)
}

iterator! {
    /// The members of an [`OrderedMap`], taken out of it.
    IntoIter<>(vec::IntoIter<Member<K, V>>), (K, V), |member| (member.key, member.value)
}

iterator! {
    /// The keys of an [`OrderedMap`].
    Keys<'a>(slice::Iter<'a, Member<K, V>>), &'a K, |member| &member.key
}

iterator! {
    /// The values of an [`OrderedMap`].
    Values<'a>(slice::Iter<'a, Member<K, V>>), &'a V, |member| &member.value
}

iterator! {
    /// The values of an [`OrderedMap`], to change them.
    ValuesMut<'a>(slice::IterMut<'a, Member<K, V>>), &'a mut V, |member| &mut member.value
}

/// A derive would ask for keys and values that can be cloned.
macro_rules! impl_clone {
    ($($name:ident),*) => {$(
        impl<K, V> Clone for $name<'_, K, V> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }
    )*};
}

impl_clone!(Iter, Keys, Values);

impl<'a, K, V> IntoIterator for &'a OrderedMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, K, V> IntoIterator for &'a mut OrderedMap<K, V> {
    type Item = (&'a K, &'a mut V);
    type IntoIter = IterMut<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<K, V> IntoIterator for OrderedMap<K, V> {
    type Item = (K, V);
    type IntoIter = IntoIter<K, V>;

    fn into_iter(self) -> Self::IntoIter {
        IntoIter(self.members.into_iter())
    }
}
