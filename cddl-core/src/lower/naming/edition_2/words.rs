//! Names as lists of words, and the ways in which they are made shorter.

use crate::lower::naming::identifiers::{snake_words, symbol_name};

/// A name in lower case, word by word.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Words(Vec<String>);

/// The prefixes of a dotted name, and the rest: `script` and `Realm` for `script.Realm`. The dot in
/// `tls-1.3` is part of a number.
pub(super) fn split_prefixes(name: &str) -> (Vec<&str>, &str) {
    let mut prefixes = Vec::new();
    let mut start = 0;
    for (dot, _) in name.match_indices('.') {
        if dot > start && name[dot + 1..].starts_with(|c: char| c.is_ascii_alphabetic() || "$_@".contains(c)) {
            prefixes.push(&name[start..dot]);
            start = dot + 1;
        }
    }
    (prefixes, &name[start..])
}

/// Words that say nothing without the words that they join.
const LINKS: [&str; 8] = ["and", "by", "for", "inside", "of", "or", "with", "without"];

fn singular(word: &str) -> &str {
    word.strip_suffix('s').unwrap_or(word)
}

/// Words are compared without a plural `s`.
fn is_same(a: &str, b: &str) -> bool {
    singular(a) == singular(b) || plural(a) == b || plural(b) == a
}

fn plural(word: &str) -> String {
    let is_uncountable = ["data", "metadata", "info", "evidence"].contains(&word);
    let stem = word.strip_suffix('y').filter(|stem| stem.ends_with(|c: char| !"aeiou".contains(c)));
    match stem {
        _ if word == "child" => "children".into(),
        _ if word == "alias" || ["ss", "us", "x", "ch", "sh"].iter().any(|ending| word.ends_with(ending)) => {
            format!("{word}es")
        }
        _ if is_uncountable || word.ends_with('s') => word.into(),
        Some(stem) => format!("{stem}ies"),
        None => format!("{word}s"),
    }
}

impl Words {
    pub fn of(text: &str) -> Self {
        Self(snake_words(text))
    }

    /// The words of a rule's name, without its prefixes.
    pub fn of_rule(name: &str) -> Self {
        Self::of(split_prefixes(name).1)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn first(&self) -> Option<&str> {
        self.0.first().map(String::as_str)
    }

    pub fn last(&self) -> Option<&str> {
        self.0.last().map(String::as_str)
    }

    /// The words with spaces between, as the functions that make identifiers take them.
    pub fn text(&self) -> String {
        self.0.join(" ")
    }

    pub fn and(&self, more: &Self) -> Self {
        Self([&self.0[..], &more.0].concat())
    }

    pub fn plural(mut self) -> Self {
        if let Some(last) = self.0.last_mut() {
            *last = plural(last);
        }
        self
    }

    fn has(&self, word: &str) -> bool {
        self.0.iter().any(|own| is_same(own, word))
    }

    /// Whether the name says nothing that its parent's does not.
    pub fn only_repeats(&self, parent: &Self) -> bool {
        self.0.iter().all(|word| parent.has(word))
    }

    /// `rest`, unless that could not be a name.
    fn or_whole(&self, rest: &[String]) -> Self {
        let is_name = rest.first().is_some_and(|word| !word.starts_with(|c: char| c.is_ascii_digit()));
        let is_mere_link = matches!(rest, [only] if LINKS.contains(&only.as_str()));
        if is_name && !is_mere_link { Self(rest.into()) } else { self.clone() }
    }

    pub fn without_last(&self) -> Self {
        self.or_whole(&self.0[..self.len().saturating_sub(1)])
    }

    /// Without the parent's words at the start.
    pub fn without_leading(&self, parent: &Self) -> Self {
        let start = self.0.iter().take_while(|word| parent.has(word)).count();
        self.or_whole(&self.0[start..])
    }

    /// Without the parent's words at either end.
    pub fn without_outer(&self, parent: &Self) -> Self {
        let start = self.0.iter().take_while(|word| parent.has(word)).count();
        let dropped = self.0[start..].iter().rev().take_while(|word| parent.has(word)).count();
        self.or_whole(&self.0[start..self.len() - dropped])
    }

    /// Without the parent's whole name at the start.
    pub fn without_prefix(&self, parent: &Self) -> Self {
        let has_prefix = self.len() >= parent.len() && self.0.iter().zip(&parent.0).all(|(a, b)| is_same(a, b));
        self.or_whole(&self.0[if has_prefix { parent.len() } else { 0 }..])
    }
}

/// Cuts a name in UpperCamelCase down to `longest` characters: first by its filler words, and then from
/// the middle, since the ends say most.
pub(super) fn shorten(name: &str, longest: usize) -> String {
    const FILLERS: [&str; 7] = ["And", "For", "Of", "The", "To", "Type", "With"];
    let starts: Vec<_> = name.match_indices(char::is_uppercase).map(|(start, _)| start).chain([name.len()]).collect();
    let mut words: Vec<_> = starts.windows(2).map(|bounds| &name[bounds[0]..bounds[1]]).collect();
    let mut length = name.len();
    while length > longest && words.len() > 2 {
        let filler = words[1..words.len() - 1].iter().position(|word| FILLERS.contains(word));
        length -= words.remove(filler.map_or(words.len() / 2, |position| position + 1)).len();
    }
    let mut short = if name.len() > longest { words.concat() } else { name.into() };
    short.truncate(longest);
    short
}

/// Tells a text from others that have the same words, by the way it is written: `at type` for `@type`,
/// and `key id snake` for `key_id`. `plain` is for one lower-case word.
pub(super) fn by_style(text: &str, plain: &str) -> String {
    let words = Words::of(text).text();
    let style = match text.chars().next() {
        Some(first) if !first.is_ascii_alphanumeric() => return format!("{} {words}", symbol_name(first)),
        _ if text.contains('_') => "snake",
        _ if text.contains('-') => "kebab",
        _ if !text.contains(char::is_uppercase) => plain,
        _ if !text.contains(char::is_lowercase) => "upper",
        Some(first) if first.is_uppercase() => "pascal",
        _ => "camel",
    };
    format!("{words} {style}")
}

/// Four hexadecimal digits that depend on the text alone. Unlike a count, they stay when siblings come and go.
pub(super) fn fingerprint(text: &str) -> String {
    // This is FNV-1a. The standard library's hashers may change between releases.
    let bytes = text.bytes().filter(|byte| !byte.is_ascii_whitespace());
    let hash = bytes.fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("x{:04x}", (hash >> 16) ^ (hash & 0xffff))
}
