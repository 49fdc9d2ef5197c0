//! Hexadecimal with a line and a comment for each head, laid out as in RFC 9682 Figure 9.

use std::fmt;
use std::iter::repeat_n;

use cddl_runtime::Value;
use cddl_runtime::rt::{Atom, Encoding};

use super::head::{ARRAY, BREAK, BYTES, Form, MAP, NINT, TAG, TEXT, UINT};
use super::wire::{Document, Encoded};

const INDENT: usize = 3;
const COMMENT_COLUMN: usize = 40;
const BYTES_PER_LINE: usize = 32;

pub(super) struct CommentedHex<'a>(pub Document<'a>);

impl fmt::Display for CommentedHex<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Listing { out, line: String::new() }.item(self.0.root(), 0)
    }
}

struct Listing<'a, 'f> {
    out: &'a mut fmt::Formatter<'f>,
    /// The last line that was written. Its room is used again for the next.
    line: String,
}

impl Listing<'_, '_> {
    fn line(&mut self, indent: usize, digits: &str, comment: Option<&str>) -> fmt::Result {
        let is_first = self.line.is_empty();
        self.line.clear();
        self.line.extend((!is_first).then_some('\n'));
        self.line.extend(repeat_n(' ', indent));
        self.line.push_str(digits);
        if let Some(comment) = comment {
            self.line.extend(repeat_n(' ', COMMENT_COLUMN.saturating_sub(indent + digits.len()).max(1)));
            self.line.extend(["# ", comment]);
        }
        self.out.write_str(&self.line)
    }

    fn item(&mut self, item: Encoded<'_>, indent: usize) -> fmt::Result {
        let mut digits = Encoding::Hex.encode(&item.head.to_bytes());
        if item.head.form.argument_length() > 0 {
            digits.insert(2, ' ');
        }
        self.line(indent, &digits, Some(&meaning(item)))?;
        self.content(item, indent + INDENT)?;
        for child in item.children() {
            self.item(child, indent + INDENT)?;
        }
        if item.head.form == Form::Indefinite {
            self.line(indent + INDENT, &Encoding::Hex.encode(&[BREAK]), Some("break"))?;
        }
        Ok(())
    }

    /// The content of a string, with its text beside it if it reads as text.
    fn content(&mut self, item: Encoded<'_>, indent: usize) -> fmt::Result {
        let reads_as_text = |text: &&str| item.head.major == TEXT || !text.contains(char::is_control);
        let Some(mut rest) = str::from_utf8(item.content()).ok().filter(reads_as_text) else {
            let mut lines = item.content().chunks(BYTES_PER_LINE);
            return lines.try_for_each(|bytes| self.line(indent, &Encoding::Hex.encode(bytes), None));
        };
        while let Some((piece, after)) = (1..=BYTES_PER_LINE).rev().find_map(|length| rest.split_at_checked(length)) {
            self.line(indent, &Encoding::Hex.encode(piece.as_bytes()), Some(&Atom::Text(piece).to_string()))?;
            rest = after;
        }
        Ok(())
    }
}

fn meaning(item: Encoded<'_>) -> String {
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
