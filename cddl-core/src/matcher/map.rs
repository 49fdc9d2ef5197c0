//! Groups in maps, which go through the runtime's planner unless they plainly match.

use cddl_runtime::Value;
use cddl_runtime::rt::{self, Atom, Claims, Decoder, Head, Layout, Miss, Node, Purpose, ReadResult};

use super::Matcher;
use crate::model::{Entry, KeyClass, Kind, NEVER, NodeId, kinds};

#[derive(Clone, Copy)]
struct View<'a, 'm> {
    matcher: &'a Matcher<'m>,
    place: GroupPlace<'m>,
}

#[derive(Clone, Copy)]
enum GroupPlace<'m> {
    Group(NodeId),
    /// A recursive group, one level down.
    Nested(NodeId),
    Entry(&'m Entry),
}

impl<'m> View<'_, 'm> {
    fn at(self, place: GroupPlace<'m>) -> Self {
        Self { place, ..self }
    }

    fn reference(self, group: NodeId) -> Self {
        let model = self.matcher.model;
        let peeled = self.matcher.model.peel(group);
        self.at(if model.is_recursive_group(group) { GroupPlace::Nested(peeled) } else { GroupPlace::Group(peeled) })
    }

    fn member(self) -> Option<(NodeId, &'m Entry)> {
        if let GroupPlace::Entry(entry) = self.place { Some((entry.key?, entry)) } else { None }
    }

    fn probe(self, id: NodeId, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        self.matcher.tentatively(false, || self.probe_with_features(id, decoder))
    }

    fn probe_with_features(self, id: NodeId, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        let Self { matcher, .. } = self;
        let trial_key = matcher.trial_key(id, Purpose::Item);
        let before = matcher.features.borrow().len();
        decoder.probe(trial_key, |decoder| matcher.item(id, decoder))?;
        matcher.recall_features((trial_key, decoder.buffer(), decoder.position()), before);
        Ok(())
    }

    /// Checks a key or a value. If the planner has probed it, and that was costly, it is not read again.
    fn confirm(self, id: NodeId, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        #[cfg(feature = "notation")]
        if self.matcher.recorder.is_on() {
            return self.matcher.item(id, decoder);
        }
        if decoder.is_tracing() { self.matcher.item(id, decoder) } else { self.probe_with_features(id, decoder) }
    }

    /// Checks the members that the plan gave to this node.
    fn check(self, claims: &mut Claims<'_, '_>) -> ReadResult<()> {
        let child = |index, claims: &mut Claims<'_, '_>| self.child(index).ok_or(Miss)?.check(claims);
        if let Some((key, entry)) = self.member() {
            return claims.each(|decoder, key_at, value_at| {
                #[cfg(feature = "notation")]
                self.matcher.record_key(entry, key_at);
                decoder.seek(key_at);
                self.confirm(key, decoder)?;
                decoder.seek(value_at);
                self.confirm(entry.value, decoder)
            });
        }
        self.matcher.open(claims.decoder())?;
        self.matcher.close(match self.node() {
            Node::Choice => child(claims.choice(), claims),
            Node::Optional | Node::Repeat(..) => claims.occurrences(|claims| child(0, claims)),
            Node::Recursive => claims.nested(|claims| child(0, claims)),
            Node::Sequence | Node::NonEmpty | Node::Entry(_) => {
                self.children().try_for_each(|child| child.check(claims))
            }
        })
    }
}

impl Layout for View<'_, '_> {
    fn id(self) -> usize {
        match self.place {
            GroupPlace::Group(id) | GroupPlace::Nested(id) => std::ptr::from_ref(&self.matcher.model[id]) as usize,
            GroupPlace::Entry(entry) => std::ptr::from_ref(entry) as usize,
        }
    }

