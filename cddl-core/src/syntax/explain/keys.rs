//! Habits with keys.

use super::scene::{Explanation, Scene};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{Assign, Entry, Expr, ExprKind, MemberKey};
use crate::syntax::mistake::Expected;
use crate::syntax::token::{Token, name};

/// Whether a key is a bare word before a colon. `1:` and `word =>` are not.
fn is_label(scene: &Scene<'_>, key: &MemberKey) -> bool {
    let text = scene.sources.text(key.expr.span);
    matches!(key.expr.kind, ExprKind::Value(_)) && name(text) == Some(text)
}

fn are_values(all: &[Expr]) -> bool {
    all.iter().all(|each| matches!(each.kind, ExprKind::Value(_)))
}

/// An entry with both a name and a key, as zcbor allows. `head` is the two with their signs.
fn label_and_key(scene: &Scene<'_>, head: Span, label: Span, key: Span, value: Option<Span>) -> Explanation {
    let arrow = if scene.mark(0) == "^" { "^ =>" } else { "=>" };
    let named_key = format!("&({}: {}) {arrow}", scene.sources.text(label), scene.sources.text(key));
    let label_shown = scene.snippet(label);
    let key_shown = scene.snippet(key);
    let value = value.map_or("…".into(), |value| scene.snippet(value));
    let error = Diagnostic::error(format!("this entry has two keys, `{label_shown}` and `{key_shown}`"))
        .at(head, "")
        .help(format!("to give the key a name, write `&({label_shown}: {key_shown}) {arrow} {value}`"))
        .replacing(head, &named_key);
    Explanation { error, misread: Some(label) }
}

/// Two entries with `/` between them.
fn entries_joined_by_slash(slash: Span) -> Explanation {
    let error = Diagnostic::error("`/` is between types, and here it is between entries").at(slash, "");
    error.help("a choice of entries or groups is written with `//`").replacing(slash, "//").into()
}

fn choice_as_key(scene: &Scene<'_>) -> Diagnostic {
    scene.error("this cannot be a key as it stands").help("put a choice of keys in parentheses: `(a / b) => c`")
}

/// `alg: 1 => int`, `a / b => int`, and `1 => int / 2 => tstr`.
pub(super) fn second_key_before_arrow(scene: &Scene<'_>) -> Option<Explanation> {
    let arrow = isize::from(scene.mark(0) == "^");
    if !scene.is_after_entry() || scene.mark(arrow) != "=>" {
        return None;
    }
    let Entry { key, value, .. } = scene.entry_at(-1)?;
    let Some(key) = key else {
        return matches!(value.kind, ExprKind::Choice(_))
            .then(|| choice_as_key(scene).parenthesising(value.span).into());
    };
    let head = key.expr.span.to(scene.span(arrow));
    let between = scene.sources.text(key.expr.span.after().to(value.span.before()));
    Some(match &value.kind {
        _ if between.contains('\n') => {
            let message = format!("the key `{}` has no type", scene.snippet(key.expr.span));
            Diagnostic::error(message).at(key.expr.span, "").at(value.span, "this is the next key").into()
        }
        ExprKind::Choice(alternatives)
            if alternatives.last()?.span.end == value.span.end
                && !(is_label(scene, key) && are_values(alternatives)) =>
        {
            let last = alternatives.last()?.span;
            entries_joined_by_slash(scene.tokens[..scene.at].iter().rfind(|each| each.span.end <= last.start)?.span)
        }
        _ if is_label(scene, key) => {
            label_and_key(scene, head, key.expr.span, value.span, scene.rest_of_entry(arrow + 1))
        }
        _ => {
            let first = scene.snippet(key.expr.span);
            let second = scene.snippet(value.span);
            let error = Diagnostic::error(format!("this entry has two keys, `{first}` and `{second}`")).at(head, "");
            let error = error.help("an entry has one key, which can be given a name: `&(name: 1) => int`");
            Explanation { error, misread: Some(value.span) }
        }
    })
}

