//! The option `arbitrary`.

use std::collections::BTreeSet;

use cddl_core::Loader;
use cddl_runtime::arbitrary::{Arbitrary, Unstructured};
use cddl_runtime::{Decode, Encode, Error, Value};

mod first {
    cddl_macro::include_cddl!("schemas/constructs.cddl", serde = false, arbitrary = true);
}

mod second {
    cddl_macro::include_cddl!("schemas/constructs.cddl", edition = 2, serde = false, arbitrary = true);
}

#[forbid(unused, unused_qualifications, single_use_lifetimes, unused_lifetimes, non_local_definitions)]
mod borrowing {
    include!(concat!(env!("OUT_DIR"), "/constructs.rs"));
}

cddl_macro::cddl!(
    r#"
    order = { count: even, body: body, ? note: tstr .size (0..40), state: state, parts: [0*3 bstr .size 4] }
    even = uint
    body = [* label]
    label = int / tstr
    state = "new" / "paid" / [code: 1..3] / #6.9(bool)
    impossible = [even, (1..2) .and (3..4)]
    peer = [address]
    address = tstr
    line = [a: 0..255, b: tstr .size 8, c: 0..255, d: bstr .size 8]
    "#,
    edition = 2,
    allow = ["never_matches"],
    replace = { "even" => "EvenNumber", "address" => "Ip" },
    keep_bytes = ["body"],
    extended_json = true,
    arbitrary = true,
);

mod reusing {
    cddl_macro::cddl!(
        ";# import constructs\n holder = [tree, embedded, wildcards, counts]  counts = { * uint => tags }",
        edition = 2,
        include_paths = ["schemas"],
        reuse = { "constructs.cddl" => "super::second" },
        ordered = ["counts"],
        serde = false,
        arbitrary = ["holder"],
    );
}

mod open {
    cddl_macro::cddl!(
        r#"event = { kind: "on", at: uint } / { kind: "off" }  header = { ? 1 => tstr, * (0..3) => any }"#,
        edition = 2,
        open = ["event"],
        cut = true,
        arbitrary = true,
    );
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EvenNumber(u64);

impl Decode<'_> for EvenNumber {
    fn from_cbor(bytes: &[u8]) -> Result<Self, Error> {
        u64::from_cbor(bytes).and_then(|n| if n % 2 == 0 { Ok(Self(n)) } else { Err(Error::custom("odd")) })
    }
}

impl Encode for EvenNumber {
    fn to_cbor(&self) -> Result<Vec<u8>, Error> {
        self.0.to_cbor()
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ip(std::net::Ipv4Addr);

impl Decode<'_> for Ip {
    fn from_cbor(bytes: &[u8]) -> Result<Self, Error> {
        String::from_cbor(bytes)?.parse().map(Self).map_err(Error::custom)
    }
}

impl Encode for Ip {
    fn to_cbor(&self) -> Result<Vec<u8>, Error> {
        self.0.to_string().to_cbor()
    }
}

impl Arbitrary<'_> for Ip {
    fn arbitrary(source: &mut Unstructured<'_>) -> cddl_runtime::arbitrary::Result<Self> {
        source.arbitrary().map(Self)
    }
}

/// Random inputs of many lengths, after those that a fuzzer tries first.
fn inputs(count: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(1);
    let random = (0..count).map(move |index| (0..index * index % 700).map(|_| rng.u8(..)).collect());
    [vec![], vec![0; 500], vec![0xff; 500], vec![1; 500]].into_iter().chain(random)
}

fn make<T: for<'u> Arbitrary<'u>>(input: &[u8]) -> T {
    T::arbitrary(&mut Unstructured::new(input)).unwrap_or_else(|error| panic!("{error}: {input:?}"))
}

