//! What authors bring from other notations. The words of each hint are in `ui-tests`.

use super::{diagnose, errors};
use crate::options::Options;

/// Checks that there is one error, that its first fix gives `fixed`, and that this compiles.
#[track_caller]
fn assert_fix(text: &str, fixed: &str) {
    let found = errors(text);
    assert_eq!(found.len(), 1, "{text}: {found:#?}");
    let mut edits = found[0].fixes.first().unwrap_or_else(|| panic!("{text}: {found:#?}")).edits.clone();
    edits.sort();
    let mut result = text.to_owned();
    for (span, new) in edits.iter().rev() {
        result.replace_range(span.range(), new);
    }
    assert_eq!(result, fixed);
    assert_eq!(errors(fixed), [], "{fixed}");
}

#[test]
fn keys() {
    assert_fix("a = { alg: 1 => int }", "a = { &(alg: 1) => int }");
    assert_fix("a = { ? alg: -1 ^ => [int] }", "a = { ? &(alg: -1) ^ => [int] }");
    assert_fix("a = { alg: 1 / 2 => int }", "a = { &(alg: 1 / 2) => int }");
    assert_fix("a = alg: k => int  k = 1", "a = &(alg: k) => int  k = 1");
    assert_fix("a = { 1 => alg: int }", "a = { &(alg: 1) => int }");
    assert_fix("a = { alg: 1: int }", "a = { &(alg: 1) => int }");
    assert_fix("a = { &(alg: 1): int }", "a = { &(alg: 1) => int }");
    assert_fix("a = { * 1..5 : int }", "a = { * 1..5 => int }");
    assert_fix("a = { 1 / 2 => int }", "a = { (1 / 2) => int }");
    assert_fix("a = { name = tstr }", "a = { name: tstr }");
    assert_fix("a = { name => tstr }", "a = { name: tstr }");
    assert_fix("a = { 1 -> tstr }", "a = { 1 => tstr }");
    assert_fix("a = #6.1(seconds: int)", "a = #6.1(int)");
}

#[test]
fn occurrences_and_numbers() {
    assert_fix("a = [2**5 int]", "a = [2*5 int]");
    assert_fix("a = [1** int]", "a = [1* int]");
    assert_fix("a = [names: +tstr]", "a = [names: [+tstr]]");
    assert_fix("a = { name: ? tstr }", "a = { ? name: tstr }");
    assert_fix("a = { name?: tstr }", "a = { ? name: tstr }");
    assert_fix("a = [tstr+]", "a = [+ tstr]");
    assert_fix("a = tstr*", "a = [* tstr]");
    assert_fix("a = tstr[]", "a = [* tstr]");
    assert_fix("a = 0..2**32-1", "a = 0..4294967295");
    assert_fix("a = [uint .lt 2^16]", "a = [uint .lt 65536]");
}

#[test]
fn choices() {
    const GROUPS: &str = "  g = (x: 1)  h = (y: 2)";
    assert_fix(&format!("a = {{ z: 3, g / h }}{GROUPS}"), &format!("a = {{ z: 3, (g // h) }}{GROUPS}"));
    assert_fix(&format!("a = (g / ; or /\n h){GROUPS}"), &format!("a = (g // ; or /\n h){GROUPS}"));
    assert_fix("a = { $$b }  $$b /= (x: 1)", "a = { $$b }  $$b //= (x: 1)");
    assert_fix("a = { x: int / y: tstr }", "a = { x: int // y: tstr }");
    assert_fix("a = { 1 => int / 2 => tstr }", "a = { 1 => int // 2 => tstr }");
    assert_fix("a = int // tstr", "a = int / tstr");
    assert_fix("a = int | tstr", "a = int / tstr");
    assert_fix("a = l<int / tstr>  l<t> = [t]", "a = l<(int / tstr)>  l<t> = [t]");
}

