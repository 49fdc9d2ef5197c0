//! Habits in writing a type.

use cddl_runtime::Value;

use super::scene::{Explanation, Scene};
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::mistake::Expected;
use crate::syntax::token::{Token, name};

/// `0..2**32-1` and `uint .lt 2^16`.
pub(super) fn power(scene: &Scene<'_>) -> Option<Explanation> {
    let int = |offset| if let Some(Token::Value(Value::Int(n))) = scene.token(offset) { Some(*n) } else { None };
    // The parser may have taken the first sign for an occurrence or a cut.
    let (base, exponent) =
        [-1, -2].into_iter().find_map(|base| match (scene.mark(base + 1), scene.mark(base + 2)) {
            ("*", "*") => Some((base, base + 3)),
            ("^", _) => Some((base, base + 2)),
            _ => None,
        })?;
    let mut value = int(base)?.checked_pow(u32::try_from(int(exponent)?).ok()?);
    let mut last = exponent;
    if let Some(subtrahend @ ..0) = int(exponent + 1).filter(|_| scene.is_glued(exponent + 1)) {
        value = value.and_then(|value| value.checked_add(subtrahend));
        last = exponent + 1;
    }
    // Before a type, `2**5` is an occurrence.
    if scene.mark(base + 1) == "*" && scene.has_type_at(last + 1) && !scene.token(base - 1)?.is_operator() {
        return None;
    }
    let whole = scene.span(base).to(scene.span(last));
    let error = Diagnostic::error("CDDL has no powers").at(whole, "");
    let error = match value {
        Some(value) => error.help(format!("write the number: `{value}`")).replacing(whole, &value.to_string()),
        None => error,
    };
    Some(Explanation { error, misread: Some(whole) })
}

/// `{ a: int, ... }`, where the dots stand for what is left out.
pub(super) fn ellipsis(scene: &Scene<'_>) -> Option<Explanation> {
    let starts_entry_or_type = matches!(scene.expected, Expected::Entry | Expected::Type);
    let follows_type = scene.token(-1)?.ends_type() && scene.continues_line(0);
    let dots = match (scene.mark(-1), scene.mark(0)) {
        (_, "...") if starts_entry_or_type && !follows_type => 0,
        // With no comma before them, the dots were read as those of a range.
        ("...", _) if scene.expected == Expected::Type && !scene.continues_line(-1) => -1,
        _ => return None,
    };
    let error = Diagnostic::error("`...` makes a range, and does not stand for what is left out")
        .at(scene.span(dots), "")
        .help("any type is `any`, any further elements are `* any`, and any further members are `* any => any`");
    let misread = if dots == 0 { scene.rest_of_entry(0) } else { Some(scene.span(-2)) };
    Some(Explanation { error, misread })
}

/// `1..` and `..9`.
pub(super) fn open_range(scene: &Scene<'_>) -> Option<Explanation> {
    let (dots, help) = match (scene.expected, scene.mark(-1), scene.mark(0)) {
        (Expected::Type, ".." | "...", _) => (-1, format!("for no upper bound, write `int .ge {}`", scene.shown(-2))),
        (Expected::Type | Expected::Entry, _, "..") if scene.has_type_at(1) && !scene.token(-1)?.ends_type() => {
            (0, format!("for no lower bound, write `int .le {}`", scene.shown(1)))
        }
        _ => return None,
    };
    Some(Diagnostic::error("a range needs both of its bounds").at(scene.span(dots), "").help(help).into())
}

/// `tstr .size 1..8` and `0..9 .default 0`.
pub(super) fn second_operator(scene: &Scene<'_>) -> Option<Explanation> {
    if !scene.token(0)?.is_operator() {
        return None;
    }
    let is_operation = |expr: &Expr| matches!(expr.kind, ExprKind::Control { .. } | ExprKind::Range { .. });
    let first = scene.expr_ending_at(-1, is_operation)?;
    let rest = scene.rest_of_entry(0)?;
    let inner = match (&first.kind, scene.token(0)?, scene.token(1)) {
        (ExprKind::Control { controller, .. }, Token::Punct(_), Some(Token::Name(_) | Token::Value(_))) => {
            controller.span.to(scene.span(1))
        }
        _ => first.span,
    };
    let before = scene.snippet(first.span.before().to(inner.before()));
    let after = scene.snippet(Span { end: rest.end.max(inner.end), ..inner.after() });
    let meant = format!("{before} ({}) {after}", scene.snippet(inner));
    let error =
        scene.error("a type takes only one range or control").help(format!("use parentheses: `{}`", meant.trim()));
    Some(error.parenthesising(inner).into())
}

/// `a = b // c`, and `{ a: int, / b: int }`.
pub(super) fn wrong_slashes(scene: &Scene<'_>) -> Option<Explanation> {
    let error = match (scene.expected, scene.mark(0)) {
        (Expected::EndOfRule | Expected::EndOfAngles | Expected::EndOfTag(_), "//") => {
            let error = scene
                .error("`//` separates the alternatives of a group, and this is not one")
                .help("use `/` for a choice of types, or put a choice of groups in parentheses: `(a // b)`")
                .replacing(scene.span(0), "/");
            if scene.expected == Expected::EndOfRule { error.parenthesising(scene.body?.span) } else { error }
        }
        (Expected::Entry, "/") if scene.mark(-1) == "," => scene
            .plain_error()
            .help("a choice of entries or groups is written with `//`")
            .replacing(scene.span(0), "//"),
        _ => return None,
    };
    Some(error.into())
}

