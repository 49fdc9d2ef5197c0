//! Indents JSON. Only white space is added, so numbers stay exactly as they were written.

use std::fmt::{self, Display};

/// A JSON text with no white space, which displays with each element and member on a line of its own.
pub struct Indented<'a>(pub &'a str);

impl Display for Indented<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const INDENT: usize = 2;
        let mut rest = self.0;
        let mut indent = 0;
        while !rest.is_empty() {
            let (token, after) = rest.split_at(token_length(rest.as_bytes()));
            rest = after;
            match token {
                "[" | "{" => {
                    indent += INDENT;
                    write!(out, "{token}\n{:indent$}", "")?;
                }
                "]" | "}" => {
                    indent -= INDENT;
                    write!(out, "\n{:indent$}{token}", "")?;
                }
                "," => write!(out, ",\n{:indent$}", "")?,
                ":" => out.write_str(": ")?,
                _ => out.write_str(token)?,
            }
        }
        Ok(())
    }
}

/// An empty array or object counts as one token.
fn token_length(text: &[u8]) -> usize {
    const MARKS: &[u8] = b"[]{},:";
    match text {
        [b'[', b']', ..] | [b'{', b'}', ..] => 2,
        [b'"', ..] => {
            let mut end = 1;
            while let Some(&byte) = text.get(end).filter(|&&byte| byte != b'"') {
                end += if byte == b'\\' { 2 } else { 1 };
            }
            end + 1
        }
        _ => text.iter().take_while(|byte| !MARKS.contains(byte)).count().max(1),
    }
}
