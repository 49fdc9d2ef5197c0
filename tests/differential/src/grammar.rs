//! Random valid schemas that nest and combine every construct.

use std::fmt::Write;

use cddl_runtime::Value;
use fastrand::Rng;

use crate::leaves::{COMMON, LEAVES, LENIENT, literals};
use crate::meaning::{Content, Entry, Group, Schema, Type};

const GENERICS: &str = "\
maybe<t> = t / null
some<t> = t / [2* t]
filled<m> = m .and {+ any => any}
member<k, v> = (k => v)
same<g> = g
both<j, c> = j .feature \"json\" / c .feature \"cbor\"
";
const MANY: usize = usize::MAX;

/// The text depends only on the seed. The edition decides what a constant with two spellings means.
pub fn schema(seed: u64, edition: u32) -> Schema {
    let mut rng = Rng::with_seed(seed);
    let (strict, count) = (rng.u8(..5) == 0, rng.usize(1..4));
    let mut maker = Maker { rng, strict, edition, count, rule: 0, extra_rules: String::new(), names: 0 };
    let (mut text, mut rules) = (String::new(), Vec::new());
    for rule in 0..count {
        maker.rule = rule;
        let (definition, meaning) = if rule == 0 && maker.rng.u8(..4) > 0 {
            let depth = if maker.one_in(6) { 3 } else { 2 };
            maker.container(depth)
        } else {
            maker.any_type(2, false)
        };
        writeln!(text, "{} = {definition}", rule_name(rule)).unwrap();
        rules.push(meaning);
    }
    Schema { text: format!("{text}{}{GENERICS}", maker.extra_rules), strict, rules }
}

fn rule_name(rule: usize) -> String {
    if rule == 0 { "start".into() } else { format!("rule{rule}") }
}

struct Maker {
    rng: Rng,
    strict: bool,
    edition: u32,
    count: usize,
    rule: usize,
    extra_rules: String,
    names: usize,
}

type Made<T> = (String, T);

fn member(key: Option<Type>, cut: bool, value: Type) -> Entry {
    Entry { min: 1, max: 1, content: Content::Member { key, cut, value } }
}

fn list_of(min: usize, key: Option<Type>, value: Type) -> Group {
    vec![vec![Entry { min, max: MANY, ..member(key, false, value) }]]
}

impl Maker {
    fn one_in(&mut self, n: u8) -> bool {
        self.rng.u8(..n) == 0
    }

    /// Defines a new name by one assignment for each body.
    fn define(&mut self, prefix: &str, sign: &str, bodies: &[String]) -> String {
        self.names += 1;
        let module = if prefix == "again" { "" } else { self.rng.choice(["", "", "", "m.", "m.n.", "o."]).unwrap() };
        let name = format!("{module}{prefix}{}", self.names);
        for body in bodies {
            writeln!(self.extra_rules, "{name} {sign} {body}").unwrap();
        }
        name
    }

    fn literal(&mut self) -> Made<Value> {
        let mut all = literals();
        let choices = if self.one_in(4) { all.len() } else { 6 };
        let (text, value) = all.swap_remove(self.rng.usize(..choices));
        (text.into(), value)
    }

    /// A literal, which now and then has one spelling for JSON and another for CBOR.
    fn constant(&mut self) -> Made<Type> {
        let (text, value) = self.literal();
        let (json_text, json) = self.literal();
        if !self.one_in(5) {
            return (text, Type::Literal(value));
        }
        let meaning = match self.edition == 2 && !self.strict {
            true => Type::Literal(value),
            false => Type::Choice(vec![Type::Literal(json), Type::Literal(value)]),
        };
        (format!("both<{json_text}, {text}>"), meaning)
    }

    fn leaf(&mut self) -> Made<Type> {
        let allowed = LEAVES.len() - if self.strict { LENIENT } else { 0 };
        let choices = if self.one_in(2) { COMMON } else { allowed };
        let (text, test) = LEAVES[self.rng.usize(..choices)];
        match text {
            // As a key, a choice of literals claims its members before the wildcards.
            "bool" => (text.into(), Type::Choice([false, true].map(|each| Type::Literal(each.into())).into())),
            _ => (text.into(), Type::Leaf(test)),
        }
    }

