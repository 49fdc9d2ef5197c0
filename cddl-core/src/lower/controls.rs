//! Control operators: folded into the Rust type where they can be, and otherwise checks beside it.

use cddl_runtime::rt::{MANY, StringBounds};

use super::automata::MOST_STATES_IN_ROWS;
use super::items::automaton::Automaton;
use super::items::repr::{self, Check, Piece, Probe, Repr};
use super::types::integers;
use super::{Lowerer, UseSite};
use crate::model::{Control, Kind, NodeId, kinds};

/// A longer fixed byte string goes on the heap, since values are moved on the stack.
const LONGEST_BYTE_ARRAY: u64 = 512;
/// How many named controls are looked through to find a scalar.
const MOST_CONTROLS_PEELED: usize = 8;

impl Lowerer<'_> {
    pub(super) fn control(&mut self, node: NodeId, target: NodeId, control: &Control, site: &UseSite) -> Repr {
        let model = self.model;
        if model.is_annotation(control) {
            return self.lower(target, site);
        }
        if let Some(ints) = model.ints(node).filter(|_| self.is_primitive(target, 0)) {
            return integers(ints);
        }
        if let (Control::Regexp { translated, .. }, true) = (control, self.has_heap) {
            let automaton = || Automaton::of(translated, MOST_STATES_IN_ROWS);
            self.items.automata.entry(translated.clone()).or_insert_with(automaton);
        }
        let constant = |id| model.constant(id).cloned();
        let other = &site.child("constraint");
        let probe = match control {
            Control::Cbor(content) | Control::CborSeq(content) => {
                let content = Box::new(self.self_contained(*content, &site.content("content")));
                let embedded =
                    if let Control::Cbor(_) = control { Repr::Cbor(content) } else { Repr::CborSeq(content) };
                return match model.peeled(target) {
                    Kind::Bytes => embedded,
                    kinds!(container | reference | group)
                    | Kind::Any
                    | Kind::Const(_)
                    | Kind::ByFormat(_)
                    | Kind::Int(..)
                    | Kind::Float(_)
                    | Kind::FloatRange { .. }
                    | Kind::Text
                    | Kind::Simple(..)
                    | Kind::Major { .. }
                    | Kind::Choice { .. }
                    | Kind::Control { .. } => embedded.and(self.probe(target, other)),
                };
            }
            Control::And { other, .. } if matches!(model.peeled(target), Kind::Any) => return self.lower(*other, site),
            Control::And { other: right, .. } => Some(self.probe(*right, other)),
            Control::Default(value) => constant(*value).map(Probe::NotDefault),
            Control::Equal(wanted, value) => constant(*value).map(|value| Probe::Equal(*wanted, value)),
            Control::Encoded(encoding, bytes) => Some(Probe::Encoded(*encoding, self.lower(*bytes, other))),
            Control::EqualAny { wanted, values, .. } => Some(Probe::EqualAny(*wanted, values.to_vec())),
            Control::EncodedText(encoding, text) => Some(Probe::EncodedText(*encoding, self.lower(*text, other))),
            Control::Sdnv(form, numbers) => Some(Probe::Sdnv(*form, self.lower(*numbers, other))),
            Control::Base10(int) => Some(Probe::Base10(self.lower(*int, other))),
            Control::Json(content) => Some(Probe::Json(self.lower(*content, other))),
            Control::Printf { format, arguments } => Some(Probe::Printf(format.clone(), self.pieces(arguments, other))),
            Control::Join(join) => Some(Probe::Join(join.follow.clone(), self.pieces(&join.elements, other))),
            Control::Abnf { grammar, on_bytes } => Some(Probe::Abnf(grammar.to_vec(), *on_bytes)),
            Control::Size(_) | Control::Bits(..) | Control::Regexp { .. } | Control::Compare(..) => {
                Some(Probe::Satisfies(Check::Control(control.clone())))
            }
            Control::Unknown(novelties) => return repr::VALUE.and(Probe::Unknown(novelties.clone())),
            Control::Feature(_) => None,
        };
        let base = match self.is_primitive(target, 0) && !matches!(control, Control::Default(_)) {
            true => self.primitive(target, site),
            false => self.lower(target, &site.wrapped()),
        };
        probe.into_iter().fold(base, narrow)
    }

    /// Whether a type is a Rust scalar with checks, under whatever names.
    fn is_primitive(&self, node: NodeId, controls: usize) -> bool {
        if self.is_opaque(node) {
            return false;
        }
        let node = self.model.peel_annotations(node);
        match &self.model[node].kind {
            Kind::Int(..) | Kind::Float(_) | Kind::FloatRange { .. } | Kind::Bytes | Kind::Text => true,
            Kind::Control { control: Control::Cbor(_) | Control::CborSeq(_), .. } => false,
            Kind::Control { target, .. } => controls < MOST_CONTROLS_PEELED && self.is_primitive(*target, controls + 1),
            kinds!(container | reference | group)
            | Kind::Any
            | Kind::Const(_)
            | Kind::ByFormat(_)
            | Kind::Simple(..)
            | Kind::Major { .. }
            | Kind::Choice { .. } => self
                .model
                .prelude_rule(node)
                .is_some_and(|name| name == "int" || name == "number" || name.starts_with("float")),
        }
    }

    /// Lowers a type that [`is_primitive`](Self::is_primitive), dropping its names.
    fn primitive(&mut self, node: NodeId, site: &UseSite) -> Repr {
        let node = self.model.peel_annotations(node);
        let by_name = self.model.prelude_rule(node).and_then(super::types::prelude_type);
        by_name.unwrap_or_else(|| self.lower_anew(node, &UseSite { owner: None, ..site.clone() }))
    }

    fn probe(&mut self, node: NodeId, site: &UseSite) -> Probe {
        let is_any = |id| matches!(self.model.peeled(id), Kind::Any);
        // `{+ any => any}` is how schemas say that a map is not empty, and needs only its head.
        if let Kind::Map(group) = self.model.peeled(node)
            && let [entry] = self.model.members_of(*group)
            && entry.key.is_some_and(is_any)
            && is_any(entry.value)
        {
            return Probe::Major(5, entry.min, entry.max);
        }
        if !self.form.is_check(node) {
            return Probe::Is(self.lower(node, site));
        }
        let form = self.form;
        let probes = form.alternatives(node, None).iter().map(|each| match self.model[each.node].kind {
            Kind::Major { major, min, max } => Probe::Major(major, min, max),
            kinds!(container | reference | group)
            | Kind::Any
            | Kind::Const(_)
            | Kind::ByFormat(_)
            | Kind::Int(..)
            | Kind::Float(_)
            | Kind::FloatRange { .. }
            | Kind::Bytes
            | Kind::Text
            | Kind::Simple(..)
            | Kind::Choice { .. }
            | Kind::Control { .. } => Probe::Is(self.lower(each.node, site)),
        });
        Probe::AnyOf(probes.collect())
    }

    fn pieces(&mut self, nodes: &[NodeId], site: &UseSite) -> Vec<Piece> {
        let piece = |&node: &NodeId| {
            let repr = self.lower(node, site);
            // A type of the user's own may take strings that its rule does not.
            let is_replaced = matches!(repr.core(), Repr::External { .. });
            let bounds = if is_replaced { StringBounds::ANY } else { self.model.string_bounds(node) };
            Piece { repr, constant: self.model.constant(node).cloned(), bounds }
        };
        nodes.iter().map(piece).collect()
    }
}

/// Adds a condition, in the cheapest form that the Rust type allows.
fn narrow(base: Repr, probe: Probe) -> Repr {
    match probe {
        Probe::Satisfies(Check::Control(Control::Size(sizes)))
            if matches!(base, Repr::Text | Repr::Bytes) && sizes.ranges().len() <= 1 =>
        {
            match (sizes.bounds().map(|(min, max)| (min as u64, max as u64)), &base) {
                (None, _) => repr::NEVER,
                (Some((0, MANY)), _) => base,
                (Some((min, max)), Repr::Bytes) if min == max && max <= LONGEST_BYTE_ARRAY => Repr::ByteArray(max),
                (Some((min, max)), _) => Repr::Size(Box::new(base), min, max),
            }
        }
        Probe::Satisfies(check) if base.is_scalar() => base.checked(check),
        Probe::Equal(wanted, value) if base.is_scalar() => base.checked(Check::Equal(wanted, value)),
        Probe::Encoded(encoding, Repr::Bytes) if base.is_scalar() && matches!(base.core(), Repr::Text) => {
            base.checked(Check::SpellsBytes(encoding))
        }
        _ => base.and(probe),
    }
}
