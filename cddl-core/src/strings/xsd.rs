//! Translates XML Schema regular expressions (RFC 8610 section 3.8.3) and I-Regexp (RFC 9485)
//! into the syntax of the `regex` crates.

use super::blocks;

/// Keeps a translation inside the nesting that `regex-syntax` allows by default.
const MAX_NESTING: usize = 32;
const MAX_LENGTH: usize = 65_536;
const MAX_COUNT: u32 = 100_000;

const CATEGORIES: &str = "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po \
    Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";

/// `NameStartChar` of XML 1.0, fifth edition.
const NAME_START: &str = concat!(
    r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F",
    r"\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\x{10000}-\x{EFFFF}",
);
/// What `NameChar` adds to [`NAME_START`].
const NAME_REST: &str = r"\-.0-9\xB7\u0300-\u036F\u203F\u2040";

/// The language a pattern is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// XML Schema, for `.regexp`.
    Xsd,
    /// The subset in RFC 9485, for `.iregexp`.
    IRegexp,
}

/// Rewrites `pattern` as an anchored `regex-syntax` pattern that needs only `unicode-gencat`.
///
/// The result is well formed, but a regex engine may still find it too large to compile.
///
/// # Errors
///
/// Says what is wrong and at which character, counting from 1.
pub fn translate(pattern: &str, dialect: Dialect) -> Result<String, String> {
    let mut parser = Parser { chars: pattern.chars().collect(), at: 0, dialect };
    if parser.chars.len() > MAX_LENGTH {
        return fault(MAX_LENGTH, &format!("the length exceeds the limit of {MAX_LENGTH}"));
    }
    let body = parser.branches(0)?;
    match parser.rest() {
        [] => Ok(format!(r"\A(?:{body})\z")),
        _ => fault(parser.at, "`)` closes no group"),
    }
}

/// What an escape or a member of a class stands for.
enum Term {
    Char(char),
    /// Already translated, and valid both inside and outside a class.
    Set(String),
}

impl Term {
    fn translated(self) -> String {
        match self {
            Self::Char(c) => literal(c),
            Self::Set(set) => set,
        }
    }
}

struct Parser {
    chars: Vec<char>,
    at: usize,
    dialect: Dialect,
}

