//! Checks data against the resolved schema, with no code generated.
//!
//! It shares the runtime's cursor and controls with generated code, but none of the decisions that
//! lowering makes, so it can judge them.

mod array;
mod choice;
mod control;
#[cfg(all(feature = "json", feature = "notation"))]
mod extended;
mod map;
#[cfg(feature = "notation")]
pub(crate) mod recorder;
pub(crate) mod rule;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use cddl_runtime::rt::{self, Atom, BufferId, Decoder, Purpose, ReadResult, TrialKey};

use crate::SchemaError;
use crate::diagnostic::Diagnostic;
use crate::model::{Control, Kind, Model, NodeId, RuleId, outside_floats};

/// Choices, controls and groups that may be open at once for each level of the data. They use
/// stack although the data does not nest.
const FRAMES_PER_LEVEL: usize = 8;
const TOO_MANY_FRAMES: &str = "the schema's choices, controls and groups nest deeper than the depth limit allows";

/// A probe's trial key, and the buffer and position of its item.
type ProbeTrial = (TrialKey, BufferId, usize);

pub(crate) struct Matcher<'m> {
    model: &'m Model,
    features: RefCell<Vec<&'m str>>,
    probe_features: RefCell<BTreeMap<ProbeTrial, Vec<&'m str>>>,
    frames: Cell<usize>,
    #[cfg(feature = "notation")]
    recorder: recorder::Recorder,
}