#[test]
fn tags_literals_and_controls() {
    assert_fix("a = #6.TBD1(int)  TBD1 = 7", "a = #6.<TBD1>(int)  TBD1 = 7");
    assert_fix("a = bstr .cbor #6.my-tag(int)  my-tag = 7", "a = bstr .cbor #6.<my-tag>(int)  my-tag = 7");
    assert_fix("a = 24(bstr)", "a = #6.24(bstr)");
    assert_fix("a = e'b'  b = 1", "a = b  b = 1");
    assert_fix("a = { e'b' => int }  b = 1", "a = { b => int }  b = 1");
    assert_fix("a = { e'b': int }  b = 1", "a = { b => int }  b = 1");
    assert_fix("a = tstr .size 1..8", "a = tstr .size (1..8)");
    assert_fix("a = { ? n: 0..9 .default 0 }", "a = { ? n: (0..9) .default 0 }");
    assert_fix("a = [tstr size 3]", "a = [tstr .size 3]");
    assert_fix("a = tstr .length 3", "a = tstr .size 3");
    assert_fix("a = [“x”]", "a = [\"x\"]");
    assert_fix(r#"a = tstr .regexp "\d""#, r#"a = tstr .regexp "\\d""#);
}

#[test]
fn rules_and_comments() {
    assert_fix("a = b\nb ::= int", "a = b\nb = int");
    assert_fix("a = b\nb { x: int }", "a = b\nb = { x: int }");
    assert_fix("a = x: int, y: int", "a = (x: int, y: int)");
    assert_fix("a = {\n x: int, // of the sender\n}", "a = {\n x: int, ; of the sender\n}");
    assert_fix("a = {\n y: int # or less\n}", "a = {\n y: int ; or less\n}");
    assert_fix("// Header\na = int", "; Header\na = int");
    assert_fix("/* one\n   two */\na = int", "; one\n;   two\na = int");
}

#[test]
fn what_is_pasted_with_a_schema() {
    assert_fix("a = long-\\\n   name\nlong-name = \"ab\\\n   c\"", "a = long-name\nlong-name = \"abc\"");
    assert_fix("== NOTE: '\\\\' line wrapping per RFC 8792 ==\na = \"b\\\n  \\ c\"", "a = \"b c\"");
    for form_feed in ["", "\u{c}"] {
        let text =
            format!("a = [int,\nAuthor  Standards Track  [Page 7]\n{form_feed}\nRFC 9999  Title  May 2030\n\n tstr]");
        assert_fix(&text, "a = [int,\n tstr]");
    }
    assert_fix("<CODE BEGINS> file \"a.cddl\"\na = int\n<CODE ENDS>\n", "a = int\n");
    assert_fix("a = { 1 =&gt; int }", "a = { 1 => int }");
    assert_fix("; a drawing \\\na = int | tstr", "; a drawing \\\na = int / tstr");
}

#[test]
fn a_document_gets_one_error() {
    for (name, text, kind) in [
        ("a.cddl", "# Notes\n\n```cddl\na = int\n```\nThat's all.", "Markdown"),
        ("a.cddl", "---\ntitle: Notes\n---\nHello", "Markdown"),
        ("a.md", "Notes\n=====\n\n    a = int", "Markdown"),
        ("a.cddl", "<?xml version='1.0'?>\n<sourcecode type=\"cddl\">\na = int\n</sourcecode>", "XML"),
        ("a.cddl", "<pre class=metadata>\nTitle: Notes\n</pre>", "HTML"),
        ("a.txt", "Request for Comments: 9999\n\n   a = int", "RFC"),
        ("a.cddl", "{\"$schema\": \"x\", \"type\": \"object\"}", "JSON Schema"),
        ("a.cddl", "[1, {\"a\": \"b=c\"}]", "data in JSON"),
        ("a.cddl", "syntax = \"proto3\";\nmessage A { int32 b = 1; }", "Protocol Buffers"),
    ] {
        let (errors, _) = diagnose(name, text, &Options::default());
        assert!(matches!(errors.as_slice(), [only] if only.message.contains(kind)), "{text}: {errors:#?}");
    }
}

#[test]
fn what_only_resembles_a_habit_still_compiles() {
    for text in [
        "a = [e'x']  e = 1",
        "a = #6.and(any)",
        "a = [x: int // b c]  b = 1  c = 2",
        "a = [# b]  b = 1",
        "a = '\n```\n=&gt; /* \\\\\n'",
        "a = [b,\n c  [Page 1]\n]  b = 1  c = 2  Page = 3",
    ] {
        assert_eq!(diagnose("a.md", text, &Options::default()).0, [], "{text}");
    }
}