/// `list<a / b>`, `#6.1(a, b)` and `#6.1(* a)`.
pub(super) fn crowded_brackets(scene: &Scene<'_>) -> Option<Explanation> {
    const ONE_TYPE: &str = "a tag holds one type; several items go in an array or a map: `#6.1000([a, b])`";
    let error = match (scene.expected, scene.mark(-1), scene.mark(0)) {
        (Expected::EndOfAngles, _, "/") => {
            let first = scene.expr_ending_at(-1, |_| true)?.span;
            let choice = first.to(scene.rest_of_entry(0)?);
            let help = format!("a choice as an argument goes in parentheses: `({})`", scene.snippet(choice));
            scene.plain_error().help(help).parenthesising(choice)
        }
        (Expected::EndOfTag(")"), ..) | (Expected::Type, "(", "?" | "*" | "+") => scene.plain_error().help(ONE_TYPE),
        _ => return None,
    };
    Some(error.into())
}

/// What other notations put after a name or a number: `int[]`, `24(bstr)`, `list <int>`, `e'name'`, `tstr size 3`.
pub(super) fn suffix(scene: &Scene<'_>) -> Option<Explanation> {
    const COMMON_OPERATORS: [&str; 6] = ["size", "bits", "regexp", "cbor", "cborseq", "default"];
    if !scene.continues_line(0) || !scene.token(-1)?.ends_type() {
        return None;
    }
    let before = scene.span(-1);
    let shown = scene.shown(-1);
    let gap = before.after().to(scene.span(0).before());
    let error = match (scene.token(-1)?, scene.token(0)?) {
        (Token::Name(_), Token::Value(_)) => {
            return prefixed_string(scene.sources, before).map(|error| Explanation { error, misread: Some(before) });
        }
        (Token::Name(_), Token::Punct("<")) => {
            let error =
                scene.error("unexpected `<`").help("`<` follows the name of a generic rule with no space between");
            return Some(Explanation { error: error.fix("Remove the space", [(gap, "")]), misread: Some(before) });
        }
        (Token::Name(_), Token::Punct("[")) if scene.mark(1) == "]" => {
            let list = format!("[* {shown}]");
            scene
                .plain_error()
                .help(format!("a list is written as `{list}`"))
                .replacing(before.to(scene.span(1)), &list)
        }
        (Token::Name(_), Token::Punct("(" | "[")) if scene.is_glued(0) => {
            scene.plain_error().help("arguments go in angle brackets, as in `list<int>`, and a size is `bstr .size 32`")
        }
        (Token::Value(Value::Int(0..)), Token::Punct("(")) if scene.is_glued(0) => {
            let tag = format!("#6.{shown}");
            scene.plain_error().help(format!("a tag is written as `{tag}(…)`")).replacing(before, &tag)
        }
        (Token::Hash(Some(6), _), Token::Punct("(")) => scene
            .plain_error()
            .help("the content of a tag follows its number with no space between")
            .fix("Remove the space", [(gap, "")]),
        (_, Token::Name(word)) if COMMON_OPERATORS.contains(&word.as_str()) => scene
            .plain_error()
            .help(format!("a control operator starts with a dot: `.{word}`"))
            .replacing(scene.span(0), &format!(".{word}")),
        _ => return None,
    };
    Some(error.into())
}

/// The error for a name that a quote follows directly, as in `e'alg'`, if the name at `prefix` is one.
pub(crate) fn prefixed_string(sources: &Sources, prefix: Span) -> Option<Diagnostic> {
    let after = sources.text_after(prefix);
    let quote = after.chars().next().filter(|quote| matches!(quote, '\'' | '"'))?;
    let content = &after[1..1 + after[1..].find(quote)?];
    let word = sources.text(prefix);
    let whole = Span { end: prefix.end + content.len() + 2, ..prefix };
    let error = Diagnostic::error(format!("CDDL has no literal `{word}{quote}…{quote}`")).at(whole, "");
    Some(match word {
        "e" if name(content) == Some(content) => {
            let help = |cure: String| format!("diagnostic notation refers to a rule in this way; here, write {cure}");
            // Before a colon, the bare name would be a text.
            match sources.text_after(whole).starts_with(':') {
                true => error
                    .help(help(format!("`{content} =>`")))
                    .replacing(Span { end: whole.end + 1, ..whole }, &format!("{content} =>")),
                false => error.help(help(format!("`{content}` alone"))).replacing(whole, content),
            }
        }
        "h" | "b64" => error.help("a byte string is in single quotes").replacing(whole, &format!("{word}'{content}'")),
        _ => error.help("a text is written as `\"…\"`, and a byte string as `'…'`, `h'…'` or `b64'…'`"),
    })
}
