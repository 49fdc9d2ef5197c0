//! Finds where each rule starts. Rules have no terminator, but an assignment sign stands only in the head of one.

use super::ast::Assign;
use super::token::{Lexeme, Token};

/// The tokens of each rule.
pub(super) fn rules(tokens: &[Lexeme]) -> Vec<&[Lexeme]> {
    let signs = (0..tokens.len()).filter(|&index| matches!(tokens[index].token, Token::Assign(_)));
    let pieces = split_at(tokens, signs.filter_map(|sign| head_start(tokens, sign)));
    let open_brackets: Vec<isize> = pieces.iter().map(|piece| piece.iter().map(depth_change).sum()).collect();

    let mut rules = Vec::new();
    let mut rest = tokens;
    let mut first = 0;
    while first < pieces.len() {
        let count = pieces_of_rule(&pieces[first..], &open_brackets[first..]);
        let (rule, after) = rest.split_at(pieces[first..first + count].iter().map(|piece| piece.len()).sum());
        rules.push(rule);
        rest = after;
        first += count;
    }
    rules
}

/// Splits the tokens of a rule that has mistakes at each name that is laid out as a head, but has no `=` after it.
pub(super) fn at_lost_heads(tokens: &[Lexeme]) -> Vec<&[Lexeme]> {
    let mut heads = Vec::new();
    let mut depth = 0;
    for (index, pair) in tokens.windows(2).enumerate() {
        let previous = &pair[0];
        let next = &pair[1];
        depth += depth_change(previous);
        let may_end_rule = previous.token.ends_type() || matches!(previous.token, Token::Punct(",") | Token::Invalid);
        if depth == 0 && may_end_rule && matches!(next.token, Token::Name(_)) && is_laid_out_as_head(next, &tokens[0]) {
            heads.push(index + 1);
        }
    }
    split_at(tokens, heads.into_iter())
}

fn split_at(tokens: &[Lexeme], starts: impl Iterator<Item = usize>) -> Vec<&[Lexeme]> {
    let mut bounds: Vec<_> = [0].into_iter().chain(starts).chain([tokens.len()]).collect();
    bounds.dedup();
    bounds.windows(2).map(|pair| &tokens[pair[0]..pair[1]]).collect()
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

/// How many of the pieces belong to the first rule. In `a = { b = int }` the second `=` is a mistake for `:`, and
/// not the start of a rule. That shows in a bracket which is open before it and closes after it.
fn pieces_of_rule(pieces: &[&[Lexeme]], open_brackets: &[isize]) -> usize {
    const MOST_JOINED: usize = 256;
    let mut count = 1;
    let mut depth = open_brackets[0];
    while depth > 0 {
        match pieces.get(count) {
            Some([name, Lexeme { token: Token::Assign(Assign::Define), .. }, ..])
                if count < MOST_JOINED && !is_laid_out_as_head(name, &pieces[0][0]) =>
            {
                depth += open_brackets[count];
                count += 1;
            }
            _ => return 1,
        }
    }
    count
}

fn is_laid_out_as_head(name: &Lexeme, earlier_head: &Lexeme) -> bool {
    name.starts_line && name.indent <= earlier_head.indent
}

fn depth_change(lexeme: &Lexeme) -> isize {
    match lexeme.token {
        Token::Punct("(" | "[" | "{") => 1,
        Token::Punct(")" | "]" | "}") => -1,
        _ => 0,
    }
}
