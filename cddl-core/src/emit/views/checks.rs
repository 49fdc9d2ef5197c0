//! Checks on scalars, and probes of encoded items.

use cddl_runtime::Value;
use proc_macro2::TokenStream;
use quote::quote;

use super::{bounds, encoded};
use crate::emit::Emitter;
use crate::emit::literals::{self, call, float, int, novelty, ranges};
use crate::lower::items::repr::{Check, Probe};
use crate::model::{Constant, Control};

impl Emitter<'_> {
    /// A closure that says whether the check holds for an `Operand`.
    pub(super) fn view_check(&self, check: &Check) -> TokenStream {
        let holds = match check {
            Check::In(set) => call("is_in", ranges(set)),
            &Check::Between { min, max, inclusive } => {
                let min = float(min);
                let max = float(max);
                call("between", quote!(#min, #max, #inclusive))
            }
            Check::IntFitsI64 => quote!(!::core::matches!(item, rt::Operand::Int(n) if n != n as i64 as i128)),
            Check::Equal(wanted, constant) => {
                let negation = (!wanted).then(|| quote!(!));
                let equal = call("eq", operand(constant));
                quote!(#negation #equal)
            }
            Check::SpellsBytes(encoding) => call("spells_bytes", literals::base(*encoding)),
            Check::Control(Control::Size(sizes)) => call("size", ranges(sizes)),
            Check::Control(Control::Bits(bits, _)) => call("bits", ranges(bits)),
            Check::Control(Control::Compare(comparison, bound)) => {
                call(&format!("{comparison:?}").to_lowercase(), operand(bound))
            }
            Check::Control(Control::Regexp { translated, .. }) => {
                let states = self.items.automaton(translated).into_iter().flat_map(literals::states);
                call("matches", quote!(&[#(#states),*]))
            }
            // Lowering makes probes of the others.
            Check::Control(
                Control::Cbor(_)
                | Control::CborSeq(_)
                | Control::And { .. }
                | Control::Equal(..)
                | Control::EqualAny { .. }
                | Control::Default(_)
                | Control::Feature(_)
                | Control::Abnf { .. }
                | Control::Encoded(..)
                | Control::EncodedText(..)
                | Control::Base10(_)
                | Control::Sdnv(..)
                | Control::Json(_)
                | Control::Printf { .. }
                | Control::Join(_)
                | Control::Unknown(_),
            ) => quote!(false),
        };
        quote!(|item| #holds)
    }

    /// A `Test`.
    pub(super) fn view_probe(&self, probe: &Probe) -> TokenStream {
        let passes = match probe {
            Probe::Is(repr) => return self.view_test(repr),
            Probe::AnyOf(probes) => {
                let probes = probes.iter().map(|probe| self.view_probe(probe));
                quote!(reader.any_of(&[#(#probes),*]))
            }
            Probe::Satisfies(check) => {
                let check = self.view_check(check);
                quote!(reader.checked(rt::Reader::operand, #check).map(|_| ()))
            }
            &Probe::Major(major, min, max) => {
                let major = int(major);
                let bounds = bounds(min, max);
                quote!(reader.has_major(#major, #bounds))
            }
            Probe::Equal(wanted, constant) if constant.value.as_scalar().is_some() => {
                return self.view_probe(&Probe::Satisfies(Check::Equal(*wanted, constant.clone())));
            }
            Probe::Equal(wanted, constant) => {
                let constant = encoded(constant);
                quote!(reader.equality(#constant, #wanted))
            }
            Probe::NotDefault(constant) => {
                let differs = self.view_probe(&Probe::Equal(false, constant.clone()));
                quote!(reader.unless_default(#differs))
            }
            Probe::Unknown(novelties) => {
                let novelties = novelties.iter().map(|each| novelty(each, encoded));
                quote!(reader.unknown(&[#(#novelties),*]))
            }
            // Lowering has refused these.
            Probe::Abnf(..)
            | Probe::Encoded(..)
            | Probe::EncodedText(..)
            | Probe::EqualAny(..)
            | Probe::Sdnv(..)
            | Probe::Base10(_)
            | Probe::Json(_)
            | Probe::Printf(..)
            | Probe::Join(..) => {
                quote!(reader.refuse())
            }
        };
        quote!(|reader| #passes)
    }
}

fn operand(constant: &Constant) -> TokenStream {
    let (variant, content) = match &constant.value {
        Value::Int(n) => (quote!(Int), int(*n)),
        Value::Float(x) => (quote!(Float), float(*x)),
        Value::Text(text) => (quote!(Text), quote!(#text)),
        Value::Bytes(bytes) => (quote!(Bytes), proc_macro2::TokenTree::from(literals::bytes(bytes)).into()),
        Value::Bool(flag) => (quote!(Simple), int(20 + u8::from(*flag))),
        Value::Null => (quote!(Simple), int(22)),
        Value::Undefined => (quote!(Simple), int(23)),
        Value::Simple(n) => (quote!(Simple), int(*n)),
        Value::Array(_) | Value::Map(_) | Value::Tag(..) => return quote!(rt::Operand::Compound),
    };
    quote!(rt::Operand::#variant(#content))
}
