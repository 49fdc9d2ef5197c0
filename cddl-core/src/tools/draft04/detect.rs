//! Tells an old schema from today's CDDL with a mistake in it.

use super::literal;
use super::parser::Parser;

/// Whether a text that is not today's CDDL looks like draft 04, though it may have mistakes there too.
pub(super) fn resembles(text: &str) -> bool {
    // Today a `;` starts a comment, so only one with nothing after it is a sign of the old dialect.
    let ends_a_field = |code: String| code.trim_end_matches([' ', '\t', '}']).ends_with(';');
    let mut parser = Parser::new(text, 0);
    let is_whole = parser.schema().is_ok();
    let lines = || text.lines().map(code);
    parser.has_read_a_field && (is_whole || (lines().any(ends_a_field) && !lines().any(|code| code.contains('='))))
}

/// The line without its strings and its `#` comment.
fn code(mut line: &str) -> String {
    let mut code = String::new();
    loop {
        let (before, rest) = line.split_at(line.find(['"', '#']).unwrap_or(line.len()));
        code += before;
        match rest.starts_with('"').then(|| literal::string_length(rest)).flatten() {
            Some(length) => line = &rest[length..],
            None => return code,
        }
    }
}