/// A key with its colon where a type belongs: `1 => alg: int`, `a: int / b: tstr`, `1..5: int` and `#6.1(a: int)`.
pub(super) fn key_for_type(scene: &Scene<'_>) -> Option<Explanation> {
    let wants_type = matches!(scene.expected, Expected::Type | Expected::NameToUnwrap | Expected::GroupToEnumerate);
    if !wants_type || !scene.lexeme(0)?.is_before_colon || !scene.token(0)?.starts_type() {
        return None;
    }
    let entry = scene.entry_at(-1)?;
    let found = scene.span(0);
    let is_word = matches!(scene.token(0), Some(Token::Name(_)));
    match (scene.token(-1)?, &entry.key) {
        (Token::Punct("/"), Some(_)) => Some(entries_joined_by_slash(scene.span(-1))),
        _ if !scene.continues_line(0) => None,
        (Token::Punct("/"), None) => {
            Some(Explanation { error: choice_as_key(scene), misread: Some(entry.span.to(found)) })
        }
        (Token::Punct(":" | "=>"), Some(key)) if is_label(scene, key) != is_word => {
            let (label, number) = if is_word { (found, key.expr.span) } else { (key.expr.span, found) };
            Some(label_and_key(scene, key.expr.span.to(scene.span(1)), label, number, scene.rest_of_entry(2)))
        }
        (Token::Punct("(" | "<"), _) => {
            let error = scene.plain_error().help("only the entries of a map, an array or a group have keys");
            let label = found.to(scene.lexeme(2).map_or(scene.span(1), |next| next.span.before()));
            Some(error.fix("Remove the key", [(label, "")]).into())
        }
        (token, None) if token.is_operator() || matches!(token, Token::Punct("~" | "&")) => {
            Some(colon_after_type(scene, 1).into())
        }
        _ => None,
    }
}

/// `&(a: 1): t` and `[int]: t`.
pub(super) fn type_before_colon(scene: &Scene<'_>) -> Option<Explanation> {
    (scene.is_after_entry() && scene.mark(0) == ":").then(|| {
        let entry = scene.entry_at(-1);
        match entry.and_then(|entry| Some((entry.key.as_ref()?, entry.value.span))) {
            Some((key, second)) if is_label(scene, key) => {
                label_and_key(scene, key.expr.span.to(scene.span(0)), key.expr.span, second, scene.rest_of_entry(1))
            }
            _ => colon_after_type(scene, 0).into(),
        }
    })
}

fn colon_after_type(scene: &Scene<'_>, colon: isize) -> Diagnostic {
    let key = scene.entry_at(colon - 1).map_or(scene.span(colon - 1), |entry| entry.span.to(scene.span(colon - 1)));
    let value = scene.rest_of_entry(colon + 1).map_or("…".into(), |value| scene.snippet(value));
    Diagnostic::error("only a name or a value can stand before `:`")
        .at(scene.span(colon), "")
        .help(format!("use `=>` after any other key: `{} => {value}`", scene.snippet(key)))
        .replacing(scene.span(colon - 1).after().to(scene.span(colon)), " =>")
}

/// `{ a = int }`.
pub(super) fn equals_sign(scene: &Scene<'_>) -> Option<Explanation> {
    if scene.expected != Expected::Entry || scene.token(0)? != &Token::Assign(Assign::Define) || !scene.is_after_entry()
    {
        return None;
    }
    let sign = if matches!(scene.token(-1)?, Token::Name(_) | Token::Value(_)) { ":" } else { " =>" };
    let error = scene
        .error("`=` defines a rule, and cannot stand inside brackets")
        .help("a key is followed by `:` or `=>`")
        .replacing(scene.span(-1).after().to(scene.span(0)), sign);
    Some(Explanation { error, misread: Some(scene.span(-1)) })
}
