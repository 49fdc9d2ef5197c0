//! The map of the `ordered` option.

mod index;
mod iterators;
mod traits;

use alloc::vec::Vec;
use core::borrow::Borrow;

use index::KeyIndex;
pub use iterators::{IntoIter, Iter, IterMut, Keys, Values, ValuesMut};

/// A map that keeps its members in the order in which they were read or inserted, and writes them in it.
///
/// Two maps with the same members are equal whatever their order, as they are in CBOR and JSON. Compare
/// [`iter`](Self::iter) to tell orders apart.
///
/// Looking up and inserting take logarithmic time squared at worst, whatever the keys are. Removing and
/// reordering take about as long as sorting.
///
/// ```
/// use cddl_runtime::{Decode, Encode, OrderedMap};
///
/// let mut map = OrderedMap::<u8, bool>::from_cbor(&[0xa2, 0x02, 0xf5, 0x01, 0xf4])?;
/// map.insert(0, true);
/// assert!(map.keys().eq(&[2, 1, 0]));
/// assert_eq!(map.to_cbor()?, [0xa3, 0x02, 0xf5, 0x01, 0xf4, 0x00, 0xf5]);
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct OrderedMap<K, V> {
    members: Vec<Member<K, V>>,
    index: KeyIndex,
}

#[derive(Clone, Debug)]
struct Member<K, V> {
    key: K,
    value: V,
    /// Where it starts in the input. A reader may come to members out of turn, and sorts them by this at the end.
    offset: usize,
}

impl<K, V> OrderedMap<K, V> {
    /// An empty map.
    pub const fn new() -> Self {
        Self { members: Vec::new(), index: KeyIndex::new() }
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Removes every member.
    pub fn clear(&mut self) {
        *self = Self::new();
    }

    /// The member at this place in the order.
    pub fn get_index(&self, place: usize) -> Option<(&K, &V)> {
        self.members.get(place).map(|member| (&member.key, &member.value))
    }

    /// The members, in order.
    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter(self.members.iter())
    }

    /// The members, in order, with values that can be changed.
    pub fn iter_mut(&mut self) -> IterMut<'_, K, V> {
        IterMut(self.members.iter_mut())
    }

    /// The keys, in order.
    pub fn keys(&self) -> Keys<'_, K, V> {
        Keys(self.members.iter())
    }

    /// The values, in order.
    pub fn values(&self) -> Values<'_, K, V> {
        Values(self.members.iter())
    }

    /// The values, in order, to change them.
    pub fn values_mut(&mut self) -> ValuesMut<'_, K, V> {
        ValuesMut(self.members.iter_mut())
    }
}

impl<K: Ord, V> OrderedMap<K, V> {
    /// The value for a key.
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.index.find(&self.members, key).map(|place| &self.members[place].value)
    }

    /// The value for a key, to change it.
    pub fn get_mut<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        self.index.find(&self.members, key).map(|place| &mut self.members[place].value)
    }

    /// Whether a member has this key.
    pub fn contains_key<Q: Ord + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.get(key).is_some()
    }

    /// Adds a member at the end. If the key is there already, it keeps its place, and its old value is given back.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        if let Some(old) = self.get_mut(&key) {
            return Some(core::mem::replace(old, value));
        }
        self.push(key, value, 0);
        None
    }

    /// Removes a member and gives its value. The others keep their order.
    pub fn remove<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let member = self.members.remove(self.index.find(&self.members, key)?);
        self.index.rebuild(&self.members);
        Some(member.value)
    }

    /// Removes the members for which `keep` gives `false`. The others keep their order.
    pub fn retain(&mut self, mut keep: impl FnMut(&K, &mut V) -> bool) {
        // If `keep` panics, the map is left empty, rather than with an index that does not fit it.
        let mut kept = core::mem::take(self);
        kept.members.retain_mut(|member| keep(&member.key, &mut member.value));
        kept.index.rebuild(&kept.members);
        *self = kept;
    }

    /// Puts the members in the order of their keys.
    pub fn sort_keys(&mut self) {
        self.members.sort_unstable_by(|a, b| a.key.cmp(&b.key));
        self.index.rebuild(&self.members);
    }

    /// Adds a member whose key is known to be new, and gives its value.
    pub(crate) fn push(&mut self, key: K, value: V, offset: usize) -> &mut V {
        let last = self.members.len();
        self.members.push(Member { key, value, offset });
        self.index.add_last(&self.members);
        &mut self.members[last].value
    }

    /// Puts members that were all just read in the order of the input.
    pub(crate) fn sort_by_offset(&mut self) {
        if !self.members.is_sorted_by_key(|member| member.offset) {
            self.members.sort_unstable_by_key(|member| member.offset);
            self.index.rebuild(&self.members);
        }
    }

    /// The bytes that adding a member to a map of this length allocates.
    pub(crate) fn growth(length: usize) -> usize {
        /// A `Vec` starts with room for so many, and then doubles.
        const FIRST_CAPACITY: usize = 4;
        let added = match length {
            0 => FIRST_CAPACITY,
            FIRST_CAPACITY.. if length.is_power_of_two() => length,
            _ => 0,
        };
        // Each member has a place in the index, and another while that is being sorted.
        added.saturating_mul(size_of::<Member<K, V>>() + 2 * size_of::<usize>())
    }
}
