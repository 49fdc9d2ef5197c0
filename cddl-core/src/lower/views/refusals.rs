//! What cannot be checked without a heap. Each is an error that names its rule.

use std::collections::{HashMap, HashSet};

use crate::diagnostic::Diagnostic;
use crate::lower::items::automaton::Automaton;
use crate::lower::items::repr::{Check, Probe, Repr};
use crate::lower::items::{Container, Content, ItemId, ItemKind, Items, Payload};
use crate::lower::maps::{self, Group, MemberSource, Node};
use crate::model::{Context, Control};

/// The runtime has a bit for each key that an entry may leave to another.
const MOST_KEYS_WITH_BITS: usize = 128;
/// Each state of a pattern is an entry of a table in the program.
const MOST_STATES: usize = 4096;

/// Also builds the automata, since only that shows whether a pattern is too large.
pub(super) fn find(items: &mut Items) -> Vec<Diagnostic> {
    let mut automata = HashMap::new();
    let mut errors = Vec::new();
    let mut rules_with_refused_maps = HashSet::new();
    for id in items.ids() {
        let item = &items[id];
        let mut search = HeapNeedSearch { items, automata: &mut automata, needs: Vec::new() };
        for repr in item.kind.field_types().into_iter().map(|(repr, _)| repr).chain(&item.wire) {
            search.in_type(repr);
        }
        let rule = if item.rule.is_empty() { &item.scope.rule } else { &item.rule };
        // A group inside a map that has been refused would only repeat the error.
        if !rules_with_refused_maps.contains(rule) {
            let needs_before = search.needs.len();
            for map in maps_of(items, id) {
                search.in_map(map);
            }
            if search.needs.len() > needs_before {
                rules_with_refused_maps.insert(rule);
            }
        }
        search.needs.dedup();
        for need in search.needs {
            let error = Diagnostic::error(format!("`{rule}` needs a heap for {need}")).at(item.span, "");
            errors.push(error.help("with `heap = false`, change the rule, or leave it out with the option `roots`"));
        }
    }
    items.automata = automata;
    errors
}

/// The maps that an item reads as a whole.
fn maps_of(items: &Items, id: ItemId) -> Vec<Group<'_>> {
    match &items[id].kind {
        ItemKind::Struct(record, Container { context: Context::Map, .. }) => vec![Group::Record(record)],
        ItemKind::Enum { container: Some(Container { context: Context::Map, .. }), .. } => vec![Group::Choice(id)],
        ItemKind::Enum { variants, .. } => {
            let maps = variants.iter().filter_map(|variant| match &variant.payload {
                Payload::Record { record, container: Some(Container { context: Context::Map, .. }), .. } => {
                    Some(record)
                }
                Payload::Record { .. } | Payload::Constant(_) | Payload::Item(_) => None,
            });
            maps.map(Group::Record).collect()
        }
        ItemKind::Struct(..)
        | ItemKind::Alias(_)
        | ItemKind::Newtype { .. }
        | ItemKind::Constant(_)
        | ItemKind::Const(_) => Vec::new(),
    }
}

struct HeapNeedSearch<'a> {
    items: &'a Items,
    automata: &'a mut HashMap<String, Option<Automaton>>,
    needs: Vec<String>,
}

impl HeapNeedSearch<'_> {
    fn in_map(&mut self, group: Group<'_>) {
        let Some(map) = maps::compile(self.items, group) else {
            let need = match maps::records_of(self.items, group).into_iter().any(maps::has_wildcard_that_overflows) {
                true => "a map with two wildcards, of which the first is not repeated with `*` or `+`",
                false => "a map whose keys do not say which entry takes a member",
            };
            return self.needs.push(need.into());
        };
        let sources = if let Node::Record(members) = &map.root { &members.sources[..] } else { &[] };
        let declinable =
            sources.iter().filter(|source| matches!(source, MemberSource::Direct { may_decline: true })).count();
        if map.held.len() + declinable > MOST_KEYS_WITH_BITS {
            self.needs
                .push(format!("a map with more than {MOST_KEYS_WITH_BITS} keys that a wildcard or a choice may take"));
        }
        let mut slots = maps::records_of(self.items, group).into_iter().flat_map(|record| &record.slots);
        if slots.any(|slot| matches!(slot.content, Content::Group { repr: Repr::Boxed(_), .. })) {
            self.needs.push("a group in a map that contains itself, or that is `boxed`".into());
        }
    }

    fn in_type(&mut self, repr: &Repr) {
        match repr {
            Repr::Checked(_, check) => self.in_check(check),
            Repr::And(_, probe) => self.in_probe(probe),
            Repr::CborSeq(content) if !self.is_plain_array(content, self.items.all.len()) => {
                self.needs.push("a `.cborseq` whose controller is not just an array".into());
            }
            _ => {}
        }
        for (part, _) in repr.parts() {
            self.in_type(part);
        }
    }

    fn in_check(&mut self, check: &Check) {
        let Check::Control(Control::Regexp { translated, .. }) = check else { return };
        if self.automata.entry(translated.clone()).or_insert_with(|| Automaton::of(translated, MOST_STATES)).is_none() {
            self.needs.push(format!("a pattern with more than {MOST_STATES} states"));
        }
    }

    fn in_probe(&mut self, probe: &Probe) {
        let control = match probe {
            Probe::Is(repr) => return self.in_type(repr),
            Probe::AnyOf(probes) => {
                for probe in probes {
                    self.in_probe(probe);
                }
                return;
            }
            Probe::Satisfies(check) => return self.in_check(check),
            Probe::Major(..) | Probe::Equal(..) | Probe::NotDefault(_) | Probe::Unknown(_) => return,
            Probe::Abnf(..) => "`.abnf`",
            Probe::Encoded(..) | Probe::EncodedText(..) => {
                "`.b64u` or one of its kin with a controller other than `bytes`"
            }
            Probe::EqualAny(..) => "`.eq` or `.ne` with a choice of values, on other than integers",
            Probe::Sdnv(..) => "`.sdnv`, `.sdnvseq` or `.oid`",
            Probe::Base10(_) => "`.base10`",
            Probe::Json(_) => "`.json`",
            Probe::Printf(..) => "`.printf`",
            Probe::Join(..) => "`.join`",
        };
        self.needs.push(control.into());
    }

    /// Whether reading the type starts by opening an array, once. A sequence has no head that could be read again.
    fn is_plain_array(&self, repr: &Repr, steps_left: usize) -> bool {
        let is_array = |container: &Container| container.context == Context::Array;
        match repr {
            Repr::List(..) | Repr::Groups { .. } => true,
            Repr::ReadBack(inner) => self.is_plain_array(inner, steps_left),
            Repr::Item(id) if self.items[*id].wire.is_none() && steps_left > 0 => match &self.items[*id].kind {
                ItemKind::Alias(inner) | ItemKind::Newtype { repr: inner, .. } => {
                    self.is_plain_array(inner, steps_left - 1)
                }
                ItemKind::Struct(_, container) => is_array(container),
                ItemKind::Enum { container, .. } => container.as_ref().is_some_and(is_array),
                ItemKind::Constant(_) | ItemKind::Const(_) => false,
            },
            _ => false,
        }
    }
}
