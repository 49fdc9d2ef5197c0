//! The `match` that turns the head of a key, or of a discriminator, into a small number.

use std::collections::BTreeMap;

use cddl_runtime::Value;
use cddl_runtime::rt::Atom;
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::literals;
use crate::model::Constant;

/// Up to so many texts of one length are compared whole, one after another. More are told apart byte by byte.
const MOST_COMPARED_WHOLE: usize = 8;

/// Whether a head is enough to know this constant by.
pub(in crate::emit) fn is_known_by_head(constant: &Constant) -> bool {
    constant.spellings().all(|value| match value.as_scalar() {
        Some(Atom::Int(n)) => i64::try_from(n).is_ok(),
        Some(Atom::Text(_) | Atom::Simple(_)) => true,
        _ => false,
    })
}

/// Gives the place of the constant that `head` is, or else their count. For those that have two
/// spellings, it needs `is_json`.
pub(in crate::emit) fn place_among(constants: &[&Constant], head: TokenStream) -> TokenStream {
    let none = literals::index(constants.len());
    let (mut arms, mut texts) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    for (place, constant) in constants.iter().enumerate() {
        let place = literals::index(place);
        let spellings: Vec<(&Value, _)> = match &constant.in_json {
            Some(json) => vec![(json, Some(quote!(is_json))), (&constant.value, Some(quote!(!is_json)))],
            None => vec![(&constant.value, None)],
        };
        for (value, condition) in spellings {
            let pattern = match value.as_scalar() {
                Some(Atom::Text(text)) => {
                    texts.entry(text.len()).or_default().push((
                        literals::bytes(text.as_bytes()),
                        condition,
                        place.clone(),
                    ));
                    continue;
                }
                Some(Atom::Int(n)) => (quote!(Int), literals::int(n)),
                Some(Atom::Simple(n)) => (quote!(Simple), literals::int(n)),
                _ => continue,
            };
            let (variant, content) = pattern;
            let condition = condition.iter();
            arms.push(quote!(rt::Head::#variant(#content) #(if #condition)* => #place,));
        }
    }
    let by_length = texts.iter().map(|(&length, texts)| {
        let length = literals::index(length);
        let arms = texts.iter().map(|(text, condition, place)| {
            let condition = condition.iter();
            match texts.len() <= MOST_COMPARED_WHOLE {
                true => quote!(#length if #(#condition &&)* text == #text => #place,),
                false => quote!(#text #(if #condition)* => #place,),
            }
        });
        match texts.len() <= MOST_COMPARED_WHOLE {
            true => quote!(#(#arms)*),
            false => quote!(#length => match text { #(#arms)* _ => #none },),
        }
    });
    let texts =
        (!texts.is_empty()).then(|| quote!(rt::Head::Text(text) => match text.len() { #(#by_length)* _ => #none },));
    quote!(match #head { #(#arms)* #texts _ => #none })
}
