//! Habits with `?`, `*` and `+`, which CDDL puts before the whole entry.

use cddl_runtime::Value;

use super::scene::{Explanation, Scene};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::Entry;
use crate::syntax::mistake::Expected;
use crate::syntax::token::Token;

fn is_count(scene: &Scene<'_>, offset: isize) -> bool {
    matches!(scene.token(offset), Some(Token::Value(Value::Int(0..))))
}

/// `[2**5 int]`, as zcbor once wrote an occurrence.
pub(super) fn two_stars(scene: &Scene<'_>) -> Option<Explanation> {
    if (scene.mark(-1), scene.mark(0)) != ("*", "*") || !scene.is_glued(0) {
        return None;
    }
    let first = if is_count(scene, -2) && scene.is_glued(-1) { -2 } else { -1 };
    let last = isize::from(is_count(scene, 1) && scene.is_glued(1));
    let whole = scene.span(first).to(scene.span(last));
    let meant = scene.snippet(whole).replace("**", "*");
    let error = Diagnostic::error("an occurrence has one `*`").at(whole, "");
    let help = format!("write `{meant}`, with the least count before the star and the greatest after it");
    Some(error.help(help).replacing(whole, &meant).into())
}

/// `names: + tstr`.
pub(super) fn after_key(scene: &Scene<'_>) -> Option<Explanation> {
    let is_after_key = scene.expected == Expected::Type && matches!(scene.mark(-1), ":" | "=>");
    if !is_after_key || !scene.continues_line(0) || !scene.token(0)?.is_occurrence() {
        return None;
    }
    let has_max = scene.mark(0) == "*" && is_count(scene, 1) && scene.is_glued(1) && scene.has_type_at(2);
    let last = isize::from(has_max);
    let entry = scene.entry_at(-1)?;
    let signs = scene.span(0).to(scene.span(last));
    let value = scene.rest_of_entry(last + 1)?;
    let key = scene.snippet(entry.key.as_ref()?.expr.span.to(scene.span(-1)));
    let occurrence = scene.snippet(signs);
    let shown = scene.snippet(value);

    let error = Diagnostic::error(format!("`{occurrence}` goes before the key, and not before the type")).at(signs, "");
    let moved = [(entry.span.before(), format!("{occurrence} ")), (signs.to(value.before()), String::new())];
    let move_it = |error: Diagnostic| match entry.occurs {
        None => error.fix(format!("Move `{occurrence}` before the key"), moved),
        Some(_) => error,
    };
    let error = match scene.mark(0) {
        "?" => move_it(error.help(format!("for an entry that may be absent, write `? {key} {shown}`")))
            .help(format!("for a value that may be null, write `{key} {shown} / null`")),
        _ => move_it(
            error
                .help(format!("for a value that is a list, write `{key} [{occurrence} {shown}]`"))
                .help(format!("to repeat the entry itself, write `{occurrence} {key} {shown}`"))
                .fix("Make the value a list", [(signs.before(), "["), (value.after(), "]")]),
        ),
    };
    Some(error.into())
}

/// `name?: tstr` as in TypeScript, and `[tstr+]` as in a regular expression.
pub(super) fn after_entry(scene: &Scene<'_>) -> Option<Explanation> {
    let sign = match scene.expected {
        Expected::Type if !scene.token(0).is_some_and(Token::is_operator) => -1,
        Expected::EndOfRule if !scene.has_type_at(1) => 0,
        _ => return None,
    };
    if !scene.token(sign)?.is_occurrence() || !scene.continues_line(sign) || !scene.token(sign - 1)?.ends_type() {
        return None;
    }
    // In `[1*]` the number is part of the occurrence.
    let entry: &Entry = scene.entry_at(sign - 1).filter(|entry| entry.span.end == scene.span(sign - 1).end)?;
    let mark = scene.mark(sign);
    let shown = scene.snippet(entry.span);
    let ends_key = sign == -1 && matches!(scene.mark(0), ":" | "=>");
    let error = Diagnostic::error(format!("`{mark}` goes before an entry, and not after it")).at(scene.span(sign), "");
    let removal = (scene.span(sign - 1).after().to(scene.span(sign)), String::new());
    let error = match (sign, mark, &entry.key) {
        (0, "?", None) => error.help(format!("for a value that may be null, write `{shown} / null`")),
        (_, "*" | "+", _) if !ends_key && (sign == 0 || entry.key.is_some()) => {
            let value = entry.value.span;
            error
                .help(format!("a list is written as `[{mark} {}]`", scene.snippet(value)))
                .fix("Make it a list", [(value.before(), format!("[{mark} ")), (removal.0, "]".into())])
        }
        _ => {
            let rest = if ends_key { format!("{} …", scene.mark(0).replace("=>", " =>")) } else { String::new() };
            error
                .help(format!("write `{mark} {shown}{rest}`"))
                .fix(format!("Move `{mark}` before the entry"), [(entry.span.before(), format!("{mark} ")), removal])
        }
    };
    Some(Explanation { error, misread: (sign == -1 && scene.mark(0) == ":").then(|| scene.span(-2)) })
}
