//! Says in CDDL's terms why a rule did not parse.

use super::lexer::{Lexeme, Token};
use super::parser::starts_type;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::{Sources, Span};

pub(super) fn closer(token: &Token) -> Option<&'static str> {
    match token {
        Token::Punct("(") => Some(")"),
        Token::Punct("[") => Some("]"),
        Token::Punct("{") => Some("}"),
        Token::Punct("<") | Token::HashAngle(_) => Some(">"),
        _ => None,
    }
}

pub(super) fn is_closer(token: &Token) -> bool {
    matches!(token, Token::Punct(")" | "]" | "}" | ">"))
}

/// Checks that brackets pair up, and nest no deeper than the parser can follow.
pub(super) fn check_brackets(tokens: &[Lexeme], sources: &Sources) -> Result<(), Diagnostic> {
    let mut open: Vec<(Span, &str)> = Vec::new();
    for Lexeme { token, span, .. } in tokens {
        if let Some(closer) = closer(token) {
            open.push((*span, closer));
            if open.len() > limits::BRACKETS {
                let message = format!("brackets nest deeper than the limit of {}", limits::BRACKETS);
                return Err(Diagnostic::error(message).at(*span, ""));
            }
        } else if is_closer(token) {
            let found = sources.text(*span);
            match open.pop() {
                Some((_, wanted)) if wanted == found => {}
                Some((opener, wanted)) => {
                    let error = Diagnostic::error(format!("expected `{wanted}`, found `{found}`"));
                    return Err(error.at(*span, "").at(opener, "to close this"));
                }
                None => return Err(Diagnostic::error(format!("this `{found}` closes nothing")).at(*span, "")),
            }
        }
    }
    match open.pop().zip(tokens.last()) {
        Some(((opener, wanted), last)) => {
            let error = Diagnostic::error(format!("this `{}` is never closed", sources.text(opener))).at(opener, "");
            let error = if last.span == opener { error } else { error.at(last.span, "the rule ends here") };
            Err(error.help(format!("add `{wanted}`; inside brackets, a key is followed by `:` or `=>`, never by `=`")))
        }
        None => Ok(()),
    }
}

/// Explains the token at `index`, or the end of the rule.
pub(super) fn unexpected(tokens: &[Lexeme], index: usize, sources: &Sources) -> Diagnostic {
    let index = index.min(tokens.len());
    let (before, found) = (&tokens[..index], tokens.get(index));
    let span = found.or(tokens.last()).map(|lexeme| lexeme.span).unwrap_or_default();
    let shown = found.map_or("the end of the rule".into(), |found| format!("`{}`", sources.snippet(found.span)));
    let error = |message: String| Diagnostic::error(message).at(span, "");
    let depth = before.iter().filter(|each| closer(&each.token).is_some()).count()
        - before.iter().filter(|each| is_closer(&each.token)).count();
    let previous = before.last().map(|lexeme| &lexeme.token);
    let ends_type = previous
        .is_some_and(|token| is_closer(token) || matches!(token, Token::Name(_) | Token::Value(_) | Token::Hash(..)));

    let head_is_done = before.iter().any(|lexeme| matches!(lexeme.token, Token::Assign(_)));
    match (previous, found.map(|lexeme| &lexeme.token)) {
        (_, Some(Token::Hash(None, _))) if depth == 0 => {
            error(format!("unexpected {shown}")).help("a comment starts with `;`")
        }
        (None, Some(Token::Punct("//" | "/"))) => {
            error(format!("expected the name of a rule, found {shown}")).help("a comment starts with `;`")
        }
        (None, _) => error(format!("expected the name of a rule, found {shown}")),
        (_, Some(Token::Punct("<"))) if ends_type => {
            error("unexpected `<`".into()).help("`<` follows the name of a generic rule with no space between")
        }
        _ if !head_is_done && depth > 0 => error(format!("expected the name of a parameter, found {shown}")),
        _ if !head_is_done => error(format!("expected `=` after the name of a rule, found {shown}")),
        (Some(Token::Punct("~")), _) => error(format!("expected the name of a rule after `~`, found {shown}")),
        (Some(Token::Punct("&")), _) => error(format!("expected a group or its name after `&`, found {shown}")),
        (Some(Token::Punct("^")), _) => error(format!("expected `=>` after `^`, found {shown}")),
        _ if !ends_type => {
            let after = before.last().map_or("", |lexeme| sources.text(lexeme.span));
            error(format!("expected a type after `{after}`, found {shown}"))
        }
        (_, Some(Token::Punct("//"))) => {
            error("`//` separates the alternatives of a group, and this is not one".into())
                .help("use `/` for a choice of types, or put a choice of groups in parentheses: `(a // b)`")
        }
        (_, Some(Token::Punct(":"))) => error("only a name or a value can stand before `:`".into())
            .help("use `=>` after any other key, and give an entry one key only"),
        (_, Some(Token::Punct("=>" | "^"))) => error("this cannot be a key as it stands".into())
            .help("put a choice of keys in parentheses: `(a / b) => c`"),
        (_, Some(Token::Control(_) | Token::Punct(".." | "..."))) => {
            error("a type takes only one range or control".into()).help("use parentheses: `(tstr .size 3) .ne \"abc\"`")
        }
        (_, Some(Token::Punct(","))) if depth == 0 => error("unexpected `,` after a rule".into())
            .help("rules need no separator; entries of a group go in parentheses"),
        (_, Some(token)) if depth == 0 && starts_type(token) => error(format!("expected the next rule, found {shown}"))
            .help("a rule starts with `name =`; entries of a group go in parentheses"),
        _ => error(format!("unexpected {shown}")),
    }
}
