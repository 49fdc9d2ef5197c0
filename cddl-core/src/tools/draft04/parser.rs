//! From old text to a tree. The draft's prose, examples and ABNF disagree, so this takes what any of
//! them allows. It stops at the first mistake.

use super::ast::{Body, Comment, Definition, Entry, Name, Schema, Type};
use super::{literal, names};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// Tags, arrays and maps inside one another in one type. It is well within `limits::NESTING`.
const NESTING: usize = 64;

type Parsed<T> = Result<T, Diagnostic>;

pub(super) struct Parser<'a> {
    text: &'a str,
    file: usize,
    /// The start of the next token.
    next: usize,
    /// The end of the last token.
    end: usize,
    comments: Vec<Comment<'a>>,
    pub has_read_a_field: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, file: usize) -> Self {
        let mut parser = Self { text, file, next: 0, end: 0, comments: Vec::new(), has_read_a_field: false };
        parser.take(0);
        parser
    }

    pub fn schema(&mut self) -> Parsed<Schema<'a>> {
        let mut definitions = vec![self.definition()?];
        while !self.rest().is_empty() {
            definitions.push(self.definition()?);
        }
        Ok(Schema { definitions, comments: std::mem::take(&mut self.comments) })
    }

    fn definition(&mut self) -> Parsed<Definition<'a>> {
        let start = self.next;
        let is_array = self.eat("*");
        let name = self.name("the name of a structure, a map or a field")?;
        if is_array || !self.eat(":") {
            self.expect("{", if is_array { "`{`" } else { "`{` or `:`" })?;
            let head = self.since(start);
            let body = Body::Structure { is_array, fields: self.entries(Self::field_name)? };
            return Ok(Definition { name, body, head, end: self.end });
        }
        if let Some(unlisted) = self.implicit_map_head() {
            let head = self.since(start);
            let body = Body::Map { members: self.entries(Self::key)?, unlisted };
            return Ok(Definition { name, body, head, end: self.end });
        }
        let body = Body::Field(self.field_type()?);
        Ok(Definition { name, body, head: self.since(start), end: self.end })
    }

    /// `map {` (section 4.5.2), `map(k) {` (Figure 1) or `map(k, v) {` (Appendix A). Otherwise it
    /// reads nothing, since only the brace tells the last of these from an explicit map.
    fn implicit_map_head(&mut self) -> Option<[Type<'a>; 2]> {
        let next = self.next;
        let end = self.end;
        let comments = self.comments.len();
        let mut head = || {
            self.name("").ok().filter(|name| name.text == "map")?;
            let mut unlisted = [Type::ANY, Type::ANY];
            if self.eat("(") {
                unlisted[0] = self.map_argument(0).ok()?;
                if self.eat(",") {
                    unlisted[1] = self.map_argument(0).ok()?;
                }
                self.eat(")").then_some(())?;
            }
            self.eat("{").then_some(unlisted)
        };
        let unlisted = head();
        if unlisted.is_none() {
            self.next = next;
            self.end = end;
            self.comments.truncate(comments);
        }
        unlisted
    }

    /// Reads through the closing brace.
    fn entries(&mut self, label: fn(&mut Self) -> Parsed<(String, Span)>) -> Parsed<Vec<Entry<'a>>> {
        let mut entries = Vec::new();
        while !self.eat("}") {
            let start = self.next;
            let (label, label_span) = label(self)?;
            self.expect(":", "`:`")?;
            entries.push(Entry { label, label_span, value: self.field_type()?, span: self.since(start) });
        }
        self.eat(";");
        Ok(entries)
    }

    fn field_name(&mut self) -> Parsed<(String, Span)> {
        self.name("the name of a field, or `}`").map(|name| (name.text.into(), name.span))
    }

    fn key(&mut self) -> Parsed<(String, Span)> {
        // Appendix A has this mark, though every member is optional (section 4.5.2).
        self.eat("?");
        let start = self.next;
        let rest = self.rest();
        let length = match rest.starts_with('"') {
            true => literal::string_length(rest),
            false => Some(rest.find(|c| !is_name_char(c) && !"+-.".contains(c)).unwrap_or(rest.len())),
        };
        let length = length.filter(|&length| length > 0).ok_or_else(|| match rest.starts_with('"') {
            true => Diagnostic::error("this string is never closed").at(self.next_token(), ""),
            false => self.expected("a key, or `}`"),
        })?;
        let key = literal::key(self.take(length)).ok_or_else(|| {
            let help = "a key is a string in double quotes with JSON's escapes, or a number that CBOR can hold";
            Diagnostic::error("this is not a valid key").at(self.since(start), "").help(help)
        })?;
        Ok((key, self.since(start)))
    }

    fn field_type(&mut self) -> Parsed<Type<'a>> {
        let value = self.datatype(0)?;
        self.expect(";", "`;`")?;
        self.has_read_a_field = true;
        Ok(value)
    }

    fn datatype(&mut self, depth: usize) -> Parsed<Type<'a>> {
        self.check_nesting(depth)?;
        // A tag belongs to the variable (section 4.6), so it takes in the suffixes too.
        if self.eat("[") {
            return Ok(Type::Tag(self.bracketed_number()?, Box::new(self.datatype(depth + 1)?)));
        }
        let mut datatype = self.element_type(depth)?;
        loop {
            let length = match self.eat("[") {
                true => Some(self.bracketed_number()?),
                false if self.eat("*") => None,
                false => return Ok(datatype),
            };
            datatype = Type::Array(length, Box::new(datatype));
            self.check_nesting(depth + datatype.nesting())?;
        }
    }

    fn element_type(&mut self, depth: usize) -> Parsed<Type<'a>> {
        let name = self.name("a datatype")?;
        match name.text {
            "map" => self.explicit_map(depth + 1),
            "float" if self.eat("(") => {
                let widths = ["float16", "float32", "float64"];
                let float = widths.into_iter().find(|each| each.strip_prefix("float") == Some(self.word()));
                let float = float.ok_or_else(|| self.expected("16, 32 or 64"))?;
                self.take(self.word().len());
                self.expect(")", "`)`").map(|()| Type::Keyword(float))
            }
            word => Ok(names::keyword(word).map_or(Type::Named(name), Type::Keyword)),
        }
    }

    fn explicit_map(&mut self, depth: usize) -> Parsed<Type<'a>> {
        const HELP: &str = "write `map(KEY, VALUE)`; a map that lists its keys is declared at the top level";
        self.expect("(", "`(`").map_err(|error| error.help(HELP))?;
        let key = self.map_argument(depth)?;
        self.expect(",", "`,`").map_err(|error| error.help(HELP))?;
        let value = self.map_argument(depth)?;
        self.expect(")", "`)`").map(|()| Type::Map(Box::new([key, value])))
    }

    fn map_argument(&mut self, depth: usize) -> Parsed<Type<'a>> {
        if self.eat(".") { Ok(Type::ANY) } else { self.datatype(depth) }
    }

    /// Reads what follows `[`.
    fn bracketed_number(&mut self) -> Parsed<u64> {
        let number = literal::unsigned(self.word()).and_then(|number| u64::try_from(number).ok());
        let number = number.ok_or_else(|| self.expected("an unsigned number of at most 64 bits"))?;
        self.take(self.word().len());
        self.expect("]", "`]`").map(|()| number)
    }

    fn check_nesting(&self, depth: usize) -> Parsed<()> {
        if depth <= NESTING {
            return Ok(());
        }
        Err(Diagnostic::error(format!("types nest deeper than the limit of {NESTING}")).at(self.next_token(), ""))
    }

    fn name(&mut self, wanted: &str) -> Parsed<Name<'a>> {
        let start = self.next;
        match self.word().len() {
            0 => Err(self.expected(wanted)),
            length => Ok(Name { text: self.take(length), span: self.since(start) }),
        }
    }

    fn expect(&mut self, mark: &str, wanted: &str) -> Parsed<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let span = self.next_token();
        let found = match &self.text[span.range()] {
            "" => "the end of the file".into(),
            "\"" => "a string".into(),
            token => format!("`{}`", token.escape_debug()),
        };
        let help = (found == "`=`").then(|| "draft 04 has no `=`; this may be today's CDDL already".into());
        Diagnostic::error(format!("expected {wanted}, found {found}")).at(span, "").help_if(help)
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.rest().starts_with(mark).then(|| self.take(mark.len())).is_some()
    }

    /// Moves past a token, and past the space and comments after it.
    fn take(&mut self, length: usize) -> &'a str {
        let token = &self.rest()[..length];
        self.end = self.next + length;
        self.next = self.end;
        loop {
            let rest = self.rest().trim_start_matches([' ', '\t', '\n', '\r']);
            let is_same_line = length > 0 && !self.text[self.next..self.text.len() - rest.len()].contains(['\n', '\r']);
            self.next = self.text.len() - rest.len();
            let Some(comment) = rest.strip_prefix('#') else { return token };
            let (text, below) = comment.split_at(comment.find(['\n', '\r']).unwrap_or(comment.len()));
            let has_blank_line_below =
                below.get(1..).is_some_and(|line| line.trim_start_matches([' ', '\t']).starts_with('\n'));
            let follows = is_same_line.then_some(self.end);
            self.comments.push(Comment { text, start: self.next, follows, has_blank_line_below });
            self.next += 1 + text.len();
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.next..]
    }

    fn word(&self) -> &'a str {
        self.rest().split(|c| !is_name_char(c)).next().unwrap_or_default()
    }

    fn next_token(&self) -> Span {
        match self.rest().chars().next() {
            Some(c) => Span { file: self.file, start: self.next, end: self.next + self.word().len().max(c.len_utf8()) },
            None => self.since(self.end),
        }
    }

    fn since(&self, start: usize) -> Span {
        Span { file: self.file, start, end: self.end }
    }
}

fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}
