//! The names of fields: from a comment, the key, the type or the place.

use cddl_runtime::Value;

use super::rule_words;
use crate::lower::Lowerer;
use crate::lower::naming::Request;
use crate::lower::naming::identifiers::{LONGEST, as_selected, field_name, spell};
use crate::model::{Context, Entry, Kind, NodeId, RuleId, kinds};

impl Lowerer<'_> {
    pub(super) fn field_request(&self, entry: &Entry, position: usize, context: Context) -> Request {
        let spelling = self.given_name(entry, context);
        let words = spelling.clone().or_else(|| self.derived_name(entry, context));
        let name = field_name(&words.unwrap_or_else(|| format!("field_{position}")));
        let is_named_by_type = spelling.is_none() && self.type_rule(entry.value).is_some();
        let key = entry.key.and_then(|key| self.model.constant(key)).filter(|_| is_named_by_type);
        let with_key = key.map(|key| field_name(&format!("{name} {}", spell(&key.value))));
        let key_selector = entry.key.and_then(|key| self.model.scalar(key)).map(as_selected);
        Request {
            wishes: [name].into_iter().chain(with_key).collect(),
            rank: u8::from(spelling.is_none()),
            selectors: key_selector.into_iter().chain(spelling.clone()).collect(),
            is_named: spelling.is_some(),
            spelling,
            span: entry.span,
            ..Request::default()
        }
    }

    /// The name that the schema gives an entry: in a comment, as its key, or behind its key.
    pub(super) fn given_name(&self, entry: &Entry, context: Context) -> Option<String> {
        let by_key = || match (entry.key, &self.model[entry.value].kind) {
            (Some(key), _) => {
                self.model.key_name(key).filter(|_| !self.is_table_entry(entry, context)).map(String::from)
            }
            (None, Kind::Sequence(entries)) if entries.len() == 1 => self.given_name(&entries[0], context),
            (None, kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. }) => None,
        };
        entry.comments.name.clone().or_else(by_key)
    }

    /// A name from the entry's type, its key, or the few entries of its group.
    pub(super) fn derived_name(&self, entry: &Entry, context: Context) -> Option<String> {
        if self.is_table_entry(entry, context) {
            return Some("extra".into());
        }
        let by_type = self
            .type_rule(entry.value)
            .map(|rule| rule_words(self.model, rule).unwrap_or_else(|| self.model[rule].name.clone()));
        let by_key = || Some(format!("key {}", spell(self.model.scalars(entry.key?)?.first()?)));
        by_type.or_else(by_key).or_else(|| self.group_name(entry.value, context))
    }

    /// The rule that a type is, or that it is unless it is null.
    fn type_rule(&self, node: NodeId) -> Option<RuleId> {
        let is_null = |node| self.model.scalar(node) == Some(&Value::Null);
        match (&self.model[node].kind, self.model.children(node).as_slice()) {
            (Kind::Choice { .. }, &[some, null] | &[null, some]) if is_null(null) => self.model.named_rule(some),
            (Kind::Sequence(_), &[only]) => self.type_rule(only),
            (kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. }, _) => {
                self.model.named_rule(node)
            }
        }
    }

    /// `lat_and_lon` or `v_or_vs`, for an unnamed group of a few entries that have names.
    fn group_name(&self, group: NodeId, context: Context) -> Option<String> {
        const MOST_ENTRIES: usize = 4;
        let (names, joint): (Option<Vec<_>>, _) = match &self.model[group].kind {
            Kind::GroupChoice(all) => {
                let written = all.iter().filter(|each| !self.model.is_unknown(each.node));
                (written.map(|each| self.group_name(each.node, context)).collect(), " or ")
            }
            Kind::Sequence(_) => {
                let name = |entry| self.given_name(entry, context).or_else(|| self.derived_name(entry, context));
                (self.model.entries(group, context).iter().map(name).collect(), " and ")
            }
            kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } => return None,
        };
        let name = names.filter(|names| (1..=MOST_ENTRIES).contains(&names.len()))?.join(joint);
        (name.len() <= LONGEST / 2).then_some(name)
    }
}
