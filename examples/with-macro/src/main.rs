//! Writes a reading, reads it back, and shows what happens to bad ones.

use cddl_runtime::{Decode, Encode, Error, Validate, Value};

cddl_macro::include_cddl!("schema/reading.cddl", edition = 2);

fn main() -> Result<(), Error> {
    let mut reading = Reading::new("roof", ReadingState::Ok).with_celsius(21);
    let bytes = reading.to_cbor()?;
    println!("{} bytes: {}", bytes.len(), Value::from_cbor(&bytes)?);
    println!("read back: {:?}", Reading::from_cbor(&bytes)?);

    reading.celsius = Some(61);
    if let Err(error) = reading.validate() {
        println!("too hot: {error}");
    }
    if let Err(error) = Reading::from_cbor(&bytes[..10]) {
        println!("cut short: {error}");
    }
    Ok(())
}
