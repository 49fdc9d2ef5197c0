//! Advice on a pattern that was refused because it is written for PCRE, JavaScript or Python.
//!
//! `(?<n>[a-z]+)\:` is no XSD pattern, but says the same as `([a-z]+):`, which is one.

use cddl_runtime::Value;

use super::xsd::{self, Dialect};

/// What a backslash may make an ordinary character of, in XSD.
const ESCAPABLE: &str = r"\|.?*+(){}-[]^";
const WORD: &str = "A-Za-z0-9_";
const POSIX_CLASSES: [(&str, &str); 12] = [
    ("[:alpha:]", "A-Za-z"),
    ("[:digit:]", "0-9"),
    ("[:alnum:]", "A-Za-z0-9"),
    ("[:upper:]", "A-Z"),
    ("[:lower:]", "a-z"),
    ("[:xdigit:]", "0-9A-Fa-f"),
    ("[:space:]", r" \t\n\r"),
    ("[:blank:]", r" \t"),
    ("[:word:]", WORD),
    ("[:print:]", " -~"),
    ("[:graph:]", "!-~"),
    ("[:punct:]", r"!-/:-@\[-`\{-~"),
];

/// Lines of help for a pattern that does not translate. There are none if it has nothing of another dialect in it.
pub fn advice(pattern: &str, dialect: Dialect) -> Vec<String> {
    /// A longer pattern is not worth repeating in a message.
    const LONGEST_SHOWN: usize = 400;
    let rewriter = Rewriter::run(pattern, dialect);
    if !rewriter.is_foreign {
        return Vec::new();
    }
    let language = match dialect {
        Dialect::Xsd => "`.regexp` takes the patterns of XSD (XML Schema), not those of PCRE or JavaScript",
        Dialect::IRegexp => {
            "`.iregexp` takes a subset of the patterns of XSD (RFC 9485), not those of PCRE or JavaScript"
        }
    };
    let remedy = match rewriter.lacks {
        Some(lack) => Some(format!("XSD has no {lack}")),
        None if rewriter.out.len() > LONGEST_SHOWN || xsd::translate(&rewriter.out, dialect).is_err() => None,
        None => Some(format!("write `{}`", Value::from(rewriter.out))),
    };
    [language.into()].into_iter().chain(remedy).collect()
}

/// For a pattern such as `/^a$/` or `(^a$)|(^b$)`, whose `^` and `$` were meant as anchors: the same without them.
pub fn without_anchors(pattern: &str) -> Option<String> {
    let in_slashes = pattern.strip_prefix('/').and_then(|rest| rest.strip_suffix('/'));
    let rewriter = Rewriter::run(in_slashes.unwrap_or(pattern), Dialect::Xsd);
    (rewriter.has_start_anchor && rewriter.has_end_anchor).then_some(rewriter.out)
}

struct Rewriter<'p> {
    rest: &'p str,
    dialect: Dialect,
    out: String,
    open_classes: usize,
    /// Something was met that only other dialects have.
    is_foreign: bool,
    /// The first of those for which there is nothing to write in its place.
    lacks: Option<&'static str>,
    has_start_anchor: bool,
    has_end_anchor: bool,
}

impl<'p> Rewriter<'p> {
    fn run(pattern: &'p str, dialect: Dialect) -> Self {
        let mut rewriter = Self {
            rest: pattern,
            dialect,
            out: String::new(),
            open_classes: 0,
            is_foreign: false,
            lacks: None,
            has_start_anchor: false,
            has_end_anchor: false,
        };
        while !rewriter.rest.is_empty() {
            rewriter.step();
        }
        rewriter
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    /// Takes the wanted characters that come next and then `closer`, or else nothing.
    fn take_up_to(&mut self, closer: char, is_wanted: fn(char) -> bool) -> Option<&'p str> {
        let (inside, rest) = self.rest.split_at(self.rest.find(|c| !is_wanted(c))?);
        self.rest = rest.strip_prefix(closer)?;
        Some(inside)
    }

    fn replace_by(&mut self, text: &str) {
        self.is_foreign = true;
        self.out += text;
    }

    fn replace_by_literal(&mut self, c: char) {
        self.replace_by(if ESCAPABLE.contains(c) { "\\" } else { "" });
        self.out.push(c);
    }

