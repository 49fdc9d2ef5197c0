//! `.plus`, `.cat` and `.det`, which build constants (RFC 9165 section 2).

use cddl_runtime::Value;
use cddl_runtime::rt::{INT_MAX, INT_MIN};

use super::settle::{Reported, Settler};
use crate::limits;
use crate::model::{Kind, NodeId};

impl Settler<'_> {
    /// Operands with several values give every pairwise result.
    pub(super) fn computed(
        &mut self,
        node: NodeId,
        target: NodeId,
        operator: &str,
        controller: NodeId,
    ) -> Result<Kind, Reported> {
        self.need_type(node, controller)?;
        if operator == "plus"
            && let Some(sums) = self.shifted_ranges(target, controller)
        {
            return Ok(self.one_of(node, sums));
        }
        let mut operands = Vec::new();
        for part in [target, controller] {
            let values = self.model.scalars(part).map(<[Value]>::to_vec);
            let problem = || format!("`.{operator}` needs constants, and `{}` is not one", self.model.snippet(part));
            operands.push(values.ok_or_else(problem).map_err(|problem| self.fail(node, part, problem))?);
        }
        if operands[0].len() * operands[1].len() > limits::CONSTANTS {
            return Err(self.fail(
                node,
                node,
                format!("`.{operator}` gives more than the limit of {} values", limits::CONSTANTS),
            ));
        }
        let mut bytes_left = limits::CONSTANT_BYTES;
        let pairs = operands[0].iter().flat_map(|left| operands[1].iter().map(move |right| (left, right)));
        let results = pairs.map(|(left, right)| match operator {
            "plus" => plus(left, right),
            _ => concatenate(left, right, operator == "det", &mut bytes_left),
        });
        match results.map(|result| result.map(Kind::Const)).collect() {
            Ok(kinds) => Ok(self.one_of(node, kinds)),
            Err(problem) => Err(self.fail(node, node, format!("`.{operator}` {problem}"))),
        }
    }

    /// The sums of two sets of integers, if one of them is not a list of literals.
    fn shifted_ranges(&self, a: NodeId, b: NodeId) -> Option<Vec<Kind>> {
        let are_literals = self.model.scalars(a).is_some() && self.model.scalars(b).is_some();
        let a = self.model.ints(a)?.ranges();
        let b = self.model.ints(b)?.ranges();
        let sums =
            a.iter().flat_map(|a| b.iter().map(move |b| Kind::Int((a.0 + b.0).max(INT_MIN), (a.1 + b.1).min(INT_MAX))));
        (!are_literals && a.len() * b.len() <= limits::CONSTANTS).then(|| sums.collect())
    }
}

/// The sum has the kind of the target.
fn plus(target: &Value, controller: &Value) -> Result<Value, String> {
    let int = |sum: Option<i128>| sum.filter(|sum| (INT_MIN..=INT_MAX).contains(sum)).map(Value::Int);
    let float = |sum: f64| sum.is_finite().then_some(Value::Float(sum));
    let sum = match (target, controller) {
        (Value::Int(a), Value::Int(b)) => int(a.checked_add(*b)),
        (Value::Int(a), Value::Float(b)) => int(a.checked_add(b.floor() as i128)),
        (Value::Float(a), Value::Int(b)) => float(a + *b as f64),
        (Value::Float(a), Value::Float(b)) => float(a + b),
        _ => return Err("adds numbers only".into()),
    };
    sum.ok_or_else(|| "gives a number that CBOR cannot hold".into())
}

/// The result has the kind of the target.
fn concatenate(target: &Value, controller: &Value, dedents: bool, bytes_left: &mut usize) -> Result<Value, String> {
    let mut joined = Vec::new();
    for operand in [target, controller] {
        let bytes = operand.as_bytes().or(operand.as_text().map(str::as_bytes)).ok_or("joins strings only")?;
        let too_long = || format!("gives more than the limit of {} bytes", limits::CONSTANT_BYTES);
        *bytes_left = bytes_left.checked_sub(bytes.len()).ok_or_else(too_long)?;
        joined.extend(if dedents { dedent(bytes) } else { bytes.to_vec() });
    }
    match target {
        Value::Text(_) => {
            String::from_utf8(joined).map(Value::Text).map_err(|_| "gives a text that is not UTF-8".into())
        }
        _ => Ok(joined.into()),
    }
}

fn dedent(text: &[u8]) -> Vec<u8> {
    let lines = || text.split_inclusive(|&byte| byte == b'\n');
    let indent = |line: &[u8]| line.iter().take_while(|&&byte| byte == b' ').count();
    let is_blank = |line: &[u8]| matches!(&line[indent(line)..], b"" | b"\n" | b"\r\n");
    let common = lines().filter(|line| !is_blank(line)).map(indent).min().unwrap_or(usize::MAX);
    lines().flat_map(|line| &line[indent(line).min(common)..]).copied().collect()
}
