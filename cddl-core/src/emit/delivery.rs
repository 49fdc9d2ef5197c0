//! The two ways in which code hands over what it has read. `lower::in_place` chooses between them.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;

/// How the code that reads a value hands it over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Delivery {
    ByValue,
    /// It fills the blank at `place`, and gives `()`.
    InPlace,
}

impl Delivery {
    /// What code that delivers in this way gives in `Ok`, from an expression for the value.
    pub fn hand_over(self, value: TokenStream) -> TokenStream {
        match self {
            Self::ByValue => value,
            Self::InPlace => quote!(rt::overwrite(place, #value)),
        }
    }

    /// Code that delivers in this way, from code that gives a value.
    pub fn of_value(self, read: TokenStream) -> TokenStream {
        match self {
            Self::ByValue => read,
            Self::InPlace => quote!(decoder.fill_with(place, |decoder| { #read })),
        }
    }
}

impl Emitter<'_> {
    pub(super) fn delivery(&self) -> Delivery {
        if self.item.is_read_in_place { Delivery::InPlace } else { Delivery::ByValue }
    }
}