    fn give_up(&mut self, lack: &'static str) {
        self.is_foreign = true;
        self.lacks.get_or_insert(lack);
    }

    fn step(&mut self) {
        if let Some((_, members)) = POSIX_CLASSES.iter().find(|(name, _)| self.open_classes > 0 && self.eat(name)) {
            return self.replace_by(members);
        }
        let Some(c) = self.take() else { return };
        match (c, self.open_classes > 0) {
            ('\\', _) => self.escape(),
            ('[', true) if !self.out.ends_with('-') => self.replace_by_literal(c),
            // After a `-` it starts a subtraction, which is XSD's own.
            ('[', true) => {
                self.open_classes += 1;
                self.out.push(c);
            }
            (']', true) => {
                self.open_classes -= 1;
                self.out.push(c);
            }
            (_, true) => self.out.push(c),
            ('[', false) => {
                self.open_classes = 1;
                let opening = if self.eat("^") { "[^" } else { "[" };
                self.out += opening;
                if self.eat("]") {
                    self.replace_by_literal(']');
                }
            }
            ('(', false) if self.eat("?") => self.special_group(),
            ('{', false) => self.brace(),
            ('}' | ']', false) => self.replace_by_literal(c),
            ('?' | '*' | '+', false) => {
                self.out.push(c);
                self.quantifier_suffix();
            }
            // A pattern always matches the whole text, so anchors are not needed.
            ('^', false) if self.is_at_start_of_branch() && !self.rest.starts_with(['|', ')']) => {
                self.has_start_anchor = true
            }
            ('$', false)
                if (self.rest.is_empty() || self.rest.starts_with(['|', ')'])) && !self.is_at_start_of_branch() =>
            {
                self.has_end_anchor = true
            }
            (_, false) => self.out.push(c),
        }
    }

    fn is_at_start_of_branch(&self) -> bool {
        self.out.is_empty() || self.out.strip_suffix(['|', '(']).is_some_and(|before| !before.ends_with('\\'))
    }

    /// Reads what follows `(?`.
    fn special_group(&mut self) {
        let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
        if ["=", "!", "<=", "<!"].iter().any(|mark| self.eat(mark)) {
            self.give_up("lookahead or lookbehind; `.and` can ask for a second pattern");
        } else if self.eat(":")
            || ((self.eat("<") || self.eat("P<")) && self.take_up_to('>', is_in_name).is_some())
            || (self.eat("'") && self.take_up_to('\'', is_in_name).is_some())
        {
            self.replace_by("(");
        } else if self.rest.starts_with(['i', 'm', 's', 'x', 'u', '-']) {
            self.give_up("flags; for either case of a letter, write `[Aa]`");
        } else {
            self.give_up("groups that start with `(?`");
        }
    }

    /// Reads what follows a `{`, which other dialects take for itself unless it starts a count.
    fn brace(&mut self) {
        let before = self.rest;
        match self.take_up_to('}', |c| c.is_ascii_digit() || c == ',').filter(|count| !count.is_empty()) {
            Some(count) if count.starts_with(',') => self.replace_by(&format!("{{0{count}}}")),
            Some(count) => self.out += &format!("{{{count}}}"),
            None => {
                self.rest = before;
                return self.replace_by_literal('{');
            }
        }
        self.quantifier_suffix();
    }

    fn quantifier_suffix(&mut self) {
        // Where the whole text has to match, a lazy quantifier takes the same texts as a greedy one.
        if self.eat("?") {
            self.replace_by("");
        } else if self.eat("+") {
            self.give_up("possessive quantifiers");
        }
    }

