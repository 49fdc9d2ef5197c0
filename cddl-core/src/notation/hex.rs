//! Hexadecimal with a line and a comment for each head, laid out as in RFC 9682 Figure 9.

use cddl_runtime::Value;
use cddl_runtime::rt::{Atom, Encoding};

use super::head::{ARRAY, BREAK, BYTES, Form, MAP, NINT, TAG, TEXT, UINT};
use super::wire::Encoded;

const INDENT: usize = 3;
const COMMENT_COLUMN: usize = 40;
const BYTES_PER_LINE: usize = 32;

pub(super) fn commented(item: &Encoded<'_>) -> String {
    let mut lines = Vec::new();
    add_item(&mut lines, item, 0);
    lines.join("\n")
}

fn line(indent: usize, digits: &str, comment: Option<String>) -> String {
    let code = format!("{:indent$}{digits}", "");
    match comment {
        Some(comment) => format!("{code:width$} # {comment}", width = COMMENT_COLUMN - 1),
        None => code,
    }
}

fn add_item(lines: &mut Vec<String>, item: &Encoded<'_>, indent: usize) {
    let mut digits = Encoding::Hex.encode(&item.head.to_bytes());
    if item.head.form.argument_length() > 0 {
        digits.insert(2, ' ');
    }
    lines.push(line(indent, &digits, Some(meaning(item))));
    add_content(lines, item, indent + INDENT);
    for child in &item.children {
        add_item(lines, child, indent + INDENT);
    }
    if item.head.form == Form::Indefinite {
        lines.push(line(indent + INDENT, &Encoding::Hex.encode(&[BREAK]), Some("break".into())));
    }
}

fn meaning(item: &Encoded<'_>) -> String {
    let argument = if item.head.form == Form::Indefinite { "*".into() } else { item.head.argument.to_string() };
    match item.head.major {
        UINT => format!("unsigned({argument})"),
        NINT => format!("negative({})", item.scalar()),
        BYTES => format!("bytes({argument})"),
        TEXT => format!("text({argument})"),
        ARRAY => format!("array({argument})"),
        MAP => format!("map({argument})"),
        TAG => format!("tag({argument})"),
        _ => match item.scalar() {
            float @ Value::Float(_) => format!("float({float})"),
            simple => simple.to_string(),
        },
    }
}

/// The content of a string, with its text beside it if it reads as text.
fn add_content(lines: &mut Vec<String>, item: &Encoded<'_>, indent: usize) {
    let reads_as_text = |text: &&str| item.head.major == TEXT || !text.contains(char::is_control);
    let Some(mut rest) = str::from_utf8(item.content).ok().filter(reads_as_text) else {
        lines.extend(item.content.chunks(BYTES_PER_LINE).map(|bytes| line(indent, &Encoding::Hex.encode(bytes), None)));
        return;
    };
    while let Some((piece, after)) = (1..=BYTES_PER_LINE).rev().find_map(|length| rest.split_at_checked(length)) {
        lines.push(line(indent, &Encoding::Hex.encode(piece.as_bytes()), Some(Atom::Text(piece).to_string())));
        rest = after;
    }
}
