//! The code that picks the alternative of a choice to read.
//!
//! For `tstr / [int] / [tstr, int]`, it is a `match` on the head of the item, whose arm for arrays has another on the
//! first element. Where `lower::dispatch` leaves several variants in one arm, each but the last is read in a *trial*, which
//! puts the cursor back if it fails.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Emitter, literals};
use crate::lower::dispatch::{Dispatch, Pattern, Peek};
use crate::lower::items::ItemKind;
use crate::model::{Constant, Position};

/// Where the alternatives of a choice are read from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ChoiceSource {
    Decoder,
    /// The decoder, and over the blank at `place`. The code gives `()`.
    InPlace,
    Array,
}

impl ChoiceSource {
    fn cursor(self) -> TokenStream {
        if self == Self::Array { quote!(array) } else { quote!(decoder) }
    }
}

/// The code that reads one alternative.
pub(super) struct Reading {
    /// It gives a `Result` with the variant.
    pub code: TokenStream,
    pub kind: ReadingKind,
    /// It is an item inside a byte string.
    pub is_embedded: bool,
}

pub(super) enum ReadingKind {
    /// A constant, and the variant that stands for it.
    Constant(Constant, TokenStream),
    /// The codec of an item, and the variant that holds it.
    Item(TokenStream, TokenStream),
    /// The code is long, and so is named if several arms need it.
    Record,
}

