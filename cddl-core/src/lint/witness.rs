//! Finds an item that one type allows and another does not, by trying a few simple ones.

use cddl_runtime::Value;
use cddl_runtime::rt::{self, Format, MANY};

use crate::matcher::Matcher;
use crate::model::{Context, Entry, Kind, Model, NodeId, kinds};

const MOST_ITEMS: usize = 64;
const DEEPEST: usize = 12;
const STEPS: usize = 5000;

/// The members of a map or the elements of an array.
type Content = Vec<(Option<Value>, Value)>;

pub(super) fn in_but_not_in(model: &Model, left: NodeId, right: NodeId) -> Option<Value> {
    let accepts = |node, item: &Value| Matcher::accepts(model, node, &rt::unchecked_cbor::<Value>(item), Format::Cbor);
    // Without its feature, this build cannot tell what `.json` refuses.
    Matcher::supports(model).ok()?;
    // `m .within {+ any => any}` is how schemas say that `m` may not be empty, so refusing that is what is meant.
    let is_meant = |item: &Value| model.constant(left).is_none() && is_ruled_out_as_empty(model, item, right);
    Guesser { model, steps: STEPS }
        .items(left, DEEPEST)
        .into_iter()
        .find(|item| accepts(left, item) && !accepts(right, item) && !is_meant(item))
}

/// Whether the item is an empty array or map, and the type, or one of its alternatives, is a `+` list of that kind.
fn is_ruled_out_as_empty(model: &Model, item: &Value, node: NodeId) -> bool {
    let node = model.peel_annotations(node);
    let alternatives = if let Kind::Choice { .. } = model[node].kind { model.children(node) } else { vec![node] };
    alternatives.into_iter().any(|alternative| {
        let kind = &model[model.peel_annotations(alternative)].kind;
        let entries = if let (Kind::Map(group), Value::Map(members)) = (kind, item) {
            members.is_empty().then(|| model.entries(model.peel(*group), Context::Map))
        } else if let (Kind::Array(group), Value::Array(elements)) = (kind, item) {
            elements.is_empty().then(|| model.entries(model.peel(*group), Context::Array))
        } else {
            None
        };
        matches!(entries, Some([Entry { min: 1, max: MANY, .. }]))
    })
}

struct Guesser<'m> {
    model: &'m Model,
    steps: usize,
}

impl Guesser<'_> {
    fn descend(&mut self, depth: usize) -> Option<usize> {
        self.steps = self.steps.checked_sub(1)?;
        depth.checked_sub(1)
    }

    /// Items that probably match the type.
    fn items(&mut self, node: NodeId, depth: usize) -> Vec<Value> {
        let model = self.model;
        let Some(depth) = self.descend(depth) else { return Vec::new() };
        let mut items = match (model.ints(node), &model[model.peel_annotations(node)].kind) {
            (Some(ints), _) => {
                ints.ranges().iter().flat_map(|&(min, max)| [0.clamp(min, max), min, max]).map(Value::Int).collect()
            }
            (_, Kind::Const(value)) => vec![value.clone()],
            (_, Kind::ByFormat(constant)) => vec![constant.value.clone()],
            (_, Kind::Any) => vec![0.into(), "".into(), Value::Null],
            (_, Kind::Text) => vec!["".into(), "text".into()],
            (_, Kind::Bytes) => [0, 1, 16, 32].map(|length| vec![0u8; length].into()).into(),
            (_, Kind::Float(_)) => vec![0.5.into(), (-0.5).into()],
            (_, Kind::FloatRange { min, max, .. }) => vec![(*min).into(), (*max).into()],
            (_, Kind::Control { target, .. }) => self.items(*target, depth),
            (_, Kind::Choice { alternatives, .. }) => {
                alternatives.iter().flat_map(|each| self.items(each.node, depth)).collect()
            }
            (_, Kind::Tag { numbers, content }) => {
                let number = numbers.bounds().map_or(0, |(min, _)| min as u64);
                self.items(*content, depth).into_iter().map(|item| Value::Tag(number, Box::new(item))).collect()
            }
            (_, Kind::Array(group)) => self
                .contents(*group, depth)
                .into_iter()
                .map(|content| Value::Array(content.into_iter().map(|(_, item)| item).collect()))
                .collect(),
            (_, Kind::Map(group)) => {
                let members =
                    |content: Content| content.into_iter().filter_map(|(key, item)| Some((key?, item))).collect();
                self.contents(*group, depth).into_iter().map(members).map(Value::Map).collect()
            }
            (_, kinds!(reference | group) | Kind::Int(..) | Kind::Simple(..) | Kind::Major { .. }) => Vec::new(),
        };
        items.truncate(MOST_ITEMS);
        items
    }

    /// The plainest content of a group, then each that differs from it in one entry.
    fn contents(&mut self, group: NodeId, depth: usize) -> Vec<Content> {
        let model = self.model;
        let Some(depth) = self.descend(depth) else { return Vec::new() };
        let Kind::Sequence(entries) = model.peeled(group) else {
            return model
                .children(model.peel(group))
                .into_iter()
                .flat_map(|each| self.contents(each, depth))
                .take(MOST_ITEMS)
                .collect();
        };
        let options: Vec<_> = entries.iter().map(|entry| self.occurrences(entry, depth)).collect();
        let varied =
            options.iter().enumerate().flat_map(|(entry, all)| (1..all.len()).map(move |option| (entry, option)));
        let build = |(varied, option): (usize, usize)| {
            let parts: Option<Vec<_>> = options
                .iter()
                .enumerate()
                .map(|(entry, all)| all.get(if entry == varied { option } else { 0 }).cloned())
                .collect();
            parts.map(|parts| parts.concat())
        };
        [(0, 0)].into_iter().chain(varied).take(MOST_ITEMS).filter_map(build).collect()
    }

    fn occurrences(&mut self, entry: &Entry, depth: usize) -> Vec<Content> {
        let once: Vec<Content> = match self.model.is_group(entry.value) {
            true => self.contents(entry.value, depth),
            false => {
                let key = entry.key.and_then(|key| self.items(key, depth).into_iter().next());
                self.items(entry.value, depth).into_iter().map(|item| vec![(key.clone(), item)]).collect()
            }
        };
        let repeated = once.into_iter().map(|content| vec![content; entry.min.clamp(1, 2) as usize].concat());
        (entry.min == 0).then(Vec::new).into_iter().chain(repeated).collect()
    }
}
