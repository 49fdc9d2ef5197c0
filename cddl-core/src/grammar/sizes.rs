//! About how many bytes the smallest instance of each type has. A minimal sample picks its alternatives by that.

use cddl_runtime::rt::grammar::{Context, Control, Entry, Grammar, Kind, Node, NodeId};
use cddl_runtime::{Encode, Value};

/// Published schemas settle in a few rounds. A size that has not settled only makes a sample larger than it need be.
const MOST_ROUNDS: usize = 64;

pub(super) fn estimate(grammar: &mut Grammar) {
    for _ in 0..MOST_ROUNDS {
        let mut is_settled = true;
        // Most nodes come before their parts.
        for index in (0..grammar.nodes.len()).rev() {
            let size = least_size(grammar, &grammar.nodes[index]);
            is_settled &= std::mem::replace(&mut grammar.nodes[index].least_size, size) == size;
        }
        if is_settled {
            break;
        }
    }
}

fn least_size(grammar: &Grammar, node: &Node) -> u64 {
    let of = |id: &NodeId| grammar[*id].least_size;
    if let Some(ints) = &node.ints {
        return least_head(ints.ranges());
    }
    match &node.kind {
        Kind::Any | Kind::Bytes | Kind::Text | Kind::Simple(..) => 1,
        Kind::Const(value) | Kind::ByFormat { cbor: value, .. } => length(value),
        Kind::Int(min, max) => least_head(&[(*min, *max)]),
        Kind::Float(_) | Kind::FloatRange { .. } => 3,
        Kind::Major { min, .. } => min.saturating_add(1),
        Kind::Tag { numbers, content } => least_head(numbers.ranges()).saturating_add(of(content)),
        Kind::Array(group) => in_array(grammar, *group).saturating_add(1),
        Kind::Map(group) => of(group).saturating_add(1),
        Kind::Choice(alternatives) | Kind::GroupChoice(alternatives) => {
            alternatives.iter().map(of).min().unwrap_or(u64::MAX)
        }
        Kind::Name(inner) | Kind::Untagged { inner, .. } => of(inner),
        Kind::Sequence { elements, members } => sum(grammar, if members.is_empty() { elements } else { members }),
        Kind::Control { target, control } => of(target).max(match control {
            Control::Size(sizes) => sizes.bounds().map_or(u64::MAX, |(min, _)| (min.max(0) as u64).saturating_add(1)),
            Control::Equal(value) => length(value),
            Control::EqualAny(values) => values.iter().map(length).min().unwrap_or(u64::MAX),
            Control::And(other) | Control::CborSeq(other) | Control::Sdnv(_, other) => of(other),
            Control::Cbor(inner) | Control::Encoded(_, inner) | Control::Base10(inner) | Control::Json(inner) => {
                of(inner).saturating_add(1)
            }
            // A string with a form is seldom empty.
            Control::Regexp(_) | Control::Abnf { .. } | Control::Printf { .. } | Control::Join { .. } => 4,
            // A minimal instance is one that the schema knows, if there is any.
            Control::Unknown(_) => u32::MAX.into(),
            Control::Filter | Control::Bits(_) | Control::Compare(_) => 1,
        }),
    }
}

/// The size of a group counts its keys, which an array leaves out.
fn in_array(grammar: &Grammar, group: NodeId) -> u64 {
    match grammar.entries(grammar.peel(group), Context::Array) {
        [] => grammar[group].least_size,
        elements => sum(grammar, elements),
    }
}

fn sum(grammar: &Grammar, entries: &[Entry]) -> u64 {
    let once = |entry: &Entry| {
        entry.key.map_or(0, |key| grammar[key].least_size).saturating_add(grammar[entry.value].least_size)
    };
    entries.iter().map(|entry| once(entry).saturating_mul(entry.min)).fold(0, u64::saturating_add)
}

fn least_head(ranges: &[(i128, i128)]) -> u64 {
    ranges.iter().map(|&(min, max)| length(&Value::Int(0.max(min).min(max)))).min().unwrap_or(u64::MAX)
}

fn length(value: &Value) -> u64 {
    value.encoded_len().map_or(u64::MAX, |length| length as u64)
}
