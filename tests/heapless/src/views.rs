//! Reading: what is refused and where, and what the views then give.

use cddl_wire::ErrorKind::*;
use cddl_wire::{Cbor, CborSeq, Decode, Encode, IntOrText, List, Number, Ref, Value};

use crate::{hex, read, refusal, schema, written};

schema!(
    r#"
    probe = {&(name: 1) => tstr .size (1..16), ? &(celsius: 2) => -40..85, &(counts: 4) => [0*2 uint]}
    header = {? &(alg: 1) => int, ? (&(iv: 5) => bstr // &(partial-iv: 6) => bstr), * int => tstr, * any => any}
    tagged = [* #6.1([* #6.2(any) / null])]
    pairs = [* pair, last: bool]
    pair = (key: tstr, ? value: uint)
    formula = uint / [left: formula, right: formula]
    chain = [link]
    link = (id: uint, ? link)
    sealed = [protected: bstr .cbor header / bstr, log: bstr .cborseq [* uint]]
    label = tstr .regexp "[a-zé]{2}(-[0-9]+)?"
    settings = {? retries: uint .default 3, ? mode: tstr .default "auto", ? key: bstr .default 'k'}
    spelled = [
        tstr .b64u bstr, tstr .b64u-sloppy bstr, tstr .b64c bstr, tstr .b64c-sloppy bstr, tstr .b32 bstr,
        tstr .h32 bstr, tstr .hex bstr, tstr .hexlc bstr, tstr .hexuc bstr, tstr .b45 bstr,
    ]
    few = uint / [2* uint]
    answer = loose / tight
    loose = tstr / bool
    tight = "auto" / uint
    "#
);

#[test]
fn members_come_in_any_order_and_any_spelling() {
    let probe: Probe<'_> = read("bf 04 9f 01 1802 ff 1801 62 6869 02 34 ff");
    assert_eq!(probe, Probe::new("hi", &[1, 2]).with_celsius(-21));
    assert_eq!(written(&probe), hex("a3 01 62 6869 02 34 04 82 01 02"));
}

#[test]
fn an_error_has_its_kind_and_the_offset_of_the_item() {
    assert_eq!(refusal::<Probe<'_>>("a2 01 60 04 80"), (Constraint, 2));
    assert_eq!(refusal::<Probe<'_>>("a3 01 6161 04 80 02 1856"), (Constraint, 7));
    assert_eq!(refusal::<Probe<'_>>("a2 01 6161 04 82 01 20"), (Constraint, 7));
    assert_eq!(refusal::<Probe<'_>>("a2 01 6161 04 83 01 02 03"), (Unexpected, 8));
    assert_eq!(refusal::<Probe<'_>>("a2 01 4161 04 80"), (Mismatch, 2));
    assert_eq!(refusal::<Probe<'_>>("a1 01 6161"), (Missing, 0));
    assert_eq!(refusal::<Probe<'_>>("a3 01 6161 04 80 09 00"), (Unexpected, 6));
    assert_eq!(refusal::<Probe<'_>>("a3 01 6161 04 80 1801 6162"), (DuplicateKey, 6));
    assert_eq!(refusal::<Probe<'_>>("a2 01 61ff 04 80"), (Malformed, 2));
    assert_eq!(refusal::<Probe<'_>>("a2 01 6161 04"), (Truncated, 5));
    assert_eq!(refusal::<Probe<'_>>("a2 01 6161 04 80 00"), (TrailingBytes, 6));
}

#[test]
fn keys_repeat_by_value_wherever_they_are() {
    for twice in
        ["a2 f90000 00 f98000 00", "a2 a20102 0304 00 a20304 0102 00", "a2 9f01ff 00 8101 00", "81 a2 00 00 1800 00"]
    {
        assert_eq!(refusal::<Value<'_>>(twice).0, DuplicateKey, "{twice}");
    }
    read::<Value<'_>>("a3 01 00 f93c00 00 a1 0102 00");
    assert_eq!(refusal::<Header<'_>>("a2 09 00 09 01"), (DuplicateKey, 3));
}

#[test]
fn each_wildcard_finds_its_own_members_again() {
    // The value of key 1 is no integer, and key 6 stands beside key 5, so both are left to the wildcards.
    let header: Header<'_> = read("a5 01 6161 05 40 06 40 09 6162 6178 01");
    assert_eq!((header.alg, header.iv()), (None, Some(&[][..])));
    assert!(header.extra_int.iter().eq([(1, "a"), (9, "b")]));
    assert!(header.extra_any.iter().eq([(6.into(), Value::Bytes(&[])), ("x".into(), 1.into())]));
}

#[test]
fn a_view_passes_fixed_tags_and_keeps_those_of_the_content() {
    let tagged: Tagged<'_> = read("81 c1 82 c2 c3 00 f6");
    let inner = tagged.first().unwrap();
    assert!(inner.iter().eq([Some(Value::Tag(3, Ref::new(&Value::Int(0)))), None]));
    assert_eq!(written(&tagged), hex("81 c1 82 c2 c3 00 f6"));
}

#[test]
fn groups_that_repeat_or_recurse_are_views() {
    let pairs: Pairs<'_> = read("84 6161 01 6162 f5");
    let found: Vec<_> = pairs.pairs.iter().map(|pair| (pair.key, pair.value)).collect();
    assert_eq!((found, pairs.last), (vec![("a", Some(1)), ("b", None)], true));

    let chain: Chain<'_> = read("83 01 02 03");
    assert_eq!(written(&chain), hex("83 01 02 03"));
    assert!(format!("{chain:?}").contains("id: 3"));
}

#[test]
fn a_rule_can_hold_itself() {
    let (one, two) = (Formula::from(1), Formula::from(2));
    let sum = Formula::Array { left: Ref::new(&one), right: Ref::new(&two) };
    let whole = Formula::Array { left: Ref::new(&sum), right: Ref::new(&one) };
    assert_eq!(written(&whole), hex("82 82 01 02 01"));
    assert_eq!(read::<Formula<'_>>("82 82 01 02 01"), whole);
}

#[test]
fn embedded_items_keep_their_bytes_unless_they_were_built() {
    let sealed: Sealed<'_> = read("82 44 a1 1801 26 43 01 1802");
    assert_eq!(sealed.protected.as_header().unwrap().alg, Some(-7));
    assert!(sealed.log.iter().eq([1, 2]));
    assert_eq!(written(&sealed), hex("82 44 a1 1801 26 43 01 1802"));

    let built = Sealed::new(Cbor::new(Header::new().with_alg(-7)).unwrap(), CborSeq::new(List::from(&[1, 2])).unwrap());
    assert_eq!((written(&built), built), (hex("82 43 a1 01 26 42 01 02"), sealed));
}

#[test]
fn a_string_in_chunks_is_never_passed_over() {
    assert_eq!(refusal::<Probe<'_>>("a2 01 7f 6161 ff 04 80"), (Chunked, 2));
    // With a heap this is a header, so it must not pass as the other alternative.
    assert_eq!(refusal::<Sealed<'_>>("82 44 a1 05 5f ff 40"), (Chunked, 4));
    // These bytes only start like a string in chunks.
    assert!(read::<Sealed<'_>>("82 42 5f 01 40").protected.as_bytes().is_some());
}

#[test]
fn patterns_are_checked() {
    for (text, is_valid) in
        [("ab", true), ("éa-12", true), ("a", false), ("abc", false), ("ab-", false), ("ab-1\n", false)]
    {
        assert_eq!(Label::try_from(text).is_ok(), is_valid, "{text}");
    }
}

#[test]
fn defaults_and_lists_of_one_work_as_with_a_heap() {
    let settings: Settings<'_> = read("a0");
    assert_eq!((settings.retries(), settings.mode(), settings.key()), (3, "auto", &b"k"[..]));
    assert!(read::<Few<'_>>("07").iter().eq([7]) && read::<Few<'_>>("82 01 02").iter().eq([1, 2]));
}

#[test]
fn a_narrower_alternative_of_a_later_choice_is_tried_first() {
    assert_eq!(read::<Answer<'_>>("64 6175746f"), Answer::Tight(Tight::Auto));
    assert_eq!(read::<Answer<'_>>("61 61"), Answer::Loose(Loose::Text("a")));
}

#[test]
fn a_decoded_part_goes_into_a_message_that_lives_less_long() {
    fn renamed(probe: Probe<'static>) -> Vec<u8> {
        let name = String::from("x");
        written(&Probe { name: &name, ..probe })
    }
    assert_eq!(renamed(read("a2 01 6161 04 81 05")), hex("a2 01 6178 04 81 05"));
}

#[test]
fn a_prefix_leaves_the_rest() {
    assert_eq!(IntOrText::from_cbor_prefix(b"\x26\xff\xff"), Ok((IntOrText::Int(-7), &b"\xff\xff"[..])));
}

#[test]
fn open_and_keep_bytes_work_without_a_heap() {
    schema!(r#"event = {kind: "on" / "off", body: body}  body = [uint]"#, open = true, keep_bytes = ["body"]);
    let bytes = "a3 646b696e64 6378797a 64626f6479 9f01ff 09 00";
    let event: Event<'_> = read(bytes);
    assert_eq!((event.kind.as_str(), event.extra.len()), (Some("xyz"), 1));
    assert_eq!((event.body.bytes(), written(&event)), (Some(&[0x9f, 0x01, 0xff][..]), hex(bytes)));
}

#[test]
fn values_are_equal_as_they_are_with_a_heap() {
    let value = |encoded| read::<Value<'_>>(encoded);
    assert_eq!(value("a3 01 02 03 04 05 06"), value("a3 03 04 01 02 05 06"));
    assert_ne!(value("a2 01 02 03 04"), value("a2 03 02 01 04"));
    assert_ne!(value("a1 01 02"), value("a2 01 02 03 04"));
    assert_eq!(value("81 f9 7e00"), value("81 fb 7ff8000000000000"));
    assert_ne!(value("f9 0000"), value("f9 8000"));
    assert_eq!(Number::Float(f64::NAN), Number::Float(f64::NAN));
    assert_ne!(Number::Float(1.0), Number::Int(1));
}

#[test]
fn a_text_that_spells_bytes_is_checked_in_its_own_encoding() {
    let valid = ["-_8", "Zh", "+/8=", "Zh==", "MY", "CO", "aB", "ab", "AB", "FGWU5"];
    let invalid = ["Zh", "Zg==", "Zh==", "Zg", "MZ", "CW", "0g", "aB", "aB", "GGW"];
    let verdict = |texts: [&str; 10]| {
        let mut buffer = [0; 64];
        let length = List::from(&texts).to_cbor_slice(&mut buffer).unwrap();
        Spelled::from_cbor(&buffer[..length]).map(drop).map_err(|error| error.kind())
    };
    assert_eq!(verdict(valid), Ok(()));
    for place in 0..valid.len() {
        let mut texts = valid;
        texts[place] = invalid[place];
        assert_eq!(verdict(texts), Err(Constraint), "{texts:?}");
    }
}
