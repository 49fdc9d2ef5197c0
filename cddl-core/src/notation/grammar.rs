//! The grammar of diagnostic notation, over tokens. One token decides each choice, so nothing is read twice.

use chumsky::error::RichPattern;
use chumsky::prelude::*;

use super::error::{self, Mistake, ParseError, excerpt};
use super::head::{Form, Head};
use super::lexer::{self, Lexeme, Token};
use super::numbers::Number;
use crate::limits;

/// Brackets open at once that the parser reads on the caller's stack. A thread costs more than a small text.
const SHALLOW: usize = 24;
const END: &str = "the end of the text";

pub(super) struct Item<'a> {
    /// Where it starts in the text.
    pub at: usize,
    /// What its encoding indicator asks for.
    pub form: Option<Form>,
    pub kind: Kind<'a>,
}

pub(super) enum Kind<'a> {
    Number(&'a Number),
    Simple(u8),
    /// `simple(n)`, whose number is not yet checked.
    NumberedSimple(&'a Number),
    FloatBits(Head),
    String {
        major: u8,
        content: &'a [u8],
    },
    Embedded(Vec<Item<'a>>),
    /// Two or more strings side by side (RFC 8610 Appendix G.4).
    Concatenation(Vec<Item<'a>>),
    /// One or more strings in `(_ … )`.
    Chunks(Vec<Item<'a>>),
    Array(Vec<Item<'a>>),
    Map(Vec<(Item<'a>, Item<'a>)>),
    Tag(u64, Box<Item<'a>>),
}

/// How many items a text holds.
#[derive(Clone, Copy)]
pub(super) enum Count {
    One,
    Any,
}

type Tokens<'a> = &'a [Lexeme];
type Part<'a, T> = Boxed<'a, 'a, Tokens<'a>, T, extra::Err<Rich<'a, Lexeme>>>;

/// Parses `text` and hands its items to `finish`, on a stack that is deep enough for both.
pub(super) fn read<T: Send>(
    text: &str,
    count: Count,
    finish: impl Fn(&[Item<'_>]) -> Result<T, Mistake> + Sync,
) -> Result<T, ParseError> {
    error::locating(text, |text| {
        let lexed = lexer::lex(text);
        let work = || match (items(count).parse(&lexed.lexemes).into_result(), &lexed.mistake) {
            (Ok(items), None) => finish(&items),
            (Ok(_), Some(mistake)) => Err(mistake.clone()),
            // The tokens stop at the lexer's mistake, so a fault among them is the earlier one.
            (Err(faults), Some(mistake)) if faults[0].span().start == lexed.lexemes.len() => Err(mistake.clone()),
            (Err(faults), _) => Err(explain(&faults[0], &lexed.lexemes, text)),
        };
        if lexed.deepest <= SHALLOW { work() } else { limits::with_deep_stack(work) }
    })
}

fn explain(fault: &Rich<'_, Lexeme>, lexemes: &[Lexeme], text: &str) -> Mistake {
    let mut expected: Vec<_> = fault
        .expected()
        .filter_map(|pattern| match pattern {
            RichPattern::Label(label) => Some(label.to_string()),
            RichPattern::EndOfInput => Some(END.into()),
            _ => None,
        })
        .collect();
    expected.dedup();
    let (at, found) = match lexemes.get(fault.span().start) {
        Some(lexeme) => (lexeme.span.start, excerpt(&text[lexeme.span.clone()])),
        None => (lexemes.last().map_or(0, |last| last.span.end), END.into()),
    };
    Mistake::new(at, format!("expected {}, found {found}", expected.join(" or ")))
}

fn token<'a, T: 'a>(pick: impl Fn(&'a Lexeme) -> Option<T> + Clone + 'a) -> Part<'a, T> {
    chumsky::primitive::select_ref(move |lexeme, _| pick(lexeme)).boxed()
}

/// A mark that starts an item. Messages ask for the item, not for the mark.
fn opening<'a>(mark: &'static str) -> Part<'a, &'a Lexeme> {
    token(move |lexeme| matches!(lexeme.token, Token::Punct(own) if own == mark).then_some(lexeme))
}

/// `quoted` is the mark between backticks, as messages show it.
fn punct<'a>(quoted: &'static str) -> Part<'a, &'a Lexeme> {
    opening(quoted.trim_matches('`')).labelled(quoted).boxed()
}

fn list<'a, T: 'a>(entry: Part<'a, T>, at_least: usize) -> Part<'a, Vec<T>> {
    entry.separated_by(punct("`,`")).at_least(at_least).allow_trailing().collect().boxed()
}

fn starting<'a>(first: &Lexeme, kind: Kind<'a>) -> Item<'a> {
    Item { at: first.span.start, form: first.form, kind }
}

fn items<'a>(count: Count) -> Part<'a, Vec<Item<'a>>> {
    match count {
        Count::One => item().map(|item| vec![item]).boxed(),
        Count::Any => list(item(), 0),
    }
}

fn item<'a>() -> Part<'a, Item<'a>> {
    recursive(|item| {
        let item: Part<'a, Item<'a>> = item.boxed();
        let scalar = token(|lexeme| match &lexeme.token {
            Token::Number(number) => Some(starting(lexeme, Kind::Number(number))),
            Token::Simple(number) => Some(starting(lexeme, Kind::Simple(*number))),
            Token::FloatBits(head) => Some(starting(lexeme, Kind::FloatBits(*head))),
            _ => None,
        });
        let number = token(|lexeme| match (&lexeme.token, lexeme.form) {
            (Token::Number(number), None) => Some(Kind::NumberedSimple(number)),
            _ => None,
        });
        let enclosed = |open, content: Part<'a, Kind<'a>>, close| {
            opening(open).then(content).then_ignore(punct(close)).map(|(open, kind)| starting(open, kind))
        };
        let string = string(item.clone());
        let member = item.clone().then_ignore(punct("`:`")).then(item.clone()).boxed();
        let tag = token(|lexeme| if let Token::Tag(number) = lexeme.token { Some((lexeme, number)) } else { None })
            .then(item.clone())
            .then_ignore(punct("`)`"))
            .map(|((open, number), content)| starting(open, Kind::Tag(number, Box::new(content))));
        choice((
            scalar,
            string.clone(),
            enclosed("[", list(item, 0).map(Kind::Array).boxed(), "`]`"),
            enclosed("{", list(member, 0).map(Kind::Map).boxed(), "`}`"),
            tag,
            enclosed("(_", list(string.labelled("a string").boxed(), 1).map(Kind::Chunks).boxed(), "`)`"),
            enclosed("simple(", number.labelled("a number").boxed(), "`)`"),
        ))
        .labelled("an item")
    })
    .boxed()
}

fn string<'a>(item: Part<'a, Item<'a>>) -> Part<'a, Item<'a>> {
    let literal = token(|lexeme| match &lexeme.token {
        Token::String { major, content } => Some(starting(lexeme, Kind::String { major: *major, content })),
        _ => None,
    });
    let embedded = opening("<<").then(list(item, 0)).then(punct("`>>`")).map(|((open, items), close)| Item {
        at: open.span.start,
        form: close.form,
        kind: Kind::Embedded(items),
    });
    let pieces = literal.or(embedded).repeated().at_least(1).collect::<Vec<_>>();
    pieces
        .map(|pieces| match <[Item<'a>; 1]>::try_from(pieces) {
            Ok([only]) => only,
            Err(pieces) => Item { at: pieces[0].at, form: None, kind: Kind::Concatenation(pieces) },
        })
        .boxed()
}
