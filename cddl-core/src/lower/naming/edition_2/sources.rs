//! What in the schema can give an entry or an alternative its name.

use cddl_runtime::Value;

use super::types::instance_words;
use super::words::{Words, split_prefixes};
use crate::lower::Lowerer;
use crate::lower::naming::identifiers::spell;
use crate::lower::records::ContainerForm;
use crate::model::{Context, Control, Entry, Kind, NodeId, RuleId, kinds};
use crate::syntax::comments::Comments;
use crate::syntax::remarks;

const MOST_WORDS_OF_ARGUMENT: usize = 3;

/// One way to name something.
#[derive(Clone)]
pub(super) enum NameSource {
    /// A `; @name` comment.
    Chosen(String),
    /// A text key or a text constant.
    Text(String),
    /// The key of an element of an array.
    Label(String),
    /// The name behind a key or a discriminator.
    Behind(String),
    Comment(String),
    Rule {
        spelling: String,
        words: Words,
    },
    /// Words that the compiler put together.
    Made(String),
}

impl NameSource {
    /// What the schema calls the thing, if that is where the name comes from.
    pub fn spelling(&self) -> Option<&String> {
        match self {
            Self::Chosen(text) | Self::Text(text) | Self::Label(text) | Self::Behind(text) => Some(text),
            Self::Rule { spelling, .. } => Some(spelling),
            Self::Comment(_) | Self::Made(_) => None,
        }
    }

    /// The name with nothing dropped but a last `label` or `key`, and then longer forms of it.
    pub fn forms(&self) -> Vec<Words> {
        let with_prefixes = |name: &str, words: &Words| Words::of(&split_prefixes(name).0.join(" ")).and(words);
        match self {
            Self::Chosen(text) | Self::Text(text) | Self::Label(text) | Self::Comment(text) | Self::Made(text) => {
                vec![Words::of(text)]
            }
            Self::Behind(name) => {
                let whole = Words::of_rule(name);
                let trimmed = if self.suffix().is_some() { whole.without_last() } else { whole.clone() };
                vec![trimmed, whole.clone(), with_prefixes(name, &whole)]
            }
            Self::Rule { spelling, words } => vec![words.clone(), with_prefixes(spelling, words)],
        }
    }

    /// The last word of the name behind a key, if it may only say that this is a key.
    pub fn suffix(&self) -> Option<&'static str> {
        let Self::Behind(name) = self else { return None };
        const KINDS_OF_KEY: [&str; 7] = ["private", "public", "pub", "secret", "session", "shared", "signing"];
        let words = Words::of_rule(name);
        let is_cryptographic = words.without_last().last().is_some_and(|word| KINDS_OF_KEY.contains(&word));
        ["label", "key"]
            .into_iter()
            .find(|&suffix| words.last() == Some(suffix) && !(suffix == "key" && is_cryptographic))
    }
}

/// The rule that a type is about.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Subject {
    rule: RuleId,
    is_plural: bool,
}

/// Looks through what stands around a rule.
struct SubjectSearch<'a, 'm> {
    lowerer: &'a Lowerer<'m>,
    /// Generic rules can be recursive.
    steps_left: usize,
}

