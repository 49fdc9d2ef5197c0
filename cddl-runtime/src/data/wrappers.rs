/// A tagged item whose tag number can vary, as in `#6.<100..199>(tstr)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tagged<T> {
    /// The tag number.
    pub tag: u64,
    /// The content.
    pub value: T,
}

/// A member whose key is one of several literals, as in `("iss" / 1) => tstr`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Keyed<K, V> {
    /// The key that the member had, or is to have.
    pub key: K,
    /// The value.
    pub value: V,
}

/// A type that nothing matches, such as a socket with no plug.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Never {}
