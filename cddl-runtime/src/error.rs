use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use core::fmt::{self, Display, Write};

use crate::Value;
use crate::data::value::{Plainly, Quoted};

/// Why data was refused, and where.
///
/// It displays as `readings[3].celsius: 61 is outside -80..60 (at byte 57)`.
///
/// ```
/// use cddl_runtime::{Decode, ErrorKind};
///
/// cddl_macro::cddl!("log = [* reading]  reading = [celsius: -80..60]", edition = 2);
///
/// let error = Log::from_cbor(&[0x82, 0x81, 0x15, 0x81, 0x18, 0x3d]).unwrap_err(); // [[21], [61]]
/// assert_eq!(error.kind(), ErrorKind::Constraint);
/// assert_eq!(error.path(), "[1].celsius");
/// assert_eq!(error.offset(), Some(4));
/// assert_eq!(error.rule(), Some("reading"));
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    /// Every name has a dot before it, the first included, so that segments can be put in front.
    path: String,
    offset: Option<usize>,
    rule: Option<String>,
    /// The matcher's number for the part of the schema that refused the item.
    origin: Option<usize>,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends inside the item.
    Truncated,
    /// The input is not well-formed CBOR or JSON, or a text string is not UTF-8.
    Malformed,
    /// Bytes follow the item.
    TrailingBytes,
    /// A map has the same key twice.
    DuplicateKey,
    /// The item exceeds a limit, such as the nesting depth.
    Limit,
    /// An item is not of the type, or not the constant, that the schema asks for.
    Mismatch,
    /// An item is of the right type but fails a range, a control or an occurrence.
    Constraint,
    /// A required member or element is absent.
    Missing,
    /// A member or element is present that no entry allows.
    Unexpected,
    /// The value is valid, but the format that it was to be written in cannot hold it.
    Unrepresentable,
    /// The item is valid, but a deterministic encoding was asked for and it has another.
    NotDeterministic,
}

impl Error {
    /// An error of the kind [`Constraint`](ErrorKind::Constraint), for a type that implements the
    /// traits by hand. The path and the offset are added as it is passed on.
    pub fn custom(message: impl Display) -> Self {
        Self::new(ErrorKind::Constraint, message)
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The way from the root to the item, such as `readings[3].celsius`; empty for the root.
    pub fn path(&self) -> &str {
        self.0.path.strip_prefix('.').unwrap_or(&self.0.path)
    }

    /// Where the item starts in the input, in bytes, if the error came from `from_cbor` or `from_json`.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    /// The innermost rule with a type of its own that refused the item, as the schema spells it.
    pub fn rule(&self) -> Option<&str> {
        self.0.rule.as_deref()
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self::with_message(kind, &message)
    }

    #[inline(never)]
    fn with_message(kind: ErrorKind, message: &dyn Display) -> Self {
        Self(Box::new(Details {
            kind,
            message: format!("{message}"),
            path: String::new(),
            offset: None,
            rule: None,
            origin: None,
        }))
    }

    #[doc(hidden)]
    pub fn origin(&self) -> Option<usize> {
        self.0.origin
    }

    pub(crate) fn with_origin(mut self, origin: Option<usize>) -> Self {
        self.0.origin = self.0.origin.or(origin);
        self
    }

    #[doc(hidden)]
    pub fn at(mut self, offset: Option<usize>) -> Self {
        self.0.offset = offset;
        self
    }

    #[cold]
    pub(crate) fn in_rule(mut self, rule: &str) -> Self {
        if self.0.rule.is_none() && !rule.is_empty() {
            self.0.rule = Some(rule.into());
        }
        self
    }

    /// Puts segments made by [`name_segment`] and its kin in front of the path.
    #[cold]
    pub(crate) fn under(mut self, segments: &str) -> Self {
        self.0.path.insert_str(0, segments);
        self
    }
}

#[cold]
#[inline(never)]
pub(crate) fn name_segment(name: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || "-_@$".contains(c);
    if (1..=40).contains(&name.len()) && name.chars().all(is_word) {
        format!(".{name}")
    } else {
        bracketed(&Quoted(name))
    }
}

#[cold]
#[inline(never)]
pub(crate) fn index_segment(index: usize) -> String {
    bracketed(&index)
}

#[cold]
#[inline(never)]
pub(crate) fn key_segment(key: &Value) -> String {
    match key {
        Value::Text(name) => name_segment(name),
        other => bracketed(&Plainly(other)),
    }
}

/// How many characters of a value an error shows.
const BRIEF_LENGTH: usize = 48;

/// Shows a value, cut short so that hostile input cannot flood a log.
pub(crate) fn brief(value: impl Display) -> String {
    brief_of(&value)
}

/// A key or an index, as a segment of a path.
#[cold]
#[inline(never)]
pub(crate) fn bracketed(key: &dyn Display) -> String {
    format!("[{}]", brief_of(key))
}

#[cold]
#[inline(never)]
fn brief_of(value: &dyn Display) -> String {
    struct Capped(String, usize);
    impl Write for Capped {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let (fitting, count) = first_characters(text, self.1);
            self.0.push_str(fitting);
            self.1 -= count;
            if fitting.len() == text.len() { Ok(()) } else { Err(fmt::Error) }
        }
    }
    let mut capped = Capped(String::new(), BRIEF_LENGTH);
    if write!(capped, "{value}").is_err() {
        capped.0.push('…');
    }
    capped.0
}

/// Shows inclusive bounds as CDDL would.
pub(crate) struct Bounds(pub u64, pub u64);

impl Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self(min, u64::MAX) => write!(f, "at least {min}"),
            Self(min, max) if min == max => write!(f, "{min}"),
            Self(min, max) => write!(f, "{min}..{max}"),
        }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const KEPT: usize = 80;
        let path = self.path();
        let (_, count) = first_characters(path, usize::MAX);
        if count > 2 * KEPT + 1 {
            let tail = path.strip_prefix(first_characters(path, count - KEPT - 1).0).unwrap_or_default();
            write!(f, "{}…{tail}: ", first_characters(path, KEPT).0)?;
        } else if count > 0 {
            write!(f, "{path}: ")?;
        }
        f.write_str(&self.0.message)?;
        match self.0.offset {
            Some(offset) => write!(f, " (at byte {offset})"),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.0.kind)
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let [a, b] = [self, other]
            .map(|Self(details)| (details.kind, &details.message, &details.path, details.offset, &details.rule));
        a == b
    }
}

impl Eq for Error {}

impl core::error::Error for Error {}

/// Up to `most` characters from the start of a text, and how many they are.
#[cold]
#[inline(never)]
pub(crate) fn first_characters(text: &str, most: usize) -> (&str, usize) {
    let mut count = 0;
    for end in 0..text.len() {
        if let Some(start) = text.get(..end) {
            if count == most {
                return (start, count);
            }
            count += 1;
        }
    }
    (text, count)
}