impl Parser {
    fn rest(&self) -> &[char] {
        &self.chars[self.at..]
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let c = self.rest().first().copied().filter(|&c| wanted(c))?;
        self.at += 1;
        Some(c)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.take(&wanted)).collect()
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.take(|c| c == wanted).is_some()
    }

    fn xsd_only(&self, at: usize, what: &str) -> Result<(), String> {
        match self.dialect {
            Dialect::Xsd => Ok(()),
            Dialect::IRegexp => fault(at, &format!("I-Regexp does not allow {what}")),
        }
    }

    /// Reads up to a `)` or the end.
    fn branches(&mut self, depth: usize) -> Result<String, String> {
        let mut out = String::new();
        while let Some(c) = self.take(|c| c != ')') {
            if c == '|' {
                out.push(c);
            } else {
                out += &self.atom(c, depth)?;
                out += &self.quantifier()?;
            }
        }
        Ok(out)
    }

    fn atom(&mut self, first: char, depth: usize) -> Result<String, String> {
        let start = self.at - 1;
        match first {
            '(' if self.eat('?') => fault(start, "`(?` groups and flags are not supported"),
            '(' => {
                let body = self.branches(deeper(depth, start)?)?;
                if !self.eat(')') {
                    return fault(start, "`(` is never closed");
                }
                Ok(format!("(?:{body})"))
            }
            '[' => self.class(depth),
            '\\' => Ok(self.escape()?.translated()),
            '.' => Ok(r"[^\n\r]".into()),
            '?' | '*' | '+' | '{' => fault(start, &format!("`{first}` has nothing to repeat")),
            ']' | '}' => fault(start, &format!("`{first}` must be escaped")),
            _ => Ok(literal(first)),
        }
    }

    fn quantifier(&mut self) -> Result<String, String> {
        let start = self.at;
        let quantifier = match self.take(|c| "?*+{".contains(c)) {
            None => return Ok(String::new()),
            Some('{') => {
                let min = self.count()?;
                let max = if self.eat(',') { self.count()? } else { min };
                match (min, max, self.eat('}')) {
                    (Some(min), None, true) => format!("{{{min},}}"),
                    (Some(min), Some(max), true) if min <= max => format!("{{{min},{max}}}"),
                    (Some(_), _, true) => return fault(start, "the minimum exceeds the maximum"),
                    _ => return fault(start, "expected `{n}`, `{n,}` or `{n,m}`"),
                }
            }
            Some(c) => c.into(),
        };
        match self.rest() {
            ['?' | '+', ..] => fault(self.at, "a quantifier cannot be lazy or possessive"),
            _ => Ok(quantifier),
        }
    }

    fn count(&mut self) -> Result<Option<u32>, String> {
        let start = self.at;
        match self.take_while(|c| c.is_ascii_digit()).parse() {
            Ok(count) if count <= MAX_COUNT => Ok(Some(count)),
            _ if self.at == start => Ok(None),
            _ => fault(start, &format!("the count exceeds the limit of {MAX_COUNT}")),
        }
    }

    /// Reads what follows a `[`.
    fn class(&mut self, depth: usize) -> Result<String, String> {
        let start = self.at - 1;
        let depth = deeper(depth, start)?;
        let negated = self.eat('^');
        let mut members = String::new();
        while !matches!(self.rest(), [] | [']', ..] | ['-', '[', ..]) {
            members += &self.class_part(members.is_empty())?;
        }
        if members.is_empty() && !self.rest().is_empty() {
            return fault(start, "a class needs at least one member");
        }
        let mut class = set(&members, negated);
        if self.eat('-') {
            self.xsd_only(self.at - 1, "class subtraction")?;
            self.eat('[');
            class = format!("[{class}--{}]", self.class(depth)?);
        }
        match self.take(|_| true) {
            Some(']') => Ok(class),
            Some(_) => fault(self.at - 1, "a subtraction must come last in its class"),
            None => fault(start, "`[` is never closed"),
        }
    }

    /// Reads one member or range. As in XSD 1.1, a `-` that cannot be an operator is a member.
    fn class_part(&mut self, is_first: bool) -> Result<String, String> {
        let start = self.at;
        if !is_first && matches!(self.rest(), ['-', next, ..] if *next != ']') {
            self.xsd_only(start, "an unescaped `-` in the middle of a class")?;
        }
        let low = self.class_member()?;
        let is_range = match self.rest() {
            ['-'] | ['-', '[' | ']', ..] | ['-', '-', '[', ..] => false,
            rest => rest.starts_with(&['-']),
        };
        let (&Term::Char(low), true) = (&low, is_range) else {
            return Ok(low.translated());
        };
        self.eat('-');
        if self.chars[start] == '-' || self.rest().starts_with(&['-']) {
            return fault(start, "a `-` that bounds a range must be escaped");
        }
        match self.class_member()? {
            Term::Char(high) if low <= high => Ok(range((low, high))),
            Term::Char(_) => fault(start, "the range ends before it starts"),
            Term::Set(_) => fault(start, "a range must end with a single character"),
        }
    }

    fn class_member(&mut self) -> Result<Term, String> {
        match self.take(|c| c != '[') {
            Some('\\') => self.escape(),
            Some(c) => Ok(Term::Char(c)),
            None => fault(self.at, "`[` must be escaped inside a class"),
        }
    }

    /// Reads what follows a backslash.
    fn escape(&mut self) -> Result<Term, String> {
        let start = self.at - 1;
        let Some(c) = self.take(|_| true) else {
            return fault(start, "nothing follows the backslash");
        };
        let members = match c {
            'n' => return Ok(Term::Char('\n')),
            'r' => return Ok(Term::Char('\r')),
            't' => return Ok(Term::Char('\t')),
            _ if r"\|.?*+(){}-[]^".contains(c) => return Ok(Term::Char(c)),
            'p' | 'P' => return Ok(Term::Set(set(&self.property(start)?, c == 'P'))),
            'd' | 'D' => r"\p{Nd}".into(),
            's' | 'S' => r" \t\n\r".into(),
            // The categories that remain without punctuation, separators and "other".
            'w' | 'W' => r"\p{L}\p{M}\p{N}\p{S}".into(),
            'i' | 'I' => NAME_START.into(),
            'c' | 'C' => format!("{NAME_START}{NAME_REST}"),
            '1'..='9' => return fault(start, "back-references are not supported"),
            _ => return fault(start, &format!("`\\{c}` is not an escape")),
        };
        self.xsd_only(start, &format!("`\\{c}`"))?;
        Ok(Term::Set(set(&members, c.is_ascii_uppercase())))
    }

    /// Reads the `{name}` of a category or a block, and gives it as members of a class.
    fn property(&mut self, start: usize) -> Result<String, String> {
        let opened = self.eat('{');
        let name = self.take_while(|c| c != '}');
        if !(opened && self.eat('}')) {
            return fault(start, "expected a category or a block in braces");
        }
        if CATEGORIES.split(' ').any(|category| category == name) {
            return Ok(format!(r"\p{{{name}}}"));
        }
        let Some(ranges) = name.strip_prefix("Is").and_then(blocks::ranges) else {
            return fault(start, &format!("`{name}` is neither a category nor a block"));
        };
        self.xsd_only(start, "blocks")?;
        if ranges.is_empty() {
            return Ok("[a--a]".into());
        }
        Ok(ranges.into_iter().map(range).collect())
    }
}

fn fault<T>(at: usize, what: &str) -> Result<T, String> {
    Err(format!("{what} (character {} of the pattern)", at + 1))
}

fn deeper(depth: usize, at: usize) -> Result<usize, String> {
    if depth == MAX_NESTING {
        return fault(at, &format!("the nesting exceeds the limit of {MAX_NESTING}"));
    }
    Ok(depth + 1)
}

fn literal(c: char) -> String {
    match c {
        _ if r"\.+*?()|[]{}^$&-~".contains(c) => format!(r"\{c}"),
        // A colon could otherwise begin a POSIX class such as `[:alpha:]`.
        ' '..='~' if c != ':' => c.into(),
        _ => format!(r"\x{{{:X}}}", c as u32),
    }
}

fn range((low, high): (char, char)) -> String {
    format!("{}-{}", literal(low), literal(high))
}

fn set(members: &str, negated: bool) -> String {
    if negated {
        // Not `[^..]`, which `regex-syntax` gets wrong when ranges meet at the surrogate gap.
        format!(r"[\x00-\x{{10FFFF}}--[{members}]]")
    } else {
        format!("[{members}]")
    }
}

#[cfg(test)]
mod tests;
