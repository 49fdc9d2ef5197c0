//! Numbers, constants and identifiers as tokens.

use cddl_runtime::Value;
use cddl_runtime::rt::{Atom, Cut, Encoding, MANY, StringBounds};
use heck::ToShoutySnakeCase;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::lower::items::automaton::{Automaton, State};
use crate::lower::items::repr::Piece;
use crate::model::{Constant, IntSet, NamePlace, Novelty, Position};

pub(super) fn int(n: impl Into<i128>) -> TokenStream {
    let n: i128 = n.into();
    let magnitude = Literal::u128_unsuffixed(n.unsigned_abs());
    if n < 0 { quote!(-#magnitude) } else { quote!(#magnitude) }
}

pub(super) fn index(n: usize) -> TokenStream {
    Literal::usize_unsuffixed(n).into_token_stream()
}

/// A count that may be unbounded.
pub(super) fn bound(n: u64) -> TokenStream {
    if n == MANY { quote!({ rt::MANY }) } else { int(n) }
}

/// `min, max` as the arguments of a call.
pub(super) fn bounds(min: u64, max: u64) -> TokenStream {
    let [min, max] = [min, max].map(|n| if n == MANY { quote!(rt::MANY) } else { int(n) });
    quote!(#min, #max)
}

/// The schema has no way to write a float that is not finite.
pub(super) fn float(x: f64) -> TokenStream {
    // Very large and very small numbers would otherwise be written out in full.
    let magnitude = format!("{:?}", x.abs()).parse().unwrap_or_else(|_| Literal::f64_unsuffixed(x.abs()));
    if x.is_sign_negative() { quote!(-#magnitude) } else { quote!(#magnitude) }
}

pub(super) fn bytes(bytes: &[u8]) -> Literal {
    Literal::byte_string(bytes)
}

/// The Rust type and the literal of a scalar, if Rust has one.
pub(super) fn typed(value: &Value) -> Option<(TokenStream, TokenStream)> {
    Some(match value {
        Value::Int(n @ 0..) => (quote!(u64), int(*n)),
        Value::Int(n) if i64::try_from(*n).is_ok() => (quote!(i64), int(*n)),
        Value::Int(n) => (quote!(i128), int(*n)),
        Value::Float(x) => (quote!(f64), float(*x)),
        Value::Text(text) => (quote!(&'static str), quote!(#text)),
        Value::Bytes(content) => (quote!(&'static [u8]), bytes(content).into_token_stream()),
        Value::Bool(flag) => (quote!(bool), quote!(#flag)),
        _ => return None,
    })
}

pub(super) fn atom(constant: &Constant) -> TokenStream {
    match constant.in_json.as_ref().and_then(Value::as_scalar) {
        Some(json) => spelled_atom(Atom::ByFormat(&[json, constant.atom()])),
        None => spelled_atom(constant.atom()),
    }
}

fn spelled_atom(atom: Atom<'_>) -> TokenStream {
    let (variant, content) = match atom {
        Atom::Simple(n @ 20..24) => {
            let name = format_ident!("{}", ["FALSE", "TRUE", "NULL", "UNDEFINED"][usize::from(n - 20)]);
            return quote!(rt::Atom::#name);
        }
        Atom::Simple(n) => (quote!(Simple), int(n)),
        Atom::Int(n) => (quote!(Int), int(n)),
        Atom::Float(x) => (quote!(Float), float(x)),
        Atom::Text(text) => (quote!(Text), quote!(#text)),
        Atom::Bytes(content) => (quote!(Bytes), bytes(content).into_token_stream()),
        Atom::Compound(encoded) => (quote!(Compound), bytes(encoded).into_token_stream()),
        Atom::ByFormat(spellings) => {
            let spellings = spellings.map(spelled_atom);
            (quote!(ByFormat), quote!(&[#(#spellings),*]))
        }
    };
    quote!(rt::Atom::#variant(#content))
}

pub(super) fn ranges(set: &IntSet) -> TokenStream {
    let ranges = set.ranges().iter().map(|&(min, max)| {
        let min = int(min);
        let max = int(max);
        quote!((#min, #max))
    });
    quote!(&[#(#ranges),*])
}

pub(super) fn cut(cut: Cut) -> TokenStream {
    let name = format_ident!("{}", format!("{cut:?}"));
    quote!(rt::Cut::#name)
}

/// A field's name, raw if it is a keyword in any edition.
pub(super) fn field(name: &str) -> Ident {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
                            for gen if impl in let loop macro match mod move mut override priv pub ref return static struct \
                            trait true try type typeof unsafe unsized use virtual where while yield";
    if KEYWORDS.split(' ').any(|keyword| keyword == name) { format_ident!("r#{name}") } else { format_ident!("{name}") }
}

/// The bounds on a piece of a `.join` or a `.printf`. A constant needs none.
pub(super) fn piece_bounds(piece: &Piece) -> TokenStream {
    if piece.constant.is_some() || piece.bounds == StringBounds::ANY {
        return quote!(rt::StringBounds::ANY);
    }
    let allowed: Vec<_> = (0..=u8::MAX).filter(|&byte| piece.bounds.allows(byte)).collect();
    let ranges = allowed.chunk_by(|a, b| a + 1 == *b).map(|run| {
        let first = int(run[0]);
        let last = int(run[run.len() - 1]);
        quote!((#first, #last))
    });
    let longest = if piece.bounds.longest == MANY { quote!(rt::MANY) } else { int(piece.bounds.longest) };
    quote!(rt::StringBounds::new(&[#(#ranges),*], #longest))
}

/// `spell` gives a constant as the runtime in use takes it.
pub(super) fn novelty(Novelty { given, place, known }: &Novelty, spell: fn(&Constant) -> TokenStream) -> TokenStream {
    let inside = |position: &Position| match position {
        Position::Element(element) => {
            let element = index(*element);
            quote!(rt::NamePlace::Element(#element))
        }
        Position::Member(key) => {
            let key = spell(key);
            quote!(rt::NamePlace::Member(#key))
        }
    };
    let place = match place {
        NamePlace::Key => quote!(rt::NamePlace::Key),
        NamePlace::Itself => quote!(rt::NamePlace::Itself),
        NamePlace::TagNumber => quote!(rt::NamePlace::TagNumber),
        NamePlace::Inside(position) => inside(position),
    };
    let (places, names): (Vec<_>, Vec<_>) =
        given.iter().map(|(position, name)| (inside(position), spell(name))).unzip();
    let known = known.iter().map(spell);
    quote!(rt::Novelty { given: &[#((#places, #names)),*], place: #place, known: &[#(#known),*] })
}

/// Calls one of the checks that both runtimes have, on the variable `item`.
pub(super) fn call(function: &str, arguments: TokenStream) -> TokenStream {
    let function = format_ident!("{function}");
    quote!(rt::#function(item, #arguments))
}

/// The digits and the rules of an encoding, which both runtimes have under the same names.
pub(super) fn base(encoding: Encoding) -> TokenStream {
    let name = format_ident!("{}", format!("{encoding:?}").to_shouty_snake_case());
    quote!(&rt::Base::#name)
}

/// A set of bits.
pub(super) fn mask(bits: u128) -> TokenStream {
    if bits == 0 { quote!(0) } else { format!("{bits:#x}").parse().unwrap_or_default() }
}

/// The states of an automaton, as the runtimes take them.
pub(super) fn states(automaton: &Automaton) -> impl Iterator<Item = TokenStream> {
    automaton.0.iter().map(|State { accepts, ways }| {
        let ways = ways.iter().map(|&(first, last, next)| {
            let first = int(first);
            let last = int(last);
            let next = int(next);
            quote!((#first, #last, #next))
        });
        quote!(rt::State { accepts: #accepts, ways: &[#(#ways),*] })
    })
}
