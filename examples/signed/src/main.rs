//! Signs a message and verifies it. `Cbor<T>` keeps the bytes that were signed, so the signature holds
//! however the sender chose to encode them.

use std::error::Error;

use cddl_runtime::{Cbor, Decode, Encode};
use ed25519_dalek::{Signature, Signer, SigningKey, VerifyingKey};

cddl_macro::include_cddl!("schema/signed.cddl", edition = 2);

fn seal(parcel: Parcel, key: &SigningKey) -> Result<Vec<u8>, Box<dyn Error>> {
    let signed = SignedPart::new(Cbor::new(Header::new(b"depot"))?, Cbor::new(parcel)?);
    let seal = key.sign(&signed.to_cbor()?).to_bytes();
    Ok(SealedParcel::new(signed.header, signed.parcel, seal).to_cbor()?)
}

fn open(message: &[u8], key: &VerifyingKey) -> Result<Parcel, Box<dyn Error>> {
    let SealedParcel { header, parcel, seal } = SealedParcel::from_cbor(message)?;
    let signed = SignedPart { header, parcel };
    key.verify_strict(&signed.to_cbor()?, &Signature::from_bytes(&seal.into())).map_err(|_| "the seal is broken")?;
    Ok(signed.parcel.into_inner())
}

fn main() -> Result<(), Box<dyn Error>> {
    // A real key comes from a source of randomness.
    let key = SigningKey::from_bytes(&[7; 32]);
    let message = seal(Parcel::new("Lighthouse Road 1", 850), &key)?;
    println!("{} bytes hold {:?}", message.len(), open(&message, &key.verifying_key())?);

    let mut forged = SealedParcel::from_cbor(&message)?;
    forged.parcel.edit(|parcel| parcel.grams = 5)?;
    match open(&forged.to_cbor()?, &key.verifying_key()) {
        Ok(parcel) => Err(format!("a forged {parcel:?} was accepted").into()),
        Err(error) => {
            println!("with another weight: {error}");
            Ok(())
        }
    }
}
