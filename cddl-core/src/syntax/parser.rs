//! The grammar of one rule, over tokens whose brackets pair up.
//!
//! As the RFC writes it, a parenthesis may start a type, a key or a group, and trying each in turn
//! is exponential. Here it is parsed once, as a group, and so is whatever may turn out to be a key.

use cddl_runtime::Value;
use chumsky::extra::SimpleState;
use chumsky::prelude::*;

use super::ast::{Assign, Entry, Expr, ExprKind, Group, MemberKey, Name, Rule};
use super::brackets::is_closer;
use super::mistake::{Expected, Mistake};
use super::recovery::{Part, Recovery, Tokens, glued, punct, span, spanned, token, token_if};
use super::token::{Lexeme, Token};
use crate::source::Span;

/// Gives a function from the tokens of one rule to its mistakes, and to the rule unless it has no name.
pub(super) fn rule_parser<'a>() -> impl Fn(Tokens<'a>) -> (Option<Rule>, Vec<Mistake>) {
    let parser = rule();
    move |tokens| {
        let (rule, mistakes) = parser.parse_with_state(tokens, &mut SimpleState(tokens)).into_output_errors();
        (rule.flatten(), mistakes)
    }
}

fn name<'a>(may_be_key: bool) -> Part<'a, Name> {
    token(move |lexeme| match &lexeme.token {
        Token::Name(text) if may_be_key || !lexeme.is_before_colon => {
            Some(Name { text: text.clone(), span: lexeme.span })
        }
        _ => None,
    })
}

fn rule<'a>() -> Part<'a, Option<Rule>> {
    let params = name(true).labelled(Expected::Parameter).separated_by(punct(",")).at_least(1).collect::<Vec<_>>();
    let params = params.delimited_by(glued("<"), punct(">").labelled(Expected::EndOfAngles)).or_not();

    // Without its `=`, a rule is read on only where it is plain that a body follows.
    let other_sign = token_if(|lexeme| matches!(lexeme.token, Token::Punct(":" | "=>") | Token::Assign(_)));
    let before_body = other_sign.repeated().at_least(1).or(punct("{").or(punct("[")).rewind());
    let assign = token(|lexeme| if let Token::Assign(assign) = lexeme.token { Some(Some(assign)) } else { None });
    let assign = assign.labelled(Expected::Assign).recover_with(via_parser(before_body.to(None)));

    let whole = name(true).labelled(Expected::RuleName).then(params).then(assign).then(body());
    let whole = whole.map_with(|(((name, params), assign), body): ((_, Option<Assign>), Entry), extra| Rule {
        name,
        params: params.unwrap_or_default(),
        assign: assign.unwrap_or(Assign::Define),
        body: if assign.is_some() { body } else { body.into_invalid() },
        span: span(extra),
        is_alias: false,
    });
    // The name is kept, so that its uses are not reported as well.
    let only_name = name(true).or_not().then_ignore(any_ref().repeated()).map_with(|name: Option<Name>, extra| {
        let span = span(extra);
        let body = Entry::bare(Expr { kind: ExprKind::Invalid(Vec::new()), span });
        name.map(|name| Rule { name, params: Vec::new(), assign: Assign::Define, body, span, is_alias: false })
    });
    whole.map(Some).recover_with(via_parser(only_name)).boxed()
}

/// All that follows the assignment sign.
fn body<'a>() -> Part<'a, Entry> {
    let type2 = recursive(|inner| {
        let recovery = Recovery::new(inner.clone().boxed());
        type2(type1(inner.boxed(), &recovery), &recovery)
    });
    let recovery = Recovery::new(type2.clone().boxed());
    let type1 = type1(type2.boxed(), &recovery);

    let skipped = spanned(recovery.rest_of_rule.clone().map(ExprKind::Invalid)).map(Some);
    let end = end().to(None).labelled(Expected::EndOfRule).recover_with(via_parser(skipped));
    let body = entry(type1, Expected::Type, &recovery).then(end).map(|(entry, skipped)| match skipped {
        None => entry,
        Some(skipped) => Entry::bare(invalid(entry.into_invalid().value, [skipped])),
    });
    body.boxed()
}

/// What follows the first type of an entry.
enum Continuation {
    Value {
        is_cut: bool,
        value: Expr,
    },
    Alternatives(Vec<Expr>),
    /// A `^` with no `=>`.
    Invalid(Expr),
}

