//! Which code is a function of its own, and so is never inlined into its callers.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::lower::items::{Payload, Variant};

/// Whether each record of a choice is read and written by a function of its own, since the optimiser's work grows
/// faster than the length of a function.
pub(super) fn is_wide(variants: &[Variant]) -> bool {
    const MOST_INLINED_RECORDS: usize = 40;
    variants.iter().filter(|variant| matches!(variant.payload, Payload::Record { .. })).count() > MOST_INLINED_RECORDS
}

/// Keeps a long reader to one copy in a program. rustc compiles an `#[inline]` function again for each codegen unit
/// that calls it, and the copies compete for the instruction cache. `#[inline(never)]` in its place would make a
/// library compile the readers that nobody calls.
pub(super) fn outlined_if_long(read: TokenStream) -> TokenStream {
    /// About a map of a dozen members.
    const MOST_INLINED_TOKENS: usize = 800;
    outlined_if(count_tokens(read.clone()) > MOST_INLINED_TOKENS, read)
}

pub(super) fn outlined_if(is_outlined: bool, code: TokenStream) -> TokenStream {
    if is_outlined { quote!(rt::outlined(move || { #code })) } else { code }
}

fn count_tokens(code: TokenStream) -> usize {
    let inside = |token| if let TokenTree::Group(group) = token { count_tokens(group.stream()) } else { 0 };
    code.into_iter().map(|token| 1 + inside(token)).sum()
}
