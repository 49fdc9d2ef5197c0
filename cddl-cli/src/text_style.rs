//! How a text file was saved, so that formatting changes only its layout.

/// The byte-order mark.
const MARK: &str = "\u{feff}";

/// The bytes of `text`, whose lines end in LF, with the encoding, the byte-order mark and the line ends of `original`.
/// Where the line ends are mixed, the first decides.
pub fn saved_like(original: &[u8], text: &str) -> Vec<u8> {
    let encode: fn(&str) -> Vec<u8> = match original {
        [0xff, 0xfe, ..] => |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xfe, 0xff, ..] => |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => |text| text.into(),
    };
    let carriage_return = encode("\r");
    let line_feed = encode("\n");
    let before_first_line_feed = original.chunks(line_feed.len()).take_while(|&unit| unit != line_feed).last();
    let line_end = if before_first_line_feed == Some(&carriage_return) { "\r\n" } else { "\n" };
    let mark = if original.starts_with(&encode(MARK)) { MARK } else { "" };
    encode(&format!("{mark}{}", text.replace('\n', line_end)))
}
