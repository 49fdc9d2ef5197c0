//! Enums: dispatching to a variant when reading, and matching on it when writing.
//!
//! For `tstr / [int] / [tstr, int]`, reading is a `match` on the head of the item, whose arm for arrays has another on the
//! first element. Where `lower::dispatch` leaves several variants in one arm, each but the last is read in a *trial*, which
//! puts the cursor back if it fails.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::in_place::Delivery;
use super::records::{Fields, GroupWriters};
use super::{Emitter, literals};
use crate::lower::dispatch::{Dispatch, Pattern, Peek};
use crate::lower::items::repr::Repr;
use crate::lower::items::{ItemKind, Payload, Variant};
use crate::model::{Constant, Context, Position};

/// Where the alternatives of a choice are read from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ChoiceSource {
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
struct Reading {
    /// It gives a `Result` with the variant.
    code: TokenStream,
    kind: ReadingKind,
    /// A condition without which a trial of it is sure to fail.
    hope: Option<TokenStream>,
}

enum ReadingKind {
    /// A constant, and the variant that stands for it.
    Constant(Constant, TokenStream),
    /// The codec of an item, and the variant that holds it.
    Item(TokenStream, TokenStream),
    /// The code is long, and so is named if several arms need it.
    Record,
}

impl Emitter<'_> {
    pub(super) fn variant_path(&self, variant: &Variant) -> TokenStream {
        let name = self.name();
        let variant = format_ident!("{}", variant.name);
        quote!(#name::#variant)
    }

    pub(super) fn read_type_choice(&mut self, variants: &[Variant], dispatch: &Dispatch) -> TokenStream {
        let reads = variants.iter().map(|variant| self.read_variant(variant)).collect();
        self.choose(reads, dispatch, ChoiceSource::Decoder)
    }

    /// As [`read_type_choice`](Self::read_type_choice), over the blank at `place`.
    pub(super) fn fill_type_choice(&mut self, variants: &[Variant], dispatch: &Dispatch) -> TokenStream {
        let other_variants = (variants.len() > 1).then(|| quote!(_ => rt::Err(rt::Miss)));
        let reads = variants.iter().map(|variant| {
            let Reading { code, kind, hope } = self.read_variant(variant);
            let is_in_place = variant.tuple_payload().is_some_and(|payload| payload.is_read_in_place(self.items));
            let code = match &kind {
                ReadingKind::Item(codec, path) if is_in_place => quote! {
                    rt::overwrite(place, #path(rt::Blank::blank()));
                    match place { #path(item) => decoder.fill::<#codec>(item), #other_variants }
                },
                // A variant that is made before it is put in its place is copied at the size of the largest.
                ReadingKind::Item(codec, path) => {
                    quote!(decoder.read::<#codec>().map(|item| rt::overwrite(place, #path(item))))
                }
                ReadingKind::Constant(constant, path) => {
                    let atom = literals::atom(constant);
                    quote!(decoder.constant(&#atom).map(|()| rt::overwrite(place, #path)))
                }
                ReadingKind::Record => Delivery::InPlace.of_value(code),
            };
            Reading { code, kind, hope }
        });
        let reads = reads.collect();
        self.choose(reads, dispatch, ChoiceSource::InPlace)
    }

    fn read_variant(&mut self, variant: &Variant) -> Reading {
        let path = self.variant_path(variant);
        match &variant.payload {
            Payload::Constant(constant) => {
                let atom = literals::atom(constant);
                let code = quote!(decoder.constant(&#atom).map(|()| #path));
                Reading { code, kind: ReadingKind::Constant(constant.clone(), path), hope: None }
            }
            Payload::Item(repr) => {
                let codec = self.codec(repr);
                let is_embedded = matches!(self.items.resolve(repr), Repr::Cbor(_));
                let hope = is_embedded.then(|| quote!(!decoder.is_at_empty_bytes() &&));
                Reading {
                    code: quote!(decoder.read::<#codec>().map(#path)),
                    kind: ReadingKind::Item(codec, path),
                    hope,
                }
            }
            Payload::Record { record, container, is_tuple } => {
                let fields = Fields::of_variant(record, path, *is_tuple);
                let code = container
                    .iter()
                    .map(|container| self.read_container(&fields, container, Delivery::ByValue))
                    .collect();
                Reading { code, kind: ReadingKind::Record, hope: None }
            }
        }
    }

    pub(super) fn write_type_choice(&mut self, variants: &[Variant]) -> TokenStream {
        let arms = variants.iter().map(|variant| {
            let path = self.variant_path(variant);
            match &variant.payload {
                Payload::Constant(constant) => {
                    let constant = literals::atom(constant);
                    quote!(#path => sink.constant(#constant))
                }
                Payload::Item(repr) => {
                    let codec = self.codec(repr);
                    quote!(#path(item) => sink.write::<#codec>(item))
                }
                Payload::Record { record, container, is_tuple } => {
                    let fields = Fields::of_variant(record, path, *is_tuple);
                    let pattern = fields.pattern();
                    let write = container.as_ref().map(|container| self.write_container(&fields, container));
                    quote!(#pattern => { #write })
                }
            }
        });
        let arms = arms.collect();
        match_value(&self.value, arms)
    }

    /// The records of a group choice's alternatives.
    pub(super) fn branches<'v>(&self, variants: &'v [Variant]) -> Vec<Fields<'v>> {
        let fields = |variant: &'v Variant| match &variant.payload {
            Payload::Record { record, is_tuple, .. } => {
                Some(Fields::of_variant(record, self.variant_path(variant), *is_tuple))
            }
            Payload::Constant(_) | Payload::Item(_) => None,
        };
        variants.iter().filter_map(fields).collect()
    }

    /// Reads a group choice from `array`.
    pub(super) fn read_choice_of_elements(&mut self, variants: &[Variant], dispatch: &Dispatch) -> TokenStream {
        let branches = self.branches(variants);
        let reads = branches
            .iter()
            .map(|fields| Reading {
                code: self.read_elements(fields, &quote!(last)),
                kind: ReadingKind::Record,
                hope: None,
            })
            .collect();
        self.choose(reads, dispatch, ChoiceSource::Array)
    }

    /// Writes a group choice as part of an array or a map.
    pub(super) fn choice_group(&mut self, variants: &[Variant], context: Context) -> GroupWriters {
        let branches = self.branches(variants);
        let branches: Vec<_> =
            branches.iter().map(|fields| (fields.pattern(), self.record_group(fields, context))).collect();
        let by_variant = |body: fn(&GroupWriters) -> TokenStream| {
            match_value(
                &quote!(value),
                branches
                    .iter()
                    .map(|(pattern, group)| (pattern, body(group)))
                    .map(|(pattern, body)| quote!(#pattern => { #body }))
                    .collect(),
            )
        };
        let may_repeat_key = branches.iter().any(|(_, group)| group.repeats_key.is_some());
        GroupWriters {
            count: by_variant(|group| group.count.clone()),
            write: by_variant(|group| group.write.clone()),
            repeats_key: may_repeat_key.then(|| by_variant(|group| group.repeats_key.clone().unwrap_or(quote!(false)))),
        }
    }

    fn choose(&self, mut reads: Vec<Reading>, dispatch: &Dispatch, source: ChoiceSource) -> TokenStream {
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

pub(super) fn match_value(value: &TokenStream, arms: Vec<TokenStream>) -> TokenStream {
    if arms.is_empty() { quote!(match *#value {}) } else { quote!(match #value { #(#arms),* }) }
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
fn attempt(Reading { code, kind, hope }: &Reading, source: ChoiceSource) -> TokenStream {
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
            quote!(if #hope decoder.attempt_in(place, |decoder, place| { #code }) { return rt::Ok(()); })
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
