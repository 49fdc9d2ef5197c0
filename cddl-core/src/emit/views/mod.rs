//! The code that reads and writes an item with `cddl-wire`, for the option `heap = false`.
//!
//! Flash is scarce there, so this code differs from that for the heap. Bounds are arguments rather than generic
//! parameters, so that each function of the runtime exists once, and a choice just tries its alternatives in order.

mod checks;
mod maps;
mod reading;
mod records;
mod writing;

use cddl_runtime::Value;
use cddl_runtime::rt::{Format, MANY};
use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, literals};
use crate::lower::items::repr::Repr;
use crate::lower::items::{Container, ItemKind};
use crate::model::{Constant, Context};

impl Emitter<'_> {
    /// `Decode` and `Encode`.
    pub(super) fn view_impls(&self) -> TokenStream {
        let name = self.own_type();
        let generics = self.generics();
        let mut read = self.read_view_body();
        let mut body = None;
        if let Some(wire) = &self.item.wire {
            let lifetime = if self.item.borrows { quote!('a) } else { quote!('_) };
            body = Some(
                quote!(fn _read_body #generics(reader: &mut rt::Reader<#lifetime>) -> rt::ReadResult<#name> { #read }),
            );
            read = self.read_view(wire);
        }
        let write = self.write_view(self.item.wire.as_ref().unwrap_or(&Repr::Body), &quote!(self));
        let (read_group, write_group) = match &self.item.kind {
            ItemKind::Struct(_, Container { is_group: true, context, .. })
            | ItemKind::Enum { container: Some(Container { context, .. }), .. } => {
                let read = (*context == Context::Array).then(|| self.read_view_group());
                let (count, write) = self.write_view_group();
                let read = read.map(
                    |read| quote!(fn read_group(reader: &mut rt::Reader<'a>, last: bool) -> rt::ReadResult<Self> { #read }),
                );
                let write = quote! {
                    fn count_entries(&self) -> usize { #count }
                    fn write_group(&self, writer: &mut rt::Writer<'_>) -> rt::ReadResult<()> { #write }
                };
                (read, Some(write))
            }
            _ => (None, None),
        };
        quote! {
            impl<'a> rt::Decode<'a> for #name {
                fn read(reader: &mut rt::Reader<'a>) -> rt::ReadResult<Self> { #read }
                #read_group
            }
            impl #generics rt::Encode for #name {
                fn write(&self, writer: &mut rt::Writer<'_>) -> rt::ReadResult<()> { #write }
                #write_group
            }
            #body
        }
    }

    /// An expression for a `.default` value, which matches its type in `format`.
    pub(super) fn default_view(&self, repr: &Repr, constant: &Constant, format: Format) -> Option<TokenStream> {
        let constant = match (format, &constant.value, self.items.resolve(repr.core()).core()) {
            // A view would read it again, and under `strict` refuse it.
            (_, _, Repr::Boxed(_)) if self.options.strict => return None,
            (Format::Cbor, ..) => constant.clone(),
            (_, &Value::Int(n), Repr::Float { .. }) => Constant::new(Value::Float(n as f64)),
            _ => return None,
        };
        let encoded = encoded(&constant);
        let read = self.read_view(repr);
        Some(quote!(rt::Reader::default_value(#encoded, |reader| #read)))
    }
}

/// A constant as the runtime takes it: its encoding.
fn encoded(constant: &Constant) -> TokenStream {
    let bytes = literals::bytes(&constant.encoded);
    quote!(#bytes)
}

/// A count or a size as a `usize`, which may have only 16 bits.
fn size(bound: u64) -> TokenStream {
    let literal = literals::int(bound);
    match bound {
        MANY => quote!(rt::MANY),
        ..=0xffff => literal,
        _ => quote!(rt::large(#literal)),
    }
}

fn bounds(min: u64, max: u64) -> TokenStream {
    let min = size(min);
    let max = size(max);
    quote!(#min, #max)
}