impl SubjectSearch<'_, '_> {
    fn find(&mut self, node: NodeId, is_in_generic: bool) -> Option<Subject> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let model = self.lowerer.model;
        let several = |subject: Subject| Subject { is_plural: true, ..subject };
        let (group, context) = match &model[node].kind {
            Kind::Rule(rule) if model[*rule].is_prelude => return None,
            &Kind::Rule(rule) => {
                let is_wrapper = !model[rule].args.is_empty() && model[rule].comments.name.is_none();
                let inside = is_wrapper.then(|| self.find(model[rule].body, true)).flatten();
                return inside.or(Some(Subject { rule, is_plural: false }));
            }
            Kind::Control { control: Control::Cbor(inner) | Control::CborSeq(inner), .. }
            | Kind::Control { target: inner, .. }
            | Kind::Unwrapped { wrapper: inner, .. }
            | Kind::Tag { content: inner, .. } => return self.find(*inner, is_in_generic),
            Kind::Choice { .. } => return self.common(node, is_in_generic),
            Kind::Sequence(entries) => {
                let [only @ Entry { key: None, .. }] = entries.as_slice() else { return None };
                let subject = self.find(only.value, is_in_generic)?;
                return Some(if only.max > 1 { several(subject) } else { subject });
            }
            Kind::Array(group) => (*group, Context::Array),
            // The name of a generic table, such as `multiasset<coin>`, says more than that of its values.
            Kind::Map(group) if !is_in_generic => (*group, Context::Map),
            kinds!(leaf) | Kind::Map(_) | Kind::GroupChoice(_) => return None,
        };
        match self.lowerer.container_form(group, context, false) {
            ContainerForm::List(entry) | ContainerForm::Table(entry, _) => {
                self.find(entry.value, is_in_generic).map(several)
            }
            ContainerForm::Named(named) => self.find(named, is_in_generic),
            ContainerForm::Choice(_) | ContainerForm::Record => {
                self.find(self.lowerer.only_named_group(group)?.value, is_in_generic)
            }
        }
    }

    /// The subject that all the alternatives have, `null` aside.
    fn common(&mut self, choice: NodeId, is_in_generic: bool) -> Option<Subject> {
        let lowerer = self.lowerer;
        let mut common: Option<Subject> = None;
        for each in lowerer.form.alternatives(choice, None) {
            if lowerer.model.scalar(each.node) == Some(&Value::Null) || lowerer.model.is_unknown(each.node) {
                continue;
            }
            let subject = self.find(each.node, is_in_generic).filter(|_| each.label.is_none())?;
            let earlier = common.get_or_insert(subject);
            if earlier.rule != subject.rule {
                return None;
            }
            earlier.is_plural |= subject.is_plural;
        }
        common
    }
}

