//! One binary for all the targets, since it is slow to build. `CDDL_FUZZ` names the one to run.

#![no_main]

use std::sync::LazyLock;

use cddl_core::generate::{Input, Options, generate};
use cddl_core::{Schema, draft04, format, notation};
use cddl_runtime::{Decode, Encode, ErrorKind, Limits, SequenceReader, Value, rt};

cddl_macro::include_cddl!("../tests/goldens/shapes.cddl", "groups.cddl", allow = ["all"]);

mod views {
    cddl_macro::include_cddl!(
        "../tests/goldens/shapes.cddl",
        edition = 2,
        heap = false,
        roots = ["envelope", "header", "reading", "command", "formula"],
        allow = ["all"]
    );
}

static SCHEMA: LazyLock<Schema> = LazyLock::new(|| {
    Schema::parse(concat!(include_str!("../tests/goldens/shapes.cddl"), include_str!("groups.cddl"))).unwrap()
});

static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("CDDL_FUZZ").as_deref() {
    Ok("schema") => schema,
    Ok("draft04") => old_schema,
    Ok("notation") => diagnostic_notation,
    Ok("regexp") => |bytes| string_control("regexp", bytes),
    Ok("abnf") => |bytes| string_control("abnf", bytes),
    Ok("value") => value,
    Ok("generated") => generated,
    Ok("json") => json,
    _ => panic!("set CDDL_FUZZ to schema, draft04, notation, regexp, abnf, value, generated or json"),
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| TARGET(bytes));

fn schema(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes).into_owned();
    let mut options = Options::default();
    let is_picked = |divisor| bytes.len().is_multiple_of(divisor);
    options.edition = if is_picked(3) { 1 } else { 2 };
    options.heap = options.edition == 1 || !is_picked(4);
    options.borrow = !is_picked(2);
    options.open.extend(is_picked(5).then(|| "*".into()));
    options.cut.extend(is_picked(7).then(|| "*".into()));
    let input = Input::Text { text: text.clone(), name: "fuzz".into(), line: 1, folder: None };
    if generate(&[input], &options).code.is_ok() {
        let formatted = format::format("fuzz", text.as_bytes()).unwrap();
        assert_eq!(format::format("fuzz", formatted.as_bytes()).unwrap(), formatted);
    }
}

fn old_schema(bytes: &[u8]) {
    if let Ok(upgraded) = draft04::upgrade("fuzz", bytes) {
        Schema::parse(&upgraded).unwrap();
    }
}

fn diagnostic_notation(bytes: &[u8]) {
    if let Ok(item) = notation::to_cbor(&String::from_utf8_lossy(bytes)) {
        value(&item);
    }
}

/// The first line is a text to match, and the rest is a pattern or a grammar.
fn string_control(operator: &str, bytes: &[u8]) {
    let input = String::from_utf8_lossy(bytes);
    let (text, controller) = input.split_once('\n').unwrap_or(("", &input));
    if let Ok(schema) = Schema::parse(&format!("a = tstr .{operator} {}", Value::from(controller))) {
        let _ = schema.root().unwrap().check_cbor(&Value::from(text).to_cbor().unwrap());
    }
}

fn value(bytes: &[u8]) {
    let streamed = SequenceReader::new(bytes).items::<Value>().next().and_then(Result::ok);
    assert_eq!(streamed, Value::from_cbor_prefix(bytes).ok().map(|(item, _)| item));
    agrees_without_heap::<cddl_wire::Value<'_>>(bytes, Value::from_cbor(bytes).is_ok());
    let Ok(item) = Value::from_cbor(bytes) else { return };
    assert_eq!(Value::from_cbor(&item.to_cbor().unwrap()).unwrap(), item);
    // Deterministic encoding drops the leading zeros of a bignum, which can also make two keys equal.
    match item.to_cbor_deterministic() {
        Ok(encoded) => {
            let again = Value::from_cbor_deterministic(&encoded).unwrap();
            assert!(again == item || encoded.len() < item.to_cbor().unwrap().len());
        }
        Err(error) => assert_eq!(error.kind(), ErrorKind::DuplicateKey),
    }
    assert_eq!(notation::parse(&notation::from_cbor(bytes).unwrap()).unwrap(), item);
}

