//! The matching rules of the manual, done the slow and obvious way. The matcher shares the parser,
//! the resolver and the map planner with generated code; this shares nothing.

use cddl_runtime::{Decode, Value};

use crate::meaning::{Content, Entry, Group, Schema, Type};

/// The verdict would depend on details that the oracle does not model.
pub struct Unsure;

type Verdict<T = bool> = Result<T, Unsure>;

/// An entry of a map, once every choice is made.
#[derive(Clone)]
struct Claim<'a> {
    min: usize,
    max: usize,
    key: &'a Type,
    value: &'a Type,
    cut: bool,
    /// Its cut ends only an alternative of which it is the one entry.
    is_soft: bool,
}

#[derive(Clone, Default)]
struct Selection<'a> {
    claims: Vec<Claim<'a>>,
    /// Keys that no wildcard may take.
    locks: Vec<&'a Type>,
}

fn any<T>(all: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Verdict) -> Verdict {
    all.into_iter().try_fold(false, |found, each| Ok(found || test(each)?))
}

impl Schema {
    pub fn matches(&self, ty: &Type, item: &Value) -> Verdict {
        let embedded = |ty, bytes: &[u8]| Value::from_cbor(bytes).map_or(Ok(false), |inner| self.matches(ty, &inner));
        Ok(match (ty, item) {
            (Type::Leaf(test), _) => test(item),
            (Type::Literal(value), _) => value == item,
            (Type::Rule(rule), _) => self.matches(&self.rules[*rule], item)?,
            (Type::Choice(types), _) => any(types, |ty| self.matches(ty, item))?,
            (Type::And(left, right), _) => self.matches(left, item)? && self.matches(right, item)?,
            (Type::Except(ty, value), _) => self.matches(ty, item)? && !are_equal(item, value),
            (Type::Tag(least, most, ty), Value::Tag(tag, content)) => {
                (least..=most).contains(&tag) && self.matches(ty, content)?
            }
            (Type::Cbor(ty), Value::Bytes(bytes)) => embedded(ty, bytes)?,
            (Type::CborSeq(ty), Value::Bytes(bytes)) => embedded(ty, &[&[0x9f], &bytes[..], &[0xff]].concat())?,
            (Type::Array(group), Value::Array(items)) => {
                self.elements(group, items, true)?.is_some_and(<[_]>::is_empty)
            }
            (Type::Map(group), Value::Map(members)) => {
                any(self.selections(group)?, |selection| self.takes_all(&selection, members.iter().collect()))?
            }
            _ => false,
        })
    }

