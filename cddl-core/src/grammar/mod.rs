//! Describes the model to the sampler, which lives in the runtime so that generated code can call it too.

mod sizes;

use std::collections::HashMap;

use cddl_runtime::rt::grammar::{self, Grammar};

use crate::model::{Alternative, Control, Entry, FirstSet, Heights, Kind, Model, NamePlace, NodeId, Novelty, Position};

/// The part of a model that some roots reach.
pub(crate) struct Description {
    pub grammar: Grammar,
    /// For each node of the grammar, the node of the model that it describes. The roots come first.
    pub sources: Vec<NodeId>,
}

/// The roots have to differ from one another.
pub(crate) fn describe(model: &Model, roots: &[NodeId]) -> Description {
    let heights = Heights::of(model, roots.iter().copied());
    let mut describer = Describer { model, sources: Vec::new(), ids: HashMap::new() };
    describer.ids_of(roots);
    let mut grammar = Grammar::default();
    while let Some(&node) = describer.sources.get(grammar.nodes.len()) {
        let is_name = model.peel_annotations(node) != node;
        grammar.nodes.push(grammar::Node {
            kind: describer.kind(node),
            first_set: if is_name { FirstSet::default() } else { model.first_set(node).clone() },
            ints: model.ints(node).filter(|_| !is_name).cloned(),
            height: heights.of_node(node),
            least_size: u64::MAX,
            min_length: model.min_length(node),
            is_doubted: false,
        });
    }
    sizes::estimate(&mut grammar);
    Description { grammar, sources: describer.sources }
}

struct Describer<'m> {
    model: &'m Model,
    sources: Vec<NodeId>,
    ids: HashMap<NodeId, grammar::NodeId>,
}

impl Describer<'_> {
    /// A node gets its number when it is first mentioned, and is described in its turn.
    fn id(&mut self, node: NodeId) -> grammar::NodeId {
        *self.ids.entry(node).or_insert_with(|| {
            self.sources.push(node);
            grammar::NodeId(self.sources.len() - 1)
        })
    }

    fn ids_of(&mut self, nodes: &[NodeId]) -> Vec<grammar::NodeId> {
        nodes.iter().map(|&node| self.id(node)).collect()
    }

    fn alternatives(&mut self, alternatives: &[Alternative]) -> Vec<grammar::NodeId> {
        alternatives.iter().map(|each| self.id(each.node)).collect()
    }

    fn kind(&mut self, node: NodeId) -> grammar::Kind {
        use grammar::Kind as To;
        let model = self.model;
        match model[node].kind {
            Kind::Any => To::Any,
            Kind::Const(ref value) => To::Const(value.clone()),
            Kind::ByFormat(ref constant) => {
                To::ByFormat { cbor: constant.value.clone(), json: constant.json().clone() }
            }
            Kind::Int(min, max) => To::Int(min, max),
            Kind::Float(bits) => To::Float(bits),
            Kind::FloatRange { min, max, inclusive } => To::FloatRange { min, max, inclusive },
            Kind::Bytes => To::Bytes,
            Kind::Text => To::Text,
            Kind::Simple(min, max) => To::Simple(min, max),
            Kind::Major { major, min, max } => To::Major { major, min, max },
            Kind::Tag { ref numbers, content } => To::Tag { numbers: numbers.clone(), content: self.id(content) },
            Kind::Array(group) => To::Array(self.id(group)),
            Kind::Map(group) => To::Map(self.id(group)),
            Kind::Choice { ref alternatives, .. } => To::Choice(self.alternatives(alternatives)),
            Kind::GroupChoice(ref alternatives) => To::GroupChoice(self.alternatives(alternatives)),
            Kind::Control { target, ref control } if model.is_annotation(control) => To::Name(self.id(target)),
            Kind::Control { target, ref control } => {
                To::Control { target: self.id(target), control: self.control(control) }
            }
            Kind::Rule(rule) => To::Name(self.id(model[rule].body)),
            Kind::Unwrapped { wrapper, inner } => {
                let number =
                    if let Kind::Tag { numbers, .. } = model.peeled(wrapper) { numbers.single() } else { None };
                let inner = self.id(inner);
                number.map_or(To::Name(inner), |number| To::Untagged { number: number as u64, inner })
            }
            Kind::Sequence(ref entries) => To::Sequence {
                // In an array a key is only a name.
                elements: entries.iter().map(|entry| self.entry(entry, None)).collect(),
                members: model.members_of(node).iter().map(|entry| self.entry(entry, entry.key)).collect(),
            },
        }
    }

    fn entry(&mut self, entry: &Entry, key: Option<NodeId>) -> grammar::Entry {
        grammar::Entry {
            min: entry.min,
            max: entry.max,
            key: key.map(|key| self.id(key)),
            has_literal_key: key.is_some_and(|key| self.model.literal(key).is_some()),
            value: self.id(entry.value),
            non_empty: entry.non_empty,
        }
    }

    fn control(&mut self, control: &Control) -> grammar::Control {
        use grammar::Control as To;
        match control {
            Control::Equal(false, _)
            | Control::EqualAny { wanted: false, .. }
            | Control::Default(_)
            | Control::Feature(_) => To::Filter,
            Control::Unknown(novelties) => To::Unknown(novelties.iter().map(novelty).collect()),
            Control::Size(sizes) => To::Size(sizes.clone()),
            Control::Bits(bits, _) => To::Bits(bits.clone()),
            Control::Regexp { translated, .. } => To::Regexp(translated.clone()),
            Control::Cbor(content) => To::Cbor(self.id(*content)),
            Control::CborSeq(content) => To::CborSeq(self.id(*content)),
            Control::And { other, .. } => To::And(self.id(*other)),
            Control::Compare(_, bound) => To::Compare(bound.value.clone()),
            Control::Equal(true, value) => {
                self.model.constant(*value).map_or(To::Filter, |constant| To::Equal(constant.value.clone()))
            }
            Control::EqualAny { wanted: true, values, .. } => {
                To::EqualAny(values.iter().map(|constant| constant.value.clone()).collect())
            }
            Control::Abnf { grammar, on_bytes } => To::Abnf { grammar: grammar.to_vec(), on_bytes: *on_bytes },
            Control::Encoded(encoding, string) | Control::EncodedText(encoding, string) => {
                To::Encoded(*encoding, self.id(*string))
            }
            Control::Sdnv(form, numbers) => To::Sdnv(*form, self.id(*numbers)),
            Control::Base10(int) => To::Base10(self.id(*int)),
            Control::Json(content) => To::Json(self.id(*content)),
            Control::Printf { format, arguments } => {
                To::Printf { format: format.clone(), arguments: self.ids_of(arguments) }
            }
            Control::Join(join) => To::Join { elements: self.ids_of(&join.elements), follow: join.follow.clone() },
        }
    }
}

fn novelty(novelty: &Novelty) -> grammar::Novelty {
    grammar::Novelty {
        given: novelty.given.iter().map(|(at, name)| (position(at), name.value.clone())).collect(),
        place: match &novelty.place {
            NamePlace::Key => grammar::NamePlace::Key,
            NamePlace::Itself => grammar::NamePlace::Itself,
            NamePlace::TagNumber => grammar::NamePlace::TagNumber,
            NamePlace::Inside(at) => grammar::NamePlace::Inside(position(at)),
        },
        known: novelty.known.iter().map(|name| name.value.clone()).collect(),
    }
}

fn position(position: &Position) -> grammar::Position {
    match position {
        Position::Element(index) => grammar::Position::Element(*index),
        Position::Member(key) => grammar::Position::Member { cbor: key.value.clone(), json: key.json().clone() },
    }
}
