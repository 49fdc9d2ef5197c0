//! `SequenceDecoder`.

use cddl_runtime::{Encode, Error, ErrorKind, Limits, SequenceDecoder, Value};

/// Each item of a stream, or why it was refused.
type Items<E> = Vec<Result<Vec<u64>, E>>;

/// All that a stream gives when it comes in chunks of one size, with the verdict on its end last.
fn outcomes(stream: &[u8], size: usize, limits: Limits) -> (Items<Error>, Result<(), Error>) {
    let (mut decoder, mut items) = (SequenceDecoder::with_limits(limits), Vec::new());
    for chunk in stream.chunks(size) {
        decoder.push(chunk);
        items.extend(decoder.items());
    }
    (items, decoder.finish())
}

/// The outcome, which has to be the same however the stream is split.
fn kinds(stream: &[u8], limits: Limits) -> (Items<(ErrorKind, usize)>, Option<ErrorKind>) {
    let whole = outcomes(stream, stream.len(), limits);
    for size in 1..stream.len() {
        assert_eq!(outcomes(stream, size, limits), whole, "in chunks of {size}");
    }
    let items = whole.0.into_iter().map(|item| item.map_err(|error| (error.kind(), error.offset().unwrap())));
    (items.collect(), whole.1.err().map(|error| error.kind()))
}

#[test]
fn an_item_that_does_not_match_is_passed_over() {
    let stream = b"\x82\x01\x19\x01\x00\x81\x61a\x9f\x05\xff";
    let expected = vec![Ok(vec![1, 256]), Err((ErrorKind::Mismatch, 6)), Ok(vec![5])];
    assert_eq!(kinds(stream, Limits::new()), (expected, None));
}

#[test]
fn a_stream_may_not_end_inside_an_item() {
    assert_eq!(kinds(b"\x80\x82\x01", Limits::new()), (vec![Ok(vec![])], Some(ErrorKind::Truncated)));
    let mut decoder = SequenceDecoder::new();
    decoder.push(b"\x80");
    assert_eq!(decoder.finish().unwrap_err().kind(), ErrorKind::TrailingBytes);
}

#[test]
fn an_item_with_no_end_within_the_limits_is_the_last() {
    for (stream, limits, kind, offset) in [
        (&b"\x80\x81\x1c\x80"[..], Limits::new(), ErrorKind::Malformed, 2),
        (b"\x80\x84\x01\x02\x03\x04\x80", Limits::new().size(4), ErrorKind::Limit, 1),
        (b"\x80\x5b\xff\xff\xff\xff\xff\xff\xff\xf0", Limits::new().size(100), ErrorKind::Limit, 1),
        (b"\x80\x81\x81\x81\x81\x81\x00\x80", Limits::new().depth(2), ErrorKind::Limit, 4),
    ] {
        assert_eq!(kinds(stream, limits), (vec![Ok(vec![]), Err((kind, offset))], Some(kind)));
    }
}

#[test]
fn a_broken_stream_holds_no_bytes() {
    let mut decoder = SequenceDecoder::new();
    decoder.push(b"\xff");
    assert!(decoder.read::<Value>().unwrap().is_err() && decoder.is_broken());
    decoder.push(&[0; 100]);
    assert!(decoder.pending().is_empty());
}

#[test]
fn an_item_may_borrow_from_the_decoder() {
    let mut decoder = SequenceDecoder::new();
    decoder.push(b"\x62hi");
    assert!(matches!(decoder.read(), Some(Ok(std::borrow::Cow::<str>::Borrowed("hi")))));
}

#[cfg(debug_assertions)]
#[test]
fn the_work_is_linear_however_the_input_is_split() {
    use cddl_runtime::rt::steps_taken;

    const LENGTH: usize = 20_000;
    let long_array = vec![0u64; LENGTH].to_cbor().unwrap();
    let long_string = Value::from(vec![0u8; LENGTH]).to_cbor().unwrap();
    let chunked_string = [&[0x5f][..], &[0x40; LENGTH], &[0xff]].concat();
    for stream in [long_array, long_string, chunked_string, vec![0; LENGTH]] {
        for size in [1, 7, LENGTH] {
            let (before, mut decoder) = (steps_taken(), SequenceDecoder::new());
            for chunk in stream.chunks(size) {
                decoder.push(chunk);
                assert!(decoder.items::<Value>().all(|item| item.is_ok()));
            }
            assert_eq!(decoder.finish(), Ok(()));
            assert!(steps_taken() - before < 5 * LENGTH as u64, "{} steps", steps_taken() - before);
        }
    }

    // A reader that stays far behind must not make each push move the backlog.
    let (before, mut decoder) = (steps_taken(), SequenceDecoder::new());
    decoder.push(&[0; LENGTH]);
    for _ in 0..LENGTH {
        assert_eq!(decoder.read::<u64>(), Some(Ok(0)));
        decoder.push(&[0]);
    }
    assert!((LENGTH as u64..5 * LENGTH as u64).contains(&(steps_taken() - before)));
}

#[test]
fn what_random_bytes_give_does_not_depend_on_the_chunks() {
    let heads = b"\x00\x01\x18\x1c\x41\x5f\x61\x7f\x80\x81\x82\x85\x98\x9f\xa1\xbf\xc1\xf8\xff";
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let stream: Vec<u8> = (0..10).map(|_| *rng.choice(heads).unwrap()).collect();
        let (items, _) = kinds(&stream, Limits::new().depth(2).size(8));
        assert!(!items.iter().any(|item| matches!(item, Err((ErrorKind::Truncated, _)))), "{stream:x?}");
    }
}
