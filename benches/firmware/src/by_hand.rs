//! The same messages with minicbor, as its users write them: definite lengths, and no check for repeated keys.

use core::hint::black_box;

use minicbor::data::{Tag, Type};
use minicbor::encode::write::Cursor;
use minicbor::{Decoder, Encoder};

#[derive(Default)]
struct Probe<'a> {
    name: Option<&'a str>,
    celsius: Option<i8>,
    data: Option<&'a [u8]>,
    counters: Option<([u64; 6], usize)>,
}

pub fn probe(input: &[u8], output: &mut [u8]) -> Option<usize> {
    let (mut decoder, mut probe) = (Decoder::new(input), Probe::default());
    for _ in 0..decoder.map().ok()?? {
        match decoder.u8().ok()? {
            1 => probe.name = Some(decoder.str().ok().filter(|name| (1..=16).contains(&name.len()))?),
            2 => probe.celsius = Some(decoder.i8().ok().filter(|celsius| (-40..=85).contains(celsius))?),
            3 => probe.data = Some(decoder.bytes().ok()?),
            4 => {
                let (mut counters, length) = ([0; 6], decoder.array().ok()?? as usize);
                for counter in counters.get_mut(..length)? {
                    *counter = decoder.u64().ok()?;
                }
                probe.counters = Some((counters, length));
            }
            _ => return None,
        }
    }

    let (probe, mut encoder) = (black_box(probe), Encoder::new(Cursor::new(output)));
    encoder.map(3 + u64::from(probe.celsius.is_some())).ok()?.u8(1).ok()?.str(probe.name?).ok()?;
    if let Some(celsius) = probe.celsius {
        encoder.u8(2).ok()?.i8(celsius).ok()?;
    }
    let (counters, length) = probe.counters?;
    encoder.u8(3).ok()?.bytes(probe.data?).ok()?.u8(4).ok()?.array(length as u64).ok()?;
    for &counter in counters.get(..length)? {
        encoder.u64(counter).ok()?;
    }
    Some(encoder.writer().position())
}

/// The two members that a verifier needs. Others are skipped, and so not written back.
#[derive(Default)]
struct Header<'a> {
    algorithm: Option<i64>,
    key_id: Option<&'a [u8]>,
}

fn header<'a>(decoder: &mut Decoder<'a>) -> Option<Header<'a>> {
    let mut header = Header::default();
    for _ in 0..decoder.map().ok()?? {
        let is_text = decoder.datatype().ok()? == Type::String;
        match if is_text { decoder.str().map(|_| 0) } else { decoder.i64() }.ok()? {
            1 => header.algorithm = Some(decoder.i64().ok()?),
            4 => header.key_id = Some(decoder.bytes().ok()?),
            _ => decoder.skip().ok()?,
        }
    }
    Some(header)
}

pub fn signed(input: &[u8], output: &mut [u8]) -> Option<usize> {
    let mut decoder = Decoder::new(input);
    if decoder.tag().ok()? != Tag::new(18) || decoder.array().ok()? != Some(4) {
        return None;
    }
    let protected = decoder.bytes().ok()?;
    black_box(if protected.is_empty() { Header::default() } else { header(&mut Decoder::new(protected))? });
    let unprotected = black_box(header(&mut decoder)?);
    let is_detached = decoder.datatype().ok()? == Type::Null;
    let payload = if is_detached { decoder.null().map(|()| None) } else { decoder.bytes().map(Some) }.ok()?;
    let signature = decoder.bytes().ok()?;

    let mut encoder = Encoder::new(Cursor::new(output));
    let members = u64::from(unprotected.algorithm.is_some()) + u64::from(unprotected.key_id.is_some());
    encoder.tag(Tag::new(18)).ok()?.array(4).ok()?.bytes(protected).ok()?.map(members).ok()?;
    if let Some(algorithm) = unprotected.algorithm {
        encoder.u8(1).ok()?.i64(algorithm).ok()?;
    }
    if let Some(key_id) = unprotected.key_id {
        encoder.u8(4).ok()?.bytes(key_id).ok()?;
    }
    match payload {
        Some(payload) => encoder.bytes(payload).ok()?,
        None => encoder.null().ok()?,
    };
    encoder.bytes(signature).ok()?;
    Some(encoder.writer().position())
}
