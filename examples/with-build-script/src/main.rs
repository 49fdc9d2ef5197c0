//! Reads JSON requests with serde_json. The schema decides which are valid.

include!(concat!(env!("OUT_DIR"), "/store.rs"));

fn main() {
    for text in [
        r#"{"id": 1, "op": "put", "key": "lamp/hall", "value": [255, 200, 0]}"#,
        r#"{"id": 2, "op": "get", "key": "lamp/hall"}"#,
        r#"{"id": 3, "op": "get", "key": "../secret"}"#,
    ] {
        match serde_json::from_str(text) {
            Ok(Request { id, action: Action::Get(get) }) => println!("{id}: get {}", get.key),
            Ok(Request { id, action: Action::Put(put) }) => println!("{id}: put {} for {} s", put.value, put.ttl()),
            Err(error) => println!("refused: {error}"),
        }
    }
}
