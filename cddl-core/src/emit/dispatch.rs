//! The code that picks the alternative of a choice to read.
//!
//! For `tstr / [int] / [tstr, int]`, it is a `match` on the head of the item, whose arm for arrays has another on the
//! first element. Where `lower::dispatch` leaves several variants in one arm, each but the last is read in a *trial*, which
//! puts the cursor back if it fails.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::delivery::Delivery;
use super::outlining::is_wide;
use super::{Emitter, literals};
use crate::lower::dispatch::{Dispatch, Pattern, Peek};
use crate::lower::items::{ItemKind, Variant};
use crate::model::{Constant, Position};

/// Where the alternatives of a choice are read from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ChoiceSource {
    Decoder,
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
    /// The code is long, and so is named if several arms need it or the choice is wide.
    Record,
}

impl Emitter<'_> {
    /// Picks one of the `reads`, of which there is one for each variant.
    pub(super) fn choose(
        &self,
        variants: &[Variant],
        mut reads: Vec<Reading>,
        dispatch: &Dispatch,
        source: ChoiceSource,
    ) -> TokenStream {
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
        let delivery = self.delivery();
        let (attribute, fewest_uses) = if is_wide(variants) { (quote!(#[inline(never)]), 1) } else { (quote!(), 2) };
        let mut shared = Vec::new();
        for (position, Reading { code: read, kind, .. }) in reads.iter_mut().enumerate() {
            if !matches!(kind, ReadingKind::Record) || uses[position] < fewest_uses {
                continue;
            }
            let function = format_ident!("variant_{position}");
            let (parameters, arguments) = match source {
                ChoiceSource::Decoder => (quote!(decoder: &mut rt::Decoder<'de>), quote!(decoder)),
                ChoiceSource::Array => (quote!(array: &mut rt::ArrayReader<'_, 'de>, last: bool), quote!(array, last)),
            };
            let (parameters, arguments, output) = match delivery {
                Delivery::ByValue => (parameters, arguments, name.clone()),
                Delivery::InPlace => (quote!(#parameters, place: &mut #name), quote!(#arguments, place), quote!(())),
            };
            shared.push(quote!(#attribute fn #function #generics(#parameters) -> rt::ReadResult<#output> { #read }));
            *read = quote!(#function(#arguments));
        }
        let choice = Choice { reads: &reads, source, delivery };
        let mut dispatch = choice.branch(dispatch);
        if let Some(all) = blind {
            let cursor = source.cursor();
            let all = choice.branch(&all);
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

/// A choice whose code is being printed.
#[derive(Clone, Copy)]
struct Choice<'a> {
    reads: &'a [Reading],
    source: ChoiceSource,
    delivery: Delivery,
}

/// Whether the failure of an alternative may be given as the reason for a refusal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Blame {
    Kept,
    Dropped,
}

impl Choice<'_> {
    fn branch(self, dispatch: &Dispatch) -> TokenStream {
        let Self { reads, source, delivery } = self;
        let cursor = source.cursor();
        match dispatch {
            Dispatch::Try(variants) => {
                let Some((&last, others)) = variants.split_last() else {
                    return quote!(rt::Err(#cursor.expected("nothing (the choice is empty)")));
                };
                let others = others.iter().map(|&variant| self.attempt(variant, Blame::Kept));
                let last = &reads[last].code;
                match source {
                    ChoiceSource::Decoder => quote!(#(#others)* #last),
                    ChoiceSource::Array => quote!(#(#others)* array.alternative(last, |array, last| { #last })),
                }
            }
            Dispatch::Match { peek: Peek::Item, arms, expected }
                if delivery == Delivery::ByValue && arms.iter().all(|arm| known_by_head(arm, reads).is_some()) =>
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
                        (
                            quote!(decoder.peek_element(#index)),
                            quote!(decoder.expected_element(#index, #label, #expected)),
                        )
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
                    Some(((_, last), others)) => (others, self.branch(last)),
                    None => (&arms[..], quote!(rt::Err(#failure))),
                };
                let arms = arms.iter().map(|(patterns, inner)| {
                    let inner = match inner {
                        Dispatch::Try(variants) if !unnamed.is_empty() && !patterns.contains(&Pattern::Absent) => {
                            self.try_blaming_the_named(variants, unnamed)
                        }
                        _ => self.branch(inner),
                    };
                    let patterns = patterns.iter().map(pattern);
                    quote!(#(#patterns)|* => { #inner })
                });
                quote!(match #head { #(#arms)* _ => { #otherwise } })
            }
        }
    }

    /// Tries variants of which a discriminator names some. The `unnamed` may match too, but get no blame.
    fn try_blaming_the_named(self, variants: &[usize], unnamed: &[usize]) -> TokenStream {
        let blame = |variant| if unnamed.contains(&variant) { Blame::Dropped } else { Blame::Kept };
        let (tried, otherwise) = match variants.split_last() {
            Some((&last, others)) if blame(last) == Blame::Kept => (others, self.reads[last].code.clone()),
            _ => (variants, quote!(rt::Err(rt::Miss))),
        };
        let trials = tried.iter().map(|&variant| self.attempt(variant, blame(variant)));
        quote!(#(#trials)* #otherwise)
    }

    /// Returns the variant if the alternative matches, and otherwise rewinds.
    fn attempt(self, variant: usize, blame: Blame) -> TokenStream {
        let Reading { code, kind, is_embedded } = &self.reads[variant];
        let trial = match (self.source, self.delivery, blame, kind) {
            (ChoiceSource::Decoder, Delivery::ByValue, Blame::Kept, ReadingKind::Item(codec, variant)) => {
                return quote! {
                    if let rt::Some(trial) = decoder.begin::<#codec>() {
                        if let rt::Ok(item) = decoder.read::<#codec>() { return rt::Ok(#variant(item)); }
                        decoder.abandon(trial);
                    }
                };
            }
            (ChoiceSource::Decoder, Delivery::ByValue, Blame::Kept, _) => quote!(decoder.attempt(|decoder| { #code })),
            (ChoiceSource::Decoder, Delivery::ByValue, Blame::Dropped, _) => {
                quote!(decoder.attempt_quietly(|decoder| { #code }))
            }
            (ChoiceSource::Decoder, Delivery::InPlace, Blame::Kept, _) => {
                let may_match = is_embedded.then(|| quote!(!decoder.is_at_empty_bytes() &&));
                quote!(#may_match decoder.attempt_in(place, |decoder, place| { #code }))
            }
            (ChoiceSource::Decoder, Delivery::InPlace, Blame::Dropped, _) => {
                quote!(decoder.attempt_quietly_in(place, |decoder, place| { #code }))
            }
            (ChoiceSource::Array, Delivery::ByValue, ..) => quote!(array.attempt(last, |array, last| { #code })),
            (ChoiceSource::Array, Delivery::InPlace, ..) => {
                quote!(array.attempt_in(last, place, |array, last, place| { #code }))
            }
        };
        match self.delivery {
            Delivery::ByValue => quote!(if let rt::Some(value) = #trial { return rt::Ok(value); }),
            Delivery::InPlace => quote!(if #trial { return rt::Ok(()); }),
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
