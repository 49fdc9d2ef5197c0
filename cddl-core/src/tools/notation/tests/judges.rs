//! Random encodings, which have to survive this module's round trips and those through two other crates.

use super::Noise;
use crate::tools::notation::head::{ARRAY, BREAK, BYTES, Form, Head, MAP, NINT, SIMPLE, TAG, TEXT, UINT};
use crate::tools::notation::{commented_hex, from_cbor, parse_hex, to_cbor};

struct Generator {
    noise: Noise,
    bytes: Vec<u8>,
    /// Keeps to preferred heads and plain scalars, on which all the crates agree.
    is_plain: bool,
}

impl Generator {
    fn head(&mut self, major: u8, argument: u64) {
        let wider =
            [Form::Immediate, Form::Immediate, Form::OneByte, Form::TwoBytes, Form::FourBytes, Form::EightBytes];
        let form = if self.is_plain { Form::Immediate } else { self.noise.pick(&wider) };
        Head { major, form: form.max(Form::shortest(argument)), argument }.write(&mut self.bytes);
    }

    fn string(&mut self, major: u8) {
        let content = self.noise.pick(&["", "a", "é/#'", "a rather long string, which needs a second line of digits"]);
        let content = if self.is_plain { content } else { self.noise.pick(&[content, "\"\\\r\n\0\u{202e}😀"]) };
        self.head(major, content.len() as u64);
        self.bytes.extend(content.bytes());
    }

    fn float(&mut self) {
        let form = self.noise.pick(&[Form::TwoBytes, Form::FourBytes, Form::EightBytes]);
        let bits = self.noise.next() >> (64 - 8 * form.argument_length());
        match self.is_plain {
            true => Head::float(self.noise.pick(&[0.1, -2.5, 1e5]), None).unwrap(),
            false => Head { major: SIMPLE, form, argument: bits },
        }
        .write(&mut self.bytes);
    }

    fn item(&mut self, depth: u32) {
        let count = self.noise.next() % 4;
        let number = self.noise.next() >> (self.noise.next() % 64);
        let is_indefinite = !self.is_plain && self.noise.pick(&[true, false, false]);
        let major =
            self.noise.pick(&[UINT, NINT, BYTES, TEXT, SIMPLE, ARRAY, MAP, TAG][..if depth > 0 { 8 } else { 5 }]);
        match major {
            UINT | NINT => self.head(major, number),
            SIMPLE if count < 2 => self.float(),
            SIMPLE => Head::shortest(SIMPLE, self.noise.pick(&[0, 20, 21, 22, 23, 32, 255])).write(&mut self.bytes),
            TAG => {
                self.head(TAG, number | 8);
                self.item(depth - 1);
            }
            BYTES | TEXT if !is_indefinite => self.string(major),
            _ => {
                if is_indefinite {
                    self.bytes.push(major << 5 | 31)
                } else {
                    self.head(major, count)
                }
                for _ in 0..count * if major == MAP { 2 } else { 1 } {
                    if major <= TEXT { self.string(major) } else { self.item(depth - 1) }
                }
                self.bytes.extend(is_indefinite.then_some(BREAK));
            }
        }
    }
}

fn encodings(count: usize, is_plain: bool) -> impl Iterator<Item = Vec<u8>> {
    let mut generator = Generator { noise: Noise(0x5eed), bytes: Vec::new(), is_plain };
    (0..count).map(move |_| {
        generator.item(4);
        std::mem::take(&mut generator.bytes)
    })
}

#[test]
fn every_encoding_survives_both_round_trips() {
    for encoded in encodings(3000, false) {
        let text = from_cbor(&encoded).unwrap();
        let hex = commented_hex(&encoded).unwrap();
        assert_eq!(to_cbor(&text).as_ref(), Ok(&encoded), "{text}");
        assert_eq!(parse_hex(&hex).as_ref(), Ok(&encoded), "{hex}");
    }
}

#[test]
fn cbor_edn_agrees_in_both_directions() {
    for encoded in encodings(1000, true) {
        let ours = from_cbor(&encoded).unwrap();
        assert_eq!(cbor_edn::StandaloneItem::parse(&ours).expect(&ours).to_cbor().unwrap(), encoded, "{ours}");
        let theirs = cbor_edn::StandaloneItem::from_cbor(&encoded).unwrap().serialize();
        assert_eq!(to_cbor(&theirs).as_ref(), Ok(&encoded), "{theirs}");
    }
}

#[test]
fn cbor_edn_agrees_on_indicators() {
    let text = r#"[_ 1_0, -1_3, 1.5_2, "a"_1, h'00'_2, 9_1(0), [_0 1], {_ 1: 2}, (_ "a", "b"), <<1, 0x10>>]"#;
    assert_eq!(to_cbor(text).unwrap(), cbor_edn::StandaloneItem::parse(text).unwrap().to_cbor().unwrap());
}

#[test]
fn cbor_diag_agrees_on_its_notation_and_on_hex() {
    for encoded in encodings(1000, true) {
        let theirs = cbor_diag::parse_bytes(&encoded).unwrap();
        assert_eq!(to_cbor(&theirs.to_diag_pretty()).as_ref(), Ok(&encoded), "{}", theirs.to_diag_pretty());
        assert_eq!(parse_hex(&theirs.to_hex()).as_ref(), Ok(&encoded), "{}", theirs.to_hex());
        assert_eq!(cbor_diag::parse_hex(commented_hex(&encoded).unwrap()).unwrap(), theirs);
    }
}

#[test]
fn cbor_diag_agrees_on_concatenation() {
    for text in [r#"["a" "b"]"#, r#""a" h'20' "b""#, "'a' h'00' b64'AQ' <<2>>"] {
        assert_eq!(to_cbor(text).unwrap(), cbor_diag::parse_diag(text).unwrap().to_bytes(), "{text}");
    }
}
