//! `SequenceCodec`, over loopback.

use std::io;

use cddl_runtime::{Encode, ErrorKind, Limits, ReadError, SequenceCodec};
use futures_util::{FutureExt, SinkExt, StreamExt};
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};
use tokio_util::codec::{FramedRead, FramedWrite};

cddl_macro::cddl!("note = [id: 0..99, text: tstr]", edition = 2);

type Notes = FramedRead<TcpStream, SequenceCodec<Note>>;

const LIMITS: Limits = Limits::new().size(64);

/// Runs a test on the two ends of a new connection.
fn connected(test: impl AsyncFnOnce(TcpStream, Notes)) {
    tokio::runtime::Builder::new_current_thread().enable_io().build().unwrap().block_on(async {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let sender = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
        sender.set_nodelay(true).unwrap();
        let (receiver, _) = listener.accept().await.unwrap();
        test(sender, FramedRead::new(receiver, SequenceCodec::with_limits(LIMITS))).await;
    });
}

fn note(id: u8) -> Note {
    Note { id, text: "hello".into() }
}

async fn refusal(notes: &mut Notes) -> (ErrorKind, Option<usize>) {
    match notes.next().await {
        Some(Err(ReadError::Data(error))) => (error.kind(), error.offset()),
        other => panic!("{other:?}"),
    }
}

#[test]
fn an_item_is_split_at_every_byte() {
    connected(async |mut sender, mut notes| {
        let bytes = note(30).to_cbor().unwrap();
        for (sent, &byte) in bytes.iter().enumerate() {
            // Each byte is sent only when those before it are in the codec's buffer.
            while notes.read_buffer().len() < sent {
                notes.get_ref().readable().await.unwrap();
                assert!(notes.next().now_or_never().is_none());
                tokio::task::yield_now().await;
            }
            sender.write_u8(byte).await.unwrap();
        }
        assert_eq!(notes.next().await.unwrap().unwrap(), note(30));
    });
}

#[test]
fn many_items_come_in_one_write() {
    connected(async |sender, notes| {
        let mut sink = FramedWrite::new(sender, SequenceCodec::<Note>::new());
        for id in 0..50 {
            sink.feed(note(id)).await.unwrap();
        }
        SinkExt::<Note>::close(&mut sink).await.unwrap();
        assert_eq!(notes.map(Result::unwrap).collect::<Vec<_>>().await, (0..50).map(note).collect::<Vec<_>>());
    });
}

#[test]
fn a_connection_closes_inside_an_item() {
    connected(async |mut sender, mut notes| {
        sender.write_all(b"\x82\x01\x60\x82\x02\x65he").await.unwrap();
        drop(sender);
        assert_eq!(notes.next().await.unwrap().unwrap().id, 1);
        assert_eq!(refusal(&mut notes).await.0, ErrorKind::Truncated);
    });
}

#[test]
fn an_oversized_item_is_refused_at_its_head() {
    connected(async |mut sender, mut notes| {
        sender.write_all(b"\x82\x01\x7a\x10\x00\x00\x00").await.unwrap();
        assert_eq!(refusal(&mut notes).await, (ErrorKind::Limit, Some(0)));
    });
}

#[test]
fn an_error_has_its_place_in_the_stream() {
    connected(async |mut sender, mut notes| {
        sender.write_all(b"\x82\x01\x60\x82\x18\x64\x60").await.unwrap();
        assert_eq!(notes.next().await.unwrap().unwrap().id, 1);
        assert_eq!(refusal(&mut notes).await, (ErrorKind::Constraint, Some(4)));
    });
}

#[test]
fn nothing_is_written_of_an_invalid_or_oversized_value() {
    connected(async |sender, mut notes| {
        let mut sink = FramedWrite::new(sender, SequenceCodec::<Note>::with_limits(LIMITS));
        for refused in [note(100), Note { id: 1, text: "a".repeat(100) }] {
            assert_eq!(sink.send(refused).await.unwrap_err().kind(), io::ErrorKind::InvalidInput);
        }
        sink.send(note(2)).await.unwrap();
        assert_eq!(notes.next().await.unwrap().unwrap(), note(2));
    });
}
