/// A tagged item whose tag number can vary, as in `#6.<100..199>(tstr)`.
///
/// ```
/// use cddl_runtime::Decode;
///
/// cddl_macro::cddl!("note = [body: #6.<100..199>(tstr)]", edition = 2);
///
/// let note = Note::from_cbor(b"\x81\xd8\x65\x62hi")?; // [101("hi")]
/// assert_eq!((note.body.tag, note.body.value.as_str()), (101, "hi"));
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tagged<T> {
    /// The tag number.
    pub tag: u64,
    /// The content.
    pub value: T,
}

/// A member whose key is one of several literals, as in `("iss" / 1) => tstr`.
///
/// ```
/// use cddl_runtime::{Decode, Encode};
///
/// cddl_macro::cddl!(r#"claims = { ("iss" / 1) => tstr }"#, edition = 2, rename = { "claims.iss" => "issuer" });
///
/// let bytes = b"\xa1\x01\x63lab"; // {1: "lab"}
/// let claims = Claims::from_cbor(bytes)?;
/// assert_eq!(claims.issuer.value, "lab");
/// assert_eq!(claims.to_cbor()?, bytes);
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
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
