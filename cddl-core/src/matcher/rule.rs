//! The public way into the matcher: one rule of a schema, and what checking data against it finds.

use std::fmt;

use cddl_runtime::rt::{self, Format};
use cddl_runtime::{Error, Limits};

use super::Matcher;
use crate::model::{Model, RuleId};

/// A type of a [`Schema`](crate::Schema), against which data can be checked.
///
/// Get one from [`Schema::rule`](crate::Schema::rule) or [`Schema::root`](crate::Schema::root), and then call [`check_cbor`](Self::check_cbor).
#[derive(Clone, Copy)]
pub struct Rule<'s> {
    pub(crate) model: &'s Model,
    pub(crate) id: RuleId,
    pub(crate) limits: Limits,
}

/// What checking found out about data that matches.
///
/// ```
/// use cddl_core::Schema;
///
/// let schema = Schema::parse(r#"id = uint / tstr .feature "names""#)?;
/// let id = schema.root().unwrap();
/// assert_eq!(id.check_cbor(b"\x63ada")?.features(), ["names"]);
/// assert!(id.check_cbor(&[0x07])?.features().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match<'s> {
    features: Vec<&'s str>,
}

impl<'s> Match<'s> {
    /// The names of the `.feature`s that the data used, sorted (RFC 9165 section 4).
    pub fn features(&self) -> &[&'s str] {
        &self.features
    }
}

impl<'s> Rule<'s> {
    /// The name, as the schema spells it.
    pub fn name(&self) -> &'s str {
        &self.model[self.id].name
    }

    /// The same rule, checked within other limits than the default ones.
    ///
    /// ```
    /// use cddl_core::{ErrorKind, Limits, Schema};
    ///
    /// let schema = Schema::parse("tree = [* tree]")?;
    /// let tree = schema.root().unwrap().with_limits(Limits::new().depth(1));
    /// assert_eq!(tree.check_cbor(&[0x81, 0x81, 0x80]).unwrap_err().kind(), ErrorKind::Limit);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Checks the one CBOR item that fills `bytes`.
    ///
    /// ```
    /// use cddl_core::Schema;
    ///
    /// let schema = Schema::parse("point = [x: int, y: int]")?;
    /// let point = schema.root().unwrap();
    /// assert!(point.check_cbor(&[0x82, 1, 2]).is_ok());
    /// assert_eq!(point.check_cbor(&[0x82, 1, 0xf5]).unwrap_err().path(), "y");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// When `from_cbor` of the generated type fails, unless an option such as `replace` or `int` has changed what
    /// that type accepts. The two take different amounts of memory and stack, and so meet those limits apart.
    pub fn check_cbor(&self, bytes: &[u8]) -> Result<Match<'s>, Error> {
        let matcher = Matcher::new(self.model);
        rt::decode_all(bytes, Format::Cbor, self.limits, |decoder| matcher.rule(self.id, decoder))?;
        Ok(Match { features: matcher.into_features() })
    }

    /// Checks a JSON text, as RFC 8610 Appendix E relates it to the rule.
    ///
    /// ```
    /// use cddl_core::Schema;
    ///
    /// let schema = Schema::parse("user = { name: tstr, ? age: 0..150 }")?;
    /// let user = schema.root().unwrap();
    /// assert!(user.check_json(r#"{"name": "Ada"}"#).is_ok());
    /// assert_eq!(user.check_json(r#"{"name": "Ada", "age": 200}"#).unwrap_err().path(), "age");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// When `from_json` of the generated type fails, with the same exceptions as [`check_cbor`](Self::check_cbor).
    #[cfg(feature = "json")]
    pub fn check_json(&self, text: &str) -> Result<Match<'s>, Error> {
        let matcher = Matcher::new(self.model);
        rt::decode_converted_json(text, self.limits, &mut |decoder| matcher.rule(self.id, decoder))?;
        Ok(Match { features: matcher.into_features() })
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
