//! White space and comments, which the two dialects end differently.

use super::error::Mistake;

/// The two grammars of diagnostic notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// RFC 8610 Appendix G. Commas are required, and strings that stand side by side are one.
    Rfc8610,
    /// draft-ietf-cbor-edn-literals. Commas are optional, and only `+` joins strings.
    Draft,
}

/// Passes over blank space.
pub(super) struct Blanks {
    pub dialect: Dialect,
    /// The first comment that starts with `//` or `/*`. In RFC 8610 it ends at the next slash, as any other does.
    pub first_doubtful: Option<usize>,
}

impl Blanks {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, first_doubtful: None }
    }

    /// Where the blank space at `at` ends.
    pub fn all(&mut self, text: &str, mut at: usize) -> Result<usize, Mistake> {
        while let Some(end) = self.one(text, at, false)? {
            at = end;
        }
        Ok(at)
    }

    /// Reads one comment or one character of white space, if that is what is at `at`.
    pub fn one(&mut self, text: &str, at: usize, in_quotes: bool) -> Result<Option<usize>, Mistake> {
        let rest = &text[at..];
        let up_to = |opener: &str, closer: &str| match rest[opener.len()..].find(closer) {
            Some(length) => Ok(opener.len() + length + closer.len()),
            None => Err(Mistake::new(at, "this comment is never closed")),
        };
        let length = match (rest.as_bytes(), self.dialect) {
            ([b'/', b'*', ..], Dialect::Draft) => up_to("/*", "*/")?,
            ([b'/', b'/', ..], Dialect::Draft) | ([b'#', ..], _) => {
                let ends = |pair: &[u8]| pair[1] == b'\n' || (in_quotes && pair[1] == b'\'' && pair[0] != b'\\');
                1 + rest.as_bytes().windows(2).take_while(|pair| !ends(pair)).count()
            }
            ([b'/', after @ ..], _) => {
                if matches!(after, [b'/' | b'*', ..]) {
                    self.first_doubtful.get_or_insert(at);
                }
                up_to("/", "/")?
            }
            _ => return Ok(rest.chars().next().filter(|c| c.is_whitespace()).map(|c| at + c.len_utf8())),
        };
        Ok(Some(at + length))
    }
}
