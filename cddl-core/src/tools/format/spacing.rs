//! Where a space goes between two tokens on one line.

use super::roles::Word;
use crate::syntax::brackets::{closer, is_closer};
use crate::syntax::token::Token;

/// The number of spaces before `words[index]`, which does not start its line.
pub(super) fn spaces_before(words: &[Word<'_>], index: usize) -> usize {
    let [earlier @ .., left, right] = &words[..=index] else { return 0 };
    // Above a column of separators, the first entry lines up with the others.
    left.separator_below.map_or_else(|| usize::from(is_spaced(earlier.last(), left, right)), str::len)
}

fn is_spaced(before_left: Option<&Word<'_>>, left: &Word<'_>, right: &Word<'_>) -> bool {
    // Dots may stand inside a name, so `lo..hi` would be one.
    let takes_dots = |word: &Word<'_>| matches!(word.token, Token::Name(_));
    match (left.token, right.token) {
        _ if closer(left.token).is_some() || is_closer(right.token) => false,
        // The space keeps `[#6.1 (x)]` and `[1 * x]` two entries each.
        _ if right.starts_entry => true,
        _ if left.in_occurrence => !right.in_occurrence,
        (_, Token::Punct("," | ":" | "<")) | (Token::Punct("~" | "&"), _) => false,
        (Token::Hash(..) | Token::Punct(">"), Token::Punct("(")) => false,
        (_, Token::Punct(".." | "...")) => takes_dots(left),
        (Token::Punct(".." | "..."), _) => before_left.is_some_and(takes_dots),
        _ => true,
    }
}