impl<'m> Matcher<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self {
            model,
            features: RefCell::default(),
            probe_features: RefCell::default(),
            frames: Cell::new(0),
            #[cfg(feature = "notation")]
            recorder: recorder::Recorder::default(),
        }
    }

    /// Refuses a schema that needs a feature which this build lacks.
    pub fn supports(model: &Model) -> Result<(), SchemaError> {
        let is_json = |&id: &NodeId| matches!(model[id].kind, Kind::Control { control: Control::Json(_), .. });
        match model.node_ids().find(is_json).filter(|_| !cfg!(feature = "json")) {
            Some(id) => {
                let error = Diagnostic::error("`.json` needs the `json` feature of cddl-core").at(model[id].span, "");
                Err(SchemaError::new(vec![error], &model.sources))
            }
            None => Ok(()),
        }
    }

    /// Whether the one item in `encoded` matches a type.
    pub fn accepts(model: &Model, id: NodeId, encoded: &[u8], format: rt::Format) -> bool {
        let matcher = Matcher::new(model);
        rt::matches_all(encoded, format, |decoder| matcher.item(id, decoder))
    }

    pub fn into_features(self) -> Vec<&'m str> {
        let mut features = self.features.into_inner();
        features.sort_unstable();
        features.dedup();
        features
    }

    pub fn rule(&self, id: RuleId, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        let start = decoder.position();
        self.item(self.model[id].body, decoder).map_err(|rt::Miss| decoder.blame_rule(start, &self.model[id].name))
    }

    fn trial_key(&self, id: NodeId, purpose: Purpose) -> TrialKey {
        TrialKey(self.model.peel(id).0, purpose)
    }

    /// Runs `read`, and forgets the features that it met if it fails or is not to be `kept`.
    fn tentatively<T>(&self, kept: bool, read: impl FnOnce() -> ReadResult<T>) -> ReadResult<T> {
        let before = self.features.borrow().len();
        #[cfg(feature = "notation")]
        let notes_before = self.recorder.count();
        let result = read();
        if !kept || result.is_err() {
            self.features.borrow_mut().truncate(before);
            #[cfg(feature = "notation")]
            self.recorder.truncate(notes_before);
        }
        result
    }

    /// Opens a frame, which the caller closes with [`close`](Self::close).
    fn open(&self, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        if self.frames.get() / FRAMES_PER_LEVEL > decoder.depth_limit() {
            return Err(decoder.exceed(TOO_MANY_FRAMES));
        }
        self.frames.set(self.frames.get() + 1);
        Ok(())
    }

    fn close(&self, result: ReadResult<()>) -> ReadResult<()> {
        self.frames.set(self.frames.get() - 1);
        result
    }

    fn item(&self, id: NodeId, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        let start = decoder.position();
        let peeled = self.model.peel(id);
        self.open(decoder)?;
        #[cfg(feature = "notation")]
        self.recorder.note_type(self.model, id, start);
        let result = match &self.model[peeled].kind {
            Kind::Array(group) => decoder.array(|array| self.part(*group, "", array, true)),
            Kind::Map(group) => Self::traced_only_if_failing(decoder, |decoder| self.map(*group, decoder)),
            Kind::Choice { alternatives, .. } => {
                Self::traced_only_if_failing(decoder, |decoder| self.choice(peeled, alternatives, decoder))
            }
            Kind::Control { target, control } => self.control(*target, control, decoder),
            Kind::ByFormat(constant) => {
                let (feature, value) =
                    if decoder.is_json() { ("json", constant.json()) } else { ("cbor", &constant.value) };
                let matched = value.as_scalar().map_or(Err(rt::Miss), |atom| decoder.constant(&atom));
                matched.map(|()| self.features.borrow_mut().push(feature))
            }
            Kind::Tag { numbers, content } => {
                let head = match numbers.single() {
                    Some(number) => decoder.tag(number as u64),
                    None => rt::tag_where(decoder, |number| numbers.contains(number.into())).map(drop),
                };
                head.and_then(|()| self.item(*content, decoder)).map(|()| decoder.leave())
            }
            leaf => Self::leaf(leaf, decoder),
        };
        if result.is_err() && decoder.is_tracing() {
            self.blame(id, start, decoder);
        }
        self.close(result)
    }

    /// Maps and choices are slow to match with a trace, and most of those in a refused item are fine.
    fn traced_only_if_failing(
        decoder: &mut Decoder<'_>,
        read: impl Fn(&mut Decoder<'_>) -> ReadResult<()>,
    ) -> ReadResult<()> {
        if decoder.is_tracing() && decoder.passes_untraced(&read) { Ok(()) } else { read(decoder) }
    }

    /// Notes the innermost part of the schema's own text that failed, and the rule that it is, if any.
    fn blame(&self, id: NodeId, start: usize, decoder: &mut Decoder<'_>) {
        let own_rule =
            |node: NodeId| self.model[node].owner.map(|rule| &self.model[rule]).filter(|rule| !rule.is_prelude);
        let body = self.model.peel(id);
        if let Some(place) = [body, id].into_iter().find(|&node| own_rule(node).is_some()) {
            decoder.blame_origin(start, place.0);
        }
        if let Some(rule) = own_rule(body).filter(|rule| rule.body == body) {
            decoder.blame_rule(start, &rule.name);
        }
    }

    fn leaf(kind: &Kind, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        let start = decoder.position();
        match *kind {
            Kind::Const(ref value) => value.as_scalar().map_or(Err(rt::Miss), |atom| decoder.constant(&atom)),
            Kind::Int(min, max) => rt::int_in(decoder, min, max).map(drop),
            Kind::Float(bits) => rt::float_within(decoder, bits).map(drop),
            Kind::FloatRange { min, max, inclusive } => {
                match rt::between(Atom::Float(decoder.float()?), min, max, inclusive) {
                    true => Ok(()),
                    false => Err(decoder.violates(start, &outside_floats(min, max, inclusive))),
                }
            }
            Kind::Bytes => decoder.bytes().map(drop),
            Kind::Text => decoder.text().map(drop),
            Kind::Simple(min, max) => rt::simple_in(decoder, min, max).map(drop),
            Kind::Major { major, min, max } => {
                let start = decoder.mark();
                decoder.valid_item()?;
                decoder.probe_again(start, TrialKey(std::ptr::from_ref(kind) as usize, Purpose::Control), |decoder| {
                    rt::has_major(decoder, major, min, max)
                })
            }
            Kind::Any => decoder.valid_item(),
            Kind::Array(_)
            | Kind::Map(_)
            | Kind::Tag { .. }
            | Kind::Choice { .. }
            | Kind::Control { .. }
            | Kind::ByFormat(_)
            | Kind::Sequence(_)
            | Kind::GroupChoice(_)
            | Kind::Rule(_)
            | Kind::Unwrapped { .. } => Err(rt::Miss),
        }
    }
}
