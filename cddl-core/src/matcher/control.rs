//! Control operators, each by the runtime's function for it.

use cddl_runtime::rt::{self, Atom, Decoder, Miss, Purpose, ReadResult, TrialKey};
use cddl_runtime::{Encode, Value};

use super::Matcher;
use crate::model::{Constant, Control, Kind, NamePlace, NodeId, Novelty, Position};

impl<'m> Matcher<'m> {
    pub(super) fn control(&self, target: NodeId, control: &'m Control, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        if let Control::Unknown(novelties) = control {
            decoder.probe(trial_key(control), |decoder| unknown(novelties, decoder))?;
            return self.item(target, decoder);
        }
        #[cfg(all(feature = "json", feature = "notation"))]
        if decoder.is_extended_json() && !self.model.is_annotation(control) {
            return self.control_on_restored(target, control, trial_key(control), decoder);
        }
        let start = decoder.mark();
        self.item(target, decoder)?;
        if let Control::Feature(name) = control {
            self.features.borrow_mut().push(name);
        }
        if self.model.is_annotation(control) {
            return Ok(());
        }
        #[cfg(feature = "notation")]
        let _pause = self.recorder.pause_inside_string(control);
        let trial_key = trial_key(control);
        let before = self.features.borrow().len();
        decoder.probe_again(start, trial_key, |decoder| match control {
            Control::Compare(..) | Control::Equal(..) if decoder.is_json() && self.is_float(target) => {
                self.controller_of_json_float(control, decoder)
            }
            _ => self.controller(control, decoder),
        })?;
        self.recall_features((trial_key, decoder.buffer(), start.position), before);
        Ok(())
    }

    /// Whether a type is one kind of float, under whatever names and controls.
    fn is_float(&self, id: NodeId) -> bool {
        let mut id = self.model.peel(id);
        while let Kind::Control { target, .. } = self.model[id].kind {
            id = self.model.peel(target);
        }
        matches!(self.model[id].kind, Kind::Float(_) | Kind::FloatRange { .. })
            || self.model.prelude_rule(id).is_some_and(|name| name.starts_with("float"))
    }

    /// A float takes a long integer of JSON as the nearest `f64`. That is what generated code holds, and so what is compared.
    fn controller_of_json_float(&self, control: &Control, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        /// Below this, an `f64` holds every integer.
        const FIRST_ROUNDED: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
        let start = decoder.position();
        let float = decoder.float()?;
        if float.abs() < FIRST_ROUNDED {
            decoder.seek(start);
            return self.controller(control, decoder);
        }
        let item = Value::Float(float).to_cbor().map_err(|_| Miss)?;
        let judge = |inner: &mut Decoder<'_>| self.controller(control, inner).map(|()| inner.seek(item.len()));
        if rt::matches_all(&item, rt::Format::Json, judge) {
            return Ok(());
        }
        // The usual reason is the better one, wherever it holds for the number as it was written.
        decoder.seek(start);
        self.controller(control, decoder)?;
        Err(decoder.violates(start, &format_args!("is {float:?} as a float, which the control refuses")))
    }

    /// A probe is skipped if its outcome is remembered, so its features have to be as well.
    pub(super) fn recall_features(&self, place: super::ProbeTrial, before: usize) {
        let mut features = self.features.borrow_mut();
        let mut known = self.probe_features.borrow_mut();
        let mut found = features.split_off(before);
        if !found.is_empty() {
            found.sort_unstable();
            found.dedup();
            known.insert(place, found);
        }
        features.extend(known.get(&place).into_iter().flatten());
    }

    pub(crate) fn controller(&self, control: &Control, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        let against = |id: NodeId| move |decoder: &mut Decoder<'_>| self.item(id, decoder);
        let constant = |id: NodeId| self.model.constant(id).map(|constant| constant.atom());
        let bounds = |nodes: &[NodeId]| nodes.iter().map(|&id| self.model.string_bounds(id)).collect::<Vec<_>>();
        let scalar = |decoder: &mut Decoder<'_>, holds: &dyn Fn(Atom<'_>) -> bool| {
            let complaint = if decoder.is_tracing() { control.complaint() } else { String::new() };
            rt::atom_satisfies(decoder, &complaint, holds)
        };
        let piece = |nodes: &[NodeId], index: usize, decoder: &mut Decoder<'_>| {
            self.tentatively(false, || self.item(nodes[index], decoder))
        };
        match control {
            Control::Size(sizes) => scalar(decoder, &|item| rt::size(item, sizes.ranges())),
            Control::Bits(bits, _) => scalar(decoder, &|item| rt::bits(item, bits.ranges())),
            Control::Regexp { compiled, .. } => scalar(decoder, &|item| compiled.matches(item)),
            Control::Compare(comparison, bound) => scalar(decoder, &|item| comparison.holds(item, bound.atom())),
            Control::Abnf { grammar, on_bytes } => rt::abnf(decoder, grammar, *on_bytes),
            Control::Equal(wanted, value) => rt::equality(decoder, constant(*value).ok_or(Miss)?, *wanted),
            Control::EqualAny { wanted, values, .. } => {
                rt::equality_to_any(decoder, values.iter().map(Constant::atom), *wanted)
            }
            Control::Default(value) => rt::equality(decoder, constant(*value).ok_or(Miss)?, false),
            Control::Feature(_) => Ok(()),
            Control::Unknown(novelties) => unknown(novelties, decoder),
            Control::And { other, .. } => self.item(*other, decoder),
            Control::Cbor(content) => decoder.holds_item(against(*content)),
            Control::CborSeq(content) => decoder.holds_sequence(against(*content)),
            Control::Encoded(encoding, bytes) => rt::encoded(decoder, *encoding, against(*bytes)),
            Control::EncodedText(encoding, text) => rt::encoded_text(decoder, *encoding, against(*text)),
            Control::Sdnv(form, numbers) => rt::sdnv(decoder, *form, against(*numbers)),
            Control::Base10(int) => rt::base10(decoder, against(*int)),
            #[cfg(feature = "json")]
            Control::Json(content) => rt::json(decoder, against(*content)),
            // Loading refuses such a schema, and the compiler then offers no `.default` method.
            #[cfg(not(feature = "json"))]
            Control::Json(_) => Err(Miss),
            Control::Printf { format, arguments } => {
                let constants: Vec<_> = arguments.iter().map(|&id| constant(id)).collect();
                rt::printf(
                    decoder,
                    trial_key(control),
                    format,
                    &constants,
                    &bounds(arguments),
                    &mut |index, decoder| piece(arguments, index, decoder),
                )
            }
            Control::Join(join) => {
                let constants: Vec<_> = join.elements.iter().map(|&id| constant(id)).collect();
                let follow: Vec<_> = join.follow.iter().map(Vec::as_slice).collect();
                rt::join(
                    decoder,
                    trial_key(control),
                    &follow,
                    &constants,
                    &bounds(&join.elements),
                    &mut |index, decoder| piece(&join.elements, index, decoder),
                )
            }
        }
    }
}

fn unknown(novelties: &[Novelty], decoder: &mut Decoder<'_>) -> ReadResult<()> {
    let start = decoder.position();
    let is_json = decoder.is_json();
    let inside = |position| match position {
        &Position::Element(index) => rt::NamePlace::Element(index),
        Position::Member(key) => rt::NamePlace::Member(key.atom_in(is_json)),
    };
    let is_new = novelties.iter().any(|Novelty { given, place, known }| {
        let given: Vec<_> = given.iter().map(|(position, name)| (inside(position), name.atom())).collect();
        let known: Vec<_> = known.iter().map(Constant::atom).collect();
        let place = match place {
            NamePlace::Key => rt::NamePlace::Key,
            NamePlace::Itself => rt::NamePlace::Itself,
            NamePlace::TagNumber => rt::NamePlace::TagNumber,
            NamePlace::Inside(position) => inside(position),
        };
        decoder.seek(start);
        rt::unknown(decoder, &[rt::Novelty { given: &given, place, known: &known }]).is_ok()
    });
    if is_new { Ok(()) } else { Err(Miss) }
}

fn trial_key(control: &Control) -> TrialKey {
    TrialKey(std::ptr::from_ref(control) as usize, Purpose::Control)
}
