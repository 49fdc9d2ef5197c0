//! Parses the controller of `.abnf` and `.abnfb` (RFC 9165 section 3, RFC 5234, RFC 7405).

mod rules;

use std::collections::BTreeMap;

use cddl_runtime::rt::abnf::Symbol;
use rules::{Rules, Sequence};

const MAX_NESTING: usize = 64;
const MAX_LENGTH: usize = 1 << 20;

/// Compiles an element, followed by rules, into a table for the runtime to match against.
///
/// Unless `is_strict`, the first line may be all that the right side of a rule may be. RFC 9581 has `a / b` there.
///
/// # Errors
///
/// Says what is wrong and on which line of the controller.
pub fn compile(controller: &str, is_strict: bool) -> Result<Vec<u32>, String> {
    if controller.len() > MAX_LENGTH {
        return Err(format!("the grammar exceeds the limit of {MAX_LENGTH} bytes"));
    }
    let mut parser = Parser { rest: controller, rules: Rules::default(), names: BTreeMap::new() };
    match parser.controller(is_strict) {
        Ok(start) => parser.rules.into_table(start),
        Err((rest, what)) => {
            let line = controller[..controller.len() - rest.len()].split('\n').count();
            Err(format!("{what} (line {line} of the grammar)"))
        }
    }
}

/// An error is the text from the fault on, and a message.
type Parsed<'a, T> = Result<T, (&'a str, String)>;

struct Name<'a> {
    rule: u32,
    spelling: &'a str,
    /// The text that follows its first mention.
    mention: &'a str,
    is_defined: bool,
}

struct Parser<'a> {
    rest: &'a str,
    rules: Rules,
    /// By lower-case name.
    names: BTreeMap<String, Name<'a>>,
}

