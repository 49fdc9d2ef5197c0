//! Checks the operands of control operators, and prepares their controllers.

use std::sync::Arc;

use cddl_runtime::Value;
use cddl_runtime::rt::{self, Encoding, Expects, Sdnv};

use super::settle::{Reported, Settler, Unfinished};
use super::{in_context, join};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::{Comparison, Constant, Control, FirstSet, IntSet, Kind, Model, NodeId};
use crate::strings::{abnf, pcre, xsd};
use crate::syntax::ast::Name;

/// The name of every control operator that a schema may use.
pub(super) const OPERATORS: &[&str] = &[
    "size",
    "bits",
    "regexp",
    "cbor",
    "cborseq",
    "within",
    "and",
    "lt",
    "le",
    "gt",
    "ge",
    "eq",
    "ne",
    "default",
    "plus",
    "cat",
    "det",
    "abnf",
    "abnfb",
    "feature",
    "b64u",
    "b64u-sloppy",
    "b64c",
    "b64c-sloppy",
    "hex",
    "hexlc",
    "hexuc",
    "b32",
    "h32",
    "b45",
    "base10",
    "printf",
    "json",
    "join",
    "iregexp",
    "sdnv",
    "sdnvseq",
    "oid",
];

pub(super) const FROM_DRAFTS: [&str; 6] = ["pcre", "bitfield", "cde", "cdeseq", "dcbor", "dcborseq"];

/// The kinds of item that an operator is defined for.
#[derive(Clone, Copy)]
enum Domain {
    Sized,
    Bits,
    Numbers,
    Ints,
    Text,
    Bytes,
    Strings,
    Arrays,
}

impl Domain {
    fn meets(self, first_set: &FirstSet) -> bool {
        let has_uints = first_set.ints.overlaps(&IntSet::range(0, i128::MAX));
        first_set.is_empty()
            || match self {
                Self::Sized => first_set.bytes || first_set.has_texts() || has_uints,
                Self::Bits => first_set.bytes || has_uints,
                Self::Numbers => first_set.has_numbers(),
                Self::Ints => !first_set.ints.is_empty() || first_set.tags.overlaps(&IntSet::range(2, 3)),
                Self::Text => first_set.has_texts(),
                Self::Bytes => first_set.bytes,
                Self::Strings => first_set.bytes || first_set.has_texts(),
                Self::Arrays => first_set.arrays,
            }
    }

    fn describe(self) -> &'static str {
        match self {
            Self::Sized => "strings and unsigned integers",
            Self::Bits => "byte strings and unsigned integers",
            Self::Numbers => "numbers",
            Self::Ints => "integers",
            Self::Text => "text strings",
            Self::Bytes => "byte strings",
            Self::Strings => "strings",
            Self::Arrays => "arrays",
        }
    }

    fn of_target(operator: &str) -> Option<Self> {
        Some(match operator {
            "size" => Self::Sized,
            "bits" => Self::Bits,
            "lt" | "le" | "gt" | "ge" => Self::Numbers,
            "cbor" | "cborseq" | "sdnv" | "sdnvseq" | "oid" => Self::Bytes,
            "abnf" | "abnfb" | "join" => Self::Strings,
            "regexp" | "iregexp" | "base10" | "printf" | "json" => Self::Text,
            _ => encoding(operator).map(|_| Self::Text)?,
        })
    }

    fn of_controller(operator: &str) -> Option<Self> {
        match operator {
            "cborseq" | "join" | "printf" | "sdnvseq" | "oid" => Some(Self::Arrays),
            "base10" | "sdnv" => Some(Self::Ints),
            _ => encoding(operator).map(|_| Self::Bytes),
        }
    }
}

fn encoding(operator: &str) -> Option<Encoding> {
    Some(match operator {
        "b64u" => Encoding::B64u,
        "b64u-sloppy" => Encoding::B64uSloppy,
        "b64c" => Encoding::B64c,
        "b64c-sloppy" => Encoding::B64cSloppy,
        "b32" => Encoding::B32,
        "h32" => Encoding::H32,
        "hex" => Encoding::Hex,
        "hexlc" => Encoding::HexLc,
        "hexuc" => Encoding::HexUc,
        "b45" => Encoding::B45,
        _ => return None,
    })
}

