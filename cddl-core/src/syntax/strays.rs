//! Text that is no token: says what it probably is, and how to read on after it.

use super::literal::{self, Problem};
use super::token::{Token, name};

pub(super) struct Stray {
    pub problem: Box<Problem>,
    pub reading: Reading,
    /// Never 0.
    pub length: usize,
}

/// What the parser gets in the place of stray text.
pub(super) enum Reading {
    Token(Token),
    Space,
    /// One invalid token for the whole word that it stands in.
    PartOfWord,
}

impl Stray {
    fn new(problem: Problem, reading: Reading, length: usize) -> Self {
        Self { problem: Box::new(problem), reading, length }
    }

    pub fn invalid(problem: Problem, length: usize) -> Self {
        Self::new(problem, Reading::Token(Token::Invalid), length)
    }

    /// The first `length` bytes are another spelling of a sign of CDDL.
    fn misspelt(length: usize, message: String, sign: &'static str) -> Self {
        let problem = Problem::new(0..length, message).help(format!("use `{sign}`")).meant(sign);
        Self::new(problem, Reading::Token(Token::Punct(sign)), length)
    }

    fn help(self, help: &str) -> Self {
        Self::new(self.problem.help(help), self.reading, self.length)
    }
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// Finds the mistakes that start like a sign. No valid schema has those two signs in a row.
pub(super) fn among_signs(text: &str) -> Option<Stray> {
    const LONGEST_COMMENT: usize = 4096;
    match text.as_bytes() {
        [b'=', b' ', b'>', ..] => Some(Stray::misspelt(3, "`=>` has no space in it".into(), "=>")),
        [b'/', b'*', rest @ ..] => {
            let inside = rest.windows(2).take(LONGEST_COMMENT).position(|pair| pair == b"*/")?;
            let length = inside + 4;
            let comment = &text[2..2 + inside];
            let problem = Problem::new(0..length, "`/* … */` is not a comment in CDDL")
                .help("a comment starts with `;`, and goes to the end of its line");
            let after = text[length..].trim_start_matches([' ', '\t']);
            let problem = match after.is_empty() || after.starts_with('\n') {
                true => problem.meant(format!(";{}", comment.trim_end().replace('\n', "\n;"))),
                false => problem,
            };
            Some(Stray::new(problem, Reading::Space, length))
        }
        _ => None,
    }
}

/// Finds `#6.TBD1(x)`, as drafts write a tag that has no number yet. `text` starts with the `#`.
pub(super) fn word_for_number(text: &str, major: u8) -> Option<Stray> {
    // By the grammar `#6.ne(x)` is a control on any tag. These are the operators that can apply to one.
    const OPERATORS_ON_TAGS: [&str; 6] = ["and", "within", "eq", "ne", "default", "feature"];
    let rest = text[2..].strip_prefix('.')?;
    let word = name(rest).unwrap_or(&rest[..rest.len() - rest.trim_start_matches('?').len()]);
    let is_placeholder = match major {
        6 => !word.is_empty() && !OPERATORS_ON_TAGS.contains(&word),
        7 => word.contains(|c: char| c.is_ascii_uppercase() || c == '?'),
        _ => false,
    };
    if !is_placeholder {
        return None;
    }
    let length = 3 + word.len();
    let what = if major == 6 { "a tag" } else { "a simple value" };
    let problem = Problem::new(3..length, format!("`{word}` stands where the number of {what} belongs"));
    let problem = match name(word) {
        Some(_) => problem.meant(format!("<{word}>")).help(format!(
            "write the number, or a name in angle brackets: `#{major}.<{word}>`, with a rule `{word} = …` for the number"
        )),
        None => problem.help("write a number, even if only one for trying the schema out"),
    };
    Some(Stray::new(problem, Reading::Token(Token::Hash(Some(major), None)), length))
}

/// Names a character that starts no token.
pub(super) fn character(text: &str) -> Stray {
    let c = text.chars().next().unwrap_or_default();
    let length = c.len_utf8();
    let code = format!("U+{:04X}", u32::from(c));
    let problem = |message: &str| Problem::new(0..length, message);
    let in_word = |problem: Problem| {
        let rest = text[length..].trim_start_matches(|c: char| c.is_alphanumeric() || "-_.$@".contains(c));
        Stray::new(problem, Reading::PartOfWord, text.len() - rest.len())
    };
    match c {
        '“' | '”' | '„' | '‘' | '’' => {
            quoted(text, c, format!("typographic quote `{c}`, as word processors write it"))
        }
        '`' => quoted(text, c, "a backtick is not a quote in CDDL".into()),
        '–' | '—' | '−' | '‑' => {
            in_word(problem(&format!("typographic dash `{c}`")).help("use `-`").meant("-"))
        }
        '˜' | '∼' => Stray::misspelt(length, format!("typographic tilde `{c}`"), "~"),
        '⇒' | '→' => Stray::misspelt(length, format!("typographic arrow `{c}`"), "=>"),
        '…' => Stray::invalid(problem("typographic ellipsis `…`").help("use `..` or `...`"), length),
        '|' => {
            let bars = if text.starts_with("||") { "||" } else { "|" };
            Stray::misspelt(bars.len(), format!("unexpected `{bars}`"), "/")
                .help("a choice of types is written with `/`")
        }
        '-' if text.starts_with("->") => {
            Stray::misspelt(2, "unexpected `->`".into(), "=>").help("a key is followed by `=>`")
        }
        '-' if text.strip_prefix("--").is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit())) => {
            let problem = Problem::new(0..2, "`--` does not start a comment in CDDL");
            let problem = problem.help("a comment starts with `;`").meant(";");
            Stray::new(problem, Reading::Space, line_length(text))
        }
        '\\' if text[1..].trim_start_matches([' ', '\t']).chars().next().is_none_or(|next| next == '\n') => {
            Stray::new(literal::folded_line(0), Reading::Space, length)
        }
        '\r' => {
            let problem = problem("a carriage return alone does not end a line");
            Stray::invalid(problem.help("save the file with LF or CRLF line ends"), line_length(text))
        }
        _ if c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}') => {
            let problem = problem(&format!("{code} is a kind of space that CDDL does not allow"));
            Stray::new(problem.help("use a plain space").meant(" "), Reading::Space, length)
        }
        _ if c.is_control() => in_word(problem(&format!("unexpected control character {code}"))),
        _ if c.is_alphabetic() => in_word(
            problem(&format!("`{c}` cannot be part of a name"))
                .help("names are ASCII; put a key like this in double quotes"),
        ),
        _ => in_word(problem(&format!("unexpected `{c}`"))),
    }
}

/// A string in the wrong quotes. What is between them would only give more errors.
fn quoted(text: &str, opening: char, message: String) -> Stray {
    let (plain, closings): (char, &[char]) = match opening {
        '‘' | '’' => ('\'', &['‘', '’', '\'', '\n']),
        '`' => ('"', &['`', '\n']),
        _ => ('"', &['“', '”', '"', '\n']),
    };
    let inside = &text[opening.len_utf8()..];
    let content = &inside[..inside.find(closings).unwrap_or(inside.len())];
    let closing = inside[content.len()..].chars().next().filter(|&c| c != '\n');
    let length = opening.len_utf8() + content.len() + closing.map_or(0, char::len_utf8);
    let problem = match closing {
        Some(_) => Problem::new(0..length, message).meant(format!("{plain}{content}{plain}")),
        None => Problem::new(0..opening.len_utf8(), message),
    };
    Stray::invalid(problem.help(format!("use `{plain}`")), length)
}