impl Lowerer<'_> {
    /// The names that the rule of a type gives, seen through controls, tags, `/ null` and collections.
    pub(super) fn rule_sources(&self, node: NodeId, is_repeated: bool) -> Vec<NameSource> {
        const MOST_STEPS: usize = 64;
        /// Beyond this, the name of an instance with all its arguments is too long to be of use.
        const MOST_WORDS: usize = 6;
        let model = self.model;
        let Some(subject) = SubjectSearch { lowerer: self, steps_left: MOST_STEPS }.find(node, false) else {
            return Vec::new();
        };
        let rule = &model[subject.rule];
        let source = |words: Words| NameSource::Rule {
            spelling: rule.name.clone(),
            words: if subject.is_plural || is_repeated { words.plural() } else { words },
        };
        let own = Words::of_rule(rule.comments.name.as_ref().unwrap_or(&rule.name));
        let Some(full) = instance_words(model, subject.rule) else { return vec![source(own)] };
        let mut innermost = subject.rule;
        while let Some(argument) = model[innermost].args.last().and_then(|&argument| model.named_rule(argument)) {
            innermost = argument;
        }
        let by_argument = instance_words(model, innermost).filter(|_| full.len() > MOST_WORDS);
        by_argument.into_iter().chain([full]).map(source).collect()
    }

    /// The name that an entry's key gives it.
    pub(super) fn key_source(&self, entry: &Entry, context: Context) -> Option<NameSource> {
        let key = entry.key.filter(|_| !self.is_table_entry(entry, context))?;
        let name = self.model.key_name(key)?.to_owned();
        let is_text = self.model.scalars(key).unwrap_or_default().iter().any(|key| key.as_text() == Some(&name));
        // The rule of a key that has two spellings, as `latitude = JC<"latitude", 1>`, is a name behind it.
        let is_rule = self.model.named_rule(key).is_some() && self.model.scalar(key).is_none();
        Some(match (is_text && !is_rule, context) {
            (true, Context::Map) => NameSource::Text(name),
            (true, Context::Array) => NameSource::Label(name),
            (false, _) => NameSource::Behind(name),
        })
    }

    /// The ways to name an entry, the best first. There may be none but its place.
    pub(super) fn entry_sources(&self, entry: &Entry, context: Context, parent: &Words) -> Vec<NameSource> {
        if let Some(given) = entry.comments.name.clone().map(NameSource::Chosen).or(self.key_source(entry, context)) {
            return vec![given];
        }
        let mut sources = match self.is_table_entry(entry, context) {
            true => vec![NameSource::Made("extra".into())],
            false => self.rule_sources(entry.value, entry.max > 1),
        };
        // An argument may have no name, or a long one, where the parameter has a good one.
        if sources.iter().all(|source| source.forms()[0].len() > MOST_WORDS_OF_ARGUMENT)
            && let Some(parameter) = self.parameter_name(entry)
        {
            let words = if entry.max > 1 { Words::of(&parameter).plural() } else { Words::of(&parameter) };
            sources = vec![NameSource::Rule { spelling: parameter, words }];
        }
        let comment = comment_source(&entry.comments, &sources);
        if sources.is_empty() {
            let by_key = || Some(format!("key {}", spell(self.model.scalars(entry.key?)?.first()?)));
            sources.extend(by_key().map(NameSource::Made).or_else(|| self.group_source(entry.value, context, parent)));
        }
        comment.into_iter().chain(sources).collect()
    }

    /// The parameter of a generic rule that an entry's type is, unless it is a mere letter such as `T` or `a0`.
    fn parameter_name(&self, entry: &Entry) -> Option<String> {
        let model = self.model;
        let value = self.model[entry.value].span;
        let is_written_elsewhere = value.file != entry.span.file || !entry.span.range().contains(&value.start);
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        let last_word = model.sources.text(entry.span).rsplit(|c| !is_in_name(c)).next()?;
        (is_written_elsewhere && last_word.len() > 2 && !model.is_group(entry.value)).then(|| last_word.into())
    }

    /// `lat_and_lon` or `iv_or_partial_iv`, for an unnamed group.
    pub(super) fn group_source(&self, group: NodeId, context: Context, parent: &Words) -> Option<NameSource> {
        const MOST_ENTRIES: usize = 4;
        const LONGEST: usize = 50;
        let (sources, joint, rest): (Vec<_>, _, _) = match &self.model[group].kind {
            Kind::GroupChoice(all) => {
                let of_branch =
                    |node| self.rule_sources(node, false).pop().or(self.group_source(node, context, parent));
                let by_comment = |comments: &Comments| comments.implied_name.clone().map(NameSource::Comment);
                let written = all.iter().filter(|each| !self.model.is_unknown(each.node));
                let sources = written.take(MOST_ENTRIES + 1).map(|each| match &self.model[each.node].kind {
                    Kind::Sequence(entries) if entries.len() > 1 => by_comment(&each.comments).or(of_branch(each.node)),
                    kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => {
                        self.group_source(each.node, context, parent).or_else(|| of_branch(each.node))
                    }
                });
                (sources.collect(), " or ", "other")
            }
            Kind::Sequence(_) => {
                let entries = self.model.entries(group, context).iter().take(MOST_ENTRIES + 1);
                (
                    entries.map(|entry| self.entry_sources(entry, context, parent).into_iter().next()).collect(),
                    " and ",
                    "more",
                )
            }
            kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } => return None,
        };
        let first = sources.first()?.clone()?;
        if sources.len() == 1 {
            return Some(first);
        }
        let short = |source: &NameSource| shortest(source, parent).text();
        let names: Option<Vec<_>> = sources.iter().map(|source| source.as_ref().map(short)).collect();
        let joined = names.filter(|names| names.len() <= MOST_ENTRIES).map(|names| names.join(joint));
        let joined = joined.filter(|joined| joined.len() <= LONGEST);
        Some(NameSource::Made(joined.unwrap_or_else(|| format!("{}{joint}{rest}", short(&first)))))
    }
}

/// The comment at the end of the line, unless it is only the unit of a rule that is among `others`.
pub(super) fn comment_source(comments: &Comments, others: &[NameSource]) -> Option<NameSource> {
    let has_rule = others.iter().any(|source| matches!(source, NameSource::Rule { .. }));
    comments.implied_name.clone().filter(|name| !(has_rule && remarks::is_unit(name))).map(NameSource::Comment)
}

/// The name that a source gives a field if no sibling is in the way.
pub(super) fn shortest(source: &NameSource, parent: &Words) -> Words {
    let words = source.forms().swap_remove(0);
    match source {
        NameSource::Behind(_) | NameSource::Rule { .. } => words.without_leading(parent),
        NameSource::Chosen(_)
        | NameSource::Text(_)
        | NameSource::Label(_)
        | NameSource::Comment(_)
        | NameSource::Made(_) => words,
    }
}
