//! Breaks notation into lines, and writes them as it goes.
//!
//! Whether an item fits is found out by looking no further than one line ahead.

use std::fmt::{self, Write};

use cddl_runtime::rt::Encoding;

use super::describe::{Body, Fragment, Inside, entries, fragment, key};
use super::names::Names;
use super::wire::{Document, Encoded};

const INDENT: usize = 2;
/// Lines of hexadecimal hold a multiple of this many bytes, and no more than this are never broken.
const BYTES_PER_BLOCK: usize = 8;

/// An item that displays as diagnostic notation.
pub(super) struct Diagnostic<'a> {
    pub document: Document<'a>,
    pub names: Names<'a>,
    /// `None` puts everything on one line.
    pub columns: Option<usize>,
}

impl fmt::Display for Diagnostic<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let root = fragment(self.document.root(), &self.names);
        match self.columns {
            Some(columns) => Page { out, column: 0, columns, trial: String::new() }.fragment(&root, 0, 0),
            None => on_one_line(&root, out),
        }
    }
}

/// An array that displays as the sequence of its elements.
pub(super) struct Elements<'a> {
    pub document: Document<'a>,
    pub names: Names<'a>,
    pub columns: usize,
}

impl fmt::Display for Elements<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut page = Page { out, column: 0, columns: self.columns, trial: String::new() };
        for (index, element) in self.document.root().children().enumerate() {
            if index > 0 {
                page.write(",")?;
                page.new_line(0)?;
            }
            page.fragment(&fragment(element, &self.names), 0, ",".len())?;
        }
        Ok(())
    }
}

fn width(text: &str) -> usize {
    text.chars().count()
}

fn on_one_line(whole: &Fragment<'_>, out: &mut dyn Write) -> fmt::Result {
    out.write_str(&whole.open)?;
    if let Body::Digits(bytes) = whole.body {
        bytes.chunks(BYTES_PER_BLOCK).try_for_each(|block| out.write_str(&Encoding::Hex.encode(block)))?;
    }
    match whole.inside() {
        None => {}
        Some(Inside::Wrapped(item, names)) => on_one_line(&fragment(item, names), out)?,
        Some(Inside::List(list, names)) => {
            for (index, (name, value)) in entries(list).enumerate() {
                out.write_str(if index == 0 { "" } else { ", " })?;
                if let Some(name) = name {
                    on_one_line(&key(name, names), out)?;
                    out.write_str(": ")?;
                }
                on_one_line(&fragment(value, names), out)?;
            }
        }
    }
    out.write_str(&whole.close)
}

/// Takes text until it has no room left, and then fails.
struct RestOfLine<'a> {
    text: &'a mut String,
    room: usize,
}

impl Write for RestOfLine<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.room = self.room.checked_sub(width(text)).ok_or(fmt::Error)?;
        self.text.push_str(text);
        Ok(())
    }
}

struct Page<'a, 'f> {
    out: &'a mut fmt::Formatter<'f>,
    column: usize,
    columns: usize,
    /// Where a fragment is tried on one line.
    trial: String,
}

impl Page<'_, '_> {
    fn write(&mut self, text: &str) -> fmt::Result {
        self.column += width(text);
        self.out.write_str(text)
    }

    fn new_line(&mut self, indent: usize) -> fmt::Result {
        self.column = indent;
        write!(self.out, "\n{:indent$}", "")
    }

    /// `reserved` is the width of what has to follow on the fragment's last line.
    fn fragment(&mut self, whole: &Fragment<'_>, indent: usize, reserved: usize) -> fmt::Result {
        self.trial.clear();
        let room = self.columns.saturating_sub(self.column + reserved);
        if on_one_line(whole, &mut RestOfLine { text: &mut self.trial, room }).is_ok() {
            self.column += width(&self.trial);
            return self.out.write_str(&self.trial);
        }
        match (whole.inside(), &whole.body) {
            (Some(Inside::List(list, names)), _) if list.children().next().is_some() => {
                self.write(whole.open.trim_end())?;
                self.broken_list(list, names, indent)?;
            }
            (Some(Inside::Wrapped(item, names)), _) => {
                self.write(&whole.open)?;
                self.fragment(&fragment(item, names), indent, reserved + width(&whole.close))?;
            }
            (_, Body::Digits(bytes)) => {
                self.write(&whole.open)?;
                self.digits(bytes, indent)?;
            }
            _ => self.write(&whole.open)?,
        }
        self.write(&whole.close)
    }

    fn broken_list(&mut self, list: Encoded<'_>, names: &Names<'_>, indent: usize) -> fmt::Result {
        let mut entries = entries(list).peekable();
        while let Some((name, value)) = entries.next() {
            let comma = if entries.peek().is_some() { "," } else { "" };
            let value = fragment(value, names);
            self.new_line(indent + INDENT)?;
            if let Some(name) = name {
                self.fragment(&key(name, names), indent + INDENT, ": ".len() + width(&value.open))?;
                self.write(": ")?;
            }
            self.fragment(&value, indent + INDENT, comma.len())?;
            self.write(comma)?;
        }
        self.new_line(indent)
    }

    fn digits(&mut self, bytes: &[u8], indent: usize) -> fmt::Result {
        if bytes.len() <= BYTES_PER_BLOCK {
            return self.write(&Encoding::Hex.encode(bytes));
        }
        let blocks = (self.columns.saturating_sub(indent + INDENT) / (2 * BYTES_PER_BLOCK)).max(1);
        for line in bytes.chunks(blocks * BYTES_PER_BLOCK) {
            self.new_line(indent + INDENT)?;
            self.write(&Encoding::Hex.encode(line))?;
        }
        self.new_line(indent)
    }
}