fn generated(bytes: &[u8]) {
    fn agrees<T: for<'de> Decode<'de> + Encode + std::fmt::Debug>(rule: &str, bytes: &[u8]) {
        let read = T::from_cbor(bytes);
        assert_eq!(read.is_ok(), SCHEMA.rule(rule).unwrap().check_cbor(bytes).is_ok(), "{rule}");
        let slow = rt::decode_without_shortcuts::<T>(bytes);
        assert_eq!(format!("{:?}", read.as_ref().ok()), format!("{:?}", slow.ok()), "{rule}");
        if let Ok(read) = read {
            assert_eq!(Value::from_cbor(&read.to_cbor().unwrap()), Value::from_cbor(bytes));
        }
    }
    agrees::<Envelope>("envelope", bytes);
    agrees::<Header>("header", bytes);
    agrees::<Reading>("reading", bytes);
    agrees::<Command>("command", bytes);
    agrees::<Formula>("formula", bytes);
    agrees::<Tangle>("tangle", bytes);
    agrees::<Run>("run", bytes);
    agrees::<Spelled>("spelled", bytes);
    agrees_without_heap::<views::Envelope<'_>>(bytes, Envelope::from_cbor(bytes).is_ok());
    agrees_without_heap::<views::Header<'_>>(bytes, Header::from_cbor(bytes).is_ok());
    agrees_without_heap::<views::Reading<'_>>(bytes, Reading::from_cbor(bytes).is_ok());
    agrees_without_heap::<views::Command>(bytes, Command::from_cbor(bytes).is_ok());
    agrees_without_heap::<views::Formula<'_>>(bytes, Formula::from_cbor(bytes).is_ok());
}

/// A text is read in place, which has to agree with reading it by way of CBOR, with the matcher, and with serde_json.
fn json(bytes: &[u8]) {
    fn agrees<T: for<'de> Decode<'de> + Encode + std::fmt::Debug>(rule: &str, text: &str) {
        let read = T::from_json(text);
        assert_eq!(read.is_ok(), SCHEMA.rule(rule).unwrap().check_json(text).is_ok(), "{rule}");
        let converted = rt::decode_converted_json(text, Limits::new(), &mut |decoder| T::decode(decoder));
        assert_eq!(format!("{read:?}"), format!("{converted:?}"), "{rule}");
        if let Ok(read) = read {
            T::from_json(&read.to_json().unwrap()).unwrap();
        }
    }
    let Ok(text) = str::from_utf8(bytes) else { return };
    match (Value::from_json(text), serde_json::from_str::<serde_json::Value>(text)) {
        (Ok(item), Ok(_)) => assert_eq!(Value::from_json(&item.to_json().unwrap()), Ok(item)),
        // serde_json lets data nest only half as deep.
        (Ok(_), Err(error)) => assert!(error.to_string().starts_with("recursion limit"), "{error}"),
        (Err(error), Ok(_)) => assert_eq!(error.kind(), ErrorKind::DuplicateKey, "{error}"),
        (Err(_), Err(_)) => {}
    }
    agrees::<Header>("header", text);
    agrees::<Reading>("reading", text);
    agrees::<Command>("command", text);
    agrees::<Formula>("formula", text);
    agrees::<Tangle>("tangle", text);
    agrees::<Run>("run", text);
    agrees::<Spelled>("spelled", text);
}

fn agrees_without_heap<'a, T: cddl_wire::Decode<'a> + cddl_wire::Encode>(bytes: &'a [u8], is_valid: bool) {
    use cddl_wire::ErrorKind::{Chunked, Limit};
    match T::from_cbor(bytes) {
        Ok(read) => {
            let mut again = vec![0; read.encoded_len().unwrap()];
            read.to_cbor_slice(&mut again).unwrap();
            assert!(is_valid && Value::from_cbor(&again) == Value::from_cbor(bytes));
        }
        Err(error) => assert!(!is_valid || matches!(error.kind(), Chunked | Limit), "{error}"),
    }
}
