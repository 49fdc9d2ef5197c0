//! Refuses output that does not say what the input said, so that a bug here cannot damage a schema.

use std::mem::{Discriminant, discriminant};

use super::parsed::Parsed;
use crate::diagnostic::SchemaError;
use crate::source::Span;
use crate::syntax::ast::{Entry, ExprKind};
use crate::syntax::comments;

pub(super) fn check(original: &Parsed, formatted: &str) -> Result<(), SchemaError> {
    let name = &original.file().name;
    let problem = match Parsed::new(name, formatted.as_bytes()) {
        Err(_) => "make it unreadable",
        Ok(result) if !tokens(original).eq(tokens(&result)) => "change its tokens",
        Ok(result) if !comment_texts(original).eq(comment_texts(&result)) => "change its comments",
        Ok(result) if nodes(original) != nodes(&result) => "change its structure, or what a comment belongs to",
        Ok(_) => return Ok(()),
    };
    Err(SchemaError::message(format!("{name} cannot be formatted: the new layout would {problem}")))
}

fn tokens(parsed: &Parsed) -> impl Iterator<Item = &str> {
    parsed.lexemes.iter().map(|lexeme| parsed.sources.text(lexeme.span))
}

/// Each comment, and whether it starts its line as a directive must.
fn comment_texts(parsed: &Parsed) -> impl Iterator<Item = (&str, bool)> {
    let file = parsed.file();
    file.comments.iter().map(|each| (file.text[each.clone()].trim_end(), comments::starts_line(file, each.start)))
}

#[derive(PartialEq)]
enum Construct {
    Rule,
    Branch { entries: usize },
    Entry { occurs: Option<(u64, u64)>, cut: Option<bool> },
    Expr { kind: Discriminant<ExprKind>, branches: usize },
}

/// A part of the tree. Its names and values are left out, since the tokens are compared too.
#[derive(PartialEq)]
struct Node {
    construct: Construct,
    /// How many tokens come before its start and before its end.
    tokens: (usize, usize),
    starts_line: bool,
    comments: comments::Text,
}

fn nodes(parsed: &Parsed) -> Vec<Node> {
    let file = parsed.file();
    let mut tokens_before = vec![0; file.text.len() + 1];
    for (index, lexeme) in parsed.lexemes.iter().enumerate() {
        tokens_before[lexeme.span.start] = index;
        tokens_before[lexeme.span.end] = index + 1;
    }
    let node = |construct: Construct, span: Span| {
        let comments = comments::adjacent(file, span);
        // Rules are the one thing that formatting moves to a new line.
        let starts_line = construct == Construct::Rule || comments::starts_line(file, span.start);
        let tokens = (tokens_before[span.start], tokens_before[span.end]);
        Node { construct, tokens, starts_line, comments }
    };
    let entry_node = |entry: &Entry| {
        node(Construct::Entry { occurs: entry.occurs, cut: entry.key.as_ref().map(|key| key.cut) }, entry.span)
    };

    let mut nodes = Vec::new();
    for rule in &parsed.rules {
        nodes.push(node(Construct::Rule, rule.span));
        let body = &rule.body;
        nodes.push(entry_node(body));
        body.walk(&mut |expr| {
            nodes.push(node(
                Construct::Expr { kind: discriminant(&expr.kind), branches: expr.branches().len() },
                expr.span,
            ));
            for entries in expr.branches() {
                let span = entries.first().zip(entries.last()).map(|(first, last)| first.span.to(last.span));
                nodes.extend(span.map(|span| node(Construct::Branch { entries: entries.len() }, span)));
                nodes.extend(entries.iter().map(entry_node));
            }
        });
    }
    nodes
}
