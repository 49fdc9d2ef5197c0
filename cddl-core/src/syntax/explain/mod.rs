//! Puts the parser's mistakes in words.
//!
//! The parser's label says what was expected, and that makes the plain message. Before falling back on it, the
//! modules here look for the habits that authors bring from other languages and tools, and say what CDDL has instead.

mod keys;
mod occurrences;
mod rules;
mod scene;
mod types;

use super::ast::{ExprKind, Rule};
use super::mistake::{Expected, Mistake};
use super::token::{Lexeme, Token};
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use scene::{Explanation, Scene};
pub(crate) use types::prefixed_string;

/// Each gives `None` if the mistake is not of its kind. The first that knows it explains it.
const HABITS: [fn(&Scene<'_>) -> Option<Explanation>; 16] = [
    rules::other_sign_for_assignment,
    types::power,
    occurrences::two_stars,
    occurrences::after_key,
    occurrences::after_entry,
    keys::second_key_before_arrow,
    keys::key_for_type,
    keys::type_before_colon,
    keys::equals_sign,
    types::ellipsis,
    types::open_range,
    types::second_operator,
    types::wrong_slashes,
    types::crowded_brackets,
    types::suffix,
    rules::after_the_end,
];

/// The errors for the mistakes in one rule. Names that a mistake explains are taken out of the rule, so that they are
/// not called undefined as well.
pub(super) fn explain(
    tokens: &[Lexeme],
    mut mistakes: Vec<Mistake>,
    rule: Option<&mut Rule>,
    sources: &Sources,
) -> Vec<Diagnostic> {
    // Looking for habits costs a pass over the rule, and a report shows no more than this.
    const MOST_STUDIED: usize = 100;
    mistakes.sort_by_key(|mistake| mistake.at);
    mistakes.dedup_by_key(|mistake| mistake.at);

    let mut errors = Vec::new();
    let mut misread = Vec::new();
    for Mistake { at, expected } in mistakes {
        let expected = expected.unwrap_or(Expected::Entry);
        let body = rule.as_ref().map(|rule| &rule.body);
        let scene = Scene { tokens, at: at.min(tokens.len()), expected, body, sources };
        let is_explained =
            scene.lexeme(0).is_some_and(|found| misread.iter().any(|span: &Span| span.contains(found.span)));
        if is_explained || follows_from_another(&scene) {
            continue;
        }
        let habit = HABITS.iter().filter(|_| errors.len() < MOST_STUDIED).find_map(|habit| habit(&scene));
        let explanation = habit.unwrap_or_else(|| scene.plain_error().into());
        errors.push(explanation.error);
        misread.extend(explanation.misread);
    }
    if let Some(rule) = rule {
        rule.body.walk_mut(&mut |expr| {
            if matches!(expr.kind, ExprKind::Name(..)) && misread.iter().any(|span| span.contains(expr.span)) {
                expr.kind = ExprKind::Invalid(Vec::new());
            }
        });
    }
    errors
}

/// Whether the mistake is beside a token that was reported already, or that was added to close a bracket.
fn follows_from_another(scene: &Scene<'_>) -> bool {
    let is_reported = |lexeme: &Lexeme| lexeme.token == Token::Invalid || lexeme.span.range().is_empty();
    scene.lexeme(0).is_some_and(is_reported) || scene.lexeme(-1).is_some_and(is_reported)
}
