//! Decides on an update. Nothing here allocates, or depends on the board.

use cddl_wire::{Decode, Encode};
use ed25519_compact::{PublicKey, Signature};

cddl_macro::include_cddl!("update.cddl", edition = 2, heap = false);

const BOARD: &str = "an386";

pub fn answer(message: &[u8], vendor: &PublicKey, installed_sequence: u32) -> Answer {
    let refused = |reason| Answer::Refused { reason, offset: None };
    // This checks every range, size and pattern of the schema, in the embedded manifest too.
    let envelope = match Envelope::from_cbor(message) {
        Ok(envelope) => envelope,
        Err(error) => return Answer::Refused { reason: Reason::Invalid, offset: error.offset().try_into().ok() },
    };
    let manifest = &envelope.payload;
    if !is_signed_by(&envelope, vendor) {
        refused(Reason::Forged)
    } else if manifest.board != BOARD {
        refused(Reason::OtherBoard)
    } else if manifest.sequence <= installed_sequence {
        refused(Reason::Outdated)
    } else {
        let total_size = manifest.images.iter().map(|image| image.size).sum();
        Answer::Accepted { sequence: manifest.sequence, total_size }
    }
}

fn is_signed_by(envelope: &Envelope<'_>, key: &PublicKey) -> bool {
    // The embedded items are written as the bytes that they came in.
    let mut buffer = [0; ToBeSigned::MAX_ENCODED_LEN];
    let length = ToBeSigned::new(envelope.protected, envelope.payload).to_cbor_slice(&mut buffer);
    length.is_ok_and(|length| key.verify(&buffer[..length], &Signature::new(*envelope.signature)).is_ok())
}
