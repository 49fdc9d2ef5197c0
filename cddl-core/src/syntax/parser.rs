//! The grammar of one rule, over tokens.
//!
//! As the RFC writes it, a parenthesis may start a type, a key or a group, and trying each in turn
//! is exponential. Here it is parsed once, as a group, and so is whatever may turn out to be a key.

use cddl_runtime::Value;
use chumsky::error::Cheap;
use chumsky::input::MapExtra;
use chumsky::prelude::*;

use super::ast::{Assign, Entry, Expr, ExprKind, Group, Key, Name, Rule};
use super::lexer::{Lexeme, Token};
use crate::source::Span;

type Tokens<'a> = &'a [Lexeme];
type Extra = extra::Err<Cheap>;
type Part<'a, T> = Boxed<'a, 'a, Tokens<'a>, T, Extra>;

/// Gives a function from the tokens of one rule to the rule, or to the index of the token at fault.
pub(super) fn rule_parser<'a>() -> impl Fn(Tokens<'a>) -> Result<Rule, usize> {
    let parser = rule();
    move |tokens| {
        parser.parse(tokens).into_result().map_err(|errors| errors.first().map_or(0, |error| error.span().start))
    }
}

fn token<'a, T: 'a>(pick: impl Fn(&'a Lexeme) -> Option<T> + Clone + 'a) -> Part<'a, T> {
    chumsky::primitive::select_ref(move |lexeme, _| pick(lexeme)).boxed()
}

fn punct<'a>(mark: &'static str) -> Part<'a, ()> {
    token(move |lexeme| (lexeme.token == Token::Punct(mark)).then_some(()))
}

fn glued<'a>(mark: &'static str) -> Part<'a, ()> {
    token(move |lexeme| (lexeme.glued && lexeme.token == Token::Punct(mark)).then_some(()))
}

fn name<'a>() -> Part<'a, Name> {
    token(|lexeme| match &lexeme.token {
        Token::Name(text) => Some(Name { text: text.clone(), span: lexeme.span }),
        _ => None,
    })
}

fn span<'a>(extra: &mut MapExtra<'a, '_, Tokens<'a>, Extra>) -> Span {
    let tokens = extra.slice();
    tokens.first().zip(tokens.last()).map(|(first, last)| first.span.to(last.span)).unwrap_or_default()
}

fn spanned<'a>(kind: impl Parser<'a, Tokens<'a>, ExprKind, Extra> + 'a) -> Part<'a, Expr> {
    kind.map_with(|kind, extra| Expr { kind, span: span(extra) }).boxed()
}

fn angle_list<'a, T: 'a>(item: Part<'a, T>) -> Part<'a, Vec<T>> {
    let list = item.separated_by(punct(",")).at_least(1).collect().delimited_by(glued("<"), punct(">"));
    list.or_not().map(Option::unwrap_or_default).boxed()
}

fn rule<'a>() -> Part<'a, Rule> {
    let assign = token(|lexeme| if let Token::Assign(assign) = lexeme.token { Some(assign) } else { None });
    let head = name().then(angle_list(name())).then(assign);
    head.then(entry())
        .map_with(|(((name, params), assign), body): ((_, Assign), _), extra| Rule {
            name,
            params,
            assign,
            body: Some(body),
            span: span(extra),
        })
        .boxed()
}

fn entry<'a>() -> Part<'a, Entry> {
    recursive(|entry| {
        let type1 = recursive(|type1| {
            let type2 = type2(type1.boxed(), entry.boxed());
            let operator = token(|lexeme| match &lexeme.token {
                Token::Punct(".." | "...") | Token::Control(_) => Some(lexeme),
                _ => None,
            });
            type2.clone().then(operator.then(type2).or_not()).map(|(left, right)| match right {
                Some((operator, right)) => operation(left, operator, right),
                None => left,
            })
        })
        .boxed();

        let word_key = token(|lexeme| {
            let value = match &lexeme.token {
                Token::Name(word) => Value::Text(word.clone()),
                Token::Value(value) => value.clone(),
                _ => return None,
            };
            Some(Key { expr: Expr { kind: ExprKind::Value(value), span: lexeme.span }, cut: true })
        });
        let with_colon = word_key.then_ignore(punct(":")).map(Some).then(full_type(type1.clone()));

        let arrow = punct("^").or_not().then_ignore(punct("=>")).then(full_type(type1.clone())).map(Ok);
        let rest = arrow.or(more_types(type1.clone()).map(Err));
        let other = type1.then(rest).map(|(first, rest)| match rest {
            Ok((cut, value)) => (Some(Key { expr: first, cut: cut.is_some() }), value),
            Err(more) => (None, choice_of(first, more)),
        });

        occurrence().or_not().then(with_colon.or(other)).map_with(|(occurs, (key, value)), extra| Entry {
            occurs,
            key,
            value,
            span: span(extra),
        })
    })
    .boxed()
}

fn more_types<'a>(type1: Part<'a, Expr>) -> Part<'a, Vec<Expr>> {
    punct("/").ignore_then(type1).repeated().collect().boxed()
}

