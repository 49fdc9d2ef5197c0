//! One view of the two Rust maps that can hold a table.

use alloc::collections::BTreeMap;

use crate::OrderedMap;

/// A Rust map, as writing sees it.
pub trait Members<K, V> {
    fn count(&self) -> usize;

    fn members<'a>(&'a self) -> impl Iterator<Item = (&'a K, &'a V)>
    where
        K: 'a,
        V: 'a;
}

macro_rules! impl_members {
    ($($map:ident),*) => {$(
        impl<K, V> Members<K, V> for $map<K, V> {
            #[inline]
            fn count(&self) -> usize {
                self.len()
            }

            #[inline]
            fn members<'a>(&'a self) -> impl Iterator<Item = (&'a K, &'a V)>
            where
                K: 'a,
                V: 'a,
            {
                self.iter()
            }
        }
    )*};
}

impl_members!(BTreeMap, OrderedMap);