    fn node(self) -> Node {
        let model = self.matcher.model;
        match self.place {
            GroupPlace::Nested(_) => Node::Recursive,
            GroupPlace::Group(id) if matches!(model[id].kind, Kind::GroupChoice(_)) => Node::Choice,
            GroupPlace::Group(_) => Node::Sequence,
            GroupPlace::Entry(&Entry { key: Some(key), min, max, cut, value, .. }) => {
                let discriminates = model.scalars(value).is_some() || model.is_unknown(value);
                let early = !matches!(model.key_class(key), KeyClass::Wildcard);
                Node::Entry(rt::Entry { min, max, cut, early, discriminates })
            }
            GroupPlace::Entry(entry) if entry.non_empty => Node::NonEmpty,
            GroupPlace::Entry(entry) if entry.is_once() => Node::Sequence,
            GroupPlace::Entry(entry) if entry.is_optional() => Node::Optional,
            GroupPlace::Entry(entry) => Node::Repeat(entry.min, entry.max),
        }
    }

    fn child(self, index: usize) -> Option<Self> {
        let model = self.matcher.model;
        match self.place {
            GroupPlace::Nested(id) => (index == 0).then(|| self.at(GroupPlace::Group(id))),
            GroupPlace::Entry(entry) => (index == 0 && entry.key.is_none()).then(|| self.reference(entry.value)),
            GroupPlace::Group(id) => match &model[id].kind {
                Kind::GroupChoice(alternatives) => {
                    Some(self.at(GroupPlace::Group(model.peel(alternatives.get(index)?.node))))
                }
                kinds!(leaf | container | reference)
                | Kind::Choice { .. }
                | Kind::Control { .. }
                | Kind::Sequence(_) => Some(self.at(GroupPlace::Entry(model.members_of(id).get(index)?))),
            },
        }
    }

    fn literal(&self) -> Option<Atom<'_>> {
        Some(self.matcher.model.constant(self.member()?.0)?.atom())
    }

    fn name(&self) -> &str {
        self.member().map_or("", |(_, entry)| self.matcher.model.member_label(entry))
    }

    fn probe_key(self, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        self.probe(self.member().map_or(NEVER, |(key, _)| key), decoder)
    }

    fn probe_value(self, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        self.probe(self.member().map_or(NEVER, |(_, entry)| entry.value), decoder)
    }
}

impl Matcher<'_> {
    pub(super) fn map(&self, group: NodeId, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        let view = View { matcher: self, place: GroupPlace::Group(self.model.peel(group)) };
        // Only the planner refuses a map, or explains why.
        let in_one_pass = |decoder: &mut Decoder<'_>| self.tentatively(true, || self.plain_map(group, decoder));
        if !decoder.is_tracing()
            && !decoder.is_extended_json()
            && decoder.attempt_at(self.trial_key(group, Purpose::PlainMap), in_one_pass).is_some()
        {
            return Ok(());
        }
        decoder.planned(view, |claims| self.tentatively(true, || view.check(claims)))
    }

    /// Takes a map if the group has only a few literal keys, and each member fits its key's first entry.
    fn plain_map(&self, group: NodeId, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        const MOST_ENTRIES: usize = 32;
        let entries = self.model.members_of(self.model.peel(group));
        if !matches!(self.model.peeled(group), Kind::Sequence(_)) || entries.len() > MOST_ENTRIES {
            return Err(Miss);
        }
        let mut keys = [Head::Absent; MOST_ENTRIES];
        let mut required = 0u32;
        let mut seen = 0;
        for (index, entry) in entries.iter().enumerate() {
            let key = entry.key.filter(|_| entry.is_once() || entry.is_optional());
            keys[index] = match key.and_then(|key| self.model.scalar(key)).ok_or(Miss)? {
                Value::Text(text) => Head::Text(text.as_bytes()),
                Value::Int(n) => Head::Int(i64::try_from(*n).map_err(|_| Miss)?),
                _ => return Err(Miss),
            };
            required |= u32::from(entry.is_once()) << index;
        }
        #[cfg(feature = "notation")]
        if self.recorder.wants_labels() && keys.iter().any(|key| matches!(key, Head::Int(_))) {
            return Err(Miss);
        }
        let mut map = decoder.map()?;
        while let Some(key) = map.next_key() {
            let index = keys[..entries.len()].iter().position(|&each| each == key);
            let index = index.filter(|index| seen & (1 << index) == 0).ok_or(Miss)?;
            seen |= 1 << index;
            self.item(entries[index].value, map.decoder())?;
        }
        map.close()?;
        if seen & required == required { Ok(()) } else { Err(Miss) }
    }
}
