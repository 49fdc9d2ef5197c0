//! Makes the brackets of a rule pair up, so that the parser can count on them when it skips a mistake.

use std::borrow::Cow;

use super::token::{Lexeme, Token};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::Sources;

pub(crate) fn closer(token: &Token) -> Option<&'static str> {
    match token {
        Token::Punct("(") => Some(")"),
        Token::Punct("[") => Some("]"),
        Token::Punct("{") => Some("}"),
        Token::Punct("<") | Token::HashAngle(_) => Some(">"),
        _ => None,
    }
}

pub(crate) fn is_closer(token: &Token) -> bool {
    matches!(token, Token::Punct(")" | "]" | "}" | ">"))
}

/// The tokens with brackets that pair up. They are borrowed if nothing was wrong. A bracket that had to be added has
/// an empty span. Brackets that nest too deeply for the parser leave only the name of the rule.
pub(super) fn balance<'t>(tokens: &'t [Lexeme], sources: &Sources, errors: &mut Vec<Diagnostic>) -> Cow<'t, [Lexeme]> {
    if is_balanced(tokens) {
        return Cow::Borrowed(tokens);
    }
    let count = |marks: [&'static str; 3]| {
        tokens.iter().filter(|each| marks.iter().any(|&mark| each.token == Token::Punct(mark))).count() as isize
    };
    let missing = count(["(", "[", "{"]) - count([")", "]", "}"]);
    let mut repair = Repair { sources, repaired: Vec::new(), open: Vec::new(), missing, errors: Vec::new() };
    for lexeme in tokens {
        repair.add(lexeme);
        if repair.open.len() > limits::BRACKETS {
            let message = format!("brackets nest deeper than the limit of {}", limits::BRACKETS);
            errors.push(Diagnostic::error(message).at(lexeme.span, ""));
            return Cow::Owned(vec![head(&tokens[0]), invalid(lexeme)]);
        }
    }
    while !repair.open.is_empty() {
        repair.close_innermost("the rule ends here");
    }
    // A string that is never closed may have swallowed the brackets, and that was reported.
    let hides_bracket = |each: &Lexeme| {
        each.token == Token::Invalid && sources.text(each.span).contains(['(', ')', '[', ']', '{', '}', '<', '>'])
    };
    if !tokens.iter().any(hides_bracket) {
        errors.extend(repair.errors);
    }
    Cow::Owned(repair.repaired)
}

fn head(first: &Lexeme) -> Lexeme {
    if matches!(first.token, Token::Name(_)) { first.clone() } else { invalid(first) }
}

fn invalid(lexeme: &Lexeme) -> Lexeme {
    Lexeme { token: Token::Invalid, ..lexeme.clone() }
}

fn is_balanced(tokens: &[Lexeme]) -> bool {
    let mut open = Vec::new();
    for Lexeme { token, .. } in tokens {
        open.extend(closer(token));
        if open.len() > limits::BRACKETS || (is_closer(token) && open.pop().map(Token::Punct).as_ref() != Some(token)) {
            return false;
        }
    }
    open.is_empty()
}

struct Repair<'s> {
    sources: &'s Sources,
    repaired: Vec<Lexeme>,
    /// The index of each open bracket, and the one that would close it.
    open: Vec<(usize, &'static str)>,
    /// How many more brackets the rule opens than it closes, after the repairs so far. Angle brackets do not count,
    /// since they also turn up as signs of comparison.
    missing: isize,
    errors: Vec<Diagnostic>,
}

impl Repair<'_> {
    fn add(&mut self, lexeme: &Lexeme) {
        match lexeme.token {
            Token::Punct(">") if self.open.last().is_none_or(|&(_, wanted)| wanted != ">") => {
                let error = Diagnostic::error("this `>` closes nothing").at(lexeme.span, "");
                self.errors.push(error.help("a lower bound is written as `int .gt 0` or `int .ge 1`"));
                self.repaired.push(invalid(lexeme));
            }
            Token::Punct(">") => {
                self.open.pop();
                self.repaired.push(lexeme.clone());
            }
            Token::Punct(found @ (")" | "]" | "}")) => self.add_closer(lexeme, found),
            _ => {
                self.open.extend(closer(&lexeme.token).map(|wanted| (self.repaired.len(), wanted)));
                self.repaired.push(lexeme.clone());
            }
        }
    }

    fn add_closer(&mut self, lexeme: &Lexeme, found: &'static str) {
        while self.lacks_its_closer(lexeme, found) {
            self.close_innermost("it has to be closed by here");
        }
        match self.open.last().copied() {
            Some((_, wanted)) if wanted == found => {
                self.open.pop();
                self.repaired.push(lexeme.clone());
            }
            Some((opener, wanted)) if self.missing >= 0 => {
                let error = Diagnostic::error(format!("expected `{wanted}`, found `{found}`")).at(lexeme.span, "");
                self.errors.push(error.at(self.repaired[opener].span, "to close this").replacing(lexeme.span, wanted));
                self.open.pop();
                self.repaired.push(Lexeme { token: Token::Punct(wanted), ..lexeme.clone() });
            }
            _ => {
                let error = Diagnostic::error(format!("this `{found}` closes nothing")).at(lexeme.span, "");
                self.errors.push(error.replacing(lexeme.span, ""));
                self.missing += 1;
                self.repaired.push(invalid(lexeme));
            }
        }
    }

    /// Whether the innermost open bracket was never closed, and `lexeme` is meant for one further out.
    fn lacks_its_closer(&self, lexeme: &Lexeme, found: &str) -> bool {
        let Some((&(opener, wanted), outer)) = self.open.split_last() else { return false };
        let lines_up = |index: usize| self.repaired[index].indent == lexeme.indent;
        let mut candidates = outer.iter().filter(|&&(_, wanted)| wanted == found).map(|&(index, _)| index);
        match wanted {
            ">" => true,
            _ if self.missing <= 0 => false,
            _ if wanted != found => candidates.next().is_some(),
            _ => lexeme.starts_line && !lines_up(opener) && candidates.any(lines_up),
        }
    }

    fn close_innermost(&mut self, label: &str) {
        let (Some((index, wanted)), Some(last)) = (self.open.pop(), self.repaired.last().cloned()) else { return };
        let opener = &self.repaired[index];
        if opener.token == Token::Punct("<") && !opener.glued {
            let error = Diagnostic::error("unexpected `<`").at(opener.span, "");
            self.errors.push(error.help("an upper bound is written as `uint .lt 10` or `uint .le 9`"));
            return self.repaired[index].token = Token::Invalid;
        }
        let message = format!("this `{}` is never closed", self.sources.text(opener.span));
        let mut error = Diagnostic::error(message).at(opener.span, "");
        let written = self.repaired[index + 1..].iter().rfind(|each| !each.span.range().is_empty());
        if let Some(written) = written {
            error = error.at(written.span, label);
        }
        let span = last.span.after();
        self.errors.push(error.help(format!("add `{wanted}`")).fix(format!("Add `{wanted}`"), [(span, wanted)]));
        self.missing -= isize::from(wanted != ">");
        self.repaired.push(Lexeme { token: Token::Punct(wanted), span, starts_line: false, ..last });
    }
}