fn full_type<'a>(type1: Part<'a, Expr>) -> Part<'a, Expr> {
    type1.clone().then(more_types(type1)).map(|(first, more)| choice_of(first, more)).boxed()
}

fn choice_of(first: Expr, mut more: Vec<Expr>) -> Expr {
    let Some(last) = more.last() else { return first };
    let span = first.span.to(last.span);
    more.insert(0, first);
    Expr { kind: ExprKind::Choice(more), span }
}

fn operation(left: Expr, operator: &Lexeme, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    let (left, right) = (Box::new(left), Box::new(right));
    let kind = match &operator.token {
        Token::Control(text) => {
            let operator = Name { text: text.clone(), span: operator.span };
            ExprKind::Control { target: left, operator, controller: right }
        }
        dots => ExprKind::Range { min: left, max: right, inclusive: *dots == Token::Punct("..") },
    };
    Expr { kind, span }
}

fn type2<'a>(type1: Part<'a, Expr>, entry: Part<'a, Entry>) -> Part<'a, Expr> {
    let entries = entry.then(punct(",").or_not()).repeated().collect::<Vec<_>>();
    let branches = entries.separated_by(punct("//")).at_least(1).collect::<Vec<_>>().boxed();
    let without_commas = |branches: Vec<Vec<(Entry, Option<()>)>>| -> Group {
        branches.into_iter().map(|entries| entries.into_iter().map(|(entry, _)| entry).collect()).collect()
    };
    let enclosed = |open, close| branches.clone().delimited_by(punct(open), punct(close)).boxed();

    let parens = enclosed("(", ")").map(move |mut branches| match branches.as_mut_slice() {
        [only] if matches!(only.as_slice(), [(entry, None)] if entry.is_bare()) => only.remove(0).0.value.kind,
        _ => ExprKind::Group(without_commas(branches)),
    });
    let parens = spanned(parens);
    let reference = spanned(name().then(angle_list(type1.clone())).map(|(name, args)| ExprKind::Name(name, args)));
    let value = token(|lexeme| if let Token::Value(value) = &lexeme.token { Some(value.clone()) } else { None });

    let others = choice((
        value.map(ExprKind::Value),
        enclosed("[", "]").map(without_commas).map(ExprKind::Array),
        enclosed("{", "}").map(without_commas).map(ExprKind::Map),
        punct("~").ignore_then(reference.clone()).map(|inner| ExprKind::Unwrap(Box::new(inner))),
        punct("&").ignore_then(parens.clone().or(reference.clone())).map(|inner| ExprKind::Enumerate(Box::new(inner))),
        representation(full_type(type1)),
    ));
    choice((reference, spanned(others), parens)).boxed()
}

/// The forms that start with `#`.
fn representation<'a>(full_type: Part<'a, Expr>) -> Part<'a, ExprKind> {
    let head = |tags: bool| {
        let literal = token(move |lexeme| match lexeme.token {
            Token::Hash(Some(major), number) if tags == (major == 6) => {
                Some((major, number.map(|n| Expr { kind: ExprKind::Value(n.into()), span: lexeme.span })))
            }
            _ => None,
        });
        let angle = token(move |lexeme| match lexeme.token {
            Token::HashAngle(major) if tags == (major == 6) => Some(major),
            _ => None,
        });
        literal.or(angle.then(full_type.clone().map(Some)).then_ignore(punct(">"))).boxed()
    };
    // Once the parenthesis is there it is the tag's: reading it again as a group could take for ever.
    let content = full_type.clone().delimited_by(glued("("), punct(")")).map(Some).or(glued("(").not().to(None));
    let major = |(major, argument): (u8, Option<Expr>)| ExprKind::Major { major, argument: argument.map(Box::new) };
    let tag = head(true).then(content).map(move |(head, content)| match content {
        Some(content) => ExprKind::Tag { number: head.1.map(Box::new), content: Box::new(content) },
        None => major(head),
    });
    let any = token(|lexeme| matches!(lexeme.token, Token::Hash(None, _)).then_some(ExprKind::Any));
    choice((tag, head(false).map(major), any)).boxed()
}

fn occurrence<'a>() -> Part<'a, (u64, u64)> {
    let count = |must_be_glued: bool| {
        token(move |lexeme| match lexeme.token {
            Token::Value(Value::Int(n)) if lexeme.glued || !must_be_glued => u64::try_from(n).ok(),
            _ => None,
        })
    };
    // In `[*3]` and `{*1 => x}` the number is the entry, not the bound.
    let max = count(true).then_ignore(token(|lexeme| starts_type(&lexeme.token).then_some(())).rewind());
    let min = count(false).then_ignore(glued("*")).or(punct("*").to(0));
    let star = min.then(max.or_not()).map(|(min, max)| (min, max.unwrap_or(u64::MAX)));
    choice((punct("?").to((0, 1)), punct("+").to((1, u64::MAX)), star)).boxed()
}

pub(super) fn starts_type(token: &Token) -> bool {
    matches!(
        token,
        Token::Name(_)
            | Token::Value(_)
            | Token::Hash(..)
            | Token::HashAngle(_)
            | Token::Punct("(" | "[" | "{" | "~" | "&")
    )
}