impl Settler<'_> {
    pub(super) fn control(
        &mut self,
        node: NodeId,
        target: NodeId,
        operator: &Name,
        controller: NodeId,
    ) -> Result<Kind, Reported> {
        self.need_type(node, target)?;
        let name = operator.text.as_str();
        let role = format!("the right side of `.{name}`");
        if let Some(domain) = Domain::of_target(name).filter(|domain| !domain.meets(self.model.first_set(target))) {
            let error = Diagnostic::error(format!(
                "`.{name}` applies to {}, and `{}` has none",
                domain.describe(),
                self.model.snippet(target)
            ));
            let is_container = self.model.first_set(target).arrays || self.model.first_set(target).maps;
            let help =
                (is_container && name == "size").then(|| "an occurrence bounds an array or a map: `[1*8 item]`".into());
            return Err(self.report(node, error.at(operator.span, "").help_if(help)));
        }
        let mut compare =
            |comparison| Ok(Control::Compare(comparison, Constant::new(self.number(node, controller, &role)?)));
        let control = match name {
            "lt" => compare(Comparison::Lt)?,
            "le" => compare(Comparison::Le)?,
            "gt" => compare(Comparison::Gt)?,
            "ge" => compare(Comparison::Ge)?,
            "plus" | "cat" | "det" => return self.computed(node, target, name, controller),
            "size" => Control::Size(self.counts(node, controller, "sizes")?),
            "bits" => Control::Bits(self.counts(node, controller, "bit numbers")?, controller),
            "regexp" => self.regexp(node, controller, xsd::Dialect::Xsd, &role)?,
            "iregexp" => self.regexp(node, controller, xsd::Dialect::IRegexp, &role)?,
            "abnf" | "abnfb" => {
                let grammar = abnf::compile(&self.text(node, controller, &role)?, self.model.strict);
                let grammar =
                    grammar.map_err(|problem| self.fail(node, controller, format!("invalid ABNF: {problem}")))?;
                Control::Abnf { grammar: grammar.into(), on_bytes: name == "abnfb" }
            }
            "and" | "within" => self
                .need_type(node, controller)
                .map(|()| Control::And { other: controller, is_within: name == "within" })?,
            "eq" | "ne" => self.need_type(node, controller).map(|()| Control::Equal(name == "eq", controller))?,
            "default" => self.need_type(node, controller).map(|()| Control::Default(controller))?,
            "feature" => {
                let feature = self.feature_name(node, controller, &role)?;
                self.features.insert(feature.clone());
                if self.options.disable_features.contains(&feature) {
                    return Ok(self.one_of(node, Vec::new()));
                }
                Control::Feature(feature)
            }
            "cbor" => Control::Cbor(controller),
            "cborseq" => Control::CborSeq(controller),
            "base10" => Control::Base10(controller),
            "sdnv" => Control::Sdnv(Sdnv::Number, controller),
            "sdnvseq" => Control::Sdnv(Sdnv::Sequence, controller),
            "oid" => Control::Sdnv(Sdnv::Oid, controller),
            "json" => Control::Json(controller),
            "printf" => Control::Printf { format: String::new(), arguments: Vec::new() },
            "join" => Control::Join(Default::default()),
            _ => Control::Encoded(encoding(name).ok_or(Reported)?, controller),
        };
        self.unfinished.push(Unfinished { node, operator: operator.clone(), controller });
        Ok(Kind::Control { target, control })
    }

    /// The one text that `part` has to be. A byte string counts if it is UTF-8.
    fn text(&mut self, node: NodeId, part: NodeId, role: &str) -> Result<String, Reported> {
        self.need_type(node, part)?;
        let scalar = self.model.scalar(part);
        let text = scalar.and_then(|scalar| scalar.as_text().or_else(|| std::str::from_utf8(scalar.as_bytes()?).ok()));
        let text = text.map(String::from);
        text.ok_or_else(|| {
            self.fail(node, part, format!("{role} must be one text, and `{}` is not", self.model.snippet(part)))
        })
    }

    fn regexp(
        &mut self,
        node: NodeId,
        controller: NodeId,
        dialect: xsd::Dialect,
        role: &str,
    ) -> Result<Control, Reported> {
        let source = self.text(node, controller, role)?;
        let control = xsd::translate(&source, dialect).and_then(|translated| {
            let compile = || Arc::new(rt::Pattern::new(&translated));
            let compiled = self.patterns.entry(translated.clone()).or_insert_with(compile).clone();
            match compiled.error() {
                Some(problem) => Err(problem.to_owned()),
                None => Ok(Control::Regexp { source: source.clone(), translated, compiled }),
            }
        });
        control.map_err(|problem| {
            let error = Diagnostic::error(format!("invalid regular expression: {problem}"));
            let error = error.at(self.model[controller].span, "");
            self.report(node, pcre::advice(&source, dialect).into_iter().fold(error, Diagnostic::help))
        })
    }

    /// The controller is the name, or an array that starts with it (RFC 9165 section 4).
    fn feature_name(&mut self, node: NodeId, controller: NodeId, role: &str) -> Result<String, Reported> {
        self.need_type(node, controller)?;
        let mut name = controller;
        if let Kind::Array(group) = self.model.peeled(controller)
            && let Kind::Sequence(entries) = &self.model[*group].kind
            && let Some(first) = entries.first()
        {
            name = first.value;
            self.need_type(node, name)?;
        }
        match self.model.scalar(name) {
            Some(Value::Text(text)) => Ok(text.clone()),
            Some(other) => Ok(other.to_string()),
            None => Err(self.fail(
                node,
                controller,
                format!("{role} must be a name in quotes, or an array that starts with one"),
            )),
        }
    }
}

