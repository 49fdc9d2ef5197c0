//! `.join`, `.printf` and `.abnf` on long lists. The decoder counts its steps and gives `ErrorKind::Limit` past 1,024
//! for each byte, so any other verdict on these shows that the work is not quadratic.

use cddl_core::Schema;
use cddl_runtime::{Decode, Encode, ErrorKind};

macro_rules! schema {
    ($text:literal) => {
        const SCHEMA: &str = $text;
        cddl_macro::cddl!($text, edition = 2);
    };
}

schema!(
    r#"
    words = tstr .join [* (word, ","), word]
    word = tstr .regexp "[a-zé]+"
    pairs = tstr .join [+ (tstr .size (1..8), "=", tstr .hex bstr / tstr .base10 int, ";")]
    codes = tstr .join [* tstr .base10 (10..99)]
    nested = tstr .join [* (tstr .printf (["%s:%x", word, uint]), "/"), tstr .abnf "a\na = 1*\"k\"\n"]
    printed = tstr .printf (["%s,%d,%s", tstr, uint, word])
    grammar = tstr .abnf "list\nlist = word [\",\" list]\nword = 1*%x61-7a\n"
    padded = tstr .abnf "list\nlist = word [\",\" list] *\" \" [\"x\" / %xe9]\nword = 1*%x61-77\n"
    binary = tstr .printf (["%#b/%08B", 1..9, uint .size 1])
    "#
);

/// The verdict of generated code, which the matcher has to share.
fn verdict<T: for<'de> Decode<'de>>(rule: &str, text: &str) -> Result<(), ErrorKind> {
    let bytes = text.to_owned().to_cbor().unwrap();
    let read = T::from_cbor(&bytes).map(drop).map_err(|error| error.kind());
    let matched = Schema::parse(SCHEMA).unwrap().rule(rule).unwrap().check_cbor(&bytes).map(drop);
    assert_eq!(read, matched.map_err(|error| error.kind()), "{rule}");
    read
}

fn assert_long_list<T: for<'de> Decode<'de>>(rule: &str, item: &str, [valid_end, invalid_end]: [&str; 2]) {
    let list = item.repeat(10_000);
    assert_eq!(verdict::<T>(rule, &(list.clone() + valid_end)), Ok(()), "{rule}");
    assert_eq!(verdict::<T>(rule, &(list + invalid_end)), Err(ErrorKind::Constraint), "{rule}");
}

#[test]
fn join_takes_a_long_list() {
    assert_long_list::<Words>("words", "café,", ["word", "w0rd"]);
    assert_long_list::<Pairs>("pairs", "k=0A;n=-1;", ["", "k=x;"]);
}

#[test]
fn join_takes_a_long_list_with_no_separator_or_with_joins_in_it() {
    assert_long_list::<Codes>("codes", "42", ["10", "1"]);
    assert_long_list::<Nested>("nested", "a:1f/", ["kK", "kx"]);
}

#[test]
fn printf_and_abnf_take_a_long_list() {
    assert_long_list::<Printed>("printed", "word,", ["7,end", "7,End"]);
    assert_long_list::<Grammar>("grammar", "word,", ["end", ""]);
    assert_long_list::<Padded>("padded", "word,", ["end X é", "end ,"]);
}

#[test]
fn printf_has_binary_conversions() {
    assert_eq!(verdict::<Binary>("binary", "0b101/00000011"), Ok(()));
    for wrong in ["101/00000011", "0B101/00000011", "0b1010/00000011", "0b101/11", "0b102/00000011"] {
        assert_eq!(verdict::<Binary>("binary", wrong), Err(ErrorKind::Constraint), "{wrong}");
    }
    assert!(Schema::parse(r#"a = tstr .printf (["%b", tstr])"#).is_err());

    let schema = Schema::parse(SCHEMA).unwrap();
    let sample = schema.rule("binary").unwrap().sampler(1).sample().unwrap();
    assert!(Binary::from_cbor(&sample.to_cbor().unwrap()).unwrap().starts_with("0b1"));
}
