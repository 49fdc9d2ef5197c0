//! Input that is deep, long or garbled.

use cddl_runtime::{Decode, ErrorKind, Value};

use super::Noise;
use crate::Schema;
use crate::tools::notation::{annotated, commented_hex, from_cbor, parse, parse_hex, to_cbor};

const BRACKETS: [(&str, &str); 6] =
    [("[", "]"), ("{0: ", "}"), ("{", ": 0}"), ("1(", ")"), ("<<", ">>"), ("(_ '' <<", ">>)")];

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

fn nested((open, close): (&str, &str), depth: usize) -> String {
    format!("{}(_ 'a'){}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nesting_ends_at_256_levels() {
    on_a_small_stack(|| {
        for brackets in BRACKETS {
            for depth in (0..32).chain([256]) {
                let text = nested(brackets, depth);
                let encoded = to_cbor(&text).unwrap();
                assert!(parse(&text).is_ok());
                assert_eq!(to_cbor(&from_cbor(&encoded).unwrap()).unwrap(), encoded);
                assert_eq!(parse_hex(&commented_hex(&encoded).unwrap()).unwrap(), encoded);
            }
            for depth in [257, 100_000] {
                let error = to_cbor(&nested(brackets, depth)).unwrap_err();
                assert!(error.to_string().ends_with("items nest more than 256 levels deep"), "{error}");
            }
        }
        assert!(to_cbor(&"(_ ".repeat(100_000)).is_err());
        assert_eq!(from_cbor(&[vec![0x81; 257], vec![0]].concat()).unwrap_err().kind(), ErrorKind::Limit);
    });
}

#[test]
fn deep_items_are_annotated() {
    on_a_small_stack(|| {
        let schema = Schema::parse("t = [x: t] / {0: t} / bstr .cbor t / 'a'").unwrap();
        for brackets in [BRACKETS[0], BRACKETS[4]] {
            let encoded = to_cbor(&nested(brackets, 255)).unwrap();
            let text = annotated(schema.root().unwrap(), &encoded).unwrap();
            assert_eq!(text.matches(brackets.0).count(), 255);
            assert_eq!(to_cbor(&text).unwrap(), encoded);
        }
    });
}

/// Work that grew with the square of the length would not end.
#[test]
fn long_input() {
    const COUNT: usize = 100_000;
    let encoded = to_cbor(&format!("[{}]", "0, ".repeat(COUNT))).unwrap();
    assert_eq!(from_cbor(&encoded).unwrap().lines().count(), COUNT + 2);
    assert_eq!(to_cbor(&"'a' /b/ #c\n".repeat(COUNT)).unwrap().len(), 5 + COUNT);
    assert_eq!(to_cbor(&format!("0x{}", "ff".repeat(COUNT))).unwrap().len(), 6 + COUNT);
    assert!(to_cbor(&"9".repeat(4096)).is_ok() && to_cbor(&"9".repeat(4097)).is_err());
}

#[test]
fn garbled_text_is_refused_or_gives_well_formed_bytes() {
    let marks = r#"[ ] { } << >> (_ ( ) , : ' " \ \u u{ h' b64' float' / # _ _0 - + . 0 1 0x e p é NaN simple( d800 // /* */ ` ... dt' ip' e'"#;
    let pieces = marks.split(' ').chain([" ", "\r", "\n"]).collect::<Vec<_>>();
    let mut noise = Noise(1);
    for length in (1..8).cycle().take(30_000) {
        let text: String = (0..length).map(|_| noise.pick(&pieces)).collect();
        let _ = parse_hex(&text);
        assert!(to_cbor(&text).map_or(true, |encoded| from_cbor(&encoded).is_ok()), "{text}");
    }
}

#[test]
fn garbled_bytes_get_the_verdict_of_the_runtime() {
    let mut noise = Noise(2);
    let common = [0x00, 0x18, 0x41, 0x5f, 0x61, 0x7f, 0x81, 0x9f, 0xa1, 0xbf, 0xc1, 0xf8, 0xf9, 0xff, 0xff];
    for length in (1..7).cycle().take(30_000) {
        let encoded: Vec<u8> = (0..length).map(|_| noise.pick(&common)).collect();
        match (from_cbor(&encoded), Value::from_cbor(&encoded)) {
            (Ok(text), Ok(value)) => assert_eq!(parse(&text), Ok(value)),
            (Ok(_), Err(error)) => assert_eq!(error.kind(), ErrorKind::DuplicateKey),
            (ours, theirs) => assert_eq!(ours.err(), theirs.err()),
        }
    }
}