    /// Reads what follows a backslash.
    fn escape(&mut self) {
        let Some(c) = self.take() else { return self.out.push('\\') };
        let is_xsd = self.dialect == Dialect::Xsd;
        match c {
            'p' | 'P' => self.property(c),
            'x' | 'u' => match self.code_point(if c == 'x' { 2 } else { 4 }) {
                Some(c) => self.replace_by_literal(c),
                None => self.give_up("escapes by number; write the character itself"),
            },
            'f' => self.replace_by_literal('\u{c}'),
            'e' => self.replace_by_literal('\u{1b}'),
            '0' if !self.rest.starts_with(|c: char| c.is_ascii_digit()) => self.replace_by_literal('\0'),
            'A' | 'z' | 'Z' => self.replace_by(""),
            'b' | 'B' => self.give_up("word boundaries"),
            '1'..='9' | 'k' | 'g' => self.give_up("back-references"),
            // XSD has a `\w` too, but the underscore is not in it.
            'w' => self.class_of(WORD),
            'd' if !is_xsd => self.class_of("0-9"),
            's' if !is_xsd => self.class_of(r" \t\n\r"),
            'D' | 'S' | 'W' if !is_xsd => self.replace_by(&format!("\\{c}")),
            _ if ESCAPABLE.contains(c) || "nrtdDsSWiIcC".contains(c) => self.out.extend(['\\', c]),
            _ if c.is_ascii_alphanumeric() => self.give_up("such escape; write out the characters that it stands for"),
            _ => self.replace_by_literal(c),
        }
    }

    fn class_of(&mut self, members: &str) {
        self.is_foreign |= self.dialect == Dialect::IRegexp;
        self.out += &if self.open_classes > 0 { members.into() } else { format!("[{members}]") };
    }

    fn property(&mut self, letter: char) {
        if !self.eat("{") {
            let category = String::from_iter(self.take());
            return self.replace_by(&format!("\\{letter}{{{category}}}"));
        }
        let name = self.take_up_to('}', |c| c.is_alphanumeric() || "-_=".contains(c)).unwrap_or_default();
        if name.len() > 2 && !name.starts_with("Is") {
            self.give_up(
                r"scripts or long names of properties, only categories as `\p{Lu}` and blocks as `\p{IsGreek}`",
            );
        }
        self.out += &format!("\\{letter}{{{name}}}");
    }

    /// Reads hexadecimal digits in braces, or else so many of them.
    fn code_point(&mut self, count: usize) -> Option<char> {
        let digits = if self.eat("{") {
            self.take_up_to('}', |c| c.is_ascii_hexdigit())?
        } else {
            let (digits, rest) = self.rest.split_at_checked(count)?;
            self.rest = rest;
            digits
        };
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn remedy(pattern: &str, dialect: Dialect) -> String {
        assert!(xsd::translate(pattern, dialect).is_err(), "{pattern}");
        let advice = advice(pattern, dialect);
        assert!(advice.len() == 2 && advice[0].contains("XSD") && advice[0].contains("PCRE"), "{pattern}: {advice:?}");
        advice[1].clone()
    }

    #[test]
    fn what_xsd_can_say_is_rewritten() {
        for (pattern, rewritten) in [
            (r"(?<n>[a-z]+)\:", "([a-z]+):"),
            (r"^(?:a|(?P<x>b))*?$", "(a|(b))*"),
            (r"\Ahttps?\:\/\/\w+\z", "https?://[A-Za-z0-9_]+"),
            (r"[\x20-\x7E]\u00e9\x{2e}\$", r"[ -~]é\.$"),
            (r"[[:alpha:]_][][]\pL", r"[A-Za-z_][\]\[]\p{L}"),
            (r"a{,2}{b}", r"a{0,2}\{b\}"),
            (r"[a-z-[aeiou]]\d{2}?", r"[a-z-[aeiou]]\d{2}"),
        ] {
            assert_eq!(remedy(pattern, Dialect::Xsd), format!("write `{}`", Value::from(rewritten)));
        }
        assert_eq!(remedy(r"\d[\w-]", Dialect::IRegexp), r#"write `"[0-9][A-Za-z0-9_-]"`"#);
    }

    #[test]
    fn what_it_cannot_say_is_named() {
        for (pattern, lack) in [
            ("(?!a).*", "lookahead"),
            ("(?i)a", "flags"),
            (r"\ba", "word boundaries"),
            (r"(a)\1", "back-references"),
            ("a++", "possessive"),
            (r"\p{Greek}", "scripts"),
            (r"\h", "such escape"),
        ] {
            assert!(remedy(pattern, Dialect::Xsd).starts_with(&format!("XSD has no {lack}")), "{pattern}");
        }
    }

    #[test]
    fn a_mistake_in_any_dialect_gets_no_advice() {
        for pattern in ["[a-", "a(b", "[z-a]", "a{2,1}", r"\w\"] {
            assert_eq!(advice(pattern, Dialect::Xsd), [""; 0], "{pattern}");
        }
    }
}
