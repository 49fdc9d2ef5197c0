//! What a choice's dispatch covers, so that its code has no arm that is never reached and no variant that looks dead.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::rust_types::Paths;
use super::{Emitter, literals};
use crate::lower::dispatch::{Dispatch, Pattern};
use crate::lower::items::repr::Repr;
use crate::lower::items::{ItemKind, Payload};
use crate::model::IntSet;

/// Whether each head matches one of the arms.
pub(super) fn covers_every_head(arms: &[(Vec<Pattern>, Dispatch)]) -> bool {
    let mut ints = Vec::new();
    let mut tags = Vec::new();
    let mut simples = Vec::new();
    let mut kinds = Vec::new();
    for pattern in arms.iter().flat_map(|(patterns, _)| patterns) {
        match *pattern {
            Pattern::Int(min, max) => ints.push((min, max)),
            Pattern::Tag(min, max) => tags.push((min, max)),
            Pattern::Simple(min, max) => simples.push((min, max)),
            Pattern::Text(_) => {}
            Pattern::OtherText | Pattern::WideInt | Pattern::Float | Pattern::Bytes => kinds.push(pattern),
            Pattern::Array | Pattern::Map | Pattern::Absent => kinds.push(pattern),
        }
    }
    let is_whole =
        |ranges, min, max| !IntSet::from_iter::<Vec<_>>(ranges).complement().overlaps(&IntSet::range(min, max));
    let all_kinds = [
        Pattern::OtherText,
        Pattern::WideInt,
        Pattern::Float,
        Pattern::Bytes,
        Pattern::Array,
        Pattern::Map,
        Pattern::Absent,
    ];
    all_kinds.iter().all(|kind| kinds.contains(&kind))
        && is_whole(ints, i64::MIN.into(), i64::MAX.into())
        && is_whole(tags, 0, u64::MAX.into())
        && is_whole(simples, 0, u8::MAX.into())
}

fn tries(dispatch: &Dispatch, variant: usize) -> bool {
    match dispatch {
        Dispatch::Try(variants) => variants.contains(&variant),
        Dispatch::Match { arms, .. } => arms.iter().any(|(_, inner)| tries(inner, variant)),
    }
}

impl Emitter<'_> {
    /// Mentions each variant that no item can match, which the decoder therefore never builds.
    pub(super) fn unread_variants(&self) -> Option<TokenStream> {
        let ItemKind::Enum { variants, dispatch, .. } = &self.item.kind else { return None };
        let unread = variants.iter().enumerate().filter(|&(position, _)| self.is_linted && !tries(dispatch, position));
        let mentions = unread.map(|(_, variant)| match &variant.payload {
            Payload::Record { record, is_tuple: false, .. } => {
                let path = self.variant_path(variant);
                let fields = record.fields();
                let fields = fields.map(|(_, field)| literals::field(&field.name));
                quote!(rt::mark_used!(struct #path { #(#fields),* });)
            }
            Payload::Record { is_tuple: true, .. } | Payload::Constant(_) | Payload::Item(_) => {
                let ty = self.rust_type(&Repr::Body, Paths::Inferred);
                let name = format_ident!("{}", variant.name);
                quote!(rt::mark_used!(#ty: #name);)
            }
        });
        Some(mentions.collect())
    }
}
