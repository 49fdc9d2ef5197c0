//! Items at the start of a slice, and sequences from a reader.

use std::collections::VecDeque;
use std::io::{self, Read};

use cddl_runtime::{Decode, ErrorKind, Limits, ReadError, SequenceReader, Value};

use crate::judge::{cbor, hex};

const ITEMS: [&str; 7] =
    ["0", "[]", r#"{_ "a": [_ 1, [2, {}]], 5: 1(1.5)}"#, "(_ h'01', h'')", r#""text""#, "-1000000000000", "[_ ]"];

/// Gives what it was told to, and then the end.
struct Script(VecDeque<io::Result<Vec<u8>>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().unwrap_or(Ok(Vec::new()))?.as_slice().read(buffer)
    }
}

fn refusal<T: std::fmt::Debug>(item: Option<Result<T, ReadError>>) -> (ErrorKind, Option<usize>) {
    match item {
        Some(Err(ReadError::Data(error))) => (error.kind(), error.offset()),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_prefix_gives_the_rest_and_a_short_one_is_truncated() {
    for bytes in ITEMS.map(cbor) {
        let followed = [&bytes, &b"\xff\x01"[..]].concat();
        assert_eq!(Value::from_cbor_prefix(&followed).unwrap(), (Value::from_cbor(&bytes).unwrap(), &b"\xff\x01"[..]));
        for length in 0..bytes.len() {
            assert_eq!(Value::from_cbor_prefix(&bytes[..length]).unwrap_err().kind(), ErrorKind::Truncated);
        }
    }
}

#[test]
fn a_prefix_ends_where_its_item_does_whatever_its_initial_byte() {
    for (initial, following) in (0..=u8::MAX).flat_map(|initial| (0..40).map(move |count| (initial, count))) {
        let bytes = [vec![initial], vec![b'!'; following]].concat();
        let whole = |length: usize| Some((Value::from_cbor(&bytes[..length]).ok()?, &bytes[length..]));
        assert_eq!(Value::from_cbor_prefix(&bytes).ok(), (0..=bytes.len()).find_map(whole), "{bytes:02x?}");
    }
}

#[test]
fn short_reads_interruptions_and_errors_lose_nothing() {
    let noisy = ITEMS.map(cbor).concat().into_iter().flat_map(|byte| {
        [Err(io::ErrorKind::Interrupted.into()), Err(io::ErrorKind::WouldBlock.into()), Ok(vec![byte])]
    });
    let mut sequence = SequenceReader::new(Script(noisy.collect()));
    for bytes in ITEMS.map(cbor) {
        // One wait for each byte shows that an item is returned as soon as it is whole.
        for _ in &bytes {
            assert!(matches!(sequence.read::<Value>(), Some(Err(ReadError::Io(_)))));
        }
        assert_eq!(sequence.read::<Value>().unwrap().unwrap(), Value::from_cbor(&bytes).unwrap());
    }
    assert!(sequence.read::<Value>().is_none());
}

#[test]
fn input_that_ends_early_can_be_waited_for() {
    let mut sequence = SequenceReader::new(Script([Ok(hex("01 19 03")), Ok(vec![]), Ok(hex("e8 82"))].into()));
    let mut items: Vec<_> = sequence.items::<u64>().collect();
    assert_eq!((refusal(items.pop()), items.len()), ((ErrorKind::Truncated, Some(1)), 1));
    assert_eq!(sequence.read::<u64>().unwrap().unwrap(), 1000);
    assert_eq!(sequence.into_parts().1, [0x82]);
}

#[test]
fn a_wrong_item_is_passed_over_but_a_broken_one_is_the_last() {
    for broken in ["ff", "1c", "81 ff", "df"] {
        let bytes = hex(&format!("01 6161 02 {broken} 03"));
        let mut sequence = SequenceReader::new(bytes.as_slice());
        assert_eq!(sequence.read::<u64>().unwrap().unwrap(), 1);
        assert_eq!(refusal(sequence.read::<u64>()), (ErrorKind::Mismatch, Some(1)));
        assert_eq!(sequence.read::<u64>().unwrap().unwrap(), 2);
        assert_eq!(refusal(sequence.read::<u64>()).0, ErrorKind::Malformed);
        assert!(sequence.read::<u64>().is_none());
    }
}

#[test]
fn endless_items_stop_at_the_limits() {
    for (start, filler) in [("5b ffffffffffffffff", 0), ("9f", 0), ("81", 0x81)] {
        let start = hex(start);
        let endless = start.as_slice().chain(io::repeat(filler));
        let mut sequence = SequenceReader::with_limits(endless, Limits::new().size(100_000));
        assert_eq!(refusal(sequence.read::<Value>()).0, ErrorKind::Limit);
    }
}

#[test]
fn a_long_sequence_is_not_held_in_memory() {
    let mut sequence = SequenceReader::new(io::repeat(1));
    assert_eq!(sequence.items::<u64>().take(100_000).map(Result::unwrap).sum::<u64>(), 100_000);
    assert!(sequence.into_parts().1.len() < 1 << 15);
}
