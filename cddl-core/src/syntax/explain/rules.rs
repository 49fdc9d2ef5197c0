//! Habits in the head of a rule, and after its end.

use super::scene::{Explanation, Scene};
use crate::syntax::mistake::Expected;
use crate::syntax::token::Token;

/// `a: int`, `a ::= int`, `a { … }` and `a <t> = …`.
pub(super) fn other_sign_for_assignment(scene: &Scene<'_>) -> Option<Explanation> {
    if scene.expected != Expected::Assign {
        return None;
    }
    let is_sign = |&offset: &isize| matches!(scene.token(offset), Some(Token::Punct(":" | "=>") | Token::Assign(_)));
    let error = scene.plain_error();
    let gap = scene.span(-1).after();
    let error = match ((0..).take_while(is_sign).last(), scene.mark(0)) {
        (Some(last), _) => error.replacing(gap.to(scene.span(last)), " ="),
        (None, "{" | "[" | "(") => error.fix("Add `=`", [(gap, " =")]),
        (None, "<") => error
            .help("`<` follows the name of a generic rule with no space between")
            .fix("Remove the space", [(gap.to(scene.span(0).before()), "")]),
        (None, _) if matches!(scene.token(1), Some(Token::Name(_))) => error.help("a comment starts with `;`"),
        (None, _) => error,
    };
    Some(error.into())
}

/// A comma or another entry after a rule that is whole.
pub(super) fn after_the_end(scene: &Scene<'_>) -> Option<Explanation> {
    if scene.expected != Expected::EndOfRule {
        return None;
    }
    let entries = scene.body?.span;
    let error = match scene.token(0)? {
        Token::Punct(",") => {
            let error = scene.error("unexpected `,` after a rule");
            let error = error.help("rules need no separator; entries of a group go in parentheses");
            if scene.token(1).is_none() { error.replacing(scene.span(0), "") } else { error.parenthesising(entries) }
        }
        token if token.starts_type() || token.is_occurrence() => {
            scene.plain_error().help("a rule starts with `name =`; entries of a group go in parentheses")
        }
        _ => return None,
    };
    Some(error.into())
}
