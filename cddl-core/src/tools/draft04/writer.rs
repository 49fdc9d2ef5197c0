//! Writes the tree as today's CDDL, with each comment where it stood.

use std::collections::HashSet;

use super::ast::{Body, Comment, Definition, Entry, Schema, Type};
use super::names::{rule_name, starts_with_digit};
use crate::source::Span;

const INDENT: &str = "  ";

#[derive(Default)]
pub(super) struct Translation {
    pub text: String,
    /// For each definition and entry in turn, where it starts in `text` and its place in the old file.
    pub origins: Vec<(usize, Span)>,
}

struct Writer<'a> {
    out: Translation,
    /// Those not yet written.
    comments: &'a [Comment<'a>],
    groups: &'a HashSet<&'a str>,
}

pub(super) fn write(schema: &Schema<'_>, groups: &HashSet<&str>) -> Translation {
    let mut writer = Writer { out: Translation::default(), comments: &schema.comments, groups };
    for definition in &schema.definitions {
        writer.definition(definition);
        writer.out.text.push('\n');
    }
    writer.comments_before(usize::MAX, "");
    writer.out.text.truncate(writer.out.text.trim_end().len() + 1);
    writer.out
}

impl Writer<'_> {
    fn definition(&mut self, definition: &Definition<'_>) {
        let name = rule_name(definition.name.text);
        let head = definition.head;
        let close = match &definition.body {
            Body::Field(value) => return self.line(head, "", &format!("{name} = {}", datatype(value)), None),
            Body::Structure { is_array, fields } => {
                let (open, close) = if *is_array { ('[', ']') } else { ('(', ')') };
                self.line(head, "", &format!("{name} = {open}"), None);
                for field in fields {
                    self.field(field);
                }
                close
            }
            Body::Map { members, unlisted } => {
                self.line(head, "", &format!("{name} = {{"), None);
                for member in members {
                    self.member(member);
                }
                self.out.text += &format!("{INDENT}{},\n", wildcard(unlisted));
                '}'
            }
        };
        self.comments_before(definition.end, INDENT);
        self.out.text.push(close);
        self.end_line(definition.end, None);
    }

    fn field(&mut self, Entry { label, value, span, .. }: &Entry<'_>) {
        let is_group = matches!(value, Type::Named(name) if self.groups.contains(name.text));
        let value = datatype(value);
        match is_group {
            // A group cannot have a key, so the field's name moves to the comment.
            true => self.line(*span, INDENT, &format!("{value},"), Some(label)),
            false if starts_with_digit(label) => self.line(*span, INDENT, &format!("\"{label}\": {value},"), None),
            false => self.line(*span, INDENT, &format!("{label}: {value},"), None),
        }
    }

    /// The cut keeps a listed key with a wrong value from passing as an unknown one.
    fn member(&mut self, Entry { label, value, span, .. }: &Entry<'_>) {
        // Before a colon, `true`, `false` and `null` would be text.
        let cut = if label.starts_with(char::is_alphabetic) { " ^ =>" } else { ":" };
        self.line(*span, INDENT, &format!("? {label}{cut} {},", datatype(value)), None);
    }

    fn line(&mut self, origin: Span, indent: &str, code: &str, field_name: Option<&str>) {
        self.comments_before(origin.end, indent);
        self.out.origins.push((self.out.text.len(), origin));
        self.out.text.extend([indent, code]);
        self.end_line(origin.end, field_name);
    }

    /// Adds the comment that followed `position` on its line.
    fn end_line(&mut self, position: usize, field_name: Option<&str>) {
        let beside = self.next_comment(|comment| comment.follows == Some(position)).map(|(text, _)| text);
        self.out.text += &match (field_name, beside) {
            (Some(name), Some(text)) => format!("  ; {name}:{text}\n"),
            (Some(name), None) => format!("  ; {name}\n"),
            (None, Some(text)) => format!("  ;{text}\n"),
            (None, None) => "\n".into(),
        };
    }

    fn comments_before(&mut self, position: usize, indent: &str) {
        // The blank line keeps a heading from becoming the documentation of what follows.
        while let Some((text, has_blank_line_below)) = self.next_comment(|comment| comment.start < position) {
            self.out.text.extend([indent, ";", &text, if has_blank_line_below { "\n\n" } else { "\n" }]);
        }
    }

    /// The text to put after `;`, and whether a blank line follows.
    fn next_comment(&mut self, is_due: impl Fn(&Comment<'_>) -> bool) -> Option<(String, bool)> {
        let (comment, rest) = self.comments.split_first().filter(|(comment, _)| is_due(comment))?;
        self.comments = rest;
        let text = comment.text.replace(char::is_control, " ");
        // Without the space, `## import x` would turn into a module directive.
        let text = format!(" {}", text.strip_prefix(' ').unwrap_or(&text));
        Some((text.trim_end().into(), comment.has_blank_line_below))
    }
}

fn datatype(old: &Type<'_>) -> String {
    match old {
        Type::Keyword(word) => (*word).into(),
        Type::Named(name) => rule_name(name.text),
        Type::Tag(number, content) => format!("#6.{number}({})", datatype(content)),
        Type::Array(None, element) => format!("[* {}]", datatype(element)),
        Type::Array(Some(length), element) => format!("[{length}*{length} {}]", datatype(element)),
        Type::Map(types) => format!("{{{}}}", wildcard(types)),
    }
}

fn wildcard([key, value]: &[Type<'_>; 2]) -> String {
    format!("* {} => {}", datatype(key), datatype(value))
}