    fn several<T>(&mut self, least: usize, mut make: impl FnMut(&mut Self) -> Made<T>) -> (Vec<String>, Vec<T>) {
        (0..self.rng.usize(least..=3)).map(|_| make(self)).unzip()
    }

    /// Inside an array, a map or a tag, a type may name any rule; elsewhere only a later one.
    fn any_type(&mut self, depth: usize, is_guarded: bool) -> Made<Type> {
        let inner = depth.saturating_sub(1);
        let first_rule = if is_guarded && self.one_in(3) { 0 } else { self.rule + 1 };
        match self.rng.u8(..if depth == 0 { 8 } else { 26 }) {
            0 | 1 => self.constant(),
            2 if first_rule < self.count => {
                let rule = self.rng.usize(first_rule..self.count);
                (rule_name(rule), Type::Rule(rule))
            }
            0..10 => self.leaf(),
            10..14 => {
                let (texts, types) = self.several(2, |this| this.any_type(inner, is_guarded));
                let text = match self.rng.u8(..4) {
                    0 => self.define("$socket", "/=", &texts),
                    1 => format!(
                        "&({})",
                        texts
                            .iter()
                            .enumerate()
                            .map(|(n, text)| format!("k{n}: {text}"))
                            .collect::<Vec<_>>()
                            .join(", ")
                    ),
                    _ => format!("({})", texts.join(" / ")),
                };
                (text, Type::Choice(types))
            }
            14..19 => self.container(depth),
            19 => {
                let (text, content) = self.any_type(inner, true);
                let (head, least, most) =
                    self.rng.choice([(".7", 7, 7), (".8", 8, 8), (".<7..9>", 7, 9), ("", 0, u64::MAX)]).unwrap();
                (format!("#6{head}({text})"), Type::Tag(least, most, Box::new(content)))
            }
            20 if self.one_in(3) => {
                let (text, group) = self.group(inner, false);
                (format!("(bstr .cborseq [{text}])"), Type::CborSeq(Box::new(Type::Array(group))))
            }
            20 => {
                let (text, content) = self.any_type(inner, true);
                (format!("(bstr .cbor {text})"), Type::Cbor(Box::new(content)))
            }
            21 => {
                let [(left, a), (right, b)] = [(); 2].map(|()| self.any_type(inner, is_guarded));
                (
                    format!("({left} .{} {right})", if self.one_in(2) { "and" } else { "within" }),
                    Type::And(Box::new(a), Box::new(b)),
                )
            }
            kind => {
                let (text, meaning) = self.any_type(inner, is_guarded);
                self.around(kind, text, meaning)
            }
        }
    }

