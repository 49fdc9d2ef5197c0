//! Spells encoded items in diagnostic notation, and leaves the breaking of lines to the layout.

use cddl_runtime::Value;
use cddl_runtime::rt::{Atom, Encoding};

use super::head::{ARRAY, BYTES, Form, Head, MAP, QUIET_NAN, TAG, TEXT};
use super::layout::{Body, Shape};
use super::names::Names;
use super::wire::{self, Encoded};

/// An item that is not a key. The name of its place goes before it, and that of its value after it.
pub(super) fn shape(item: &Encoded<'_>, names: &Names<'_>) -> Shape {
    let place = names.of_place(item.position);
    let says_more = |name: &&str| Some(*name) != place && name.as_bytes() != item.content;
    commented(bare(item, names), place, names.of_value(item.position).filter(says_more))
}

fn key(item: &Encoded<'_>, names: &Names<'_>) -> Shape {
    let name = names.of_place(item.position).or_else(|| names.of_value(item.position));
    commented(bare(item, names), name.filter(|_| item.head.major != TEXT), None)
}

fn commented(shape: Shape, before: Option<&str>, after: Option<&str>) -> Shape {
    // A name may be any text, but a slash would end the comment.
    let harmless = |name: &str| Atom::Text(name).to_string().trim_matches('"').replace('/', "|");
    let before = before.map(|name| format!("/{}/ ", harmless(name))).unwrap_or_default();
    let after = after.map(|name| format!(" /{}/", harmless(name))).unwrap_or_default();
    shape.between(&before, &after)
}

fn bare(item: &Encoded<'_>, names: &Names<'_>) -> Shape {
    match item.head.major {
        ARRAY | MAP => container(item, names),
        TAG => {
            let open = format!("{}{}(", item.head.argument, indicator(item.head));
            Shape::new(open, Body::Wrapped(Box::new(shape(&item.children[0], names))), ")")
        }
        BYTES | TEXT => string(item, names),
        _ => Shape::word(scalar(item)),
    }
}

/// Empty for the preferred encoding (RFC 8949 section 4.1).
fn indicator(head: Head) -> &'static str {
    if head.form == Form::shortest(head.argument) { "" } else { head.form.indicator() }
}

fn container(item: &Encoded<'_>, names: &Names<'_>) -> Shape {
    let (open, close) = if item.head.major == MAP { ('{', "}") } else { ('[', "]") };
    let mut entries = Vec::new();
    for entry in item.children.chunks(if item.head.major == MAP { 2 } else { 1 }) {
        entries.push(match entry {
            [name, value] => Shape::member(key(name, names), shape(value, names)),
            _ => shape(&entry[0], names),
        });
    }
    let indicator = indicator(item.head);
    Shape::new(format!("{open}{indicator}{}", if indicator.is_empty() { "" } else { " " }), Body::List(entries), close)
}

fn string(item: &Encoded<'_>, names: &Names<'_>) -> Shape {
    let indicator = indicator(item.head);
    match (item.head.major, item.head.form) {
        _ if !item.children.is_empty() => {
            Shape::new("(_ ", Body::List(item.children.iter().map(|chunk| string(chunk, names)).collect()), ")")
        }
        (TEXT, _) => Shape::word(format!("{}{indicator}", Atom::Text(&String::from_utf8_lossy(item.content)))),
        (_, Form::Indefinite) => Shape::word("''_".into()),
        _ => match embedded(item, names) {
            Some(body) => Shape::new("<<", body, format!(">>{indicator}")),
            None => Shape::new("h'", Body::Digits(Encoding::Hex.encode(item.content)), format!("'{indicator}")),
        },
    }
}

/// `None` also where the content would nest too deeply to be parsed again.
fn embedded(string: &Encoded<'_>, names: &Names<'_>) -> Option<Body> {
    let content = names.embedded(string.position, string.content)?;
    Some(if content.is_sequence {
        let array = wire::read_within(&content.bytes, string.depth_left)?;
        Body::List(array.children.iter().map(|item| shape(item, &content.names)).collect())
    } else {
        let item = wire::read_within(&content.bytes, string.depth_left.checked_sub(1)?)?;
        Body::Wrapped(Box::new(shape(&item, &content.names)))
    })
}

fn scalar(item: &Encoded<'_>) -> String {
    let (head, value) = (item.head, item.scalar());
    match value {
        Value::Float(x) if x.is_nan() && x.to_bits() != QUIET_NAN.to_bits() => {
            format!("float'{}'", Encoding::Hex.encode(&head.to_bytes()[1..]))
        }
        Value::Float(x) if Head::float(x, None) == Some(head) => value.to_string(),
        Value::Float(_) => format!("{value}{}", head.form.indicator()),
        _ => format!("{value}{}", indicator(head)),
    }
}