#[test]
fn the_matcher_accepts_every_value() {
    let schema = Loader::new().text("constructs", include_str!("../schemas/constructs.cddl")).load().unwrap();
    macro_rules! check {
        ($($rule:literal $ty:ident),*) => {$(
            let (rule, mut distinct) = (schema.rule($rule).unwrap(), BTreeSet::new());
            for input in inputs(30) {
                let values = [
                    make::<first::$ty>(&input).to_cbor(),
                    make::<second::$ty>(&input).to_cbor(),
                    make::<borrowing::$ty>(&input).to_cbor(),
                ];
                for encoded in values.map(Result::unwrap) {
                    assert_eq!(rule.check_cbor(&encoded).err(), None, "{}", $rule);
                    distinct.insert(encoded);
                }
            }
            assert!(distinct.len() > 12, "{} has only {} values", $rule, distinct.len());
        )*};
    }
    check!("all" All, "scalars" Scalars, "patterns" Patterns, "embedded" Embedded, "both" Both, "tree" Tree);
    check!("wildcards" Wildcards, "groups" Groups, "tags" Tags, "texts" Texts);
}

#[test]
fn no_input_gives_the_simplest_value() {
    let simplest = make::<Order>(&[]).decode_as::<Value>().unwrap();
    assert_eq!(simplest.to_string(), r#"{"body": [], "count": 0, "parts": [], "state": [1]}"#);
}

#[test]
fn a_replaced_type_has_its_say_and_every_variant_is_reached() {
    let orders: Vec<Order> = inputs(100).map(|input| make(&input)).collect();
    assert!(orders.iter().all(|order| order.count.0 % 2 == 0 && order.to_cbor().is_ok()));
    assert!(orders.iter().any(|order| order.note.is_some() && order.parts.len() == 3 && order.count.0 > 1000));
    let states: std::collections::HashSet<_> =
        orders.iter().map(|order| std::mem::discriminant(&order.state)).collect();
    assert_eq!(states.len(), 4);
}

#[test]
fn a_replaced_type_that_accepts_little_makes_its_own_values() {
    let addresses: BTreeSet<_> = inputs(20).map(|input| make::<Peer>(&input).address).collect();
    assert!(addresses.len() > 10);
}

#[test]
fn reused_types_and_ordered_tables_get_values() {
    let holders: Vec<reusing::Holder> = inputs(30).map(|input| make(&input)).collect();
    assert!(holders.iter().all(|holder| holder.to_cbor().is_ok()));
    assert!(holders.iter().any(|holder| holder.counts.len() > 1 && holder.tree != make::<second::Tree>(&[])));
    assert!(inputs(10).all(|input| make::<reusing::Counts>(&input).to_cbor().is_ok()));
}

#[test]
fn an_open_schema_has_unknown_values_and_a_cut_is_kept() {
    let events: Vec<open::Event> = inputs(40).map(|input| make(&input)).collect();
    assert!(events.iter().all(|event| event.to_cbor().is_ok()));
    assert!(events.iter().any(|event| matches!(event, open::Event::Unknown(_))));
    assert!(!matches!(events[0], open::Event::Unknown(_)));
    for input in inputs(100) {
        let header = make::<open::Header>(&input).decode_as::<Value>().unwrap();
        assert!(header.get(1).is_none_or(|value| value.as_text().is_some()));
    }
}

#[test]
fn aliases_of_the_runtimes_types_are_valid_too() {
    for input in inputs(100) {
        assert_eq!(make::<Body>(&input).to_cbor().err(), None);
        assert_eq!(make::<Value>(&input).to_cbor().err(), None);
        assert_eq!(make::<cddl_runtime::Decfrac>(&input).to_cbor().err(), None);
    }
}

#[test]
fn a_changed_byte_changes_one_field() {
    let input = *b"\x07abcdefgh\x09ABCDEFGH";
    let line: Line = make(&input);
    assert_eq!((line.a, line.b.as_str(), line.c, &line.d.0), (7, "abcdefgh", 9, b"ABCDEFGH"));
    for at in 0..input.len() {
        let mut changed = input;
        changed[at] ^= 1;
        let other: Line = make(&changed);
        let differences = [line.a != other.a, line.b != other.b, line.c != other.c, line.d != other.d];
        assert_eq!(differences.iter().filter(|&&differs| differs).count(), 1);
    }
}

#[test]
fn a_value_takes_only_the_bytes_that_it_needs() {
    let mut source = Unstructured::new(&[1; 20]);
    Line::arbitrary(&mut source).unwrap();
    assert_eq!(source.len(), 2);
}

#[test]
fn a_type_with_no_values_is_an_error() {
    assert!(Impossible::arbitrary(&mut Unstructured::new(&[1, 2, 3])).is_err());
}
