//! Spells encoded items in diagnostic notation, one level at a time, and leaves the breaking of lines to the layout.

use std::borrow::Cow;

use cddl_runtime::Value;
use cddl_runtime::rt::{Atom, Encoding};

use super::head::{ARRAY, BYTES, Form, Head, MAP, QUIET_NAN, TAG, TEXT};
use super::names::{Embedded, Names};
use super::wire::Encoded;

/// A piece of notation: some text, a body that may be broken, and more text.
pub(super) struct Fragment<'a> {
    pub open: Cow<'static, str>,
    pub body: Body<'a>,
    pub close: Cow<'static, str>,
}

pub(super) enum Body<'a> {
    Empty,
    /// Bytes in hexadecimal, between whose digits a line may end.
    Digits(&'a [u8]),
    /// What is inside an array, a map, a tag or a string in chunks.
    Children(Encoded<'a>, &'a Names<'a>),
    Embedded(Box<Embedded<'a>>),
}

/// A body that holds items.
pub(super) enum Inside<'a> {
    /// One item that stays next to its brackets.
    Wrapped(Encoded<'a>, &'a Names<'a>),
    /// An item whose entries have commas between them, on one line or on a line each.
    List(Encoded<'a>, &'a Names<'a>),
}

impl<'a> Fragment<'a> {
    fn new(open: impl Into<Cow<'static, str>>, body: Body<'a>, close: impl Into<Cow<'static, str>>) -> Self {
        Self { open: open.into(), body, close: close.into() }
    }

    /// Text that is never broken.
    fn word(text: String) -> Self {
        Self::new(text, Body::Empty, "")
    }

    pub fn inside(&self) -> Option<Inside<'_>> {
        Some(match &self.body {
            Body::Empty | Body::Digits(_) => return None,
            Body::Children(tag, names) if tag.head.major == TAG => Inside::Wrapped(tag.children().next()?, names),
            Body::Children(item, names) => Inside::List(*item, names),
            Body::Embedded(inner) if inner.is_sequence => Inside::List(inner.document.root(), &inner.names),
            Body::Embedded(inner) => Inside::Wrapped(inner.document.root(), &inner.names),
        })
    }
}

/// The entries of a list, each with its key if the list is a map.
pub(super) fn entries(list: Encoded<'_>) -> impl Iterator<Item = (Option<Encoded<'_>>, Encoded<'_>)> {
    let mut children = list.children();
    std::iter::from_fn(move || {
        let key = if list.head.major == MAP { Some(children.next()?) } else { None };
        Some((key, children.next()?))
    })
}

/// An item that is not a key. The name of its place goes before it, and that of its value after it.
pub(super) fn fragment<'a>(item: Encoded<'a>, names: &'a Names<'a>) -> Fragment<'a> {
    let place = names.of_place(item.position);
    let says_more = |name: &&str| Some(*name) != place && name.as_bytes() != item.content();
    commented(bare(item, names), place, names.of_value(item.position).filter(says_more))
}

pub(super) fn key<'a>(item: Encoded<'a>, names: &'a Names<'a>) -> Fragment<'a> {
    let name = names.of_place(item.position).or_else(|| names.of_value(item.position));
    commented(bare(item, names), name.filter(|_| item.head.major != TEXT), None)
}

fn commented<'a>(mut fragment: Fragment<'a>, before: Option<&str>, after: Option<&str>) -> Fragment<'a> {
    if let Some(name) = before {
        fragment.open = format!("/{}/ {}", harmless(name), fragment.open).into();
    }
    if let Some(name) = after {
        fragment.close = format!("{} /{}/", fragment.close, harmless(name)).into();
    }
    fragment
}

/// A name may be any text, but a slash would end its comment, and the drafts read `//` and `/*` as other kinds.
fn harmless(name: &str) -> String {
    let name = Atom::Text(name).to_string().trim_matches('"').replace('/', "|");
    if name.is_empty() || name.starts_with('*') { format!(" {name}") } else { name }
}

fn bare<'a>(item: Encoded<'a>, names: &'a Names<'a>) -> Fragment<'a> {
    let children = Body::Children(item, names);
    let indicator = indicator(item.head);
    match item.head.major {
        ARRAY | MAP => {
            let (open, close) = if item.head.major == MAP { ("{", "}") } else { ("[", "]") };
            let open: Cow<'_, str> =
                if indicator.is_empty() { open.into() } else { format!("{open}{indicator} ").into() };
            Fragment::new(open, children, close)
        }
        TAG => Fragment::new(format!("{}{indicator}(", item.head.argument), children, ")"),
        BYTES | TEXT if item.children().next().is_some() => Fragment::new("(_ ", children, ")"),
        TEXT => Fragment::word(format!("{}{indicator}", Atom::Text(&String::from_utf8_lossy(item.content())))),
        BYTES if item.head.form == Form::Indefinite => Fragment::word("''_".into()),
        BYTES => match names.embedded(item) {
            Some(content) => Fragment::new("<<", Body::Embedded(Box::new(content)), format!(">>{indicator}")),
            None => Fragment::new("h'", Body::Digits(item.content()), format!("'{indicator}")),
        },
        _ => Fragment::word(scalar(item)),
    }
}

/// Empty for the preferred encoding (RFC 8949 section 4.1).
fn indicator(head: Head) -> &'static str {
    if head.form == Form::shortest(head.argument) { "" } else { head.form.indicator() }
}

fn scalar(item: Encoded<'_>) -> String {
    let head = item.head;
    let value = item.scalar();
    match value {
        Value::Float(x) if x.is_nan() && x.to_bits() != QUIET_NAN.to_bits() => {
            format!("float'{}'", Encoding::Hex.encode(&head.to_bytes()[1..]))
        }
        Value::Float(x) if Head::float(x, None) == Some(head) => value.to_string(),
        Value::Float(_) => format!("{value}{}", head.form.indicator()),
        _ => format!("{value}{}", indicator(head)),
    }
}
