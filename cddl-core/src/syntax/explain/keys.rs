//! Habits with keys.

use super::site::{Explanation, Site};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{Assign, Entry, Expr, ExprKind, Key};
use crate::syntax::mistake::Expected;
use crate::syntax::token::{Token, name};

/// Whether a key is a bare word before a colon. `1:` and `word =>` are not.
fn is_label(site: &Site<'_>, key: &Key) -> bool {
    let text = site.sources.text(key.expr.span);
    matches!(key.expr.kind, ExprKind::Value(_)) && name(text) == Some(text)
}

fn are_values(all: &[Expr]) -> bool {
    all.iter().all(|each| matches!(each.kind, ExprKind::Value(_)))
}

/// An entry with both a name and a key, as zcbor allows. `head` is the two with their signs.
fn label_and_key(site: &Site<'_>, head: Span, label: Span, key: Span, value: Option<Span>) -> Explanation {
    let arrow = if site.mark(0) == "^" { "^ =>" } else { "=>" };
    let named_key = format!("&({}: {}) {arrow}", site.sources.text(label), site.sources.text(key));
    let (label_shown, key_shown) = (site.snippet(label), site.snippet(key));
    let value = value.map_or("…".into(), |value| site.snippet(value));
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

fn choice_as_key(site: &Site<'_>) -> Diagnostic {
    site.error("this cannot be a key as it stands").help("put a choice of keys in parentheses: `(a / b) => c`")
}

/// `alg: 1 => int`, `a / b => int`, and `1 => int / 2 => tstr`.
pub(super) fn second_key_before_arrow(site: &Site<'_>) -> Option<Explanation> {
    let arrow = isize::from(site.mark(0) == "^");
    if !site.is_after_entry() || site.mark(arrow) != "=>" {
        return None;
    }
    let Entry { key, value, .. } = site.entry_at(-1)?;
    let Some(key) = key else {
        return matches!(value.kind, ExprKind::Choice(_))
            .then(|| choice_as_key(site).parenthesising(value.span).into());
    };
    let head = key.expr.span.to(site.span(arrow));
    let between = site.sources.text(key.expr.span.after().to(value.span.before()));
    Some(match &value.kind {
        _ if between.contains('\n') => {
            let message = format!("the key `{}` has no type", site.snippet(key.expr.span));
            Diagnostic::error(message).at(key.expr.span, "").at(value.span, "this is the next key").into()
        }
        ExprKind::Choice(alternatives)
            if alternatives.last()?.span.end == value.span.end
                && !(is_label(site, key) && are_values(alternatives)) =>
        {
            let last = alternatives.last()?.span;
            entries_joined_by_slash(site.tokens[..site.at].iter().rfind(|each| each.span.end <= last.start)?.span)
        }
        _ if is_label(site, key) => label_and_key(site, head, key.expr.span, value.span, site.rest_of_entry(arrow + 1)),
        _ => {
            let (first, second) = (site.snippet(key.expr.span), site.snippet(value.span));
            let error = Diagnostic::error(format!("this entry has two keys, `{first}` and `{second}`")).at(head, "");
            let error = error.help("an entry has one key, which can be given a name: `&(name: 1) => int`");
            Explanation { error, misread: Some(value.span) }
        }
    })
}

/// A key with its colon where a type belongs: `1 => alg: int`, `a: int / b: tstr`, `1..5: int` and `#6.1(a: int)`.
pub(super) fn key_for_type(site: &Site<'_>) -> Option<Explanation> {
    let wants_type = matches!(site.expected, Expected::Type | Expected::NameToUnwrap | Expected::GroupToEnumerate);
    if !wants_type || !site.lexeme(0)?.is_before_colon || !site.token(0)?.starts_type() {
        return None;
    }
    let (entry, found) = (site.entry_at(-1)?, site.span(0));
    let is_word = matches!(site.token(0), Some(Token::Name(_)));
    match (site.token(-1)?, &entry.key) {
        (Token::Punct("/"), Some(_)) => Some(entries_joined_by_slash(site.span(-1))),
        _ if !site.continues_line(0) => None,
        (Token::Punct("/"), None) => {
            Some(Explanation { error: choice_as_key(site), misread: Some(entry.span.to(found)) })
        }
        (Token::Punct(":" | "=>"), Some(key)) if is_label(site, key) != is_word => {
            let (label, number) = if is_word { (found, key.expr.span) } else { (key.expr.span, found) };
            Some(label_and_key(site, key.expr.span.to(site.span(1)), label, number, site.rest_of_entry(2)))
        }
        (Token::Punct("(" | "<"), _) => {
            let error = site.plain_error().help("only the entries of a map, an array or a group have keys");
            let label = found.to(site.lexeme(2).map_or(site.span(1), |next| next.span.before()));
            Some(error.fix("Remove the key", [(label, "")]).into())
        }
        (token, None) if token.is_operator() || matches!(token, Token::Punct("~" | "&")) => {
            Some(colon_after_type(site, 1).into())
        }
        _ => None,
    }
}

/// `&(a: 1): t` and `[int]: t`.
pub(super) fn type_before_colon(site: &Site<'_>) -> Option<Explanation> {
    (site.is_after_entry() && site.mark(0) == ":").then(|| {
        let entry = site.entry_at(-1);
        match entry.and_then(|entry| Some((entry.key.as_ref()?, entry.value.span))) {
            Some((key, second)) if is_label(site, key) => {
                label_and_key(site, key.expr.span.to(site.span(0)), key.expr.span, second, site.rest_of_entry(1))
            }
            _ => colon_after_type(site, 0).into(),
        }
    })
}

fn colon_after_type(site: &Site<'_>, colon: isize) -> Diagnostic {
    let key = site.entry_at(colon - 1).map_or(site.span(colon - 1), |entry| entry.span.to(site.span(colon - 1)));
    let value = site.rest_of_entry(colon + 1).map_or("…".into(), |value| site.snippet(value));
    Diagnostic::error("only a name or a value can stand before `:`")
        .at(site.span(colon), "")
        .help(format!("use `=>` after any other key: `{} => {value}`", site.snippet(key)))
        .replacing(site.span(colon - 1).after().to(site.span(colon)), " =>")
}

/// `{ a = int }`.
pub(super) fn equals_sign(site: &Site<'_>) -> Option<Explanation> {
    if site.expected != Expected::Entry || site.token(0)? != &Token::Assign(Assign::Define) || !site.is_after_entry() {
        return None;
    }
    let sign = if matches!(site.token(-1)?, Token::Name(_) | Token::Value(_)) { ":" } else { " =>" };
    let error = site
        .error("`=` defines a rule, and cannot stand inside brackets")
        .help("a key is followed by `:` or `=>`")
        .replacing(site.span(-1).after().to(site.span(0)), sign);
    Some(Explanation { error, misread: Some(site.span(-1)) })
}