/// An entry, which never fails. `expected` is the label for when not even its start is there.
fn entry<'a>(type1: Part<'a, Expr>, expected: Expected, recovery: &Recovery<'a>) -> Part<'a, Entry> {
    let word_key = token(|lexeme| {
        let kind = match &lexeme.token {
            _ if !lexeme.is_before_colon => return None,
            Token::Name(word) => ExprKind::Value(Value::Text(word.clone())),
            Token::Value(value) => ExprKind::Value(value.clone()),
            Token::Invalid => ExprKind::Invalid(Vec::new()),
            _ => return None,
        };
        Some(MemberKey { expr: Expr { kind, span: lexeme.span }, cut: true })
    });
    let full_type = full_type(type1.clone(), recovery);
    let with_colon = word_key.then_ignore(punct(":")).map(Some).then(full_type.clone());

    let value =
        |is_cut| punct("=>").ignore_then(full_type.clone()).map(move |value| Continuation::Value { is_cut, value });
    let no_arrow = spanned(recovery.rest_of_entry.clone().map(ExprKind::Invalid)).map(Continuation::Invalid);
    let after_cut = punct("^").ignore_then(value(true).labelled(Expected::Arrow).recover_with(via_parser(no_arrow)));
    let continuation =
        choice((value(false), after_cut, more_types(type1.clone(), recovery).map(Continuation::Alternatives)));
    let other = type1.then(continuation).map(|(first, continuation)| match continuation {
        Continuation::Value { is_cut, value } => (Some(MemberKey { expr: first, cut: is_cut }), value),
        Continuation::Alternatives(more) => (None, choice_of(first, more)),
        Continuation::Invalid(skipped) => (None, invalid(first, [skipped])),
    });

    let member = |expected| {
        let skipped = spanned(recovery.rest_of_entry.clone().map(ExprKind::Invalid)).map(|value| (None, value));
        with_colon.clone().or(other.clone()).labelled(expected).recover_with(via_parser(skipped))
    };
    let counted = occurrence().map(Some).then(member(Expected::Type));
    let entry = counted.or(member(expected).map(|member| (None, member)));
    entry.map_with(|(occurs, (key, value)), extra| Entry { occurs, key, value, span: span(extra) }).boxed()
}

fn more_types<'a>(type1: Part<'a, Expr>, recovery: &Recovery<'a>) -> Part<'a, Vec<Expr>> {
    punct("/").ignore_then(recovery.required(type1, Expected::Type)).repeated().collect().boxed()
}

/// A type that has to be there.
fn full_type<'a>(type1: Part<'a, Expr>, recovery: &Recovery<'a>) -> Part<'a, Expr> {
    let first = recovery.required(type1.clone(), Expected::Type);
    first.then(more_types(type1, recovery)).map(|(first, more)| choice_of(first, more)).boxed()
}

fn invalid(first: Expr, skipped: impl IntoIterator<Item = Expr>) -> Expr {
    let parts: Vec<_> = [first].into_iter().chain(skipped).collect();
    Expr { span: parts[0].span.to(parts[parts.len() - 1].span), kind: ExprKind::Invalid(parts) }
}

fn choice_of(first: Expr, mut more: Vec<Expr>) -> Expr {
    let Some(last) = more.last() else { return first };
    let span = first.span.to(last.span);
    more.insert(0, first);
    Expr { kind: ExprKind::Choice(more), span }
}

fn type1<'a>(type2: Part<'a, Expr>, recovery: &Recovery<'a>) -> Part<'a, Expr> {
    let operator = token(|lexeme| lexeme.token.is_operator().then_some(lexeme));
    let right = operator.then(recovery.required(type2.clone(), Expected::Type));
    let type1 = type2.then(right.or_not()).map_with(|(left, right), extra| match right {
        Some((operator, right)) => Expr { kind: operation(left, operator, right), span: span(extra) },
        None => left,
    });
    type1.boxed()
}

fn operation(left: Expr, operator: &Lexeme, right: Expr) -> ExprKind {
    let left = Box::new(left);
    let right = Box::new(right);
    match &operator.token {
        Token::Control(text) => {
            let operator = Name { text: text.clone(), span: operator.span };
            ExprKind::Control { target: left, operator, controller: right }
        }
        dots => ExprKind::Range { min: left, max: right, inclusive: *dots == Token::Punct("..") },
    }
}

/// The alternatives of a group. Each entry has `Some` if a comma follows it.
type Branches = Vec<Vec<(Entry, Option<()>)>>;

