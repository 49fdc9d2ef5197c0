//! From text to a tree with spans, by the grammar of RFC 9682 Appendix A.

pub(crate) mod ast;
pub(crate) mod comments;
mod explain;
#[cfg(feature = "format")]
pub mod format;
pub(crate) mod lexer;
pub(crate) mod literal;
mod parser;
pub(crate) mod remarks;

use crate::diagnostic::Diagnostic;
use crate::source::Sources;
use lexer::{Lexeme, Token};

/// Parses one file, and notes where its comments are. A rule with a mistake costs only that rule.
pub(crate) fn parse(sources: &mut Sources, file: usize, errors: &mut Vec<Diagnostic>) -> Vec<ast::Rule> {
    let lexed = lexer::lex(&sources.files[file].text, file);
    sources.files[file].comments = lexed.comments;
    errors.extend(lexed.errors);

    let parser = parser::rule_parser();
    let mut rules = Vec::new();
    for tokens in split_rules(&lexed.lexemes) {
        let parsed = match tokens.iter().any(|lexeme| lexeme.token == Token::Invalid) {
            true => None,
            false => explain::check_brackets(tokens, sources)
                .and_then(|()| parser(tokens).map_err(|index| explain::unexpected(tokens, index, sources)))
                .map_err(|error| errors.push(error))
                .ok(),
        };
        rules.extend(parsed.or_else(|| placeholder(tokens)));
    }
    rules
}

/// Rules have no terminator, but an assignment sign stands only in the head of one.
fn split_rules(tokens: &[Lexeme]) -> impl Iterator<Item = &[Lexeme]> {
    let signs = (0..tokens.len()).filter(|&index| matches!(tokens[index].token, Token::Assign(_)));
    let mut bounds = vec![0];
    bounds.extend(signs.filter_map(|sign| head_start(tokens, sign)));
    bounds.push(tokens.len());
    bounds.dedup();
    (1..bounds.len()).map(move |index| &tokens[bounds[index - 1]..bounds[index]])
}

fn head_start(tokens: &[Lexeme], sign: usize) -> Option<usize> {
    let mut name = sign.checked_sub(1)?;
    if tokens[name].token == Token::Punct(">") {
        let is_parameter = |lexeme: &Lexeme| matches!(lexeme.token, Token::Name(_) | Token::Punct(","));
        let open = tokens[..name].iter().rposition(|lexeme| !is_parameter(lexeme))?;
        name = open.checked_sub(1).filter(|_| tokens[open].token == Token::Punct("<"))?;
    }
    matches!(tokens[name].token, Token::Name(_)).then_some(name)
}

/// Keeps the name of a rule that did not parse, so that its uses are not reported as well.
fn placeholder(tokens: &[Lexeme]) -> Option<ast::Rule> {
    let Lexeme { token: Token::Name(text), span, .. } = tokens.first()? else {
        return None;
    };
    let name = ast::Name { text: text.clone(), span: *span };
    Some(ast::Rule { name, params: Vec::new(), assign: ast::Assign::Define, body: None, span: *span })
}