    /// A name, a control or a generic rule around a type.
    fn around(&mut self, kind: u8, text: String, meaning: Type) -> Made<Type> {
        let (constant, value) = self.literal();
        let any = Type::Leaf(|_| true);
        match (kind, self.rng.u8(..4)) {
            (22, 0) => (format!("({text} .ne {constant})"), Type::Except(Box::new(meaning), value)),
            (22, 1) => (format!(r#"({text} .feature "f")"#), meaning),
            (22, _) if self.strict => (format!("({text} .default {constant})"), Type::Except(Box::new(meaning), value)),
            (22, _) => (format!("({text} .default {constant})"), meaning),
            (23, 0) => (format!("maybe<{text}>"), Type::Choice(vec![meaning, Type::Literal(Value::Null)])),
            (23, 1) => {
                (format!("some<{text}>"), Type::Choice(vec![meaning.clone(), Type::Array(list_of(2, None, meaning))]))
            }
            (23, 2) => (
                format!("filled<{text}>"),
                Type::And(Box::new(meaning), Box::new(Type::Map(list_of(1, Some(any.clone()), any)))),
            ),
            (23, _) => (format!("~{}", self.define("tagged", "=", &[format!("#6.9({text})")])), meaning),
            (24, _) => (format!("({text} / null)"), Type::Choice(vec![meaning, Type::Literal(Value::Null)])),
            _ => (self.define("name", "=", &[text]), meaning),
        }
    }

    fn container(&mut self, depth: usize) -> Made<Type> {
        let is_map = self.one_in(2);
        let (text, group) = self.group(depth - 1, is_map);
        if is_map { (format!("{{{text}}}"), Type::Map(group)) } else { (format!("[{text}]"), Type::Array(group)) }
    }

    fn group(&mut self, depth: usize, is_map: bool) -> Made<Group> {
        let (texts, group) = self.branches(depth, is_map);
        (texts.join(" // "), group)
    }

    fn branches(&mut self, depth: usize, is_map: bool) -> (Vec<String>, Group) {
        let count = self.rng.choice([1, 1, 1, 2, 2, 3]).unwrap();
        let branch = |_| {
            let least = usize::from(!self.one_in(8));
            let (texts, entries) = self.several(least, |this| this.entry(depth, is_map));
            (texts.iter().map(|text| format!("{text}, ")).collect::<String>(), entries)
        };
        (0..count).map(branch).unzip()
    }

    fn entry(&mut self, depth: usize, is_map: bool) -> Made<Entry> {
        let is_group = depth > 0 && self.one_in(3);
        let (text, content, may_repeat) =
            if is_group { self.inner_group(depth - 1, is_map) } else { self.single(depth, is_map) };
        let (mark, min, max) = match self.rng.u8(..if may_repeat { 12 } else { 6 }) {
            0..3 => ("", 1, 1),
            3..5 => ("? ", 0, 1),
            5..9 => ("* ", 0, MANY),
            9 | 10 => ("+ ", 1, MANY),
            _ => self
                .rng
                .choice([("1*2 ", 1, 2), ("*2 ", 0, 2), ("2* ", 2, MANY), ("2*2 ", 2, 2), ("0*0 ", 0, 0)])
                .unwrap(),
        };
        (format!("{mark}{text}"), Entry { min, max, content })
    }

    fn inner_group(&mut self, depth: usize, is_map: bool) -> (String, Content, bool) {
        if self.one_in(12) {
            let (text, content, _) = self.single(depth, is_map);
            let name = format!("again{}", self.names + 1);
            self.define("again", "=", &[format!("({text}, ? {name})")]);
            let entries =
                vec![Entry { min: 1, max: 1, content }, Entry { min: 0, max: 1, content: Content::Recursion }];
            return (name, Content::Group(vec![entries]), true);
        }
        let (branches, group) = self.branches(depth, is_map);
        let text = branches.join(" // ");
        let text = match self.rng.u8(..8) {
            0 | 1 => self.define("group", "=", &[format!("({text})")]),
            2 => {
                self.define("$$socket", "//=", &branches.iter().map(|branch| format!("({branch})")).collect::<Vec<_>>())
            }
            3 => format!(
                "~{}",
                self.define("wrapped", "=", &[if is_map { format!("{{{text}}}") } else { format!("[{text}]") }])
            ),
            4 => format!("same<{}>", self.define("group", "=", &[format!("({text})")])),
            _ => format!("({text})"),
        };
        (text, Content::Group(group), true)
    }

    /// An entry whose value is a type, and whether it is worth repeating.
    fn single(&mut self, depth: usize, is_map: bool) -> (String, Content, bool) {
        let (text, value) = self.any_type(depth, true);
        if !is_map {
            let label = self.rng.choice(["", "", "", "x: ", "y: "]).unwrap();
            return (format!("{label}{text}"), Content::Member { key: None, cut: false, value }, self.one_in(2));
        }
        let ((key_text, key), may_repeat) = match self.rng.u8(..12) {
            0 | 1 => (self.leaf(), true),
            2 => (self.any_type(depth.min(1), true), true),
            3 => {
                let (texts, values) = self.several(2, Self::literal);
                (
                    (format!("({})", texts.join(" / ")), Type::Choice(values.into_iter().map(Type::Literal).collect())),
                    false,
                )
            }
            _ => {
                let (text, meaning) = self.constant();
                ((if self.one_in(6) { format!("&(named: {text})") } else { text }, meaning), false)
            }
        };
        let cut = self.one_in(if may_repeat { 5 } else { 2 });
        if !cut && self.one_in(10) {
            return (
                format!("member<{key_text}, {text}>"),
                Content::Group(vec![vec![member(Some(key), false, value)]]),
                may_repeat,
            );
        }
        (
            format!("{key_text} {}=> {text}", if cut { "^ " } else { "" }),
            Content::Member { key: Some(key), cut, value },
            may_repeat,
        )
    }
}
