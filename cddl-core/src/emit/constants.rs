//! Types that stand for named numbers and texts: enums of constants, and flags.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::rust_types::Paths;
use super::{Emitter, docs, literals};
use crate::lower::items::repr::{Check, Repr};
use crate::lower::items::{NamedBit, Payload, Variant};
use crate::model::Control;

impl Emitter<'_> {
    /// Conversions with the number or the text, if every variant is one or the other.
    pub(super) fn constant_conversions<'v>(&self, variants: &'v [Variant]) -> Option<TokenStream> {
        let constant = |variant: &'v Variant| {
            if let Payload::Constant(constant) = &variant.payload { Some(constant) } else { None }
        };
        let constants: Vec<_> =
            variants.iter().map(constant).collect::<Option<_>>().filter(|all: &Vec<_>| !all.is_empty())?;
        let name = self.name();
        let variants: Vec<_> = variants.iter().map(|variant| format_ident!("{}", variant.name)).collect();

        // Constants that are numbers in CBOR and texts in JSON convert with both.
        let ints: Option<Vec<_>> = constants.iter().map(|constant| constant.value.as_int()).collect();
        let texts: Option<Vec<_>> = constants.iter().map(|constant| constant.json().as_text()).collect();
        let with_ints = ints.map(|ints| {
            let ty = if ints.iter().all(|&n| i64::try_from(n).is_ok()) { quote!(i64) } else { quote!(i128) };
            let ints: Vec<_> = ints.into_iter().map(literals::int).collect();
            let from_int = match self.items.is_heapless {
                true => parse(quote!(n), &ints, &variants, quote!(return rt::Err(rt::mismatch()))),
                false => quote!(rt::from_constant(rt::Atom::Int(rt::Into::into(n)))),
            };
            quote! {
                impl #name {
                    /// The number that stands for the variant.
                    pub const fn value(self) -> #ty { match self { #(Self::#variants => #ints),* } }
                }
                impl rt::From<#name> for #ty {
                    fn from(variant: #name) -> Self { variant.value() }
                }
                impl rt::TryFrom<#ty> for #name {
                    type Error = rt::Error;
                    fn try_from(n: #ty) -> rt::Result<Self, rt::Error> { #from_int }
                }
            }
        });
        let with_texts = texts.map(|texts| {
            let from_text = match self.items.is_heapless {
                true => parse(quote!(text), &texts, &variants, quote!(return rt::Err(rt::mismatch()))),
                false => quote!(rt::from_constant(rt::Atom::Text(text))),
            };
            quote! {
                impl #name {
                    /// The text that stands for the variant.
                    pub const fn as_str(self) -> &'static str { match self { #(Self::#variants => #texts),* } }
                }
                impl ::core::fmt::Display for #name {
                    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { f.pad(self.as_str()) }
                }
                impl ::core::str::FromStr for #name {
                    type Err = rt::Error;
                    fn from_str(text: &str) -> rt::Result<Self, rt::Error> { #from_text }
                }
            }
        });
        Some(quote!(#with_ints #with_texts))
    }

    /// The like for an open choice of constants, whose last variant holds one that the schema does not know.
    pub(super) fn open_constant_conversions<'v>(&self, variants: &'v [Variant]) -> Option<TokenStream> {
        let (unknown, known) = variants.split_last()?;
        let constant = |variant: &'v Variant| {
            if let Payload::Constant(constant) = &variant.payload { Some(constant) } else { None }
        };
        let constants: Vec<_> = known.iter().map(constant).collect::<Option<_>>()?;
        if !matches!(&unknown.payload, Payload::Item(repr) if repr.is_for_unknown()) {
            return None;
        }
        let name = self.own_type();
        let generics = self.generics();
        let unknown = format_ident!("{}", unknown.name);
        let known: Vec<_> = known.iter().map(|variant| format_ident!("{}", variant.name)).collect();
        let has_heap = !self.items.is_heapless;

        let ints: Option<Vec<_>> =
            constants.iter().map(|constant| constant.value.as_int().map(literals::int)).collect();
        let texts: Option<Vec<_>> = constants.iter().map(|constant| constant.json().as_text()).collect();
        let with_ints = ints.map(|ints| {
            let from_int = match has_heap {
                true => quote!(rt::from_constant(rt::Atom::Int(rt::Into::into(n)))),
                false => {
                    parse(quote!(n as i128), &ints, &known, quote!(Self::#unknown(rt::Value::Int(rt::Into::into(n)))))
                }
            };
            quote! {
                impl #generics #name {
                    /// The number that stands for the variant, unless it is unknown and holds something else.
                    pub fn value(&self) -> rt::Option<i128> {
                        match self { #(Self::#known => rt::Some(#ints),)* Self::#unknown(value) => value.as_int() }
                    }
                }
                impl #generics rt::TryFrom<i64> for #name {
                    type Error = rt::Error;
                    fn try_from(n: i64) -> rt::Result<Self, rt::Error> { #from_int }
                }
            }
        });
        let with_texts = texts.map(|texts| {
            // An unknown text that is parsed has to be owned.
            let from_text = has_heap.then(|| quote! {
                impl ::core::str::FromStr for #name {
                    type Err = rt::Error;
                    fn from_str(text: &str) -> rt::Result<Self, rt::Error> { rt::from_constant(rt::Atom::Text(text)) }
                }
            });
            let shown_as = if has_heap { quote!(Display) } else { quote!(Debug) };
            quote! {
                impl #generics #name {
                    /// The text that stands for the variant, unless it is unknown and holds something else.
                    pub fn as_str(&self) -> rt::Option<&str> {
                        match self { #(Self::#known => rt::Some(#texts),)* Self::#unknown(value) => value.as_text() }
                    }
                }
                impl #generics ::core::fmt::Display for #name {
                    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                        match self {
                            #(Self::#known => f.pad(#texts),)*
                            Self::#unknown(rt::Value::Text(text)) => f.pad(text),
                            Self::#unknown(value) => ::core::fmt::#shown_as::fmt(value, f),
                        }
                    }
                }
                #from_text
            }
        });
        Some(quote!(#with_ints #with_texts))
    }

    /// Constants and set operations for a rule that is `.bits` over named bits.
    pub(super) fn flags(&self, repr: &Repr) -> Option<TokenStream> {
        let Repr::Checked(base, Check::Control(Control::Bits(..))) = repr else { return None };
        let name = self.name();
        let flags = Some(&self.item.named_bits).filter(|flags| !flags.is_empty())?;
        let constants = |ty: TokenStream, value: &dyn Fn(u64) -> Option<TokenStream>| -> TokenStream {
            let constant = |NamedBit { name, bit, comment }: &NamedBit| {
                let docs = docs::with_comment(comment, &format!("Bit {bit}."));
                let flag = format_ident!("{name}");
                let value = value(*bit)?;
                Some(quote!(#docs pub const #flag: #ty = #value;))
            };
            flags.iter().filter_map(constant).collect()
        };
        match **base {
            // Only where every combination of the bits is in range.
            Repr::Int(0, max) if (max + 1).count_ones() == 1 => {
                let constants = constants(quote!(Self), &|bit| {
                    (bit < max.count_ones().into()).then(|| literals::int(bit)).map(|bit| quote!(Self(1 << #bit)))
                });
                let bits = self.rust_type(base, Paths::Short);
                Some(quote!(impl #name { #constants } rt::impl_flags!(#name, #bits);))
            }
            Repr::Bytes | Repr::CowBytes | Repr::ByteArray(_) | Repr::Size(..) => {
                let constants = constants(quote!(usize), &|bit| u32::try_from(bit).ok().map(literals::int));
                let generics = self.generics();
                let bytes = if self.items.is_heapless { quote!(self.0) } else { quote!(&self.0) };
                Some(quote! {
                    impl #generics #name #generics {
                        #constants
                        /// Whether the bit with this number is set.
                        pub fn contains(&self, bit: usize) -> bool { rt::has_bit(#bytes, bit) }
                    }
                })
            }
            _ => None,
        }
    }
}

/// Gives `Ok` of the first variant whose constant is `value`. Two variants may name the same constant.
fn parse(value: TokenStream, constants: &[impl ToTokens], variants: &[Ident], otherwise: TokenStream) -> TokenStream {
    let mut seen = HashSet::new();
    let distinct =
        constants.iter().zip(variants).filter(|(constant, _)| seen.insert(constant.to_token_stream().to_string()));
    let arms = distinct.map(|(constant, variant)| quote!(#constant => Self::#variant,));
    quote!(rt::Ok(match #value { #(#arms)* _ => #otherwise }))
}
