//! Recognises a file that is no schema at all, such as the document that has the schema in it.
//!
//! Only a file with syntax errors is looked at, so nothing here can refuse a valid schema.

use crate::diagnostic::Diagnostic;
use crate::source::{SourceFile, Span};

const MARKDOWN: &str = "a Markdown document";
const XML: &str = "an XML document";
const HTML: &str = "an HTML document";
const RESTRUCTURED_TEXT: &str = "a reStructuredText document";
const ASCIIDOC: &str = "an AsciiDoc document";
const RFC: &str = "the text of an RFC or an Internet-Draft";
const PROSE: &str = "a text document";
const DATA: &str = "data in JSON or diagnostic notation";
const JSON_SCHEMA: &str = "JSON Schema";
const YAML: &str = "YAML";
const PROTOBUF: &str = "Protocol Buffers";
const ASN_1: &str = "ASN.1";

/// The one error for a file that is something else than CDDL.
pub(super) fn recognise(source: &SourceFile, file: usize) -> Option<Diagnostic> {
    let mut start = 0;
    let mut lines = Vec::new();
    for line in source.text.split_inclusive('\n') {
        let indent = line.len() - line.trim_start().len();
        let content = line.trim();
        if !content.is_empty() && !content.starts_with(';') {
            lines.push((content, Span { file, start: start + indent, end: start + indent + content.len() }));
        }
        start += line.len();
    }
    let texts: Vec<_> = lines.iter().map(|&(text, _)| text).collect();
    let kind = by_content(&texts).or_else(|| by_extension(&source.name))?;

    let error = Diagnostic::error(format!("this is {kind}, and not a CDDL schema"));
    let blocks: Vec<_> = lines.iter().filter(|(text, _)| opens_block_of_cddl(text)).collect();
    let first_line = lines.first()?.1;
    Some(match (kind, blocks.as_slice()) {
        (DATA, _) => error.at(first_line, "").help("a schema is made of rules, such as `person = { name: tstr }`"),
        (JSON_SCHEMA | YAML | PROTOBUF | ASN_1, _) => {
            error.at(first_line, "").help("only CDDL (RFC 8610) is read, so the schema has to be translated")
        }
        (_, []) => error.at(first_line, "").help("copy the CDDL out of it into a file of its own"),
        (_, [only]) => {
            error.at(only.1, "the schema is in this block").help("copy what is in the block into a file of its own")
        }
        (_, [first, ..]) => error
            .at(first.1, format!("the first of {} blocks of CDDL", blocks.len()))
            .help("copy what is in the blocks into a file of its own"),
    })
}

/// `lines` are trimmed, and are neither blank nor comments.
fn by_content(lines: &[&str]) -> Option<&'static str> {
    /// So many lines of prose are no comments that have lost their `;`.
    const PAGE: usize = 30;
    let first = *lines.first()?;
    let has_line = |starts: &[&str]| lines.iter().any(|line| starts.iter().any(|start| line.starts_with(start)));
    let has_text = |part: &str| lines.iter().any(|line| line.contains(part));
    let is_markup = first
        .strip_prefix('<')
        .is_some_and(|tag| tag.starts_with(|c: char| c.is_ascii_lowercase() || "?!".contains(c)));
    let has_no_rule =
        !lines.iter().any(|line| line.split('"').next().is_some_and(|code| code.replace("=>", "").contains('=')));
    let prose = lines.iter().filter(|line| is_prose(line)).count();
    Some(match first {
        _ if !is_markup && has_line(&["Request for Comments:", "Intended status:"]) => RFC,
        _ if has_line(&["```", "~~~"]) && !first.starts_with("<?xml") => MARKDOWN,
        _ if is_markup
            && !first.starts_with("<?xml")
            && has_line(&["<html", "<pre", "<!DOCTYPE html", "<!doctype html"]) =>
        {
            HTML
        }
        _ if is_markup => XML,
        _ if has_line(&[".. code-block::", ".. code::"]) => RESTRUCTURED_TEXT,
        _ if has_line(&["[source,"]) => ASCIIDOC,
        _ if has_line(&["syntax = \"proto"]) => PROTOBUF,
        _ if has_text("DEFINITIONS") && has_text("::=") => ASN_1,
        _ if first.starts_with('{') && has_text("\"$schema\"") => JSON_SCHEMA,
        _ if first.starts_with(['{', '[']) && has_no_rule => DATA,
        "---" if prose == 0 && has_no_rule && !lines[1..].contains(&"---") => YAML,
        "---" => MARKDOWN,
        _ if first.starts_with("# ") && prose > 0 && (has_no_rule || 3 * prose > lines.len()) => MARKDOWN,
        _ if prose >= PAGE || (prose >= 3 && 3 * prose > lines.len()) => PROSE,
        _ => return None,
    })
}

fn by_extension(name: &str) -> Option<&'static str> {
    Some(match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
        "md" | "markdown" | "mkd" => MARKDOWN,
        "xml" => XML,
        "html" | "htm" | "bs" => HTML,
        "rst" => RESTRUCTURED_TEXT,
        "adoc" | "asciidoc" => ASCIIDOC,
        "json" | "jsonl" | "edn" | "diag" => DATA,
        "yaml" | "yml" => YAML,
        "proto" => PROTOBUF,
        "asn" | "asn1" => ASN_1,
        _ => return None,
    })
}

/// Whether a line is several words, with none of the signs that a line of CDDL would have.
fn is_prose(line: &str) -> bool {
    const FEWEST_WORDS: usize = 5;
    let words = line.split_whitespace().filter(|word| word.chars().all(char::is_alphabetic));
    line.starts_with(char::is_alphabetic) && !line.contains(['=', '{', '}', '/', ';']) && words.count() >= FEWEST_WORDS
}

fn opens_block_of_cddl(line: &str) -> bool {
    const OPENINGS: [&str; 8] = ["```", "~~~", "<sourcecode", "<artwork", "<pre", "<code", ".. code", "[source"];
    OPENINGS.iter().any(|opening| line.starts_with(opening)) && line.to_ascii_lowercase().contains("cddl")
}
