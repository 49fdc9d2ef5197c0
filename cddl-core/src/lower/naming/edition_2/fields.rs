//! The names that fields wish for.

use super::sources::{NameSource, shortest};
use super::words::{Words, by_style, fingerprint};
use super::{Parent, without_repeats};
use crate::lower::Lowerer;
use crate::lower::naming::identifiers::{as_selected, field_name, spell};
use crate::lower::naming::{Claim, Request};
use crate::lower::records::Placed;
use crate::model::{Context, Entry};

fn wishes(source: &NameSource, parent: &Parent) -> Vec<String> {
    let short = match source {
        NameSource::Label(label) => Words::of(label).without_prefix(&parent.own_name),
        _ => shortest(source, &parent.words),
    };
    [short].iter().chain(&source.forms()).map(|words| field_name(&words.text())).collect()
}

impl Lowerer<'_> {
    pub(super) fn field_requests(&self, entries: &[Placed<'_>], context: Context, parent: &Parent) -> Vec<Request> {
        // `nonce-key` is the key of the nonce, but among keys that have no such ending, `root-key` is a key itself.
        let keys = entries.iter().filter_map(|placed| self.key_source(placed.entry, context));
        let (with_suffix, without): (Vec<_>, Vec<_>) = keys.partition(|source| source.suffix().is_some());
        let key_is_a_suffix = with_suffix.len() >= without.len();

        let mut requests = Vec::new();
        for (position, placed) in entries.iter().enumerate() {
            let mut request = self.request_for_field(placed, position, context, parent, key_is_a_suffix);
            if let Some(group) = &placed.group {
                let in_group = self.request_for_field(placed, position, context, &Parent::of(group), key_is_a_suffix);
                request.name_in_group = in_group.wishes.into_iter().next();
            }
            requests.push(request);
        }
        requests
    }

    fn request_for_field(
        &self,
        placed: &Placed<'_>,
        position: usize,
        context: Context,
        parent: &Parent,
        key_is_a_suffix: bool,
    ) -> Request {
        let entry = placed.entry;
        let mut sources = self.entry_sources(entry, context, &parent.words);
        let given =
            sources.first().filter(|source| !matches!(source, NameSource::Rule { .. } | NameSource::Made(_))).cloned();
        let spelling = given.as_ref().and_then(NameSource::spelling).cloned();
        let mut reserved = Vec::new();
        if let [source @ NameSource::Behind(name)] = sources.as_slice()
            && source.suffix() == Some("key")
        {
            let whole = NameSource::Rule { spelling: name.clone(), words: Words::of_rule(name) };
            reserved = [wishes(source, parent), wishes(&whole, parent)].concat();
            if !key_is_a_suffix {
                sources = vec![whole];
            }
        }

        let mut all: Vec<_> = sources.iter().flat_map(|source| wishes(source, parent)).collect();
        let good_wishes = without_repeats(all.clone()).len();
        let stem = sources.last().filter(|source| !matches!(source, NameSource::Comment(_)));
        all.extend(self.fallbacks(placed, position, context, stem.map(|source| (source, wishes(source, parent)))));
        let key = entry.key.and_then(|key| self.model.literal(key));
        let keys = key.into_iter().flat_map(|key| key.spellings()).map(as_selected);
        Request {
            wishes: without_repeats(all),
            good_wishes,
            reserved,
            claim: match &given {
                Some(NameSource::Chosen(_)) => Claim::Chosen,
                None if self.is_table_entry(entry, context) => Claim::Stock,
                _ => Claim::Inferred,
            },
            selectors: keys.chain(spelling.clone()).chain(self.key_spelling(entry, context)).collect(),
            is_simple: !self.is_table_entry(entry, context) && !self.may_pass_for_table(entry),
            is_named: given.is_some(),
            method: self.constant_method(entry, position, context, given.as_ref()),
            alias: self.key_spelling(entry, context),
            spelling,
            span: entry.span,
            ..Request::default()
        }
    }

    /// Whether code that meant a table, such as `.len()`, may compile on this entry's field.
    fn may_pass_for_table(&self, entry: &Entry) -> bool {
        let first_set = self.model.first_set(entry.value);
        first_set.maps || first_set.arrays || (!entry.is_optional() && (first_set.any_text || first_set.bytes))
    }

    fn key_spelling(&self, entry: &Entry, context: Context) -> Option<String> {
        self.key_source(entry, context)?.spelling().cloned()
    }

    /// Names that tell a field from every sibling, by something of its own: its key, its place in an
    /// array, or its text. `stem` is its last source of names, with what that wishes for.
    fn fallbacks(
        &self,
        placed: &Placed<'_>,
        position: usize,
        context: Context,
        stem: Option<(&NameSource, Vec<String>)>,
    ) -> Vec<String> {
        let model = self.model;
        let entry = placed.entry;
        let key = entry.key.and_then(|key| model.literal(key));
        let name = stem.as_ref().map_or(if context == Context::Array { "field" } else { "group" }, |(_, all)| &all[0]);
        let suffixed = |suffix: &str| format!("{name} {suffix}");
        let fallbacks = match (stem.as_ref().map(|(source, _)| source), key, entry.key) {
            _ if context == Context::Array => vec![suffixed(&position.to_string())],
            (Some(NameSource::Text(text)), ..) => vec![by_style(text, "key")],
            (Some(NameSource::Made(_)), Some(_), _) => Vec::new(),
            (_, Some(key), _) => vec![suffixed(&spell(&key.value))],
            // A group that holds only a wildcard is the wildcard's name.
            (_, None, Some(key)) => {
                let by_group = placed.group.as_ref().map(|group| Words::of_rule(&group.scope.rule).text());
                by_group.into_iter().chain([suffixed(&model.snippet(key))]).collect()
            }
            (_, None, None) => Vec::new(),
        };
        let last = suffixed(&fingerprint(&model.sources.listing(entry.span)));
        fallbacks.into_iter().chain([last]).map(|words| field_name(&words)).collect()
    }

    /// The name of a constant entry, with nothing dropped, so that it is the same in every variant.
    fn constant_method(
        &self,
        entry: &Entry,
        position: usize,
        context: Context,
        given: Option<&NameSource>,
    ) -> Option<String> {
        let by_key = || Some(format!("key {}", spell(&self.model.literal(entry.key?)?.value)));
        let words = match (given, context) {
            (Some(NameSource::Comment(_)) | None, Context::Array) => (position == 0).then(|| "discriminator".into()),
            (None, Context::Map) => by_key(),
            (Some(source), _) => Some(source.forms()[0].text()),
        };
        words.map(|words| field_name(&words))
    }
}
