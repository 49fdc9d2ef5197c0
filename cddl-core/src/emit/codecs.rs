//! The runtime's codec for each type, and the helper types that carry its checks.

use cddl_runtime::rt::{IS_EXCLUDED, IS_NOT_ENCODED};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Emitter;
use super::literals::{atom, base, bound, call, float, index, int, novelty, ranges};
use super::rust_types::Paths;
use crate::lower::items::Items;
use crate::lower::items::repr::{Check, Piece, Probe, Repr, TableOrder, primitive};
use crate::model::{Control, outside_floats};

impl Emitter<'_> {
    /// Whether the Rust type is its own codec. The alias of `float64` is not.
    pub(super) fn is_own_codec(&self, repr: &Repr) -> bool {
        repr.is_plain() && repr.items().into_iter().all(|id| self.items.resolve(&Repr::Item(id)).is_plain())
    }

    pub(super) fn codec(&mut self, repr: &Repr) -> TokenStream {
        // What is inside `Cbor` keeps its bytes, so its width needs no codec.
        if self.is_own_codec(repr) || matches!(repr, Repr::Cbor(_) | Repr::CborSeq(_) | Repr::Kept(_)) {
            return self.rust_type(repr, Paths::Inferred);
        }
        let (name, arguments) = match self.items.resolve(repr) {
            Repr::Body => return if self.item.borrows { quote!(_Body<'_>) } else { quote!(_Body) },
            Repr::Float { bits: 16, .. } => return quote!(rt::Float16),
            Repr::Float { bits: 32, is_fixed } => ("Float32", vec![quote!(#is_fixed)]),
            Repr::Float { is_fixed, .. } => ("Float64", vec![quote!(#is_fixed)]),
            Repr::Int(min, max) => {
                let primitive = format_ident!("{}", primitive(*min, *max).0);
                ("Range", vec![quote!(#primitive), int(*min), int(*max)])
            }
            Repr::Simple(min, max) => ("Simple", vec![int(*min), int(*max)]),
            Repr::Unit(constant) => {
                let constant = atom(constant);
                ("Const", vec![self.helper("Constant", quote!(const VALUE: rt::Atom<'static> = #constant;))])
            }
            Repr::Size(inner, min, max) => ("Size", vec![self.codec(inner), bound(*min), bound(*max)]),
            Repr::Checked(inner, check) => ("Checked", vec![self.codec(inner), self.check(check)]),
            Repr::And(inner, probe) => ("And", vec![self.codec(inner), self.probe(probe)]),
            Repr::ReadBack(inner) => ("ReadBack", vec![self.codec(inner), self.checker(inner)]),
            Repr::Tag(number, inner) => ("Tag", vec![int(*number), self.codec(inner)]),
            Repr::AnyTag(check, inner) => {
                let number = check
                    .as_ref()
                    .map(|check| self.check(check))
                    .map_or(quote!(u64), |check| quote!(rt::Checked<u64, #check>));
                ("AnyTag", vec![number, self.codec(inner)])
            }
            Repr::Nullable(inner) => ("Nullable", vec![self.codec(inner)]),
            Repr::Boxed(inner) => ("Boxed", vec![self.codec(inner)]),
            Repr::List(inner, min, max) => ("List", vec![self.codec(inner), bound(*min), bound(*max)]),
            Repr::Groups { group, is_nested, min, max } => {
                ("Groups", vec![self.group_codec(group, *is_nested), bound(*min), bound(*max)])
            }
            Repr::Table(key, value, min, max, order) => {
                let name = if *order == TableOrder::ByKey { "Table" } else { "OrderedTable" };
                (name, vec![self.codec(key), self.codec(value), bound(*min), bound(*max)])
            }
            Repr::Item(_)
            | Repr::External { .. }
            | Repr::Kept(_)
            | Repr::Runtime(_)
            | Repr::Bool
            | Repr::Text
            | Repr::Bytes
            | Repr::CowText
            | Repr::CowBytes
            | Repr::ByteArray(_)
            | Repr::Cbor(_)
            | Repr::CborSeq(_) => {
                return self.rust_type(repr, Paths::Inferred);
            }
        };
        let name = format_ident!("{name}");
        quote!(rt::#name<#(#arguments),*>)
    }

    /// A codec that is only asked whether an item matches, and so has to read from any input.
    pub(super) fn checker(&mut self, repr: &Repr) -> TokenStream {
        let codec = self.codec(repr);
        if self.borrows(repr) { self.via_probe(&codec) } else { codec }
    }

    pub(super) fn via_probe(&mut self, codec: &TokenStream) -> TokenStream {
        let probe = self.probe_helper(quote!(decoder.read::<#codec>().map(|_| ())));
        quote!(rt::Via<#probe>)
    }

    fn probe_helper(&mut self, body: TokenStream) -> TokenStream {
        self.helper("Probe", quote!(fn probe(decoder: &mut rt::Decoder<'_>) -> rt::ReadResult<()> { #body }))
    }

    pub(super) fn group_codec(&self, group: &Repr, is_nested: bool) -> TokenStream {
        let codec = match group {
            Repr::Boxed(inner) => {
                let inner = self.rust_type(inner, Paths::Inferred);
                quote!(rt::Boxed<#inner>)
            }
            _ => self.rust_type(group, Paths::Inferred),
        };
        if is_nested { quote!(rt::Nested<#codec>) } else { codec }
    }

    /// A type that implements the runtime's trait `kind` with these members.
    fn helper(&mut self, kind: &str, members: TokenStream) -> TokenStream {
        let number = self.helpers.len();
        let name = self.helpers.entry(members.to_string()).or_insert_with(|| {
            let (kind, name) = (format_ident!("{kind}"), format_ident!("_{kind}{number}"));
            self.helper_items.extend(quote! {
                enum #name {}
                impl rt::#kind for #name { #members }
            });
            name
        });
        quote!(#name)
    }

    fn check(&mut self, check: &Check) -> TokenStream {
        let (complaint, holds) = match check {
            Check::In(set) => (format!("is outside {set}"), call("is_in", ranges(set))),
            &Check::Between { min, max, inclusive } => {
                let low = float(min);
                let high = float(max);
                (outside_floats(min, max, inclusive), call("between", quote!(#low, #high, #inclusive)))
            }
            Check::IntFitsI64 => (
                "does not fit an i64".into(),
                quote!(!::core::matches!(item, rt::Atom::Int(n) if n != n as i64 as i128)),
            ),
            Check::Equal(true, constant) => (format!("is not equal to {}", constant.value), call("eq", atom(constant))),
            Check::Equal(false, constant) => {
                let equal = call("eq", atom(constant));
                (IS_EXCLUDED.into(), quote!(!#equal))
            }
            Check::SpellsBytes(encoding) => (IS_NOT_ENCODED.into(), call("spells_bytes", base(*encoding))),
            Check::Control(control) => (control.complaint(), scalar_control(self.items, control)),
        };
        self.helper(
            "Check",
            quote! {
                const COMPLAINT: &'static str = #complaint;
                fn holds(item: rt::Atom<'_>) -> bool { #holds }
            },
        )
    }

    fn probe(&mut self, probe: &Probe) -> TokenStream {
        let body = match probe {
            Probe::Is(repr) => {
                let codec = self.checker(repr);
                return quote!(rt::Is<#codec>);
            }
            Probe::AnyOf(probes) => {
                let probes: Vec<_> = probes.iter().map(|probe| self.probe(probe)).collect();
                quote!(rt::any_of(decoder, &[#(<#probes as rt::Probe>::probe),*]))
            }
            Probe::Satisfies(check) => {
                let check = self.check(check);
                return quote!(rt::Satisfies<#check>);
            }
            Probe::Major(major, min, max) => {
                let major = int(*major);
                let min = bound(*min);
                let max = bound(*max);
                return quote!(rt::Major<#major, #min, #max>);
            }
            Probe::NotDefault(constant) => {
                let differs = self.probe(&Probe::Equal(false, constant.clone()));
                return quote!(rt::UnlessDefault<#differs>);
            }
            Probe::Equal(wanted, constant) => {
                let constant = atom(constant);
                quote!(rt::equality(decoder, #constant, #wanted))
            }
            Probe::EqualAny(wanted, constants) => {
                let constants = constants.iter().map(atom);
                quote!(rt::equality_to_any(decoder, [#(#constants),*], #wanted))
            }
            Probe::Unknown(novelties) => {
                let novelties = novelties.iter().map(|each| novelty(each, atom));
                let is_unknown = self.probe_helper(quote!(rt::unknown(decoder, &[#(#novelties),*])));
                return quote!(rt::Guard<#is_unknown>);
            }
            Probe::Abnf(grammar, on_bytes) => {
                let grammar = grammar.iter().map(|&word| int(word));
                quote!(rt::abnf(decoder, &[#(#grammar),*], #on_bytes))
            }
            Probe::Encoded(encoding, bytes) => {
                let encoding = format_ident!("{}", format!("{encoding:?}"));
                let bytes = self.checker(bytes);
                quote!(rt::encoded(decoder, rt::Encoding::#encoding, rt::is::<#bytes>))
            }
            Probe::EncodedText(encoding, text) => {
                let encoding = format_ident!("{}", format!("{encoding:?}"));
                let text = self.checker(text);
                quote!(rt::encoded_text(decoder, rt::Encoding::#encoding, rt::is::<#text>))
            }
            Probe::Sdnv(form, numbers) => {
                let form = format_ident!("{}", format!("{form:?}"));
                let numbers = self.checker(numbers);
                quote!(rt::sdnv(decoder, rt::Sdnv::#form, rt::is::<#numbers>))
            }
            Probe::Base10(int) => {
                let int = self.checker(int);
                quote!(rt::base10(decoder, rt::is::<#int>))
            }
            Probe::Json(content) => {
                let content = self.checker(content);
                quote!(rt::require_json!(rt::json(decoder, rt::is::<#content>)))
            }
            Probe::Printf(format, pieces) => {
                let pieces = self.pieces(pieces);
                quote!(rt::printf(decoder, rt::trial_key_of::<Self>(), #format, #pieces))
            }
            Probe::Join(follow, pieces) => {
                let follow = follow.iter().map(|next| {
                    let next = next.iter().copied().map(index);
                    quote!(&[#(#next),*])
                });
                let pieces = self.pieces(pieces);
                quote!(rt::join(decoder, rt::trial_key_of::<Self>(), &[#(#follow),*], #pieces))
            }
        };
        self.probe_helper(body)
    }

    /// The arguments that describe pieces: their constants, their bounds, and a test for each.
    fn pieces(&mut self, pieces: &[Piece]) -> TokenStream {
        let constants = pieces
            .iter()
            .map(|piece| piece.constant.as_ref().map(atom).map_or(quote!(rt::None), |atom| quote!(rt::Some(#atom))));
        let arms: Vec<_> = pieces
            .iter()
            .enumerate()
            .map(|(position, piece)| {
                let position = index(position);
                let codec = self.checker(&piece.repr);
                quote!(#position => rt::is::<#codec>(decoder),)
            })
            .collect();
        let bounds = pieces.iter().map(super::literals::piece_bounds);
        quote!(&[#(#constants),*], const { &[#(#bounds),*] }, &mut |piece, decoder| match piece { #(#arms)* _ => rt::Err(rt::Miss) })
    }
}

fn scalar_control(items: &Items, control: &Control) -> TokenStream {
    match control {
        Control::Size(sizes) => call("size", ranges(sizes)),
        Control::Bits(bits, _) => call("bits", ranges(bits)),
        Control::Compare(comparison, bound) => call(&format!("{comparison:?}").to_lowercase(), atom(bound)),
        Control::Regexp { translated, .. } => {
            let pattern = match items.automaton(translated) {
                Some(automaton) => {
                    let count = index(automaton.0.len());
                    let states = super::literals::states(automaton);
                    quote!(static PATTERN: rt::Automaton<#count> = rt::Automaton::new(&[#(#states),*]);)
                }
                None => {
                    quote!(static PATTERN: rt::LazyPattern = rt::LazyPattern::new(|| rt::Pattern::new(#translated));)
                }
            };
            quote!(rt::require_regexp! { #pattern PATTERN.matches(item) })
        }
        // Lowering makes probes of the others.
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
        | Control::Unknown(_) => quote!(false),
    }
}
