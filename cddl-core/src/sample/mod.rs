//! Makes instances of a rule, by the runtime's sampler with the matcher as its judge.

mod changes;
mod near_miss;

use std::fmt;

use cddl_runtime::Value;
use cddl_runtime::rt::sample::{Judge, Request, Series};
use cddl_runtime::rt::{self, Format, grammar};

use crate::grammar::{Description, describe};
use crate::matcher::Matcher;
use crate::matcher::rule::Rule;
use crate::model::{Kind, Model, RuleId};
pub use near_miss::NearMiss;

/// Makes valid instances of one rule. Over many samples it reaches every alternative, and the edges
/// of ranges, sizes and occurrences.
///
/// ```
/// let schema = cddl_core::Schema::parse(r#"code = tstr .regexp "[A-Z]{3}""#)?;
/// let sample = schema.root().unwrap().sampler(1).sample().unwrap();
/// assert_eq!(sample.as_text().unwrap().len(), 3);
/// # Ok::<(), cddl_core::SchemaError>(())
/// ```
pub struct Sampler<'s> {
    subject: Subject<'s>,
    series: Series,
    /// The minimal instance, once it has been found.
    minimal: Option<Value>,
    /// How often each kind of change was tried for a near miss.
    changes_tried: near_miss::Tally,
}

/// What is sampled.
struct Subject<'s> {
    model: &'s Model,
    rule: RuleId,
    description: Description,
    is_json: bool,
}

/// No instance of a rule was found: it has none, or only ones that are too hard to come upon.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SampleError {
    rule: String,
    is_json: bool,
    /// What was looked for is a near miss.
    is_for_miss: bool,
}

impl fmt::Display for SampleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let relation = if self.is_for_miss { "fails to match" } else { "matches" };
        write!(f, "found no {} that {relation} `{}`", if self.is_json { "JSON" } else { "item" }, self.rule)
    }
}

impl std::error::Error for SampleError {}

impl fmt::Debug for Sampler<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler").field("rule", &self.subject.model[self.subject.rule].name).finish_non_exhaustive()
    }
}

impl<'s> Rule<'s> {
    /// Makes valid instances of the rule. The same seed gives the same ones, within one release.
    ///
    /// ```
    /// use cddl_core::Schema;
    ///
    /// let schema = Schema::parse("die = 1..6")?;
    /// let mut sampler = schema.root().unwrap().sampler(42);
    /// for _ in 0..10 {
    ///     assert!(matches!(sampler.sample()?.as_int(), Some(1..=6)));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sampler(&self, seed: u64) -> Sampler<'s> {
        let description = describe(self.model, &[self.model[self.id].body]);
        let subject = Subject { model: self.model, rule: self.id, description, is_json: false };
        Sampler { subject, series: Series::new(seed), minimal: None, changes_tried: near_miss::Tally::new() }
    }
}

impl Sampler<'_> {
    /// Makes only instances that JSON can hold, and that match as JSON.
    ///
    /// ```
    /// use cddl_core::Schema;
    ///
    /// let schema = Schema::parse("id = bstr / tstr")?;
    /// let sample = schema.root().unwrap().sampler(1).json(true).sample()?;
    /// assert!(sample.as_text().is_some());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn json(mut self, is_json: bool) -> Self {
        self.subject.is_json = is_json;
        self.minimal = None;
        self
    }

    /// The next instance.
    ///
    /// # Errors
    /// If none was found.
    pub fn sample(&mut self) -> Result<Value, SampleError> {
        self.subject.request().random(&mut self.series).ok_or_else(|| self.subject.error())
    }

    /// For `cddl generate --minimal`.
    #[doc(hidden)]
    pub fn minimal(&mut self) -> Result<Value, SampleError> {
        self.minimal = self.minimal.take().or_else(|| self.subject.request().minimal());
        self.minimal.clone().ok_or_else(|| self.subject.error())
    }
}

impl Subject<'_> {
    fn request(&self) -> Request<'_> {
        Request { grammar: &self.description.grammar, judge: self, root: grammar::NodeId(0), is_json: self.is_json }
    }

    fn error(&self) -> SampleError {
        SampleError { rule: self.model[self.rule].name.clone(), is_json: self.is_json, is_for_miss: false }
    }
}

impl Judge for Subject<'_> {
    fn verdict(&self, id: grammar::NodeId, encoded: &[u8], format: Format) -> Option<bool> {
        Some(Matcher::accepts(self.model, self.description.sources[id.0], encoded, format))
    }

    fn passes_control(&self, id: grammar::NodeId, encoded: &[u8]) -> bool {
        let Kind::Control { control, .. } = &self.model[self.description.sources[id.0]].kind else { return true };
        let matcher = Matcher::new(self.model);
        rt::matches_all(encoded, Format::Cbor, |decoder| {
            matcher.controller(control, decoder).map(|()| decoder.seek(encoded.len()))
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use cddl_runtime::rt::sample::abnf::sample;

    use crate::strings::abnf::compile;

    #[test]
    fn abnf_sentences_vary_and_match() {
        let mut state = 1u32;
        let mut random = |n| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (state >> 16) % n
        };
        for controller in ["a\na = a a a / \"(\" a \")\" / \"x\"", "(2*40%x20-10FFFF [\"ab\"])"] {
            let grammar = compile(controller, true).unwrap();
            let sentences: BTreeSet<_> = (0..40).map(|_| sample(&grammar, &mut random).unwrap()).collect();
            assert!(sentences.len() > 10);
            for sentence in sentences {
                assert!(sentence.len() < 200 && sentence.iter().all(|&unit| unit < 256));
                assert!(cddl_runtime::rt::abnf::matches(
                    &grammar,
                    &mut sentence.into_iter(),
                    &cddl_runtime::rt::Budget::new(usize::MAX)
                ));
            }
        }
    }

    #[test]
    fn abnf_derivation_always_ends() {
        let run = |controller| sample(&compile(controller, true).unwrap(), &mut |n| n - 1);
        assert_eq!(run("a\na = a / %x78"), Some(vec![0x78]));
        assert_eq!(run("a\na = %x78 a"), None);
        assert_eq!(run("(4000000000%x78)"), None);
    }
}