    /// What is left of the items after the group.
    fn elements<'v>(&self, group: &Group, items: &'v [Value], is_last: bool) -> Verdict<Option<&'v [Value]>> {
        for entries in group {
            let mut rest = Some(items);
            for (index, entry) in entries.iter().enumerate() {
                let room = if self.strict { 0 } else { fewest(&entries[index + 1..]) };
                let is_last = is_last && index + 1 == entries.len() && entry.max == 1;
                rest = rest.map_or(Ok(None), |rest| self.occurrences(entry, group, rest, room, is_last))?;
            }
            if rest.is_some_and(|rest| rest.is_empty() || !is_last || group.len() == 1) {
                return Ok(rest);
            }
        }
        Ok(None)
    }

    fn occurrences<'v>(
        &self,
        entry: &Entry,
        own: &Group,
        mut items: &'v [Value],
        room: usize,
        is_last: bool,
    ) -> Verdict<Option<&'v [Value]>> {
        if (entry.min, entry.max) == (0, 1) && items.len() <= room {
            return Ok(Some(items));
        }
        for count in 0..entry.max {
            let rest = match (&entry.content, items) {
                (Content::Member { value, .. }, [first, rest @ ..]) => self.matches(value, first)?.then_some(rest),
                (Content::Member { .. }, []) => None,
                (Content::Group(group), _) => self.elements(group, items, is_last)?,
                (Content::Recursion, _) => self.elements(own, items, is_last)?,
            };
            match rest {
                Some(rest) if rest.len() < items.len() => items = rest,
                Some(_) => break,
                None => return Ok((count >= entry.min).then_some(items)),
            }
        }
        Ok(Some(items))
    }

    /// Every way to make the choices of a group in a map.
    fn selections<'a>(&self, group: &'a Group) -> Verdict<Vec<Selection<'a>>> {
        let branches: Verdict<Vec<_>> = group.iter().map(|entries| self.branch_selections(entries)).collect();
        Ok(branches?.concat())
    }

    fn branch_selections<'a>(&self, entries: &'a [Entry]) -> Verdict<Vec<Selection<'a>>> {
        entries
            .iter()
            .try_fold(vec![Selection::default()], |before, entry| Ok(product(&before, &self.entry_selections(entry)?)))
    }

    fn entry_selections<'a>(&self, entry: &'a Entry) -> Verdict<Vec<Selection<'a>>> {
        let alone = |claim| Ok(vec![Selection { claims: vec![claim], locks: Vec::new() }]);
        match (&entry.content, entry.min, entry.max) {
            (Content::Member { .. }, ..) => alone(claim(entry).ok_or(Unsure)?),
            (Content::Group(group), 1, 1) => self.selections(group),
            (Content::Group(group), 0, 1) if group.len() == 1 => self.optional(&group[0], 1),
            (Content::Group(group), 0, 1) => self.or_absent(self.selections(group)?),
            (Content::Group(group), 0, usize::MAX) => {
                group.iter().try_fold(vec![Selection::default()], |before, plug| {
                    Ok(product(&before, &self.optional(plug, usize::MAX)?))
                })
            }
            _ => Err(Unsure),
        }
    }

    /// A branch that occurs up to `max` times. One entry alone is just that entry.
    fn optional<'a>(&self, entries: &'a [Entry], max: usize) -> Verdict<Vec<Selection<'a>>> {
        let needs_literal =
            entries.iter().filter_map(claim).any(|claim| claim.min > 0 && matches!(claim.key, Type::Literal(_)));
        match entries {
            [only] => {
                let claim = claim(only).filter(|claim| claim.min <= 1 && claim.max > 0).ok_or(Unsure)?;
                Ok(vec![Selection {
                    claims: vec![Claim { min: 0, max: max.max(claim.max), is_soft: true, ..claim }],
                    locks: Vec::new(),
                }])
            }
            _ if max == 1 || needs_literal => self.or_absent(self.branch_selections(entries)?),
            _ => Err(Unsure),
        }
    }

    fn or_absent<'a>(&self, mut present: Vec<Selection<'a>>) -> Verdict<Vec<Selection<'a>>> {
        let locks: Vec<_> =
            present.iter().flat_map(|each| &each.claims).filter(|claim| claim.cut).map(|claim| claim.key).collect();
        any(&locks, |key| if self.is_literal(key)? { Ok(false) } else { Err(Unsure) })?;
        present.push(Selection::default());
        for each in &mut present {
            each.locks.clone_from(&locks);
        }
        Ok(present)
    }

    fn is_literal(&self, key: &Type) -> Verdict {
        match key {
            Type::Literal(_) => Ok(true),
            Type::Choice(all) if all.iter().all(|each| matches!(each, Type::Literal(_))) => Ok(true),
            Type::Leaf(_) => Ok(false),
            _ => Err(Unsure),
        }
    }

    fn takes_all(&self, selection: &Selection<'_>, mut free: Vec<(&Value, &Value)>) -> Verdict {
        let mut locked = Vec::new();
        for (key, _) in &free {
            locked.extend(any(&selection.locks, |lock| self.matches(lock, key))?.then_some(*key));
        }
        for (wants_literals, claim) in
            [true, false].into_iter().flat_map(|phase| selection.claims.iter().map(move |claim| (phase, claim)))
        {
            if self.is_literal(claim.key)? != wants_literals {
                continue;
            }
            let (mut fitting, mut misfits) = (Vec::new(), Vec::new());
            for &(key, value) in &free {
                if self.matches(claim.key, key)? && (wants_literals || !locked.contains(&key)) {
                    if claim.max > 0 && self.matches(claim.value, value)? { &mut fitting } else { &mut misfits }
                        .push(key);
                }
            }
            if claim.max > 0 && fitting.len() + usize::from(claim.cut) * misfits.len() > claim.max {
                // Which members it looks at first now matters.
                return Err(Unsure);
            }
            if fitting.len() < claim.min || (claim.cut && !claim.is_soft && !misfits.is_empty()) {
                return Ok(false);
            }
            locked.extend(misfits.into_iter().filter(|_| claim.cut));
            free.retain(|(key, _)| !fitting.contains(key));
        }
        Ok(free.is_empty())
    }
}

fn claim(entry: &Entry) -> Option<Claim<'_>> {
    let Content::Member { key: Some(key), cut, value } = &entry.content else { return None };
    Some(Claim { min: entry.min, max: entry.max, key, value, cut: *cut, is_soft: false })
}

fn product<'a>(left: &[Selection<'a>], right: &[Selection<'a>]) -> Vec<Selection<'a>> {
    let join = |a: &Selection<'a>, b: &Selection<'a>| Selection {
        claims: [&a.claims[..], &b.claims].concat(),
        locks: [&a.locks[..], &b.locks].concat(),
    };
    left.iter().flat_map(|a| right.iter().map(move |b| join(a, b))).collect()
}

/// The fewest elements that the entries take.
fn fewest(entries: &[Entry]) -> usize {
    let each = |entry: &Entry| match &entry.content {
        Content::Group(group) => group.iter().map(|entries| fewest(entries)).min().unwrap_or(0),
        Content::Member { .. } | Content::Recursion => 1,
    };
    entries.iter().map(|entry| entry.min * each(entry)).sum()
}

fn are_equal(item: &Value, constant: &Value) -> bool {
    match (item, constant) {
        (Value::Int(n), Value::Float(x)) | (Value::Float(x), Value::Int(n)) => x.fract() == 0.0 && *x as i128 == *n,
        _ => item == constant,
    }
}