impl Emitter<'_> {
    pub(super) fn choose(&self, mut reads: Vec<Reading>, dispatch: &Dispatch, source: ChoiceSource) -> TokenStream {
        let mut uses = vec![0; reads.len()];
        // In extended JSON a head does not say what an item is, so every alternative is tried.
        let blind = match &self.item.kind {
            ItemKind::Enum { trial_order, .. } if self.options.extended_json => {
                Some(Dispatch::Try(trial_order.clone()))
            }
            _ => None,
        };
        for dispatch in blind.iter().chain([dispatch]) {
            count_uses(dispatch, &mut uses);
        }
        let name = self.own_type();
        let generics = self.reading_generics();
        let mut shared = Vec::new();
        for (position, Reading { code: read, kind, .. }) in reads.iter_mut().enumerate() {
            if !matches!(kind, ReadingKind::Record) || uses[position] < 2 {
                continue;
            }
            let function = format_ident!("variant_{position}");
            let (parameters, arguments) = match source {
                ChoiceSource::Decoder => (quote!(decoder: &mut rt::Decoder<'de>), quote!(decoder)),
                ChoiceSource::InPlace => {
                    (quote!(decoder: &mut rt::Decoder<'de>, place: &mut #name), quote!(decoder, place))
                }
                ChoiceSource::Array => (quote!(array: &mut rt::ArrayReader<'_, 'de>, last: bool), quote!(array, last)),
            };
            let output = if source == ChoiceSource::InPlace { quote!(()) } else { name.clone() };
            shared.push(quote!(fn #function #generics(#parameters) -> rt::ReadResult<#output> { #read }));
            *read = quote!(#function(#arguments));
        }
        let mut dispatch = branch(dispatch, &reads, source);
        if let Some(all) = blind {
            let cursor = source.cursor();
            let all = branch(&all, &reads, source);
            dispatch = quote!(if #cursor.is_extended_json() { #all } else { #dispatch });
        }
        quote!(#(#shared)* #dispatch)
    }
}

fn count_uses(dispatch: &Dispatch, uses: &mut [usize]) {
    match dispatch {
        Dispatch::Try(variants) => {
            for &variant in variants {
                uses[variant] += 1;
            }
        }
        Dispatch::Match { arms, .. } => {
            for (_, inner) in arms {
                count_uses(inner, uses);
            }
        }
    }
}

fn branch(dispatch: &Dispatch, reads: &[Reading], source: ChoiceSource) -> TokenStream {
    let cursor = source.cursor();
    match dispatch {
        Dispatch::Try(variants) => {
            let Some((&last, others)) = variants.split_last() else {
                return quote!(rt::Err(#cursor.expected("nothing (the choice is empty)")));
            };
            let others = others.iter().map(|&variant| attempt(&reads[variant], source));
            let last = &reads[last].code;
            match source {
                ChoiceSource::Decoder | ChoiceSource::InPlace => quote!(#(#others)* #last),
                ChoiceSource::Array => quote!(#(#others)* array.alternative(last, |array, last| { #last })),
            }
        }
        Dispatch::Match { peek: Peek::Item, arms, expected }
            if source != ChoiceSource::InPlace && arms.iter().all(|arm| known_by_head(arm, reads).is_some()) =>
        {
            let arms = arms.iter().filter_map(|arm| known_by_head(arm, reads));
            quote! {
                let start = decoder.position();
                match decoder.take_head() { #(#arms)* _ => rt::Err(decoder.expected_at(start, &#expected)) }
            }
        }
        Dispatch::Match { peek, arms, expected } => {
            let (head, failure) = match peek {
                Peek::Item if source != ChoiceSource::Array && goes_by_kind(arms) => {
                    (quote!(decoder.peek_kind()), quote!(decoder.expected(#expected)))
                }
                Peek::Item => (quote!(#cursor.peek()), quote!(#cursor.expected(#expected))),
                Peek::Inside(Position::Element(index), label) => {
                    let index = literals::index(*index);
                    (quote!(decoder.peek_element(#index)), quote!(decoder.expected_element(#index, #label, #expected)))
                }
                Peek::Inside(Position::Member(key), label) => {
                    let key = literals::atom(key);
                    (quote!(decoder.peek_member(#key)), quote!(decoder.expected_member(#key, #label, #expected)))
                }
            };
            let without_discriminator = arms.iter().find(|(patterns, _)| patterns.contains(&Pattern::Absent));
            let unnamed = match (peek, without_discriminator) {
                (Peek::Inside(Position::Member(_), _), Some((_, Dispatch::Try(variants)))) => &variants[..],
                _ => &[],
            };
            let (arms, otherwise) = match arms.split_last().filter(|_| super::coverage::covers_every_head(arms)) {
                Some(((_, last), others)) => (others, branch(last, reads, source)),
                None => (&arms[..], quote!(rt::Err(#failure))),
            };
            let arms = arms.iter().map(|(patterns, inner)| {
                let inner = match inner {
                    Dispatch::Try(variants) if !unnamed.is_empty() && !patterns.contains(&Pattern::Absent) => {
                        try_blaming_the_named(variants, unnamed, reads, source)
                    }
                    _ => branch(inner, reads, source),
                };
                let patterns = patterns.iter().map(pattern);
                quote!(#(#patterns)|* => { #inner })
            });
            quote!(match #head { #(#arms)* _ => { #otherwise } })
        }
    }
}

/// Tries variants of which a discriminator names some. The `unnamed` may match too, but get no blame.
fn try_blaming_the_named(
    variants: &[usize],
    unnamed: &[usize],
    reads: &[Reading],
    source: ChoiceSource,
) -> TokenStream {
    let steps = variants.iter().enumerate().map(|(place, variant)| {
        let code = &reads[*variant].code;
        let is_last = place + 1 == variants.len();
        match (unnamed.contains(variant), is_last) {
            (false, true) => code.clone(),
            (false, false) => attempt(&reads[*variant], source),
            (true, _) if source == ChoiceSource::InPlace => {
                let failure = is_last.then(|| quote!(rt::Err(rt::Miss)));
                quote!(if decoder.attempt_quietly_in(place, |decoder, place| { #code }) { return rt::Ok(()); } #failure)
            }
            (true, true) => quote!(decoder.attempt_quietly(|decoder| { #code }).ok_or(rt::Miss)),
            (true, false) => {
                quote!(if let rt::Some(value) = decoder.attempt_quietly(|decoder| { #code }) { return rt::Ok(value); })
            }
        }
    });
    steps.collect()
}

/// Returns the variant if the alternative matches, and otherwise rewinds.
fn attempt(Reading { code, kind, is_embedded }: &Reading, source: ChoiceSource) -> TokenStream {
    match (source, kind) {
        (ChoiceSource::Decoder, ReadingKind::Item(codec, variant)) => quote! {
            if let rt::Some(trial) = decoder.begin::<#codec>() {
                if let rt::Ok(item) = decoder.read::<#codec>() { return rt::Ok(#variant(item)); }
                decoder.abandon(trial);
            }
        },
        (ChoiceSource::Decoder, _) => {
            quote!(if let rt::Some(value) = decoder.attempt(|decoder| { #code }) { return rt::Ok(value); })
        }
        (ChoiceSource::InPlace, _) => {
            let may_match = is_embedded.then(|| quote!(!decoder.is_at_empty_bytes() &&));
            quote!(if #may_match decoder.attempt_in(place, |decoder, place| { #code }) { return rt::Ok(()); })
        }
        (ChoiceSource::Array, _) => {
            quote!(if let rt::Some(value) = array.attempt(last, |array, last| { #code }) { return rt::Ok(value); })
        }
    }
}

/// The arm that gives a variant at once, if the head is all of its constant: an integer or a text.
fn known_by_head((patterns, inner): &(Vec<Pattern>, Dispatch), reads: &[Reading]) -> Option<TokenStream> {
    let (Dispatch::Try(variants), [only]) = (inner, &patterns[..]) else { return None };
    let [variant] = variants[..] else { return None };
    let ReadingKind::Constant(constant, variant) = &reads[variant].kind else { return None };
    let is_whole = match only {
        Pattern::Int(min, max) => min == max && constant.value.as_int() == Some(*min),
        Pattern::Text(text) => constant.value.as_text() == Some(text),
        _ => false,
    };
    let pattern = pattern(only);
    (is_whole && constant.in_json.is_none()).then(|| quote!(#pattern => rt::Ok(#variant),))
}

/// Whether the arms tell no two texts apart, and send no number elsewhere than zero.
fn goes_by_kind(arms: &[(Vec<Pattern>, Dispatch)]) -> bool {
    let is_number = |pattern: &Pattern| matches!(pattern, Pattern::Int(..) | Pattern::WideInt | Pattern::Float);
    let has_zero = |pattern: &Pattern| matches!(*pattern, Pattern::Int(min, max) if (min..=max).contains(&0));
    arms.iter().all(|(patterns, _)| {
        let has_text = patterns.iter().any(|pattern| matches!(pattern, Pattern::Text(_)));
        !has_text && (!patterns.iter().any(is_number) || patterns.iter().any(has_zero))
    })
}

fn pattern(pattern: &Pattern) -> TokenStream {
    let range = |min: i128, max: i128, all: (i128, i128)| {
        let low = literals::int(min);
        let high = literals::int(max);
        match (min == all.0, max == all.1) {
            (true, true) => quote!(_),
            _ if min == max => low,
            (true, false) => quote!(..=#high),
            (false, true) => quote!(#low..),
            (false, false) => quote!(#low..=#high),
        }
    };
    let (variant, content) = match *pattern {
        Pattern::Int(min, max) => (quote!(Int), Some(range(min, max, (i64::MIN.into(), i64::MAX.into())))),
        Pattern::Tag(min, max) => (quote!(Tag), Some(range(min, max, (0, u64::MAX.into())))),
        Pattern::Simple(min, max) => (quote!(Simple), Some(range(min, max, (0, u8::MAX.into())))),
        Pattern::Text(ref text) => {
            let text = literals::bytes(text.as_bytes());
            (quote!(Text), Some(quote!(#text)))
        }
        Pattern::OtherText => (quote!(Text), Some(quote!(_))),
        Pattern::WideInt => (quote!(WideInt), None),
        Pattern::Float => (quote!(Float), None),
        Pattern::Bytes => (quote!(Bytes), None),
        Pattern::Array => (quote!(Array), None),
        Pattern::Map => (quote!(Map), None),
        Pattern::Absent => (quote!(Absent), None),
    };
    let content = content.map(|content| quote!((#content)));
    quote!(rt::Head::#variant #content)
}
