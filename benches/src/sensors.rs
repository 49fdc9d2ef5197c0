//! (b) Records with integer keys.

use cddl_runtime::Encode;
use serde_indexed::{DeserializeIndexed, SerializeIndexed};

use crate::race::{cbor_races, schema};

schema!(
    r#"
    readings = [* reading]
    reading = {
      &(sensor: 0) => tstr .size (1..32), &(time: 1) => uint, &(value: 2) => float64,
      &(celsius: 3) => -80..60, ? &(battery: 4) => 0..100,
    }
"#
);

#[derive(SerializeIndexed, DeserializeIndexed)]
#[serde(auto_index)]
struct Plain {
    sensor: String,
    time: u64,
    value: f64,
    celsius: i8,
    #[serde(skip_serializing_if = "Option::is_none")]
    battery: Option<u8>,
}

#[derive(minicbor::Encode, minicbor::Decode)]
#[cbor(map)]
struct Mini<Text> {
    #[n(0)]
    sensor: Text,
    #[n(1)]
    time: u64,
    #[n(2)]
    value: f64,
    #[n(3)]
    celsius: i8,
    #[n(4)]
    battery: Option<u8>,
}

pub fn run() {
    let reading = |n: u64| Reading {
        sensor: format!("hall-{}", n % 40),
        time: 1_700_000_000 + 15 * n,
        value: (n * 53 % 997) as f64 / 7.0 + 0.01,
        celsius: (n * 11 % 70) as i8 - 20,
        battery: (n % 3 == 0).then_some((n % 100) as u8),
    };
    let bytes = Readings((0..1000).map(reading).collect()).to_cbor().unwrap();
    cbor_races!("sensors", &bytes, Readings, Vec<Plain>, Vec<Mini<String>>, borrowed: borrowed::Readings, Vec<Mini<&str>>);
}