impl<'a> Parser<'a> {
    fn fault<T>(&self, what: impl Into<String>) -> Parsed<'a, T> {
        Err((self.rest, what.into()))
    }

    fn eat(&mut self, token: &str) -> bool {
        let split = self.rest.split_at_checked(token.len());
        let split = split.filter(|(head, _)| head.eq_ignore_ascii_case(token));
        split.map(|(_, rest)| self.rest = rest).is_some()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        let (taken, after) = self.rest.split_at(end);
        self.rest = after;
        taken
    }

    /// Skips blanks, comments and line ends, and says whether a rule could start here.
    fn skip_lines(&mut self) -> bool {
        let mut starts_line = false;
        loop {
            if self.eat("\n") || self.eat("\r\n") {
                starts_line = true;
            } else if self.eat(";") {
                self.take_while(|c| c != '\n');
            } else if self.eat(" ") || self.eat("\t") {
                starts_line = false;
            } else {
                return starts_line || self.rest.is_empty();
            }
        }
    }

    /// Skips space, if there is any and the current rule goes on after it.
    fn skip_space(&mut self) -> bool {
        let before = self.rest;
        if self.skip_lines() {
            self.rest = before;
        }
        self.rest.len() < before.len()
    }

    fn controller(&mut self, is_strict: bool) -> Parsed<'a, Sequence> {
        self.skip_lines();
        let start = if is_strict {
            self.element(0)?
        } else {
            let alternatives = self.alternation(0)?;
            self.rules.choice(alternatives)
        };
        if !self.skip_lines() {
            return self.fault(match is_strict {
                true => {
                    "expected one element and then rules that are not indented; \
                     under `strict`, parentheses make one element of several, and `.det` removes indentation"
                }
                false => {
                    "expected what is to be matched, and then rules that are not indented; `.det` removes indentation"
                }
            });
        }
        while !self.rest.is_empty() {
            self.rule()?;
        }
        let undefined = self.names.values().filter(|name| !name.is_defined);
        match undefined.max_by_key(|name| name.mention.len()) {
            Some(name) => Err((name.mention, format!("the rule `{}` is not defined", name.spelling))),
            None => Ok(start),
        }
    }

    fn rule(&mut self) -> Parsed<'a, ()> {
        let Some(&mut Name { rule, spelling, is_defined, .. }) = self.name() else {
            return self.fault("expected the name of a rule");
        };
        self.skip_space();
        if !self.eat("=/") {
            if !self.eat("=") {
                return self.fault("expected `=` or `=/`");
            } else if is_defined {
                return self.fault(format!("the rule `{spelling}` is defined twice"));
            }
            let name = self.names.entry(spelling.to_ascii_lowercase());
            name.and_modify(|name| name.is_defined = true);
        }
        let alternatives = self.alternation(0)?;
        self.rules.extend(rule, alternatives);
        if !self.skip_lines() {
            return self.fault("expected the end of the rule; the next one must not be indented");
        }
        Ok(())
    }

    fn name(&mut self) -> Option<&mut Name<'a>> {
        if !self.rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return None;
        }
        let spelling = self.take_while(|c| c.is_ascii_alphanumeric() || c == '-');
        Some(self.names.entry(spelling.to_ascii_lowercase()).or_insert_with(|| Name {
            rule: self.rules.add(Vec::new()),
            spelling,
            mention: self.rest,
            is_defined: false,
        }))
    }

    fn alternation(&mut self, depth: usize) -> Parsed<'a, Vec<Sequence>> {
        let mut alternatives = Vec::new();
        loop {
            self.skip_space();
            let mut sequence = self.repetition(depth)?;
            while self.skip_space() && !self.rest.starts_with(['/', ')', ']', '=']) {
                sequence.extend(self.repetition(depth)?);
            }
            alternatives.push(sequence);
            if !self.eat("/") {
                return Ok(alternatives);
            }
        }
    }

    fn repetition(&mut self, depth: usize) -> Parsed<'a, Sequence> {
        let (min, max) = match (self.number(10)?, self.eat("*")) {
            (None, false) => return self.element(depth),
            (Some(count), false) => (count, Some(count)),
            (min, true) => (min.unwrap_or(0), self.number(10)?),
        };
        if max.is_some_and(|max| max < min) {
            return self.fault("the minimum of a repetition exceeds its maximum");
        }
        let element = self.element(depth)?;
        self.rules.repeat(element, min, max).or_else(|what| self.fault(what))
    }

    fn element(&mut self, depth: usize) -> Parsed<'a, Sequence> {
        if let Some(name) = self.name() {
            Ok(vec![Symbol::Call(name.rule)])
        } else if self.eat("(") {
            let alternatives = self.group(depth, ")")?;
            Ok(self.rules.choice(alternatives))
        } else if self.eat("[") {
            let mut alternatives = self.group(depth, "]")?;
            alternatives.push(Sequence::new());
            Ok(self.rules.choice(alternatives))
        } else if self.eat("\"") || self.eat("%i\"") {
            self.string(true)
        } else if self.eat("%s\"") {
            self.string(false)
        } else if self.eat("%b") {
            self.values(2)
        } else if self.eat("%d") {
            self.values(10)
        } else if self.eat("%x") {
            self.values(16)
        } else if self.eat("<") {
            self.fault("prose in `<...>` cannot be matched")
        } else {
            self.fault("expected a rule name, a group, a string or a `%` value")
        }
    }

    fn group(&mut self, depth: usize, closer: &str) -> Parsed<'a, Vec<Sequence>> {
        if depth == MAX_NESTING {
            return self.fault(format!("the nesting exceeds the limit of {MAX_NESTING}"));
        }
        let alternatives = self.alternation(depth + 1)?;
        if !self.eat(closer) {
            return self.fault(format!("expected `{closer}`"));
        }
        Ok(alternatives)
    }

    fn string(&mut self, ignores_case: bool) -> Parsed<'a, Sequence> {
        let text = self.take_while(|c| matches!(c, ' '..='~') && c != '"');
        if !self.eat("\"") {
            return self.fault("expected `\"`; a string holds only printable ASCII");
        }
        let symbol = |byte: u8| match ignores_case && byte.is_ascii_alphabetic() {
            true => Symbol::Letter(byte.to_ascii_lowercase().into()),
            false => Symbol::Range(byte.into(), byte.into()),
        };
        Ok(text.bytes().map(symbol).collect())
    }

    /// Reads a range, or values joined by dots.
    fn values(&mut self, radix: u32) -> Parsed<'a, Sequence> {
        let first = self.value(radix)?;
        if self.eat("-") {
            return match self.value(radix)? {
                last if last < first => self.fault("the range ends before it starts"),
                last => Ok(vec![Symbol::Range(first, last)]),
            };
        }
        let mut sequence = vec![Symbol::Range(first, first)];
        while self.eat(".") {
            let value = self.value(radix)?;
            sequence.push(Symbol::Range(value, value));
        }
        Ok(sequence)
    }

    fn value(&mut self, radix: u32) -> Parsed<'a, u32> {
        self.number(radix)?.map_or_else(|| self.fault(format!("expected a digit in base {radix}")), Ok)
    }

    fn number(&mut self, radix: u32) -> Parsed<'a, Option<u32>> {
        let digits = self.take_while(|c| c.is_digit(radix));
        match u32::from_str_radix(digits, radix) {
            Ok(number) => Ok(Some(number)),
            Err(_) if digits.is_empty() => Ok(None),
            Err(_) => self.fault(format!("a number exceeds the limit of {}", u32::MAX)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    pub(super) fn check(controller: &str, valid: &[&str], invalid: &[&str]) {
        let grammar = compile(controller, false).unwrap();
        let accepts = |text: &str| {
            cddl_runtime::rt::abnf::matches(
                &grammar,
                &mut text.chars().map(u32::from),
                &cddl_runtime::rt::Budget::new(usize::MAX),
            )
        };
        for text in valid {
            assert!(accepts(text), "{controller} refuses {text:?}");
        }
        for text in invalid {
            assert!(!accepts(text), "{controller} accepts {text:?}");
        }
    }

    #[test]
    fn reads_terminals() {
        check(r#"("a[" %i"b" %S"Cd" "")"#, &["a[bCd", "A[BCd"], &["a{bCd", "a[bcd"]);
        check("(%b1000001 %d66.67 %Xe9-EB)", &["ABCé", "ABCë"], &["aBCé", "ABCì"]);
    }

    #[test]
    fn reads_rules_over_several_lines() {
        let rules = "Top ; start\r\n\r\ntop = \"a\" ; one\r\n; aside\n\t/ ( \"b\"\n )\nTOP =/ [ x-1 ] \"c\"\nx-1=\"x\"";
        check(rules, &["a", "b", "c", "xc"], &["", "x", "ab"]);
    }

    #[test]
    fn only_strict_wants_one_element_first() {
        for controller in ["a / 2b\na = %x31\nb = %x32", "%x31\n  / %x32 %x32 ; end", "1*1%x31/\"22\""] {
            check(controller, &["1", "22"], &["2", "122", ""]);
            assert!(compile(controller, true).is_err());
        }
        assert!(compile("a / b", true).unwrap_err().contains("parentheses"));
    }

    #[test]
    fn alternatives_are_unordered_and_repetition_gives_back() {
        check(r#"(("a" / "ab") "c")"#, &["ac", "abc"], &["ab"]);
        check("(*d d)\nd = %x30-39", &["1", "123"], &[""]);
    }

    #[test]
    fn rules_may_recurse_in_any_way() {
        check("a\na = b \"x\" / \"y\"\nb = [\"-\"] a", &["y", "yxx", "-yx"], &["-y", "x", "--yx"]);
        check("a\na = a a / a / \"x\" / \"\"", &["", "xxxxx"], &["y"]);
        check("a\na = a", &[], &["", "a"]);
    }

    #[test]
    fn long_input_takes_linear_time() {
        let text = "1".repeat(30_000);
        for rule in ["*d", "*(*d *d)", "d [a]", "[a] d", "1*1000000d"] {
            check(&format!("a\na = {rule}\nd = %x30-39"), &[&text], &[]);
        }
    }

    #[test]
    fn errors_say_what_and_where() {
        for (controller, what, line) in [
            ("", "expected a rule name", 1),
            ("a = \"x\"", "what is to be matched", 1),
            ("a\n  a = \"x\"", "`.det`", 2),
            ("a\na = \"x\"\n b = \"y\"", "indented", 3),
            ("a\na = DIGIT\nb = ALPHA", "`DIGIT` is not defined", 2),
            ("a\na =/ \"x\"", "`a` is not defined", 1),
            ("a\na = \"x\"\nA = \"y\"", "twice", 3),
            ("a\na = <text>", "prose", 2),
            ("a\na = (\"x\"\n)", "expected `)`", 2),
            ("\"é\"", "ASCII", 1),
            ("%x39-30", "before it starts", 1),
            ("%b2", "base 2", 1),
            ("(3*2\"x\")", "minimum", 1),
            ("%x100000000", "limit", 1),
            (&"(".repeat(10_000), "limit of 64", 1),
        ] {
            let error = compile(controller, false).unwrap_err();
            let place = format!("(line {line} ");
            assert!(error.contains(what) && error.contains(&place), "{controller}: {error}");
        }
    }
}
