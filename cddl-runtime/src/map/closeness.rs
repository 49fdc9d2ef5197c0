//! Which alternative of a group choice a map was meant to be, when it matches none.

/// How much of an alternative a map has. The alternatives that are closest get the blame.
///
/// Discriminators that match count most, and then the other required keys. But with a wrong discriminator those
/// keys do not count: the sender named something else, and the error should list all that it could have named.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Closeness {
    right_discriminators: usize,
    other_keys: usize,
    has_wrong_discriminator: bool,
}

impl Closeness {
    /// For a key whose value has to be a constant, and that is there.
    pub fn of_discriminator(is_right: bool) -> Self {
        Self { right_discriminators: usize::from(is_right), other_keys: 0, has_wrong_discriminator: !is_right }
    }

    /// For so many other required keys that are there.
    pub fn of_keys(count: usize) -> Self {
        Self { other_keys: count, ..Self::default() }
    }

    /// Whether the map's discriminators speak for this alternative at least as much as for the other.
    pub fn is_named_as_much_as(self, other: Self) -> bool {
        self.right_discriminators >= other.right_discriminators
    }

    /// For two parts of one alternative together.
    pub fn and(self, other: Self) -> Self {
        let has_wrong_discriminator = self.has_wrong_discriminator || other.has_wrong_discriminator;
        Self {
            right_discriminators: self.right_discriminators + other.right_discriminators,
            other_keys: if has_wrong_discriminator { 0 } else { self.other_keys + other.other_keys },
            has_wrong_discriminator,
        }
    }
}
