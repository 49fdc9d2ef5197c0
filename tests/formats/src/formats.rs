//! One way to write and read with each format.

use serde::Serialize;
use serde::de::DeserializeOwned;

/// The formats that write CBOR.
pub const CBOR: [&str; 4] = ["ciborium", "serde_cbor", "cbor4ii", "minicbor-serde"];

fn text<T>(result: Result<T, impl std::fmt::Display>) -> Result<T, String> {
    result.map_err(|error| error.to_string())
}

pub fn write<T: Serialize>(format: &str, value: &T) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    match format {
        "ciborium" => text(ciborium::into_writer(value, &mut bytes)).map(|()| bytes),
        "ciborium::Value" => write("ciborium", &text(ciborium::Value::serialized(value))?),
        "serde_cbor" => text(serde_cbor::to_vec(value)),
        "cbor4ii" => text(cbor4ii::serde::to_vec(bytes, value)),
        "minicbor-serde" => text(minicbor_serde::to_vec(value)),
        "rmp-serde" => text(rmp_serde::to_vec(value)),
        "serde_json" => text(serde_json::to_vec(value)),
        "serde_json::Value" => write("serde_json", &text(serde_json::to_value(value))?),
        "serde_path_to_error" => {
            text(serde_path_to_error::serialize(value, &mut serde_json::Serializer::new(&mut bytes))).map(|()| bytes)
        }
        "toml" => text(toml::to_string(value)).map(String::into_bytes),
        "postcard" => text(postcard::to_allocvec(value)),
        _ => panic!("no test runs {format}"),
    }
}

pub fn read<T: DeserializeOwned>(format: &str, bytes: &[u8]) -> Result<T, String> {
    match format {
        "ciborium" => text(ciborium::from_reader(bytes)),
        "ciborium::Value" => text(read::<ciborium::Value>("ciborium", bytes)?.deserialized()),
        "serde_cbor" => text(serde_cbor::from_slice(bytes)),
        "cbor4ii" => text(cbor4ii::serde::from_slice(bytes)),
        "minicbor-serde" => text(minicbor_serde::from_slice(bytes)),
        "rmp-serde" => text(rmp_serde::from_slice(bytes)),
        "serde_json" => text(serde_json::from_slice(bytes)),
        "serde_json::Value" => text(serde_json::from_value(read("serde_json", bytes)?)),
        "serde_path_to_error" => {
            text(serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_slice(bytes)))
        }
        "toml" => text(toml::from_slice(bytes)),
        "postcard" => text(postcard::from_bytes(bytes)),
        _ => panic!("no test runs {format}"),
    }
}

/// Writes a value, and checks that it is read back the same. Gives the bytes, or the error of writing.
pub fn round_trip<T>(format: &str, value: &T) -> Result<Vec<u8>, String>
where
    T: Serialize + DeserializeOwned + PartialEq + std::fmt::Debug,
{
    let bytes = write(format, value)?;
    assert_eq!(read::<T>(format, &bytes).as_ref(), Ok(value), "{format}");
    Ok(bytes)
}