pub(super) fn finish(model: &mut Model, unfinished: Vec<Unfinished>, errors: &mut Vec<Diagnostic>) {
    for Unfinished { node, operator, controller } in unfinished {
        match (finished(model, &operator.text, controller), &mut model.nodes[node.0].kind) {
            (Ok(Some(finished)), Kind::Control { control, .. }) => *control = finished,
            (Ok(_), _) => {}
            (Err(problem), _) => {
                let error = Diagnostic::error(format!("the right side of `.{}` {problem}", operator.text));
                errors.push(in_context(model, node, error.at(model[controller].span, "")));
            }
        }
    }
}

fn finished(model: &Model, operator: &str, controller: NodeId) -> Result<Option<Control>, String> {
    let first_set = model.first_set(controller);
    // RFC 9741 asks for byte strings, but published schemas write `.b64u (tstr .json claims)`.
    if let Some(encoding) = encoding(operator).filter(|_| first_set.has_texts() && !first_set.bytes) {
        return match model.strict {
            true => Err("must be a type of byte strings under `strict`, not of texts".into()),
            false => Ok(Some(Control::EncodedText(encoding, controller))),
        };
    }
    if let Some(domain) = Domain::of_controller(operator).filter(|domain| !domain.meets(first_set)) {
        return Err(format!("must be a type of {}", domain.describe()));
    }
    match operator {
        "eq" | "ne" if model.constant(controller).is_none() => equal_any(model, operator == "eq", controller).map(Some),
        "default" if model.constant(controller).is_none() => Err("must be one value".into()),
        "printf" => printf(model, controller).map(Some),
        "join" => join::automaton(model, controller).map(Control::Join).map(Some),
        _ => Ok(None),
    }
}

/// RFC 8610 section 3.8.6 compares with one value, but published schemas write `uint .ne (7 / 9)`.
fn equal_any(model: &Model, wanted: bool, choice: NodeId) -> Result<Control, String> {
    match model.constants(choice) {
        Some(_) if model.strict => Err("must be one value under `strict`, not a choice of them".into()),
        Some(values) => Ok(Control::EqualAny { wanted, choice, values: values.into() }),
        None => Err(format!("must be one value, or a choice of at most {} values", limits::CONSTANTS)),
    }
}

fn printf(model: &Model, controller: NodeId) -> Result<Control, String> {
    let entries = if let Kind::Array(group) = model.peeled(controller) { model.fixed_entries(*group) } else { None };
    let mut nodes = entries.into_iter().flatten().map(|entry| entry.value);
    let format = nodes.next().and_then(|format| model.scalar(format)?.as_text());
    let format = format.ok_or("must be an array of a format in quotes and then one type for each argument")?;
    let expected = rt::printf_arguments(format).map_err(|problem| format!("has an invalid format: {problem}"))?;
    let arguments: Vec<_> = nodes.collect();
    if arguments.len() != expected.len() {
        return Err(format!("has a format that takes {} arguments, but gives {}", expected.len(), arguments.len()));
    }
    for (&argument, expects) in arguments.iter().zip(expected) {
        let first_set = model.first_set(argument);
        let (fits, wanted) = match expects {
            Expects::Int => (!first_set.ints.is_empty(), "an integer"),
            Expects::Float => (first_set.floats, "a float"),
            Expects::Text => (first_set.has_texts(), "a text"),
        };
        if !fits && !first_set.is_empty() {
            return Err(format!("gives `{}` where the format takes {wanted}", model.snippet(argument)));
        }
    }
    Ok(Control::Printf { format: format.into(), arguments })
}
