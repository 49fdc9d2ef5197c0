//! Breaks notation into lines. Each shape knows its width, so whether it fits is decided at once.

const INDENT: usize = 2;
/// Lines of hexadecimal hold a multiple of this many digits, and no more than this are never broken.
const DIGITS_PER_BLOCK: usize = 16;

/// A piece of notation: some text, a body that may be broken, and more text.
pub(super) struct Shape {
    open: String,
    body: Body,
    close: String,
    /// In characters, when it is on one line.
    width: usize,
}

pub(super) enum Body {
    /// Hexadecimal, between whose digits a line may end.
    Digits(String),
    /// One item that stays next to its brackets.
    Wrapped(Box<Shape>),
    /// Entries with commas between them, on one line or on a line each.
    List(Vec<Shape>),
    Member(Box<[Shape; 2]>),
}

fn width(text: &str) -> usize {
    text.chars().count()
}

impl Shape {
    pub fn new(open: impl Into<String>, body: Body, close: impl Into<String>) -> Self {
        let (open, close) = (open.into(), close.into());
        let separated = |shapes: &[Shape]| shapes.iter().map(|each| each.width + 2).sum::<usize>().saturating_sub(2);
        let inside = match &body {
            Body::Digits(digits) => digits.len(),
            Body::Wrapped(inner) => inner.width,
            Body::List(entries) => separated(entries),
            Body::Member(pair) => separated(&**pair),
        };
        Self { width: width(&open) + inside + width(&close), open, body, close }
    }

    /// Text that is never broken.
    pub fn word(text: String) -> Self {
        Self::new(text, Body::List(Vec::new()), "")
    }

    pub fn member(key: Self, value: Self) -> Self {
        Self::new("", Body::Member(Box::new([key, value])), "")
    }

    pub fn between(mut self, before: &str, after: &str) -> Self {
        self.open.insert_str(0, before);
        self.close.push_str(after);
        self.width += width(before) + width(after);
        self
    }
}

pub(super) fn render(shape: &Shape, columns: usize) -> String {
    let mut page = Page { text: String::new(), column: 0, columns };
    page.shape(shape, 0, 0);
    page.text
}

struct Page {
    text: String,
    column: usize,
    columns: usize,
}

impl Page {
    fn write(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += width(text);
    }

    fn new_line(&mut self, indent: usize) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', indent));
        self.column = indent;
    }

    /// `reserved` is the width of what has to follow on the shape's last line.
    fn shape(&mut self, shape: &Shape, indent: usize, reserved: usize) {
        let fits = self.column + shape.width + reserved <= self.columns;
        self.write(&shape.open);
        match &shape.body {
            Body::Digits(digits) if fits || digits.len() <= DIGITS_PER_BLOCK => self.write(digits),
            Body::Digits(digits) => self.broken_digits(digits, indent),
            Body::Wrapped(inner) => self.shape(inner, indent, reserved + width(&shape.close)),
            Body::List(entries) if fits || entries.is_empty() => {
                for (index, entry) in entries.iter().enumerate() {
                    self.write(if index == 0 { "" } else { ", " });
                    self.shape(entry, indent, 0);
                }
            }
            Body::List(entries) => {
                for (index, entry) in entries.iter().enumerate() {
                    let comma = if index + 1 == entries.len() { "" } else { "," };
                    self.new_line(indent + INDENT);
                    self.shape(entry, indent + INDENT, comma.len());
                    self.write(comma);
                }
                self.new_line(indent);
            }
            Body::Member(pair) => {
                let [key, value] = &**pair;
                self.shape(key, indent, ": ".len() + width(&value.open));
                self.write(": ");
                self.shape(value, indent, reserved);
            }
        }
        self.write(&shape.close);
    }

    fn broken_digits(&mut self, digits: &str, indent: usize) {
        let blocks = (self.columns.saturating_sub(indent + INDENT) / DIGITS_PER_BLOCK).max(1);
        let per_line = blocks * DIGITS_PER_BLOCK;
        for start in (0..digits.len()).step_by(per_line) {
            self.new_line(indent + INDENT);
            self.write(&digits[start..digits.len().min(start + per_line)]);
        }
        self.new_line(indent);
    }
}
