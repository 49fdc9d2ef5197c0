//! The bytes that the strings of a type may hold, and how many. `.join` and `.printf` try no piece beyond that.

use cddl_runtime::Value;
use cddl_runtime::rt::abnf::{Rule, Symbol};
use cddl_runtime::rt::{MANY, StringBounds};
use regex_syntax::hir::{Class, HirKind};

use super::{Control, IntSet, Kind, Model, NodeId};

/// How many types are looked at for one answer. A type that has more, or contains itself, may hold any string.
const MOST_VISITS: usize = 128;

impl Model {
    pub fn string_bounds(&self, id: NodeId) -> StringBounds {
        *self[id].facts.string_bounds.get_or_init(|| self.bounds_of_type(id, &mut { MOST_VISITS }))
    }

    fn bounds_of_type(&self, id: NodeId, visits_left: &mut usize) -> StringBounds {
        let id = self.peel(id);
        if let Some(values) = self.scalars(id) {
            return values.iter().map(of_value).fold(StringBounds::EMPTY, StringBounds::union);
        }
        let Some(left) = visits_left.checked_sub(1) else { return StringBounds::ANY };
        *visits_left = left;
        match &self[id].kind {
            Kind::Const(value) => of_value(value),
            Kind::Choice { alternatives, .. } => {
                self.bounds_of_all(alternatives.iter().map(|alternative| alternative.node), visits_left)
            }
            // A pattern is costly to look at, so it is done once.
            Kind::Control { target, control: Control::Regexp { translated, .. } } => {
                let pattern = self[id].facts.pattern_bounds.get_or_init(|| of_pattern(translated));
                pattern.intersect(self.bounds_of_type(*target, visits_left))
            }
            Kind::Control { target, control } => {
                self.bounds_of_type(*target, visits_left).intersect(self.bounds_of_control(control, visits_left))
            }
            Kind::Any | Kind::Bytes | Kind::Text | Kind::ByFormat(_) | Kind::Major { .. } => StringBounds::ANY,
            Kind::Rule(_) | Kind::Unwrapped { .. } | Kind::Sequence(_) | Kind::GroupChoice(_) => StringBounds::ANY,
            Kind::Int(..) | Kind::Float(_) | Kind::FloatRange { .. } | Kind::Simple(..) => StringBounds::EMPTY,
            Kind::Tag { .. } | Kind::Array(_) | Kind::Map(_) => StringBounds::EMPTY,
        }
    }

    fn bounds_of_all(&self, types: impl Iterator<Item = NodeId>, visits_left: &mut usize) -> StringBounds {
        types.map(|id| self.bounds_of_type(id, visits_left)).fold(StringBounds::EMPTY, StringBounds::union)
    }

    fn bounds_of_control(&self, control: &Control, visits_left: &mut usize) -> StringBounds {
        match control {
            Control::Size(sizes) => {
                let longest = sizes.bounds().map_or(0, |(_, max)| max.clamp(0, MANY.into()));
                StringBounds::ANY.with_longest(longest as u64)
            }
            Control::Regexp { translated, .. } => of_pattern(translated),
            Control::Abnf { grammar, .. } => of_grammar(grammar),
            Control::Encoded(encoding, bytes) | Control::EncodedText(encoding, bytes) => {
                // No encoding takes more than two characters for a byte, and two of padding.
                let longest = self.bounds_of_type(*bytes, visits_left).longest.saturating_mul(2).saturating_add(2);
                encoding.string_bounds().with_longest(longest)
            }
            Control::Base10(number) => {
                let length = |(min, max): (i128, i128)| min.to_string().len().max(max.to_string().len()) as u64;
                let longest = self.ints(*number).and_then(IntSet::bounds).map_or(MANY, length);
                StringBounds::of_bytes(b"-0123456789", longest)
            }
            Control::And { other, .. }
            | Control::Equal(true, other)
            | Control::EqualAny { wanted: true, choice: other, .. } => self.bounds_of_type(*other, visits_left),
            Control::Join(join) => self.bounds_of_all(join.elements.iter().copied(), visits_left).with_longest(MANY),
            Control::Printf { format, arguments } => {
                let arguments: Vec<_> = arguments.iter().map(|&id| self.bounds_of_type(id, visits_left)).collect();
                cddl_runtime::rt::printf_bounds(format, &arguments)
            }
            Control::Bits(..) | Control::Unknown(_) | Control::Cbor(_) | Control::CborSeq(_) | Control::Json(_) => {
                StringBounds::ANY
            }
            Control::EqualAny { wanted: false, .. } | Control::Sdnv(..) => StringBounds::ANY,
            Control::Compare(..) | Control::Equal(false, _) | Control::Default(_) | Control::Feature(_) => {
                StringBounds::ANY
            }
        }
    }
}

fn of_value(value: &Value) -> StringBounds {
    let bytes = value.as_text().map(str::as_bytes).or(value.as_bytes()).unwrap_or_default();
    StringBounds::of_bytes(bytes, bytes.len() as u64)
}

/// A range of code points, or of bytes. Beyond ASCII, it is taken to need every byte that is not ASCII.
fn of_range(first: u32, last: u32) -> StringBounds {
    StringBounds::new(&[(first.min(0x80) as u8, if last < 0x80 { last as u8 } else { 0xff })], MANY)
}

fn of_pattern(translated: &str) -> StringBounds {
    let Ok(pattern) = regex_syntax::parse(translated) else { return StringBounds::ANY };
    let mut bounds = StringBounds::EMPTY;
    let mut pending = vec![&pattern];
    while let Some(part) = pending.pop() {
        match part.kind() {
            HirKind::Literal(literal) => bounds = bounds.union(StringBounds::of_bytes(&literal.0, MANY)),
            HirKind::Class(Class::Unicode(class)) => {
                let ranges = class.iter().map(|range| of_range(range.start().into(), range.end().into()));
                bounds = ranges.fold(bounds, StringBounds::union);
            }
            HirKind::Class(Class::Bytes(class)) => {
                let ranges = class.iter().map(|range| of_range(range.start().into(), range.end().into()));
                bounds = ranges.fold(bounds, StringBounds::union);
            }
            HirKind::Repetition(_) | HirKind::Capture(_) | HirKind::Concat(_) | HirKind::Alternation(_) => {
                pending.extend(part.kind().subs());
            }
            HirKind::Empty | HirKind::Look(_) => {}
        }
    }
    bounds.with_longest(pattern.properties().maximum_len().map_or(MANY, |longest| longest as u64))
}

fn of_grammar(grammar: &[u32]) -> StringBounds {
    let mut bounds = StringBounds::EMPTY;
    let mut seen = std::collections::HashSet::new();
    let mut pending = Rule::read(grammar, 0).alternatives.to_vec();
    while let Some(offset) = pending.pop() {
        let (symbol, next) = Symbol::read(grammar, offset);
        match symbol {
            Symbol::End => continue,
            Symbol::Call(rule) if seen.insert(rule) => pending.extend(Rule::read(grammar, rule).alternatives),
            Symbol::Call(_) => {}
            Symbol::Letter(letter) => {
                let lower = letter as u8;
                bounds = bounds.union(StringBounds::of_bytes(&[lower, lower.to_ascii_uppercase()], MANY));
            }
            Symbol::Range(first, last) => bounds = bounds.union(of_range(first, last)),
        }
        pending.push(next);
    }
    bounds
}