fn type2<'a>(type1: Part<'a, Expr>, recovery: &Recovery<'a>) -> Part<'a, Expr> {
    let goes_on = token_if(|lexeme| !is_closer(&lexeme.token) && lexeme.token != Token::Punct("//")).rewind();
    let entry = goes_on.ignore_then(entry(type1.clone(), Expected::Entry, recovery));
    let entries = entry.then(punct(",").or_not()).repeated().collect::<Vec<_>>();
    let branches = entries.separated_by(punct("//")).at_least(1).collect::<Branches>().boxed();
    let enclosed = |open, close| branches.clone().delimited_by(punct(open), punct(close)).boxed();

    let parens = enclosed("(", ")").map_with(|branches, extra| parenthesised(branches, span(extra))).boxed();
    let reference = reference(type1.clone(), recovery);
    let leaf = token(|lexeme| match &lexeme.token {
        Token::Value(value) if !lexeme.is_before_colon => Some(ExprKind::Value(value.clone())),
        Token::Invalid => Some(ExprKind::Invalid(Vec::new())),
        _ => None,
    });
    let unwrapped = recovery.required(reference.clone(), Expected::NameToUnwrap);
    let enumerated = recovery.required(parens.clone().or(reference.clone()).boxed(), Expected::GroupToEnumerate);

    let others = choice((
        leaf,
        enclosed("[", "]").map(without_commas).map(ExprKind::Array),
        enclosed("{", "}").map(without_commas).map(ExprKind::Map),
        punct("~").ignore_then(unwrapped).map(|inner| ExprKind::Unwrap(Box::new(inner))),
        punct("&").ignore_then(enumerated).map(|inner| ExprKind::Enumerate(Box::new(inner))),
        representation(full_type(type1, recovery), recovery),
    ));
    choice((reference, spanned(others), parens)).boxed()
}

fn without_commas(branches: Branches) -> Group {
    branches.into_iter().map(|entries| entries.into_iter().map(|(entry, _)| entry).collect()).collect()
}

fn parenthesised(mut branches: Branches, span: Span) -> Expr {
    if let [only] = branches.as_mut_slice()
        && matches!(only.as_slice(), [(entry, None)] if entry.is_bare())
    {
        return Expr { kind: only.remove(0).0.value.kind, span };
    }
    // With a mistake in them, there is no telling whether the parentheses hold a type or a group.
    let is_invalid = |(entry, _): &(Entry, _)| entry.is_bare() && matches!(entry.value.kind, ExprKind::Invalid(_));
    let has_mistake = branches.iter().flatten().any(is_invalid);
    let group = Expr { kind: ExprKind::Group(without_commas(branches)), span };
    if has_mistake { invalid(group, []) } else { group }
}

/// A name, with its arguments if it has any.
fn reference<'a>(type1: Part<'a, Expr>, recovery: &Recovery<'a>) -> Part<'a, Expr> {
    let list = recovery.required(type1, Expected::Type).separated_by(punct(",")).at_least(1).collect::<Vec<_>>();
    let arguments = glued("<").ignore_then(list).then(recovery.closing(">", Expected::EndOfAngles));
    spanned(name(false).then(arguments.or_not()).map(|(name, arguments)| match arguments.unwrap_or_default() {
        (arguments, None) => ExprKind::Name(name, arguments),
        (arguments, Some(skipped)) => ExprKind::Invalid(arguments.into_iter().chain(skipped).collect()),
    }))
}

/// The forms that start with `#`.
fn representation<'a>(full_type: Part<'a, Expr>, recovery: &Recovery<'a>) -> Part<'a, ExprKind> {
    let type_before = |mark| {
        let closing = recovery.closing(mark, Expected::EndOfTag(mark));
        full_type.clone().then(closing).map(|(inner, skipped)| match skipped {
            Some(skipped) => invalid(inner, skipped),
            None => inner,
        })
    };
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
        literal.or(angle.then(type_before(">").map(Some))).boxed()
    };
    let content = glued("(").ignore_then(type_before(")")).or_not();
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
    let max = count(true).then_ignore(token_if(|lexeme| lexeme.token.starts_type()).rewind());
    let min = count(false).then_ignore(glued("*")).or(punct("*").to(0));
    let star = min.then(max.or_not()).map(|(min, max)| (min, max.unwrap_or(u64::MAX)));
    choice((punct("?").to((0, 1)), punct("+").to((1, u64::MAX)), star)).boxed()
}
