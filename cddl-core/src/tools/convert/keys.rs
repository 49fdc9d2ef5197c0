//! Finds a key that is repeated in a map, without building the values.

use cddl_runtime::{Decode, Value};

use crate::tools::notation::head::{Form, Head, MAP, TEXT};
use crate::tools::notation::wire::Encoded;

const NULL: u8 = 0xf6;

/// Whether any map in the item has a key twice.
pub(super) fn are_repeated(item: Encoded<'_>) -> bool {
    if item.head.major != MAP {
        return item.children().any(are_repeated);
    }
    let has_repeat = match item.members().all(|(key, _)| has_one_spelling(key)) {
        true => {
            let mut keys: Vec<_> = item.members().map(|(key, _)| key.encoding()).collect();
            keys.sort_unstable();
            keys.windows(2).any(|pair| pair[0] == pair[1])
        }
        false => !runtime_takes_keys(item),
    };
    has_repeat || item.members().any(|(_, value)| are_repeated(value))
}

/// Whether a key is an integer or a string in its shortest form. Two of those are equal only if their bytes are.
fn has_one_spelling(key: Encoded<'_>) -> bool {
    key.head.major <= TEXT && key.head.form == Form::shortest(key.head.argument)
}

/// Which other keys are equal is for the runtime to say (RFC 8949 section 5.6.1). It also looks inside them.
fn runtime_takes_keys(map: Encoded<'_>) -> bool {
    let mut only_keys = Head::shortest(MAP, map.members().count() as u64).to_bytes();
    for (key, _) in map.members() {
        only_keys.extend(key.encoding());
        only_keys.push(NULL);
    }
    Value::from_cbor(&only_keys).is_ok()
}
