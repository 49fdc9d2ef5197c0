//! From text to a tree with spans, by the grammar of RFC 9682 Appendix A.
//!
//! There is always a tree. Each step reports what it finds wrong and hands on something that the next can work with:
//! `lexer` gives tokens, `split` finds the rules among them, `brackets` makes those pair up in each rule, and `parser`
//! puts an invalid node in the place of each mistake, which `explain` then puts in words.

pub(crate) mod ast;
pub(crate) mod brackets;
pub(crate) mod comments;
mod documents;
mod explain;
mod foreign_comments;
pub(crate) mod lexer;
pub(crate) mod literal;
mod mistake;
mod parser;
mod pasted;
mod recovery;
pub(crate) mod remarks;
mod split;
mod strays;
pub(crate) mod token;

use std::borrow::Cow;
use std::collections::HashSet;

use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
pub(crate) use explain::prefixed_string;
use mistake::{Expected, Mistake};
use token::Lexeme;
pub(crate) use token::name;

/// Parses one file, and notes where its comments are.
pub(crate) fn parse(sources: &mut Sources, file: usize, errors: &mut Vec<Diagnostic>) -> Vec<ast::Rule> {
    let lexed = lexer::lex(&sources.files[file].text, file);
    sources.files[file].comments = lexed.comments;
    let mut found = lexed.errors;

    let mut bracket_errors = Vec::new();
    let pieces = split::rules(&lexed.lexemes).into_iter();
    let balanced: Vec<_> = pieces.map(|tokens| brackets::balance(tokens, sources, &mut bracket_errors)).collect();
    let wrong_brackets: HashSet<_> = bracket_errors.iter().filter_map(Diagnostic::span).collect();
    found.extend(bracket_errors);

    let parser = parser::rule_parser();
    let mut rules = Vec::new();
    for tokens in &balanced {
        let (rule, mistakes) = parser(tokens);
        let was_repaired = matches!(tokens, Cow::Owned(_));
        if mistakes.is_empty() && !was_repaired {
            rules.extend(rule);
            continue;
        }
        for tokens in split::at_lost_heads(tokens) {
            let (mut rule, mut mistakes) = parser(tokens);
            if was_repaired {
                mistakes.retain(|mistake| !comes_of_bracket(mistake, tokens, &wrong_brackets));
            }
            found.extend(explain::explain(tokens, mistakes, rule.as_mut(), sources));
            // A wrong bracket casts doubt on what kind of rule this is.
            let in_doubt = |rule: ast::Rule| ast::Rule { body: rule.body.into_invalid(), ..rule };
            rules.extend(if was_repaired { rule.map(in_doubt) } else { rule });
        }
    }
    foreign_comments::blame(&mut found, sources);
    errors.extend(found);
    rules
}

/// A bracket too many puts the token after it in the wrong place, and one too few leaves tokens outside the rule.
fn comes_of_bracket(mistake: &Mistake, tokens: &[Lexeme], wrong_brackets: &HashSet<Span>) -> bool {
    let mut at_and_before = tokens.iter().take(mistake.at + 1).skip(mistake.at.saturating_sub(1));
    mistake.expected == Some(Expected::EndOfRule) || at_and_before.any(|each| wrong_brackets.contains(&each.span))
}

/// One error to take the place of a file's syntax errors, if they have one cause: the file is no schema at all, or it
/// was copied out of a document together with the layout of that.
pub(crate) fn sole_cause(sources: &Sources, file: usize, errors: &[Diagnostic]) -> Option<Diagnostic> {
    let count_errors = |text: &str| {
        let mut scratch = Sources::default();
        let mut errors = Vec::new();
        let file = scratch.add("", text, 1);
        parse(&mut scratch, file, &mut errors);
        errors.len()
    };
    let source = &sources.files[file];
    documents::recognise(source, file)
        .or_else(|| pasted::residue(&source.text, file, |text| count_errors(text) < errors.len()))
}

/// Replaces the errors in text that was never meant as CDDL, such as undefined names, with errors that say so.
pub(crate) fn blame_foreign_text(diagnostics: &mut Vec<Diagnostic>, sources: &Sources) {
    pasted::blame_page_breaks(diagnostics, sources);
    foreign_comments::blame(diagnostics, sources);
}

/// Whether an offset in a text is inside a comment or a string, where names mean nothing.
#[cfg(feature = "_editor")]
pub(crate) fn is_in_comment_or_string(text: &str, offset: usize) -> bool {
    let lexed = lexer::lex(text, 0);
    let is_in_string = |lexeme: &Lexeme| match lexeme.token {
        token::Token::Value(_) => lexeme.span.start < offset && offset < lexeme.span.end,
        // The string is still being typed.
        token::Token::Invalid => {
            lexeme.span.start < offset && offset <= lexeme.span.end && text[lexeme.span.range()].contains(['"', '\''])
        }
        _ => false,
    };
    lexed.comments.iter().any(|comment| comment.start < offset && offset <= comment.end)
        || lexed.lexemes.iter().any(is_in_string)
}
