//! Habits in the head of a rule, and after its end.

use super::site::{Explanation, Site};
use crate::syntax::mistake::Expected;
use crate::syntax::token::Token;

/// `a: int`, `a ::= int`, `a { … }` and `a <t> = …`.
pub(super) fn other_sign_for_assignment(site: &Site<'_>) -> Option<Explanation> {
    if site.expected != Expected::Assign {
        return None;
    }
    let is_sign = |&offset: &isize| matches!(site.token(offset), Some(Token::Punct(":" | "=>") | Token::Assign(_)));
    let (error, gap) = (site.plain_error(), site.span(-1).after());
    let error = match ((0..).take_while(is_sign).last(), site.mark(0)) {
        (Some(last), _) => error.replacing(gap.to(site.span(last)), " ="),
        (None, "{" | "[" | "(") => error.fix("Add `=`", [(gap, " =")]),
        (None, "<") => error
            .help("`<` follows the name of a generic rule with no space between")
            .fix("Remove the space", [(gap.to(site.span(0).before()), "")]),
        (None, _) if matches!(site.token(1), Some(Token::Name(_))) => error.help("a comment starts with `;`"),
        (None, _) => error,
    };
    Some(error.into())
}

/// A comma or another entry after a rule that is whole.
pub(super) fn after_the_end(site: &Site<'_>) -> Option<Explanation> {
    if site.expected != Expected::EndOfRule {
        return None;
    }
    let entries = site.body?.span;
    let error = match site.token(0)? {
        Token::Punct(",") => {
            let error = site.error("unexpected `,` after a rule");
            let error = error.help("rules need no separator; entries of a group go in parentheses");
            if site.token(1).is_none() { error.replacing(site.span(0), "") } else { error.parenthesising(entries) }
        }
        token if token.starts_type() || token.is_occurrence() => {
            site.plain_error().help("a rule starts with `name =`; entries of a group go in parentheses")
        }
        _ => return None,
    };
    Some(error.into())
}
