//! What the schema calls things, in its own spelling.

use cddl_runtime::Value;

use super::{Alternative, Control, Entry, Kind, Model, NodeId, RuleId, kinds};
use crate::options::Edition;

impl Model {
    /// The rule of the schema that a type or a group is a reference to.
    pub fn named_rule(&self, id: NodeId) -> Option<RuleId> {
        match &self[id].kind {
            Kind::Rule(rule) if self[*rule].is_prelude => None,
            Kind::Rule(rule) => self.passed_argument(*rule).map_or(Some(*rule), |argument| self.named_rule(argument)),
            Kind::Unwrapped { wrapper, .. } => self.named_rule(*wrapper),
            Kind::Control { target, control: Control::Default(_) | Control::Feature(_) } => self.named_rule(*target),
            kinds!(leaf | container | group) | Kind::Choice { .. } | Kind::Control { .. } => None,
        }
    }

    /// What options select a rule by: its name, and for one use of a generic rule also that use as it is written.
    pub fn spellings(&self, id: RuleId) -> Vec<String> {
        let rule = &self[id];
        [rule.name.clone()].into_iter().chain(rule.used_at.map(|span| self.sources.snippet(span))).collect()
    }

    /// The argument that an instance only passes on, as in `json-only<t> = t .feature "json"`.
    pub fn passed_argument(&self, rule: RuleId) -> Option<NodeId> {
        let args = &self[rule].args;
        let mut body = self[rule].body;
        while !args.is_empty() && !args.contains(&body) {
            body = match &self[body].kind {
                Kind::Control { target, control: Control::Feature(_) } => *target,
                Kind::Rule(inner) if !self[*inner].args.is_empty() => self[*inner].body,
                // Disabled features may have left one alternative.
                Kind::Choice { alternatives, is_list: false } => {
                    let mut live = alternatives.iter().filter(|each| !self.is_never(each.node));
                    live.next().filter(|_| live.next().is_none())?.node
                }
                kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => {
                    return None;
                }
            };
        }
        args.contains(&body).then_some(body)
    }

    /// The name that a key gives its entry: its own text, or the name behind it.
    pub fn key_name(&self, key: NodeId) -> Option<&str> {
        if let Some(text) = self.scalar(key).and_then(|key| key.as_text()) {
            return Some(text);
        }
        let several = self.scalars(key).unwrap_or_default();
        match (&self[key].kind, self.named_rule(key)) {
            (Kind::Choice { alternatives, .. }, _) if alternatives.len() == 1 => {
                alternatives[0].label.as_deref().or_else(|| self.key_name(alternatives[0].node))
            }
            (_, Some(rule)) if self[rule].args.is_empty() => Some(&self[rule].name),
            (Kind::Rule(instance), _) if !self[*instance].args.is_empty() => {
                self[*instance].args.iter().find_map(|&argument| self.scalar(argument)?.as_text())
            }
            (kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. }, _) => {
                several.iter().find_map(|key| key.as_text())
            }
        }
    }

    /// The comment on `T` in `T / null`. That choice has no variants, so what holds it has to show the comment.
    pub fn comment_on_nullable(&self, id: NodeId) -> Option<&String> {
        let Kind::Choice { alternatives, is_list: false } = &self[id].kind else { return None };
        let [first, second] = alternatives.as_slice() else { return None };
        let is_null = |each: &Alternative| self.scalar(each.node) == Some(&Value::Null);
        let (some, null) = if is_null(first) { (second, first) } else { (first, second) };
        Some(&some.comments.doc).filter(|doc| is_null(null) && !doc.is_empty())
    }

    /// What a choice expects, for an error message.
    pub fn describe_choice(&self, id: NodeId) -> String {
        const MOST_SHOWN: usize = 6;
        let rule = self[id].owner.map(|rule| &self[rule]).filter(|rule| rule.body == id);
        let shown: Vec<_> = match (rule, self.scalars(id)) {
            (Some(rule), _) if rule.is_prelude => return rule.name.clone(),
            (_, Some(constants)) => constants.iter().take(MOST_SHOWN + 1).map(ToString::to_string).collect(),
            _ => self
                .children(id)
                .into_iter()
                .filter(|&each| !self.is_unknown(each))
                .take(MOST_SHOWN + 1)
                .map(|each| self.snippet(each))
                .collect(),
        };
        match shown.len() {
            0 => "nothing (the type is empty)".into(),
            1..=MOST_SHOWN => shown.join(" / "),
            _ => format!("{} / …", shown[..MOST_SHOWN].join(" / ")),
        }
    }

    /// The name of an array's element in error paths; if empty, its index stands there.
    pub fn element_label<'a>(&'a self, entry: &'a Entry) -> &'a str {
        let by_type =
            || self.named_rule(entry.value).filter(|_| !self.is_group(entry.value)).map(|rule| &*self[rule].name);
        let name = entry.comments.name.as_deref().or_else(|| self.key_name(entry.key?));
        let name = name.or(self.name_in_comment(entry)).or_else(by_type);
        name.filter(|_| entry.max == 1).unwrap_or_default()
    }

    /// The name of a map's member in error paths; if empty, its key stands there.
    pub fn member_label<'a>(&'a self, entry: &'a Entry) -> &'a str {
        let key = entry.key.filter(|&key| self.literal(key).is_some_and(|key| key.value.as_text().is_none()));
        key.and_then(|key| {
            entry.comments.name.as_deref().or_else(|| self.key_name(key)).or(self.name_in_comment(entry))
        })
        .unwrap_or_default()
    }

    /// Paths follow the names of fields, which only edition 2 takes from plain comments.
    fn name_in_comment<'a>(&self, entry: &'a Entry) -> Option<&'a str> {
        entry.comments.implied_name.as_deref().filter(|_| self.edition != Edition::First)
    }
}
